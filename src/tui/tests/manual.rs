//! The manual's tables and picture against the program.

use super::screen;
use crate::report::worked::Detail;
use crate::session::LESSONS;
use crate::tui::export::{Background, Export};
use crate::tui::keys::bindings;
use crate::tui::keys::command::COMMANDS;

#[track_caller]
fn assert_table(page: &str, rows: impl Iterator<Item = (String, String)>) {
    let table: String = rows
        .map(|(name, text)| format!("| `{}` | {text} |\n", name.replace('|', "\\|")))
        .collect();
    assert!(
        page.replace('\r', "")
            .contains(&format!("|---|---|\n{table}\n")),
        "the table should be:\n{table}"
    );
}

#[test]
fn the_tables_of_keys_commands_and_lessons_are_current() {
    let page = include_str!("../../../docs/debugger.md");
    assert_table(
        page,
        bindings::help().map(|(keys, help)| (keys.replace(", ", "`, `"), help.into())),
    );
    assert_table(
        page,
        COMMANDS
            .iter()
            .map(|command| (command.usage(), command.help.into())),
    );
    assert_table(
        include_str!("../../../docs/teaching.md"),
        LESSONS
            .iter()
            .map(|lesson| (lesson.short_name().into(), lesson.title())),
    );
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/screen.svg");
    let screen = screen("[2 1 0 1; 1 1 2 0; 1 3 1 2; 0 1 4 1]", ":goto Si/t2<Enter>");
    let picture = screen
        .export(Export::Svg, Detail::default(), Background::Dark)
        .unwrap();
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        std::fs::write(path, &picture).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap().replace('\r', "") == picture,
        "INSTA_UPDATE=always cargo test renews it"
    );
}
