//! A project of each board in each released format. The files under `tests/data` never change.

use super::Desk;

/// Each file, with the objective of each of its scenarios.
const PROJECTS: [(&str, &[(&str, f64)]); 3] = [
    (include_str!("../data/version-1/routes.ron"), &[("Main", 8.3999), ("Matrix", 2.9542)]),
    (include_str!("../data/version-1/teams.ron"), &[("Main", 1402.3511)]),
    (include_str!("../data/version-1/duties.ron"), &[("Main", 470.0)]),
];

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| letter.is_whitespace() || "()[]{},:".contains(letter)).filter(|word| !word.is_empty())
}

#[test]
fn saved_plans_keep_their_worth() {
    let desk = Desk::new();
    for (text, scenarios) in PROJECTS {
        desk.write("old.ron", text);
        for (name, objective) in scenarios {
            let found = desk.json(&format!("check old.ron --scenario {name}"))["objective"].as_f64().unwrap();
            assert!((found - objective).abs() < 1e-4, "{name}: {found} for {objective}");
        }
    }
}

#[test]
fn saving_an_old_project_again_loses_nothing() {
    let desk = Desk::new();
    for (text, _) in PROJECTS {
        desk.write("old.ron", text);
        desk.run("convert old.ron --out new.ron").exits(0);
        // A later version may add fields, so the old words only have to be among the new ones, in order.
        let saved = desk.read("new.ron");
        let mut new = words(&saved);
        assert_eq!(words(text).skip(2).find(|&word| !new.any(|other| other == word)), None);
    }
}
