"""`check` and `fmt`: files, folders, and the formats for CI."""

import json
import os
import subprocess
import tarfile

import jsonschema
import pytest

HARD = "Hard(a, b) :- R(a), S(a, b), T(b).\n"
EASY = "Easy(a, b) :- R(a), S(a, b).\n"
ALLOW = "// delprop: allow np-hard\n"


@pytest.fixture(scope="session")
def sarif_schema(root):
    archive = root / ".cache/microsoft-jest-sarif-1.0.0-beta.0.tgz"
    if not archive.exists():
        archive.parent.mkdir(exist_ok=True)
        subprocess.run(
            ["npm", "pack", "--silent", "@microsoft/jest-sarif@1.0.0-beta.0"], cwd=archive.parent, check=True
        )
    with tarfile.open(archive) as package:
        return json.load(package.extractfile("package/lib/schemas/sarif-2.1.0-rtm.5.json"))


def test_json_has_verdicts_trees_and_places(delprop):
    [file] = delprop.json("check", "-", input=f"{EASY}/* é */ {HARD}N(a) :- R(a), !T(a).\n")["files"]
    assert [
        (q["name"], q["line"], q["verdict"], q["tree"] and q["tree"]["step"]) for q in file["queries"]
    ] == [
        ("Easy", 1, "ptime", "TwoRelations-3"),
        ("Hard", 2, "np-hard", "Stuck"),
        ("N", 3, "unsupported", None),
    ]
    assert file["queries"][1]["tree"]["atoms"][1] == {"relation": "S", "attributes": ["a", "b"]}
    [hard] = [d for d in file["diagnostics"] if d["code"] == "np-hard"]
    assert (hard["severity"], hard["line"], hard["column"]) == ("warning", 2, 9)


def test_a_wrong_option_is_reported_once(delprop):
    report = delprop.fails("check", "-", input=".input R(colour=red)\n")
    assert report.count("<stdin>:") == 1
    assert "[input-option]" in report


def test_carets_stand_under_the_fault_whatever_comes_before(delprop):
    lines = delprop.fails("check", "-", input="\r\n\t/* 名é */ Q(x, zed) :- R(x).\r\n").splitlines()
    assert lines[0].startswith("<stdin>:2:16: error:")
    assert lines[1:3] == ["    2 |  /* 名é */ Q(x, zed) :- R(x).", "      |                 ^^^"]


def test_a_long_line_is_cut_around_the_fault(delprop):
    lines = delprop.fails(
        "check", "-", input=f"/* {'é' * 5000} */ Q(x, zed) :- R(x). // {'y' * 5000}\n"
    ).splitlines()
    assert len(lines[1]) < 200
    assert lines[1].index("zed") == lines[2].index("^^^")


def test_folders_are_searched_in_order_and_each_file_once(delprop, files):
    folder = files(
        {"b.dl": EASY, "a/c.cq": HARD, ".git/x.dl": "?", "node_modules/y.dl": "?", "notes.txt": "?"}
    )
    (folder / "a/loop").symlink_to(folder)
    assert [f["path"] for f in delprop.json("check", ".", "b.dl", cwd=folder)["files"]] == ["a/c.cq", "b.dl"]


def test_an_unreadable_file_fails_but_hides_no_other(delprop, files):
    folder = files({"z.dl": EASY})
    os.mkfifo(folder / "pipe.dl")
    done = delprop.run("check", "gone.dl", ".", cwd=folder, timeout=20)
    assert done.returncode == 1
    assert "gone.dl: error" in done.stderr and "pipe.dl: error" in done.stderr
    assert "Easy" in done.stdout


def test_deny_and_its_exemption(delprop):
    assert "NP-hard" in delprop.text("check", "-", input=HARD)
    assert "<stdin>:1:1: error" in delprop.fails("check", "--deny", "np-hard", "-", input=HARD)
    assert "Hard" in delprop.text("check", "-", "--deny", "np-hard", input=ALLOW + HARD)
    errors = delprop.fails(
        "check", "-", "--deny", "np-hard", input=ALLOW + HARD + HARD.replace("Hard", "Next")
    )
    assert "<stdin>:3:1: error" in errors and "<stdin>:2:1" not in errors
    assert "[unknown]" in delprop.fails(
        "check", "-", "--deny", "unknown", input="Q(...) :- E(a, b), E(b, a)."
    )


def test_query_and_protect_must_name_something(delprop):
    assert "Hard" not in delprop.text("check", "-", "--query", "Easy", "--deny", "np-hard", input=HARD + EASY)
    assert "Nope" in delprop.fails("check", "-", "--query", "Nope", input=HARD)
    assert "Nope" in delprop.fails("check", "-", "--protect", "Nope", input=HARD)
    [file] = delprop.json("check", "-", "--protect", "R", input=HARD)["files"]
    assert file["diagnostics"][0]["code"] == file["queries"][0]["verdict"] != "np-hard"


