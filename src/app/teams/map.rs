//! Sites and homes on a map, with the ways of whoever is pointed at.

use std::collections::{HashMap, HashSet};

use egui::{Response, Ui};

use super::{
    Scene,
    follow::follow,
    interaction::Interaction,
    item::{Handle, Item},
    words,
};
use crate::{
    app::{
        icon,
        map::{Canvas, Map, MapSpec, Marker, Pen, Polyline, Shape, Size},
        theme::{Palette, Tone, Type},
        widgets::{self, Highlight},
    },
    teams::{PersonId, Violation},
    travel::{Bounds, Point, Position},
};

/// With more people than this, only the ways of those pointed at are drawn.
const MOST_WAYS: usize = 40;
/// With more places than this, none is named until it is pointed at.
const MOST_NAMED: usize = 200;
const MOST_LISTED: usize = 8;
/// How far left of a site, in points, the homes in the same place are drawn.
const ASIDE: f32 = 14.0;

#[derive(Default)]
pub(super) struct SiteMap {
    map: Map,
    sites: Vec<PlaceGroup>,
    homes: Vec<PlaceGroup>,
}

/// The jobs, or the people, that share a place.
struct PlaceGroup {
    at: Point,
    name: String,
    handles: Vec<Handle>,
    /// Whether a site is in the same place as these homes.
    is_shared: bool,
}

/// What all the markers of one frame go by.
struct MarkerContext {
    size: Size,
    highlight: HashMap<Item, Highlight>,
    broken: HashSet<Item>,
}

fn key(at: Point) -> [u64; 2] {
    [at.x, at.y].map(f64::to_bits)
}

fn gather<'a>(rows: impl Iterator<Item = (Option<Position>, &'a String, Handle)>) -> Vec<PlaceGroup> {
    let (mut groups, mut known) = (Vec::<PlaceGroup>::new(), HashMap::new());
    for (at, name, handle) in rows.filter_map(|(position, name, handle)| Some((Point::from(position?), name, handle))) {
        let index = *known.entry(key(at)).or_insert(groups.len());
        if index == groups.len() {
            groups.push(PlaceGroup { at, name: name.clone(), handles: Vec::new(), is_shared: false });
        }
        groups[index].handles.push(handle);
    }
    groups
}

impl SiteMap {
    pub fn refresh(&mut self, scene: &Scene<'_>) {
        let period = &scene.data;
        let mut jobs: Vec<_> = period.job_ids().zip(&period.jobs).collect();
        jobs.sort_by_key(|&(id, job)| (!scene.plan.teams[id].is_empty(), job.days));
        self.sites = gather(jobs.into_iter().map(|(id, job)| (job.site, &job.place, Handle::Job(id))));
        let people = period.person_ids().zip(&period.people);
        self.homes = gather(people.map(|(id, person)| (person.home, &person.place, Handle::Person(id))));
        let sites: HashSet<_> = self.sites.iter().map(|site| key(site.at)).collect();
        for home in &mut self.homes {
            home.is_shared = sites.contains(&key(home.at));
        }
    }

    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
        let points = || self.sites.iter().chain(&self.homes).map(|group| group.at);
        let Some(contents) = Bounds::around(points()) else {
            return widgets::empty_state(
                ui,
                icon::MAP,
                "No places yet",
                "Give jobs and people coordinates to see them here.",
            );
        };
        let holds = |group: &&PlaceGroup| {
            group.handles.iter().any(|handle| Some(handle.item()) == interaction.selection.revealed())
        };
        if let Some(group) =
            interaction.selection.revealed().and_then(|_| self.sites.iter().chain(&self.homes).find(holds))
        {
            self.map.reveal(group.at);
        }
        let mut canvas = self.map.show(ui, MapSpec { is_globe: true, basemap: None, contents: Some(contents) });
        let hovered = interaction.selection.hovered().map(|item| (item, Highlight::Hovered));
        let context = MarkerContext {
            size: canvas.size_for(self.sites.iter().map(|site| site.at)),
            highlight: hovered
                .into_iter()
                .chain(interaction.selection.items().iter().map(|&item| (item, Highlight::Selected)))
                .collect(),
            broken: interaction.review.violations.iter().flat_map(Violation::jobs).map(Item::Job).collect(),
        };
        ways(&mut canvas, scene, interaction);
        names(&canvas, &self.sites.iter().chain(&self.homes).filter(|group| !group.is_shared).collect::<Vec<_>>());
        for (at, group) in self.homes.iter().chain(&self.sites).enumerate() {
            group.ui(&mut canvas, scene, interaction, at, &context);
        }
        if canvas.background.clicked() {
            interaction.selection.clear();
        }
        if interaction.drag.item().is_some() {
            canvas.follow_drag();
        }
        canvas.finish(|_| {});
    }
}

/// Names each place that has room for it on its right.
fn names(canvas: &Canvas<'_>, groups: &[&PlaceGroup]) {
    for group in groups.iter().filter(|_| groups.len() <= MOST_NAMED) {
        let (width, height) = (canvas.reach(30.0 + 6.5 * group.name.chars().count() as f32), canvas.reach(12.0));
        let is_in_the_way = |other: &&PlaceGroup| {
            other.at.x > group.at.x && other.at.x < group.at.x + width && (other.at.y - group.at.y).abs() < height
        };
        if !groups.iter().any(is_in_the_way) {
            canvas.label(group.at, &group.name);
        }
    }
}

