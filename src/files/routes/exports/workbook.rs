//! The plan as a workbook: the whole of it, a sheet for each technician who works, the unassigned tasks, and any costs.

use std::collections::HashMap;

use super::Timed;
use crate::{
    files::{Planned, Sheet, Value, routes::particulars::money, write::xlsx},
    routes::{Cost, Routes},
};

pub(super) fn write(planned: &Planned<'_, Routes>) -> Result<Vec<u8>, String> {
    let whole = planned.sheet();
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
    sheets.extend(planned.problem.has_rates().then(|| costs(&planned.into())));
    xlsx(&sheets)
}

/// The parts of each route's cost, and then of the whole plan's.
fn costs(timed: &Timed<'_>) -> Sheet {
    let problem = timed.problem;
    let row = |name: &str, cost: Cost| {
        let parts = cost.parts().map(|(_, _, amount)| Some(money(amount)).filter(|&amount| amount > 0.0).into());
        [name.into(), money(cost.total()).into()].into_iter().chain(parts).collect()
    };
    let mut sheet = Sheet::new("Costs", ["Route", "Cost"].into_iter().chain(Cost::PARTS.map(|(_, label)| label)));
    sheet.rows.extend(timed.used_routes().map(|it| row(&problem.day.shift_in_words(it.shift), problem.route_cost(it))));
    sheet.rows.extend(timed.only.is_none().then(|| row("Whole plan", problem.cost(&timed.review))));
    sheet.drop_empty_columns(&[]);
    sheet
}
