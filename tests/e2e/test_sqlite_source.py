"""What holds at the source, with SQLite as the database: the check, its own syntax, scripts and verdicts."""

import json
import sqlite3
import subprocess
from contextlib import closing
from random import Random

import pytest


def run(path, sql):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(sql).fetchall()


@pytest.fixture
def store(files):
    """Gives the arguments that name a query and its database, and the database's path."""

    def make(setup, query):
        folder = files({"q.sql": query})
        with closing(sqlite3.connect(folder / "a.db")) as database:
            database.executescript(setup)
        return [folder / "q.sql", "--database", folder / "a.db"], folder / "a.db"

    return make


def shell(path, script):
    subprocess.run(["sqlite3", "-bail", path], input=script, encoding="utf-8", check=True)


PAIRS = "create table t(k, v); insert into t values ('a', 1), ('a', 2), ('b', 4);"


def test_the_check_runs_the_statement_twice_and_can_be_left_out(delprop, store):
    arguments, _ = store(PAIRS, "select k, sum(v) from t group by k order by 2 limit 1")
    done = delprop.run("solve", *arguments, "-k", 3, "--verbose")
    assert len([line for line in done.stderr.splitlines() if " s] " in line and "sum(v)" in line]) == 2
    assert "Checked by SQLite: 7 before, and 3 after." in done.stdout
    result = delprop.json("solve", *arguments, "-k", 3)
    assert (result["checked"], result["dialect"]) == (True, "sqlite")
    for flags, is_checked in ([], True), (["--no-check"], False):
        verified = delprop.json("verify", *arguments, "--deletions", "-", *flags, input=json.dumps(result))
        assert (verified["verified"], verified["checked"]) == (True, is_checked)
    assert not delprop.json("solve", *arguments, "-k", 3, "--no-check")["checked"]
    assert not delprop.json("solve", *arguments, "-k", 3, "--lose", "any")["checked"]


def test_a_disagreement_shows_both_figures_and_exports_nothing(delprop, store, tmp_path):
    arguments, _ = store(PAIRS, "select distinct v from t group by k")
    message = delprop.fails("solve", *arguments, "-k", 1, "-o", tmp_path / "out.sql")
    assert "returns 2 for query1, but delprop counts 3" in message
    assert "GROUP BY" in message
    assert not (tmp_path / "out.sql").exists()
    saved = delprop.text("solve", *arguments, "-k", 1, "--no-check", "--format", "json")
    assert "returns 2" in delprop.fails("verify", *arguments, "--deletions", "-", input=saved)


def test_a_count_that_the_database_could_never_finish_is_not_sent(delprop, store):
    setup = "create table t(n); insert into t values " + ", ".join(f"({n})" for n in range(1000)) + ";"
    setup += "".join(f"create table {name} as select * from t;" for name in "uvwx")
    done = delprop.run("solve", *store(setup, "select count(*) from t, u, v, w, x")[0], "-k", 1, "--verbose")
    assert "Not checked by SQLite" in done.stdout
    assert "delprop_result" not in done.stderr


def test_a_statement_that_the_database_refuses_is_not_called_checked(delprop, store):
    result = delprop.json("solve", *store(PAIRS, "select count(*), stddev(v) from t")[0], "-k", 1)
    assert (result["checked"], [each["code"] for each in result["notices"]]) == (False, ["not-checked"])


SHOP = """create table "cast"(id integer primary key, "end" int, "offset" int, role text, "left" int);
insert into "cast" values (3, 5, 1, 'lead', 1), (8, 0, 2, 'extra', 0), (9, 7, null, 'lead', 1);
create index by_role on "cast"(role);
create view leads as select * from "cast" where role = 'lead';
create table a(x text collate nocase); create table b(x text);
insert into a values ('p'); insert into b values ('P'), ('q');"""


