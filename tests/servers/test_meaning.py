"""SQL means what its engine says, whether the engine does the join or delprop does."""

import os
from random import Random

import pytest

ROUNDS = int(os.environ.get("DELPROP_CASES", "1"))

QUERIES = """\
SELECT * FROM r NATURAL JOIN t
SELECT r.a FROM r JOIN s USING (a) CROSS JOIN t WHERE t.n > 1
SELECT count(*) FROM r JOIN s ON r.n = s.x AND s.n = 2
SELECT count(*) FROM r JOIN s ON r.f = s.x
SELECT count(*) FROM r JOIN s ON r.n = s.n JOIN t ON t.n = s.n WHERE s.n = 2
SELECT count(*) FROM r JOIN s ON r.a = s.a AND r.a = 'x'
SELECT count(*) FROM r JOIN t ON CAST(r.a AS CHAR(3)) = t.c
SELECT count(*) FROM r JOIN s ON lower(r.a) = s.a || ''
SELECT count(*) FROM r JOIN s ON r.d < s.d + INTERVAL '1' DAY
SELECT count(*) FROM r JOIN s ON r.a IS NOT DISTINCT FROM s.a
SELECT count(*) FROM r JOIN s ON r.n IS DISTINCT FROM s.n
SELECT count(*) FROM r JOIN s ON r.n NOT IN (s.n, s.x, 3)
SELECT count(*) FROM r, s WHERE NOT (r.n > 1 AND s.n > 1 OR r.a = s.a)
SELECT count(*) FROM r, s WHERE r.a = s.a AND r.n > 1 AND s.x > 1 OR s.a = r.a AND r.n = 1 AND s.n < 4
SELECT count(*) FROM r, s WHERE r.n / s.n = 0 OR r.n % s.n = 1
SELECT count(*) FROM r, s WHERE r.n - s.n IS NULL
SELECT count(*) FROM r, s WHERE coalesce(r.n, s.n) > 1
SELECT count(*) FROM r JOIN s ON (r.n > 1) = (s.n > 1)
SELECT count(*) FROM r JOIN s ON r.f * s.x > 1.1
SELECT count(*) FROM r JOIN s ON strpos(r.a, s.a) > 0
SELECT DISTINCT r.a, s.n FROM r JOIN s ON greatest(r.n, s.n) > 1
SELECT r.n FROM r, s WHERE abs(r.n - s.n) < 2 UNION SELECT n FROM r UNION SELECT n FROM r WHERE x > 1
SELECT count(s.a) FILTER (WHERE r.n > 1) FROM r JOIN s ON r.n <= s.n
SELECT count(DISTINCT s.a) FROM r JOIN s ON r.n <= s.n
SELECT sum(r.n * s.x * (5 - r.x)) FROM r JOIN s ON r.a = s.a
SELECT sum(r.f + s.x) FROM r, s
SELECT sum(r.n / s.n) FROM r, s
SELECT sum(CASE WHEN r.n > s.n THEN r.x WHEN s.a = 'x' THEN 1 END) FROM r, s
SELECT sum(2) FROM r, t
SELECT sum(x) FROM r WHERE EXISTS (SELECT * FROM s WHERE s.a = r.a)
SELECT sum(v) FROM (SELECT n AS v FROM r UNION ALL SELECT x * 2 FROM r WHERE a = 'x') AS both_
SELECT DISTINCT r.d, s.f FROM r JOIN s ON r.n = s.n
SELECT n FROM r UNION SELECT x FROM s WHERE x = 2
SELECT r.a FROM (SELECT DISTINCT a FROM s) AS d JOIN r ON r.a = d.a
SELECT r.a FROM r, t WHERE r.n IN (SELECT n FROM s WHERE s.x >= t.n)
SELECT * FROM r WHERE n = 1 OR EXISTS (SELECT 1 FROM s WHERE s.a = r.a)
SELECT * FROM r WHERE NOT EXISTS (SELECT 1 FROM t WHERE t.n = r.n AND r.x > 1)
SELECT * FROM r WHERE n NOT IN (SELECT n FROM t WHERE c = 'x')""".splitlines()

CELLS = {
    "a TEXT": ["'x'", "'x'", "'X'", "'y'", "NULL"],
    "n INTEGER": ["1", "1", "2", "2", "4", "NULL"],
    "x DECIMAL(5, 2)": ["0.5", "1", "2", "2.5", "NULL"],
    "f DOUBLE PRECISION": ["0.5", "1", "2", "NULL"],
    "d DATE": ["DATE '2024-01-31'", "DATE '2024-02-01'", "DATE '2024-02-02'", "NULL"],
}


def tables(seed):
    random = Random(seed)
    script = """CREATE TABLE t(n INTEGER PRIMARY KEY, c CHAR(3));
        INSERT INTO t VALUES (1, 'x'), (2, 'y'), (3, NULL);"""
    for table in "rs":
        rows = [f"({', '.join(map(random.choice, CELLS.values()))})" for _ in range(12)]
        rows += ["('x', 2, 2, 2, DATE '2024-02-01')"] * 2
        script += f"CREATE TABLE {table}({', '.join(CELLS)}); INSERT INTO {table} VALUES {', '.join(rows)};"
    return script


@pytest.fixture(scope="module", params=range(ROUNDS))
def seed(request):
    return request.param


@pytest.fixture(scope="module", params=["postgres", "duckdb"])
def store(request, make_store, seed):
    return make_store(request.param, tables(seed))


@pytest.mark.parametrize("sql", QUERIES)
def test_the_engine_and_the_solver_find_the_same_optimum(store, sql, judge, delprop, solve):
    result = judge(store, sql, "--only", "r", tables=["r"])
    # With a method of the solver's own, the engine only filters, or lists the matches.
    plain = delprop.json(*solve(sql, store.location, "--only", "r", "--method", "ilp"))
    assert (plain["answers"], plain["cost"]) == (result["answers"], result["cost"])


@pytest.fixture(scope="module")
def trino_store(make_store, seed):
    return make_store("trino", tables(seed))


@pytest.mark.parametrize("sql", QUERIES if ROUNDS > 1 else QUERIES[3::4])
def test_on_trino_too(trino_store, sql, delprop, solve):
    """Without the script, which cannot part equal rows there."""
    total = sql if sql.startswith(("SELECT count", "SELECT sum")) else f"SELECT count(*) FROM ({sql})"
    arguments = solve(sql, trino_store.location, "--only", "r")
    result, plain = delprop.json(*arguments), delprop.json(*arguments, "--method", "ilp")
    assert float(result["answers"]) == float(plain["answers"]) == float(trino_store.run(total)[0][0])
    assert result["cost"] == plain["cost"]
