"""Holds whipz's noise spectrum, peaks and common-mode rejection to ngspice's, for three unlike designs.

Usage: check_instrument.py WHIPZ

Each deck includes the report's front-end.lib for both arms, and builds the sources, the amplifier, the filter and the
ADC's noise by itself.
"""

import json
import math
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HEIGHT, SPIN, STRONGEST, STEADY, PROBE = 2.0, 7.0, 0.05, 0.1, 1.0
BAND = (300.0, 3000.0)
# 1 km/s across 50 µT, in V/m.
MOTIONAL = 0.05
BOLTZMANN = 1.380649e-23
ALLOWED = {"noise": 0.01, "peak": 0.02, "CMRR (dB)": 0.3}


@dataclass(frozen=True)
class Design:
    """A pair behind a given R‖C. Its filters are of the second order."""

    name: str
    source: tuple[float, float]
    keys: str
    amplifier: str
    gain: float
    mismatches: dict[str, float]
    """The share by which each part of one arm lies from the pair's mean, by its name in the netlist."""
    highpass: float | None = None
    lowpass: float | None = None
    adc: tuple[float, int, float] | None = None
    """Full scale, bits and rate."""
    temperature: float = 300
    bandwidth: float = 1e11
    """The amplifier's gain-bandwidth product."""


DESIGNS = (
    Design(
        "guarded",
        (2e6, 20e-12),
        """receiver:
  - shunt: {c: {value: 2 pF, tolerance: 0.2 pF}, stray: true}
  - series: {r: {value: 47 kΩ, mismatch: 0}}
  - shunt: {c: {value: 10 pF, mismatch: 0}, guard: 90 %}
  - shunt: {r: {value: 1 GΩ, mismatch: 0}}
  - follower: {gain: 0.99, bandwidth: 1 MHz, phase_margin: 55 deg, max_output: 4.5 V, bias_current: 50 nA,
               capacitance: {value: 3 pF, mismatch: 0}, guard: 60 %,
               differential_capacitance: {value: 4 pF, mismatch: 0},
               voltage_noise: 40 nV/rtHz, noise_corner: 2 kHz, current_noise: 10 fA/rtHz}
  - series: {c: {value: 22 nF, mismatch: 0}}
  - shunt: {r: {value: 47 kΩ, mismatch: 0}}""",
        "voltage_noise: 8 nV/rtHz",
        gain=10,
        mismatches={"C1": 0.1},
        highpass=200,
        lowpass=2500,
        adc=(2.5, 16, 20e3),
    ),
    Design(
        "passive",
        (100e3, 200e-12),
        """receiver:
  - shunt: {c: {value: 100 pF, tolerance: 5 pF}}
  - series: {r: {value: 220 kΩ, mismatch: 0}}
  - shunt: {r: {value: 47 MΩ, mismatch: 0}}""",
        "capacitance: {value: 5 pF, mismatch: 0}, "
        "voltage_noise: 20 nV/rtHz, noise_corner: 500 Hz, current_noise: 100 fA/rtHz",
        gain=3,
        mismatches={"C1": 0.05},
        temperature=350,
        bandwidth=6e3,
    ),
    Design(
        "blocked",
        (300e3, 50e-12),
        """receiver:
  - shunt: {c: {value: 20 pF, tolerance: 1 pF}}
  - shunt: {c: {value: 30 pF, tolerance: 2 pF}}
  - series: {c: {value: 100 pF, mismatch: 0}}
  - shunt: {r: {value: 22 MΩ, mismatch: 0}}
  - follower: {gain: 2, bandwidth: 5 kHz, max_output: 2.4 V, voltage_noise: 14 nV/rtHz}""",
        "voltage_noise: 30 nV/rtHz",
        gain=20,
        mismatches={"C1": 0.05, "C2": 2 / 30},
        lowpass=1500,
        adc=(5, 12, 100e3),
    ),
)


