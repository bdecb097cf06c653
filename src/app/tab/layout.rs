//! Where a board's panels stand.

use egui::{CentralPanel, Frame, Margin, Panel, Ui};
use serde::{Deserialize, Serialize};

use super::{Tab, chart};
use crate::{
    app::{theme::Palette, view::View, widgets},
    files::BoardFiles,
};

/// A table takes the map's room too where there are more rows than this, whose markers would slow its scrolling.
const MOST_ROWS_OVER_A_MAP: usize = 5_000;

/// Which panels are shown, on every board.
#[derive(Serialize, Deserialize)]
#[serde(default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a tick in the View menu")]
pub(crate) struct Layout {
    shows_list: bool,
    shows_timeline: bool,
    shows_inspector: bool,
    shows_map: bool,
    shows_charts: bool,
    pub(super) shows_hints: bool,
    /// Whether the progress chart gives the objective and its bound as numbers.
    shows_scores: bool,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            shows_list: true,
            shows_timeline: true,
            shows_inspector: true,
            shows_map: true,
            shows_charts: true,
            shows_hints: true,
            shows_scores: false,
        }
    }
}

impl Layout {
    /// Gives the map the room of the timeline and the charts, or gives it back.
    pub fn toggle_large_map(&mut self) {
        let is_large = !self.shows_timeline;
        (self.shows_timeline, self.shows_charts, self.shows_map) = (is_large, is_large, true);
    }

    pub fn menu_ui(&mut self, ui: &mut Ui, map: &str) {
        for (name, is_shown) in [
            ("List", &mut self.shows_list),
            ("Timeline", &mut self.shows_timeline),
            ("Inspector", &mut self.shows_inspector),
            (map, &mut self.shows_map),
            ("Charts", &mut self.shows_charts),
            ("Hints", &mut self.shows_hints),
            ("Score and bound (advanced)", &mut self.shows_scores),
        ] {
            *is_shown ^= widgets::menu_tick(ui, name, *is_shown);
        }
    }
}

/// In the order that F6 visits them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum PanelKind {
    List,
    Timeline,
    Inspector,
    Map,
    #[default]
    Charts,
}

#[derive(Default)]
pub(super) struct Panels {
    /// 0 for the board's list, and 1 for the changes.
    list: usize,
    chart: usize,
    /// 0 for the timeline, and otherwise one more than the position of the table in its place.
    pub centre: usize,
    /// The panel that F6 last went to, and whether it has yet to take the keyboard.
    visited: PanelKind,
    is_entering: bool,
}

impl Panels {
    pub fn show_changes(&mut self) {
        self.list = 1;
    }

    pub fn focus_next(&mut self) {
        const ALL: [PanelKind; 5] =
            [PanelKind::List, PanelKind::Timeline, PanelKind::Inspector, PanelKind::Map, PanelKind::Charts];
        (self.visited, self.is_entering) = (ALL[(self.visited as usize + 1) % ALL.len()], true);
    }

    fn enter(&mut self, ui: &Ui, kind: PanelKind) {
        if self.visited == kind && std::mem::take(&mut self.is_entering) {
            widgets::focus_next(ui);
        }
    }
}

impl<V: View> Tab<V> {
    pub(super) fn panels_ui(&mut self, ui: &mut Ui, layout: &Layout) {
        let (palette, room) = (Palette::of(ui), ui.available_size());
        let side = Frame::new().fill(palette.panel).inner_margin(Margin { left: 12, right: 12, top: 8, bottom: 8 });
        if layout.shows_inspector {
            let panel = Panel::right("inspector").frame(side).default_size(288.0);
            panel.size_range(250.0..=(room.x * 0.35).max(250.0)).show(ui, |ui| {
                self.panels.enter(ui, PanelKind::Inspector);
                filled(ui, (V::TITLE, "inspector"), |ui| self.with_view(|view, scene| view.inspector_ui(ui, scene)));
            });
        }
        // A table needs the room, and is a list itself.
        let table = self.panels.centre.checked_sub(1);
        let has_centre = layout.shows_timeline || table.is_some();
        if layout.shows_list && (table.is_none() || self.workspace.other().is_some()) {
            let panel = Panel::left("list").frame(side).default_size(232.0);
            panel.size_range(200.0..=(room.x * 0.3).max(200.0)).show(ui, |ui| {
                self.panels.enter(ui, PanelKind::List);
                filled(ui, (V::TITLE, "list"), |ui| self.list_ui(ui));
            });
        }
        let rows: usize = V::Board::ROWS.iter().map(|rows| rows.len(&self.workspace.state().data)).sum();
        let has_lower = (layout.shows_map || layout.shows_charts) && (table.is_none() || rows <= MOST_ROWS_OVER_A_MAP);
        if has_lower && has_centre {
            let (name, share) = if table.is_some() { ("under a table", 0.3) } else { ("lower", 0.48) };
            let panel = Panel::bottom(name).frame(Frame::new().fill(palette.surface)).resizable(true);
            let panel = panel.default_size((room.y - 380.0).clamp(180.0, (room.y * share).max(192.0)));
            panel.size_range(140.0..=(room.y - 110.0).max(140.0)).show(ui, |ui| self.lower_ui(ui, layout));
        }
        CentralPanel::no_frame().show(ui, |ui| {
            if has_lower && !has_centre {
                return self.lower_ui(ui, layout);
            }
            if let Some(table) = table {
                return self.table_ui(ui, table);
            }
            self.panels.enter(ui, PanelKind::Timeline);
            filled(ui, (V::TITLE, "timeline"), |ui| self.with_view(|view, scene| view.timeline_ui(ui, scene)));
        });
        if self.panels.is_entering {
            // That panel is hidden.
            self.panels.focus_next();
            ui.ctx().request_repaint();
        }
    }

