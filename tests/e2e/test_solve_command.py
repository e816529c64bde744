"""`solve`, `curve`, `verify` and `witness`: what they print, and how they refuse."""

import csv
import io
import json

import pytest

SMALL = {
    "q.dl": "Q(a, b) :- R(a), S(a, b).\n",
    "R.facts": "y\nx\nx\nlonely\n",
    "S.facts": "x\t1\nx\t2\ny\t1\n",
}


@pytest.fixture
def small(files):
    return files(SMALL) / "q.dl"


def test_json_points_at_the_rows_and_tells_how_they_were_read(delprop, small):
    result = delprop.json("solve", "q.dl", "-k", "50%", cwd=small.parent)
    assert [result[key] for key in ("answers", "k", "removed", "cost", "lower_bound", "optimal")] == [
        "3",
        "2",
        "2",
        1,
        1,
        True,
    ]
    path = str(small.parent / "R.facts")
    assert result["deletions"] == [
        {"relation": "R", "values": ["x"], "share": "2", "source": "R.facts", "path": path, "rows": [2, 3]}
    ]
    assert result["inputs"][0] == {
        "relation": "R",
        "source": "R.facts",
        "rows": 4,
        "duplicates": 1,
        "header": False,
        "delimiter": "\t",
        "encoding": "UTF-8",
    }
    assert result["relations"][0] == {"name": "R", "columns": [""], "tuples": 3, "unjoined": 1}


def test_text_says_the_same(delprop, small):
    text = delprop.text("solve", "q.dl", "-k", 2, cwd=small.parent)
    assert text.startswith("Deleting 1 tuple removes 2 of the 3 answers of Q (66.7%).\nProven optimal")
    assert "R(x)  R.facts:2, 3  removes 2 (66.7%)\n" in text
    assert "4 rows, 1 duplicate, no header, tab-separated, UTF-8" in text
    assert "1 tuple joins with nothing" in text


def test_an_export_leaves_the_summary_to_standard_error(delprop, small):
    done = delprop.run("solve", small, "-k", 2, "--format", "csv")
    assert len(list(csv.reader(io.StringIO(done.stdout)))) == 2
    assert "Proven optimal" in done.stderr and "4 rows" in done.stderr


def test_a_tuple_from_two_sources_names_both(delprop, small):
    text = "R(x).\n.input R\nQ(a, b) :- R(a), S(a, b)."
    [deletion] = delprop.json("solve", "-", "-k", 2, "-F", small.parent, input=text)["deletions"]
    places = {
        source["source"].split("/")[-1]: source["rows"] for source in [deletion, *deletion["other_sources"]]
    }
    assert places == {"<stdin>": [1], "R.facts": [2, 3]}


def test_long_lists_are_cut_unless_asked_for(delprop):
    text = "".join(f"R({i}).\n" for i in range(1500)) + "Q(a) :- R(a)."
    short = delprop.text("solve", "-", "-k", "all", input=text)
    assert short.count("\n  R(") == 10 and "and 1,490 more" in short
    assert delprop.text("solve", "-", "-k", "all", "--show", "all", input=text).count("\n  R(") == 1500


def test_data_cannot_drive_the_terminal(delprop, files):
    value = '\x1b[2J\u202e"\\\x9b'
    file = files({"q.dl": "Q(a) :- R(a).", "R.facts": f"{value}\n"}) / "q.dl"
    assert r'R("\x1b[2J\u202e\"\\\u009b")' in delprop.text("solve", file, "-k", 1)
    assert delprop.json("solve", file, "-k", 1)["deletions"][0]["values"] == [value]
    assert "\x1b" not in delprop.fails("solve", file, "-k", 1, "--query", "\x1b[2J")


def test_prices_and_budgets_are_exact_decimals(delprop, files):
    file = (
        files({"q.dl": '.input R(cost="1")\nQ(a) :- R(a).', "R.facts": "a\t0.1\nb\t0.2\nc\t1000.5\n"})
        / "q.dl"
    )
    assert '"cost": 0.3, "lower_bound": 0.3,' in delprop.text("solve", file, "-k", 2, "--format", "json")
    result = delprop.json("solve", file, "--budget", "0.3")
    assert (result["removed"], result["removed_bound"], result["budget"]) == ("2", "2", 0.3)
    assert [deletion["cost"] for deletion in result["deletions"]] == [0.1, 0.2]
    assert "at a cost of 1,000.8" in delprop.text("solve", file, "-k", "all")


