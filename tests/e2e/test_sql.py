"""SQL means what its database says. SQLite is the judge: it runs the query before and after the deletions."""

import csv
import io
import itertools
import json
import math
import os
import sqlite3
from contextlib import closing
from random import Random

import pytest

ROUNDS = int(os.environ.get("DELPROP_CASES", "1"))

# The first column is `total` where the measure is an aggregate.
QUERIES = """\
select * from r, s where r.a = s.a and r.n <> s.n
select * from r natural join s
select r.a from r inner join s using (a) cross join t where t.n > 1
select * from r cross join s on r.n = s.n join t
select * from (r join s on r.a = s.a) join t on t.n = r.n
select * from r, t join s using (a)
select count(*) total from r x, r y where x.n < y.n
select count(*) total from r join s on r.a = s.n
select count(*) total from r join s on r.u = s.a
select count(*) total from r join s on r.u = s.x
select count(*) total from r join s on r.u = s.u
select count(*) total from r join s on r.n = s.x and s.n = 2
select count(*) total from r join s on r.n = s.n join t on t.n = s.n where s.n = 2
select count(*) total from r join s on r.a = s.a and r.a = 'x'
select count(*) total from r join s on r.a = s.a collate nocase
select count(*) total from r join t on t.c = r.a
select count(*) total from r join t on r.a = t.c
select count(*) total from r join s on r.n + 0 = s.a
select count(*) total from r join s on upper(r.a) = s.a || ''
select count(*) total from r join s on r.a < s.a
select count(*) total from r join s on r.u >= s.u
select count(*) total from r join s on r.x > s.a
select count(*) total from r join s on r.a is s.a
select count(*) total from r join s on r.n is not s.n
select count(*) total from r join s on r.n between s.n and s.x * 2
select count(*) total from r join s on r.n not in (s.n, s.x, 3)
select count(*) total from r join s on (r.a, r.n) = (s.a, s.n)
select count(*) total from r, s where not (r.n > 1 and s.n > 1 or r.a = s.a)
select count(*) total from r, s where r.a = s.a and r.n > 1 and s.x > 1 or s.a = r.a and r.n = 1 and s.n < 4
select count(*) total from r, s where r.n / s.x = 1 or r.n % s.n = 1
select count(*) total from r, s where r.n - s.n is null
select count(*) total from r, s where coalesce(r.n, s.n) > 1
select count(*) total from r, s where r.n = s.n in (1, 2)
select count(*) total from r, s where (r.n, r.a) < (s.n, s.a)
select count(*) total from r, s where instr(r.a || s.a, 'x') = 1
select count(*) total from r, s where r.x * s.x * 1.1 > 2.2
select distinct t.c, s.u from t join s on t.n + s.n > 2.5 join r on r.a = t.c
select * from r where exists (select 1 from s where max(s.n, r.n) = 2) or n in (select a from s)
select sum(r.x) total from r where exists (select 1 from s where s.u = r.n)
select sum(max(r.n, s.n)) total from r, s
select count(r.n * s.x) total from r, s
select count(s.a) filter (where r.n > 1) total from r join s on r.n = s.n
select count(distinct s.a) total, r.n from r join s on r.n <= s.n group by 2
select count(distinct c) total from t
select sum(n) total, avg(x) from r
select sum(u) total from r
select sum(r.n * s.x * (5 - r.x)) total from r join s on r.a = s.a
select sum(r.n + s.x) total, r.a from r, s group by r.a
select sum(r.n / s.n) total from r, s
select sum(r.n * s.n / 2.0) total from r, s
select sum(case when r.n > s.n then r.x when s.a = 'x' then 1 end) total from r, s
select sum(r.n > s.n) total from r, s
select sum(x) total from r where exists (select * from s where s.a = r.a)
select sum(v) total from (select n v from r union all select x * 2 from s)
select distinct u from r
select distinct r.a, s.n from r join s on r.n = s.n
select distinct 1 from r, s where r.a = s.a
select lower(a) k from r group by k
select a from r union select n from s
select u from r union select x from s union all select n from t
select a, n from r union all select distinct a, n from s
select c from t union select a from r
select * from (select distinct a from r) d join s using (a)
select * from (select a from r union select a from s) d, (select n from t union all select n from r) e
select * from r where (a, n) in (select a, n from s)
select * from r where n in (select n from s union select n from t)
select * from r where n = 1 or exists (select 1 from s where s.a = r.a and s.n in (select n from t))
select * from r where exists (select 1 from r other where other.n > r.n)
select n * 2 as twice from [r] where twice > 2 and `a` not like 'y%' order by 1
with w(k, v) as (select a, n from r), z as (select * from w where v > 1) select * from z, w where z.k = w.k
select sum(worth) total from pairs join t on t.n = pairs.n
select * from r where not exists (select 1 from t where t.n = r.n and t.c <> 'y')
select * from r where not exists (select 1 from t where t.n = r.n and r.x > 1)
select * from r join s using (a) where r.n not in (select n from t where c = 'x')""".splitlines()

