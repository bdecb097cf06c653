//! The plan as a workbook: the whole of it, a sheet for each technician who works, the unassigned tasks, and any costs.

use std::collections::HashMap;

use crate::{
    files::{
        Planned, Sheet, Value,
        routes::{particulars::money, plan},
        write::xlsx,
    },
    routes::{Cost, Plan, Problem, Routes},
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
    sheets.extend(planned.problem.has_rates().then(|| costs(planned.problem, planned.plan)));
    xlsx(&sheets)
}

/// The parts of each route's cost, and then of the whole plan's.
fn costs(problem: &Problem, plan: &Plan) -> Sheet {
    let review = problem.review(plan);
    let row = |name: &str, cost: Cost| {
        let parts = cost.parts().map(|(_, _, amount)| Some(money(amount)).filter(|&amount| amount > 0.0).into());
        [name.into(), money(cost.total()).into()].into_iter().chain(parts).collect()
    };
    let mut sheet = Sheet::new("Costs", ["Route", "Cost"].into_iter().chain(Cost::PARTS.map(|(_, label)| label)));
    let used = review.routes.iter().filter(|route| !route.stops.is_empty());
    sheet.rows.extend(used.map(|route| row(problem.day.worker(route.shift).label(), problem.route_cost(route))));
    sheet.rows.push(row("Whole plan", problem.cost(&review)));
    sheet.drop_empty_columns(&[]);
    sheet
}
