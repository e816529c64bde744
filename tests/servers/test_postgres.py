import signal
import subprocess
from pathlib import Path

import pytest
from engines import PASSWORD, PATIENCE, free_port, wait_until

ROWS = "CREATE TABLE t(a int PRIMARY KEY); INSERT INTO t VALUES (1), (2);"
OURS = "FROM pg_stat_activity WHERE application_name = 'delprop' AND datname = current_database()"


@pytest.fixture
def store(make_store):
    return make_store("postgres", ROWS + "GRANT SELECT ON t TO reader; CREATE TABLE hidden(a int);")


def is_waiting(store, event):
    return store.run(f"SELECT count(*) {OURS} AND wait_event = '{event}'") != [["0"]]


@pytest.fixture
def slow(store, start, solve):
    """A solve whose query is running on the server."""
    store.run("CREATE FUNCTION nap(a int) RETURNS bool STABLE RETURN pg_sleep(1000) IS NOT NULL")
    process = start(*solve("SELECT * FROM t WHERE nap(a)", store.location))
    wait_until(lambda: is_waiting(store, "PgSleep"))
    return process


@pytest.mark.parametrize("place", ["address", "option", "variable", "file"])
def test_a_password_is_used_and_never_shown(place, store, postgres, delprop, solve, monkeypatch, tmp_path):
    address = postgres.address(store.name, "reader" + (f":{PASSWORD}" if place == "address" else ""))
    if place == "option":
        address += f"?password={PASSWORD}"
    if place == "variable":
        monkeypatch.setenv("PGPASSWORD", PASSWORD)
    if place == "file":
        Path(tmp_path, "pgpass").write_text("*:*:*:reader:" + PASSWORD.replace(":", "\\:"))
        Path(tmp_path, "pgpass").chmod(0o600)
    for form in ("text", "json", "csv", "sql"):
        done = delprop.run(*solve("SELECT * FROM t", address, "--verbose", "--format", form))
        assert done.returncode == 0, done.stderr
        assert "SELECT" in done.stderr
        assert "s3cr" not in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("q.sql", "-- delprop: database {}\nSELECT * FROM t"),
        ("q.sql", "-- delprop: database {}\nSELECT * FROM hidden"),
        ("q.sql", "-- delprop: databse {}\nSELECT * FROM t"),
        ("q.sql", "SELECT * FROM t; -- delprop: database {}"),
        ("q.dl", '.decl t(a: number)\n.input t(database="{}")\nQ(a) :- t(a).'),
        ("q.dl", '.decl u(a: number)\n.input u(database="{}")\nQ(a) :- u(a).'),
        ("q.dl", '.decl t(a: number)\n.input t(database="{}" oops)\nQ(a) :- t(a).'),
    ],
)
def test_a_password_in_the_query_file_is_not_quoted(name, text, store, postgres, delprop, files):
    query = files({name: text.format(postgres.address(store.name, f"reader:{PASSWORD}"))}) / name
    for command in ("check --format json", "check --format sarif", "explain", "solve -k 1 --format json"):
        done = delprop.run(*command.split(), query)
        assert done.returncode in (0, 1)
        assert "s3cr" not in done.stdout + done.stderr


def test_a_saved_result_holds_no_password_and_verifies(store, postgres, delprop, solve, tmp_path):
    arguments = solve("SELECT * FROM t", postgres.address(store.name, f"reader:{PASSWORD}"))
    delprop.text(*arguments, "--format", "json", "--output", tmp_path / "saved.json")
    assert "s3cr" not in (tmp_path / "saved.json").read_text()
    assert delprop.json("verify", *arguments[1:4], "--deletions", tmp_path / "saved.json")["removed"] == "1"


def test_the_environment_fills_in_the_address(store, postgres, delprop, solve, monkeypatch):
    for name, value in {"PGHOST": "127.0.0.1", "PGPORT": str(postgres.port), "PGUSER": "owner"}.items():
        monkeypatch.setenv(name, value)
    assert delprop.json(*solve("SELECT * FROM t", f"postgresql:///{store.name}"))["answers"] == "2"


