//! The markers of tasks and bases.

use egui::CursorIcon;

use super::{
    Focus, Interaction, Item, Scene,
    sketch::{Base, Sketch, Spot},
};
use crate::{
    app::{
        icon,
        map::{Canvas, Marker, Shape, Size},
        routes::dispatch,
        theme::{Palette, Tone},
        widgets::Lit,
    },
    routes::{Status, TaskId},
    time::Clock,
    travel::Point,
};

/// With more tasks selected than this, their ids would hide the map.
const MOST_LABELS: usize = 8;

/// What every marker of a frame depends on.
pub(super) struct Layer<'a> {
    pub scene: &'a Scene<'a>,
    pub sketch: &'a Sketch,
    pub focus: &'a Focus,
    /// Whether a click is for the ground, even on a marker.
    pub is_inert: bool,
    /// What is done by this time is faded.
    pub time: Option<Clock>,
}

impl Layer<'_> {
    pub fn ui(&self, canvas: &mut Canvas<'_>, interaction: &mut Interaction) {
        let mut lit = vec![Lit::No; self.sketch.tasks.len()];
        let hovered = interaction.selection.hovered().map(|item| (item, Lit::Hovered));
        let selected = interaction.selection.items().iter().map(|&item| (item, Lit::Selected));
        for (item, how) in hovered
            .into_iter()
            .chain(selected)
            .chain(interaction.drag.item().map(|task| (Item::Task(task), Lit::Selected)))
        {
            if let Item::Task(task) = item {
                lit[task] = how;
            }
        }
        let owner = |task: TaskId| interaction.review.slots[task].map(|slot| slot.shift);
        let is_shown = |task: TaskId| owner(task).is_none_or(|owner| self.focus.shows(owner)) || lit[task] != Lit::No;
        let mut tasks: Vec<_> =
            TaskId::all(lit.len()).filter_map(|task| Some((task, self.sketch.tasks[task]?))).collect();
        let sight = canvas.sight();
        tasks.retain(|&(task, spot)| is_shown(task) && sight.contains(spot.at));
        let size = canvas.size_for(tasks.iter().map(|(_, spot)| spot.at));
        // What matters most is drawn last.
        let height = |task: TaskId| match owner(task) {
            _ if lit[task] == Lit::Selected => 4,
            Some(owner) if self.focus.is_lit[owner] => 3,
            None => 2,
            Some(owner) => u8::from(!self.focus.is_dimmed[owner]),
        };
        tasks.sort_by_key(|&(task, _)| height(task));

        let (low, high) = tasks.split_at(tasks.partition_point(|&(task, _)| height(task) < 3));
        for &(task, spot) in low {
            self.task_ui(canvas, interaction, task, spot, lit[task], size);
        }
        for (index, base) in self.sketch.bases.iter().enumerate() {
            self.base_ui(canvas, interaction, index, base, size);
        }
        for &(task, spot) in high {
            self.task_ui(canvas, interaction, task, spot, lit[task], size);
        }
        let few = interaction.selection.items().len() <= MOST_LABELS;
        for &(task, spot) in
            tasks.iter().filter(|&&(task, _)| lit[task] == Lit::Hovered || few && lit[task] == Lit::Selected)
        {
            canvas.label(fanned(canvas, spot, size), &self.scene.data.tasks[task].id);
        }
    }

    fn task_ui(
        &self,
        canvas: &mut Canvas<'_>,
        interaction: &mut Interaction,
        id: TaskId,
        spot: Spot,
        lit: Lit,
        size: Size,
    ) {
        let (palette, day) = (Palette::of(canvas.ui()), &self.scene.data);
        let (task, at) = (&day.tasks[id], fanned(canvas, spot, size));
        let mut marker = Marker { at, size, lit, ..Marker::default() };
        // A preview renumbers and recolours the stops of the routes that it changes.
        let previewed = interaction
            .ghosts()
            .iter()
            .find_map(|ghost| Some((ghost, ghost.stops.iter().position(|stop| stop.task == id)?)));
        let planned = interaction.review.slots[id].map(|slot| (&interaction.review.routes[slot.shift], slot.index));
        let mut number = String::new();
        let state = if let Some((route, index)) = previewed.or(planned) {
            let owner = route.shift;
            let is_past = self.time.is_some_and(|time| route.stops[index].end <= time);
            number = (index + 1).to_string();
            marker.colour = palette.row(owner.index());
            marker.is_dimmed =
                previewed.is_none() && (self.focus.is_dimmed[owner] || is_past || !interaction.ghosts().is_empty());
            if self.focus.is_lit[owner] || previewed.is_some() {
                marker.size = Size::Full;
            } else if marker.is_dimmed {
                marker.size = size.min(Size::Dot);
            }
            format!("stop {number} of {}", day.worker(owner).label())
        } else if task.status == Status::Open {
            (marker.shape, marker.colour, marker.text) = (Shape::Open, palette.bad, "!");
            marker.is_dimmed = self.focus.alone.is_some();
            if marker.is_dimmed || self.focus.has_selection || interaction.review.totals.served == 0 {
                marker.size = size.min(Size::Dot);
            }
            "unassigned".to_owned()
        } else {
            (marker.size, marker.colour) = (size.min(Size::Dot), palette.faint);
            if task.status == Status::Done { "done" } else { "cancelled" }.to_owned()
        };
        let (badge, remark) = match () {
            () if spot.breaks_rule => (Some((icon::WARNING, Tone::Bad)), ", breaks a rule"),
            () if interaction.is_changed(id) => (Some((icon::COMPARE, Tone::Accent)), ", differs"),
            () if task.is_pinned() => ((marker.size == Size::Full).then_some((icon::PIN, Tone::Plain)), ", pinned"),
            () => (None, ""),
        };
        let name = format!("On the map: {}, {state}{remark}", task.id);
        let marker =
            Marker { badge, name: &name, text: if number.is_empty() { marker.text } else { &number }, ..marker };
        if self.is_inert {
            canvas.mark(&marker);
        } else if let Some(response) = canvas.marker(id, &marker) {
            dispatch::follow_task(
                canvas.ui(),
                self.scene,
                interaction,
                id,
                &response.on_hover_cursor(CursorIcon::Grab),
            );
        }
    }

    fn base_ui(&self, canvas: &mut Canvas<'_>, interaction: &mut Interaction, index: usize, base: &Base, size: Size) {
        let shown: Vec<_> =
            base.technicians.iter().copied().filter(|&technician| self.focus.shows(technician)).collect();
        let items = || shown.iter().map(|&technician| Item::Technician(technician));
        let palette = Palette::of(canvas.ui());
        let colour = match shown[..] {
            [] => return,
            [only] => palette.row(only.index()),
            _ => palette.weak,
        };
        let is_lit = shown.iter().any(|&technician| self.focus.is_lit[technician]);
        let marker = Marker {
            at: base.at,
            shape: Shape::Home,
            size: if is_lit || self.sketch.bases.len() <= 24 { Size::Full } else { size },
            colour,
            name: &base.name,
            lit: items().map(|item| interaction.selection.lit(item)).find(|&lit| lit != Lit::No).unwrap_or_default(),
            is_dimmed: shown.iter().all(|&technician| self.focus.is_dimmed[technician]),
            ..Marker::default()
        };
        if self.is_inert {
            return canvas.mark(&marker);
        }
        let Some(response) = canvas.marker(("base", index), &marker) else { return };
        if let [only] = shown[..] {
            dispatch::follow_technician(self.scene, interaction, only, &response);
        } else if interaction.drag.item().is_none() && response.on_hover_text(&base.name).clicked() {
            interaction.selection.select_all(items());
        }
    }
}

/// Tasks at one address stand around it as a sunflower's seeds do, so that each can be seen and clicked.
fn fanned(canvas: &Canvas<'_>, spot: Spot, size: Size) -> Point {
    let pitch = if size == Size::Full { 13.0 } else { 8.0 };
    let (north, east) = (spot.behind as f64 * 2.4).sin_cos();
    spot.at + Point::new(east, north) * canvas.reach(pitch * (spot.behind as f32).sqrt())
}
