//! Spans whose PM is left out, and durations whose unit is in another column.

use crate::{
    files::{
        Cell, Expected, Row,
        cells::{Dial, Moment, afternoon_end},
        columns::Content,
        doubt::Topic,
        text::Unit,
    },
    time::{Clock, Seconds, Span},
};

/// What a span is of, which says what is plausible for it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SpanKind<'a> {
    Shift,
    /// Some hours inside one of these shifts.
    Window(&'a [Span]),
    /// Never half a day long: a break inside this shift, or a trip.
    Short(&'a [Span]),
}

fn counts_to_24(row: &Row<'_, '_>) -> bool {
    let is_late = |text: &str| {
        text.split(|letter: char| !letter.is_ascii_digit() && letter != ':')
            .any(|time| Cell::plain(time).clock().is_ok_and(|clock| time.contains(':') && clock >= Clock::at(13, 0)))
    };
    let columns = row.table.matched().filter(|(field, _)| matches!(field.content, Content::Time | Content::Span));
    columns.flat_map(|(_, claim)| row.table.layout.column(claim.columns[0]).texts()).any(is_late)
}

/// Moves the ends of a span into the afternoon where it is on the twelve-hour clock, as `8:00-4:30` and `1-3` are, and
/// says so.
pub(crate) fn settle_dial(
    row: &mut Row<'_, '_>,
    field: &str,
    [start, end]: [Option<Moment>; 2],
    kind: SpanKind<'_>,
) -> [Option<Moment>; 2] {
    let (written, chosen) = ([start, end], row.table.reading(Topic::CLOCK.name));
    let shifts = match kind {
        SpanKind::Shift => &[][..],
        SpanKind::Window(shifts) | SpanKind::Short(shifts) => shifts,
    };
    let is_in_a_shift = |[start, end]: [Option<Moment>; 2]| {
        let [start, end] =
            [start.or(end), end.or(start)].map(|moment| moment.and_then(|moment| moment.clock).unwrap_or_default());
        let span = Span::between(start, end);
        shifts.iter().any(|&shift| span.meets(shift) || span.shifted(Seconds::DAY).meets(shift))
    };
    let is_early = |moment: &Moment| moment.clock < Some(Clock::at(7, 0));
    let ends_later = start.zip(end).and_then(|(start, end)| afternoon_end(start, end)).map(|end| [start, Some(end)]);
    let both_later = || {
        let later = written.map(|moment| moment.and_then(Moment::in_afternoon));
        let is_whole = later.iter().flatten().count() == written.iter().flatten().count()
            && start.or(end).as_ref().is_some_and(is_early);
        let is_likely = || {
            if shifts.is_empty() {
                chosen == Some("12") && start.is_some_and(|start| start.clock < Some(Clock::at(5, 0)))
            } else {
                !is_in_a_shift(written) && is_in_a_shift(later)
            }
        };
        (is_whole && is_likely()).then_some(later)
    };
    let Some(later) = ends_later.or_else(both_later).filter(|_| chosen != Some("24")) else { return written };
    if chosen.is_some() {
        return later;
    }
    let is_bare = end.or(start).is_some_and(|moment| moment.dial == Dial::Bare);
    // A spreadsheet pads its times, so there a zero shows nothing.
    let is_taken = match ends_later {
        _ if is_bare => true,
        Some(_) => matches!(kind, SpanKind::Short(_)) || !counts_to_24(row),
        None => row.table.grid.is_sheet && !counts_to_24(row),
    };
    let [from, to] = if is_taken { later } else { written }
        .map(|moment| moment.and_then(|moment| moment.clock).map(|clock| clock.to_string()).unwrap_or_default());
    let partner = row.table.spec.fields.iter().find(|known| known.name == field).and_then(|known| known.end);
    let cells: Vec<_> = [Some(field), partner]
        .into_iter()
        .flatten()
        .map(|field| row.text(field))
        .filter(|text| !text.is_empty())
        .collect();
    let (values, clock) = if is_taken { (["12", "24"], "twelve-hour") } else { (["24", "12"], "24-hour") };
    let text = format!("has times with no AM or PM, read on the {clock} clock: {} is {from}-{to}", cells.join("-"));
    let mut doubt = Topic::CLOCK.doubt(row.table.spec.name, &values).showing([cells.join("-")]);
    doubt.subject = format!("{clock} clock");
    row.doubt(field, text, doubt);
    if is_taken { later } else { written }
}

/// The field `duration`, in the row's own unit if `duration_unit` gives one.
pub(crate) fn duration(row: &Row<'_, '_>) -> impl Fn(Cell<'_>) -> Result<Seconds, Expected> + use<> {
    let stated = row.table.cell(row.index, "duration_unit").filter(|cell| !cell.is_placeholder());
    let unit = stated.map(|cell| Unit::named(cell.text).filter(|unit| unit.seconds().is_some()));
    let is_default =
        row.table.column("duration").is_none_or(|column| row.table.grid.cell(row.index, column).is_empty());
    move |cell| match unit.filter(|_| !is_default) {
        Some(None) => Err("its unit to be minutes, hours, seconds or days".into()),
        unit => Cell { unit: unit.flatten().or(cell.unit), ..cell }.duration(),
    }
}
