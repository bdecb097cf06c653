//! What is in the van, of each load, is within its `capacity` at every point of a route. Deliveries are on board from
//! the base, pickups until the end, and what a task `carries` from the one that it follows. Amounts are counted in millionths.

use super::{
    limit::{LimitRule, Usage},
    rule::Rule,
};
use crate::{
    routes::{
        amounts::Amounts,
        day::{Day, ShiftId, TaskId},
        links::{LinkKind, Links},
    },
    solve::Phrasing,
};

#[derive(Debug)]
pub(super) struct Capacity;

fn millionths(amount: f64) -> i64 {
    (amount * 1e6).round() as i64
}

/// What a stop takes of one load from the base, and by how much it changes what has been collected on the way.
pub(crate) fn moved(day: &Day, links: &Links, task: TaskId, load: &str) -> [i64; 2] {
    let carried = |task: TaskId| millionths(day.tasks[task].links.carries.get(load));
    let row = &day.tasks[task];
    let [delivered, collected] = [&row.delivery, &row.pickup].map(|amounts| millionths(amounts.get(load)));
    // What has been left already is no longer counted on board between its two stops.
    let change = |link: &crate::routes::Link| if link.to == task { -carried(task) } else { carried(link.to) };
    let on_the_way = links.of(task).iter().filter(|link| link.kind == LinkKind::Carries && link.same_route).map(change);
    [delivered + if links.is_loaded(task) { carried(task) } else { 0 }, collected + on_the_way.sum::<i64>()]
}

/// "20 kg", or "20" of the load with no name.
pub(crate) fn amount_in_words(amount: f64, load: &str) -> String {
    let number = amount.to_string();
    format!("{number} {}", if number == "1" { singular(load) } else { load.to_owned() }).trim_end().to_owned()
}

/// "boiler" for "boilers". A name that is no regular English plural stays as it is.
fn singular(name: &str) -> String {
    let ends_in = |endings: &[&str]| endings.iter().any(|ending| name.ends_with(ending));
    match name.strip_suffix('s') {
        Some(_) if ends_in(&["xes", "ches", "shes", "sses"]) => name[..name.len() - 2].to_owned(),
        Some(_) if ends_in(&["ies"]) => format!("{}y", &name[..name.len() - 3]),
        Some(stem) if stem.len() > 1 && !ends_in(&["ss", "as", "is", "us"]) => stem.to_owned(),
        _ => name.to_owned(),
    }
}

impl LimitRule for Capacity {
    fn rule(&self) -> Rule {
        Rule("capacity")
    }

    fn most(&self, day: &Day, shift: ShiftId, load: &str) -> Option<i64> {
        let capacity = &day.worker(shift).capacity;
        (!capacity.is_empty()).then(|| millionths(capacity.get(load)))
    }

    fn set_most(&self, day: &mut Day, shift: ShiftId, load: &str, most: i64) {
        day.worker_mut(shift).capacity.set(load, (most as f64 / 1e6).min(Amounts::MOST));
    }

    fn of_stop(&self, day: &Day, links: &Links, task: TaskId, load: &str) -> Usage {
        let [delivered, collected] = moved(day, links, task, load);
        Usage::new(delivered, collected)
    }

    fn noun(&self) -> &'static str {
        "van's capacity"
    }

    fn amount(&self, amount: i64, load: &str) -> String {
        amount_in_words(amount as f64 / 1e6, load)
    }

    fn excess(&self, who: &str, [by, most]: [i64; 2], load: &str, phrasing: Phrasing) -> String {
        let (is, by) = (phrasing.verb("is", "be"), self.amount(by, load));
        match most {
            0 => format!("{who}'s van has no room for a load of {by}"),
            _ => format!("{who}'s van {is} {by} over its capacity of {}", self.amount(most, load)),
        }
    }

    fn step(&self, excess: i64, load: &str) -> (i64, String) {
        (excess, self.amount(excess, load))
    }

    /// One of anything counts as a minute.
    fn as_seconds(&self, excess: i64) -> i64 {
        1 + excess / (1_000_000 / 60)
    }
}
