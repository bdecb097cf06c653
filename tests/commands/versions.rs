//! A project in each released format, of each board. The files under `tests/data` never change.

use super::Workspace;

/// Each file, with the objective of each of its scenarios.
const PROJECTS: [(&str, &[(&str, f64)]); 9] = [
    (include_str!("../data/version-1/routes.ron"), &[("Main", 8.3999), ("Matrix", 2.9542)]),
    (include_str!("../data/version-1/teams.ron"), &[("Main", 1402.3511)]),
    (include_str!("../data/version-1/duties.ron"), &[("Main", 470.0)]),
    (include_str!("../data/version-2/routes.ron"), &[("Main", 4.7241), ("Rules", 10.4334)]),
    (include_str!("../data/version-2/teams.ron"), &[("Main", 1402.3511)]),
    (include_str!("../data/version-2/duties.ron"), &[("Main", 470.0)]),
    (include_str!("../data/version-3/routes.ron"), &[("Main", 9.8531)]),
    (include_str!("../data/version-3/teams.ron"), &[("Main", 1402.3511)]),
    (include_str!("../data/version-3/duties.ron"), &[("Main", 470.0)]),
];

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| letter.is_whitespace() || "()[]{},:".contains(letter)).filter(|word| !word.is_empty())
}

/// Version 1 had one break or none, under other names.
fn with_lists_of_breaks(text: &str) -> String {
    [("pause", "breaks"), ("rested_at", "breaks_begun")].iter().fold(text.to_owned(), |text, (old, new)| {
        text.replace(&format!("{old}: None"), new).replace(&format!("{old}: Some"), new)
    })
}

#[test]
fn a_break_of_version_1_keeps_its_window_and_its_record() {
    let workspace = Workspace::new();
    let whole_shift = "window: (start: 28800, end: 61200)";
    workspace.write("old.ron", PROJECTS[0].0.replace("window: (start: 36000, end: 46800)", whole_shift));
    assert!(!workspace.run("convert old.ron --out new.ron").exits(0).err.contains("middle half"));
    let saved = workspace.read("new.ron");
    for part in [&format!("breaks: [(length: 1800, {whole_shift})]"), "breaks_begun: [36000]", "breaks: []"] {
        assert!(saved.contains(part), "{part} is not in {saved}");
    }
}

#[test]
fn an_old_projects_own_column_is_no_rule_even_as_tables() {
    let workspace = Workspace::new();
    workspace.write("old.ron", PROJECTS[0].0.replace("(\"van\", \"Blue\")", "(\"cost_fixed\", \"70\")"));
    assert_eq!(workspace.json("check old.ron --scenario Main")["cost"], 0);
    workspace.run("convert old.ron --scenario Main --out tables").exits(0);
    workspace.run("convert tables --out new.ron").exits(0);
    let saved = workspace.read("new.ron");
    assert!(saved.contains("(\"cost_fixed\", \"70\")") && !saved.contains("quantities"), "{saved}");
}

#[test]
fn saved_plans_keep_their_worth() {
    let workspace = Workspace::new();
    for (text, scenarios) in PROJECTS {
        workspace.write("old.ron", text);
        for (name, objective) in scenarios {
            let found = workspace.json(&format!("check old.ron --scenario {name}"))["objective"].as_f64().unwrap();
            assert!((found - objective).abs() < 1e-4, "{name}: {found} for {objective}");
        }
    }
}

#[test]
fn a_saved_day_with_every_rule_keeps_its_cost() {
    let workspace = Workspace::new();
    workspace.write("old.ron", PROJECTS[3].0);
    let cost = workspace.json("check old.ron --scenario Rules")["cost"].as_f64().unwrap();
    assert!((cost - 1351.97).abs() < 0.01, "{cost}");
}

#[test]
fn saving_an_old_project_again_loses_nothing() {
    let workspace = Workspace::new();
    for (text, _) in PROJECTS {
        workspace.write("old.ron", text);
        workspace.run("convert old.ron --out new.ron").exits(0);
        // A later version may add fields, so the old words only have to be among the new ones, in order.
        let text = &with_lists_of_breaks(text);
        let saved = workspace.read("new.ron");
        let mut new = words(&saved);
        assert_eq!(words(text).skip(2).find(|&word| !new.any(|other| other == word)), None);
    }
}

#[test]
fn an_old_project_that_made_up_for_short_drives_is_told_so_until_it_is_saved_again() {
    let workspace = Workspace::new();
    let with_map = PROJECTS[0].0.replace("streets: None", "streets: Some(\"city.osm.pbf\")");
    for (text, times) in
        [(with_map.as_str(), 1), (PROJECTS[0].0, 0), (&with_map.replace("traffic: 1.5", "traffic: 1.0"), 0)]
    {
        workspace.write("old.ron", text);
        let told = workspace.run("convert old.ron --out new.ron").exits(0).err;
        assert_eq!(told.matches("if traffic was raised to 1.5").count(), times, "{told}");
        assert!(!workspace.run("convert new.ron --out newer.ron").exits(0).err.contains("traffic"));
    }
}
