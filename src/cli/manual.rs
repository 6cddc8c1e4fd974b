//! `blockstep completions` and `blockstep man`.

use std::io::Write;

use clap::CommandFactory;

use super::definition::Cli;
use super::failure::{Ended, Exit};

pub fn completions(shell: clap_complete::Shell, out: &mut dyn Write) -> Ended {
    // The generator panics on a failed write, so it writes to memory.
    let mut script = vec![];
    clap_complete::generate(shell, &mut Cli::command(), "blockstep", &mut script);
    out.write_all(&script)?;
    Ok(Exit::Done)
}

/// One page for the program and all its commands.
pub fn man_page(out: &mut dyn Write) -> Ended {
    let program = Cli::command();
    clap_mangen::Man::new(program.clone()).render(out)?;
    for command in program
        .get_subcommands()
        .filter(|command| command.get_arguments().next().is_some())
    {
        writeln!(
            out,
            ".SH \"BLOCKSTEP {}\"",
            command.get_name().to_uppercase()
        )?;
        let mut section = vec![];
        let page = clap_mangen::Man::new(command.clone());
        page.render_synopsis_section(&mut section)
            .and_then(|()| page.render_options_section(&mut section))?;
        out.write_all(
            String::from_utf8_lossy(&section)
                .replace(".SH ", ".SS ")
                .as_bytes(),
        )?;
    }
    Ok(Exit::Done)
}
