"""Results hold at their source: each engine's own syntax, its own equality, and its script."""

import json
import os
import shutil
import signal
import socket
from random import Random

import duckdb
import pytest
from engines import PASSWORD, PATIENCE, wait_until

ITEMS = """CREATE TABLE t(id int, name TEXT, n int, tags int[]);
INSERT INTO t VALUES (1, 'ab', 5, ARRAY[1, 2]), (2, 'c', 2000, ARRAY[7]), (3, 'ab', 9, ARRAY[3, 9]);"""


@pytest.mark.parametrize(
    "query",
    [
        "FROM t",
        "FROM t SELECT name, n, WHERE n > 5",
        "WITH u AS (FROM t WHERE n < 1_000) FROM u SELECT DISTINCT name",
        "SELECT name FROM t GROUP BY ALL ORDER BY ALL",
        "SELECT DISTINCT * EXCLUDE (id, n, tags) FROM t",
        "SELECT * FROM t WHERE n IN [5, 9,] AND len([name, name]) = 2",
        "SELECT * FROM t WHERE len(list_filter(tags, lambda x: x > id)) > 0",
        "SELECT * FROM t WHERE len([x + 1 FOR x IN tags IF x > 2]) = 1",
        "SELECT * FROM t WHERE ({'a': n, b: id}).a > 5 AND string_split(name, 'b')[1] = 'a'",
        "SELECT * FROM t WHERE name.upper() = 'AB' AND name[1:1] = 'a' AND n // 2 > 2",
        "SELECT DISTINCT first_letter: left(name, 1), big: n > 5 FROM t",
        "SELECT * FROM t WHERE CAST({a: n} AS STRUCT(a BIGINT)) IS NOT NULL",
    ],
)
def test_duckdbs_own_syntax(make_store, judge, query):
    assert judge(make_store("duckdb", ITEMS), query)["checked"]


def test_group_by_all_measures_the_sum(make_store, delprop, solve):
    result = delprop.json(
        *solve("FROM t SELECT name, sum(n) GROUP BY ALL", make_store("duckdb", ITEMS).location)
    )
    assert (result["answers"], result["checked"]) == ("2014", True)


@pytest.mark.parametrize(
    "condition",
    [
        "any_match(tags, x -> x > id + 4)",
        "reduce(tags, 0, (total, x) -> total + x, total -> total) > 5",
        "cardinality(CAST(tags AS array(bigint))) = 2",
        "json_value(format('{\"n\": %s}', n), 'lax $.n' RETURNING integer DEFAULT 0 ON ERROR) > 5",
    ],
)
def test_trinos_own_syntax(make_store, judge, condition):
    store = make_store("trino", ITEMS.replace("int[]", "array(int)"))
    assert judge(store, f"SELECT * FROM t WHERE {condition}")["checked"]


@pytest.mark.parametrize(
    "condition",
    ["n > 1_000", "name IS NOT JSON OBJECT", "JSON_EXISTS(name, '$.a' PASSING n AS x FALSE ON ERROR)"],
)
def test_the_syntax_of_newer_postgres_is_parsed(make_store, delprop, files, condition):
    folder = files({"q.sql": f"\\timing on\nSELECT * FROM t WHERE {condition} \\gx\n"})
    [file] = delprop.json("check", folder / "q.sql", "--database", make_store("postgres", ITEMS).location)[
        "files"
    ]
    assert [query["verdict"] for query in file["queries"]] == ["ptime"]


NOCASE = "CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false);"


