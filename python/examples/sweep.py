"""Sweeps the length of a dipole's arms, and plots what that does to the error.

pip install matplotlib
python sweep.py        # writes sweep.png
"""

import warnings

import matplotlib.pyplot as plt
import numpy as np
import whipz

LENGTHS = np.linspace(1.0, 4.0, 7)
ALTITUDE_KM = np.linspace(90, 300, 421)


def design(length: float) -> whipz.Outcome:
    return whipz.evaluate(
        {
            "ionosphere": "wallops/jul-night-solarmin",
            "altitude": [90e3, 300e3],
            "model": "debye",
            "antenna": {"kind": "dipole", "length": length, "radius": 6e-3},
            "receiver": [{"shunt": {"r": 1e8, "c": 10e-12}}],
        }
    )


def main() -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", whipz.WhipzWarning)
        outcomes = [design(length) for length in LENGTHS]
    for length, outcome in zip(LENGTHS, outcomes):
        print(f"{length:.1f} m: {outcome.worst_db:.2f} dB at worst", *outcome.warnings, sep="\n  ")

    figure, (scores, levels) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
    scores.plot(LENGTHS, [each.worst_db for each in outcomes], "o-", color="black", label="worst")
    scores.plot(LENGTHS, [each.rms_db for each in outcomes], "s--", color="grey", label="RMS")
    scores.set(xlabel="length of an arm (m)", ylabel="deviation (dB)", ylim=(0, None))
    scores.set_title("Over the whole flight and band")
    scores.legend()
    for length, outcome in zip(LENGTHS[::3], outcomes[::3]):
        level = 20 * np.log10(abs(outcome.kc(ALTITUDE_KM, 10e3)[:, :, 0]))  # case × altitude
        band = level.min(axis=0), level.max(axis=0)
        levels.fill_between(ALTITUDE_KM, *band, alpha=0.6, label=f"{length:g} m")
    levels.set(xlabel="altitude (km)", ylabel="20 log |$k_c$| (dB)")
    levels.set_title("At 10 kHz, over all cases")
    levels.legend()
    figure.savefig("sweep.png", dpi=150)


if __name__ == "__main__":
    main()
