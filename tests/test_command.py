"""The `hnf` command."""

import glob
import gzip
import os
import pty
import random
import re
import resource
import signal
import subprocess

import pytest

import families
import hnf
from conftest import BUILD, command

FILES = {
    "a": "[[2 0]\n[0 3]]", "b": "[[4 0]\n[0 3]]", "line": "[[2 2]]", "v": "[[6]\n[10]\n[15]]",
    "pair": "[[2]\n[3]]", "square": "[[1 1]\n[1 1]]", "hint": "[[1 0 1]]",
    "zero": "[[0]]", "two": "[[2]]", "circle": "1 2\n2 3\n1 3",
}  # fmt: skip

#: The arguments, and the output with its line breaks as spaces.
CASES = {
    "compute square --drop-zero-vectors": "[[1 1]]",
    "compute a --modulo 4 --to pari": "[2, 0; 0, 1]",
    "compute a --determinant-multiple 12 --algorithm heuristic --threads 1": "[[2 0] [0 3]]",
    "compute square --convention column-upper": "[[0 1] [0 1]]",
    "compute a --summary": "shape: 2 x 2 rank: 2 determinant: 6, 3 bits pivots above 1: 2, 3",
    "transform pair": "[[1] [0]]  [[-1 1] [-3 2]]",
    "verify a a": "yes",
    "determinant a": "6",
    "rank line": "1",
    "pivots a": "0 1",
    "multiply line a": "[[4 6]]",
    "solve-rational a line": "[[3 2]]  3",
    "smith a": "1 6",
    "smith line --transform": "[[2 0]]  [[1]]  [[1 -1] [0 1]]",
    "kernel pair": "[[3 -2]]",
    "kernel pair --kernel-basis sparse": "[[-3 2]]",
    "kernel pair --kernel-basis cheapest": "[[-3 2]]",
    "kernel a --modulo 6": "[[3 0] [0 2]]",
    "image line --modulo 4": "[[2 2] [0 4]]",
    "saturate line": "[[1 1]]",
    "saturate line --index": "2",
    "membership a b --coefficients": "yes yes  [[2 0] [0 1]]",
    "reduce a line": "[[0 2]]",
    "solve a line --modulo 5": "[[1 4]]  [[5 0] [0 5]]",
    "equal a a": "yes",
    "contains a b": "yes",
    "index a b": "2",
    "sum a line": "[[2 0] [0 1]]",
    "intersect a line": "[[6 6]]",
    "intersect-span a line": "[[6 6]]",
    "intersect-equations a line": "[[6 -6]]",
    "quotient a b": "2  [[2 0]]",
    "cokernel a --generators --element-orders line": "Z/6  [[1 1]]  3",
    "cokernel line --coordinates line": "Z/2 + Z  [[0 0]]",
    "quotient-group a b": "Z/2",
    "homomorphism-kernel b a a": "Z/12",
    "homomorphism-image a a square": None,
    "homomorphism-cokernel a b a": "Z/6",
    "homology zero two": "H0 = Z H1 = Z/2 H2 = 0",
    "homology two two": None,
    "homology --facets circle --reduced --modulo 4": "H0 = 0 H1 = Z/4",
    "homology --facets circle --degree 1 --generators": "H1 = Z  [[1 -1 1]]",
    "cohomology zero two": "H^0 = Z H^1 = 0 H^2 = Z/2",
    "simplices --facets circle --degree 1": "1 2 1 3 2 3",
    "boundary --facets circle --degree 1 --to csv": "-1,1,0 -1,0,1 0,-1,1",
    "kernel a --modulo 4,0": "[[2 0]]",
    "transform a --modulo 5": "[[1 0] [0 1]]  [[3 0] [0 2]]",
    "transform pair --inverse": "[[1] [0]]  [[-1 1] [-3 2]]  [[2 -1] [3 -1]]",
    "smith line --transform --inverse": "[[2 0]]  [[1]]  [[1 -1] [0 1]]  [[1]]  [[1 1] [0 1]]",
    "dual a": "[[3 0] [0 2]]  6",
    "inverse a": "[[3 0] [0 2]]  6",
    "inverse square": None,
    "echelon-form line": "[[1 1]]  1",
    "squared-covolume line": "8",
    "lwe-lattice line square --modulo 7": None,
    "lwe-lattice a line --modulo 7 --perfect hint": (
        "[[7 0 0 0 0] [0 7 0 0 0] [0 -2 1 0 -1] [0 3 0 1 0]]"
    ),
    "lll v": "[[1]]",
    "lll b --delta 0.5 --eta 0.5": "[[4 0] [0 3]]",
    "lll b --transform": "[[0 3] [4 0]]  [[0 1] [1 0]]",
    "lll b --keep-orientation": "[[0 3] [-4 0]]",
    "lll b --transform --keep-orientation": "[[0 3] [-4 0]]  [[0 1] [-1 0]]",
    "lll-gram b --keep-orientation": "[[3 0] [0 4]]  [[0 1] [-1 0]]",
    "gram-schmidt-profile square": "0.500000 -inf",
    "lll b --delta 1": None,
    "lll-gram square": "[[1]]  [[1 0] [1 -1]]",
    "verify-lll a": "yes",
    "nearest-plane b line": "[[0 3]]  [[0 1]]",
    "kernel v --reduced": "[[0 3 -2] [5 0 -2]]",
    "kernel v --reduced --eta 0.2": None,
    "kernel v --delta 0.75": None,
    "vector-gcd v --reduced": "1  [[1] [1] [-1]]",
    "compute v --reduced": None,
    "smith v --reduced": None,
    "lll v --reduced": None,
    "membership a b --reduced": None,
    "saturate v --reduced --short": None,
    "short-basis v": "[[1]]",
    "basis-generator pair --basis-method dense-generator": "[[-1 1]]",
    "extend-basis a b": None,
    "split-quadratic-form square": "[[-1 1] [1 0]]  [[1]]",
    "triangularize a": "[[2 0] [0 3]]",
    "gram-schmidt a": "[[4 0] [0 36]]",
    "size-reduce square": "[[1 1] [0 0]]",
    "lagrange-reduce b": "[[0 3] [4 0]]",
    "vector-gcd pair": "1  [[-1] [1]]",
    "nonsingular-minor line": "0  0",
    "augmentation-vector pair": "[[1] [1]]",
    "convert a --to csv": "2,0 0,3",
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)