@pytest.mark.parametrize(
    ("kind", "setup", "query"),
    [
        (
            "postgres",
            "CREATE TABLE t(v numeric); INSERT INTO t VALUES (2.5), (2.50)",
            "SELECT * FROM t WHERE scale(v) = 1",
        ),
        (
            "postgres",
            "CREATE EXTENSION citext; CREATE DOMAIN a AS citext; CREATE DOMAIN b AS a;"
            " CREATE DOMAIN j AS json;"
            "CREATE TABLE t(v b, d j); INSERT INTO t VALUES ('x', '[]'), ('X', '[]'), ('y', '{}')",
            "SELECT DISTINCT v FROM t",
        ),
        (
            "postgres",
            NOCASE
            + 'CREATE TABLE t(v text COLLATE loose NOT NULL, n int); CREATE UNIQUE INDEX ON t(v COLLATE "C");'
            "INSERT INTO t VALUES ('e', 1), ('E', 7)",
            "SELECT sum(n) FROM t",
        ),
        (
            "postgres",
            "CREATE TABLE t(v int NOT NULL); CREATE TABLE heir() INHERITS (t);"
            " ALTER TABLE heir ALTER v DROP NOT NULL;"
            "INSERT INTO t VALUES (1); INSERT INTO heir VALUES (NULL)",
            "SELECT count(v) FROM t",
        ),
        (
            "postgres",
            "CREATE TABLE t(v int); CREATE TABLE u(v numeric); INSERT INTO t VALUES (3);"
            " INSERT INTO u VALUES (3)",
            "SELECT * FROM (SELECT v FROM t UNION ALL SELECT v FROM u) s WHERE v / 2 > 1",
        ),
        (
            "duckdb",
            "CREATE TABLE t(v TEXT COLLATE nocase PRIMARY KEY, n int);"
            " INSERT INTO t VALUES ('e', 1), ('E', 7)",
            "SELECT sum(n) FROM t",
        ),
        (
            "duckdb",
            "CREATE TABLE t(v UNION(i int, s TEXT), n int); INSERT INTO t VALUES (4, 1), ('x', 1)",
            "SELECT sum(n) FROM t",
        ),
        (
            "duckdb",
            "CREATE TABLE t(v interval); INSERT INTO t VALUES ('30 days'), ('1 month')",
            "SELECT * FROM t WHERE month(v) = 1",
        ),
        (
            "duckdb",
            "CREATE TABLE t(n int); INSERT INTO t VALUES (1); CREATE SCHEMA other;"
            " CREATE TABLE other.t(n int);"
            "INSERT INTO other.t VALUES (5), (6); CREATE TABLE u(n int); INSERT INTO u VALUES (2); USE other;"
            "CREATE VIEW v AS SELECT t.n FROM t, main.u",
            "SELECT sum(n) FROM other.v",
        ),
        (
            "duckdb",
            "CREATE TABLE p(id int PRIMARY KEY); CREATE TABLE c(p int REFERENCES p);"
            " INSERT INTO p VALUES (1);"
            "INSERT INTO c VALUES (1)",
            "SELECT * FROM p UNION ALL SELECT * FROM c",
        ),
        *[
            (
                kind,
                "CREATE TABLE t(v double precision, n int);"
                "INSERT INTO t SELECT CAST(v AS double precision), n"
                f" FROM (VALUES ('0'), ('-0')) zeros(v), generate_series(1, {rows}) numbers(n)",
                "SELECT sum(n) FROM t WHERE CAST(v AS text) LIKE '-%'",
            )
            for kind in ("duckdb", "postgres")
            for rows in (2, 300)
        ],
        (
            "parquet",
            "CREATE TABLE t(v double); INSERT INTO t VALUES ('nan'), (-'nan'::double)",
            "SELECT DISTINCT v FROM t",
        ),
        (
            "trino",
            'CREATE TABLE t(d array(date), r row(a int, "b c" timestamp(3)), m map(varchar, json),'
            " i interval day to second,"
            " y interval year to month, j json, n int);"
            "INSERT INTO t SELECT ARRAY[DATE '2024-02-29', NULL], ROW(1, TIMESTAMP '2024-01-01 10:00:00.5'),"
            " MAP(ARRAY['k'], ARRAY[JSON '[1]']), INTERVAL -'36' HOUR, INTERVAL '14' MONTH,"
            " JSON '{\"a\": 1}', n"
            " FROM UNNEST(ARRAY[1, 9]) u(n);",
            "SELECT sum(n) FROM t",
        ),
        (
            "trino",
            "CREATE TABLE t(at timestamp with time zone);"
            "INSERT INTO t VALUES TIMESTAMP '2024-01-01 12:00 UTC',"
            " TIMESTAMP '2024-01-01 13:00 Europe/Oslo';",
            "SELECT count(*) FROM t a JOIN t b ON a.at = b.at",
        ),
    ],
)
def test_values_are_what_the_engine_says(make_store, judge, delprop, solve, kind, setup, query):
    store = make_store(kind, setup)
    result = judge(store, query, k="all" if "UNION ALL" in query else "50%")
    assert result["checked"]
    arguments = solve(query, store.location)[1:4]
    assert delprop.json("verify", *arguments, "--deletions", "-", input=json.dumps(result))["verified"]


