"""The server's life cycle, on standard input and on a socket."""

import os
import signal
import socket
import stat
import subprocess
from pathlib import Path

import pytest
from lsp_client import PATIENCE, RpcError, SocketClient, eventually, frame, parse_frames
from lsp_samples import HARD, HARD_WITH_FACTS

URI = "untitled:q"


def error_code(call, *arguments):
    with pytest.raises(RpcError) as caught:
        call(*arguments)
    return caught.value.code


def test_requests_out_of_turn_are_refused(launch):
    client = launch()
    assert error_code(client.request, "workspace/symbol", {"query": ""}) == -32002
    client.initialize()
    assert error_code(client.initialize) == -32600
    assert error_code(client.request, "no/such") == -32601
    assert error_code(client.ask, "codeLens", "untitled:never-opened") == -32602
    client.request("shutdown")
    assert error_code(client.request, "workspace/symbol", {"query": ""}) == -32600


def test_string_ids_and_null_parameters(launch):
    client = launch()
    client.write(
        frame(id="first", method="initialize", params=None) + frame(id="", method="shutdown", params=None)
    )
    assert client.result_of("first")["serverInfo"]["name"] == "delprop"
    assert client.result_of("") is None


def test_an_empty_lua_table_stands_for_any_object(launch):
    client = launch()
    client.initialize({"textDocument": [], "general": [], "window": []}, initializationOptions=[])
    client.notify("workspace/didChangeConfiguration", {"settings": []})
    client.open(URI, HARD_WITH_FACTS)
    origin = {"line": 1, "character": 0}
    assert client.ask("codeAction", URI, range={"start": origin, "end": origin}, context=[])
    assert client.ask("references", URI, position=origin, context=[])
    assert client.command("solve", URI, k=1, protect={})["cost"] == 1
    assert client.unread == []


@pytest.mark.parametrize(
    "garbage",
    [
        b"Content-Length: x\r\n\r\n{}",
        b"Content-Length: 1\r\n\r\n{",
        b"Content-Length: 100000\r\n\r\n" + b"[" * 100000,
    ],
    ids=["header", "json", "nesting"],
)
def test_the_server_outlasts_garbage(launch, garbage):
    client = launch()
    client.write(garbage)
    assert error_code(client.result_of, None) == -32700
    assert client.initialize()["hoverProvider"]


@pytest.mark.parametrize(("shutdown", "status"), [(True, 0), (False, 1)])
def test_exit_status(launch, shutdown, status):
    client = launch("--stdio", f"--clientProcessId={os.getpid()}")
    client.initialize()
    if shutdown:
        client.request("shutdown")
    client.notify("exit")
    assert client.process.wait(PATIENCE) == status


def test_the_server_ends_with_its_input(launch):
    client = launch()
    client.initialize()
    client.writer.close()
    assert client.process.wait(PATIENCE) == 1


@pytest.mark.parametrize("by_flag", [True, False])
def test_the_server_ends_with_its_editor_though_its_input_stays_open(launch, by_flag):
    with subprocess.Popen(["sleep", "600"]) as editor:
        client = launch(*(["--clientProcessId", str(editor.pid)] if by_flag else []))
        client.initialize(processId=None if by_flag else editor.pid)
        editor.kill()
        assert client.process.wait(PATIENCE) == 1


def test_standard_input_and_output_may_be_files(delprop, tmp_path):
    session = frame(id=1, method="initialize") + frame(id=2, method="shutdown") + frame(method="exit")
    (tmp_path / "in").write_bytes(session)
    with (tmp_path / "in").open() as source, (tmp_path / "out").open("w") as sink:
        subprocess.run([delprop.binary, "serve"], stdin=source, stdout=sink, timeout=PATIENCE, check=True)
    assert [reply["id"] for reply in parse_frames((tmp_path / "out").read_bytes())] == [1, 2]


@pytest.mark.parametrize("redirection", ["<&-", "<&- >&- 2>&-", "</dev/null", ">/dev/full"])
def test_standard_streams_may_be_closed(delprop, redirection):
    command = ["bash", "-c", f'exec "$0" serve {redirection}', delprop.binary]
    assert (
        subprocess.run(
            command, input=frame(id=1, method="initialize"), timeout=PATIENCE, check=False
        ).returncode
        == 1
    )


@pytest.fixture
def listen(delprop, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # A socket's path must be short.
    daemons = []

    def start():
        daemons.append(
            subprocess.Popen([delprop.binary, "serve", "--listen", "s"], stderr=subprocess.PIPE, text=True)
        )
        return daemons[-1], daemons[-1].stderr.readline()

    yield start
    for daemon in daemons:
        daemon.kill()
        daemon.communicate()


def test_each_client_of_a_daemon_has_its_own_documents(listen):
    daemon, _ = listen()
    assert stat.S_IMODE(Path("s").stat().st_mode) == 0o600
    first, second = SocketClient(Path("s")), SocketClient(Path("s"))
    for client, text in (first, HARD_WITH_FACTS), (second, "R(a).\nP(x) :- R(x)."):
        client.initialize()
        client.open(URI, text)
    assert first.command("solve", URI, k="all")["query"] == "Q"
    first.notify("exit")
    with pytest.raises(EOFError):
        first.received("anything")
    assert second.command("solve", URI, k="all")["query"] == "P"
    daemon.send_signal(signal.SIGTERM)
    assert daemon.wait(PATIENCE) == 0
    assert not Path("s").exists()


def test_a_client_that_does_not_read_holds_up_no_other(listen):
    listen()
    with socket.socket(socket.AF_UNIX) as deaf:
        deaf.connect("s")
        deaf.sendall(frame(id=0, method="initialize"))
        deaf.sendall(frame(id=1, method="x" * 1000) * 2000)
        client = SocketClient(Path("s"))
        client.initialize()
        assert client.open(URI, HARD)


def test_a_daemon_replaces_only_an_abandoned_socket(listen):
    first, greeting = listen()
    assert "listening" in greeting
    rival, complaint = listen()
    assert "another server" in complaint
    assert rival.wait(PATIENCE) == 1
    first.kill()
    first.wait()
    third, greeting = listen()
    assert "listening" in greeting
    third.terminate()
    assert eventually(lambda: not Path("s").exists())
    Path("s").write_text("precious")
    assert "not a socket" in listen()[1]
    assert Path("s").read_text() == "precious"