def test_every_subcommand_has_a_case():
    listed = re.findall(r"^  ([a-z-]+)  ", command("--help").stdout, re.M)
    assert set(listed) == {case.split()[0] for case in CASES} | {"completions", "man", "help"}
    assert (
        "hnf compute" in command("man").stdout
        and "short-basis" in command("completions", "zsh").stdout
    )


@pytest.mark.parametrize("case", CASES)
def test_subcommands(case):
    done = command(*case.split(), status=0 if CASES[case] else 2)
    assert done.stdout.replace("\n", " ").strip() == (CASES[case] or "")
    assert bool(done.stderr) == (CASES[case] is None)


@pytest.mark.parametrize(
    "case",
    [
        "verify a b",
        "equal a b",
        "contains b a",
        "membership a line",
        "solve a line",
        "verify-lll b",
    ],
)
def test_no_is_status_1(case):
    assert command(*case.split(), status=1).stdout in ("no\n", "")


def test_messages_go_to_standard_error():
    done = command("compute", "-v", text="x,y\n2,4\n6,8\n")
    assert (
        done.stdout == "2,0\n0,4\n"
        and "header" in done.stderr
        and "ms  small elimination" in done.stderr
    )
    assert (
        "line 2, column 1: ragged" in command("compute", "-", text="[[1 2]\n[3]]", status=2).stderr
    )
    assert (
        "for each file"
        in command("equal", "-", "a", "--skip-lines", 1, text="7\n2,0\n0,3", status=2).stderr
    )
    assert "`7`" in command("equal", "-", "a", "--skip-lines", "1,0", text="7\n2,0\n0,3").stderr
    assert "cannot read missing" in command("compute", "missing", status=2).stderr
    assert "2 x 2 and a 3 x 1" in command("sum", "a", "v", status=2).stderr
    assert "decimal integer" in command("compute", "a", "--modulo", "1 2", status=2).stderr


