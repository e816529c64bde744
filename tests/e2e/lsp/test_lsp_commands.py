"""The commands, and the worker processes behind them."""

import json
import os
import signal
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest
from lsp_client import PATIENCE, RpcError, eventually, text_in
from lsp_samples import HARD, HARD_WITH_FACTS, TRIANGLE, triangle_files

PAIRS = "Q(a, b) :- R(a, b), S(b).\n"
PAIR_FILES = {"R.facts": "a\tx\nb\tx\nc\ty\n", "S.facts": "y\nx\n"}


def failure(call, *arguments, **named):
    with pytest.raises(RpcError) as caught:
        call(*arguments, **named)
    return caught.value


def progress_of(client, kind):
    return client.wait(lambda m: m.get("method") == "$/progress" and m["params"]["value"]["kind"] == kind)[
        "params"
    ]


def stages(buffer, **argument):
    """What a solve reports that it is doing."""
    buffer.client.result_of(buffer.client.begin_command("solve", buffer.uri, "token", **argument))
    reports, buffer.client.unread = buffer.client.unread, []
    return " ".join(report["params"]["value"].get("message", "") for report in reports)


def start_endless_solve(buffer, token="token"):
    request = buffer.client.begin_command("solve", buffer.uri, token, k="90%", method="ilp")
    progress_of(buffer.client, "report")
    return request


def is_gone(process):
    try:
        return ") Z" in Path(f"/proc/{process}/stat").read_text()
    except OSError:
        return True


def test_solve_gives_the_json_of_the_command_line_and_a_place_to_jump_to(edit, delprop):
    buffer = edit(PAIRS, {"q.dl": PAIRS, **PAIR_FILES})
    result, printed = buffer.command("solve", k=2), delprop.json("solve", buffer.folder / "q.dl", "-k", "2")
    assert result.keys() - {"resultId", "sourceUris"} == printed.keys()
    [deletion] = result["deletions"]
    assert (deletion["values"], deletion["rows"], deletion["uri"]) == (
        ["x"],
        [2],
        (buffer.folder / "S.facts").as_uri(),
    )


def test_the_goal_is_k_or_a_budget(edit):
    buffer = edit(PAIRS, PAIR_FILES)
    assert [buffer.command("solve", k=k)["k"] for k in (2, 2.0, "2", "34%", "all")] == [
        "2",
        "2",
        "2",
        "2",
        "3",
    ]
    assert buffer.command("solve", budget=1)["removed"] == "2"
    assert buffer.command("solve", budget=1, protect=["S"])["removed"] == "1"


def test_malformed_arguments_are_named(edit):
    buffer = edit(PAIRS, PAIR_FILES)
    wrong = {
        "k": "many",
        "budget": 1,
        "method": "magic",
        "format": "svg",
        "protect": "S",
        "memoryLimit": "lots",
    }
    for name, value in wrong.items():
        error = failure(buffer.command, "solve", **{"k": 1, name: value})
        assert error.code == -32602
        assert name in str(error)
    assert failure(buffer.command, "unheard-of").code == -32602


def test_faults_have_a_place(edit):
    buffer = edit(".decl R(a: number)\nQ(a) :- R(a).\nP(z) :- R(a).", {"R.facts": "1\nnone\n"})
    location = failure(buffer.command, "solve", k=1, query="Q").data["location"]
    assert (location["uri"], location["range"]["start"]["line"]) == ((buffer.folder / "R.facts").as_uri(), 1)
    location = failure(buffer.command, "explain", query="P").data["location"]
    assert (location["uri"], text_in(buffer.text, location["range"])) == (buffer.uri, "z")
    assert failure(buffer.command, "solve", k=1).code == -32803


def test_exports_show_the_same_result(edit):
    buffer = edit(PAIRS, PAIR_FILES)
    result = buffer.command("solve", k=2)
    assert json.loads(buffer.command("solve", k=2, format="json")["text"])["cost"] == result["cost"]
    assert "DELETE" in buffer.command("solve", k=2, format="sql")["text"]
    assert "<svg" in buffer.command("curve", format="svg")["text"]


