"""Flight data: a known field, put through k_c, comes back."""

import io
from datetime import datetime, timezone
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import whipz

FIELD = 2e-4
TIME_S, HZ = np.array([60.0, 62.5, 70.0]), np.array([5e3, 2e4])
TRAJECTORY = ([60, 65, 70], [100, 110, 118])
KM = np.array([100.0, 105.0, 118.0])


@pytest.fixture
def outcome(free):
    return whipz.optimize(free)


@pytest.fixture
def volts(outcome):
    """Time × frequency, by Eq. 3."""
    return FIELD * outcome.design.antenna.effective_height_m / abs(outcome.kc(KM, HZ)[0])


def test_each_kind_of_value_and_gain_keeps_its_shape(outcome, volts):
    at_times = {"time_s": TIME_S[:, None], "trajectory": TRAJECTORY}
    for given, heading in [
        ({"altitude_km": KM.astype(int)[:, None], "voltage_v": volts.T.copy().T}, "field_v_per_m"),
        ({**at_times, "voltage_v_rthz": 100 * volts, "gain_db": 40}, "field_v_per_m_rthz"),
        (
            {**at_times, "power_v2_per_hz": volts**2 * [1, 100], "gain_db": (HZ, [0, 20])},
            "field_v_per_m_rthz",
        ),
    ]:
        fields = whipz.convert_arrays(outcome, frequency_hz=HZ, **given)
        assert {each.shape for each in fields.values()} == {(3, 2)}
        np.testing.assert_allclose(fields[heading], FIELD, rtol=1e-9)
        np.testing.assert_allclose(fields["altitude_km"][:, 1], KM)


def test_the_low_and_the_high_field_are_those_of_the_cases(fixed):
    fixed["ionosphere"] = ["k9m19-iri", "wallops/jul-day-solarmax"]
    outcome = whipz.evaluate(fixed)
    fields = whipz.convert_arrays(fixed, altitude_km=KM, frequency_hz=5e3, voltage_v=1)
    expected = abs(outcome.kc(KM, 5e3)[:, :, 0]) / outcome.design.antenna.effective_height_m
    np.testing.assert_allclose(fields["field_low_v_per_m"], expected.min(axis=0), rtol=1e-9)
    np.testing.assert_allclose(fields["field_high_v_per_m"], expected.max(axis=0), rtol=1e-9)


def test_a_value_with_no_field_is_nan_with_a_flag_and_a_warning(outcome):
    with pytest.warns(whipz.WhipzWarning, match="missing"):
        fields = whipz.convert_arrays(
            outcome,
            altitude_km=[200, 200, 20, np.nan],
            frequency_hz=5e3,
            voltage_v=[1, np.nan, 1, 1],
        )
    table = pd.DataFrame(fields)
    assert table.flag.tolist() == ["", "missing_value", "altitude_outside", "missing_value"]
    assert table.field_v_per_m.isna().tolist() == [False, True, True, True]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"altitude_km": [], "voltage_v": []}, "empty"),
        ({"voltage_v": [1, 2]}, r"`altitude_km` \(3,\), `frequency_hz` \(\), `voltage_v` \(2,\)"),
        ({"voltage_v": None}, "exactly one of `voltage_v`"),
        ({"power_v2_per_hz": 1}, "exactly one of `voltage_v`"),
        ({"voltage_v": 1j}, "real numbers"),
        ({"altitude_km": None, "time_s": TIME_S}, "go together"),
        ({"altitude_km": None, "time_s": TIME_S, "trajectory": ([1, 2], [3])}, "of one length"),
        ({"gain_db": np.nan}, "gain"),
        ({"gain_db": [1, 2, 3]}, "a number or a pair of arrays"),
        ({"gain_db": "40 dB"}, "`gain_db` must be an array of real numbers"),
    ],
)
def test_faulty_arrays_are_named(fixed, change, cause):
    with pytest.raises(whipz.InputError, match=cause):
        whipz.convert_arrays(
            fixed, **{"altitude_km": KM, "frequency_hz": 5e3, "voltage_v": 1, **change}
        )


