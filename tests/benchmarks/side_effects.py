#!/usr/bin/env python3
"""--keep and --spare on routes and ratings, beside the plain integer program in HiGHS."""

import argparse
import csv
import math
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from pathlib import Path

import highspy
from measure import best_delprop, judged, print_header, print_row

LEAST_SPEED_UP = 10

Match = tuple[Hashable, ...]
"""Its deletable tuples."""
Matches = Iterable[tuple[Hashable, Match]]
"""Each with the answer that it gives."""


@dataclass(frozen=True)
class Case:
    name: str
    rules: str
    percent: int
    keep: int | None
    """The percentage of Side to keep; None to spare it."""
    query: Callable[[], Matches]
    side: Callable[[], Matches]


def route_cases(path: Path) -> list[Case]:
    with path.open(newline="") as file:
        flown = {(row[0], row[2], row[4]) for row in csv.reader(file)}
    routes = sorted({(a, b) for _, a, b in flown})
    onward = defaultdict(list)
    for a, b in routes:
        onward[a].append(b)
    source = f'filename="{path.resolve()}", headers=false, distinct=true'
    route = f'.input route({source}, columns="2:4")\n'
    airports = "".join(f'airport("{code}").\n' for code in sorted({code for pair in routes for code in pair}))
    closing = f"""{route}.input flies({source}, columns="0:2:4", protected=true)\n{airports}
        // delprop: only airport
        Q(a, b) :- airport(a), route(a, b), airport(b).
        Side(a, b) :- airport(a), flies("UA", a, b), airport(b)."""

    def trips() -> Iterable[tuple[str, str, str]]:
        return ((a, h, b) for a, h in routes for b in onward[h])

    return [
        Case(
            "close airports, keep one airline",
            closing,
            30,
            80,
            lambda: ((pair, pair) for pair in routes),
            lambda: (((a, b), (a, b)) for airline, a, b in sorted(flown) if airline == "UA"),
        ),
        Case(
            "cut a connection, spare the others",
            f'{route}Q() :- route("FRA", h), route(h, "JFK").\nSide(a, b) :- route(a, h), route(h, b).',
            100,
            None,
            lambda: (((), (("FRA", h), (h, "JFK"))) for h in onward["FRA"] if "JFK" in onward[h]),
            lambda: (((a, b), ((a, h), (h, b))) for a, h, b in trips()),
        ),
        Case(
            "cancel routes, keep every airport",
            f"{route}Q(a, h, b) :- route(a, h), route(h, b).\nSide(a) :- route(a, _).",
            50,
            100,
            lambda: (((a, h, b), ((a, h), (h, b))) for a, h, b in trips()),
            lambda: ((a, ((a, b),)) for a, b in routes),
        ),
    ]


def rating_cases(path: Path) -> list[Case]:
    with path.open(newline="") as file:
        ratings = [(row["userId"], row["movieId"]) for row in csv.DictReader(file)]
    users = "".join(f'user("{user}"). ' for user in sorted({user for user, _ in ratings}))
    rules = f""".input rating(filename="{path.resolve()}", columns="userId:movieId", distinct=true)\n{users}
        // delprop: only user
        Q(u, m) :- user(u), rating(u, m).
        Side(m) :- user(u), rating(u, m)."""

    def query() -> Matches:
        return (((user, film), (user,)) for user, film in ratings)

    def side() -> Matches:
        return ((film, (user,)) for user, film in ratings)

    return [
        Case("drop users, keep 95% of the films", rules, 50, 95, query, side),
        Case("drop users, spare the films", rules, 50, None, query, side),
    ]


def by_answer(matches: Matches) -> list[list[Match]]:
    answers = defaultdict(list)
    for answer, match in matches:
        answers[answer].append(match)
    return list(answers.values())


