"""Each feature once through the protocol. The cases are in tests/analysis/editor."""

import pytest
from lsp_client import RpcError, apply_edits, text_in
from lsp_samples import HARD

MARKDOWN = {"textDocument": {"hover": {"contentFormat": ["markdown", "plaintext"]}}}
ROUTES = {"routes.csv": "origin,to city,stops\nAMS,Paris,0\nFRA,Rome,1\n"}
STEPS = [
    "EmptyQuery-1",
    "SingleRelation-2",
    "TwoRelations-3",
    "Subset-4",
    "CommonAttribute-5",
    "CoOccurrence-6",
]


def titled(actions, word):
    return next(action for action in actions if word in action["title"])


def test_hover_on_a_hard_query_says_why_each_step_fails(edit):
    contents = edit(HARD, capabilities=MARKDOWN).at_cursor("hover")["contents"]
    assert contents["kind"] == "markdown"
    for words in (
        "**Q is NP-hard**",
        "```text",
        "edges",
        *(f"- `{step}`: " for step in [*STEPS, "Decomposition-7"]),
    ):
        assert words in contents["value"]
    assert contents["value"].count("S(a, b)") == 1


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("^Q() :- R(a, b), S(b, c), T(c, a).", "triad"),
        (".decl S(a: symbol, b: symbol) choice-domain a\n^" + HARD, "key"),
        ("^Q(x) :- R(x), !S(x).", "negation"),
        ("\n^Q(z) :- R(x).", "Line 2"),
    ],
)
def test_hover_gives_the_reason(edit, text, word):
    assert word in edit(text).at_cursor("hover")["contents"]["value"]


def test_a_poor_client_gets_plain_text(edit):
    contents = edit(HARD).at_cursor("hover")["contents"]
    assert contents["kind"] == "plaintext"
    assert not set("`*\\") & set(contents["value"])


def test_hover_on_a_relation_shows_its_first_rows_as_text(edit):
    data = {"r.csv": "b,a\n[x](y),<b>|\n" + "more,rows\n" * 9}
    text = '.decl R(a: symbol, b: symbol)\n.input R(filename="r.csv")\nQ(...) :- ^R(x, y).'
    value = edit(text, data, MARKDOWN).at_cursor("hover")["contents"]["value"]
    assert ".decl R(a: symbol, b: symbol)" in value
    assert "r.csv" in value.replace("\\", "")
    assert value.count("| rows") == 4
    assert "<b>" not in value
    assert "[x](y)" not in value


def test_hover_on_a_variable_lists_its_relations(edit):
    value = edit(HARD.replace("b", "^b", 1)).at_cursor("hover")["contents"]["value"]
    assert value.endswith("- S: column 2\n- T: column 1")


def test_completion_reads_folders_and_headers(edit):
    def labels(text):
        items = edit(text, {**ROUTES, "more/x.csv": ""}).at_cursor("completion")["items"]
        return [item["label"] for item in items]

    assert labels('.input R(filename="^")') == ["more/", "routes.csv"]
    assert labels('.input R(filename="routes.csv", columns="^")') == ["origin", "to city", "stops"]


@pytest.mark.parametrize(("snippets", "inserted"), [(True, "route(${1:a})"), (False, "route")])
def test_completion_has_snippets_only_for_those_who_want_them(edit, snippets, inserted):
    capabilities = {"textDocument": {"completion": {"completionItem": {"snippetSupport": snippets}}}}
    buffer = edit(".decl route(a: symbol)\nQ(x) :- ro^", capabilities=capabilities)
    item = buffer.at_cursor("completion")["items"][0]
    assert apply_edits(buffer.text, [item["textEdit"]]).endswith(":- " + inserted)


