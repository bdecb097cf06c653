//! The week view: a row for each person and a column for each day. Only the rows in sight are built.

use std::ops::Range;

use egui::{Align2, CursorIcon, Id, Rect, ScrollArea, StrokeKind, Ui, pos2, vec2};

use super::SCROLL_BAR;
use crate::{
    app::{
        icon,
        routes::{
            Interaction, Item, Scene, dispatch, links,
            moving::Target,
            rows::{Line, busy_share},
            timeline::task_bar,
        },
        theme::{Palette, Type},
        timeline::{self, DropFit, Mark, Row, names_width},
        widgets::{self, Highlight},
    },
    routes::{ShiftId, TaskId, TechId, date_in_words, dispatch::Command},
};

const HEADER: f32 = 24.0;
const LINE: f32 = 19.0;
/// Around the tasks of one shift.
const PADDING: f32 = 3.0;

#[derive(Default)]
pub(in crate::app::routes) struct Grid {
    /// How far the rows were scrolled in the last frame.
    down: f32,
}

/// Where things are in this frame.
struct Columns {
    id: Id,
    days: Range<usize>,
    left: f32,
    names: f32,
    width: f32,
    /// How many tasks stand side by side; `None` for all of a shift's.
    per_line: Option<usize>,
}

impl Columns {
    fn x(&self, day: usize) -> f32 {
        self.left + self.names + self.width * (day - self.days.start) as f32
    }

    /// A shift has one place more than it has tasks, for its figure or for a task that is dragged to it.
    fn height(&self, tasks: usize) -> f32 {
        self.per_line.map_or(1, |per_line| (tasks + 1).div_ceil(per_line)) as f32 * LINE + 2.0 * PADDING
    }
}

/// A person's shifts on one day. A day's shifts are in the order of their people.
fn shifts_in<'a>(scene: &'a Scene<'_>, person: TechId, day: usize) -> impl Iterator<Item = ShiftId> + use<'a> {
    scene.data.shifts_on(day).filter(move |&shift| scene.problem.shifts[shift].technician == person)
}

impl Grid {
    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
        let (whole, days, lines) =
            (ui.available_rect_before_wrap(), interaction.days.page(), interaction.people.clone());
        ui.painter().rect_filled(whole, 0, Palette::of(ui).surface);
        let names = names_width(whole.width());
        let width = (whole.width() - names - SCROLL_BAR) / days.len() as f32;
        let per_line = ((width - 2.0 * PADDING) / interaction.bars.usual_width()).max(1.0) as usize;
        let per_line = (!interaction.view.is_compact).then_some(per_line);
        let columns = Columns { id: ui.scope_id().with("week"), days, left: whole.left(), names, width, per_line };
        header_ui(ui, scene, interaction, &columns);

        let mut tallest = vec![columns.height(0); scene.data.technicians.len()];
        for day in columns.days.clone() {
            let (mut person, mut height) = (None, 0.0);
            for shift in scene.data.shifts_on(day) {
                let own = scene.problem.shifts[shift].technician;
                height = columns.height(scene.plan.routes[shift].len())
                    + if person.replace(own) == Some(own) { height } else { 0.0 };
                tallest[own.index()] = tallest[own.index()].max(height);
            }
        }
        let mut tops = vec![0.0];
        for line in lines.iter() {
            tops.push(
                tops[tops.len() - 1] + if let Line::Row(person) = *line { tallest[person.index()] } else { HEADER },
            );
        }
        let revealed = interaction.selection.revealed().and_then(|item| interaction.shift_of(item));
        let revealed = revealed
            .and_then(|shift| lines.iter().position(|line| *line == Line::Row(scene.data.technician_of(shift))));

        let area = ui.available_rect_before_wrap();
        let mut scroll = ScrollArea::vertical().id_salt("week").auto_shrink(false);
        if let Some(at) = revealed {
            scroll = scroll.vertical_scroll_offset(self.down.max(tops[at + 1] - area.height()).min(tops[at]));
        } else if interaction.drag.item().is_some() {
            let wheel =
                if ui.rect_contains_pointer(area) { ui.input(|input| input.smooth_scroll_delta().y) } else { 0.0 };
            scroll = scroll.vertical_scroll_offset((self.down + timeline::edge_scroll(ui, area).y - wheel).max(0.0));
        }
        scroll.show_viewport(ui, |ui, viewport| {
            self.down = viewport.top();
            let (origin, mut drawn) = (ui.max_rect().top(), Vec::new());
            ui.set_height(tops[lines.len()]);
            let first = tops.partition_point(|&top| top <= viewport.top()).saturating_sub(1);
            for at in (first..lines.len()).take_while(|&at| tops[at] < viewport.bottom()) {
                let rect = Rect::from_x_y_ranges(whole.x_range(), origin + tops[at]..=origin + tops[at + 1]);
                match &lines[at] {
                    Line::Heading(title) => timeline::heading_ui(ui, columns.id.with(at), title, rect, ui.clip_rect()),
                    &Line::Row(person) => {
                        RowUi { ui, scene, columns: &columns, at, drawn: &mut drawn }.ui(interaction, person, rect);
                    }
                }
            }
            links::paint(ui.painter(), Palette::of(ui), scene, interaction, &drawn, false);
        });
    }
}

