#!/usr/bin/env python3
"""NP-hard queries: beside the plain integer program and DuckDB, and how close cost and bound come."""

import argparse
import csv
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import highspy
import numpy as np
from hard_data import BEST_KNOWN, path_cases, route_cases
from measure import (
    DATA_FOLDER,
    best_delprop,
    best_duckdb,
    judged,
    print_header,
    print_row,
    run_delprop,
)

SHARES = ("10%", "50%", "90%")
LEAST_SPEED_UP = 20
MOST_BYTES = 200e6
WIDEST_GAP = 0.05
FIELD_EXCESS = 1.02
FIELD_SECONDS = 13
FIELD_BYTES = 2e9


@dataclass(frozen=True)
class PeerRun:
    seconds: float
    optimum: int | None
    """None if the time ran out first."""

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s" if self.optimum is not None else f"over {self.seconds:.0f} s"


def solve_in_cbc(query: Path, k: int, cap: float) -> PeerRun:
    try:
        run = run_delprop("solve", query, "-k", k, "--method", "ilp", "--time-limit", cap)
    except SystemExit as failure:
        if "no solution within the time limit" not in str(failure):
            raise
        return PeerRun(cap, None)
    return PeerRun(run.seconds, run.result["cost"]) if run.result["optimal"] else PeerRun(cap, None)


def solve_in_highs(routes: Path, k: int, cap: float) -> PeerRun:
    """Tuples are binaries, and an answer is at most the sum of its three. Only the solve is timed."""
    with routes.open(newline="") as file:
        pairs = np.array(sorted({(row[2], row[4]) for row in csv.reader(file)}))
    answers = np.arange(len(pairs))
    origins = len(pairs) + np.unique(pairs[:, 0], return_inverse=True)[1]
    destinations = origins.max() + 1 + np.unique(pairs[:, 1], return_inverse=True)[1]
    tuples = int(destinations.max()) + 1

    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = tuples + len(pairs), len(pairs) + 1
    program.col_cost_ = [1] * tuples + [0] * len(pairs)
    program.col_lower_, program.col_upper_ = [0] * program.num_col_, [1] * program.num_col_
    kinds = highspy.HighsVarType
    program.integrality_ = [kinds.kInteger] * tuples + [kinds.kContinuous] * len(pairs)
    program.row_lower_, program.row_upper_ = [0] * len(pairs) + [k], [highspy.kHighsInf] * program.num_row_
    matrix = program.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_ = [*range(0, 4 * len(pairs) + 1, 4), 5 * len(pairs)]
    matrix.index_ = np.append(
        np.column_stack([answers, origins, destinations, tuples + answers]), tuples + answers
    )
    matrix.value_ = [1, 1, 1, -1] * len(pairs) + [1] * len(pairs)

    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 2, "time_limit": cap}.items():
        highs.setOptionValue(name, value)
    highs.passModel(program)
    start = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - start
    status = highs.getModelStatus()
    if status == highspy.HighsModelStatus.kTimeLimit:
        return PeerRun(cap, None)
    if status != highspy.HighsModelStatus.kOptimal:
        raise SystemExit(f"HiGHS ended with {highs.modelStatusToString(status)}")
    return PeerRun(seconds, round(highs.getInfo().objective_function_value))


def beside_integer_programs(query: Path, share: str, repeats: int, cap: float) -> bool:
    run = best_delprop(repeats, "solve", query, "-k", share)
    k, cost, bound = int(run.result["k"]), run.result["cost"], run.result["lower_bound"]
    peers = [solve_in_cbc(query, k, cap), solve_in_highs(query.with_name("routes.dat"), k, cap)]
    for peer in peers:
        if peer.optimum is not None and not bound <= peer.optimum <= cost:
            raise SystemExit(
                f"{query} at {share}: cost {cost} and bound {bound}, but a peer has {peer.optimum}"
            )
    better = min(peers, key=lambda peer: peer.seconds)
    ratio = better.seconds / run.seconds
    met = ratio >= LEAST_SPEED_UP and run.result["optimal"]
    print_row(
        f"open routes, {share}",
        judged(f"{cost:,}", run.result["optimal"]),
        f"{run.seconds:.3f} s",
        *peers,
        judged(f"{'at least ' if better.optimum is None else ''}{ratio:.0f}", ratio >= LEAST_SPEED_UP),
    )
    return bool(met)


