//! The pieces that every page is built from.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use rayon::prelude::*;

use crate::error::Result;
use crate::report::File;
use crate::report::plot::{Figure, Run, runs, with_minus};
use crate::run::Document;

/// A list or a table shows at most this many entries, which bounds the page's size.
pub(super) const MOST_ENTRIES: usize = 280;
/// A list of up to this many letters, counting a line's worth for each entry, is kept on one page.
const BRIEF_LIST: usize = 2500;

/// `text` with its symbols set as such, and what stands between backticks as code.
pub(super) fn prose(text: &str) -> Markup {
    let is_paired = text.matches('`').count().is_multiple_of(2);
    html! {
        @for (index, part) in text.split(|letter| is_paired && letter == '`').enumerate() {
            @if index % 2 == 1 {
                code { (part) }
            } @else {
                @for run in runs(part) {
                    @match run {
                        Run::Plain(text) => (text),
                        Run::Below(text) => sub { (text) },
                        Run::Above(text) => sup { (text) },
                    }
                }
            }
        }
    }
}

/// `text` with a no-break space between each number and the short word after it, which is its unit.
pub(super) fn unbroken(text: &str) -> String {
    let (mut joined, mut follows_number) = (String::new(), false);
    for (index, word) in text.split(' ').enumerate() {
        let is_short = word.trim_end_matches([',', '.', ';', ')']).chars().count() <= 3;
        if index > 0 {
            joined.push(if follows_number && is_short { '\u{a0}' } else { ' ' });
        }
        joined.push_str(word);
        follows_number = word.ends_with(|letter: char| letter.is_ascii_digit());
    }
    joined
}

/// Says so, if `count` entries are more than are shown.
pub(super) fn left_out(count: usize) -> Markup {
    html! {
        @if count > MOST_ENTRIES { p.aside { (count - MOST_ENTRIES) " more are left out here." } }
    }
}

/// Sentences under a heading; nothing if there are none.
pub(super) fn list(heading: &str, items: &[impl AsRef<str>]) -> Markup {
    html! {
        @if !items.is_empty() {
            h3 { (heading) }
            @let letters: usize = items.iter().map(|item| item.as_ref().len() + 100).sum();
            ul class=[(letters <= BRIEF_LIST).then_some("brief")] {
                @for item in items.iter().take(MOST_ENTRIES) { li { (prose(item.as_ref())) } }
            }
            (left_out(items.len()))
        }
    }
}

/// A headline number. `path` is where `result.json` has it: keys and indices, joined by dots.
pub(super) fn tile(name: &str, path: Option<&str>, number: &str, meaning: &str) -> Markup {
    html! {
        div {
            dt { (name) }
            dd.number data-result=[path] { (with_minus(number)) }
            dd.aside { (prose(&unbroken(meaning))) }
        }
    }
}

/// A row of [`tile`]s; nothing if there are none.
pub(super) fn tiles(tiles: impl IntoIterator<Item = Markup>) -> Markup {
    let row = html! { @for tile in tiles { (tile) } };
    html! { @if !row.0.is_empty() { dl.scores { (row) } } }
}

/// A numbered part of the page, with a sentence or two that `lead` into it; nothing if it has no
/// `content`.
pub(super) fn section(heading: &str, lead: &str, content: Markup) -> Markup {
    html! {
        @if !content.0.is_empty() {
            section {
                h2 { (prose(heading)) }
                @if !lead.is_empty() { p.lead { (prose(&unbroken(lead))) } }
                (content)
            }
            "\n"
        }
    }
}

/// What a review need not read. In print it starts a page.
pub(super) fn appendix(content: Markup) -> Markup {
    html! { .appendix { h1 { "Appendix" } (content) } }
}

/// Blocks two abreast, leaving out the empty ones.
pub(super) fn pairs(blocks: impl IntoIterator<Item = Markup>) -> Markup {
    let blocks: Vec<Markup> = blocks.into_iter().filter(|block| !block.0.is_empty()).collect();
    html! { @for pair in blocks.chunks(2) { .pair { @for block in pair { div { (block) } } } } }
}

/// The finding, first and in bold, and what must be read with it.
pub(super) fn verdict(is_good: bool, sentences: &[String]) -> Markup {
    html! {
        div class=(if is_good { "verdict" } else { "verdict broken" }) {
            @for sentence in sentences { p { (prose(&unbroken(sentence))) } }
        }
    }
}

/// A page, and the figures that it has shown so far.
#[derive(Default)]
pub(super) struct Page {
    figures: Vec<Figure>,
}

impl Page {
    /// Lets `draw` make something of each of `items` at once. The figures keep the items' order.
    pub fn in_parallel<Item: Sync, Made: Send>(
        items: &[Item],
        draw: impl Fn(&mut Self, &Item) -> Made + Sync,
    ) -> (Self, Vec<Made>) {
        let alone = |item| {
            let mut page = Self::default();
            let made = draw(&mut page, item);
            (page.figures, made)
        };
        let (figures, made): (Vec<_>, Vec<_>) = items.par_iter().map(alone).unzip();
        (Self { figures: figures.into_iter().flatten().collect() }, made)
    }

    /// Makes `figure` a file of its own, without showing it.
    pub fn attach(&mut self, figure: Figure) {
        self.figures.push(figure);
    }

    /// `figure` with its caption. It also becomes a file of its own.
    pub fn show(&mut self, figure: Figure) -> Markup {
        let markup = html! {
            figure data-file=(figure.name) {
                @if let Some(folded) = &figure.folded {
                    .unfolded { (PreEscaped(&figure.svg.text)) }
                    .folded { (PreEscaped(&folded.text)) }
                } @else {
                    (PreEscaped(&figure.svg.text))
                }
                figcaption { (prose(&unbroken(&figure.caption))) }
            }
        };
        self.attach(figure);
        markup
    }

    /// `figures`, two abreast.
    pub fn show_all(&mut self, figures: impl IntoIterator<Item = Figure>) -> Markup {
        pairs(figures.into_iter().map(|figure| self.show(figure)))
    }

    /// `report.html` and then each figure. `kind` names the report, and `scope` what it covers.
    pub fn finish(
        self,
        [kind, title, scope]: [&str; 3],
        document: &Document,
        body: Markup,
    ) -> Result<Vec<File>> {
        self.figures.iter().try_for_each(Figure::check)?;
        let Document { project, author, revision, date } = document;
        let block =
            [("Project", project), ("Author", author), ("Revision", revision), ("Date", date)];
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy"
                        content="default-src 'none'; style-src 'unsafe-inline'";
                    title { (title) " · " (kind) }
                    style { (PreEscaped(include_str!("style.css"))) }
                }
                body {
                    header {
                        div { p.aside { (kind) } h1 { (title) } p.aside { (prose(scope)) } }
                        @if *document != Document::default() {
                            dl.document {
                                @for (name, text) in block {
                                    @if let Some(text) = text { dt { (name) } dd { (text) } }
                                }
                            }
                        }
                    }
                    main { (body) }
                }
            }
            "\n"
        };
        let is_unprintable = |letter: char| letter.is_control() && !letter.is_ascii_whitespace();
        let page = ("report.html".to_owned(), page.into_string().replace(is_unprintable, " "));
        let figures = self.figures.into_iter().map(|figure| (figure.name, figure.svg.text));
        Ok([page].into_iter().chain(figures).collect())
    }
}
