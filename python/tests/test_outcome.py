"""An outcome's arrays and tables."""

import pickle
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import whipz


@pytest.mark.parametrize(("model", "capacitance"), [("kamada", 135e-12), ("magnetized", 35e-12)])
def test_the_arrays_hold_the_reference_values(root, fixed, model, capacitance):
    reference = pd.read_csv(root / "tests/data/reference/impedance.csv", comment="#")
    reference = reference[reference.model == model]
    axes = [reference[name].unique() for name in ["ionosphere", "altitude_km", "frequency_hz"]]
    fixed["antenna"]["capacitance"] = capacitance
    outcome = whipz.evaluate({**fixed, "model": model, "ionosphere": list(axes[0])})
    impedances = outcome.impedances(*axes[1:])
    for name, ours in [("kc", outcome.kc(*axes[1:])), ("zp", impedances.zp), ("zs", impedances.zs)]:
        expected = (reference[f"{name}_re"] + 1j * reference[f"{name}_im"]).to_numpy()
        assert (ours.shape, ours.dtype) == ((3, 4, 2), np.complex128)
        np.testing.assert_allclose(ours.ravel(), expected, rtol=1e-6)


def test_the_input_impedance_is_that_of_the_parts(fixed):
    outcome = whipz.evaluate({**fixed, "receiver": [{"shunt": {"r": 1e7, "c": 1e-11}}]})
    expected = 1 / (1e-7 + 2j * np.pi * np.array([3e3, 1e5]) * 1e-11)
    np.testing.assert_allclose(
        outcome.impedances([90, 200], [3e3, 1e5]).zin, [[expected] * 2], rtol=1e-12
    )


def test_axes_may_be_integers_strided_or_single_numbers(fixed):
    outcome = whipz.evaluate(fixed)
    expected = outcome.kc([200.0, 150.0, 100.0], [3e3, 9e3])
    for altitudes in [np.array([200, 150, 100], np.int16), np.arange(100.0, 201.0)[::-50]]:
        np.testing.assert_array_equal(
            outcome.kc(altitudes, np.array([3000, 1, 9000])[::2]), expected
        )
    np.testing.assert_array_equal(outcome.kc(150, 9e3), expected[:, 1:2, 1:])


def test_a_grid_of_several_pieces_is_whole(fixed):
    outcome = whipz.evaluate(fixed)
    altitudes, frequencies = np.linspace(80, 300, 2100), np.geomspace(3e3, 6e4, 2048)
    grid = outcome.kc(altitudes, frequencies)
    np.testing.assert_array_equal(grid[:, :, -1:], outcome.kc(altitudes, frequencies[-1]))


@pytest.mark.parametrize(
    ("altitudes", "frequencies", "cause"),
    [
        ([], [3e3], "`altitude_km` is empty"),
        ([100], [], "`frequency_hz` is empty"),
        ([100, np.nan], [3e3], "`altitude_km` is nan at index 1"),
        ([100], [np.nan], "`frequency_hz` is nan at index 0"),
        ([100], [0], "above zero"),
        ([100e3], [3e3], "outside the ionosphere"),
        ([[100, 200]], [3e3], "one dimension"),
        ("100 km", [3e3], "real numbers"),
    ],
)
def test_faulty_axes_are_named(fixed, altitudes, frequencies, cause):
    outcome = whipz.evaluate(fixed)
    for ask in [outcome.kc, outcome.impedances, outcome.table]:
        with pytest.raises(whipz.InputError, match=cause):
            ask(altitudes, frequencies)


