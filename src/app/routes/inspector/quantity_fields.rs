//! The fields of the rules' quantities, a topic at a time.

use egui::Ui;

use crate::{
    app::{
        routes::uses::Uses,
        widgets::{self, field},
    },
    files::routes::quantities,
    routes::{Quantities, Quantity, Topic, Unit, rules},
    time::Seconds,
};

/// The quantities of a technician, of a task or of the settings.
pub(super) struct QuantityFields<'a> {
    pub all: &'a [&'static Quantity],
    pub own: &'a Quantities,
    /// What holds where a field is left empty.
    pub defaults: &'a Quantities,
    pub uses: &'a Uses,
    /// Is given the name of the field, the quantity and its new value.
    pub change: &'a dyn Fn(&str, &'static Quantity, Option<f64>),
}

impl QuantityFields<'_> {
    /// A topic's section, which opens by itself where the day uses any of its fields.
    pub fn fold_ui(&self, ui: &mut Ui, topic: Topic) {
        self.fold_with_ui(ui, topic, false, |_| ());
    }

    /// [`Self::fold_ui`], beginning with other fields.
    pub fn fold_with_ui(&self, ui: &mut Ui, topic: Topic, uses_others: bool, others_ui: impl FnOnce(&mut Ui)) {
        let title = match topic {
            Topic::Time => "Time",
            Topic::Limits => "Limits",
            Topic::Costs => "Costs",
        };
        let of_topic = || self.all.iter().copied().filter(|quantity| quantity.topic == topic);
        widgets::fold(ui, title, uses_others || of_topic().any(|quantity| self.uses.has(quantity)), |ui| {
            others_ui(ui);
            if topic == Topic::Costs {
                widgets::caption(ui, "What each costs, in your own currency.");
            }
            of_topic().for_each(|quantity| self.field_ui(ui, quantity));
        });
    }

    fn field_ui(&self, ui: &mut Ui, quantity: &'static Quantity) {
        let hint = match (self.defaults.get(quantity), quantity.topic, quantity.unit) {
            (Some(default), ..) => format!("{} (the day's)", written(quantity, default)),
            _ if *quantity == rules::VALUE => "Lost if left out".into(),
            (None, Topic::Limits, _) => "No limit".into(),
            (None, _, Unit::Factor) => "1; higher is faster".into(),
            (None, _, Unit::Seconds) => "None, or 15 min".into(),
            (None, ..) => "0".into(),
        };
        let shown = self.own.get(quantity).map(|value| written(quantity, value)).unwrap_or_default();
        let entered = field::hinted(ui, quantity.label, &shown, &hint, |cell| {
            field::unless_empty(cell, |cell| quantities::parse(quantity, cell))
        });
        if let Some(value) = entered {
            let name = quantity.label.to_lowercase();
            let is_rate = quantity.name.starts_with("cost");
            (self.change)(&if is_rate { format!("rate for {name}") } else { name }, quantity, value);
        }
    }
}

fn written(quantity: &Quantity, value: f64) -> String {
    match quantity.unit {
        Unit::Seconds => Seconds(value as i32).to_string(),
        Unit::Km => format!("{value} km"),
        // A bare number this large would not be read as a factor.
        Unit::Factor if value > 10.0 => format!("{}%", value * 100.0),
        Unit::Factor | Unit::Money => value.to_string(),
    }
}
