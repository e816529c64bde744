"""TPC-H in SQL on Parquet, PostgreSQL and Trino, beside each engine's own time for the query."""

import argparse
import re
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb
from measure import BINARY, DATA_FOLDER, ROOT, best_delprop, judged, print_header, print_row
from tractable_data import make_once

sys.path.append(str(ROOT / "tests/servers"))
from engines import CACHE, Postgres, Trino

MOST_RATIO = 3
MOST_BYTES_ON_TRINO = 100e6
# The table that may lose rows, for each query that is timed.
DELETABLE = {
    3: "customer",
    5: "customer",
    6: "lineitem",
    7: "supplier",
    10: "customer",
    12: "orders",
    19: "part",
}
# The column whose total is the measure; "revenue" elsewhere.
MEASURES = {
    1: "sum_qty",
    4: "order_count",
    9: "sum_profit",
    12: "high_line_count",
    16: "supplier_cnt",
    21: "numwait",
}
KEYS = {
    "region": "r_regionkey",
    "nation": "n_nationkey",
    "supplier": "s_suppkey",
    "customer": "c_custkey",
    "part": "p_partkey",
    "partsupp": "ps_partkey, ps_suppkey",
    "orders": "o_orderkey",
    "lineitem": "l_orderkey, l_linenumber",
}


@dataclass(frozen=True)
class Engine:
    location: str
    run: Callable[[str], list[Any]]


def tpch_query(number: int) -> str:
    """From the generator that Trino ships, without the type that it writes before a decimal."""
    with zipfile.ZipFile(next(CACHE.glob("trino/plugin/*/io.trino.tpch*.jar"))) as jar:
        text = jar.read(f"io/trino/tpch/queries/q{number}.sql").decode()
    text = re.sub(r"(?i)decimal '([\d.]+)'", r"\1", text)
    text = re.sub(r"(?s)CREATE OR REPLACE VIEW (\w+) AS(.*?);", r"WITH \1 AS (\2)", text)
    return text.strip().rstrip(";")


def parquet_files(data: Path, scale: float) -> Path:
    command = ["tpchgen-cli", "parquet", f"--scale-factor={scale:g}", "--output-dir"]
    return make_once(
        data / f"tpch-parquet-{scale:g}", lambda new: subprocess.run([*command, new], check=True)
    )


@contextmanager
def parquet(data: Path, scale: float) -> Iterator[Engine]:
    folder = parquet_files(data, scale)
    with duckdb.connect(config={"threads": 2, "enable_external_file_cache": False}) as connection:
        connection.execute("set enable_progress_bar = false")
        for table in KEYS:
            connection.read_parquet(str(folder / f"{table}.parquet")).create_view(table)
        yield Engine(str(folder), lambda sql: connection.execute(sql).fetchall())


@contextmanager
def postgres(data: Path, scale: float) -> Iterator[Engine]:
    folder = parquet_files(data, scale)
    server = Postgres("shared_buffers=2GB", "work_mem=64MB", "max_wal_size=8GB", "autovacuum=off")
    try:
        for table, key in KEYS.items():
            rows, text = duckdb.read_parquet(str(folder / f"{table}.parquet")), server.folder / "rows.csv"
            rows.write_csv(str(text), header=False)
            columns = ", ".join(f"{name} {kind}" for name, kind in zip(rows.columns, rows.types, strict=True))
            load = f"CREATE UNLOGGED TABLE {table}({columns}); COPY {table} FROM '{text}' (FORMAT csv)"
            server.run(
                "postgres", f"{load}; ALTER TABLE {table} ADD PRIMARY KEY ({key}); VACUUM ANALYZE {table}"
            )
        yield Engine(server.address("postgres"), lambda sql: server.run("postgres", sql))
    finally:
        server.stop()


@contextmanager
def trino(_: Path, scale: float) -> Iterator[Engine]:
    server, path = Trino("6G"), "tpch/tiny" if scale < 1 else f"tpch/sf{scale:g}"
    try:
        server.wait()
        yield Engine(server.address(path), lambda sql: server.run(sql, path))
    finally:
        server.stop()


def query_file(scratch: Path, number: int) -> Path:
    (scratch / f"q{number}.sql").write_text(tpch_query(number))
    return scratch / f"q{number}.sql"


