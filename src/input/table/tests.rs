use std::io::Write;

use super::*;
use crate::ErrorKind;
use crate::input::testing::{assert_says, workbook};

const HEIGHT: Quantity = Quantity::new("height", "height", units::LENGTH).named("alt");
const HEAT: Quantity =
    Quantity::new("heat", "heat", units::TEMPERATURE).named("te electrontemperature");
const WANTED: Wanted = Wanted {
    known: &[&HEIGHT, &HEAT],
    needs: &[&HEIGHT],
    one_of: &[&[&HEAT]],
    description: "alt and te",
    advice: |_| None,
};
const CLEAN: [[f64; 2]; 2] = [[80.5, 90.0], [200.0, 1250.25]];

fn read(bytes: impl AsRef<[u8]>) -> Result<[Vec<f64>; 2]> {
    let choices = Choices::default();
    let table = open_one(bytes.as_ref(), &WANTED, &choices)?.whole()?;
    let column = |quantity: &Quantity| -> Result<Vec<f64>> {
        let found = table.picker(&choices).require(quantity)?;
        assert!(found.unit.is_some());
        Ok(table.numbers(found.column, &mut Vec::new())?.into_iter().flatten().collect())
    };
    Ok([column(&HEIGHT)?, column(&HEAT)?])
}

#[test]
fn saved_forms_give_the_clean_numbers() {
    for text in [
        "alt_km,te_k\n80.5,200\n90,1250.25",
        "\u{feff}ALT_KM , TE_K \r\n80.5, 200\r\n\r\n,\r\n90, 1250.25\r\n",
        "sep=;\nalt_km;te_k\n80,5;200\n90;1250,25\n",
        "alt_km;te_k\n80,5;200\n90;1.250,25\n",
        "\"alt_km\",\"te_k\"\n\"80,5\",200\n90,\"1250,25\"\n",
        "Alt, km\tTe, K\t\n80.5\t200\t\n90\t1250.25\t\n",
        "alt_km\t\tte_k\n80.5\t200\n90\t\t\t1250.25\n",
        "Alt and Te, flight 12\nLat 69.3 Lon 16.0\n\nalt_km,te_k\n80.5,200\n90,1250.25\n",
        "Where,What\nalt,te\nkm,[K]\n80.5,200\n90,1250.25\n",
        "alt_km,te_k\nkm,-\n80.5,200\nalt_km,te_k\nkm,-\n90,1250.25\n",
        "# alt vs te\n# alt te\n# km K\n8.05D+01 2.0E+02\n# 85 1\n9.0d1 1.25025e3\n",
        "Alt (km) Te (K)\n-------- ------\n 80.5 200\n 90 1250.25\n",
        "Alt(km)Te(K)\n 80.5 200\n 90 1250.25\n",
        "Alt (km)   Electron temperature (K)\n80.5 200\n90 1250.25\n",
        "\"Alt\n(km)\",te_k,note\n80.5,200,\"two\nlines\"\n90,1250.25\n",
        "tag,te_k,alt_km\n#1,200,80.5 km\n#2,1250.25,90km\nSource: a probe\n",
        "! meter\nBEGIN DATA\nAlt(km), Te(K)-data, Te(K)-mem\n80.5, 200, 1\n90, 1250.25, 1\nEND\n",
        "# Columns: alt_km, te_k\n80.5,200\n90,1250.25\n",
        "; alt_km te_k\n80.5 200\n90 1250.25\n",
        "Alt (km)|Te (K)\n80.5|200\n90|1250.25\n",
        "| Alt (km) | Te (K) |\n|---|---|\n| 80.5 | 200 |\n| 90 | 1250.25 |\n",
        "\"alt_km\" \"te_k\"\n\"1\" 80.5 200\n\"2\" 90 1250.25\n",
        "Alt,Electron\n,temperature\nkm,K\n80.5,200\n90,1250.25\n",
        "# col 0: alt (km)\n# col 1: te (K)\n80.5,200\n90,1250.25\n",
        "alt_km,te_k\n80.5,200\n90,1250.25\nMean,725\n2 rows\n",
        "alt_km,te_k,alt_km,x\n80.5,200,80.5,1\n90,1250.25,90,1\n",
        "Ａｌｔ（ｋｍ）,te_k\0\n８０．５,200\n90,1250.25\n",
        "# Alt (km) and Te (K)\nalt,te\n80.5,200\n90,1250.25\n",
        "alt,te\n# Alt in km\n80.5,200\n90,1250.25\nNote: Te is in K\n",
        "Selected parameters are:\n1 Alt, km\n2 Te, K\n\n  1  2\n80.5 200\n90 1250.25\n",
    ] {
        assert_eq!(read(text).unwrap_or_else(|error| panic!("{text}: {error}")), CLEAN, "{text}");
    }
}

