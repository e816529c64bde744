"""What the benchmarks share: timing delprop and DuckDB, and printing Markdown tables."""

import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("DELPROP", str(ROOT / "build/bin/delprop"))
DATA_FOLDER = ROOT / ".cache/bench-data"


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    result: dict[str, Any]


def run_delprop(*arguments: object) -> Run:
    """Times the whole process, from its start until its JSON is in a file."""
    with tempfile.TemporaryDirectory() as scratch:
        output, peak = Path(scratch, "result.json"), Path(scratch, "peak")
        # GNU time, because the peak that Python reads for a child starts from Python's own size.
        command = ["time", "-f", "%M", "-o", str(peak), BINARY, *map(str, arguments), "--format", "json"]
        with output.open("wb") as sink:
            start = time.perf_counter()
            done = subprocess.run(command, stdout=sink, stderr=subprocess.PIPE, text=True, check=False)
            seconds = time.perf_counter() - start
        if done.returncode != 0:
            raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
        result = json.loads(output.read_bytes(), object_hook=lambda part: None if "values" in part else part)
        return Run(seconds, 1024 * int(peak.read_text()), result)


def best_delprop(repeats: int, *arguments: object) -> Run:
    return min((run_delprop(*arguments) for _ in range(repeats)), key=lambda run: run.seconds)


def best_duckdb(repeats: int, sql: str) -> tuple[float, int]:
    """The least time of a query for one number, on two threads, and that number. Start-up is not counted."""
    times = []
    for _ in range(repeats):
        with duckdb.connect(config={"threads": 2}) as connection:
            connection.execute("set enable_progress_bar = false")
            start = time.perf_counter()
            [(count,)] = connection.execute(sql).fetchall()
            times.append(time.perf_counter() - start)
    return min(times), int(count)


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print("|" + "---|" * len(titles))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def judged(figure: str, met: bool) -> str:
    return figure if met else f"{figure} (missed)"