def test_refusals_are_explained(store, postgres, delprop, solve):
    for address, table, words in [
        (postgres.address(store.name, "reader:s3cr-wrong"), "t", "password authentication failed"),
        (postgres.address(store.name, f"reader:{PASSWORD}"), "hidden", "GRANT SELECT"),
        (postgres.address("nowhere"), "t", 'database "nowhere" does not exist'),
        (f"postgresql://reader:{PASSWORD}@127.0.0.1:{free_port()}/a", "t", "that the server is running"),
    ]:
        done = delprop.run(*solve(f"SELECT * FROM {table}", address))
        assert (done.returncode, done.stdout) == (1, "")
        assert words in done.stderr
        assert "s3cr" not in done.stderr


@pytest.mark.parametrize(
    "call", ["wipe() = 1", "nextval('s') > 0", "lo_create(0) > 0", "(a).pg_cancel_backend"]
)
def test_nothing_writes(call, store, delprop, solve):
    store.run(
        "CREATE SEQUENCE s; CREATE FUNCTION wipe() RETURNS int LANGUAGE sql AS 'DELETE FROM t; SELECT 1'"
    )
    delprop.fails(*solve(f"SELECT * FROM t WHERE {call}", store.location))
    state = (
        "SELECT (SELECT count(*) FROM t), is_called, (SELECT count(*) FROM pg_largeobject_metadata) FROM s"
    )
    assert store.run(state) == [["2", "f", "0"]]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_stopping_stops_the_query_on_the_server(stop, store, slow):
    slow.send_signal(stop)
    assert slow.communicate(timeout=PATIENCE)[0] == ""
    wait_until(lambda: not is_waiting(store, "PgSleep"))


def test_a_dropped_connection_leaves_no_result(store, slow):
    store.run(f"SELECT pg_terminate_backend(pid) {OURS}")
    output, message = slow.communicate(timeout=PATIENCE)
    assert (slow.returncode, output) == (1, "")
    assert "connection" in message


def test_one_solve_reads_one_snapshot(store, postgres, start, solve):
    store.run("CREATE TABLE u(a int); INSERT INTO u VALUES (1), (2)")
    with subprocess.Popen(postgres.psql(store.name), stdin=subprocess.PIPE, text=True) as writer:
        print(
            "BEGIN; LOCK u; INSERT INTO t VALUES (3); INSERT INTO u VALUES (1), (3);",
            file=writer.stdin,
            flush=True,
        )
        wait_until(lambda: store.run("SELECT 1 FROM pg_locks WHERE relation = 't'::regclass"))
        process = start(*solve("SELECT * FROM t JOIN u USING (a)", store.location, "--format", "json"))
        wait_until(lambda: is_waiting(store, "relation"))
        writer.communicate("COMMIT;")
    assert '"answers": "2"' in process.communicate(timeout=PATIENCE)[0]


def test_partitions_keep_their_rows_apart(make_store, judge):
    store = make_store(
        "postgres",
        """CREATE TABLE t(a int) PARTITION BY LIST (a);
        CREATE TABLE one PARTITION OF t FOR VALUES IN (1); CREATE TABLE five PARTITION OF t FOR VALUES IN (5);
        INSERT INTO t VALUES (1), (5), (5);""",
    )
    assert judge(store, "SELECT sum(a) FROM t", k=5, tables=["t"])["cost"] == 1


def test_only_enforced_keys_count(make_store, judge):
    store = make_store(
        "postgres",
        """CREATE TABLE t(a int PRIMARY KEY); CREATE TABLE heir() INHERITS (t);
        INSERT INTO t VALUES (1); INSERT INTO heir VALUES (1);
        CREATE TABLE u(a int NOT NULL); CREATE UNIQUE INDEX ON u(a) WHERE a > 1;
        INSERT INTO u VALUES (1), (1);""",
    )
    for table in "tu":
        assert judge(store, f"SELECT * FROM {table}", k=1, tables=[table])["cost"] == 1