@pytest.mark.parametrize(
    "query",
    [
        "SELECT t.id, t.name, t.tags FROM t JOIN t AS u ON u.name = t.name GROUP BY t.id",
        "SELECT * FROM t item GROUP BY id ORDER BY n",
    ],
)
def test_postgres_checks_a_query_that_groups_by_a_key(make_store, judge, query):
    assert judge(make_store("postgres", ITEMS + "ALTER TABLE t ADD PRIMARY KEY (id)"), query)["checked"]


def test_money_is_summed(make_store, delprop, solve):
    store = make_store("postgres", "CREATE TABLE t(v money, w int); INSERT INTO t VALUES (4, 1), (90.5, 1)")
    arguments = solve("SELECT sum(v * w) FROM t", store.location)
    result = delprop.json(*arguments)
    assert (result["answers"], result["removed"], result["checked"]) == ("94.5", "90.5", True)
    assert delprop.json("verify", *arguments[1:4], "--deletions", "-", input=json.dumps(result))["verified"]


@pytest.mark.parametrize("kind", ["postgres", "duckdb", "parquet"])
@pytest.mark.parametrize("key", ["", ", PRIMARY KEY (a, id)"])
def test_a_long_script_has_few_statements(make_store, judge, delprop, solve, kind, key):
    draw = Random(1).choice
    rows = ", ".join(
        f"({i if key else i % 150}, '{draw('xy')}', {draw(['NULL', '1.5', '2'])}, {1 + i % 3})"
        for i in range(900)
    )
    store = make_store(
        kind, f"CREATE TABLE t(id int, a TEXT, v double precision, n int{key}); INSERT INTO t VALUES {rows}"
    )
    assert judge(store, "SELECT sum(n) FROM t", tables=["t"])["checked"]
    assert (
        delprop.text(*solve("SELECT sum(n) FROM t", store.location, "--format", "sql")).count("DELETE") == 1
    )


@pytest.mark.parametrize("size", [20, 400])
def test_a_script_for_a_text_file_runs_in_postgres(make_store, delprop, files, size):
    folder = files(
        {
            "q.sql": "select sum(n) from t",
            "t.csv": "id,n,gap\n" + "".join(f"{i}, {i},{i % 2 or ''}\n" for i in range(size)),
        }
    )
    store = make_store(
        "postgres",
        f"CREATE TABLE t(id int, n numeric, gap int);\n\\copy t FROM '{folder / 't.csv'}' CSV HEADER\n",
    )
    result = delprop.json("solve", folder / "q.sql", "-k", "50%")
    [[[left]]] = store.after(
        delprop.text("solve", folder / "q.sql", "-k", "50%", "--format", "sql"), "SELECT sum(n) FROM t"
    )
    assert int(left) == int(result["answers"]) - int(result["removed"])


def test_a_script_is_read_as_utf8_in_any_database(postgres, delprop, solve, monkeypatch):
    postgres.run("postgres", "CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0")
    postgres.run(
        "latin", "CREATE TABLE t(town text PRIMARY KEY); INSERT INTO t VALUES ('K' || chr(246) || 'ln')"
    )
    script = delprop.text(*solve("SELECT * FROM t", postgres.address("latin"), "--format", "sql"))
    monkeypatch.setenv("PGCLIENTENCODING", "LATIN1")
    assert postgres.run("latin", script + "SELECT count(*) FROM t") == [["0"]]


TREE = """CREATE TABLE region(id int PRIMARY KEY, size int);
CREATE TABLE shop(id int PRIMARY KEY, region int REFERENCES region ON DELETE CASCADE);
CREATE TABLE sale(shop int NOT NULL REFERENCES shop ON DELETE CASCADE, amount int);
INSERT INTO region VALUES (1, 5), (2, 3), (3, 3); INSERT INTO shop VALUES (1, 1), (2, 2), (3, NULL);
INSERT INTO sale VALUES (1, 80), (2, 5), (3, 15);"""


