"""A result stays in the worker, so that what is exported is what was shown."""

import pytest
from lsp_client import RpcError

PAIRS = "Q(a, b) :- R(a, b), S(b).\n"
PAIR_FILES = {"R.facts": "a\tx\nb\tx\nc\ty\n", "S.facts": "y\nx\n"}


def refusal(buffer, **argument):
    with pytest.raises(RpcError, match="solve again") as caught:
        buffer.command("solve", **argument)
    return caught.value.code


def test_a_result_is_exported_by_its_id_until_a_source_changes(edit):
    buffer = edit(PAIRS, PAIR_FILES)
    first, shown = buffer.command("solve", k=1), buffer.command("solve", k="all")
    sheet = buffer.command("solve", resultId=shown["resultId"], format="csv")["text"]
    assert len(sheet.splitlines()) == 1 + len(shown["deletions"])
    assert refusal(buffer, resultId=first["resultId"], format="csv") == -32803

    source = buffer.folder / next(iter(PAIR_FILES))
    assert source.as_uri() in shown["sourceUris"]
    source.write_text(source.read_text() * 2)
    assert refusal(buffer, resultId=shown["resultId"], format="csv") == -32803


def test_a_curve_for_another_question_leaves_the_solution(edit):
    buffer = edit(PAIRS, PAIR_FILES)
    shown = buffer.command("solve", k=2)
    buffer.command("curve", only=["R"])
    assert 'DELETE FROM "S"' in buffer.command("solve", resultId=shown["resultId"], format="sql")["text"]


def test_an_empty_list_takes_the_place_of_a_comment(edit):
    text = "R(x). S(x, 1). S(x, 2).\n// delprop: protect R\n// delprop: k all\nQ(a, b) :- R(a), S(a, b).\n"
    buffer = edit(text, {})
    costs = [buffer.command("solve", **fields)["cost"] for fields in ({}, {"protect": []}, {})]
    assert costs == [2, 1, 2]
    assert buffer.command("solve", protect=[], protectRow=['R("x")'])["cost"] == 2
