//! The headings and units under which files give the plasma and the air.

use crate::constants::{AMU, BOLTZMANN, CHARGE};
use crate::input::table::{Heading, Quantity, Unit, Wanted};
use crate::input::wording::quoted;

pub(super) const KM: Unit = ("km kilometers kilometres", 1.0);
pub(super) const METRES: Unit = ("m meters metres", 1e-3);
pub(super) const PER_M3: Unit = ("m3 1m3 elm3 em3 electronsm3", 1.0);
pub(super) const PER_CM3: Unit = ("cm3 1cm3 elcm3 ecm3 electronscm3 cc 1cc elcc", 1e6);
/// IRI's unit for ion densities.
pub(super) const HUNDRED_PER_CM3: Unit = ("100cm3", 1e8);
pub(super) const PERCENT: Unit = ("% pct percent", 100.0);
pub(super) const PER_MILLE: Unit = ("permille", 1000.0);
pub(super) const FRACTION: Unit = ("frac fraction", 1.0);
pub(super) const ELECTRONVOLT: Unit = ("ev", CHARGE / BOLTZMANN);

const DENSITY: &[Unit] = &[PER_M3, PER_CM3];
const TEMPERATURE: &[Unit] = &[("k kelvin degk", 1.0), ELECTRONVOLT];
const RATE: &[Unit] = &[("hz s1 1s s sec sec1 1sec rads", 1.0), ("khz", 1e3), ("mhz", 1e6)];
const SHARE: &[Unit] = &[PERCENT, PER_MILLE, FRACTION, PER_M3, PER_CM3, HUNDRED_PER_CM3];

/// In km.
pub(in crate::input) const ALTITUDE: Quantity = Quantity {
    what: "altitude",
    names: "altitude alt height heit hgt gdalt gpsaltitude gpsalt geodeticaltitude \
            geometricaltitude altitudeabovesealevel heightabovesealevel",
    weak_names: "h z km ht",
    units: &[KM, METRES],
    example: "`altitude_km` or `altitude_m`",
};

pub(super) const NE: Quantity = Quantity {
    what: "electron density",
    names: "ne electrondensity electronnumberdensity electronconcentration edensity edens eden edp",
    weak_names: "plasmadensity density",
    units: DENSITY,
    example: "`ne_m3` or `ne_cm3`",
};

pub(super) const NI: Quantity = Quantity {
    what: "ion density",
    names: "ni iondensity ionnumberdensity totaliondensity",
    weak_names: "",
    units: DENSITY,
    example: "`ni_m3` or `ni_cm3`",
};

pub(super) const TE: Quantity = Quantity {
    what: "electron temperature",
    names: "te electrontemperature electrontemp etemp electemp telectron temperatureelectron",
    weak_names: "kte",
    units: TEMPERATURE,
    example: "`te_k` or `te_ev`",
};

pub(super) const TI: Quantity = Quantity {
    what: "ion temperature",
    names: "ti iontemperature iontemp itemp tion temperatureion",
    weak_names: "kti",
    units: TEMPERATURE,
    example: "`ti_k` or `ti_ev`",
};

pub(super) const TN: Quantity = Quantity {
    what: "neutral temperature",
    names: "tn neutraltemperature neutraltemp tneutral temperatureneutral",
    weak_names: "",
    units: TEMPERATURE,
    example: "`tn_k`",
};

/// In a table of the air alone, a plain temperature is the air's.
pub(super) const AIR_TEMPERATURE: Quantity = Quantity { weak_names: "t temperature temp", ..TN };

/// In amu.
pub(super) const ION_MASS: Quantity = Quantity {
    what: "mean ion mass",
    names: "ionmass meanionmass averageionmass effectiveionmass mi mion",
    weak_names: "mass meanmass",
    units: &[("amu u da gmol", 1.0), ("kg", 1.0 / AMU)],
    example: "`ion_mass_amu`",
};

pub(super) const NU_E: Quantity = Quantity {
    what: "electron collision rate",
    names: "nue electroncollisionfrequency electroncollisionrate electroncollisionfreq \
            electroncollisions",
    weak_names: "nuen electronneutralcollisionfrequency",
    units: RATE,
    example: "`nu_e_hz`",
};

pub(super) const NU_I: Quantity = Quantity {
    what: "ion collision rate",
    names: "nui ioncollisionfrequency ioncollisionrate ioncollisionfreq ioncollisions",
    weak_names: "nuin ionneutralcollisionfrequency",
    units: RATE,
    example: "`nu_i_hz`",
};

