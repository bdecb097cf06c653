use std::{collections::HashSet, sync::Arc};

use rand::{RngExt, SeedableRng};

use super::{Edit, Environment, Optimality, Tabular, Workspace};
use crate::{
    duties::{self, Duties, TripId},
    files::Project,
    routes::{self, Routes, TaskId},
    solve::{Board, Budget, Random},
    teams::{self, JobId, Teams},
    travel::Sources,
};

const ROWS: usize = 300;

/// A board with [`ROWS`] rows of work, and edits to the row at a position.
trait Sample: Tabular {
    fn project() -> Project<Self>;
    fn rename(data: &mut Self::Data, row: usize, name: String);
    fn delete(data: &mut Self::Data, plan: &mut Self::Plan, row: usize);
    fn toggle_planned(data: &Self::Data, plan: &mut Self::Plan, row: usize);
}

impl Sample for Routes {
    fn project() -> Project<Self> {
        Project::new(routes::generate::Recipe::new(ROWS, 20, 1).day())
    }

    fn rename(day: &mut routes::Day, row: usize, name: String) {
        day.tasks[row].name = name;
    }

    fn delete(day: &mut routes::Day, plan: &mut routes::Plan, row: usize) {
        day.tasks.remove(row);
        for route in &mut plan.routes {
            *route = route.iter().filter_map(|task| task.without(TaskId::new(row))).collect();
        }
    }

    fn toggle_planned(_: &routes::Day, plan: &mut routes::Plan, row: usize) {
        let task = TaskId::new(row);
        match plan.routes.iter_mut().find(|route| route.contains(&task)) {
            Some(route) => route.retain(|&other| other != task),
            None => plan.routes[row % 20].push(task),
        }
    }
}

impl Sample for Teams {
    fn project() -> Project<Self> {
        Project::new(teams::Recipe::new(20, ROWS, 60, 1).period())
    }

    fn rename(period: &mut teams::Period, row: usize, name: String) {
        period.jobs[row].name = name;
    }

    fn delete(period: &mut teams::Period, plan: &mut teams::Plan, row: usize) {
        period.remove_job(plan, JobId::new(row));
    }

    fn toggle_planned(period: &teams::Period, plan: &mut teams::Plan, row: usize) {
        if plan.teams[row].pop().is_none() {
            let competency = period.jobs[row].needs[0].competency.name.clone();
            plan.teams[row].push(teams::Seat { person: teams::PersonId::new(row % 20), competency });
        }
    }
}

impl Sample for Duties {
    fn project() -> Project<Self> {
        Project::new(duties::generate::timetable(ROWS, 1))
    }

    fn rename(timetable: &mut duties::Timetable, row: usize, name: String) {
        timetable.trips[row].line = name;
    }

    fn delete(timetable: &mut duties::Timetable, plan: &mut duties::Plan, row: usize) {
        timetable.remove_trips(plan, &[TripId::new(row)].into());
    }

    fn toggle_planned(timetable: &duties::Timetable, plan: &mut duties::Plan, row: usize) {
        let duty = duties::Duty::new(&timetable.trips[row].id, vec![TripId::new(row)]);
        match plan.duties.iter().position(|other| *other == duty) {
            Some(at) => _ = plan.duties.remove(at),
            None => plan.duties.push(duty),
        }
    }
}

fn workspace<B: Tabular>(project: &Project<B>) -> Workspace<B> {
    let environment = Environment {
        sources: Sources::default(),
        wake: Arc::new(|| ()),
        computes_bounds: false,
        budget: Budget::default(),
    };
    Workspace::new(project, environment, |_, _| Optimality::best()).unwrap()
}

fn rename<B: Sample>(row: usize, name: String) -> Edit<B> {
    Edit::new("Rename", move |data, _| B::rename(data, row, name))
}

fn delete<B: Sample>(row: usize) -> Edit<B> {
    Edit::new("Delete", move |data, plan| B::delete(data, plan, row))
}

fn toggle_planned<B: Sample>(row: usize) -> Edit<B> {
    Edit::new("Plan", move |data, plan| B::toggle_planned(data, plan, row))
}

fn steps_and_scenarios_share<B: Sample>() {
    let mut workspace = workspace(&B::project());
    let mut rows: HashSet<_> = workspace.snapshot().row_addresses().collect();
    let (at_first, mut copies) = (rows.len(), Vec::new());
    for step in 0..30 {
        copies.push(Arc::downgrade(&workspace.state().data));
        workspace.add_scenario("What if");
        workspace.apply(delete(step * 5));
        workspace.apply(rename(step * 7, format!("Step {step}")));
        rows.extend(workspace.snapshot().row_addresses());
    }
    assert_eq!(rows.len(), at_first + 30, "{}: one new row for each that was renamed", B::NAME);
    assert!(copies.iter().all(|data| data.strong_count() == 0), "{}: only the data on screen is whole", B::NAME);

    let reopened = self::workspace(&workspace.project());
    assert!(reopened.snapshot().row_addresses().collect::<HashSet<_>>().len() <= at_first + 30 * 31 / 2);
}

