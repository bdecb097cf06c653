//! The customers to call because the time that they were given has moved. The list outlasts the proposal.

use std::sync::Arc;

use egui::{Label, Sides, Ui};

use crate::{
    app::{
        icon,
        picker::Picker,
        routes::{Interaction, Scene, tooltip},
        theme::{Palette, Tone, Type},
        widgets::{self, Highlight, counted},
    },
    files::write::{self, Dialect, Sheet, Value},
    routes::{
        Day, Review, TaskId,
        dispatch::{Change, WORTH_A_CALL, changes},
    },
};

const ROW: f32 = 48.0;
const MOST_IN_SIGHT: usize = 7;

struct Call {
    task: TaskId,
    was: String,
    /// `None` for a visit that is no longer planned.
    now: Option<(String, String)>,
}

#[derive(Default)]
pub(in crate::app::routes) struct Calls {
    /// What customers were told, until the user has called them.
    promised: Option<(Arc<Day>, Review)>,
    list: Vec<Call>,
    is_listed: bool,
    picker: Picker,
}

impl Call {
    fn new(old: &Day, day: &Day, change: &Change) -> Option<Self> {
        let now = change.after.map(|after| (after.when(day), day.worker(after.shift).label().to_owned()));
        Some(Self { task: change.task?, was: change.before?.when(old), now })
    }

    /// "09:10 → 11:20 with Bo".
    fn news(&self) -> String {
        match &self.now {
            Some((when, who)) => format!("{} → {when} with {who}", self.was),
            None => format!("{} → not planned", self.was),
        }
    }

    /// The user's own columns come first, since a name and a number will be among them.
    fn contact(&self, day: &Day) -> String {
        let task = &day.tasks[self.task];
        let cells = task.extra.iter().map(|(_, cell)| cell).chain([&task.address]).filter(|cell| !cell.is_empty());
        cells.map(String::as_str).collect::<Vec<_>>().join(" · ")
    }
}

impl Calls {
    pub fn refresh(&mut self, scene: &Scene<'_>, interaction: &Interaction) {
        if self.promised.is_none() && scene.is_proposal {
            self.promised = scene.other.map(|other| (other.data.clone(), other.problem.review(&other.plan)));
        }
        let (Some((old, promised)), day) = (&self.promised, &*scene.data) else { return };
        let mut all = changes((old, promised), (day, &interaction.review));
        all.retain(|change| change.needs_call(day));
        all.sort_by_key(|change| {
            change.before.into_iter().chain(change.after).map(|booking| (booking.date, booking.start)).min()
        });
        self.list = all.iter().filter_map(|change| Call::new(old, day, change)).collect();
        if self.list.is_empty() && !scene.is_proposal {
            self.promised = None;
        }
    }

    /// The button that opens the list, if there is anyone to call.
    pub fn button_ui(&mut self, ui: &mut Ui) {
        if self.list.is_empty() {
            return;
        }
        let (palette, words) = (Palette::of(ui), format!("{} to call", counted(self.list.len(), "customer")));
        let text = Type::Strong.text(widgets::with_icon(icon::PEOPLE, &words)).color(palette.warning);
        let button = egui::Button::new(text)
            .fill(palette.tint(palette.amber, 0.12))
            .min_size(egui::vec2(ui.available_width(), 26.0));
        self.is_listed |=
            ui.add(button.stroke((1.0, palette.tint(palette.amber, 0.45)))).accessible_name(words).clicked();
    }

    pub fn dialog_ui(&mut self, ui: &Ui, scene: &Scene<'_>) {
        if let Some(path) = self.picker.ui(ui).and_then(|paths| paths.into_iter().next()) {
            let bytes = write::csv(&self.sheet(&scene.data), Dialect::local());
            match bytes.and_then(|bytes| write::save(&path, &bytes).map_err(|error| error.to_string())) {
                Ok(()) => scene.say(Tone::Good, format!("Exported to {}.", path.display())),
                Err(error) => scene.say(Tone::Bad, error),
            }
        }
        self.is_listed &= !self.list.is_empty();
        if !self.is_listed || self.picker.is_open() {
            return;
        }
        let is_dismissed = widgets::dialog(ui, "Customers to call", 560.0, |ui| {
            widgets::caption(
                ui,
                format!(
                    "Their visit has moved by {WORTH_A_CALL} or more, or is no longer planned. The most pressing come first."
                ),
            );
            let height = (ROW + ui.spacing().item_spacing.y) * self.list.len().min(MOST_IN_SIGHT) as f32;
            ui.allocate_ui(egui::vec2(ui.available_width(), height), |ui| {
                widgets::list(ui, self.list.len(), ROW, None, |ui, at| call_ui(ui, &scene.data, &self.list[at]));
            });
            widgets::dialog_buttons(ui, |ui| self.buttons_ui(ui, scene));
        });
        self.is_listed &= !is_dismissed;
    }

    fn buttons_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        self.is_listed &= !widgets::primary_button(ui, "", "Close").clicked();
        if widgets::button(ui, icon::EXPORT, "Export the list…").clicked() {
            self.picker.save(ui.ctx(), "Export the customers to call", "calls.csv");
        }
        if widgets::button(ui, icon::COPY, "Copy").clicked() {
            ui.ctx().copy_text(self.text(&scene.data));
            scene.say(Tone::Good, "The list is copied.");
        }
        if !scene.is_proposal && widgets::button(ui, icon::CHECK, "All called").clicked() {
            *self = Self::default();
        }
    }

    /// A line for each, which begins with a time and so is no formula in a spreadsheet.
    fn text(&self, day: &Day) -> String {
        let line = |call: &Call| {
            let parts = [call.news(), tooltip::title(&day.tasks[call.task]), call.contact(day)];
            parts.join(" · ").trim_end_matches([' ', '·']).replace(char::is_control, " ")
        };
        self.list.iter().map(line).collect::<Vec<_>>().join("\n")
    }

    fn sheet(&self, day: &Day) -> Sheet {
        let mut sheet = Sheet::new("Calls", ["task", "name", "address", "was", "now", "technician"]);
        for call in &self.list {
            let (task, (when, who)) = (&day.tasks[call.task], call.now.clone().unwrap_or_default());
            sheet.rows.push([&task.id, &task.name, &task.address, &call.was, &when, &who].map(Value::from).into());
        }
        sheet.add_own_columns(self.list.iter().map(|call| day.tasks[call.task].extra.as_slice()));
        sheet
    }
}

fn call_ui(ui: &mut Ui, day: &Day, call: &Call) {
    let (palette, title) = (Palette::of(ui), tooltip::title(&day.tasks[call.task]));
    widgets::item(ui, &format!("Call about {title}: {}", call.news()), ROW, Highlight::None, |ui| {
        let colour = if call.now.is_some() { palette.text } else { palette.bad };
        let news = |ui: &mut Ui| ui.colored_label(colour, call.news());
        Sides::new().height(18.0).shrink_left().truncate().show(ui, |ui| ui.label(Type::Strong.text(&title)), news);
        ui.add(Label::new(Type::Caption.text(call.contact(day)).color(palette.weak)).truncate());
    });
}