pub(super) const NEUTRAL: Quantity = Quantity {
    what: "neutral density",
    names: "neutral neutrals nn neutraldensity neutralnumberdensity totalneutraldensity nneutral",
    weak_names: "",
    units: DENSITY,
    example: "`neutral_m3` or `neutral_cm3`",
};

/// In nT.
pub(super) const FIELD: Quantity = Quantity {
    what: "magnetic field",
    names: "magneticfield magneticfieldstrength geomagneticfield bfield btotal btot bmag |b|",
    weak_names: "b",
    units: &[("nt gamma", 1.0), ("ut", 1e3), ("g gauss", 1e5), ("t tesla", 1e9)],
    example: "`b_nt`",
};

const fn gas(what: &'static str, names: &'static str) -> Quantity {
    let example = "with its unit, as in `n2_m3` or `n2_cm3`";
    Quantity { what, names, weak_names: "", units: DENSITY, example }
}

pub(super) const N2: Quantity = gas("N₂ density", "n2 n2den n2density nn2");
pub(super) const O2: Quantity = gas("O₂ density", "o2 o2den o2density no2");
pub(super) const O: Quantity = gas("O density", "o oden odensity atomicoxygen");
/// `nO` beside `nN2`. Elsewhere these letters are nitric oxide.
pub(super) const PREFIXED_O: Quantity = Quantity { weak_names: "no", ..O };
pub(super) const PREFIXED_N2: Quantity = gas("N₂ density", "nn2");
pub(super) const MINOR_GASES: [Quantity; 4] = [
    gas("He density", "heden hedensity he nhe"),
    gas("Ar density", "arden ardensity ar nar"),
    Quantity { weak_names: "h", ..gas("H density", "hden hdensity nh") },
    Quantity { weak_names: "n", ..gas("N density", "nden ndensity") },
];

pub(super) const fn ion(what: &'static str, names: &'static str) -> Quantity {
    let example = "with its unit, as in `O+ (%)` or `O+ (m-3)`";
    Quantity { what, names, weak_names: "", units: SHARE, example }
}

/// First words of headings that models and loggers write, and that are known to be of no use here.
pub(super) const IRRELEVANT: &str = "ratio nmf2 nmf1 nme nmd hmf2 hmf1 hme hmd fof2 fof1 foe fod \
    tec b0 b1 eqvertiondrift year mon month day doy hour minute time ut lat latitude lon longitude dark";

pub(super) const PLASMA: Wanted = Wanted {
    accepts: |headings| mentioned(headings, &ALTITUDE) && mentioned(headings, &NE),
    description: "an IRI listing, or columns of altitude and electron density such as \
                  `altitude_km,ne_m3`",
    advice: |headings| {
        let air = mentioned(headings, &ALTITUDE) && mentioned(headings, &N2);
        let message = "the file gives the neutral air and no electron density; name it as \
                       `neutrals:` beside an ionosphere, as in `{file: iri.txt, neutrals: msis.txt}`";
        air.then(|| message.to_owned()).or_else(|| other_sweep(headings))
    },
};

pub(super) const AIR: Wanted = Wanted {
    accepts: |headings| {
        mentioned(headings, &ALTITUDE)
            && (mentioned(headings, &N2) || mentioned(headings, &NEUTRAL))
    },
    description: "an MSIS listing, or columns such as `altitude_km,n2_m3,o2_m3,o_m3` or \
                  `altitude_km,neutral_m3`",
    advice: other_sweep,
};

fn mentioned(headings: &[Heading], quantity: &Quantity) -> bool {
    headings.iter().any(|heading| heading.mentions(quantity))
}

/// Why a table that runs over something other than altitude is of no use.
pub(super) fn other_sweep(headings: &[Heading]) -> Option<String> {
    let first = headings.first().filter(|_| !mentioned(headings, &ALTITUDE))?;
    let variable = match first.words.first()?.as_str() {
        "lat" | "lati" | "latitude" | "geod" | "geom" => "latitude",
        "lon" | "long" | "longitude" => "longitude",
        "year" | "month" | "mon" | "day" | "dayf" | "doy" | "hour" | "lt" | "ut" => "time",
        _ => return None,
    };
    let heading = quoted(&first.text);
    // IRI heads both latitudes and longitudes with their kind, in its second header line.
    let variable =
        if first.words[0].starts_with("geo") { "latitude or longitude" } else { variable };
    Some(format!(
        "this table runs over {variable} ({heading}) and has no column of altitudes; run the model \
         again with height as the variable"
    ))
}
