"""The program as a process: terminals, signals, limits, and output that cannot be written."""

import contextlib
import json
import os
import pty
import random
import resource
import signal
import subprocess
import time

import pytest


@pytest.fixture
def wide(files):
    """A result far larger than a pipe holds."""
    return files({"q.dl": "Q(a) :- R(a).", "R.facts": "".join(f"row{i}\n" for i in range(50_000))}) / "q.dl"


@pytest.fixture
def stubborn(files):
    """Covering the triangles of a random graph, which no search proves optimal soon."""
    draw = random.Random(1).randrange
    edges = "".join(f"{draw(120)}\t{draw(120)}\n" for _ in range(3000))
    return files({"q.dl": "Q(a, b, c) :- E(a, b), E(b, c), E(c, a).", "E.facts": edges}) / "q.dl"


def on_terminal(delprop, *arguments, **variables):
    screen, terminal = pty.openpty()
    command = [delprop.binary, *map(str, arguments)]
    shown = b""
    with subprocess.Popen(command, stdout=terminal, stderr=terminal, env={"TERM": "xterm"} | variables):
        os.close(terminal)
        with contextlib.suppress(OSError):  # Linux ends a terminal's output with EIO.
            while chunk := os.read(screen, 65536):
                shown += chunk
    os.close(screen)
    return shown.decode()


def test_colour_is_for_terminals(delprop, examples):
    call = "explain", examples / "paper/figure1.dl"
    assert "\x1b[" in on_terminal(delprop, *call)
    assert "\x1b[" in delprop.text(*call, "--color", "always")
    assert "\x1b" not in delprop.text(*call)
    for plain in on_terminal(delprop, *call, NO_COLOR="1"), on_terminal(delprop, *call, "--color", "never"):
        assert "Stuck" in plain and "\x1b" not in plain


def test_the_progress_line_shows_and_is_erased(delprop, stubborn):
    shown = on_terminal(delprop, "solve", stubborn, "-k", "all", "--time-limit", 2, NO_COLOR="1")
    progress, _, result = shown.rpartition("\r\x1b[K")
    assert " s] " in progress
    assert result.startswith("Deleting") and "time limit" in " ".join(result.split())


def test_verbose_logs_each_improvement_and_its_technique(delprop, stubborn):
    call = "solve", stubborn, "-k", "all", "--time-limit", 1
    assert " s] " not in delprop.run(*call).stderr
    assert "greedy" in delprop.run(*call, "--verbose").stderr
    log = delprop.run(*call, "--verbose", "--seed", 7, "--disable", "local-search,primal-dual").stderr
    assert " s] " in log and "local" not in log and "primal" not in log


def test_the_time_limit_runs_from_the_start_and_an_overrun_is_told(delprop, stubborn):
    command = [
        delprop.binary,
        "solve",
        "-",
        "-F",
        stubborn.parent,
        "-k",
        "all",
        "--time-limit",
        "1",
        "--format",
        "json",
    ]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        process.stdin.write("\n" * 1_000_000)  # More than a pipe holds, so the process has started.
        time.sleep(1.6)  # The query arrives after the limit.
        result = json.loads(process.communicate(stubborn.read_text(), timeout=60)[0])
    assert result["removed"] == result["answers"] and result["limit"] == "time"
    assert result["overrun"] > 0 and "overrun" in result["quality"]


def test_ctrl_c_gives_the_best_so_far(delprop, stubborn):
    command = [
        delprop.binary,
        "solve",
        stubborn,
        "-k",
        "all",
        "--method",
        "exact",
        "--progress",
        "--format",
        "json",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert any("cost" in line for line in process.stderr)
            process.send_signal(signal.SIGINT)
            saved, _ = process.communicate(timeout=30)
        finally:
            process.kill()
    result = json.loads(saved)
    assert (process.returncode, result["limit"], result["optimal"]) == (0, "interrupt", False)
    assert delprop.json("verify", stubborn, "--deletions", "-", input=saved)["verified"]


def test_too_little_memory_is_said_plainly(delprop, files):
    rows = "".join(f"key{i}\tvalue{i}\n" for i in range(1_500_000))
    file = files({"q.dl": "Q(a, b) :- R(a, b).", "R.facts": rows}) / "q.dl"
    assert "raise --memory-limit" in delprop.fails("solve", file, "-k", 1, "--memory-limit", "8M")

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (64 << 20, 64 << 20))

    assert "out of memory" in delprop.fails("solve", file, "-k", 1, preexec_fn=cap)


@pytest.mark.parametrize("form", ["json", "csv", "sql"])
def test_a_closed_pipe_is_no_fault(delprop, wide, form):
    reader, writer = os.pipe()
    os.close(reader)
    done = delprop.run("solve", wide, "-k", "all", "--format", form, stdout=writer)
    os.close(writer)
    assert done.returncode == 0
    assert "error" not in done.stderr


def test_a_full_disk_is_a_fault(delprop, wide):
    with open("/dev/full", "w") as full:
        for call in ["--help"], ["check", wide], ["solve", wide, "-k", "all", "--format", "json"]:
            assert "No space left" in delprop.fails(*call, stdout=full)


def test_output_is_whole_or_not_at_all(delprop, wide):
    result = wide.parent / "result.json"
    assert delprop.text("solve", wide, "-k", 1, "-o", result) == ""

    def cap():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    assert "result.json" in delprop.fails("solve", wide, "-k", "all", "-o", result, preexec_fn=cap)
    assert json.loads(result.read_text())["cost"] == 1
    assert sorted(path.name for path in wide.parent.iterdir()) == ["R.facts", "q.dl", "result.json"]


@pytest.mark.parametrize("name", ["R.facts", "q.dl", "link"])
def test_output_never_replaces_an_input(delprop, wide, name):
    (wide.parent / "link").symlink_to("R.facts")
    before = (wide.parent / name).read_bytes()
    assert "is an input" in delprop.fails("solve", wide, "-k", 1, "-o", wide.parent / name)
    assert (wide.parent / name).read_bytes() == before


@pytest.mark.parametrize(
    "call",
    [
        "check -o R.csv",
        "explain --query Q -o R.csv",
        "explain --query Q -o sub/R.csv",
        "solve --query Q -k 1 -o sub/R.csv",
        "curve --query Q -o sub/R.csv",
        "solve --query Q -k 1 --write-remaining sub",
    ],
)
def test_no_output_replaces_the_data_of_any_query(delprop, files, call):
    query = '.input S(filename="sub/R.csv")\nQ(a, b) :- R(a, b).\nP(a, b) :- S(a, b).\n'
    folder = files({"q.dl": query, "R.csv": "1,2\n", "sub/R.csv": "1,2\n"})
    assert "input" in delprop.fails(*call.split(), "q.dl", cwd=folder)
    assert [path.read_text() for path in folder.rglob("*.csv")] == ["1,2\n"] * 2


def test_output_that_cannot_be_made_is_refused_before_the_search(delprop, stubborn):
    assert "no/such" in delprop.fails(
        "solve",
        stubborn,
        "-k",
        "all",
        "--method",
        "exact",
        "-o",
        stubborn.parent / "no/such.json",
        timeout=30,
    )
