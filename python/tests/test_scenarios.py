"""Scenarios as dicts."""

import copy
import pickle
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import whipz


def test_numbers_strings_and_numpy_values_are_one_scenario(fixed):
    Path("a.yaml").write_text(
        "name: scenario\nionosphere: k9m19-iri\nmodel: magnetized\n"
        "band: [5 kHz, 20 kHz]\naltitude: [100 km, 200 km]\nplasma: {field_angle: [45 deg, 90 deg]}\n"
        "antenna: {elements: 4, length: 1 m, radius: 2 mm, capacitance: 35 pF}\n"
        "receiver: [shunt: {r: 10 MΩ, c: {value: 8 pF, tolerance: 5 %}}]\nsamples: 20\n",
        encoding="utf-8",
    )
    scenario = {
        **fixed,
        "band": np.array([5000, 20000]),
        "altitude": (np.float32(1e5), "200 km"),
        "plasma": {"field_angle": pd.Series(np.radians([45, 90]))},
        "receiver": ({"shunt": {"r": "10 MΩ", "c": {"value": 8e-12, "tolerance": 0.05}}},),
        "samples": np.int64(20),
    }
    ours, theirs = whipz.evaluate(scenario), whipz.evaluate(Path("a.yaml"))
    assert {**ours.result, "inputs": None} == {**theirs.result, "inputs": None}
    assert ours.monte_carlo_db.shape == (20,)
    assert ours.worst_db < ours.monte_carlo_db[-1] <= ours.worst_corner_db


def test_the_callers_dict_is_left_alone(free):
    before = copy.deepcopy(free)
    whipz.optimize(free)
    assert free == before


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"modle": "kamada"}, "unknown key `modle`; did you mean `model`"),
        ({"altitude": [80, 300]}, "did you mean `80 km`"),
        ({"spin": float("nan")}, "^spin: `nan` is not a frequency"),
        ({"spin": np.inf}, "^spin: `inf` is not a frequency"),
        ({"spin": 10**400}, "^spin: "),
        ({"spin": True}, "^spin: `true` is not a frequency"),
        ({"spin": None}, "^spin: there is no value"),
        ({"spin": 2j}, "^spin: a value of type complex"),
        (
            {"receiver": [{"shunt": {"r": {1e6, 1e7}}}]},
            r"^receiver\[1\].shunt.r: a value of type set",
        ),
        ({"ionosphere": pd.DataFrame({"ne_m3": [1e9]})}, "try `whipz.Ionosphere"),
        ({"receiver": []}, "^receiver: "),
        ({"ionosphere": Path("missing.txt")}, "neither a built-in ionosphere nor a file"),
        ({"name": "\ud800"}, "cannot be read"),
    ],
)
def test_a_faulty_value_is_named(fixed, change, cause):
    with pytest.raises(whipz.InputError, match=cause) as refusal:
        whipz.optimize({**fixed, **change})
    assert refusal.value.line is None


def test_a_dict_that_holds_itself_is_refused(fixed):
    fixed["antenna"]["body"] = fixed
    with pytest.raises(whipz.InputError, match="nested"):
        whipz.optimize(fixed)


def test_faulty_arguments_are_named(fixed, free):
    for call, cause in [
        (lambda: whipz.optimize([fixed]), "a path or a dict, not list"),
        (lambda: whipz.optimize(fixed, seed=-1), "`seed` must be a whole number"),
        (lambda: whipz.evaluate(free), "these values are free: R4"),
        (lambda: whipz.compare([]), "nothing to compare"),
        (lambda: whipz.compare(fixed), "a list of scenarios"),
        (lambda: whipz.compare([fixed, {}]), "^scenario 2: `antenna` is missing"),
        (lambda: whipz.tradeoff(free, "max_mas"), "max_mass"),
        (lambda: whipz.tradeoff(free, "max_mass", between=[1]), "two values"),
        (lambda: whipz.tradeoff(free, "min_spin_rejection", points=1), "2 to 200 points"),
    ]:
        with pytest.raises(whipz.InputError, match=cause):
            call()


def test_a_missing_file_is_both_kinds_of_error_and_crosses_processes():
    with pytest.raises(OSError, match=r"^missing\.yaml: ") as refusal:
        whipz.optimize("missing.yaml")
    error = pickle.loads(pickle.dumps(refusal.value))
    assert isinstance(error, ValueError)
    assert (str(error), error.file) == (str(refusal.value), Path("missing.yaml"))


def test_warnings_point_at_the_caller_and_nothing_is_printed(fixed, capfd):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        outcome = whipz.evaluate({**fixed, "samples": 5, "limits": {"max_mass": "1 g"}})
    assert any("Monte Carlo" in warning for warning in outcome.warnings)
    assert [str(each.message) for each in caught] == [
        *outcome.warnings,
        "The design breaks `max_mass`.",
    ]
    assert {(each.category, each.filename) for each in caught} == {(whipz.WhipzWarning, __file__)}
    assert not outcome.limits_met
    assert capfd.readouterr() == ("", "")


def test_dicts_in_a_comparison_are_told_apart(fixed):
    comparison = whipz.compare([fixed, {**fixed, "name": "=1"}, {**fixed, "name": "=1"}])
    names = ["scenario 1", "=1 (scenario 2)", "=1 (scenario 3)"]
    assert comparison.table()["name"].tolist() == names


def test_a_follower_behind_a_given_source_follows_its_closed_form(fixed):
    receiver = [
        {"shunt": {"r": 1e9, "c": 6e-12, "guard": 0.9, "stray": True}},
        {"follower": {"gain": 0.99}},
    ]
    scenario = {"antenna": fixed["antenna"], "model": {"r": 5e6, "c": 1e-11}, "receiver": receiver}
    outcome, s = whipz.evaluate(scenario), 2j * np.pi * 1e4
    expected = (1 + (1e-9 + s * 6e-12) * (1 - 0.9 * 0.99) / (1 / 5e6 + s * 1e-11)) / 0.99
    np.testing.assert_allclose(outcome.kc([100, 200], 1e4), [[[expected]] * 2], rtol=1e-12)
    assert outcome.parts == []
    assert whipz.evaluate(outcome.to_scenario()).worst_db == outcome.worst_db