/// Each person's way from home through their jobs in turn, and each member's way to the job in focus.
fn ways(canvas: &mut Canvas<'_>, scene: &Scene<'_>, interaction: &Interaction) {
    let (period, palette) = (&scene.data, Palette::of(canvas.ui()));
    let way = |person: PersonId| {
        let sites = interaction.review.diaries[person].iter().map(|booking| period.jobs[booking.job].site);
        Polyline::new(
            [period.people[person].home].into_iter().chain(sites).flatten().map(Point::from).collect::<Vec<_>>(),
        )
    };
    let focus = interaction.selection.hovered().or(interaction.selection.primary());
    if focus.is_none() && interaction.ghost.shown().is_none() && period.people.len() <= MOST_WAYS {
        for person in period.person_ids() {
            canvas.line(&way(person), Pen::solid(palette.row(person.index()).gamma_multiply(0.3), 1.0));
        }
    }
    let (job, members) = match (interaction.ghost.shown(), focus) {
        (Some(ghost), _) => (ghost.job, ghost.members.clone()),
        (None, Some(Item::Job(job))) => (job, scene.plan.members(job)),
        (None, Some(Item::Person(person))) => {
            return canvas.line(&way(person), Pen { has_arrows: true, ..Pen::solid(palette.row(person.index()), 2.0) });
        }
        (None, None) => return,
    };
    for member in members {
        let ends: Vec<_> =
            [period.people[member].home, period.jobs[job].site].into_iter().flatten().map(Point::from).collect();
        let pen = Pen {
            is_dashed: interaction.ghost.shown().is_some(),
            has_arrows: true,
            ..Pen::solid(palette.row(member.index()), 2.0)
        };
        canvas.line(&Polyline::new(ends), pen);
    }
}

impl PlaceGroup {
    fn ui(
        &self,
        canvas: &mut Canvas<'_>,
        scene: &Scene<'_>,
        interaction: &mut Interaction,
        salt: usize,
        context: &MarkerContext,
    ) {
        let palette = Palette::of(canvas.ui());
        let highlight = |handle: &Handle| context.highlight.get(&handle.item()).copied().unwrap_or_default();
        let selected = self.handles.iter().position(|handle| highlight(handle) == Highlight::Selected);
        let front = selected.or(self.handles.iter().position(|handle| highlight(handle) == Highlight::Hovered));
        let handle = self.handles[front.unwrap_or(0)];
        let is_open = |handle: &&Handle| matches!(**handle, Handle::Job(job) if scene.plan.teams[job].is_empty());
        let (open, count) = (self.handles.iter().filter(is_open).count(), self.handles.len());
        let (shape, colour, what) = match handle.person() {
            Some(person) if count == 1 || front.is_some() => (Shape::Home, palette.row(person.index()), "Home"),
            Some(_) => (Shape::Home, palette.faint, "Home"),
            None if open > 0 => (Shape::Open, palette.warning, "Site"),
            None => (Shape::Stop, palette.weak, "Site"),
        };
        let name =
            if self.name.is_empty() { words::title(&scene.data, self.handles[0].item()) } else { self.name.clone() };
        let is_broken = |handle: &Handle| context.broken.contains(&handle.item());
        let size = if shape == Shape::Home { context.size.min(Size::Dot) } else { context.size };
        let aside = if self.is_shared { canvas.reach(if front.is_some() { ASIDE + 7.0 } else { ASIDE }) } else { 0.0 };
        let marker = Marker {
            at: Point::new(self.at.x - aside, self.at.y),
            shape,
            size,
            colour,
            text: &if open > 0 { open } else { count }.min(99).to_string(),
            name: &format!("{what}: {name}"),
            highlight: highlight(&handle),
            badge: self.handles.iter().any(is_broken).then_some((icon::WARNING, Tone::Bad)),
            ..Marker::default()
        };
        let response = canvas.marker(salt, &marker);
        match response {
            Some(response) if count > 1 && !response.dragged() && interaction.drag.item().is_none() => {
                self.crowd_ui(scene, interaction, &response, &name, selected);
            }
            Some(response) => follow(canvas.ui(), scene, interaction, handle, &response),
            None => {}
        }
    }

    /// Lists what is here. Each click selects the next.
    fn crowd_ui(
        &self,
        scene: &Scene<'_>,
        interaction: &mut Interaction,
        response: &Response,
        name: &str,
        selected: Option<usize>,
    ) {
        if response.clicked() {
            interaction.selection.select(self.handles[selected.map_or(0, |at| (at + 1) % self.handles.len())].item());
        }
        response.clone().on_hover_ui(|ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            ui.label(Type::Strong.text(name));
            for item in self.handles.iter().take(MOST_LISTED).map(|handle| handle.item()) {
                let about = match item {
                    Item::Job(job) if scene.plan.teams[job].is_empty() => "unstaffed".to_owned(),
                    Item::Job(job) => scene.data.jobs[job].days.to_string(),
                    Item::Person(_) => String::new(),
                };
                ui.label(words::dotted([&words::title(&scene.data, item), &about]));
            }
            widgets::caption(ui, format!("{} here. Each click selects the next.", self.handles.len()));
        });
    }
}
