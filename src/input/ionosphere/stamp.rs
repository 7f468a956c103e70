//! A date and a time of day, as people write them in a line of text. All text is in lower case.

use super::moment::{Clock, Moment};
use crate::input::table::has;
use crate::ionosphere::sun;

const MONTHS: &str = "january february march april may june july august september october \
                      november december";
/// Hours ahead of UT. `CST` and `IST` each name several zones, and are left out.
const ZONES: [(&str, f64); 11] = [
    ("ut utc gmt z", 0.0),
    ("cet", 1.0),
    ("cest", 2.0),
    ("jst kst", 9.0),
    ("brt", -3.0),
    ("edt", -4.0),
    ("est", -5.0),
    ("mdt", -6.0),
    ("mst pdt", -7.0),
    ("pst akdt", -8.0),
    ("akst", -9.0),
];
pub(super) const LOCAL: &str = "lt slt lst local";
/// Words beside which a bare number is an hour.
const CLOCKS: &str = "ut utc gmt z lt slt";

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

/// A line with its dates like `2021-01-12` or `12 jan 2021`, and its times like `17:00`.
pub(super) fn respelt(line: &str) -> String {
    let line = line.replace(['年', '月'], "-").replace('日', " ");
    let noon = if line.contains("local") { "12:00" } else { "noon" };
    // Runs of letters, runs of what numbers are made of, and what lies between.
    let class = |c: &char| (c.is_alphabetic(), c.is_ascii_digit() || ":.-+/".contains(*c));
    let letters: Vec<char> = line.chars().take(300).collect();
    let runs = letters.chunk_by(|a, b| class(a) == class(b)).map(String::from_iter);
    let runs: Vec<String> = runs.filter(|run| !run.trim().is_empty()).collect();
    let mut plain = String::new();
    for (at, run) in runs.iter().enumerate() {
        let next = runs.get(at + 1).map_or("", |next| next.trim());
        let digits = if run.bytes().all(|byte| byte.is_ascii_digit()) { run.len() } else { 0 };
        let mut before = words(&plain).collect::<Vec<_>>().into_iter().rev();
        let (last, second) = (before.next().unwrap_or(""), before.next().unwrap_or(""));
        let is_clock = has(CLOCKS, next)
            && month_number(last).is_none_or(|_| date(&plain).is_some())
            || (has(CLOCKS, last) || [second, last] == ["local", "time"]) && next.len() < 2;
        let hour =
            run.parse::<f64>().ok().filter(|hour| *hour <= 24.0 && !run.starts_with(['+', '-']));
        let follows_digit = plain.trim_end().ends_with(|c: char| c.is_ascii_digit());
        let spelt = match (run.as_str(), hour) {
            ("noon", _) => noon.to_owned(),
            ("st" | "nd" | "rd" | "th", _) if follows_digit => continue,
            ("h", _) if follows_digit && next.len() == 2 && next.parse::<u8>().is_ok() => {
                ":".into()
            }
            _ if plain.ends_with(':') && digits == 2 => run.clone(),
            _ if digits == 8 => format!("{}-{}-{}", &run[..4], &run[4..6], &run[6..]),
            _ if [4, 6].contains(&digits)
                && (is_clock || last == "t")
                && date(&plain).is_some() =>
            {
                format!("{}:{}", &run[..2], &run[2..4])
            }
            (_, Some(hour)) if is_clock => {
                format!("{}:{:02}", hour.floor(), (hour.fract() * 60.0).floor())
            }
            _ => run.clone(),
        };
        if spelt == ":" && run == "h" {
            plain = format!("{}:", plain.trim_end());
        } else {
            plain += &format!("{spelt} ");
        }
    }
    plain
}

/// From 1.
fn month_number(word: &str) -> Option<f64> {
    let is_month = |month: &str| word.len() > 2 && month.starts_with(word);
    MONTHS.split_whitespace().position(is_month).map(|at| at as f64 + 1.0)
}

/// `January 2021`.
pub(super) fn month_and_year(text: &str) -> Option<Moment> {
    let parts: Vec<&str> = text.split([' ', ',', '-']).filter(|part| !part.is_empty()).collect();
    parts.windows(2).find_map(|parts| {
        let year = parts[1].parse::<u16>().ok().filter(|year| (1900..2200).contains(year))?;
        let month = Some(month_number(parts[0])?);
        Some(Moment { year: Some(year.into()), month, ..Moment::default() })
    })
}

