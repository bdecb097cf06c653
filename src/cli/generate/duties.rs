//! `fieldboard generate duties`.

use clap::Args;

use super::Common;
use crate::cli::Failure;

#[derive(Args)]
#[group(skip)]
pub(in crate::cli) struct Arguments {
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(_arguments: &Arguments) -> Result<(), Failure> {
    Err(Failure::Other("this board has no generator".into()))
}