def scenario(design: Design) -> str:
    """The design for whipz."""
    corners = {"highpass": design.highpass, "lowpass": design.lowpass}
    given = ", ".join(f"{key}: {value} Hz" for key, value in corners.items() if value)
    lines = [
        f"band: [{BAND[0]} Hz, {BAND[1]} Hz]",
        f"model: {{r: {design.source[0]} ohm, c: {design.source[1]} F}}",
        f"antenna: {{kind: dipole, length: 1.7 m, radius: 5 mm, effective_height: {HEIGHT} m}}",
        design.keys,
        f"temperature: {design.temperature} K",
        f"amplifier: {{gain: {design.gain}, bandwidth: {design.bandwidth} Hz, max_output: 10 V, {design.amplifier}}}",
        f"filter: {{{given}, order: 2}}" if given else "",
        "adc: {{full_scale: {} V, bits: {}, rate: {} Hz}}".format(*design.adc) if design.adc else "",
        f"spin: {SPIN} Hz",
        f"signal: {{strongest: {STRONGEST} V/m, steady: {STEADY} V/m}}",
    ]
    return "\n".join(lines)


def instrument(design: Design, arms: tuple[str, str]) -> list[str]:
    """From the nodes `field` and `common` to `amplifier` and `adc`. A G across its own nodes is a silent resistor."""
    lines = [f".temp {design.temperature - 273.15}"]
    for arm, (model, sign) in enumerate(zip(arms, (1, -1), strict=True)):
        lines += [
            f"Eopen{arm} open{arm} common field 0 {sign * HEIGHT / 2}",
            f"Gsource{arm} open{arm} ant{arm} open{arm} ant{arm} {1 / design.source[0]}",
            f"Csource{arm} open{arm} ant{arm} {design.source[1]}",
            f"X{arm} ant{arm} out{arm} {model}",
        ]
    lines += [
        f"Gamplifier 0 amplifier out0 out1 {design.gain}",
        "Gload amplifier 0 amplifier 0 1",
        f"Cpole amplifier 0 {design.gain / (math.tau * design.bandwidth)}",
    ]
    last = "amplifier"
    # A series R, L and C of 1 Ω at resonance, with R = √2 Ω, is a Butterworth filter across its C or its L.
    for name, corner, (first, second) in (("high", design.highpass, "CL"), ("low", design.lowpass, "LC")):
        if corner:
            size = 1 / (math.tau * corner)
            lines += [
                f"E{name} {name}0 0 {last} 0 1",
                f"G{name} {name}0 {name}1 {name}0 {name}1 {math.sqrt(0.5)}",
                f"{first}{name} {name}1 {name} {size}",
                f"{second}{name} {name} 0 {size}",
            ]
            last = name
    full_scale, bits, rate = design.adc or (0, 1, 1)
    # A step q leaves a power of q²/12 up to half the rate. It is made from the thermal noise of 1 kΩ.
    power = (2 * full_scale / 2**bits) ** 2 / 12 / (rate / 2)
    scale = math.sqrt(power / (4 * BOLTZMANN * design.temperature * 1e3))
    return [*lines, "Rstep step 0 1k", f"Eanalogue analogue 0 {last} 0 1", f"Eadc adc analogue step 0 {scale}"]


def simulate(folder: Path, lines: list[str], commands: list[str]) -> list[float]:
    """Each value of `x` that the commands print."""
    deck = ["* check", ".include front-end.lib", *lines, ".options rshunt=1e18", ".control", *commands, "quit", ".endc"]
    (folder / "deck.cir").write_text("\n".join([*deck, ".end\n"]), encoding="utf-8")
    run = subprocess.run(["ngspice", "-b", "deck.cir"], cwd=folder, capture_output=True, check=True, encoding="utf-8")
    return [float(value) for value in re.findall(r"^x = (\S+)$", run.stdout, re.MULTILINE)]


def gains(folder: Path, lines: list[str], node: str, frequencies: list[float]) -> list[float]:
    """The size of `node` at each frequency."""
    return simulate(folder, lines, [f"ac lin 1 {at} {at}\nlet x = mag(v({node}))\nprint x" for at in frequencies])


