"""--keep and --spare against every subset of the rows: each measure, costs, protection, self-joins, unions.

$DELPROP_CASES multiplies the number of seeds.
"""

import itertools
import math
import os
import random
import re
from fractions import Fraction

import pytest

SEEDS = range(100 * int(os.environ.get("DELPROP_CASES", "1")))
BODIES = [
    ["r(x, y), s(y, z)"],
    ["r(x, y), r(y, z)"],
    ["r(x, y), s(x, z)"],
    ["r(x, y)"],
    ["s(x, y), r(y, x)"],
    ["r(x, y), s(y, z)", "s(x, y)"],
]
# Small, too large for Cbc's tolerances, and too long for a double.
WEIGHTS = [
    ["1", "2", "0.5"],
    ["1000000.01", "1000000.02", "7"],
    ["0.30000000000000004", "0.3", "1234.5678901234567"],
]


class Query:
    def __init__(self, name, chance, tables):
        self.name, self.head = name, chance.choice(["x", "x, y", "", "count(*)", "sum(w)"])
        self.text, self.answers = "", {}
        for number, body in enumerate(chance.choice(BODIES)):
            atoms = re.findall(r"(\w)\((\w), (\w)\)", body)
            shown = [
                f"{table}(a: {a}, b: {b}{', w: w' * (at == 0)})" for at, (table, a, b) in enumerate(atoms)
            ]
            self.text += f"{name}({self.head}) :- {', '.join(shown)}.\n"
            for rows in itertools.product(*(enumerate(tables[table], 2) for table, *_ in atoms)):
                self.add_match(number, atoms, rows)
        self.total = self.lost(None)

    def add_match(self, number, atoms, rows):
        values = {}
        for (_, *variables), (_, row) in zip(atoms, rows, strict=True):
            if any(values.setdefault(name, cell) != cell for name, cell in zip(variables, row, strict=False)):
                return
        used = [(table, line) for (table, *_), (line, _) in zip(atoms, rows, strict=True)]
        answer = (number, *used) if "(" in self.head else tuple(map(values.get, re.findall(r"\w", self.head)))
        weight = Fraction(rows[0][1][2]) if self.head == "sum(w)" else 1
        self.answers.setdefault(answer, (weight, []))[1].append(set(used))

    def lost(self, deleted, loses=all):
        return sum(
            weight
            for weight, matches in self.answers.values()
            if deleted is None or loses(m & deleted for m in matches)
        )

    def share(self, percent):
        amount = self.total * Fraction(percent, 100)
        return amount if self.head == "sum(w)" else math.ceil(amount)


class Case:
    def __init__(self, seed, files):
        chance = random.Random(seed)
        weights, costs = chance.choice(WEIGHTS), chance.choice([[1], [1, 2, 3], [400001, 400002, 7]])
        tables = {
            name: [
                (*pair, chance.choice(weights), chance.choice(costs), int(chance.random() < 0.1))
                for pair in chance.sample(list(itertools.product("pqr", repeat=2)), size)
            ]
            for name, size in (("r", 5), ("s", 4))
        }
        self.query, self.kept, other = (Query(name, chance, tables) for name in ("Q", "Kept", "Other"))
        self.spared = chance.choice([None, other, other, self.query])
        self.percent = chance.choice([None, 30, 60, 100] if self.spared else [30, 60, 100])
        self.costs = {
            (name, line): row[3]
            for name, rows in tables.items()
            for line, row in enumerate(rows, 2)
            if not row[4]
        }
        self.budget = sum(chance.choices(costs, k=2))
        self.goal = chance.choice([20, 50, 80])
        text = "".join(f'.input {name}(cost="c", protected="p")\n' for name in tables)
        contents = {
            f"{name}.csv": "a,b,w,c,p\n" + "".join(f"{','.join(map(str, row))}\n" for row in rows)
            for name, rows in tables.items()
        }
        folder = files({"q.dl": text + self.query.text + self.kept.text + other.text, **contents})
        self.call = [folder / "q.dl", "--query", "Q"]
        self.call += ["--keep", f"Kept={self.percent}%"] if self.percent else []
        self.call += ["--spare", self.spared.name] if self.spared else []

    def outcome(self, deleted):
        """What it removes, loses of the spared query, and costs; None if it keeps too little."""
        if self.percent and self.kept.total - self.kept.lost(deleted) < self.kept.share(self.percent):
            return None
        return (
            self.query.lost(deleted),
            self.spared.lost(deleted) if self.spared else 0,
            sum(map(self.costs.get, deleted)),
        )

    def outcomes(self):
        subsets = (
            set(rows)
            for size in range(len(self.costs) + 1)
            for rows in itertools.combinations(self.costs, size)
        )
        return list(filter(None, map(self.outcome, subsets)))

    def outcome_of(self, result):
        deleted = {(row["relation"], line) for row in result["deletions"] for line in row["rows"]}
        for effect in result["side_effects"]:
            side = self.kept if effect["query"] == "Kept" else self.spared
            assert (Fraction(effect["answers"]), Fraction(effect["removed"])) == (
                side.total,
                side.lost(deleted),
            )
        removed, loss, cost = self.outcome(deleted)
        assert (Fraction(result["removed"]), result["cost"], result["optimal"]) == (removed, cost, True)
        return removed, loss, cost


