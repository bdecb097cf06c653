//! One duty laid out for people to read, with what it costs and what it breaks.

use super::{
    Cost, Duty, Problem, TripId, Violation, ViolationKind,
    segment::{Link, Segment},
};
use crate::time::{Clock, Seconds, Span};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Roster {
    pub name: String,
    /// In time order. With none, everything else is zero too.
    pub trips: Vec<TripId>,
    /// All the time from the first start to the end of paid time in which nothing is driven, in order.
    pub pauses: Vec<Pause>,
    /// From the first start to the last end.
    pub span: Span,
    /// The moment at which the spread reaches the normal length.
    pub normal_end: Clock,
    pub spread: Seconds,
    pub driving: Seconds,
    pub idle: Seconds,
    pub overtime: Seconds,
    pub is_split: bool,
    pub vehicle_changes: u32,
    /// With the price of its violations.
    pub cost: Cost,
    pub violations: Vec<Violation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pause {
    pub span: Span,
    pub kind: PauseKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PauseKind {
    /// Paid time between trips.
    Idle,
    Break,
    /// The gap of a split duty.
    Unpaid,
    /// Paid time after the last trip, up to the normal length.
    Unused,
}

impl PauseKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Idle => "Idle",
            Self::Break => "Break",
            Self::Unpaid => "Unpaid gap",
            Self::Unused => "Paid but unused",
        }
    }
}

impl Problem {
    pub fn roster(&self, duty: &Duty) -> Roster {
        let settings = self.settings();
        let mut trips = duty.trips.clone();
        self.timetable.sort(&mut trips);
        let Some(segment) = self.segment(trips.iter().copied()) else {
            return Roster { name: duty.name.clone(), ..Roster::default() };
        };
        let (mut pauses, mut violations) = self.gaps_and_violations(&trips, &segment);
        place_break(&mut pauses, segment.paid_break(settings));

        let mut normal_end = segment.span.start + settings.normal;
        if pauses.iter().any(|pause| pause.kind == PauseKind::Unpaid && pause.span.start <= normal_end) {
            normal_end += segment.unpaid();
        }
        if normal_end > segment.span.end {
            pauses.push(Pause { span: Span { start: segment.span.end, end: normal_end }, kind: PauseKind::Unused });
        }

        let (excess, [total, part]) = (segment.excess_spread(settings), segment.break_lack(settings));
        violations
            .extend((excess > Seconds::ZERO).then_some((trips.last().copied(), ViolationKind::TooLong { by: excess })));
        violations.extend((total > Seconds::ZERO).then_some((None, ViolationKind::ShortBreak { by: total })));
        violations.extend((part > total).then_some((None, ViolationKind::ShortBreakPart { by: part })));
        Roster {
            name: duty.name.clone(),
            pauses,
            span: segment.span,
            normal_end,
            spread: segment.spread(),
            driving: segment.span.length() - segment.gaps,
            idle: segment.idle(settings),
            overtime: segment.overtime(settings),
            is_split: segment.is_split(),
            vehicle_changes: segment.vehicle_changes,
            cost: segment.penalised_cost(settings),
            violations: violations
                .into_iter()
                .map(|(trip, fault)| Violation { duty: Some(duty.name.clone()), trip, fault })
                .collect(),
            trips,
        }
    }

    /// The gaps between `trips`, whose segment is `whole`, and what is wrong with each link.
    fn gaps_and_violations(
        &self,
        trips: &[TripId],
        whole: &Segment,
    ) -> (Vec<Pause>, Vec<(Option<TripId>, ViolationKind)>) {
        let settings = self.settings();
        let (mut pauses, mut violations) = (Vec::new(), Vec::new());
        let (mut so_far, mut latest, mut unpaid) = (Segment::of(self.pieces[trips[0]]), trips[0], whole.is_split());
        for (&previous, &trip) in trips.iter().zip(&trips[1..]) {
            let next = Segment::of(self.pieces[trip]);
            let Link { gap, overlap, transfer_lack, .. } = Link::between(&so_far, &next, settings);
            let is_unpaid = gap == whole.unpaid() && std::mem::take(&mut unpaid);
            if gap > Seconds::ZERO {
                let kind = if is_unpaid { PauseKind::Unpaid } else { PauseKind::Idle };
                pauses.push(Pause { span: Span { start: so_far.span.end, end: next.span.start }, kind });
            }
            let found = [
                (overlap > Seconds::ZERO).then_some(ViolationKind::Overlap { with: latest, by: overlap }),
                (transfer_lack > Seconds::ZERO)
                    .then_some(ViolationKind::ShortTransfer { after: previous, by: transfer_lack }),
                (settings.splits_at(gap) && !is_unpaid).then_some(ViolationKind::SecondSplit),
            ];
            violations.extend(found.into_iter().flatten().map(|fault| (Some(trip), fault)));
            if next.span.end >= so_far.span.end {
                latest = trip;
            }
            so_far = so_far.then(&next, settings);
        }
        (pauses, violations)
    }
}

