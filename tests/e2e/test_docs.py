"""Runs the examples in the README and in docs/. docs/contributing.md states the convention."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
FENCE = re.compile(r"^( *)```(\w*)(?: title=(\S+))?\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)


def blocks(page):
    """Gives each fenced block's language, file name if any, and text."""
    for indent, language, title, text in FENCE.findall(page.read_text()):
        text = re.sub(f"^{indent}", "", text, flags=re.MULTILINE)
        named = re.match(r"// (\S+\.(?:dl|cq))\n", text) if language == "prolog" else None
        yield language, named[1] if named else title, text


def transcript(text):
    """Gives each command of a console block, and the output shown for it."""
    return re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE)


def shows(expected, actual):
    pattern = "".join(
        r"(?:.*\n)*"
        if line.strip() == "..."
        else ".*".join(map(re.escape, line.rstrip().split("..."))) + "\n"
        for line in expected.rstrip().splitlines()
    )
    return re.fullmatch(pattern, "".join(f"{line.rstrip()}\n" for line in actual.rstrip().splitlines()))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_do_what_the_page_says(delprop, tmp_path, page):
    folder = tmp_path / "work"
    shutil.copytree(ROOT / "examples", folder / "examples")
    for link in folder / "scripts/run", folder / "build/bin/delprop", tmp_path / "bin/delprop":
        link.parent.mkdir(parents=True)
        link.symlink_to(delprop.binary)
    environment = os.environ | {"PATH": f"{tmp_path / 'bin'}:{os.environ['PATH']}"}

    for language, name, text in blocks(page):
        if name:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text)
        if language == "prolog":
            done = delprop.run("check", "-", input=text, cwd=folder)
            assert done.returncode == 0, f"{text}\n{done.stderr}"
        for command, expected in transcript(text) if language == "console" else []:
            done = subprocess.run(
                ["bash", "-c", command],
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                timeout=120,
            )
            assert shows(expected, done.stdout), f"$ {command}\n{done.stdout}\nbut the page has\n{expected}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text()))
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_comparison_can_fail():
    assert shows("a ... c\n...\nz\n", "a b c\n1\n2\nz\n")
    assert not shows("a\n", "a\nb\n")
    assert not shows("a\n...\nz\n", "a\ny\n")
    assert not shows("", "error\n")
    assert transcript("$ one \\\n  two\nout\n$ three\n") == [("one \\\n  two", "out\n"), ("three", "")]


def test_the_library_page_shows_the_example_that_is_built():
    shown = [text for language, _, text in blocks(ROOT / "docs/library.md") if language in ("cpp", "cmake")]
    assert shown[:2] == [
        (ROOT / "engine/library/example" / name).read_text() for name in ("example.cc", "CMakeLists.txt")
    ]
