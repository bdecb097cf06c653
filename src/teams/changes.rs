//! How two plans differ. Their periods may differ too, so rows are matched by id.

use std::collections::{BTreeSet, HashMap};

use super::{JobId, Period, Plan};

/// What differs about one job.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Change {
    /// In the new period; `None` if that lacks it.
    pub job: Option<JobId>,
    pub title: String,
    /// Such as "Bo instead of Ana".
    pub words: String,
}

/// The id and label of each member.
fn members<'a>((period, plan): (&'a Period, &Plan), job: JobId) -> BTreeSet<(&'a str, &'a str)> {
    plan.teams[job].iter().map(|seat| &period.people[seat.person]).map(|person| (&*person.id, person.label())).collect()
}

/// The jobs that are new or gone, or whose dates or members differ.
pub(crate) fn changes(old: (&Period, &Plan), new: (&Period, &Plan)) -> Vec<Change> {
    let mut earlier: HashMap<_, _> = old.0.job_ids().map(|job| (old.0.jobs[job].id.as_str(), job)).collect();
    let mut found = Vec::new();
    for (job, details) in new.0.job_ids().zip(&new.0.jobs) {
        let twin = earlier.remove(details.id.as_str());
        let (before, after) = (twin.map(|twin| members(old, twin)).unwrap_or_default(), members(new, job));
        let only_in = |one: &BTreeSet<(&str, &str)>, other: &BTreeSet<(&str, &str)>| {
            let own = one.iter().filter(|(id, _)| other.iter().all(|(other, _)| other != id));
            own.map(|&(_, label)| label).collect::<Vec<_>>().join(", ")
        };
        let team = match (only_in(&before, &after), only_in(&after, &before)) {
            (left, joined) if left.is_empty() && joined.is_empty() => None,
            (_, joined) if before.is_empty() => Some(format!("staffed by {joined}")),
            (left, _) if after.is_empty() => Some(format!("unstaffed, was {left}")),
            (left, joined) if left.is_empty() => Some(format!("joined by {joined}")),
            (left, joined) if joined.is_empty() => Some(format!("without {left}")),
            (left, joined) => Some(format!("{joined} instead of {left}")),
        };
        let dates = match twin.map(|twin| old.0.jobs[twin].days) {
            None => Some("added".to_owned()),
            Some(days) => (days != details.days).then(|| format!("{}, was {days}", details.days)),
        };
        let words = dates.into_iter().chain(team).collect::<Vec<_>>().join("; ");
        if !words.is_empty() {
            found.push(Change { job: Some(job), title: details.title(), words });
        }
    }
    let gone = old.0.jobs.iter().filter(|job| earlier.contains_key(job.id.as_str()));
    found.extend(gone.map(|job| Change { job: None, title: job.title(), words: "removed".into() }));
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::teams::testing::*;

    #[test]
    fn jobs_and_people_are_matched_by_id_wherever_they_stand() {
        let ([a, b], any) = (["A", "B"].map(|id| person(id, "ndt:1")), |id| job(id, "ndt:1x1", 1, 2));
        let old = period([a.clone(), b.clone()], ["Gone", "Same", "Swapped", "Late"].map(any));
        let new = period([b, a], [any("Same"), any("Swapped"), job("Late", "ndt:1x1", 3, 4)]);
        let (first, second) = (&[(0, "ndt")][..], &[(1, "ndt")][..]);
        let found = changes((&old, &plan(&[&[], first, first, &[]])), (&new, &plan(&[second, first, first])));
        let lines: Vec<_> = found.iter().map(|change| format!("{}: {}", change.title, change.words)).collect();
        assert_eq!(lines, ["Swapped: B instead of A", "Late: 3–4 Mar, was 1–2 Mar; staffed by B", "Gone: removed"]);
    }
}
