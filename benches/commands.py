"""Times every command from the shell and from Python, on a small input and on one ten times its size.

Usage: pip install . && python3 benches/commands.py [COMMAND]... The times are processor time, all threads together.
"""

import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import large
import numpy as np
import whipz
from timing import WHIPZ, Command, build, processor_seconds

TURNS = 3
FIXED: dict[str, Any] = {
    "receiver": [{"shunt": {"r": "10 Mohm", "c": "20 pF"}}],
    "limits": {},
}
ONE_NIGHT = "esrange/jan-night-solarmin"


@dataclass(frozen=True)
class Job:
    command: str
    size: str
    arguments: Command
    call: Callable[[], object]


def table(path: Path, **columns: Any) -> Path:
    np.savetxt(
        path,
        np.column_stack(list(columns.values())),
        "%.7g",
        ",",
        header=",".join(columns),
        comments="",
    )
    return path


def readings(path: Path, rows: int) -> Path:
    """The fixed receiver behind a dummy of 22 pF, with 3 pF more than it was drawn with."""
    hertz = np.geomspace(100, 100e3, rows)
    gain = 1 / (
        1 + (1e-7 + 2j * np.pi * hertz * 23e-12) / (2j * np.pi * hertz * 22e-12)
    )
    decibels = 20 * np.log10(abs(gain)) + 0.02 * np.random.default_rng(
        1
    ).standard_normal(rows)
    return table(
        path, dummy_c_f=np.full(rows, 22e-12), frequency_hz=hertz, gain_db=decibels
    )


def jobs(scratch: Path, scale: int) -> Iterator[Job]:
    """Each command, on `scale` times its small input."""
    sites, count = ("esrange/*", 8) if scale == 1 else ("*/*", 80)
    free = large.scenario(scratch, f"free-{scale}", ionosphere=sites)
    fixed = large.scenario(scratch, f"fixed-{scale}", ionosphere=sites, **FIXED)
    one = large.scenario(scratch, "one", ionosphere=ONE_NIGHT)
    plain = large.scenario(
        scratch,
        "plain",
        ionosphere=ONE_NIGHT,
        plasma={"field_angle": "90 deg"},
        **FIXED,
    )
    report = scratch / "report"
    yield Job(
        "optimize",
        f"{count} ionospheres",
        [free, "--no-report"],
        lambda: whipz.optimize(free),
    )
    yield Job(
        "optimize",
        f"{count} ionospheres, with the report",
        [free, "--out", report],
        lambda: whipz.optimize(free).write_report(report),
    )
    long = large.probe_profile(scratch, 2000 * scale)
    fine = large.scenario(scratch, f"fine-{scale}", ionosphere=long)
    yield Job(
        "optimize",
        f"{2000 * scale} rows of profile",
        [fine, "--no-report"],
        lambda: whipz.optimize(fine),
    )
    yield Job(
        "evaluate",
        f"{count} ionospheres",
        [fixed, "--no-report"],
        lambda: whipz.evaluate(fixed),
    )
    rivals = [one] * 3 * scale
    yield Job(
        "compare",
        f"{len(rivals)} scenarios",
        [*rivals, "--no-report"],
        lambda: whipz.compare(rivals),
    )
    points, limit = 5 * scale, "min_spin_rejection"
    yield Job(
        "tradeoff",
        f"{points} points",
        [one, "--limit", limit, "--points", str(points), "--no-report"],
        lambda: whipz.tradeoff(one, limit, points=points),
    )
    km, hertz = np.linspace(80, 300, 100 * scale), np.geomspace(3e3, 60e3, 200)
    grid = [
        *(f"--altitude={at} km" for at in km),
        *(f"--frequency={at} Hz" for at in hertz),
    ]
    yield Job(
        "table",
        f"{len(km) * len(hertz)} points",
        [plain, *grid],
        lambda: whipz.evaluate(plain).kc(km, hertz),
    )
    bench = readings(scratch / f"readings-{scale}.csv", 500 * scale)
    uncertain = [{"shunt": {"r": "10 Mohm", "c": {"value": "20 pF", "tolerance": "5 pF"}}}]
    drawn = large.scenario(scratch, "drawn", ionosphere=ONE_NIGHT, receiver=uncertain, limits={})
    yield Job(
        "fit",
        f"{500 * scale} readings",
        [drawn, bench, "--no-report"],
        lambda: whipz.fit(drawn, bench),
    )
    rows = 100_000 * scale
    flight = table(
        scratch / f"flight-{scale}.csv",
        altitude_km=np.repeat(np.linspace(80, 300, rows // len(hertz)), len(hertz)),
        frequency_hz=np.resize(hertz, rows),
        voltage_v=np.full(rows, 1e-3),
    )
    yield Job(
        "convert",
        f"{rows} values",
        [plain, flight],
        lambda: whipz.convert(plain, flight),
    )
    yield Job(
        "profile", f"{2000 * scale} rows", [long], lambda: whipz.Ionosphere.load(long)
    )


def in_python(call: Callable[[], object]) -> float:
    start = time.process_time()
    call()
    return time.process_time() - start


def main(scratch: Path, commands: list[str]) -> None:
    warnings.simplefilter("ignore", whipz.WhipzWarning)
    print(
        "| command | input | shell | ten times the input | Python | ten times the input |\n|---|---|---|---|---|---|"
    )
    for pair in zip(jobs(scratch, 1), jobs(scratch, 10)):
        if commands and pair[0].command not in commands:
            continue
        turns = [
            [
                (
                    processor_seconds([WHIPZ, job.command, *job.arguments]),
                    in_python(job.call),
                )
                for job in pair
            ]
            for _ in range(TURNS)
        ]
        small, big = np.median(turns, axis=0)
        cells = (
            f"{1e3 * few:.0f} ms | × {many / few:.1f}" for few, many in zip(small, big)
        )
        print(
            f"| `{pair[0].command}` | {pair[0].size} | {' | '.join(cells)} |",
            flush=True,
        )


if __name__ == "__main__":
    build()
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder), sys.argv[1:])
