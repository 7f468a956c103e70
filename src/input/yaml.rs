//! YAML text to a tree of bounded size, whose scalars are as they were typed and know their lines.

use std::collections::HashMap;

use libyaml_safer::EventData::*;
use libyaml_safer::{Event, Parser, ScalarStyle};

use super::caps;
use crate::error::{Error, Result};
use crate::wording::quoted;

/// The parser's time grows as the square of its depth in brackets, so they are counted beforehand.
const BRACKETS: usize = 4000;
/// All the text of a tree with its aliases expanded, in multiples of the largest file.
const TEXT_GROWTH: u64 = 4;
/// What `!!` stands for.
const STANDARD_TAG: &str = "tag:yaml.org,2002:";

/// One value of a document.
#[derive(Debug, Clone)]
pub(super) struct Node {
    /// Its place in reading order, once the tree is numbered.
    pub id: usize,
    /// From 1.
    pub line: usize,
    pub value: Value,
}

#[derive(Debug, Clone)]
pub(super) enum Value {
    Empty,
    /// Any scalar.
    Text(String),
    List(Vec<Node>),
    /// Keys are text.
    Map(Vec<(Node, Node)>),
}

impl Node {
    /// A node that stands on no line of a file.
    pub fn new(value: Value) -> Self {
        Self { id: 0, line: 0, value }
    }

    /// The tree that a program has built.
    pub fn built(value: &serde_yaml::Value) -> Result<Self> {
        use serde_yaml::Value as Given;
        Ok(Self::new(match value {
            Given::Null => Value::Empty,
            Given::Bool(answer) => Value::Text(answer.to_string()),
            Given::Number(number) => Value::Text(number.to_string()),
            Given::String(text) => Value::Text(with_plain_spaces(text)),
            Given::Sequence(items) => {
                Value::List(items.iter().map(Self::built).collect::<Result<_>>()?)
            }
            Given::Mapping(pairs) => {
                let in_turn = pairs.iter().flat_map(<[_; 2]>::from).map(Self::built);
                Value::Map(entries(in_turn.collect::<Result<_>>()?)?)
            }
            Given::Tagged(_) => return Err(invalid(TAGGED)),
        }))
    }

    /// The value of a key, or the item of a list that has this number, from 1.
    pub fn get(&self, step: &str) -> Option<&Self> {
        match &self.value {
            Value::Map(pairs) => Some(&pairs.iter().find(|(key, _)| key.text() == Some(step))?.1),
            Value::List(items) => items.get(step.parse::<usize>().ok()?.checked_sub(1)?),
            Value::Empty | Value::Text(_) => None,
        }
    }

    /// Calls `change` on it and then on each node within it, keys too, in reading order.
    pub fn visit(&mut self, change: &mut dyn FnMut(&mut Self)) {
        change(self);
        match &mut self.value {
            Value::List(items) => items.iter_mut().for_each(|item| item.visit(change)),
            Value::Map(pairs) => {
                pairs.iter_mut().flat_map(|(k, v)| [k, v]).for_each(|it| it.visit(change))
            }
            Value::Empty | Value::Text(_) => {}
        }
    }

    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }
}

/// Builds nodes from a document's events, and repeats those of an anchor for each alias of it.
struct Builder<'a> {
    events: &'a [Event],
    /// The event of each alias, and that of its anchor.
    targets: HashMap<usize, usize>,
    nodes: usize,
    bytes: u64,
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

fn line(event: &Event) -> usize {
    event.start_mark.line as usize + 1
}

fn invalid(cause: &str) -> Error {
    Error::input(format!("this is not valid YAML: {cause}"))
}

