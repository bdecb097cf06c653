//! The page that is handed to one person.

use jiff::civil::Date;

use super::html::Html;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RunSheet {
    /// The row of whose it is, on a board that has a table of staff.
    pub staff: Option<usize>,
    pub date: Option<Date>,
    /// Names the same sheet in any plan.
    pub key: String,
    pub title: String,
    /// Whether there is no work on it. It is then worth handing out only in place of one that had some.
    pub is_empty: bool,
    /// Differs whenever the page does, and is the same on every computer.
    pub fingerprint: u64,
    pub page: Html,
}

impl RunSheet {
    /// With work on it, and of no row or date.
    pub fn new(key: String, title: &str, summary: &str, body: Html) -> Self {
        let page = Html::section(title, summary, body);
        Self {
            staff: None,
            date: None,
            key,
            title: title.into(),
            is_empty: false,
            fingerprint: page.fingerprint(),
            page,
        }
    }

    /// One HTML file, with a printed page for each sheet.
    pub fn html<'a>(sheets: impl IntoIterator<Item = &'a Self>) -> Vec<u8> {
        sheets.into_iter().map(|sheet| sheet.page.clone()).collect::<Html>().page("Run sheets")
    }
}

/// The pages of the sheets that have work on them.
pub(in crate::files) fn pages(sheets: Vec<RunSheet>) -> impl Iterator<Item = Html> {
    sheets.into_iter().filter(|sheet| !sheet.is_empty).map(|sheet| sheet.page)
}
