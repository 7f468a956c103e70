//! Which legacy encoding a text that is not UTF-8 was saved in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252};

/// What Western text holds besides ASCII and accented letters.
const WESTERN_SIGNS: &str = "\u{a0}µ°º±²³¹·×÷–—‘’“”„«»…•‰§©®™€¼½¾´";
/// What may be all that is not ASCII in an East Asian instrument's file.
const UNIT_SIGNS: &str = "μΩ\u{2126}°θφ℃";

/// A line that was not UTF-8, and the encoding that it was read in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Legacy {
    pub line: usize,
    pub(super) encoding: &'static Encoding,
}

impl Legacy {
    /// What to tell a user who may see garbled text.
    pub fn note(&self) -> String {
        let name = self.encoding.name().replace("windows", "Windows").replace('_', "-");
        format!(
            "text that is not UTF-8, as in line {}, was read as {name}; if that encoding garbles \
             it, save the file as UTF-8",
            self.line
        )
    }
}

/// The encoding of those lines of `bytes` that are not UTF-8, if there are any.
///
/// A detector needs words to go by, and takes a lone `µF` for one Chinese character. So it is asked
/// only when the text is more than a few signs.
pub(super) fn guess(bytes: &[u8]) -> Option<&'static Encoding> {
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    // A sample may end in the middle of a character.
    let is_legacy = |line: &&[u8]| str::from_utf8(line).is_err_and(|e| e.error_len().is_some());
    let text: Vec<u8> = lines.filter(is_legacy).flatten().copied().collect();
    if text.is_empty() {
        return None;
    }
    let is_western = |run: &str| {
        run.chars().count() <= 3
            && run.chars().all(|c| ('À'..='ÿ').contains(&c) || WESTERN_SIGNS.contains(c))
    };
    let mut western = String::new();
    push_decoded(&mut western, &text, WINDOWS_1252);
    if western.split(|c: char| c.is_ascii()).all(is_western) {
        return Some(WINDOWS_1252);
    }
    let gives_signs = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(&text).0;
        text.chars().all(|c| c.is_ascii() || UNIT_SIGNS.contains(c))
    };
    [SHIFT_JIS, GBK, EUC_JP, EUC_KR, BIG5].into_iter().find(gives_signs).or_else(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&text, false);
        Some(detector.guess(None, Utf8Detection::Deny))
    })
}

/// Appends `bytes` to `text`. A Western line may have been edited in UTF-8 in places.
pub(super) fn push_decoded(text: &mut String, bytes: &[u8], encoding: &'static Encoding) {
    if encoding != WINDOWS_1252 {
        return text.push_str(&encoding.decode_without_bom_handling(bytes).0);
    }
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&encoding.decode_without_bom_handling(chunk.invalid()).0);
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{WINDOWS_1250, WINDOWS_1251};

    use super::*;
    use crate::input::text::decode;

    #[test]
    fn text_returns_from_each_common_encoding() {
        for (encoding, text) in [
            (WINDOWS_1252, "c: 2.2 µF"),
            (WINDOWS_1252, "Größe (m³), 5 °\n# Andøya, café"),
            (WINDOWS_1250, "# Měření vstupní impedance přijímače, výška v kilometrech\n"),
            (WINDOWS_1251, "Высота (км),Концентрация электронов\n"),
            (SHIFT_JIS, "高度(km),電子密度(m-3)\n"),
            (SHIFT_JIS, "r: 10 MΩ\nc: 1 μF\n"),
            (EUC_JP, "# 受信機の入力インピーダンスを測定した\n"),
            (GBK, "# 接收机的输入阻抗，电子密度和高度\n"),
            (GBK, "Z (Ω),θ (°)\n"),
            (EUC_KR, "# 수신기의 입력 임피던스와 전자 밀도\n"),
            (BIG5, "# 接收機的輸入阻抗，電子密度和高度\n"),
        ] {
            let (bytes, _, lossy) = encoding.encode(text);
            assert!(!lossy, "{text}");
            assert_eq!(decode(&bytes).unwrap(), text, "{}", encoding.name());
        }
    }
}
