"""How time and memory grow with rows and cases, and whether input at the stated limits runs in 1 GB."""

import json
import os
import resource
import subprocess
import time
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from timing import in_turn, peak_megabytes, whipz

CAP_BYTES = 1_000_000 * 1024
SEARCH: dict[str, Any] = {
    "antenna": {"kind": "whip", "elements": 4, "length": "1 m", "radius": "2 mm"},
    "receiver": [
        {"shunt": {"c": "10 pF"}},
        {"series": {"c": {"min": "10 pF", "max": "10 nF"}}},
        {"shunt": {"r": {"min": "100 kohm", "max": "1 Gohm"}}},
    ],
    "spin": "2 Hz",
    "limits": {"min_spin_rejection": "45 dB"},
}


def probe_profile(scratch: Path, rows: int) -> str:
    """A night's layers with 3 % of noise on every row, as a Langmuir probe gives."""
    km = np.linspace(80, 300, rows)
    layers = np.interp(km, [80, 105, 140, 300], np.log([1e8, 3e9, 8e8, 2e11]))
    density = np.exp(layers + 0.03 * np.random.default_rng(1).standard_normal(rows))
    path = scratch / f"probe-{rows}.csv"
    np.savetxt(path, np.c_[km, density], "%.9g", ",", header="altitude_km,ne_m3", comments="")
    return str(path)


def scenario(scratch: Path, name: str, **keys: Any) -> Path:
    path = scratch / f"{name}.yaml"
    path.write_text(json.dumps(SEARCH | keys), encoding="utf-8")
    return path


def growth(scratch: Path) -> None:
    sizes = {
        "2000 to 20 000 rows": [probe_profile(scratch, rows) for rows in (2000, 20_000)],
        "8 to 80 ionospheres": ["esrange/*", "*/*"],
    }
    print("| from | model | objective | time | grows by | peak memory | grows by |")
    print("|---|---|---|---|---|---|---|")
    for size, model, goal in product(sizes, ["magnetized", "debye"], ["worst", "rms", "spread"]):
        few, many = (
            whipz("optimize", scenario(scratch, name, ionosphere=ionosphere, model=model, objective=goal))
            for name, ionosphere in zip(["few", "many"], sizes[size])
        )
        long, short = (run.seconds for run in in_turn(many, few, 3, repeats=3))
        most, least = peak_megabytes(many), peak_megabytes(few)
        print(
            f"| {size} | {model} | {goal} | {long:.2f} s | {long / short:.1f} "
            f"| {most:.0f} MB | {most / least:.1f} |",
            flush=True,
        )


def limits(scratch: Path) -> None:
    fine = probe_profile(scratch, 100_000)
    wide: dict[str, Any] = {"ionosphere": "*/*", "band": ["100 Hz", "1 MHz"], "altitude": ["80 km", "500 km"]}

    def speeds(count: int, **others: Any) -> dict[str, Any]:
        return {"speed": [f"{500 + step} m/s" for step in range(count)], **others}

    angles = ["75 deg", "80 deg", "85 deg", "90 deg"]
    inputs: dict[str, dict[str, Any]] = {
        "960 cases, 100 Hz to 1 MHz": wide | {"plasma": speeds(3, field_angle=angles)},
        "1000 cases under debye": {
            "ionosphere": "esrange/jan-night-solarmin",
            "model": "debye",
            "plasma": speeds(250, field_angle=angles, photoemission=0),
        },
        "100 000 rows under debye": {"ionosphere": fine, "model": "debye"},
        "100 000 rows in 10 cases": {"ionosphere": fine, "plasma": speeds(10)},
        "100 000 rows in 11 cases": {"ionosphere": fine, "plasma": speeds(11)},
        "100 001 rows": {"ionosphere": probe_profile(scratch, 100_001)},
        "1040 cases": wide | {"plasma": speeds(13)},
    }
    jobs = {
        name: whipz("optimize", scenario(scratch, f"large-{number}", **{"model": "magnetized", **keys}), "--out")
        for number, (name, keys) in enumerate(inputs.items())
    }
    rivals = [scenario(scratch, f"rival-{number}", model="magnetized", **wide) for number in range(30)]
    jobs["30 scenarios of 80 cases, compared"] = whipz("compare", *rivals, "--out")
    print("| with its report, in 1 GB of address space, on two threads | exit status | time | calibration.csv |")
    print("|---|---|---|---|")
    for number, (name, job) in enumerate(jobs.items()):
        report, start = scratch / f"report-{number}", time.perf_counter()
        done = subprocess.run(
            [*job, report],
            capture_output=True,
            check=False,
            env=os.environ | {"RAYON_NUM_THREADS": "2"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES)),
        )
        table = report / "calibration.csv"
        size = f"{table.stat().st_size / 1e6:.1f} MB" if table.exists() else ""
        print(f"| {name} | {done.returncode} | {time.perf_counter() - start:.1f} s | {size} |", flush=True)
