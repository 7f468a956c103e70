"""The benchmarks of the search, as ratios to a SciPy script that is timed in the same run.

Usage: python3 benches/compare.py [network] [alternatives] [scipy] [debye] [varied] [growth] [limits]; with none,
all of them. It needs cargo, NumPy and SciPy.
"""

import csv
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any

import alternatives
import baseline
import generate
import large
import numpy as np
import varied
from timing import ROOT, WHIPZ, Command, build, in_turn, peak_megabytes, timed, whipz

GENERATED = 300
PROBLEMS = ROOT / "benches" / "problems"
RANGE = re.compile(r"\{min: [^{}]*\}")
# A problem, a label, and the script's flags.
Variant = tuple[str, str, list[str]]
# The baseline converges as tightly as whipz does; the other rows show what shortcuts give.
VARIANTS: list[Variant] = [
    ("fixed", "baseline", ["--tol", "1e-6"]),
    ("fixed", "SciPy's default tolerance", ["--tol", "0.01"]),
    ("free", "baseline", ["--tol", "1e-6"]),
    ("free", "medium computed once", ["--tol", "1e-6", "--hoist"]),
    ("free", "that, at the default tolerance", ["--tol", "0.01", "--hoist"]),
]


def evaluated(values: Sequence[float], problem: str, scratch: Path) -> Any:
    """whipz's result for C2, C3, R4, length and radius, whether or not they meet the limits."""
    in_order = iter([*values[3:], *values[:3]] if problem == "free" else values[:3])
    text = (PROBLEMS / f"{problem}.yaml").read_text(encoding="utf-8")
    path = scratch / "design.yaml"
    path.write_text(RANGE.sub(lambda _: f"{next(in_order):.17e}", text), encoding="utf-8")
    return timed(whipz("evaluate", path)).result


def values_of(result: Any) -> list[float]:
    ladder, antenna = result["design"]["receiver"], result["design"]["antenna"]
    parts = [ladder[1]["c_f"], ladder[2]["c_f"], ladder[3]["r_ohm"]]
    return [*parts, antenna["length_m"], antenna["radius_m"]]


def capacitance_fit(scratch: Path) -> str:
    sizes = np.array(list(product([0.5, 1, 1.4, 2], [1e-3, 2e-3, 3e-3, 6e-3])))
    antennas = [evaluated([1e-11, 1e-10, 1e6, *size], "free", scratch) for size in sizes]
    farads = [result["design"]["antenna"]["capacitance_f"] for result in antennas]
    terms = np.polynomial.polynomial.polyvander2d(np.log(sizes[:, 0]), np.log(sizes[:, 1]), [3, 3])
    return json.dumps(np.linalg.solve(terms, np.log(farads)).reshape(4, 4).tolist())


def described(result: Any) -> str:
    met = all(limit["met"] for limit in result["limits"])
    return f"{result['score']['worst_db']:.4f} dB{'' if met else ' (breaks a limit)'}"


def script(problem: str, given: str, flags: Sequence[str] = ("--tol", "1e-6")) -> Command:
    return [sys.executable, ROOT / "benches" / "baseline.py", problem, given, *flags]


def debye_tables(scratch: Path) -> str:
    """A file with Z_a and h_0/h of the `debye` problem on the script's grid, as `whipz table` prints them."""
    antenna = evaluated([1e-11, 1e-10, 1e6], "debye", scratch)["design"]["antenna"]
    grid = [f"--altitude={km} km" for km in baseline.ALTITUDE_KM]
    grid += [f"--frequency={omega / (2 * np.pi):.9g} Hz" for omega in baseline.OMEGA]
    printed = subprocess.check_output([WHIPZ, "table", scratch / "design.yaml", "--quiet", *grid], text=True)
    names = ["zp_re", "zp_im", "zs_re", "zs_im", "height_m"]
    rows = [[float(row[name]) for name in names] for row in csv.DictReader(printed.splitlines())]
    shape = (len(names), -1, len(baseline.ALTITUDE_KM), len(baseline.OMEGA))
    zp_re, zp_im, zs_re, zs_im, height = np.ascontiguousarray(np.transpose(rows)).reshape(shape)
    path = scratch / "debye.npz"
    np.savez(
        path, impedance=zp_re + zs_re + 1j * (zp_im + zs_im), height_ratio=antenna["effective_height_m"] / height
    )
    return str(path)