class PlainProgram:
    """A variable for each tuple of the query, match and answer, where 1 means gone."""

    def __init__(self, case: Case) -> None:
        self.variables = 0
        self.rows: list[tuple[dict[int, int], int]] = []
        answers, side = by_answer(case.query()), by_answer(case.side())
        used = dict.fromkeys(item for answer in answers for match in answer for item in match)
        self.tuples = {item: self.variable() for item in used}
        removed = [self.variable() for _ in answers]
        for gone, answer in zip(removed, answers, strict=True):
            self.rows += [({self.tuples[item]: 1 for item in match} | {gone: -1}, 0) for match in answer]
        self.rows.append((dict.fromkeys(removed, 1), math.ceil(len(answers) * case.percent / 100)))
        self.lost = [self.variable() for _ in side]
        for gone, answer in zip(self.lost, side, strict=True):
            matches = [self.variable() for _ in answer]
            for hit, match in zip(matches, answer, strict=True):
                self.rows += [({hit: 1, self.tuples[item]: -1}, 0) for item in match if item in self.tuples]
            self.rows.append((dict.fromkeys(matches, -1) | {gone: 1}, 1 - len(matches)))
        self.spares = case.keep is None
        if case.keep is not None:
            self.rows.append(
                (dict.fromkeys(self.lost, -1), math.ceil(len(side) * case.keep / 100) - len(side))
            )

    def variable(self) -> int:
        self.variables += 1
        return self.variables - 1

    def solve(self, cap: float) -> tuple[float, tuple[int, int] | None]:
        """The seconds of the solve alone, and the least loss (0 when keeping) and cost, if it ended."""
        weight = len(self.tuples) + 1
        costs = [1] * len(self.tuples) + [0] * (self.variables - len(self.tuples))
        for variable in self.lost if self.spares else []:
            costs[variable] = weight
        program = highspy.HighsLp()
        program.num_col_, program.num_row_ = self.variables, len(self.rows)
        program.col_cost_, program.col_lower_, program.col_upper_ = costs, [0] * len(costs), [1] * len(costs)
        kinds = highspy.HighsVarType
        program.integrality_ = [
            kinds.kInteger if at < weight - 1 else kinds.kContinuous for at in range(len(costs))
        ]
        program.row_lower_ = [least for _, least in self.rows]
        program.row_upper_ = [highspy.kHighsInf] * len(self.rows)
        starts = [0]
        for terms, _ in self.rows:
            starts.append(starts[-1] + len(terms))
        matrix = program.a_matrix_
        matrix.format_, matrix.start_ = highspy.MatrixFormat.kRowwise, starts
        matrix.index_ = [variable for terms, _ in self.rows for variable in terms]
        matrix.value_ = [value for terms, _ in self.rows for value in terms.values()]
        highs = highspy.Highs()
        for name, value in {
            "output_flag": False,
            "threads": 2,
            "time_limit": cap,
            "mip_rel_gap": 0.0,
        }.items():
            highs.setOptionValue(name, value)
        highs.passModel(program)
        start = time.perf_counter()
        highs.run()
        seconds = time.perf_counter() - start
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return seconds, None
        return seconds, divmod(round(highs.getInfo().objective_function_value), weight)


def measure(case: Case, cap: float) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "query.dl")
        file.write_text(f"{case.rules}\n")
        flags = ["--spare", "Side"] if case.keep is None else ["--keep", f"Side={case.keep}%"]
        run = best_delprop(1, "solve", file, "--query", "Q", "-k", f"{case.percent}%", *flags)
    result = run.result
    loss = int(result["side_effects"][0]["removed"])
    found = (loss if case.keep is None else 0, result["cost"])
    seconds, optimum = PlainProgram(case).solve(cap) if cap > 0 else (0, None)
    if optimum is not None and (found < optimum or (result["optimal"] and found != optimum)):
        raise SystemExit(f"{case.name}: loss and cost are {found}, but HiGHS has {optimum}")
    met = optimum is None or (result["optimal"] and seconds >= LEAST_SPEED_UP * run.seconds)
    print_row(
        case.name,
        f"{loss:,}",
        f"{result['cost']:,}",
        "proven" if result["optimal"] else f"bound {result['lower_bound']:,}",
        judged(f"{run.seconds:.2f} s", met),
        f"{seconds:.1f} s" if optimum else f"over {cap:.0f} s",
    )
    return bool(met)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--routes", type=Path, help="routes.dat of OpenFlights")
    parser.add_argument("--ratings", type=Path, help="ratings.csv of MovieLens")
    parser.add_argument("--cap", type=float, default=120, help="seconds for HiGHS; 0 leaves it out")
    options = parser.parse_args()
    cases = route_cases(options.routes) if options.routes else []
    cases += rating_cases(options.ratings) if options.ratings else []
    if not cases:
        print("Skipped: this benchmark runs on real data. Give it --routes, --ratings or both.")
        return 0
    print_header("Case", "Side effect", "Cost", "Proof", "delprop", "HiGHS")
    met = [measure(case, options.cap) for case in cases]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
