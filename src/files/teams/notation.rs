//! How competencies, needs and days are written in one cell. The window's fields use the same spellings.

use crate::{
    files::{Cell, Expected, Value, report::quoted, text::Unit},
    teams::{Competency, Days, Job, Need, Period},
    time::Seconds,
};

const TIMES: [char; 4] = ['x', 'X', '×', '*'];

fn competency(item: Cell<'_>) -> Result<Competency, Expected> {
    let (name, level) = item.name_and_level()?;
    if level > Competency::MOST_LEVEL {
        return Err("a level of at most 1,000".into());
    }
    Ok(Competency { name, level })
}

fn without_repeats<'a>(names: impl Iterator<Item = &'a String>) -> Result<(), Expected> {
    let mut seen = std::collections::HashSet::new();
    let repeated = names.into_iter().find(|name| !seen.insert(name.to_lowercase()));
    repeated.map_or(Ok(()), |name| Err(format!("each competency once, and {} comes twice", quoted(name)).into()))
}

/// `welding:3;ndt`.
pub(crate) fn competencies(cell: Cell<'_>) -> Result<Vec<Competency>, Expected> {
    competencies_in(cell.list().filter(|item| !item.is_nothing()).collect())
}

pub(super) fn competencies_in(items: Vec<Cell<'_>>) -> Result<Vec<Competency>, Expected> {
    let held: Vec<_> = items.into_iter().map(competency).collect::<Result<_, _>>()?;
    without_repeats(held.iter().map(|held| &held.name))?;
    Ok(held)
}

/// An item without its headcount, and that: `welding:3x2`, `welding x2` or `2x welding`. `flex2` is a name.
fn split_headcount(text: &str) -> Option<(&str, &str)> {
    let is_number = |text: &str| !text.trim().is_empty() && text.trim().bytes().all(|byte| byte.is_ascii_digit());
    let is_set_apart =
        |rest: &str| rest.ends_with(' ') || rest.contains(':') || !text[rest.len()..].starts_with(['x', 'X']);
    let after = text.rsplit_once(TIMES).filter(|(rest, count)| is_number(count) && is_set_apart(rest));
    let before = text.split_once(TIMES).filter(|(count, rest)| is_number(count) && rest.starts_with(' '));
    after.or(before.map(|(count, rest)| (rest, count)))
}

fn need(item: Cell<'_>) -> Result<Need, Expected> {
    let (needed, headcount) = split_headcount(item.text).unwrap_or((item.text, "1"));
    let headcount = item.part(headcount).count_in(1..=Period::MOST_PEOPLE as u32);
    let competency = competency(item.part(needed))
        .map_err(|_| "needs such as welding:3x2, which is two people of level 3, with levels of at most 1,000")?;
    Ok(Need { competency, headcount: headcount.map_err(|expected| expected.of("a headcount"))? })
}

/// `welding:3x2;ndt`.
pub(crate) fn needs(cell: Cell<'_>) -> Result<Vec<Need>, Expected> {
    needs_in(cell.list().filter(|item| !item.is_placeholder()).collect())
}

pub(super) fn needs_in(items: Vec<Cell<'_>>) -> Result<Vec<Need>, Expected> {
    let needs: Vec<_> = items.into_iter().map(need).collect::<Result<_, _>>()?;
    if !(1..=Job::MOST_NEEDS).contains(&needs.len()) {
        return Err("from 1 to 32 needs, such as welding:3x2".into());
    }
    without_repeats(needs.iter().map(|need| &need.competency.name))?;
    Ok(needs)
}

/// `2027-03-01..2027-03-05`, or one day.
pub(crate) fn days(cell: Cell<'_>) -> Result<Days, Expected> {
    cell.period().map(|(first, last)| Days { first: first.into(), last: last.into() })
}

/// `2027-03-01..2027-03-05;2027-03-12`.
pub(crate) fn absences(cell: Cell<'_>) -> Result<Vec<Days>, Expected> {
    Ok(cell.periods()?.into_iter().map(|(first, last)| Days { first: first.into(), last: last.into() }).collect())
}

/// A part of a day. A bare number is hours.
pub(crate) fn hours(cell: Cell<'_>) -> Result<Seconds, Expected> {
    let time = Cell { unit: Some(Unit::Hours), ..cell }.duration().ok().filter(|&time| time <= Seconds::DAY);
    time.ok_or_else(|| "hours from 0 to 24, such as 8, 7.5 or 7:30".into())
}

/// With the four decimals that tell every second apart.
pub(crate) fn in_hours(time: Seconds) -> f64 {
    (time.minutes() / 60.0 * 1e4).round() / 1e4
}

pub(crate) fn written_competencies(held: &[Competency]) -> Value {
    Value::list(held.iter().map(|held| format!("{}:{}", held.name, held.level)))
}

pub(crate) fn written_needs(needs: &[Need]) -> Value {
    Value::list(
        needs.iter().map(|need| format!("{}:{}x{}", need.competency.name, need.competency.level, need.headcount)),
    )
}

pub(crate) fn written_absences(absences: &[Days]) -> Value {
    Value::list(absences.iter().map(|days| format!("{}..{}", days.first, days.last)))
}
