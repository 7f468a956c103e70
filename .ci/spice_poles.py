"""Prints the poles that ngspice finds for a front-end.cir, with the antenna as the R‖C of its recovery.

Usage: spice_poles.py NETLIST
"""

import math
import re
import subprocess
import sys
from pathlib import Path


def poles(netlist: str) -> str:
    """What `.pz` prints for the receiver of `netlist`."""
    resistance, capacitance = re.findall(r"r = (\S+) in parallel with c = (\S+),", netlist)[0]
    terminal = re.findall(r"^[CLV]s s_x (\w+)", netlist, re.MULTILINE)[0]
    receiver = netlist[netlist.index("* The receiver.") : netlist.index(".ac ")]
    deck = [
        "* poles",
        f"Rantenna field {terminal} {resistance}" if math.isfinite(float(resistance)) else "",
        f"Cantenna field {terminal} {capacitance}",
        receiver,
        ".control\nset numdgt=8\npz field 0 in 0 vol pol\nprint all\nquit\n.endc\n.end\n",
    ]
    run = subprocess.run(["ngspice", "-b"], input="\n".join(deck), capture_output=True, check=True, encoding="utf-8")
    return "".join(re.findall(r"^(?:pole\(\d+\)|all) = .*\n", run.stdout, re.MULTILINE))


if __name__ == "__main__":
    print(poles(Path(sys.argv[1]).read_text(encoding="utf-8")), end="")
