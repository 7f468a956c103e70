use std::f64::consts::TAU;

use super::*;
use crate::ErrorKind;
use crate::input::testing::{assert_close, assert_says, feed_damaged, workbook};

const BAND: [f64; 2] = [3e3, 60e3];
const R: f64 = 2e3;
const C: f64 = 5e-9;

fn read(bytes: impl AsRef<[u8]>) -> Result<(MeasuredImpedance, Vec<String>)> {
    let loaded = from_bytes(bytes.as_ref(), false, &Choices::default(), BAND)?;
    Ok((loaded.measured, loaded.warnings))
}

/// A sweep of R‖C below `head`. `row` writes one frequency in Hz and its impedance.
fn sweep(head: &str, row: impl Fn(f64, Complex64) -> String) -> String {
    let line = |f: f64| row(f, R / Complex64::new(1.0, TAU * f * R * C)) + "\n";
    format!("{head}\n{}", [1e3, 1e4, 1e5].map(line).concat())
}

/// The warnings of a file that holds the R‖C.
#[track_caller]
fn warnings_of_the_rc(bytes: impl AsRef<[u8]>) -> String {
    let text = String::from_utf8_lossy(bytes.as_ref());
    let (measured, warnings) = read(&bytes).expect(&text);
    assert_close(measured.fit().r.unwrap(), R);
    assert_close(measured.fit().c.unwrap(), C);
    assert!(measured.fit().residual < 1e-9);
    warnings.join("\n")
}

#[track_caller]
fn assert_is_the_rc(bytes: impl AsRef<[u8]>) {
    assert_eq!(warnings_of_the_rc(bytes), "");
}

fn polar(value: Complex64) -> String {
    format!("{} {}", value.norm(), value.arg().to_degrees())
}

fn parts(value: Complex64) -> String {
    format!("{} {}", value.re, value.im)
}

#[test]
fn touchstone_1_is_relative_to_its_reference() {
    let s = |z: Complex64, reference: f64| (z - reference) / (z + reference);
    let decibels = |s: Complex64| format!("{} {}", 20.0 * s.norm().log10(), s.arg().to_degrees());
    assert_is_the_rc(sweep("! bench\n# Hz S RI R 75", |f, z| format!("{f} {}", parts(s(z, 75.0)))));
    assert_is_the_rc(sweep("# khz db", |f, z| format!("{}\t{}", f / 1e3, decibels(s(z, 50.0)))));
    assert_is_the_rc(sweep("# S", |f, z| format!("{} {} ! note", f / 1e9, polar(s(z, 50.0)))));
    assert_is_the_rc(sweep("# MHz Z MA R 75", |f, z| format!("{} {}", f / 1e6, polar(z / 75.0))));
    assert_is_the_rc(sweep("# R 20 RI Y Hz", |f, z| format!("{f} {}", parts(20.0 / z))));
    assert_is_the_rc(sweep("#Hz Z RI R75", |f, z| format!("{f}\n  {}", parts(z / 75.0))));
}

#[test]
fn touchstone_2_is_in_ohms_and_siemens() {
    let file = |options: &str, value: fn(Complex64) -> Complex64| {
        let head = format!(
            "[Version] 2.0\n# Hz {options} RI R 75\n[Number of Ports] 1\n\
             [Number of Frequencies] 3\n[Reference]\n600\n[Network Data]"
        );
        sweep(&head, |f, z| format!("{f} {}", parts(value(z)))) + "[End]\n"
    };
    assert_is_the_rc(file("Z", |z| z));
    assert_is_the_rc(file("Y", |z| z.inv()));
    assert_is_the_rc(file("S", |z| (z - 600.0) / (z + 600.0)));
}

#[test]
fn every_pair_of_an_analysers_columns_gives_the_same_input() {
    type Values = fn(f64, Complex64) -> [f64; 2];
    let pairs: [(&str, Values); 10] = [
        ("R(Ohm)-data, X(Ohm)-data", |_, z| [z.re, z.im]),
        ("Re(Zin)/kΩ,-Im(Zin)/kΩ", |_, z| [z.re / 1e3, -z.im / 1e3]),
        ("Trace θ (°),Trace |Z| (Ω)", |_, z| [z.arg().to_degrees(), z.norm()]),
        ("Z [MOhm],Phase [rad]", |_, z| [z.norm() / 1e6, z.arg()]),
        ("G (mS),B (µS)", |omega, _| [1e3 / R, 1e6 * omega * C]),
        ("Cp (pF),Rp (kohm)", |_, _| [C * 1e12, R / 1e3]),
        ("Rp (ohm),Xp (ohm)", |omega, _| [R, -1.0 / (omega * C)]),
        ("Cs (F),Rs (ohm)", |omega, z| [-1.0 / (omega * z.im), z.re]),
        ("Cp (nF),D", |omega, _| [C * 1e9, 1.0 / (omega * R * C)]),
        ("Cs (F),D", |omega, z| [-1.0 / (omega * z.im), -z.re / z.im]),
    ];
    for (headings, values) in pairs {
        let csv = sweep(&format!("Frequency (kHz),{headings}"), |f, z| {
            let [a, b] = values(TAU * f, z);
            format!("{},{a},{b}", f / 1e3)
        });
        assert_is_the_rc(&csv);
        assert_is_the_rc(format!("!Meter\n\nBEGIN CH1_DATA\n{csv}END\n"));
        assert_is_the_rc(csv.replace(',', ";").replace('.', ","));
        assert_is_the_rc(workbook(&[("Sweep", &csv)]));
    }
}

