"""One finished design."""

import json
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _engine
from ._arrays import Complex, Real, Table
from ._ionosphere import Ionosphere
from ._result import Record, Result


class Impedances(NamedTuple):
    """Complex, in Ω, each with the shape case × altitude × frequency."""

    zp: Complex
    """The plasma's impedance."""
    zs: Complex
    """The sheath's impedance."""
    zin: Complex
    """The receiver's input impedance."""


class Outcome(Result):
    """One design, with its scores, limits and budget. It comes from `optimize` or `evaluate`.

    `print` gives the command's summary, and a notebook shows the verdict and the map. `budget`,
    `figures`, `noise_spectrum` and `result` are computed when they are first read, so a loop that
    reads only scores and limits does not pay for them.
    """

    name: str
    """The scenario's name."""
    objective: str
    """The score that was minimised: "worst", "rms" or "spread"."""
    worst_db: float
    """The nominal design's largest deviation, over all altitudes, frequencies and cases."""
    rms_db: float
    """The nominal design's root mean square deviation, in its worst case."""
    spread_db: float
    """The nominal design's error that is left after the best fixed calibration curve."""
    worst_corner_db: float | None
    """The objective at the worst place within the tolerances; None without tolerances."""
    limits_met: bool
    """Whether every limit holds, at every corner of the tolerances."""
    design: Record
    """The `antenna`, the `receiver` and the `amplifier`, as in `result.json`."""
    score: Record
    """Every score of the nominal design, and `worst_at`, as in `result.json`."""
    limits: list[Record]
    """Each with `name`, `limit`, `value`, `met` and `unit`."""
    warning_kinds: list[str]
    """The kind of each of `warnings`, such as "oscillation". Test these: the wording may change."""
    values: dict[str, float]
    """Every size and part in SI, by name: "length", or "R3" for the third section's resistor."""
    parts: list[Record]
    """What to order, each with `reference`, `value`, `unit`, `series` and `quantity`."""
    cases: list[Record]
    """Along the first axis of `kc`: each case's `label`, settings, scores and worst point."""
    assumptions: list[str]
    """The scenario's own, and the defaults that shape the result."""

    _found: _engine.Outcome

    def __init__(self, found: _engine.Outcome, command: str) -> None:
        super().__init__(found, command)
        self.name, self.objective = self._field("name"), self._field("objective")
        self.design, self.score = self._field("design"), self._field("score")
        self.worst_db, self.rms_db = self.score.worst_db, self.score.rms_db
        self.spread_db = self.score.spread_db
        tolerance = self._field("tolerance")
        self.worst_corner_db = tolerance.worst_corner_db if tolerance else None
        self.limits, self.assumptions = self._field("limits"), self._field("assumptions")
        self.limits_met = all(limit.met for limit in self.limits)
        self.warnings, self.warning_kinds = self._field("warnings"), self._field("warning_kinds")
        self.values = dict(found.values())
        fields = ["reference", "value", "unit", "series", "quantity"]
        self.parts = [Record(zip(fields, part)) for part in found.parts()]
        self.cases = [_case(*each) for each in zip(found.case_labels(), self._field("cases"))]

    @cached_property
    def budget(self) -> list[Record]:
        """Each with `name`, `low_db` and `high_db`: the least and the greatest objective as that
        assumption of `debye` moves alone. It is empty under the other models."""
        return self._field("budget") or []

    @cached_property
    def figures(self) -> Record:
        """The nominal `snr_db`, `alias_rejection_db` and the rest, as in `result.json`."""
        figures: Record = self._field("figures")
        return figures

    @property
    def networks(self) -> list[Record]:
        """The best network of each size, with `parts`, `sections`, `limits_met` and `score_db`.

        It is empty if the scenario has no `network`.
        """
        networks: list[Record] = self._field("networks")
        return networks

    @property
    def monte_carlo_db(self) -> Real:
        """The objective of each build of the Monte Carlo, rising; empty without tolerances."""
        return np.array(self._found.monte_carlo_db(), dtype=np.float64)

    @property
    def noise_spectrum(self) -> dict[str, Real]:
        """The noise against frequency, over the flight and the cases; empty arrays without noise.

        The keys are `frequency_hz`, `low_v_per_m_per_rthz` and `high_v_per_m_per_rthz`.
        """
        noise = self._field("noise")
        points = noise.spectrum if noise else []
        keys = ["frequency_hz", "low_v_per_m_per_rthz", "high_v_per_m_per_rthz"]
        return {key: np.array([point[key] for point in points], dtype=np.float64) for key in keys}

    def summary(self, verbose: bool = False) -> str:
        """What the command prints, with `--verbose` or without. The wording may change."""
        return self._found.verbose_summary() if verbose else self._found.summary()

    def kc(self, altitude_km: ArrayLike, frequency_hz: ArrayLike) -> Complex:
        """The nominal design's conversion coefficient, as case × altitude × frequency.

        E = k_c·V_in/h, with the time factor exp(+jωt). Each point is computed exactly. It may lie
        outside the scenario's rectangle, but not outside an ionosphere or a measured impedance.
        """
        return self._on_grid("kc", altitude_km, frequency_hz)

    def impedances(self, altitude_km: ArrayLike, frequency_hz: ArrayLike) -> Impedances:
        """Z_p, Z_s and Z_in, on the same terms as `kc`."""
        grids = (self._on_grid(name, altitude_km, frequency_hz) for name in Impedances._fields)
        return Impedances(*grids)

    def table(
        self, altitude_km: ArrayLike | None = None, frequency_hz: ArrayLike | None = None
    ) -> Table:
        """The columns of `whipz table`, with a row for each case, altitude and frequency.

        An axis that is left out takes round steps across the scenario's range.
        """

        def quantities(name: str, values: ArrayLike | None, unit: str) -> list[str]:
            numbers = [] if values is None else _arrays.axis(name, values).tolist()
            return [f"{number!r} {unit}" for number in numbers]

        altitudes = quantities("altitude_km", altitude_km, "km")
        frequencies = quantities("frequency_hz", frequency_hz, "Hz")
        return _arrays.table(_engine.table(self._found.fixed(), altitudes, frequencies))

    def to_scenario(self) -> dict[str, Any]:
        """The scenario with every free value fixed, as a new dict: change it, and `evaluate` it."""
        keys: dict[str, Any] = json.loads(self._found.design_keys())
        names = {f"ionosphere-{each.sha256[:8]}.csv": each.name for each in self._inputs()}
        for file, columns in self._found.attachments():
            given = Ionosphere._of(names[file], columns)
            keys["ionosphere"] = [given if each == file else each for each in keys["ionosphere"]]
        return keys

    def _field(self, name: str) -> Any:
        """One field of `result`, without computing the others."""
        return json.loads(self._found.field_to_json(name), object_hook=Record)

    def _inputs(self) -> list[Record]:
        return list(self._field("inputs"))

    def _on_grid(self, quantity: str, altitude_km: ArrayLike, frequency_hz: ArrayLike) -> Complex:
        altitudes = 1e3 * _arrays.axis("altitude_km", altitude_km)
        frequencies = _arrays.axis("frequency_hz", frequency_hz)
        shape = (len(self.cases), altitudes.size, frequencies.size)
        grid = np.empty(shape, np.complex128)
        self._found.fill(quantity, altitudes, frequencies, grid.reshape(-1))
        return grid

    def _cautions(self) -> list[str]:
        """The warnings, and what the command would say by its exit status."""
        broken = ", ".join(f"`{limit.name}`" for limit in self.limits if not limit.met)
        return [*self.warnings, f"The design breaks {broken}."] if broken else self.warnings

    def _repr_html_(self) -> str:
        return self._found.to_html()

    def __repr__(self) -> str:
        verdict = "" if self.limits_met else ", a limit is broken"
        return f"<whipz.Outcome {self.name!r}: {self.worst_db:.3g} dB at worst{verdict}>"


def _case(label: str, scores: Record) -> Record:
    """One case of `result.json`, with nothing nested."""
    case = Record(label=label, **scores.worst_at, **scores)
    del case["worst_at"]
    for name in ["altitude_km", "frequency_hz"]:
        case[f"worst_{name}"] = case.pop(name)
    return case