@pytest.mark.parametrize(
    "query",
    [
        'select * from "cast" where role = "lead" or role in ("extra", "it\'s")',
        "select id 'the id', end year from cast c where end > 1 and offset not null and left",
        "select * from \"cast\" indexed by by_role where role glob 'l*'",
        'select main."cast".id from main."cast" where main."cast".rowid > 3',
        "with cast as (select 1 as id from b) select * from leads, cast",
        "create view v(n) as select id from leads; select * from v x, v y where x.n <= y.n",
        "select * from (select x from a union all select x from b) u where u.x = 'p'",
        ".mode csv\n.headers on\nselect * from leads",
        "create trigger g after insert on b begin select 1; select case when 1 then 2 end; end;"
        " select * from leads",
        "select * from leads where " + " or ".join(f"id = {n}" for n in range(900)),
    ],
)
def test_sqlites_own_syntax_means_what_sqlite_says(delprop, store, query):
    arguments, path = store(SHOP, query)
    result = delprop.json("solve", *arguments, "-k", "all")
    assert result["checked"]
    assert int(result["answers"]) > 0
    assert [each for each in result["notices"] if each["severity"] == "warning"] == []
    shell(path, delprop.text("solve", *arguments, "-k", "all", "--format", "sql"))
    assert delprop.json("solve", *arguments, "-k", "all")["answers"] == "0"


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("select * from t where v > :least", "parameter"),
        ("select * from t where v > ?", "parameter"),
        ("select * from t where v = @v", "parameter"),
        ("select * from t where v = %(v)s", "parameter"),
        ("select * from t where v = ${v}", "parameter"),
        ("select * from {{ source('shop', 't') }}", "template"),
        ("{% set n = 1 %}\nselect * from t", "template"),
        ("delete from t where v = 1; select * from t", "would change what a later query returns"),
        ("create temp table t as select 1; select * from t", "would change what a later query returns"),
        ("pragma case_sensitive_like = 1; select * from t", "would change what a later query returns"),
        ("select * from t where " + "(v = 1 or (v > 0 and " * 60 + "v < 9" + "))" * 60, "nested more deeply"),
    ],
)
def test_what_changes_the_meaning_is_named(delprop, store, query, words):
    assert words in delprop.run("solve", *store(PAIRS, query)[0], "-k", 1).stderr


def test_a_statement_that_changes_nothing_draws_no_warning(delprop, store):
    query = "pragma foreign_keys = on; create table if not exists t(k, v); drop table other; select * from t"
    assert delprop.run("solve", *store(PAIRS, query)[0], "-k", 1).stderr == ""


def test_text_in_double_quotes_near_a_name_is_pointed_out(delprop, store):
    done = delprop.run("solve", *store(SHOP, "select * from leads where \"rloe\" <> ''")[0], "-k", 1)
    assert "Did you mean `role`?" in done.stderr


def test_a_chain_of_ors_beyond_sqlites_depth_is_solved(delprop, store):
    query = "select * from t where " + " or ".join(f"v = {n}" for n in range(2, 1200))
    assert delprop.json("solve", *store(PAIRS, query)[0], "-k", 1)["answers"] == "2"


def test_a_row_has_its_number_in_the_table(delprop, store):
    setup = "create table t(v); insert into t values (0), (9), (0), (1), (5); delete from t where v = 9"
    [deletion] = delprop.json("solve", *store(setup, "select sum(v) from t where v > 0")[0], "-k", 2)[
        "deletions"
    ]
    assert deletion["rows"] == [4]


def test_text_that_differs_only_in_composition_verifies(delprop, store):
    setup = "create table t(name text primary key); insert into t values ('\u00c5'), ('A\u030a')"
    arguments, _ = store(setup, "select * from t")
    saved = delprop.text("solve", *arguments, "-k", 2, "--format", "json")
    assert delprop.json("verify", *arguments, "--deletions", "-", input=saved)["verified"]


def test_a_cascade_that_would_change_the_result_is_pointed_out(delprop, store):
    setup = """create table p(id integer primary key); create table c(p references p on delete cascade);
    insert into p values (1); insert into c values (1)"""
    assert "foreign_keys" in delprop.run("solve", *store(setup, "select * from p, c")[0], "-k", 1).stderr
    assert delprop.run("solve", *store(setup, "select * from p join c on p = id")[0], "-k", 1).stderr == ""


@pytest.mark.parametrize("size", [30, 3000])
@pytest.mark.parametrize("types", ["k, n, day", "k text, n integer, day text"])
@pytest.mark.parametrize("query", ["select sum(n) from t where day > '2024-01-05'", "Q(sum(n)) :- t(n: n)."])
def test_a_script_for_a_text_file_deletes_just_its_rows(delprop, files, size, types, query):
    random = Random(size)
    rows = [
        (
            random.choice(["", "it's", f"k{random.randrange(size)}"]),
            f" {random.randrange(1, 9)}",
            f"{random.choice([2, 20])}/01/2024",
        )
        for _ in range(size)
    ]
    name = "q.dl" if ":-" in query else "q.sql"
    folder = files({name: query, "t.csv": "k,n,day\n" + "".join(",".join(row) + "\n" for row in rows)})
    result = delprop.json("solve", folder / name, "-k", "50%")
    script = delprop.text("solve", folder / name, "-k", "50%", "--format", "sql")
    shell(
        folder / "a.db", f"create table t({types});\n.import --csv --skip 1 '{folder / 't.csv'}' t\n{script}"
    )
    gone = {each["rows"][0] - 2 for each in result["deletions"]}
    left = sorted((k, int(n), day) for place, (k, n, day) in enumerate(rows) if place not in gone)
    assert sorted(run(folder / "a.db", "select k, cast(n as integer), day from t")) == left
    # Each statement is a pass over the table.
    assert script.count("DELETE") <= 100


