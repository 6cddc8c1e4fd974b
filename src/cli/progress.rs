//! Progress on standard error, for long work at a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::debugger::Debugger;

const INTERVAL: Duration = Duration::from_millis(400);

pub fn shown<T>(debugger: &Debugger, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let predicted = debugger.prediction().unwrap_or_default().total().max(1);
    let (working, ended) = mpsc::channel::<()>();
    let started = Instant::now();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut erase = "";
            while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let percent = (debugger.monitor().operations() * 100 / predicted).min(99);
                write!(
                    io::stderr(),
                    "\rworking: {percent}% of the operations, {} s",
                    started.elapsed().as_secs()
                )
                .ok();
                erase = "\r\x1b[K";
            }
            write!(io::stderr(), "{erase}").ok();
        });
        let result = work();
        drop(working);
        result
    })
}
