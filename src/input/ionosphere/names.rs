//! The names under which files give the plasma and the air.

use crate::input::table::units::{
    DENSITY, FLUX_DENSITY, FREQUENCY, LENGTH, LOG_DENSITY, MASS, RATE, SHARE, TEMPERATURE,
};
use crate::input::table::{Heading, Quantity, Wanted, has};
use crate::wording::quoted;

/// In km.
pub(in crate::input) const ALTITUDE: Quantity = Quantity::new("altitude", "altitude", LENGTH)
    .named(
        "altitude alt height heit hgt gdalt gpsaltitude gpsalt geodeticaltitude geometricaltitude \
         geodeticheight geometricheight trueheight altitudeabovesealevel heightabovesealevel \
         hmsl altmsl",
    )
    .weak("h z km ht")
    .labelled();

pub(in crate::input) const NE: Quantity = Quantity::new("ne", "electron density", DENSITY)
    .named(
        "ne electrondensity electronnumberdensity electronconcentration edensity edens eden edp \
         elecdens elecdensity electrondens eldens eldensity nelec",
    )
    .weak("plasmadensity density dens pop")
    .beside("input out output")
    .labelled();

/// `NEL` and `POPL` are the Madrigal database's.
pub(in crate::input) const LOG_NE: Quantity =
    Quantity::new("log_ne", "log₁₀ of the electron density", LOG_DENSITY)
        .named("nel lognel logne log10ne lgne logelectrondensity log10electrondensity")
        .weak("popl logpopl");

/// As an ionosonde gives the electron density.
pub(super) const PLASMA_FREQUENCY: Quantity = Quantity::new("fp", "plasma frequency", FREQUENCY)
    .named("plasmafrequency plasmafreq electronplasmafrequency fp fpe fn");

pub(super) const NI: Quantity = Quantity::new("ni", "ion density", DENSITY)
    .named("ni iondensity ionnumberdensity totaliondensity");

pub(super) const TE: Quantity = Quantity::new("te", "electron temperature", TEMPERATURE)
    .named("te electrontemperature electrontemp etemp electemp telectron temperatureelectron")
    .weak("kte")
    .labelled();

pub(super) const TI: Quantity = Quantity::new("ti", "ion temperature", TEMPERATURE)
    .named("ti iontemperature iontemp itemp tion temperatureion")
    .weak("kti")
    .labelled();

pub(super) const TE_OVER_TI: Quantity = Quantity::new("te_over_ti", "ratio T_e/T_i", &[])
    .named("tr teoverti temperatureratio")
    .beside("ratio");

pub(super) const TN: Quantity = Quantity::new("tn", "neutral temperature", TEMPERATURE)
    .named("tn neutraltemperature neutraltemp tneutral temperatureneutral");

/// In a table of the air alone, a plain temperature is the air's.
pub(super) const AIR_TEMPERATURE: Quantity = TN.weak("t temperature temp");

/// In amu.
pub(super) const ION_MASS: Quantity = Quantity::new("ion_mass", "mean ion mass", MASS)
    .named("ionmass meanionmass averageionmass effectiveionmass mi mion")
    .weak("mass meanmass");

pub(super) const NU_E: Quantity = Quantity::new("nu_e", "electron collision rate", RATE)
    .named(
        "nue electroncollisionfrequency electroncollisionrate electroncollisionfreq \
         electroncollisions",
    )
    .weak("nuen electronneutralcollisionfrequency");

pub(super) const NU_I: Quantity = Quantity::new("nu_i", "ion collision rate", RATE)
    .named("nui ioncollisionfrequency ioncollisionrate ioncollisionfreq ioncollisions")
    .weak("nuin ionneutralcollisionfrequency");

pub(super) const NEUTRAL: Quantity = Quantity::new("neutral", "neutral density", DENSITY)
    .named("neutral neutrals nn neutraldensity neutralnumberdensity totalneutraldensity nneutral");

/// In nT.
pub(super) const FIELD: Quantity = Quantity::new("b", "magnetic field", FLUX_DENSITY)
    .named("magneticfield magneticfieldstrength geomagneticfield bfield btotal btot bmag |b|")
    .weak("b");

const fn gas(key: &'static str, what: &'static str, names: &'static str) -> Quantity {
    Quantity::new(key, what, DENSITY).named(names).beside("density numberdensity")
}