    pub(super) fn show_in_centre(&mut self, ctx: &egui::Context, centre: usize) {
        self.panels.centre = centre;
        if let Some(table) = centre.checked_sub(1) {
            self.tables[table].focus(ctx);
        }
    }

    fn table_ui(&mut self, ui: &mut Ui, at: usize) {
        let mut tables = std::mem::take(&mut self.tables);
        if self.panels.visited == PanelKind::Timeline && std::mem::take(&mut self.panels.is_entering) {
            tables[at].focus(ui.ctx());
        }
        ui.painter().rect_filled(ui.max_rect(), 0, Palette::of(ui).surface);
        filled(ui, (V::TITLE, &tables[at].title()), |ui| self.with_view(|view, scene| tables[at].ui(ui, scene, view)));
        self.tables = tables;
    }

    fn list_ui(&mut self, ui: &mut Ui) {
        let is_comparing = self.workspace.other().is_some();
        if is_comparing {
            widgets::tabs(ui, &mut self.panels.list, &["List", "Changes"]);
        }
        let shows_changes = self.panels.list == 1;
        self.with_view(|view, scene| match scene.other.filter(|_| shows_changes) {
            Some(other) if scene.is_proposal => _ = ui.push_id("changes", |ui| view.proposal_ui(ui, scene, other)),
            Some(other) => _ = ui.push_id("changes", |ui| view.changes_ui(ui, scene, other)),
            None => view.list_ui(ui, scene),
        });
    }

    fn lower_ui(&mut self, ui: &mut Ui, layout: &Layout) {
        let frame = Frame::new().fill(Palette::of(ui).surface).inner_margin(Margin::symmetric(10, 8));
        let width = ui.available_width();
        if !layout.shows_map {
            CentralPanel::no_frame().frame(frame).show(ui, |ui| self.charts_ui(ui, layout));
            return;
        }
        if layout.shows_charts {
            let panel = Panel::right("charts").frame(frame).default_size((width * 0.38).max(260.0));
            panel.size_range(220.0..=(width - 160.0).max(220.0)).show(ui, |ui| self.charts_ui(ui, layout));
        }
        CentralPanel::no_frame().show(ui, |ui| {
            self.panels.enter(ui, PanelKind::Map);
            filled(ui, (V::TITLE, "map"), |ui| self.with_view(|view, scene| view.map_ui(ui, scene)));
        });
    }

    fn charts_ui(&mut self, ui: &mut Ui, layout: &Layout) {
        self.panels.enter(ui, PanelKind::Charts);
        filled(ui, (V::TITLE, "charts"), |ui| {
            if V::CHARTS.is_empty() {
                widgets::header(ui, "Progress", |_| ());
            } else {
                widgets::tabs(ui, &mut self.panels.chart, &[&["Progress"], V::CHARTS].concat());
            }
            match self.panels.chart.checked_sub(1) {
                Some(chart) => self.with_view(|view, scene| view.chart_ui(ui, scene, chart)),
                None => chart::progress_ui(ui, &self.workspace, layout.shows_scores.then_some(V::OBJECTIVE)),
            }
        });
    }
}

/// Gives `contents` all of the panel and no more, so that nothing in it can change the panel's size.
fn filled(ui: &mut Ui, name: (&str, &str), contents: impl FnOnce(&mut Ui)) {
    let rect = ui.available_rect_before_wrap();
    let id = egui::Id::unique(name);
    contents(&mut ui.new_child(egui::UiBuilder::new().scope_id(id).max_rect(rect)));
    ui.advance_cursor_after_rect(rect);
}