impl Builder<'_> {
    /// The node that starts at the event `at`, which then moves past it.
    fn node(&mut self, at: &mut usize, depth: usize) -> Result<Node> {
        let (events, start) = (self.events, *at);
        let line = line(&events[start]);
        *at += 1;
        if let Some(&(mut anchor)) = self.targets.get(&start) {
            return self.node(&mut anchor, depth);
        }
        self.count(&events[start], depth).map_err(|error| error.at_line(line))?;
        let mut children = || {
            let mut children = Vec::new();
            while !matches!(events[*at].data, SequenceEnd | MappingEnd) {
                children.push(self.node(at, depth + 1)?);
            }
            *at += 1;
            Ok::<_, Error>(children)
        };
        let value = match &events[start].data {
            Scalar { value, style: ScalarStyle::Plain, tag: None, .. }
                if ["", "~", "null", "Null", "NULL"].contains(&value.as_str()) =>
            {
                Value::Empty
            }
            Scalar { value, .. } => Value::Text(value.clone()),
            SequenceStart { .. } => Value::List(children()?),
            _ => Value::Map(entries(children()?)?),
        };
        Ok(Node { id: 0, line, value })
    }

    /// Counts a node against the limits.
    fn count(&mut self, event: &Event, depth: usize) -> Result<()> {
        self.nodes += 1;
        if let Scalar { value, .. } = &event.data {
            self.bytes += value.len() as u64;
        }
        let most_bytes = TEXT_GROWTH * caps::SCENARIO_BYTES;
        if depth > caps::YAML_DEPTH {
            let limit = caps::YAML_DEPTH;
            Err(Error::too_large(format!("the YAML nests deeper than the limit of {limit} levels")))
        } else if self.nodes > caps::YAML_NODES || self.bytes > most_bytes {
            Err(Error::too_large(format!(
                "with its aliases expanded, the YAML is past the limit of {} values or {} of text",
                caps::YAML_NODES,
                caps::size(most_bytes),
            )))
        } else {
            Ok(())
        }
    }
}

/// Keys and values in turn to pairs, followed by those that `<<` brings.
fn entries(nodes: Vec<Node>) -> Result<Vec<(Node, Node)>> {
    let (mut nodes, mut entries, mut merged) = (nodes.into_iter(), Vec::new(), Vec::new());
    while let Some((key, node)) = nodes.next().zip(nodes.next()) {
        match node.value {
            _ if key.text() != Some("<<") => entries.push((key, node)),
            Value::List(maps) => merged.extend(maps),
            _ => merged.push(node),
        }
    }
    for Node { value, line, .. } in merged {
        let Value::Map(mut inherited) = value else {
            return Err(invalid("`<<` takes keys from a mapping only").at_line(line));
        };
        inherited.retain(|(key, _)| entries.iter().all(|(own, _)| own.text() != key.text()));
        entries.extend(inherited);
    }
    Ok(entries)
}

/// The events inside the one document of a text.
fn events(text: &str) -> Result<Vec<Event>> {
    // The parser needs a line end after a block of text.
    let ended = format!("{text}\n");
    let mut parser = Parser::new();
    parser.set_input(ended.as_bytes());
    let (mut events, mut documents) = (Vec::new(), 0);
    for event in parser {
        let event = event.map_err(|cause| refusal(text, &cause))?;
        let fault = match &event.data {
            StreamStart { .. } | StreamEnd | DocumentEnd { .. } => continue,
            DocumentStart { .. } if documents == 0 => {
                documents += 1;
                continue;
            }
            DocumentStart { .. } => "a second document starts here; keep one scenario to a file",
            Scalar { tag: Some(tag), value, .. }
                if value.is_empty() || !tag.starts_with(STANDARD_TAG) =>
            {
                TAGGED
            }
            SequenceStart { tag: Some(tag), .. } | MappingStart { tag: Some(tag), .. }
                if !tag.starts_with(STANDARD_TAG) =>
            {
                TAGGED
            }
            _ => {
                events.push(event);
                continue;
            }
        };
        return Err(invalid(fault).at_line(line(&event)));
    }
    Ok(events)
}

const TAGGED: &str = "a value here has a `!` tag; remove it, or put the text in quotes";
const STARRED: &str = "put a pattern that starts with `*` in quotes";

/// For each alias, the latest anchor of its name before it.
fn targets(events: &[Event]) -> Result<HashMap<usize, usize>> {
    let (mut anchors, mut targets) = (HashMap::new(), HashMap::new());
    for (at, event) in events.iter().enumerate() {
        match &event.data {
            Alias { anchor } => {
                let unknown =
                    || invalid(&format!("unknown anchor; {STARRED}")).at_line(line(event));
                targets.insert(at, *anchors.get(anchor).ok_or_else(unknown)?);
            }
            Scalar { anchor, .. } | SequenceStart { anchor, .. } | MappingStart { anchor, .. } => {
                anchors.extend(anchor.iter().map(|name| (name, at)))
            }
            _ => {}
        }
    }
    Ok(targets)
}