@pytest.mark.parametrize("header", [",k,n,", "id,k,n,id"])
def test_a_script_leaves_out_the_columns_that_an_import_names_anew(delprop, files, header):
    folder = files({"q.sql": "select sum(n) from t", "t.csv": f"{header}\n0,a,1,5\n1,b,7,5\n"})
    script = delprop.text("solve", folder / "q.sql", "-k", 7, "--format", "sql")
    shell(folder / "a.db", f".import --csv '{folder / 't.csv'}' t\n{script}")
    assert run(folder / "a.db", "select k from t") == [("a",)]


KEYED = """create table x(id integer primary key, tag text unique, note text not null, size int);
create table link(id integer primary key, x int, y int, w int, flag boolean);
create table y(id integer primary key, name text collate nocase unique);"""
CHAIN = "from x join link on link.x = x.id join y on y.id = link.y"


@pytest.mark.parametrize(
    ("query", "is_hard"),
    [
        (f"select * {CHAIN}", True),
        (f"select * {CHAIN} where x.size between 3 and 9 and x.note like 'a%' and link.id > 5", True),
        (f"select sum(link.w * x.size) {CHAIN} where link.w > 0 and (x.note = 'a' or x.size is null)", True),
        (f"select sum(link.w) {CHAIN} where link.w > 0 and x.note in ('a', 'b')", True),
        (f"select * {CHAIN} where link.id = 4", False),
        (f"select * {CHAIN} where link.id in (4, 5)", False),
        (f"select * {CHAIN} where x.tag = 'a'", False),
        (f"select * {CHAIN} where y.id between 1 and 3", False),
        (f"select * {CHAIN} where x.note is null", False),
        (f"select * {CHAIN} where x.size > 9 and x.size < 3", False),
        (f"select * {CHAIN} where 1 = 0", False),
        (f"select * {CHAIN} where link.w not in (1, null)", False),
        (f"select sum(link.w) {CHAIN} where link.w = 0", False),
        (f"select sum(link.w - link.w) {CHAIN}", False),
        ("select * from x join link on link.x = x.id join y on y.id = link.x * 2", False),
        ("select * from x join link on link.flag = x.size join y on y.id = link.y", False),
        ("select * from link join y on link.y = y.rowid join x on x.note = y.name", False),
    ],
)
def test_only_a_proof_that_obeys_the_filters_and_keys_makes_a_query_hard(delprop, store, query, is_hard):
    [file] = delprop.json("check", *store(KEYED, query)[0])["files"]
    assert file["queries"][0]["verdict"] in (["np-hard"] if is_hard else ["ptime", "unknown"])


@pytest.mark.parametrize(
    ("link", "is_hard"),
    [
        ("(x int, y int, w int check (w in (1, 2)), v as (x + y)); create index i on link(x) where w", True),
        ("(x int, y int, check (x = y))", False),
        ("(x int, y decimal(5, 2) check (y in (1, 2)))", False),
        ("(x int, y decimal(5, 2) as (x + 1))", False),
        ("(x int, y int); create unique index i on link(x) where x is not null", False),
        ("(x int, y int); create unique index i on link(abs(y))", False),
    ],
)
def test_a_proof_must_obey_the_other_constraints_too(delprop, store, link, is_hard):
    setup = f"create table x(id integer); create table y(id integer); create table link{link}"
    [file] = delprop.json("check", *store(setup, f"select * {CHAIN}")[0])["files"]
    assert file["queries"][0]["verdict"] == ("np-hard" if is_hard else "unknown")


def test_keys_that_print_alike_verify(delprop, store):
    setup = "create table t(k primary key, n); insert into t values (null, 5), (null, 5), (1, 5), ('1', 5)"
    arguments, _ = store(setup, "select * from t a join t b using (n)")
    saved = delprop.text("solve", *arguments, "-k", "all", "--format", "json")
    assert delprop.json("verify", *arguments, "--deletions", "-", input=saved)["verified"]


def test_nulls_in_a_unique_column_break_no_key(delprop, store):
    setup = (
        "create table t(code text unique, n int);"
        " insert into t values (null, 1), (null, 2), ('a', 3), ('b', 4)"
    )
    result = delprop.json(
        "solve", *store(setup, "select sum(a.n) from t a join t b using (code)")[0], "-k", 4
    )
    assert (result["verdict"], result["method"], result["notices"]) == ("ptime", "polynomial", [])
