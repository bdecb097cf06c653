//! The loads and costs of VROOM's vehicles, which only make sense for the input as a whole.

use super::rows::{Costs, Job, Vehicle};
use crate::{
    files::{Report, report::with_commas},
    routes::{Amounts, Day, Goal, rules},
};

fn is_loaded(job: &Job) -> bool {
    job.delivery.iter().chain(&job.pickup).any(|&amount| amount > 0)
}

fn units(jobs: &[Job]) -> usize {
    jobs.iter().filter(|job| is_loaded(job)).map(|job| job.delivery.len().max(job.pickup.len())).max().unwrap_or(0)
}

/// Refuses what tells vehicles apart in ways that a day cannot, and loads that it cannot count.
pub(super) fn check(vehicles: &[Vehicle], jobs: &[Job], file: &str, report: &mut Report) {
    if vehicles.iter().any(|vehicle| vehicle.profile != vehicles[0].profile) {
        report
            .error(file, "the vehicles differ in profile, which is not supported: all share one table of travel times");
    }
    if let Some(job) = jobs.iter().find(|job| is_loaded(job))
        && vehicles.iter().all(|vehicle| vehicle.capacity.is_empty())
    {
        report.error(job.at.clone(), "has an amount to carry, but no vehicle has a capacity");
    }
    // A huge capacity only says that there is no limit, unless the jobs are as huge.
    let is_huge = |amount: u64| amount as f64 > Amounts::MOST;
    for unit in 0..units(jobs) {
        let amounts = jobs.iter().flat_map(|job| [&job.delivery, &job.pickup]).filter_map(|all| all.get(unit).copied());
        let has_huge_van = vehicles.iter().any(|vehicle| vehicle.capacity.get(unit).copied().is_some_and(is_huge));
        if amounts.clone().any(is_huge) || (has_huge_van && is_huge(amounts.fold(0, u64::saturating_add))) {
            let most = with_commas(Amounts::MOST as usize);
            return report.error(file, format!("has loads past the limit of {most}; expected them in a larger unit"));
        }
    }
}

pub(super) fn settle(day: &mut Day, (vehicles, jobs): (&[Vehicle], &[Job])) {
    let units = units(jobs);
    let named = |amounts: &[u64], with_zeros: bool| -> Amounts {
        let name = |unit: usize| if units == 1 { String::new() } else { format!("load{}", unit + 1) };
        let all = (0..units).map(|unit| (unit, amounts.get(unit).copied().unwrap_or(0)));
        let all = all.filter(|&(_, amount)| with_zeros || amount > 0);
        all.map(|(unit, amount)| (name(unit), (amount as f64).min(Amounts::MOST))).collect()
    };
    for (job, task) in jobs.iter().zip(&mut day.tasks) {
        (task.delivery, task.pickup) = (named(&job.delivery, false), named(&job.pickup, false));
    }
    // One hourly rate for all ranks plans as their travel does.
    let is_priced = vehicles.iter().any(|Vehicle { costs, .. }| {
        costs.fixed > 0.0 || costs.per_km > 0.0 || costs.per_hour.total_cmp(&vehicles[0].costs.per_hour).is_ne()
    });
    if is_priced {
        day.settings.goal = Goal::Cost;
    }
    for (vehicle, technician) in vehicles.iter().zip(&mut day.technicians) {
        technician.capacity = named(&vehicle.capacity, true);
        let Costs { fixed, per_hour, per_km } = vehicle.costs;
        let rates = [(rules::COST_FIXED, fixed), (rules::COST_PER_TRAVEL_HOUR, per_hour), (rules::COST_PER_KM, per_km)];
        for (quantity, rate) in rates {
            technician.quantities.set(&quantity, Some(rate).filter(|&rate| is_priced && rate > 0.0));
        }
    }
}

/// VROOM has its distances from a matrix or a routing server, and a day from its own lines or streets.
pub(super) fn check_distances(day: &Day, file: &str, report: &mut Report) {
    for (quantity, key) in [(rules::MAX_DISTANCE, "max_distance"), (rules::COST_PER_KM, "costs.per_km")] {
        if day.technicians.iter().all(|technician| technician.quantities.get(&quantity).is_none()) {
            continue;
        }
        if day.matrix.is_some() {
            let cause = "a table of travel times has no distances; expected coordinates, a start, and no matrix";
            report.error(file, format!("has {key}, which is not supported here: {cause}"));
        } else {
            report.warn(file, format!("{key} goes by the street map, or else by straight lines times detour"));
        }
    }
}
