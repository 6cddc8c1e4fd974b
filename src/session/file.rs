//! The session file, format 1. It is data only: opening one computes, and never
//! writes or runs anything.

use std::sync::Arc;

use serde::{Deserialize, Serialize, Serializer};

use super::digest::{self, Fingerprint};
use super::error::Damage;
use super::moves::{Move, Moves};
use super::{Note, RunError, Session, SessionError, Show, Stop};
use crate::block::{Grid, MAX_ORDER, TooLarge};
use crate::debugger::{Breakpoint, Debugger, Options, Question, Setup};
use crate::machine::{Monitor, Pivots, Position};
use crate::ring::RingName;

const FORMAT: u64 = 1;

type Rows = Vec<Vec<String>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SessionFile {
    format: u64,
    #[serde(serialize_with = "one_a_line")]
    matrix: Rows,
    ring: RingName,
    options: Options,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    pub position: Position,
    #[serde(default)]
    pivots: Pivots,
    #[serde(default, serialize_with = "one_a_line")]
    breakpoints: Vec<Breakpoint>,
    #[serde(default)]
    watches: Vec<String>,
    #[serde(default, serialize_with = "one_a_line")]
    notes: Vec<Note>,
    #[serde(default)]
    stops: Vec<SavedStop>,
    #[serde(default, serialize_with = "one_a_line")]
    moves: Vec<Arc<Move>>,
    #[serde(serialize_with = "one_a_line")]
    pub digest: Vec<Fingerprint>,
}

/// `matrix`, `ring` and `options` are written only where they differ from the
/// session's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedStop {
    position: Position,
    narration: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    show: Option<Show>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ask: Option<Question>,
    #[serde(
        default,
        skip_serializing_if = "Vec::is_empty",
        serialize_with = "one_a_line"
    )]
    matrix: Rows,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ring: Option<RingName>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    options: Option<Options>,
    #[serde(default, skip_serializing_if = "Pivots::is_empty")]
    pivots: Pivots,
    digest: String,
}

fn one_a_line<T: Serialize, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
    let lines: Result<Vec<_>, _> = items.iter().map(serde_json::value::to_raw_value).collect();
    lines
        .map_err(serde::ser::Error::custom)?
        .serialize(serializer)
}

fn rows_of(setup: &Setup) -> Rows {
    setup.matrix.each_row().map(<[String]>::to_vec).collect()
}

fn grid(rows: &Rows) -> Result<Arc<Grid<String>>, SessionError> {
    let columns = rows.first().map_or(0, Vec::len);
    if rows.len().max(columns) > MAX_ORDER {
        return Err(TooLarge.into());
    }
    if columns == 0 || rows.iter().any(|row| row.len() != columns) {
        return Err(Damage::Ragged.into());
    }
    Ok(Arc::new(Grid::from_cells(columns, rows.concat())))
}

impl SessionFile {
    pub fn is_one(text: &str) -> bool {
        let values_of = |key: &'static str| {
            text.split(key)
                .skip(1)
                .filter_map(|rest| rest.trim_start().strip_prefix(':'))
        };
        let is_number = |value: &str| {
            value
                .trim_start()
                .starts_with(|c: char| c == '-' || c.is_ascii_digit())
        };
        text.trim_start().starts_with('{')
            && (values_of("\"format\"").any(is_number)
                || values_of("\"position\"").next().is_some())
    }

    pub fn parse(text: &str) -> Result<Self, SessionError> {
        #[derive(Deserialize)]
        struct Head {
            format: u64,
        }
        match serde_json::from_str::<Head>(text)
            .map_err(Damage::Json)?
            .format
        {
            FORMAT => Ok(serde_json::from_str(text).map_err(Damage::Json)?),
            0 => Err(Damage::FormatZero.into()),
            newer => Err(SessionError::NewerFormat {
                found: newer,
                known: FORMAT,
            }),
        }
    }

    pub fn of(session: &Session) -> Result<Self, SessionError> {
        let (debugger, setup) = (&session.debugger, session.debugger.setup());
        let saved = |stop: &Stop| SavedStop {
            position: stop.position.clone(),
            narration: stop.narration.clone(),
            show: stop.show.clone(),
            ask: stop.ask.clone(),
            matrix: if stop.setup.matrix == setup.matrix {
                vec![]
            } else {
                rows_of(&stop.setup)
            },
            ring: Some(stop.setup.ring.clone()).filter(|ring| *ring != setup.ring),
            options: Some(stop.setup.options).filter(|options| *options != setup.options),
            pivots: stop.pivots.clone(),
            digest: stop.digest.clone(),
        };
        Ok(Self {
            format: FORMAT,
            matrix: rows_of(setup),
            ring: setup.ring.clone(),
            options: setup.options,
            title: session.title.clone(),
            position: debugger.position(),
            pivots: debugger.pivots().clone(),
            breakpoints: debugger.breakpoints.clone(),
            watches: session.watches.clone(),
            notes: session.notes.clone(),
            stops: session.stops.iter().map(saved).collect(),
            moves: session.moves.0.clone(),
            digest: digest::fingerprints(debugger)?,
        })
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("every key of a session file is a string") + "\n"
    }

    /// The session at the first line of its run, with no arithmetic done yet.
    pub fn start(&self, monitor: Monitor) -> Result<Session, SessionError> {
        let setup = Setup {
            matrix: grid(&self.matrix)?,
            ring: self.ring.clone(),
            options: self.options,
        };
        let stop = |saved: &SavedStop| {
            let SavedStop {
                position,
                narration,
                show,
                ask,
                matrix,
                ring,
                options,
                pivots,
                digest,
            } = saved.clone();
            let matrix = if matrix.is_empty() {
                setup.matrix.clone()
            } else {
                grid(&matrix)?
            };
            let setup = Setup {
                matrix,
                ring: ring.unwrap_or_else(|| setup.ring.clone()),
                options: options.unwrap_or(setup.options),
            };
            Ok(Stop {
                setup,
                pivots,
                position,
                narration,
                show,
                ask,
                digest,
            })
        };
        let stops = self
            .stops
            .iter()
            .map(stop)
            .collect::<Result<_, SessionError>>()?;
        let mut debugger = Debugger::start(setup, self.pivots.clone(), monitor)?;
        debugger.breakpoints = self.breakpoints.clone();
        let (title, watches, notes) =
            (self.title.clone(), self.watches.clone(), self.notes.clone());
        Ok(Session {
            title,
            watches,
            notes,
            stops,
            moves: Moves(self.moves.clone()),
            ..Session::new(debugger)
        })
    }

    /// Takes a session from [`SessionFile::start`] to the saved position.
    /// Returns a warning if the values there differ.
    pub fn resume(&self, session: &mut Session) -> Result<Option<String>, SessionError> {
        let debugger = &mut session.debugger;
        let first_line = debugger.position();
        debugger
            .travel_to(&self.position)
            .map_err(|error| match error {
                RunError::Cancelled => SessionError::from(error),
                _ => Damage::UnreachablePosition(error).into(),
            })?;
        if self.moves.last().map_or(&first_line, |last| &last.position) != &self.position {
            session.record_jump();
        }
        let changed = digest::first_changed(&self.digest, &session.debugger)?;
        Ok(changed
            .map(|value| format!("{value} is not what was saved; the file may have been edited")))
    }
}
