//! Where everyone is at a time of the user's choosing.

use egui::{Align, Layout, Rect, Ui, UiBuilder, pos2};

use super::{Focus, Interaction, Item, Scene, geometry::Geometry};
use crate::{
    app::{
        icon,
        map::{self, Canvas, Marker, Shape, Size},
        theme::{Palette, Type},
        widgets,
    },
    routes::{Schedule, TaskId, Whereabouts},
    time::{Clock, Seconds, Span},
    travel::Point,
};

/// Minutes of the day that pass in a second of playing.
const PACE: f64 = 20.0;

#[derive(Default)]
pub(super) struct Slider {
    /// Since midnight; `None` while the slider is put away.
    minutes: Option<f64>,
    is_playing: bool,
    /// From the first shift's start to the last return or shift end.
    day: Span,
}

impl Slider {
    pub fn time(&self) -> Option<Clock> {
        self.minutes.map(|minutes| Clock((minutes * 60.0).round() as i32))
    }

    pub fn button_ui(&mut self, ui: &mut Ui, now: Option<Clock>) {
        if widgets::icon_button(ui, icon::CLOCK, "Show where everyone is").clicked() {
            let middle = self.day.start + Seconds(self.day.length().0 / 3);
            let time = now.unwrap_or(middle).rounded();
            (self.minutes, self.is_playing) = (self.minutes.is_none().then_some(minutes(time)), false);
        }
    }

    pub fn people_ui(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene<'_>,
        interaction: &mut Interaction,
        geometry: &Geometry,
        focus: &Focus,
    ) {
        let review = interaction.review.clone();
        let spans = scene
            .problem
            .shifts
            .iter()
            .zip(&review.routes)
            .filter(|(shift, _)| shift.day == interaction.days.shown)
            .map(|(shift, route)| Span { end: shift.hours.end.max(route.back()), ..shift.hours });
        self.day = spans.reduce(|a, b| Span { start: a.start.min(b.start), end: a.end.max(b.end) }).unwrap_or_default();
        let Some(time) = self.time() else { return };
        let is_crowded = interaction.lines.len() > 40;
        for route in review.routes.iter().filter(|route| focus.shows(route.shift)) {
            let (id, whereabouts) = (route.shift, scene.problem.whereabouts(route, time));
            let Some((at, doing)) = locate(scene, geometry, route, whereabouts) else { continue };
            let who = scene.data.worker(id).label();
            let name = format!("{who} at {}: {doing}", time.rounded());
            let marker = Marker {
                at,
                shape: Shape::Person,
                size: if is_crowded && !focus.is_highlighted[id] { Size::Dot } else { Size::Full },
                colour: interaction.colour(Palette::of(canvas.ui()), id),
                text: &initials(who),
                name: &name,
                highlight: interaction.selection.highlight(Item::Technician(id)),
                is_dimmed: focus.is_dimmed[id] || matches!(whereabouts, Whereabouts::Away(_)),
                badge: None,
            };
            if let Some(response) = canvas.marker(("person", id), &marker).filter(|_| interaction.drag.item().is_none())
            {
                interaction.selection.follow(Item::Technician(id), &response.on_hover_text(&name));
            }
        }
    }

    pub fn bar_ui(&mut self, ui: &mut Ui) {
        let Some(mut value) = self.minutes else { return };
        let (first, last) = (minutes(self.day.start), minutes(self.day.end));
        if self.is_playing {
            value += PACE * f64::from(ui.input(|input| input.stable_dt.min(0.1)));
            self.is_playing = value < last;
            ui.ctx().request_repaint();
        }
        let map = ui.max_rect();
        let half = (map.width() / 2.0 - 6.0).clamp(70.0, 260.0);
        let rect = Rect::from_min_max(
            pos2(map.center().x - half, map.bottom() - 52.0),
            pos2(map.center().x + half, map.bottom() - 24.0),
        );
        let mut ui =
            ui.new_child(UiBuilder::new().id_salt("time").max_rect(rect).layout(Layout::left_to_right(Align::Center)));
        let mut is_closed = false;
        map::overlay(&mut ui, |ui| {
            ui.spacing_mut().item_spacing.x = 6.0;
            let (glyph, name) =
                if self.is_playing { (icon::STOP, "Pause the day") } else { (icon::PLAY, "Play the day") };
            if widgets::icon_button(ui, glyph, name).clicked() {
                self.is_playing = !self.is_playing;
                value = if self.is_playing && value >= last { first } else { value };
            }
            let time = Clock((value.clamp(first, last) * 60.0) as i32).rounded();
            ui.add_sized([40.0, 24.0], egui::Label::new(Type::Strong.text(time.to_string())));
            ui.spacing_mut().slider_width = (ui.available_width() - 32.0).max(20.0);
            let slider = ui.add(egui::Slider::new(&mut value, first..=last).show_value(false).smart_aim(false));
            self.is_playing &= !slider.dragged();
            slider.accessible_name("Time on the map");
            is_closed = widgets::icon_button(ui, icon::CLOSE, "Put the time slider away").clicked();
        });
        let value = (!is_closed).then_some(value.clamp(first, last));
        if std::mem::replace(&mut self.minutes, value) != value {
            ui.ctx().request_repaint();
        }
    }
}

fn minutes(time: Clock) -> f64 {
    (time - Clock::MIDNIGHT).minutes()
}

fn locate(
    scene: &Scene<'_>,
    geometry: &Geometry,
    route: &Schedule,
    whereabouts: Whereabouts,
) -> Option<(Point, String)> {
    let point = |site| scene.problem.travel.position(site).map(Point::from);
    let id = |task: TaskId| &scene.data.tasks[task].id;
    Some(match whereabouts {
        Whereabouts::Driving { leg, share } => {
            let leg = &geometry.legs[route.shift][leg];
            let diverted = route.diversions.iter().find(|diversion| diversion.drive == leg.drive.span);
            let task = leg.drive.stop.map(|stop| route.stops[stop].task).or(diverted.map(|diversion| diversion.to));
            let goal = task.map_or("their base", |task| id(task));
            (leg.polyline.point_at(share)?, format!("driving to {goal}"))
        }
        Whereabouts::Working(task) => (point(scene.problem.jobs[task].site)?, format!("working on {}", id(task))),
        Whereabouts::OnBreak(site) => (point(site)?, "on a break".into()),
        Whereabouts::Waiting(site) => (point(site)?, "waiting".into()),
        Whereabouts::Away(site) => (point(site)?, "not out".into()),
    })
}

/// "AR" for Ana Ribeiro, "Bo" for Bo, and "12" for K12.
fn initials(name: &str) -> String {
    let number = &name[name.trim_end_matches(|letter: char| letter.is_ascii_digit()).len()..];
    match name.split_whitespace().collect::<Vec<_>>()[..] {
        _ if (1..=3).contains(&number.len()) => number.to_owned(),
        [first, .., last] => first.chars().take(1).chain(last.chars().take(1)).collect(),
        _ => name.chars().take(2).collect(),
    }
}
