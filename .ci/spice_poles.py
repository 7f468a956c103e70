"""Prints the poles that ngspice finds for a front-end.cir, with the antenna as the R‖C of its recovery.

Usage: spice_poles.py NETLIST
"""

import math
import re
import subprocess
import sys
from pathlib import Path


def with_lumped_antenna(netlist: str) -> str:
    """The receiver of `netlist`, behind the R‖C of its recovery from the node `field`."""
    resistance, capacitance = re.findall(r"r = (\S+) in parallel with c = (\S+),", netlist)[0]
    terminal = re.findall(r"^[CLV]s s_x (\w+)", netlist, re.MULTILINE)[0]
    lines = [
        f"Rantenna field {terminal} {resistance}" if math.isfinite(float(resistance)) else "",
        f"Cantenna field {terminal} {capacitance}",
        netlist[netlist.index("* The receiver.") : netlist.index(".ac ")],
    ]
    return "\n".join(lines)


def poles(netlist: str) -> str:
    """What `.pz` prints for the receiver of `netlist`."""
    control = ".control\nset numdgt=8\npz field 0 in 0 vol pol\nprint all\nquit\n.endc\n.end\n"
    deck = ["* poles", with_lumped_antenna(netlist), control]
    run = subprocess.run(["ngspice", "-b"], input="\n".join(deck), capture_output=True, check=True, encoding="utf-8")
    return "".join(re.findall(r"^(?:pole\(\d+\)|all) = .*\n", run.stdout, re.MULTILINE))


if __name__ == "__main__":
    print(poles(Path(sys.argv[1]).read_text(encoding="utf-8")), end="")
