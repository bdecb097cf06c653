//! Loading a street map, a table of 1,000 places on it, and the map's frames.
//!
//! With no argument the map is a generated city of 500,000 nodes; otherwise it is the extract at that path, or the
//! middle of it if it is large.

use std::{sync::Arc, time::Instant};

use rand::{RngExt, SeedableRng, seq::IndexedRandom};

use super::{Outcome, measure, print_peak_memory};
use crate::{
    routes::{Day, Problem, Task, Technician},
    solve::Random,
    time::{Clock, Seconds, Span},
    travel::{
        Effort, Folders, Place, Site, Sources, UNREACHABLE,
        streets::{Basemap, Class, grid},
    },
};

const SIDE: usize = 708;
const PLACES: usize = 1000;

pub(super) fn run(arguments: &[String]) -> Outcome {
    let Some(map) = arguments.first() else {
        // Another process does the measuring, so that the generator's memory is not counted.
        let generated = tempfile::NamedTempFile::new()?;
        std::fs::write(&generated, grid::city(SIDE, 0.02, 1).bytes())?;
        println!("a generated city of {} nodes", SIDE * SIDE);
        let status =
            std::process::Command::new(std::env::current_exe()?).arg("streets").arg(generated.path()).status()?;
        return if status.success() { Ok(()) } else { Err("the measuring failed".into()) };
    };
    let (folder, mut day) = (tempfile::tempdir()?, Day::default());
    day.settings.travel.streets = Some(map.clone());
    let load = |what: &str| {
        let (sources, began) = (Sources::keeping(Folders::under(folder.path())).into_strict(), Instant::now());
        let basemap = Problem::new(Arc::new(day.clone()), &sources, Effort::PATIENT)?.travel.basemap.clone();
        println!("{what}: {:.2?}", began.elapsed());
        Ok::<_, String>((sources, basemap.ok_or("the street map is missing")?))
    };
    drop(load("loading the first time")?);
    print_peak_memory();
    let files = std::fs::read_dir(folder.path().join("cache/maps"))?;
    println!("the cache: {} MB", files.map(|file| Ok(file?.metadata()?.len())).sum::<std::io::Result<u64>>()? >> 20);
    let (sources, basemap) = load("loading from the cache")?;
    let prepare = |day: &Day, effort| Problem::new(Arc::new(day.clone()), &sources, effort);

    let mut random = Random::seed_from_u64(1);
    let mut places = addresses(&basemap, &mut random);
    let shift = Span { start: Clock::at(8, 0), end: Clock::at(17, 0) };
    let task =
        |(at, place)| Task { id: format!("T{at}"), priority: 1, duration: Seconds(3600), place, ..Task::default() };
    day.tasks = places.by_ref().take(PLACES).enumerate().map(task).collect();
    let began = Instant::now();
    let problem = prepare(&day, Effort::PATIENT)?;
    println!("a table of {PLACES} x {PLACES}: {:.2?}", began.elapsed());
    describe(&problem);

    let technician = |(at, base)| Technician { id: format!("K{at}"), shift, base, ..Technician::default() };
    day.technicians = places.by_ref().take(166).enumerate().map(technician).collect();
    prepare(&day, Effort::PATIENT)?;
    let mut moved = |effort: Effort<'static>, run: usize| {
        day.tasks[run].place = places.next().unwrap_or_default();
        prepare(&day, effort)
    };
    measure("moving one place, in the background", 20, |run| moved(Effort::PATIENT, run));
    measure("moving one place, in the frame", 20, |run| moved(Effort::AtOnce, run));
    #[cfg(feature = "window")]
    frames::run(day, &sources)?;
    print_peak_memory();
    Ok(())
}

/// Places a few metres off ordinary streets.
fn addresses<'a>(basemap: &Basemap, random: &'a mut Random) -> impl Iterator<Item = Place> + use<'a> {
    let roads = [Class::Local, Class::Tertiary, Class::Secondary]
        .into_iter()
        .flat_map(|class| basemap.roads_in(basemap.bounds, class));
    let points: Vec<_> =
        roads.flat_map(|road| basemap.line_of(road)).filter(|&point| basemap.bounds.contains(point)).collect();
    std::iter::from_fn(move || {
        let mut point = *points.choose(random)?;
        point.x += random.random_range(-0.03..0.03);
        point.y += random.random_range(-0.03..0.03);
        Some(point.on_globe().into())
    })
}

