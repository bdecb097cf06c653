//! The names by which methods and bounds say which rules they honour.

/// A rule that a day may do without, named by its column. Windows, skills and pins bind every method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rule(pub &'static str);

pub(crate) const TRAFFIC: Rule = Rule("traffic");

#[derive(Clone, Copy)]
pub(crate) enum Honours {
    /// The method asks [`Route`](crate::routes::Route) what fits, so it follows any rule that is added.
    Everything,
    /// The same, but it has an order of its own for taking tasks, which these rules would overturn.
    AllBut(&'static [Rule]),
    /// The method has a model of its own, which knows these rules and no others.
    Only(&'static [Rule]),
}

impl Honours {
    /// The names of those of `rules` that are not honoured, if there are any.
    pub fn lacking(self, rules: &[Rule]) -> Option<String> {
        let lacks = |rule: &&Rule| match self {
            Self::Everything => false,
            Self::AllBut(unknown) => unknown.contains(rule),
            Self::Only(known) => !known.contains(rule),
        };
        let names: Vec<_> = rules.iter().filter(lacks).map(|rule| rule.0).collect();
        (!names.is_empty()).then(|| names.join(", "))
    }
}