#[test]
fn a_reference_in_a_comment_is_used_or_told() {
    let file = |head: &str, ohms: f64| {
        sweep(head, |f, z| format!("{f} {}", parts((z - ohms) / (z + ohms))))
    };
    for comment in ["Reference impedance: 1 MOhm", "Z0 = 1e6", "Port Impedance 1000000 0"] {
        let warnings = warnings_of_the_rc(file(&format!("! {comment}\n# Hz S RI"), 1e6));
        assert_says(warnings, "took 1000000 Ω from a comment");
    }
    let contradicted = file("! Z0 = 600\n# Hz S RI R 50", 50.0);
    assert_says(warnings_of_the_rc(contradicted), "a comment says 600 Ω");
    assert_is_the_rc(file("! Z0 = 50 Ohm\n# Hz S RI R 50 Ohm", 50.0));
    assert_is_the_rc(sweep("# Hz Z RI R 1", |f, z| format!("{f},{},{}", z.re, z.im)));
    let relative = sweep("# Hz Z RI", |f, z| format!("{f} {}", parts(z / 50.0)));
    assert_says(warnings_of_the_rc(relative), "add `R 1`");
}

#[test]
fn simulators_and_meters_write_the_same_input_in_their_own_ways() {
    type Row = fn(f64, Complex64) -> String;
    let files: [(&str, Row); 7] = [
        ("Index   frequency   zin\n-----", |f, z| {
            format!("{}\t{f}\t{},\t{}\t", f.log10().round() - 3.0, z.re, z.im)
        }),
        ("frequency real(zin) frequency imag(zin)", |f, z| format!("{f} {} {f} {}", z.re, z.im)),
        ("frequency v(in)/v1#branch v(in)/v1#branch", |f, z| format!("{f} {}", parts(-z))),
        ("FREQ Re(V(IN)/I(V1)) Im(V(IN)/I(V1))", |f, z| format!("{f} {}", parts(-z))),
        ("Frequency M(V(in)/I(I1)) P(V(in)/I(I1))", |f, z| format!("{f} {}", polar(z))),
        ("Frequency,Rp,Cp", |f, _| format!("{} kHz,2k,5 nF", f / 1e3)),
        ("# R and X in kOhm\nf R X", |f, z| format!("{f} {}", parts(z / 1e3))),
    ];
    for (head, row) in files {
        warnings_of_the_rc(sweep(head, row));
    }
}

#[test]
fn ohms_are_not_assumed_against_other_evidence() {
    let in_kilohms =
        |head| read(sweep(head, |f, z| format!("{f} {}", parts(z / 500.0)))).unwrap_err();
    assert_says(in_kilohms("# Impedanz in kOhm\nf R X"), "this line may give it");
    assert_says(in_kilohms("f R(kOhm) X"), "`R(kOhm)` has a unit, but `X` has none");
    let in_decibels = sweep("f_hz Magnitude Phase(deg)", |f, z| {
        format!("{f} {} {}", 20.0 * (1e3 * z.norm()).log10(), z.arg().to_degrees())
    });
    assert_says(read(in_decibels).unwrap_err(), "neither in decibels");
}

#[test]
fn an_input_that_is_no_rc_is_used_as_measured_and_told() {
    let (measured, warnings) =
        read("f_hz,r_ohm,x_ohm\n6e4,100,50\n2e4,300,-400\n3e3,900,0\n").unwrap();
    let z = measured.admittance(2e4).inv();
    assert!((z - Complex64::new(300.0, -400.0)).norm() < 1e-9);
    assert_says(&warnings[0], "no single R‖C fits");
}

#[test]
fn a_phase_within_the_analysers_error_is_lossless_and_told() {
    let (measured, warnings) = read("f_hz,z_ohm,phase_deg\n3e3,2e6,-90.2\n6e4,1e5,-90").unwrap();
    assert_eq!(measured.admittance(3e3).re, 0.0);
    assert_says(&warnings[0], "took the loss as zero in 1 reading");
}

