"""Checks that 20 seeds agree on each scenario, and meet its limits.

Usage: python3 benches/seeds.py SCENARIO...
"""

import sys
from pathlib import Path

from timing import build, objective, timed, whipz
from varied import AGREE_DB

if __name__ == "__main__":
    build()
    for path in sys.argv[1:]:
        runs = [timed(whipz("optimize", Path(path), "--seed", str(seed))) for seed in range(1, 21)]
        scores = [objective(run.result) for run in runs]
        print(f"{path}: {min(scores):.5f} to {max(scores):.5f} dB", flush=True)
        if max(scores) - min(scores) > AGREE_DB:
            sys.exit("the seeds disagree")
        if not all(limit["met"] for run in runs for limit in run.result["limits"]):
            sys.exit("a seed ends in a design that breaks a limit")
