//! Plotters' `<text>` elements, rewritten so that office programs show them as browsers do.
//!
//! LibreOffice ignores a `dy` in units of the font, and applies a text's anchor to each of its
//! `<tspan>`s apart. So each text gets its baseline as `y`, and one with a subscript or a power is
//! placed by its start.

use std::fmt::Write;

use super::canvas::fine;
use super::lettering::{Font, SCRIPT_SIZE};
use super::symbols::{Run, runs};

/// Helvetica's and Arial's x-height, as a share of the font's size.
const X_HEIGHT: f64 = 0.52;

/// The value of the attribute `name` in `tag`.
fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    tag.split_once(&format!(" {name}=\""))?.1.split('"').next()
}

/// Escaped `text` with its symbols set as such.
fn typeset(text: &str) -> String {
    let (mut markup, mut shift) = (String::new(), 0);
    let smaller = format!(r#" font-size="{:.0}%""#, 100.0 * SCRIPT_SIZE);
    for run in runs(text) {
        let (part, level, size) = match run {
            Run::Plain(part) => (part, 0, ""),
            Run::Below(part) => (part, fine(3.0), smaller.as_str()),
            Run::Above(part) => (part, fine(-5.0), smaller.as_str()),
        };
        if level == shift {
            markup.push_str(part);
        } else {
            let _ = write!(markup, r#"<tspan dy="{}"{size}>{part}</tspan>"#, level - shift);
        }
        shift = level;
    }
    markup
}

/// The opening `tag` and the escaped `text` of an element, rewritten. It is `None` if the tag is not
/// as plotters writes it.
pub(super) fn rewritten(tag: &str, text: &str) -> Option<String> {
    let number = |name| attribute(tag, name)?.parse::<f64>().ok();
    let (mut x, y, size) = (number("x")?, number("y")?, number("font-size")?);
    let dy = attribute(tag, "dy")?;
    let ems = match dy.strip_suffix("ex") {
        Some(exes) => X_HEIGHT * exes.parse::<f64>().ok()?,
        None => dy.strip_suffix("em")?.parse().ok()?,
    };
    let baseline = y + ems * size;

    let mut anchor = attribute(tag, "text-anchor")?;
    if runs(text).iter().any(|run| !matches!(run, Run::Plain(_))) {
        let is_bold = attribute(tag, "font-weight").is_some();
        let width = Font { size, is_bold, ..Font::BODY }.typeset_width(text);
        x -= match anchor {
            "middle" => width / 2.0,
            "end" => width,
            _ => 0.0,
        };
        anchor = "start";
    }
    let (_, rest) = tag.split_once(" font-family=")?;
    let (place, text) = (format!(r#"x="{x:.0}" y="{baseline:.0}""#), typeset(text));
    Some(format!(r#"<text {place} text-anchor="{anchor}" font-family={rest}{text}"#))
}

#[cfg(test)]
mod tests {
    use super::super::{Canvas, WIDTH};
    use super::*;

    /// The element that `text` becomes when it reads upwards, centred at 20 and 100 pixels.
    fn upright(text: &str) -> String {
        let mut canvas = Canvas::headed(WIDTH, "", "");
        canvas.upright_text(text, (20.0, 100.0), Font::BODY);
        let svg = canvas.finish(200.0).text;
        svg.lines().find(|line| line.starts_with("<text")).unwrap().to_owned()
    }

    #[test]
    fn a_text_stands_on_its_own_baseline() {
        // Half an x-height of a font of 13.5 pixels is 3.5 pixels.
        let element = upright("Gain");
        assert!(element.starts_with(r#"<text x="200" y="1035" text-anchor="middle""#), "{element}");
        assert!(element.ends_with(">Gain</text>") && !element.contains("dy="), "{element}");
    }

    #[test]
    fn a_text_with_a_subscript_is_centred_by_its_start() {
        let element = upright("|k_c|");
        assert_eq!(attribute(&element, "text-anchor"), Some("start"));
        // It is 19 pixels wide in Arial.
        let start: f64 = attribute(&element, "x").unwrap().parse().unwrap();
        assert!((start - (200.0 - 95.0)).abs() < 15.0, "{element}");
    }
}
