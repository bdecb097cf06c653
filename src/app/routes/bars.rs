//! What a task's bar says, and what colours it.

use std::collections::HashMap;

use egui::Color32;

use super::rows::{cell, natural_key};
use crate::{
    app::theme::Palette,
    routes::{Problem, Status, Stop, Task},
    time::Seconds,
};

/// Values beyond this many share one grey.
const MOST_COLOURS: usize = 10;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Wording {
    #[default]
    Id,
    Name,
    Time,
    Address,
    /// One of the user's own columns, by its heading.
    Own(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Colouring {
    #[default]
    Technician,
    Priority,
    Status,
    Skill,
    Own(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct BarChoices {
    pub wording: Wording,
    pub colouring: Colouring,
}

/// The choices made ready for one day.
#[derive(Default)]
pub(super) struct Bars {
    choices: BarChoices,
    /// How many bytes every id begins with alike, and ends with alike.
    shared: (usize, usize),
    /// The values that have a colour of their own, in order.
    values: Vec<String>,
    has_other_values: bool,
    weights: (u32, u32),
    /// The letters in the longest id, less those that all share.
    id_length: usize,
}

impl Colouring {
    fn value<'a>(&self, task: &'a Task) -> Option<&'a str> {
        match self {
            Self::Skill => task.skills.first().map(|skill| skill.name.as_str()),
            Self::Own(heading) => cell(&task.extra, heading),
            _ => None,
        }
    }
}

impl Bars {
    pub fn new(problem: &Problem, choices: &BarChoices) -> Self {
        let (tasks, weights) = (&problem.day.tasks, problem.jobs.iter().map(|job| job.weight));
        let mut counts: HashMap<&str, usize> = HashMap::new();
        tasks
            .iter()
            .filter_map(|task| choices.colouring.value(task))
            .for_each(|value| *counts.entry(value).or_default() += 1);
        let mut values: Vec<_> = counts.iter().map(|(&value, &count)| (std::cmp::Reverse(count), value)).collect();
        values.sort_unstable();
        values.truncate(MOST_COLOURS);
        let has_other_values = values.iter().map(|(count, _)| count.0).sum::<usize>() < tasks.len();
        values.sort_by_cached_key(|&(_, value)| natural_key(value));
        let shared = shared_ends(tasks);
        Self {
            choices: choices.clone(),
            shared,
            id_length: tasks.iter().map(|task| task.id.len()).max().unwrap_or(0).saturating_sub(shared.0 + shared.1),
            values: values.into_iter().map(|(_, value)| value.to_owned()).collect(),
            has_other_values,
            weights: (weights.clone().min().unwrap_or(0), weights.max().unwrap_or(0)),
        }
    }

    /// About how wide a bar has to be for its label.
    pub fn usual_width(&self) -> f32 {
        match self.choices.wording {
            Wording::Id => 7.0 * self.id_length.clamp(3, 8) as f32 + 7.0,
            Wording::Time => 36.0,
            _ => 72.0,
        }
    }

    /// The label, what stands for it where it does not fit, and what follows it where there is room.
    pub fn words(&self, task: &Task, stop: &Stop) -> [String; 3] {
        let chosen = match &self.choices.wording {
            Wording::Id => "",
            Wording::Name => &task.name,
            Wording::Time => &stop.start.rounded().to_string(),
            Wording::Address => &task.address,
            Wording::Own(heading) => cell(&task.extra, heading).unwrap_or_default(),
        };
        if !chosen.is_empty() {
            return [chosen.replace(char::is_control, " "), String::new(), task.id.clone()];
        }
        let short = task.id.get(self.shared.0..task.id.len().saturating_sub(self.shared.1));
        [task.id.clone(), short.filter(|short| !short.is_empty()).unwrap_or(&task.id).to_owned(), task.name.clone()]
    }

    /// Each colour with its meaning; none where a bar has its technician's.
    pub fn key(&self, palette: &Palette) -> Vec<(Color32, &str)> {
        match self.choices.colouring {
            Colouring::Technician => Vec::new(),
            Colouring::Priority => {
                vec![
                    (palette.bad, "Required"),
                    (palette.amber, "High"),
                    (palette.accent, "Medium"),
                    (palette.faint, "Low"),
                ]
            }
            Colouring::Status => {
                vec![
                    (palette.faint, "Planned"),
                    (palette.accent, "Started"),
                    (palette.amber, "Late"),
                    (palette.good, "Finished"),
                ]
            }
            Colouring::Skill | Colouring::Own(_) => {
                let values = self.values.iter().enumerate().map(|(at, value)| (palette.row(at), value.as_str()));
                values.chain(self.has_other_values.then_some((palette.faint, "Other"))).collect()
            }
        }
    }

    pub fn colour(&self, problem: &Problem, palette: &Palette, stop: &Stop) -> Option<Color32> {
        let (task, job, (least, most)) = (&problem.day.tasks[stop.task], &problem.jobs[stop.task], self.weights);
        let is_over = task.status == Status::Done || task.started.is_some_and(|started| started.work.is_some());
        let at = match &self.choices.colouring {
            Colouring::Technician => return None,
            Colouring::Priority if job.is_required => 0,
            Colouring::Priority if least == most => 2,
            Colouring::Priority => 1 + (3 * u64::from(most - job.weight) / u64::from(most - least + 1)) as usize,
            Colouring::Status if is_over => 3,
            Colouring::Status if task.overrun.max(stop.late) > Seconds::ZERO => 2,
            Colouring::Status => usize::from(task.started.is_some()),
            by => {
                self.values.iter().position(|value| Some(value.as_str()) == by.value(task)).unwrap_or(self.values.len())
            }
        };
        self.key(palette).get(at).map(|&(colour, _)| colour)
    }
}

/// Only whole words and numbers count as shared, so that "WO-2027-0412" is cut to "0412".
fn shared_ends(tasks: &[Task]) -> (usize, usize) {
    let Some(first) = tasks.first().map(|task| task.id.as_str()) else { return (0, 0) };
    let is_mark = |letter: char| !letter.is_alphanumeric();
    let starts = first.match_indices(is_mark).map(|(at, mark)| at + mark.len());
    let start = starts.take_while(|&end| tasks.iter().all(|task| task.id.starts_with(&first[..end]))).last();
    let ends = first.rmatch_indices(is_mark).map(|(at, _)| &first[at..]);
    let end = ends.take_while(|end| tasks.iter().all(|task| task.id.ends_with(end))).last();
    (start.unwrap_or(0), end.map_or(0, str::len))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::routes::{ShiftId, TaskId, testing::*};

    #[test]
    fn long_ids_are_cut_to_the_part_that_tells_them_apart() {
        let problem = problem(day([worker("Ana")], [job("WO-2027-0412/NORTH", 30), job("WO-2027-0413/NORTH", 30)]));
        let stop = problem.schedule(ShiftId::new(0), &[TaskId::new(0)]).stops[0];
        assert_eq!(Bars::new(&problem, &BarChoices::default()).words(&problem.day.tasks[0], &stop)[1], "0412");
    }
}