def test_a_long_curve_is_thinned(edit):
    buffer = edit("Q(a) :- R(a).", {"R.facts": "".join(f"{n}\n" for n in range(1000))})
    curve = buffer.command("curve", maxPoints=20)
    costs = [point["cost"] for point in curve["points"]]
    assert (curve["totalPoints"], len(costs), costs[0], costs[-1]) == (1000, 20, 1, 1000)
    assert len(buffer.command("curve")["points"]) == 1000


def test_explain_and_queries_need_no_data(edit):
    buffer = edit(HARD)
    explanation = buffer.command("explain")
    assert explanation["tree"]["step"] == "Stuck"
    assert "Stuck" in explanation["text"]
    assert "<svg" in explanation["svg"]
    [query] = buffer.command("queries")
    assert (query["verdict"], text_in(HARD, query["range"])) == ("np-hard", HARD.strip())
    assert buffer.client.workers() == []


def test_data_is_kept_until_the_query_or_a_file_changes(edit):
    buffer = edit(PAIRS, PAIR_FILES)
    assert "reading" in stages(buffer, k=1)
    assert "reading" not in stages(buffer, k=2)
    (buffer.folder / "S.facts").write_text("y\n")
    assert buffer.command("solve", k=1)["answers"] == "1"
    buffer.client.change(buffer.uri, 2, {"text": "Q(a, b) :- R(a, b)."})
    assert buffer.command("solve", k=1)["answers"] == "3"


def test_edits_around_a_query_keep_its_data_and_move_its_messages(edit):
    buffer = edit(PAIRS, PAIR_FILES)
    assert "reading" in stages(buffer, k=1, query="Q")
    buffer.client.change(buffer.uri, 2, {"text": "// More.\nP(x) :- S(x).\n" + PAIRS})
    buffer.client.diagnostics(buffer.uri, 2)
    assert "reading" not in stages(buffer, k=1, query="Q")
    assert failure(buffer.command, "solve", k=99, query="Q").data["location"]["range"]["start"]["line"] == 2


def test_the_server_answers_during_a_solve_and_a_cancellation_stops_it(edit):
    buffer = edit(TRIANGLE, triangle_files())
    running = start_endless_solve(buffer)
    queued = buffer.client.begin_command("solve", buffer.uri, k="80%", method="ilp")
    assert buffer.at_cursor("hover")
    for request in queued, running:
        buffer.client.notify("$/cancelRequest", {"id": request})
        assert failure(buffer.client.result_of, request).code == -32800
    assert progress_of(buffer.client, "end")["token"] == "token"
    assert buffer.command("solve", k=1, method="greedy")["cost"] == 1


def test_the_server_makes_its_own_progress_token_which_can_cancel(edit):
    buffer = edit(TRIANGLE, triangle_files(), {"window": {"workDoneProgress": True}})
    request = buffer.client.begin_command("solve", buffer.uri, k="90%", method="ilp")
    buffer.client.notify(
        "window/workDoneProgress/cancel", {"token": progress_of(buffer.client, "begin")["token"]}
    )
    assert failure(buffer.client.result_of, request).code == -32800


def test_a_worker_that_will_not_stop_is_killed(edit):
    buffer = edit(TRIANGLE, triangle_files())
    request = start_endless_solve(buffer)
    os.kill(*buffer.client.workers(), signal.SIGSTOP)
    buffer.client.notify("$/cancelRequest", {"id": request})
    assert eventually(lambda: buffer.client.workers() == [])


def test_a_crash_is_an_error_and_nothing_worse(edit):
    buffer = edit(TRIANGLE, triangle_files())
    request = start_endless_solve(buffer)
    os.kill(*buffer.client.workers(), signal.SIGALRM)  # Ends it without a core file.
    assert "crashed" in str(failure(buffer.client.result_of, request))
    assert buffer.command("solve", k=1, method="greedy")["cost"] == 1


