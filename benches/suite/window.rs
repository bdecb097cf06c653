//! The time to build one frame of the window, from input to triangles, with no display; and with the
//! argument `undo`, the time and memory of a long history of edits. The argument `week` draws the week view,
//! and `table` the table of tasks.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use egui::{
    Context, Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, RawInput, Rect, TouchPhase, pos2, vec2,
};
use jiff::civil::date;

use super::{Outcome, measure, paced, print_peak_memory};
use crate::{
    app::{
        Setup, Shell,
        workspace::{Edit, Environment, Optimality, Workspace},
    },
    files::{BoardFiles, Project},
    routes::{Day, Plan, Routes, TaskId, generate::Recipe},
    solve::{Board, Budget, Cancel, Choice, Control},
    travel::{Effort, Sources},
};

struct Driver {
    ctx: Context,
    shell: Shell,
    began: Instant,
}

impl Driver {
    fn new(budget: Budget) -> Result<Self, Box<dyn std::error::Error>> {
        let (ctx, began) = (Context::default(), Instant::now());
        let (inputs, recovery, folders, map_index) = Default::default();
        let shell =
            Shell::new(&ctx, None, Setup { inputs, recovery, folders, map_index, computes_bounds: true, budget })?;
        Ok(Self { ctx, shell, began })
    }

    fn frame(&mut self, events: Vec<Event>) {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(1920.0, 1080.0)));
        let input =
            RawInput { screen_rect, time: Some(self.began.elapsed().as_secs_f64()), events, ..RawInput::default() };
        let mut output = self.ctx.run_ui(input, |ui| self.shell.frame_ui(ui));
        output.textures_delta.clear();
        std::hint::black_box(self.ctx.tessellate(output.shapes, output.pixels_per_point));
    }

    fn paced(&mut self, what: &str, events: impl Fn(usize) -> Vec<Event>) {
        paced(what, |at| self.frame(events(at)));
    }

    fn press(&mut self, key: Key) {
        self.press_with(Modifiers::NONE, key);
    }

    fn press_with(&mut self, modifiers: Modifiers, key: Key) {
        let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame(vec![event(true), event(false)]);
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        self.frame(vec![button(pos, pressed)]);
    }

    /// Tries points on the timeline until one picks a task up.
    fn pick_up(&mut self) -> Outcome {
        for from in (0..40_u8).map(|step| pos2(800.0 + 13.0 * f32::from(step), 150.0 + 9.0 * f32::from(step))) {
            self.frame(vec![Event::PointerMoved(from)]);
            self.button(from, true);
            self.frame(vec![Event::PointerMoved(from + vec2(12.0, 0.0))]);
            if self.shell.is_dragging() {
                return Ok(());
            }
            self.button(from, false);
        }
        Err("no task could be picked up".into())
    }
}

fn button(pos: Pos2, pressed: bool) -> Event {
    Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE }
}

/// As many edits as undo keeps, on the most tasks that a day can have: renames, deletions and 20 scenarios.
/// The argument is the number of technicians.
fn undo(arguments: &[String]) -> Outcome {
    let (tasks, technicians) = (Day::MOST_TASKS, arguments.first().map_or(Ok(100), |count| count.parse())?);
    let mut project = Project::<Routes>::new(Recipe::new(tasks, technicians, 1).day());
    for task in TaskId::all(tasks.min(6 * technicians)) {
        project.scenario_mut().plan.routes[task.index() % technicians].push(task);
    }
    let environment = Environment {
        sources: Sources::default(),
        wake: Arc::new(|| ()),
        computes_bounds: false,
        budget: Budget::default(),
    };
    let mut workspace = Workspace::new(&project, environment, |_, _| Optimality::best())?;
    drop(project);
    println!("{tasks} tasks and {technicians} technicians");
    print_peak_memory();
    measure("an edit", 500, |step| {
        let task = TaskId::new(step * 37);
        match step % 25 {
            0 => workspace.add_scenario("What if"),
            1..=5 => {
                _ = workspace.apply(Edit::<Routes>::new("Delete", move |day, plan| {
                    day.tasks.remove(task.index());
                    for route in &mut plan.routes {
                        *route = route.iter().filter_map(|stop| stop.without(task)).collect();
                    }
                }));
            }
            _ => {
                _ = workspace
                    .apply(Edit::<Routes>::new("Rename", move |day, _| day.tasks[task].name = step.to_string()));
            }
        }
    });
    measure("an undo", 50, |_| workspace.undo());
    print_peak_memory();
    workspace.notices.pop().map_or(Ok(()), |(_, refusal)| Err(refusal.into()))
}

