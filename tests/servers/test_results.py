"""A result holds at its source, in every engine."""

import json

import pytest

KINDS = ["postgres", "duckdb", "parquet", "trino"]
TABLES = ["customer", "orders", "line"]
SHOP = """
CREATE TABLE customer(id INTEGER PRIMARY KEY, name TEXT, land CHAR(2));
INSERT INTO customer VALUES (1, 'O''Neil', 'ie'), (2, 'back\\slash', 'de'), (3, 'Zoë', 'de'), (4, NULL, NULL);
CREATE TABLE orders(id BIGINT PRIMARY KEY, customer INTEGER, placed DATE);
INSERT INTO orders VALUES (9007199254740992, 1, DATE '2024-01-05'), (9007199254740993, 2, DATE '2024-02-05'),
  (3, 2, DATE '2023-03-05'), (4, 3, DATE '2024-04-05'), (5, NULL, NULL), (6, 4, DATE '2024-06-05');
CREATE TABLE line(orders BIGINT, item TEXT, price DECIMAL(9, 2));
INSERT INTO line VALUES (9007199254740992, 'tea', 1.10), (9007199254740992, 'jam', 2.25), (3, 'tea', 7.00),
  (9007199254740993, 'oil', 4.05), (4, 'jam', 3.30), (4, NULL, NULL), (5, 'oil', 9.99), (6, 'tea', 0.01);
"""
JOIN = "FROM customer c JOIN orders o ON o.customer = c.id JOIN line l ON l.orders = o.id"


@pytest.fixture(scope="module", params=KINDS)
def shop(request, make_store):
    return make_store(request.param, SHOP)


@pytest.mark.parametrize(
    ("sql", "flags", "cost"),
    [
        (f"SELECT sum(l.price) {JOIN}", ["--only", "customer"], 1),
        (f"SELECT count(*) {JOIN} WHERE extract(year FROM o.placed) = 2024 AND c.land <> 'ie'", [], 1),
        (f"SELECT DISTINCT c.land, l.item {JOIN}", ["--protect", "customer"], 2),
        ("SELECT a.item FROM line a JOIN line b ON a.item = b.item AND a.price < b.price", [], 2),
    ],
)
def test_the_engine_agrees(shop, judge, sql, flags, cost):
    assert judge(shop, sql, *flags, tables=TABLES)["cost"] == cost


def test_the_engine_adds_up_gains_for_every_job(shop, delprop, solve, files):
    _, query, *flags = solve(f"SELECT sum(l.price) {JOIN}", shop.location, "--only", "customer")
    database = flags[:2]

    def rows_sent(result):
        assert result["pushed_down"]
        return {each["relation"]: each["rows"] for each in result["inputs"] if each["rows"]}

    result = delprop.json("solve", query, *flags)
    assert (result["method"], result["removed"], rows_sent(result)) == ("pushdown", "11.05", {"customer": 1})

    saved = files({"result.json": json.dumps(result)}) / "result.json"
    check = delprop.run("verify", query, *database, "--deletions", saved, "--verbose")
    assert (check.returncode, "11.05" in check.stdout) == (0, True)
    # The log has one statement that names the deleted row, and no scan of a table.
    assert (check.stderr.count("WITH delprop_gains"), check.stderr.count("AS delprop_row")) == (1, 0)
    assert '"id" IN (2)' in check.stderr
    result["deletions"][0]["values"][0] = "3"
    saved = files({"result.json": json.dumps(result)}) / "result.json"
    assert delprop.run("verify", query, *database, "--deletions", saved).returncode == 1

    priced = delprop.json("solve", query, *database, "--only", "customer", "--cost", "customer.id", "-k", 3)
    assert (priced["cost"], priced["removed"], rows_sent(priced)) == (1, "3.35", {"customer": 4})
    assert rows_sent(delprop.json("curve", query, *database, "--only", "customer")) == {}


@pytest.mark.parametrize("kind", ["postgres", "duckdb"])
def test_a_distinct_on_a_key_is_pushed_down(kind, make_store, judge):
    sql = f"SELECT DISTINCT o.id, l.item {JOIN}"
    result = judge(make_store(kind, SHOP), sql, "--only", "orders", tables=TABLES)
    assert (result["method"], result["answers"], result["cost"]) == ("pushdown", "7", 2)


@pytest.mark.parametrize("kind", ["postgres", "duckdb"])
@pytest.mark.parametrize(
    ("sql", "answers"),
    [
        ("SELECT count(*) FROM t x JOIN t y USING (i)", "5"),
        ("SELECT count(DISTINCT i) FROM t", "2"),
        ("SELECT count(*) FROM t x, t y WHERE x.single > y.wide", "6"),
        ("SELECT count(*) FROM t x, t y WHERE x.day + y.i > DATE '2024-01-03'", "3"),
    ],
)
def test_values_are_equal_as_the_engine_says(kind, sql, answers, make_store, judge):
    script = """CREATE TABLE t(i INTERVAL, single REAL, wide DOUBLE PRECISION, day DATE);
        INSERT INTO t VALUES ('1 day', 0.1, 0.1, '2024-01-01'), ('24 hours', 0.1, 0.1, '2024-01-01'),
          ('2 days', 0.1, 0.2, '2024-01-03');"""
    result = judge(make_store(kind, script), sql, tables=["t"])
    assert (result["answers"], result["optimal"]) == (answers, True)


