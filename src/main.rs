//! The `fieldboard` command.

fn main() -> std::process::ExitCode {
    fieldboard::run(std::env::args_os())
}