@pytest.mark.parametrize("seed", SEEDS)
def test_a_target_is_met_with_the_least_loss_and_then_cost(delprop, files, seed):
    case = Case(seed, files)
    method = ["--method", "ilp"] if seed % 5 == 0 else []
    call = "solve", *case.call, "-k", f"{case.goal}%", *method
    reaching = [outcome[1:] for outcome in case.outcomes() if outcome[0] >= case.query.share(case.goal)]
    if reaching:
        assert case.outcome_of(delprop.json(*call))[1:] == min(reaching)
    else:
        assert re.search("at most .* (keeping .* of Kept|protected)", delprop.fails(*call))


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_a_budget_removes_the_most_and_then_loses_the_least(delprop, files, seed):
    case = Case(seed, files)
    best = min((-removed, loss, cost) for removed, loss, cost in case.outcomes() if cost <= case.budget)
    assert case.outcome_of(delprop.json("solve", *case.call, "--budget", case.budget)) == (
        -best[0],
        *best[1:],
    )


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_the_curve_minds_what_must_be_kept(delprop, files, seed):
    case = Case(seed, files)
    expected = [(0, 0)]
    for cost, least in sorted((cost, -removed) for removed, _, cost in case.outcomes()):
        if -least > expected[-1][1]:
            expected.append((cost, -least))
    points = delprop.json("curve", *case.call)["points"]
    assert [(point["cost"], Fraction(point["removed"])) for point in points] == expected[1:]
    assert all(point["optimal"] for point in points)


def test_a_query_too_large_to_list_still_keeps_what_it_must(delprop, files):
    chance = random.Random(1)
    edges = sorted({(chance.randrange(60), chance.randrange(60)) for _ in range(1500)})
    rules = "Q(a, b, c, d, e) :- r(a, b), r(b, c), r(c, d), r(d, e).\nSources(a) :- r(a, _).\n"
    folder = files({"q.dl": rules, "r.facts": "".join(f"{a}\t{b}\n" for a, b in edges)})
    call = "solve", folder / "q.dl", "--query", "Q", "-k", "90%", "--keep", "Sources", "--time-limit", 1
    result = delprop.json(*call, "--memory-limit", "500M")
    left = set(edges) - {tuple(map(int, row["values"])) for row in result["deletions"]}
    assert {a for a, _ in left} == {a for a, _ in edges}
    walks = dict.fromkeys(range(60), 1)
    for _ in range(4):
        walks = {a: sum(walks[b] for source, b in left if source == a) for a in walks}
    assert int(result["answers"]) - sum(walks.values()) == int(result["removed"]) >= int(result["k"])
    assert 0 < result["lower_bound"] <= result["cost"]
