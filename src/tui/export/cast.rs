//! A walkthrough as an asciicast v2: a lesson's stops, or else the recorded
//! moves, or else the outermost call's lines.

use ratatui::buffer::Buffer;
use ratatui::style::Modifier;
use serde_json::json;

use super::{palette_index, stretches};
use crate::tui::state::work::Work;
use crate::tui::{Headless, ScreenError};

const MOST_FRAMES: usize = 2000;

/// Whether the walkthrough went on.
type Advance = fn(&mut Work) -> Result<bool, ScreenError>;

fn begin(work: &mut Work) -> Result<(Advance, f64), ScreenError> {
    if !work.session.stops.is_empty() {
        work.visit(0)?;
        return Ok((|work| Ok(work.go_on()?.is_none()), 8.0));
    }
    if work.recorded_steps() > 0 {
        work.begin_replay()?;
        let advance =
            |work: &mut Work| match work.replay.as_ref().filter(|replay| replay.is_playing) {
                Some(replay) => work.replay_to(replay.played + 1).map(|()| true),
                None => Ok(false),
            };
        return Ok((advance, 1.5));
    }
    let advance = |work: &mut Work| {
        let was_finished = work.is_finished();
        work.session
            .debugger
            .pass_breakpoints(crate::machine::Motion::Over)?;
        work.refresh();
        Ok(!was_finished)
    };
    Ok((advance, 3.0))
}

pub fn record(screen: &mut Headless) -> Result<String, ScreenError> {
    let size = screen.state.size;
    let mut cast =
        json!({"version": 2, "width": size.width, "height": size.height}).to_string() + "\n";
    let Some((advance, seconds)) = screen.state.work.as_mut().map(begin).transpose()? else {
        return Ok(cast);
    };
    let mut time = 0.0;
    for _ in 0..MOST_FRAMES {
        cast += &(json!([time, "o", painted(&screen.buffer())]).to_string() + "\n");
        time += seconds;
        if screen.state.work.as_mut().map(advance).transpose()? != Some(true) {
            break;
        }
    }
    // The last event holds the last screen, and then gives the cursor back.
    Ok(cast + &json!([time, "o", "\x1b[?25h"]).to_string() + "\n")
}

fn painted(buffer: &Buffer) -> String {
    let mut text = String::from("\x1b[?25l");
    for y in 0..buffer.area.height {
        text += &format!("\x1b[{};1H", y + 1);
        for stretch in stretches(buffer, y) {
            let modifiers = [
                (Modifier::BOLD, 1),
                (Modifier::DIM, 2),
                (Modifier::UNDERLINED, 4),
                (Modifier::REVERSED, 7),
            ];
            let codes = modifiers.into_iter().filter_map(|(modifier, code)| {
                stretch.cell.modifier.contains(modifier).then_some(code)
            });
            let codes = [0]
                .into_iter()
                .chain(codes)
                .chain(palette_index(stretch.cell.fg).map(|index| 30 + index))
                .chain(palette_index(stretch.cell.bg).map(|index| 40 + index));
            text += &format!("\x1b[{}m{}", itertools::join(codes, ";"), stretch.text);
        }
    }
    text + "\x1b[0m"
}
