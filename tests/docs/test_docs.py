"""Runs the examples of each page, in order, in an empty folder, on a database of its own."""

import re
import runpy
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

import ildb
from ildb.cli import cli

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: title=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)


def commands(script):
    """The words of each command, which an open quote or a final backslash continues."""
    pending = ""
    for line in script.replace("\\\n", " ").splitlines(keepends=True):
        pending += line
        try:
            words = shlex.split(pending, comments=True)
        except ValueError:
            continue
        pending = ""
        if words:
            yield words
    assert not pending


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ILDB_DB", str(tmp_path / "default"))
    ildb.open().init()
    variables = {}
    for language, file, code in BLOCK.findall(page.read_text(encoding="utf-8")):
        if file:
            Path(file).write_text(code, encoding="utf-8")
        elif language == "python":
            exec(code, variables)
        elif language in ("sql", "sh"):
            for words in commands(code) if language == "sh" else [["ildb", "sql", "--", code]]:
                assert words[0] == "ildb", words
                result = CliRunner().invoke(cli, words[1:], catch_exceptions=False)
                assert result.exit_code == 0, (words, result.stderr)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for target in re.findall(r"\]\((?!https?:)([\w./-]+\.\w+)[#)]", text):
        assert (page.parent / target).exists(), target


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_the_reference_is_current():
    pages = runpy.run_path(str(ROOT / "docs" / "generate_reference.py"))["pages"]()
    for path, text in pages.items():
        # By words, since click's versions wrap lines differently.
        assert path.read_text(encoding="utf-8").split() == text.split(), (
            "run python docs/generate_reference.py"
        )
