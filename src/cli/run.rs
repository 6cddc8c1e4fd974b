//! `blockstep run`.

use std::io::Write;

use super::arguments::{Common, INPUT_HELP};
use super::failure::{Ended, tell};
use super::progress;
use crate::debugger::Status;
use crate::report::result::{self, Format};
use crate::report::summary;

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(help = INPUT_HELP)]
    input: String,
    /// What to print
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    common: Common,
}

pub fn execute(
    Arguments {
        input,
        format,
        common,
    }: Arguments,
    out: &mut dyn Write,
) -> Ended {
    let debugger = common.open(&input)?.session.debugger;
    let outcome = progress::shown(&debugger, || debugger.final_outcome())?;
    result::write(out, format, &debugger, &outcome)?;
    if outcome.status == Status::Wrong {
        tell(
            "note",
            "without run, and with --wrong, this command opens the debugger at \
             the first wrong call",
        );
    }
    if let Some(warning) = summary::warning(&outcome, debugger.traits()) {
        tell("warning", warning);
    }
    let exit = outcome.status.into();
    // Freeing millions of entries one by one would only delay the exit.
    std::mem::forget((debugger, outcome));
    Ok(exit)
}
