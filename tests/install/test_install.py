"""Installs from the downloads and from a clone, away from the checkout, and uses each as a new user would."""

import json
import os
import re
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
def installed(tmp_path_factory):
    """A clone, built once: installed from, and made into the downloads. It is gone before any test runs."""
    folder = tmp_path_factory.mktemp("clone")
    origin, clone = folder / "origin", folder / "clone"
    commit_working_tree(origin)
    run("git", "clone", origin.as_uri(), clone)

    # Neither Node nor a test library may be needed.
    for name in "node", "npm", "npx":
        (folder / name).symlink_to(shutil.which("false"))
    environment = os.environ | {"PATH": f"{folder}:{os.environ['PATH']}"}
    options = ["-DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON", "-DDELPROP_WERROR=ON"]
    run("cmake", "-B", "build", "-G", "Ninja", *options, cwd=clone, env=environment)
    run("cmake", "--build", "build", "--parallel", os.cpu_count(), cwd=clone, env=environment)
    run("cmake", "--install", "build", "--prefix", folder / "my prefix", cwd=clone, env=environment)
    run(clone / "scripts/release", clone / "build")
    shutil.move(clone / "build/dist", folder / "dist")
    shutil.rmtree(clone)
    shutil.rmtree(origin)
    return folder


@pytest.fixture(scope="module")
def from_clone(installed):
    return installed / "my prefix"


@pytest.fixture(scope="module")
def package(installed):
    [deb] = installed.glob("dist/*.deb")
    return deb


@pytest.fixture(scope="module")
def from_package(installed, package):
    run("dpkg-deb", "--extract", package, installed / "root")
    return installed / "root/usr"


@pytest.fixture(scope="module")
def from_archive(installed):
    [archive] = installed.glob("dist/*.tar.gz")
    (installed / "any folder").mkdir()
    run("tar", "xzf", archive, "--strip-components=1", cwd=installed / "any folder")
    return installed / "any folder"


@pytest.fixture(params=["from_package", "from_clone", "from_archive"])
def prefix(request):
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize("name", ["airline/open_routes.dl", "shop/revenue.sql"])
def test_the_program_solves_an_installed_example(prefix, name):
    example = prefix / "share/delprop/examples" / name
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


def test_both_editor_plugins_find_the_program(from_package):
    assert subprocess.run([ROOT / "tests/editors/run", "--installed", from_package]).returncode == 0


def test_the_extension_works_with_the_binary_inside_it(installed):
    [extension] = installed.glob("dist/*.vsix")
    assert subprocess.run([ROOT / "tests/editors/run", "--download", extension]).returncode == 0


def test_the_archive_needs_only_the_c_library_and_credits_the_rest(from_archive):
    bundled = from_archive / "lib/delprop"
    needed = re.findall(r"(\S+) => (.*) \(", run("ldd", from_archive / "bin/delprop"))
    outside = {name for name, path in needed if Path(path).resolve().parent != bundled}
    assert outside <= {"libc.so.6", "libm.so.6", "libpthread.so.0"}
    assert all((bundled / name).is_file() for name in ("libduckdb.so", "libpq.so.5", "libcurl.so.4"))
    notices = from_archive / "share/doc/delprop/third-party"
    credited = re.findall(r"^(\S+)\t", (notices / "README").read_text(), re.MULTILINE)
    assert len(credited) > len(needed)
    assert all((notices / f"{name}.txt").stat().st_size > 0 for name in credited)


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
