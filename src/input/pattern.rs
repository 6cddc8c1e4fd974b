//! Regular expressions, each compiled when it is first used.

use regex::Regex;

/// The `&'static Regex` for a pattern, which may be written in several pieces.
/// Clippy checks the pattern.
macro_rules! pattern {
    ($($piece:literal),+ $(,)?) => {{
        static REGEX: std::sync::LazyLock<regex::Regex> = std::sync::LazyLock::new(|| {
            regex::Regex::new(concat!($($piece),+)).expect("the pattern is a valid literal")
        });
        &*REGEX
    }};
}

pub(crate) use pattern;

/// The whole of the first match, then its groups. A group that took no part in
/// the match is empty.
pub fn groups<'a, const N: usize>(regex: &Regex, text: &'a str) -> Option<[&'a str; N]> {
    let captures = regex.captures(text)?;
    Some(std::array::from_fn(|index| {
        captures.get(index).map_or("", |group| group.as_str())
    }))
}
