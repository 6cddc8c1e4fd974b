//! Loading, saving, exporting and quitting. Nothing is overwritten or abandoned unasked.

use super::{Outcome, spawn, work};
use crate::algorithm::Algorithm;
use crate::debugger::{Debugger, Error, Options};
use crate::input::{self, Hints};
use crate::machine::Motion;
use crate::report::worked::Detail;
use crate::ring::Clues;
use crate::session::{
    ExerciseKind, LESSONS, Opened, Overrides, Session, SessionFile, Source, exercise, write_atomically,
};
use crate::tui::action::Action;
use crate::tui::command::{self, Verb};
use crate::tui::job::{After, Done, Effect};
use crate::tui::overlay::{Overlay, moved};
use crate::tui::pane::MENU;
use crate::tui::picture::{self, Export};
use crate::tui::state::State;
use crate::tui::work::Work;
use crate::tui::{Begin, Preferences};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Consent {
    NotAsked,
    Given,
}

pub fn begin(state: &mut State, begin: Begin) -> Outcome {
    let (is_replay, quiz) = (matches!(begin, Begin::Replay(_)), state.preferences.quiz);
    let (Begin::Debug(opened) | Begin::Replay(opened)) = begin else {
        state.menu = Some(0);
        return Ok(None);
    };
    // The command line's choices were about its own input, not about whatever is opened later.
    (state.preferences.overrides, state.preferences.hints) = Default::default();
    Ok(Some(Effect::Run(Box::new(move || {
        if !is_replay {
            return resume(opened, quiz);
        }
        let mut work = Work::new(opened.session);
        work.begin_replay().map(|()| Done { work, after: After::Nothing })
    }))))
}

fn resume(Opened { mut session, saved, mut notes }: Opened, quiz: bool) -> Result<Done, Error> {
    notes.extend(saved.map(|file| file.resume(&mut session)).transpose()?.flatten());
    let mut work = Work::new(session);
    work.guide.is_quiz = quiz;
    work.wandered();
    let first_stop = work.session.stops.first();
    if quiz && work.question().is_none() {
        work.seek_question(Motion::Continue)?;
    } else if !quiz
        && first_stop
            .is_some_and(|stop| stop.is_in_run_of(&work.session.debugger) && stop.position == work.view.position)
    {
        notes.extend(work.visit(0).err().map(|error| format!("stop 1 cannot be shown: {error}")));
    }
    Ok(Done { work, after: After::Loaded(notes) })
}

fn load(state: &State, hints: Hints, source: impl FnOnce(&Hints) -> Result<Source, Error> + Send + 'static) -> Outcome {
    let Preferences { overrides, monitor, quiz, .. } = state.preferences.clone();
    Ok(Some(Effect::Run(Box::new(move || {
        let source = source(&hints)?;
        let overrides = if source.is_session() { Overrides::default() } else { overrides };
        resume(source.open(&overrides, &hints, monitor)?, quiz)
    }))))
}

pub fn act_on_menu(state: &mut State, action: Action) -> Outcome {
    let selected = state.menu.unwrap_or(0);
    match (action, LESSONS.get(selected)) {
        (Action::Select(step, _), _) => state.menu = Some(moved(selected, step, LESSONS.len() + MENU.len())),
        (Action::Close, _) if state.work.is_some() => state.menu = None,
        (Action::Accept, Some(lesson)) => return run(state, Verb::Open, lesson.stem, Consent::NotAsked),
        (Action::Accept, None) => return super::act(state, MENU[selected - LESSONS.len()].1),
        _ => {}
    }
    Ok(None)
}

pub fn run(state: &mut State, verb: Verb, argument: &str, consent: Consent) -> Outcome {
    let is_asking = matches!(state.overlays.last(), Some(Overlay::Confirm { verb: Verb::Quit, .. }));
    if let Some(question) = objection(state, verb, argument).filter(|_| consent == Consent::NotAsked && !is_asking) {
        state.overlays.push(Overlay::Confirm { question, verb, argument: argument.into() });
        return Ok(None);
    }
    match verb {
        Verb::Open => {
            let name = command::path(argument).to_string_lossy().into_owned();
            load(state, state.preferences.hints.clone(), move |hints| Source::named(&name, hints))
        }
        Verb::Generate => generate(state, argument),
        Verb::Save => save(state, argument),
        Verb::Export => export(state, argument),
        _ => Ok(Some(Effect::Quit)),
    }
}

