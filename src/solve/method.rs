//! Methods as the user meets them: a name and some adjustable numbers.

use std::collections::BTreeMap;

use super::SolveError;

#[derive(Debug, PartialEq)]
pub(crate) struct Method {
    pub name: &'static str,
    /// One sentence for a menu or `--help`.
    pub about: &'static str,
    pub parameters: &'static [Parameter],
}

#[derive(Debug, PartialEq)]
pub(crate) struct Parameter {
    pub name: &'static str,
    pub about: &'static str,
    pub default: f64,
    pub least: f64,
    pub most: f64,
    pub whole: bool,
}

impl Parameter {
    pub const fn number(name: &'static str, about: &'static str, default: f64, [least, most]: [f64; 2]) -> Self {
        Self { name, about, default, least, most, whole: false }
    }

    pub const fn count(name: &'static str, about: &'static str, default: u32, [least, most]: [u32; 2]) -> Self {
        Self { name, about, default: default as f64, least: least as f64, most: most as f64, whole: true }
    }
}

/// A method with the parameters that the user changed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Choice {
    pub method: &'static Method,
    changed: BTreeMap<&'static str, f64>,
}

impl Choice {
    pub fn new(method: &'static Method) -> Self {
        Self { method, changed: BTreeMap::new() }
    }

    pub fn named(methods: &'static [Method], name: &str) -> Result<Self, SolveError> {
        methods.iter().find(|method| method.name.eq_ignore_ascii_case(name)).map(Self::new).ok_or_else(|| {
            let names: Vec<_> = methods.iter().map(|method| method.name).collect();
            SolveError::BadInput(format!("there is no method \"{name}\"; expected one of {}", names.join(", ")))
        })
    }

    pub fn set(&mut self, name: &str, value: f64) -> Result<(), SolveError> {
        let Method { name: method, parameters, .. } = self.method;
        let Some(parameter) = parameters.iter().find(|parameter| parameter.name == name) else {
            let names: Vec<_> = parameters.iter().map(|parameter| parameter.name).collect();
            let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            return Err(SolveError::BadInput(format!("{method} has no parameter \"{name}\"; it has {known}")));
        };
        let Parameter { least, most, whole, .. } = *parameter;
        if !(least..=most).contains(&value) || (whole && value.fract() != 0.0) {
            let kind = if whole { "a whole number" } else { "a number" };
            return Err(SolveError::BadInput(format!("{name} is {value}; expected {kind} from {least} to {most}")));
        }
        self.changed.insert(parameter.name, value);
        Ok(())
    }

    /// The value in force of one of the method's parameters.
    pub fn value(&self, parameter: &Parameter) -> f64 {
        self.changed.get(parameter.name).copied().unwrap_or(parameter.default)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROUNDS: Parameter = Parameter::count("rounds", "", 10, [1, 100]);
    const METHODS: &[Method] = &[Method { name: "walk", about: "", parameters: &[ROUNDS] }];

    #[test]
    fn a_parameter_keeps_its_value_when_a_wrong_one_is_refused() {
        let mut choice = Choice::named(METHODS, "Walk").unwrap();
        choice.set("rounds", 5.0).unwrap();
        for wrong in [0.0, 2.5, f64::NAN] {
            assert!(choice.set("rounds", wrong).unwrap_err().to_string().ends_with("a whole number from 1 to 100"));
        }
        assert_eq!(choice.value(&ROUNDS) as u32, 5);
    }

    #[test]
    fn unknown_names_are_answered_with_the_known_ones() {
        assert!(Choice::named(METHODS, "run").unwrap_err().to_string().ends_with("one of walk"));
        assert!(Choice::new(&METHODS[0]).set("laps", 1.0).unwrap_err().to_string().ends_with("it has rounds"));
    }
}
