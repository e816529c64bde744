"""The inputs of the hard benchmark. Those that are generated are the same on every run, and are kept."""

import csv
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from tractable_data import make_once

AIRPORTS = 3400
REGIONS = 12
AIRLINES = 550
FLIGHTS = 42_000

# The columns of OpenFlights' routes.dat.
ROUTE_COLUMNS = {"airline": "0", "from": "2", "to": "4"}

ROUTE_RULES = {
    "open routes": (
        {"origin": "from", "route": "from to", "destination": "to"},
        "Open(a, b) :- origin(a), route(a, b), destination(b).",
    ),
    "round trip": (
        dict.fromkeys(("first", "second", "third"), "from to"),
        "RoundTrip(a, b, c) :- first(a, b), second(b, c), third(c, a).",
    ),
    "two stops": (
        dict.fromkeys(("first", "second", "third"), "from to"),
        "TwoStops(a, b, c, d) :- first(a, b), second(b, c), third(c, d).",
    ),
    "common attribute": (
        dict.fromkeys(("first", "second", "third"), "airline from to"),
        "Q(airline, a, b, c) :- first(airline, a, b), second(airline, b, c), third(airline, c, a).",
    ),
    "cycle of four": (
        dict.fromkeys(("first", "second", "third", "fourth"), "from to"),
        "Q(a, b, c, d) :- first(a, b), second(b, c), third(c, d), fourth(d, a).",
    ),
    "self-join": ({"route": "from to"}, "Q(a, b, c, d) :- route(a, b), route(b, c), route(c, d)."),
    "projection": (dict.fromkeys(("first", "second"), "from to"), "Q(a, c) :- first(a, b), second(b, c)."),
}


# The lowest costs at 10%, 50% and 90% that a separate trial with NumPy and HiGHS found on OpenFlights'
# 67,663 routes. The number of answers tells that data from any other.
BEST_KNOWN = {
    ("open routes", 37_595): {"10%": 18, "50%": 161, "90%": 783},
    ("round trip", 592_384): {"10%": 572, "50%": 5_356, "90%": 18_988},
    ("two stops", 153_389_354): {"10%": 433, "50%": 4_122, "90%": 15_707},
}


def write_csv(path: Path, rows: Iterable[Iterable[object]]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def zipf(count: int, exponent: float, offset: float = 1) -> np.ndarray:
    weights = (np.arange(count, dtype=float) + offset) ** -exponent
    return weights / weights.sum()


def write_routes(folder: Path) -> None:
    """Flights go both ways, favour large airports, and mostly stay in their airline's region."""
    random = np.random.default_rng(1)
    airlines = random.choice(AIRLINES, FLIGHTS, p=zipf(AIRLINES, 1.1, 8))
    ranks = AIRPORTS // REGIONS
    hubs = random.choice(ranks, FLIGHTS, p=zipf(ranks, 2, 6))
    spokes = random.choice(ranks, FLIGHTS, p=zipf(ranks, 1.3, 6))
    homes = airlines % REGIONS
    regions = np.where(random.random(FLIGHTS) < 0.85, homes, random.integers(REGIONS, size=FLIGHTS))
    flights = zip(airlines, hubs * REGIONS + homes, spokes * REGIONS + regions, strict=True)
    routes = {(line, *ends) for line, a, b in flights if a != b for ends in ((a, b), (b, a))}
    write_csv(
        folder / "routes.dat", ((f"L{line}", "", f"A{a}", "", f"A{b}") for line, a, b in sorted(routes))
    )


def write_route_query(path: Path, relations: dict[str, str], rule: str) -> Path:
    lines = []
    for name, fields in relations.items():
        columns = ":".join(ROUTE_COLUMNS[field] for field in fields.split())
        options = f'headers=false, columns="{columns}", distinct=true, copy=true'
        lines.append(f'.input {name}(filename="routes.dat", {options})\n')
    path.write_text("".join(lines) + rule + "\n")
    return path


def route_cases(data: Path, routes: Path | None) -> dict[str, Path]:
    """Query files beside a routes.dat: a copy of the given one, or a generated one."""
    if routes is None:
        folder = make_once(data / "generated-routes", write_routes)
    else:
        folder = data / "given-routes"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "routes.dat").write_bytes(routes.read_bytes())
    return {
        name: write_route_query(folder / f"{name.replace(' ', '_')}.dl", relations, rule)
        for name, (relations, rule) in ROUTE_RULES.items()
    }


def path_of_three(folder: Path, sizes: tuple[int, int, int], values: int, exponent: float) -> Path:
    """Three tables of pairs in a path. Values follow Zipf's law, ranked a little differently in each."""

    def fill(partial: Path) -> None:
        random = np.random.default_rng(2)
        for name, size in zip("rst", sizes, strict=True):
            ranking = np.argsort(np.arange(values) * random.uniform(0.2, 5, values))
            write_csv(
                partial / f"{name}.csv", ranking[random.choice(values, (size, 2), p=zipf(values, exponent))]
            )

    query = make_once(folder, fill) / "query.dl"
    inputs = "".join(f'.input {name}(filename="{name}.csv", headers=false)\n' for name in "rst")
    query.write_text(inputs + "Q(a, b, c, d) :- r(a, b), s(b, c), t(c, d).\n")
    return query


def path_cases(data: Path) -> dict[str, Path]:
    return {
        "skew": path_of_three(data / "skewed-path", (200_000,) * 3, 50_000, 1),
        "unequal sizes": path_of_three(data / "unequal-path", (2_000, 1_000_000, 30_000), 20_000, 0.6),
    }


def ordered_path(query: Path) -> Path:
    """The same path with a comparison across its tables, which rules out a junction tree."""
    ordered = query.with_name("ordered.dl")
    ordered.write_text(query.read_text().removesuffix(".\n") + ", a < c.\n")
    return ordered
