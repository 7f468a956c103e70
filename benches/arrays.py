"""Times a million k_c values from `whipz.Outcome.kc` against the NumPy model of baseline.py.

Usage: pip install . scipy && python3 benches/arrays.py. It fails if whipz takes longer on any grid.
"""

import sys
import time
import warnings
from collections.abc import Callable
from functools import partial

import baseline
import numpy as np
import whipz
from baseline import Complex, Real

PARTS = (47e-12, 220e-12, 1e7)
# Altitudes and frequencies, in each of the eight ionospheres.
GRIDS = [(500, 250), (12_500, 10), (10, 12_500), (125_000, 1), (1, 125_000)]
TURNS = 7


def outcome() -> whipz.Outcome:
    """The design of problems/fixed.yaml, with these parts."""
    (c2, c3, r4), (length, radius) = PARTS, baseline.FIXED_SIZE
    scenario = {
        "ionosphere": [f"esrange/{path.stem}" for path in sorted(baseline.PROFILES.glob("*.csv"))],
        "model": "magnetized",
        "antenna": {"elements": baseline.ELEMENTS, "length": length, "radius": radius},
        "receiver": [
            {"shunt": {"c": 6e-12}},
            {"series": {"r": 47e3, "c": c2}},
            {"series": {"c": c3}},
            {"shunt": {"r": r4, "c": 4e-12}},
        ],
    }
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", whipz.WhipzWarning)
        return whipz.evaluate(scenario)


def with_numpy(columns: dict[str, Real], capacitance: float) -> Complex:
    impedance = baseline.antenna_impedance(
        baseline.medium(columns), *baseline.FIXED_SIZE, capacitance
    )
    a, c = baseline.chain(baseline.OMEGA, *PARTS)
    return np.asarray(a + c * impedance)


def seconds(job: Callable[[], Complex]) -> tuple[float, float]:
    """Elapsed time, and the processor time of all threads together."""
    start, used = time.perf_counter(), time.process_time()
    job()
    return time.perf_counter() - start, time.process_time() - used


def main() -> None:
    design, ratios = outcome(), []
    print("| cases × altitudes × frequencies | NumPy | whipz | ratio | in processor time |")
    print("|---|---|---|---|---|")
    for rows, channels in GRIDS:
        altitudes, frequencies = np.linspace(80, 300, rows), np.geomspace(3e3, 60e3, channels)
        baseline.ALTITUDE_KM, baseline.OMEGA = altitudes, 2 * np.pi * frequencies
        # NumPy is handed the profiles already interpolated, and C_p0.
        theirs = partial(with_numpy, baseline.read_profiles(), design.design.antenna.capacitance_f)
        ours = partial(design.kc, altitudes, frequencies)
        np.testing.assert_allclose(ours(), theirs(), rtol=1e-6)
        turns = [(seconds(theirs), seconds(ours)) for _ in range(TURNS)]
        (slow, slow_used), (fast, fast_used) = np.median(turns, axis=0)
        ratios.append(slow / fast)
        print(
            f"| 8 × {rows} × {channels} | {1e3 * slow:.0f} ms | {1e3 * fast:.0f} ms "
            f"| {slow / fast:.1f} | {slow_used / fast_used:.1f} |"
        )
    if min(ratios) < 1:
        sys.exit("whipz is slower than NumPy")


if __name__ == "__main__":
    main()
