//! The markers of tasks and bases.

use egui::CursorIcon;

use super::{
    Focus, Interaction, Item, Scene,
    geometry::{Base, Geometry, TaskPoint},
};
use crate::{
    app::{
        icon,
        map::{Canvas, Marker, Shape, Size},
        routes::dispatch,
        theme::{Palette, Tone},
        widgets::Highlight,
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
    pub geometry: &'a Geometry,
    pub focus: &'a Focus,
    /// Whether a click is for the ground, even on a marker.
    pub is_inert: bool,
    /// What is done by this time is faded.
    pub time: Option<Clock>,
}

impl Layer<'_> {
    pub fn ui(&self, canvas: &mut Canvas<'_>, interaction: &mut Interaction) {
        let mut highlight = vec![Highlight::None; self.geometry.tasks.len()];
        let hovered = interaction.selection.hovered().map(|item| (item, Highlight::Hovered));
        let selected = interaction.selection.items().iter().map(|&item| (item, Highlight::Selected));
        for (item, how) in hovered
            .into_iter()
            .chain(selected)
            .chain(interaction.drag.item().map(|task| (Item::Task(task), Highlight::Selected)))
        {
            if let Item::Task(task) = item {
                highlight[task] = how;
            }
        }
        let owner = |task: TaskId| interaction.review.slots[task].map(|slot| slot.shift);
        let is_shown = |task: TaskId| {
            owner(task).is_none_or(|owner| self.focus.shows(owner)) || highlight[task] != Highlight::None
        };
        let mut tasks: Vec<_> =
            TaskId::all(highlight.len()).filter_map(|task| Some((task, self.geometry.tasks[task]?))).collect();
        let sight = canvas.sight();
        tasks.retain(|&(task, task_point)| is_shown(task) && sight.contains(task_point.at));
        let size = canvas.size_for(tasks.iter().map(|(_, task_point)| task_point.at));
        // What matters most is drawn last.
        let height = |task: TaskId| match owner(task) {
            _ if highlight[task] == Highlight::Selected => 4,
            Some(owner) if self.focus.is_highlighted[owner] || interaction.partners.contains(&task) => 3,
            None => 2,
            Some(owner) => u8::from(!self.focus.is_dimmed[owner]),
        };
        tasks.sort_by_key(|&(task, _)| height(task));

        let (low, high) = tasks.split_at(tasks.partition_point(|&(task, _)| height(task) < 3));
        for &(task, task_point) in low {
            self.task_ui(canvas, interaction, task, task_point, highlight[task], size);
        }
        for (index, base) in self.geometry.bases.iter().enumerate() {
            self.base_ui(canvas, interaction, index, base, size);
        }
        for &(task, task_point) in high {
            self.task_ui(canvas, interaction, task, task_point, highlight[task], size);
        }
        let few = interaction.selection.items().len() <= MOST_LABELS;
        for &(task, task_point) in tasks.iter().filter(|&&(task, _)| {
            highlight[task] == Highlight::Hovered || few && highlight[task] == Highlight::Selected
        }) {
            canvas.label(fanned(canvas, task_point, size), &self.scene.data.tasks[task].id);
        }
    }

    fn task_ui(
        &self,
        canvas: &mut Canvas<'_>,
        interaction: &mut Interaction,
        id: TaskId,
        task_point: TaskPoint,
        highlight: Highlight,
        size: Size,
    ) {
        let (palette, day) = (Palette::of(canvas.ui()), &self.scene.data);
        let (task, at) = (&day.tasks[id], fanned(canvas, task_point, size));
        let mut marker = Marker { at, size, highlight, ..Marker::default() };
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
            marker.colour = interaction.colour(palette, owner);
            marker.is_dimmed =
                previewed.is_none() && (self.focus.is_dimmed[owner] || is_past || !interaction.ghosts().is_empty());
            marker.is_dimmed &= !interaction.partners.contains(&id);
            if self.focus.is_highlighted[owner] || previewed.is_some() || interaction.partners.contains(&id) {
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
            () if task_point.breaks_rule => (Some((icon::WARNING, Tone::Bad)), ", breaks a rule"),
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
            [only] => interaction.colour(palette, only),
            _ => palette.weak,
        };
        let is_highlighted = shown.iter().any(|&technician| self.focus.is_highlighted[technician]);
        let marker = Marker {
            at: base.at,
            shape: Shape::Home,
            size: if is_highlighted || self.geometry.bases.len() <= 24 { Size::Full } else { size },
            colour,
            name: &base.name,
            highlight: items()
                .map(|item| interaction.selection.highlight(item))
                .find(|&highlight| highlight != Highlight::None)
                .unwrap_or_default(),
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

/// Tasks at one address are spread on a spiral by the golden angle (2.4 radians), so that each can be seen and clicked.
fn fanned(canvas: &Canvas<'_>, task_point: TaskPoint, size: Size) -> Point {
    let pitch = if size == Size::Full { 13.0 } else { 8.0 };
    let (north, east) = (task_point.behind as f64 * 2.4).sin_cos();
    task_point.at + Point::new(east, north) * canvas.reach(pitch * (task_point.behind as f32).sqrt())
}
