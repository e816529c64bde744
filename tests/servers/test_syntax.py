"""The syntax and the conversions of DuckDB and PostgreSQL, with each engine as the judge."""

import pytest

PETS = """CREATE TABLE pet(id int PRIMARY KEY, name text, age int, born date, "interval" int, day int);
INSERT INTO pet VALUES (1, 'Rex', 3, '2021-01-31', 1, 1), (2, 'Tom', 7, '2017-05-01', 1, 2),
  (3, 'Pip', NULL, NULL, 1, 3), (10, NULL, 1, '2023-12-24', 1, 3);
CREATE TABLE dose(id numeric(6, 2), code text, given timestamp, ml double precision);
INSERT INTO dose VALUES (1, '02', '2021-01-31', 1), (3, '3', '2021-02-01 08:00', 2), (2.5, '1', NULL, 3);"""
OWN = {
    "duckdb": """CREATE TABLE cage(pets int[], size STRUCT(w int, inner_size STRUCT(w int)));
        INSERT INTO cage VALUES ([1, 2], {w: 5, inner_size: {w: 4}}), ([3], {w: 2, inner_size: {w: 1}});""",
    "postgres": """CREATE TYPE extent AS (w int, h int); CREATE TABLE cage(size extent);
        INSERT INTO cage VALUES (ROW(NULL, NULL)), (ROW(1, NULL)), (ROW(1, 2)), (ROW(1, 2)), (NULL);""",
}


@pytest.fixture(scope="module")
def stores(make_store):
    return {engine: make_store(engine, PETS + own) for engine, own in OWN.items()}


@pytest.fixture
def said(delprop, files, stores):
    """Gives all that `check` prints."""

    def check(engine, sql):
        done = delprop.run("check", files({"q.sql": sql}) / "q.sql", "--database", stores[engine].location)
        return done.stdout + done.stderr

    return check


@pytest.mark.parametrize("engine", OWN)
@pytest.mark.parametrize(
    "query",
    [
        "SELECT count(*) FROM pet p(a, b, c) WHERE c > 2",
        "SELECT count(*) FROM pet WHERE name = 'R'\n  'e'\n'x'",
        "SELECT count(*) FROM pet WHERE EXISTS (SELECT 1 FROM dose WHERE dose.id = pet.id LIMIT 1)",
        "SELECT count(*) FROM (SELECT id FROM pet UNION ALL SELECT id FROM dose) u "
        "WHERE id::text LIKE '%.00'",
        "SELECT count(*) FROM (SELECT id FROM dose UNION ALL SELECT ml FROM dose) u "
        "WHERE id::text NOT LIKE '%00'",
        "SELECT count(*) FROM (SELECT born FROM pet UNION ALL SELECT given FROM dose) u "
        "WHERE born::text LIKE '%:%'",
        "SELECT count(*) FROM pet JOIN dose USING (id) WHERE id / 2 > 0.4",
        "SELECT count(size) FROM cage",
        "SELECT count(DISTINCT size) FROM cage",
    ],
)
def test_both_engines_agree(stores, judge, engine, query):
    assert judge(stores[engine], query)["checked"]


@pytest.mark.parametrize(
    "query",
    [
        "SELECT count(*) FROM pet WHERE born + INTERVAL '3' MONTHS > DATE '2021-03-01'",
        "SELECT count(*) FROM pet WHERE born + INTERVAL (age + 1) YEARS > born + INTERVAL 200 WEEKS",
        "SELECT DISTINCT interval, day FROM pet",
        "SELECT count(*) FILTER (age > 2) FROM pet",
        "SELECT sum(age > 2) FROM pet",
        "SELECT count(*) FROM pet WHERE name NOT NULL AND 'x' NOT IN name AND position('p' IN name) = 0",
        "SELECT count(*) FROM pet, cage WHERE id + 1 IN pets AND age > 0",
        "SELECT count(*) FROM pet WHERE {'a': age}.a > 2 AND struct_pack(b := [id]).b[1] = 1",
        "SELECT count(*) FROM pet, cage WHERE [size][1].inner_size.w + id > 5",
        "SELECT count(*) FROM pet WHERE upper(name)[2:] || lower(name)[:id] || trim(name)[:] = 'EXrRex'",
        "SELECT count(*) FROM pet, cage WHERE (size).w > id",
        "SELECT age + 1 AS a, a * 2 AS b, b + 1 AS c FROM pet WHERE c > 5",
        "SELECT count(*) FROM p: pet, c: (FROM cage) JOIN d: main.dose ON true WHERE p.id = d.id",
        "SELECT count(*) FROM (SELECT id FROM pet UNION ALL SELECT code FROM dose) WHERE id < '2'",
    ],
)
def test_duckdb_agrees(stores, judge, query):
    assert judge(stores["duckdb"], query)["checked"]