def test_passing_the_memory_limit_is_an_error_and_nothing_worse(edit):
    buffer = edit(
        "Q(a) :- R(a).", {"R.facts": "".join(f"row {n}\n" for n in range(500_000))}, memoryLimit="4M"
    )
    assert "memory limit" in str(failure(buffer.command, "solve", k=1))
    assert buffer.command("solve", k=1, memoryLimit="4G")["cost"] == 1


def test_workers_are_few_and_end_with_their_document(edit):
    buffer = edit("R(a).\n" + "".join(f"Q{n}(x) :- R(x).\n" for n in range(9)))
    requests = [buffer.client.begin_command("solve", buffer.uri, k=1, query=f"Q{n}") for n in range(9)]
    assert [buffer.client.result_of(request)["query"] for request in requests] == [f"Q{n}" for n in range(9)]
    assert eventually(lambda: len(buffer.client.workers()) == 4)
    buffer.client.close_document(buffer.uri)
    assert eventually(lambda: buffer.client.workers() == [])


@pytest.mark.parametrize("politely", [True, False])
def test_no_worker_outlives_the_server(edit, politely):
    buffer = edit(TRIANGLE, triangle_files())
    request = start_endless_solve(buffer)
    [worker] = buffer.client.workers()
    if politely:
        buffer.client.request("shutdown")
        assert failure(buffer.client.result_of, request).code == -32800
        buffer.client.notify("exit")
    else:
        buffer.client.process.kill()
    buffer.client.process.wait(PATIENCE)
    assert eventually(lambda: is_gone(worker))


def test_lenses_name_the_clients_commands_which_the_server_does_not_register(launch):
    client = launch()
    own = {view: f"editor.{view}" for view in ("solve", "explain", "curve")}
    registered = client.initialize(initializationOptions={"clientCommands": own})["executeCommandProvider"][
        "commands"
    ]
    client.open("untitled:q", HARD)
    commands = [lens["command"] for lens in client.ask("codeLens", "untitled:q")]
    assert [command["command"] for command in commands] == list(own.values())
    assert commands[0]["arguments"] == [{"uri": "untitled:q", "query": "Q"}]
    assert not set(registered) & set(own.values())


def test_lenses_work_without_a_plugin(edit):
    buffer = edit(HARD_WITH_FACTS, capabilities={"window": {"showDocument": {"support": True}}})
    buffer.client.answers = {
        "window/showMessageRequest": {"title": "all"},
        "window/showDocument": {"success": True},
    }
    for lens, word in zip(buffer.ask("codeLens"), ["optimal", "Stuck", "answers"], strict=True):
        assert buffer.client.request("workspace/executeCommand", lens["command"]) is None
        report = Path(unquote(urlparse(buffer.client.received("window/showDocument")["uri"]).path))
        assert word in report.read_text()
    buffer.client.stop()
    assert not report.parent.exists()


def test_the_poorest_client_explains_by_a_code_action_and_a_message(edit):
    buffer = edit(HARD)
    [action] = [action for action in buffer.actions() if action["title"] == "Q: Explain"]
    buffer.client.request("workspace/executeCommand", action["command"])
    assert "Stuck" in buffer.client.received("window/showMessage")["message"]


def test_a_client_that_cannot_ask_for_k_gets_an_action_for_each(edit):
    buffer = edit(HARD_WITH_FACTS.replace("Q", "^Q"))
    actions = {action["title"]: action for action in buffer.actions()}
    assert "Q: Solve..." not in actions
    buffer.client.request("workspace/executeCommand", actions["Q: Solve for k = all"]["command"])
    assert "removes 3 of the 3 answers" in buffer.client.received("window/showMessage")["message"]


def test_a_client_that_can_ask_for_k_gets_one_action(edit):
    buffer = edit(HARD, capabilities={"window": {"showMessage": {}}})
    assert [action["title"] for action in buffer.actions() if "Solve" in action["title"]] == ["Q: Solve..."]
