//! `blockstep cost`.

use std::io::Write;

use clap::ValueEnum;

use super::arguments::{Common, order};
use super::failure::{Ended, Exit};
use crate::debugger::Options;
use crate::machine::Motion;
use crate::report::{ReportRow, chart, cost, json, text};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A matrix to run and measure, in place of --order
    #[arg(conflicts_with = "order", required_unless_present = "order")]
    input: Option<String>,
    /// The order to predict for
    #[arg(long, value_parser = order)]
    order: Option<usize>,
    /// What to print
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    common: Common,
}

pub fn execute(
    Arguments {
        input,
        order,
        format,
        common,
    }: Arguments,
    out: &mut dyn Write,
) -> Ended {
    let mut debugger = input
        .map(|input| common.open(&input))
        .transpose()?
        .map(|opened| opened.session.debugger);
    debugger
        .iter_mut()
        .try_for_each(|debugger| debugger.pass_breakpoints(Motion::Continue))?;
    let (setup, ledger) = debugger
        .as_ref()
        .map(|debugger| (debugger.setup(), debugger.view().ledger))
        .unzip();
    let options = setup.map_or_else(
        || common.overrides.onto(Options::default()),
        |setup| setup.options,
    );
    let order = setup.map(|setup| setup.order()).or(order).unwrap_or(1);
    if format == Format::Json {
        json::write_line(out, &cost::prediction(options, order, ledger.as_ref()))?;
        return Ok(Exit::Done);
    }
    let rows = cost::report(options, order, ledger.as_ref().map(|ledger| (ledger, true)));
    for (index, row) in rows.into_iter().chain(chart::rows()).enumerate() {
        let line = match row {
            ReportRow::Heading(text) if index > 0 => format!("\n{text}"),
            ReportRow::Heading(text) | ReportRow::Figures(text) => text,
            ReportRow::Prose(text) => textwrap::fill(&text, 78),
        };
        writeln!(
            out,
            "{}",
            if common.ascii {
                text::ascii(&line)
            } else {
                line
            }
            .trim_end()
        )?;
    }
    Ok(Exit::Done)
}
