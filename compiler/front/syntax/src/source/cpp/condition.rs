//! The integer expressions of `#if`, after macro expansion. A name that remains counts as 0.

use super::macros::split_name;

const DEPTH_LIMIT: usize = 200;

/// Binary operators and their precedences, with each before any that is a prefix of it.
const OPERATORS: [(&str, u8); 18] = [
    ("||", 1),
    ("&&", 2),
    ("==", 6),
    ("!=", 6),
    ("<=", 7),
    (">=", 7),
    ("<<", 8),
    (">>", 8),
    ("|", 3),
    ("^", 4),
    ("&", 5),
    ("<", 7),
    (">", 7),
    ("+", 9),
    ("-", 9),
    ("*", 10),
    ("/", 10),
    ("%", 10),
];

/// `None` after a division by zero, which matters only if the value is used.
type Value = Option<i64>;

struct Reader<'a> {
    rest: &'a str,
}

pub fn holds(text: &str) -> Result<bool, String> {
    let mut reader = Reader { rest: text };
    let value = reader.conditional(0)?;
    if !reader.rest.trim().is_empty() {
        return Err(reader.unexpected());
    }
    value.map(|value| value != 0).ok_or_else(|| "division by zero in a condition".to_owned())
}

fn apply(operator: &str, left: Value, right: Value) -> Value {
    let left = left?;
    Some(match operator {
        "||" => i64::from(left != 0 || right? != 0),
        "&&" => i64::from(left != 0 && right? != 0),
        "==" => i64::from(left == right?),
        "!=" => i64::from(left != right?),
        "<=" => i64::from(left <= right?),
        ">=" => i64::from(left >= right?),
        "<" => i64::from(left < right?),
        ">" => i64::from(left > right?),
        "<<" => left.wrapping_shl(right? as u32),
        ">>" => left.wrapping_shr(right? as u32),
        "|" => left | right?,
        "^" => left ^ right?,
        "&" => left & right?,
        "+" => left.wrapping_add(right?),
        "-" => left.wrapping_sub(right?),
        "*" => left.wrapping_mul(right?),
        "/" => left.checked_div(right?)?,
        _ => left.checked_rem(right?)?,
    })
}

impl Reader<'_> {
    fn unexpected(&self) -> String {
        match self.rest.split_whitespace().next() {
            Some(next) => format!("unexpected `{next}` in a condition"),
            None => "this condition is incomplete".to_owned(),
        }
    }

    fn take(&mut self, symbol: &str) -> bool {
        self.rest.trim_start().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, symbol: &str) -> Result<(), String> {
        if self.take(symbol) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn conditional(&mut self, depth: usize) -> Result<Value, String> {
        let test = self.binary(1, depth)?;
        if !self.take("?") {
            return Ok(test);
        }
        let yes = self.conditional(depth + 1)?;
        self.expect(":")?;
        let no = self.conditional(depth + 1)?;
        Ok(test.and_then(|test| if test != 0 { yes } else { no }))
    }

    fn binary(&mut self, lowest: u8, depth: usize) -> Result<Value, String> {
        let mut left = self.operand(depth)?;
        loop {
            let next = OPERATORS.iter().find(|(symbol, _)| self.rest.trim_start().starts_with(symbol));
            let Some(&(operator, precedence)) = next.filter(|(_, precedence)| *precedence >= lowest) else {
                return Ok(left);
            };
            self.take(operator);
            left = apply(operator, left, self.binary(precedence + 1, depth + 1)?);
        }
    }

    fn operand(&mut self, depth: usize) -> Result<Value, String> {
        if depth > DEPTH_LIMIT {
            return Err(format!("this condition is nested more deeply than gic's limit of {DEPTH_LIMIT}"));
        } else if self.take("(") {
            let value = self.conditional(depth + 1)?;
            return self.expect(")").map(|()| value);
        } else if let Some(sign) = ["!", "~", "-", "+"].into_iter().find(|sign| self.take(sign)) {
            return Ok(self.operand(depth + 1)?.map(|value| match sign {
                "!" => i64::from(value == 0),
                "~" => !value,
                "-" => value.wrapping_neg(),
                _ => value,
            }));
        }
        let text = self.rest.trim_start();
        let (value, rest) = match (split_name(text), text.as_bytes()) {
            (_, &[b'\'', code @ b' '..=b'~', b'\'', ..]) => (i64::from(code), &text[3..]),
            (("", _), _) => {
                let (number, rest) = text
                    .split_at(text.find(|next: char| !next.is_ascii_alphanumeric()).unwrap_or(text.len()));
                (integer(number).ok_or_else(|| self.unexpected())?, rest)
            }
            ((name, rest), _) if rest.trim_start().starts_with('(') => {
                return Err(format!("the macro `{name}` is not defined"));
            }
            ((_, rest), _) => (0, rest),
        };
        self.rest = rest;
        Ok(Some(value))
    }
}

fn integer(text: &str) -> Option<i64> {
    let text = text.trim_end_matches(['u', 'U', 'l', 'L']).to_ascii_lowercase();
    let (digits, radix) = match text.strip_prefix("0x") {
        Some(digits) => (digits, 16),
        None => (text.as_str(), if text.starts_with('0') { 8 } else { 10 }),
    };
    u64::from_str_radix(digits, radix).ok().map(|value| value as i64)
}
