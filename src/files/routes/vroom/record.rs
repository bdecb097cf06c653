//! One job, vehicle or break being read. Its errors go to the report, so that a file's errors all come at once.

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Object;
use crate::files::{Expected, Location, Report, report::quoted, text::likely_meaning};

pub(super) struct Record<'r> {
    /// The keys that have not been read yet.
    rest: Object,
    asked: Vec<&'static str>,
    pub at: Location,
    report: &'r mut Report,
}

impl<'r> Record<'r> {
    pub fn new(object: Object, at: Location, report: &'r mut Report) -> Self {
        Self { rest: object, asked: Vec::new(), at, report }
    }

    /// A record for an object inside this one.
    pub fn part(&mut self, object: Object, noun: &str) -> Record<'_> {
        Record::new(object, (*format!("{}, {noun}", self.at.source)).into(), self.report)
    }

    pub fn error(&mut self, text: impl Into<String>) {
        self.report.error(self.at.clone(), text);
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.report.warn(self.at.clone(), text);
    }

    /// A key's value, if it has one that passes `check`. Any other but null is reported.
    pub fn checked<T: DeserializeOwned>(
        &mut self,
        key: &'static str,
        what: &'static str,
        check: impl FnOnce(&T) -> bool,
    ) -> Option<T> {
        self.asked.push(key);
        let value = self.rest.remove(key).filter(|value| !value.is_null())?;
        let parsed = T::deserialize(&value).ok().filter(check);
        if parsed.is_none() {
            self.error(Expected::from(what).of(key).instead_of(&value.to_string()));
        }
        parsed
    }

    pub fn get<T: DeserializeOwned>(&mut self, key: &'static str, what: &'static str) -> Option<T> {
        self.checked(key, what, |_| true)
    }

    /// Refuses a key that has no counterpart in a day, unless its value is `idle` and so changes nothing.
    pub fn refuse(&mut self, key: &'static str, idle: Option<f64>) {
        let is_idle = |value: &Value| {
            value.as_object().is_some_and(Object::is_empty) || (idle.is_some() && value.as_f64() == idle)
        };
        if self.get::<Value>(key, "").is_some_and(|value| !is_idle(&value)) {
            self.error(format!("has {key}, which is not supported"));
        }
    }

    /// The keys that were not read, as the user's own columns.
    pub fn extra(&mut self) -> Vec<(String, String)> {
        let rest = std::mem::take(&mut self.rest);
        let own = |(key, value): (String, Value)| {
            if let Some(meant) = likely_meaning(&key, self.asked.iter().copied()) {
                self.warn(format!("{} is kept as one of your own columns; did you mean {meant}?", quoted(&key)));
            }
            (key, value.as_str().map_or_else(|| value.to_string(), str::to_owned))
        };
        rest.into_iter().map(own).collect()
    }
}
