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

from spice_poles import poles


def output(*command: str | Path) -> str:
    return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout


def is_at(row: dict[str, str], place: dict[str, str | float]) -> bool:
    """Whether a row of `whipz table` is of the case that `place` names."""
    shared = [(row[key], value) for key, value in place.items() if key in row]
    return all(own == value if isinstance(value, str) else math.isclose(float(own), value) for own, value in shared)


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
        slowest = max(float(rate) for rate in re.findall(r"= (\S+),", poles(text)))
        errors["recovery"] = (-slowest * result["figures"]["recovery_s"], 0.02)
    shown = ", ".join(f"{name} {abs(ratio - 1):.1e}" for name, (ratio, _) in errors.items())
    print(f"{folder.name} differs from ngspice by: {shown}")
    if not all(abs(ratio - 1) < allowed for ratio, allowed in errors.values()):
        sys.exit(f"{netlist} disagrees with whipz")


if __name__ == "__main__":
    for name in sys.argv[2:]:
        check(sys.argv[1], Path(name))
