#!/usr/bin/env python3
"""Has each program that is installed print and save random matrices, and reads them back.

    scripts/python tests/real_programs.py [--keep]

--keep puts the outputs for the smallest matrix into tests/cases/programs, which the tests read.
"""

import contextlib
import json
import shutil
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from random import Random

import hnf

KEPT = Path(__file__).parent / "cases/programs"
SHAPES = [(3, 4), (1, 5), (5, 1), (2, 2), (12, 3), (4, 30), (1, 1)]


def joined(rows, between=", ", around="{}", outside=", "):
    return outside.join(around.format(between.join(map(str, row))) for row in rows)


def octave(rows):
    kinds = {"double": "A", "single": "single(A)", "int32": "int32(A)", "sparse": "sparse(A)"}
    lines = ['save_header_format_string("# Created by Octave");']
    lines += [f"A = [{joined(rows, outside='; ')}];"]
    for name, value in kinds.items():
        lines += [f"B = {value};", f"save -text {name}.txt B;", f"save -v7 {name}.mat B;"]
    lines += ["save -v6 v6.mat A; save -ascii ascii.txt A; csvwrite('csvwrite.csv', A);"]
    for name, text in {"display": "evalc('A')", "mat2str": "mat2str(A)"}.items():
        lines += [f"f = fopen('{name}.txt', 'w'); fputs(f, {text}); fclose(f);"]
    return ["octave-cli", "--quiet", "--eval", "\n".join(lines)]


def r(rows):
    script = f"""
    A <- matrix(c({joined(rows)}), nrow = {len(rows)}, byrow = TRUE)
    capture.output(A, file = "print.txt")
    write.csv(A, "write.csv"); write.csv2(A, "write2.csv"); write.table(A, "table.txt")
    write.table(A, "unquoted.txt", quote = FALSE); write.csv(A, "plain.csv", row.names = FALSE)
    if (ncol(A) < 10) capture.output(as.data.frame(A), file = "frame.txt")
    colnames(A) <- paste0("c", 1:ncol(A)); capture.output(A, file = "colnames.txt")
    colnames(A) <- NULL; rownames(A) <- paste0("r", 1:nrow(A))
    capture.output(A, file = "rownames.txt")
    """
    return ["Rscript", "-e", script]


def macaulay2(rows):
    script = f"""A = matrix {{{joined(rows, around="{{{}}}")}}};
    "net.txt" << net A << close; "string.m2" << toString A << close; "tex.tex" << tex A << close;
    """
    if len(rows[0]) < 10:
        script += '"session.txt" << last capture("A") << close;'
    return ["M2", "--silent", "--stop", "-e", script + " exit 0"]


def singular(rows):
    script = f"""intmat m[{len(rows)}][{len(rows[0])}] = {joined(rows)};
    write(":w print.txt", print(m, "%p"));
    if (ncols(m) > 1) {{ write(":w display.txt", print(m, "%;")); }} quit;"""
    return ["Singular", "-q", "-c", script]


def julia(rows):
    script = f"""using SparseArrays
    A = permutedims(reshape([{joined(rows)}], {len(rows[0])}, {len(rows)}))
    for (name, B) in ["int" => A, "big" => big.(A), "float" => float.(A), "rational" => A .// 1,
                      "adjoint" => permutedims(A)', "sparse" => sparse(A)]
        name == "sparse" && size(A, 2) > 15 && continue
        write("$name.txt", repr("text/plain", B))
        name in ["adjoint", "sparse"] || write("$name.jl", repr(B))
    end"""
    return ["julia", "-e", script]


def polymake(rows):
    script = f"""use application "polytope";
    my $A = new Matrix<Integer>([{joined(rows, around="[{}]")}]);
    my $S = new SparseMatrix<Integer>($A);
    save_data($A, "dense.json"); save_data($S, "sparse.json");
    open my $f, ">", "dense.txt"; print $f $A; close $f;
    open $f, ">", "sparse.txt"; print $f $S; close $f;"""
    Path("script").write_text(script)
    return ["sh", "-c", "polymake --no-config --script script; rm script"]


def python(rows):
    script = f"""if True:
        import numpy, pandas, scipy.io, scipy.sparse, sympy
        from pathlib import Path
        a, frame = numpy.array({rows}), pandas.DataFrame({rows})
        named = frame.rename(columns="col {{}}".format).rename_axis("id")
        scipy.io.savemat("scipy.mat", {{"A": a}}); frame.to_excel("pandas.xlsx")
        scipy.io.mmwrite("scipy.mtx", scipy.sparse.coo_array(a.astype(float)))
        texts = {{
            "pandas.txt": frame.to_string(line_width=80), "named.txt": named.to_string(),
            "pandas.md": frame.to_markdown(), "pandas.csv": frame.to_csv(),
            "pretty.txt": sympy.pretty(sympy.Matrix(a), use_unicode=True, num_columns=999),
            "ascii.txt": sympy.pretty(sympy.Matrix(a), use_unicode=False, num_columns=999),
            "sympy.tex": sympy.latex(sympy.Matrix(a)), "sympy.txt": repr(sympy.Matrix(a)),
        }}
        for name, text in texts.items():
            Path(name).write_text(text)
    """
    return [sys.executable, "-c", script]


def normaliz(rows):
    """It writes the cone's generators back, sorted and without common factors."""
    Path("cone.in").write_text(hnf.Matrix(rows).to_text("normaliz") + "\n")
    return ["sh", "-c", "normaliz --ext -s cone.in"]


def check(program, rows, keep):
    """The number of faults."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        line = program(rows)
        if not shutil.which(program.__name__ if line[0] == "sh" else line[0]):
            return print(f"{program.__name__} is not installed") or 0
        subprocess.run(line, check=True, stdout=subprocess.DEVNULL, stdin=subprocess.DEVNULL)
        faults = 0
        for path in sorted(Path().iterdir()):
            select = "extreme rays" if path.suffix == ".out" else None
            if program is normaliz and path.suffix not in (".in", ".ext", ".out"):
                continue
            try:
                found = hnf.read(path, select=select).tolist()
            except hnf.ParseError as error:
                found = str(error)
            if found != rows:
                print(program.__name__, path, len(rows), "x", len(rows[0]), found)
                faults += 1
            elif keep:
                shutil.copy(path, KEPT / f"{program.__name__}-{path}")
        return faults


def main():
    warnings.simplefilter("ignore")
    random, faults = Random(1), 0
    for k, (m, n) in enumerate(SHAPES):
        rows = [[random.choice([0, random.randint(-999, 999)]) for _ in range(n)] for _ in range(m)]
        rows[0][0] = 7
        if keep := k == 0 and "--keep" in sys.argv:
            # Independent, primitive and in Normaliz's order.
            rows = sorted([[-12, 0, 0, 5], [0, 0, 301, -1], [7, -1, 0, 0]])
            KEPT.mkdir(exist_ok=True)
            (KEPT / "matrix.json").write_text(json.dumps(rows) + "\n")
        for program in (octave, r, macaulay2, singular, julia, polymake, python):
            faults += check(program, rows, keep)
        if k == 0:
            faults += check(normaliz, sorted(rows), keep)
    sys.exit(faults > 0)


if __name__ == "__main__":
    main()
