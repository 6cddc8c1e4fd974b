//! Where the user stands in a lesson, a quiz or a replay.

use std::time::Duration;

use crate::debugger::Question;

#[derive(Clone, Default)]
pub struct Guide {
    /// The stop that was visited last.
    pub stop: Option<usize>,
    pub is_quiz: bool,
    /// What is being said, while the user has not moved away.
    pub moment: Option<Moment>,
}

#[derive(Clone)]
pub struct Moment {
    pub narration: String,
    /// Still open.
    pub question: Option<Question>,
    /// The answer, or what was wrong with the user's.
    pub feedback: Option<Result<String, String>>,
    pub attempt: String,
}

impl Moment {
    pub fn new(narration: String, question: Option<Question>) -> Self {
        Self { narration, question, feedback: None, attempt: String::new() }
    }
}

#[derive(Clone)]
pub struct Replay {
    /// Single steps made so far.
    pub played: u64,
    pub is_playing: bool,
    pub speed: usize,
}

impl Replay {
    /// Steps a second.
    pub const SPEEDS: [f64; 6] = [0.5, 1.0, 2.0, 4.0, 10.0, 30.0];

    pub fn delay(&self) -> Duration {
        Duration::from_secs_f64(Self::SPEEDS[self.speed].recip())
    }
}
