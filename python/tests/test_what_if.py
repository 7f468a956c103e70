"""Values that are set, a value that moves, and a front end as it was built."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import whipz


def files(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_values_that_are_set_give_what_the_edited_dict_gives(free):
    changes = {"length": 1.5, "R4": {"min": "1 MΩ", "max": "2 MΩ"}, "ionosphere": "*/jan-day-solarmin"}
    ours = whipz.optimize(free, set={**changes, "limits": None, "plasma.speed": np.array([0, 2e3])})
    del free["limits"]
    free["antenna"]["length"], free["receiver"][3]["shunt"]["r"] = 1.5, changes["R4"]
    theirs = whipz.optimize(
        {**free, "ionosphere": "*/jan-day-solarmin", "plasma": {"speed": [0, 2e3]}}
    )
    assert {**ours.result, "inputs": None} == {**theirs.result, "inputs": None}
    with pytest.raises(whipz.InputError, match="no value `R9`.*`C3`, `R4`"):
        whipz.optimize(free, set={"R9": 1e6})


def test_a_value_that_moves_is_the_commands(free, command):
    Path("s.yaml").write_text(json.dumps(free))
    flags = ["--value", "C3", "--from", "100 pF", "--to", "1e-09", "--points", "3"]
    command("tradeoff", "s.yaml", *flags, "--set", "spin=3 Hz", "--out", "theirs")
    curve = whipz.tradeoff(
        "s.yaml", value="C3", between=("100 pF", 1e-9), points=3, set={"spin": "3 Hz"}
    )
    curve.write_report("ours")
    assert files("ours") == files("theirs")
    assert curve.bounds.tolist() == [100e-12, 316e-12, 1e-9]
    assert curve.table()["min_spin_rejection_margin_db"] == pytest.approx([0, 0, 0], abs=0.01)
    with pytest.raises(whipz.InputError, match="either a `limit` or a `value`"):
        whipz.tradeoff(free)


@pytest.fixture
def divider(fixed):
    """10 MΩ ‖ 10 pF, and the readings of one that was built with 10.8 pF."""
    shunt = {"r": 1e7, "c": {"value": 10e-12, "tolerance": "1 pF"}}
    dummy, frequency = (each.ravel() for each in np.meshgrid([22e-12, 1e-10], [3e3, 1e4, 6e4]))
    own = 2j * np.pi * frequency * dummy
    ratio = own / (own + 1e-7 + 2j * np.pi * frequency * 10.8e-12)
    columns = {"gain_db": 20 * np.log10(abs(ratio)), "phase_deg": np.angle(ratio, deg=True)}
    readings = pd.DataFrame({"dummy_c_f": dummy, "frequency_hz": frequency, **columns})
    return {**fixed, "receiver": [{"shunt": shunt}]}, readings


def test_a_fit_finds_the_built_value_and_is_the_commands(divider, command):
    design, readings = divider
    found = whipz.fit(whipz.evaluate(design), readings)
    assert found.values[0].name == "C1"
    assert abs(found.as_built.values["C1"] - 10.8e-12) < found.values[0].uncertainty < 0.3e-12
    data = {"altitude_km": [200], "frequency_hz": [6e4], "voltage_v": [1e-3]}
    new, old = (whipz.convert(each, data)["field_v_per_m"][0] for each in [found.as_built, design])
    assert found.field_shift_db[0] <= 20 * np.log10(new / old) <= found.field_shift_db[1]

    Path("s.yaml").write_text(json.dumps(design))
    readings.to_csv("bench.csv", index=False)
    command("fit", "s.yaml", "bench.csv", "--gain-error", "0.05 dB", "--out", "theirs")
    whipz.fit("s.yaml", "bench.csv", gain_error_db=0.05).write_report("ours")
    assert files("ours") == files("theirs")


def test_readings_that_nothing_explains_warn_and_give_no_design(divider):
    design, readings = divider
    with pytest.warns(
        whipz.WhipzWarning, match="explain the readings: the phases have the wrong sign"
    ):
        found = whipz.fit(design, readings.assign(phase_deg=-readings.phase_deg))
    assert (found.as_built, found.result.design, found.values) == (None, None, [])


def test_an_op_amps_figures_and_a_mismatch_are_keys_and_names_to_set():
    follower = {"bandwidth": 11e6, "phase_margin": "72 deg", "max_input": "1.5 V"}
    scenario = {
        "model": {"c": 2e-11},
        "antenna": {"kind": "dipole", "length": 1, "radius": "2 mm"},
        "receiver": [{"shunt": {"r": {"value": 1e7, "mismatch": "2 %"}}}, {"follower": follower}],
        "document": {"revision": "1.10", "author": "no"},
    }
    outcome = whipz.evaluate(scenario, set={"R1": "1 MΩ", "amplifier bandwidth": 1e7})
    assert outcome.values["follower phase margin"] == pytest.approx(np.radians(72))
    assert outcome.values["amplifier bandwidth"] == 1e7
    design = outcome.to_scenario()
    assert design["receiver"][0] == {"shunt": {"r": {"value": "1 MΩ", "mismatch": "2 %"}}}
    assert design["receiver"][1] == {"follower": follower}
    assert design["document"] == scenario["document"]
