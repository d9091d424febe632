#!/usr/bin/python3
"""Writes BUILD/tidy/compile_commands.json, with an entry for each source file that a unity build joins.

    scripts/split_compile_commands.py BUILD
"""

import json
import os
import re
import sys
from pathlib import Path


def entries_of(entry: dict[str, str]) -> list[dict[str, str]]:
    joined = entry["file"]
    if Path(joined).parent.name != "Unity":
        return [entry]
    sources = re.findall(r'(?m)^#include "(.*)"', Path(joined).read_text())
    # Without the precompiled headers, each file must include what it needs.
    command = re.sub(r" -include \S*cmake_pch\S*", "", entry["command"])
    return [entry | {"file": source, "command": command.replace(joined, source)} for source in sources]


def main() -> None:
    build = Path(sys.argv[1])
    entries = json.loads((build / "compile_commands.json").read_text())
    (build / "tidy").mkdir(exist_ok=True)
    # Several runs of the linter may start at once.
    draft = build / "tidy" / f"{os.getpid()}.json"
    draft.write_text(json.dumps([split for entry in entries for split in entries_of(entry)]))
    draft.replace(build / "tidy/compile_commands.json")


if __name__ == "__main__":
    main()
