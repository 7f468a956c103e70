//! Columns that are already in memory, checked and filled as a file's are.

use super::{Loaded, Loader, Request, csv};
use crate::input::caps;
use crate::input::table::{self, Heading, Row, Whole};
use crate::wording::{counted, listed, quoted};
use crate::{Error, Result};

/// The profile of `columns`, which are named as `whipz profile` heads them. NaN is a missing value.
/// `preamble` stands for the lines above a file's header, and the request's `file` is just a name.
pub(crate) fn from_columns(
    request: &Request,
    preamble: &[String],
    columns: &[(&str, &[f64])],
) -> Result<Loaded> {
    let name = request.file.to_string_lossy();
    let for_arrays = |text: &str| text.replace("`--extend-down`", "`extend_down`");
    let load = || -> Result<Loaded> {
        let mut loader = Loader::new(request, name.to_string(), None)?;
        loader.add_table(&table(preamble, columns)?, None)?;
        let loaded = loader.finish()?;
        let warnings = loaded.warnings.iter().map(|warning| for_arrays(warning)).collect();
        Ok(Loaded { read: Vec::new(), warnings, ..loaded })
    };
    load().map_err(|error| {
        let text = for_arrays(&error.to_string()).replace("the file", "the profile");
        let cause = text.split_once(": ").filter(|_| error.line().is_some()).map(|(_, rest)| rest);
        let index = error.line().and_then(|line| line.checked_sub(1));
        let place = index.map_or(String::new(), |index| format!(", at index {index}"));
        let message = format!("{name}{place}: {}", cause.unwrap_or(&text));
        match error.kind() {
            crate::ErrorKind::TooLarge => Error::too_large(message),
            _ => Error::input(message),
        }
    })
}

/// A table whose header is line 0.
fn table(preamble: &[String], columns: &[(&str, &[f64])]) -> Result<Whole> {
    let known: Vec<&str> = csv::headings().collect();
    let refuse = |message: String| Err(Error::input(message));
    if let Some((name, _)) = columns.iter().find(|(name, _)| !known.contains(name)) {
        let known = listed(known.iter().map(|name| quoted(name)));
        return refuse(format!("{} is not a column; the columns are {known}", quoted(name)));
    }
    if let Some(name) = known[..2].iter().find(|name| columns.iter().all(|(n, _)| n != *name)) {
        return refuse(format!("the column `{name}` is needed"));
    }
    let (first, length) = (columns[0].0, columns[0].1.len());
    if length > caps::TABLE_ROWS {
        return Err(table::too_many_rows());
    }
    for (at, (name, values)) in columns.iter().enumerate() {
        if columns[..at].iter().any(|(other, _)| other == name) {
            return refuse(format!("the column `{name}` is given twice"));
        }
        if values.is_empty() {
            return refuse(format!("the column `{name}` is empty"));
        }
        if values.len() != length {
            let values = counted(values.len(), "value");
            return refuse(format!("`{name}` has {values}, but `{first}` has {length}"));
        }
        if let Some(index) = values.iter().position(|value| value.is_infinite()) {
            let message =
                format!("`{name}` is {}; write NaN where a value is missing", values[index]);
            return Err(Error::input(message).at_line(index + 1));
        }
    }
    let row = |index: usize| {
        let cells: Vec<String> = columns.iter().map(|(_, v)| format!("{:e}", v[index])).collect();
        Row::from_cells(index + 1, cells.iter().map(String::as_str))
    };
    let headings = columns.iter().map(|(name, _)| Heading::new(name)).collect();
    Ok(Whole::from_rows(preamble.to_vec(), 0, headings, (0..length).map(row).collect()))
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::input::testing::assert_says;

    const KM: (&str, &[f64]) = ("altitude_km", &[90.0, 100.0]);

    #[test]
    fn columns_give_what_the_same_file_gives() {
        let columns =
            [KM, ("ne_m3", &[1e9, 2e9]), ("te_k", &[f64::NAN, 1.25e3]), ("dark", &[1.0; 2])];
        let place = ["latitude = 69, longitude = 16".to_owned()];
        let loaded = from_columns(&Request::new(Path::new("mine.txt")), &place, &columns).unwrap();
        let file = "# latitude = 69, longitude = 16\n\
            altitude_km,ne_m3,te_k,dark\n90,1e9,,1\n100,2e9,1250,1";
        let file = super::super::tests::read(file).unwrap();
        assert!(loaded.profiles[0].dark);
        assert_eq!((loaded.profiles, loaded.warnings), (file.profiles, file.warnings));
    }

    #[test]
    fn faulty_columns_are_named() {
        for (column, cause) in [
            (("ne_m3", &[][..]), "a/b: the column `ne_m3` is empty"),
            (("ne_m3", &[1e9]), "`ne_m3` has 1 value, but `altitude_km` has 2"),
            (("ne_m3", &[1e9, f64::INFINITY]), "a/b, at index 1: `ne_m3` is inf"),
            (("ne_m3", &[1e9, 1e20]), "at index 1: the column `ne_m3` gives 1e20"),
            (("ne", &[1e9, 1e9]), "`ne` is not a column; the columns are `altitude_km`, `ne_m3`"),
            (("te_k", &[200.0, 200.0]), "`ne_m3` is needed"),
        ] {
            assert_says(
                from_columns(&Request::new(Path::new("a/b")), &[], &[KM, column]).unwrap_err(),
                cause,
            );
        }
    }
}
