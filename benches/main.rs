//! `cargo bench --features benchmarks -- TOPIC [ARGUMENT...]`. With no topic, lists them.

fn main() -> std::process::ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    fieldboard::benchmarks::main(&arguments)
}
