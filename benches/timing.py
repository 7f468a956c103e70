"""Runs whipz and other commands as whole processes, and measures them."""

import json
import os
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BUILT = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "dist" / "whipz"
WHIPZ = Path(os.environ.get("WHIPZ", BUILT))
Command = Sequence[str | Path]


@dataclass(frozen=True)
class Timed:
    seconds: float
    result: Any


def build() -> None:
    """Builds the fully optimised binary, unless the variable WHIPZ names one."""
    if "WHIPZ" not in os.environ:
        subprocess.run(["cargo", "build", "--profile", "dist", "--quiet"], cwd=ROOT, check=True)


def whipz(job: str, scenario: Path, *flags: str | Path) -> list[str | Path]:
    """Without `--out`, it writes no report."""
    return [WHIPZ, job, scenario, "--json", "--quiet", *flags, *([] if "--out" in flags else ["--no-report"])]


def timed(command: Command, repeats: int = 1) -> Timed:
    """The median wall time of a command that prints JSON. Status 1, a broken limit, is a result too."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
        seconds.append(time.perf_counter() - start)
        if done.returncode != 1:
            done.check_returncode()
    return Timed(statistics.median(seconds), json.loads(done.stdout))


def in_turn(slow: Command, fast: Command, turns: int, repeats: int = 11) -> list[Timed]:
    """Times both commands alternately, so that a change in the machine's load falls on both."""
    rounds = [(timed(slow), timed(fast, repeats)) for _ in range(turns)]
    return [Timed(statistics.median(run.seconds for run in runs), runs[0].result) for runs in zip(*rounds)]


def processor_seconds(command: Command) -> float:
    """Of all the command's threads together. Other work on the machine changes it less than the wall time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def peak_megabytes(command: Command) -> float:
    """A bare interpreter starts the command, since a child's peak counts its parent's size."""
    script = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    peak = int(subprocess.check_output([sys.executable, "-S", "-c", script, *command]))
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def objective(result: Any) -> float:
    """What the search minimised, dB."""
    if result["tolerance"]:
        return float(result["tolerance"]["worst_corner_db"])
    return float(result["score"][f"{result['objective']}_db"])
