//! Crews on duty against trips running, through the day. What lies between the two is waiting.

use egui::{Align2, Painter, Rect, Role, Sense, Shape, Ui, WidgetInfo, pos2, vec2};

use super::{Interaction, Item, Scene};
use crate::{
    app::{
        icon,
        theme::{Palette, Type},
        widgets,
    },
    duties::Load,
    time::{Clock, Span},
};

/// Where times and counts are on screen.
struct Axes {
    rect: Rect,
    span: Span,
    most: i32,
}

impl Axes {
    fn x(&self, time: Clock) -> f32 {
        self.rect.left() + self.rect.width() * (time - self.span.start).0 as f32 / self.span.length().0.max(1) as f32
    }

    fn y(&self, count: i32) -> f32 {
        self.rect.bottom() - self.rect.height() * count as f32 / self.most as f32
    }

    fn time(&self, x: f32) -> Clock {
        Clock(self.span.start.0 + ((x - self.rect.left()) / self.rect.width() * self.span.length().0 as f32) as i32)
    }

    fn paint(&self, painter: &Painter, palette: &Palette) {
        let write = |at, align, text: String| painter.text(at, align, text, Type::Caption.font(), palette.weak);
        let least = self.most as f32 * 26.0 / self.rect.height();
        let mut steps = (0..5).flat_map(|power| [1, 2, 5].map(|step| step * 10_i32.pow(power)));
        for count in (0..=self.most).step_by(steps.find(|&step| step as f32 >= least).unwrap_or(self.most) as usize) {
            painter.hline(self.rect.x_range(), self.y(count), (1.0, palette.line));
            write(pos2(self.rect.left() - 6.0, self.y(count)), Align2::RIGHT_CENTER, count.to_string());
        }
        let hour = self.x(Clock::at(1, 0)) - self.x(Clock::MIDNIGHT);
        let step = [1, 2, 3, 4, 6, 12, 24, 48].into_iter().find(|&step| step as f32 * hour >= 48.0).unwrap_or(96);
        let hours = (0..=self.span.end.0 / 3600).step_by(step).map(|hour| Clock::at(hour, 0));
        for time in hours.filter(|&time| time >= self.span.start) {
            write(pos2(self.x(time), self.rect.bottom() + 4.0), Align2::CENTER_TOP, time.to_string());
        }
    }
}

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &Interaction) {
    let (palette, loads) = (Palette::of(ui), &interaction.loads);
    ui.painter().rect_filled(ui.max_rect(), 0, palette.surface);
    if loads.is_empty() {
        return widgets::empty_state(ui, icon::CHART, "Nothing runs", "Trips and the crews on duty are charted here.");
    }
    let (whole, response) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
    let peak = loads.iter().fold(Load::default(), |peak, load| Load {
        trips: peak.trips.max(load.trips),
        crews: peak.crews.max(load.crews),
        ..peak
    });
    let name = format!("At most {} crews on duty and {} trips running", peak.crews, peak.trips);
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &name));
    let rect = Rect::from_min_max(whole.min + vec2(38.0, 38.0), whole.max - vec2(22.0, 24.0));
    if !rect.is_positive() {
        return;
    }
    let axes = Axes { rect, span: interaction.rows.span, most: peak.crews.max(peak.trips).max(1) };
    let painter = ui.painter_at(whole);
    let highlight = interaction.selection.hovered().or(interaction.selection.primary()).and_then(|item| match item {
        Item::Trip(trip) => Some(scene.data.trips[trip].span),
        Item::Duty(duty) => Some(interaction.review.schedules[duty].span),
        Item::Driver(_) => None,
    });
    axes.paint(&painter, palette);
    let (running, mut outline) = (palette.accent.gamma_multiply(0.28), Vec::new());
    let mut area = egui::Mesh::default();
    for pair in loads.windows(2) {
        let (from, to, load) = (axes.x(pair[0].from), axes.x(pair[1].from), pair[0]);
        area.add_colored_rect(Rect::from_x_y_ranges(from..=to, axes.y(load.trips)..=rect.bottom()), running);
        outline.extend([pos2(from, axes.y(load.crews)), pos2(to, axes.y(load.crews))]);
    }
    painter.add(area);
    painter.extend(outline.windows(2).map(|ends| Shape::line_segment([ends[0], ends[1]], (1.5, palette.text))));
    if let Some(span) = highlight {
        let band = Rect::from_x_y_ranges(axes.x(span.start)..=axes.x(span.end), rect.y_range());
        painter.rect_filled(band, 0, palette.accent.gamma_multiply(0.1));
    }

    let pointer = response.hover_pos().filter(|at| rect.x_range().contains(at.x));
    let (when, load) = pointer.map_or(("At most".to_owned(), peak), |at| {
        painter.vline(at.x, rect.y_range(), (1.0, palette.weak));
        let time = axes.time(at.x);
        (format!("At {}", time.rounded()), loads[loads.partition_point(|load| load.from <= time).saturating_sub(1)])
    });
    let y = whole.top() + 18.0;
    let write =
        |x, size: Type, text: String| painter.text(pos2(x, y), Align2::LEFT_CENTER, text, size.font(), palette.text);
    let x = write(whole.left() + 12.0, Type::Label, when).right().max(whole.left() + 62.0) + 10.0;
    painter.hline(x..=x + 14.0, y, (1.5, palette.text));
    let x =
        write(x + 20.0, Type::Caption, format!("{} on duty", widgets::counted(load.crews as usize, "crew"))).right();
    painter.rect_filled(Rect::from_center_size(pos2(x + 21.0, y), vec2(14.0, 10.0)), 2, running);
    write(x + 34.0, Type::Caption, format!("{} running", widgets::counted(load.trips as usize, "trip")));
}