/// Turns `paid_break` of the idle time into a break, taking the longest gaps first.
fn place_break(pauses: &mut Vec<Pause>, mut paid_break: Seconds) {
    while paid_break > Seconds::ZERO {
        let idle = (0..pauses.len()).rev().filter(|&at| pauses[at].kind == PauseKind::Idle);
        let Some(at) = idle.max_by_key(|&at| pauses[at].span.length()) else { return };
        let Span { start, end } = pauses[at].span;
        let middle = end.min(start + paid_break);
        pauses[at] = Pause { span: Span { start, end: middle }, kind: PauseKind::Break };
        if middle < end {
            pauses.insert(at + 1, Pause { span: Span { start: middle, end }, kind: PauseKind::Idle });
        }
        paid_break -= middle - start;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        duties::{Timetable, testing::*},
        solve::Mood,
    };

    /// The cost in minutes and the violations of one duty that holds every trip.
    fn judge(timetable: Timetable) -> (i64, Vec<String>) {
        let (problem, roster) = roster_of_all(timetable);
        (roster.cost.0 / 60, roster.violations.iter().map(|violation| violation.describe(&problem, Mood::Is)).collect())
    }

    fn roster_of_all(timetable: Timetable) -> (Problem, Roster) {
        let duty = Duty { name: "D1".into(), trips: timetable.trip_ids().rev().collect() };
        let problem = problem(timetable);
        let roster = problem.roster(&duty);
        (problem, roster)
    }

    #[test]
    fn a_short_duty_is_idle_until_the_normal_length_and_a_long_one_pays_overtime() {
        assert_eq!(judge(timetable(&[(0, 100), (130, 300)])), (30 + 180, vec![]));
        assert_eq!(judge(timetable(&[(0, 300), (310, 540)])), (10 + 60, vec![]));
    }

    #[test]
    fn each_minute_of_overlap_or_excess_spread_costs_a_thousand() {
        let overlap = judge(timetable(&[(0, 300), (295, 480)]));
        assert_eq!(overlap, (5000, vec!["V2 overlaps V1 by 5 min in D1".into()]));
        let excess = judge(timetable(&[(0, 300), (300, 602)]));
        assert_eq!(excess, (122 + 2000, vec!["D1 is 2 min longer than the limit of 10 h".into()]));
    }

    #[test]
    fn a_trip_inside_another_overlaps_it_even_after_a_third() {
        let (_, violations) = judge(timetable(&[(0, 480), (10, 20), (30, 30)]));
        assert_eq!(violations, ["V2 overlaps V1 by 10 min in D1", "V3 overlaps V1 by 1 s in D1"]);
    }

    #[test]
    fn a_break_may_come_in_parts_and_is_not_idle() {
        let with_break = |trips| {
            let mut timetable = timetable(trips);
            (timetable.settings.break_total, timetable.settings.break_part) = (minutes(30), minutes(15));
            judge(timetable)
        };
        assert_eq!(with_break(&[(0, 200), (220, 300), (315, 480)]), (5, vec![]));
        assert_eq!(with_break(&[(0, 200), (200, 360)]), (120, vec![]));
        assert_eq!(with_break(&[(0, 200), (220, 480)]).1, ["D1 is 10 min short of its break of 30 min"]);
        let scattered = with_break(&[(0, 100), (110, 200), (210, 300), (310, 480)]).1;
        assert_eq!(scattered, ["D1 has no gap of 15 min for its break; the longest is 10 min"]);
    }

    #[test]
    fn a_change_of_place_takes_time_and_a_change_of_vehicle_costs() {
        let mut timetable = timetable(&[(0, 200), (205, 300), (300, 480)]);
        (timetable.settings.transfer, timetable.settings.vehicle_change_cost) = (minutes(8), minutes(7));
        let rows = [("1", "Quay", "Mill"), ("2", "Quay", "Park"), ("", "park", "")];
        for (trip, (vehicle, from, to)) in timetable.trips.iter_mut().zip(rows) {
            (trip.vehicle, trip.start_place, trip.end_place) = (vehicle.into(), from.into(), to.into());
        }
        let violation = "D1 is 3 min short of time to get from Mill to Quay for V2";
        assert_eq!(judge(timetable), (5 + 7 + 3000, vec![violation.into()]));
    }

    #[test]
    fn one_long_gap_is_unpaid_and_serves_as_the_break() {
        let split = |trips| {
            let mut timetable = timetable(trips);
            (timetable.settings.split_gap, timetable.settings.break_total) = (minutes(120), minutes(30));
            judge(timetable)
        };
        assert_eq!(split(&[(0, 240), (600, 850)]), (10, vec![]));
        let twice = split(&[(0, 100), (220, 300), (600, 700)]).1;
        assert_eq!(twice, ["D1 has more than one gap of 2 h or longer, one before V2"]);
    }

    #[test]
    fn pauses_add_up_to_the_idle_time_and_violations_match_the_penalty() {
        for seed in 0..600 {
            let (problem, roster) = roster_of_all(tiny_timetable(seed, 3));
            let is_idle = |pause: &&Pause| matches!(pause.kind, PauseKind::Idle | PauseKind::Unused);
            let idle: Seconds = roster.pauses.iter().filter(is_idle).map(|pause| pause.span.length()).sum();
            assert_eq!(idle, roster.idle, "seed {seed}");
            let expected = plain_cost(&problem.timetable, &roster.trips).map(|(cost, _)| cost);
            assert_eq!(roster.violations.is_empty().then_some(roster.cost), expected, "seed {seed}");
            assert_eq!(problem.valid_segment(&roster.trips).is_some(), expected.is_some(), "seed {seed}");
        }
    }
}
