"""TPC-H in SQL on Parquet, PostgreSQL and Trino, beside each engine's own time for the query."""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import DATA_FOLDER, ROOT, Run, judged, print_header, print_row, run_delprop
from tractable_data import make_once

sys.path.append(str(ROOT / "tests/servers"))
import tpch
from engines import Postgres, Trino

MOST_RATIO = 3
MOST_RATIO_AT_SCALE_10 = 1.5
MOST_BYTES_ON_TRINO = 100e6


@dataclass(frozen=True)
class Engine:
    location: str
    run: Callable[[str], list[Any]]


def parquet_files(data: Path, scale: float) -> Path:
    return make_once(data / f"tpch-parquet-{scale:g}", lambda new: tpch.write_parquet(new, scale))


@contextmanager
def parquet(data: Path, scale: float) -> Iterator[Engine]:
    folder = parquet_files(data, scale)
    with tpch.parquet_views(folder) as connection:
        yield Engine(str(folder), lambda sql: connection.execute(sql).fetchall())


@contextmanager
def postgres(data: Path, scale: float) -> Iterator[Engine]:
    def fill(new: Path) -> None:
        loader = Postgres("maintenance_work_mem=512MB")
        try:
            tpch.load(parquet_files(data, scale), loader)
            loader.save(new)
        finally:
            loader.stop()

    saved = make_once(data / f"tpch-postgres-{scale:g}", fill)
    server = Postgres("shared_buffers=2GB", "work_mem=64MB", "autovacuum=off", saved=saved)
    try:
        yield Engine(server.address("tpch"), lambda sql: server.run("tpch", sql))
    finally:
        server.stop()


@contextmanager
def trino(_: Path, scale: float) -> Iterator[Engine]:
    server = Trino("8G", "-Dquery.max-memory-per-node=5GB")
    path = "tpch/tiny" if scale < 1 else f"tpch/sf{scale:g}"
    try:
        server.wait()
        yield Engine(server.address(path), lambda sql: server.run(sql, path))
    finally:
        server.stop()


def solve(number: int, location: str, k: str, *, checks: bool = False) -> Run:
    with tempfile.NamedTemporaryFile("w", suffix=".sql") as file:
        print(tpch.query(number), file=file, flush=True)
        flags = ["--only", tpch.DELETABLE[number], "-k", k, *([] if checks else ["--no-check"])]
        return run_delprop("solve", file.name, "--database", location, *flags)


def seconds_of(engine: Engine, sql: str) -> float:
    start = time.perf_counter()
    engine.run(sql)
    return time.perf_counter() - start


def beside_engine(name: str, engine: Engine, number: int, repeats: int, most_ratio: float) -> bool:
    total = engine.run(tpch.total_query(number))  # This also warms the engine up.
    # In turns, so that other load on the machine falls on both sides.
    turns = [
        (solve(number, engine.location, "50%"), seconds_of(engine, tpch.query(number)))
        for _ in range(repeats)
    ]
    ours = min((run for run, _ in turns), key=lambda run: run.seconds)
    theirs = min(seconds for _, seconds in turns)
    is_right = ours.result["optimal"] and tpch.is_total(ours.result["answers"], total)
    ratio = ours.seconds / theirs
    checked = min(
        (solve(number, engine.location, "50%", checks=True) for _ in range(repeats)),
        key=lambda run: run.seconds,
    )
    runs_added = (checked.seconds - ours.seconds) / theirs
    print_row(
        name,
        f"Q{number}, {tpch.DELETABLE[number]}",
        judged(f"{ours.result['cost']:,}", is_right),
        f"{ours.seconds:.2f} s",
        f"{theirs:.2f} s",
        judged(f"{ratio:.2f}", ratio <= most_ratio),
        f"{ours.peak_bytes / 1e6:,.0f} MB",
        f"{runs_added:.1f} runs" if checked.result["checked"] else "given up",
    )
    return is_right and ratio <= most_ratio


def memory_on_trino(engine: Engine, scale: int) -> bool:
    run = solve(3, f"{engine.location.rsplit('/', 1)[0]}/sf{scale}", "1%")
    met = run.peak_bytes < MOST_BYTES_ON_TRINO
    memory = judged(f"{run.peak_bytes / 1e6:.0f} MB", met)
    print_row(f"sf{scale}", f"{run.result['cost']:,}", f"{run.seconds:.0f} s", memory)
    return met


def main() -> int:
    engines = {"parquet": parquet, "postgres": postgres, "trino": trino}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA_FOLDER, help="where to keep the inputs")
    parser.add_argument("--repeats", type=int, default=3, help="the best of this many runs counts")
    parser.add_argument("--scale", type=float, default=1, help="TPC-H's scale factor")
    parser.add_argument("--engines", nargs="*", choices=engines, default=list(engines))
    parser.add_argument(
        "--queries", nargs="*", type=int, choices=tpch.DELETABLE, default=list(tpch.DELETABLE)
    )
    parser.add_argument(
        "--memory", nargs="*", type=int, default=[1, 10], help="the scales for memory on Trino"
    )
    options, met = parser.parse_args(), []
    titles = (
        "Engine",
        "Query and table, at k = 50%",
        "Deletions",
        "delprop",
        "Engine",
        "Ratio",
        "Memory",
        "The check adds",
    )
    most_ratio = MOST_RATIO_AT_SCALE_10 if options.scale >= 10 else MOST_RATIO
    for name in options.engines:
        with engines[name](options.data, options.scale) as engine:
            print_header(*titles)
            met += [
                beside_engine(name, engine, number, options.repeats, most_ratio) for number in options.queries
            ]
            if name == "trino" and options.memory:
                print_header("Q3 on Trino, at k = 1%", "Deletions", "Time", "Peak memory")
                met += [memory_on_trino(engine, scale) for scale in options.memory]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
