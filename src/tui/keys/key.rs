//! Keys, as the terminal sends them, as `--keys` spells them and as the screen
//! names them.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub code: KeyCode,
    /// Ctrl, Alt, or neither.
    pub held: KeyModifiers,
}

/// Each with its name in `--keys` and its name on the screen.
const NAMED: [(KeyCode, &str, &str); 16] = [
    (KeyCode::Enter, "Enter", "Enter"),
    (KeyCode::Esc, "Esc", "Esc"),
    (KeyCode::Tab, "Tab", "Tab"),
    (KeyCode::BackTab, "S-Tab", "Shift-Tab"),
    (KeyCode::Char(' '), "Space", "Space"),
    (KeyCode::Char('<'), "lt", "<"),
    (KeyCode::Backspace, "Backspace", "Backspace"),
    (KeyCode::Delete, "Delete", "Delete"),
    (KeyCode::Left, "Left", "←"),
    (KeyCode::Right, "Right", "→"),
    (KeyCode::Up, "Up", "↑"),
    (KeyCode::Down, "Down", "↓"),
    (KeyCode::PageUp, "PageUp", "PgUp"),
    (KeyCode::PageDown, "PageDown", "PgDn"),
    (KeyCode::Home, "Home", "Home"),
    (KeyCode::End, "End", "End"),
];

impl Key {
    pub const fn of(code: KeyCode) -> Self {
        Self {
            code,
            held: KeyModifiers::NONE,
        }
    }

    pub const fn char(c: char) -> Self {
        Self::of(KeyCode::Char(c))
    }

    pub const fn ctrl(c: char) -> Self {
        Self {
            code: KeyCode::Char(c),
            held: KeyModifiers::CONTROL,
        }
    }

    /// Windows reports releases too, and reports AltGr symbols with both Ctrl
    /// and Alt.
    pub fn from_event(event: KeyEvent) -> Option<Self> {
        let both = KeyModifiers::CONTROL | KeyModifiers::ALT;
        let mut held = event.modifiers & both;
        if held == both {
            held = KeyModifiers::NONE;
        }
        let key = match (event.code, held) {
            // A line feed, in text that is pasted as keys.
            (KeyCode::Char('j'), KeyModifiers::CONTROL) => Self::of(KeyCode::Enter),
            (KeyCode::Char('h'), KeyModifiers::CONTROL) => Self::of(KeyCode::Backspace),
            (code, held) => Self { code, held },
        };
        (event.kind != KeyEventKind::Release).then_some(key)
    }

    pub fn to_event(self) -> KeyEvent {
        KeyEvent::new(self.code, self.held)
    }

    /// Plain characters, and names such as `<Enter>` and `<C-c>`. A `<` that
    /// starts no name is itself.
    pub fn sequence(mut text: &str) -> Vec<Self> {
        let mut keys = vec![];
        while let Some(first) = text.chars().next() {
            let name = text.strip_prefix('<').and_then(|rest| rest.split_once('>'));
            let plain = if first == '\n' {
                Self::of(KeyCode::Enter)
            } else {
                Self::char(first)
            };
            let (key, rest) = name
                .and_then(|(name, rest)| Some((Self::named(name)?, rest)))
                .unwrap_or((plain, &text[first.len_utf8()..]));
            keys.push(key);
            text = rest;
        }
        keys
    }

    fn named(name: &str) -> Option<Self> {
        if let Some(letter) = name
            .strip_prefix("C-")
            .and_then(|letter| letter.parse::<char>().ok())
        {
            return Some(Self::ctrl(letter.to_ascii_lowercase()));
        }
        if let Some(letter) = name
            .strip_prefix("A-")
            .and_then(|letter| letter.parse().ok())
        {
            return Some(Self {
                code: KeyCode::Char(letter),
                held: KeyModifiers::ALT,
            });
        }
        let known = NAMED.iter().find(|(_, long, short)| {
            name.eq_ignore_ascii_case(long) || name.eq_ignore_ascii_case(short)
        });
        known.map(|(code, ..)| Self::of(*code))
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (
            NAMED.iter().find(|(code, ..)| *code == self.code),
            self.code,
        ) {
            (Some((.., name)), _) => f.write_str(name),
            (_, KeyCode::Char(c)) if self.held == KeyModifiers::CONTROL => {
                write!(f, "Ctrl-{}", c.to_ascii_uppercase())
            }
            (_, code) => code.fmt(f),
        }
    }
}