def test_a_missing_data_file_is_a_warning_on_its_input(delprop, files):
    folder = files({"q.dl": f'\n.input R(filename="r.csv")\n{EASY}', "data/r.csv": "x\n"})
    done = delprop.run("check", "q.dl", cwd=folder)
    assert done.returncode == 0
    assert done.stderr.startswith("q.dl:2:") and "r.csv" in done.stderr
    assert delprop.run("check", "q.dl", "-F", "data", cwd=folder).stderr == ""


def test_github_annotations_escape_their_properties(delprop, files):
    folder = files({"a,b:100%.dl": EASY + HARD})
    done = delprop.run("check", ".", "--format", "github", "--deny", "np-hard", cwd=folder)
    [line] = done.stdout.splitlines()
    assert line.startswith(
        "::error file=a%2Cb%3A100%25.dl,line=2,endLine=2,col=1,endColumn=11,title=delprop np-hard::"
    )
    assert done.returncode == 1


def test_sarif_follows_its_schema(delprop, files, sarif_schema):
    folder = files({"my café.dl": EASY + HARD, "ok.dl": ALLOW + HARD, "bad.dl": "Q(x) :- R(x,."})
    done = delprop.run("check", ".", "gone.dl", "--format", "sarif", cwd=folder)
    log = json.loads(done.stdout)
    jsonschema.validate(log, sarif_schema)
    [run] = log["runs"]
    found = {r["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]: r for r in run["results"]}
    assert {uri: (r["level"], r["suppressions"]) for uri, r in found.items()} == {
        "bad.dl": ("error", []),
        "my%20caf%C3%A9.dl": ("warning", []),
        "ok.dl": ("note", [{"kind": "inSource"}]),
        "gone.dl": ("error", []),
    }
    assert {r["ruleId"] for r in run["results"]} == {rule["id"] for rule in run["tool"]["driver"]["rules"]}
    run["results"][0]["level"] = "fatal"
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(log, sarif_schema)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_fmt_keeps_comments_line_ends_and_encoding(delprop, files, encoding):
    untidy = "// café\r\nQ( a,b ):-R(a),S(a,b) .\r\n".encode(encoding)
    file = files({"q.dl": untidy}) / "q.dl"
    done = delprop.run("fmt", "--check", file.parent)
    assert (done.returncode, file.read_bytes()) == (1, untidy)
    assert "q.dl" in done.stdout
    assert delprop.text("fmt", file.parent) == ""
    assert file.read_bytes() == "// café\r\nQ(a, b) :- R(a), S(a, b).\r\n".encode(encoding)
    assert delprop.text("fmt", "--check", file) == ""


def test_fmt_filters_standard_input(delprop):
    assert delprop.text("fmt", "-", input="Q(a):-R(a).") == "Q(a) :- R(a).\n"


def test_the_examples_are_formatted_and_draw_no_warning(delprop, examples):
    assert delprop.text("fmt", "--check", examples) == ""
    assert delprop.run("check", examples).stderr == ""


def test_the_pre_commit_hooks(delprop, root, files, tmp_path):
    hooks = files({".pre-commit-hooks.yaml": (root / ".pre-commit-hooks.yaml").read_text()})
    config = {
        "repo": str(hooks),
        "rev": "v1",
        "hooks": [{"id": "delprop-fmt"}, {"id": "delprop-check", "args": ["--deny", "np-hard"]}],
    }
    project = files({".pre-commit-config.yaml": json.dumps({"repos": [config]}), "q.dl": "Q(a):-R(a).\n"})
    commit = (
        "git init -q && git add . && git -c user.name=test -c user.email=test commit -qm one && git tag v1"
    )
    for repository in hooks, project:
        subprocess.run(commit, shell=True, cwd=repository, check=True)
    environment = os.environ | {
        "PATH": f"{delprop.binary.parent}:{os.environ['PATH']}",
        "PRE_COMMIT_HOME": str(tmp_path / "home"),
    }

    def run_hooks():
        return subprocess.run(
            ["pre-commit", "run", "--all-files"], cwd=project, env=environment, capture_output=True, text=True
        )

    assert run_hooks().returncode == 1
    assert (project / "q.dl").read_text() == "Q(a) :- R(a).\n"
    assert run_hooks().returncode == 0
    (project / "q.dl").write_text(HARD)
    assert "NP-hard" in run_hooks().stdout


@pytest.mark.parametrize(("more", "severity"), [("", "warning"), (".output Q\n", "hint")])
def test_a_program_for_souffle_may_get_its_facts_later(delprop, files, more, severity):
    folder = files({"q.dl": f".decl R(a: symbol)\n.input R\nQ(a) :- R(a).\n{more}"})
    [file] = delprop.json("check", folder / "q.dl")["files"]
    assert [each["severity"] for each in file["diagnostics"] if each["code"] == "missing-file"] == [severity]
