//! The `dispatch` benchmarks.

pub(super) fn run(_arguments: &[String]) -> super::Outcome {
    Err("this topic has no benchmark".into())
}
