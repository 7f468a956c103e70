"""What a search over networks or choices of parts costs against a search of one, in processor time."""

import json
import statistics
from pathlib import Path

import numpy as np
from timing import ROOT, peak_megabytes, processor_seconds, whipz

INSTRUMENT = ROOT / "benches" / "problems" / "instrument.yaml"
TURNS = 3
NETWORK = {
    "r": {"min": "1 kohm", "max": "100 kohm", "series": "E12"},
    "c": {"min": "1 nF", "max": "22 nF", "series": "E6", "tolerance": "2 %"},
}


def network(parts: int) -> dict[str, object]:
    """In place of the instrument's two sections behind its follower."""
    return {"receiver.7": None, "receiver.6": {"network": {"parts": parts, **NETWORK}}}


def choices() -> dict[str, object]:
    """Eight followers and eight amplifiers."""
    draw = np.random.default_rng(1)

    def part() -> dict[str, str]:
        return {
            "capacitance": f"{draw.uniform(1, 3):.1f} pF",
            "voltage_noise": f"{draw.uniform(3, 15):.1f} nV/rtHz",
        }

    followers = [
        part() | {"bandwidth": f"{draw.uniform(7, 16):.0f} MHz"} for _ in range(8)
    ]
    gone = [
        "follower.capacitance",
        "follower.bandwidth",
        "follower.voltage_noise",
        "amplifier.voltage_noise",
    ]
    lists = {
        "receiver.5.choices": followers,
        "amplifier.choices": [part() for _ in range(8)],
    }
    return {**dict.fromkeys(gone), **lists}


def hiss(points: int) -> dict[str, object]:
    """A jagged weakest signal, as a measured spectrum is."""
    levels = np.exp(np.random.default_rng(1).normal(0.3, 0.3, points))
    curve = {
        f"{hertz:.1f} Hz": f"{level:.3f} uV/m/rtHz"
        for hertz, level in zip(np.geomspace(3e3, 60e3, points), levels)
    }
    return {"signal.weakest": curve, "limits.min_snr": "6 dB"}


def against_one(_: Path) -> None:
    tight: dict[str, object] = {"limits.min_spin_rejection": "80 dB"}
    variants = {
        "as it is": {},
        "a network of 4 parts": network(4),
        "that, with 80 dB of spin rejection": network(4) | tight,
        "a network of 6 parts, with 80 dB": network(6) | tight,
        "8 followers × 8 amplifiers": choices(),
        "a signal curve of 20 points": hiss(20),
        "a signal curve of 200 points": hiss(200),
    }
    commands = {
        name: whipz(
            "optimize",
            INSTRUMENT,
            *(f"--set={key}={json.dumps(value)}" for key, value in changes.items()),
        )
        for name, changes in variants.items()
    }
    turns = [
        [processor_seconds(command) for command in commands.values()]
        for _ in range(TURNS)
    ]
    seconds = [statistics.median(times) for times in zip(*turns)]
    print(
        "| instrument.yaml | processor time | over the first row's | peak memory |\n|---|---|---|---|"
    )
    for (name, command), own in zip(commands.items(), seconds):
        print(
            f"| {name} | {own:.2f} s | {own / seconds[0]:.1f} | {peak_megabytes(command):.0f} MB |",
            flush=True,
        )
