//! YAML text to serde_yaml's tree, of bounded size and with every single value as it was typed.
//!
//! serde_yaml's own `Value` would turn `revision: 1.10` into 1.1, and would expand aliases to gigabytes.

use std::collections::HashSet;
use std::fmt;

use serde::de::{self, DeserializeSeed, EnumAccess, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_yaml::{Deserializer, Mapping, Value};

use crate::error::{Error, Result};
use crate::input::caps;
use crate::wording::quoted;

/// The key that brings in the keys of other mappings. Unlike any other, it may be repeated.
const MERGE: &str = "<<";
const STARRED: &str = "put a pattern that starts with `*` in quotes";

fn invalid(cause: &str) -> Error {
    Error::input(format!("this is not valid YAML: {cause}"))
}

/// Text pasted from a web page or a word processor brings no-break spaces, which YAML takes for letters.
/// And YAML 1.2 lets tabs indent a comment or an empty line, which the parser does not.
pub(super) fn with_plain_spaces(text: &str) -> String {
    let is_idle = |line: &str| line.trim_start().chars().next().is_none_or(|first| first == '#');
    let plain = |line: &str| {
        line.replace(['\u{a0}', '\u{202f}', if is_idle(line) { '\t' } else { ' ' }], " ")
    };
    text.split_inclusive('\n').map(plain).collect()
}

/// Reads a key, and fails at its line if the function says so.
struct KeyUnless<F>(F);

impl<'de, F: FnOnce(&str) -> bool> DeserializeSeed<'de> for KeyUnless<F> {
    type Value = String;

    fn deserialize<D: de::Deserializer<'de>>(self, from: D) -> Attempt<String, D::Error> {
        from.deserialize_str(self)
    }
}

impl<F: FnOnce(&str) -> bool> Visitor<'_> for KeyUnless<F> {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a plain word as a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Attempt<String, E> {
        if self.0(key) { Err(E::custom("stopped at this key")) } else { Ok(key.to_owned()) }
    }
}

/// A result with serde's error, which is the only thing that serde_yaml gives a line to.
type Attempt<T, E> = std::result::Result<T, E>;

/// Builds the tree. It takes two passes, because serde_yaml gives a number's spelling only to a reader that
/// asks for text, and only the first pass can tell where the numbers are.
#[derive(Default)]
struct Builder {
    /// Which values, counted in reading order, YAML takes for numbers or truth values.
    numbers: HashSet<usize>,
    values: usize,
    bytes: u64,
    depth: usize,
    /// Why it stopped, if the cause was not the parser's.
    refusal: Option<Error>,
}

impl Builder {
    fn refuse<T, E: de::Error>(&mut self, refusal: Error) -> Attempt<T, E> {
        self.refusal = Some(refusal);
        Err(E::custom("refused"))
    }

    fn note_number<E>(&mut self) -> Attempt<Value, E> {
        self.numbers.insert(self.values);
        Ok(Value::Null)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Builder {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, from: D) -> Attempt<Value, D::Error> {
        self.values += 1;
        if self.depth > caps::YAML_DEPTH {
            let limit = caps::YAML_DEPTH;
            let message = format!("the YAML nests deeper than the limit of {limit} levels");
            return self.refuse(Error::too_large(message));
        }
        if self.values > caps::YAML_NODES || self.bytes > caps::YAML_TEXT_BYTES {
            return self.refuse(Error::too_large(format!(
                "with its aliases expanded, the YAML is past the limit of {} values or {} of text",
                caps::YAML_NODES,
                caps::size(caps::YAML_TEXT_BYTES),
            )));
        }
        self.depth += 1;
        let value = if self.numbers.contains(&self.values) {
            from.deserialize_str(&mut *self)
        } else {
            from.deserialize_any(&mut *self)
        };
        self.depth -= 1;
        value
    }
}

/// Visitor methods for the values that the second pass asks for as text.
macro_rules! note_numbers {
    ($($method:ident: $kind:ty),+) => {$(
        fn $method<E>(self, _: $kind) -> Attempt<Value, E> {
            self.note_number()
        }
    )+};
}

impl<'de> Visitor<'de> for &mut Builder {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any value")
    }

    note_numbers!(visit_bool: bool, visit_i64: i64, visit_i128: i128, visit_u64: u64, visit_u128: u128, visit_f64: f64);

    fn visit_none<E>(self) -> Attempt<Value, E> {
        Ok(Value::Null)
    }

    fn visit_unit<E>(self) -> Attempt<Value, E> {
        Ok(Value::Null)
    }

    fn visit_str<E>(self, text: &str) -> Attempt<Value, E> {
        self.bytes += text.len() as u64;
        Ok(text.into())
    }

