//! Borders, brackets and blocks as SVG shapes, so that they meet whatever the
//! font.

/// What a character is drawn as, within a cell of 9 by 18.
pub enum Shape {
    /// The commands of a path, relative to the cell's top left corner, and the
    /// width of its stroke.
    Stroke(&'static str, u8),
    /// The top and the height of a rectangle, and its opacity in percent.
    Fill {
        top: usize,
        height: usize,
        percent: u8,
    },
}

pub fn of(symbol: char) -> Option<Shape> {
    let thin = |path| Shape::Stroke(path, 1);
    let fill = |top, height, percent| Shape::Fill {
        top,
        height,
        percent,
    };
    Some(match symbol {
        '─' => thin("m0 9.5h9"),
        '│' | '⎢' | '⎥' => thin("m4.5 0v18"),
        '┼' => thin("m0 9.5h9m-4.5 -9.5v18"),
        '┤' => thin("m0 9.5h4.5m0 -9.5v18"),
        '╭' => thin("m9 9.5q-4.5 0 -4.5 4.5v4"),
        '╮' => thin("m0 9.5q4.5 0 4.5 4.5v4"),
        '╰' => thin("m4.5 0v5q0 4.5 4.5 4.5"),
        '╯' => thin("m4.5 0v5q0 4.5 -4.5 4.5"),
        '⎡' => thin("m8 2.5h-3.5v15.5"),
        '⎤' => thin("m1 2.5h3.5v15.5"),
        '⎣' => thin("m4.5 0v16.5h3.5"),
        '⎦' => thin("m4.5 0v16.5h-3.5"),
        '━' => Shape::Stroke("m0 9.5h9", 3),
        '┃' => Shape::Stroke("m4.5 0v18", 3),
        '▀' => fill(0, 9, 100),
        '▄' => fill(9, 9, 100),
        '█' => fill(0, 18, 100),
        '▓' => fill(0, 18, 75),
        '▒' => fill(0, 18, 50),
        '░' => fill(0, 18, 25),
        _ => return None,
    })
}
