"""Installs from the package and from a clone, away from the checkout, and uses each as a new user would."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def commit_working_tree(repository):
    """Makes a repository of the files as they are now, so that work not yet committed is tested too."""
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split(
        "\0"
    ):
        if (ROOT / name).is_file() or (ROOT / name).is_symlink():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, repository / name, follow_symlinks=False)
    run("git", "init", cwd=repository)
    run("git", "add", ".", cwd=repository)
    run("git", "-c", "user.name=test", "-c", "user.email=test", "commit", "-m", "Snapshot", cwd=repository)


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    run("cpack", "-B", folder, cwd=ROOT / "build")
    [deb] = folder.glob("*.deb")
    return deb


@pytest.fixture(scope="module")
def from_package(package):
    run("dpkg-deb", "--extract", package, package.parent / "root")
    return package.parent / "root/usr"


@pytest.fixture(scope="module")
def from_clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    origin, clone = folder / "origin", folder / "clone"
    commit_working_tree(origin)
    run("git", "clone", origin.as_uri(), clone)

    # Neither Node nor a test library may be needed.
    for name in "node", "npm", "npx":
        (folder / name).symlink_to(shutil.which("false"))
    environment = os.environ | {"PATH": f"{folder}:{os.environ['PATH']}", "CCACHE_BASEDIR": str(clone)}
    options = [
        "-DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON",
        "-DDELPROP_WERROR=ON",
        "-DCMAKE_CXX_COMPILER_LAUNCHER=ccache",
    ]
    run("cmake", "-B", "build", "-G", "Ninja", *options, cwd=clone, env=environment)
    run("cmake", "--build", "build", "--parallel", os.cpu_count(), cwd=clone, env=environment)
    run("cmake", "--install", "build", "--prefix", folder / "my prefix", cwd=clone, env=environment)
    shutil.rmtree(clone)
    shutil.rmtree(origin)
    return folder / "my prefix"


@pytest.fixture(params=["from_package", "from_clone"])
def prefix(request):
    return request.getfixturevalue(request.param)


def test_the_program_solves_an_installed_example(prefix):
    example = prefix / "share/delprop/examples/airline/open_routes.dl"
    result = json.loads(
        run(prefix / "bin/delprop", "solve", example, "-k", "50%", "--format", "json", cwd="/")
    )
    assert result["optimal"]
    assert Path(result["deletions"][0]["path"]).is_relative_to(prefix)


def test_the_manual_and_completions_are_where_their_readers_look(prefix):
    assert "EXIT STATUS" in run("man", "-M", prefix / "share/man", "delprop")
    for path in (
        "bash-completion/completions/delprop",
        "zsh/vendor-completions/_delprop",
        "fish/vendor_completions.d/delprop.fish",
        "doc/delprop/docs/tutorial.md",
    ):
        assert (prefix / "share" / path).is_file()


def test_the_example_program_builds_against_the_library(prefix, tmp_path):
    examples = prefix / "share/delprop/examples"
    run("cmake", "-S", examples / "library", "-B", tmp_path, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", tmp_path)
    shown = run(tmp_path / "example", examples / "paper/figure1.dl", 4)
    assert shown == "cost 1 (optimal) removes 4 of 6 answers\nR2 b1 c1 at line 8\n"


def test_both_editor_plugins_find_the_program(prefix):
    assert subprocess.run([ROOT / "tests/editors/run", "--installed", prefix]).returncode == 0


def test_the_package_depends_on_each_library_that_it_links(package, from_package):
    depends = {entry.split()[0] for entry in run("dpkg-deb", "--field", package, "Depends").split(",")}
    needed = [
        line.split()[1]
        for line in run("objdump", "-p", from_package / "bin/delprop").splitlines()
        if "NEEDED" in line
    ]
    assert needed
    for library in needed:
        assert depends & {
            line.split(":")[0] for line in run("dpkg", "--search", f"*/{library}").splitlines()
        }, library
    assert not [name for name in depends if name.endswith("-dev")]
