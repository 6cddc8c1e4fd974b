//! A handout before it has a format.

pub struct Document {
    pub title: String,
    pub parts: Vec<Part>,
}

/// Only `Maths` is markup, and it never holds a user's text. The rest is plain
/// and must be escaped.
pub enum Part {
    Section(String),
    Subsection(String),
    Paragraph(String),
    /// A note or a narration, which is reproduced to the letter.
    Quotation(String),
    Maths(String),
    /// Lines whose columns line up.
    Figures(Vec<String>),
}
