//! One duty laid out for people to read, with what it costs and what it breaks.

use super::{
    Cost, DriverId, Duty, Problem, TripId, Violation, ViolationKind,
    segment::{Changes, Link, Segment},
};
use crate::time::{Clock, Seconds, Span};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Schedule {
    pub name: String,
    pub driver: Option<DriverId>,
    /// That of its first trip.
    pub day: u8,
    /// In time order. With none, everything else is zero too.
    pub trips: Vec<TripId>,
    /// All the time from signing on to the end of paid time in which nothing is driven, in order.
    pub gaps: Vec<Gap>,
    /// From signing on to signing off.
    pub span: Span,
    /// The moment at which the spread reaches the normal length.
    pub normal_end: Clock,
    pub spread: Seconds,
    pub driving: Seconds,
    pub idle: Seconds,
    pub overtime: Seconds,
    pub is_split: bool,
    pub changes: Changes,
    /// With the price of its violations.
    pub cost: Cost,
    pub violations: Vec<Violation>,
}

/// A stretch of a duty in which nothing is driven.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Gap {
    pub span: Span,
    pub kind: GapKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GapKind {
    /// Paid time between trips.
    Idle,
    Break,
    /// The gap of a split duty.
    Unpaid,
    /// Paid time after signing off, up to the normal length.
    Unused,
    SignOn,
    SignOff,
}

impl GapKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Idle => "Idle",
            Self::Break => "Break",
            Self::Unpaid => "Unpaid gap",
            Self::Unused => "Paid but unused",
            Self::SignOn => "Sign on",
            Self::SignOff => "Sign off",
        }
    }
}

/// A span as a clock on the wall shows it, since signing on may begin before the day does.
pub(crate) fn on_the_clock(span: Span) -> Span {
    let shown = |time: Clock| if time < Clock::MIDNIGHT { Clock(time.0.rem_euclid(Seconds::DAY.0)) } else { time };
    Span { start: shown(span.start), end: shown(span.end) }
}

impl Problem {
    pub fn schedule(&self, duty: &Duty) -> Schedule {
        let settings = self.settings();
        let (mut trips, driver) = (duty.trips.clone(), self.drivers.get(&duty.driver).copied());
        self.timetable.sort(&mut trips);
        let Some(segment) = self.segment(trips.iter().copied()) else {
            return Schedule { name: duty.name.clone(), driver, ..Schedule::default() };
        };
        let (mut gaps, mut violations) = self.gaps_and_violations(&trips, &segment);
        place_break(&mut gaps, segment.paid_break(settings));

        let span = segment.signed_span(settings);
        if settings.sign_on > Seconds::ZERO {
            gaps.insert(0, Gap { span: Span { end: segment.span.start, ..span }, kind: GapKind::SignOn });
        }
        if settings.sign_off > Seconds::ZERO {
            gaps.push(Gap { span: Span { start: segment.span.end, ..span }, kind: GapKind::SignOff });
        }
        let mut normal_end = span.start + settings.normal;
        if gaps.iter().any(|gap| gap.kind == GapKind::Unpaid && gap.span.start <= normal_end) {
            normal_end += segment.unpaid();
        }
        if normal_end > span.end {
            gaps.push(Gap { span: Span { start: span.end, end: normal_end }, kind: GapKind::Unused });
        }

        let [total, part] = segment.break_lack(settings);
        let (spread, whole) = (segment.excess_spread(settings), segment.excess_span(settings));
        let (driving, last) = (segment.excess_driving(settings), trips.last().copied());
        violations.extend((spread > Seconds::ZERO).then_some((last, ViolationKind::TooLong { by: spread })));
        violations.extend((whole > Seconds::ZERO).then_some((last, ViolationKind::LongSpan { by: whole })));
        violations.extend((driving > Seconds::ZERO).then_some((None, ViolationKind::LongDriving { by: driving })));
        violations.extend((total > Seconds::ZERO).then_some((None, ViolationKind::ShortBreak { by: total })));
        violations.extend((part > total).then_some((None, ViolationKind::ShortBreakPart { by: part })));
        Schedule {
            name: duty.name.clone(),
            driver,
            day: self.pieces[trips[0]].day,
            gaps,
            span,
            normal_end,
            spread: segment.spread(settings),
            driving: segment.driving(),
            idle: segment.idle(settings),
            overtime: segment.overtime(settings),
            is_split: segment.is_split(),
            changes: segment.changes,
            cost: segment.penalised_cost(settings),
            violations: violations
                .into_iter()
                .map(|(trip, kind)| Violation { duty: Some(duty.name.clone()), trip, kind })
                .collect(),
            trips,
        }
    }

    /// The gaps between `trips`, whose segment is `whole`, and what is wrong with each link.
    fn gaps_and_violations(
        &self,
        trips: &[TripId],
        whole: &Segment,
    ) -> (Vec<Gap>, Vec<(Option<TripId>, ViolationKind)>) {
        let settings = self.settings();
        let (mut gaps, mut violations) = (Vec::new(), Vec::new());
        let (mut so_far, mut latest, mut unpaid) = (Segment::of(self.pieces[trips[0]]), trips[0], whole.is_split());
        for (&previous, &trip) in trips.iter().zip(&trips[1..]) {
            let next = Segment::of(self.pieces[trip]);
            let Link { gap, overlap, transfer_lack, leaves_group, leaves_day } =
                Link::between(&so_far, &next, settings);
            let is_unpaid = gap == whole.unpaid() && std::mem::take(&mut unpaid);
            if gap > Seconds::ZERO {
                let kind = if is_unpaid { GapKind::Unpaid } else { GapKind::Idle };
                gaps.push(Gap { span: Span { start: so_far.span.end, end: next.span.start }, kind });
            }
            let found = [
                (overlap > Seconds::ZERO).then_some(ViolationKind::Overlap { with: latest, by: overlap }),
                (transfer_lack > Seconds::ZERO)
                    .then_some(ViolationKind::ShortTransfer { after: previous, by: transfer_lack }),
                leaves_day.then_some(ViolationKind::OtherDay),
                leaves_group.then_some(ViolationKind::OtherGroup { after: previous }),
                (settings.splits_at(gap) && !is_unpaid).then_some(ViolationKind::SecondSplit),
            ];
            violations.extend(found.into_iter().flatten().map(|kind| (Some(trip), kind)));
            if next.span.end >= so_far.span.end {
                latest = trip;
            }
            so_far = so_far.then(&next, settings);
        }
        (gaps, violations)
    }
}

