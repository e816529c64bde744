import http.client
import http.server
import itertools
import signal
import threading
import time

import pytest
from engines import PASSWORD, PATIENCE, free_port, wait_until

NATIONS = "SELECT * FROM nation"


class Relay(http.server.BaseHTTPRequestHandler):
    """Passes requests on to Trino, unless `server.fault(self)` has dealt with them."""

    def relay(self):
        self.sql = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        if not self.server.fault(self):
            self.answer(*self.forward())

    do_GET = do_POST = do_DELETE = relay

    def forward(self):
        trino = http.client.HTTPConnection("127.0.0.1", self.server.trino_port)
        headers = {name: value for name, value in self.headers.items() if name != "Accept-Encoding"}
        trino.request(self.command, self.path, self.sql.encode(), headers)
        response = trino.getresponse()
        return (
            response.status,
            response.read(),
            [pair for pair in response.getheaders() if pair[0].startswith("X-")],
        )

    def answer(self, status, body=b"", headers=(), missing=0):
        self.send_response(status)
        for name, value in [*headers, ("Content-Length", str(len(body) + missing))]:
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)
        return True

    def log_message(self, *_):
        pass


@pytest.fixture
def relay(trino):
    """Gives an address at which a function injects faults."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Relay) as server:
        threading.Thread(target=server.serve_forever).start()

        def address(fault, path="tpch/tiny"):
            server.fault, server.trino_port = fault, trino.port
            return trino.address(path, port=server.server_port)

        yield address
        server.shutdown()


def secure(trino, login="owner"):
    return trino.address("tpch/tiny", login, trino.tls_port) + f"?SSLTrustStorePath={trino.certificate}"


@pytest.mark.parametrize("place", ["address", "TRINO_PASSWORD", "option", "TRINO_ACCESS_TOKEN"])
def test_a_login_over_tls_is_used_and_never_shown(place, trino, delprop, solve, monkeypatch):
    secret = PASSWORD if place in ("address", "TRINO_PASSWORD") else trino.token("owner")
    address = secure(trino, f"owner:{secret}" if place == "address" else "owner")
    if place == "option":
        address += f"&accessToken={secret}"
    if place.isupper():
        monkeypatch.setenv(place, secret)
    done = delprop.run(*solve(NATIONS, address, "--verbose", "--format", "json"))
    assert '"answers": "25"' in done.stdout, done.stderr
    assert secret[:4] not in done.stdout + done.stderr


def test_refusals_are_explained(trino, make_store, delprop, solve):
    store = make_store("trino", "CREATE TABLE nation AS SELECT 1 AS a;")
    for address, words in [
        (secure(trino, "owner:s3cr-wrong"), "refused the login"),
        (secure(trino), "TRINO_PASSWORD"),
        (trino.address("tpch/tiny", f"owner:{PASSWORD}", trino.tls_port), "SSLTrustStorePath"),
        (trino.address("tpch/tiny?SSL=false", f"owner:{PASSWORD}"), "only with TLS"),
        (trino.address(store.path, "guest"), "Access Denied"),
        (trino.address("nowhere/a"), "nowhere"),
        (trino.address("tpch"), "CATALOG/SCHEMA"),
        (trino.address("tpch/tiny", port=free_port()), "that the server is running"),
    ]:
        done = delprop.run(*solve(NATIONS, address))
        assert (done.returncode, done.stdout) == (1, "")
        assert words in done.stderr
        assert "s3cr" not in done.stderr


def test_a_result_of_many_pages_survives_faults(relay, trino, delprop, solve):
    turns = itertools.count()

    def fault(request):
        turn = next(turns) % 12
        if turn == 2:
            return request.answer(429, headers=[("Retry-After", "0")])
        if turn == 7:
            status, body, headers = request.forward()
            return request.answer(status, body[:10], headers, missing=5)
        return turn in (0, 5, 10) and request.answer(502 + turn // 5)

    query = "SELECT DISTINCT l_comment, l_shipinstruct FROM lineitem"
    result = delprop.json(*solve(query, relay(fault), k=1))
    assert [[int(result["answers"])]] == trino.run(f"SELECT count(*) FROM ({query})", "tpch/tiny")


def test_a_request_that_is_dropped_late_is_repeated(relay, delprop, solve):
    turns = itertools.count()

    def drop_one(_):
        if next(turns) != 1:
            return False
        time.sleep(3.5)  # Longer than delprop goes on repeating.
        return True

    assert delprop.json(*solve(NATIONS, relay(drop_one)))["answers"] == "25"


@pytest.mark.parametrize(
    ("status", "body", "words"), [(500, b"", "HTTP 500"), (200, b"<html>", "damaged"), (None, b"", "lost")]
)
def test_a_failure_midway_leaves_no_result(status, body, words, relay, delprop, solve):
    methods = []

    def fault(request):
        if methods or ("nation" in request.sql and "information_schema" not in request.sql):
            methods.append(request.command)
        return (
            len(methods) > 1 and request.command == "GET" and (status is None or request.answer(status, body))
        )

    done = delprop.run(*solve(NATIONS, relay(fault)))
    assert (done.returncode, done.stdout) == (1, "")
    assert words in done.stderr
    assert "DELETE" in methods


def test_only_reads_are_sent_and_a_change_is_noticed(relay, make_store, delprop, solve):
    store, sent = make_store("trino", "CREATE TABLE t AS SELECT 1 AS a;"), []

    def write_meanwhile(request):
        if request.sql:
            sent.append(request.sql.strip())
        if "checksum" in request.sql and sent.count(request.sql) == 2:
            store.run("INSERT INTO t VALUES 2")

    assert "changed while" in delprop.fails(*solve("SELECT * FROM t", relay(write_meanwhile, store.path)))
    assert sent[0] == "START TRANSACTION READ ONLY"
    assert {sql.split()[0] for sql in sent} <= {"START", "SELECT", "WITH", "COMMIT"}


def test_an_interrupt_cancels_the_query_on_the_server(trino, start, solve):
    process = start(*solve("SELECT * FROM lineitem WHERE l_comment = 'none'", trino.address("tpch/sf1000")))
    wait_until(lambda: trino.is_running("'none'"))
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=PATIENCE)[0] == ""
    wait_until(lambda: not trino.is_running("'none'"))