/// The View control and, where the strip of days does not stand over the columns, their dates.
fn header_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, columns: &Columns) {
    let (palette, (_, rect)) = (Palette::of(ui), ui.allocate_space(vec2(ui.available_width(), HEADER)));
    ui.add_space(-ui.spacing().item_spacing.y);
    ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, (1.0, palette.line));
    let heading = interaction.rows_heading();
    ui.painter().text(
        rect.left_center() + vec2(10.0, 0.0),
        Align2::LEFT_CENTER,
        heading,
        Type::Label.font(),
        palette.weak,
    );
    interaction.view.button_ui(ui, rect.with_max_x(rect.left() + columns.names), &scene.data);
    let keys = interaction.bars.key(palette);
    if columns.days.len() < interaction.days.loads.len() {
        for (day, date) in columns.days.clone().filter_map(|day| Some((day, scene.data.date(day)?))) {
            let colour = if day == interaction.days.shown { palette.accent } else { palette.weak };
            let date = widgets::one_line(ui.painter(), &date_in_words(date), Type::Label, colour, columns.width - 8.0);
            ui.painter().galley(pos2(columns.x(day) + 6.0, rect.center().y - date.size().y / 2.0), date, colour);
        }
    } else if keys.is_empty() {
        let advice = "Drag a task to another day or person. Double-click a day to open its timeline.";
        let advice =
            widgets::one_line(ui.painter(), advice, Type::Caption, palette.weak, rect.width() - columns.names - 12.0);
        ui.painter().galley(
            pos2(columns.x(columns.days.start) + 6.0, rect.center().y - advice.size().y / 2.0),
            advice,
            palette.weak,
        );
    } else {
        let (painter, mut x) = (ui.painter_at(rect), columns.x(columns.days.start) + 10.0);
        for (colour, name) in keys {
            painter.circle_filled(pos2(x, rect.center().y), 4.0, colour);
            x = painter
                .text(pos2(x + 8.0, rect.center().y), Align2::LEFT_CENTER, name, Type::Caption.font(), palette.weak)
                .right()
                + 16.0;
        }
    }
}

struct RowUi<'a> {
    ui: &'a Ui,
    scene: &'a Scene<'a>,
    columns: &'a Columns,
    /// The row's position, which tells it from the same person's row in another group.
    at: usize,
    /// Where each task has been drawn.
    drawn: &'a mut Vec<(TaskId, Rect)>,
}

