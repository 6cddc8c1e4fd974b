"""The peers. FLINT is timed computing only; PARI/GP reads, computes and prints."""

import time
from collections.abc import Callable
from pathlib import Path

import flint

from matrices import Rows, saved


def read(path: str) -> Rows:
    return [list(map(int, line.split(","))) for line in Path(path).read_text().split()]


def timer(compute: Callable[[], object]) -> Callable[[], float]:
    def seconds() -> float:
        start = time.perf_counter()
        compute()
        return time.perf_counter() - start

    return seconds


def flint_inverse(path: str) -> Callable[[], float]:
    return timer(flint.fmpq_mat(read(path)).inv)


def flint_lu(path: str) -> Callable[[], float]:
    return timer(flint.fmpz_mat(read(path)).fflu)


def flint_modular_inverse(path: str, prime: int) -> Callable[[], float]:
    return timer(flint.nmod_mat(read(path), prime).inv)


def flint_null_space(path: str, prime: int) -> Callable[[], float]:
    return timer(flint.nmod_mat(read(path), prime).nullspace)


def pari_inverse(path: str) -> list[str]:
    """Prints the inverse, or else the null space."""
    script = (
        f'm=matconcat([eval(Str("[",l,"]"))|l<-readstr("{path}")]~);'
        "m=iferr(m^-1,e,matker(m)~);"
        "for(i=1,matsize(m)[1],print(m[i,]));quit\n"
    )
    return ["gp", "-q", "-s", "2G", "-D", "nbthreads=1", saved("inverse.gp", script)]