def test_output_files_are_replaced_whole_or_not_at_all(tmp_path):
    (tmp_path / "link").symlink_to("b")
    (tmp_path / "b").chmod(0o640)
    command("transform", "a", "-o", "b", "-o", "missing/u", status=2)
    no_room = {
        "preexec_fn": lambda: (
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN),
            resource.setrlimit(resource.RLIMIT_FSIZE, (4, 4)),
        )
    }
    command("compute", "a", "-o", "b", status=2, **no_room)
    assert (tmp_path / "b").read_text() == FILES["b"] and set(os.listdir()) == {*FILES, "link"}
    command("transform", "a", "-o", "link", "-o", "u")
    assert (tmp_path / "b").read_text() == FILES["a"] + "\n" and (
        tmp_path / "b"
    ).stat().st_mode & 0o777 == 0o640
    assert command("verify", "a", "b", "--transform", "u", "-o", "/dev/stdout").stdout == "yes\n"


def test_a_closed_pipe_ends_quietly():
    read, write = os.pipe()
    os.close(read)
    done = subprocess.run([BUILD / "hnf", "compute", "a"], stdout=write, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (0, b"")


def test_a_terminal_shows_progress_and_ctrl_c_stops_cleanly(tmp_path):
    (tmp_path / "slow").write_text(hnf.Matrix(families.make("dense 100 8")).to_text())
    screen, terminal = pty.openpty()
    arguments = [BUILD / "hnf", "compute", "slow", "--algorithm", "basic", "-o", "a"]
    with subprocess.Popen(
        arguments, stderr=terminal, env={**os.environ, "TERM": "xterm"}
    ) as process:
        os.close(terminal)
        shown = b""
        while b"basic elimination" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    assert (tmp_path / "a").read_text() == FILES["a"]


def writing(**settings):
    """A run that has begun the file `a`, and waits for somebody to open the pipe `fifo`."""
    os.mkfifo("fifo")
    process = subprocess.Popen(
        [BUILD / "hnf", "transform", "a", "-o", "a", "-o", "fifo"], **settings
    )
    while not glob.glob(".hnf-*"):
        assert process.poll() is None
    return process


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGALRM", "SIGUSR1"])
def test_a_signal_leaves_no_unfinished_file(tmp_path, name):
    number = getattr(signal, name)
    process = writing(preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
    process.send_signal(number)
    assert process.wait(60) == -number
    assert not glob.glob(".hnf-*") and (tmp_path / "a").read_text() == FILES["a"]


def test_an_ignored_hangup_stays_ignored(tmp_path):
    process = writing(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
    process.send_signal(signal.SIGHUP)
    assert (tmp_path / "fifo").read_text() and process.wait(60) == 0


def test_a_limit_on_the_size_of_files_is_an_error(tmp_path):
    def tiny():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4, 4))

    assert "too large" in command("compute", "a", "-o", "a", status=2, preexec_fn=tiny).stderr
    assert not glob.glob(".hnf-*") and (tmp_path / "a").read_text() == FILES["a"]


@pytest.mark.parametrize("redirection", [">&-", "<&- >&-", "1</dev/null", ">/dev/full"])
def test_results_that_cannot_be_written_are_an_error(redirection):
    line = f"{BUILD}/hnf compute a {redirection}"
    done = subprocess.run(line, shell=True, capture_output=True, text=True)
    assert done.returncode == 2 and "cannot write standard output" in done.stderr
    subprocess.run(f"{line} -o h", shell=True, check=True)


def test_verbose_names_a_stage_before_it_ends(tmp_path):
    (tmp_path / "slow").write_text(hnf.Matrix(families.make("dense 100 8")).to_text())
    arguments = [BUILD / "hnf", "compute", "slow", "--algorithm", "basic", "--verbose"]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as process:
        first = process.stderr.readline()
        process.kill()
    assert first.endswith(" basic elimination\n")
    assert command("compute", "a", "--verbose").stderr.count("small elimination") == 2


@pytest.mark.parametrize("spelling", ["{}", "[[{}.0]]", "a,b\n1,-{}\n", "[1, 3/{}]"])
def test_a_long_number_under_any_cap_is_read_or_refused(tmp_path, spelling):
    (tmp_path / "long").write_text(spelling.format("7" * 10**7))
    for megabytes in range(30, 100, 4):

        def cap(size=megabytes << 20):
            resource.setrlimit(resource.RLIMIT_AS, (size, size))

        assert "memory" in command("rank", "long", status=2, preexec_fn=cap).stderr


@pytest.mark.parametrize("vertices", [40, 400])
def test_too_many_faces_are_refused_before_they_are_listed(vertices):
    """Listing them would pass the cap."""
    draw = random.Random(1)
    facets = [draw.sample(range(vertices), 20) for _ in range(20)]
    done = command("homology", "--facets", "-", text=str(facets), status=2, preexec_fn=capped)
    assert "--limit faces=" in done.stderr


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def band(n):
    """No entry is a unit, so that all of it is left to the dense engine."""
    entries = "".join(f"{i + 1} {i + 1} 2\n{i + 1} {(i + 1) % n + 1} 3\n" for i in range(n))
    return f"{n} {n} M\n{entries}0 0 0\n".encode()


@pytest.mark.parametrize(
    ("subcommand", "content", "words"),
    [
        ("compute", lambda: b"4000000000 3 M\n0 0 0\n", "--limit dimension="),
        ("compute", lambda: b"4294967296 4294967296\n1 2 3\n", "dimension limit"),
        (
            "compute",
            lambda: b"%%MatrixMarket matrix array integer general\n9000000 9000000\n1\n",
            "cut short",
        ),
        ("compute", lambda: b"[" * 10**6, "nests two deep"),
        ("compute", lambda: b"[[1e99999999999]]", "entry-bits limit"),
        ("compute", lambda: gzip.compress(b" " * 10**7) * 10**3, "expanded-bytes limit"),
        ("compute", lambda: band(20_000), "not enough memory"),
        ("kernel", lambda: b"16000000 16000000 M\n0 0 0\n", "not enough memory"),
        (
            "transform",
            lambda: hnf.Matrix(families.make("dense 800 8")).to_text().encode(),
            "not enough memory",
        ),
    ],
)
def test_too_much_is_refused_under_caps(tmp_path, subcommand, content, words):
    (tmp_path / "input").write_bytes(content())
    assert words in command(subcommand, "input", "--threads", 2, status=2, preexec_fn=capped).stderr


def run_under(megabytes, program, *arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    return subprocess.run([program, *arguments], capture_output=True, text=True, preexec_fn=cap)


def bidiagonal(n):
    entries = "".join(f"{i} {i} 1\n{i} {i + 1} 1e300\n" for i in range(1, n + 1))
    return f"{n} {n + 1} M\n{entries}0 0 0".encode()


@pytest.mark.parametrize(
    ("subcommand", "content", "caps"),
    [
        ("compute", lambda: bidiagonal(3000), [100, 400]),
        ("determinant", lambda: b"[[1e20000000 3e19999999] [7 1e20000000]]", [40, 80, 140, 200]),
        ("rank", lambda: gzip.compress(b"1 2 3 4 5\n" * 10**7, 1), [60, 200, 300]),
        ("rank", lambda: ("1 2 3 4 5\n" * 15 * 10**5).encode("utf-16"), [40, 60, 100]),
    ],
)
def test_a_cap_gives_an_error_under_any_name(tmp_path, subcommand, content, caps):
    """The kernel cuts this name inside a character."""
    (link := tmp_path / "нормальная_форма").symlink_to(BUILD / "hnf")
    (tmp_path / "input").write_bytes(content())
    for megabytes in caps:
        done = run_under(megabytes, link, subcommand, "input")
        assert done.returncode == 2 and "memory" in done.stderr, megabytes


@pytest.mark.parametrize("megabytes", [40, 100, 200, 330])
def test_a_job_that_fits_runs(tmp_path, megabytes):
    a = hnf.Matrix(families.make("dense 200 8"))
    (tmp_path / "input").write_text(a.to_text())
    for arguments, expected in [
        (["multiply", "a", "a"], "[[4 0]\n[0 9]]"),
        (["determinant", "input", "--threads", "8"], hnf.determinant(a)),
    ]:
        assert run_under(megabytes, BUILD / "hnf", *arguments).stdout == f"{expected}\n"
