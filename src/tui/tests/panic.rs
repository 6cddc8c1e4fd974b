//! No input makes the program panic, so this test runs itself in a
//! pseudo-terminal and panics there.

use std::io::Read;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::tui::runtime::terminal::Guard;

const INSIDE: &str = "BLOCKSTEP_TEST_PANICS";

#[test]
fn a_panic_restores_the_terminal_before_its_message() {
    if std::env::var_os(INSIDE).is_some() {
        let _guard = Guard::take(true).unwrap();
        panic!("on purpose");
    }
    let pair = native_pty_system().openpty(PtySize::default()).unwrap();
    let modes = pair.master.get_termios();
    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["a_panic_restores_the_terminal", "--nocapture"]);
    command.env(INSIDE, "1");
    let mut child = pair.slave.spawn_command(command).unwrap();
    drop(pair.slave);
    let mut output = vec![];
    pair.master
        .try_clone_reader()
        .unwrap()
        .read_to_end(&mut output)
        .ok();
    assert!(!child.wait().unwrap().success());
    let mut terminal = vt100::Parser::new(500.try_into().unwrap(), 80.try_into().unwrap(), 0);
    terminal.process(&output);
    let screen = terminal.screen();
    assert!(
        screen.contents().contains("on purpose")
            && !screen.alternate_screen()
            && !screen.bracketed_paste()
            && !screen.hide_cursor()
    );
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    assert_eq!(pair.master.get_termios(), modes);
}
