//! Files to bytes, and bytes to lines of text, whichever way they were saved.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::caps;
use super::encoding::Decoding;
use crate::{Error, Result};

/// The bytes at the top of a file from which its encoding is guessed. The rest may be a stream.
const SNIFFED_BYTES: u64 = 16_384;

/// Opens a file, a device or a pipe.
pub(crate) fn open(path: &Path) -> Result<File> {
    if path.is_dir() {
        return Err(Error::input("this is a folder; name a file in it").in_file(path));
    }
    File::open(path).map_err(|cause| Error::io("open the file", &cause).in_file(path))
}

/// The whole of a file that holds at most `max_bytes`.
pub(crate) fn read_bytes(path: &Path, max_bytes: u64) -> Result<Vec<u8>> {
    let file = open(path)?;
    let is_too_long = file.metadata().is_ok_and(|about| about.len() > max_bytes);
    let bytes = if is_too_long { Err(oversized(max_bytes)) } else { read_all(file, max_bytes) };
    bytes.map_err(|error| error.in_file(path))
}

/// The rest of a source that holds at most `max_bytes`. It need not know its length.
pub(crate) fn read_all(source: impl Read, max_bytes: u64) -> Result<Vec<u8>> {
    let bytes = read_start(source, max_bytes.saturating_add(1))?;
    if bytes.len() as u64 > max_bytes {
        return Err(oversized(max_bytes));
    }
    Ok(bytes)
}

/// The first `count` bytes of a source, or all of a shorter one.
pub(crate) fn read_start(source: impl Read, count: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(count).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

fn oversized(max_bytes: u64) -> Error {
    Error::too_large(format!(
        "the file is larger than the limit of {}; check that it is the right one, or shorten it",
        caps::size(max_bytes)
    ))
}

fn unreadable(cause: io::Error) -> Error {
    Error::io("read the file", &cause)
}

/// The text of a file, without a byte-order mark and with `\n` for every line end.
pub(crate) fn decode(bytes: &[u8]) -> Result<String> {
    let mut lines = Lines::new(bytes, usize::MAX)?;
    let (mut text, mut line) = (String::with_capacity(bytes.len()), String::new());
    while lines.read(&mut line)? {
        if line.contains('\0') {
            let message = "this line holds a NUL byte, so the file is damaged or is not text; \
                           save as UTF-8";
            return Err(Error::input(message).at_line(lines.number));
        }
        text.push_str(&line);
        if lines.ended_by.is_some() {
            text.push('\n');
        }
    }
    Ok(text)
}

/// The lines of a source in UTF-8, UTF-16 or a code page, one at a time.
pub(crate) struct Lines<'a> {
    source: BufReader<Box<dyn Read + 'a>>,
    bytes: Vec<u8>,
    longest: usize,
    /// A source with more lines than this is refused.
    pub most: usize,
    ended_by: Option<u8>,
    /// The number of the line last read, from 1.
    pub number: usize,
    pub decoding: Decoding,
    /// The number of the latest line that decoding may have garbled.
    pub last_garbled: Option<usize>,
}

impl<'a> Lines<'a> {
    /// A line of more than `longest` bytes is refused.
    pub fn new(mut source: impl Read + 'a, longest: usize) -> Result<Self> {
        let start = read_start(&mut source, SNIFFED_BYTES)?;
        refuse_other_formats(&start)?;
        let decoding = Decoding::guess(&start, (start.len() as u64) < SNIFFED_BYTES);
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(Some(decoding.encoding()))
            .bom_override(true)
            .build(Cursor::new(start).chain(source));
        let source = BufReader::with_capacity(1 << 16, Box::new(decoded) as Box<dyn Read>);
        Ok(Self {
            source,
            bytes: Vec::new(),
            longest,
            most: usize::MAX,
            ended_by: None,
            number: 0,
            decoding,
            last_garbled: None,
        })
    }

    /// The lines of an ionosphere, neutrals or impedance file, within their limits.
    pub fn of_table(source: impl Read + 'a) -> Result<Self> {
        Ok(Self { most: caps::TABLE_LINES, ..Self::new(source, caps::LINE_BYTES)? })
    }

    /// Puts the next line in `line`, without its end. False when there is none.
    pub fn read(&mut self, line: &mut String) -> Result<bool> {
        line.clear();
        if !self.read_bytes()? {
            return Ok(false);
        }
        self.number += 1;
        if self.number > self.most {
            return Err(Error::too_large(format!(
                "the file has more than the limit of {} lines; remove its empty lines and comments",
                self.most
            )));
        }
        // Joined files have a byte-order mark at the start of each part.
        line.push_str(String::from_utf8_lossy(&self.bytes).trim_start_matches('\u{feff}'));
        if self.decoding.may_have_garbled(line) {
            self.last_garbled = Some(self.number);
        }
        Ok(true)
    }

