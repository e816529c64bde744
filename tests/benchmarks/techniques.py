#!/usr/bin/env python3
"""What each technique of the search is worth: a case that needs it, solved with it and without it."""

import argparse
import sys
from pathlib import Path

from hard_data import ordered_path, path_cases, route_cases
from measure import DATA_FOLDER, ROOT, Run, judged, print_header, print_row, run_delprop

# A case is one of the hard benchmark's, a file of the project's, or a file in the folder of --field.
# Primal-dual has none: it is there for its guarantee.
CASES = {
    "greedy": ("two stops", "-k 50%"),
    "mean-field": ("cliques.dl", "-k 50%"),
    "lp-rounding": ("projection", "-k 90%"),
    "local-search": ("round trip", "-k 90%"),
    "relaxation": ("self-join", "-k 50%"),
    "cuts": ("one_stop.dl", "-k 90%"),
    "branching": ("near_dolphins.dl", "--budget 5"),
    "branch-and-cut": ("examples/airline/open_routes.dl", "-k 90%"),
    "junction-tree": ("two stops", "-k 50%"),
    "elimination": ("co_rated.dl", "-k 50%"),
    "twins": ("unequal sizes", "-k 90%"),
    "counting": ("ordered skew", "-k 50%"),
}
NOISE = 1.2
"""One time must be this many times another to count as slower."""


def span(run: Run) -> tuple[float, float]:
    """The solution and the bound."""
    names = ("removed", "removed_bound") if "budget" in run.result else ("cost", "lower_bound")
    return float(run.result[names[0]]), float(run.result[names[1]])


def gap(run: Run) -> float:
    return max(span(run)) / max(min(span(run)), 1) - 1


def described(run: Run) -> str:
    found, bound = span(run)
    return f"proven in {run.seconds:.2f} s" if found == bound else f"{found:,.0f}, bound {bound:,.0f}"


def helps(technique: str, name: str, query: Path, flags: str) -> bool:
    full = run_delprop("solve", query, *flags.split())
    without = run_delprop("solve", query, *flags.split(), "--disable", technique)
    met = (gap(without), without.seconds) > (gap(full), NOISE * full.seconds)
    print_row(f"`{technique}`", f"{name}, `{flags}`", described(full), judged(described(without), met))
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--routes", type=Path, help="OpenFlights' routes.dat; by default, generated routes")
    parser.add_argument("--field", type=Path, help="a folder of further cases, as for the hard benchmark")
    parser.add_argument("--data", type=Path, default=DATA_FOLDER, help="where to keep the generated inputs")
    options = parser.parse_args()
    queries = route_cases(options.data, options.routes) | path_cases(options.data)
    queries["ordered skew"] = ordered_path(queries["skew"])
    queries |= {str(path.relative_to(ROOT)): path for path in ROOT.glob("examples/*/*.dl")}
    queries |= {path.name: path for path in options.field.glob("*.dl")} if options.field else {}
    print_header("Technique", "Case", "With it", "Without it")
    met = [
        helps(technique, name, queries[name], flags)
        for technique, (name, flags) in CASES.items()
        if name in queries
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