def beside_duckdb(query: Path, repeats: int) -> bool:
    run = best_delprop(repeats, "solve", query, "-k", "50%")
    path = str(query.with_name("routes.dat")).replace("'", "''")
    seconds, count = best_duckdb(
        repeats,
        f"""with leg as materialized (
              select distinct column2 as a, column4 as b
              from read_csv('{path}', header = false, all_varchar = true))
            select count(*) from leg x join leg y on x.b = y.a join leg z on y.b = z.a""",
    )
    if count != int(run.result["answers"]):
        raise SystemExit(f"{query}: {run.result['answers']} answers, but DuckDB counts {count}")
    met = (run.result["optimal"], run.seconds <= seconds, run.peak_bytes < MOST_BYTES)
    print_row(
        "two stops, 50%",
        f"{count:,}",
        judged(f"{run.result['cost']:,}", met[0]),
        f"{run.seconds:.3f} s",
        f"{seconds:.3f} s",
        judged(f"{run.seconds / seconds:.2f}", met[1]),
        judged(f"{run.peak_bytes / 1e6:.0f} MB", met[2]),
    )
    return all(met)


def quality(name: str, query: Path, share: str) -> bool:
    run = run_delprop("solve", query, "-k", share)
    best = BEST_KNOWN.get((name, int(run.result["answers"])), {}).get(share)
    cost, bound = run.result["cost"], run.result["lower_bound"]
    met = (best is None or cost <= best, cost / bound - 1 <= WIDEST_GAP)
    print_row(
        f"{name}, {share}",
        f"{int(run.result['answers']):,}",
        "-" if best is None else f"{best:,}",
        judged(f"{cost:,}", met[0]),
        f"{bound:,}",
        judged("optimal" if cost == bound else f"{cost / bound - 1:.2%}", met[1]),
        f"{run.seconds:.2f} s",
        f"{run.peak_bytes / 1e6:,.0f} MB",
    )
    return all(met)


def field_case(folder: Path, case: dict[str, str]) -> bool:
    """For `-k`, `best` is a cost that suffices and `bound` the one to reach; else both are answers."""
    flags = case["flags"].split()
    run = run_delprop("solve", folder / case["file"], *flags)
    best, wanted = int(case["best"]), int(case["bound"])
    if "--budget" in flags:
        found, bound = int(run.result["removed"]), int(run.result["removed_bound"])
        good, tight = found >= best, best <= bound <= wanted
    else:
        found, bound = run.result["cost"], run.result["lower_bound"]
        good, tight = found <= FIELD_EXCESS * best, wanted <= bound <= best
    met = (good, tight, run.seconds <= FIELD_SECONDS, run.peak_bytes <= FIELD_BYTES)
    print_row(
        f"`{case['file']} {case['flags']}`",
        f"{int(run.result['answers']):,}",
        f"{best:,}",
        judged(f"{found:,}", met[0]),
        judged(f"{bound:,}", met[1]),
        "optimal" if found == bound else f"{max(found, bound) / min(found, bound) - 1:.2%}",
        judged(f"{run.seconds:.2f} s", met[2]),
        judged(f"{run.peak_bytes / 1e6:,.0f} MB", met[3]),
    )
    return all(met)


def field_cases(folder: Path) -> list[bool]:
    print_header("Case", "Answers", "Best known", "Found", "Bound", "Gap", "Time", "Peak memory")
    with (folder / "expected.tsv").open(newline="") as file:
        return [field_case(folder, case) for case in csv.DictReader(file, delimiter="\t")]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--routes", type=Path, help="OpenFlights' routes.dat; by default, generated routes")
    parser.add_argument("--data", type=Path, default=DATA_FOLDER, help="where to keep the generated inputs")
    parser.add_argument(
        "--repeats", type=int, default=5, help="beside a peer, the best of this many runs counts"
    )
    parser.add_argument("--peer-limit", type=float, default=60, help="seconds for each integer program")
    parser.add_argument(
        "--field",
        type=Path,
        help="a folder of query files, listed in expected.tsv by file, flags, best and bound",
    )
    options = parser.parse_args()
    if options.field and not (options.field / "expected.tsv").is_file():
        parser.error(f"--field: there is no expected.tsv in {options.field}")
    if options.routes and not options.routes.is_file():
        parser.error(f"--routes: there is no file {options.routes}")
    cases = route_cases(options.data, options.routes) | path_cases(options.data)

    print_header("Work", "Proven optimum", "delprop", "Cbc", "HiGHS", "Times faster than the better")
    met = [
        beside_integer_programs(cases["open routes"], share, options.repeats, options.peer_limit)
        for share in SHARES
    ]
    print_header("Work", "Answers", "Proven optimum", "delprop", "DuckDB", "Ratio", "Peak memory")
    met.append(beside_duckdb(cases["two stops"], options.repeats))
    print_header("Case", "Answers", "Best known", "Cost", "Bound", "Gap", "Time", "Peak memory")
    met += [quality(name, query, share) for name, query in cases.items() for share in SHARES]
    if options.field:
        met += field_cases(options.field)
    print(f"\n{sum(met)} of {len(met)} rows met their targets.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
