#!/usr/bin/env python3
"""How closely a solve keeps to --time-limit and --memory-limit."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

from measure import BINARY, DATA_FOLDER, judged, print_header, print_row, run_delprop
from tractable_data import make_once, write_tables

MOST_SECONDS_OVER = 1
MOST_MEMORY_OVER = 1.1
CYCLES = "select count(*) from e w, e x, e y, e z where w.b = x.a and x.b = y.a and y.b = z.a and z.b = w.a"
CHAIN_LENGTH = 180


def write_inputs(folder: Path) -> None:
    edges = Random(1).sample(range(250_000), 60_000)
    (folder / "e.csv").write_text("a,b\n" + "".join(f"{edge // 500},{edge % 500}\n" for edge in edges))
    columns = "floor(1e6 * draw(i, {}))::int as a, floor(1e6 * draw(i, {}))::int as b"
    write_tables(folder, 1_500_000, r=columns.format(0, 1), s=columns.format(2, 3))
    for number in range(CHAIN_LENGTH):
        (folder / f"t{number}.csv").write_text("a,b\n1,2\n2,3\n3,4\n4,1\n")
    joins = " ".join(f"join t{i} on t{i}.a = t{i - 1}.b" for i in range(1, CHAIN_LENGTH))
    queries = {
        "cycles": CYCLES,
        "distinct": "select count(distinct r.a) from r join s on r.b = s.b",
        "chain": f"select * from t0 {joins}",
    }
    for name, text in queries.items():
        (folder / f"{name}.sql").write_text(text)


def keeps_time(name: str, query: Path, limit: int) -> bool:
    run = run_delprop("solve", query, "-k", "30%", "--time-limit", limit, "--no-check")
    met = run.seconds <= limit + MOST_SECONDS_OVER
    print_row(name, f"{limit} s", judged(f"{run.seconds:.1f} s", met), f"cost {run.result['cost']:,}")
    return met


def keeps_memory(name: str, query: Path, mebibytes: int) -> bool:
    """A run that ends with an error counts too, so this does not go through `run_delprop`."""
    flags = ["-k", "30%", "--memory-limit", f"{mebibytes}M", "--no-check"]
    with tempfile.NamedTemporaryFile("r") as peak:
        command = ["time", "-q", "-f", "%M", "-o", peak.name, BINARY, "solve", str(query), *flags]
        done = subprocess.run(command, capture_output=True, check=False)
        used = int(peak.read()) / 1024
    met = used <= MOST_MEMORY_OVER * mebibytes
    print_row(
        name, f"{mebibytes} MiB", judged(f"{used:.0f} MiB", met), "an error" if done.returncode else "solved"
    )
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA_FOLDER, help="where to keep the generated inputs")
    folder = make_once(parser.parse_args().data / "limits", write_inputs)
    cycles = "Cycles of four in 60,000 edges", folder / "cycles.sql"
    distinct = "COUNT(DISTINCT) over 3 million rows", folder / "distinct.sql"
    print_header("Work, at k = 30%", "Limit", "Used", "Outcome")
    met = [
        keeps_time(*cycles, 1),
        keeps_time(*distinct, 5),
        keeps_time(f"A chain of {CHAIN_LENGTH} tables", folder / "chain.sql", 1),
        keeps_memory(*cycles, 100),
        keeps_memory(*distinct, 100),
        keeps_memory(*distinct, 400),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
