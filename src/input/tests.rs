//! Every form reads as the same matrix, or is refused with its cause.

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::ring::registry::WithRing;
use crate::ring::samples::seeded;
use crate::ring::{self, Ring, Tuning};

fn square() -> Hints {
    Hints {
        wants_square: true,
        ..Hints::default()
    }
}

/// The matrix as `a b; c d`, each entry in its ring's normal form.
fn normal_form(bytes: &[u8], hints: &Hints) -> Result<String, String> {
    struct Print<'a>(&'a Table);
    impl WithRing for Print<'_> {
        type Output = Result<String, String>;
        fn run<R: Ring>(&mut self, ring: R) -> Self::Output {
            let entry = |text: &String| {
                ring::read(&ring, text)
                    .map(|value| ring.term(&value).to_string())
                    .map_err(|error| format!("{text}: {error}"))
            };
            let rows = self.0.entries.each_row().map(|row| {
                Ok(row
                    .iter()
                    .map(entry)
                    .collect::<Result<Vec<_>, String>>()?
                    .join(" "))
            });
            Ok(rows.collect::<Result<Vec<_>, String>>()?.join("; "))
        }
    }
    let table = decode(bytes, None)
        .and_then(|text| read(&text, hints))
        .map_err(|error| error.to_string())?;
    table.ring.open(&Tuning::default(), Print(&table)).unwrap()
}

#[track_caller]
fn assert_all_read_as(expected: &str, forms: &[&str]) {
    let results = forms
        .iter()
        .map(|form| (form, normal_form(form.as_bytes(), &square())));
    let wrong: Vec<_> = results
        .filter(|(_, result)| result.as_deref() != Ok(expected))
        .collect();
    assert!(wrong.is_empty(), "not {expected}: {wrong:#?}");
}

const SAMPLE: &str = "5/2 -1; 3 1/4";

#[test]
fn tables() {
    assert_all_read_as(
        SAMPLE,
        &[
            "2.5,-1\n3,.25",
            "2.5, -1\r3., 0.25\r",
            "\u{feff}\"2.5\",\"-1\"\r\n\"3\",\"1/4\"\r\n,\r\n",
            ",,,\n,2.5,-1,\n,3,25%,\n",
            "2,5;-1\n3;0,25",
            "sep=;\n2,5;-1\n3;2,5E-01",
            "\"2,5\",-1\n3,\"0,25\"",
            "2,5\t-1\n3\t0,25",
            "2,5 -1\n3 0,25",
            "2.5\t\t-1\n3\t\t.25",
            "2 1/2,-1\n3, 1/4",
            " 2½\u{a0}−1\n\n 3   ¼ ",
            "2.5D+00 -1d0\n3e0 25e-2",
            "2.5 -1; 3 .25",
            "2.5 -1;\n3 .25;",
            "| 2.5 -1 |\n| 3 .25 |",
            "# by hand\n2.5 -1 # first\n% more\n3 .25",
            "```\n2.5 -1\n3 .25\n```",
            "2 1/2\t-1\n3\t1/4",
            "A = 1/4 ×\n10 -4\n12 1",
            "┌       ┐\n│2.5 | -1│\n│3 | .25│\n└       ┘",
            "##      [,1] [,2]\n## [1,]  2.5   -1\n## [2,]    3 0.25",
            "(%o1) matrix([5/2, -1], [3, 1/4])",
            "Unnamed: 0,a,b\n0,2.5,-1\n1,3,.25",
            "Sheet 4\n2.5 -1\n3 .25",
            "Exercise 4, part b\n2.5 -1\n3 .25\nSource: the lecture notes",
            "My matrix,\n\nleft,right\n2.5,-1\n3,.25",
            "x,y\n2.5,-1\n3,.25",
            "0,1\n2.5,-1\n3,.25",
            ",0,1\n0,2.5,-1\n1,3,.25",
            "\"\",\"V1\",\"V2\"\n\"1\",2.5,-1\n\"2\",3,.25",
            "\"V1\" \"V2\"\n\"1\" 2.5 -1\n\"2\" 3 .25",
            "id,a,b\n1,2.5,-1\n2,3,.25",
            "a,2.5,-1\nb,3,.25",
            ",2020,2021\nnorth,2.5,-1\nsouth,3,.25",
            "     0     1\n0  2.5 -1.00\n1  3.0  0.25\n\n[2 rows x 2 columns]",
            "| a | b |\n|---|--:|\n| 2.5 | -1 |\n| **3** | $1/4$ |",
            "| 2.5 | -1 |\n|---|---|\n| 3 | .25 |",
            "|   |   |\n|---|---|\n| 2.5 | -1 |\n| 3 | .25 |",
            "|    |   0 |   1 |\n|---:|---:|---:|\n|  0 | 2.5 | -1 |\n|  1 | 3 | .25 |",
        ],
    );
}

