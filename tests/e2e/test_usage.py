"""Help, wrong calls, and the pages and completions that must know every flag."""

import re
import subprocess

import pytest

COMMANDS = ["check", "explain", "solve", "curve", "verify", "witness", "fmt", "serve"]


def flags_of(delprop, command):
    table = delprop.text(command, "--help").split("\nExample")[0]
    return set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", table, re.MULTILINE))


def output_of(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout


def test_version_and_help(delprop):
    assert re.fullmatch(r"delprop \d+\.\d+\.\d+\n", delprop.text("--version"))
    assert all(f"\n  {command} " in delprop.text("--help") for command in COMMANDS)
    assert "Usage" in delprop.fails(status=2)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_examples(delprop, command):
    assert f"\n  delprop {command} " in delprop.text(command, "--help")


@pytest.mark.parametrize(
    ("call", "naming"),
    [
        ("solv q.dl", "solve"),
        ("solve q.dl", "-k"),
        ("solve q.dl -k 1 --only a,,b", "commas"),
        ("solve q.dl -k 1 --lose some", "all or any"),
        ("solve q.dl -k 1 --disable greedy,magic", "local-search"),
        ("solve q.dl -k 1 --protect-row R", "a row such as"),
        ("solve -k 1", "FILE"),
        ("solve q.dl r.dl -k 1", "r.dl"),
        ("solve q.dl -k many", "many"),
        ("solve q.dl -k 101%", "101%"),
        ("solve q.dl -k=-1", "-1"),
        ("solve q.dl -k 1 --budget 1", "not both"),
        ("solve q.dl --budget lots", "lots"),
        ("solve q.dl -k 1 --method magic", "primal-dual"),
        ("solve q.dl -k 1 --format svg", "sql"),
        ("solve q.dl -k 1 --time-limit nan", "seconds"),
        ("solve q.dl -k 1 --memory-limit 4X", "512M"),
        ("solve q.dl -k 1 --frobnicate", "--frobnicate"),
        ("check q.dl --deny ptime", "np-hard"),
        ("verify q.dl", "--deletions"),
        ("verify - --deletions -", "standard input"),
        ("witness q.dl", "--out"),
        ("serve --stdio --listen s", "--listen"),
    ],
)
def test_a_wrong_call_is_status_2(delprop, files, call, naming):
    done = delprop.run(*call.split(), cwd=files({"q.dl": "Q(x) :- R(x)."}))
    assert (done.returncode, done.stdout) == (2, "")
    assert naming in done.stderr


@pytest.mark.parametrize("place", ["{}", "q.dl {}", "q.dl --databse={}", "q.dl --format {}"])
def test_a_wrong_call_does_not_echo_a_password(delprop, place):
    call = place.format("postgresql://ann:hunter2@localhost/shop").split()
    assert "hunter2" not in delprop.fails("solve", "-k", 1, *call, status=2)


@pytest.mark.parametrize("command", ["check", "explain", "curve"])
def test_common_flags_suit_every_command(delprop, examples, command):
    flags = ["--query=Q", "--protect=R1", "--method=exact", "--time-limit=5", "--memory-limit=1G"]
    assert delprop.json(command, examples / "paper/figure1.dl", *flags, "-F", examples)["format_version"] == 1


@pytest.fixture(scope="module")
def completions(delprop, tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    for form in "1", "bash", "fish", "zsh":
        (folder / f"delprop.{form}").write_text(delprop.text("internal-manual", form))
    return folder


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_documented_and_completed(delprop, root, completions, command):
    flags = flags_of(delprop, command)
    assert len(flags) > 1
    in_bash = 'source "$0"; COMP_WORDS=(delprop "$1" --); COMP_CWORD=2; _delprop; echo "${COMPREPLY[@]}"'
    in_fish = 'source $argv[1]; complete --do-complete "delprop $argv[2] --"'
    in_zsh = '_arguments() { print -l -- "$@" }; f() { source $1 }; words=(delprop $1 --); CURRENT=3; f $0'
    for offered in (
        output_of("bash", "-c", in_bash, completions / "delprop.bash", command),
        output_of("fish", "-c", in_fish, completions / "delprop.fish", command),
        output_of("zsh", "-c", in_zsh, completions / "delprop.zsh", command),
    ):
        assert set(re.findall(r"(?<!\()--\w[\w-]*", offered)) == flags
    for page in completions / "delprop.1", root / "docs/command-line.md":
        assert flags <= set(re.findall(r"--\w[\w-]*", page.read_text().replace("\\-", "-"))), page


def test_bash_completes_the_names_of_queries(delprop, completions, examples):
    script = """source "$0"; COMP_WORDS=("$1" explain "$2" --query Q); COMP_CWORD=4
        _delprop; echo "${COMPREPLY[@]}" """
    files = completions / "delprop.bash", delprop.binary, examples / "paper/queries.dl"
    assert sorted(output_of("bash", "-c", script, *files).split()) == ["Q0", "Q1", "Q2", "Q3"]


def test_the_man_page_renders_without_warnings(completions):
    done = subprocess.run(
        ["man", "--warnings", "-l", completions / "delprop.1"], capture_output=True, text=True
    )
    assert "EXIT STATUS" in done.stdout
    assert done.stderr == ""
