//! The encoding that a text was read in, and what a wrong guess of it may have garbled.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

use crate::units::has_stray_sign;

/// How the bytes of a file became text.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Decoding {
    /// The code page that was guessed. `None` for UTF-8, and for a file with a byte-order mark.
    code_page: Option<&'static Encoding>,
}

impl Decoding {
    /// Guesses from the `start` of a file, which `is_whole` if the file has no more.
    pub(super) fn guess(start: &[u8], is_whole: bool) -> Self {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(start, is_whole);
        // Without a Western domain as its hint, the detector takes `µV` for a Chinese character.
        let guess = detector.guess(Some(b"de"), Utf8Detection::Allow);
        let is_unicode = guess == UTF_8 || Encoding::for_bom(start).is_some();
        Self { code_page: (!is_unicode).then_some(guess) }
    }

    /// The encoding of a file that has no byte-order mark.
    pub(super) fn encoding(self) -> &'static Encoding {
        self.code_page.unwrap_or(UTF_8)
    }

    /// Whether some of `text` may have been a sign such as µ or Ω before it was decoded.
    pub fn may_have_garbled(self, text: &str) -> bool {
        match self.code_page {
            Some(_) => has_stray_sign(text),
            None => text.contains(char::REPLACEMENT_CHARACTER),
        }
    }

    /// What to tell a user who may see garbled text.
    pub fn advice(self) -> String {
        match self.code_page {
            Some(guess) => {
                let name = guess.name().replace("windows", "Windows").replace('_', "-");
                format!("the file was read as {name}, which is a guess; save as UTF-8")
            }
            None => "some of the file is not valid Unicode; save as UTF-8".to_owned(),
        }
    }
}
