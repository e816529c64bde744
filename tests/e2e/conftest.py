"""Fixtures that drive the built program from outside. $DELPROP names it; the default is build/bin/delprop."""

import itertools
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


class Delprop:
    def __init__(self, binary):
        self.binary = binary

    def run(self, *arguments, **options):
        """Gives the finished process. The options are those of subprocess.run."""
        defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8", "timeout": 120}
        if "input" not in options:
            defaults["stdin"] = subprocess.DEVNULL
        return subprocess.run([self.binary, *map(str, arguments)], check=False, **(defaults | options))

    def text(self, *arguments, **options):
        """Gives the standard output of a call that must succeed."""
        done = self.run(*arguments, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def json(self, *arguments, **options):
        return json.loads(self.text(*arguments, "--format", "json", **options))

    def fails(self, *arguments, status=1, **options):
        """Gives the standard error of a call that must end with this status."""
        done = self.run(*arguments, **options)
        assert done.returncode == status, done.stderr
        return done.stderr


@pytest.fixture(scope="session")
def delprop():
    return Delprop(Path(os.environ.get("DELPROP", ROOT / "build/bin/delprop")).resolve())


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"


@pytest.fixture
def files(tmp_path):
    """Writes {name: text or bytes} into a new folder, whose name has a space and an accent."""
    numbers = itertools.count()

    def write(contents):
        folder = tmp_path / f"café {next(numbers)}"
        folder.mkdir()
        for name, content in contents.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder

    return write