SCHEMA = """
create table r(a text, n integer, x real, u);
create table s(a text, n integer, x numeric, u);
create table t(c text collate nocase, n integer unique);
create view pairs(n, worth) as select r.n, r.x * s.n from r join s on r.a = s.a;
"""
CELLS = {
    "a": ["x", "x", "X", "y", "2", "02", None],
    "c": ["x", "X", "y", None],
    "n": [1, 1, 2, 2, 4, None],
    "x": [0.5, 1, 2, 2.5, None],
    "u": [2, "2", 2.0, "x", 1.5, None],
}


def measure(database, sql):
    cursor = database.execute(sql)
    return sum(row[0] or 0 if cursor.description[0][0] == "total" else 1 for row in cursor)


def fill(database, random):
    for table, columns, size in (("r", "anxu", 4), ("s", "anxu", 3), ("t", "cn", 3)):
        rows = [[random.choice(CELLS[column]) for column in columns] for _ in range(size)]
        database.executemany(f"insert or ignore into {table} values ({', '.join('?' * len(columns))})", rows)
    database.commit()


def left_without(database, sql, rows):
    for table, rowid in rows:
        database.execute(f"delete from {table} where rowid = ?", [rowid])
    left = measure(database, sql)
    database.rollback()
    return left


def fewest_rows(database, sql, share, tables):
    most_left = measure(database, sql) * (100 - share) / 100 + 1e-9
    rows = [(table, rowid) for table in tables for (rowid,) in database.execute(f"select rowid from {table}")]
    for size in range(len(rows) + 1):
        if any(left_without(database, sql, some) <= most_left for some in itertools.combinations(rows, size)):
            return size
    raise AssertionError("no rows suffice")


@pytest.mark.parametrize(("sql", "round_"), list(itertools.product(QUERIES, range(ROUNDS * 2))))
def test_a_solution_is_an_optimum_by_sqlites_own_count(delprop, files, sql, round_):
    random = Random(f"{sql}{round_}")
    share = random.choice([30, 60, 100])
    negates = "not exists" in sql or "not in (select" in sql
    folder = files({"q.sql": "-- delprop: protect t\n" * negates + sql})
    with closing(sqlite3.connect(folder / "a.db")) as database:
        database.executescript("pragma synchronous = off;" + SCHEMA)
        while not (total := measure(database, sql)):
            database.executescript("delete from r; delete from s; delete from t")
            fill(database, random)
        call = ["solve", folder / "q.sql", "--database", folder / "a.db", "-k", f"{share}%"]
        result = delprop.json(*call)
        assert math.isclose(float(result["answers"]), total)
        assert result["optimal"]
        assert result["cost"] == fewest_rows(database, sql, share, "rs" if negates else "rst")
        script, changes = delprop.text(*call, "--format", "sql"), database.total_changes
        database.executescript(script)
        assert database.total_changes - changes == result["cost"]
        assert math.isclose(float(result["removed"]), total - measure(database, sql))


