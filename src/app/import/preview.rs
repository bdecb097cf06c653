//! A file's rows under the fields that its columns are matched to. Only the cells in sight are drawn.

use egui::{Align2, Color32, ComboBox, Frame, Rect, ScrollArea, Sense, Ui, UiBuilder, pos2, vec2};

use super::{ReadResult, words::tone_of};
use crate::{
    app::{
        theme::{Palette, RADIUS, Type},
        widgets::{self, in_words},
    },
    files::{Grid, Location, Table, columns::Basis},
};

const NUMBERS: f32 = 48.0;
const COLUMN: f32 = 132.0;
const HEAD: f32 = 60.0;
const LINE: f32 = 22.0;
const PADDING: f32 = 6.0;

#[derive(Default)]
pub(super) struct Preview {
    /// The cell to scroll to.
    wanted: Option<Location>,
}

/// Where things are in this frame.
struct Viewport<'a> {
    grid: &'a Grid,
    /// The whole table, of which `shown` is on screen.
    whole: Rect,
    shown: Rect,
    columns: usize,
}

impl Viewport<'_> {
    fn cell(&self, top: f32, column: usize, height: f32) -> Rect {
        Rect::from_min_size(pos2(self.whole.left() + NUMBERS + column as f32 * COLUMN, top), vec2(COLUMN, height))
    }

    fn columns_in_sight(&self) -> std::ops::Range<usize> {
        let at = |x: f32| ((x - self.whole.left() - NUMBERS) / COLUMN).max(0.0) as usize;
        at(self.shown.left())..(at(self.shown.right()) + 1).min(self.columns)
    }
}

fn write(ui: &Ui, cell: Rect, text: &str, size: Type, colour: Color32) {
    let start: String = text.chars().take(60).map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
    let galley = widgets::one_line(ui.painter(), &start, size, colour, cell.width() - 2.0 * PADDING);
    ui.painter().galley(pos2(cell.left() + PADDING, cell.center().y - galley.size().y / 2.0), galley, colour);
}

impl Preview {
    pub fn reveal(&mut self, at: Location) {
        self.wanted = Some(at);
    }

    /// Returns whether a column was matched anew.
    pub fn ui(&mut self, ui: &mut Ui, grid: &Grid, mut table: Option<&mut Table>, read_result: &ReadResult) -> bool {
        let palette = Palette::of(ui);
        let body = table.as_ref().map_or(0..grid.height(), |table| table.body());
        let widest = body.clone().take(200).map(|row| grid.width(row)).max().unwrap_or(0);
        let columns = table.as_ref().map_or(0, |table| table.width()).max(widest);
        let head = if table.is_some() { HEAD } else { 0.0 };
        let frame = Frame::new().stroke((1.0, palette.line)).corner_radius(RADIUS).inner_margin(1);
        let contents = |ui: &mut Ui, viewport: Rect| {
            let size = vec2(NUMBERS + columns as f32 * COLUMN, head + body.len() as f32 * LINE + PADDING);
            let (whole, _) = ui.allocate_exact_size(size, Sense::hover());
            let view = Viewport { grid, whole, shown: viewport.translate(whole.min.to_vec2()), columns };
            let top_of = |row: usize| whole.top() + head + (row - body.start) as f32 * LINE;
            if let Some(Location { row, column, .. }) = self.wanted.take() {
                let row = body.clone().find(|&other| Some(grid.number(other)) == row).unwrap_or(body.start);
                let column =
                    table.as_ref().and_then(|table| (0..columns).find(|&other| Some(table.heading(other)) == column));
                ui.scroll_to_rect(view.cell(top_of(row), column.unwrap_or(0), LINE), Some(egui::Align::Center));
            }
            let first = body.start + (viewport.top() / LINE).max(0.0) as usize;
            for row in (first..body.end).take((viewport.height() / LINE) as usize + 2) {
                row_ui(ui, &view, table.as_deref(), read_result, (row, top_of(row)));
            }
            table.as_mut().is_some_and(|table| head_ui(ui, &view, table))
        };
        frame.show(ui, |ui| ScrollArea::both().auto_shrink(false).show_viewport(ui, contents).inner).inner
    }
}

