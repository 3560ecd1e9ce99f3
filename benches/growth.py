#!/usr/bin/env python3
"""Time and peak memory of `gier run` on five shapes of source, at one size and at ten times that.

Usage: benches/growth.py [PATH-TO-GIER]
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

REPEATS = 5


def many_names(count: int) -> str:
    names = [f"v{number}" for number in range(count)]
    return f"integer {', '.join(names)};\n" + "".join(f"{name} := 1;\n" for name in names)


SHAPES: dict[str, tuple[int, Callable[[int], str]]] = {
    "long sum": (200_000, lambda n: "x := 1; x" + " + x" * n),
    "deep brackets": (10_000, lambda n: "x := 1; " + "x - (" * n + "x" + ")" * n),
    "deep blocks": (10_000, lambda n: "begin integer i; i := 1;\n" * n + " end" * n),
    "many names": (50_000, many_names),
    "many errors": (50_000, lambda n: "real x;\n" + "".join(f"x + true; y{k};\n" for k in range(n))),
}


def measure(gier: str, path: Path) -> tuple[float, float]:
    """Milliseconds and peak megabytes of one run."""
    start = time.perf_counter()
    child = subprocess.Popen([gier, "run", path], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, _, usage = os.wait4(child.pid, 0)
    return (time.perf_counter() - start) * 1000, usage.ru_maxrss / 1024


def main() -> None:
    gier = sys.argv[1] if len(sys.argv) > 1 else "target/release/gier"
    print("| Shape | n | n: ms | 10n: ms | n: MB | 10n: MB |\n|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "shape.alg")
        for name, (size, shape) in SHAPES.items():
            results = []
            for count in (size, 10 * size):
                # A child's peak begins at its parent's, so another process writes the source.
                if (writer := os.fork()) == 0:
                    path.write_text(shape(count))
                    os._exit(0)
                os.waitpid(writer, 0)
                results.append(min(measure(gier, path) for _ in range(REPEATS)))
            (ms, mb), (ms10, mb10) = results
            print(f"| {name} | {size:,} | {ms:.0f} | {ms10:.0f} | {mb:.0f} | {mb10:.0f} |")


if __name__ == "__main__":
    main()
