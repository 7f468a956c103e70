"""The schema, and an analyser's sweeps with their dummies."""

import numpy as np
import pytest
import whipz

DESIGN = {
    "model": {"c": "4 pF"},
    "antenna": {"length": "1 m", "radius": "2 mm"},
    "receiver": [{"shunt": {"r": "10 MΩ", "c": "7 pF ±1 pF"}}],
    "samples": 5,
}


def sweep(dummy_f):
    """The divider of that dummy and 10 MΩ ‖ 7.6 pF."""
    hertz = np.array([3e3, 8e3, 2e4, 6e4])
    own = 2j * np.pi * hertz * dummy_f
    gain = own / (own + 1e-7 + 2j * np.pi * hertz * 7.6e-12)
    return {
        "Frequency (Hz)": hertz,
        "CH2 Amplitude (dB)": 20 * np.log10(abs(gain)),
        "CH2 Phase (deg)": np.angle(gain, deg=True),
    }


def test_the_schema_names_the_keys_of_a_scenario():
    assert set(DESIGN) <= set(whipz.schema()["properties"])


def test_a_fit_takes_a_sweep_for_each_dummy():
    found = whipz.fit(DESIGN, [sweep(27e-12), sweep(3.9e-12)], dummy=["27 pF", "3.9 pF"])
    assert found.values[0].value == pytest.approx(7.6e-12, abs=0.1e-12)
    assert whipz.fit(DESIGN, sweep(27e-12), dummy="27 pF").as_built is not None
    with pytest.raises(whipz.InputError, match=r"readings\[1\].*one `--dummy` for each"):
        whipz.fit(DESIGN, [sweep(27e-12), sweep(3.9e-12)], dummy="27 pF")
