//! The address book, to look through and to clear.

use egui::{Label, ScrollArea, Sides, Ui};

use crate::{
    app::{
        icon,
        routes::Scene,
        theme::{Palette, Tone, Type},
        widgets,
    },
    travel::{AddressBook, Entry, address_key},
};

pub(in crate::app::routes) struct BookDialog {
    /// Each entry with its key, or why the book cannot be read or changed.
    entries: Result<Vec<(String, Entry)>, String>,
    query: String,
    is_clearing: bool,
}

fn entries(book: &AddressBook) -> Result<Vec<(String, Entry)>, String> {
    book.read().map(Vec::from_iter)
}

impl BookDialog {
    pub fn new(scene: &Scene<'_>) -> Self {
        Self { entries: entries(&scene.sources.geocoder.book()), query: String::new(), is_clearing: false }
    }

    /// Returns whether it stays open.
    pub fn ui(&mut self, ui: &Ui, scene: &Scene<'_>) -> bool {
        let (book, mut is_done, mut change) = (scene.sources.geocoder.book(), false, None);
        let is_dismissed = widgets::dialog(ui, "Address book", 480.0, |ui| {
            widgets::caption(
                ui,
                "An address that you place by hand gets the same place on later days. \
                 Forgetting one leaves the open day as it is.",
            );
            match &self.entries {
                Err(error) => _ = widgets::notice(ui, Tone::Bad, &format!("{error}.")),
                Ok(entries) if entries.is_empty() => {
                    _ = widgets::notice(ui, Tone::Plain, "No address has been placed by hand.");
                }
                Ok(entries) => {
                    change = rows_ui(ui, entries, &mut self.query).map(|address| book.change([(address, None)]));
                }
            }
            if let Some(path) = book.path() {
                widgets::caption(ui, format!("It is kept in {}", path.display()));
            }
            widgets::dialog_buttons(ui, |ui| {
                is_done = widgets::primary_button(ui, "", "Done").clicked();
                let words = if self.is_clearing { "Yes, forget them all" } else { "Forget all…" };
                if !self.entries.as_ref().is_ok_and(Vec::is_empty) && widgets::button(ui, icon::DELETE, words).clicked()
                {
                    change = self.is_clearing.then(|| book.clear());
                    self.is_clearing ^= true;
                }
            });
        });
        if let Some(changed) = change {
            self.entries = changed.and_then(|()| entries(&book));
            scene.sources.geocoder.drop_forgotten();
        }
        !(is_done || is_dismissed)
    }
}

/// Returns the address that is to be forgotten.
fn rows_ui<'a>(ui: &mut Ui, entries: &'a [(String, Entry)], query: &mut String) -> Option<&'a str> {
    widgets::search_box(ui, query, "Find an address");
    let (wanted, weak, mut forgotten) = (address_key(query), Palette::of(ui).weak, None);
    let shown: Vec<&Entry> = entries.iter().filter(|(key, _)| key.contains(&wanted)).map(|(_, entry)| entry).collect();
    ScrollArea::vertical().max_height(280.0).show_rows(ui, 24.0, shown.len(), |ui, rows| {
        for &Entry { address, latitude, longitude } in &shown[rows] {
            let right = |ui: &mut Ui| {
                if widgets::icon_button(ui, icon::CLOSE, &format!("Forget {address}")).clicked() {
                    forgotten = Some(address.as_str());
                }
                ui.label(Type::Caption.text(format!("{latitude:.5}, {longitude:.5}")).color(weak));
            };
            Sides::new().height(24.0).shrink_left().truncate().show(ui, |ui| ui.add(Label::new(address)), right);
        }
    });
    forgotten
}
