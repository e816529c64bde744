"""One set of tables in each engine. The engine is the judge: it runs a query before and after a script."""

import itertools
import re
import shutil

import duckdb

NUMBERS = itertools.count()


def statements(script):
    return re.findall(r"((?:'[^']*'|\"[^\"]*\"|[^;'\"])+);", re.sub(r"(?m)^-- .*\n", "", script))


class PostgresStore:
    def __init__(self, server, script):
        self.server, self.name = server, f"store{next(NUMBERS)}"
        server.run("postgres", f"CREATE DATABASE {self.name}")
        self.location = server.address(self.name)
        self.run(script)

    def run(self, sql):
        return self.server.run(self.name, sql)

    def after(self, script, *queries):
        copy = f"copy{next(NUMBERS)}"
        self.server.run("postgres", f"CREATE DATABASE {copy} TEMPLATE {self.name}")
        # This moves the rows, as a script must allow for.
        self.server.run(copy, f"VACUUM FULL; {script}")
        return [self.server.run(copy, query) for query in queries]


class DuckDbStore:
    def __init__(self, folder, script):
        self.location = self.file = folder / f"store{next(NUMBERS)}.duckdb"
        self.run(script)

    def run(self, sql):
        with duckdb.connect(self.file) as database:
            return database.execute(sql).fetchall()

    def after(self, script, *queries):
        with duckdb.connect(shutil.copy(self.file, self.file.with_name("copy.duckdb"))) as database:
            database.execute(script)
            return [database.execute(query).fetchall() for query in queries]


class ParquetStore(DuckDbStore):
    def __init__(self, folder, script):
        super().__init__(folder, script)
        # DuckDB takes brackets and stars in a path for a pattern.
        self.location = folder / f"it's [{next(NUMBERS)}] *"
        self.location.mkdir()
        with duckdb.connect(self.file) as database:
            for (table,) in database.execute("SELECT table_name FROM duckdb_tables()").fetchall():
                rows = database.sql(f'FROM "{table.replace(chr(34), 2 * chr(34))}"')
                rows.write_parquet(str(self.location / f"{table}.parquet"))


class TrinoStore:
    def __init__(self, server, script):
        self.server, self.path = server, f"memory/store{next(NUMBERS)}"
        server.run(f"CREATE SCHEMA {self.path.replace('/', '.')}")
        self.location = server.address(self.path)
        for statement in statements(script.replace(" PRIMARY KEY", "").replace(" TEXT", " VARCHAR")):
            self.run(statement)

    def run(self, sql):
        return self.server.run(sql, self.path)

    def after(self, script, *queries):
        """The memory connector cannot delete, so a table is hidden behind the rows that the script spares."""
        conditions = {}
        for statement in statements(script):
            table, condition = re.fullmatch(
                r'(?s)\s*DELETE FROM "memory"\."\w+"\.(".*?") WHERE (.*)', statement
            ).groups()
            self.run(f"SELECT count(*) FROM {table} WHERE {condition}")  # It must also run as it stands.
            conditions.setdefault(table, []).append(f"({condition})")
        schema = self.path.replace("/", ".")
        spared = ", ".join(
            f"{table} AS (SELECT * FROM {schema}.{table} WHERE NOT coalesce({' OR '.join(tests)}, false))"
            for table, tests in conditions.items()
        )
        return [self.run(f"WITH {spared} {query}") for query in queries]