def is_total(engine: Engine, number: int, answers: str) -> bool:
    whole = re.sub(r"LIMIT \d+$", "", tpch_query(number))
    [[total]] = engine.run(f"SELECT sum({MEASURES.get(number, 'revenue')}) FROM ({whole}) AS groups")
    return Decimal(answers) == Decimal(total)


def seconds_of(engine: Engine, sql: str) -> float:
    start = time.perf_counter()
    engine.run(sql)
    return time.perf_counter() - start


def beside_engine(name: str, engine: Engine, scratch: Path, number: int, repeats: int) -> bool:
    flags = ["--database", engine.location, "--only", DELETABLE[number], "-k", "50%"]
    ours = best_delprop(repeats, "solve", query_file(scratch, number), *flags)
    is_right = ours.result["optimal"] and is_total(engine, number, ours.result["answers"])
    theirs = min(seconds_of(engine, tpch_query(number)) for _ in range(repeats))
    ratio = ours.seconds / theirs
    print_row(
        name,
        f"Q{number}, {DELETABLE[number]}",
        judged(f"{ours.result['cost']:,}", is_right),
        f"{ours.seconds:.2f} s",
        f"{theirs:.2f} s",
        judged(f"{ratio:.1f}", ratio <= MOST_RATIO),
        f"{ours.peak_bytes / 1e6:,.0f} MB",
    )
    return is_right and ratio <= MOST_RATIO


def memory_on_trino(engine: Engine, scratch: Path, scale: int) -> bool:
    location = f"{engine.location.rsplit('/', 1)[0]}/sf{scale}"
    run = best_delprop(
        1, "solve", query_file(scratch, 3), "--database", location, "--only", "customer", "-k", "1%"
    )
    met = run.peak_bytes < MOST_BYTES_ON_TRINO
    print_row(
        f"sf{scale}",
        f"{run.result['cost']:,}",
        f"{run.seconds:.0f} s",
        judged(f"{run.peak_bytes / 1e6:.0f} MB", met),
    )
    return met


def outcome(engine: Engine, scratch: Path, number: int) -> tuple[str, bool]:
    command = [BINARY, "solve", str(query_file(scratch, number)), "--database", engine.location, "-k", "1"]
    done = subprocess.run([*command, "--format", "json"], capture_output=True, text=True, check=False)
    if answers := re.search(r'"answers": "(.*?)"', done.stdout):
        is_right = is_total(engine, number, answers[1])
        return judged("the engine's total", is_right), is_right
    errors = re.findall(r"error: (.*)", done.stderr)
    return (errors or [done.stderr])[0], number not in DELETABLE


def main() -> int:
    engines = {"parquet": parquet, "postgres": postgres, "trino": trino}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA_FOLDER, help="where to keep the inputs")
    parser.add_argument("--repeats", type=int, default=3, help="the best of this many runs counts")
    parser.add_argument("--scale", type=float, default=1, help="TPC-H's scale factor")
    parser.add_argument("--engines", nargs="*", choices=engines, default=list(engines))
    parser.add_argument("--queries", nargs="*", type=int, choices=DELETABLE, default=list(DELETABLE))
    parser.add_argument(
        "--memory", nargs="*", type=int, default=[1, 10], help="the scales for memory on Trino"
    )
    options, met = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        print_header("Query", "With every table deletable, at scale factor 0.01")
        with parquet(options.data, 0.01) as engine:
            for number in range(1, 23):
                text, is_met = outcome(engine, scratch, number)
                print_row(number, text)
                met.append(is_met)
        for name in options.engines:
            with engines[name](options.data, options.scale) as engine:
                print_header(
                    "Engine",
                    "Query and table, at k = 50%",
                    "Deletions",
                    "delprop",
                    "Engine",
                    "Ratio",
                    "Memory",
                )
                met += [
                    beside_engine(name, engine, scratch, number, options.repeats)
                    for number in options.queries
                ]
                if name == "trino":
                    print_header("Q3 on Trino, at k = 1%", "Deletions", "Time", "Peak memory")
                    met += [memory_on_trino(engine, scratch, scale) for scale in options.memory]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
