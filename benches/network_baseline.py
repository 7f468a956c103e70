"""The strongest SciPy script that we could write for problems/network.yaml. Usage: network_baseline.py TABLES.npz

It runs differential evolution on each arrangement, and prints the best as JSON. It is handed Z_a and h_0/h on the
grid of baseline.py. It works in single precision on every core, skips an arrangement that meets the limit at no corner
of its ranges, and does not score a design that breaks the limit.
"""

import json
import sys
from itertools import product
from multiprocessing import Pool
from typing import Any

import numpy as np
from baseline import OMEGA, SPIN, Real
from ladders import Ladder, ladders
from scipy.optimize import differential_evolution

BOUNDS = {"r": np.log([1e3, 1e9]), "c": np.log([1e-12, 1e-8])}
REJECTION_DB, PRICE_OF_PART_DB = 70, 0.02
# Above any score, so that a design that meets the limit beats every one that does not.
BREACH = 1e3

TABLES = np.load(sys.argv[1])
# k_c = A·(h_0/h) + C·(Z_a·h_0/h)
OF_A = TABLES["height_ratio"].astype(np.float32).reshape(-1, len(OMEGA))
OF_C = (
    (TABLES["impedance"] * TABLES["height_ratio"])
    .astype(np.complex64)
    .reshape(-1, len(OMEGA))
)


def chain(omega: Any, ladder: Ladder, x: Real) -> tuple[Any, Any]:
    """A and C of the whole receiver."""
    values = iter(np.exp(x[::-1]).tolist())
    a: Any = 1.0
    c: Any = 1j * omega * 4e-12
    for placement, letters in reversed(ladder):
        admittance = sum(
            1 / next(values) if key == "r" else 1j * omega * next(values)
            for key in letters[::-1]
        )
        a, c = (
            (a + c / admittance, c)
            if placement == "series"
            else (a, c + a * admittance)
        )
    a = a + c / (1j * omega * 1e-9)
    return a, c + a * 1j * omega * 6e-12


def shortfall(x: Real, ladder: Ladder) -> float:
    return float(REJECTION_DB - 20 * np.log10(abs(chain(SPIN, ladder, x)[0])))


def cost(x: Real, ladder: Ladder) -> float:
    if (short := shortfall(x, ladder)) > 0:
        return BREACH * (1 + short)
    a, c = chain(OMEGA, ladder, x)
    size = np.abs(a.astype(np.complex64) * OF_A + c.astype(np.complex64) * OF_C)
    return float(20 * np.log10(max(size.max(), 1 / size.min())))


def best_of(ladder: Ladder) -> tuple[float, Ladder, list[float]]:
    """Its score with the price of its parts, and its values."""
    bounds = [BOUNDS[key] for _, letters in ladder for key in letters]
    if all(shortfall(np.array(corner), ladder) > 0 for corner in product(*bounds)):
        return np.inf, ladder, []
    found = differential_evolution(cost, bounds, args=(ladder,), polish=False, seed=1)
    return found.fun + PRICE_OF_PART_DB * len(bounds), ladder, np.exp(found.x).tolist()


def main() -> None:
    with Pool() as pool:
        _, ladder, values = min(pool.imap_unordered(best_of, ladders(4)))
    in_order = iter(values)
    print(
        json.dumps(
            [
                {placement: {key: next(in_order) for key in letters}}
                for placement, letters in ladder
            ]
        )
    )


if __name__ == "__main__":
    main()
