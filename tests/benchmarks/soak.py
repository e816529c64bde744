#!/usr/bin/env python3
"""100,000 edits and 1,000 cancelled solves in one server: memory must stay flat, and no process be left."""

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "e2e/lsp"))

from lsp_client import BINARY, RpcError, StdioClient, eventually
from lsp_samples import TRIANGLE, many_queries, triangle_files

EDITED = "untitled:edited"
ROUNDS = 10
ALLOWED_GROWTH = 1.1
CANCEL_MILLISECONDS = 250


def resident_mebibytes(process: int) -> float:
    return int(Path(f"/proc/{process}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 2**20


def make_edits(client: StdioClient, random: Random, versions: range) -> None:
    """Each edit is undone by the next. The names are ever new, so a cache that never forgets would grow."""
    line = column = length = 0
    for version in versions:
        if length == 0:
            line, column = random.randrange(20), random.randrange(50)
        text = "" if length else random.choice([f"n{version}", f", R{version}(x)", '"', "/*", "."])
        span = {
            "start": {"line": line, "character": column},
            "end": {"line": line, "character": column + length},
        }
        client.change(EDITED, version, {"range": span, "text": text})
        client.diagnostics(EDITED, version)
        length = len(text)


def cancel_solve(client: StdioClient, uri: str, random: Random) -> float:
    """Returns the milliseconds until the worker has stopped, seen by its refusing the next job."""
    request = client.begin_command("solve", uri, k="90%", method="ilp")
    time.sleep(random.choice([0, 0.002, 0.01, 0.05, 0.2]))
    start = time.perf_counter()
    client.notify("$/cancelRequest", {"id": request})
    for pending, code in (request, -32800), (client.begin_command("solve", uri, k="malformed"), -32602):
        try:
            client.result_of(pending)
        except RpcError as error:
            if error.code == code:
                continue
        sys.exit(f"request {pending} did not end with the error {code}")
    return 1000 * (client.arrival - start)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=100_000)
    parser.add_argument("--solves", type=int, default=1000)
    options = parser.parse_args()
    random, client = Random(1), StdioClient(BINARY)
    memory: list[float] = []
    stops: list[float] = []

    with tempfile.TemporaryDirectory() as folder:
        for name, content in triangle_files().items():
            Path(folder, name).write_text(content)
        uri = Path(folder, "q.dl").as_uri()
        client.initialize()
        client.open(uri, TRIANGLE)
        client.open(EDITED, many_queries(20))
        edits = options.edits // ROUNDS // 2 * 2
        for done in range(ROUNDS):
            make_edits(client, random, range(2 + done * edits, 2 + (done + 1) * edits))
            stops += [cancel_solve(client, uri, random) for _ in range(options.solves // ROUNDS)]
            memory.append(resident_mebibytes(client.process.pid))
            workers = sum(map(resident_mebibytes, client.workers()))
            print(f"{done + 1}/{ROUNDS}: server {memory[-1]:.1f} MiB, worker {workers:.1f} MiB")
        client.close_document(uri)
        eventually(lambda: not client.workers())
        left = len(client.workers())
    client.stop()

    growth, slowest = memory[-1] / memory[0], max(stops, default=0)
    print(f"memory: {growth:.2f} times that after the first tenth (target {ALLOWED_GROWTH})")
    print(f"slowest stop: {slowest:.0f} ms (target {CANCEL_MILLISECONDS}); processes left: {left}")
    met = growth <= ALLOWED_GROWTH and slowest <= CANCEL_MILLISECONDS and left == 0
    print("targets met" if met else "TARGET MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
