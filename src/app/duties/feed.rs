//! What is asked before a GTFS feed is read.

use egui::Ui;

use crate::{
    app::widgets::{self, field},
    files::{Options, Question},
};

/// The settings that apply as a feed is read: name, label, and what holds while it is empty.
const SETTINGS: [(&str, &str, &str); 2] = [
    ("piece_minutes", "Longest piece", "120 minutes"),
    ("relief_points", "Relief points", "Every terminus, or Central; Quay"),
];

/// Shows nothing unless `questions` ask for a day. Returns whether `options` changed.
pub(in crate::app) fn feed_ui(ui: &mut Ui, options: &mut Options, questions: &[Question]) -> bool {
    let [Question::Day(days)] = questions else { return false };
    let before = options.clone();
    let words = |&(day, count): &(jiff::civil::Date, usize)| {
        format!("{} ({})", day.strftime("%a %-d %b %Y"), widgets::counted(count, "journey"))
    };
    let words: Vec<_> = days.iter().map(words).collect();
    let offered = days.iter().zip(&words).map(|(&(day, _), words)| (Some(day), words.as_str()));
    let offered: Vec<_> = [(None, "Choose…")].into_iter().chain(offered).collect();
    options.day = field::choice(ui, "Day to plan", options.day, &offered).unwrap_or(options.day);
    let shown = options.day.map(|day| day.to_string()).unwrap_or_default();
    options.day =
        field::hinted(ui, "Or any date", &shown, "YYYY-MM-DD", |cell| cell.date().map(Some)).unwrap_or(options.day);
    let is_week = options.settings.iter().any(|(name, _)| name == "last_date");
    if let Some(day) = options.day {
        let toggled = field::toggle(ui, "The week from that day, for a roster", is_week);
        if toggled.is_some() || options.day != before.day {
            let last = day.saturating_add(jiff::Span::new().days(6)).to_string();
            options.settings.retain(|(name, _)| name != "last_date");
            options.settings.extend(toggled.unwrap_or(is_week).then(|| ("last_date".to_owned(), last)));
        }
    }
    for (name, label, hint) in SETTINGS {
        let value = options.settings.iter().find(|(other, _)| other == name).map_or("", |(_, value)| value);
        if let Some(typed) = field::hinted(ui, label, value, hint, |cell| Ok(cell.text.to_owned())) {
            options.settings.retain(|(other, _)| other != name);
            options.settings.extend((!typed.is_empty()).then(|| (name.to_owned(), typed)));
        }
    }
    widgets::caption(ui, "Each vehicle's journeys are joined into pieces of work. Crews change only between pieces.");
    *options != before
}
