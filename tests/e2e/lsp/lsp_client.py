"""A small LSP client, for the protocol tests and the benchmarks."""

import io
import json
import os
import queue
import socket
import subprocess
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

Message = dict[str, Any]
BINARY = Path(os.environ.get("DELPROP", Path(__file__).resolve().parents[3] / "build/bin/delprop"))
PATIENCE = 60.0


class RpcError(Exception):
    def __init__(self, error: Message):
        super().__init__(error["message"])
        self.code: int = error["code"]
        self.data: Any = error.get("data")


def frame(**message: object) -> bytes:
    body = json.dumps({"jsonrpc": "2.0", **message}, ensure_ascii=False).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def read_body(stream: IO[bytes]) -> bytes | None:
    header = stream.readline()
    if not header:
        return None
    stream.readline()
    return stream.read(int(header.split(b":")[1]))


def parse_frames(data: bytes) -> list[Message]:
    stream = io.BytesIO(data)
    return [json.loads(body) for body in iter(lambda: read_body(stream), None) if body]


def position(text: str, offset: int) -> Message:
    """In UTF-16 units."""
    lines = text[:offset].split("\n")
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def offset_of(text: str, place: Message) -> int:
    lines = text.split("\n")
    start = lines[place["line"]].encode("utf-16-le")[: 2 * place["character"]].decode("utf-16-le")
    return sum(len(line) + 1 for line in lines[: place["line"]]) + len(start)


def text_in(text: str, span: Message) -> str:
    return text[offset_of(text, span["start"]) : offset_of(text, span["end"])]


def apply_edits(text: str, edits: list[Message]) -> str:
    spans = [(offset_of(text, e["range"]["start"]), offset_of(text, e["range"]["end"]), e) for e in edits]
    for start, end, edit in reversed(sorted(spans, key=lambda span: span[:2])):
        text = text[:start] + edit["newText"] + text[end:]
    return text


def children_of(process: int) -> list[int]:
    """Those not yet waited for, too."""
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            if int(stat.read_text().rpartition(")")[2].split()[1]) == process:
                found.append(int(stat.parent.name))
        except OSError:
            continue
    return found


def eventually(condition: Callable[[], object]) -> bool:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.01)
    return True


class Client:
    def __init__(self, reader: IO[bytes], writer: IO[bytes]):
        self.writer = writer
        self.answers: dict[str, object] = {}  # What to say to the server's requests, by method.
        self.unread: list[Message] = []
        self.arrival = 0.0  # When the last byte of the latest message came, before it was parsed.
        self._inbox: queue.Queue[tuple[float, bytes | None]] = queue.Queue()
        self._last_id = 0
        threading.Thread(target=self._read, args=[reader], daemon=True).start()

    def _read(self, reader: IO[bytes]) -> None:
        while body := read_body(reader):
            self._inbox.put((time.perf_counter(), body))
        self._inbox.put((0, None))

    def write(self, data: bytes) -> None:
        self.writer.write(data)
        self.writer.flush()

    def notify(self, method: str, params: object = None) -> None:
        self.write(frame(method=method, params=params))

    def begin(self, method: str, params: object = None) -> int:
        self._last_id += 1
        self.write(frame(id=self._last_id, method=method, params=params))
        return self._last_id

    def wait(self, wanted: Callable[[Message], object]) -> Message:
        for index, earlier in enumerate(self.unread):
            if wanted(earlier):
                return self.unread.pop(index)
        while True:
            self.arrival, body = self._inbox.get(timeout=PATIENCE)
            if body is None:
                raise EOFError("the server closed its output")
            message: Message = json.loads(body)
            if "method" in message and "id" in message:
                self.write(frame(id=message["id"], result=self.answers.get(message["method"])))
            if wanted(message):
                return message
            self.unread.append(message)

    def received(self, method: str) -> Any:
        return self.wait(lambda m: m.get("method") == method).get("params")

    def result_of(self, request_id: object) -> Any:
        reply = self.wait(lambda m: "method" not in m and m["id"] == request_id)
        if "error" in reply:
            raise RpcError(reply["error"])
        return reply["result"]

    def request(self, method: str, params: object = None) -> Any:
        return self.result_of(self.begin(method, params))

    def initialize(self, capabilities: Message | None = None, **more: object) -> Any:
        result = self.request("initialize", {"processId": None, "capabilities": capabilities or {}, **more})
        self.notify("initialized", {})
        return result["capabilities"]

    def diagnostics(self, uri: str, version: int | None) -> Any:
        def wanted(message: Message) -> bool:
            published = message.get("method") == "textDocument/publishDiagnostics"
            return published and (message["params"]["uri"], message["params"].get("version")) == (
                uri,
                version,
            )

        return self.wait(wanted)["params"]["diagnostics"]

    def open(self, uri: str, text: str) -> Any:
        item = {
            "uri": uri,
            "languageId": "sql" if uri.endswith(".sql") else "datalog",
            "version": 1,
            "text": text,
        }
        self.notify("textDocument/didOpen", {"textDocument": item})
        return self.diagnostics(uri, 1)

    def change(self, uri: str, version: int, *changes: Message) -> None:
        self.notify(
            "textDocument/didChange",
            {"textDocument": {"uri": uri, "version": version}, "contentChanges": changes},
        )

    def close_document(self, uri: str) -> None:
        self.notify("textDocument/didClose", {"textDocument": {"uri": uri}})

    def ask(self, feature: str, uri: str, **params: object) -> Any:
        return self.request(f"textDocument/{feature}", {"textDocument": {"uri": uri}, **params})

    def begin_command(self, name: str, uri: str, token: object = None, **argument: object) -> int:
        params = {
            "command": f"delprop.{name}",
            "arguments": [{"uri": uri, **argument}],
            "workDoneToken": token,
        }
        return self.begin("workspace/executeCommand", params)

    def command(self, name: str, uri: str, **argument: object) -> Any:
        return self.result_of(self.begin_command(name, uri, **argument))


class StdioClient(Client):
    def __init__(self, binary: Path, *flags: str):
        self.process = subprocess.Popen(
            [binary, "serve", *flags], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        assert self.process.stdout and self.process.stdin
        super().__init__(self.process.stdout, self.process.stdin)

    def workers(self) -> list[int]:
        return children_of(self.process.pid)

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait(PATIENCE)


class SocketClient(Client):
    def __init__(self, path: Path):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.connect(str(path))
        super().__init__(self.socket.makefile("rb"), self.socket.makefile("wb"))
