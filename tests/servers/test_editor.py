"""The language server keeps the promises of the command line."""

import json
import sys
from pathlib import Path

import pytest
from engines import PASSWORD, wait_until

sys.path.append(str(Path(__file__).parents[1] / "e2e/lsp"))
from lsp_client import RpcError, StdioClient


@pytest.fixture
def edit(delprop, files):
    """Opens a query in a new server, and gives the client and the file's URI."""
    clients = []

    def open_query(sql, database):
        folder = files({"q.sql": sql})
        clients.append(client := StdioClient(delprop.binary))
        client.initialize(rootUri=folder.as_uri(), initializationOptions={"database": database})
        client.open(uri := (folder / "q.sql").as_uri(), sql)
        return client, uri

    yield open_query
    for client in clients:
        client.stop()


def cancel(client, uri, is_running):
    request = client.begin_command("solve", uri, k=1)
    wait_until(is_running)
    client.notify("$/cancelRequest", {"id": request})
    with pytest.raises(RpcError) as caught:
        client.result_of(request)
    assert caught.value.code == -32800
    wait_until(lambda: not is_running())


def test_cancelling_stops_the_query_in_postgres(make_store, edit):
    nap = "CREATE FUNCTION nap(a int) RETURNS bool STABLE RETURN pg_sleep(1000) IS NOT NULL"
    store = make_store("postgres", f"CREATE TABLE t AS SELECT 1 AS a; {nap}")
    asleep = "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'"
    cancel(*edit("SELECT * FROM t WHERE nap(a)", store.location), lambda: store.run(asleep))


def test_cancelling_stops_the_query_in_trino(trino, edit):
    client, uri = edit("SELECT * FROM lineitem WHERE l_comment = 'none'", trino.address("tpch/sf1000"))
    cancel(client, uri, lambda: trino.is_running("'none'"))


def test_the_editors_exit_stops_the_query_in_trino(trino, edit):
    client, uri = edit("SELECT * FROM lineitem WHERE l_comment = 'exit'", trino.address("tpch/sf1000"))
    client.begin_command("solve", uri, k=1)
    wait_until(lambda: trino.is_running("'exit'"))
    client.notify("exit", None)
    wait_until(lambda: not trino.is_running("'exit'"))


def test_a_result_holds_no_password(make_store, postgres, edit):
    store = make_store("postgres", "CREATE TABLE t AS SELECT 1 AS a; GRANT SELECT ON t TO reader")
    client, uri = edit("SELECT * FROM t", postgres.address(store.name, f"reader:{PASSWORD}"))
    result = client.command("solve", uri, k=1)
    assert result["cost"] == 1
    assert "s3cr" not in json.dumps(result)


@pytest.mark.parametrize("change", ["VACUUM FULL t", "VACUUM t; INSERT INTO t VALUES (3)"])
def test_a_later_export_takes_no_other_row_for_one_without_a_key(change, make_store, edit):
    store = make_store("postgres", "CREATE TABLE t(a int); INSERT INTO t VALUES (5), (1), (2)")
    client, uri = edit("SELECT sum(a) FROM t", store.location)
    result = client.command("solve", uri, k=5)
    store.run(f"DELETE FROM t WHERE a = 5; {change}")
    assert store.run("SELECT count(*) FROM t WHERE ctid = '(0,1)'") == [["1"]]
    with pytest.raises(RpcError, match="changed since it was read"):
        client.command("solve", uri, resultId=result["resultId"], format="sql")
