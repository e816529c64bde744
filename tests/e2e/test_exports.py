"""Each export is carried out for real, and the join is counted again."""

import csv
import io
import json
import math
import os
import random
import re
import shutil
import sqlite3
import struct
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

import pytest

NAMES = [
    "O'Brien",
    'the "Boss"',
    "back\\slash\\",
    "two\nlines",
    "x'); DROP TABLE t; --",
    "Zoe\u0308",
    ":name",
    "",
]
PEOPLE = [(name, number % 3) for number, name in enumerate(NAMES)]
SHOPS = [(town, f"shop {number}") for town in range(3) for number in range(9 + town)]
TABLES = {'my "people"': PEOPLE, "order": SHOPS}
SCHEMA = '''
CREATE TABLE "my ""people""" ("Full Name" text, town integer);
CREATE TABLE "order" (town integer, "select" text);
'''
COUNT = 'SELECT count(*) FROM "my ""people""" JOIN "order" USING (town)'
QUERY = """
.decl lives(full_name: symbol, town: number)
.decl shop(town: number, select: symbol)
.input lives({lives}, name="my \\"people\\"")
.input shop({shop})
Q(p, t, s) :- lives(p, t), shop(t, s).
"""


def as_csv(header, rows):
    text = io.StringIO()
    csv.writer(text).writerows([header, *rows])
    return text.getvalue()


def create_database(path):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(SCHEMA)
        for name, rows in TABLES.items():
            quoted = name.replace('"', '""')
            database.executemany(f'INSERT INTO "{quoted}" VALUES (?, ?)', rows)
        database.commit()


def count_after(path, script, count=COUNT):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)
        return database.execute(count).fetchone()[0]


@pytest.fixture
def folder(files):
    folder = files(
        {
            "files.dl": QUERY.format(lives='filename="people.csv"', shop='filename="order.csv"'),
            "tables.dl": QUERY.format(
                lives='IO=sqlite, dbname="a.db"', shop='IO=sqlite, dbname="a.db", name="order"'
            ),
            "people.csv": as_csv(["Full Name", "town"], PEOPLE),
            "order.csv": as_csv(["town", "select"], SHOPS),
        }
    )
    create_database(folder / "a.db")
    return folder


@pytest.fixture(scope="module")
def psql():
    """Runs SQL in a PostgreSQL of its own, which listens only on a socket in a scratch folder."""
    programs = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=shutil.which("initdb"))
    assert programs, "PostgreSQL is not installed"
    programs = Path(programs).parent
    environment = {"PATH": os.environ["PATH"], "PGCLIENTENCODING": "UTF8"}
    user = "postgres" if os.geteuid() == 0 else None  # The server refuses to run as root.
    with tempfile.TemporaryDirectory(dir="/tmp") as scratch:
        if user:
            shutil.chown(scratch, user)

        def run(program, *arguments, text=""):
            command = [programs / program, *arguments]
            done = subprocess.run(
                command,
                input=text,
                capture_output=True,
                encoding="utf-8",
                user=user,
                cwd=scratch,
                env=environment,
                check=False,
            )
            assert done.returncode == 0, done.stderr
            return done.stdout

        run("initdb", "--no-sync", "--auth=trust", "--encoding=UTF8", "--no-locale", "data")
        settings = f"-c listen_addresses= -c unix_socket_directories={scratch} -c fsync=off"
        run("pg_ctl", "start", "--wait", "--pgdata=data", "--log=log", "--options", settings)
        try:
            yield lambda sql: run(
                "psql", "-XqAt", "-v", "ON_ERROR_STOP=1", "--host", scratch, "postgres", text=sql
            )
        finally:
            run("pg_ctl", "stop", "--wait", "--pgdata=data", "--mode=immediate")


def left_after(delprop, *solve):
    result = delprop.json(*solve)
    return int(result["answers"]) - int(result["removed"])