/// What to ask before going on, if anything could be lost.
fn objection(state: &State, verb: Verb, argument: &str) -> Option<String> {
    let session = state.work.as_ref().map(|work| &work.session);
    let is_unsaved = session.is_some_and(|session| session.has_unsaved_work);
    let path = command::path(if verb == Verb::Export { export_options(argument).0 } else { argument });
    let is_own_file = || {
        session
            .and_then(|session| session.path.as_ref()?.canonicalize().ok())
            .is_some_and(|own| path.canonicalize().is_ok_and(|path| path == own))
    };
    match verb {
        Verb::Quit if state.is_draft_changed && !state.draft.is_empty() => {
            Some("The editor holds a matrix that is not in use or saved; e shows it. Quit anyway?".into())
        }
        Verb::Quit if is_unsaved => {
            Some("There are unsaved notes or edits; :save FILE keeps them. Quit anyway?".into())
        }
        Verb::Open | Verb::Generate if is_unsaved => {
            Some("There are unsaved notes or edits; :save FILE keeps them. Leave them?".into())
        }
        Verb::Save if is_own_file() => None,
        Verb::Save | Verb::Export if path.is_file() => {
            Some(format!("{} already exists. Overwrite it?", path.display()))
        }
        _ => None,
    }
}

fn generate(state: &mut State, argument: &str) -> Outcome {
    let mut words = argument.split_whitespace().peekable();
    let usage = || Error::invalid("write :generate 4, or :generate 4 all-singular 7 for a kind and a seed");
    let order = words.next().and_then(|word| word.parse().ok()).ok_or_else(usage)?;
    let kind = words.next_if(|word| word.parse::<u64>().is_err()).map_or(Ok(ExerciseKind::Dense), str::parse)?;
    let seed = words.next().map_or(Ok(0), str::parse).map_err(|_| usage())?;
    load(state, Hints::default(), move |_| Ok(Source::typed(&exercise(order, kind, seed)?)))
}

fn save(state: &mut State, argument: &str) -> Outcome {
    let given = Some(argument).filter(|name| !name.is_empty()).map(command::path);
    let path = given
        .or(work(state)?.session.path.clone())
        .ok_or_else(|| Error::invalid("this session has no file yet; write :save FILE"))?;
    spawn(state, move |work| {
        write_atomically(&path, &SessionFile::of(&work.session)?.to_json()?)?;
        let is_past_first_stop =
            !work.session.stops.is_empty() && (work.guide.stop != Some(0) || work.guide.moment.is_none());
        let advice = if is_past_first_stop {
            " It will open here. To open at stop 1, go there with PgUp and :save again."
        } else {
            ""
        };
        let said = format!("Saved {}.{advice}", path.display());
        (work.session.path, work.session.has_unsaved_work) = (Some(path), false);
        Ok(After::Say(said))
    })
}

/// The file name, and the words that follow it.
fn export_options(mut argument: &str) -> (&str, Detail) {
    let mut detail = Detail::default();
    while let Some((rest, word)) = argument.rsplit_once(' ') {
        match (word, word.parse()) {
            ("blank", _) => detail.blank = true,
            ("products", _) => detail.products = true,
            (_, Ok(depth)) => detail.depth = depth,
            _ => break,
        }
        argument = rest.trim_end();
    }
    (argument, detail)
}

fn export(state: &mut State, argument: &str) -> Outcome {
    let (name, detail) = export_options(argument);
    let path = command::path(name);
    let format = Export::for_path(&path)
        .ok_or_else(|| Error::invalid("the file's name must end in .md, .tex, .svg or .cast"))?;
    let (preferences, size) = (state.preferences.clone(), state.size);
    spawn(state, move |work| {
        write_atomically(&path, &picture::export_work(work, format, detail, preferences, size)?)?;
        Ok(After::Say(format!("Wrote {}.", path.display())))
    })
}

/// Restarts on the editor's text. From the debugger, notes and stops stay; from the start screen, a session begins.
pub fn use_draft(state: &mut State) -> Outcome {
    let text = state.draft.lines().join("\n");
    let Preferences { overrides, hints, monitor, quiz, .. } = state.preferences.clone();
    let is_changed = state.is_draft_changed;
    let kept = state.work.clone().filter(|work| state.menu.is_none() || work.session.has_unsaved_work);
    Ok(Some(Effect::Run(Box::new(move || {
        let setup = kept.as_ref().map(|work| work.session.debugger.setup());
        let mut options = setup.map_or_else(|| overrides.onto(Options::default()), |setup| setup.options);
        // A ring that was chosen stays; one that was inferred is inferred again.
        let chosen =
            setup.filter(|setup| Clues::gather(setup.matrix.cells().iter().map(String::as_str)).ring() != setup.ring);
        let ring = chosen.map(|setup| setup.ring.clone()).or(overrides.ring.filter(|_| setup.is_none()));
        // The editor writes a matrix out plainly, so flags that described a file must not apply to that.
        let hints = if setup.is_some() { Hints::default() } else { hints };
        let mut table = input::read(&text, &Hints { ring, wants_square: options.algorithm.needs_square(), ..hints })?;
        if options.algorithm.needs_square() && table.entries.rows() != table.entries.columns() {
            options.algorithm = Algorithm::Lu;
            table.notes.push("this matrix is not square, so the method is lu".into());
        }
        let debugger = Debugger::of_table(&table, options, monitor)?;
        let mut session = kept.map_or_else(|| Session::new(debugger.clone()), |work| work.session);
        session.adopt(debugger);
        session.has_unsaved_work |= is_changed;
        resume(Opened { session, saved: None, notes: table.notes }, quiz)
    }))))
}