#[test]
fn steps_and_scenarios_store_only_the_rows_that_they_change() {
    steps_and_scenarios_share::<Routes>();
    steps_and_scenarios_share::<Teams>();
    steps_and_scenarios_share::<Duties>();
}

/// Each scenario's name, data and plan.
type Contents<B> = Vec<(String, <B as Board>::Data, <B as Board>::Plan)>;

/// Holds the workspace to a plain list of whole copies, through random edits, undos and redos.
fn undo_matches_whole_copies<B: Sample>(seed: u64) {
    let contents = |project: Project<B>| -> Contents<B> {
        project.scenarios.into_iter().map(|it| (it.name, B::Data::clone(&it.data), it.plan)).collect()
    };
    let (mut workspace, mut random) = (workspace(&B::project()), Random::seed_from_u64(seed));
    let (mut copies, mut at) = (vec![contents(B::project())], 0_usize);
    for step in 0..60 {
        let (row, current) = (random.random_range(0..ROWS - 60), workspace.snapshot().current);
        let mut next = copies[at].clone();
        let (_, data, plan) = &mut next[current];
        match random.random_range(0..12) {
            0 | 1 => {
                B::rename(data, row, format!("Step {step}"));
                workspace.apply(rename(row, format!("Step {step}")));
            }
            2 | 3 => {
                B::delete(data, plan, row);
                workspace.apply(delete(row));
            }
            4..=6 => {
                B::toggle_planned(data, plan, row);
                workspace.apply(toggle_planned(row));
            }
            7 => {
                let copy = (step.to_string(), data.clone(), plan.clone());
                workspace.add_scenario(&copy.0);
                next.push(copy);
            }
            8 => workspace.switch_to(row % next.len()),
            9 | 10 => {
                workspace.undo();
                at = at.saturating_sub(1);
                next.clone_from(&copies[at]);
            }
            _ => {
                workspace.redo();
                at = (at + 1).min(copies.len() - 1);
                next.clone_from(&copies[at]);
            }
        }
        if next != copies[at] {
            at += 1;
            copies.splice(at.., [next]);
        }
        let ((_, data, plan), state) = (&copies[at][workspace.snapshot().current], workspace.state());
        assert!(*state.data == *data && *state.plan == *plan, "{}, seed {seed}, step {step}", B::NAME);
        assert!(contents(workspace.project()) == copies[at], "{}, seed {seed}, step {step}", B::NAME);
    }
}

#[test]
fn undo_and_redo_restore_every_scenario_exactly() {
    for seed in 0..4 {
        undo_matches_whole_copies::<Routes>(seed);
        undo_matches_whole_copies::<Teams>(seed);
        undo_matches_whole_copies::<Duties>(seed);
    }
}

#[test]
fn undoing_a_change_to_the_plan_alone_keeps_the_prepared_problem() {
    let mut workspace = workspace(&Routes::project());
    let problem = workspace.state().problem.clone();
    workspace.apply(toggle_planned(0));
    workspace.undo();
    assert!(Arc::ptr_eq(&problem, &workspace.state().problem));
}

#[test]
fn an_edit_is_refused_once_its_rows_or_its_plan_have_gone() {
    let applies_after = |change: fn(&mut Workspace<Routes>)| {
        [Edit::for_rows_of, Edit::for_plan_of].map(|bind| {
            let mut workspace = workspace(&Routes::project());
            workspace.add_scenario("What if");
            let edit = bind(rename(5, "Boiler".into()), workspace.state());
            change(&mut workspace);
            workspace.apply(edit);
            let is_applied = workspace.state().data.tasks[5].name == "Boiler";
            assert_eq!(workspace.notices.is_empty(), is_applied, "a refusal is told");
            is_applied
        })
    };
    assert_eq!(applies_after(|workspace| _ = workspace.apply(rename(0, "Leak".into()))), [true, true]);
    assert_eq!(applies_after(|workspace| _ = workspace.apply(toggle_planned(0))), [true, false]);
    assert!(!applies_after(|workspace| _ = workspace.apply(delete(0)))[0]);
    assert!(!applies_after(|workspace| workspace.switch_to(0))[0]);
    assert!(!applies_after(Workspace::undo)[0]);
}
