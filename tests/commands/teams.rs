//! The commands on the Teams board.

use super::Workspace;

#[test]
fn a_generated_period_is_solved_checked_bounded_and_compared() {
    let workspace = Workspace::new();
    workspace.run("generate teams --people 6 --jobs 6 --days 10 --competencies 3 --seed 2 --out period").exits(0);
    let solved = workspace.json("solve period --iterations 300 --out plan.csv --out plan.ics --out model.lp");
    assert_eq!(solved["board"], "teams");
    assert!(solved["served"].as_u64().unwrap() > 0);
    assert_eq!(workspace.read("plan.ics").matches("BEGIN:VEVENT").count() as u64, solved["served"]);
    assert!(workspace.read("model.lp").starts_with("Maximize"));
    assert_eq!(workspace.json("check period --plan plan.csv")["objective"], solved["objective"]);
    assert!(workspace.json("bound period")["bound"].as_f64().unwrap() >= solved["objective"].as_f64().unwrap());
    workspace.run("compare period --methods auto,grasp,grasp-vnd,milp --time 0.2").exits(0).prints("grasp-vnd");
    for (methods, reference) in [("grasp,auto", "bound"), ("grasp", "best found")] {
        let grasp = &workspace.json(&format!("compare period --methods {methods} --runs 2"))["methods"][0];
        assert_eq!(grasp["gap_to"], reference);
        assert!(grasp["worst"].as_f64() <= grasp["best"].as_f64() && grasp["gap_percent"].as_f64().unwrap() >= 0.0);
    }
}

#[test]
fn a_plan_made_by_hand_is_told_its_breach_under_the_settings_given() {
    let workspace = Workspace::new();
    workspace.write("period/people.csv", "id,competencies\nAna,ndt\n");
    workspace.write("period/jobs.csv", "id,days,needs,lat,lon\nJ1,2027-03-01,ndt,50,0\nJ2,2027-03-02,ndt,59,0\n");
    workspace.write("plan.csv", "job,person,competency\nJ1,Ana,ndt\nJ2,Ana,ndt\n");
    workspace
        .run("check period --plan plan.csv")
        .exits(1)
        .prints("Ana has no free day between J1 and J2, and the 1001 km take 1");
    assert_eq!(workspace.json("check period --plan plan.csv --set km_per_day=1200")["served"], 2);
}