def test_datalog_reads_the_same_tables(shop, delprop, solve):
    query = 'Q(c, o) :- Customer(c, _, "de"), orders(o, c, _).'
    result = delprop.json(*solve(query, shop.location, k=2, name="q.dl"))
    assert (result["answers"], result["cost"]) == ("3", 1)
    assert result["deletions"][0]["values"] == ["2", "back\\slash", "de"]


def test_a_saved_result_verifies(shop, delprop, solve, files):
    _, query, *flags = solve(f"SELECT count(*) {JOIN}", shop.location)
    result = delprop.json("solve", query, *flags)
    saved = files({"result.json": json.dumps(result)}) / "result.json"
    assert delprop.json("verify", query, *flags[:2], "--deletions", saved)["removed"] == result["removed"]


def test_an_unknown_table_is_named_with_the_likely_one(shop, delprop, solve):
    message = delprop.fails(*solve("SELECT * FROM custommer", shop.location))
    assert "custommer" in message
    assert "customer" in message


def test_an_error_of_the_engine_leaves_no_result(shop, delprop, solve):
    done = delprop.run(*solve("SELECT * FROM line WHERE CAST(item AS INTEGER) > 0", shop.location))
    assert (done.returncode, done.stdout) == (1, "")
    assert any(item in done.stderr for item in ("tea", "jam", "oil"))


@pytest.mark.parametrize("kind", KINDS)
def test_odd_names_and_values_stay_text(kind, make_store, judge):
    table = '"a ""b""; --"'
    values = ["'); DELETE FROM line; --", "\\'", "two\r\nlines\\", "$$", "日本"]
    rows = ", ".join("('" + value.replace("'", "''") + "')" for value in values)
    store = make_store(kind, f"""CREATE TABLE {table}("it's" TEXT); INSERT INTO {table} VALUES {rows};""")
    judge(store, f"SELECT * FROM {table}", k="all", tables=[table])


COMMON = [
    "CAST(0.1 AS REAL)",
    "CAST('NaN' AS DOUBLE PRECISION)",
    "1e300",
    "true",
    "DATE '0001-02-03'",
    "TIMESTAMP '2020-01-02 03:04:05.678901'",
    "CAST('12345678901234567890.12' AS DECIMAL(30, 2))",
    "ARRAY[1, NULL]",
    "CAST('a' AS CHAR(3))",
    "CAST('12151fd2-7586-11e9-8f9e-2a86e4085a59' AS UUID)",
]
DUCKDB = ["from_hex('00ff')", "{'a': 'x, y', 'b': [1.5]}", "TIMESTAMPTZ '2020-01-02 03:04:05+02'"]
TYPES = {
    "postgres": ["decode('00ff', 'hex')", "json '{\"a\": 1}'", "point(1, 2)", "interval '1 day'", "now()"],
    "duckdb": DUCKDB,
    "parquet": DUCKDB,
    "trino": [
        "X'00ff'",
        "JSON '{\"a\": 1}'",
        "MAP(ARRAY['a'], ARRAY[1])",
        "TIMESTAMP '2020-01-02 03:04:05 +02:00'",
    ],
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_row_without_a_key_is_found_by_cells_of_any_type(kind, make_store, judge):
    columns = ", ".join(f"{value} AS c{place}" for place, value in enumerate(COMMON + TYPES[kind]))
    store = make_store(kind, f"CREATE TABLE t AS SELECT n, {columns} FROM (VALUES (1), (2), (3)) AS v(n);")
    assert judge(store, "SELECT sum(n) FROM t", tables=["t"])["cost"] == 1


EQUAL_ROWS = "CREATE TABLE t(a TEXT); INSERT INTO t VALUES ('x'), ('x'), ('x');"


@pytest.mark.parametrize("kind", KINDS[:3])
def test_one_of_several_equal_rows_goes(kind, make_store, judge):
    assert judge(make_store(kind, EQUAL_ROWS), "SELECT a FROM t", k=1, tables=["t"])["cost"] == 1


def test_trino_cannot_part_equal_rows(make_store, delprop, solve):
    arguments = solve("SELECT a FROM t", make_store("trino", EQUAL_ROWS).location, k=1)
    assert delprop.json(*arguments)["cost"] == 1
    assert "equal rows" in delprop.fails(*arguments, "--format", "sql")


@pytest.mark.parametrize("kind", ["postgres", "duckdb", "trino"])
def test_a_view_unfolds_to_its_tables(kind, make_store, delprop, solve):
    view = """CREATE VIEW german AS
        SELECT o.id FROM orders o JOIN customer c ON c.id = o.customer WHERE land = 'de';"""
    result = delprop.json(*solve("SELECT * FROM german", make_store(kind, SHOP + view).location))
    assert (result["answers"], result["removed"]) == ("3", "2")
    assert [deletion["relation"] for deletion in result["deletions"]] == ["customer"]


@pytest.mark.parametrize("kind", ["postgres", "duckdb"])
def test_a_deletion_has_its_key_and_the_script_is_a_transaction(kind, make_store, delprop, solve):
    arguments = solve(f"SELECT sum(l.price) {JOIN}", make_store(kind, SHOP).location, "--only", "customer")
    assert delprop.json(*arguments)["deletions"][0]["key"] == {"id": "2"}
    lines = delprop.text(*arguments, "--format", "sql").splitlines()
    assert (lines[0], lines[-1]) == ("BEGIN;", "COMMIT;")
