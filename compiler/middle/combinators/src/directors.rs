//! The words that name combinators, known as director strings. A word has a letter for each variable
//! that is abstracted, which says where that variable goes.
//!
//! Runs of one letter are stored as counts, so that a word stays short where many variables are live.

/// A variable's position in the order of binding.
pub(crate) type Level = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Director {
    /// `S`
    Both,
    /// `B`
    Argument,
    /// `C`, or `I` where there is no argument.
    Function,
    /// `K`
    Neither,
}

#[derive(Default)]
pub(crate) struct Directors {
    /// The last variable comes first, as on the reducer's stack.
    pub runs: Vec<(Director, u32)>,
    pub variables: u32,
    /// How many of the variables the function takes.
    pub kept: u32,
}

impl Directors {
    /// For an application whose sides use these variables. Also gives all of them. Each list is in order.
    pub fn of_application<'a>(
        mut function: &'a [Level],
        mut argument: &'a [Level],
    ) -> (Directors, Vec<Level>) {
        let mut directors = Directors::default();
        let mut all = Vec::with_capacity(function.len() + argument.len());
        while let Some(&last) = function.last().max(argument.last()) {
            let [left, right] = [&mut function, &mut argument]
                .map(|side| side.strip_suffix(&[last]).map(|rest| *side = rest).is_some());
            let director = match (left, right) {
                (true, true) => Director::Both,
                (true, false) => Director::Function,
                (false, _) => Director::Argument,
            };
            directors.add(director, 1);
            all.push(last);
        }
        all.reverse();
        (directors, all)
    }

    /// Keeps the variables that are `used`, out of those that are `given`.
    pub fn of_selection(used: &[Level], mut given: &[Level]) -> Directors {
        let mut directors = Directors::default();
        for level in used.iter().rev() {
            let at = given.binary_search(level).expect("a variable is in scope");
            directors.add(Director::Neither, given.len() - at - 1);
            directors.add(Director::Function, 1);
            given = &given[..at];
        }
        directors.add(Director::Neither, given.len());
        directors
    }

    fn add(&mut self, director: Director, count: usize) {
        let count = count as u32;
        match self.runs.last_mut() {
            Some((last, length)) if *last == director => *length += count,
            _ if count > 0 => self.runs.push((director, count)),
            _ => {}
        }
        self.variables += count;
        if matches!(director, Director::Both | Director::Function) {
            self.kept += count;
        }
    }
}