fn row_ui(ui: &Ui, view: &Viewport<'_>, table: Option<&Table>, read_result: &ReadResult, (row, top): (usize, f32)) {
    let (palette, painter, messages) = (Palette::of(ui), ui.painter(), read_result.about_row(view.grid, row));
    let line = Rect::from_x_y_ranges(view.shown.x_range(), top..=top + LINE);
    let tone = messages.clone().next().map(|message| tone_of(message.severity));
    let paper = tone.map_or(palette.surface, |tone| palette.tint(palette.tone(tone), 0.07));
    painter.rect_filled(line, 0, paper);
    for column in view.columns_in_sight() {
        let (cell, heading) = (view.cell(top, column, LINE), table.map(|table| table.heading(column)));
        let is_matched = table.is_some_and(|table| table.spec.is_matrix() || table.field_of(column).is_some());
        let mut text_colour = if is_matched { palette.text } else { palette.weak };
        if let Some(message) = messages.clone().find(|message| heading.is_some() && message.at.column == heading) {
            text_colour = palette.tone(tone_of(message.severity));
            painter.rect_stroke(cell.shrink(1.0), 3, (1.0, text_colour), egui::StrokeKind::Inside);
        }
        write(ui, cell, view.grid.cell(row, column), Type::Body, text_colour);
    }
    painter.hline(line.x_range(), top + LINE - 0.5, (1.0, palette.tint(palette.line, 0.5)));

    let margin = line.with_max_x(line.left() + NUMBERS);
    painter.rect_filled(margin, 0, palette.panel);
    let text_colour = tone.map_or(palette.weak, |tone| palette.tone(tone));
    painter.text(
        margin.right_center() - vec2(PADDING, 0.0),
        Align2::RIGHT_CENTER,
        view.grid.number(row),
        Type::Caption.font(),
        text_colour,
    );
    if let Some(tone) = tone {
        painter.text(
            margin.left_center() + vec2(3.0, 0.0),
            Align2::LEFT_CENTER,
            tone.icon(),
            Type::Caption.font(),
            text_colour,
        );
        ui.interact(line, ui.scope_id().with(row), Sense::hover()).on_hover_ui_at_pointer(|ui| {
            messages.for_each(|message| _ = ui.label(&message.text));
        });
    }
}

/// The file's own headings, each over the choice of its field. It stays put while the rows scroll.
fn head_ui(ui: &mut Ui, view: &Viewport<'_>, table: &mut Table) -> bool {
    /// Up to this many, every choice exists even out of sight, so that Tab reaches it.
    const MOST_IN_REACH: usize = 100;
    let (palette, band) = (Palette::of(ui), view.shown.with_max_y(view.shown.top() + HEAD));
    ui.painter().rect_filled(band, 0, palette.panel);
    ui.painter().hline(band.x_range(), band.bottom(), (1.0, palette.line));
    let mut has_changed = false;
    for column in if view.columns <= MOST_IN_REACH { 0..view.columns } else { view.columns_in_sight() } {
        write(ui, view.cell(band.top() + 3.0, column, LINE), &table.heading(column), Type::Strong, palette.text);
        if !table.spec.is_matrix() && column < table.width() {
            let place = view.cell(band.top() + 27.0, column, 26.0).shrink2(vec2(3.0, 0.0));
            has_changed |=
                choice_ui(&mut ui.new_child(UiBuilder::new().max_rect(place).id_salt(column)), table, column);
        }
    }
    ui.painter().rect_filled(band.with_max_x(band.left() + NUMBERS).shrink2(vec2(0.0, 1.0)), 0, palette.panel);
    has_changed
}

fn choice_ui(ui: &mut Ui, table: &mut Table, column: usize) -> bool {
    const OWN: &str = "Keep as it is";
    let (palette, claimed) = (Palette::of(ui), table.field_of(column).map(|field| field.name));
    let is_sure =
        |field: &&str| table.claim(field).is_some_and(|claim| claim.rivals.is_empty() && claim.basis != Basis::Cells);
    let settled = claimed.filter(is_sure);
    let (words, text_colour) = match (claimed, settled) {
        (_, Some(field)) => (in_words(field), palette.accent),
        (Some(field), None) => (in_words(field) + "?", palette.warning),
        (None, None) => (OWN.to_owned(), palette.weak),
    };
    let mut chosen = None;
    let choice = ComboBox::from_id_salt("field").width(ui.available_width()).truncate();
    let choice = choice.selected_text(Type::Body.text(words).color(text_colour)).show_ui(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        let mut fields: Vec<_> = table.spec.fields.iter().collect();
        fields.sort_by_key(|field| {
            (table.column(field.name).is_some(), !table.missing().any(|missing| missing == *field), !field.is_usual)
        });
        for field in [None].into_iter().chain(fields.iter().map(|field| Some(field.name))) {
            let words = field.map_or(OWN.to_owned(), in_words);
            if ui.selectable_label(field == settled && claimed == settled, words).clicked() {
                chosen = Some(field);
                ui.close();
            }
        }
    });
    if choice.response.accessible_name(format!("Column {}", table.heading(column))).gained_focus() {
        ui.scroll_to_rect(ui.max_rect().expand2(vec2(NUMBERS, 0.0)), None);
    }
    match chosen {
        Some(Some(field)) => table.choose(field, vec![column]),
        Some(None) => table.keep(column),
        None => {}
    }
    chosen.is_some()
}