def test_a_cascade_that_the_database_enforces_is_part_of_the_question(make_store, judge, delprop, solve):
    store = make_store("postgres", TREE)
    both = "SELECT sum(v) FROM (SELECT size AS v FROM region UNION ALL SELECT amount FROM sale) s"
    result = judge(store, both, "--only", "region", k=80)
    assert (result["cost"], result["removed"], result["checked"]) == (1, "85", True)
    two = "SELECT sum(size) FROM region; SELECT sum(amount) FROM sale"
    kept = delprop.json(*solve(two, store.location, "--query", "query1", "--keep", "query2=90%", k=5))
    assert (kept["cost"], kept["side_effects"][0]["removed"], kept["checked"]) == (2, "5", True)
    assert "protected" in delprop.fails(
        *solve(both, store.location, "--protect", "sale", "--format", "sql", k=80)
    )


CHILD = """ALTER TABLE t ADD PRIMARY KEY (id);
CREATE TABLE c(t int DEFAULT 2 REFERENCES t ON DELETE {}); INSERT INTO c VALUES (1);"""
POLICY = "ALTER TABLE t ENABLE ROW LEVEL SECURITY; GRANT ALL ON ALL TABLES IN SCHEMA public TO reader;"


@pytest.mark.parametrize(
    ("kind", "setup", "query", "words"),
    [
        ("postgres", "CREATE MATERIALIZED VIEW m AS SELECT * FROM t", "SELECT * FROM m", "materialized view"),
        (
            "postgres",
            "CREATE POLICY p ON t FOR SELECT USING (true);" + POLICY,
            "SELECT * FROM t",
            "row-level",
        ),
        (
            "postgres",
            "CREATE VIEW v AS SELECT * FROM t; CREATE POLICY p ON t USING (id = 1);" + POLICY,
            "SELECT * FROM v",
            "Row-level",
        ),
        ("postgres", "CREATE POLICY p ON t USING (id = 1);" + POLICY, "SELECT * FROM t", None),
        (
            "postgres",
            "CREATE TABLE heir() INHERITS (t); INSERT INTO heir VALUES (4)",
            "SELECT * FROM t, heir",
            "shared-source",
        ),
        (
            "postgres",
            "CREATE FUNCTION top() RETURNS int STABLE RETURN (SELECT max(n) FROM t);"
            "CREATE FUNCTION half() RETURNS int STABLE RETURN top() / 2",
            "SELECT * FROM t WHERE n > half()",
            "the function `half` reads `t`",
        ),
        (
            "postgres",
            "CREATE FUNCTION beats(a int) RETURNS bool STABLE RETURN a > (SELECT min(n) FROM t);"
            "CREATE OPERATOR ### (RIGHTARG = int, FUNCTION = beats)",
            "SELECT * FROM t WHERE ### n",
            "reads `t`",
        ),
        (
            "postgres",
            "CREATE FUNCTION one(OUT a int) STABLE LANGUAGE plpgsql"
            " AS $$BEGIN EXECUTE 'SELECT 1' INTO a; END$$",
            "SELECT * FROM t WHERE n > one()",
            "dynamic SQL",
        ),
        ("postgres", "", "SELECT 1 FROM t ORDER BY max(n)", "only in ORDER BY"),
        ("postgres", "", "SET TIME ZONE 'Asia/Seoul'; SELECT * FROM t", "never run"),
        ("duckdb", "", "CREATE MACRO twice(x) AS 2 * x; SELECT * FROM t WHERE twice(n) > 9", "never run"),
        ("postgres", "", "SET work_mem = '1GB'; SELECT * FROM t", None),
        (
            "duckdb",
            "CREATE MACRO most(x) AS max(x); CREATE MACRO twice(x) AS 2 * most(x)",
            "SELECT twice(n) FROM t",
            "`twice`",
        ),
        (
            "duckdb",
            "CREATE MACRO top() AS (SELECT max(n) FROM t)",
            "SELECT * FROM t WHERE n = top()",
            "reads `t`",
        ),
        (
            "duckdb",
            "CREATE VIEW v AS SELECT * FROM t; CREATE MACRO top() AS (SELECT max(n) FROM v)",
            "SELECT * FROM t WHERE n = top()",
            "reads `t`",
        ),
        ("postgres", CHILD.format("SET NULL"), "SELECT * FROM t, c WHERE c.t > 0", "ON DELETE SET"),
        ("postgres", CHILD.format("SET NULL"), "SELECT * FROM t JOIN c ON c.t = t.id", None),
        ("postgres", CHILD.format("SET DEFAULT"), "SELECT * FROM t JOIN c ON c.t = t.id", "ON DELETE SET"),
        (
            "postgres",
            CHILD.format("CASCADE") + "CREATE TABLE heir() INHERITS (c)",
            "SELECT * FROM t, c",
            "inherit",
        ),
        (
            "postgres",
            "ALTER TABLE t ADD PRIMARY KEY (id); CREATE TABLE c(t int REFERENCES t ON DELETE CASCADE)"
            " PARTITION BY LIST (t); CREATE TABLE part PARTITION OF c DEFAULT; INSERT INTO c VALUES (1)",
            "SELECT * FROM t, part",
            "partitions",
        ),
    ],
)
def test_what_a_result_cannot_promise_is_named(
    make_store, postgres, delprop, solve, kind, setup, query, words
):
    store = make_store(kind, ITEMS + setup)
    location = (
        postgres.address(store.name, "reader") + f"?password={PASSWORD}"
        if "POLICY" in setup
        else store.location
    )
    message = delprop.run(*solve(query, location, k=1)).stderr
    assert words in message if words else message == ""


