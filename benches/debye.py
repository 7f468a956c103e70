"""Times the starting scenario, with its default cases and error budget, against SciPy's three parts.

Usage: python3 benches/debye.py [WHIPZ]. It needs NumPy and SciPy, and cargo unless WHIPZ is given.
"""

import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import compare

TURNS = 5


def seconds(command: Sequence[str | Path]) -> tuple[float, float]:
    """The CPU time and the wall time of one run."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    cpu, wall = used(), time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return used() - cpu, time.perf_counter() - wall


def main(scratch: Path) -> None:
    if len(sys.argv) > 1:
        compare.WHIPZ = Path(sys.argv[1])
    else:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=compare.ROOT, check=True)
    scenario = compare.ROOT / "scenarios" / "esrange.yaml"
    script, fit = compare.ROOT / "benches" / "baseline.py", compare.capacitance_fit(scratch)
    commands: dict[str, Sequence[str | Path]] = {
        "SciPy, three parts": [sys.executable, script, "fixed", fit, "--tol", "1e-6"],
        "whipz, with the budget": compare.whipz("optimize", scenario),
        "that, and the report": compare.whipz("optimize", scenario, "--out", scratch / "report"),
    }
    turns = [[seconds(command) for command in commands.values()] for _ in range(TURNS)]
    medians = [[statistics.median(times) for times in zip(*runs)] for runs in zip(*turns)]
    base_cpu, base_wall = medians[0]
    print("| | CPU time | of SciPy's | wall time | of SciPy's | peak memory |")
    print("|---|---|---|---|---|---|")
    for (name, command), (cpu, wall) in zip(commands.items(), medians):
        print(
            f"| {name} | {cpu:.2f} s | {cpu / base_cpu:.2f} | {wall:.2f} s | {wall / base_wall:.2f} "
            f"| {compare.peak_megabytes(command):.0f} MB |"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