#[test]
fn languages() {
    assert_all_read_as(
        SAMPLE,
        &[
            "[2.5 -1; 3 1/4]",
            "[2 + 1/2, -1; 3, 1 / 4]",
            ">> A = [2.5, ... \n -1 % top\n 3 .25];",
            "A =\n\n    2.5000   -1.0000\n    3.0000    0.2500\n\n>> ",
            "ans =\n\n   1.0e+03 *\n\n    0.0025   -0.0010\n    0.0030    0.00025\n",
            "A =\n  1.0e-01 *\n  Column 1\n   25\n   30\n  Column 2\n  -10\n  2.5\n",
            "1/4*[10 -4; 12 1]",
            "-[-2.5 1; -3 -.25]",
            "sym([2.5 -1; 3 .25])",
            "[[2.5,-1],[3,\"1/4\"]]",
            "{\"name\": \"M\", \"data\": [[2.5, -1], [3, 25e-2]]}",
            "((2.5, -1), (3, .25))",
            "[(2.5, -1), (3, Fraction(1, 4))]",
            "[[ 2.5  -1.  ]\n [ 3.\n    0.25]]",
            "import numpy as np\nA = np.array([[2.5, -1.],\n   [3., 0.25]], dtype=float)\nprint(A)",
            ">>> np.array([[2.5, -1],\n...   [3, .25]])",
            "Out[3]: \narray([[ 2.5 , -1.  ],\n       [ 3.  ,  0.25]])",
            "np.array([2.5, -1, 3, .25]).reshape(2, 2)",
            "np.matrix('2.5 -1; 3 .25')",
            "sp.Matrix([[sp.Rational(5, 2), -1], [3, S(1)/4]])",
            "Matrix([\n[5/2,  -1],\n[  3, 1/4]])",
            "Matrix(2, 2, [5/2, -1, 3, 2**-2])",
            "⎡5/2  -1 ⎤\n⎢        ⎥\n⎣ 3   1/4⎦",
            "sage: matrix(QQ, 2, [5/2, -1, 3, 1/4])",
            "[5/2  -1]\n[  3 1/4]",
            "Rational{Int}[5//2 -1; 3 1//4]",
            "2×2 Matrix{Rational{Int64}}:\n 5//2  -1\n  3    1//4",
            "julia> A\n2×2 Matrix{Float32}:\n 2.5f0  -1.0\n 3.0  0.25",
            "A <- matrix(c(2.5, 3, -1, .25), nrow = 2)",
            "matrix(c(2.5, -1, 3L, .25), 2, 2, byrow = TRUE)",
            "rbind(c(2.5, -1), c(3, .25))",
            "cbind(a = c(2.5, 3), b = c(-1, .25))",
            "structure(c(2.5, 3, -1, 0.25), dim = c(2L, 2L))",
            "> A\n     [,1]  [,2]\n[1,]  2.5 -1.00\n[2,]  3.0  0.25",
            "     [,1]\n[1,]  2.5\n[2,]  3.0\n     [,2]\n[1,] -1\n[2,] .25",
            "       a     b\n[1,] 2.5 -1.00\n[2,] 3.0  0.25",
            "M := <<5/2, 3> | <-1, 1/4>>;",
            "<<5/2 | -1>, <3 | 1/4>>",
            "<5/2, -1; 3, 1/4>",
            "Matrix(2, 2, {(1, 1) = 5/2, (1, 2) = -1, (2, 1) = 3, (2, 2) = 1/4}, \
             datatype = anything)",
            "matrix([5/2, -1], [3, 1/4])",
            "m = {{2.5`, -1}, {3, 25*^-2}} // MatrixForm",
            "MatrixForm[{{5/2, -1}, {3, 1/4}}]",
        ],
    );
}

