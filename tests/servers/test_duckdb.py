import signal

import duckdb
import pytest
from engines import PATIENCE


def write(path, query):
    path.parent.mkdir(parents=True, exist_ok=True)
    duckdb.sql(query).write_parquet(str(path))


def test_a_folder_of_parquet_files_is_one_table(tmp_path, delprop, solve):
    folder = tmp_path / "not=a column"
    write(folder / "t/year=2023/a.parquet", "SELECT range AS n FROM range(3)")
    write(folder / "t/year=2024/a.parquet", "SELECT 'x' AS extra, 10 * range AS n FROM range(3)")
    write(folder / "t/_temporary/a.parquet", "SELECT 1000 AS n")
    result = delprop.json(*solve("SELECT sum(n) FROM t WHERE year > 2000", folder))
    assert (result["answers"], result["removed"]) == ("33", "20")
    assert result["deletions"][0]["rows"] == [6]


@pytest.mark.parametrize(
    "text",
    [
        b"zip,day,amount\n007,31/01/2024,1.5\n010,01/02/2024,2\n010,,\n",
        "\ufeffzip;day;amount\r\n007;2024-01-31;1.5\r\n010;2024-02-01;2\r\n010;;\r\n".encode("utf-16-le"),
    ],
)
def test_a_text_file_beside_parquet_is_read_as_everywhere_else(text, tmp_path, delprop, solve):
    write(tmp_path / "t.parquet", "SELECT * FROM (VALUES ('007'), ('010'), ('10')) v(zip)")
    (tmp_path / "u.csv").write_bytes(text)
    sql = "SELECT sum(amount) FROM t JOIN u USING (zip) WHERE day >= DATE '2024-02-01'"
    assert delprop.json(*solve(sql, tmp_path))["answers"] == "2"


def test_parquet_joins_csv(tmp_path, delprop, solve):
    write(tmp_path / "t.parquet", "SELECT range % 2 AS n FROM range(5)")
    (tmp_path / "u.csv").write_text("n,name\n0,even\n1,odd\n")
    result = delprop.json(*solve("SELECT count(*) FROM t JOIN u USING (n)", tmp_path))
    assert (result["answers"], result["removed"], result["deletions"][0]["relation"]) == ("5", "3", "u")


def test_datalog_reads_parquet_and_writes_what_remains(files, delprop):
    folder = files(
        {"q.dl": '.decl r(a: number, b: symbol)\n.input r(filename="r.parquet")\nQ(a) :- r(a, "x").\n'}
    )
    write(folder / "r.parquet", "FROM (VALUES (3, 'y'), (1, 'x'), (2, 'z')) AS v(a, b)")
    delprop.text("solve", folder / "q.dl", "-k", "all", "--write-remaining", folder / "left")
    assert duckdb.read_parquet(str(folder / "left/r.parquet")).fetchall() == [(3, "y"), (2, "z")]


def test_a_collation_counts(make_store, judge):
    store = make_store(
        "duckdb", "CREATE TABLE t(a TEXT NOT NULL COLLATE nocase); INSERT INTO t VALUES ('a'), ('A'), ('b')"
    )
    assert judge(store, "SELECT DISTINCT a FROM t", k="all", tables=["t"])["answers"] == "2"


def test_a_database_file_is_left_as_it_was(make_store, delprop, solve):
    store = make_store("duckdb", "CREATE SEQUENCE s; CREATE TABLE t AS SELECT 1 AS a")
    before = store.file.read_bytes()
    delprop.text(*solve("SELECT * FROM t", store.location))
    delprop.fails(*solve("SELECT * FROM t WHERE a < nextval('s')", store.location))
    assert (list(store.file.parent.iterdir()), store.file.read_bytes()) == ([store.file], before)


def test_no_other_file_is_read(make_store, delprop, solve, tmp_path):
    (tmp_path / "other.txt").write_text("private")
    macro = f"CREATE MACRO peek() AS (SELECT content FROM read_text('{tmp_path}/other.txt'))"
    store = make_store("duckdb", f"CREATE TABLE t AS SELECT 'private' AS a; {macro}")
    assert "only the tables that the query names" in delprop.fails(
        *solve("SELECT * FROM t WHERE a = peek()", store.location)
    )


def test_no_extension_is_fetched(tmp_path, delprop, solve, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    write(tmp_path / "t.parquet", "SELECT 'a' AS a")
    assert "fts" in delprop.fails(*solve("SELECT * FROM t WHERE stem(a, 'english') = 'a'", tmp_path))
    assert not (tmp_path / ".duckdb").exists()


def test_a_file_that_is_being_written_is_refused(make_store, delprop, solve):
    store = make_store("duckdb", "CREATE TABLE t AS SELECT 1 AS a")
    with duckdb.connect(store.file):
        assert "open for writing" in delprop.fails(*solve("SELECT * FROM t", store.location))


@pytest.mark.parametrize("content", [b"", b"PAR1 cut short"])
def test_a_damaged_file_is_named(content, files, delprop, solve):
    assert "t.parquet" in delprop.fails(*solve("SELECT * FROM t", files({"t.parquet": content})))


def test_without_the_library_the_error_says_how_to_get_it(tmp_path, delprop, solve, monkeypatch):
    write(tmp_path / "t.parquet", "SELECT 1 AS a")
    monkeypatch.setenv("DELPROP_LIBDUCKDB", str(tmp_path / "missing.so"))
    assert "duckdb.org" in delprop.fails(*solve("SELECT * FROM t", tmp_path))


def test_a_file_that_changes_during_a_solve_is_noticed(tmp_path, start, solve, until_logged):
    write(tmp_path / "t.parquet", "SELECT 'a' AS a")
    # The log of this query is more than a pipe holds, so delprop waits there until it is read.
    process = start(*solve(f"SELECT * FROM t WHERE a <> '{'x' * 300_000}'", tmp_path, "--verbose"))
    until_logged(process, "xxx")
    write(tmp_path / "t.parquet", "SELECT unnest(['b', 'c']) AS a")
    output, message = process.communicate(timeout=PATIENCE)
    assert (process.returncode, output) == (1, "")
    assert "t.parquet changed while" in message[-200:]


def test_an_interrupt_stops_the_engine(tmp_path, start, solve, until_logged):
    write(tmp_path / "t.parquet", "SELECT range AS n FROM range(1000000)")
    write(tmp_path / "u.parquet", "SELECT range AS m FROM range(1000000)")
    process = start(*solve("SELECT sum(n * m % 7) FROM t, u", tmp_path, "--only", "t", "--verbose"))
    until_logged(process, "delprop_gains")
    process.send_signal(signal.SIGINT)
    assert (process.communicate(timeout=PATIENCE)[0], process.returncode) == ("", 130)
