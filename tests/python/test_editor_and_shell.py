import json
import re

from conftest import CAIRO, ROOT, run


def commands():
    return re.findall(r"(?m)^  (\w+)  ", run(CAIRO, "--help").split("Subcommands:")[1])


def flags(command):
    return set(re.findall(r"(?m)^  (?:-\w,)?(--[\w-]+)", run(CAIRO, command, "--help")))


def test_the_textmate_grammar_has_the_keywords_of_the_antlr_grammar():
    antlr = re.sub(r"(?m)^//.*", "", (ROOT / "grammar/Cairo.g4").read_text()).split("\nNUMBER :")[0]
    literals = set(re.findall(r"'([^']+)'", antlr))
    patterns = json.loads((ROOT / "grammar/editor/syntaxes/cairo.tmLanguage.json").read_text())["patterns"]
    keywords = [pattern["match"] for pattern in patterns
                if pattern["name"].startswith(("keyword", "storage", "constant.language"))]
    words = {word for match in keywords if match.startswith(r"\b") for word in match[3:-3].split("|")}
    assert words == {literal for literal in literals if literal[0].isalpha()}
    for operator in literals - words - set("{}()[],.:"):
        assert any(re.fullmatch(match, operator) for match in keywords), operator


def test_the_manual_page_has_every_option_and_no_warning(tmp_path):
    (tmp_path / "cairo.1").write_text(run(CAIRO, "man"))
    assert run("groff", "-man", "-ww", "-z", tmp_path / "cairo.1") == ""
    sections = {part.split()[1]: part for part in run("groff", "-man", "-Tascii", "-P-cbou", "-rLL=300n", tmp_path / "cairo.1")
                .replace("\n   cairo ", "\0cairo ").split("\0")[1:]}
    assert list(sections) == commands()
    for command, section in sections.items():
        assert flags(command) - {"--help"} <= set(re.findall(r"--[\w-]+", section))


def test_bash_completes_commands_options_and_shipped_names():
    def complete(*words):
        script = 'source <("$0" completion bash); COMP_WORDS=(cairo "$@"); COMP_CWORD=$#; _cairo; echo "${COMPREPLY[@]}"'
        return run("bash", "-c", script, CAIRO, *words).split()

    assert complete("s") == ["shapes", "signoff", "size", "sweep"]
    assert set(complete("view", "--")) == flags("view")
    assert complete("layout", "x.spice", "--tech", "g") == ["generic", "gf180mcu"]
    assert complete("layout", "-t", "o") == ["ota5"]
    assert complete("layout", "x") == []
