"""Makes up a flight: a known field, put through design.yaml by `whipz table`.

Run it in this folder, with the whipz binary as its argument.
"""

import csv
import math
import random
import subprocess
import sys
from pathlib import Path

LABEL = "# Made up by generate.py, and not measured.\n"
APOGEE_KM, APOGEE_S, GRAVITY_KM = 200.0, 220.0, 0.0093
CHANNELS_KHZ = [3, 3.5, 4, 4.5, 5, 5.6, 6.3, 7, 8, 9, 10, 11, 12.5, 14, 16, 18, 21, 24, 27, 31, 35, 40, 46, 53, 60]
HEIGHT_M, LOWEST_KM = 2.05, 80  # as in design.yaml
TIMES = range(56, 386, 2)
# Seconds in which the telemetry, and then the tracking, is lost.
SILENT, UNTRACKED = range(150, 162), range(291, 306)


def altitude(time: float) -> float:
    """In km."""
    return round(APOGEE_KM - GRAVITY_KM / 2 * (time - APOGEE_S) ** 2, 3)


def clock(time: int) -> str:
    """The launch is at 11:04:00."""
    return f"11:{4 + time // 60:02}:{time % 60:02}"


def density(time: float) -> float:
    """In m^-3: a slope, and an E layer that is stronger on the way down."""
    km = altitude(time)
    slope = 1e11 * math.exp((km - 200) / 70) / (1 + math.exp((96 - km) / 3))
    return slope + (3e10 if time < APOGEE_S else 1.2e11) * math.exp(-(((km - 112) / 8) ** 2))


def gain(khz: float) -> float:
    """In dB: 40, with a corner at each end of the band."""
    return round(40 - 10 * math.log10((1 + (2 / khz) ** 2) * (1 + (khz / 80) ** 2)), 2)


def field(time: float, khz: float) -> float:
    """In V/m/√Hz: a steady transmitter at 24 kHz, and hiss with a lower edge that rises with altitude."""
    if khz == 24:
        return 20e-6
    km = altitude(time)
    above_edge = math.log(khz / (3.5 + (km - 80) / 35))
    shape = math.exp(-1.6 * above_edge) if above_edge > 0 else math.exp(9 * above_edge)
    bursts = 1 + 0.7 * math.sin(time / 11) * math.sin(time / 29)
    return 6e-6 * shape * bursts / (1 + math.exp((105 - km) / 6))


def write(name: str, header: str, rows: list[str]) -> None:
    Path(name).write_text(LABEL + "\n".join([header, *rows]) + "\n", encoding="utf-8")


def whipz(*arguments: str) -> list[dict[str, str]]:
    text = subprocess.run([sys.argv[1], *arguments, "-q"], check=True, capture_output=True, text=True).stdout
    return list(csv.DictReader(text.splitlines()))


def spectrum(time: int, scatter: random.Random) -> list[str]:
    """Each channel in dBV/√Hz, with a floor of about the design's own noise."""
    frequencies = [word for khz in CHANNELS_KHZ for word in ("--frequency", f"{khz} kHz")]
    km = max(altitude(time), LOWEST_KM)
    table = whipz("table", "design.yaml", "--altitude", f"{km} km", *frequencies)
    leg = "up-leg" if time <= APOGEE_S else "down-leg"
    levels = []
    for khz, row in zip(CHANNELS_KHZ, (row for row in table if leg in row["ionosphere"]), strict=True):
        per_volt = math.hypot(float(row["kc_re"]), float(row["kc_im"])) / HEIGHT_M
        noise = math.sqrt(2 * (float(row["plasma_noise_v2_per_hz"]) + 8e-9**2)) / float(row["height_m"])
        total = math.hypot(field(time, khz), noise) * (1 if khz == 24 else scatter.lognormvariate(0, 0.12))
        levels.append(f"{20 * math.log10(total / per_volt) + gain(khz):.1f}")
    return levels


def main() -> None:
    write("probe.csv", "altitude_km,ne_m3", [f"{altitude(t)},{density(t):.3g}" for t in range(52, 390, 4)])
    write("gain.csv", "frequency_khz,gain_db", [f"{khz},{gain(khz)}" for khz in CHANNELS_KHZ])
    tracked = [time for time in range(60, 381, 2) if time not in UNTRACKED]
    write("trajectory.csv", "UTC,altitude_km", [f"2026-01-15T{clock(t)}Z,{altitude(t)}" for t in tracked])
    scatter = random.Random(1)
    header = ",".join(["UTC", *(f"{khz} kHz (dBV/rtHz)" for khz in CHANNELS_KHZ)])
    write("spectra.csv", header, [",".join([clock(t), *spectrum(t, scatter)]) for t in TIMES if t not in SILENT])


if __name__ == "__main__":
    main()