def test_files_give_the_commands_table_and_page(root, command):
    design, data, trajectory, gain = (
        root / "data/flight" / name
        for name in ["design.yaml", "spectra.csv", "trajectory.csv", "gain.csv"]
    )
    printed = command(
        "convert", design, data, "--trajectory", trajectory, "--gain", gain, "--out", "theirs"
    )
    ours = whipz.convert(design, data, trajectory=trajectory, gain=gain, out="ours")
    expected = pd.read_csv(io.StringIO(printed.stdout)).fillna({"flag": "", "leg": ""})
    pd.testing.assert_frame_equal(pd.DataFrame(ours), expected, check_dtype=False, check_exact=True)
    assert Path("ours/report.html").read_bytes() == Path("theirs/report.html").read_bytes()
    told = [line for line in printed.stderr.splitlines() if line.startswith("read: ")]
    assert len(told) == 4 and [f"read: {line}" for line in ours.read] == told


@pytest.mark.parametrize("zone", [None, "Europe/Oslo"])
@pytest.mark.parametrize(
    "form",
    [
        pytest.param(lambda data: data.set_axis([7, 3, 5]), id="an index with no name"),
        pytest.param(lambda data: data.set_index(["time", "frequency_khz"]), id="a named index"),
        pytest.param(lambda data: data.set_index("time", drop=False), id="a column as the index"),
    ],
)
def test_a_data_frame_is_read_as_its_file_is(outcome, volts, zone, form):
    launch = datetime(2027, 1, 15, 21, tzinfo=timezone.utc)
    times = (pd.Timestamp(launch) + pd.to_timedelta(TIME_S, "s")).tz_convert(zone)
    data = pd.DataFrame(
        {"time": times, "note": ["a", "b,c", "a"], "frequency_khz": 20, "CH2": 1e8 * volts[:, 1]}
    )
    fields = whipz.convert(
        outcome,
        form(data),
        trajectory=dict(zip(["time_s", "altitude_km"], TRAJECTORY)),
        launch=launch,
        gain="40 dB",
        columns={"voltage": "CH2"},
        units={"voltage": "uV"},
    )
    np.testing.assert_allclose(fields["field_v_per_m"], FIELD, rtol=1e-9)
    assert fields["note"].tolist() == ["a", "b,c", "a"]


def test_a_tables_own_columns_come_back_as_they_were(fixed):
    own = {"note": ["=1+1", "a;b", None], "name": ["1", "2", "3"], "supply": [0.1, np.nan, -1e-7]}
    data = {"altitude_km": KM, "frequency_hz": [5000] * 3, "voltage_v": [1e-3, np.nan, 1e-3]}
    fields = whipz.convert(fixed, {**data, **own})
    assert fields["note"].tolist() == ["=1+1", "a;b", ""]
    assert fields["name"].tolist() == own["name"]
    np.testing.assert_array_equal(fields["supply"], own["supply"])
    assert fields["flag"].tolist() == ["", "missing_value", ""]


def test_faulty_tables_are_named(fixed, free):
    data = {"altitude_km": KM, "frequency_hz": [5e3] * 3, "voltage_v": [1e-3] * 3}
    for design, change, flags, cause in [
        (free, {}, {}, "these values are free"),
        (fixed, {"voltage_v": [1]}, {}, "`frequency_hz` 3, `voltage_v` 1"),
        (fixed, {"voltage_v": np.ones((3, 1))}, {}, "in one dimension"),
        (fixed, {}, {"gain": 100}, "a figure with its unit"),
        (fixed, {}, {"units": {"voltage": "furlong"}}, "^data.*furlong"),
    ]:
        with pytest.raises(whipz.InputError, match=cause):
            whipz.convert(design, {**data, **change}, **flags)


def test_a_list_of_masked_arrays_keeps_its_masks(outcome, volts):
    rows = [np.ma.array(row, mask=[False, index == 1]) for index, row in enumerate(volts)]
    with pytest.warns(whipz.WhipzWarning):
        found = whipz.convert_arrays(outcome, altitude_km=KM[:, None], frequency_hz=HZ, voltage_v=rows)
    assert np.isnan(found["field_v_per_m"]).tolist() == [[False, False], [False, True], [False, False]]
