//! Made-up days in the style of Damm, Resende and Ronconi's instances.

mod week;

use std::{f64::consts::TAU, fmt, str::FromStr};

use super::{Break, Day, Plan, Task, TechId, Technician};
use crate::{
    time::{Clock, Seconds, Span},
    travel::Position,
};

/// The tasks and technicians of the study's cases 1 to 13.
pub(crate) const CASES: [(usize, usize); 13] = [
    (16, 2),
    (26, 2),
    (30, 3),
    (39, 3),
    (45, 7),
    (64, 5),
    (80, 13),
    (100, 10),
    (120, 20),
    (150, 25),
    (200, 33),
    (500, 83),
    (999, 166),
];

/// The side of the square in km. At a kilometre a minute, its diagonal takes less than 90 minutes.
const SIDE: f64 = 63.6;
const MIDDLE: f64 = SIDE / 2.0;

/// How tasks are spread over the map.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Layout {
    #[default]
    Uniform,
    Clustered,
    /// Half uniform and half clustered.
    Mixed,
    /// Thinning out from the centre.
    Radial,
}

impl Layout {
    pub const ALL: [Self; 4] = [Self::Uniform, Self::Clustered, Self::Mixed, Self::Radial];

    /// Its name in the study.
    pub fn code(self) -> &'static str {
        match self {
            Self::Uniform => "R",
            Self::Clustered => "C",
            Self::Mixed => "RC",
            Self::Radial => "RAD",
        }
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Uniform => "uniform",
            Self::Clustered => "clustered",
            Self::Mixed => "mixed",
            Self::Radial => "radial",
        })
    }
}

impl FromStr for Layout {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_named =
            |layout: &Self| [layout.code(), &layout.to_string()].iter().any(|name| name.eq_ignore_ascii_case(text));
        Self::ALL.into_iter().find(is_named).ok_or_else(|| "expected R, C, RC or RAD".into())
    }
}

/// How many tasks and technicians a day has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size {
    pub tasks: usize,
    pub technicians: usize,
}

/// Reads a case number or `TASKSxTECHNICIANS`.
impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = match text.split_once(['x', 'X']) {
            Some((tasks, technicians)) => tasks.parse().ok().zip(technicians.parse().ok()),
            None => text.parse::<usize>().ok().and_then(|case| CASES.get(case.checked_sub(1)?).copied()),
        };
        let (tasks, technicians) = numbers.ok_or("expected a case from 1 to 13, or a size such as 200x33")?;
        if tasks > Day::MOST_TASKS || !(1..=Day::MOST_TECHNICIANS).contains(&technicians) {
            return Err(format!(
                "expected at most {} tasks, and 1 to {} technicians",
                Day::MOST_TASKS,
                Day::MOST_TECHNICIANS
            ));
        }
        Ok(Self { tasks, technicians })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Recipe {
    pub size: Size,
    pub layout: Layout,
    /// The share of tasks, from 0 to 1, that are open all day.
    pub all_day: f64,
    /// Whether everyone takes half an hour between the third and the sixth hour of their shift.
    pub lunch: bool,
    /// From 1 to [`Day::MOST_DAYS`]. With more than one, tasks have dates and technicians days off.
    pub days: usize,
    /// The share of tasks, from 0 to 1, that need a crew or are linked to another.
    pub linked: f64,
    pub seed: u64,
}

impl Recipe {
    /// A uniform day with windows on every task and no breaks.
    pub fn new(tasks: usize, technicians: usize, seed: u64) -> Self {
        Self {
            size: Size { tasks, technicians },
            layout: Layout::Uniform,
            all_day: 0.0,
            lunch: false,
            days: 1,
            linked: 0.0,
            seed,
        }
    }

    pub fn day(&self) -> Day {
        let random = &mut Taillard::new(self.seed);
        let technicians = (1..=self.size.technicians).map(|number| self.technician(number, random)).collect();
        let hub = |_| [(); 2].map(|()| SIDE * (0.1 + 0.8 * random.unit()));
        let hubs: Vec<_> = (0..(self.size.tasks.isqrt() / 2).clamp(2, 12)).map(hub).collect();
        let tasks = (1..=self.size.tasks).map(|number| self.task(number, &hubs, random)).collect();
        let mut day = Day { technicians, tasks, ..Day::default() };
        (day.settings.travel.speed_kmh, day.settings.travel.detour) = (60.0, 1.0);
        if self.days > 1 {
            week::add_dates(&mut day, self.days, random);
        }
        week::add_links(&mut day, self.linked, random);
        day.lay_out(&mut Plan::default());
        day
    }

    fn technician(&self, number: usize, random: &mut Taillard) -> Technician {
        let hour = random.between(7, 12);
        let window = hours(hour + 3, hour + 6);
        Technician {
            id: format!("K{number}"),
            shift: hours(hour, hour + 9),
            base: Position::Plane { x: MIDDLE, y: MIDDLE }.into(),
            breaks: self.lunch.then_some(Break { length: Seconds::from_minutes(30), window }).into_iter().collect(),
            ..Technician::default()
        }
    }

