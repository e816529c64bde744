"""Starts each server when a test first needs it. `need_servers` in scripts/lib/servers.sh installs them."""

import json
import os
import runpy
import subprocess
from decimal import Decimal
from pathlib import Path

import engines
import pytest
import stores

E2E = runpy.run_path(str(Path(__file__).parents[1] / "e2e/conftest.py"))
delprop, files = E2E["delprop"], E2E["files"]


@pytest.fixture(autouse=True)
def no_logins(monkeypatch, tmp_path):
    for name in ("PGPASSWORD", "PGSERVICE", "PGOPTIONS", "TRINO_PASSWORD", "TRINO_ACCESS_TOKEN"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PGPASSFILE", str(tmp_path / "pgpass"))


@pytest.fixture(scope="session")
def postgres():
    server = engines.Postgres()
    server.run("postgres", f"CREATE ROLE reader LOGIN PASSWORD '{engines.PASSWORD}'")
    yield server
    server.stop()


@pytest.fixture(scope="session")
def trino():
    # The tables are tiny, so a quick start matters more than quick code.
    server = engines.Trino("1G", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
    try:
        server.wait()
        yield server
    finally:
        server.stop()


@pytest.fixture(scope="session")
def make_store(request, tmp_path_factory):
    def make(kind, script):
        if kind == "postgres":
            return stores.PostgresStore(request.getfixturevalue("postgres"), script)
        if kind == "trino":
            return stores.TrinoStore(request.getfixturevalue("trino"), script)
        return {"duckdb": stores.DuckDbStore, "parquet": stores.ParquetStore}[kind](
            tmp_path_factory.mktemp(kind), script
        )

    return make


@pytest.fixture
def solve(files):
    """The arguments that solve a query on a database."""

    def arguments(sql, location, *flags, k="50%", name="q.sql"):
        return ["solve", files({name: sql + "\n"}) / name, "--database", location, "-k", k, *flags]

    return arguments


@pytest.fixture
def start(delprop):
    """Starts delprop without waiting for it."""
    started = []

    def popen(*arguments):
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        started.append(subprocess.Popen([delprop.binary, *map(str, arguments)], encoding="utf-8", **pipes))
        return started[-1]

    yield popen
    for process in started:
        process.kill()
        process.communicate()


@pytest.fixture
def until_logged():
    """Reads a started process's log up to some words, and little further."""

    def read(process, words):
        log = b""
        while words.encode() not in log:
            more = os.read(process.stderr.fileno(), 100)
            assert more, log
            log += more

    return read


@pytest.fixture
def judge(delprop, solve):
    """Solves, has the engine count before and after the script, and gives the result."""

    def check(store, sql, *flags, k="50%", tables=()):
        arguments = solve(sql, store.location, *flags, k=k)
        result = json.loads(delprop.text(*arguments, "--format", "json"))
        script = delprop.text(*arguments, "--format", "sql")
        is_total = sql.startswith(("SELECT count", "SELECT sum"))
        total = sql if is_total else f"SELECT count(*) FROM ({sql}) AS answers"
        queries = [total, "SELECT 0" + "".join(f" + (SELECT count(*) FROM {table})" for table in tables)]
        before = [Decimal(store.run(query)[0][0] or 0) for query in queries]
        after = [Decimal(rows[0][0] or 0) for rows in store.after(script, *queries)]
        assert Decimal(result["answers"]) == before[0]
        assert Decimal(result["removed"]) == before[0] - after[0] >= Decimal(result["k"])
        assert not tables or result["cost"] == before[1] - after[1]
        assert result["optimal"]
        return result

    return check