@pytest.mark.parametrize("sql", [sql for sql in QUERIES[::3] if "pairs" not in sql and "not " not in sql])
def test_a_folder_is_the_database_that_its_files_import_as(delprop, files, sql):
    random = Random(sql)
    total = 0
    while not total:
        database = sqlite3.connect(":memory:")
        texts = {"q.sql": sql}
        for table, columns in (("r", "anxu"), ("s", "anxu"), ("t", "cn")):
            rows = [[random.choice(CELLS[column]) for column in columns] for _ in range(3)]
            rows = [[None if cell is None else str(cell) for cell in row] for row in rows]
            cells = ["".join(row[i] or "" for row in rows) for i in range(len(columns))]
            types = [
                "text" if set(all_) & set("xXy") else "real" if "." in all_ else "integer" for all_ in cells
            ]
            rows = [row for row in rows if any(row)]
            database.execute(
                f"create table {table}({', '.join(map(' '.join, zip(columns, types, strict=True)))})"
            )
            database.executemany(f"insert into {table} values ({', '.join('?' * len(columns))})", rows)
            text = io.StringIO()
            csv.writer(text).writerows([list(columns), *rows])
            texts[f"{table}.csv"] = text.getvalue()
        database.commit()
        total = measure(database, sql)
    result = delprop.json("solve", files(texts) / "q.sql", "-k", "60%")
    assert math.isclose(float(result["answers"]), total)
    assert result["cost"] == fewest_rows(database, sql, 60, "rst")
    gone = [(each["relation"], line - 1) for each in result["deletions"] for line in each["rows"]]
    assert math.isclose(float(result["removed"]), total - left_without(database, sql, gone))


def test_a_deletion_from_a_file_points_at_its_line(delprop, files):
    folder = files(
        {
            "q.sql": 'select sum("Net price") from SALES where note is not null',
            "Sales.tsv": 'note\tNet price\n"two\nlines"\t1\n\n\t50\nbest\t7.25\n',
            "unrelated.csv": b"\xff\x00",
            "other.parquet": b"not read",
        }
    )
    result = delprop.json("solve", folder / "q.sql", "-k", 2)
    assert (result["answers"], result["removed"]) == ("8.25", "7.25")
    assert [(each["rows"], each["source"][-9:]) for each in result["deletions"]] == [([6], "Sales.tsv")]


def test_a_type_rests_on_every_row(delprop, files):
    rows = "".join(f"{i % 20}\n" for i in range(200_000))
    folder = files({"q.sql": "select * from r where n < 3", "r.csv": f"n\n{rows}many\n"})
    done = delprop.run("solve", folder / "q.sql", "-k", 1, "--format", "json")
    assert '"answers": "130000"' in done.stdout
    assert "r.csv:200002" in done.stderr
    assert '"many"' in done.stderr


def test_a_bad_row_is_an_error_at_its_line(delprop, files):
    folder = files({"q.sql": "select b from r", "r.csv": 'a,b\n1,2\n3,"4\n'})
    assert "r.csv:3" in delprop.fails("solve", folder / "q.sql", "-k", 1)


def test_two_files_for_one_table_are_refused(delprop, files):
    folder = files({"q.sql": "select * from r", "r.csv": "a\n1\n", "r.tsv": "a\n2\n"})
    assert "r.csv and r.tsv" in delprop.fails("solve", folder / "q.sql", "-k", 1)


def test_nothing_but_selects_reach_the_database(delprop, files):
    folder = files(
        {"q.sql": "delete from r;\nselect * from r where a <> '); drop table r; --';\ndrop table r"}
    )
    with closing(sqlite3.connect(folder / "a.db")) as database:
        database.executescript("create table r(a); insert into r values (1), (2)")
    before = (folder / "a.db").read_bytes()
    assert delprop.json("solve", folder / "q.sql", "--database", folder / "a.db", "-k", 1)["answers"] == "2"
    assert (folder / "a.db").read_bytes() == before


