//! Runs lalrpop's tables one token at a time, and answers "could this token come next?".

use crate::SyntaxError;
use crate::token::{Kind, Token};
use gic_base::Span;
use lalrpop_util::state_machine::{ParserAction, ParserDefinition, SimulatedReduce, SymbolTriple};

/// The generated tables and actions.
pub trait Tables: ParserDefinition<Location = (), Token = Token, Error = SyntaxError> {}

impl<T: ParserDefinition<Location = (), Token = Token, Error = SyntaxError>> Tables for T {}

pub struct Automaton<T: Tables> {
    tables: T,
    states: Vec<T::StateIndex>,
    symbols: Vec<SymbolTriple<T>>,
    /// The tokens on the stack that nest, each with its index in `states`.
    unfinished: Vec<(usize, Token)>,
    /// A trial run's stack is the first `shared` of `states`, and then `tried`.
    shared: usize,
    tried: Vec<T::StateIndex>,
}

impl<T: Tables> Automaton<T> {
    pub fn new(tables: T) -> Automaton<T> {
        let states = vec![tables.start_state()];
        Automaton {
            tables,
            states,
            symbols: Vec::new(),
            unfinished: Vec::new(),
            shared: 1,
            tried: Vec::new(),
        }
    }

    fn action(&self, state: T::StateIndex, kind: Kind) -> T::Action {
        match self.tables.token_to_index(&Token::new(kind, Span::default())) {
            Some(index) => self.tables.action(state, index),
            None => self.tables.eof_action(state),
        }
    }

    fn trial_state(&self) -> T::StateIndex {
        *self.tried.last().unwrap_or_else(|| &self.states[self.shared - 1])
    }

    fn try_next(&mut self, kind: Kind) -> bool {
        loop {
            let action = self.action(self.trial_state(), kind);
            if let Some(state) = action.as_shift() {
                self.tried.push(state);
                return true;
            }
            let Some(rule) = action.as_reduce() else { return false };
            let SimulatedReduce::Reduce { states_to_pop, nonterminal_produced } =
                self.tables.simulate_reduce(rule)
            else {
                return true;
            };
            self.shared -= states_to_pop.saturating_sub(self.tried.len());
            self.tried.truncate(self.tried.len().saturating_sub(states_to_pop));
            self.tried.push(self.tables.goto(self.trial_state(), nonterminal_produced));
        }
    }

    /// Whether these tokens could come next. It changes nothing.
    pub fn accepts(&mut self, kinds: impl IntoIterator<Item = Kind>) -> bool {
        self.shared = self.states.len();
        self.tried.clear();
        kinds.into_iter().all(|kind| self.try_next(kind))
    }

    /// Takes a token that it `accepts`. After `End`, gives the result.
    pub fn feed(&mut self, token: Token) -> Option<T::Success> {
        loop {
            let action = self.action(self.states[self.states.len() - 1], token.kind);
            if let Some(state) = action.as_shift() {
                let index = self.tables.token_to_index(&token)?;
                if token.kind.nests() {
                    self.unfinished.push((self.states.len(), token));
                }
                self.states.push(state);
                self.symbols.push(((), self.tables.token_to_symbol(index, token), ()));
                return None;
            }
            let rule = action.as_reduce().expect("the token was accepted");
            if let Some(result) = self.tables.reduce(rule, None, &mut self.states, &mut self.symbols) {
                return result.ok();
            }
            self.finish_from(self.states.len() - 1);
        }
    }

    fn finish_from(&mut self, height: usize) {
        while self.unfinished.pop_if(|(index, _)| *index >= height).is_some() {}
    }

    /// The opening tokens of the constructs that are being read, innermost first.
    pub fn unfinished(&self) -> impl ExactSizeIterator<Item = Token> {
        self.unfinished.iter().rev().map(|&(_, token)| token)
    }

    pub fn height(&self) -> usize {
        self.states.len()
    }

    /// Forgets what has been read since the stack had this height.
    pub fn unwind(&mut self, height: usize) {
        self.states.truncate(height);
        self.symbols.truncate(height - 1);
        self.finish_from(height);
    }
}
