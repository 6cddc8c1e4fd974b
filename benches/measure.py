"""Times whole processes in turn, CSV in and exact text out, and prints a Markdown table."""
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from screen import key_times

BINARY, WANTED = str(Path(sys.argv[1]).resolve()), sys.argv[2:]
SCRATCH = tempfile.TemporaryDirectory()
OUTPUT = Path(SCRATCH.name, "output")


def saved(name, text):
    path = Path(SCRATCH.name, name)
    path.write_text(text)
    return str(path)


def csv(name, order, entry):
    return saved(name, "".join(",".join(str(entry(i, j)) for j in range(order)) + "\n" for i in range(order)))


def dense(order):
    draw = random.Random(order)
    return csv(f"dense{order}.csv", order, lambda i, j: draw.randint(-99, 99))


def sparse():
    """The file that SPARSE names, or a stand-in for west0067: order 67, seven-digit decimals, about four a row."""
    if "SPARSE" in os.environ:
        return os.environ["SPARSE"]
    draw = random.Random(67)
    partner = draw.sample(range(67), 67)
    return csv("sparse.csv", 67, lambda i, j: f"{draw.uniform(-2, 2):.7f}" if j == partner[i] or draw.random() < 0.05 else 0)


def ours(path, *options):
    return [BINARY, "run", path, "--format", "csv", *options]


def peer(job, path):
    # Left alone, SymPy would hand its arithmetic to FLINT.
    return ["env", "SYMPY_GROUND_TYPES=python", sys.executable, str(Path(__file__).with_name("peer.py")), job, path]


def pari(path):
    script = f'm=matconcat([eval(Str("[",l,"]"))|l<-readstr("{path}")]~)^-1;for(i=1,#m,print(m[i,]));quit\n'
    return ["gp", "-q", "-s", "2G", saved("inverse.gp", script)]


def seconds(command):
    OUTPUT.unlink(missing_ok=True)
    with OUTPUT.open("w") as output:
        start = time.perf_counter()
        subprocess.run(command, stdin=subprocess.DEVNULL, stdout=output, check=True)
        return time.perf_counter() - start


def race(first, second, rounds=7):
    times = [(seconds(first), seconds(second)) for _ in range(rounds)]
    return [statistics.median(side) for side in zip(*times)]


def peak_megabytes(command):
    report = saved("peak", "")
    seconds(["/usr/bin/time", "-f", "%M", "-o", report, *command])
    return int(Path(report).read_text()) * 1024 / 1e6


def stepping(count):
    """`trace` walks every line; `head` stops it after so many."""
    return peak_megabytes(["sh", "-c", f"{BINARY} trace {dense(64)} --ring mod:65521 | head -n {count} | wc -l"])


def keys(which):
    return [key_times(BINARY, dense(order))[which] * 1000 for order in (256, 4)]


LU, MODULAR = ("--algo", "lu"), ("--ring", f"mod:{2**31 - 1}")
ROWS = [
    ("inverse, order 128", "FLINT", "s", lambda: race(ours(dense(128)), peer("flint-inverse", dense(128)))),
    ("inverse, order 256", "FLINT", "s", lambda: race(ours(dense(256)), peer("flint-inverse", dense(256)), 3)),
    ("inverse, order 128", "PARI/GP", "s", lambda: race(ours(dense(128)), pari(dense(128)))),
    ("inverse, order 256", "PARI/GP", "s", lambda: race(ours(dense(256)), pari(dense(256)), 3)),
    ("lu, order 128", "FLINT fflu", "s", lambda: race(ours(dense(128), *LU), peer("flint-fflu", dense(128)))),
    ("lu, order 64", "SymPy", "s", lambda: race(ours(dense(64), *LU), peer("sympy-lu", dense(64)), 3)),
    ("modular inverse, order 512", "FLINT", "s", lambda: race(ours(dense(512), *MODULAR), peer("flint-modular", dense(512)))),
    ("padded inverse, order 65", "order 64", "s", lambda: race(ours(dense(65)), ours(dense(64)), 15)),
    ("padded inverse, order 129", "order 128", "s", lambda: race(ours(dense(129)), ours(dense(128)))),
    ("sparse inverse", "dense order 128", "s", lambda: race(ours(sparse()), ours(dense(128)))),
    ("sparse lu", "dense order 128", "s", lambda: race(ours(sparse(), *LU), ours(dense(128), *LU))),
    ("gram over GF(2), order 16", "its inverse", "s", lambda: race(*(ours(saved("gf2.csv", subprocess.check_output([BINARY, "generate", "--order", "16"], text=True)), "--ring", "mod:2", "--algo", algo) for algo in ("gram", "inverse")))),
    ("key to frame, order 256", "order 4", "ms", lambda: keys(0)),
    ("key back over a product, order 256", "order 4", "ms", lambda: keys(1)),
    ("peak memory, order 256", "the printed result", "MB", lambda: [peak_megabytes(ours(dense(256))), OUTPUT.stat().st_size / 1e6]),
    ("peak memory, a million steps", "ten thousand", "MB", lambda: [stepping(10**6), stepping(10**4)]),
]

print("| Work | blockstep | Against | That takes | Ratio |\n|---|---|---|---|---|")
for name, rival, unit, measure in ROWS:
    if not WANTED or any(word in name for word in WANTED):
        own, other = measure()
        print(f"| {name} | {own:.3g} {unit} | {rival} | {other:.3g} {unit} | {own / other:.2f} |", flush=True)
