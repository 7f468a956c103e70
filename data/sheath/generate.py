"""Writes wire.csv and sphere.csv beside this file: the Poisson-Boltzmann sheath of the model `debye`.

In Debye lengths, laplacian(chi) = 1 - exp(-chi) around a wire or a sphere of radius r. Its dQ/dV is that of
a vacuum gap of thickness t. The files hold t as a uniform cubic B-spline: a row for each knot in ln r, and a
column for each in ln(1 + chi/2). src/impedance/debye/sheath.rs reads them, and states the same ranges.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.interpolate import BSpline

Array = NDArray[np.float64]

RADII, RADIUS_SPANS = (1e-6, 1e4), 32
MOST_CHI, CHI_SPANS = 40.0, 12
# From the surface to where the sheath has died away, in Debye lengths.
REACH = 36.0


def shoot(radius: Array, far: Array, sphere: bool) -> tuple[Array, Array]:
    """ln chi and t at the surface, from ln chi = `far` outside the sheath.

    With s = ln r, it integrates ln chi, its slope g and the slope w of a small change of chi, inward. In that
    direction any error in the starting slopes dies out. For a sphere, w leaves out the 1 of the free 1/r.
    """
    depth = np.log1p(REACH / radius)

    def slopes(share: float, state: Array) -> Array:
        log_chi, g, w = state.reshape(3, -1)
        chi, square = np.exp(log_chi), (radius * np.exp(share * depth)) ** 2
        bend = g * (g - sphere) + square * np.expm1(-chi) / chi
        return (depth * np.array([-g, bend, w * (w + sphere) - square * np.exp(-chi)])).ravel()

    start = np.concatenate([far, radius + REACH, radius + REACH])
    path = solve_ivp(slopes, (1, 0), start, "DOP853", t_eval=[0], rtol=1e-9, atol=1e-18, max_step=0.002)
    log_chi, _, w = path.y.reshape(3, -1)
    return log_chi, radius / w if sphere else radius * np.expm1(1 / w)


def thickness(radius: Array, chi: Array, sphere: bool) -> Array:
    """t for that chi on the surface, by the secant method on the far value."""
    target = np.log(np.maximum(chi, 1e-9))
    far, slope = np.full(radius.shape, -70.0), np.ones(radius.shape)
    found, gap = shoot(radius, far, sphere)
    while np.abs(found - target).max() > 1e-7:
        step, before = (target - found) / slope, found
        far = far + step
        found, gap = shoot(radius, far, sphere)
        slope = np.divide(found - before, step, out=slope, where=np.abs(step) > 1e-6)
    return gap


def basis(spans: int) -> Array:
    """The B-splines at the ends and the middles of the spans."""
    return BSpline.design_matrix(np.arange(2 * spans + 1) / 2, np.arange(-3.0, spans + 4), 3).toarray()


def main() -> None:
    radii = np.geomspace(*RADII, 2 * RADIUS_SPANS + 1)
    chis = 2 * np.expm1(np.linspace(0, np.log1p(MOST_CHI / 2), 2 * CHI_SPANS + 1))
    radius, chi = np.meshgrid(radii, chis, indexing="ij")
    rows, columns = basis(RADIUS_SPANS), basis(CHI_SPANS)
    for name in ("wire", "sphere"):
        gap = thickness(radius.ravel(), chi.ravel(), name == "sphere").reshape(radius.shape)
        spline = np.linalg.pinv(rows) @ gap @ np.linalg.pinv(columns).T
        error = np.abs(rows @ spline @ columns.T / gap - 1).max()
        note = f"Made by generate.py. The spline is within {error:.0e} of the solved thickness."
        np.savetxt(Path(__file__).with_name(f"{name}.csv"), spline, "%.6f", ",", header=note)


if __name__ == "__main__":
    main()