GOALS = [("-k", "all"), ("-k", "40%"), ("-k", "40%", "--protect", "lives")]


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("query", ["files.dl", "tables.dl"])
def test_sql_removes_what_was_reported_in_sqlite(delprop, folder, query, goal):
    solve = ("solve", folder / query, *goal)
    expected = left_after(delprop, *solve)
    assert count_after(folder / "a.db", delprop.text(*solve, "--format", "sql")) == expected


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("query", ["files.dl", "tables.dl"])
def test_sql_removes_what_was_reported_in_postgresql(delprop, folder, psql, query, goal):
    psql("DROP SCHEMA public CASCADE; CREATE SCHEMA public;" + SCHEMA)
    for name, rows in TABLES.items():
        quoted = name.replace('"', '""')
        # As an import does, this turns the empty name into NULL; the database file holds it as text.
        options = "" if query == "files.dl" else ", NULL 'none'"
        psql(
            f'COPY "{quoted}" FROM STDIN (FORMAT csv, HEADER{options});\n{as_csv("ab", rows)}'.replace(
                "\r", ""
            )
        )
    solve = ("solve", folder / query, *goal)
    assert int(psql(COUNT)) == int(delprop.json(*solve)["answers"])
    psql(delprop.text(*solve, "--format", "sql"))
    assert int(psql(COUNT)) == left_after(delprop, *solve)


def test_sql_tells_apart_what_sqlite_would_confuse(delprop, files):
    folder = files({"q.dl": '.input t(IO=sqlite, dbname="a.db", protected="keep")\nQ(a) :- t(a).'})
    rows = "('a', 0), ('A', 1), (NULL, 0), (x'00ff', 0), (0.1, 0), (9e999, 0), (7, 0), ('007', 1)"
    count_after(
        folder / "a.db", f"CREATE TABLE t(a COLLATE NOCASE, keep); INSERT INTO t VALUES {rows}", "SELECT 0"
    )
    script = delprop.text("solve", folder / "q.dl", "--budget", 99, "--format", "sql")
    assert count_after(folder / "a.db", script, "SELECT group_concat(a) FROM t") == "A,007"


@pytest.mark.parametrize("query", ["files.dl", "tables.dl"])
def test_the_remaining_rows_give_the_remaining_answers(delprop, folder, query):
    expected = left_after(delprop, "solve", folder / query, "-k", "40%", "--write-remaining", folder / "rest")
    assert int(delprop.json("solve", folder / query, "-k", 1, "-F", folder / "rest")["answers"]) == expected


def test_the_remaining_rows_never_replace_an_input(delprop, folder):
    before = (folder / "people.csv").read_bytes()
    assert "refusing" in delprop.fails("solve", folder / "files.dl", "-k", 1, "--write-remaining", folder)
    assert (folder / "people.csv").read_bytes() == before


def test_a_shared_source_gets_a_warning(delprop, files):
    links = "".join(f'.input {name}(filename="edges.csv")\n' for name in ("first", "second"))
    folder = files({"q.dl": links + "Q(a, b, c) :- first(a, b), second(b, c).", "edges.csv": "1,2\n2,3\n"})
    for export in ("--format", "sql"), ("--write-remaining", folder / "rest"):
        assert "may remove more answers" in delprop.run("solve", folder / "q.dl", "-k", 1, *export).stderr


