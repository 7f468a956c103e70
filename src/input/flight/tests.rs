use super::*;
use crate::ErrorKind;
use crate::input::caps;
use crate::input::testing::{assert_close, assert_says, feed_damaged, workbook};

const HEADER: &str = "altitude_km,frequency_hz,voltage_v";

/// 4 /m at 100 km and 10 kHz, with cases from half to twice that.
fn gain(altitude: f64, frequency: f64) -> std::result::Result<Gain, Outside> {
    if !(80e3..=300e3).contains(&altitude) {
        return Err(Outside::Altitude);
    }
    if !(3e3..=60e3).contains(&frequency) {
        return Err(Outside::Frequency);
    }
    let nominal = 3.0 * altitude / 100e3 + frequency / 10e3;
    Ok(Gain { nominal, low: nominal / 2.0, high: nominal * 2.0 })
}

fn run(bytes: impl AsRef<[u8]>) -> Result<(String, Converted)> {
    let mut csv = Vec::new();
    match stream(bytes.as_ref(), &mut csv, &gain) {
        Ok(converted) => Ok((String::from_utf8(csv).unwrap(), converted)),
        Err(Failure::Reading(error)) => Err(error),
        Err(Failure::Writing(cause)) => panic!("{cause}"),
    }
}

/// The rows below the header, as another CSV reader sees them.
fn records(csv: &str) -> Vec<csv::StringRecord> {
    csv::Reader::from_reader(csv.as_bytes()).records().map(|record| record.unwrap()).collect()
}

#[test]
fn the_field_and_its_bounds_follow_the_kept_columns() {
    let (csv, converted) = run(format!("t_s,{HEADER},note\n061.50,100,10000,0.25,ok\n")).unwrap();
    assert_eq!(
        csv,
        "t_s,altitude_km,frequency_hz,voltage_v,note,field_v_per_m,field_low_v_per_m,\
         field_high_v_per_m,flag\n061.50,100,10000,0.25,ok,1e0,5e-1,2e0,\n"
    );
    let read = "altitude from `altitude_km` in km, frequency from `frequency_hz` in Hz, voltage from \
                `voltage_v` in V";
    assert_eq!(converted, Converted { rows: 1, flagged: 0, read: read.into(), warnings: vec![] });
}

