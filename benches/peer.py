"""One peer's whole job: peer.py JOB FILE reads CSV and prints the exact result."""
import sys

sys.set_int_max_str_digits(0)
job, path = sys.argv[1:]
with open(path) as file:
    rows = [list(map(int, line.split(","))) for line in file]

if job == "sympy-lu":
    import sympy

    results = sympy.Matrix(rows).LUdecomposition()[:2]
else:
    import flint

    results = {
        "flint-inverse": lambda: [flint.fmpq_mat(rows).inv()],
        "flint-fflu": lambda: flint.fmpz_mat(rows).fflu()[1:],
        "flint-modular": lambda: [flint.nmod_mat(rows, 2**31 - 1).inv()],
    }[job]()

for matrix in results:
    for row in matrix.tolist():
        print(",".join(map(str, row)))
