//! A random program, in neither of its spellings.

use crate::dataflow::remove_reads_without_value;
use crate::random::Random;
use crate::statements::{PREDICATES, Statement};

pub const PARAMETERS: &str = "log: Log, mut v0: Noisy, mut v1: Noisy, mut n: u32, mut left: u32";
pub const RESULT: &str = "log.end(note(n, Noisy(903).id()))";

/// The initial values of the `let`s `v2`, `v3` and `v4`.
pub const LETS: [(usize, Option<&str>); 3] =
    [(2, Some("Noisy(602)")), (3, None), (4, Some("Noisy(604)"))];

pub struct Program {
    pub name: String,
    pub operations: Vec<Operation>,
    /// The operation of each state. Several states can have the same.
    pub states: Vec<usize>,
    pub start: Decision,
    /// One for each state.
    pub decisions: Vec<Decision>,
    /// The arguments of each run.
    pub calls: Vec<String>,
}

pub struct Operation {
    /// The pattern of its input.
    pub input: Option<&'static str>,
    pub statements: Vec<Statement>,
    pub output: Option<Statement>,
}

/// A state, or `None` for the end.
pub type Target = Option<usize>;

/// Only a choice can lead back, and it ends the run when no steps are `left`.
#[derive(Clone, Copy)]
pub enum Decision {
    Go(Target),
    If { predicate: &'static str, yes: usize, no: usize },
    Match([usize; 3]),
}

impl Decision {
    pub fn targets(self) -> Vec<Target> {
        match self {
            Decision::Go(target) => vec![target],
            Decision::If { yes, no, .. } => vec![None, Some(yes), Some(no)],
            Decision::Match(arms) => [None].into_iter().chain(arms.map(Some)).collect(),
        }
    }

    /// As an expression, given how to write a target and the call of a predicate.
    pub fn text(self, target: impl Fn(Target) -> String, call: &str) -> String {
        let choice = match self {
            Decision::Go(only) => return target(only),
            Decision::If { predicate, yes, no } => {
                let [yes, no] = [yes, no].map(|it| target(Some(it)));
                format!("if {predicate}{call} {{ {yes} }} else {{ {no} }}")
            }
            Decision::Match(arms) => {
                let [a, b, c] = arms.map(|it| target(Some(it)));
                format!("match (Noisy(904).id() + n) % 3 {{ 0 => {a}, 1 => {b}, _ => {c} }}")
            }
        };
        format!("if left == 0 {{ {} }} else {{ {choice} }}", target(None))
    }

    /// It can lead to `next`, so that every state is reached.
    fn any(random: &mut Random, next: usize, states: usize) -> Decision {
        match random.below(5) {
            0 => Decision::Go((next < states).then_some(next)),
            1 => Decision::Match([random.below(states), next % states, random.below(states)]),
            _ => Decision::between(random.below(states), next % states, random),
        }
    }

    fn between(yes: usize, no: usize, random: &mut Random) -> Decision {
        Decision::If { predicate: random.pick(&PREDICATES).0, yes, no }
    }
}

impl Operation {
    fn any(random: &mut Random, waits: bool, ids: &mut u32) -> Operation {
        let inputs = [
            ("_", ""),
            ("_input", ""),
            ("(first, _)", "n = note(n, first.id());"),
            ("(_, second)", "$set = second;"),
        ];
        let input = waits.then(|| random.pick(&inputs));
        let first = format!("left = left.saturating_sub(1); {}", input.map_or("", |it| it.1));
        let mut statements = vec![Statement::of(&first, random, ids)];
        statements.extend((0..1 + random.below(4)).map(|_| Statement::any(random, ids)));
        let outputs = ["$new", "$moved", "Noisy($new.id() + 300)"];
        let output = random.one_in(3).then(|| Statement::of(random.pick(&outputs), random, ids));
        Operation { input: input.map(|it| it.0), statements, output }
    }

    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &Statement> {
        self.statements.iter().chain(&self.output)
    }

    /// Statements that do what a call of the operation as a real function would, and drop its output.
    pub fn as_call(&self, spelling: fn(&Statement) -> &String) -> String {
        let body: Vec<&str> = self.parts().map(|it| spelling(it).as_str()).collect();
        let mut body = body.join("\n");
        if let Some(pattern) = self.input {
            body = format!("let {pattern} = argument;\n{body}");
        }
        // An output may borrow from the input, so what the pattern has left of that is dropped last.
        let take = if self.input.is_some() { "let argument = next_input();" } else { "" };
        format!("{take} drop({{ {body} }});")
    }
}

impl Program {
    pub fn new(seed: u64) -> Program {
        let (random, ids) = (&mut Random::new(seed), &mut 0);
        let count = 2 + random.below(3);
        let waiting = random.below(count);
        let operations = (0..count).map(|id| {
            let waits = id == waiting || random.one_in(3);
            Operation::any(random, waits, ids)
        });
        let operations = operations.collect();
        let mut states: Vec<usize> = (0..count).collect();
        states.extend((0..random.below(3)).map(|_| random.below(count)));
        let mut start = Decision::any(random, 0, states.len());
        let mut decisions: Vec<_> =
            (1..=states.len()).map(|next| Decision::any(random, next, states.len())).collect();
        if random.one_in(2) {
            // A loop with two entries.
            start = Decision::between(1, 0, random);
            decisions[1] = Decision::between(0, 2 % states.len(), random);
        }
        let calls = [2, 6, 9].map(|left| {
            format!("Log::begin(), Noisy(600), Noisy(601), {}, {left}", random.below(1000))
        });
        let (name, calls) = (format!("seed{seed}"), calls.into());
        let mut program = Program { name, operations, states, start, decisions, calls };
        // Else it would depend on the traces whether the machine has `new` or `start`.
        let exits_early = program.before_first_pause().any(|it| it.parts().any(|it| it.may_exit));
        if exits_early && matches!(program.start, Decision::Go(_)) {
            program.start = Decision::between(0, 0, random);
        }
        program.remove_statics_that_exist_twice();
        remove_reads_without_value(&mut program);
        program
    }

    /// The manual says that one in a macro exists for each label, and again before the first pause.
    fn remove_statics_that_exist_twice(&mut self) {
        let early = self.early_targets();
        for (state, &id) in self.states.iter().enumerate() {
            if early.contains(&Some(state)) || self.states[..state].contains(&id) {
                self.operations[id].statements.retain(|it| !it.hides_static);
            }
        }
    }

    pub fn operation(&self, state: usize) -> &Operation {
        &self.operations[self.states[state]]
    }

    /// Where a run can get without an input.
    pub fn early_targets(&self) -> Vec<Target> {
        let (mut found, mut open) = (Vec::new(), self.start.targets());
        while let Some(target) = open.pop() {
            let waits = target.is_some_and(|state| self.operation(state).input.is_some());
            if !waits && !found.contains(&target) {
                found.push(target);
                open.extend(target.iter().flat_map(|&state| self.decisions[state].targets()));
            }
        }
        found
    }

    pub fn before_first_pause(&self) -> impl Iterator<Item = &Operation> {
        self.early_targets().into_iter().flatten().map(|state| self.operation(state))
    }
}
