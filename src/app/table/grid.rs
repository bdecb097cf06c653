//! The cells, under headings and beside ids that stay in sight.

use std::ops::Range;

use egui::{
    Align2, Color32, CursorIcon, Painter, Pos2, Rect, Response, Role, ScrollArea, Sense, Shape, Stroke, StrokeKind, Ui,
    WidgetInfo, pos2, vec2,
};

use super::{TableView, columns::LEAST_WIDTH, cursor::Place};
use crate::{
    app::{
        icon,
        theme::{Palette, Type},
        view::Scene,
        widgets,
    },
    files::BoardFiles,
};

/// The height of a row, and of the headings.
const LINE: f32 = 24.0;
/// The width of the column of row numbers.
const GUTTER: f32 = 44.0;
const PADDING: f32 = 7.0;

/// Where things are on screen.
struct Geometry {
    /// All that is in sight.
    window: Rect,
    /// Where the corner would be if it scrolled too.
    origin: Pos2,
    /// The left edge of each column from that corner, and then the right edge of the last.
    edges: Vec<f32>,
}

impl Geometry {
    fn top(&self, line: usize) -> f32 {
        self.origin.y + LINE * (line + 1) as f32
    }

    fn cell(&self, top: f32, column: usize) -> Rect {
        let left = if column == 0 { self.window.left() } else { self.origin.x };
        Rect::from_x_y_ranges(left + self.edges[column]..=left + self.edges[column + 1], top..=top + LINE)
    }

    /// What is in sight of the rows.
    fn body(&self) -> Rect {
        self.window.with_min_y(self.window.top() + LINE)
    }

    /// The part of `area` in which a column can be seen.
    fn room_for(&self, column: usize, area: Rect) -> Rect {
        if column == 0 { area } else { area.with_min_x(self.window.left() + self.edges[1]) }
    }

    fn line_at(&self, y: f32) -> usize {
        ((y - self.top(0)) / LINE) as usize
    }

    fn column_at(&self, x: f32) -> usize {
        let (is_frozen, count) = (x < self.window.left() + self.edges[1], self.edges.len() - 1);
        if is_frozen { 0 } else { self.edges[1..count].partition_point(|&edge| self.origin.x + edge <= x) }
    }

    fn columns_in_sight(&self) -> impl Iterator<Item = usize> {
        let first = self.column_at(self.window.left() + self.edges[1]).max(1);
        (first..=self.column_at(self.window.right())).chain([0])
    }
}

fn paint_text(painter: &Painter, rect: Rect, text: &str, size: Type, colour: Color32) {
    let galley = widgets::one_line(painter, text, size, colour, rect.width() - 2.0 * PADDING + 4.0);
    painter.galley(pos2(rect.left() + PADDING, rect.center().y - galley.size().y / 2.0), galley, colour);
}

