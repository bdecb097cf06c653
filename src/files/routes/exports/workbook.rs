//! The plan as a workbook: the whole of it, a sheet for each technician who works, and the unassigned tasks.

use std::collections::HashMap;

use crate::{
    files::{Planned, Sheet, Value, routes::plan, write::xlsx},
    routes::Routes,
};

pub(super) fn write(planned: &Planned<'_, Routes>) -> Result<Vec<u8>, String> {
    let whole = plan::sheet(planned.problem, planned.plan);
    let mut rows: HashMap<String, Vec<Vec<Value>>> = HashMap::new();
    for row in &whole.rows {
        rows.entry(row[0].to_string()).or_default().push(row.clone());
    }
    let owners = planned.data.technicians.iter().map(|technician| (&*technician.id, technician.label()));
    let parts = owners.chain([("", "Unassigned")]).filter_map(|(id, name)| {
        let mut sheet = Sheet { rows: rows.remove(id)?, ..Sheet::new(name, &whole.headings) };
        // The sheet's name says whose it is.
        sheet.drop_columns(|_, heading| ["technician", "technician_name"].contains(&heading));
        sheet.drop_empty_columns(&[]);
        Some(sheet)
    });
    let mut sheets: Vec<_> = parts.collect();
    sheets.insert(0, whole);
    xlsx(&sheets)
}