def aliased(folder: Path, lines: list[str], rate: float, frequencies: list[float]) -> list[float]:
    """The power that sampling folds onto each frequency, referred to the field. The filters pass no further images."""
    images = [[k * rate + side * at for k in range(1, 5) for side in (-1, 1)] for at in frequencies]
    command = "noise v(analogue) Vfield lin 1 {0} {0}\nlet x = onoise_spectrum\nprint x"
    noises = iter(simulate(folder, lines, [command.format(at) for own in images for at in own]))
    powers = [sum(next(noises) ** 2 for _ in own) for own in images]
    return [power / gain**2 for power, gain in zip(powers, gains(folder, lines, "adc", frequencies), strict=True)]


def errors(whipz: str, design: Design, folder: Path) -> dict[str, list[float]]:
    """How far whipz lies from ngspice, at each frequency or stage."""
    (folder / "s.yaml").write_text(scenario(design), encoding="utf-8")
    subprocess.run([whipz, "evaluate", folder / "s.yaml", "--quiet", "--out", folder], check=True)
    result: dict[str, Any] = json.loads((folder / "result.json").read_bytes())
    library = (folder / "front-end.lib").read_text(encoding="utf-8")
    if set(re.findall(r"^\.(\w+)", library, re.MULTILINE)) - {"subckt", "model", "ends"}:
        sys.exit(f"{design.name}: front-end.lib is more than a subcircuit")
    matched = instrument(design, ("front_end", "front_end"))
    differential = ["Vfield field 0 DC 0 AC 1", "Vcommon common 0 DC 0"]

    spectrum = result["noise"]["spectrum"]
    frequencies = [point["frequency_hz"] for point in spectrum]
    commands = [f"noise v(adc) Vfield lin 1 {at} {at}\nlet x = inoise_spectrum\nprint x" for at in frequencies]
    theirs = simulate(folder, matched + differential, commands)
    if design.adc:
        folded = aliased(folder, matched + differential, design.adc[2], frequencies)
        theirs = [math.sqrt(own**2 + power) for own, power in zip(theirs, folded, strict=True)]
    noise = [point["high_v_per_m_per_rthz"] / own - 1 for point, own in zip(spectrum, theirs, strict=True)]

    peaks = []
    for level in result["levels"]:
        node = {"follower": "x0.follow", "amplifier": "amplifier", "ADC": "adc"}[level["name"]]
        _, best = max(zip(gains(folder, matched + differential, node, frequencies), frequencies, strict=True))
        sources = [
            f"Vspin spin 0 SIN(0 {STEADY + MOTIONAL} {SPIN})",
            f"Vfield field spin SIN(0 {STRONGEST} {best})",
            f"Vcommon common 0 DC {PROBE}",
        ]
        step = 1 / (40 * best)
        commands = [f"tran {step} {2 / SPIN} {1 / SPIN} {step}", f"let x = vecmax(abs(v({node})))", "print x"]
        peaks.append(level["peak_v"] / simulate(folder, matched + sources, commands)[0] - 1)

    unequal = instrument(design, ("higher", "lower"))
    for model, sign in (("higher", 1), ("lower", -1)):
        for line in library.replace("front_end", model).splitlines():
            name, *nodes, value = line.split()
            share = design.mismatches.get(name)
            unequal.append(" ".join([name, *nodes, str(float(value) * (1 + sign * share))]) if share else line)
    curve = result["balance"]["curve"]
    frequencies = [point["frequency_hz"] for point in curve]
    common = ["Vfield field 0 DC 0", f"Vcommon common 0 DC 0 AC {HEIGHT}"]
    wanted, leaked = (gains(folder, unequal + drive, "amplifier", frequencies) for drive in (differential, common))
    balance = [at["cmrr_db"] - 20 * math.log10(a / b) for at, a, b in zip(curve, wanted, leaked, strict=True)]
    return {"noise": noise, "peak": peaks, "CMRR (dB)": balance}


def main(whipz: str) -> None:
    for design in DESIGNS:
        with tempfile.TemporaryDirectory() as folder:
            largest = {name: max(map(abs, each)) for name, each in errors(whipz, design, Path(folder)).items()}
        print(f"{design.name} differs from ngspice by:", ", ".join(f"{key} {it:.1e}" for key, it in largest.items()))
        if not all(largest[name] < allowed for name, allowed in ALLOWED.items()):
            sys.exit(f"{design.name} disagrees with ngspice")


if __name__ == "__main__":
    main(sys.argv[1])
