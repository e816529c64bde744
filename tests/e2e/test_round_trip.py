"""A result holds at the source. SQLite is the judge: solve, export, apply, count again.

$DELPROP_CASES multiplies the number of seeds.
"""

import json
import os
import random
import re
import sqlite3
from contextlib import closing

import pytest

SEEDS = range(120 * int(os.environ.get("DELPROP_CASES", "1")))
VALUES = {
    "integer": [1, 2, 3, 2**53 + 1, 2**53 + 2],
    "real": [1.0, 2.0, 0.1 + 0.2, 0.3, 38.000037],
    "text": ["1", "a", "A", "it's", "one\r\ntwo"],
    "text collate nocase": ["a", "A", "b"],
    "": [1, 1.0, "1", "a", 2.5, b"\x00\xff"],
}
BODIES = [
    "r(x, y)",
    "r(x, y), s(y, z)",
    "r(x, y), r(y, z)",
    "r(x, y), s(x, z)",
    "r(x, x), s(x, y)",
    "r(x, y), s(y, z), t(z, w)",
    "r(x, y), s(y, z), t(z, x)",
]
# Each says that the numbers at the source may differ, and why.
CAVEATS = re.compile(r"foreign key|cascade|nocase|numbers as text", re.IGNORECASE)


def create_tables(database, chance):
    """Tables r, s and t of columns a, b and note, each perhaps referring to the one before."""
    usual, parent = chance.choice(list(VALUES)), None
    for name in "rst":
        kinds = [usual if chance.random() < 0.9 else chance.choice(list(VALUES)) for _ in "ab"]
        key = chance.choice(["", "", ", primary key (a, b)", ", id integer primary key", ", unique (b)"])
        link = f" references {parent}(b) {chance.choice(['', 'on delete cascade'])}" if parent else ""
        rowless = " without rowid" if "(a, b)" in key and chance.random() < 0.5 else ""
        database.execute(f"create table {name}(a {kinds[0]}{link}, b {kinds[1]}, note{key}){rowless}")
        pools = [[*chance.sample(VALUES[kind], 3) * 3, None] for kind in kinds]
        for _ in range(chance.randint(4, 9)):
            row = [*map(chance.choice, pools), chance.choice(["x", "y"])]
            database.execute(f"insert or ignore into {name}(a, b, note) values (?, ?, ?)", row)
        if link:
            database.execute(
                f"delete from {name} where a not in (select b from {parent} where b is not null)"
            )
        parent = name if "unique" in key else None
    database.commit()


def random_query(chance):
    """Gives a rule, the SQL that counts its answers, and its tables."""
    atoms = re.findall(r"(\w)\((\w), (\w)\)", chance.choice(BODIES))
    column_of, conditions = {}, ["1"]
    for at, (_, *variables) in enumerate(atoms):
        for column, variable in zip("ab", variables, strict=True):
            if variable in column_of:
                conditions.append(f"{column_of[variable]} = t{at}.{column}")
            column_of.setdefault(variable, f"t{at}.{column}")
    source = ", ".join(f"{table} t{at}" for at, (table, *_) in enumerate(atoms))
    source += f" where {' and '.join(conditions)}"
    tables = sorted({table for table, *_ in atoms})
    counts_rows = chance.random() < 0.4
    head = ["count(*)"] if counts_rows else chance.sample(list(column_of), chance.randint(1, len(column_of)))
    rows = "1" if counts_rows else f"distinct {', '.join(map(column_of.get, head))}"
    options = "" if counts_rows else ", distinct=true"
    text = "".join(f'.input {table}(IO=sqlite, dbname="a.db"{options})\n' for table in tables)
    text += f"Q({', '.join(head)}) :- {', '.join(f'{t}(a: {a}, b: {b})' for t, a, b in atoms)}.\n"
    return text, f"select count(*) from (select {rows} from {source})", tables


def may_differ(database, tables):
    """Whether the schema or the cells give any ground for a caveat."""
    schema = str(database.execute("select sql from sqlite_schema").fetchall())
    rows = [row for table in tables for row in database.execute(f"select a, b from {table}")]
    kinds = {type(cell) for row in rows for cell in row if cell is not None}
    return re.search("nocase|references", schema) or len(kinds) > 1


@pytest.fixture(scope="module")
def outcomes():
    seen = []
    yield seen
    if len(seen) == len(SEEDS):
        assert seen.count("agreed") > len(SEEDS) / 2, "too few cases got as far as the comparison"


@pytest.mark.parametrize("seed", SEEDS)
def test_the_source_agrees_with_the_result(delprop, tmp_path, outcomes, seed):
    chance = random.Random(seed)
    text, count, tables = random_query(chance)
    (tmp_path / "q.dl").write_text(text)
    protected = chance.choice(tables) if len(tables) > 1 and chance.random() < 0.4 else None
    call = ["solve", tmp_path / "q.dl", "-k", chance.choice(["30%", "60%", "all"])]
    call += ["--protect", protected] if protected else []
    with closing(sqlite3.connect(tmp_path / "a.db")) as database:
        create_tables(database, chance)
        [before] = database.execute(count).fetchone()
        result = delprop.json(*call)
        warnings = [notice["message"] for notice in result["notices"] if notice["severity"] == "warning"]
        if any(map(CAVEATS.search, warnings)):
            assert may_differ(database, tables), warnings
            outcomes.append("warned")
            return
        assert int(result["answers"]) == before, json.dumps(result)

        export = delprop.run(*call, "--format", "sql")
        if export.returncode != 0:
            assert protected and "protected" in export.stderr and "cascade" in export.stderr.lower()
            outcomes.append("refused")
            return
        kept = database.execute(f"select * from {protected}").fetchall() if protected else None
        database.execute("pragma foreign_keys = on")
        try:
            database.executescript(export.stdout)
        except sqlite3.IntegrityError:
            assert "foreign key" in export.stderr.lower()
            outcomes.append("warned")
            return
        [after] = database.execute(count).fetchone()
        assert not protected or database.execute(f"select * from {protected}").fetchall() == kept
        assert before - after == int(result["removed"]) or "cascade" in export.stderr.lower(), export.stdout
        outcomes.append("agreed")
