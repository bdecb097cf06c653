//! The project file: a board's scenarios, in RON.

use std::{
    collections::BTreeMap,
    fmt,
    path::{Path, PathBuf},
    sync::Arc,
};

use serde::{
    Deserialize, Deserializer, Serialize,
    de::{IgnoredAny, MapAccess, Visitor},
};

use super::{BoardFiles, BoardKind, Project, Report, SaveError, Scenario, Source, formats, report::quoted, save};
use crate::solve::Board;

/// The format that this program writes. It opens every earlier one.
///
/// Version 2 lets a row have an address and no place, says how a place was found, and has loads, costs, traffic and
/// several breaks. Version 1 reads as it is: its `pause` and `rested_at` are lists of at most one.
///
/// Version 3 has several days and links between tasks, which an older program would drop in silence.
const VERSION: u32 = 3;

#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
struct Stored<B: Board> {
    version: u32,
    board: String,
    #[serde(default)]
    current: usize,
    scenarios: Vec<Scenario<B>>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    handed_out: BTreeMap<String, u64>,
}

impl<B: BoardFiles> Project<B> {
    /// Saves atomically. A linked file in or under the same folder is stored by its relative path.
    pub fn save(&self, path: &Path) -> Result<(), SaveError> {
        let mut project = self.clone();
        if let Some(folder) = std::path::absolute(path).ok().as_deref().and_then(Path::parent) {
            project.relink(|linked| linked.strip_prefix(folder).unwrap_or(linked).to_owned());
        }
        save(path, project.into_ron().map_err(|cause| SaveError::new(path, cause))?.as_bytes())
    }

    pub(super) fn into_ron(self) -> Result<String, String> {
        let Self { scenarios, current, handed_out } = self;
        let stored = Stored { version: VERSION, board: B::NAME.into(), current, scenarios, handed_out };
        // Deep enough to give each row of a table a line of its own.
        let layout = ron::ser::PrettyConfig::new().depth_limit(5).new_line("\n").indentor("  ");
        ron::ser::to_string_pretty(&stored, layout).map(|text| text + "\n").map_err(|error| error.to_string())
    }

    /// `report` hears of results that have changed since the project was saved.
    pub(super) fn read(source: &Source, report: &mut Report) -> Result<Self, Report> {
        let failed = |cause: String| Report::of(source.name.as_str(), cause);
        let text = source.text()?;
        let lists: Vec<_> = B::TABLES.iter().map(|spec| (spec.name, spec.most_repeated_rows)).collect();
        formats::check_nesting(&text, &lists).map_err(failed)?;
        let Stored::<B> { version, current, scenarios, handed_out, .. } =
            ron::from_str(&text).map_err(|error| failed(format!("the project is damaged at {error}")))?;
        if current >= scenarios.len() {
            return Err(failed("the project lacks its current scenario".into()));
        }
        for Scenario { name, data, plan } in &scenarios {
            B::validate(data, plan).map_err(|cause| failed(format!("scenario {}: {cause}", quoted(name))))?;
        }
        if let Some(news) = scenarios.iter().find_map(|scenario| B::news_since(version, &scenario.data)) {
            report.warn(source.name.as_str(), news);
        }
        let mut project = Self { scenarios, current, handed_out };
        if let Some(folder) = source.folder() {
            project.relink(|linked| folder.join(linked));
        }
        Ok(project)
    }

    fn relink(&mut self, change: impl Fn(&Path) -> PathBuf) {
        for scenario in &mut self.scenarios {
            if let Some(linked) = B::linked_file(Arc::make_mut(&mut scenario.data)) {
                *linked = change(Path::new(linked)).to_string_lossy().into_owned();
            }
        }
    }
}

/// Whether the file is meant to be a project, by its name or by how it begins.
pub(super) fn is_project(source: &Source) -> bool {
    let start = source.bytes.iter().take(256).filter(|byte| byte.is_ascii_graphic());
    source.extension() == "ron" || start.take(9).eq(b"(version:")
}

/// The board of a project, once its version is known to be one that this program reads.
pub(super) fn board_of(source: &Source) -> Result<BoardKind, Report> {
    let failed = |cause: String| Report::of(source.name.as_str(), cause);
    let (text, mut heading) = (source.text()?, Heading::default());
    formats::check_nesting(&text, &[]).map_err(failed)?;
    if let Ok(mut deserializer) = ron::Deserializer::from_str(&text) {
        // The visitor stops at the heading's end, which the deserializer takes for an error.
        deserializer.deserialize_struct("Stored", &[], &mut heading).ok();
    }
    match heading {
        Heading { version: Some(version), .. } if version > VERSION => Err(failed(format!(
            "the project is in format version {version}, from a newer Fieldboard; this one reads up to version {VERSION}"
        ))),
        Heading { version: Some(1..), board: Some(board) } => {
            BoardKind::named(&board).ok_or_else(|| failed(format!("there is no board {}", quoted(&board))))
        }
        _ => Err(failed("this is not a Fieldboard project: it does not begin with a version and a board".into())),
    }
}

#[derive(Default)]
struct Heading {
    version: Option<u32>,
    board: Option<String>,
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum HeadingKey {
    Version,
    Board,
    #[serde(other)]
    Other,
}

impl<'de> Visitor<'de> for &mut Heading {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a project")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while self.version.is_none() || self.board.is_none() {
            match map.next_key()? {
                Some(HeadingKey::Version) => self.version = Some(map.next_value()?),
                Some(HeadingKey::Board) => self.board = Some(map.next_value()?),
                Some(HeadingKey::Other) => _ = map.next_value::<IgnoredAny>()?,
                None => break,
            }
        }
        Ok(())
    }
}