#[test]
fn a_fault_away_from_the_band_only_shortens_the_sweep() {
    let (measured, warnings) = read("f_hz,r_ohm,x_ohm\n10,-5,1\n1e3,50,0\n1e5,50,0").unwrap();
    assert_eq!(measured.span(), [1e3, 1e5]);
    assert_says(&warnings[0], "from 1 kHz to 100 kHz only");
}

#[test]
fn sweeps_that_cannot_be_trusted_are_refused_with_the_cause() {
    for (text, cause) in [
        ("f_hz,r_ohm,x_ohm\n5e3,50,0\n1e5,50,0", "write `band: [5000 Hz, 60000 Hz]`"),
        ("freq,r_ohm,x_ohm\n1,50,0\n100,50,0", "(the column `freq` has no unit; assumed Hz)"),
        ("f_hz,r_ohm,x_ohm\n20,50,0\n1e3,2,60", "at 1 kHz, Z = 2 + j60 Ω"),
        ("f_hz,r_ohm,x_ohm\n1e3,50,0\n1e4,-3,4\n1e5,50,0", "line 3: the input is not passive"),
        ("f_hz,r_ohm,x_ohm\n1e3,50,0\n1e5,50,0\n1e3,60,0\n1e5,60,0", "keep one sweep"),
        ("f_hz,r_ohm,x_ohm\n1e3,0,0\n1e5,50,0", "an open or a short"),
        ("f_hz,r_ohm,x_ohm\n1e3,50,0", "two or more"),
        ("f_hz,z_ohm,phase\n1e3,50,-0.1\n1e5,40,-1.5", "degrees or in radians"),
        ("f_hz,r_mohm,x_ohm\n1e3,50,0\n1e5,50,0", "milliohms or in megohms"),
        ("f_hz,rp_ohm,cp\n1e3,1e6,20\n1e5,1e6,20", "too large to be in farads"),
        ("Freq,Real,Imag\n1e3,0.99,-0.01\n1e5,0.9,-0.3", "reflection coefficient"),
        ("# Hz S MA R 50\n1e3 1.02 0\n1e5 0.9 -5", "a 50 Ω network analyser cannot resolve"),
        ("# Hz S RI R 50\n1e3 0 0 1 0 1 0 0 0", "more than one port"),
        ("# Hz S RI R 50\n1e3 0.5 0\n1e5 0.5", "line 3: this row is cut short"),
        ("# Hz S RI R 50\n1e3 0.5 0\n1e5", "line 3: this row is cut short"),
        ("# Hz S RI R 50\n1e3 0.5 0\n1e4\n1e5 0.5 0", "line 3: this row is cut short"),
        (
            "# Hz S RI R 50\n1e3 0.5 0\n# Hz Z RI R 50\n1e5 0.5 0",
            "line 3: this option line differs",
        ),
        ("# Hz Z RI\n[Network Data]\n1e3 50 0\n1e5 50 0", "[Version] 2.0"),
        ("[Version] 2.0\n# Hz Z RI\n[Number of Frequencies] 3\n1e3 50 0\n1e5 50 0", "has 2 rows"),
    ] {
        assert_says(read(text).expect_err(text), cause);
    }
}

#[test]
fn too_many_rows_are_refused() {
    let text = format!("# Hz Z RI R 1\n{}", "1 1 0\n".repeat(caps::TABLE_ROWS + 1));
    assert_eq!(read(text).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn damaged_sweeps_give_a_refusal_or_a_passive_input_over_the_band() {
    let files = [
        "! bench\n# kHz S DB R 50\n1 -0.4 -3\n10 -0.5 -20\n100 -0.6 -80\n",
        "[Version] 2.0\n# Hz Y RI\n[Reference] 50\n[Network Data]\n1e3 1e-6 2e-7\n1e5 1e-6 2e-5\n[End]",
        "BEGIN DATA\nFreq(Hz), |Z|(Ohm), Phase(deg)\n1e3, 9e5, -7\n2e4, 4e5, -68\n1e5, 8e4, -85\nEND",
    ];
    feed_damaged(&files.map(str::as_bytes), |bytes| {
        let Ok(Loaded { measured, .. }) = from_bytes(bytes, true, &Choices::default(), BAND) else {
            return;
        };
        assert!(measured.span()[0] <= BAND[0] && measured.span()[1] >= BAND[1]);
        assert!(measured.fit().residual.is_finite());
        for y in [2.0, 3e3, 2e4, 60e3].map(|f| measured.admittance(f)) {
            assert!(y.is_finite() && y.re >= 0.0, "{y}");
        }
    });
}
