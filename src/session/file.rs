//! The session file. It is data only: opening one computes, and never
//! writes or runs anything.

use std::sync::Arc;

use serde::{Deserialize, Serialize, Serializer};

use super::digest::{self, Fingerprint};
use super::error::Damage;
use super::moves::{Move, Moves};
use super::{Note, RunError, Session, SessionError, Show, Stop, upgrade};
use crate::block::{Grid, MAX_ORDER, TooLarge};
use crate::debugger::{Breakpoint, Debugger, Listing, Listings, Method, Options, Question, Setup};
use crate::machine::{Monitor, Pivots, Position};
use crate::ring::RingName;

/// The newest format. A session is written in the oldest that holds it.
const FORMAT: u64 = 2;

type Rows = Vec<Vec<String>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SessionFile {
    format: u64,
    #[serde(serialize_with = "one_a_line")]
    matrix: Rows,
    #[serde(
        default,
        skip_serializing_if = "Vec::is_empty",
        serialize_with = "one_a_line"
    )]
    rhs: Rows,
    ring: RingName,
    options: Options,
    #[serde(default, skip_serializing_if = "SavedListings::is_empty")]
    listings: SavedListings,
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

/// The parts of its setup are written only where they differ from the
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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    listings: Option<SavedListings>,
    /// An empty list says that the stop has no second input, although the
    /// session has.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    rhs: Option<Rows>,
    #[serde(default, skip_serializing_if = "Pivots::is_empty")]
    pivots: Pivots,
    digest: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedListings {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    algo: Option<SavedListing>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    mul: Option<SavedListing>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedListing {
    name: String,
    lines: Vec<String>,
}

impl SavedListings {
    fn of(listings: &Listings) -> Self {
        let saved = |listing: &Listing| SavedListing {
            name: listing.file.name.to_string(),
            lines: listing.file.text.split('\n').map(Into::into).collect(),
        };
        Self {
            algo: listings.method.as_ref().map(saved),
            mul: listings.product.as_ref().map(saved),
        }
    }

    fn restored(&self) -> Listings {
        let restored =
            |saved: &SavedListing| Listing::unchecked(&saved.name, &saved.lines.join("\n"));
        Listings {
            method: self.algo.as_ref().map(restored),
            product: self.mul.as_ref().map(restored),
        }
    }

    fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

fn one_a_line<T: Serialize, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
    let lines: Result<Vec<_>, _> = items.iter().map(serde_json::value::to_raw_value).collect();
    lines
        .map_err(serde::ser::Error::custom)?
        .serialize(serializer)
}

fn rows_of(input: Option<&Arc<Grid<String>>>) -> Rows {
    input
        .iter()
        .flat_map(|input| input.each_row())
        .map(<[String]>::to_vec)
        .collect()
}

fn optional_grid(rows: &Rows) -> Result<Option<Arc<Grid<String>>>, SessionError> {
    if rows.is_empty() {
        Ok(None)
    } else {
        grid(rows).map(Some)
    }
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

impl SavedStop {
    fn restored(&self, session: &Setup) -> Result<Stop, SessionError> {
        let mut setup = session.clone();
        if let Some(matrix) = optional_grid(&self.matrix)? {
            setup.matrix = matrix;
        }
        if let Some(rows) = &self.rhs {
            setup.rhs = optional_grid(rows)?;
        }
        if let Some(listings) = &self.listings {
            setup.method.listings = listings.restored();
        }
        setup.ring = self.ring.clone().unwrap_or(setup.ring);
        setup.method.options = self.options.unwrap_or(setup.method.options);
        Ok(Stop {
            setup,
            pivots: self.pivots.clone(),
            position: self.position.clone(),
            narration: self.narration.clone(),
            show: self.show.clone(),
            ask: self.ask.clone(),
            digest: self.digest.clone(),
        })
    }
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
            1..=FORMAT => Ok(serde_json::from_str(text).map_err(Damage::Json)?),
            0 => Err(Damage::FormatZero.into()),
            newer => Err(SessionError::NewerFormat {
                found: newer,
                known: FORMAT,
            }),
        }
    }

    /// The file for a session, in the oldest format that can hold it.
    pub fn of(session: &Session) -> Result<Self, SessionError> {
        let in_format_1 = upgrade::to_format_1(session);
        let format = if in_format_1.is_some() { 1 } else { FORMAT };
        let session = in_format_1.as_ref().unwrap_or(session);
        let (debugger, setup) = (&session.debugger, session.debugger.setup());
        let saved = |stop: &Stop| SavedStop {
            position: stop.position.clone(),
            narration: stop.narration.clone(),
            show: stop.show.clone(),
            ask: stop.ask.clone(),
            matrix: if stop.setup.matrix == setup.matrix {
                vec![]
            } else {
                rows_of(Some(&stop.setup.matrix))
            },
            ring: Some(stop.setup.ring.clone()).filter(|ring| *ring != setup.ring),
            options: Some(stop.setup.method.options)
                .filter(|options| *options != setup.method.options),
            listings: Some(&stop.setup.method.listings)
                .filter(|listings| **listings != setup.method.listings)
                .map(SavedListings::of),
            rhs: (stop.setup.rhs != setup.rhs).then(|| rows_of(stop.setup.rhs.as_ref())),
            pivots: stop.pivots.clone(),
            digest: stop.digest.clone(),
        };
        Ok(Self {
            format,
            matrix: rows_of(Some(&setup.matrix)),
            rhs: rows_of(setup.rhs.as_ref()),
            ring: setup.ring.clone(),
            options: setup.method.options,
            listings: SavedListings::of(&setup.method.listings),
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
            rhs: optional_grid(&self.rhs)?,
            ring: self.ring.clone(),
            method: Method {
                options: self.options,
                listings: self.listings.restored(),
            },
        };
        let stops = self
            .stops
            .iter()
            .map(|saved| saved.restored(&setup))
            .collect::<Result<_, _>>()?;
        let mut debugger = Debugger::start(setup, self.pivots.clone(), monitor)?;
        debugger.breakpoints = self.breakpoints.clone();
        let mut session = Session {
            title: self.title.clone(),
            watches: self.watches.clone(),
            notes: self.notes.clone(),
            stops,
            moves: Moves(self.moves.clone()),
            ..Session::new(debugger)
        };
        if self.format == 1 {
            if upgrade::has_later_features(&session) {
                return Err(Damage::BeyondItsFormat.into());
            }
            upgrade::from_format_1(&mut session);
        }
        Ok(session)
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