def test_csv_holds_no_formula(delprop, files):
    formulas = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", " =1", "＝1"]
    plain = ["-5", 'a,"b"', "a;=1"]
    folder = files({"q.dl": "Q(a) :- R(a).", "R.facts": "\n".join(formulas + plain)})
    text = delprop.text("solve", folder / "q.dl", "-k", "all", "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [row["value1"] for row in rows] == [f"'{cell}" for cell in formulas] + plain
    assert [row["rows"] for row in rows] == [str(line) for line in range(1, 10)]
    assert '"a;=1"' in text


def solve_without_first_row(delprop, files, data, kind):
    """Gives the folder, the warnings, and the rows that ought to remain."""
    query = f'.decl R(u: symbol, w: {kind})\n.input R(filename="R.csv"OPTIONS)\n'
    folder = files({"R.csv": data, "all.dl": query + "Q(a, b) :- R(a, b)."})
    rows = rows_read(delprop, folder, "")
    (folder / "q.dl").write_text(query.replace("OPTIONS", "") + f'Q(b) :- R("{rows[0][0]}", b).', "utf-8")
    done = delprop.run("solve", folder / "q.dl", "-k", 1, "--write-remaining", folder / "rest")
    assert done.returncode == 0, done.stderr
    return folder, done.stderr, rows[1:]


def rows_read(delprop, folder, options, *flags):
    (folder / "read.dl").write_text((folder / "all.dl").read_text().replace("OPTIONS", options))
    result = delprop.json("solve", folder / "read.dl", "-k", "all", *flags)
    return [deletion["values"] for deletion in result["deletions"]]


@pytest.mark.parametrize(
    ("data", "kind", "cure"),
    [
        ("ann,5\nbob,absent\ncy,7\ndee,9\n", "symbol", "headers=false"),
        ("x,1\n% off,2\ny,3\n", "symbol", "comments=false"),
        ("# Offers\nx,1\n% off,2\ny,3\n", "symbol", "skip=1, comments=false"),
        ('p,v\nx,"2,5"\ny,1.234\n', "float", 'decimal=","'),
        ("name,age\nann,5\nbob,NA\n", "symbol", "headers=true"),
        ("a,1\nb;c,2\n", "symbol", 'delimiter=","'),
        (
            "Москва является столицей и крупнейшим городом страны,1\nя,2\n".encode("cp1251"),
            "symbol",
            "encoding=",
        ),
    ],
)
def test_a_copy_that_would_be_misread_gets_a_warning_with_the_cure(delprop, files, data, kind, cure):
    folder, warnings, remaining = solve_without_first_row(delprop, files, data, kind)
    options = re.search(r"would not read this copy .*; set (.*) in its \.input", warnings)[1]
    assert options.startswith(cure)
    assert rows_read(delprop, folder, ", " + options, "-F", folder / "rest") == remaining


@pytest.mark.parametrize(
    ("data", "kind"),
    [('x,"2,5"\ny,3\n', "float"), ("x,1\n# note\ny,2\n", "symbol"), (b"K\xf6ln,1\nOslo,2\n", "symbol")],
)
def test_a_copy_with_another_layout_but_the_same_values_gets_no_warning(delprop, files, data, kind):
    folder, warnings, remaining = solve_without_first_row(delprop, files, data, kind)
    assert "this copy" not in warnings
    assert rows_read(delprop, folder, "", "-F", folder / "rest") == remaining


def test_a_result_tells_a_null_from_the_text_null(delprop, files):
    query = '.decl R(a: symbol, b: symbol)\n.input R(null="NA")\nQ(a, b) :- R(a, b).'
    folder = files({"q.dl": query, "R.csv": "a,b\nNULL,1\nNA,1\nNULL,NA\n"})
    result = delprop.json("solve", folder / "q.dl", "-k", "all")
    assert [deletion.get("nulls") for deletion in result["deletions"]] == [None, [0], [1]]
    verify = ("verify", folder / "q.dl", "--deletions", "-")
    assert delprop.json(*verify, input=json.dumps(result))["removed"] == "3"
    result["deletions"][0]["nulls"] = [2]
    assert '"nulls" of deletion 1' in delprop.fails(*verify, input=json.dumps(result))


def linked(files, schema, rule, **relations):
    """A query over a new database; each relation is given the further options of its `.input`."""
    links = "".join(f'.input {name}(dbname="a.db"{options})\n' for name, options in relations.items())
    folder = files({"q.dl": links + rule})
    count_after(folder / "a.db", schema, "SELECT 0")
    return folder / "q.dl"


@pytest.mark.parametrize("key", ["", "PRIMARY KEY"])
def test_every_value_finds_its_row_again(delprop, files, key):
    query = linked(
        files,
        f"CREATE TABLE t(x {key}, keep); CREATE INDEX i ON t(x)",
        "Q(x) :- t(x).",
        t=', protected="keep"',
    )
    generator = random.Random(1)
    reals = [struct.unpack("d", generator.randbytes(8))[0] for _ in range(500)]
    reals += [(38_000_000 + 37 * step) / 1e6 for step in range(6000)] + [5e-324, 2.0**63, 2.0**64, -1e22]
    values = [*(x for x in reals if not math.isnan(x)), "a\r\nb", "a\0b", "\x1b" * 200, b"\0\xff", None]
    with closing(sqlite3.connect(query.with_name("a.db"))) as database, database:
        database.executemany("INSERT INTO t VALUES (?, ?)", [*((x, 0) for x in values), ("a\nb", 1)])
    script = delprop.text("solve", query, "--budget", len(values), "--format", "sql")
    assert count_after(query.with_name("a.db"), script, "SELECT group_concat(x) FROM t") == "a\nb"


def test_a_wide_table_is_exported(delprop, files):
    names = ", ".join(f"c{number}" for number in range(999))
    schema = f"CREATE TABLE t({names}); INSERT INTO t(c0) VALUES (1), (2), (3)"
    query = linked(files, schema, f"Q(c0) :- t({names}).", t="")
    script = delprop.text(
        "solve", query, "-k", 2, "--format", "sql", "--write-remaining", query.with_name("rest")
    )
    assert count_after(query.parent / "rest/a.db", "", "SELECT count(*) FROM t") == 1
    assert count_after(query.with_name("a.db"), script, "SELECT count(*) FROM t") == 1


SHOP = """
CREATE TABLE customer(id INTEGER PRIMARY KEY);
CREATE TABLE basket(a, b, owner REFERENCES customer {0}, PRIMARY KEY (a, b)) WITHOUT ROWID;
CREATE TABLE item(owner, keep, a, b, FOREIGN KEY (a, b) REFERENCES basket {0});
INSERT INTO customer VALUES (1), (2);
INSERT INTO basket VALUES ('x', 1, 1), ('x', 2, 2);
INSERT INTO item VALUES (1, {1}, 'x', 1), (2, 1, 'x', 2);
"""


@pytest.mark.parametrize("export", ["sql", "rest"])
@pytest.mark.parametrize(
    ("action", "keep", "status", "words"),
    [
        ("ON DELETE CASCADE", 1, 1, "1 protected row of item"),
        ("ON DELETE CASCADE", 0, 0, '1 row of "item" dangling'),
        ("", 1, 0, 'the foreign key "basket"("owner") to "customer"("id")'),
    ],
)
def test_exports_follow_foreign_keys(delprop, files, export, action, keep, status, words):
    rule = 'Q(c) :- customer(c), item(_), c != "2".'
    query = linked(files, SHOP.format(action, keep), rule, customer="", item=', protected="keep"')
    flags = ("--format", "sql") if export == "sql" else ("--write-remaining", query.with_name("rest"))
    done = delprop.run("solve", query, "-k", 1, *flags)
    assert (done.returncode, words in done.stderr) == (status, True), done.stderr
    assert status == 0 or not ("DELETE" in done.stdout or query.with_name("rest").exists())


def test_children_are_deleted_first(delprop, files):
    rule = "Q(c) :- customer(c).\nQ(c) :- basket(_, _, c)."
    query = linked(files, SHOP.format("", 0) + "DELETE FROM item", rule, customer="", basket="")
    done = delprop.run("solve", query, "-k", 1, "--format", "sql")
    assert "warning" not in done.stderr
    script = "PRAGMA foreign_keys = ON;" + done.stdout
    assert count_after(query.with_name("a.db"), script, "SELECT count(*) FROM customer") == 1


def test_a_protected_row_of_a_shared_file_is_never_exported(delprop, files):
    links = '.input user(filename="r.csv", columns="user")\n'
    links += '.input rating(filename="r.csv", columns="user:film", protected="keep")\n'
    data = "user,film,keep\nann,f1,1\nann,f2,0\n"
    folder = files({"q.dl": links + "Q(u, f) :- user(u), rating(u, f).", "r.csv": data})
    assert "1 protected row of rating" in delprop.fails("solve", folder / "q.dl", "-k", 2, "--format", "sql")


@pytest.mark.parametrize(
    ("left", "right", "code"),
    [
        (
            "TEXT COLLATE NOCASE); INSERT INTO a VALUES ('Y')",
            "TEXT); INSERT INTO b VALUES ('y')",
            "collation",
        ),
        ("TEXT COLLATE NOCASE); INSERT INTO a VALUES ('y')", "TEXT); INSERT INTO b VALUES ('y')", None),
        ("INTEGER); INSERT INTO a VALUES (2)", "TEXT); INSERT INTO b VALUES ('02')", "affinity"),
        ("INTEGER); INSERT INTO a VALUES (2)", "TEXT); INSERT INTO b VALUES ('2')", None),
        ("); INSERT INTO a VALUES (2)", "TEXT); INSERT INTO b VALUES ('2')", "affinity"),
        ("REAL); INSERT INTO a VALUES (1 << 60)", "INTEGER); INSERT INTO b VALUES (1 << 60)", None),
        ("AS (json_extract(j, '$')), j); INSERT INTO a VALUES ('7')", "); INSERT INTO b VALUES (7)", None),
    ],
)
def test_a_join_counts_as_in_sqlite_or_says_why_not(delprop, files, left, right, code):
    schema = f"CREATE TABLE a(k {left}; CREATE TABLE b(k {right}"
    query = linked(files, schema, "Q(k) :- a(k), b(k).", a=', columns="k"', b="")
    result = delprop.json("solve", query, "--budget", 1)
    codes = {notice["code"] for notice in result["notices"]} & {"collation", "affinity"}
    assert codes == ({code} if code else set())
    agrees = int(result["answers"]) == count_after(
        query.with_name("a.db"), "", "SELECT count(*) FROM a JOIN b USING (k)"
    )
    assert agrees == (code is None)


@pytest.mark.parametrize("has_log", [False, True])
def test_a_wal_database_is_read_in_a_folder_that_cannot_be_written(delprop, has_log):
    with tempfile.TemporaryDirectory(dir="/tmp") as scratch:
        folder, frozen = Path(scratch), Path(scratch) / "frozen"
        frozen.mkdir()
        with closing(sqlite3.connect(folder / "a.db")) as database:
            database.executescript(
                "PRAGMA journal_mode = WAL; CREATE TABLE t(x); INSERT INTO t VALUES (1), (2)"
            )
            if not has_log:
                database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
            for name in ["a.db", "a.db-wal"][: 1 + has_log]:
                shutil.copy(folder / name, frozen)
        (folder / "q.dl").write_text('.input t(dbname="frozen/a.db")\nQ(x) :- t(x).')
        program = shutil.copy(delprop.binary, folder)
        folder.chmod(0o755)
        frozen.chmod(0o555)
        command = [program, "solve", folder / "q.dl", "-k", "all", "--format", "json"]
        done = subprocess.run(
            command, capture_output=True, check=False, user="nobody" if os.geteuid() == 0 else None
        )
        frozen.chmod(0o755)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["answers"] == "2"


@pytest.mark.parametrize("source", ["t.csv", "a.db"])
def test_one_of_several_equal_rows_is_deleted(delprop, files, source):
    link = 'dbname="a.db"' if source == "a.db" else 'filename="t.csv"'
    folder = files({"q.dl": f".input t({link})\nQ(count(*)) :- t(a: _).", "t.csv": "a,b\nx,1\nx,1\nx,1\n"})
    count_after(
        folder / "a.db",
        "CREATE TABLE t(a, b INT); INSERT INTO t VALUES ('x', 1), ('x', 1), ('x', 1)",
        "SELECT 0",
    )
    script = delprop.text("solve", folder / "q.dl", "-k", 2, "--format", "sql")
    assert count_after(folder / "a.db", script, "SELECT count(*) FROM t") == 1


@pytest.mark.parametrize(
    "query",
    [
        '.input a(filename="t.csv")\n.input b(filename="t.csv")\nQ(i, j) :- a(i, s, _), b(j, s, _).\n',
        ".decl t(shop: symbol)\n.input t\nQ(s) :- t(s).\n",
        ".decl t(shop: symbol)\nQ(s) :- t(s).\n",
        '.input t(columns="shop")\nQ(s) :- t(s).\n',
    ],
)
def test_each_fix_cures_its_warning(delprop, files, query):
    path = files({"q.dl": query, "t.csv": "id,shop,Item name\n1,north,tea\n2,north,jam\n"}) / "q.dl"

    def warnings():
        notices = delprop.json("solve", path, "-k", 1)["notices"]
        return [notice for notice in notices if notice["severity"] == "warning"]

    [warning] = warnings()
    assert len(warning["fixes"]) == 2
    for fix in warning["fixes"]:
        lines = query.splitlines(keepends=True)
        for edit in reversed(fix["edits"]):
            line = lines[edit["line"] - 1]
            lines[edit["line"] - 1] = (
                line[: edit["column"] - 1] + edit["text"] + line[edit["end_column"] - 1 :]
            )
        path.write_text("".join(lines))
        assert not warnings(), fix["title"]
