//! Checking a session file by computing everything again.

use super::{SessionFile, digest};
use crate::debugger::Error;
use crate::machine::{Monitor, Pivots};

/// `None` if the saved values, every recorded move and every stop come out as the file says.
pub fn first_difference(file: &SessionFile) -> Result<Option<String>, Error> {
    let session = file.start(Monitor::default())?;
    let differences = || -> Result<(), String> {
        let mut debugger = session
            .debugger
            .restarted(session.debugger.setup().clone(), Pivots::new())
            .map_err(|error| error.to_string())?;
        for (number, recorded) in (1..).zip(&session.moves.0) {
            for _ in 0..recorded.times {
                let before = debugger.position();
                recorded.make(&mut debugger).map_err(|error| format!("move {number}: {error}"))?;
                if debugger.position() == before {
                    break;
                }
            }
            let (position, tally) = (debugger.position(), debugger.tally());
            if position != recorded.position {
                return Err(format!("move {number} ends at {position}, but the file says {}", recorded.position));
            }
            if tally != recorded.tally {
                return Err(format!("after move {number} the tally is {tally}, but the file says {}", recorded.tally));
            }
        }
        let at_saved_position = |error| format!("at the saved position {}: {error}", file.position);
        let mut debugger =
            if debugger.pivots() == session.debugger.pivots() { debugger } else { session.debugger.clone() };
        debugger.goto(&file.position).map_err(at_saved_position)?;
        if file.digest.is_empty() {
            return Err("the file has no digest to check".into());
        }
        if let Some(value) = digest::first_changed(&file.digest, &debugger).map_err(at_saved_position)? {
            return Err(format!("at the saved position {}, {value} differs from what was saved", file.position));
        }
        for (number, stop) in (1..).zip(&session.stops) {
            let at_stop = |error| format!("stop {number}: {error}");
            let there = stop.visit(&debugger).map_err(at_stop)?;
            if digest::combined(&there).map_err(at_stop)? != stop.digest {
                return Err(format!("stop {number}: the values at {} differ from what was saved", stop.position));
            }
            stop.validate(&there).map_err(at_stop)?;
        }
        Ok(())
    };
    Ok(differences().err())
}
