#!/usr/bin/env python3
"""From an edit to its diagnostics in a file of 1,000 queries, beside the time to open that file.

A time runs from just before the notification is written until the last byte of the diagnostics has arrived.
"""

import argparse
import statistics
import sys
import time
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "e2e/lsp"))

from lsp_client import BINARY, StdioClient
from lsp_samples import many_queries

URI = "file:///home/someone/project/queries.dl"
FRAME_MILLISECONDS = 16


def opening_time(client: StdioClient, text: str) -> float:
    start = time.perf_counter()
    client.open(URI, text)
    return 1000 * (client.arrival - start)


def keystroke_times(client: StdioClient, text: str, rules: int) -> list[float]:
    """Types one more atom into some rules, a key at a time, so most keystrokes leave a syntax error."""
    lines = text.splitlines()
    times: list[float] = []
    for line in Random(1).sample(range(len(lines)), rules):
        for typed, key in enumerate(", extra(z)"):
            place = {"line": line, "character": len(lines[line]) - 1 + typed}
            version = len(times) + 2
            start = time.perf_counter()
            client.change(URI, version, {"range": {"start": place, "end": place}, "text": key})
            client.diagnostics(URI, version)
            times.append(1000 * (client.arrival - start))
    return times


def self_joins(count: int) -> str:
    """One a line, of random shapes, so that nearly every edit that parses searches for a new gadget."""
    random = Random(1)
    lines = []
    for number in range(count):
        pairs = [random.sample("vwxyz", 2) for _ in range(random.randint(2, 4))]
        atoms = [f"edge{number}({a}, {b})" for a, b in pairs]
        used = sorted({variable for pair in pairs for variable in pair})
        atoms += [f"{name}{number}({random.choice(used)})" for name in "AB"[: random.randint(0, 2)]]
        head = used[: random.randint(0, len(used))]
        lines.append(f"Q{number}({', '.join(head)}) :- {', '.join(atoms)}.\n")
    return "".join(lines)


def measure(title: str, text: str) -> bool:
    client = StdioClient(BINARY)
    client.initialize()
    openings = [opening_time(client, text) for _ in range(9)]
    opening = statistics.median(openings)
    edits = keystroke_times(client, text, min(30, text.count("\n")))
    client.stop()

    edit, slow_edit = statistics.median(edits), statistics.quantiles(edits, n=20)[-1]
    print(title)
    print(f"open, first                  {openings[0]:7.1f} ms")
    print(f"open, median                 {opening:7.1f} ms")
    print(
        f"edit, median of {len(edits)}          {edit:7.1f} ms  {edit / opening:.2f} of opening (target 0.33)"
    )
    print(f"edit, 95th percentile        {slow_edit:7.1f} ms  (target {FRAME_MILLISECONDS})")
    return 3 * edit <= opening and slow_edit <= FRAME_MILLISECONDS


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--queries", type=int, default=1000)
    count = parser.parse_args().queries
    met = measure("Without self-joins", many_queries(count))
    met &= measure("\nSelf-joins", self_joins(count))
    print("targets met" if met else "TARGET MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