def test_the_tables_go_into_pandas(free):
    outcome = whipz.optimize({**free, "ionosphere": ["kamada-night", "k9m19-iri"]})
    cases = pd.DataFrame(outcome.cases)
    assert cases.label.tolist() == ["kamada-night", "k9m19-iri"]
    worst = cases.worst_db.idxmax()
    kc = outcome.kc(cases.worst_altitude_km[worst], cases.worst_frequency_hz[worst])[worst, 0, 0]
    assert abs(20 * np.log10(abs(kc))) == pytest.approx(outcome.worst_db, abs=1e-9)
    parts = pd.DataFrame(outcome.parts).set_index("reference")
    assert parts.value["C3"] == 220e-12
    assert parts.value["R4"] == outcome.values["R4"] == outcome.design.receiver[3].r_ohm
    # 30 dB at 2 Hz behind 220 pF and 100 kΩ: the limit sets the resistor.
    series = 1e5 + 1 / (4j * np.pi * 220e-12)
    assert abs(1 + series / outcome.values["R4"]) == pytest.approx(10**1.5, rel=1e-3)
    assert pd.DataFrame(outcome.limits).set_index("name").met["min_spin_rejection"]


def test_a_design_is_a_dict_to_change_and_evaluate(free):
    outcome = whipz.optimize(free)
    design = outcome.to_scenario()
    assert whipz.evaluate(design).worst_db == pytest.approx(outcome.worst_db, abs=1e-9)
    design["receiver"][3]["shunt"]["r"] = 1e6
    assert whipz.evaluate(design).values["R4"] == 1e6
    assert whipz.evaluate(outcome.to_scenario()).values == outcome.values


def test_a_notebook_shows_the_verdict_and_the_map(fixed):
    outcome = whipz.evaluate({**fixed, "name": "<b>&", "limits": {"max_mass": "1 g"}})
    page = ElementTree.fromstring(outcome._repr_html_().replace("<br>", "<br/>"))
    text = " ".join("".join(page.itertext()).split())
    verdict = " ".join(outcome.summary().split("\n\n")[1].split()[:5])
    assert "<b>&" in text and verdict in text and "worst point" in text
    assert page.find("{http://www.w3.org/2000/svg}svg") is not None
    assert "a limit is broken" in repr(outcome)


def test_a_result_can_be_pickled_and_names_its_fields(fixed):
    outcome = whipz.evaluate(fixed)
    assert pickle.loads(pickle.dumps(outcome.result)).score.worst_db == outcome.worst_db
    with pytest.raises(TypeError, match="its `result` can"):
        pickle.dumps(outcome)
    with pytest.raises(AttributeError, match="length_m"):
        _ = outcome.design.antenna.length


def test_the_budget_is_the_objective_under_each_assumption(fixed):
    assert whipz.evaluate(fixed).budget == []
    scenario = {
        **fixed,
        "model": "debye",
        "antenna": {"kind": "dipole", "length": 2, "radius": 6e-3},
    }
    outcome = whipz.evaluate(scenario)
    budget = pd.DataFrame(outcome.budget).set_index("name")
    assert ((budget.low_db <= outcome.worst_db) & (outcome.worst_db <= budget.high_db)).all()
    assert budget.low_db["electron density"] < budget.high_db["electron density"]


def test_scores_and_verdicts_are_read_without_the_whole_result(fixed):
    outcome = whipz.evaluate({**fixed, "limits": {"max_mass": "1 g"}})
    assert outcome.worst_db > 0 and not outcome.limits_met and outcome.read == []
    assert outcome.kc(100, 1e4).shape == (1, 1, 1)
    assert not {"result", "budget", "figures"} & vars(outcome).keys()
    assert outcome.result.score == outcome.score


def test_warnings_have_kinds_and_an_adc_has_an_alias_rejection(fixed):
    instrument = {
        # 1 nA has a shot noise of 18 fA/√Hz.
        "amplifier": {"bias_current": "1 nA", "current_noise": "1 fA/rtHz"},
        "filter": {"lowpass": 70e3, "order": 2},
        "adc": {"full_scale": 2, "bits": 16, "rate": 200e3},
    }
    outcome = whipz.evaluate({**fixed, **instrument, "band": [3e3, 60e3]})
    assert "shot noise" in dict(zip(outcome.warning_kinds, outcome.warnings))["understated_noise"]
    # A Butterworth filter, at the band's top and at its image.
    passed, image = 10 * np.log10(1 + (np.array([60e3, 140e3]) / 70e3) ** 4)
    assert outcome.figures.alias_rejection_db == pytest.approx(image - passed, abs=1e-9)
