"""The flags and comments that shape a question, and how results tell, save and verify it."""

import csv
import io
import json
import sqlite3
from contextlib import closing

import pytest

SHOP = {
    "shops.csv": "shop,town,rent\nn,Oslo,5\ns,Rome,1\ne,Riga,1\n",
    "sales.csv": "shop,item,price\ns,jam,2.25\ns,jam,2.25\nn,tea,6.10\ne,tea,1\ne,oil,0.5\n",
    "q.dl": """Revenue(sum(p)) :- sales(shop: s, price: p), shops(shop: s).
Sales(count(*)) :- sales(shop: s), shops(shop: s).
Tea(count(*)) :- sales(shop: s, item: "tea"), shops(shop: s).
""",
}
HALF = "--query", "Revenue", "-k", "50%"


@pytest.fixture
def shop(files):
    return files(SHOP) / "q.dl"


def with_comments(file, *lines):
    file.write_text("".join(f"// delprop: {line}\n" for line in lines) + SHOP["q.dl"])
    return file


def deleted(result):
    return [(deletion["relation"], *deletion["values"]) for deletion in result["deletions"]]


def verify(delprop, file, result, *flags):
    done = delprop.run(
        "verify", file, "--deletions", "-", "--format", "json", *flags, input=json.dumps(result)
    )
    return json.loads(done.stdout)


def test_a_sum_is_told_in_exact_decimals(delprop, shop):
    result = delprop.json("solve", shop, *HALF, "--only", "shops")
    assert [result[key] for key in ("measure", "answers", "k", "removed")] == ["sum", "12.1", "6.05", "6.1"]
    assert [(d["values"], d["share"], d["rows"]) for d in result["deletions"]] == [(["n"], "6.1", [2])]
    assert result["summary"] == "Deleting 1 row removes 6.10 of 12.10, the sum of Revenue (50.4%)."
    points = delprop.json("curve", shop, "--query", "Revenue", "--only", "shops")["points"]
    assert [point["removed"] for point in points] == ["6.1", "10.6", "12.1"]
    assert "10.60  87.6%  ▲" in delprop.text("curve", shop, "--query", "Revenue", "-k", "6.11")


def test_only_a_sum_takes_a_fraction(delprop, shop):
    assert delprop.json("solve", shop, "--query", "Revenue", "-k", "6.101")["cost"] == 2
    assert "whole number" in delprop.fails("solve", shop, "--query", "Sales", "-k", "1.000", status=2)


def test_people_see_the_largest_share_first(delprop, files):
    file = files(SHOP | {"shops.csv": "shop,town\ne,Riga\nn,Oslo\ns,Rome\n"}) / "q.dl"
    call = "solve", file, "--query", "Revenue", "-k", "all", "--only", "shops", "--columns", "TOWN"
    lines = [line for line in delprop.text(*call, "--show", 2).splitlines() if line.startswith("  shops(")]
    assert [line.split("  ")[1] for line in lines] == [
        "shops(shop: n, town: Oslo)",
        "shops(shop: s, town: Rome)",
    ]
    assert lines[1].endswith("shops.csv:4  removes 4.50 (37.2%)")
    sheet = csv.DictReader(io.StringIO(delprop.text(*call, "--format", "csv")))
    assert [(row["town"], row["share"]) for row in sheet] == [
        ("Oslo", "6.1"),
        ("Rome", "4.5"),
        ("Riga", "1.5"),
    ]
    assert delprop.json(*call)["deletions"][0]["columns"] == {"town": "Riga"}


def test_a_misspelt_column_does_not_cost_the_result(delprop, shop):
    done = delprop.run("solve", shop, *HALF, "--columns", "twon")
    assert done.returncode == 0 and "twon" in done.stderr


def test_a_flag_takes_the_place_of_the_comments_of_its_name(delprop, shop):
    with_comments(shop, "only shops", "cost shops.rent", "k 50%")
    call = "solve", shop, "--query", "Revenue"
    assert (delprop.json(*call)["cost"], deleted(delprop.json(*call))) == (5, [("shops", "n")])
    assert deleted(delprop.json(*call, "--budget", 2)) == [("shops", "s"), ("shops", "e")]
    result = delprop.json(*call, "--only", "sales")
    assert deleted(result) == [("sales", "n", "6.1")]
    assert result["question"] == {"only": ["sales"], "cost": ["shops.rent"]}


def test_a_malformed_comment_is_placed(delprop, shop):
    with_comments(shop, "k plenty")
    assert "q.dl:1:15: error" in delprop.fails("solve", shop, "--query", "Revenue")


