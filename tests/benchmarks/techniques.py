#!/usr/bin/env python3
"""What each technique of the search is worth: the hard cases, solved with it and without it."""

import argparse
import sys
from pathlib import Path

from hard_data import route_cases
from measure import DATA_FOLDER, ROOT, Run, judged, print_header, print_row, run_delprop

TECHNIQUES = (
    "greedy",
    "primal-dual",
    "mean-field",
    "lp-rounding",
    "local-search",
    "relaxation",
    "cuts",
    "branching",
    "branch-and-cut",
)
ROUTE_CASES = (("open routes", "50%"), ("two stops", "50%"), ("round trip", "90%"), ("self-join", "90%"))
FIELD_CASES = (
    ("one_stop.dl", "-k", "90%"),
    ("within_one_stop.dl", "-k", "50%"),
    ("recommended.dl", "-k", "50%"),
    ("near_dolphins.dl", "--budget", "5"),
)
NOISE = 1.5
"""Of two times."""


def span(run: Run) -> tuple[float, float]:
    """The solution and the bound."""
    names = ("removed", "removed_bound") if "budget" in run.result else ("cost", "lower_bound")
    return float(run.result[names[0]]), float(run.result[names[1]])


def gap(run: Run) -> float:
    return max(span(run)) / max(min(span(run)), 1) - 1


def harm(full: Run, without: Run) -> tuple[float, float]:
    """A wider gap counts first, and then a slower proof."""
    return round(gap(without) - gap(full), 4), without.seconds / full.seconds


def described(run: Run) -> str:
    found, bound = span(run)
    return f"proven in {run.seconds:.2f} s" if found == bound else f"{found:,.0f} against {bound:,.0f}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--routes", type=Path, help="OpenFlights' routes.dat; by default, generated routes")
    parser.add_argument("--field", type=Path, help="a folder of further cases, as for the hard benchmark")
    parser.add_argument("--data", type=Path, default=DATA_FOLDER, help="where to keep the generated inputs")
    parser.add_argument("--time-limit", type=float, default=3, help="seconds for each solve")
    options = parser.parse_args()
    routes = route_cases(options.data, options.routes)
    cases: dict[str, tuple[object, ...]] = {
        f"{name}, {k}": (routes[name], "-k", k) for name, k in ROUTE_CASES
    }
    cases["`open_routes.dl -k 90%`"] = (ROOT / "examples/airline/open_routes.dl", "-k", "90%")
    for file, *flags in FIELD_CASES if options.field else ():
        cases[f"`{file} {' '.join(flags)}`"] = (options.field / file, *flags)

    def solve_all(*flags: str) -> dict[str, Run]:
        limit = ("--time-limit", options.time_limit)
        return {name: run_delprop("solve", *case, *limit, *flags) for name, case in cases.items()}

    full, met = solve_all(), []
    print_header("Technique", "Where it is missed most", "With it", "Without it")
    for technique in TECHNIQUES:
        without = solve_all("--disable", technique)
        worst, name = max((harm(full[name], without[name]), name) for name in cases)
        met.append(worst > (0, NOISE))
        print_row(f"`{technique}`", name, described(full[name]), judged(described(without[name]), met[-1]))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
