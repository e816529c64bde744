"""Each export is carried out for real, and the join is counted again."""

import csv
import io
import json
import os
import re
import shutil
import sqlite3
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