def test_signature_help_marks_the_parameter(edit):
    offsets = {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": True}}}
    buffer = edit(
        ".decl é(a: symbol, b: number)\nQ(x) :- é(x, ^", None, {"textDocument": {"signatureHelp": offsets}}
    )
    result = buffer.at_cursor("signatureHelp")
    [signature] = result["signatures"]
    start, end = signature["parameters"][result["activeParameter"]]["label"]
    assert signature["label"][start:end] == "b: number"


def test_navigation(edit):
    buffer = edit(".decl R(a: symbol)\nP(x) :- R(x).\nQ(x) :- ^R(x).")

    def lines(found):
        return [place["range"]["start"]["line"] for place in found]

    assert lines(buffer.at_cursor("definition")) == [0]
    assert lines(buffer.at_cursor("references", context={"includeDeclaration": True})) == [0, 1, 2]
    assert lines(buffer.at_cursor("references", context={"includeDeclaration": False})) == [1, 2]
    assert [place["kind"] for place in buffer.at_cursor("documentHighlight")] == [3, 2, 2]


def test_rename_refuses_with_a_reason(edit):
    buffer = edit("Q(^a, b) :- R(a, b).")
    assert buffer.at_cursor("prepareRename")["placeholder"] == "a"
    with pytest.raises(RpcError, match="already used"):
        buffer.at_cursor("rename", newName="b")


@pytest.mark.parametrize(
    "text",
    [
        "Q(x) :- ^R(x).",
        ".input ^R\nQ(x) :- R(x).",
        ".decl R(^b: symbol)\n.input R(headers=true)\nQ(x) :- R(x).",
    ],
)
def test_rename_keeps_the_link_to_the_data(edit, text):
    buffer = edit(text, {"R.csv": "a,b\n1,2\n3,2\n"})
    before = buffer.command("solve", k="all")["deletions"]
    renamed = buffer.after(buffer.at_cursor("rename", newName="other"))
    assert "other" in renamed
    buffer.client.open(buffer.uri, renamed)
    assert [d["values"] for d in buffer.command("solve", k="all")["deletions"]] == [
        d["values"] for d in before
    ]


def test_symbols_are_a_tree_only_for_those_who_want_one(edit):
    text = ".decl R(a: symbol)\n" + HARD
    assert [symbol["name"] for symbol in edit(text).ask("documentSymbol")] == ["R", "a", "Q"]
    trees = {"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}}
    relation, query = edit(text, None, trees).ask("documentSymbol")
    assert (relation["children"][0]["name"], query["detail"]) == ("a", "NP-hard")


def test_workspace_symbols_cover_open_and_closed_files(edit):
    buffer = edit(
        "OneStop(x) :- R(x).",
        {"q.dl": "OldStop(x) :- R(x).", "sub/o.cq": "TwoStops(x) :- S(x).\nP(x) :- S(x)."},
    )
    found = buffer.client.request("workspace/symbol", {"query": "osp"})
    assert [(symbol["name"], symbol["location"]["uri"]) for symbol in found] == [
        ("OneStop", buffer.uri),
        ("TwoStops", (buffer.folder / "sub/o.cq").as_uri()),
    ]


def test_semantic_tokens_name_their_types_in_the_legend(launch):
    client = launch()
    legend = client.initialize()["semanticTokensProvider"]["legend"]["tokenTypes"]
    client.open("untitled:q", '// 🛫\nQ(x) :- R(y, x, "s", 1).')
    data = client.ask("semanticTokens/full", "untitled:q")["data"]
    assert [legend[kind] for kind in data[3::5]] == [
        *("comment", "function", "parameter", "struct", "variable", "parameter", "string", "number"),
    ]
    assert (data[0:3], data[5:8], data[10:13]) == ([0, 0, 5], [1, 0, 1], [0, 2, 1])


def test_folding_and_links(edit):
    buffer = edit('// a\n// b\n.input R(filename="routes.csv",\n  headers=true)\n.input Missing', ROUTES)
    assert buffer.ask("foldingRange") == [
        {"startLine": 0, "endLine": 1, "kind": "comment"},
        {"startLine": 2, "endLine": 3},
    ]
    [link] = buffer.ask("documentLink")
    assert (text_in(buffer.text, link["range"]), link["target"]) == (
        "routes.csv",
        (buffer.folder / "routes.csv").as_uri(),
    )


@pytest.mark.parametrize(
    "text", ['Q(x):-R( x ),S("é  é"). // kept  as is\n\n\n\nR(a).', "R(a).\r\n  R(b).", "R(\u00a0é)."]
)
def test_formatting_is_that_of_the_command_line(edit, delprop, text):
    buffer = edit(text, {"same.dl": text.encode()})
    delprop.run("fmt", buffer.folder / "same.dl")
    formatted = apply_edits(text, buffer.ask("formatting", options={}))
    assert formatted == (buffer.folder / "same.dl").read_bytes().decode() != text
    buffer.client.open(buffer.uri, formatted)
    assert buffer.ask("formatting", options={}) == []


def test_hints_and_lenses_can_be_turned_off(edit):
    buffer = edit(HARD + "P(x) :- R(x).")
    assert [hint["label"] for hint in buffer.ask("inlayHint")] == ["NP-hard", "polynomial"]
    assert [lens["command"]["title"] for lens in buffer.ask("codeLens")] == [
        "Solve...",
        "Explain",
        "Curve",
    ] * 2
    quiet = edit(HARD, inlayHints=False, codeLens=False)
    assert quiet.ask("inlayHint") == quiet.ask("codeLens") == []


@pytest.mark.parametrize(
    ("text", "word", "fixed"),
    [
        ("^Q(x) :- R(x)\n", "full stop", "Q(x) :- R(x).\n"),
        (".decl route(a: symbol)\nQ(x) :- ^ruote(x).", "route", ":- route(x)."),
        (
            '^.input R(filename="routes.csv")',
            "header",
            ".decl R(origin: symbol, to_city: symbol, stops: symbol)\n",
        ),
        ("^Q(x) :- R(x, y).", "full", "Q(x, y) :- R(x, y)."),
    ],
)
def test_quick_fixes(edit, text, word, fixed):
    buffer = edit(text, ROUTES)
    assert fixed in buffer.after(titled(buffer.actions(), word)["edit"])


def test_edits_that_make_a_query_tractable_say_what_they_cost(edit):
    buffer = edit(HARD)
    actions = buffer.actions(only=["quickfix"])
    assert len(actions) >= 2
    for action in actions:
        assert "meaning" in action["title"]
        assert not action.get("isPreferred")
        buffer.client.open(buffer.uri, buffer.after(action["edit"]))
        assert buffer.command("queries")[0]["verdict"] == "ptime"