def test_a_query_can_keep_another_that_reads_other_columns(delprop, files):
    folder = files(
        {
            "q.sql": "-- delprop: name Late\n-- delprop: keep Cities\nselect * from r where delay > 5;\n"
            "-- delprop: name Cities\nselect distinct city from r;",
            "r.csv": "city,delay\nRome,9\nOslo,9\nOslo,1\n",
        }
    )
    result = delprop.json("solve", folder / "q.sql", "--query", "Late", "-k", 1)
    assert [each["rows"] for each in result["deletions"]] == [[3]]


def test_a_join_that_the_database_lists_takes_the_whole_question(delprop, files):
    folder = files(
        {
            "q.sql": "-- delprop: name Near\nselect * from r, s where abs(r.n - s.n) < 2;\n"
            "-- delprop: name Towns\nselect distinct town from r;",
            "r.csv": "town,n,price\nRome,1,1\nOslo,2,5\nOslo,9,1\n",
            "s.csv": "n\n0\n1\n2\n3\n",
        }
    )

    def lines(*flags):
        call = ["solve", folder / "q.sql", "--query", "Near", "--only", "r", "-k", 3, *flags]
        result = delprop.json(*call, "--cost", "r.price")
        assert (result["answers"], result["pushed_down"]) == ("6", True)
        saved = files({"result.json": json.dumps(result)}) / "result.json"
        assert delprop.json("verify", folder / "q.sql", "--deletions", saved)["verified"]
        return [each["rows"] for each in result["deletions"]]

    assert lines() == [[2]]
    assert lines("--keep", "Towns") == [[3]]
    assert lines("--protect-row", 'r("Rome", 1)') == [[3]]


def test_a_negative_term_that_the_database_computes_is_an_error(delprop, files):
    folder = files({"q.sql": "select sum(min(r.n, s.n)) from r, s", "r.csv": "n\n-4\n9\n", "s.csv": "n\n5\n"})
    assert "negative term -4" in delprop.fails("solve", folder / "q.sql", "-k", 1, "--only", "s")


def test_floating_point_leaves_no_noise_in_a_sum_or_its_shares(delprop, files):
    folder = files(
        {
            "q.sql": "select sum(price * n) from r where exists (select * from s where s.a = r.a)",
            "r.csv": "a,price,n\nx,12.45,3\ny,0.1,3\nz,5,1\n",
            "s.csv": "a\nx\nx\ny\n",
        }
    )
    result = delprop.json("solve", folder / "q.sql", "-k", "all", "--only", "r")
    assert result["answers"] == "37.65"
    assert sorted(each["share"] for each in result["deletions"]) == ["0.3", "37.35"]


@pytest.mark.parametrize(
    ("sql", "last", "codes"),
    [
        ("select sum(price) from r", "c,5 kg", ["numbers-as-text"]),
        ("select sum(2 * price) from r", "c,$5", []),
        ("select * from r where price >= 3", "c,about 5", ["numbers-as-text"]),
        ("select * from r where price between 1 and 3", "c,about 5", ["numbers-as-text"]),
        ("select * from r where price <> 3 and price > '1' and length(item) + 1 > 0", "c,about 5", []),
        ("select sum(cast(replace(price, '$', '') as real)) from r", "c,$5", []),
        ("select sum(price) from r", "Total,3", ["total-row"]),
        ("select sum(price) from r where item <> 'Total'", "Total,3", []),
    ],
)
def test_a_cell_that_sqlite_would_misread_gets_a_warning(delprop, files, sql, last, codes):
    folder = files({"q.sql": sql, "r.csv": f"item,price\na,1\nb,2\n{last}\n"})
    notices = delprop.json("solve", folder / "q.sql", "-k", 1)["notices"]
    warnings = [(each["code"], each["line"]) for each in notices if each["severity"] == "warning"]
    assert warnings == [(code, 4) for code in codes]
