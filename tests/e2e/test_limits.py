"""Limits and signals. Each test asserts an outcome, and none asserts how long it took."""

import os
import signal
import socket
import subprocess
from random import Random

import pytest


def test_a_short_time_limit_still_gives_a_sane_solution(delprop, files):
    edges = "".join(f"{edge // 200},{edge % 200}\n" for edge in Random(1).sample(range(40_000), 12_000))
    rule = "Q(...) :- e(a, b), e(b, c), e(c, d), e(d, a)."
    folder = files({"q.dl": rule, "e.csv": "from,to\n" + edges})
    done = delprop.run(
        "solve", folder / "q.dl", "-k", "20%", "--time-limit", 0.01, "--verbose", "--disable", "junction-tree"
    )
    assert "count of the join" in done.stderr
    # Deleting any 5.5% of the edges takes about a fifth of the cycles.
    assert int(done.stdout.split()[1]) < 700


@pytest.mark.parametrize("name", ["q.sql", "q.dl"])
def test_a_very_long_chain_is_solved(delprop, files, name):
    size = 190
    sql = "select * from t0 " + " ".join(f"join t{i} on t{i}.a = t{i - 1}.b" for i in range(1, size))
    rule = "Q(...) :- " + ", ".join(f"t{i}(a: x{i}, b: x{i + 1})" for i in range(size)) + "."
    tables = {f"t{i}.csv": "a,b\n1,2\n2,3\n3,1\n" for i in range(size)}
    result = delprop.json(
        "solve", files({"q.sql": sql, "q.dl": rule, **tables}) / name, "-k", 2, "--no-check"
    )
    assert (result["cost"], result["optimal"], result.get("dialect", "sqlite")) == (2, True, "sqlite")


def test_a_keep_that_cannot_be_met_gives_the_ceiling(delprop, files):
    draw = Random(2).randrange
    rows = [(n, draw(1, 1000), draw(1, 1000)) for n in range(3000)]
    folder = files(
        {
            "q.sql": "select sum(a) from t; select sum(b) from t",
            "t.csv": "n,a,b\n" + "".join(f"{n},{a},{b}\n" for n, a, b in rows),
        }
    )
    message = delprop.fails(
        "solve", folder / "q.sql", "--query", "query1", "-k", "60%", "--keep", "query2=90%"
    )
    assert "at most" in message
    assert "time-limit" not in message


def test_the_memory_limit_ends_work_that_needs_more(delprop, files):
    folder = files(
        {"q.dl": "Q(a, c) :- r(a, b), r(b, c).", "r.facts": "".join(f"{n}\t{n}\n" for n in range(2_000_000))}
    )
    assert "memory limit of 40 MiB" in delprop.fails(
        "solve", folder / "q.dl", "-k", "30%", "--memory-limit", "40M"
    )


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGHUP, signal.SIGINT])
def test_a_signal_ends_the_wait_for_a_server_that_hangs(delprop, files, ending):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"postgresql://u@127.0.0.1:{server.getsockname()[1]}/d?connect_timeout=0"
        command = [
            delprop.binary,
            "solve",
            files({"q.sql": "select 1 from t"}) / "q.sql",
            "-k",
            "1",
            "--database",
            address,
        ]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process, server.accept()[0]:
            process.send_signal(ending)
            assert process.wait(timeout=60) == (130 if ending == signal.SIGINT else -ending)


@pytest.mark.parametrize(
    "address",
    [
        "jdbc:postgresql://127.0.0.1:{port}/d?user=u&password=hunter2",
        "host=127.0.0.1 port={port} Password = hunter2",
        "Server=127.0.0.1,{port};Uid=u;Pwd=hunter2",
        "\tpostgresql://u:hunter2@127.0.0.1:{port}/d",
        "postgresql://u@127.0.0.1:{port}/d?%70assword=hunter2",
        "trino://u:hunter2@127.0.0.1:{port}/c/s",
    ],
)
def test_no_form_of_address_shows_its_password(delprop, files, address):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = address.format(port=closed.getsockname()[1])
        folder = files({"q.sql": "select * from t", "q.dl": "Q(a) :- t(a)."})
        environment = os.environ | {"no_proxy": "127.0.0.1"}
        for name in "q.sql", "q.dl":
            assert "hunter2" not in delprop.fails(
                "solve", folder / name, "-k", 1, "--database", address, env=environment
            )
