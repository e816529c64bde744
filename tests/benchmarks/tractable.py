#!/usr/bin/env python3
"""A whole tractable solve from CSV beside DuckDB only counting the join, and how the solve scales."""

import argparse
import sys
from decimal import Decimal
from pathlib import Path

from measure import DATA_FOLDER, Run, best_delprop, best_duckdb, judged, print_header, print_row
from tractable_data import Workload, fleets, revenue, skewed, tpch

MOST_TIME_GROWTH = 15
MOST_TIME_GROWTH_OF_A_SUM = 13
MOST_MEMORY_GROWTH = 11
MOST_BYTES_PER_TUPLE = 100


def solve(workload: Workload, repeats: int) -> Run:
    run = best_delprop(repeats, "solve", workload.query, "-k", "50%")
    if run.result["method"] != "polynomial" or not run.result["optimal"]:
        raise SystemExit(f"{workload.name} did not take the polynomial route")
    return run


def beside_duckdb(workload: Workload, repeats: int) -> bool:
    run = solve(workload, repeats)
    seconds, count = min(best_duckdb(repeats, sql) for sql in workload.counts)
    # DuckDB counts equal rows apart, so only without those must the two agree.
    duplicates = sum(source["duplicates"] for source in run.result["inputs"])
    if count < int(run.result["answers"]) or (duplicates == 0 and count != int(run.result["answers"])):
        raise SystemExit(f"{workload.name}: {run.result['answers']} answers, but DuckDB counts {count}")
    return compared(workload, run, seconds)


def sum_beside_duckdb(workload: Workload, repeats: int) -> bool:
    run = solve(workload, repeats)
    seconds, deletions = best_duckdb(repeats, workload.counts[0])
    if deletions != run.result["cost"]:
        raise SystemExit(f"{workload.name}: {run.result['cost']} deletions, but DuckDB needs {deletions}")
    return compared(workload, run, seconds)


def compared(workload: Workload, run: Run, seconds: float) -> bool:
    ratio = run.seconds / seconds
    print_row(
        workload.name,
        f"{Decimal(run.result['answers']):,}",
        f"{run.result['cost']:,}",
        f"{run.seconds:.2f} s",
        f"{seconds:.2f} s",
        judged(f"{ratio:.2f}", ratio <= 1),
    )
    return ratio <= 1


def tenfold(small: Workload, large: Workload, repeats: int, most_growth: int = MOST_TIME_GROWTH) -> bool:
    before, after = solve(small, repeats), solve(large, repeats)
    time_growth, memory_growth = after.seconds / before.seconds, after.peak_bytes / before.peak_bytes
    per_tuple = after.peak_bytes / sum(
        source["rows"] - source["duplicates"] for source in after.result["inputs"]
    )
    met = (
        time_growth <= most_growth,
        memory_growth <= MOST_MEMORY_GROWTH,
        per_tuple <= MOST_BYTES_PER_TUPLE,
    )
    print_row(
        large.name,
        f"{after.seconds:.2f} s",
        f"{after.peak_bytes / 1e6:,.0f} MB",
        judged(f"{time_growth:.1f}", met[0]),
        judged(f"{memory_growth:.1f}", met[1]),
        judged(f"{per_tuple:.0f}", met[2]),
    )
    return all(met)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA_FOLDER, help="where to keep the inputs (13 GB)")
    parser.add_argument("--repeats", type=int, default=3, help="the best of this many runs counts")
    parser.add_argument("--no-scaling", action="store_true", help="leave out the tenfold inputs")
    options = parser.parse_args()
    data, rows = options.data, 10**7

    base = [tpch(data, 1), skewed(data, rows, "integer"), skewed(data, rows, "text")]
    print_header("Work, at k = 50%", "Answers", "Deletions", "delprop", "DuckDB", "Ratio")
    met = [beside_duckdb(workload, options.repeats) for workload in base]
    met.append(sum_beside_duckdb(revenue(data, 1), options.repeats))
    if not options.no_scaling:
        pairs = [
            (base[0], tpch(data, 10)),
            (base[1], skewed(data, 10 * rows, "integer")),
            (fleets(data, 500_000), fleets(data, 5_000_000)),
        ]
        print_header(
            "Work", "Time", "Peak memory", "Time over a tenth", "Memory over a tenth", "Bytes for each tuple"
        )
        met += [tenfold(small, large, options.repeats) for small, large in pairs]
        met.append(tenfold(revenue(data, 1), revenue(data, 10), options.repeats, MOST_TIME_GROWTH_OF_A_SUM))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
