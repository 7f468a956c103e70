"""Designs a front end for any place and date, with the electron density from PyIRI.

    pip install PyIRI
    python place_and_date.py --latitude 69.3 --longitude 16.0 --time 2027-01-15T21:00 --f107 140

PyIRI gives the electron density alone. whipz fills in the temperatures, the ions, the collision rates
and the magnetic field from the most similar built-in ionosphere, and warns which that is. PyIRI has no
D region, so below 100 km the density takes that ionosphere's shape.
"""

import argparse
from datetime import datetime, timedelta, timezone

import numpy as np
import PyIRI
import whipz

ALTITUDE_KM = np.arange(100.0, 301.0, 2.0)


def ionosphere(latitude: float, longitude: float, ut: datetime, f107: float) -> whipz.Ionosphere:
    hour, east, north = (np.array([x]) for x in (ut.hour + ut.minute / 60, longitude, latitude))
    *_, density = PyIRI.edp_update.IRI_density_1day(
        ut.year, ut.month, ut.day, hour, east, north, ALTITUDE_KM, f107, PyIRI.coeff_dir
    )
    return whipz.Ionosphere(
        altitude_km=ALTITUDE_KM,
        ne_m3=density[0, :, 0],
        name=f"PyIRI {ut:%Y-%m-%d %H:%M} UT",
        extend_down=True,
        latitude_deg=latitude,
        longitude_deg=longitude,
        time=ut,
        f107_sfu=f107,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Designs a front end for a place and a date.")
    parser.add_argument("--latitude", type=float, default=69.3, help="degrees north")
    parser.add_argument("--longitude", type=float, default=16.0, help="degrees east")
    parser.add_argument(
        "--time", type=datetime.fromisoformat, default="2027-01-15T21:00", help="UT"
    )
    parser.add_argument("--f107", type=float, default=140.0, help="the solar flux, sfu")
    parser.add_argument("--out", default="reports/place-and-date", help="the report folder")
    flags = parser.parse_args()
    launch = flags.time.astimezone(timezone.utc) if flags.time.tzinfo else flags.time

    # One design for the whole launch window.
    window = [launch + timedelta(hours=hours) for hours in (-2, 0, 2)]
    profiles = [ionosphere(flags.latitude, flags.longitude, ut, flags.f107) for ut in window]
    outcome = whipz.optimize(
        {
            "name": f"Dipole for {flags.latitude}° N, {flags.longitude}° E",
            "ionosphere": profiles,
            "model": "debye",
            "antenna": {"kind": "dipole", "length": "2 m", "radius": "6 mm", "wall": "0.4 mm"},
            "receiver": [
                {"shunt": {"c": "5 pF"}},
                {"series": {"c": {"min": "10 pF", "max": "10 nF", "series": "E12"}}},
                {"shunt": {"r": {"min": "100 kΩ", "max": "1 GΩ", "series": "E24"}, "c": "3 pF"}},
            ],
            "spin": "2 Hz",
            "limits": {"min_spin_rejection": "40 dB"},
        }
    )
    print(outcome)
    print("report:", outcome.write_report(flags.out))


if __name__ == "__main__":
    main()
