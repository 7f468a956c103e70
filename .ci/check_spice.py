"""Runs each report folder's front-end.cir in ngspice, and compares k_c, the noise and the recovery with whipz's.

Usage: check_spice.py WHIPZ FOLDER...
"""

import csv
import json
import math
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
from spice_poles import with_lumped_antenna


def output(*command: str | Path) -> str:
    return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout


def is_at(row: dict[str, str], place: dict[str, str | float]) -> bool:
    """Whether a row of `whipz table` is of the case that `place` names."""
    shared = [(row[key], value) for key, value in place.items() if key in row]
    return all(own == value if isinstance(value, str) else math.isclose(float(own), value) for own, value in shared)


def recovery(netlist: str) -> float:
    """The slowest time constant, by nodal analysis of the netlist. ngspice's `.pz` invents poles for such circuits."""
    parts = [line.split() for line in with_lumped_antenna(netlist).splitlines() if line[:1] in ("R", "C", "E", "G")]
    # Each voltage source adds its current to the unknowns. The field's source is at rest, so it is ground.
    names = {node for part in parts for node in part[1:-1]} | {part[0] for part in parts if part[0][0] == "E"}
    unknowns = sorted(names - {"0", "field"})

    def between(plus: str, minus: str = "0") -> Any:
        return np.array([float(name == plus) - float(name == minus) for name in unknowns])

    conductance, capacitance = np.zeros((2, len(unknowns), len(unknowns)))
    for name, plus, minus, *control, text in parts:
        across, value = between(plus, minus), float(text)
        if name[0] == "R":
            conductance += np.outer(across, across) / value
        elif name[0] == "C":
            capacitance += np.outer(across, across) * value
        elif name[0] == "G":
            conductance += np.outer(across, between(*control)) * value
        else:
            conductance += np.outer(across, between(name))
            conductance += np.outer(between(name), across - value * between(*control))
    times = np.linalg.eigvals(np.linalg.solve(conductance, capacitance))
    return float(1 / (1 / times[abs(times).argmax()]).real)


def check(whipz: str, folder: Path) -> None:
    netlist = folder / "front-end.cir"
    text, result = netlist.read_text(encoding="utf-8"), json.loads((folder / "result.json").read_bytes())
    printed = dict(re.findall(r"^(\w+) = (\S+)$", output("ngspice", "-b", netlist), re.MULTILINE))
    place = result["score"]["worst_at"]
    point = ["--altitude", f"{place['altitude_km']} km", "--frequency", f"{place['frequency_hz']} Hz"]
    rows = csv.DictReader(output(whipz, "table", folder / "design.yaml", *point).splitlines())
    row = next(row for row in rows if is_at(row, place))
    own, theirs = (complex(float(each["kc_re"]), float(each["kc_im"])) for each in [row, printed])
    noise = float(re.findall(r"inoise_spectrum = (\S+)", text)[0])
    errors = {"k_c": (own / theirs, 1e-5), "noise": (noise / float(printed["inoise_spectrum"]), 0.01)}
    if any(stage["kind"] == "follower" for stage in result["design"]["receiver"]):
        errors["recovery"] = (result["figures"]["recovery_s"] / recovery(text), 1e-4)
    shown = ", ".join(f"{name} {abs(ratio - 1):.1e}" for name, (ratio, _) in errors.items())
    print(f"{folder.name} differs from ngspice by: {shown}")
    if not all(abs(ratio - 1) < allowed for ratio, allowed in errors.values()):
        sys.exit(f"{netlist} disagrees with whipz")


if __name__ == "__main__":
    for name in sys.argv[2:]:
        check(sys.argv[1], Path(name))
