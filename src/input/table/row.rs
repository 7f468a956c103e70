//! One line of text to its cells.

use super::number::is_sheet_error;

/// What stands between two cells.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Mark(char),
    /// Any run of white space.
    Spaces,
    /// Any run of white space, except between a date and its time, and after the comma of ngspice's `re, im`.
    Stamped,
}

impl Separator {
    /// In the order in which they are tried: the one that is least likely to be in a row by chance is first.
    pub const ALL: [Self; 5] =
        [Self::Mark('\t'), Self::Mark(';'), Self::Mark(','), Self::Spaces, Self::Stamped];

    pub fn is_spaced(self) -> bool {
        !matches!(self, Self::Mark(_))
    }
}

/// The trimmed cells of one row.
#[derive(Debug, Clone, Default)]
pub(crate) struct Row {
    /// The line on which it starts, from 1.
    pub line: usize,
    text: String,
    ends: Vec<u32>,
}

impl Row {
    /// The cell in that column; empty past the row's end.
    pub fn cell(&self, column: usize) -> &str {
        let Some(&end) = self.ends.get(column) else { return "" };
        let start = column.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..end as usize]
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|column| self.cell(column))
    }

    /// The number of cells, empty ones included.
    pub fn width(&self) -> usize {
        self.ends.len()
    }

    /// The number of cells up to the last that is not empty.
    pub fn filled_width(&self) -> usize {
        (0..self.width()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// The memory that its cells take.
    pub fn bytes(&self) -> usize {
        self.text.len() + size_of_val(self.ends.as_slice())
    }

    pub fn from_cells<'a>(line: usize, cells: impl IntoIterator<Item = &'a str>) -> Self {
        let mut row = Self { line, ..Self::default() };
        for cell in cells {
            row.text.push_str(cell);
            row.ends.push(row.text.len() as u32);
        }
        row
    }

    fn with_stamps_joined(&self) -> Self {
        let mut cells: Vec<String> = Vec::new();
        for cell in self.cells() {
            let is_date =
                |date: &str| date.matches(['-', '/', '.']).count() == 2 && !date.contains(':');
            match cells.last_mut() {
                Some(last) if is_date(last) && cell.contains(':') || last.ends_with(',') => {
                    *last = format!("{last} {cell}");
                }
                _ => cells.push(cell.to_owned()),
            }
        }
        Self::from_cells(self.line, cells.iter().map(String::as_str))
    }

    /// The cells of `text`, or `None` if it leaves a quotation open.
    pub(super) fn split(line: usize, text: &str, separator: Separator) -> Option<Self> {
        if separator == Separator::Stamped {
            return Self::split(line, text, Separator::Spaces).map(|row| row.with_stamps_joined());
        }
        let mut row = Self { line, text: String::with_capacity(text.len()), ends: Vec::new() };
        let separates = |c: char| match separator {
            Separator::Mark(mark) => c == mark,
            _ => c.is_whitespace(),
        };
        let mut rest = text;
        loop {
            rest = match separator {
                Separator::Mark(mark) => rest.trim_start_matches(|c| c != mark && is_padding(c)),
                _ => rest.trim_start_matches(is_padding),
            };
            if separator == Separator::Spaces && rest.is_empty() {
                return Some(row);
            }
            if let Some(inside) = rest.strip_prefix('"') {
                let end = closing_quote(inside)?;
                row.text.push_str(&inside[..end].trim_matches(is_padding).replace("\"\"", "\""));
                rest = &inside[end + 1..];
            }
            let (cell, after) = rest.split_once(separates).unzip();
            row.text.push_str(cell.unwrap_or(rest).trim_end_matches(is_padding));
            row.ends.push(row.text.len() as u32);
            match after {
                Some(after) => rest = after,
                None => return Some(row),
            }
        }
    }
}

/// The text of a comment line, or `None` for any other.
pub(super) fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(' ');
    let text = line.strip_prefix("//").or_else(|| line.strip_prefix(['#', '%', '!']))?;
    (!is_sheet_error(line)).then(|| text.trim_start_matches(['#', '%', '!']))
}

/// A line without its comment mark, if it has one.
pub(super) fn uncommented(line: &str) -> &str {
    comment(line).unwrap_or(line)
}

/// Whether a line is neither a comment nor [decoration](is_decoration).
pub(super) fn is_content(line: &str) -> bool {
    comment(line).is_none() && !is_decoration(line)
}

/// Whether a line holds only separators, a rule, a code fence or the edge of an analyser's block.
pub(super) fn is_decoration(line: &str) -> bool {
    let line = line.trim_matches(|c| is_padding(c) || matches!(c, ',' | ';' | '"'));
    line.chars().all(|c| is_padding(c) || "-=_+|,;".contains(c))
        || line.starts_with("```")
        || line == "END"
        || line.starts_with("BEGIN ") && !line.contains([',', ';', '\t'])
}

/// White space, and the NUL and end-of-file marks that old programs leave.
fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\0' | '\x1a')
}

/// Where the first quote mark that is not doubled stands.
pub(super) fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + text[from..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(text: &str, separator: Separator) -> Vec<String> {
        Row::split(1, text, separator).unwrap().cells().map(str::to_owned).collect()
    }

    #[test]
    fn quotes_protect_separators_even_after_a_space() {
        let comma = Separator::Mark(',');
        assert_eq!(cells(r#"1 , "a, ""b""",3" rod,"#, comma), ["1", r#"a, "b""#, "3\" rod", ""]);
        assert!(Row::split(1, "1,\"open", comma).is_none());
    }

    #[test]
    fn tabs_keep_empty_cells_and_spaces_do_not() {
        assert_eq!(cells("\t1\t\t2", Separator::Mark('\t')), ["", "1", "", "2"]);
        assert_eq!(cells("  1 \t \"a b\" 2 ", Separator::Spaces), ["1", "a b", "2"]);
    }
}