#[test]
fn latex() {
    assert_all_read_as(
        SAMPLE,
        &[
            r"\begin{pmatrix} \frac52 & -1 \\ 3 & \tfrac{1}{4} \end{pmatrix}",
            r"$$A = \left[\begin{array}{r|r} 2\frac{1}{2} & {-}1 \\[2pt] \hline \phantom{-}3 & {1 \over 4} \\ \end{array}\right].$$",
            r"Let \[ A=\frac{1}{4}\begin{bmatrix*}[r] 10 & -4 \\ 12 & 1 \end{bmatrix*} \]",
            r"\frac14 \cdot \left(\begin{matrix} 10 & -4 \\ 1.2 \times 10^{1} & 1 \end{matrix}\right)",
            r"\pmatrix{2{,}5 & -1 \cr 3 & \frac{\frac{1}{2}}{2}}",
        ],
    );
}

#[test]
fn entries_of_other_rings() {
    assert_all_read_as(
        "1+2*i 3; -i 1/2*i",
        &[
            "[[1. +2.j  3. +0.j ]\n [0. -1.j  0. +0.5j]]",
            "(1+2j) (3+0j)\n(-0-1j) (0+.5j)",
            "1.0000 + 2.0000i   3.0000 + 0.0000i\n0.0000 - 1.0000i   0.0000 + 0.5000i",
            "[1+2im 3; -im im/2]",
            "{{1 + 2 I, 3}, {-I, I/2}}",
            "1+2i,3\n-i,½i",
            r"\begin{bmatrix} 1+2\mathrm{i} & 3 \\ -i & \frac{i}{2} \end{bmatrix}",
        ],
    );
    assert_all_read_as(
        "sqrt(2) 1; 0 1/2*sqrt(2)",
        &[
            "√2 1\n⋅ 1/√2",
            "{{Sqrt[2], 1}, {0, 1/Sqrt[2]}}",
            "Matrix([[2^(1/2), 1], [0, np.sqrt(2)/2]])",
            r"\begin{bmatrix} \sqrt2 & 1 \\ 0 & \frac{1}{\sqrt{2}} \end{bmatrix}",
        ],
    );
    assert_all_read_as(
        "x 1; x^2 x+1",
        &["x,1\nx²,x + 1", "[x 1; x^2 x + 1]", "x 1\nx**2 (x+1)"],
    );
    assert_all_read_as("1 2; 3 6", &["matrix(GF(7), [[8, 2], [3, -1]])"]);
    assert_all_read_as(
        "2469/2 1000; 2 3",
        &[
            "1.234,5;1.000\n2;3",
            "\"1,234.5\",\"1,000\"\n2,3",
            "1 234,5;1'000\n2;3",
            "1\u{a0}234,5\t1 000\n2\t3",
        ],
    );
}

