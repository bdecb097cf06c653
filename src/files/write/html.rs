//! Printable pages that need no other file.

use std::fmt;

/// Markup. Text gets into it only by being escaped, and tags only as literals of this program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Html(String);

/// Text made safe for HTML and SVG, between tags or in a quoted attribute.
pub(crate) fn escape(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => safe += "&amp;",
            '<' => safe += "&lt;",
            '>' => safe += "&gt;",
            '"' => safe += "&quot;",
            '\'' => safe += "&#39;",
            // XML has no way to write these.
            '\0'..='\x08' | '\x0B'..='\x1F' | '\u{FFFE}' | '\u{FFFF}' => safe.push(' '),
            _ => safe.push(letter),
        }
    }
    safe
}

impl Html {
    pub fn text(text: impl fmt::Display) -> Self {
        Self(escape(&text.to_string()))
    }

    pub fn link(url: &str, label: &str) -> Self {
        Self(format!("<a href=\"{}\" rel=\"noreferrer\">{}</a>", escape(url), escape(label)))
    }

    /// A line of the user's own cells, under a row's title.
    pub fn note(text: impl fmt::Display) -> Self {
        Self::text(text).inside("div class=\"note\"")
    }

    /// The rules that a row breaks, under its title.
    pub fn violations(text: impl fmt::Display) -> Self {
        Self::text(text).inside("div class=\"breach\"")
    }

    /// This inside an element. `tag` may carry attributes: `p class="note"`.
    pub fn inside(self, tag: &'static str) -> Self {
        Self(format!("<{tag}>{}</{}>\n", self.0, tag.split(' ').next().unwrap_or(tag)))
    }

    pub fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<Self>>) -> Self {
        let head: Self = headings.iter().map(|heading| Self::text(heading).inside("th")).collect();
        let row = |cells: Vec<Self>| cells.into_iter().map(|cell| cell.inside("td")).collect::<Self>().inside("tr");
        let body: Self = rows.into_iter().map(row).collect();
        Self::from_iter([head.inside("tr").inside("thead"), body.inside("tbody")]).inside("table")
    }

    /// A part that is printed on a page of its own. The classes `note` and `breach` are styled inside it.
    pub fn section(title: &str, summary: &str, body: Self) -> Self {
        Self::from_iter([Self::text(title).inside("h1"), Self::text(summary).inside("p class=\"note\""), body])
            .inside("section")
    }

    pub fn fingerprint(&self) -> u64 {
        xxhash_rust::xxh3::xxh3_64(self.0.as_bytes())
    }

    /// The whole file, with this as its body.
    pub fn page(self, title: &str) -> Vec<u8> {
        let (title, body) = (escape(title), self.0);
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <title>{title}</title>\n<style>{STYLE}</style>\n</head>\n<body>\n{body}</body>\n</html>\n"
        )
        .into_bytes()
    }
}

impl FromIterator<Self> for Html {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        Self(parts.into_iter().map(|part| part.0).collect())
    }
}

const STYLE: &str = "
body { font: 15px/1.4 system-ui, sans-serif; color: #1b2330; max-width: 60rem; margin: 0 auto; padding: 1rem }
section { margin-bottom: 3rem }
section + section { break-before: page }
h1 { font-size: 1.5rem; margin: 0 }
p { margin: .2rem 0 .8rem }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th { font-size: .8rem; color: #566173; border-bottom: 2px solid #1b2330 }
th, td { text-align: left; vertical-align: top; padding: .45rem .6rem .45rem 0 }
td { border-bottom: 1px solid #d5dae2 }
tr { break-inside: avoid }
time { white-space: nowrap; font-weight: 600 }
a { color: #1a5fb4 }
.note { color: #566173; white-space: pre-line; overflow-wrap: anywhere }
.breach { color: #b3261e; font-weight: 600 }
@media print { body { font-size: 10pt; padding: 0 } section { margin: 0 } a { color: inherit } }
";