impl<B: BoardFiles> TableView<B> {
    pub(super) fn grid_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, B>) {
        let count = self.columns.shown.len();
        let edges: Vec<_> = (0..=count).map(|column| GUTTER + self.columns.offset(column)).collect();
        let size = vec2(edges[count] + 12.0, LINE * (self.order.shown.len() + 1) as f32 + 12.0);
        let area = ScrollArea::both().id_salt(self.grid_id()).auto_shrink(false).animated(false);
        area.scroll_source(egui::scroll_area::ScrollSource::SCROLL_BAR | egui::scroll_area::ScrollSource::MOUSE_WHEEL)
            .show_viewport(ui, |ui, viewport| {
                let origin = ui.max_rect().min;
                ui.set_min_size(size);
                let geometry = Geometry { window: viewport.translate(origin.to_vec2()), origin, edges };
                let response = ui.interact(geometry.body(), self.grid_id(), Sense::click_and_drag());
                response.widget_info(|| {
                    WidgetInfo::labeled(Role::Grid, true, format!("Table of {}", self.rows.spec().name))
                });
                self.follow_pointer(ui, scene, &geometry, &response);
                self.reveal(ui, &geometry);
                let end = (geometry.line_at(geometry.window.bottom()) + 1).min(self.order.shown.len());
                self.body_ui(ui, scene, &geometry, geometry.line_at(geometry.body().top()).min(end)..end);
                let edited =
                    self.editor.as_ref().map(|it| self.order.line_of(it.row).zip(self.columns.position(&it.column)));
                match edited {
                    Some(Some((line, column))) => self.editor_ui(ui, scene, geometry.cell(geometry.top(line), column)),
                    Some(None) => self.commit(scene, false),
                    None => {}
                }
                self.headings_ui(ui, scene, &geometry);
                widgets::context_menu(&response, |ui| self.cell_menu_ui(ui, scene));
            });
    }

    fn follow_pointer(&mut self, ui: &Ui, scene: &Scene<'_, B>, geometry: &Geometry, response: &Response) {
        let (Some(pos), Some(last)) = (response.interact_pointer_pos(), self.order.shown.len().checked_sub(1)) else {
            return;
        };
        let line = geometry.line_at(pos.y);
        let place = Place { row: self.order.shown[line.min(last)], column: geometry.column_at(pos.x) };
        let (modifiers, is_pressed, is_secondary) =
            ui.input(|input| (input.modifiers, input.pointer.any_pressed(), input.pointer.secondary_pressed()));
        if is_pressed {
            self.commit(scene, false);
            response.request_focus();
            let is_in_gutter = pos.x < geometry.window.left() + GUTTER;
            let is_in_selection = self.cursor.has_row(place.row)
                && (is_in_gutter || self.cursor.columns(self.columns.shown.len()).contains(&place.column));
            match () {
                () if line > last || (is_secondary && is_in_selection) => return,
                () if is_secondary && self.cursor.has_row(place.row) => self.cursor.go_to_column(place.column),
                () if modifiers.shift => self.cursor.extend_to(place, &self.order),
                () if modifiers.command => self.cursor.toggle(place),
                () => self.cursor.go_to(place),
            }
            self.cursor.is_whole_rows = is_in_gutter;
        } else if response.dragged_by(egui::PointerButton::Primary) && self.cursor.far_corner() != Some(place) {
            self.cursor.extend_to(place, &self.order);
        }
        if response.double_clicked() && line <= last && modifiers.is_none() && !self.cursor.is_whole_rows {
            self.start_typing(ui, &scene.data, true);
        }
    }

    fn reveal(&mut self, ui: &Ui, geometry: &Geometry) {
        let far = self.cursor.far_corner().filter(|_| std::mem::take(&mut self.cursor.reveals));
        let Some((line, column)) = far.and_then(|far| Some((self.order.line_of(far.row)?, far.column))) else { return };
        let (cell, room) = (geometry.cell(geometry.top(line), column), geometry.room_for(column, geometry.body()));
        let shortfall = |axis: usize| (room.min[axis] - cell.min[axis]).max((room.max[axis] - cell.max[axis]).min(0.0));
        ui.scroll_with_delta(vec2(shortfall(0), shortfall(1)));
        ui.ctx().request_repaint();
    }

    fn body_ui(&self, ui: &Ui, scene: &Scene<'_, B>, geometry: &Geometry, lines: Range<usize>) {
        let (palette, body) = (Palette::of(ui), geometry.body());
        let (rule, selected) = (Stroke::new(1.0, palette.line), self.cursor.columns(self.columns.shown.len()));
        let right = geometry.cell(0.0, self.columns.shown.len() - 1).right();
        let painter = ui.painter_at(body);
        for line in lines.clone() {
            let (top, is_selected) = (geometry.top(line), self.cursor.has_row(self.order.shown[line]));
            let whole = Rect::from_x_y_ranges(body.left()..=right, top..=top + LINE);
            let gutter = whole.with_max_x(body.left() + GUTTER);
            if is_selected {
                painter.rect_filled(whole, 0, palette.tint(palette.accent, 0.06));
            }
            painter.rect_filled(gutter, 0, if is_selected { palette.tint(palette.accent, 0.2) } else { palette.panel });
            let at = gutter.right_center() - vec2(6.0, 0.0);
            painter.text(at, Align2::RIGHT_CENTER, line + 1, Type::Caption.font(), palette.weak);
            painter.hline(whole.x_range(), whole.bottom() - 0.5, rule);
        }
        for column in geometry.columns_in_sight() {
            let (room, heading) = (geometry.room_for(column, body), &self.columns.shown[column]);
            let painter = ui.painter_at(room);
            painter.vline(geometry.cell(0.0, column).right() - 0.5, body.top()..=geometry.top(lines.end), rule);
            for line in lines.clone() {
                let (row, rect) = (self.order.shown[line], geometry.cell(geometry.top(line), column));
                let (text, bad) = (self.text(&scene.data, row, column), self.bad.get(row, &heading.key));
                let inside = Rect::from_min_max(rect.min, rect.max - vec2(1.0, 1.0));
                if bad.is_some() {
                    painter.rect(inside, 0, palette.tint(palette.bad, 0.12), (1.0, palette.bad), StrokeKind::Inside);
                    let at = rect.right_center() - vec2(4.0, 0.0);
                    painter.text(at, Align2::RIGHT_CENTER, icon::WARNING, Type::Caption.font(), palette.bad);
                } else if self.cursor.has_row(row) && selected.contains(&column) {
                    painter.rect_filled(inside, 0, palette.tint(palette.accent, 0.16));
                }
                if !text.is_empty() {
                    let room = rect.with_max_x(rect.right() - if bad.is_some() { 12.0 } else { 0.0 });
                    paint_text(
                        &painter,
                        room,
                        &text,
                        if column == 0 { Type::Strong } else { Type::Body },
                        palette.text,
                    );
                }
                if self.cursor.active() == Some(Place { row, column }) {
                    let colour = if self.has_keyboard { palette.accent } else { palette.faint };
                    painter.rect_stroke(inside, 2, (2.0, colour), StrokeKind::Inside);
                }
                let response = ui.interact(rect.intersect(room), self.grid_id().with((row, column)), Sense::hover());
                let name = || format!("{} of {}: {text}", heading.title, self.ids[row]);
                response.widget_info(|| WidgetInfo::labeled(Role::Cell, true, name()));
                if let Some(bad) = bad {
                    response.on_hover_text(&bad.reason);
                }
            }
        }
    }

    fn headings_ui(&mut self, ui: &Ui, scene: &Scene<'_, B>, geometry: &Geometry) {
        let (palette, band) = (Palette::of(ui), geometry.window.with_max_y(geometry.body().top()));
        ui.painter().rect_filled(band, 0, palette.panel);
        ui.painter().hline(band.x_range(), band.bottom() - 0.5, (1.0, palette.line));
        let corner = ui.interact(band.with_max_x(band.left() + GUTTER), self.grid_id().with("all"), Sense::CLICK);
        corner.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Select all rows"));
        if corner.on_hover_text("Select all rows").clicked() {
            self.select_all();
            self.focus(ui.ctx());
        }
        let mut hidden = None;
        for column in geometry.columns_in_sight() {
            let (rect, room) = (geometry.cell(band.top(), column), geometry.room_for(column, band));
            let (id, painter) = (self.grid_id().with(("heading", column)), ui.painter_at(room));
            let (key, title) = (self.columns.shown[column].key.clone(), &self.columns.shown[column].title);
            let response = ui.interact(rect.intersect(room).shrink2(vec2(3.0, 0.0)), id, Sense::CLICK);
            response.widget_info(|| WidgetInfo::labeled(Role::ColumnHeader, true, format!("Sort by {title}")));
            if response.hovered() {
                painter.rect_filled(rect, 0, palette.hover);
            }
            let sort = self.order.sort.as_ref().filter(|sort| sort.column == key);
            let colour = if sort.is_some() { palette.accent } else { palette.weak };
            paint_text(&painter, rect.with_max_x(rect.right() - 10.0), title, Type::Label, colour);
            if let Some(sort) = sort {
                let (at, tip) = (rect.right_center() - vec2(10.0, 0.0), if sort.is_descending { 3.0 } else { -3.0 });
                let corners = vec![at + vec2(0.0, tip), at + vec2(tip * -1.3, -tip), at + vec2(tip * 1.3, -tip)];
                painter.add(Shape::convex_polygon(corners, colour, Stroke::NONE));
            }
            painter.vline(rect.right() - 0.5, band.y_range(), (1.0, palette.line));
            let edge = Rect::from_center_size(rect.right_center(), vec2(6.0, LINE)).intersect(band);
            let edge = ui.interact(edge, id.with("edge"), Sense::DRAG).on_hover_cursor(CursorIcon::ResizeColumn);
            edge.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, format!("Width of {title}")));
            let width = &mut self.columns.shown[column].width;
            *width = (*width + edge.drag_delta().x).clamp(LEAST_WIDTH, (geometry.window.width() / 2.0).max(*width));
            if response.clicked() {
                self.order.cycle_sort(&key);
                self.arrange(scene);
                self.focus(ui.ctx());
            }
            widgets::context_menu(&response, |ui| {
                self.column_menu_ui(ui, scene, column);
                hidden = (column > 0 && widgets::menu_item(ui, "", "Hide this column", "").clicked()).then_some(key);
            });
        }
        if let Some(key) = hidden {
            self.toggle_column(ui, scene, &key);
        }
    }
}
