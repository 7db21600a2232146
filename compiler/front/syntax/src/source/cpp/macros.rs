//! The definition and expansion of macros.

use gic_base::Table;
use std::rc::Rc;

const DEPTH_LIMIT: usize = 200;
/// How many bytes macros and included files may add to a module.
const SIZE_LIMIT: usize = 32 << 20;

/// The libraries that gic's own stands in for, with the versions that it follows.
const PACKAGES: [(&str, [u32; 3]); 7] = [
    ("array", [0, 5, 4]),
    ("base", [4, 15, 1]),
    ("containers", [0, 6, 4]),
    ("deepseq", [1, 4, 5]),
    ("mtl", [2, 2, 2]),
    ("parallel", [3, 2, 2]),
    ("transformers", [0, 5, 6]),
];

const CONSTANTS: [&str; 3] = ["__GIC__ 1", "WORD_SIZE_IN_BITS 64", "SIZEOF_HSWORD 8"];

const COMPILER_VERSION: [&str; 3] = [
    "__GLASGOW_HASKELL__ 900",
    "__GLASGOW_HASKELL_PATCHLEVEL1__ 2",
    "MIN_VERSION_GLASGOW_HASKELL(a,b,c,d) ((a)*100+(b)<900||(a)*100+(b)==900&&((c)<2||(c)==2&&(d)<=0))",
];

struct Macro {
    parameters: Option<Vec<String>>,
    body: String,
}

pub struct Macros {
    table: Table<String, Rc<Macro>>,
    /// Those being expanded, which are left alone in their own expansions.
    active: Vec<String>,
    depth: usize,
    spent: usize,
    /// Whether `defined` is an operator.
    in_condition: bool,
    pub line: usize,
}

/// Splits off the C identifier at the start, which may be empty.
pub fn split_name(text: &str) -> (&str, &str) {
    if text.starts_with(|first: char| first.is_ascii_digit()) {
        return ("", text);
    }
    text.split_at(word_length(text))
}

fn word_length(text: &str) -> usize {
    text.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap_or(text.len())
}

/// The length of the next piece of a text that is not empty: a word, a string, a character literal, a C
/// comment or one character. An unterminated comment runs to the end.
fn piece_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    match bytes {
        [b'/', b'*', ..] => text[2..].find("*/").map_or(text.len(), |length| length + 4),
        [b'\'', b'\\', b'"' | b'\'' | b'\\', b'\'', ..] => 4,
        [b'\'', b' '..=b'~', b'\'', ..] => 3,
        [b'"', ..] => {
            let mut at = 1;
            loop {
                match bytes[at..] {
                    [] | [b'\n', ..] => return at,
                    [b'"', ..] => return at + 1,
                    [b'\\', b'"' | b'\\', ..] => at += 2,
                    _ => at += 1,
                }
            }
        }
        _ => word_length(text).max(text.chars().next().map_or(0, char::len_utf8)),
    }
}

fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let piece;
        (piece, text) = text.split_at(piece_length(text));
        (!piece.is_empty()).then_some(piece)
    })
}

/// Empties C comments but keeps their marks: `a/**/b` pastes two words after substitution.
pub fn without_comments(text: &str) -> String {
    let pasting = text.contains("define");
    pieces(text)
        .map(|piece| {
            if !piece.starts_with("/*") {
                piece
            } else if pasting {
                "/**/"
            } else {
                " "
            }
        })
        .collect()
}

/// The arguments in the parentheses at the start of `text`, and what follows them.
fn arguments<'a>(name: &str, text: &'a str) -> Result<(Vec<String>, &'a str), String> {
    let (mut all, mut current, mut depth, mut length) = (Vec::new(), String::new(), 0, 1);
    for piece in pieces(&text[1..]) {
        length += piece.len();
        match piece {
            ")" if depth == 0 => {
                all.push(current);
                return Ok((all, &text[length..]));
            }
            "," if depth == 0 => all.push(std::mem::take(&mut current)),
            "\n" => current.push(' '),
            _ if piece.starts_with("/*") => {}
            _ => {
                depth += i32::from(piece == "(") - i32::from(piece == ")");
                current += piece;
            }
        }
    }
    Err(format!("the arguments of the macro `{name}` have no closing `)`"))
}

/// The versions of the compiler and the libraries, for a file outside any package.
pub fn usual_versions() -> Vec<String> {
    let versions = PACKAGES.iter().flat_map(|(name, [x, y, z])| {
        let test = format!("((a)<{x}||(a)=={x}&&((b)<{y}||(b)=={y}&&(c)<={z}))");
        [format!("MIN_VERSION_{name}(a,b,c) {test}"), format!("VERSION_{name} \"{x}.{y}.{z}\"")]
    });
    versions.chain(COMPILER_VERSION.map(str::to_owned)).collect()
}

impl Macros {
    pub fn predefined(file: &str) -> Macros {
        let mut macros = Macros {
            table: Table::default(),
            active: Vec::new(),
            depth: 0,
            spent: 0,
            in_condition: false,
            line: 0,
        };
        for definition in CONSTANTS.map(str::to_owned).into_iter().chain([format!("__FILE__ {file:?}")]) {
            macros.define(&definition).expect("the predefined macros are well formed");
        }
        macros
    }