def test_a_budget_is_optimal_only_if_nothing_removes_more(delprop):
    # Greedy takes u0 first and covers five edges, where v1, v2 and v3 cover all six.
    text = "R(u0). R(u1). R(u2). R(u3). T(v1). T(v2). T(v3).\nQ(a, b) :- R(a), S(a, b), T(b).\n"
    text += "".join(f"S(u0, v{i}). S(u{i}, v{i}).\n" for i in (1, 2, 3))
    for method in "greedy", "primal-dual", "exact":
        result = delprop.json("solve", "-", "--budget", 3, "--method", method, input=text)
        assert result["optimal"] == (result["removed"] == "6" and result["lower_bound"] == 3), result
        assert result["optimal"] == result["quality"].startswith("Proven optimal")
    assert result["optimal"]


def test_counts_outgrow_64_bits(delprop):
    text = "".join(f"R{r}({i}).\n" for r in range(30) for i in range(10))
    text += "Q(...) :- " + ", ".join(f"R{r}(x{r})" for r in range(30)) + "."
    result = delprop.json("solve", "-", "-k", "50%", input=text)
    assert (result["answers"], result["removed"], result["cost"]) == (str(10**30), str(10**30 // 2), 5)
    assert f"{10**30:,}" in delprop.text("curve", "-", input=text)
    assert ">1e30<" in delprop.text("curve", "-", "--format", "svg", input=text)


@pytest.mark.parametrize(
    ("text", "flags", "naming"),
    [
        ("", [], "no query"),
        ("R(a). P(x) :- R(x). Q(x) :- R(x).", [], "--query: P, Q"),
        ("R(a). Q(x) :- R(x).", ["--query", "Nope"], "Nope"),
        ("R(a). Q(x) :- R(x).", ["--protect", "Nope"], "Nope"),
        ("R(a). Q(x) :- R(x).", ["--protect", "R"], "protected"),
        ("R(a).\nQ(x) :- R(x), !R(x).", [], "<stdin>:2:1: error: Q is unsupported"),
        ("R(a).\nQ(x, y) :- R(x).", [], "<stdin>:2:6: error"),
        ("R(a). S(b). Q(x) :- R(x), S(x).", [], "no answers"),
    ],
)
def test_a_fault_is_status_1_and_prints_no_result(delprop, text, flags, naming):
    done = delprop.run("solve", "-", "-k", 1, *flags, input=text)
    assert (done.returncode, done.stdout) == (1, "")
    assert naming in done.stderr


def test_a_broken_rule_does_not_stop_another_query(delprop):
    assert (
        delprop.json("solve", "-", "-k", 1, "--query", "Q", input="R(a).\nP(x, y) :- R(x).\nQ(x) :- R(x).")[
            "cost"
        ]
        == 1
    )


def test_the_curve_in_each_format(delprop, small):
    points = delprop.json("curve", small)["points"]
    assert [(p["cost"], p["removed"], p["optimal"]) for p in points] == [(1, "2", True), (2, "3", True)]
    assert (
        delprop.text("curve", small, "--format", "csv")
        == "cost,removed,optimal,removed_bound\n1,2,true,2\n2,3,true,3\n"
    )
    assert "1        2  66.7%  ▲\n" in delprop.text("curve", small, "-k", 1)
    assert "none is marked" in delprop.run("curve", small, "-k", 4).stderr


def test_every_example_solves_and_verifies(delprop, examples):
    paths = [path for path in examples.rglob("*.dl") if path.stem not in ("queries", "witness")]
    assert len(paths) > 10
    for path in paths:
        flags = ["--query", "Leaving"] if path.stem == "view" else []
        saved = delprop.text("solve", path, "-k", "30%", "--time-limit", 1, "--format", "json", *flags)
        result = json.loads(saved)
        assert float(result["removed"]) >= float(result["k"]) > 0, path
        assert (
            delprop.json("verify", path, "--deletions", "-", input=saved)["removed"] == result["removed"]
        ), path


@pytest.mark.parametrize(
    ("release", "counted"), [("0.1.0", ("5", "4", 1.75)), ("0.2.0", ("12.1", "10.6", 3))]
)
def test_a_result_saved_by_an_earlier_release_still_verifies(delprop, root, release, counted):
    folder = root / "tests/e2e/saved" / release
    result = delprop.json("verify", folder / "query.dl", "--deletions", folder / "result.json")
    assert (result["verified"], result["answers"], result["removed"], result["cost"]) == (True, *counted)


@pytest.mark.parametrize(
    ("change", "flags", "naming"),
    [
        ({"removed": "3"}, [], "the result says 3"),
        ({"k": "3"}, [], "short of k = 3"),
        ({"cost": 2}, [], "cost 1, but"),
        ({"deletions": [{"relation": "R", "values": ["ghost"]}]}, [], "R(ghost) is not in the data"),
        ({}, ["--protect", "R"], "R(x) is protected"),
    ],
)
def test_verify_catches_a_false_claim(delprop, small, change, flags, naming):
    saved = json.dumps(delprop.json("solve", small, "-k", 2) | change)
    done = delprop.run("verify", small, "--deletions", "-", "--format", "json", *flags, input=saved)
    assert (done.returncode, json.loads(done.stdout)["verified"]) == (1, False)
    assert naming in done.stderr


def test_verify_counts_a_bare_list(delprop, small):
    saved = '{"deletions": [{"relation": "S", "values": ["x", 2]}]}'
    assert delprop.json("verify", small, "--deletions", "-", input=saved)["removed"] == "1"


@pytest.mark.parametrize(
    ("saved", "naming"),
    [
        ('{\n"deletions": [', "<stdin>:2"),
        ("[]", "deletions"),
        ('{"deletions": [1]}', "objects"),
        ('{"deletions": [{"relation": "R"}]}', "deletion 1"),
        ('{"deletions": [], "removed": "many"}', "removed"),
        ('{"deletions": [], "format_version": 2}', "newer"),
        pytest.param("[" * 100_000, "nested", id="deep"),
    ],
)
def test_verify_names_what_is_wrong_with_a_file(delprop, small, saved, naming):
    assert naming in delprop.fails("verify", small, "--deletions", "-", input=saved)


def test_a_witness_solves_vertex_cover(delprop, examples, tmp_path):
    query = examples / "features/witness.dl"
    for flags, edges, cover in ([], 6, 3), (["--graph", query.parent / "edges.tsv"], 7, 4):
        made = delprop.json("witness", query, "--out", tmp_path / "new/out", *flags)
        result = delprop.json("solve", made["files"][0], "-k", "all")
        assert (made["edges"], int(result["answers"]), result["cost"]) == (
            edges,
            edges * int(made["answers_per_edge"]),
            cover,
        )


def test_a_witness_replaces_no_file_of_the_user(delprop, files):
    folder = files({"query.dl": "Q(a, b) :- R(a), S(a, b), T(b)."})
    assert "would replace" in delprop.fails("witness", folder / "query.dl", "--out", folder)
    assert [path.name for path in folder.iterdir()] == ["query.dl"]


def test_a_doubtful_graph_is_not_read_in_silence(delprop, examples, files):
    folder = files({"titled.tsv": "My graph\t\na\t1\n", "wide.tsv": "a\t1\t5\nb\t2\t7\n"})
    call = "witness", examples / "features/witness.dl", "--out", folder / "out", "--graph"
    assert "titled.tsv:1: error: this edge lacks a vertex" in delprop.fails(*call, folder / "titled.tsv")
    assert "warning" in delprop.run(*call, folder / "wide.tsv").stderr


def test_a_tractable_query_has_no_witness(delprop, small):
    assert "ptime" in delprop.fails("witness", small, "--out", small.parent / "out")
    assert not (small.parent / "out").exists()