    fn read_bytes(&mut self) -> Result<bool> {
        self.bytes.clear();
        if self.ended_by.take() == Some(b'\r')
            && self.source.fill_buf().map_err(unreadable)?.first() == Some(&b'\n')
        {
            self.source.consume(1);
        }
        while self.ended_by.is_none() {
            let buffer = self.source.fill_buf().map_err(unreadable)?;
            if buffer.is_empty() {
                return Ok(!self.bytes.is_empty());
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            self.bytes.extend_from_slice(&buffer[..end.unwrap_or(buffer.len())]);
            self.ended_by = end.map(|at| buffer[at]);
            let used = end.map_or(buffer.len(), |at| at + 1);
            self.source.consume(used);
            if self.bytes.len() > self.longest {
                let limit = caps::size(self.longest as u64);
                let message = format!(
                    "this line is longer than the limit of {limit}; a table has one row a line"
                );
                return Err(Error::too_large(message).at_line(self.number + 1));
            }
        }
        Ok(true)
    }
}

/// Refuses a file that is not text, and names its format if its `start` shows that.
fn refuse_other_formats(start: &[u8]) -> Result<()> {
    const FOREIGN: [(&[u8], &str); 7] = [
        (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
        (b"\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"),
        (b"PK\x03\x04", "a workbook or a zip archive, where plain text is needed"),
        (b"\xd0\xcf\x11\xe0", "an old or password-protected Office file; save it as .xlsx or text"),
        (b"\x1f\x8b", "compressed with gzip; unpack it first"),
        (b"%PDF-", "a PDF document, where plain text is needed"),
        (b"{\\rtf", "rich text (RTF); save it as plain text"),
    ];
    const ARCHIVED: [(&str, &[&[u8]]); 6] = [
        ("CDF", &[b"\xcd\xf3\0\x01", b"\xcd\xf2\x60\x02", b"\0\0\xff\xff"]),
        ("HDF5 or netCDF", &[b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05"]),
        ("HDF4", &[b"\x0e\x03\x13\x01"]),
        ("MATLAB's MAT", &[b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT"]),
        ("WAV", &[b"RIFF", b"RIFX", b"RF64"]),
        ("NumPy's NPY", &[b"\x93NUMPY"]),
    ];
    let starts = |magic: &&[u8]| start.starts_with(magic);
    if let Some((name, _)) = ARCHIVED.iter().find(|(_, magics)| magics.iter().any(starts)) {
        return Err(Error::input(format!(
            "the file is in {name} format; read it in Python, and save a table as CSV or hand whipz \
             the arrays, as python/examples/waveform_from_cdf.py does"
        )));
    }
    if let Some((_, kind)) = FOREIGN.iter().find(|(magic, _)| starts(magic)) {
        return Err(Error::input(format!("the file is {kind}")));
    }
    let controls = start.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
    // Text has fewer than one control character in twenty, unless it is UTF-16.
    if 20 * controls > start.len() && Encoding::for_bom(start).is_none() {
        return Err(Error::input(
            "the file holds binary data, or UTF-16 with no byte-order mark; save as UTF-8 text",
        ));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    const TEXT: &str = "c: 2.2 µF\n\nname: Andøya\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(bytes).collect()
        };
        let marked = format!("\u{feff}{TEXT}");
        for bytes in [
            TEXT.as_bytes().to_vec(),
            marked.as_bytes().to_vec(),
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            b"c: 2.2 \xb5F\r\n\r\nname: And\xf8ya\r\n".to_vec(),
            b"c: 2.2 \xb5F\r\rname: And\xf8ya\r".to_vec(),
        ] {
            assert_eq!(decode(&bytes).unwrap(), TEXT, "{bytes:?}");
        }
        assert_eq!(decode(b"no end").unwrap(), "no end");
        assert_eq!(decode(b"").unwrap(), "");
    }

    #[test]
    fn what_is_not_text_is_named() {
        let says = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
        assert!(says(&[0; 100]).contains("binary"));
        assert!(says(b"c\0:\0 \x002\0").contains("save as UTF-8"));
        assert!(says(b"\x1f\x8b\x08").contains("gzip"));
        assert!(says(b"\xff\xfe\0\0a\0\0\0").contains("UTF-32"));
        assert!(says(b"a good first line of text\nthen a\0").starts_with("line 2"));
    }

    #[test]
    fn damaged_text_decodes_or_is_refused() {
        let wide: Vec<u8> =
            [0xfeff].into_iter().chain(TEXT.encode_utf16()).flat_map(u16::to_le_bytes).collect();
        crate::input::testing::feed_damaged(&[TEXT.as_bytes(), &wide], |bytes| {
            assert!(!decode(bytes).is_ok_and(|text| text.contains(['\r', '\0'])));
        });
    }

    #[test]
    fn endless_sources_are_refused() {
        assert_eq!(read_all(io::repeat(b'a'), 1000).unwrap_err().kind(), ErrorKind::TooLarge);
        let mut lines = Lines::new(io::repeat(b'a'), 1000).unwrap();
        assert_eq!(lines.read(&mut String::new()).unwrap_err().kind(), ErrorKind::TooLarge);
    }

    #[test]
    fn the_limit_is_inclusive_and_a_folder_is_no_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("five");
        std::fs::write(&path, "12345").unwrap();
        assert_eq!(read_bytes(&path, 5).unwrap(), b"12345");
        assert_eq!(read_bytes(&path, 4).unwrap_err().kind(), ErrorKind::TooLarge);
        assert!(read_bytes(folder.path(), 5).unwrap_err().to_string().contains("folder"));
    }
}
