//! The pieces that rings print their elements from.

/// Joins `(coefficient, unit)` terms as `1-2*i+j`. An empty unit marks the constant term.
pub fn sum_of_terms(terms: impl IntoIterator<Item = (String, String)>) -> String {
    let mut sum = String::new();
    for (coefficient, unit) in terms {
        let term = match coefficient.as_str() {
            _ if unit.is_empty() => coefficient,
            "1" => unit,
            "-1" => format!("-{unit}"),
            _ if is_sum(&coefficient) => format!("({coefficient})*{unit}"),
            _ => format!("{coefficient}*{unit}"),
        };
        if !sum.is_empty() && !term.starts_with('-') {
            sum.push('+');
        }
        sum.push_str(&term);
    }
    if sum.is_empty() { "0".into() } else { sum }
}

/// Whether the text adds or subtracts outside all brackets.
pub fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    let mut previous = '^';
    text.chars().any(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        let is_operator = !matches!(std::mem::replace(&mut previous, c), '^' | 'e');
        depth == 0 && is_operator && matches!(c, '+' | '-')
    })
}

/// The number `±10^log10`, rounded: `0.333`, `1235`, `1.23e45`.
pub fn scientific(negative: bool, log10: f64, significant_digits: usize) -> String {
    if !log10.is_finite() {
        return "0".into();
    }
    let decimals = significant_digits.clamp(1, 10) - 1;
    let mut exponent = log10.floor() as i64;
    let unit = 10f64.powi(decimals as i32);
    let mut mantissa = (10f64.powf(log10 - exponent as f64) * unit).round() / unit;
    if mantissa >= 10.0 {
        (mantissa, exponent) = (1.0, exponent + 1);
    }
    let sign = if negative { "-" } else { "" };
    if (-2..=decimals as i64 + 1).contains(&exponent) {
        let places = (decimals as i64 - exponent).max(0) as usize;
        format!("{sign}{:.places$}", mantissa * 10f64.powi(exponent as i32))
    } else {
        format!("{sign}{mantissa:.decimals$}e{exponent}")
    }
}
