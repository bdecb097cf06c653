//! A timeline of rows over the hours of a day, as SVG.

use std::fmt::{self, Formatter};

use super::html::escape;
use crate::time::{Clock, Span};

/// Okabe and Ito's colours for colour-blind readers, then some of Paul Tol's, so ordered that neighbours differ most.
pub(crate) const ROW_COLOURS: [u32; 12] = [
    0x00_72b2, 0xe6_9f00, 0x00_9e73, 0xcc_79a7, 0x56_b4e9, 0xd5_5e00, 0x6a_5acd, 0x99_9933, 0xaa_4499, 0x44_aa99,
    0x8c_5a2b, 0x6b_7c93,
];

/// The colour of the row at this position, as CSS writes it.
pub(crate) fn row_colour(row: usize) -> String {
    format!("#{:06x}", ROW_COLOURS[row % ROW_COLOURS.len()])
}

/// In the order of drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Look {
    Shift,
    /// From the shift's end to the return.
    Overtime,
    Waiting,
    Travel,
    Break,
    Work,
    /// Work that breaks a rule.
    Violation,
    /// From a window's end to the moment that should have been inside it.
    Late,
}

pub(crate) struct Bar {
    pub look: Look,
    pub span: Span,
    /// Written on the bar, where it fits.
    pub label: String,
    /// Shown on hover.
    pub note: String,
}

pub(crate) struct Lane {
    pub name: String,
    pub has_violation: bool,
    pub bars: Vec<Bar>,
}

const MARGIN: f64 = 20.0;
const NAMES: f64 = 170.0;
const TOP: f64 = 84.0;
const PITCH: f64 = 32.0;
/// The width of a wide letter of a label, since SVG cannot measure text.
const LETTER: f64 = 7.0;
const STYLE: &str = "text{font:12px sans-serif;fill:#1a2130}.title{font-size:17px;font-weight:bold}\
                     .weak{fill:#5c6677}.label{font-size:11px;text-anchor:middle}.bad{fill:#c82838}";

impl Bar {
    pub fn plain(look: Look, span: Span) -> Self {
        Self { look, span, label: String::new(), note: String::new() }
    }
}

impl Look {
    const LEGEND: [(Self, &str); 8] = [
        (Self::Shift, "Shift"),
        (Self::Work, "Work"),
        (Self::Travel, "Travel"),
        (Self::Waiting, "Waiting"),
        (Self::Break, "Break"),
        (Self::Overtime, "Overtime"),
        (Self::Late, "Late"),
        (Self::Violation, "Breaks a rule"),
    ];