#[test]
fn matrix_market() {
    let file = |kind: &str, body: &str| {
        format!("%%MatrixMarket matrix {kind}\r\n% note\r\n\r\n{body}\r\n")
    };
    for (kind, body, expected) in [
        (
            "array real general",
            "2 3\n1\n2.\n.3\n4\n5D0\n6",
            "1 3/10 5; 2 4 6",
        ),
        ("ARRAY Integer Symmetric", "2 2\n1\n2\n3", "1 2; 2 3"),
        (
            "array integer skew-symmetric",
            "3 3\n1\n-2\n3",
            "0 -1 2; 1 0 -3; -2 3 0",
        ),
        (
            "array complex symmetric",
            "2 2\n1 0\n2 1\n3 0",
            "1 2+i; 2+i 3",
        ),
        (
            "coordinate complex hermitian",
            "2 2 1\n2 1 2 -1",
            "0 2+i; 2-i 0",
        ),
        (
            "coordinate complex skew-symmetric",
            "2 2 1\n2 1 -2 -1",
            "0 2+i; -2-i 0",
        ),
        (
            "coordinate pattern symmetric",
            "2 2 2\n1 1\n2 1",
            "1 1; 1 0",
        ),
        (
            "coordinate real general",
            "2 2 3\n1 2 .5\n1 2 .25\n2 1 1",
            "0 3/4; 1 0",
        ),
    ] {
        assert_all_read_as(expected, &[&file(kind, body)]);
    }
    for (kind, body, cause) in [
        (
            "coordinate real general",
            "2 2 1\n0 1 1",
            "line 5, column 1: the index 0 is out of range",
        ),
        (
            "coordinate real general",
            "2 2 2\n1 1 1",
            "promises 2 entries",
        ),
        ("array real general", "1 1\n1\n2", "there are more"),
        (
            "coordinate real general",
            "99999999999999999999999 1 1",
            "1024",
        ),
        (
            "coordinate integer general",
            "1 1 1\n1 1 1.5",
            "says integer",
        ),
        ("coordinate real general", "1 1 1\n1 1 1 2", "says real"),
        ("coordinate real general", "1 1 1\n1 1 inf", "infinity"),
        (
            "coordinate real symmetric",
            "2 2 1\n1 2 1",
            "lower triangle",
        ),
        (
            "coordinate real skew-symmetric",
            "2 2 1\n1 1 1",
            "diagonal entries are zero",
        ),
        ("coordinate complex hermitian", "2 2 1\n1 1 1 1", "not real"),
        ("coordinate real diagonal", "1 1 0", "one of: general"),
    ] {
        let error = normal_form(file(kind, body).as_bytes(), &square()).unwrap_err();
        assert!(error.contains(cause), "{kind}: {error}");
    }
}

#[test]
fn encodings() {
    let text = "Größen;\r\n2½;-1\r\n3;0,25\r\n";
    let utf16 = |unit: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}")
            .encode_utf16()
            .flat_map(unit)
            .collect::<Vec<u8>>()
    };
    let legacy = encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let cyrillic = encoding_rs::WINDOWS_1251
        .encode("Матрица задачи;\n2,5;-1\n3;0,25")
        .0
        .into_owned();
    for bytes in [
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        legacy,
        cyrillic,
    ] {
        assert_eq!(normal_form(&bytes, &square()).as_deref(), Ok(SAMPLE));
    }
    assert!(
        normal_form(b"PK\x03\x04\0", &square())
            .unwrap_err()
            .contains("xlsx")
    );
    assert!(
        normal_form(b"\x93NUMPY\x01\0", &square())
            .unwrap_err()
            .contains("npy")
    );
}

