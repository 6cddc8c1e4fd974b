//! `blockstep [INPUT]`.

use std::io::IsTerminal;

use super::Failure;
use super::arguments::{Common, INPUT_HELP, Interaction};
use super::failure::{Ended, Exit};
use crate::tui::{self, Begin, Preferences};

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(help = INPUT_HELP)]
    input: Option<String>,
    #[command(flatten)]
    interaction: Interaction,
    #[command(flatten)]
    common: Common,
}

pub fn execute(
    Arguments {
        input,
        interaction,
        common,
    }: Arguments,
) -> Ended {
    let (begin, preferences) = common.prepare(input.as_deref(), &interaction, Begin::Debug)?;
    show(
        begin,
        preferences,
        "`blockstep run` prints the result without one",
    )
}

/// `instead` tells a user without a terminal what to do.
pub fn show(begin: Begin, preferences: Preferences, instead: &'static str) -> Ended {
    let has_keyboard = std::io::stdin().is_terminal()
        || cfg!(not(unix))
        || std::fs::File::open("/dev/tty").is_ok();
    if !std::io::stdout().is_terminal() || !has_keyboard {
        return Err(Failure::NoTerminal { instead });
    }
    Ok(Exit::Other(tui::run(begin, preferences)?))
}
