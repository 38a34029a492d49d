//! The promise, on random programs with so few inputs that an interpreter can try them all.

use std::collections::BTreeSet;
use std::fmt::Write;

use proptest::prelude::{Rng, RngExt};
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::build::Build;

const PROGRAMS: usize = 24;
const OPERATIONS: usize = 3;
/// An input is a number of steps and a value for `x`, below these.
const STEPS: u8 = 4;
const VALUES: u8 = 8;

type Predicate = (&'static str, fn(u8) -> bool);
const PREDICATES: [Predicate; 3] =
    [("x % 2 == 0", |x| x % 2 == 0), ("x > 4", |x| x > 4), ("x % 3 == 1", |x| x % 3 == 1)];

/// The operation before, whether the run is over, and the answers of the other predicates.
type Situation = (Option<usize>, bool, [bool; 3]);

struct Program {
    /// Each operation multiplies `x` and adds to it.
    operations: [(u8, u8); OPERATIONS],
    /// For `start` and then each operation: two predicates, and a target for each pair of answers.
    guards: [([usize; 2], [usize; 4]); OPERATIONS + 1],
}

impl Program {
    fn new(rng: &mut TestRng) -> Self {
        let operations =
            [(); OPERATIONS].map(|()| (rng.random_range(1..6), rng.random_range(0..VALUES)));
        let guards = [(); OPERATIONS + 1].map(|()| {
            (
                [(); 2].map(|()| rng.random_range(0..3)),
                [(); 4].map(|()| rng.random_range(0..OPERATIONS)),
            )
        });
        Program { operations, guards }
    }

    fn run(&self, (steps, mut x): (u8, u8)) -> (Vec<usize>, BTreeSet<Situation>) {
        let (mut taken, mut situations) = (Vec::<usize>::new(), BTreeSet::new());
        for left in (0..=steps).rev() {
            let (last, answers) = (taken.last().copied(), PREDICATES.map(|it| it.1(x)));
            situations.insert((last, left == 0, answers));
            if left > 0 {
                let ([first, second], targets) = self.guards[last.map_or(0, |it| it + 1)];
                let next = targets[2 * usize::from(answers[first]) + usize::from(answers[second])];
                x = (x * self.operations[next].0 + self.operations[next].1) % VALUES;
                taken.push(next);
            }
        }
        (taken, situations)
    }

    fn source(&self, name: &str, traced: &[(u8, u8)]) -> String {
        let mut source = format!(
            "#[from_traces::from_traces(requires = n < {STEPS} && x < {VALUES})]\n\
             fn {name}(mut n: u8, mut x: u8) -> Vec<usize> {{\n\
             let taken: Vec<usize> = Vec::new();\n\
             #[pred] fn done() -> bool {{ n == 0 }}\n"
        );
        for id in BTreeSet::from_iter(traced.iter().flat_map(|&input| self.run(input).0)) {
            let (factor, term) = self.operations[id];
            let body = format!("n -= 1; x = (x * {factor} + {term}) % {VALUES}; taken.push({id});");
            writeln!(source, "#[op] fn op{id}() {{ {body} }}").unwrap();
        }
        for (id, (test, _)) in PREDICATES.iter().enumerate() {
            writeln!(source, "#[pred] fn test{id}() -> bool {{ {test} }}").unwrap();
        }
        for &input in traced {
            let rows = String::from_iter(self.run(input).0.iter().map(|id| format!("op{id}; ")));
            writeln!(source, "trace! {{ {name}{input:?} -> _; {rows}}}").unwrap();
        }
        source + "taken\n}\n"
    }
}

#[test]
fn a_program_is_either_asked_about_or_right() {
    let rng = &mut TestRng::from_seed(RngAlgorithm::XorShift, b"questions or not");
    let mut inputs = Vec::from_iter((0..STEPS).flat_map(|n| (0..VALUES).map(move |x| (n, x))));
    let (mut source, mut main, mut incomplete) = (String::new(), String::new(), BTreeSet::new());
    for id in 0..PROGRAMS {
        let (program, name, mut shown) =
            (Program::new(rng), format!("program{id}"), BTreeSet::new());
        inputs.sort_by_cached_key(|_| rng.next_u32());
        let mut traced = inputs.clone();
        traced.retain(|&input| {
            program.run(input).1.into_iter().filter(|&it| shown.insert(it)).count() > 0
        });
        // The last trace shows a situation that no other does.
        let left_out = [0, 0, 1, 4][id % 4];
        traced.truncate(traced.len() - left_out);
        source += &program.source(&name, &traced);
        if left_out > 0 {
            incomplete.insert(name);
            continue;
        }
        for &input in &inputs {
            writeln!(
                main,
                "assert_eq!({name}{input:?}, Vec::<usize>::from({:?}));",
                program.run(input).0
            )
            .unwrap();
        }
    }

    let build = Build::of(&format!("{source}fn main() {{\n{main}}}\n"));
    assert!(build.errors.is_empty(), "{}", build.transcript());
    let subjects =
        build.warnings.iter().filter_map(|it| it.message.strip_prefix("no trace shows what `"));
    let asked =
        BTreeSet::from_iter(subjects.map(|rest| rest.split('`').next().unwrap().to_owned()));
    assert_eq!(asked, incomplete, "{}", build.transcript());
    build.main_passes();
}