@pytest.mark.parametrize(
    ("kind", "setup", "query"),
    [
        (
            "duckdb",
            "CREATE TABLE a(id int PRIMARY KEY, boss int REFERENCES a(id));"
            "INSERT INTO a VALUES (1, NULL); INSERT INTO a VALUES (2, 1)",
            "SELECT * FROM a",
        ),
        (
            "postgres",
            "CREATE TABLE a(id int PRIMARY KEY, b int);"
            "CREATE TABLE b(id int PRIMARY KEY, a int REFERENCES a);"
            "INSERT INTO a VALUES (1, 1); INSERT INTO b VALUES (1, 1);"
            "ALTER TABLE a ADD FOREIGN KEY (b) REFERENCES b",
            "SELECT id FROM a UNION ALL SELECT id FROM b",
        ),
    ],
)
def test_rows_that_no_order_of_statements_deletes_are_pointed_out(
    make_store, delprop, solve, kind, setup, query
):
    location = make_store(kind, setup).location
    assert "[delete-order]" in delprop.run(*solve(query, location, "--format", "sql", k="all")).stderr


@pytest.mark.parametrize(
    ("kind", "link", "verdict"),
    [
        ("duckdb", "(x int, y int, w int CHECK (w > 0))", "np-hard"),
        ("duckdb", "(x int, y int); CREATE UNIQUE INDEX i ON link(x)", "unknown"),
        ("duckdb", "(x int, y int AS (x + 1))", "unknown"),
        ("duckdb", "(x int, y int, CHECK (x = y))", "unknown"),
        ("postgres", "(x int, y int, w int CHECK (w > 0))", "np-hard"),
        ("postgres", "(x int, y int); CREATE UNIQUE INDEX ON link(abs(x))", "unknown"),
        ("postgres", "(x int, y int GENERATED ALWAYS AS (x + 1) STORED)", "unknown"),
        ("postgres", "(x int, y int, EXCLUDE USING btree (x WITH =))", "unknown"),
    ],
)
def test_a_proof_of_hardness_obeys_the_constraints(make_store, delprop, solve, kind, link, verdict):
    store = make_store(kind, f"CREATE TABLE x(id int); CREATE TABLE y(id int); CREATE TABLE link{link}")
    arguments = solve("SELECT * FROM x JOIN link ON link.x = x.id JOIN y ON y.id = link.y", store.location)[
        1:4
    ]
    assert delprop.json("check", *arguments)["files"][0]["queries"][0]["verdict"] == verdict


@pytest.mark.parametrize(
    ("cells", "words"), [("4\nabout 5\n", ['"about 5"', "SUM cannot"]), ("", ["no rows"])]
)
def test_a_sum_that_duckdb_cannot_take_from_a_text_file_is_explained(delprop, solve, tmp_path, cells, words):
    (tmp_path / "t.csv").write_text("n\n" + cells)
    message = delprop.run(*solve("SELECT sum(n) FROM t", tmp_path, "--dialect", "duckdb", k="all")).stderr
    assert [each for each in words if each not in message] == []