impl RowUi<'_> {
    fn ui(&mut self, interaction: &mut Interaction, person: TechId, rect: Rect) {
        let (ui, scene, palette) = (self.ui, self.scene, Palette::of(self.ui));
        self.name_ui(interaction, person, rect.with_max_x(rect.left() + self.columns.names));
        for day in self.columns.days.clone() {
            let left = self.columns.x(day);
            let cell = Rect::from_x_y_ranges(left..=left + self.columns.width, rect.y_range());
            let (mut shifts, mut top) = (shifts_in(scene, person, day).peekable(), cell.top());
            if shifts.peek().is_none() {
                self.day_off_ui(interaction, person, day, cell);
            }
            while let Some(shift) = shifts.next() {
                let bottom =
                    shifts.peek().map_or(cell.bottom(), |_| top + self.columns.height(scene.plan.routes[shift].len()));
                self.shift_ui(
                    interaction,
                    shift,
                    cell.with_min_y(std::mem::replace(&mut top, bottom)).with_max_y(bottom),
                );
                if shifts.peek().is_some() {
                    ui.painter().extend(egui::Shape::dashed_line(
                        &[pos2(cell.left(), bottom), pos2(cell.right(), bottom)],
                        (1.0, palette.faint),
                        3.0,
                        3.0,
                    ));
                }
            }
            ui.painter().vline(left.round() - 0.5, rect.y_range(), (1.0, palette.line));
        }
        ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, (1.0, palette.line));
    }

    fn name_ui(&self, interaction: &mut Interaction, person: TechId, rect: Rect) {
        let (day, palette) = (&self.scene.data, Palette::of(self.ui));
        let days = [interaction.days.shown].into_iter().chain(0..day.day_count());
        let shift = days.flat_map(|day| shifts_in(self.scene, person, day)).next();
        let colour = shift.map_or(palette.faint, |shift| interaction.colour(palette, shift));
        let mut row = Row::<TaskId>::new(day.technicians[person].label(), colour);
        row.highlight = shift.map_or(Highlight::None, |shift| interaction.selection.highlight(Item::Technician(shift)));
        let response = timeline::row_name_ui(self.ui, self.columns.id.with(self.at), &row, rect, self.ui.clip_rect());
        if let Some(shift) = shift {
            dispatch::follow_technician(self.scene, interaction, shift, &response);
        }
    }

    fn day_off_ui(&self, interaction: &mut Interaction, person: TechId, day: usize, cell: Rect) {
        let (palette, data, Some(date)) = (Palette::of(self.ui), &self.scene.data, self.scene.data.date(day)) else {
            return;
        };
        let (id, name) = (&data.technicians[person].id, data.technicians[person].label());
        let is_leave =
            data.technicians.iter().any(|row| row.id == *id && row.unavailable.iter().any(|off| off.has(date)));
        self.ui.painter().rect_filled(cell, 0, if palette.is_dark { palette.panel } else { palette.sunken });
        if !is_leave {
            return;
        }
        self.ui.painter().text(cell.center(), Align2::CENTER_CENTER, "Day off", Type::Caption.font(), palette.weak);
        let words = format!("{name} on {}: day off", data.day_in_words(day));
        let response =
            timeline::widget(self.ui, self.columns.id.with((self.at, "off", day)), cell, Highlight::None, &words, &[]);
        widgets::context_menu(&response, |ui| {
            if widgets::menu_item(ui, icon::REFRESH, "Working after all", "").clicked() {
                dispatch::execute(self.scene, interaction, Command::DayOff(person, date, false));
            }
        });
    }

    fn shift_ui(&mut self, interaction: &mut Interaction, shift: ShiftId, rect: Rect) {
        let (ui, scene, palette, review) = (self.ui, self.scene, Palette::of(self.ui), interaction.review.clone());
        let (planned, ghost) =
            (&review.routes[shift], interaction.ghosts().iter().find(|ghost| ghost.shift == shift).cloned());
        let route = ghost.as_ref().unwrap_or(planned);
        let (fit, highlight) = (interaction.drop_fit(shift), interaction.selection.highlight(Item::Technician(shift)));
        let marks = Mark::those([
            (Mark::Violation, !route.violations.is_empty()),
            (Mark::Locked, scene.data.worker(shift).locked.is_some()),
        ]);
        match (fit, highlight) {
            (DropFit::Fits, _) => _ = ui.painter().rect_filled(rect, 0, palette.tint(palette.good, 0.16)),
            (_, Highlight::Selected) => _ = ui.painter().rect_filled(rect, 0, palette.tint(palette.accent, 0.14)),
            _ if interaction.is_shown[shift] => {
                _ = ui.painter().rect_filled(rect, 0, palette.tint(palette.accent, 0.04));
            }
            _ => {}
        }
        if !route.violations.is_empty() {
            ui.painter().rect_stroke(rect.shrink(1.0), 2, (1.0, palette.bad), StrokeKind::Inside);
        }
        let mut name = scene.data.shift_in_words(shift);
        name.extend((fit == DropFit::Fits).then_some(", fits"));
        let response = timeline::widget(ui, self.columns.id.with((self.at, shift)), rect, highlight, &name, &marks);
        dispatch::follow_technician(scene, interaction, shift, &response);
        interaction.days.shows_week &= !response.double_clicked();
        if interaction.drag.item().is_some() && ui.rect_contains_pointer(rect) {
            interaction.drag.aim(Target::Route(shift));
            interaction.days.shown = scene.data.day_of(shift);
        }

        let mut painter = ui.painter().with_clip_rect(rect.expand(2.0));
        if fit == DropFit::BreaksRule && ghost.is_none() {
            painter.multiply_opacity(0.35);
        }
        let (inside, per_line) = (rect.shrink(PADDING), self.columns.per_line.unwrap_or(route.stops.len().max(6)));
        let size = vec2(inside.width() / per_line as f32, LINE);
        let place = |at: usize| {
            Rect::from_min_size(inside.min + vec2((at % per_line) as f32, (at / per_line) as f32) * size, size)
        };
        for (index, stop) in route.stops.iter().enumerate() {
            let is_ghost = ghost.is_some() && planned.stops.iter().all(|old| old.task != stop.task);
            let (bar, cell) =
                (task_bar(scene, interaction, palette, route, stop, is_ghost), place(index).shrink2(vec2(0.5, 1.0)));
            timeline::paint_bar(&painter, palette, &bar, cell, interaction.colour(palette, shift));
            let id = self.columns.id.with((self.at, shift, index));
            let response =
                timeline::widget(ui, id, cell, bar.highlight, &bar.name, &bar.marks).on_hover_cursor(CursorIcon::Grab);
            dispatch::follow_task(ui, scene, interaction, stop.task, &response);
            self.drawn.push((stop.task, cell));
        }
        if self.columns.per_line.is_some() && route.stops.len() <= planned.stops.len() {
            let (figure, colour) = match fit {
                DropFit::Fits => ("fits".to_owned(), palette.good),
                _ if marks.contains(&Mark::Locked) => (icon::LOCK.to_owned(), palette.weak),
                _ => (format!("{:.0}%", busy_share(&scene.problem, route) * 100.0), palette.weak),
            };
            painter.text(
                inside.right_bottom() - vec2(2.0, LINE / 2.0),
                Align2::RIGHT_CENTER,
                figure,
                Type::Caption.font(),
                colour,
            );
        }
    }
}
