//! Makes a small day in code, plans it, and prints the routes.

use std::time::Duration;

use fieldboard::{Day, Error, Goal, Place, Planner, Shift, Task, Technician, Time};

pub(crate) fn main() -> Result<(), Error> {
    let shift = Shift::new(Time::at(8, 0), Time::at(16, 0), Place::lat_lon(52.370, 4.895));
    let shift = shift.break_between(Duration::from_mins(30), Time::at(11, 30), Time::at(13, 30));
    let task = |id, minutes, latitude, longitude| {
        Task::new(id, Duration::from_mins(minutes), Place::lat_lon(latitude, longitude))
    };
    let day = Day::new()
        .technicians([Technician::new("Ana", shift.clone()).skill("gas", 2), Technician::new("Bo", shift)])
        .tasks([
            task("leak", 90, 52.358, 4.868).skill("gas", 1).priority(5).window(Time::at(8, 0), Time::at(11, 0)),
            task("boiler", 180, 52.341, 4.917).skill("gas", 2),
            task("meter", 45, 52.390, 4.922).pinned_to("Bo"),
            task("survey", 120, 52.402, 4.894).window(Time::at(13, 0), Time::at(16, 0)),
            task("lift", 60, 52.377, 4.840).skill("lifts", 1),
        ])
        .speed_kmh(25.0)
        .goal(Goal::Travel);

    let mut planner = Planner::from_day(&day)?;
    planner.solve_iterations(1000, 1)?;

    let plan = planner.route_plan().expect("a day has routes");
    for route in &plan.routes {
        println!("{} drives for {} min, and is back at {}", route.technician, route.travel.as_secs() / 60, route.end);
        for stop in &route.stops {
            println!("  {:8} to {:8} {}", stop.start, stop.end, stop.task);
        }
    }
    for left_out in &plan.unassigned {
        println!("{} is unassigned: {}", left_out.task, left_out.reason);
    }
    Ok(())
}