def race(variants: Sequence[Variant], given: str, scratch: Path) -> None:
    print("| problem | SciPy script | its time | whipz | ratio | its optimum | whipz's |")
    print("|---|---|---|---|---|---|---|")
    for problem, label, flags in variants:
        command = whipz("optimize", PROBLEMS / f"{problem}.yaml")
        is_long = problem == "free" and "0.01" not in flags
        theirs, ours = in_turn(script(problem, given, flags), command, 1 if is_long else 9)
        optima = [theirs.result["values"], values_of(ours.result)]
        print(
            f"| {problem} | {label} | {theirs.seconds:.2f} s | {1e3 * ours.seconds:.0f} ms "
            f"| {theirs.seconds / ours.seconds:.0f} | "
            + " | ".join(described(evaluated(values, problem, scratch)) for values in optima)
            + " |",
            flush=True,
        )


def under_debye(scratch: Path) -> None:
    race([("debye", "handed Z_a and h, at the default tolerance", ["--tol", "0.01"])], debye_tables(scratch), scratch)


def networks(scratch: Path) -> None:
    """The antenna is that of the `debye` problem, which has no DC path either."""
    problem = PROBLEMS / "network.yaml"
    their_command: Command = [sys.executable, ROOT / "benches" / "network_baseline.py", debye_tables(scratch)]
    theirs, ours = in_turn(their_command, whipz("optimize", problem), 3)
    ladder = [{"shunt": {"c": "6 pF"}}, {"series": {"c": "1 nF"}}, *theirs.result]
    rescored = timed(whipz("evaluate", problem, f"--set=receiver={json.dumps(ladder)}")).result
    print("| the script's time | whipz | ratio | its optimum | whipz's |\n|---|---|---|---|---|")
    print(
        f"| {theirs.seconds:.1f} s | {1e3 * ours.seconds:.0f} ms | {theirs.seconds / ours.seconds:.0f} "
        f"| {described(rescored)} | {described(ours.result)} |"
    )


def against_scipy(scratch: Path) -> None:
    fit = capacitance_fit(scratch)
    race(VARIANTS, fit, scratch)
    print("\n| scenario | time | of the three-part baseline | peak memory |\n|---|---|---|---|")
    report: list[str | Path] = ["--out", scratch / "report"]
    for name, extra in [("start", []), ("start", report), ("esrange", report), ("flight-parts", report)]:
        command = whipz("optimize", ROOT / "scenarios" / f"{name}.yaml", *extra)
        theirs, ours = in_turn(script("fixed", fit), command, 3, repeats=1)
        print(
            f"| {name}.yaml{', with its report' if extra else ''} | {ours.seconds:.2f} s "
            f"| {ours.seconds / theirs.seconds:.2f} | {peak_megabytes(command):.0f} MB |"
        )


def generated(scratch: Path) -> None:
    unit_script, trials, baselines = script("fixed", capacitance_fit(scratch)), [], []
    for number, path in enumerate(generate.write(scratch / "generated", GENERATED)):
        if number % 20 == 0:
            baselines.append(timed(unit_script).seconds)
        trials.append(varied.trial(path))
    unit = np.median(baselines)
    shares = np.percentile([trial.seconds / unit for trial in trials], [50, 90, 99, 100])
    slowest = sorted(trials, key=lambda trial: -trial.seconds)[:5]
    print(f"{GENERATED} generated scenarios; {sum(not trial.is_met for trial in trials)} cannot meet their limits")
    print(f"time over the three-part baseline's {unit:.2f} s; median, 90 %, 99 %, most: {shares.round(2)}")
    print("slowest:", [trial.name for trial in slowest])
    print("gave up:", [trial.name for trial in trials if trial.gave_up])
    print(f"three seeds differ by at most {max(trial.disagreement for trial in trials):.4f} dB")
    print("by more than 0.01 dB:", [trial.name for trial in trials if trial.disagreement > varied.AGREE_DB])


if __name__ == "__main__":
    parts = {
        "network": networks,
        "alternatives": alternatives.against_one,
        "scipy": against_scipy,
        "debye": under_debye,
        "varied": generated,
        "growth": large.growth,
        "limits": large.limits,
    }
    build()
    with tempfile.TemporaryDirectory() as folder:
        for part in sys.argv[1:] or parts:
            parts[part](Path(folder))
            print()
