//! Saving a project, exporting its plan, and reading a plan back in.

use std::path::{Path, PathBuf};

use egui::{Context, Ui};
use jiff::civil::Date;

use super::{AnyTab, Tab, writing::Written};
use crate::{
    app::{command::TabCommand, table::TableView, theme::Tone, view::View, widgets::counted, workspace::Edit},
    files::{
        BoardFiles, Dialect, Fit, Options, Planned, SaveError, Source, exports, holds_plan, load_plan, save_tables,
        templates,
    },
    solve::Board,
};

impl<V: View> Tab<V> {
    /// Carries out a command that needs a path, asking for one unless it is known.
    pub(super) fn choose_file(&mut self, ctx: &Context, command: TabCommand) {
        let name = self.document.name.clone();
        self.picking = command;
        match (command, self.document.path.clone()) {
            (TabCommand::Save, Some(path)) => self.save(&path),
            (TabCommand::OpenPlan, _) => self.picker.open_files(ctx, "Open a plan"),
            (TabCommand::Templates, _) => {
                self.picker.save(ctx, "Save empty tables", &format!("{}.xlsx", V::Board::NAME));
            }
            (TabCommand::Print, _) => self.picker.save(ctx, "Save the run sheets", &format!("{name} run sheets.html")),
            (TabCommand::Export(at), _) => {
                let export = exports::<V::Board>()[at];
                let what = export.label.split(" (").next().unwrap_or_default().to_lowercase();
                let date = self.date_to_export().map(|date| format!(" {date}")).unwrap_or_default();
                let title = format!("Export: {}", export.label);
                self.picker.save(ctx, &title, &format!("{name} {what}{date}.{}", export.extension));
            }
            _ => self.picker.save(ctx, "Save the project", &format!("{name}.ron")),
        }
    }

    pub(super) fn picker_ui(&mut self, ui: &Ui) {
        let Some(path) = self.picker.ui(ui).and_then(|paths| paths.into_iter().next()) else { return };
        match self.picking {
            TabCommand::OpenPlan => self.open_plan(&path),
            TabCommand::Templates => {
                let written = save_tables(&path, &templates::<V::Board>(), self.dialect());
                self.tell_of(written, "Saved empty tables to", &path);
            }
            TabCommand::Export(at) => self.export(ui.ctx(), at, path),
            TabCommand::Print => self.write_sheets(ui.ctx(), path, false),
            _ => self.save(&path),
        }
    }

    pub(super) fn dialect(&mut self) -> Dialect {
        *self.dialect.get_or_insert_with(Dialect::local)
    }

    fn save(&mut self, path: &Path) {
        let written = self.workspace.project().save(path);
        if written.is_ok() {
            self.workspace.set_saved(true);
            self.document.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            (self.document.path, self.saved_to) = (Some(path.to_owned()), Some(path.to_owned()));
        }
        let refused: usize = self.tables.iter().map(TableView::refused_cells).sum();
        if written.is_ok() && refused > 0 {
            self.say(
                Tone::Warning,
                format!("The file lacks what was typed in {} marked in red.", counted(refused, "cell")),
            );
        }
        self.tell_of(written, "Saved", path);
    }

    /// The date on screen, of a plan that has several.
    pub(super) fn one_of_several_dates(&self) -> Option<Date> {
        self.view.date_on_screen().filter(|_| !V::Board::dates(&self.workspace.state().data).is_empty())
    }

    fn date_to_export(&self) -> Option<Date> {
        self.one_of_several_dates().filter(|_| self.exports_one_date)
    }

    fn export(&mut self, ctx: &Context, at: usize, path: PathBuf) {
        let (dialect, state, cautions) = (self.dialect(), self.workspace.state().clone(), self.cautions());
        let date = self.date_to_export();
        self.writing.start(ctx, move || {
            let planned = Planned { data: &*state.data, problem: &*state.problem, plan: &*state.plan, dialect, date };
            if let Err(error) = exports::<V::Board>()[at].save(&planned, &path) {
                return Written::failed(&error);
            }
            let cautions = (!cautions.is_empty()).then(|| (Tone::Warning, cautions.join(" ")));
            let notices = cautions.into_iter().chain([(Tone::Good, format!("Exported to {}", path.display()))]);
            Written { notices: notices.collect(), ..Written::default() }
        });
    }

    /// What to know before the plan on screen goes to anyone.
    pub(super) fn cautions(&self) -> Vec<String> {
        let state = self.workspace.state();
        let broken = format!("This plan breaks {}.", counted(state.assessment.violations.len(), "rule"));
        let cautions = [
            (self.workspace.awaits_acceptance(), "This plan is a proposal that you have not accepted."),
            (!state.keeps_rules(), &broken),
            (V::Board::is_provisional(&state.problem), "Its times are by straight lines: those by road are not ready."),
        ];
        cautions.into_iter().filter(|&(holds, _)| holds).map(|(_, words)| words.to_owned()).collect()
    }

    /// Tells of the files that have been written.
    pub(super) fn poll_writing(&mut self, ctx: &Context) {
        for Written { notices, handed_out } in self.writing.take_ended(ctx) {
            self.workspace.hand_out(handed_out);
            self.workspace.notices.extend(notices);
        }
    }

    fn tell_of(&mut self, written: Result<(), SaveError>, verb: &str, path: &Path) {
        match written {
            Ok(()) => self.say(Tone::Good, format!("{verb} {}", path.display())),
            Err(error) => self.say(Tone::Bad, crate::files::report::capitalised(&error.to_string())),
        }
    }

    /// Returns whether the file is an exported plan of this board.
    pub(super) fn take_plan_file(&mut self, path: &Path) -> bool {
        let is_csv = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
        let is_plan = is_csv && path.metadata().is_ok_and(|file| file.len() > 0) && holds_plan::<V::Board>(path);
        if is_plan {
            self.open_plan(path);
        }
        is_plan
    }

    fn open_plan(&mut self, path: &Path) {
        let data = self.workspace.state().data.clone();
        let read = |source| load_plan::<V::Board>(&source, &data, Fit::Loose, &Options::default());
        match Source::open(path).and_then(read) {
            Ok(file) => {
                let (plan, warnings) = (file.plan, &file.warnings.messages);
                self.document.warnings.extend(warnings.iter().map(ToString::to_string));
                self.workspace.halt();
                self.workspace.apply(Edit::new("Open a plan", move |_, old| *old = plan));
                match warnings.len() {
                    0 => self.say(Tone::Good, format!("Opened the plan in {}", path.display())),
                    count => self.say(Tone::Warning, format!("Opened the plan, with {}", counted(count, "warning"))),
                }
            }
            Err(report) => {
                let first: Vec<_> = report.messages.iter().take(4).map(ToString::to_string).collect();
                let more = report.messages.len() - first.len();
                let rest = if more > 0 { format!("\nand {more} more") } else { String::new() };
                self.say(Tone::Bad, format!("The plan was not opened.\n{}{rest}", first.join("\n")));
            }
        }
    }
}
