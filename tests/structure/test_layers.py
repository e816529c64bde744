"""Includes point one way, and each layer keeps to what docs/architecture.md allows it."""

import graphlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

# Each layer may include those before it.
LAYERS = ["grammar", "base", "analysis", "data", "solver", "engine", "daemon"]
FILES = {"filesystem", "fstream", "fcntl.h", "sys/stat.h", "zlib.h"}
PRINTING = {"iostream", "cstdio"}
PROTOCOLS = ("nlohmann/", "boost/asio", "CLI/")
# The kinds of source, and what else may name them: the place that picks a kind, and a kind built on another.
KINDS = {"data/sqlite/", "data/duckdb/", "data/postgres/", "data/trino/"}
PICKERS = ("data/link/open.cc", "data/folder/")


def includes(text):
    """Gives the project's headers and the system's."""
    found = re.findall(r'^\s*#\s*include\s*(["<])([^">]+)', text, re.MULTILINE)
    own = [re.sub("^delprop/", "engine/include/delprop/", name) for mark, name in found if mark == '"']
    return own, {name for mark, name in found if mark == "<"}


def layer_of(path):
    return path.split("/")[0]


def may_include(path, name):
    if ".." in name or layer_of(name) not in LAYERS[: LAYERS.index(layer_of(path)) + 1]:
        return False
    if path.startswith("engine/include/"):
        return name.startswith("engine/include/")
    if path.startswith("daemon/rpc/"):
        return name.startswith(("daemon/rpc/", "base/"))
    for kind in KINDS:
        if name.startswith(kind):
            return path.startswith((kind, *PICKERS))
    return (layer_of(path), layer_of(name)) != ("daemon", "solver")


def violations(path, text):
    own, system = includes(text)
    banned = [name for name in own if not may_include(path, name)]
    if layer_of(path) in ("analysis", "solver"):
        banned += system & (FILES | PRINTING)
        # The SQL parser hands its tree over as JSON.
        banned += [
            name for name in system if name.startswith(PROTOCOLS) and not path.startswith("analysis/sql/")
        ]
    if layer_of(path) == "analysis":
        banned += system & {"chrono", "ctime", "thread", "unistd.h"}
    if not path.startswith(("data/sqlite/", "data/folder/")):
        banned += system & {"sqlite3.h"}
    return [f"{path} includes {name}" for name in banned]


def folders_in_a_cycle(sources):
    graph = {}
    for path, text in sources.items():
        folder = Path(path).parent
        graph.setdefault(folder, set()).update({Path(name).parent for name in includes(text)[0]} - {folder})
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return [str(folder) for folder in error.args[1]]
    return []


@pytest.fixture(scope="module")
def sources():
    paths = [path for top in LAYERS[1:] for path in (ROOT / top).rglob("*")]
    return {str(path.relative_to(ROOT)): path.read_text() for path in paths if path.suffix in (".cc", ".h")}


def test_every_include_is_allowed(sources):
    assert len(sources) > 50
    assert [fault for path, text in sources.items() for fault in violations(path, text)] == []


def test_no_header_includes_itself_in_a_circle(sources):
    graph = {path: includes(text)[0] for path, text in sources.items()}
    assert set(graphlib.TopologicalSorter(graph).static_order()) >= set(sources)


def test_no_folders_form_a_cycle(sources):
    assert folders_in_a_cycle(sources) == []
    assert folders_in_a_cycle({"data/a.h": '#include "data/x/b.h"', "data/x/c.h": '#include "data/d.h"'})


@pytest.mark.parametrize(
    ("path", "line"),
    [
        ("analysis/a.cc", '#include "solver/solver.h"'),
        ("analysis/a.cc", "#include <chrono>"),
        ("analysis/a.cc", '#include "analysis/../solver/solver.h"'),
        ("solver/join/a.cc", "#include <fstream>"),
        ("data/a.cc", '#include "solver/solver.h"'),
        ("data/load/a.cc", '#include "data/sqlite/connection.h"'),
        ("base/a.cc", '#include "analysis/document.h"'),
        ("daemon/report/a.cc", '#include "solver/solver.h"'),
        ("engine/include/delprop/a.h", '#include "solver/solver.h"'),
    ],
)
def test_a_wrong_include_is_caught(path, line):
    assert violations(path, line)


def test_the_architecture_page_maps_every_folder(sources):
    page = (ROOT / "docs/architecture.md").read_text()
    rows = re.findall(r"^\| `([\w/]+)/` \|[^|]*\| ?(?:`(.*)` )?\|$", page, re.MULTILINE)
    folders = {
        str(path.relative_to(ROOT)) for top in LAYERS[1:] for path in (ROOT / top).iterdir() if path.is_dir()
    }
    folders |= {str(Path(path).parent) for path in sources}
    assert folders - {folder for folder, _ in rows} == {"engine/include/delprop", "engine/library/example"}
    assert [row for row in rows if not ROOT.joinpath(*row).exists()] == []


@pytest.mark.parametrize("page", ["architecture.md", "contributing.md"])
def test_the_paths_that_a_page_names_exist(page):
    tops = "|".join([*LAYERS, "tests", "scripts"])
    paths = re.findall(rf"`((?:{tops})/[\w/.-]*)`", (ROOT / "docs" / page).read_text())
    assert paths
    assert [path for path in paths if not (ROOT / path).exists()] == []