    fn visit_enum<A: EnumAccess<'de>>(self, _: A) -> Attempt<Value, A::Error> {
        self.refuse(invalid("a value here has a `!` tag; remove it, or put the text in quotes"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Attempt<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element_seed(&mut *self)? {
            items.push(item);
        }
        Ok(items.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Attempt<Value, A::Error> {
        let (mut entries, mut inherited) = (Mapping::new(), Vec::new());
        while let Some(key) = map.next_key_seed(KeyUnless(|key: &str| {
            if entries.contains_key(key) {
                self.refusal =
                    Some(Error::input(format!("{} is given twice; keep one", quoted(key))));
            }
            self.refusal.is_some()
        }))? {
            self.bytes += key.len() as u64;
            match map.next_value_seed(&mut *self)? {
                Value::Sequence(several) if key == MERGE => inherited.extend(several),
                one if key == MERGE => inherited.push(one),
                value => drop(entries.insert(key.into(), value)),
            }
        }
        entries.insert(MERGE.into(), inherited.into());
        // Each mapping is merged as it is built, so that what `<<` brings has been merged already.
        let mut entries = Value::Mapping(entries);
        match entries.apply_merge() {
            Ok(()) => Ok(entries),
            Err(_) => self.refuse(invalid("`<<` takes keys from a mapping only")),
        }
    }
}

/// Refuses what the parser would be slow on, would give no line for, or would misread.
fn check_text(text: &str) -> Result<()> {
    if text.bytes().filter(|byte| b"[{".contains(byte)).count() > caps::YAML_BRACKETS {
        return Err(Error::too_large(format!(
            "the YAML nests too deep or too often: it opens more than {} brackets",
            caps::YAML_BRACKETS
        )));
    }
    let (mut anchors, mut repeated) = (HashSet::new(), None);
    for (line, number) in text.lines().zip(1..) {
        if line.contains(|c: char| c.is_control() && !c.is_whitespace()) {
            let cause =
                "this line holds a control character; remove it, and save the file as UTF-8";
            return Err(invalid(cause).at_line(number));
        }
        // Once an anchor's name is used again, serde_yaml confuses it with the next anchor.
        let words =
            line.split([' ', '\t', '[', '{', ',']).take_while(|word| !word.starts_with('#'));
        for anchor in words.filter(|word| word.len() > 1 && word.starts_with('&')) {
            if let Some((name, number)) = repeated {
                let fault = format!("the anchor {} is defined twice; rename one", quoted(name));
                return Err(Error::input(fault).at_line(number));
            }
            if !anchors.insert(anchor) {
                repeated = Some((anchor, number));
            }
        }
    }
    Ok(())
}

/// The tree of a document, with its aliases and `<<` keys expanded. Every single value is text or null.
pub(super) fn parse(text: &str) -> Result<Value> {
    check_text(text)?;
    let mut builder = Builder::default();
    let mut pass = || {
        (builder.values, builder.bytes) = (0, 0);
        builder.deserialize(Deserializer::from_str(text)).map_err(|cause| {
            let line = cause.location().map_or(0, |at| at.line().min(text.lines().count()));
            builder.refusal.take().unwrap_or_else(|| syntax_fault(text, &cause)).at_line(line)
        })
    };
    pass()?;
    let mut tree = pass()?;
    super::notation::expand_tolerances(&mut tree);
    Ok(tree)
}

/// The parser's `cause`, with the likely fix.
fn syntax_fault(text: &str, cause: &serde_yaml::Error) -> Error {
    let source =
        cause.location().and_then(|at| text.lines().nth(at.line() - 1)).unwrap_or_default();
    let cause = cause.to_string();
    if cause.contains("more than one document") {
        return invalid("it holds a second document, after `---`; keep one scenario to a file");
    }
    let fix = if source.contains('\t')
        || cause.contains("tab ")
        || (cause.contains("cannot start any token") && !source.contains(['`', '@', '%']))
    {
        "indent with spaces, not tabs".to_owned()
    } else if source.trim_start().starts_with("```") {
        "remove the Markdown fence".to_owned()
    } else if source.contains('*') && (cause.contains("alias") || cause.contains("anchor")) {
        STARRED.to_owned()
    } else if cause.contains("escape") || cause.contains("hex") {
        "put a path with backslashes in single quotes".to_owned()
    } else if source.trim().is_empty() {
        "check the brackets and quotes above".to_owned()
    } else {
        format!(
            "check the indentation, brackets and colons at {}, and put text that holds `: ` in quotes",
            quoted(source.trim())
        )
    };
    invalid(&format!("{cause}; {fix}"))
}

/// Follows keys and items' numbers, and fails where they end or leave the text. The failure has the line.
struct Seeker<'a>(&'a [String]);

impl<'de> DeserializeSeed<'de> for Seeker<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, from: D) -> Attempt<(), D::Error> {
        from.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Seeker<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("keys or a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Attempt<(), A::Error> {
        if let Some((step, rest)) = self.0.split_first() {
            for _ in 1..step.parse().unwrap_or(1_usize) {
                list.next_element::<IgnoredAny>()?;
            }
            list.next_element_seed(Seeker(rest))?;
        }
        Err(de::Error::custom("stopped at this list"))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Attempt<(), A::Error> {
        if let Some((step, rest)) = self.0.split_first() {
            let is_end = |key: &str| key == step && rest.is_empty();
            while let Some(key) = map.next_key_seed(KeyUnless(is_end))? {
                if key == *step {
                    return map.next_value_seed(Seeker(rest));
                }
                map.next_value::<IgnoredAny>()?;
            }
        }
        Err(de::Error::custom("stopped at these keys"))
    }
}

/// The line, from 1, to which `steps` lead in `text`, or as near as they get. Items are counted from 1.
pub(super) fn line_of(text: &str, steps: &[String]) -> Option<usize> {
    let stop = Seeker(steps).deserialize(Deserializer::from_str(text)).err()?;
    Some(stop.location()?.line())
}

/// The value of a key, or the item of a list that has this number, from 1.
pub(super) fn child<'a>(parent: &'a Value, step: &str) -> Option<&'a Value> {
    match parent {
        Value::Sequence(items) => items.get(step.parse::<usize>().ok()?.checked_sub(1)?),
        _ => parent.get(step),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;
    use crate::input::testing::{assert_says, feed_damaged};

    #[test]
    fn own_keys_override_merged_ones_through_any_number_of_merges() {
        let tree = parse("a: &a {x: 1, y: 2}\nb: &b\n  <<: *a\n  y: 3\nc: {<<: *b}").unwrap();
        assert_eq!(tree["c"], parse("{y: 3, x: 1}").unwrap());
        assert_eq!(parse("{<<: {x: 1}, <<: [{x: 2}, {y: 3}]}").unwrap(), tree["c"]);
    }

    #[test]
    fn keys_and_items_have_their_lines() {
        let text = "a: 1\nb:\n  - x\n  - c: 2\n    d:\n      e: 3\n";
        for (steps, line) in
            [("a", 1), ("b", 2), ("b.1", 3), ("b.2.d", 5), ("b.2.d.e", 6), ("b.2.z", 4)]
        {
            let path: Vec<String> = steps.split('.').map(str::to_owned).collect();
            assert_eq!(line_of(text, &path), Some(line), "{steps}");
        }
    }

    #[test]
    fn scalars_stay_as_they_were_typed() {
        for typed in
            ["36.290", "007", "1e3", "0x1F", "+5", "True", ".nan", "1_000", "2021-01-12", "a !b, c"]
        {
            assert_eq!(parse(&format!("a:\n  b: &b {typed}\nc: [1, *b]")).unwrap()["c"][1], typed);
        }
    }

    #[test]
    fn brackets_may_close_at_the_start_of_a_line() {
        assert_eq!(parse("a: {\nb: 1\n}").unwrap()["a"]["b"], "1");
    }

    #[test]
    fn what_is_no_scenario_is_refused_with_its_line() {
        for (text, cause) in [
            ("a: 1\nb: [!x 1, 2]", "line 2: this is not valid YAML: a value here has a `!` tag"),
            ("a: 1\n---\nb: 2", "a second document"),
            ("a: 1\nb: *night", "line 2: this is not valid YAML: unknown anchor"),
            ("a: &x 1\nb: &x 2\nc: &y 3\nd: *x", "line 2: the anchor `&x` is defined twice"),
            ("a: 1\nb: \u{7}", "line 2: this is not valid YAML: this line holds a control"),
            ("a: \"C:\\data\"", "backslashes in single quotes"),
            ("a: [1,\n", "check the brackets"),
        ] {
            assert_says(parse(text).expect_err(text), cause);
        }
    }

    #[test]
    fn nesting_and_expansion_are_bounded() {
        let flat = format!("a: &a [{}]\nb: [{}]", "1,".repeat(2000), "*a,".repeat(2000));
        let wordy = format!("a: &a {}\nb: [{}]", "x".repeat(100_000), "*a,".repeat(5000));
        let deep = format!("{}{}", "[".repeat(40), "]".repeat(40));
        for text in [flat, wordy, deep, "[".repeat(200_000), "- ".repeat(100), "&a [*a]".to_owned()]
        {
            assert_eq!(parse(&text).unwrap_err().kind(), ErrorKind::TooLarge, "{}", &text[..7]);
        }
    }

    #[test]
    fn damaged_text_gives_a_tree_or_an_error_within_the_text() {
        let flow =
            "%YAML 1.1\n---\na: &a {b: [1, !!str 2, 'c''d'], ? e : \"f\\u00b5\\\n g\"}\nh: *a";
        let block = "a:\n  - >-\n    b\n\n    c\n  - |2+\n     d\n  - <<: {e: f} # g\n...\n";
        feed_damaged(&[flow.as_bytes(), block.as_bytes()], |bytes| {
            let Ok(text) = crate::input::text::decode(bytes) else { return };
            let line = parse(&text).err().and_then(|error| error.line());
            assert!(line.is_none_or(|line| line <= text.lines().count() + 2));
        });
    }
}
