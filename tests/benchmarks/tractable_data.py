"""The inputs of the tractable benchmark. They are the same on every run, and are kept once made."""

import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import duckdb


@dataclass(frozen=True)
class Workload:
    name: str
    query: Path
    counts: tuple[str, ...] = ()
    """Ways for DuckDB to count the same join from the same files."""


def make_once(folder: Path, fill: Callable[[Path], object]) -> Path:
    if not folder.exists():
        partial = folder.with_name(folder.name + ".partial")
        shutil.rmtree(partial, ignore_errors=True)
        partial.mkdir(parents=True)
        fill(partial)
        partial.rename(folder)
    return folder


def write_tables(folder: Path, rows: int, **tables: str) -> None:
    """Each table is a select over `i`; draw(i, salt) is uniform in [0, 1)."""
    with duckdb.connect() as connection:
        connection.execute("set enable_progress_bar = false")
        connection.execute("create macro draw(i, salt) as hash(i * 16 + salt) / 2.0 ** 64")
        for name, columns in tables.items():
            connection.sql(f"select {columns} from range({rows}) t(i)").write_csv(str(folder / f"{name}.csv"))


def write_query(folder: Path, text: str) -> Path:
    (folder / "query.dl").write_text(text)
    return folder / "query.dl"


def csv(folder: Path, name: str) -> str:
    return "read_csv('" + str(folder / f"{name}.csv").replace("'", "''") + "')"


def tpch_files(data: Path, scale: float) -> Path:
    command = [
        "tpchgen-cli",
        "csv",
        f"--scale-factor={scale}",
        "--tables=customer,orders,lineitem",
        "--output-dir",
    ]
    return make_once(data / f"tpch-{scale}", lambda new: subprocess.run([*command, new], check=True))


def revenue(data: Path, scale: float) -> Workload:
    """Its count is the number of customers that make half of the revenue."""
    folder = tpch_files(data, scale)
    query = folder / "revenue.dl"
    query.write_text(
        "// delprop: only customer\n"
        "Revenue(sum(price * (1 - discount))) :-\n"
        "  customer(c_custkey: c), orders(o_orderkey: o, o_custkey: c),\n"
        "  lineitem(l_orderkey: o, l_extendedprice: price, l_discount: discount).\n"
    )
    term = "l_extendedprice::decimal(15, 2) * (1 - l_discount::decimal(15, 2))"
    by_customer = (
        f"select sum({term}) as revenue from {csv(folder, 'customer')}"
        f" join {csv(folder, 'orders')} on c_custkey = o_custkey"
        f" join {csv(folder, 'lineitem')} on o_orderkey = l_orderkey group by c_custkey"
    )
    count = (
        "select count(*) from (select sum(revenue) over () as total,"
        " sum(revenue) over (order by revenue desc rows unbounded preceding) - revenue as before"
        f" from ({by_customer})) where 2 * before < total"
    )
    return Workload(f"TPC-H revenue by customer, scale factor {scale}", query, (count,))


def tpch(data: Path, scale: int) -> Workload:
    folder = tpch_files(data, scale)
    query = write_query(
        folder,
        '.input customer(columns="c_custkey:c_name")\n'
        '.input orders(columns="o_orderkey:o_custkey")\n'
        '.input lineitem(columns="l_orderkey:l_linenumber")\n'
        "Q(...) :- customer(c, name), orders(o, c), lineitem(o, line).\n",
    )
    count = (
        f"select count(*) from {csv(folder, 'customer')}"
        f" join {csv(folder, 'orders')} on c_custkey = o_custkey"
        f" join {csv(folder, 'lineitem')} on o_orderkey = l_orderkey"
    )
    return Workload(f"TPC-H, three tables, scale factor {scale}", query, (count,))


def skewed(data: Path, rows: int, keys: str) -> Workload:
    """Both tables favour the same keys: the commonest holds thousands of times the rows of the rarest."""
    prefix = "" if keys == "integer" else "'k' || "

    def columns(salt: int) -> str:
        hub = f"{prefix}floor({rows // 10} * draw(i, {salt}) ** 2)::bigint"
        return f"{hub} as hub, floor({rows} * draw(i, {salt + 1}))::bigint as item"

    folder = make_once(
        data / f"skewed-{keys}-{rows}", lambda new: write_tables(new, rows // 2, r=columns(0), s=columns(2))
    )
    query = write_query(
        folder, '.input r(columns="hub:item")\n.input s(columns="hub:item")\nQ(...) :- r(h, a), s(h, b).\n'
    )
    r, s = csv(folder, "r"), csv(folder, "s")
    counts = (
        f"select count(*) from {r} join {s} using (hub)",
        f"select sum(m * n) from (select hub, count(*) m from {r} group by 1)"
        f" join (select hub, count(*) n from {s} group by 1) using (hub)",
    )
    return Workload(f"Skewed pair, {rows // 10**6} million rows, {keys} keys", query, counts)


def fleets(data: Path, rows: int) -> Workload:
    """Itineraries of each airline times its aircraft: a sum of curves that are not concave."""
    airlines = rows // 400

    def airline(salt: int) -> str:
        return f"floor({airlines} * draw(i, {salt}) ** 2)::bigint as airline"

    def legs(salt: int) -> str:
        return f"{airline(salt)}, floor(40 * draw(i, {salt + 1}) ** 4)::bigint as hub, i as place"

    folder = make_once(
        data / f"fleets-{rows}",
        lambda new: write_tables(
            new, rows // 3, first=legs(0), second=legs(2), fleet=f"{airline(4)}, i as aircraft"
        ),
    )
    query = write_query(
        folder,
        '.input first(columns="airline:hub:place")\n.input second(columns="airline:hub:place")\n'
        '.input fleet(columns="airline:aircraft")\n'
        "Q(...) :- first(airline, h, a), second(airline, h, b), fleet(airline, aircraft).\n",
    )
    return Workload(f"Sum of products, {rows / 10**6:g} million rows", query)
