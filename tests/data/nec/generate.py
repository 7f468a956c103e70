"""Writes the NEC-2 decks beside this file, and what nec2c makes of each.

Run `python3 generate.py` with Debian's nec2c installed. Each antenna has wires 1 m long and 1 mm in
radius, and is driven by 1 V at 1 MHz. The feed segment stands for the gap, whose length in mm ends
the file's name. The other segments are as long, because NEC-2 misjudges a source or a junction
between unequal ones. The outputs are kept from the frequency onwards, without the segment tables.

NEC's feed segment carries charge where whipz has an empty gap, and that difference shrinks with the gap. Short
segments at a junction of ribs bring in an error of NEC's own: with ribs canted to 60° and a gap of 12.5 mm it radiates
only 92.5 % of its input power, and allowing for that turns a difference of 6.9 % in C_p0 into -1.2 %.
"""

import math
import subprocess
from itertools import pairwise
from pathlib import Path

Point = tuple[float, float, float]

LENGTH = 1.0
RADIUS = 0.001
BODY_LENGTH = 2.5
ORIGIN = (0.0, 0.0, 0.0)


def wire(tag: int, start: Point, end: Point, segment: float) -> str:
    count = max(1, round(math.dist(start, end) / segment))
    return f"GW {tag} {count} " + " ".join(f"{round(x, 9):.9g}" for x in (*start, *end, RADIUS))


def dipole(gap: float) -> list[str]:
    tip = LENGTH + gap / 2
    feed = round(LENGTH / gap) + 1
    return [wire(1, (0, 0, -tip), (0, 0, tip), gap), "GE 0", f"EX 0 1 {feed} 0 1 0"]


def ribs(count: int, cant: float, root: Point, gap: float) -> list[str]:
    """Ribs `cant` degrees from the nose direction, +z, each fed in its first segment."""
    reach, angle = gap + LENGTH, math.radians(cant)
    tip = (root[0] + reach * math.sin(angle), 0.0, root[2] + reach * math.cos(angle))
    copies = [f"GM 1 {count - 1} 0 0 {360 / count:g} 0 0 0 1"] if count > 1 else []
    feeds = [f"EX 0 {tag} 1 0 1 0" for tag in range(1, count + 1)]
    return [wire(1, root, tip, gap), *copies, "GE 0", *feeds]


def wire_body(segment: float) -> list[str]:
    """A body as thin as the ribs, which NEC-2 models without a grid."""
    return [wire(0, ORIGIN, (0, 0, -BODY_LENGTH), segment)]


def grid_body(segment: float) -> list[str]:
    """The default body, 0.15 m in radius, as a grid with twelve sides."""
    side = [(0.15, -BODY_LENGTH * k / 20) for k in range(21)]
    outline = [(0.0, 0.0), (0.075, 0.0), *side, (0.0, -BODY_LENGTH)]
    cos, sin = math.cos(math.pi / 6), math.sin(math.pi / 6)
    along = [wire(0, (r, 0, z), (s, 0, w), segment) for (r, z), (s, w) in pairwise(outline)]
    around = [wire(0, (r, 0, z), (r * cos, r * sin, z), segment) for r, z in outline if r > 0]
    return [*along, *around, "GM 0 11 0 0 30 0 0 0 0"]


def run(name: str, gap: float, cards: list[str]) -> None:
    deck = Path(__file__).with_name(f"{name}-{1000 * gap:g}.nec")
    output = deck.with_suffix(".out")
    ending = ["FR 0 1 0 0 1 0", "PT -1", "RP 0 1 1 0 90 0 0 0", "EN"]
    deck.write_text("\n".join([f"CM {name}, gap {gap:g} m", "CE", *cards, *ending]) + "\n")
    subprocess.run(["nec2c", "-i", deck.name, "-o", output.name], cwd=deck.parent, check=True)
    lines = [line.rstrip() for line in output.read_text().splitlines()]
    first = next(i for i, line in enumerate(lines) if "- FREQUENCY -" in line)
    kept = [line for line in lines[first:] if line and "msec" not in line]
    output.write_text("\n".join(kept) + "\n")


def main() -> None:
    for gap in 0.1, 0.05, 0.025:
        run("dipole", gap, dipole(gap))
        run("monopole", gap, wire_body(gap) + ribs(1, 0, ORIGIN, gap))
        run("umbrella", gap, wire_body(gap) + ribs(4, 90, ORIGIN, gap))
    run("umbrella-aft", 0.05, wire_body(0.05) + ribs(4, 120, ORIGIN, 0.05))
    for gap in 0.05, 0.0125:
        run("umbrella-forward", gap, wire_body(gap) + ribs(4, 60, ORIGIN, gap))
    run("grid-monopole", 0.125, grid_body(0.125) + ribs(1, 0, ORIGIN, 0.125))
    run("grid-umbrella", 0.125, grid_body(0.125) + ribs(4, 90, (0.15, 0, -0.25), 0.125))


if __name__ == "__main__":
    main()