#[test]
fn the_header_gives_the_units() {
    for text in [
        "altitude_km,frequency_hz,voltage_v\n100,10000,0.01",
        "altitude_m,frequency_khz,voltage_mv\n100000,10,10",
        "Alt [km],Freq [kHz],Voltage [µV]\n100,10,10000",
        "ALT (KM),F (HZ),VOLTAGE (DBV)\n100,1e4,-40",
        "Height/km,f/kHz,Level (dBµV)\n100,10,80",
        "h_km,f_khz,voltage_rms_uv\n100,10,1e4",
        "alt,freq,V\nkm,kHz,dB re 1 µV\n100,10,80",
        "alt_km;f_khz;dBmV\n100,0;10,0;20,0",
    ] {
        let (csv, _) = run(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_close(records(&csv)[0][3].parse().unwrap(), 0.04);
    }
}

#[test]
fn a_unit_is_never_guessed() {
    for (header, cause) in [
        ("altitude_km,frequency_hz,voltage", "`voltage` has no unit"),
        ("altitude,frequency_hz,voltage_v", "`altitude` has no unit"),
        ("altitude_km,frequency_hz,voltage_db", "in a known unit"),
        ("altitude_km,frequency_hz,Level (dBm)", "in a known unit"),
        ("altitude_km,frequency_hz,voltage_v,voltage_mv", "could be the voltage"),
    ] {
        assert_says(run(format!("{header}\n100,1e4,1\n")).expect_err(header), cause);
    }
}

#[test]
fn a_second_column_that_could_be_the_voltage_is_told() {
    let (_, converted) = run(format!("{HEADER},Level (mV),v (km/s)\n100,1e4,28,3,1")).unwrap();
    let told = "took `voltage_v` as the voltage, but `Level (mV)` could be it too; for `Level (mV)`, \
                write `--column \"voltage=Level (mV)\"`";
    assert_eq!(converted.warnings, [told]);
}

#[test]
fn rows_without_a_field_are_flagged_and_kept_in_order() {
    let rows = "79,1e4,1\n100,1e4,1\n100,1e5,1\n100,1e4,NaN\n100,1e4,-9999\n100,1e4,sat\n100,1e4";
    let (csv, converted) = run(format!("{HEADER}\n{rows}")).unwrap();
    let flags: Vec<String> = records(&csv).iter().map(|r| format!("{}{}", &r[3], &r[6])).collect();
    let expected = "altitude_outside 4e0 frequency_outside missing_value missing_value \
                    not_a_number short_row";
    assert_eq!(flags.join(" "), expected);
    assert_eq!((converted.rows, converted.flagged), (7, 6));
    assert_says(converted.warnings.join("\n"), "in 2 rows, starting at line 5");
}

#[test]
fn a_negative_voltage_keeps_its_bounds_in_order_and_is_told() {
    let (csv, converted) = run(format!("{HEADER}\n100,1e4,-0.25")).unwrap();
    assert!(csv.ends_with(",-1e0,-2e0,-5e-1,\n"), "{csv}");
    assert_says(&converted.warnings[0], "if these are decibels");
}

#[test]
fn text_stays_text() {
    let rows = "100,1e4,1,=1+1\n100,1e4,1,\"two\nlines, \"\"quoted\"\"\"\n100,1e4,1,-3.5\n\
                100,1e4,1,a;=b\n100,1e4,@x,";
    let (csv, _) = run(format!("{HEADER},=note\n{rows}")).unwrap();
    let rows = records(&csv);
    let notes: Vec<&str> = rows.iter().map(|row| &row[3]).collect();
    assert_eq!(notes, ["'=1+1", "two\nlines, \"quoted\"", "-3.5", "a;=b", ""]);
    assert_eq!(&rows[4][2], "'@x");
    assert_says(&csv, ",'=note,");
    assert_says(&csv, ",\"a;=b\",");
}

#[test]
fn decimal_commas_and_workbooks_give_the_clean_output() {
    let clean = format!("t_s,{HEADER}\n61.5,100.25,10000,0.125\n");
    let expected = run(&clean).unwrap();
    assert_eq!(run(clean.replace(',', ";").replace('.', ",")).unwrap(), expected);
    assert_eq!(run(workbook(&[("Flight", &clean)])).unwrap(), expected);
}

#[test]
fn a_guessed_code_page_is_told_where_it_touches_the_rows() {
    let header = b"alt_km,f_hz,U (\xb5V),site\n100,1e4,1,".as_slice();
    assert_eq!(run([header, b"Kiruna"].concat()).unwrap().1.warnings, [""; 0]);
    let (csv, converted) = run([header, b"And\xf8ya"].concat()).unwrap();
    assert_says(csv, "Andøya");
    assert_says(&converted.warnings[0], "line 2, was read as Windows-1252");
}

#[test]
fn a_converted_file_can_be_converted_again() {
    let (once, _) = run(format!("{HEADER}\n100,1e4,1")).unwrap();
    let (twice, converted) = run(once).unwrap();
    assert_says(twice, "input_flag,field_v_per_m");
    assert_says(&converted.warnings[0], "`input_field_v_per_m`");
}

#[test]
fn long_files_keep_their_order_and_have_no_row_limit() {
    let count = caps::TABLE_ROWS + 1;
    let rows: String = (0..count).map(|n| format!("{n},100,1e4,1\n")).collect();
    let (csv, converted) = run(format!("n,{HEADER}\n{rows}")).unwrap();
    assert_eq!(converted.rows, count as u64);
    assert!(records(&csv).iter().map(|row| row[0].parse::<usize>().unwrap()).eq(0..count));
}

#[test]
fn output_starts_before_the_input_ends_and_a_closed_pipe_stops_it() {
    let rows = "100,1e4,1\n".repeat(3 * BATCH_ROWS);
    let mut unread = rows.as_bytes();
    let header = format!("{HEADER}\n");
    let outcome = stream(header.as_bytes().chain(&mut unread), &mut &mut [0; 100][..], &gain);
    assert!(matches!(outcome, Err(Failure::Writing(_))));
    assert!(!unread.is_empty());
}

#[test]
fn what_casts_doubt_on_the_whole_file_stops_it() {
    for (rows, cause) in [
        ("", "no rows"),
        ("100,5,1e4,0,25", "line 2: this row has 5 cells"),
        ("100.5,\"10,000\",1", "line 2: `10,000`"),
        ("100,1e4,1\nalt_m,f_khz,v_mv\n1e5,10,1", "line 3: a second table"),
    ] {
        assert_says(run(format!("{HEADER}\n{rows}")).expect_err(rows), cause);
    }
    let endless = format!("{HEADER}\n{}", "1".repeat(caps::LINE_BYTES + 1));
    assert_eq!(run(endless).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn damaged_data_give_a_refusal_or_a_field_or_a_flag_in_every_row() {
    let plain = format!("{HEADER},note\n100,1e4,0.25,\"a, b\"\n150.5,21000,1e-3,\n310,3e3,1,c\n");
    let spreadsheet = "Flight 12\r\nAlt;f;U\r\nkm;kHz;dBµV\r\n100,5;10;40,25\r\n120;21;38\r\n";
    let book = workbook(&[("A", "altitude_km,frequency_hz,voltage_v\n100,1e4,0.25")]);
    feed_damaged(&[plain.as_bytes(), spreadsheet.as_bytes(), &book], |bytes| {
        let Ok((csv, converted)) = run(bytes) else { return };
        let rows = records(&csv);
        assert_eq!(rows.len() as u64, converted.rows);
        for row in rows {
            let (field, flag) = (&row[row.len() - 4], &row[row.len() - 1]);
            assert_eq!(field.parse().is_ok_and(f64::is_finite), flag.is_empty(), "{row:?}");
        }
    });
}
