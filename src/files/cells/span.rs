//! Spans of time and time windows in one cell.

use super::{
    Cell, Expected, Moment,
    clock::{A_TIME, Dial, without_meridiem},
};
use crate::{
    files::text::{Meaning, fold, vocabulary},
    time::{Clock, Span},
};

const A_SPAN: &str = "a span such as 08:00-17:00 or 9 AM to 5 PM";
const A_WINDOW: &str = "a window such as 08:00-12:00, 1pm - 3pm, morning or after 14:00";

/// When a task may be done. An end that is not given is open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Window {
    pub start: Option<Moment>,
    pub end: Option<Moment>,
}

impl Window {
    fn of_part_of_day(meanings: &[Meaning]) -> Option<Self> {
        let at = |hour| Some(Moment::at(Clock::at(hour, 0)));
        meanings.iter().find_map(|meaning| match meaning {
            Meaning::Morning => Some(Self { start: None, end: at(12) }),
            Meaning::Afternoon => Some(Self { start: at(12), end: None }),
            Meaning::Evening => Some(Self { start: at(17), end: None }),
            Meaning::AnyTime | Meaning::Nothing => Some(Self::default()),
            _ => None,
        })
    }

    /// Whether it is one moment, as an appointment is.
    pub fn is_exact(self) -> bool {
        self.start.is_some() && self.start == self.end
    }
}

/// The end of a span in the afternoon, if as written it would be on the next morning: `8:00-4:30`.
pub(crate) fn afternoon_end(start: Moment, end: Moment) -> Option<Moment> {
    let is_same_day = end.date.is_none() || end.date == start.date;
    end.in_afternoon().filter(|later| is_same_day && end.clock < start.clock && start.clock < later.clock)
}

impl Cell<'_> {
    /// What follows the first words, if those have this meaning.
    pub(super) fn after_words(self, meaning: Meaning) -> Option<Self> {
        let cuts = self.text.match_indices(' ').take(4).map(|(at, _)| at);
        let is_lead = |&at: &usize| vocabulary().means(&self.text[..at], meaning);
        let cut =
            cuts.filter(|_| self.text.starts_with(|letter: char| !letter.is_ascii_digit())).filter(is_lead).last();
        cut.map(|at| self.part(&self.text[at..]))
    }

    /// Both ends of a span such as `08:00-17:00` or `1 to 5 PM`.
    pub fn moments(self) -> Result<(Moment, Moment), Expected> {
        let both = |from: Self, to: Self| {
            let (mut start, end) = (from.moment()?, to.moment()?);
            let closes = start.clock.and(end.clock).ok_or(A_TIME)?;
            if to.text.ends_with(['m', 'M', 'p', '.']) && without_meridiem(&fold(to.text)).1 == Some(true) {
                start = start.in_afternoon().filter(|later| later.clock <= Some(closes)).unwrap_or(start);
            }
            Ok((start, Moment { date: end.date.or(start.date.filter(|_| end.clock >= start.clock)), ..end }))
        };
        let found = match self.after_words(Meaning::Between) {
            Some(rest) => rest.ends(&[Meaning::To, Meaning::And], both),
            None => self.ends(&[Meaning::To], both),
        };
        // "Morning (8-12)".
        let in_brackets = || self.part(self.text.split_once('(')?.1.strip_suffix(')')?).ends(&[Meaning::To], both);
        found.or_else(in_brackets).unwrap_or_else(|| Err(A_SPAN.into()))
    }

    /// A span that was typed. An end before the start is on the next day, unless it is written as in `9-5`.
    pub fn span(self) -> Result<Span, Expected> {
        let (start, end) = self.moments()?;
        let end = afternoon_end(start, end).filter(|_| end.dial == Dial::Bare).unwrap_or(end);
        Ok(Span::between(start.on(None), end.on(start.date).min(Clock::LIMIT)))
    }

    /// `Morning`, `PM only`, or `2027-03-25 AM`.
    fn part_of_day(self) -> Option<Window> {
        let whole = Window::of_part_of_day(vocabulary().meanings(self.text));
        let (first, last) = match self.text.rsplit_once(' ') {
            Some(halves) if whole.is_none() => halves,
            _ => return whole,
        };
        let part =
            |word| Window::of_part_of_day(vocabulary().meanings(word)).filter(|window| *window != Window::default());
        if let Some((window, date)) = part(last).zip(self.part(first).calendar_date().ok()) {
            let dated = |moment: Moment| Moment { date: Some(date), ..moment };
            return Some(Window {
                start: Some(dated(window.start.unwrap_or(Moment::at(Clock::MIDNIGHT)))),
                end: window.end.map(dated),
            });
        }
        let is_only = |word| vocabulary().means(word, Meaning::Only);
        part(first).filter(|_| is_only(last)).or_else(|| part(last).filter(|_| is_only(first)))
    }

    fn window(self) -> Result<Window, Expected> {
        match self.moments() {
            Ok((start, end)) => return Ok(Window { start: Some(start), end: Some(end) }),
            Err(expected) if expected.needs_date_order => return Err(expected),
            Err(_) => {}
        }
        let time = |cell: Option<Self>| cell?.moment().ok().filter(|moment| moment.clock.is_some());
        let signed = |marks: [char; 2]| Some(self.part(self.text.strip_prefix(marks)?.trim_start_matches('=')));
        let open_ended = || Some(self.part(self.text.strip_suffix(['+', '-'])?));
        let start = time(self.after_words(Meaning::After).or_else(|| signed(['>', '≥'])).or_else(open_ended));
        let end = time(self.after_words(Meaning::Before).or_else(|| signed(['<', '≤'])));
        let exact =
            || time(self.after_words(Meaning::At).or(Some(self))).map(|at| Window { start: Some(at), end: Some(at) });
        self.part_of_day()
            .or((start.is_some() || end.is_some()).then_some(Window { start, end }))
            .or_else(exact)
            .ok_or_else(|| A_WINDOW.into())
    }

    /// Each window of a list such as `8-12 / 14-16`.
    pub fn windows(self) -> Result<Vec<Window>, Expected> {
        let is_span = |cell: Self| cell.moments().is_ok();
        let two = |item: Self| {
            let has_room = item.text.len() > 8 && item.text.contains([' ', '/', '&']);
            let mut cuts = has_room.then(|| item.cuts(&["/", "&", "+", " "], &[Meaning::And])).into_iter().flatten();
            cuts.find(|&(first, second)| is_span(first) && is_span(second))
        };
        let mut windows = Vec::new();
        for item in self.list() {
            match two(item) {
                Some((first, second)) => windows.extend([first.window()?, second.window()?]),
                None => windows.push(item.window()?),
            }
        }
        Ok(windows)
    }
}
