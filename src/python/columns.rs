//! Tables as columns, on their way to Python and from it.

use std::collections::HashMap;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::Cells;

/// Each column's heading and values. For text the values are indices, and what they stand for follows.
pub(super) type Columns = Vec<(String, Py<PyArray1<f64>>, Option<Vec<String>>)>;

/// A job's table, what it read from each file, and its warnings.
pub(super) type Delivered = (Columns, Vec<String>, Vec<String>);

pub(super) struct Column {
    heading: String,
    /// An empty cell among numbers is NaN.
    values: Vec<f64>,
    /// Of a column of text: each different cell, which `values` give by its index.
    words: Option<Vec<String>>,
}

impl Column {
    pub fn numbers(heading: &str, values: Vec<f64>) -> Self {
        Self { heading: heading.to_owned(), values, words: None }
    }

    pub fn text(heading: &str, cells: impl Iterator<Item = String>) -> Self {
        let (mut words, mut indices) = (Vec::new(), HashMap::new());
        let index_of = |cell: String| {
            *indices.entry(cell).or_insert_with_key(|word| {
                words.push(word.clone());
                (words.len() - 1) as f64
            })
        };
        let values = cells.map(index_of).collect();
        Self { heading: heading.to_owned(), values, words: Some(words) }
    }
}

pub(super) struct Table(pub Vec<Column>);

impl From<crate::Table> for Table {
    fn from(table: crate::Table) -> Self {
        let column = |(heading, cells): (String, Cells)| match cells {
            Cells::Numbers(values) => Column::numbers(&heading, values),
            Cells::Text(cells) => Column::text(&heading, cells.into_iter()),
        };
        Self(table.columns.into_iter().map(column).collect())
    }
}

impl Table {
    pub fn into_python(self, py: Python<'_>) -> Columns {
        let column =
            |Column { heading, values, words }| (heading, values.into_pyarray(py).unbind(), words);
        self.0.into_iter().map(column).collect()
    }
}

/// The cells of a column that Python gives.
#[derive(FromPyObject)]
pub(super) enum GivenCells<'py> {
    Numbers(PyReadonlyArray1<'py, f64>),
    Text(Vec<String>),
}

/// Columns of one length that stand for a file, each under its heading.
pub(super) type GivenTable<'py> = Vec<(String, GivenCells<'py>)>;

/// A copy that a job can read while other threads change the caller's arrays.
pub(super) fn copied(given: GivenTable<'_>) -> crate::Table {
    let column = |(heading, cells)| match cells {
        GivenCells::Numbers(array) => (heading, Cells::Numbers(array.as_array().to_vec())),
        GivenCells::Text(cells) => (heading, Cells::Text(cells)),
    };
    crate::Table { columns: given.into_iter().map(column).collect() }
}

/// The file that `table` stands for, so that it passes the same reader and the same checks.
///
/// No spreadsheet sees it, so its text stays as it is, unlike that of [`crate::Table::to_csv`].
pub(super) fn file_contents(table: &crate::Table) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let headings = table.columns.iter().map(|(heading, _)| heading);
    writer.write_record(headings).expect("memory takes any row");
    for row in 0..table.rows() {
        let cells = table.columns.iter().map(|(_, cells)| match cells {
            Cells::Numbers(numbers) => format!("{:?}", numbers[row]),
            Cells::Text(cells) => cells[row].clone(),
        });
        writer.write_record(cells).expect("memory takes any row");
    }
    writer.into_inner().expect("memory takes any row")
}