fn sweep(at: usize) -> Vec<Event> {
    vec![Event::PointerMoved(pos2(500.0 + (at * 7 % 1000) as f32, 140.0 + (at * 3 % 380) as f32))]
}

/// The week view of four planned weeks.
fn week() -> Outcome {
    let (mut day, mut plan) = (Recipe::new(10_000, 80, 1).day(), Plan::default());
    (day.settings.date, day.settings.last_date) = (Some(date(2027, 3, 1)), Some(date(2027, 3, 28)));
    day.lay_out(&mut plan);
    let mut project = Project::<Routes>::new(day);
    let problem = Routes::prepare(&project.scenario().data, &Sources::default(), Effort::AtOnce)?;
    let control = Control::new(Budget::of_time(Duration::from_secs(3)), Cancel::default());
    project.scenario_mut().plan = Routes::solve(&problem, &Choice::new(&Routes::METHODS[0]), None, &control)?;
    let planned = project.scenario().plan.stops().count();
    println!("10,000 tasks ({planned} planned), 80 technicians and 28 days, at 1920 by 1080");

    let mut driver = Driver::new(Budget::of_time(Duration::from_mins(1)))?;
    driver.shell.open(Routes::wrap(project));
    driver.frame(Vec::new());
    driver.paced("pointing", sweep);
    driver.pick_up()?;
    driver.paced("dragging", sweep);
    driver.press(Key::Escape);
    driver.button(Pos2::ZERO, false);
    driver.press(Key::F5);
    driver.paced("pointing while optimising", sweep);
    Ok(())
}

/// Scrolls the table of a small day and of the largest, to show what the number of rows adds.
fn table() -> Outcome {
    for tasks in [100, Day::MOST_TASKS] {
        let mut driver = Driver::new(Budget::default())?;
        driver.shell.open(Routes::wrap(Project::new(Recipe::new(tasks, 100, 1).day())));
        println!("The table of {tasks} tasks, at 1920 by 1080");
        driver.frame(Vec::new());
        driver.press_with(Modifiers::COMMAND, Key::T);
        driver.paced("scrolling", |at| {
            let (delta, modifiers) = (vec2(0.0, if at / 20 % 2 == 0 { -70.0 } else { 60.0 }), Modifiers::NONE);
            let wheel = Event::MouseWheel {
                unit: MouseWheelUnit::Point,
                delta,
                phase: TouchPhase::Move,
                source: egui::MouseWheelSource::Wheel,
                modifiers,
            };
            vec![Event::PointerMoved(pos2(600.0, 400.0)), wheel]
        });
        driver.press(Key::ArrowDown);
        driver.press(Key::ArrowRight);
        measure("typing in a cell, until it is shown", 5, |at| {
            driver.frame(vec![Event::Text(at.to_string())]);
            driver.press(Key::Enter);
            driver.frame(Vec::new());
        });
    }
    Ok(())
}

pub(super) fn run(arguments: &[String]) -> Outcome {
    if arguments.first().is_some_and(|first| first == "table") {
        return table();
    }
    if arguments.first().is_some_and(|first| first == "week") {
        return week();
    }
    if arguments.first().is_some_and(|first| first == "undo") {
        return undo(&arguments[1..]);
    }
    measure("the first frame of the example", 5, |_| {
        Driver::new(Budget::default()).map(|mut driver| driver.frame(Vec::new()))
    });

    let mut driver = Driver::new(Budget::of_time(Duration::from_mins(1)))?;
    driver.shell.open(Routes::wrap(Project::new(Recipe::new(1000, 166, 1).day())));
    println!("1,000 tasks and 166 technicians, at 1920 by 1080");
    driver.frame(Vec::new());
    driver.press(Key::F5);
    driver.paced("optimising, with the bound", |_| Vec::new());
    driver.pick_up()?;
    driver.paced("dragging while optimising", sweep);
    driver.press(Key::Escape);
    driver.button(Pos2::ZERO, false);
    driver.press(Key::F5);
    driver.paced("pointing, with the bound", sweep);
    driver.paced("selecting unassigned tasks, with the bound", |at| {
        let pos = pos2(100.0, 200.0 + 82.0 * (at / 10 % 9) as f32);
        if at % 10 == 0 { vec![Event::PointerMoved(pos), button(pos, true), button(pos, false)] } else { Vec::new() }
    });
    driver.pick_up()?;
    driver.paced("dragging, with the bound", sweep);
    Ok(())
}
