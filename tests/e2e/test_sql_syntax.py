"""SQLite's own syntax and collations, with SQLite as the judge, and the commands that precede a query."""

import sqlite3
from contextlib import closing

import pytest

SETUP = """
create table pet(id integer primary key, name text, age int, kind text collate nocase);
insert into pet values (1, 'Rex', 3, 'Dog'), (2, 'rex', 7, 'dog'), (3, 'Tom', null, 'cat'),
  (4, 'Pip', 1, 'Cat');
create table tag(id int, name text collate nocase, padded text collate rtrim);
insert into tag values (1, 'REX', 'rex '), (1, 'rex', 'Rex'), (3, 'tom', 'TOM'), (9, 'Pip', 'pip');
create table young(age int);
insert into young values (1), (3);
create view lowered as select id, lower(name) as name from pet;
create view loose as select id, name collate nocase as name from pet;
"""


@pytest.fixture
def arguments(files):
    """Gives the arguments that name a query and the database, which is the last of them."""

    def make(query):
        folder = files({"q.sql": query})
        with closing(sqlite3.connect(folder / "pets.db")) as database:
            database.executescript(SETUP)
        return [folder / "q.sql", "--database", folder / "pets.db"]

    return make


def diagnostics(delprop, arguments):
    done = delprop.run("check", *arguments)
    return done.stdout + done.stderr


@pytest.mark.parametrize(
    "rest",
    [
        "lowered l join tag on l.name = tag.name",
        "lowered l join tag on tag.name = l.name",
        "lowered join tag using (name)",
        "lowered l, tag where (l.id, l.name) = (tag.id, tag.name)",
        "lowered l, tag where l.name between tag.name and tag.name",
        "lowered where name in (select name from tag)",
        "lowered where name not in (select name from tag) -- delprop: protect tag",
        "loose l, tag where tag.padded = l.name",
        "loose l, tag where l.name = tag.padded",
        "loose l, pet where pet.name = l.name",
        "loose l, pet where pet.name || '' = l.name",
        "loose l, pet where l.name = pet.name collate binary",
        "loose where name = 'REX'",
        "loose where trim(name) = 'Rex'",
        "pet where name in (select name from loose)",
        "pet where name in (select name collate nocase from tag)",
        "(select distinct kind from pet) k, pet where k.kind = pet.kind",
        "pet, tag on tag.id = pet.id",
        "young, pet, tag using (id)",
        "(pet) join (tag) t on t.id = pet.id",
        "pet where age not in () and not age in ()",
        "pet where age in young or id not in main.young -- delprop: protect young",
        "pet where age > 2 = 1",
        "pet where 0 < age < 1 or id = 2 = 1",
        "pet, tag where pet.id = tag.id = 0",
        "pet, tag where tag.id = pet.age < 5",
        "pet where cast(age as unsigned big int) > 2 and cast(id as double precision) > 0",
        "pet where pet.'age' > 2",
        "pet where exists (select 1 from tag where tag.id = pet.id limit 1)",
        "pet where not exists (select 1 from tag where tag.id = pet.id limit 5) -- delprop: protect tag",
    ],
)
def test_sqlite_agrees_before_and_after_the_script(delprop, arguments, rest):
    query = f"select count(*) from {rest}"
    named = arguments(query)
    result = delprop.json("solve", *named, "-k", 1)
    script = delprop.text("solve", *named, "-k", 1, "--format", "sql")
    with closing(sqlite3.connect(named[-1])) as database:
        [(before,)] = database.execute(query)
        database.executescript(script)
        [(after,)] = database.execute(query)
    assert (int(result["answers"]), int(result["removed"]), result["checked"]) == (
        before,
        before - after,
        True,
    )


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("select * from pet where exists (select 1 from tag limit 0)", "LIMIT"),
        ("select * from pet where exists (select 1 from tag limit 1 offset 1)", "LIMIT"),
        ("select * from pet where id in (select id from tag limit 1)", "LIMIT"),
        ("select * from (select distinct kind from pet) k, pet where pet.name = k.kind", "same COLLATE"),
        ("select distinct oid from pet", "Write `rowid`"),
        ("select * from pet where name match 'rex'", "Write LIKE"),
        ("select id from pet union all select 5", "Give it a FROM"),
    ],
)
def test_valid_sql_that_is_not_taken_gets_a_rewrite(delprop, arguments, query, words):
    said = diagnostics(delprop, arguments(query))
    assert "[unsupported]" in said
    assert words in said


def test_a_numbered_parameter_is_an_error(delprop, arguments):
    assert "A parameter has no value" in diagnostics(delprop, arguments("select * from pet where age > ?1"))


@pytest.mark.parametrize(
    ("earlier", "warns"),
    [
        (".open other.db", True),
        (".read more.sql", True),
        (".import --csv more.csv pet", True),
        (".mode csv", False),
        ("drop view pet; create view pet as select * from tag;", False),
    ],
)
def test_an_earlier_command_gets_a_warning_if_it_matters(delprop, arguments, earlier, warns):
    said = diagnostics(delprop, arguments(f"{earlier}\nselect * from pet; select id from pet"))
    assert said.count("change what a later query returns") == warns