/// Figures by which to judge whether the table is believable.
fn describe(problem: &Problem) {
    let travel = &problem.travel;
    let pairs = Site::all(PLACES).flat_map(|from| Site::all(PLACES).map(move |to| (from, to)));
    let (mut unreachable, mut seconds, mut km, mut straight) = (0, 0.0, 0.0, 0.0);
    for (from, to) in pairs {
        match (travel.times.between(from, to), travel.position(from).zip(travel.position(to))) {
            (time, Some((here, there))) if time < UNREACHABLE => {
                seconds += f64::from(time.0);
                km += travel.km(from, to).unwrap_or_default();
                straight += here.km_to(there);
            }
            _ => unreachable += 1,
        }
    }
    println!(
        "  {:.2} times the straight line, at {:.0} km/h; {unreachable} unreachable",
        km / straight,
        3600.0 * km / seconds
    );
    travel.warnings.iter().for_each(|warning| println!("  {warning}"));
}

#[cfg(feature = "window")]
mod frames {
    use std::{
        sync::Arc,
        time::{Duration, Instant},
    };

    use egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, vec2};

    use super::Outcome;
    use crate::{
        app::routes::map::alone::MapAlone,
        files::Project,
        routes::{Day, Routes},
        solve::{Board, Budget, Cancel, Choice, Control},
        travel::{Effort, Sources},
    };

    const SCREEN: Rect = Rect::from_min_max(Pos2::ZERO, Pos2::new(1920.0, 1080.0));

    pub(super) fn run(day: Day, sources: &Sources) -> Outcome {
        let problem = Routes::prepare(&Arc::new(day.clone()), sources, Effort::PATIENT)?;
        let control = Control::new(Budget::of_iterations(2000, 1), Cancel::default());
        let mut project = Project::<Routes>::new(day);
        project.scenario_mut().plan = Routes::solve(&problem, &Choice::new(&Routes::METHODS[0]), None, &control)?;
        println!("the map alone at 1920 by 1080, with {} stops", project.scenario().plan.stops().count());

        let (ctx, began) = (Context::default(), Instant::now());
        let mut map = MapAlone::new(&ctx, project, sources.clone())?;
        let mut frame = |events: Vec<Event>| {
            let input = RawInput {
                screen_rect: Some(SCREEN),
                time: Some(began.elapsed().as_secs_f64()),
                events,
                ..RawInput::default()
            };
            let mut output = ctx.run_ui(input, |ui| map.ui(ui));
            output.textures_delta.clear();
            std::hint::black_box(ctx.tessellate(output.shapes, output.pixels_per_point));
            map.is_drawing()
        };
        for (view, zoom) in [("the whole map", 1.0), ("6 times closer", 6.0), ("30 times closer", 5.0)] {
            let asked = Instant::now();
            frame(vec![Event::PointerMoved(SCREEN.center()), Event::Zoom(zoom)]);
            while frame(Vec::new()) {
                std::thread::sleep(Duration::from_millis(16));
            }
            println!("{view}: all drawn after {:.2?}", asked.elapsed());

            // The ground is taken at a corner and swung to and fro by up to 600 points.
            let grip = SCREEN.left_bottom() + vec2(200.0, -3.0);
            let button = |pressed| Event::PointerButton {
                pos: grip,
                button: PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            };
            frame(vec![Event::PointerMoved(grip)]);
            frame(vec![button(true)]);
            let swing = |at: usize| grip + vec2(540.0, -260.0) * (at as f32 * 0.021).sin().abs();
            crate::benchmarks::paced("  panning", |at| _ = frame(vec![Event::PointerMoved(swing(at))]));
            frame(vec![Event::PointerMoved(grip), button(false)]);
        }
        Ok(())
    }
}
