//! The stated size limits. `docs/files.md` lists them for users.

/// A scenario file, in bytes.
pub(crate) const SCENARIO_BYTES: u64 = 256_000;
/// Levels of nesting in a scenario.
pub(crate) const YAML_DEPTH: usize = 32;
/// Nodes of a scenario, with its aliases expanded.
pub(crate) const YAML_NODES: usize = 20_000;
/// All the text of a scenario with its aliases expanded, in bytes.
pub(crate) const YAML_TEXT_BYTES: u64 = 4 * SCENARIO_BYTES;
/// Opening brackets of a scenario. The parser's time grows as the square of its depth in them.
pub(crate) const YAML_BRACKETS: usize = 4000;
/// Sections of a receiver.
pub(crate) const SECTIONS: usize = 32;
/// Cases of a scenario: ionospheres × models × plasma settings.
pub(crate) const CASES: usize = 1000;

/// An ionosphere, neutrals or impedance file, or any workbook, in bytes.
pub(crate) const TABLE_BYTES: u64 = 32_000_000;
/// Rows of an ionosphere, neutrals or impedance file. Flight data are streamed, and have no limit.
pub(crate) const TABLE_ROWS: usize = 100_000;
/// Lines of such a file, empty ones and comments included.
pub(crate) const TABLE_LINES: usize = 500_000;
/// Columns of any table. A spectrum may have 4096 channels.
pub(crate) const COLUMNS: usize = 4200;
/// One line of any table, in bytes.
pub(crate) const LINE_BYTES: usize = 128_000;
/// Lines at the top of a file in which its header is looked for.
pub(crate) const HEADER_LINES: usize = 1000;
/// Bytes at the top of a file in which its header is looked for.
pub(crate) const HEADER_BYTES: usize = 256_000;
/// Runs in one IRI file, or sheets in one workbook.
pub(crate) const TABLES: usize = 64;
/// The parts of a workbook once unpacked, and the text of its cells, in bytes.
pub(crate) const WORKBOOK_BYTES: u64 = 40_000_000;
/// Cells of any workbook, or of an ionosphere, neutrals or impedance file, empty ones included.
pub(crate) const CELLS: usize = 4_000_000;

/// A number of bytes as messages give it.
pub(crate) fn size(bytes: u64) -> String {
    match bytes {
        ..1000 => format!("{bytes} bytes"),
        1000..1_000_000 => format!("{} kB", bytes / 1000),
        _ => format!("{} MB", bytes / 1_000_000),
    }
}
