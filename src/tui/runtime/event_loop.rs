//! The live loop. The main thread owns the state and the screen; input, signals
//! and each job have a thread of their own.

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use crossterm::event::Event as TerminalEvent;
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Size;

use super::event::Event;
use super::job::{Effect, Job};
use super::terminal::{self, Guard, Signal};
use crate::tui::keys::key::Key;
use crate::tui::state::State;
use crate::tui::update::update;
use crate::tui::{Begin, Preferences, pane};

/// A job that ends within this time never shows as busy, and keys typed
/// meanwhile keep their plain meaning.
const GRACE: Duration = Duration::from_millis(60);
const PANIC_EXIT_CODE: u8 = 101;

enum Wake {
    Event(Event),
    Signal(Signal),
}

/// Returns the exit code.
pub fn run(begin: Begin, preferences: Preferences) -> io::Result<u8> {
    let (sender, wakes) = mpsc::channel();
    let signals = sender.clone();
    terminal::watch(move |signal| drop(signals.send(Wake::Signal(signal))))?;
    let guard = Guard::take(preferences.mouse)?;
    // Dropping a terminal prints to standard error if the screen is gone, which
    // then panics.
    let mut screen = std::mem::ManuallyDrop::new(Terminal::new(CrosstermBackend::new(
        io::BufWriter::with_capacity(1 << 16, io::stdout()),
    ))?);
    let mut state = State::new(preferences, screen.size()?);
    read_input(sender.clone());
    let mut wake = Wake::Event(Event::Begin(begin.into()));
    let mut started = Instant::now();
    loop {
        let effect = match wake {
            Wake::Event(event) => update(&mut state, event),
            Wake::Signal(Signal::End(code)) => return Ok(code),
            Wake::Signal(Signal::Suspend) => guard.stop().map(|()| None)?,
            Wake::Signal(Signal::Resumed) => {
                guard.enter()?;
                let area = screen.size()?.into();
                screen.resize(area)?;
                update(&mut state, Event::Resize(area.as_size()))
            }
        };
        if let Some(failure) = state.failure_to_begin() {
            return Err(io::Error::other(failure));
        }
        match effect {
            Some(Effect::Quit) => return Ok(0),
            Some(Effect::Suspend) => guard.suspend_job()?,
            Some(Effect::Run(job)) => {
                started = Instant::now();
                if let Some(quick) = start(job, sender.clone()) {
                    wake = quick;
                    continue;
                }
            }
            None => {}
        }
        // Waiting input comes before drawing, so a paste or a held key never
        // builds up a backlog of frames.
        wake = match wakes.try_recv() {
            Ok(waiting) => waiting,
            Err(_) => {
                if guard.is_held() {
                    screen.draw(|frame| pane::draw(&state, frame.buffer_mut()))?;
                }
                wait(&wakes, state.next_tick(), started)
            }
        };
    }
}

fn wait(wakes: &Receiver<Wake>, tick: Option<Duration>, started: Instant) -> Wake {
    let woken = tick.map_or_else(
        || wakes.recv().map_err(RecvTimeoutError::from),
        |tick| wakes.recv_timeout(tick),
    );
    woken.unwrap_or_else(|_| Wake::Event(Event::Tick(started.elapsed())))
}

/// Runs a job on a new thread. Its end is returned if it comes within the
/// grace, and is sent to `later` if not.
fn start(job: Job, later: Sender<Wake>) -> Option<Wake> {
    let (soon, ended) = mpsc::sync_channel(0);
    std::thread::spawn(move || {
        let end = match std::panic::catch_unwind(std::panic::AssertUnwindSafe(job)) {
            Ok(result) => Wake::Event(Event::Done(result.into())),
            Err(_) => Wake::Signal(Signal::End(PANIC_EXIT_CODE)),
        };
        soon.send(end)
            .or_else(|mpsc::SendError(end)| later.send(end))
            .ok();
    });
    ended.recv_timeout(GRACE).ok()
}

fn read_input(sender: Sender<Wake>) {
    std::thread::spawn(move || {
        while let Ok(input) = crossterm::event::read() {
            let event = match input {
                TerminalEvent::Key(key) => Key::from_event(key).map(Event::Key),
                TerminalEvent::Paste(text) => Some(Event::Paste(text)),
                TerminalEvent::Mouse(mouse) => Some(Event::Mouse(mouse)),
                TerminalEvent::Resize(width, height) => Some(Event::Resize(Size { width, height })),
                TerminalEvent::FocusGained | TerminalEvent::FocusLost => None,
            };
            if let Some(event) = event {
                sender.send(Wake::Event(event)).ok();
            }
        }
        sender.send(Wake::Signal(Signal::End(2))).ok();
    });
}
