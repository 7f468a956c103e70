"""Checks the search of a `network` on generated scenarios, against every arrangement searched by itself.

Usage: python3 benches/networks.py COUNT. Each scenario takes about a hundred runs of whipz. It checks no time.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import generate
from generate import Keys
from ladders import ladders
from timing import build, objective, whipz
from varied import AGREE_DB

WITHIN_DB = 0.03
PRICE_OF_PART_DB = 0.02
REFUSED = 2


def scenario(number: int) -> Keys:
    """The network stands in turn in a passive receiver, behind a follower and ahead of one."""
    keys, draw = generate.scenario(number), generate.Draw(1000 + number)
    place = number % 3
    ranges = (
        [("1 kohm", "100 kohm"), ("1 nF", "100 nF")]
        if place == 1
        else [("10 kohm", "1 Gohm"), ("2 pF", "10 nF")]
    )
    r, c = ({"min": low, "max": high} for low, high in ranges)
    if draw.chance(0.4):
        r["series"], c["series"] = (
            draw.choice(["E12", "E24"]),
            draw.choice(["E6", "E12"]),
        )
    if draw.chance(0.4):
        r["tolerance"], c["tolerance"] = "1 %", "5 %"
    network = {"network": {"parts": 4 if number % 2 else 3, "r": r, "c": c}}
    mount = {"shunt": {"c": f"{draw.between(2, 10)} pF", "stray": True}}
    follower = {
        "follower": {
            "gain": 0.999,
            "capacitance": "2 pF",
            "voltage_noise": "5 nV/rtHz",
            "bias_current": "1 pA",
        }
    }
    if draw.chance(0.4):
        follower["follower"]["bandwidth"] = "10 MHz"
    damped = [mount, {"series": {"r": "100 kohm"}}, {"shunt": {"r": "1 Gohm"}}]
    keys["receiver"] = [
        [mount, network],
        [*damped, follower, network],
        [mount, network, follower],
    ][place]
    keys["limits"] = keys.get("limits", {}) | {
        "min_spin_rejection": f"{draw.between(35, 80):g} dB"
    }
    return keys | {"samples": 1}


def optimized(keys: Keys, path: Path, seed: int = 1) -> Any:
    """None if whipz refuses the scenario."""
    path.write_text(json.dumps(keys), encoding="utf-8")
    done = subprocess.run(
        whipz("optimize", path, "--seed", str(seed)), capture_output=True, check=False
    )
    return None if done.returncode == REFUSED else json.loads(done.stdout)


def is_met(result: Any) -> bool:
    return all(limit["met"] for limit in result["limits"])


def one_by_one(keys: Keys, path: Path) -> dict[int, float]:
    """For each number of parts, the best score of the arrangements that meet the limits."""
    stages = keys["receiver"]
    at = next(index for index, stage in enumerate(stages) if "network" in stage)
    network, best = stages[at]["network"], dict[int, float]()
    for ladder in ladders(network["parts"]):
        sections = [
            {placement: {key: network[key] for key in letters}}
            for placement, letters in ladder
        ]
        result = optimized(
            keys | {"receiver": [*stages[:at], *sections, *stages[at + 1 :]]}, path
        )
        if result and is_met(result):
            parts = sum(len(letters) for _, letters in ladder)
            best[parts] = min(objective(result), best.get(parts, float("inf")))
    return best


def shape(result: Any) -> list[tuple[str, bool, bool]]:
    return [
        (each["kind"], bool(each.get("r_ohm")), bool(each.get("c_f")))
        for each in result["design"]["receiver"]
    ]


def faults(number: int, path: Path) -> Iterator[str]:
    keys = scenario(number)
    best, results = (
        one_by_one(keys, path),
        [optimized(keys, path, seed) for seed in (1, 2, 3)],
    )
    if not best:
        print(f"{number}: no arrangement meets the limits", flush=True)
        return
    least = min(score + PRICE_OF_PART_DB * parts for parts, score in best.items())
    excesses = []
    for result in results:
        rows = {
            row["parts"]: row["score_db"]
            for row in result["networks"]
            if row["limits_met"]
        }
        own = next(
            (parts for parts, score in rows.items() if score == objective(result)), None
        )
        if own is None or not is_met(result):
            yield "it breaks a limit that some arrangement meets"
            return
        excesses.append(objective(result) + PRICE_OF_PART_DB * own - least)
        for parts, score in best.items():
            if rows.get(parts, float("inf")) > score + WITHIN_DB:
                yield f"with {parts} parts it gives {rows.get(parts)} dB, and an arrangement {score:.4f} dB"
    print(
        f"{number}: {min(excesses):+.4f} to {max(excesses):+.4f} dB from the best arrangement",
        flush=True,
    )
    if max(excesses) > WITHIN_DB:
        yield f"it is {max(excesses):.3f} dB above the best arrangement"
    if max(excesses) - min(excesses) > AGREE_DB or any(
        shape(each) != shape(results[0]) for each in results
    ):
        yield "the seeds disagree"


if __name__ == "__main__":
    build()
    with tempfile.TemporaryDirectory() as folder:
        numbers = range(int(sys.argv[1]))
        found = [
            f"scenario {n}: {fault}"
            for n in numbers
            for fault in faults(n, Path(folder, "scenario.yaml"))
        ]
    sys.exit("\n".join(found) or None)
