"""Includes point one way, and each layer keeps to what docs/architecture.md allows it."""

import graphlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

# Each part, and the parts that it may include besides itself.
SOLVER = {"solver", "analysis"}
ALLOWED = {
    "analysis": {"grammar"},
    "solver": {"analysis"},
    "daemon/jobs": SOLVER,
    "daemon/report": SOLVER | {"daemon/jobs"},
    "daemon/rpc": set(),
    "daemon/worker": SOLVER | {"daemon/jobs", "daemon/report", "daemon/rpc"},
    "daemon/lsp": SOLVER | {"daemon/jobs", "daemon/report", "daemon/rpc", "daemon/worker"},
    "daemon/cli": SOLVER | {"daemon/jobs", "daemon/report", "daemon/worker", "daemon/lsp"},
    "daemon": {"daemon/cli"},
    "library/include": set(),
    "library": SOLVER | {"daemon/jobs", "library/include"},
}
FILES = {"filesystem", "fstream", "fcntl.h", "sys/stat.h", "sqlite3.h", "zlib.h"}
PRINTING = {"iostream", "cstdio"}


def includes(text):
    """Gives the project's headers and the system's."""
    found = re.findall(r'^\s*#\s*include\s*(["<])([^">]+)', text, re.MULTILINE)
    own = [re.sub("^delprop/", "library/include/delprop/", name) for mark, name in found if mark == '"']
    return own, {name for mark, name in found if mark == "<"}


def part_of(path):
    return next((part for part in [*ALLOWED, "grammar"] if f"{path}/".startswith(f"{part}/")), None)


def violations(path, text):
    own, system = includes(text)
    part = part_of(path)
    if part is None:
        return [f"{path} belongs to no known part"]
    banned = [name for name in own if ".." in name or part_of(name) not in ALLOWED[part] | {part}]
    if part in SOLVER:
        banned += [name for name in system if name.startswith(("nlohmann/", "boost/asio", "CLI/"))]
    if part == "analysis":
        banned += system & (FILES | PRINTING | {"chrono", "ctime", "thread", "unistd.h"})
    if part == "solver" and not path.startswith("solver/data/"):
        banned += system & (FILES | PRINTING)
    return [f"{path} includes {name}" for name in banned]


@pytest.fixture(scope="module")
def sources():
    paths = [path for top in ("analysis", "solver", "daemon", "library") for path in (ROOT / top).rglob("*")]
    return {str(path.relative_to(ROOT)): path.read_text() for path in paths if path.suffix in (".cc", ".h")}


def test_every_include_is_allowed(sources):
    assert len(sources) > 50
    assert [fault for path, text in sources.items() for fault in violations(path, text)] == []


def test_no_header_includes_itself_in_a_circle(sources):
    graph = {path: includes(text)[0] for path, text in sources.items()}
    assert set(graphlib.TopologicalSorter(graph).static_order()) >= set(sources)


@pytest.mark.parametrize(
    ("path", "line"),
    [
        ("analysis/a.cc", '#include "solver/solver.h"'),
        ("analysis/a.cc", "#include <chrono>"),
        ("analysis/a.cc", '#include "analysis/../solver/solver.h"'),
        ("solver/join/a.cc", "#include <fstream>"),
        ("solver/data/a.cc", '#include "daemon/jobs/source.h"'),
        ("daemon/report/a.cc", '#include "daemon/cli/console.h"'),
        ("library/include/delprop/a.h", '#include "solver/solver.h"'),
    ],
)
def test_a_wrong_include_is_caught(path, line):
    assert violations(path, line)


def test_the_architecture_page_maps_every_folder():
    page = (ROOT / "docs/architecture.md").read_text()
    rows = re.findall(r"^\| `([\w/]+)/` \|[^|]*\| ?(?:`(.*)` )?\|$", page, re.MULTILINE)
    folders = {
        str(path.relative_to(ROOT))
        for top in ("analysis", "solver", "daemon")
        for path in (ROOT / top).iterdir()
        if path.is_dir()
    }
    assert folders <= {folder for folder, _ in rows}
    assert [row for row in rows if not ROOT.joinpath(*row).exists()] == []
