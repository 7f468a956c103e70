"""Ionospheres from arrays."""

import json
from datetime import datetime, timedelta, timezone
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import whipz

KM = np.arange(80, 301, 10)
NE = 10**9 * (KM - 70)
TE = 200 + 5 * (KM - 80)


def assert_same(ours, theirs):
    pd.testing.assert_frame_equal(pd.DataFrame(ours.table()), pd.DataFrame(theirs.table()))


def as_file(preamble="", **columns):
    Path("profile.csv").write_text(preamble + pd.DataFrame(columns).to_csv(index=False))
    return whipz.Ionosphere.load("profile.csv")


@pytest.mark.parametrize(
    "form",
    [
        pytest.param(lambda values: values.astype(np.int64), id="integers"),
        pytest.param(lambda values: values.astype(">f8"), id="big-endian"),
        pytest.param(lambda values: values.astype(float).repeat(3)[::3], id="strided"),
        pytest.param(lambda values: np.outer(values, [1.0, 7.0])[:, 0], id="a column of a matrix"),
        pytest.param(lambda values: values.astype(float)[::-1], id="reversed"),
        pytest.param(lambda values: values.tolist(), id="a list"),
        pytest.param(lambda values: pd.Series(values, index=KM[::-1]), id="a series"),
    ],
)
def test_any_array_gives_what_the_file_gives(form):
    profile = whipz.Ionosphere(altitude_km=form(KM), ne_m3=form(NE), te_k=form(TE))
    assert_same(profile, as_file(altitude_km=KM, ne_m3=NE, te_k=TE))
    assert profile.table()["ne_m3"].tolist() == NE.tolist()


def test_nan_and_a_mask_are_missing_as_an_empty_cell_is():
    ne, te = np.where(KM == 150, np.nan, NE), np.where(KM == 200, np.nan, TE)
    expected = as_file(altitude_km=KM, ne_m3=ne, te_k=te)
    masked = whipz.Ionosphere(
        KM, np.ma.array(NE, mask=KM == 150), te_k=np.ma.array(TE + 1 * (KM == 200), mask=KM == 200)
    )
    for profile in [whipz.Ionosphere(KM, ne, te_k=te), masked]:
        assert_same(profile, expected)
        with pytest.warns(whipz.WhipzWarning, match="electron density"):
            table = pd.DataFrame(profile.table()).set_index("altitude_km")
        assert 150 not in table.index and table.te_k[200] == pytest.approx(800)


class Quantity(np.ndarray):
    """What tells an astropy quantity from an array."""

    to_value = None


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"altitude_km": [], "ne_m3": []}, "`altitude_km` is empty"),
        ({"ne_m3": []}, "`ne_m3` is empty"),
        ({"ne_m3": NE[1:]}, "`ne_m3` has 22 values, but `altitude_km` has 23"),
        ({"te_k": [300]}, "`te_k` has 1 value, but"),
        ({"ne_m3": np.full(23, np.nan)}, "electron density"),
        ({"altitude_km": np.full(23, np.nan)}, "altitude"),
        ({"ne_m3": np.where(KM == 100, np.inf, NE)}, "at index 2: `ne_m3` is inf"),
        ({"ne_m3": NE * 1e9}, "`ne_m3` gives"),
        ({"ne_m3": NE[:, None]}, r"one dimension, not the shape \(23, 1\)"),
        ({"ne_m3": NE + 0j}, "real numbers"),
        ({"ne_m3": ["many"] * 23}, "real numbers"),
        ({"ne_m3": NE.view(Quantity)}, "carries a unit"),
        ({"dark": KM > 100}, "the same at every altitude"),
        ({"fill": "nowhere"}, "nowhere"),
        ({"latitude_deg": 69}, "needs `latitude_deg` and `longitude_deg`"),
        ({"latitude_deg": 116, "longitude_deg": 69}, "`latitude_deg` must be one number"),
    ],
)
def test_faulty_arrays_are_named(columns, cause):
    with pytest.raises(whipz.InputError, match=cause):
        whipz.Ionosphere(**{"altitude_km": KM, "ne_m3": NE, **columns})


def test_every_column_is_taken_back():
    columns = whipz.Ionosphere.load("andoya/jan-night-solarmin").table()
    columns["ni_m3"] = 2 * columns["ne_m3"]
    again = whipz.Ionosphere(**columns).table()
    assert "dark" in again
    pd.testing.assert_frame_equal(pd.DataFrame(again), pd.DataFrame(columns), check_like=True)


def test_one_number_stands_for_every_altitude_and_arrays_are_copied():
    ne = NE.astype(float)
    profile = whipz.Ionosphere(KM, ne, b_nt=5e4)
    ne[:] = 1e10
    assert profile.table()["b_nt"].tolist() == [5e4] * 23
    assert profile.table()["ne_m3"].tolist() == NE.tolist()


