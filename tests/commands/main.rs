//! The commands, run as a user runs them.

#[test]
fn solve_with_no_input_plans_the_example() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_fieldboard"))
        .args(["solve", "--iterations", "1"])
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
}
