//! Times, channels, densities, gains and legs, through the command.

use super::{Folder, MODELS, assert_close, response, scenario};
use crate::support::{Run, cells, in_repository};

const FIELD: f64 = 2.5e-5;
/// At 62 s it is at 124 km, and at 71 s at 140.5 km.
const TRAJECTORY: &str = "time_s,altitude_km\n60,120\n65,130\n70,139\n75,146.5\n";
const CLOCKED: &str =
    "UTC,alt_m\n13:05:00,120000\n13:05:05,130000\n13:05:10,139000\n13:05:15,146500\n";

/// The gain in `gain.csv`.
fn gain(hz: f64) -> f64 {
    hz / 100.0
}

fn convert(folder: &Folder, flags: &str) -> Run {
    let line = format!("convert scenario.yaml data.csv {flags}");
    folder.run(&line.split_whitespace().collect::<Vec<_>>())
}

#[test]
fn a_known_field_comes_back_from_each_layout_and_unit_under_every_model() {
    type Unit = (&'static str, fn(f64) -> f64);
    let units: [Unit; 10] = [
        ("mV", |v| v * 1e3),
        ("dBµV", |v| 20.0 * v.log10() + 120.0),
        ("dBm 50 ohm", |v| 10.0 * (v * v / 50.0 / 1e-3).log10()),
        ("V/√Hz", |v| v),
        ("nV/rtHz", |v| v * 1e9),
        ("V²/Hz", |v| v * v),
        ("µV^2/Hz", |v| v * v * 1e12),
        ("dBV/√Hz", |v| 20.0 * v.log10()),
        ("dB re 1 µV²/Hz", |v| 10.0 * (v * v * 1e12).log10()),
        ("dBm/Hz into 600 Ω", |v| 10.0 * (v * v / 600.0 / 1e-3).log10()),
    ];
    let folder = Folder::with(&[
        ("seconds.csv", TRAJECTORY),
        ("clock.csv", CLOCKED),
        ("gain.csv", "frequency_khz,gain_db\n1,20\n100,60\n"),
    ]);
    let places = [
        ("altitude_km", ["124", "140.5"], None),
        ("time_s", ["62", "71"], Some("seconds.csv")),
        ("Time", ["2026-02-01 13:05:02", "2026-02-01 13:05:11"], Some("clock.csv")),
    ];
    for model in MODELS {
        folder.write("scenario.yaml", scenario(model));
        let design = whipz::Scenario::load(folder.path("scenario.yaml")).unwrap();
        let volts = [124.0, 140.5]
            .map(|km| [5e3, 4e4].map(|hz| FIELD * response(&folder, km, hz)[0] * gain(hz)));
        for ((unit, reading), (place, at, trajectory)) in
            units.into_iter().flat_map(|unit| places.map(|place| (unit, place)))
        {
            let mut long = format!("{place},f_khz,Level ({unit})\n");
            let mut wide = format!("{place},5 kHz ({unit}),40 kHz ({unit})\n");
            for (at, [low, high]) in at.into_iter().zip(volts.map(|row| row.map(reading))) {
                long += &format!("{at},5,{low:e}\n{at},40,{high:e}\n");
                wide += &format!("{at},{low:e},{high:e}\n");
            }
            let recording =
                whipz::Recording::new(folder.path("data.csv")).with_gain(folder.path("gain.csv"));
            let recording =
                trajectory.iter().fold(recording, |r, file| r.with_trajectory(folder.path(file)));
            for data in [long, wide] {
                folder.write("data.csv", &data);
                let mut csv = Vec::new();
                whipz::convert_recording(&design, &recording, &mut csv, &Default::default())
                    .unwrap_or_else(|error| panic!("{data}: {error}"));
                let heading =
                    if unit.contains("Hz") { "field_v_per_m_rthz" } else { "field_v_per_m" };
                let fields = crate::support::numbers(std::str::from_utf8(&csv).unwrap(), heading);
                assert_eq!(fields.len(), 4);
                fields.into_iter().for_each(|field| assert_close(field, FIELD));
            }
        }
    }
}

#[test]
fn channels_become_rows_and_times_off_the_trajectory_are_flagged() {
    let data = "T0,Ne (m-3),3 kHz,60 kHz\n59,1e9,4,4\n62,1e9,4,9\n80,1e9,4,4\n";
    let folder = Folder::with(&[("scenario.yaml", &scenario("kamada")), ("data.csv", data)]);
    folder.write("gps.csv", TRAJECTORY.replace("altitude_km", "up") + "100,170\n");
    let flags = "--trajectory gps.csv --gain -6dB --column time=T0 --unit voltage=uV^2/Hz \
                 --column trajectory.altitude=up --unit trajectory.altitude=km";
    let run = convert(&folder, flags).expect(0);
    let header = "T0,Ne (m-3),frequency_hz,voltage_v_rthz,field_v_per_m_rthz,field_low_v_per_m_rthz,\
                  field_high_v_per_m_rthz,flag,altitude_km\n59,1e9,3000,2e-6,,,,time_outside,\n";
    assert!(run.stdout.starts_with(header), "{}", run.stdout);
    assert_eq!(cells(&run.stdout, "altitude_km"), ["", "", "124", "124", "", ""]);
    assert_eq!(cells(&run.stdout, "flag")[5], "trajectory_gap");
    let field: f64 = cells(&run.stdout, "field_v_per_m_rthz")[3].parse().unwrap();
    assert_close(field, 3e-6 * 10_f64.powf(0.3) / response(&folder, 124.0, 6e4)[0]);
    for told in ["runs from 60 s after launch to 100 s", "`Ne (m-3)` is copied but not used"] {
        assert!(run.stderr.contains(told), "{}", run.stderr);
    }
}

#[test]
fn each_row_takes_its_own_leg_of_a_measured_ionosphere() {
    let scenario = scenario("kamada")
        .replace("wallops/jul-day-solarmax", "probe.csv\naltitude: [100 km, 200 km]");
    let probe = "alt_km,ne_m3\n100,1e10\n150,5e10\n200,2e11\n150,2e11\n100,9e10\n";
    let folder = Folder::with(&[("scenario.yaml", &scenario), ("probe.csv", probe)]);
    folder.write("gps.csv", "time_s,alt_km\n0,100\n100,200\n200,100\n");
    let [up, down] = response(&folder, 130.0, 1e4)[..] else { panic!("there are two legs") };
    assert!((up / down - 1.0).abs() > 0.01);
    for (data, flags) in [
        ("time_s,10 kHz (V)\n30,1\n100,1\n170,1", "--trajectory gps.csv"),
        ("alt_km,10 kHz (V)\n130,1\n200,1\n130,1", ""),
    ] {
        folder.write("data.csv", data);
        let run = convert(&folder, flags).expect(0);
        assert_eq!(cells(&run.stdout, "leg"), ["up", "up", "down"]);
        for heading in ["field_low_v_per_m", "field_high_v_per_m"] {
            assert_close(run.column(heading)[0], 1.0 / up);
            assert_close(run.column(heading)[2], 1.0 / down);
        }
    }
    folder.write("data.csv", "alt_km,10 kHz (V)\n130,1");
    assert!(convert(&folder, "").expect(0).stderr.contains("span both legs"));

    folder.write("probe.csv", "alt_km,ne_up_m3,ne_down_m3\n100,1e10,1\n150,5e10,1\n200,2e11,1\n");
    let one_leg = "{file: probe.csv, columns: {ne: ne_up_m3}}";
    folder.write("scenario.yaml", scenario.replace("probe.csv", one_leg));
    folder.write("data.csv", "time_s,10 kHz (V)\n170,1");
    let run = convert(&folder, "--trajectory gps.csv").expect(0);
    assert_close(run.column("field_v_per_m")[0], 1.0 / up);
}

#[test]
fn the_shipped_flight_gives_its_made_up_field_and_a_page() {
    let folder = Folder::with(&[]);
    for name in ["design.yaml", "probe.csv", "spectra.csv", "trajectory.csv", "gain.csv"] {
        folder.write(name, std::fs::read(in_repository("data/flight").join(name)).unwrap());
    }
    let line = "convert design.yaml spectra.csv --trajectory trajectory.csv --gain gain.csv --out";
    let run = |out| folder.run(&line.split(' ').chain([out]).collect::<Vec<_>>());
    let csv = run("page").expect(0).stdout;
    // The transmitter is 20 µV/m/√Hz, and the file holds tenths of a dB.
    let rows = cells(&csv, "frequency_hz").into_iter().zip(cells(&csv, "field_v_per_m_rthz"));
    let line: Vec<f64> =
        rows.filter(|(hz, _)| hz == "24000").filter_map(|(_, e)| e.parse().ok()).collect();
    assert!(
        line.len() > 100 && line.iter().all(|field| (field / 20e-6 - 1.0).abs() < 0.01),
        "{line:?}"
    );

    let page = folder.read("page/report.html");
    assert!(
        page.contains(&folder.read("page/spectrogram.svg")) && page.contains("--gain gain.csv")
    );
    for flag in ["near_noise", "outside_model", "trajectory_gap"] {
        assert!(csv.contains(flag) && page.contains(flag), "{flag}");
    }
}

#[test]
fn a_designs_report_is_not_replaced_by_a_spectrogram() {
    let data = "alt_km,10 kHz (V)\n130,1";
    let folder = Folder::with(&[("scenario.yaml", &scenario("kamada")), ("data.csv", data)]);
    folder.run(&["evaluate", "scenario.yaml", "--out", "design"]).expect(0);
    let before = folder.read("design/report.html");
    let run = convert(&folder, "--out design").expect(2);
    assert!(run.stdout.is_empty() && run.stderr.contains("another kind of report"), "{run:?}");
    assert_eq!(folder.read("design/report.html"), before);
    for _ in 0..2 {
        convert(&folder, "--out design/flight").expect(0);
    }
}