@pytest.mark.parametrize(
    ("place", "time", "flux", "fill", "is_dark"),
    [
        ((69.3, 16.0), datetime(2027, 1, 15, 23), 70, "andoya/jan-night-solarmin", True),
        # The midnight sun.
        ((69.3, 16.0), datetime(2027, 7, 1, 23), 200, "andoya/jul-night-solarmax", False),
        # 23:00 on a clock five hours behind is 04:00 UT, and still night at Wallops.
        (
            (37.9, -75.5),
            datetime(2027, 7, 1, 23, tzinfo=timezone(timedelta(hours=-5))),
            70,
            "wallops/jul-night-solarmin",
            True,
        ),
    ],
)
def test_the_place_and_time_choose_the_fill_and_the_darkness(place, time, flux, fill, is_dark):
    profile = whipz.Ionosphere(
        KM, NE, latitude_deg=place[0], longitude_deg=place[1], time=time, f107_sfu=flux
    )
    with pytest.warns(whipz.WhipzWarning, match=fill):
        assert ("dark" in profile.table()) == is_dark


def test_two_legs_are_two_cases(fixed):
    profile = whipz.Ionosphere(np.r_[KM, KM[-2::-1]], np.r_[NE, 2 * NE[-2::-1]], name="flight")
    cases = whipz.evaluate({**fixed, "ionosphere": profile}).cases
    assert [case.ionosphere for case in cases] == ["flight (up-leg)", "flight (down-leg)"]
    assert profile.table(part=2)["ne_m3"][0] == 2 * NE[0]
    with pytest.raises(whipz.InputError, match="`part` from 1 to 2"):
        profile.table()


def test_arrays_score_as_their_file_and_stay_with_the_design(fixed):
    as_file(altitude_km=KM, ne_m3=NE)
    scenario = {**fixed, "fill": "wallops/jul-day-solarmax"}
    expected = whipz.evaluate({**scenario, "ionosphere": ["kamada-night", "profile.csv"]})
    outcome = whipz.evaluate(
        {**scenario, "ionosphere": ["kamada-night", whipz.Ionosphere(KM, NE, name="mine")]}
    )
    assert outcome.cases[1].ionosphere == "mine"
    assert outcome.cases[1].worst_db == expected.cases[1].worst_db
    outcome.write_report("report")
    for again in [outcome.to_scenario(), "report/design.yaml"]:
        np.testing.assert_allclose(
            whipz.evaluate(again).kc(KM, 5e3), outcome.kc(KM, 5e3), rtol=1e-12
        )


def test_a_profile_must_cover_the_flight_and_stand_in_its_place(fixed):
    profile = whipz.Ionosphere(KM[2:], NE[2:])
    with pytest.raises(whipz.InputError, match=r"altitude: \[100 km, 300 km\]"):
        whipz.evaluate({**fixed, "ionosphere": profile})
    with pytest.raises(whipz.InputError, match=r"^fill: an Ionosphere belongs in `ionosphere`"):
        whipz.evaluate({**fixed, "fill": profile})


def test_a_files_columns_and_units_can_be_named():
    pd.DataFrame({"z_km": KM, "probe 2": NE / 1e6}).to_csv("radar.csv", index=False)
    profile = whipz.Ionosphere.load("radar.csv", columns={"ne": "probe 2"}, units={"ne": "cm-3"})
    np.testing.assert_allclose(profile.table()["ne_m3"], NE, rtol=1e-12)
    assert len(profile.read) == 1 and "probe 2" in profile.read[0]


def test_every_job_says_what_it_read_from_a_file_as_the_command_does(free, command):
    pd.DataFrame({"z_km": KM, "probe 2": NE / 1e6}).to_csv("radar.csv", index=False)
    file = {"file": "radar.csv", "columns": {"ne": "probe 2"}, "units": {"ne": "cm-3"}}
    scenario = {**free, "ionosphere": file}
    Path("a.yaml").write_text(json.dumps(scenario))
    printed = command("optimize", "a.yaml", "--no-report").stderr.splitlines()
    expected = [line.removeprefix("read: ") for line in printed if line.startswith("read: ")]
    assert len(expected) == 1 and "probe 2" in expected[0]
    outcome = whipz.optimize(scenario)
    for result in [
        outcome,
        whipz.compare([scenario, free, scenario]),
        whipz.tradeoff(scenario, "min_spin_rejection", points=2),
        whipz.convert_arrays(outcome, altitude_km=100, frequency_hz=5e3, voltage_v=1e-3),
    ]:
        assert result.read == expected


def test_arrays_that_start_high_are_extended_down_as_a_file_is(fixed):
    with pytest.raises(whipz.InputError, match="write `extend_down`"):
        whipz.evaluate({**fixed, "ionosphere": whipz.Ionosphere(KM[2:], NE[2:])})
    pd.DataFrame({"altitude_km": KM[2:], "ne_m3": NE[2:]}).to_csv("high.csv", index=False)
    profile = whipz.Ionosphere(KM[2:], NE[2:], extend_down=True)
    assert_same(profile, whipz.Ionosphere.load("high.csv", extend_down=True))
    ours, theirs = (
        whipz.evaluate({**fixed, "ionosphere": each})
        for each in [profile, {"file": "high.csv", "extend_down": True}]
    )
    assert ours.worst_db == theirs.worst_db