/// Turns `paid_break` of the idle time into a break, taking the longest gaps first.
fn place_break(gaps: &mut Vec<Gap>, mut paid_break: Seconds) {
    while paid_break > Seconds::ZERO {
        let idle = (0..gaps.len()).rev().filter(|&at| gaps[at].kind == GapKind::Idle);
        let Some(at) = idle.max_by_key(|&at| gaps[at].span.length()) else { return };
        let Span { start, end } = gaps[at].span;
        let middle = end.min(start + paid_break);
        gaps[at] = Gap { span: Span { start, end: middle }, kind: GapKind::Break };
        if middle < end {
            gaps.insert(at + 1, Gap { span: Span { start: middle, end }, kind: GapKind::Idle });
        }
        paid_break -= middle - start;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        duties::{Timetable, Weight, testing::*},
        solve::Phrasing,
    };

    /// The cost in minutes and the violations of one duty that holds every trip.
    fn judge(timetable: Timetable) -> (i64, Vec<String>) {
        let (problem, schedule) = duty_of_all(timetable);
        (
            schedule.cost.minutes() as i64,
            schedule.violations.iter().map(|violation| violation.describe(&problem, Phrasing::Is)).collect(),
        )
    }

    fn duty_of_all(timetable: Timetable) -> (Problem, Schedule) {
        let duty = Duty::new("D1", timetable.trip_ids().rev().collect());
        let problem = problem(timetable);
        let schedule = problem.schedule(&duty);
        (problem, schedule)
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
    fn signing_on_and_off_is_work_and_the_span_counts_the_unpaid_gap() {
        let mut timetable = timetable(&[(240, 480), (1170, 1400)]);
        let rules = &mut timetable.settings;
        (rules.split_gap, rules.sign_on, rules.sign_off) = (minutes(120), minutes(15), minutes(5));
        assert_eq!(judge(timetable.clone()), (10, vec![]));
        timetable.settings.max_span = minutes(780);
        assert_eq!(judge(timetable).1, ["D1 is 6 h 40 over the limit of 13 h from signing on to signing off"]);
    }

    #[test]
    fn only_a_long_enough_gap_interrupts_continuous_driving() {
        let limited = |trips| {
            let mut timetable = timetable(trips);
            timetable.settings.max_continuous_driving = minutes(270);
            judge(timetable).1
        };
        assert_eq!(limited(&[(0, 200), (230, 480)]), [""; 0]);
        let too_long = "D1 drives 3 h over the limit of 4 h 30 without a break of 30 min";
        assert_eq!(limited(&[(0, 200), (229, 479)]), [too_long]);
    }

    #[test]
    fn each_part_of_the_cost_has_its_weight_and_a_crew_stays_in_its_line_group() {
        let mut timetable = timetable(&[(0, 200), (210, 300), (500, 700)]);
        for (trip, (line, from, to)) in
            timetable.trips.iter_mut().zip([("1", "A", "B"), ("2", "C", "D"), ("3", "D", "")])
        {
            (trip.line, trip.start_place, trip.end_place) = (line.into(), from.into(), to.into());
        }
        let rules = &mut timetable.settings;
        (rules.overtime_weight, rules.idle_weight) = (Weight::nearest(1.5), Weight::nearest(0.2));
        (rules.split_gap, rules.split_duty_cost, rules.crew_cost) = (minutes(120), minutes(400), minutes(5000));
        (rules.place_change_cost, rules.line_change_cost) = (minutes(7), minutes(50));
        assert_eq!(judge(timetable.clone()), (30 + 2 + 400 + 5000 + 7 + 100, vec![]));
        (timetable.trips[0].line_group, timetable.trips[1].line_group) = ("North".into(), "South".into());
        assert_eq!(judge(timetable).1, ["D1 goes from the line group North to South for V2"]);
    }

    #[test]
    fn pauses_add_up_to_the_idle_time_and_violations_match_the_penalty() {
        for seed in 0..1024 {
            let (problem, schedule) = duty_of_all(tiny_timetable(seed, 3));
            let is_idle = |gap: &&Gap| matches!(gap.kind, GapKind::Idle | GapKind::Unused);
            let idle: Seconds = schedule.gaps.iter().filter(is_idle).map(|gap| gap.span.length()).sum();
            assert_eq!(idle, schedule.idle, "seed {seed}");
            let expected = plain_cost(&problem.timetable, &schedule.trips).map(|(cost, _)| cost);
            assert_eq!(schedule.violations.is_empty().then_some(schedule.cost), expected, "seed {seed}");
            assert_eq!(problem.valid_segment(&schedule.trips).is_some(), expected.is_some(), "seed {seed}");
        }
    }
}