/// The first date. Day and month stay unknown where either could be the other.
pub(super) fn date(text: &str) -> Option<Moment> {
    let is_part = |c: char| c.is_alphanumeric() || c == ':';
    let parts: Vec<&str> = text.split(|c| !is_part(c)).filter(|part| !part.is_empty()).collect();
    parts.windows(3).find_map(|parts| {
        let last = parts[2];
        let joined = ['-', '/', '.']
            .iter()
            .any(|m| text.contains(&format!("{}{m}{}{m}{last}", parts[0], parts[1])));
        let [a, b, c] =
            [parts[0], parts[1], last].map(|part| part.parse::<u16>().ok().map(f64::from));
        let (year, month_and_day) = match (a, b, c, month_number(parts[0]), month_number(parts[1]))
        {
            (Some(year @ 1900.0..), _, Some(day), _, Some(month)) => (year, Some((month, day))),
            (Some(day), _, Some(year), _, Some(month))
            | (_, Some(day), Some(year), Some(month), _) => (year, Some((month, day))),
            _ if !joined => return None,
            (Some(year @ 1900.0..), Some(month), Some(day), ..) => (year, Some((month, day))),
            (Some(a), Some(b), Some(year), ..) => {
                let order = text.find("dd").zip(text.find("mm")).map(|(day, month)| day < month);
                let day_first =
                    order.or((a > 12.0 || a == b).then_some(true)).or((b > 12.0).then_some(false));
                (year, day_first.map(|day_first| if day_first { (b, a) } else { (a, b) }))
            }
            _ => return None,
        };
        let is_valid = month_and_day.is_none_or(|(month, day)| {
            (1.0..=12.0).contains(&month) && (1.0..=31.0).contains(&day)
        });
        ((1900.0..2200.0).contains(&year) && is_valid).then(|| Moment {
            year: Some(year),
            month: month_and_day.map(|(month, _)| month),
            day: month_and_day.map(|(month, day)| sun::day_of_year(month, day)),
            clock: None,
        })
    })
}

/// The first `hh:mm`. It is UT unless a zone is named, and unknown in a zone that is.
pub(super) fn clock(text: &str) -> Option<Clock> {
    let hours_at = |colon: usize| {
        let before = &text[..colon];
        let hour = &before[before.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
        let minute = text.get(colon + 1..colon + 3)?.parse::<u8>().ok().filter(|m| *m < 60)?;
        let hour = hour.parse::<u8>().ok().filter(|hour| *hour <= 24)?;
        Some((f64::from(hour) + f64::from(minute) / 60.0, colon + 3))
    };
    let (mut hour, end) = text.match_indices(':').find_map(|(colon, _)| hours_at(colon))?;
    let after = text[end..].trim_start_matches(|c: char| c.is_ascii_digit() || ":.".contains(c));
    let mut next = words(after).peekable();
    if let Some(half) = next.next_if(|word| has("am pm", word)) {
        hour = hour % 12.0 + if half == "pm" { 12.0 } else { 0.0 };
    }
    let offset =
        after.trim_start_matches([' ', '(']).trim_start_matches(['u', 't', 'c', 'g', 'm', ' ']);
    if let Some(digits) = offset.strip_prefix(['+', '-']) {
        let digits: String = digits
            .chars()
            .take_while(|c| c.is_ascii_digit() || *c == ':')
            .filter(|c| *c != ':')
            .collect();
        let ahead = f64::from(digits.parse::<u16>().ok()?);
        let ahead =
            if digits.len() > 2 { (ahead / 100.0).floor() + ahead % 100.0 / 60.0 } else { ahead };
        return (ahead <= 14.0).then(|| {
            Clock::Universal(hour - if offset.starts_with('-') { -ahead } else { ahead })
        });
    }
    let zone = |word: &str| match ZONES.iter().find(|(names, _)| has(names, word)) {
        Some((_, ahead)) => Some(Some(Clock::Universal(hour - ahead))),
        None if has(LOCAL, word) => Some(Some(Clock::Local(hour))),
        None => (word.len() < 5 && (word.ends_with("st") || word.ends_with("dt"))).then_some(None),
    };
    next.take(1).chain(words(&text[..end])).find_map(zone).unwrap_or(Some(Clock::Universal(hour)))
}