/// The tree of a document, with its aliases and `<<` keys expanded.
pub(super) fn parse(text: &str) -> Result<Node> {
    if text.bytes().filter(|byte| b"[{".contains(byte)).count() > BRACKETS {
        return Err(Error::too_large(format!(
            "the YAML nests too deep or too often: it opens more than {BRACKETS} brackets"
        )));
    }
    if let Some(at) = text.find(|c: char| c.is_control() && !c.is_whitespace()) {
        let cause = "this line holds a control character; remove it, and save the file as UTF-8";
        return Err(invalid(cause).at_line(text[..at].matches('\n').count() + 1));
    }
    // The parser panics at a tag that touches a comma, so tags are refused with the commas set off.
    if text.contains('!') {
        events(&text.replace(',', " ,"))?;
    }
    let events = events(text)?;
    if events.is_empty() {
        return Ok(Node { id: 0, line: 1, value: Value::Empty });
    }
    Builder { events: &events, targets: targets(&events)?, nodes: 0, bytes: 0 }.node(&mut 0, 0)
}

/// The parser's `cause`, with the likely fix.
fn refusal(text: &str, cause: &libyaml_safer::Error) -> Error {
    let index = cause.problem_mark().map(|mark| mark.line as usize);
    let source = index.and_then(|index| text.lines().nth(index)).unwrap_or_default();
    let context = cause.context().zip(cause.context_mark());
    let context = context
        .map_or(String::new(), |(doing, mark)| format!(" {doing} at line {}", mark.line + 1));
    let cause = format!("{}{context}", cause.problem());
    let fix = if source.contains('\t')
        || cause.contains("tab ")
        || (cause.contains("cannot start any token") && !source.contains(['`', '@', '%']))
    {
        "indent with spaces, not tabs".to_owned()
    } else if source.trim_start().starts_with("```") {
        "remove the Markdown fence".to_owned()
    } else if source.contains('*') && cause.contains("alias") {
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
    let line = index.map(|index| (index + 1).min(text.lines().count()));
    line.into_iter().fold(invalid(&format!("{cause}; {fix}")), Error::at_line)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;
    use crate::input::testing::{assert_says, feed_damaged};

    /// The key, the text and the line of each entry of the last mapping in the top one.
    fn last_entries(text: &str) -> Vec<(String, String, usize)> {
        let Value::Map(mut top) = parse(text).unwrap().value else { panic!("not a mapping") };
        let Value::Map(last) = top.pop().unwrap().1.value else { panic!("not a mapping") };
        let text = |node: &Node| node.text().unwrap().to_owned();
        last.iter().map(|(key, value)| (text(key), text(value), value.line)).collect()
    }

    #[test]
    fn own_keys_override_merged_ones_and_nodes_know_their_lines() {
        let found = last_entries("a: &a {x: 1, y: 2}\nb:\n  <<: *a\n  y: 3\n");
        assert_eq!(found, [("y".into(), "3".into(), 4), ("x".into(), "1".into(), 1)]);
    }

    #[test]
    fn scalars_stay_as_they_were_typed() {
        for typed in
            ["36.290", "007", "1e3", "0x1F", "+5", "True", ".nan", "1_000", "2021-01-12", "a !b, c"]
        {
            assert_eq!(last_entries(&format!("a:\n  b: {typed}"))[0].1, typed);
        }
    }

    #[test]
    fn brackets_may_close_at_the_start_of_a_line() {
        assert_eq!(last_entries("a: {\nb: 1\n}"), [("b".into(), "1".into(), 2)]);
    }

    #[test]
    fn what_is_no_scenario_is_refused_with_its_line() {
        for (text, cause) in [
            ("a: 1\nb: [!x, 2]", "line 2: this is not valid YAML: a value here has a `!` tag"),
            ("a: [!!str, 2]", "`!` tag"),
            ("a: 1\n---\nb: 2", "line 2: this is not valid YAML: a second document"),
            ("a: 1\nb: *night", "line 2: this is not valid YAML: unknown anchor"),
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
            let line = parse(&text).map_or_else(|error| error.line(), |node| Some(node.line));
            assert!(line.is_none_or(|line| line <= text.lines().count() + 2));
        });
    }
}
