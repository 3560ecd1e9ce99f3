#!/usr/bin/env python3
"""Times gier beside lua5.4 and luajit on the same work, and then its counted runs and its JSON trace.

Usage: benches/compare.py [PATH-TO-GIER]
"""

import math
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

PROGRAMS = Path(__file__).resolve().parent / "programs"
PAIRS = 5
NAMES = list("abcdefgh")


class Run(NamedTuple):
    seconds: float
    megabytes: float
    lines: int
    last: bytes


def formula(rng: random.Random, depth: int) -> str:
    if depth == 0:
        return rng.choice(NAMES + ["2.5", "0.125", "3"])
    operator = rng.choice("+-*/")
    right = rng.choice(NAMES) if operator == "/" else formula(rng, rng.randrange(depth))
    text = f"{formula(rng, depth - 1)} {operator} {right}"
    return f"({text})" if rng.random() < 0.5 else text


def write_formulas(stem: Path) -> None:
    """The same 400,000 assignments in both languages. Each runs once, so they measure compiling."""
    rng = random.Random(1962)
    pool = [formula(rng, 4) for _ in range(20_000)]
    with open(f"{stem}.alg", "w") as algol, open(f"{stem}.lua", "w") as lua:
        algol.write(f"begin real {', '.join(NAMES)}, s;\ns := 0;\n")
        lua.write(f"local {', '.join(NAMES)}, s\ns = 0.0;\n")
        for index in range(len(NAMES) + 400_000):
            first = index < len(NAMES)
            name, text = (NAMES[index], 1.25 + index / 8) if first else ("s", f"s + {rng.choice(pool)}")
            algol.write(f"{name} := {text};\n")
            lua.write(f"{name} = {text};\n")
        algol.write("outreal(1, s) end\n")
        lua.write("print(s)\n")


def run(*command: str) -> Run:
    start, lines, last = time.perf_counter(), 0, b""
    child = subprocess.Popen(command, stdout=subprocess.PIPE)
    assert child.stdout is not None
    while piece := os.read(child.stdout.fileno(), 1 << 16):
        lines, last = lines + piece.count(b"\n"), piece
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    return Run(time.perf_counter() - start, usage.ru_maxrss / 1024, lines, last)


def compare(gier: str, stem: Path, peers: list[list[str]]) -> list[float]:
    """Prints a row of the table, and gives gier's median time divided by each peer's."""
    commands = [[gier, "run", f"{stem}.alg"], *peers]
    rounds = [[run(*command) for command in commands] for _ in range(PAIRS)]
    ours, *theirs = rounds[0]
    for other in theirs:
        if not math.isclose(float(ours.last), float(other.last), rel_tol=1e-9):
            sys.exit(f"{stem.name}: gier printed {ours.last!r}, and Lua {other.last!r}")
    times = [round(1000 * statistics.median(it.seconds for it in runs)) for runs in zip(*rounds)]
    ratios = [times[0] / max(other, 1) for other in times[1:]]
    print("|", " | ".join([stem.name, *map(str, times), *(f"{it:.2f}" for it in ratios)]), "|", flush=True)
    return ratios


def luas(source: Path, folder: Path) -> list[list[str]]:
    """Lua 5.4, LuaJIT's interpreter and LuaJIT's compiler. LuaJIT has no `//`, so it gets a copy."""
    copy = folder / source.name
    copy.write_text(re.sub(r"(\w+|\([^()]*\)) // 2", r"math.floor(\1 / 2)", source.read_text()))
    return [["lua5.4", str(source)], ["luajit", "-joff", str(copy)], ["luajit", str(copy)]]


def counted(gier: str, source: Path, folder: Path) -> str:
    """For each way to run that counts its steps, the median of its time divided by a plain run's."""
    limit, copy = "10000000000", folder / source.name
    copy.write_text(f"comment gier: --max-steps {limit};\n{source.read_text()}")

    def seconds(*arguments: str) -> float:
        start = time.perf_counter()
        subprocess.run([gier, *arguments], input=source.read_bytes(), capture_output=True, check=True)
        return time.perf_counter() - start

    seconds("test", "--bless", str(copy))
    ways = [("run", "--max-steps", limit, "-"), ("run", "--stats", "-"), ("test", str(copy)), ("repl",)]
    ratios = [statistics.median(seconds(*way) / seconds("run", "-") for _ in range(PAIRS)) for way in ways]
    return f"| {source.stem} | {' | '.join(f'{ratio:.2f}' for ratio in ratios)} |"


def trace(gier: str, stem: Path, stage: str) -> str:
    flags = ["--format", "json", "--stage", stage, "--max-steps", "100000000"]
    command = [gier, "trace", *flags, f"{stem}.alg"]
    whole, times = run(*command), []
    for _ in range(3):
        start = time.perf_counter()
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        times.append(time.perf_counter() - start)
    steps = whole.lines / 1e6
    return f"| {stage} | {steps:.1f} | {steps / statistics.median(times):.2f} | {whole.megabytes:.0f} |"


def main() -> None:
    gier = sys.argv[1] if len(sys.argv) > 1 else "target/release/gier"
    with tempfile.TemporaryDirectory() as folder:
        formulas = Path(folder, "formulas")
        write_formulas(formulas)
        print("| Program | gier: ms | Lua | luajit -joff | luajit | / Lua | / -joff | / luajit |")
        print("|---" + "|--:" * 7 + "|")
        sources = sorted(PROGRAMS.glob("*.lua"))
        ratios = [compare(gier, lua.with_suffix(""), luas(lua, Path(folder))) for lua in sources]
        means = " | ".join(f"{statistics.geometric_mean(column):.2f}" for column in zip(*ratios))
        print(f"| Geometric mean | | | | | {means} |")
        compare(gier, formulas, [["lua5.4", f"{formulas}.lua"]])
        print("\n| Program | --max-steps | --stats | test | repl |\n|---|--:|--:|--:|--:|")
        for name in ["fib", "bubble", "collatz", "jensen"]:
            print(counted(gier, PROGRAMS / f"{name}.alg", Path(folder)), flush=True)
        print("\n| Stage | Million steps | Million a second | MB |\n|---|--:|--:|--:|")
        for stage in ["pass6", "eval", "pass7", "machine"]:
            print(trace(gier, formulas, stage), flush=True)


if __name__ == "__main__":
    main()
