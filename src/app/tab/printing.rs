//! Handing out run sheets: everyone's, the selected ones, or those that have changed since they last were.

use std::{
    collections::{BTreeMap, HashSet},
    path::PathBuf,
    sync::Arc,
};

use egui::{Context, RadioButton, Ui};
use jiff::civil::Date;

use super::{AnyTab, Tab, writing::Written};
use crate::{
    app::{
        command::TabCommand,
        host::Host,
        icon,
        query::BackgroundQuery,
        theme::Tone,
        view::{TableKind, View},
        widgets::{self, counted, field},
        workspace::{Revision, State},
    },
    files::{BoardFiles, report::listed, save, write::RunSheet},
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Whose {
    All,
    Selected,
    Changed,
}

pub(super) struct PrintDialog {
    sheets: BackgroundQuery<Revision, Vec<RunSheet>>,
    /// `None` until the user chooses.
    whose: Option<Whose>,
    /// Rows of staff or, on a board that has none, duties, which are in the order of their sheets.
    selected: Vec<usize>,
    /// The date on screen, and whether the other dates are printed too.
    date: Option<(Date, bool)>,
}

impl PrintDialog {
    fn chosen<'a>(
        &self,
        whose: Whose,
        sheets: &'a [RunSheet],
        handed_out: &BTreeMap<String, u64>,
    ) -> Vec<&'a RunSheet> {
        let is_chosen = |&(at, sheet): &(usize, &RunSheet)| {
            let last = handed_out.get(&sheet.key);
            let is_changed = last != Some(&sheet.fingerprint);
            let is_due = self.date.zip(sheet.date).is_none_or(|((shown, has_all), date)| has_all || date == shown);
            // Someone whose work has all gone needs to be told so, once.
            let has_news = !sheet.is_empty || (last.is_some() && is_changed);
            is_due
                && has_news
                && match whose {
                    Whose::All => true,
                    Whose::Selected => self.selected.contains(&sheet.staff.unwrap_or(at)),
                    Whose::Changed => is_changed,
                }
        };
        sheets.iter().enumerate().filter(is_chosen).map(|(_, sheet)| sheet).collect()
    }

    /// Returns the sheets that are chosen.
    fn choice_ui<'a>(
        &mut self,
        ui: &mut Ui,
        sheets: &'a [RunSheet],
        handed_out: &BTreeMap<String, u64>,
    ) -> Vec<&'a RunSheet> {
        let count = |whose| self.chosen(whose, sheets, handed_out).len();
        let changed = if handed_out.is_empty() { 0 } else { count(Whose::Changed) };
        let choices = [
            (Whose::All, "All", count(Whose::All)),
            (Whose::Selected, "Selected", count(Whose::Selected)),
            (Whose::Changed, "Changed since last handed out", changed),
        ];
        let whose = self.whose.unwrap_or(if changed > 0 { Whose::Changed } else { Whose::All });
        for (choice, words, count) in choices {
            let button = ui.add_enabled(count > 0, RadioButton::new(choice == whose, format!("{words} ({count})")));
            if button.has_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
                widgets::pass_enter(ui);
            } else if button.clicked() {
                self.whose = Some(choice);
            }
        }
        if let Some((date, has_all)) = &mut self.date
            && sheets.iter().any(|sheet| sheet.date.is_some_and(|other| other != *date))
        {
            let words = format!("Every date, not only {}", date.strftime("%a %-d %b"));
            *has_all = field::toggle(ui, &words, *has_all).unwrap_or(*has_all);
        }
        let chosen = self.chosen(self.whose.unwrap_or(whose), sheets, handed_out);
        widgets::card(ui, |ui| {
            ui.set_min_height(44.0);
            let names = listed(chosen.iter().map(|sheet| &sheet.title), 12);
            widgets::caption(ui, if chosen.is_empty() { "Nobody has any work.".into() } else { names });
        });
        chosen
    }
}

