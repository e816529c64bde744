"""TPC-H at scale factor 0.01. docs/sql.md lists what these tests find."""

import pytest
import tpch


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("tpch")
    tpch.write_parquet(path, 0.01)
    return path


@pytest.fixture(scope="module", params=["parquet", "postgres", "trino"])
def engine(request, folder):
    """Its location, and a function that runs a query there."""
    if request.param == "parquet":
        views = tpch.parquet_views(folder)
        return folder, lambda sql: views.execute(sql).fetchall()
    server = request.getfixturevalue(request.param)
    if request.param == "trino":
        return server.address("tpch/tiny"), lambda sql: server.run(sql, "tpch/tiny")
    tpch.load(folder, server)
    return server.address("tpch"), lambda sql: server.run("tpch", sql)


@pytest.mark.parametrize(
    ("number", "table"), (tpch.DELETABLE | {1: "lineitem", 4: "orders", 16: "part"}).items()
)
def test_the_total_is_the_engines(engine, number, table, delprop, solve):
    location, run = engine
    result = delprop.json(*solve(tpch.query(number), location, "--only", table, k="10%"))
    assert tpch.is_total(result["answers"], run(tpch.total_query(number)))
    assert result["optimal"]


@pytest.mark.parametrize("number", tpch.DELETABLE)
def test_every_table_may_lose_rows(folder, number, delprop, solve):
    result = delprop.json(*solve(tpch.query(number), folder, k="1"))
    assert tpch.is_total(
        result["answers"], tpch.parquet_views(folder).execute(tpch.total_query(number)).fetchall()
    )
    assert (result["cost"], result["optimal"]) == (1, True)


REASONS = {
    **dict.fromkeys((2, 20, 22), "a subquery that is used as a value"),
    **dict.fromkeys((8, 14, 17), "an expression over aggregates"),
    **dict.fromkeys((11, 18), "HAVING"),
    13: "an outer join",
    15: "an aggregate in a subquery",
    9: "negative term",
    21: "NOT EXISTS",
}


@pytest.mark.parametrize(("number", "reason"), REASONS.items())
def test_the_others_are_refused_with_the_reason(folder, number, reason, delprop, solve):
    assert reason in delprop.fails(*solve(tpch.query(number), folder))
