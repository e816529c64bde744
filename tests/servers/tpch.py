"""TPC-H's queries and tables, for the tests and the benchmark."""

import re
import subprocess
import zipfile
from decimal import Decimal
from pathlib import Path

import duckdb
from engines import CACHE, Postgres

# The queries that are timed, each with the table that may lose rows.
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
MEASURES = {1: "sum_qty", 4: "order_count", 12: "high_line_count", 16: "supplier_cnt"}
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


def query(number: int) -> str:
    """From the generator that Trino ships, without the type that it writes before a decimal."""
    with zipfile.ZipFile(next(CACHE.glob("trino/plugin/*/io.trino.tpch*.jar"))) as jar:
        text = jar.read(f"io/trino/tpch/queries/q{number}.sql").decode()
    return re.sub(r"(?i)decimal '([\d.]+)'", r"\1", text).strip().rstrip(";")


def total_query(number: int) -> str:
    """Has the engine add up the measure over all groups."""
    whole = re.sub(r"LIMIT \d+$", "", query(number))
    return f"SELECT sum({MEASURES.get(number, 'revenue')}) FROM ({whole}) AS groups"


def is_total(answers: str, rows: list[list[str]]) -> bool:
    return Decimal(answers) == Decimal(rows[0][0])


def write_parquet(folder: Path, scale: float) -> None:
    command = ["tpchgen-cli", "parquet", "--quiet", f"--scale-factor={scale:g}", "--output-dir", str(folder)]
    subprocess.run(command, check=True)


def parquet_views(folder: Path) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(config={"enable_external_file_cache": False})
    connection.execute("SET enable_progress_bar = false")
    for table in KEYS:
        connection.read_parquet(str(folder / f"{table}.parquet")).create_view(table)
    return connection


def load(folder: Path, server: Postgres) -> None:
    """Makes the database `tpch` from Parquet files, with primary keys and no other index."""
    server.run("postgres", "CREATE DATABASE tpch")
    text = server.folder / "rows.csv"
    for table, key in KEYS.items():
        rows = duckdb.read_parquet(str(folder / f"{table}.parquet"))
        rows.write_csv(str(text), header=False)
        text.chmod(0o644)
        columns = ", ".join(f"{name} {kind}" for name, kind in zip(rows.columns, rows.types, strict=True))
        server.run(
            "tpch",
            f"""BEGIN; CREATE UNLOGGED TABLE {table}({columns});
            COPY {table} FROM '{text}' (FORMAT csv, FREEZE);
            ALTER TABLE {table} ADD PRIMARY KEY ({key}); COMMIT; ANALYZE {table}""",
        )
        text.unlink()
