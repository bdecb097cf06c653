//! CSV that a spreadsheet opens as it was meant.

use std::{borrow::Cow, process::Command};

use super::{Sheet, Value};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// Commas between cells, and decimal points.
    #[default]
    Comma,
    /// Semicolons between cells, and decimal commas.
    Semicolon,
}

impl Dialect {
    /// What a spreadsheet on this computer expects.
    pub fn local() -> Self {
        let ask = |program: &str, arguments: &[&str]| {
            let output = Command::new(program).args(arguments).output().ok()?;
            Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
        };
        if cfg!(windows) {
            let separator = ask("reg", &["query", r"HKCU\Control Panel\International", "/v", "sList"]);
            return if separator.is_some_and(|line| line.ends_with(';')) { Self::Semicolon } else { Self::Comma };
        }
        let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let system = cfg!(target_os = "macos").then(|| ask("defaults", &["read", "-g", "AppleLocale"])).flatten();
        Self::of_locale(
            &system.or_else(|| ["LC_ALL", "LC_NUMERIC", "LANG"].into_iter().find_map(variable)).unwrap_or_default(),
        )
    }

    /// The dialect of a locale such as `pt_BR.UTF-8`.
    pub(in crate::files) fn of_locale(locale: &str) -> Self {
        const DECIMAL_COMMA: &str = "af az be bg bs ca cs da de el es et eu fi fr gl hr hu hy id is it ka kk lt lv mk nb nl \
                                     nn no pl pt ro ru sk sl sq sr sv tr uk uz vi";
        const POINT_COUNTRIES: &str = "MX US PR DO GT HN NI PA PE SV";
        let mut parts = locale.split(['_', '-', '.', '@']);
        let mut next_is_in = |list: &str| parts.next().is_some_and(|part| list.split(' ').any(|item| item == part));
        if next_is_in(DECIMAL_COMMA) && !next_is_in(POINT_COUNTRIES) { Self::Semicolon } else { Self::Comma }
    }
}

/// Whether a spreadsheet would take the text, after any apostrophes, for a formula.
fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// Puts an apostrophe before text that would run as a formula. [`unguard`] takes it off again.
pub(in crate::files) fn guard(text: &str) -> Cow<'_, str> {
    let is_harmless = text.strip_prefix('-').is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()));
    if looks_like_formula(text) && !is_harmless { format!("'{text}").into() } else { text.into() }
}

/// The text that a guarded cell stands for: ours, or the `="007"` by which other programs keep leading zeros.
pub(in crate::files) fn unguard(cell: &str) -> &str {
    let as_formula = || cell.strip_prefix("=\"")?.strip_suffix('"').filter(|text| !text.contains('"'));
    cell.strip_prefix('\'').filter(|text| looks_like_formula(text)).or_else(as_formula).unwrap_or(cell)
}

/// UTF-8, with the mark that Excel needs wherever the text is not plain ASCII.
pub(crate) fn csv(sheet: &Sheet, dialect: Dialect) -> Result<Vec<u8>, String> {
    let separator = if dialect == Dialect::Comma { b',' } else { b';' };
    // A spreadsheet that expects the other separator splits at it, but not inside quotes.
    let hides_formula = |text: &str| text.split([',', ';', '\t']).skip(1).any(looks_like_formula);
    let texts =
        sheet.rows.iter().flatten().filter_map(|value| if let Value::Text(text) = value { Some(text) } else { None });
    let is_risky = texts.chain(&sheet.headings).any(|text| hides_formula(text));
    let style = if is_risky { csv::QuoteStyle::NonNumeric } else { csv::QuoteStyle::Necessary };
    let mut writer = csv::WriterBuilder::new().delimiter(separator).quote_style(style).from_writer(Vec::new());
    let text = |value: &Value| match value {
        Value::Text(text) => guard(text).into_owned(),
        Value::Number(number) if dialect == Dialect::Semicolon => {
            // A fourth decimal keeps 1,234 from being read back as a thousand and more.
            let text = number.to_string().replace('.', ",");
            if text.split_once(',').is_some_and(|(_, decimals)| decimals.len() == 3) { text + "0" } else { text }
        }
        other => other.to_string(),
    };
    writer
        .write_record(sheet.headings.iter().map(|heading| guard(heading).into_owned()))
        .map_err(|error| error.to_string())?;
    for row in &sheet.rows {
        let cells = (0..sheet.headings.len()).map(|column| row.get(column).map(text).unwrap_or_default());
        writer.write_record(cells).map_err(|error| error.to_string())?;
    }
    let bytes = writer.into_inner().map_err(|error| error.to_string())?;
    Ok(if bytes.is_ascii() { bytes } else { ["\u{FEFF}".as_bytes(), &bytes].concat() })
}
