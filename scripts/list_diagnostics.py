#!/usr/bin/python3
"""Writes the tables of docs/diagnostics.md from the program's table of diagnostics, or with --print shows the page.

The page's introduction and each code's meaning are written in the page itself, and are kept.
"""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TABLE = ROOT / "core/text/diagnostic_codes.def"
PAGE = ROOT / "docs/diagnostics.md"
MARK = "<!-- scripts/list_diagnostics.py writes the rest from the program's table, and keeps the column of meanings. -->\n"
STATUS = {"input": "2", "design": "1", "warning": "Warning"}


def as_markdown(hint: str) -> str:
    hint = re.sub(r"'([^']+)'(?!\w)|(--[\w-]+|NAME\.[\w.]+)", lambda found: f"`{found[1] or found[2]}`", hint)
    hint = re.sub(r"docs/([\w-]+\.md)", r"[\1](\1)", hint)
    return hint[0].upper() + hint[1:]


def page_text() -> str:
    introduction, tables = PAGE.read_text("utf-8").split(MARK)
    meanings = dict(re.findall(r"(?m)^\| `(\w+)` \| \w+ \| (.*?) \|", tables))
    text = introduction + MARK
    # A paragraph of the table is a comment, which is its heading, and its rows.
    for paragraph in TABLE.read_text("utf-8").split("\n\n"):
        rows = re.findall(r'CAIRO_DIAGNOSTIC\(\s*(\w+),\s*(\w+),\s*"(.*)"\)', paragraph)
        if len(rows) != paragraph.count("CAIRO_DIAGNOSTIC("):
            sys.exit(f"{TABLE}: cannot read a row of\n{paragraph}")
        if rows:
            heading = paragraph.splitlines()[0].removeprefix("// ")
            text += f"\n## {heading}\n\n| Code | Status | Meaning | Usual hint |\n|---|---|---|---|\n"
        for code, kind, hint in rows:
            text += f"| `{code}` | {STATUS[kind]} | {meanings.get(code, '')} | {as_markdown(hint)} |\n"
    return text


if __name__ == "__main__":
    if sys.argv[1:] == ["--print"]:
        sys.stdout.write(page_text())
    elif sys.argv[1:]:
        sys.exit(__doc__)
    else:
        PAGE.write_text(page_text(), "utf-8")
