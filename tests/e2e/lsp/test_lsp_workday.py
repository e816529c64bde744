"""What the editors need beyond one solve: SQL files, the question as comments, and results that stay true."""

import random
import re
import socket

import pytest
from lsp_client import RpcError, apply_edits, position

TABLES = {"r.csv": "a,b\n1,2\n4,2\n", "s.csv": "b,c\n2,3\n", "t.csv": "c,d\n3,4\n"}
CHAIN = "select count(*) from r join s on r.b = s.b join t on s.c = t.c;\n"
OPTED = "-- delprop: name Trips\n"


def codes(diagnostics):
    return [diagnostic["code"] for diagnostic in diagnostics]


@pytest.fixture
def silent_server():
    """Listens on loopback, and never answers."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield listener, f"postgresql://me:secret@127.0.0.1:{listener.getsockname()[1]}/shop"


def was_reached(listener, seconds):
    listener.settimeout(seconds)
    try:
        return listener.accept()[0]
    except TimeoutError:
        return None


def test_sql_gets_a_verdict_a_tree_and_lenses_but_no_formatting(edit):
    buffer = edit(f"{OPTED}se^lect{CHAIN[6:]}", TABLES, name="q.sql")
    assert codes(buffer.diagnostics) == ["np-hard"]
    assert "Stuck" in buffer.at_cursor("hover")["contents"]["value"]
    assert len(buffer.ask("codeLens")) == 3
    assert buffer.ask("formatting", options={}) is None
    assert buffer.ask("semanticTokens/full") is None
    assert buffer.command("solve", k="all", only=["r"])["cost"] == 2


def test_sql_is_left_alone_until_a_command_opts_it_in(edit):
    buffer = edit(f"{CHAIN}select broken from;\n", TABLES, name="q.sql")
    assert buffer.diagnostics == []
    assert not buffer.ask("codeLens")
    assert buffer.command("queries")[0]["relations"] == ["r", "s", "t"]
    assert "np-hard" in codes(buffer.client.diagnostics(buffer.uri, 1))


def test_tables_and_columns_complete_and_hover(edit):
    buffer = edit(f"{OPTED}select * from r x where x.^", TABLES, name="q.sql")
    assert [item["label"] for item in buffer.at_cursor("completion")["items"]] == ["a", "b"]
    table = position(buffer.text, buffer.text.index("r x"))
    assert {"r", "s", "t"} <= {item["label"] for item in buffer.ask("completion", position=table)["items"]}
    assert "2 rows" in buffer.ask("hover", position=table)["contents"]["value"]


def test_a_table_that_arrives_is_noticed(edit):
    buffer = edit(f"{OPTED}select * from late;\n", name="q.sql")
    assert codes(buffer.diagnostics) != ["ptime"]
    (buffer.folder / "late.csv").write_text("a\n1\n")
    assert codes(buffer.client.diagnostics(buffer.uri, 1)) == ["ptime"]


def test_opening_a_file_reaches_no_server_that_it_names(edit, silent_server):
    listener, address = silent_server
    buffer = edit(f"-- delprop: database {address}\n{CHAIN}", name="q.sql")
    buffer.at_cursor("completion")
    assert codes(buffer.diagnostics) == ["database"]
    assert "secret" not in buffer.diagnostics[0]["message"]
    edit(f'.input r(database="{address}")\nQ(x) :- ^r(x).').at_cursor("hover")
    assert not was_reached(listener, 0.3)


def test_an_untrusted_workspace_reaches_no_server_at_all(edit, silent_server):
    listener, address = silent_server
    for buffer in (
        edit(OPTED + CHAIN, name="q.sql", database=address, trusted=False),
        edit(f'.input r(database="{address}")\nQ(x) :- r(x).', trusted=False),
    ):
        with pytest.raises(RpcError, match="not trusted"):
            buffer.command("solve", k=1)
    assert not was_reached(listener, 0.3)


def test_a_server_that_hangs_holds_up_no_edit_and_its_failure_is_one_message(edit, silent_server):
    listener, address = silent_server
    buffer = edit(OPTED + CHAIN + CHAIN, name="q.sql", database=address)
    connection = was_reached(listener, 60)
    buffer.client.change(buffer.uri, 2, {"text": f"{OPTED}select from where;\n{CHAIN}{CHAIN}"})
    assert len(buffer.client.diagnostics(buffer.uri, 2)) == 1
    listener.close()
    connection.close()
    assert codes(buffer.client.diagnostics(buffer.uri, 2)).count("database") == 1


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "q.dl",
            "// Mine.\n// delprop: only s, t\n/* delprop: k 1 */\nQ(x, y) :- r(x, y), s(y, _), t(_, _).\n",
        ),
        ("q.dl", "P(x) :- r(x, _). Q(x, y) :- r(x, y). // Mine.\r\n"),
        ("q.sql", f"-- Mine.\n-- delprop: name Q\n-- delprop: protect r\n{CHAIN}"),
    ],
)
def test_a_question_is_written_into_the_file_and_read_back(edit, name, text):
    buffer = edit(text, TABLES, name=name)
    question = {"only": ["r"], "protectRow": ['r("1", "2")'], "budget": "2", "lose": "any", "timeLimit": 3}
    written = apply_edits(text, buffer.command("writeQuestion", query="Q", **question)["edits"])
    assert "Mine." in written
    buffer.client.change(buffer.uri, 2, {"text": written})
    assert buffer.command("queries")[-1]["question"] == question
    assert [row["rows"] for row in buffer.command("solve", query="Q")["deletions"]] == [[3]]


def test_an_export_is_the_result_that_was_shown_or_is_refused(edit):
    buffer = edit("Q(a, b) :- r(a: a, b: b).", TABLES)
    result = buffer.command("solve", k=1)
    assert (buffer.folder / "r.csv").as_uri() in result["sourceUris"]
    shown = {"resultId": result["resultId"]}
    assert buffer.command("row", index=0, **shown)["cells"] == result["deletions"][0]["values"]
    assert (
        ",".join(result["deletions"][0]["values"]) in buffer.command("solve", format="csv", **shown)["text"]
    )
    (buffer.folder / "r.csv").write_text("a,b\n7,8\n")
    with pytest.raises(RpcError, match="changed"):
        buffer.command("solve", format="csv", **shown)


def test_stopping_keeps_the_best_so_far_and_resuming_loses_nothing(edit):
    chance = random.Random(1)
    edges = "".join(f"{a}\t{b}\n" for a in range(100) for b in range(100) if chance.random() < 0.3)
    buffer = edit(
        "Q(a, b, c) :- R(a, b), S(b, c), T(c, a).", dict.fromkeys(("R.facts", "S.facts", "T.facts"), edges)
    )
    request = buffer.client.begin_command("solve", buffer.uri, "token", k="90%", timeLimit=600)
    buffer.client.wait(lambda message: "cost" in str(message.get("params")))
    buffer.command("stop")
    first = buffer.client.result_of(request)
    assert int(first["removed"]) >= int(first["k"])
    request = buffer.client.begin_command("solve", buffer.uri, "again", k="90%", timeLimit=600, resume=True)
    buffer.client.wait(lambda message: re.search("again.*cost.*bound", str(message.get("params"))))
    buffer.command("stop")
    later = buffer.client.result_of(request)
    assert first["lower_bound"] <= later["lower_bound"] <= later["cost"] <= first["cost"]


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("rows-merged", '.decl e(b: symbol)\n.input e(filename="r.csv")\nQ(b) :- e(b).\n'),
        (
            "shared-source",
            '.input e(filename="r.csv")\n.input f(filename="r.csv")\nQ(a, b, c) :- e(a, b), f(c, b).\n',
        ),
    ],
)
def test_the_cure_for_a_warning_of_a_solve_is_a_quick_fix(edit, code, text):
    buffer = edit(text, TABLES)
    assert code in codes(buffer.command("solve", k="all")["notices"])
    [warning] = [found for found in buffer.client.diagnostics(buffer.uri, 1) if found["code"] == code]
    fix = buffer.ask("codeAction", range=warning["range"], context={"diagnostics": []})[0]
    buffer.client.change(buffer.uri, 2, {"text": buffer.after(fix["edit"])})
    assert code not in codes(buffer.command("solve", k="all")["notices"])