def test_check_and_explain_follow_the_flags(delprop):
    text = "Q(a, b) :- R(a), S(a, b), T(b).\nP(a) :- U(a)."
    assert delprop.json("explain", "-", "--query", "Q", "--only", "R", input=text)["verdict"] == "ptime"
    for only, verdict in ("R", "ptime"), ("R,T", "np-hard"):
        queries = delprop.json("check", "-", "--only", only, input=text)["files"][0]["queries"]
        assert [query["verdict"] for query in queries] == [verdict, "ptime"]
    for flag in "--only", "--keep", "--spare":
        assert "Nope" in delprop.fails("check", "-", flag, "Nope", input=text)


def test_a_protected_row_stays(delprop, shop):
    call = "solve", shop, "--query", "Revenue", "-k", 4, "--only", "shops", "--protect-row"
    result = delprop.json(*call, 'shops("n")')
    assert deleted(result) == [("shops", "s")]
    assert "protected" in verify(delprop, shop, result, "--protect-row", "shops(s)")["problems"][0]
    assert "no row has" in delprop.fails(*call, "shops(w)")
    assert "its deletions have 1" in delprop.fails(*call, "shops(n, Oslo)")


def test_verify_asks_the_saved_question_and_counts_the_side_effects(delprop, shop):
    result = delprop.json(
        "solve", shop, "--query", "Revenue", "-k", 4, "--keep", "Tea", "--cost", "shops.rent"
    )
    effects = [{"query": "Tea", "answers": "2", "removed": "0"}]
    assert result["side_effects"] == effects
    checked = verify(delprop, with_comments(shop, "only sales"), result)
    assert (checked["verified"], checked["side_effects"]) == (True, effects)

    [problem] = verify(delprop, shop, result | {"side_effects": [effects[0] | {"removed": "1"}]})["problems"]
    assert "Tea" in problem and "says 1" in problem
    careless = {"query": "Revenue", "question": result["question"]}
    careless["deletions"] = [{"relation": "shops", "values": ["n"]}]
    assert "to be kept" in verify(delprop, shop, careless)["problems"][0]


def test_verify_refuses_a_question_that_it_cannot_ask(delprop, shop):
    saved = '{"query": "Sales", "deletions": [], "question": {"favour": ["x"]}}'
    assert "newer" in delprop.fails("verify", shop, "--deletions", "-", input=saved)


def test_equal_rows_are_told_apart_by_their_row(delprop, shop):
    result = delprop.json("solve", shop, "--query", "Sales", "-k", "all", "--only", "sales")
    assert verify(delprop, shop, result)["verified"]
    result["deletions"][1]["rows"] = result["deletions"][0]["rows"]
    assert verify(delprop, shop, result)["removed"] == "4"


def test_rows_of_a_table_are_told_apart_by_their_key(delprop, files):
    file = files({"q.dl": "Q(count(*)) :- t(x: x)."}) / "q.dl"
    flags = "--database", file.parent / "a.db"

    def run(script):
        with closing(sqlite3.connect(flags[1])) as database:
            database.executescript(script)

    run("create table t(id text primary key, x) without rowid; insert into t values ('b', 1), ('c', 1);")
    result = delprop.json("solve", file, "-k", "all", *flags)
    assert [deletion["key"] for deletion in result["deletions"]] == [{"id": "b"}, {"id": "c"}]
    run("insert into t values ('a', 1), ('a2', 2);")
    assert verify(delprop, file, result, *flags)["verified"]
    run("delete from t where id in ('a', 'c');")
    assert "not in the data" in verify(delprop, file, result, *flags)["problems"][0]


def test_a_folder_s_sql_is_checked_only_if_it_opts_in(delprop, files):
    folder = files(
        {"t.csv": "a\n1\n", "in.sql": "-- delprop: name Q\nselect a from t;", "out.sql": "drop table t;"}
    )
    [checked] = delprop.json("check", folder)["files"]
    assert [(query["name"], query["verdict"]) for query in checked["queries"]] == [("Q", "ptime")]
    assert delprop.text("fmt", "--check", folder) == ""


def test_a_quoted_line_hides_its_password(delprop):
    text = '.input t(database="postgresql://ann:hunter2@localhost/shop", colums="a")\nQ(a) :- t(a).'
    done = delprop.run("check", "-", input=text)
    assert "colums=" in done.stderr and "hunter2" not in done.stdout + done.stderr