pub(super) const N2: Quantity = gas("n2", "N₂ density", "n2 n2den n2density nn2");
pub(super) const O2: Quantity = gas("o2", "O₂ density", "o2 o2den o2density no2");
pub(super) const O: Quantity = gas("o", "O density", "o oden odensity atomicoxygen");
/// `nO` beside `nN2`. Elsewhere these letters are nitric oxide.
pub(super) const PREFIXED_O: Quantity = O.weak("no");
pub(super) const PREFIXED_N2: Quantity = gas("n2", "N₂ density", "nn2");
pub(super) const MINOR_GASES: [&Quantity; 4] = [
    &gas("he", "He density", "heden hedensity he nhe"),
    &gas("ar", "Ar density", "arden ardensity ar nar"),
    &gas("h", "H density", "hden hdensity nh").weak("h"),
    &gas("n", "N density", "nden ndensity").weak("n"),
];

const fn ion(key: &'static str, what: &'static str, names: &'static str) -> Quantity {
    Quantity::new(key, what, SHARE).named(names).beside("ions density")
}

/// O⁺, NO⁺ and O₂⁺ come first, and the clusters last.
pub(super) const IONS: [&Quantity; 8] = [
    &ion("o+", "O⁺", "o+ oions oplus"),
    &ion("no+", "NO⁺", "nno+ noions noplus"),
    &ion("o2+", "O₂⁺", "o2+ no2+ o2ions o2plus"),
    &ion("h+", "H⁺", "h+ nh+ hions hplus"),
    &ion("he+", "He⁺", "he+ nhe+ heions heplus"),
    &ion("n+", "N⁺", "n+ nn+ nions nplus"),
    &ion("n2+", "N₂⁺", "n2+ nn2+ n2ions n2plus"),
    &ion("cluster", "cluster ions", "clust cluster clusters clusterions nci"),
];

/// First words of headings that models and loggers write, and that are known to be of no use here.
pub(super) const IRRELEVANT: &str =
    "ratio nmf2 nmf1 nme nmd hmf2 hmf1 hme hmd fof2 fof1 foe fod tec b0 b1 eqvertiondrift";

#[rustfmt::skip]
pub(super) const PLASMA: Wanted = Wanted {
    known: &[
        &ALTITUDE, &NE, &LOG_NE, &PLASMA_FREQUENCY, &NI, &TE, &TI, &TE_OVER_TI, &TN, &ION_MASS,
        &NU_E, &NU_I, &FIELD,
        IONS[0], IONS[1], IONS[2], IONS[3], IONS[4], IONS[5], IONS[6], IONS[7],
        &NEUTRAL, &N2, &O2, &O, MINOR_GASES[0], MINOR_GASES[1], MINOR_GASES[2], MINOR_GASES[3],
    ],
    needs: &[&ALTITUDE],
    one_of: &[&[&NE], &[&LOG_NE], &[&PLASMA_FREQUENCY]],
    description: "an IRI listing, or columns of altitude and electron density such as \
                  `altitude_km,ne_m3`",
    advice: |headings| {
        let air = mentioned(headings, &ALTITUDE) && mentioned(headings, &N2);
        let message = "the file gives the neutral air and no electron density; name it as \
                       `neutrals:` beside an ionosphere, as in `{file: iri.txt, neutrals: msis.txt}`";
        air.then(|| message.to_owned()).or_else(|| other_sweep(headings))
    },
};

#[rustfmt::skip]
pub(super) const AIR: Wanted = Wanted {
    known: &[
        &ALTITUDE, &N2, &O2, &O, &NEUTRAL, &AIR_TEMPERATURE,
        MINOR_GASES[0], MINOR_GASES[1], MINOR_GASES[2], MINOR_GASES[3],
    ],
    needs: &[&ALTITUDE],
    one_of: &[&[&N2], &[&NEUTRAL]],
    description: "an MSIS listing, or columns such as `altitude_km,n2_m3,o2_m3,o_m3` or \
                  `altitude_km,neutral_m3`",
    advice: other_sweep,
};

fn mentioned(headings: &[Heading], quantity: &Quantity) -> bool {
    headings.iter().any(|heading| quantity.is_named_by(heading))
}

/// Why a model's table that runs over something other than altitude is of no use.
pub(super) fn other_sweep(headings: &[Heading]) -> Option<String> {
    const VARIABLES: [(&str, &str); 4] = [
        ("latitude", "lat lati latitude"),
        ("longitude", "lon long longitude"),
        // IRI heads both with their kind, in its second header line.
        ("latitude or longitude", "geod geom"),
        ("time", "year month mon day dayf doy hour lt ut over"),
    ];
    let first = headings.first().filter(|_| !mentioned(headings, &ALTITUDE))?;
    let is_named = |names: &str| first.stem().iter().all(|word| has(names, word));
    let (variable, _) =
        VARIABLES.iter().find(|(_, names)| !first.stem().is_empty() && is_named(names))?;
    Some(format!(
        "this table runs over {variable} ({}) and no column is known as the altitude; run the \
         model again with height as the variable",
        quoted(&first.text)
    ))
}
