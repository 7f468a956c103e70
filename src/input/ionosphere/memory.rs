//! Columns that are already in memory, checked and filled as a file's are.

use std::path::Path;

use super::{Loaded, Loader, Occasion, Request, csv};
use crate::input::caps;
use crate::input::table::{self, Choices, Heading, Syntax, Whole};
use crate::wording::{counted, listed, quoted};
use crate::{Error, ErrorKind, Result};

/// An ionosphere as columns that are named as `whipz profile` heads them. NaN is a missing value.
#[derive(Debug, Clone, Default)]
pub(crate) struct Arrays {
    pub name: String,
    pub occasion: Occasion,
    pub columns: Vec<(String, Vec<f64>)>,
    /// The name of a built-in ionosphere.
    pub fill: Option<String>,
    pub extend_down: bool,
}

impl Arrays {
    /// What stands in the scenario's `ionosphere` for the arrays at this index.
    pub fn reference(index: usize) -> String {
        format!("(arrays {})", index + 1)
    }

    /// Its profiles, which must cover `altitude` (m). Its own fill goes before `fill`.
    pub fn load(&self, fill: Option<&str>, altitude: Option<[f64; 2]>) -> Result<Loaded> {
        let &Self { ref name, occasion, extend_down, .. } = self;
        let (fill, choices) = (self.fill.as_deref().or(fill), &Choices::new(Syntax::Arrays));
        let (file, neutrals) = (Path::new(name), None);
        let request = Request { file, neutrals, fill, altitude, choices, extend_down, occasion };
        let load = || {
            request.check()?;
            let mut loader = Loader::new(&request, name, None);
            loader.add_table(&table(&self.columns)?, None)?;
            Ok(Loaded { read: Vec::new(), ..loader.finish()? })
        };
        load().map_err(|error: Error| {
            let index = error.line().and_then(|line| line.checked_sub(1));
            let place = index.map_or(String::new(), |index| format!(", at index {index}"));
            let refuse =
                if error.kind() == ErrorKind::TooLarge { Error::too_large } else { Error::input };
            refuse(format!("{name}{place}: {}", error.without_own_line()))
        })
    }
}

fn table(columns: &[(String, Vec<f64>)]) -> Result<Whole> {
    let known: Vec<&str> = csv::headings().collect();
    let refuse = |message: String| Err(Error::input(message));
    if let Some((name, _)) = columns.iter().find(|(name, _)| !known.contains(&name.as_str())) {
        let known = listed(known.iter().map(|name| quoted(name)));
        return refuse(format!("{} is not a column; the columns are {known}", quoted(name)));
    }
    if let Some(name) = known[..2].iter().find(|name| columns.iter().all(|(n, _)| n != **name)) {
        return refuse(format!("the column `{name}` is needed"));
    }
    let (first, length) = (&columns[0].0, columns[0].1.len());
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
    let headings = columns.iter().map(|(name, _)| Heading::new(name)).collect();
    let given =
        |values: &[f64]| values.iter().map(|value| Some(*value).filter(|v| !v.is_nan())).collect();
    Ok(Whole::from_arrays(headings, columns.iter().map(|(_, values)| given(values)).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::testing::assert_says;

    const KM: (&str, &[f64]) = ("altitude_km", &[90.0, 100.0]);

    fn arrays(name: &str, columns: &[(&str, &[f64])]) -> Arrays {
        let columns = columns.iter().map(|(name, values)| (name.to_string(), values.to_vec()));
        Arrays { name: name.into(), columns: columns.collect(), ..Arrays::default() }
    }

    #[test]
    fn columns_give_what_the_same_file_gives() {
        let columns =
            [KM, ("ne_m3", &[1e9, 2e9]), ("te_k", &[f64::NAN, 1.25e3]), ("dark", &[1.0; 2])];
        let mut arrays = arrays("mine.txt", &columns);
        arrays.occasion.place = Some([69.0, 16.0]);
        let loaded = arrays.load(None, None).unwrap();
        let file = "altitude_km,ne_m3,te_k,dark,lat,lon\n90,1e9,,1,69,16\n100,2e9,1250,1,69,16";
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
            assert_says(arrays("a/b", &[KM, column]).load(None, None).unwrap_err(), cause);
        }
    }
}
