//! What Tab can add to the command line.

use clap::ValueEnum;
use itertools::Itertools;

use super::command::{self, COMMANDS, Command, Verb};
use crate::algorithm::Algorithm;
use crate::debugger::{FUNCTIONS, Trigger, VARIABLES};
use crate::machine::Procedure;
use crate::ring::RingName;
use crate::session::{ExerciseKind, LESSONS};
use crate::tui::state::work::Work;

/// Where the word being typed starts, and the words that it could become.
pub fn candidates(line: &str, work: Option<&Work>) -> (usize, Vec<String>) {
    let verb = line
        .split_once(' ')
        .map(|(word, _)| Command::find(word).map(|command| command.verb));
    let is_boundary = |c: char| match verb {
        Some(Some(Verb::Print | Verb::Watch | Verb::Ask | Verb::Show)) => !c.is_alphanumeric(),
        _ => c == ' ' || c == '/',
    };
    let start = line
        .char_indices()
        .rfind(|&(_, c)| is_boundary(c))
        .map_or(0, |(at, c)| at + c.len_utf8());
    let earlier = line[..start]
        .split_once(' ')
        .map_or("", |(_, earlier)| earlier);
    let owned = |words: &[&str]| words.iter().map(ToString::to_string).collect::<Vec<_>>();
    let root = work.map(|work| work.view.frames[0].call.procedure);
    let names = || {
        work.iter()
            .flat_map(|work| work.frame().visible())
            .map(|binding| binding.name.0)
            .chain(FUNCTIONS)
            .chain(VARIABLES)
            .map(Into::into)
            .collect()
    };
    let words: Vec<String> = match verb {
        None => COMMANDS.iter().map(|command| command.name.into()).collect(),
        Some(Some(Verb::Print | Verb::Watch | Verb::Ask | Verb::Show)) => names(),
        Some(Some(Verb::Break)) if earlier.contains(" if") => names(),
        Some(Some(Verb::Break)) => [
            owned(&Trigger::EVENTS),
            root.iter()
                .flat_map(|root| root.reachable())
                .flat_map(labels)
                .collect(),
        ]
        .concat(),
        Some(Some(Verb::Goto)) => root
            .iter()
            .flat_map(|root| root.follow(earlier.split_terminator('/')))
            .flat_map(labels)
            .chain(earlier.is_empty().then(|| "end".into()))
            .collect(),
        Some(Some(Verb::Pivot)) => owned(&["A", "B", "C", "D"]),
        Some(Some(Verb::Algo)) => Algorithm::value_variants()
            .iter()
            .map(ToString::to_string)
            .collect(),
        Some(Some(Verb::Ring)) => RingName::families()
            .iter()
            .map(|syntax| syntax.trim_end_matches(char::is_uppercase).into())
            .collect(),
        Some(Some(Verb::Set)) if earlier.is_empty() => {
            owned(&["mul", "unit", "skip-zeros", "mix", "seed", "tolerance"])
        }
        Some(Some(Verb::Generate)) if !earlier.is_empty() => ExerciseKind::NAMES
            .map(|name| name.trim_end_matches('R').into())
            .into(),
        Some(Some(Verb::Open)) if earlier.is_empty() => [
            files(earlier),
            LESSONS
                .iter()
                .map(|lesson| lesson.short_name().into())
                .collect(),
        ]
        .concat(),
        Some(Some(Verb::Open | Verb::Save | Verb::Export)) => files(earlier),
        _ => vec![],
    };
    (
        start,
        words
            .into_iter()
            .filter(|word| word.starts_with(&line[start..]))
            .unique()
            .collect(),
    )
}

fn labels(procedure: &'static Procedure) -> impl Iterator<Item = String> {
    procedure
        .listing
        .general
        .iter()
        .map(|line| line.label.clone())
}

fn files(folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(command::path(if folder.is_empty() { "." } else { folder }))
        .into_iter()
        .flatten()
        .flatten()
        .take(5000);
    let names = entries.filter_map(|entry| {
        Some(entry.file_name().into_string().ok()? + if entry.path().is_dir() { "/" } else { "" })
    });
    names
        .filter(|name| !name.starts_with('.'))
        .sorted()
        .collect()
}