#[test]
fn what_could_be_misread_is_refused_with_its_cause() {
    for (text, cause) in [
        ("", "the file is empty"),
        ("80,200\n90,300\n", "no header"),
        ("alt_km,tx_k\n80,200\n", "line 1: the columns are `alt_km` and `tx_k`"),
        ("alt (km),Skin te (K)\n80,200\n", "the columns are `alt (km)` and `Skin te (K)`"),
        ("alt_km,te_k\n", "no rows"),
        ("alt_km,te_k\n80,200\n90,5,300\n", "line 3: this row has 3 cells"),
        ("alt_km te_k x\n80 200 1\n90 1\n", "line 3: this row has 2 cells"),
        ("n,alt_km,te_k\n1,80,200,7\n2,90,300,7\n", "line 2: this row has 4 cells"),
        ("alt_km,te_k,x\n80,200,1\n90,1\n", "line 3: this row has 2 cells"),
        ("alt_km;te_k\n80,5;200\n90;1.250\n", "line 3: `1.250` in the column `te_k` could have"),
        ("alt_km\tte_k\n80\t200\n90\t1.250\n", "thousands mark"),
        ("alt_km;te_k\n80;200\n90;1,250\n", "thousands mark"),
        ("alt_km,te_k\n80,about 200\n", "line 2: `about 200`"),
        ("alt_km,te_k\n80 m,200\n", "`80 m`"),
        ("alt_km,te_k\n80,200\nalt_m,te_ev\n9e4,1\n", "line 3: a second table"),
        ("# alt_km te_k\n80 200\n# alt_m te_ev\n9e4 1\n", "line 3: a second table"),
        ("alt_km,te_k,n\n80,200,\"\n90,300,\"\n", "line 2: a quotation mark"),
        ("alt te x\nkm K\n80 200 1\n", "line 2: these units cannot be matched"),
        ("alt_km,te_k\nm,K\n80,200\n", "`alt_km (m)`"),
    ] {
        assert_says(read(text).expect_err(text), cause);
    }
}

#[test]
fn a_workbook_is_read_from_the_sheet_that_has_the_table() {
    let data = ("Data", "Flight 12\n\nalt_km,te_k\n80.5,200\n90,1250.25");
    assert_eq!(read(workbook(&[("Notes", "Read me"), data])).unwrap(), CLEAN);
    assert_says(read(workbook(&[("Old", data.1), data])).unwrap_err(), "`Old` and `Data`");
    assert_says(read(workbook(&[("A", "alt_km,te_k\n80,hot")])).unwrap_err(), "line 4: `hot`");
    let three_decimals = workbook(&[("A", "alt_km,te_k\n80,200\n90,1.125")]);
    assert_eq!(read(three_decimals).unwrap()[1], [200.0, 1.125]);
}

#[test]
fn tables_past_the_limits_are_refused() {
    let names: Vec<String> = (0..=caps::TABLES).map(|sheet| format!("S{sheet}")).collect();
    let mut far_apart = rust_xlsxwriter::Workbook::new();
    far_apart.add_worksheet().write(0, 0, "alt_km").unwrap().write(1_048_575, 16_383, 1).unwrap();
    let mut swollen = zip::ZipWriter::new(Cursor::new(Vec::new()));
    swollen.start_file("xl/sharedStrings.xml", zip::write::SimpleFileOptions::default()).unwrap();
    swollen.write_all(&vec![b' '; caps::WORKBOOK_BYTES as usize + 1]).unwrap();
    for bytes in [
        format!("alt_km,te_k\n{}", "80,200\n".repeat(caps::TABLE_ROWS + 1)).into_bytes(),
        format!("alt_km,te_k{}\n80,200\n", ",x".repeat(caps::COLUMNS)).into_bytes(),
        format!("alt_km,te_k\n80,{}\n", "2".repeat(caps::LINE_BYTES)).into_bytes(),
        format!("alt_km,te_k\n80,200{}", "\n".repeat(caps::TABLE_LINES)).into_bytes(),
        workbook(&names.iter().map(|name| (name.as_str(), "a")).collect::<Vec<_>>()),
        format!("alt_km,te_k\n{}", format!("80,200{}\n", ",".repeat(50_000)).repeat(80))
            .into_bytes(),
        far_apart.save_to_buffer().unwrap(),
        swollen.finish().unwrap().into_inner(),
    ] {
        let refusal = read(bytes).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::TooLarge);
        assert_says(refusal, "the limit of");
    }
}

#[test]
fn a_cell_with_an_impossible_address_is_refused() {
    let mut good =
        zip::ZipArchive::new(Cursor::new(workbook(&[("A", "alt_km,te_k\n80,200")]))).unwrap();
    let mut bad = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..good.len() {
        let mut part = good.by_index(index).unwrap();
        bad.start_file(part.name().unwrap(), zip::write::SimpleFileOptions::default()).unwrap();
        let xml = std::io::read_to_string(&mut part).unwrap();
        bad.write_all(xml.replace("\"D4\"", "\"D99999999999\"").as_bytes()).unwrap();
    }
    assert_says(read(bad.finish().unwrap().into_inner()).unwrap_err(), "row number overflow");
}
