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


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--queries", type=int, default=1000)
    options = parser.parse_args()
    text = many_queries(options.queries)

    client = StdioClient(BINARY)
    client.initialize()
    opening = statistics.median(opening_time(client, text) for _ in range(9))
    edits = keystroke_times(client, text, min(30, options.queries))
    client.stop()

    edit, slow_edit = statistics.median(edits), statistics.quantiles(edits, n=20)[-1]
    met = 3 * edit <= opening and slow_edit <= FRAME_MILLISECONDS
    print(f"open, median                 {opening:7.1f} ms")
    print(
        f"edit, median of {len(edits)}          {edit:7.1f} ms  {edit / opening:.2f} of opening (target 0.33)"
    )
    print(f"edit, 95th percentile        {slow_edit:7.1f} ms  (target {FRAME_MILLISECONDS})")
    print("targets met" if met else "TARGET MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