    /// Takes what follows `#define`.
    pub fn define(&mut self, definition: &str) -> Result<(), String> {
        let (name, rest) = split_name(definition);
        if name.is_empty() {
            return Err("`#define` needs a macro's name".to_owned());
        }
        let (parameters, body) = match rest.starts_with('(') {
            true => arguments(name, rest).map(|(names, body)| (Some(names), body))?,
            false => (None, rest),
        };
        let parameters = parameters.map(|names| names.iter().map(|name| name.trim().to_owned()).collect());
        let body = body.trim().trim_end_matches("/**/").trim_end().to_owned();
        self.table.insert(name.to_owned(), Rc::new(Macro { parameters, body }));
        Ok(())
    }

    pub fn undefine(&mut self, name: &str) {
        self.table.remove(split_name(name).0);
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.table.contains_key(name)
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), String> {
        self.spent += bytes;
        if self.spent > SIZE_LIMIT {
            return Err(format!(
                "macros and included files add more than gic's limit of {} MB",
                SIZE_LIMIT >> 20
            ));
        }
        Ok(())
    }

    /// Expands the first line of `text`, and any more that a call or a comment takes in. Gives the length
    /// of what it has read, and writes no line break.
    pub fn expand_line(&mut self, text: &str, output: &mut String) -> Result<usize, String> {
        let mut rest = text;
        while !rest.is_empty() && !rest.starts_with('\n') {
            rest = self.expand_piece(rest, output)?;
        }
        Ok(text.len().min(text.len() - rest.len() + 1))
    }

    pub fn expand_condition(&mut self, text: &str) -> Result<String, String> {
        self.in_condition = true;
        let result = self.expand(text);
        self.in_condition = false;
        result
    }

    fn expand(&mut self, text: &str) -> Result<String, String> {
        if self.depth >= DEPTH_LIMIT {
            return Err(format!("macros are nested more deeply than gic's limit of {DEPTH_LIMIT}"));
        }
        self.spend(text.len() + 8)?;
        self.depth += 1;
        let (mut rest, mut output) = (text, String::new());
        while !rest.is_empty() {
            rest = self.expand_piece(rest, &mut output)?;
        }
        self.depth -= 1;
        Ok(output)
    }

    fn callable(&self, name: &str) -> Option<Rc<Macro>> {
        self.table.get(name).filter(|_| !self.active.iter().any(|active| active == name)).cloned()
    }

    /// Expands the start of `text`, and gives the rest.
    fn expand_piece<'a>(&mut self, text: &'a str, output: &mut String) -> Result<&'a str, String> {
        let (piece, mut rest) = text.split_at(piece_length(text));
        if piece.starts_with("/*") {
            let closed = piece.len() >= 4 && piece.ends_with("*/");
            return closed.then_some(rest).ok_or_else(|| "this line's `/*` has no `*/`".to_owned());
        } else if piece == "defined" && self.in_condition {
            let enclosed = rest.trim_start().strip_prefix('(');
            let (name, after) = split_name(enclosed.unwrap_or(rest).trim_start());
            let after = if enclosed.is_some() { after.trim_start().strip_prefix(')') } else { Some(after) };
            output.push_str(if self.is_defined(name) { " 1 " } else { " 0 " });
            return after
                .filter(|_| !name.is_empty())
                .ok_or_else(|| "`defined` needs a macro's name".to_owned());
        } else if piece == "__LINE__" {
            *output += &self.line.to_string();
            return Ok(rest);
        }
        // An expansion that is a macro's name may take its arguments from the text after it.
        let (mut expansion, mut first) = (std::borrow::Cow::Borrowed(piece), true);
        while let Some(definition) = self.callable(&expansion) {
            let call = rest.trim_start_matches([' ', '\t']);
            let body = match &definition.parameters {
                None if first => definition.body.clone(),
                Some(parameters) if call.starts_with('(') => {
                    let values;
                    (values, rest) = arguments(&expansion, call)?;
                    self.substitute(&expansion, parameters, &values, &definition.body)?
                }
                _ => break,
            };
            self.active.push(expansion.into_owned());
            (expansion, first) = (self.expand(&body)?.into(), false);
            self.active.pop();
        }
        output.push_str(&expansion);
        Ok(rest)
    }

    /// As tradition has it, parameters are replaced even inside strings.
    fn substitute(
        &mut self,
        name: &str,
        parameters: &[String],
        values: &[String],
        body: &str,
    ) -> Result<String, String> {
        if parameters.len() != values.len() {
            return Err(format!(
                "wrong number of arguments: the macro `{name}` takes {}, but has {}",
                parameters.len(),
                values.len()
            ));
        }
        let values = values.iter().map(|value| self.expand(value)).collect::<Result<Vec<_>, _>>()?;
        let (mut rest, mut output) = (body, String::new());
        while let Some(first) = rest.chars().next() {
            let word;
            (word, rest) = rest.split_at(word_length(rest).max(first.len_utf8()));
            let replacement = parameters
                .iter()
                .position(|parameter| parameter == word)
                .map_or(word, |index| &values[index]);
            self.spend(replacement.len())?;
            output += replacement;
        }
        Ok(output)
    }
}