#[test]
fn what_cannot_be_read_safely_is_refused() {
    let cases = [
        ("1,2\n\n3", "line 3, column 1: row 2 has 1 entry"),
        (
            "\"1\",2,3\n\"4\",,6\n7,8,9",
            "line 2, column 5: this cell is empty",
        ),
        (",2,3\n4,5,6\n7,8,9", "empty"),
        ("1\t2\t3\n4\t\t6\n7\t8\t9", "empty"),
        ("1,2\n3,Feb-03", "date"),
        ("1,2\n3,1/2/2026", "date"),
        ("1;2\n3;01. Feb", "date"),
        ("2026-01-02,2\n3,4", "date"),
        ("#DIV/0!,2\n3,4", "spreadsheet error"),
        ("1 #N/A\n3 4", "spreadsheet error"),
        ("nan nan\n3 4", "NaN"),
        ("[[1, null], [3, 4]]", "missing"),
        ("[-Inf 2; 3 4]", "infinity"),
        ("1,2,abc\n4,5,6\n7,8,9", "abc"),
        ("l,2,3\n4,5,6\n7,8,9", "`l`"),
        ("\"1,234\",2\n3,4", "--decimal"),
        ("1,5;2.5\n3;4", "--decimal"),
        ("1.234;2.000\n3;4", "--decimal"),
        (
            "⎡ 2   3⎤\n⎢x   x ⎥\n⎢      ⎥\n⎣1   2 ⎦",
            "lines of their own",
        ),
        ("1.2×10−3 2\n3 4", "exponent"),
        ("0.(3),1\n1,1", "repeating"),
        ("[1;3;;2;4]", "Julia"),
        ("mass 1\n0 2", "`mass` is no number"),
        ("3×3 Matrix{Int64}:\n 1 2 3\n 4 5 6", "cut off"),
        ("np.array([[1.5, 2], [3, 4]], dtype=int)", "cut off"),
        ("(1,1) 5\n(2,2) 6", "sparse"),
        (
            r"\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix} \pmod 7",
            "follows the matrix",
        ),
        (r"\begin{pmatrix} 1{,}000 \end{pmatrix}", "ambiguous"),
        ("(2),1\n3,4", "negative"),
        ("[2D+1 1; 3 4]", "--ring weyl"),
        ("[1 2; 3 4]'", "follows the matrix"),
        ("np.array([[1, 2], [3, 4]]).T", "follows the matrix"),
        ("A = [1 2; 3 4]\nB = [5 6; 7 8]", "follows the matrix"),
        ("inv([1 2; 3 4])", "may change"),
        ("t(matrix(1:4, 2))", "may change"),
        ("Matrix([[1, 2], [0, 4]], shape = symmetric)", "may change"),
        ("matrix(c(1, 2, 3), 2, 2)", "do not fill"),
        ("[[1, 2] [3, 4]]", "ambiguous"),
        ("[[[1]]]", "three deep"),
        ("[1 2; 3 4", "never closed"),
        (
            r"\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}^{-1}",
            "follows the matrix",
        ),
        (
            r"\frac{1}{\det W}\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}",
            "before the matrix",
        ),
        (
            r"\begin{pmatrix} 1 & \cdots \\ \vdots & 4 \end{pmatrix}",
            "elided",
        ),
        ("array([[1, ..., 2],\n ...,\n [3, ..., 4]])", "elided"),
        ("3×3 Matrix{Int64}:\n 1 … 2\n ⋮ ⋱\n 3 … 4", "elided"),
        ("3 3 3\n1 1 5\n2 2 6\n3 3 7", "banner"),
        ("2 2\n1\n2\n3\n4", "banner"),
        (" \n# nothing\n", "no matrix"),
        (&"1,".repeat(1025), "1024"),
        (&"1\n".repeat(5000), "1024"),
        (&"{".repeat(100), "nest"),
    ];
    let results = cases
        .iter()
        .map(|(text, cause)| (text, cause, normal_form(text.as_bytes(), &square())));
    let wrong: Vec<_> = results
        .filter(|(_, cause, result)| !result.as_ref().is_err_and(|error| error.contains(*cause)))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn hints_override_guesses() {
    let with = |text: &str, hints| normal_form(text.as_bytes(), &hints).unwrap();
    assert_eq!(with("0,1\n2,3\n4,5", Hints::default()), "0 1; 2 3; 4 5");
    assert_eq!(with("0,1\n2,3", square()), "0 1; 2 3");
    assert_eq!(
        with(
            "0,1\n2,3\n4,5",
            Hints {
                header: Some(Presence::No),
                ..square()
            }
        ),
        "0 1; 2 3; 4 5"
    );
    assert_eq!(
        with(
            "7,8,9\n1,2,3",
            Hints {
                header: Some(Presence::Yes),
                labels: Some(Presence::Yes),
                ..square()
            }
        ),
        "2 3"
    );
    assert_eq!(
        with(
            "\"1,234\"",
            Hints {
                decimal: Some(DecimalMark::Point),
                ..square()
            }
        ),
        "1234"
    );
    assert_eq!(
        with(
            "1,234",
            Hints {
                decimal: Some(DecimalMark::Comma),
                delimiter: Some(Delimiter::Space),
                ..square()
            }
        ),
        "617/500"
    );
}

#[test]
fn notes_say_what_was_skipped() {
    let notes = read("Week 2,,\n,a,b\nr1,1,2j\nr2,3,4", &square())
        .unwrap()
        .notes;
    let starts: Vec<&str> = notes
        .iter()
        .map(|note| note.split(';').next().unwrap())
        .collect();
    assert_eq!(
        starts,
        [
            "skipped the title `Week 2`",
            "skipped the header row `a b`",
            "skipped the row labels `r1 r2`",
            "read j as the imaginary unit"
        ]
    );
}

const FRAGMENTS: [&str; 56] = [
    "1",
    "0",
    "2",
    "-3",
    "1,5",
    ".",
    "e9",
    "x",
    "abc",
    "é",
    "½",
    "⁻¹",
    " ",
    "  ",
    "\t",
    "\n",
    "\n",
    "\r",
    ",",
    ",",
    ";",
    "|",
    "\"",
    "'",
    "[",
    "]",
    "(",
    ")",
    "{",
    "}",
    "<",
    ">",
    "=",
    "#",
    "%",
    "*",
    "...",
    "&",
    r"\\",
    r"\frac",
    r"\begin{bmatrix}",
    r"\end{bmatrix}",
    "matrix(",
    "c(",
    "rbind(",
    "[,1]",
    "[1,]",
    "Column 1\n",
    "sep=;\n",
    "|---|",
    "%%MatrixMarket matrix coordinate real general\n",
    "%%MatrixMarket matrix array complex hermitian\n",
    "2 2 1\n",
    "{\"a\":",
    "\u{a0}",
    "1:4",
];

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn no_text_panics_the_reader(
        parts in proptest::collection::vec(proptest::sample::select(&FRAGMENTS[..]), 0..16),
        wants_square: bool,
    ) {
        match read(
            &parts.concat(),
            &Hints {
                wants_square,
                ..Hints::default()
            },
        ) {
            Ok(table) => prop_assert!(!table.entries.cells().is_empty()),
            Err(error) => {
                prop_assert!(!error.cause.is_empty() && !error.cause.contains(char::is_control))
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_clean_matrix_is_never_misread(
        rows in (1usize..5).prop_flat_map(|n| vec(vec(-1i8..4, n), n)),
    ) {
        let written = |between: &str, after: &str| {
            itertools::join(rows.iter().map(|row| itertools::join(row, between)), after)
        };
        let forms = [",", ", ", ";", "\t", " ", " | "].map(|between| written(between, "\n"));
        for form in forms.into_iter().chain([
            format!("[{}]", written(" ", "; ")),
            format!("[[{}]]", written(", ", "], [")),
        ]) {
            prop_assert_eq!(
                normal_form(form.as_bytes(), &square()),
                Ok(written(" ", "; ")),
                "{}",
                form
            );
        }
    }
}

#[test]
fn pastes_are_read_as_they_were_meant() {
    assert_all_read_as(
        "7 -2; -3 10",
        &[
            "[  7   - 2 ]\n[          ]\n[ - 3  10  ]",
            "\\begin{bmatrix}%\n7 & -2 \\\\ -3 & 10%\n\\end{bmatrix}.",
            "[7 -2 % 2nd column is negative\n-3 10]",
            "[[7] [-2]; [-3] [0xa]]",
            "[[7; -3] [-2; 10];]",
            "> W <- matrix(c(7,-3,-2,10),2,2)\n> t(W)\n     [,1] [,2]\n[1,]    \
             7   -3\n[2,]   -2   10",
            ">> W = [7 -2; -3 10]\nW =\n     7    -2\n    -3    10\n>> det(W)\nans = 64",
            "In [1]: W = np.array([[7, -2], [-3, 10]])\nIn [2]: \
             W\nOut[2]:\narray([[ 7, -2],\n       [-3, 10]])",
            "W = [7 -2; -3 10];\n[Q, R] = qr(W);",
            "W = [[7, -2], [-3, 10]]\nV = solve(W, tol=1)\nprint(W == V, W.T)",
            "let w = [[7, -2], [-3, 10]];",
            ">> W = [7 -2; -3 -54+2^3^2]",
            "| | Zone 1 | Zone 2 |\n|--|--|--|\n| Zone 1 | 7 | -2 |\n| Zone 2 | -3 | 10 |",
            ",in,out,Sum\nleft,7,-2,5\nright,-3,10,7\nTotal,4,8,12",
            "\\begin{tabular}{lrr} & p & q \\\\ north & 7 & -2 \\\\ south & -3 & 10 \\end{tabular}",
            r#"{"p":{"n":7,"s":-3},"q":{"n":-2,"s":10}}"#,
        ],
    );
    assert_all_read_as("-1/4*i", &["np.array([[1/4j]])"]);
}

#[test]
fn letters_before_a_latex_matrix_multiply_it() {
    for (lead, same) in [
        (r"\lambda", "[λ 2*λ]"),
        (r"W = 2c \cdot", "[2*c 4*c]"),
        (r"W &= 3 &", "[3 6]"),
        (r"W^{-1} = \frac{1}{ad-bc}", "[1/(a*d-b*c) 2/(a*d-b*c)]"),
        (r"Let $W$ be", "[1 2]"),
        (r"{\displaystyle W={", "[1 2]"),
        (r"{\displaystyle {\frac {1}{c}}{", "[1/c 2/c]"),
    ] {
        let text = format!(r"{lead} \begin{{pmatrix}}1&2\end{{pmatrix}}");
        assert_all_read_as(&normal_form(same.as_bytes(), &square()).unwrap(), &[&text]);
    }
}

#[test]
fn what_could_change_the_matrix_is_refused() {
    for (text, cause) in [
        ("HermiteForm(Matrix([[1,2],[3,4]]))", "HermiteForm"),
        ("diagonal_matrix([1,2])", "diagonal_matrix"),
        ("3-2*[1 2; 3 4]", "sum"),
        (
            "(b) \\begin{pmatrix}1&2\\\\3&4\\end{pmatrix}",
            "`(b)` stands",
        ),
        ("W = c*[1 2; 3 4]", "`c*` stands before"),
        ("W = V +\n[1 2; 3 4]", "`W = V +` stands before"),
        (
            "W = PV\\begin{pmatrix}1&2\\\\3&4\\end{pmatrix}",
            "`PV` stands",
        ),
        ("$V\\begin{pmatrix}1&2\\\\3&4\\end{pmatrix}$", "`V` stands"),
        ("W = a+b\\begin{pmatrix}1&2\\\\3&4\\end{pmatrix}", "sum"),
        ("1 + 2\\begin{pmatrix}1&2\\\\3&4\\end{pmatrix}", "sum"),
        (
            "\\begin{pmatrix}1&2\\\\3&4\\end{pmatrix}, \\bmod 7",
            "follows",
        ),
        ("\\begin{pmatrix}1&2\\\\3&4\\end{pmatrix}{}^{-1}", "follows"),
        ("np.array([[2^3, 1], [0, 1]])", "exclusive or"),
        ("np.array([[1, 2], [3, 4]], dtype=bool)", "dtype=bool"),
        (">> W = [1 2; 3 4];\n>> W(1,1) = 9", "follows"),
        ("W = [1 2; 3 4]\nW = W'", "follows"),
        ("W = [[1, 2], [3, 4]]\nfor n in ns: W[n][n] += 1", "follows"),
        ("W = [[1, 2], [3, 4]]\nnp.fill_diagonal(W, 0)", "follows"),
        ("W = [[1, 2], [3, 4]]\nW, V = V, W", "follows"),
        ("W = [1 2; 3 4]\n[W, V] = qr(W)", "follows"),
        ("W <- matrix(1:4, 2)\ndiag(W) <- 0", "follows"),
        ("W <- matrix(1:4, 2)\nt(W) -> W", "follows"),
        ("W: matrix([1,2],[3,4])$\nW:transpose(W)$", "follows"),
        ("W = {{1,2},{3,4}};\nW++", "follows"),
        ("# ring: mod:9\n1,2\n3,4", "not prime"),
    ] {
        let error = normal_form(text.as_bytes(), &square()).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_doubtful_reading_has_a_note() {
    for (text, note) in [
        ("[3/4i]", "separate factors"),
        ("[2^2^3]", "MATLAB"),
        ("[[9//2]]", "Python rounds"),
        (
            r"$\frac12$ $\begin{pmatrix}1\end{pmatrix}$",
            "before the matrix",
        ),
        ("5 6\n7 8\n\n1 2\n3 4", "empty line after row 2"),
        ("5,6\n% 1,1\n7,8", "as a comment"),
        ("0,5,6\n1,7,8", "--labels yes"),
    ] {
        let notes = read(text, &Hints::default()).unwrap().notes.join("; ");
        assert!(notes.contains(note), "{text}: {notes}");
    }
}

fn zipped(members: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(vec![]));
    for (name, text) in members {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        std::io::Write::write_all(&mut archive, text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn workbooks_and_gzip_are_unpacked() {
    let row = |values: [&str; 2]| {
        values
            .map(|value| {
                format!(r#"<table:table-cell office:value-type="float" office:value="{value}"/>"#)
            })
            .concat()
    };
    let sheet = |name, rows: [[&str; 2]; 2]| {
        let rows = rows
            .map(|values| format!("<table:table-row>{}</table:table-row>", row(values)))
            .concat();
        format!(r#"<table:table table:name="{name}">{rows}</table:table>"#)
    };
    let sheets = sheet("Old", [["1", "2"], ["3", "4"]])
        + &sheet("New", [["1.234", "0.10000000000000001"], ["-5", "6"]]);
    let book = zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        (
            "content.xml",
            &format!("<office:spreadsheet>{sheets}</office:spreadsheet>"),
        ),
    ]);
    let reading = |bytes: &[u8], sheet: Option<&str>, range: Option<&str>| {
        let hints = Hints {
            sheet: sheet.map(Into::into),
            range: range.map(|range| range.parse().unwrap()),
            ..Hints::default()
        };
        normal_form(
            text_of(bytes.into(), &hints)
                .map_err(|error| error.to_string())?
                .as_bytes(),
            &Hints::default(),
        )
    };
    assert!(
        reading(&book, None, None)
            .unwrap_err()
            .contains("`Old`, `New`")
    );
    assert_eq!(
        reading(&book, Some("New"), None).unwrap(),
        "617/500 1/10; -5 6"
    );
    assert_eq!(reading(&book, Some("Old"), Some("B1:B2")).unwrap(), "2; 4");

    let mut packed = flate2::write::GzEncoder::new(vec![], flate2::Compression::fast());
    std::io::Write::write_all(&mut packed, b"1,2\n3,4").unwrap();
    assert_eq!(
        reading(&packed.finish().unwrap(), None, None).unwrap(),
        "1 2; 3 4"
    );
}

#[test]
fn no_stray_token_changes_a_matrix_in_silence() {
    let forms = [
        "12 , 34 \n 56 , 78",
        "K = [ 12 34 ; 56 78 ] ;",
        "np.array( [ [ 12 , 34 ] , [ 56 , 78 ] ] )",
        "matrix( c( 12 , 56 , 34 , 78 ) , nrow=2 )",
        "\\begin{pmatrix} 12 & 34 \\\\ 56 & 78 \\end{pmatrix}",
        "| 12 | 34 | \n | 56 | 78 |",
    ];
    for (form, stray) in itertools::iproduct!(
        forms,
        [
            "foo", "@", "!", "^T", "'", "\\foo", "?", "mod 5", "q", "\\mu"
        ]
    ) {
        let tokens: Vec<&str> = form.split(' ').collect();
        for place in 0..=tokens.len() {
            let text = [&tokens[..place], &[stray], &tokens[place..]]
                .concat()
                .join(" ");
            let is_silent = read(&text, &square()).is_ok_and(|table| table.notes.is_empty());
            let is_read = normal_form(text.as_bytes(), &square()).is_ok();
            // A quote beside an entry is how a spreadsheet marks it as text.
            if is_silent && is_read {
                assert_eq!(stray, "'", "{text}");
                assert_all_read_as("12 34; 56 78", &[&text]);
            }
        }
    }
}