@pytest.mark.parametrize(
    "condition", ["zip LIKE '10%'", "day <> '' AND day > '2025-02-01'", "zip IN (FROM u)"]
)
def test_duckdb_gets_text_where_a_query_on_a_text_file_needs_it(delprop, solve, tmp_path, condition):
    (tmp_path / "t.csv").write_text("zip,day\n10115,15/03/2025\n20095,31/01/2025\n")
    (tmp_path / "u.csv").write_text("code\n10115\nA12\n")
    result = delprop.json(*solve(f"SELECT * FROM t WHERE {condition}", tmp_path, "--dialect", "duckdb"))
    assert (result["answers"], result["notices"]) == ("1", [])


def test_a_trigger_on_a_partition_is_pointed_out(make_store, delprop, solve):
    setup = """CREATE TABLE t(a int) PARTITION BY HASH (a);
    CREATE TABLE part PARTITION OF t FOR VALUES WITH (MODULUS 1, REMAINDER 0); INSERT INTO t VALUES (1);
    CREATE FUNCTION veto() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
    CREATE TRIGGER keep BEFORE DELETE ON part FOR EACH ROW EXECUTE FUNCTION veto()"""
    assert (
        "trigger"
        in delprop.run(
            *solve("SELECT * FROM t", make_store("postgres", setup).location, "--format", "sql")
        ).stderr
    )


def test_a_foreign_table_is_pushed_down(make_store, postgres, delprop, solve):
    remote = make_store("postgres", "CREATE TABLE t(n int); INSERT INTO t VALUES (4), (4), (1)")
    setup = f"""CREATE EXTENSION postgres_fdw; CREATE SERVER s FOREIGN DATA WRAPPER postgres_fdw
    OPTIONS (host '127.0.0.1', port '{postgres.port}', dbname '{remote.name}');
    CREATE USER MAPPING FOR owner SERVER s OPTIONS (user 'owner'); CREATE FOREIGN TABLE t(n int) SERVER s"""
    result = delprop.json(*solve("SELECT sum(n) FROM t", make_store("postgres", setup).location, k=3))
    assert (result["method"], result["removed"], result["checked"]) == ("pushdown", "4", True)


def test_each_host_gets_its_own_time_to_answer(make_store, postgres, delprop, solve):
    store = make_store("postgres", ITEMS)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        hosts = f"127.0.0.1:{silent.getsockname()[1]},127.0.0.1:{postgres.port}"
        address = f"postgresql://owner@{hosts}/{store.name}?connect_timeout=2"
        assert delprop.json(*solve("SELECT * FROM t", address))["answers"] == "3"


def test_a_password_with_an_encoded_name_is_used_and_not_saved(make_store, postgres, delprop, solve):
    store = make_store("postgres", ITEMS + "GRANT SELECT ON t TO reader")
    address = postgres.address(store.name, "reader") + f"?p%61ssword={PASSWORD}"
    assert "s3cr" not in delprop.text(*solve("SELECT * FROM t", address, "--format", "json"))


def test_a_view_on_trino_reads_the_schema_that_it_was_written_in(make_store, delprop, solve):
    home = make_store("trino", "CREATE TABLE t(n int); INSERT INTO t VALUES 5, 6;")
    other = make_store("trino", "CREATE TABLE t(n int); INSERT INTO t VALUES 1;")
    home.run(f"CREATE VIEW {other.path.replace('/', '.')}.v AS SELECT * FROM t")
    result = delprop.json(*solve("SELECT sum(n) FROM v", other.location))
    assert (result["answers"], result["checked"]) == ("11", True)


def test_trino_is_told_the_time_zone(make_store, delprop, solve, monkeypatch):
    store = make_store("trino", "CREATE TABLE t(n int); INSERT INTO t VALUES 1;")
    query = "SELECT * FROM t WHERE current_timezone() = 'Asia/Seoul'"
    assert delprop.json(*solve(query, store.location + "?timezone=Asia/Seoul"))["answers"] == "1"
    monkeypatch.setenv("TZ", "Asia/Seoul")
    assert delprop.json(*solve(query, store.location))["answers"] == "1"


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_cancels_the_query_on_trino(trino, start, solve, ending):
    words = f"'signal {ending}'"
    process = start(*solve(f"SELECT * FROM lineitem WHERE l_comment = {words}", trino.address("tpch/sf1000")))
    wait_until(lambda: trino.is_running(words))
    process.send_signal(ending)
    assert process.wait(PATIENCE) == -ending
    wait_until(lambda: not trino.is_running(words))