def test_duckdb_qualifies_a_table_by_its_database(stores, delprop, solve):
    store = stores["duckdb"]
    query = f"SELECT count(*) FROM {store.file.stem}.pet"
    result = delprop.json(*solve(query, store.location))
    assert (int(result["answers"]), result["checked"]) == (store.run(query)[0][0], True)


@pytest.mark.parametrize("query", ["SELECT count(*) FROM pet *", "SELECT FROM pet", "TABLE pet"])
def test_postgres_agrees(stores, judge, query):
    assert judge(stores["postgres"], query)["checked"]


@pytest.mark.parametrize(
    ("engine", "script"),
    [
        ("duckdb", "SUMMARIZE pet; CREATE TEMP VIEW v AS FROM pet; FROM v"),
        ("postgres", "COPY dose (code) FROM stdin;\nit's; here\n\\.\nSELECT * FROM pet"),
    ],
)
def test_the_one_query_of_a_script_is_found(stores, delprop, solve, engine, script):
    result = delprop.json(*solve(script, stores[engine].location))
    assert (int(result["answers"]), result["checked"]) == (4, True)


@pytest.mark.parametrize(
    ("engine", "query", "words"),
    [
        ("duckdb", "SELECT id FROM pet UNION ALL BY NAME SELECT id FROM dose", "same order"),
        ("duckdb", "SELECT * FROM pet p POSITIONAL JOIN dose", "JOIN with ON"),
        ("duckdb", "SELECT count(*) FROM pet WHERE #1 > 1", "Write its name"),
        ("duckdb", "SELECT count(*) FROM pet WHERE rowid > 1", "system column"),
        ("duckdb", "SELECT size.* FROM cage", "List the members"),
        ("postgres", "SELECT DISTINCT to_jsonb(pet) FROM pet", "a whole row"),
        ("postgres", "SELECT DISTINCT ctid FROM pet", "system column"),
        ("postgres", "SELECT * FROM ONLY pet", "Leave it out"),
        ("postgres", "SELECT j.id FROM pet JOIN dose USING (id) AS j", "alias for a join"),
    ],
)
def test_valid_sql_that_is_not_taken_gets_a_rewrite(stores, said, engine, query, words):
    stores[engine].run(query)
    text = said(engine, query)
    assert "[unsupported]" in text
    assert words in text


def test_a_file_in_from_is_not_called_a_missing_table(said):
    assert "a file's name in FROM" in said("duckdb", "FROM 'pet.parquet'")


@pytest.mark.parametrize(
    ("engine", "test"), [("duckdb", "age>?"), ("duckdb", "age>?1"), ("postgres", "age>%s")]
)
def test_a_parameter_is_an_error(said, engine, test):
    assert "A parameter has no value" in said(engine, f"SELECT * FROM pet WHERE {test}")


@pytest.mark.parametrize(
    ("earlier", "warns"),
    [
        ("\\c other", True),
        ("\\i more.sql", True),
        ("\\copy pet from 'more.csv'", True),
        ("\\copy pet to 'all.csv'", False),
        ("\\timing on", False),
        ("COPY pet FROM 'more.csv';", True),
        ("COPY dose FROM 'more.csv';", False),
        ("DO $$BEGIN DELETE FROM pet; END$$;", True),
        ("CALL tidy();", True),
        ("WITH gone AS (DELETE FROM pet RETURNING id) SELECT * FROM gone;", True),
        ("SELECT pg_catalog.set_config('search_path', 'other', false);", True),
        ("SELECT set_config('work_mem', '1GB', false);", False),
        ("CREATE FUNCTION abs(int) RETURNS int RETURN 1;", True),
        ("CREATE FUNCTION unused(int) RETURNS int RETURN 1;", False),
        ("SET standard_conforming_strings = on; SET search_path = public;", False),
        ("SET standard_conforming_strings = off;", True),
        ("SET search_path = other, public;", True),
    ],
)
def test_an_earlier_command_gets_a_warning_if_it_matters(said, earlier, warns):
    text = said("postgres", f"{earlier}\nSELECT * FROM pet WHERE abs(age) > 1")
    assert text.count("change what a later query returns") == warns
