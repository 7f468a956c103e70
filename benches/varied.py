"""Checks the search on generated scenarios: three seeds agree, none gives up, and `evaluate` repeats the score.

Usage: python3 benches/varied.py COUNT. It checks no time; compare.py prints those.
"""

import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import generate
from timing import build, objective, timed, whipz

AGREE_DB = 0.01
REPEAT_DB = 1e-3


@dataclass(frozen=True)
class Trial:
    name: str
    seconds: float
    """With the first seed."""
    disagreement: float
    """Between the highest and the lowest of three seeds, dB."""
    gave_up: bool
    is_met: bool


def trial(path: Path) -> Trial:
    runs = [timed(whipz("optimize", path, "--seed", seed)) for seed in "123"]
    scores = [objective(run.result) for run in runs]
    return Trial(
        name=path.stem,
        seconds=runs[0].seconds,
        disagreement=max(scores) - min(scores),
        gave_up=any(run.result["search"]["stop"].endswith("_limit") for run in runs),
        is_met=all(limit["met"] for limit in runs[0].result["limits"]),
    )


def repeats(path: Path) -> bool:
    """Whether the written design scores the same."""
    report = path.with_suffix("")
    found = timed(whipz("optimize", path, "--out", report)).result
    again = timed(whipz("evaluate", report / "design.yaml")).result
    return abs(objective(found) - objective(again)) <= REPEAT_DB


def main(scratch: Path, count: int) -> None:
    build()
    faults = []
    for path in generate.write(scratch, count):
        tried = trial(path)
        checks = {
            f"the seeds differ by {tried.disagreement:.3f} dB": tried.disagreement <= AGREE_DB,
            "the search gave up": not tried.gave_up,
            "evaluate gives another score": repeats(path),
        }
        faults += [f"scenario {tried.name}: {fault}" for fault, holds in checks.items() if not holds]
    if faults:
        sys.exit("\n".join(faults))
    print(f"{count} generated scenarios: the seeds agree, and evaluate repeats each score")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder), int(sys.argv[1]))