    /// Draws from `left` to `right`, about the height `y`.
    fn draw(self, out: &mut Formatter<'_>, [left, right]: [f64; 2], y: f64, colour: &str) -> fmt::Result {
        let (height, paint) = match self {
            Self::Shift => (26.0, r##"rx="4" fill="#edeff3""##.to_owned()),
            Self::Overtime => (26.0, r##"rx="4" fill="#fde7bf" stroke="#a86400""##.to_owned()),
            Self::Late => {
                let paint = r##"stroke="#a86400" stroke-width="3""##;
                return write!(out, r#"<path d="M{left:.1} {}H{:.1}" {paint}/>"#, y + 12.5, right.max(left + 1.5));
            }
            Self::Waiting => {
                let paint = r##"stroke="#5c6677" stroke-width="1.5" stroke-dasharray="1.5 3""##;
                return write!(out, r#"<path d="M{left:.1} {y}H{right:.1}" {paint}/>"#);
            }
            Self::Travel => (3.0, format!(r#"fill="{colour}""#)),
            Self::Break => (12.0, r##"rx="6" fill="#c3c9d4" stroke="#5c6677""##.to_owned()),
            Self::Work => (20.0, format!(r#"rx="3" fill="{colour}" fill-opacity="0.3" stroke="{colour}""#)),
            Self::Violation => {
                (20.0, r##"rx="3" fill="#fbe3e5" stroke="#c82838" stroke-width="2" stroke-dasharray="4 2""##.to_owned())
            }
        };
        let (top, width) = (y - height / 2.0, (right - left).max(1.5));
        write!(out, r#"<rect x="{left:.1}" y="{top}" width="{width:.1}" height="{height}" {paint}/>"#)
    }
}

/// `text` cut to `width`, or nothing if too little of it would be left.
fn fitted(text: &str, width: f64) -> String {
    match (width / LETTER) as usize {
        room if text.chars().count() <= room => escape(text),
        ..5 => String::new(),
        room => escape(&text.chars().take(room - 1).collect::<String>()) + "…",
    }
}

/// The hours that are drawn.
struct TimeAxis {
    first: i32,
    last: i32,
    hour_width: f64,
}

impl TimeAxis {
    fn over(lanes: &[Lane]) -> Self {
        let spans = || lanes.iter().flat_map(|lane| &lane.bars).map(|bar| bar.span);
        let first = spans().map(|span| span.start).min().map_or(8, |start| start.0 / 3600);
        let last = spans().map(|span| span.end.min(Clock::LIMIT)).max().map_or(17, |end| (end.0 + 3599) / 3600);
        let last = last.max(first + 1);
        Self { first, last, hour_width: (1000.0 / f64::from(last - first)).max(60.0) }
    }

    fn x(&self, clock: Clock) -> f64 {
        NAMES + (f64::from(clock.0) / 3600.0 - f64::from(self.first)) * self.hour_width
    }
}

fn draw_lane(out: &mut Formatter<'_>, axis: &TimeAxis, row: usize, lane: &Lane) -> fmt::Result {
    let (y, colour) = (TOP + (row as f64 + 0.5) * PITCH, row_colour(row));
    let (class, mark) = if lane.has_violation { (r#" class="bad""#, "! ") } else { ("", "") };
    let name = fitted(&format!("{mark}{}", lane.name), NAMES - MARGIN - 16.0);
    write!(out, r#"<circle cx="{}" cy="{y}" r="4.5" fill="{colour}"/>"#, MARGIN + 5.0)?;
    writeln!(out, r#"<text x="{}" y="{}"{class}>{name}</text>"#, MARGIN + 16.0, y + 4.0)?;
    let mut bars: Vec<_> =
        lane.bars.iter().filter(|bar| bar.look >= Look::Work || bar.span.end > bar.span.start).collect();
    bars.sort_by_key(|bar| bar.look);
    for bar in bars {
        let (left, right) = (axis.x(bar.span.start), axis.x(bar.span.end));
        out.write_str("<g>")?;
        if !bar.note.is_empty() {
            write!(out, "<title>{}</title>", escape(&bar.note))?;
        }
        bar.look.draw(out, [left, right], y, &colour)?;
        let label = fitted(&bar.label, right - left - 2.0);
        if !label.is_empty() {
            write!(out, r#"<text class="label" x="{:.1}" y="{}">{label}</text>"#, left.midpoint(right), y + 4.0)?;
        }
        out.write_str("</g>\n")?;
    }
    Ok(())
}

fn draw(out: &mut Formatter<'_>, title: &str, summary: &str, lanes: &[Lane]) -> fmt::Result {
    let (axis, bottom) = (TimeAxis::over(lanes), TOP + lanes.len() as f64 * PITCH);
    let (width, height) = ((axis.x(Clock::at(axis.last, 0)) + 2.0 * MARGIN).round(), bottom + 56.0);
    let size = format!(r#"width="{width}" height="{height}""#);
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}">"#)?;
    writeln!(out, r#"<title>{}</title><style>{STYLE}</style><rect {size} fill="white"/>"#, escape(title))?;
    writeln!(out, r#"<text class="title" x="{MARGIN}" y="32">{}</text>"#, escape(title))?;
    writeln!(out, r#"<text class="weak" x="{MARGIN}" y="51">{}</text>"#, escape(summary))?;
    for clock in (axis.first..=axis.last).map(|hour| Clock::at(hour, 0)) {
        let x = axis.x(clock);
        write!(out, r##"<path d="M{x:.1} {TOP}V{bottom}" stroke="#dce0e7"/>"##)?;
        writeln!(out, r#"<text class="label weak" x="{x:.1}" y="{}">{clock}</text>"#, TOP - 6.0)?;
    }
    lanes.iter().enumerate().try_for_each(|(row, lane)| draw_lane(out, &axis, row, lane))?;
    let is_used = |look| lanes.iter().flat_map(|lane| &lane.bars).any(|bar| bar.look == look);
    for (at, (look, name)) in Look::LEGEND.into_iter().filter(|&(look, _)| is_used(look)).enumerate() {
        let (x, y) = (NAMES + at as f64 * 110.0, bottom + 28.0);
        look.draw(out, [x, x + 28.0], y, &row_colour(0))?;
        writeln!(out, r#"<text class="weak" x="{}" y="{}">{name}</text>"#, x + 35.0, y + 4.0)?;
    }
    out.write_str("</svg>\n")
}

pub(crate) fn svg(title: &str, summary: &str, lanes: &[Lane]) -> Vec<u8> {
    fmt::from_fn(|out| draw(out, title, summary, lanes)).to_string().into_bytes()
}
