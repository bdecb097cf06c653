//! `--merge`: newer tables, taken into the input by id.

use std::{path::PathBuf, sync::Arc};

use clap::Args;

use super::{Failure, terminal};
use crate::{
    files::{BoardFiles, Import, Missing, Options, Source, rows::Change},
    plural::counted,
};

#[derive(Args)]
pub(super) struct Merge {
    /// Take in a newer table, folder or workbook by id; what it lacks stays as it is
    #[arg(long, value_name = "PATH")]
    pub merge: Vec<PathBuf>,
    /// Remove the rows that a merged table does not have
    #[arg(long, requires = "merge")]
    remove_missing: bool,
}

impl Merge {
    /// Merges each in turn, and prints what it changes: all of it with `is_full`, and otherwise the counts.
    pub fn apply<B: BoardFiles>(
        &self,
        data: &mut Arc<B::Data>,
        plan: &mut B::Plan,
        options: &Options,
        is_full: bool,
    ) -> Result<(), Failure> {
        let missing = if self.remove_missing { Missing::Remove } else { Missing::Keep };
        for path in &self.merge {
            let mut import = Import::new(Source::open_all(std::slice::from_ref(path))?, options)?;
            import.aim_at::<B>(data, options)?;
            let merged = import.merge::<B>(data, plan, options, missing)?;
            terminal::tell_reading(&merged.warnings, is_full);
            let count = |is_one: fn(&Change) -> bool| merged.differences.iter().filter(|it| is_one(&it.change)).count();
            let kept = if self.remove_missing { 0 } else { merged.missing };
            let summary = format!(
                "{}: {} added, {} removed, {} changed, {} kept that it does not have",
                path.display(),
                counted(count(|change| *change == Change::Added), "row"),
                count(|change| matches!(change, Change::Removed(_))),
                counted(count(|change| matches!(change, Change::Cell { .. })), "cell"),
                counted(kept, "row"),
            );
            terminal::tell("merged", summary);
            for difference in merged.differences.iter().filter(|_| is_full) {
                terminal::tell("merged", difference);
            }
            (*data, *plan) = (Arc::new(merged.data), merged.plan);
        }
        Ok(())
    }
}