    fn task(&self, number: usize, hubs: &[[f64; 2]], random: &mut Taillard) -> Task {
        let around = |[x, y]: [f64; 2], radius: f64, random: &mut Taillard| {
            let (north, east) = (TAU * random.unit()).sin_cos();
            [x + radius * east, y + radius * north]
        };
        let point = match self.layout {
            Layout::Radial => around([MIDDLE; 2], MIDDLE * random.unit(), random),
            Layout::Uniform => [(); 2].map(|()| SIDE * random.unit()),
            Layout::Mixed if number % 2 == 1 => [(); 2].map(|()| SIDE * random.unit()),
            Layout::Clustered | Layout::Mixed => {
                around(hubs[random.index(hubs.len())], 0.1 * SIDE * random.unit(), random)
            }
        };
        let [x, y] = point.map(|km| (km * 100.0).round() / 100.0);
        let (opens, length) = (random.between(7, 19), random.between(2, 8));
        let mut allowed: Vec<_> = TechId::all(self.size.technicians).filter(|_| random.unit() < 0.5).collect();
        if allowed.is_empty() {
            allowed.push(TechId::new(random.index(self.size.technicians)));
        }
        Task {
            id: format!("T{number}"),
            priority: random.between(1, 10) as u32,
            duration: Seconds::from_minutes(random.between(30, 120)),
            windows: vec![if random.unit() < self.all_day { hours(7, 21) } else { hours(opens, opens + length) }],
            place: Position::Plane { x, y }.into(),
            allowed: Some(allowed.into()),
            ..Task::default()
        }
    }
}

fn hours(start: i32, end: i32) -> Span {
    Span { start: Clock::at(start, 0), end: Clock::at(end, 0) }
}

/// The generator of Taillard's (1993) scheduling benchmarks.
struct Taillard(u64);

impl Taillard {
    const MODULUS: u64 = (1 << 31) - 1;

    fn new(seed: u64) -> Self {
        // Small seeds would all begin with draws near 0, so they are spread out first.
        Self(seed.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15) % (Self::MODULUS - 1) + 1)
    }

    /// Strictly between 0 and 1.
    fn unit(&mut self) -> f64 {
        self.0 = self.0 * 16807 % Self::MODULUS;
        self.0 as f64 / Self::MODULUS as f64
    }

    fn index(&mut self, count: usize) -> usize {
        (self.unit() * count as f64) as usize
    }

    fn between(&mut self, least: i32, most: i32) -> i32 {
        least + self.index((most - least + 1) as usize) as i32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::routes::testing::problem;

    #[test]
    fn the_ten_thousandth_draw_from_one_is_park_and_millers_check_value() {
        let mut random = Taillard(1);
        for _ in 0..10_000 {
            random.unit();
        }
        assert_eq!(random.0, 1_043_618_065);
    }

    #[test]
    fn every_layout_keeps_the_ranges_of_the_study() {
        for layout in Layout::ALL {
            let recipe = Recipe { layout, all_day: 0.5, ..Recipe::new(120, 20, 3) };
            assert_eq!(recipe.day(), recipe.day());
            assert_ne!(recipe.day(), Recipe { seed: 4, ..recipe }.day());
            let problem = problem(recipe.day());
            for (task, job) in problem.day.tasks.iter().zip(&problem.jobs) {
                assert!((1..=10).contains(&task.priority) && (30.0..=120.0).contains(&task.duration.minutes()));
                assert!(problem.jobs.iter().all(|other| problem.leg(job.site, other.site).minutes() <= 90.0));
            }
            let open = problem.day.tasks.iter().filter(|task| task.windows == [hours(7, 21)]).count();
            assert!((40..=80).contains(&open), "{layout}: {open} open all day");
        }
    }

    #[test]
    fn weeks_and_links_are_valid_and_leave_the_days_draws_as_they_were() {
        for (days, linked) in [(2, 0.0), (5, 0.2), (42, 1.0), (1, 1.0)] {
            let week = Recipe { days, linked, ..Recipe::new(200, 6, 3) }.day();
            assert_eq!((week.validate(), week.day_count()), (Ok(()), days));
            assert_eq!(week.tasks.iter().any(Task::has_links), linked > 0.0);
            assert_eq!(week.tasks[0].place, Recipe::new(200, 6, 3).day().tasks[0].place);
        }
    }

    #[test]
    fn a_size_is_a_case_or_two_counts() {
        assert_eq!("13".parse(), Ok(Size { tasks: 999, technicians: 166 }));
        assert_eq!("50x4".parse(), Ok(Size { tasks: 50, technicians: 4 }));
        for wrong in ["0", "14", "5x0", "20001x5", "x", "big"] {
            assert!(wrong.parse::<Size>().is_err(), "{wrong}");
        }
    }
}
