"""Keeping the text in step, and the diagnostics that follow from it."""

import os
from random import Random

import pytest
from lsp_client import position, text_in
from lsp_samples import HARD, HARD_WITH_FACTS, many_queries

URI = "untitled:q"


def codes(diagnostics):
    return [diagnostic["code"] for diagnostic in diagnostics]


@pytest.mark.parametrize(
    ("offered", "chosen", "column"),
    [([], "utf-16", 10), (["utf-8", "utf-16"], "utf-8", 13), (["ebcdic", "utf-32"], "utf-32", 9)],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_positions_are_in_the_negotiated_encoding(launch, offered, chosen, column, line_end):
    client = launch()
    assert client.initialize({"general": {"positionEncodings": offered}})["positionEncoding"] == chosen
    [hard] = client.open(URI, f"// é{line_end}{line_end}/* 🛫é */ {HARD}")
    start = {"line": 2, "character": column}
    assert hard["range"]["start"] == start
    client.change(
        URI, 2, {"range": {"start": start, "end": {"line": 2, "character": column + 1}}, "text": "P"}
    )
    assert client.command("queries", URI)[0]["name"] == "P"


def test_the_warning_points_at_the_stuck_atoms(edit):
    buffer = edit(HARD)
    [hard] = buffer.diagnostics
    assert (hard["severity"], text_in(HARD, hard["range"])) == (2, "Q(a, b)")
    atoms = [text_in(HARD, related["location"]["range"]) for related in hard["relatedInformation"]]
    assert atoms == ["R(a)", "S(a, b)", "T(b)"]


def test_uris_are_decoded_and_come_back_as_they_were_spelled(launch, files):
    folder = files({"a b:é/R.facts": "x\n"})
    uri = folder.as_uri() + "/a%20b%3a%c3%a9/q+1.dl"
    client = launch()
    client.initialize()
    assert codes(client.open(uri, ".input R\nQ(x) :- R(x).")) == ["ptime"]
    assert client.command("solve", uri, k=1)["deletions"][0]["uri"] == (folder / "a b:é/R.facts").as_uri()
    assert client.command("queries", (folder / "a b:é/q+1.dl").as_uri())
    client.close_document(uri)
    assert client.diagnostics(uri, None) == []


def test_an_untitled_buffer_reads_data_from_the_workspace(edit):
    client = edit("", {"T.facts": "u\n"}).client
    client.open("untitled:Untitled-1", "R(x). S(x, u).\n" + HARD)
    [deletion] = client.command("solve", "untitled:Untitled-1", k=1, protect=["S", "T"])["deletions"]
    assert (deletion["uri"], deletion["rows"]) == ("untitled:Untitled-1", [1])


@pytest.mark.parametrize("far", [99, -1, 2**40, 1.7e308])
def test_an_edit_past_the_end_goes_at_the_end(edit, far):
    buffer = edit("P(x) :- R(x\nQ(x) :- S(x")
    line_end, text_end = {"line": 0, "character": far}, {"line": far, "character": 0}
    changes = [{"range": {"start": place, "end": place}, "text": ")."} for place in (line_end, text_end)]
    buffer.client.change(buffer.uri, 2, *changes)
    assert codes(buffer.client.diagnostics(buffer.uri, 2)) == ["ptime", "ptime"]


def test_a_malformed_change_is_logged_and_changes_nothing(edit):
    buffer = edit(HARD)
    buffer.client.change(buffer.uri, 2, {"text": ""}, {"range": 3, "text": ""})
    assert "didChange" in buffer.client.received("window/logMessage")["message"]
    assert buffer.command("queries")[0]["name"] == "Q"


@pytest.mark.parametrize("seed", range(3))
def test_edits_end_where_a_fresh_open_starts(edit, seed):
    random, text = Random(seed), "// 🛫\n.input R\n" + HARD_WITH_FACTS + many_queries(4)
    buffer = edit(text)
    for version in range(2, 100):
        start = random.randint(0, len(text))
        end = min(len(text), start + random.randint(0, 3))
        new = random.choice(["", ",", "R(a)", "\n", "🛫", ".", '"', "/*", "*/"])
        span = {"start": position(text, start), "end": position(text, end)}
        buffer.client.change(buffer.uri, version, {"range": span, "text": new})
        text = text[:start] + new + text[end:]
        edited = buffer.client.diagnostics(buffer.uri, version)
        if version % 10 == 9:
            assert buffer.client.open(buffer.uri, text) == edited


@pytest.mark.parametrize("seed", range(3))
def test_the_changes_of_one_notification_apply_in_order(edit, seed):
    random, text = Random(seed), "".join(f"Q{n}(x) :- R(x).\n" for n in range(20))
    buffer, changes = edit(text), []
    for _ in range(30):
        start = random.choice([at for at, letter in enumerate(text) if letter == "Q"])
        new = random.choice(["Qé", "Qa", "\nQ"])
        changes.append(
            {"range": {"start": position(text, start), "end": position(text, start + 1)}, "text": new}
        )
        text = text[:start] + new + text[start + 1 :]
    buffer.client.change(buffer.uri, 2, *changes)
    edited = buffer.command("queries")
    buffer.client.open(buffer.uri, text)
    assert edited == buffer.command("queries")


def test_warnings_on_data_follow_the_file(edit):
    text = '.input R(filename="new/r.csv", columns="from")\nQ(x) :- R(x).'
    buffer = edit(text)
    [missing] = [d for d in buffer.diagnostics if d["code"] == "missing-file"]
    assert (missing["severity"], missing["range"]["start"]["line"]) == (2, 0)
    (buffer.folder / "new").mkdir()
    for content, expected in ("to,via\n1,2\n", ["ptime", "missing-column"]), ("to,from\n1,2\n", ["ptime"]):
        (buffer.folder / "draft").write_text(content)
        (buffer.folder / "draft").replace(buffer.folder / "new/r.csv")
        assert codes(buffer.client.diagnostics(buffer.uri, 1)) == expected


def test_a_warning_on_data_moves_with_its_input(edit):
    buffer = edit(".input R\n")
    buffer.client.change(buffer.uri, 2, {"text": "\n\n.input R\n"})
    [missing] = buffer.client.diagnostics(buffer.uri, 2)
    assert missing["range"]["start"]["line"] == 2


@pytest.mark.parametrize("target", ["fifo", ".", "/dev/zero"])
def test_a_link_to_what_is_no_file_hangs_nothing_and_starts_nothing(edit, target):
    buffer = edit("")
    os.mkfifo(buffer.folder / "fifo")
    diagnostics = buffer.client.open(buffer.uri, f'.input R(filename="{target}")\nQ(x) :- R(x).')
    assert [diagnostic["severity"] for diagnostic in diagnostics] == [4, 2]
    assert buffer.ask("hover", position={"line": 1, "character": 8})
    assert buffer.client.workers() == []


def test_the_data_folder_is_a_setting(edit):
    buffer = edit(".input R\nQ(x) :- R(x).", {"data/R.facts": "x\n"}, dataFolder="data")
    assert buffer.command("solve", k=1)["cost"] == 1
    buffer.client.notify("workspace/didChangeConfiguration", {"settings": {"delprop": {"dataFolder": None}}})
    assert "missing-file" in codes(buffer.client.diagnostics(buffer.uri, 1))


def test_settings_are_fetched_from_a_client_that_keeps_them(launch):
    client = launch()
    client.answers["workspace/configuration"] = [{"inlayHints": False, "timeLimit": "soon", "other": 1}]
    client.initialize({"workspace": {"configuration": True, "inlayHint": {"refreshSupport": True}}})
    client.received("workspace/inlayHint/refresh")
    assert "timeLimit" in client.received("window/showMessage")["message"]
    client.open(URI, HARD)
    assert client.ask("inlayHint", URI) == []
