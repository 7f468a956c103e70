//! Keeps account of a file that is read as a stream.

use std::cell::{Cell, RefCell};
use std::fs::Metadata;
use std::io::{self, Read};
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::Result;
use crate::input::text;

/// An open file, and how much of it has been read through `&Meter`.
pub(crate) struct Meter<'a> {
    source: RefCell<Box<dyn Read + 'a>>,
    /// The length of the file in bytes. `None` for a pipe.
    length: Option<u64>,
    bytes: Cell<u64>,
    hash: RefCell<Sha256>,
}

impl<'a> Meter<'a> {
    /// The file at `path`, unless its `contents` are at hand.
    pub fn open(path: &Path, contents: Option<&'a [u8]>) -> Result<Self> {
        let (length, source): (_, Box<dyn Read>) = match contents {
            Some(bytes) => (Some(bytes.len() as u64), Box::new(bytes)),
            None => {
                let file = text::open(path)?;
                let about = file.metadata().ok().filter(Metadata::is_file);
                (about.map(|about| about.len()), Box::new(file))
            }
        };
        Ok(Self { source: source.into(), length, bytes: Cell::default(), hash: RefCell::default() })
    }

    /// Whether it can be opened and read a second time.
    pub fn is_file(&self) -> bool {
        self.length.is_some()
    }

    /// The share that has been read; 0 for a pipe.
    pub fn share(&self) -> f64 {
        self.length.map_or(0.0, |length| (self.bytes.get() as f64 / length as f64).min(1.0))
    }

    /// The checksum of what has been read, in hexadecimal.
    pub fn sha256(&self) -> String {
        crate::wording::hexadecimal(&self.hash.borrow().clone().finalize())
    }
}

impl Read for &Meter<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.borrow_mut().read(buffer)?;
        self.bytes.set(self.bytes.get() + count as u64);
        self.hash.borrow_mut().update(&buffer[..count]);
        Ok(count)
    }
}