def write_parquet(path, query, options=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    duckdb.execute(f"COPY ({query}) TO '{path}' (FORMAT parquet{options})")


def test_a_filter_on_a_partition_folder_names_the_right_row(delprop, solve, tmp_path):
    write_parquet(tmp_path / "t", "SELECT i % 3 AS part, i AS n FROM range(9) r(i)", ", PARTITION_BY part")
    script = delprop.text(*solve("SELECT sum(n) FROM t WHERE part = 2", tmp_path, "--format", "sql", k=1))
    with duckdb.connect() as database:
        database.execute(f"CREATE TABLE t AS FROM '{tmp_path}/t/*/*.parquet'; {script}")
        assert database.execute("SELECT list(n ORDER BY n) FROM t").fetchone() == (list(range(8)),)


def test_folders_that_other_tools_wrote(delprop, solve, tmp_path):
    write_parquet(tmp_path / "spark.parquet/part-0.parquet", "FROM range(2)")
    write_parquet(tmp_path / "hive/000001_0", "FROM range(3)")
    shutil.copytree(tmp_path / "spark.parquet", tmp_path / "lake")
    (tmp_path / "lake/_delta_log").mkdir()
    assert delprop.json(*solve("SELECT * FROM spark, hive", tmp_path))["answers"] == "6"
    assert "Delta" in delprop.fails(*solve("SELECT * FROM lake", tmp_path))


@pytest.mark.parametrize(
    ("query", "flags", "dialect", "answers"),
    [
        ("SELECT sum(n / 2) FROM t", [], "sqlite", "5"),
        ("SELECT sum(n / 2), stddev(n) FROM t", ["--no-check"], "sqlite", "5"),
        ("SELECT sum(n / 2) FROM t", ["--dialect", "duckdb"], "duckdb", "6"),
        ("SELECT sum(n) FROM t WHERE day >= DATE '2024-02-01' AND NOT paid", [], "duckdb", "7"),
        ("SELECT sum(n) FROM t WHERE day >= CAST('2024-02-01' AS date)", [], "duckdb", "7"),
        ("SELECT sum(n) FROM t WHERE year(day) = 2023", [], "duckdb", "5"),
        ("FROM t", [], "duckdb", "2"),
    ],
)
def test_a_folder_runs_in_duckdb_only_where_sqlite_cannot(
    delprop, solve, files, query, flags, dialect, answers
):
    folder = files({"t.csv": "day,paid,n\n30.12.2023,TRUE,5\n29.02.2024,FALSE,7\n"})
    result = delprop.json(*solve(query, folder, *flags))
    assert (result["dialect"], result["answers"], result["notices"]) == (dialect, answers, [])
    assert delprop.json("verify", *solve(query, folder)[1:4], "--deletions", "-", input=json.dumps(result))[
        "verified"
    ]


def test_what_is_beyond_sqlites_limits_runs_in_duckdb(delprop, solve, files):
    wide = ",".join(f"c{i}" for i in range(2100)) + "\n" + ",".join(["3"] * 2100) + "\n"
    folder = files({"wide.csv": wide, "t.csv": "v\n1\n4\n"})
    assert delprop.json(*solve("SELECT sum(c2099) FROM wide", folder))["answers"] == "3"
    deep = "(v = 1 OR (v > 0 AND " * 30 + "v < 9" + "))" * 30
    assert delprop.json(*solve(f"SELECT * FROM t WHERE {deep}", folder))["answers"] == "2"


def test_a_signal_leaves_no_temporary_files(delprop, solve, tmp_path, start, monkeypatch):
    write_parquet(tmp_path / "data/t.parquet", "SELECT i FROM range(3000000) r(i)")
    output = tmp_path / "out"
    output.mkdir()
    arguments = solve("SELECT sum(i) FROM t", tmp_path / "data", "--no-check", "--write-remaining", output)
    monkeypatch.setenv("TMPDIR", str(output))
    process = start(*arguments)
    while not os.listdir(output) and process.poll() is None:
        os.sched_yield()
    process.send_signal(signal.SIGTERM)
    process.communicate(timeout=PATIENCE)
    assert [name for name in os.listdir(output) if "delprop" in name] == []