impl<V: View> Tab<V> {
    pub(super) fn print_dialog(&mut self) -> PrintDialog {
        self.workspace.halt();
        let (mut selected, data) = (self.view.selected(TableKind::Staff), &*self.workspace.state().data);
        if let [staff, _] = V::Board::ROWS {
            // A person may have a row for each date.
            let ids: HashSet<_> = selected.iter().map(|&row| staff.id(data, row)).collect();
            selected = (0..staff.len(data)).filter(|&row| ids.contains(&staff.id(data, row))).collect();
        }
        PrintDialog {
            sheets: BackgroundQuery::default(),
            whose: None,
            selected,
            date: self.view.date_on_screen().map(|date| (date, false)),
        }
    }

    /// Returns whether the dialog stays open.
    pub(super) fn print_ui(&mut self, ui: &Ui, dialog: &mut PrintDialog) -> bool {
        let State { problem, plan, revision, .. } = self.workspace.state().clone();
        let sheets = dialog.sheets.ask(ui.ctx(), revision, move || V::Board::run_sheets(&problem, &plan));
        let sheets: Option<Arc<Vec<_>>> = sheets.filter(|(of, _)| *of == revision).map(|(_, sheets)| sheets);
        let (mut chosen, mut prints, mut saves, mut cancels) = (Vec::new(), false, false, false);
        cancels |= widgets::dialog(ui, "Print run sheets", 440.0, |ui| {
            match &sheets {
                Some(sheets) => chosen = dialog.choice_ui(ui, sheets, self.workspace.handed_out()),
                None => _ = widgets::caption(ui, "Preparing the sheets…"),
            }
            for caution in self.cautions() {
                widgets::notice(ui, Tone::Warning, &caution);
            }
            widgets::caption(ui, "They open in your browser, to be printed from there, and count as handed out.");
            widgets::dialog_buttons(ui, |ui| {
                let words = format!("Print {}", counted(chosen.len(), "sheet"));
                prints =
                    ui.add_enabled_ui(!chosen.is_empty(), |ui| widgets::default_button(ui, icon::FILE, &words)).inner;
                cancels = ui.button("Cancel").clicked();
                saves = ui.add_enabled(!chosen.is_empty(), egui::Button::new("Save as a file…")).clicked();
            });
        });
        if prints || saves {
            self.sheets_to_write = chosen.into_iter().cloned().collect();
            if saves { self.choose_file(ui.ctx(), TabCommand::Print) } else { self.print(ui.ctx()) }
        }
        !(prints || saves || cancels)
    }

    /// The browser reads the page from a temporary file, which goes when the window closes.
    fn print(&mut self, ctx: &Context) {
        match tempfile::Builder::new().prefix("run-sheets-").suffix(".html").tempfile() {
            Ok(file) => {
                self.write_sheets(ctx, file.path().to_owned(), true);
                self.printed.push(file.into_temp_path());
            }
            Err(error) => self.say(Tone::Bad, format!("The sheets cannot be written for printing: {error}")),
        }
    }

    pub(super) fn write_sheets(&mut self, ctx: &Context, path: PathBuf, shows: bool) {
        let (sheets, host) = (std::mem::take(&mut self.sheets_to_write), Host::of(ctx));
        self.writing.start(ctx, move || {
            if let Err(error) = save(&path, &RunSheet::html(&sheets)) {
                return Written::failed(&error);
            }
            if shows && (host.show_page)(&path).is_err() {
                return Written::failed(&"no browser could be opened; choose “Save as a file” in File > Print instead");
            }
            let count = counted(sheets.len(), "run sheet");
            let text = if shows {
                format!("Opened {count} in your browser.")
            } else {
                format!("Saved {count} to {}", path.display())
            };
            let handed_out = sheets.into_iter().map(|sheet| (sheet.key, sheet.fingerprint)).collect();
            Written { notices: vec![(Tone::Good, text)], handed_out }
        });
    }
}
