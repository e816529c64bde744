"""Queries and data that the protocol tests and the benchmarks share."""

from random import Random

HARD = "Q(a, b) :- R(a), S(a, b), T(b).\n"
HARD_WITH_FACTS = "R(x). R(y). S(x, u). S(x, v). S(y, v). T(u). T(v).\n" + HARD
TRIANGLE = "Q(a, b, c) :- R(a, b), S(b, c), T(c, a).\n"


def triangle_files(vertices: int = 200, edges: int = 6000) -> dict[str, str]:
    """The plain integer program takes far longer on these than any test waits."""
    random = Random(1)

    def graph() -> str:
        return "".join(f"{random.randrange(vertices)}\t{random.randrange(vertices)}\n" for _ in range(edges))

    return {"q.dl": TRIANGLE, "R.facts": graph(), "S.facts": graph(), "T.facts": graph()}


def many_queries(count: int) -> str:
    """One a line: hard ones, tractable ones and projections, with relations of their own."""
    shapes = [
        "Q{0}(a, b) :- origin{0}(a), route{0}(a, b), destination{0}(b).",
        "Q{0}(a, h, b) :- first{0}(a, h), hub{0}(h), second{0}(h, b).",
        "Q{0}(...) :- A{0}(a, b), B{0}(f, g), C{0}(b, c, e), D{0}(c, e), E{0}(g, h).",
        "Q{0}(k) :- left{0}(k, x), middle{0}(k, x, y), right{0}(k, y).",
    ]
    return "".join(shapes[number % len(shapes)].format(number) + "\n" for number in range(count))
