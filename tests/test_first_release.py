"""What was written for the first release, or by it, on today's library."""

import pickle
import re
import subprocess

import pytest

import hnf
from conftest import BUILD, ROOT

COMMIT = "ad966f7"
FILES = sorted((ROOT / "tests/cases/first-release").iterdir())


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    archive = subprocess.run(["git", "archive", COMMIT], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("this copy has no history")
    folder = tmp_path_factory.mktemp(COMMIT)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return folder


def output(tree, source, *arguments):
    """Compiles a program with that release's headers, and runs it."""
    compiler = "cc -std=c99" if source.endswith(".c") else "c++ -std=c++17"
    flags = f"-Wall -Wextra -Werror -Iinclude -L{BUILD} -Wl,-rpath,{BUILD} -lhnf -o program"
    subprocess.run(f"{compiler} {source} {flags}", shell=True, cwd=tree, check=True)
    return subprocess.check_output(["./program", *arguments], cwd=tree, text=True)


@pytest.mark.parametrize(
    "source", ["compute.c", "sandpile.c", "incremental.cpp", "homology.cpp", "diophantine.cpp"]
)
def test_its_examples_print_what_they_did(tree, source):
    name = source.partition(".")[0]
    pattern = r'hnf_expect\(\$\{name\} "(.*?)"' if name == "compute" else f'\\({name} "(.*?)"'
    expected = re.search(pattern, (tree / "c_examples/CMakeLists.txt").read_text(), re.S)[1]
    assert output(tree, f"c_examples/{source}") == expected.replace("\\n", "\n")


def test_its_examples_with_arguments(tree):
    assert output(tree, "c_examples/lwe.cpp", "fplll").endswith("the secret is recovered\n")
    printed = output(tree, "c_examples/gcd_experiment.cpp", "200")
    assert re.search("gcd below 20: 1[6-9][0-9]\n", printed)


def test_its_test_of_the_cpp_wrapper_passes(tree):
    assert output(tree, "tests/c/wrapper.cpp") == ""


def test_its_pickles_open(tree):
    a, long, empty, form, streaming = pickle.loads(
        (tree / "tests/cases/version-1.pickle").read_bytes()
    )
    assert (a[0], long[0], empty.shape) == ([2, 3, 6], [0, -(2**70)], (0, 3))
    assert form.get()[1] == [49584, 106668] and streaming.get().tolist() == [[2]]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_its_files_open(path):
    """It wrote this matrix in each of its formats. They must never be written again."""
    expected = [[2, 0, -(2**70), 7], [0, 0, 0, 0], [-1, 10**30, 0, 0]]
    assert hnf.read(path).tolist() == hnf.read(path, path.name).tolist() == expected
