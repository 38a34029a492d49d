//! A program as a `loop { match state }` with no attribute, and what its runs do.

use crate::dataflow::may_be_read;
use crate::program::{LETS, PARAMETERS, Program, RESULT, Target};
use crate::statements::{PREDICATES, VARIABLES};

pub struct Run {
    pub steps: Vec<Step>,
    /// The whole log, and the result.
    pub outcome: String,
}

pub struct Step {
    pub state: usize,
    /// The log after it, unless it has left the function.
    pub log: Option<String>,
}

/// One run for each call, as a function and with the drops at a machine's pauses.
pub struct Runs {
    pub function: Vec<Run>,
    pub machine: Vec<Run>,
}

/// A module whose `main` prints a line for each run.
pub fn module(program: &Program) -> String {
    let target = |target: Target| format!("{target:?}");
    let (mut functions, mut macros) = (String::new(), String::new());
    for (name, body) in PREDICATES {
        functions += &format!("fn {name}(n: u32, v0: &Noisy) -> bool {{ {body} }}\n");
        macros += &format!("macro_rules! {name} {{ () => {{ {name}(n, &v0) }} }}\n");
    }
    let lets = LETS.map(|(id, value)| format!("let mut v{id} = {};", value.unwrap_or("Noisy(0)")));
    let (mut pauses, mut operations, mut decisions) = (String::new(), String::new(), String::new());
    for (id, operation) in program.operations.iter().enumerate() {
        operations += &format!("{id} => {{ {} }}\n", operation.as_call(|it| &it.plain));
    }
    for (state, decision) in program.decisions.iter().enumerate() {
        decisions += &format!("{state} => {},\n", decision.text(target, "!()"));
        if program.operation(state).input.is_some() {
            let unread = (0..VARIABLES).rev().filter(|&id| !may_be_read(program, state, id));
            let drops: Vec<_> = unread.map(|id| format!("v{id} = Noisy(0);")).collect();
            pauses += &format!("{state} if pauses => {{ {} }}\n", drops.concat());
        }
    }
    let runs = [false, true].iter().flat_map(|pauses| {
        let print = move |call| format!("println!(\"|{{}}\", outcome(&run({pauses}, {call})));\n");
        program.calls.iter().map(print)
    });
    let (lets, runs, states) = (lets.concat(), runs.collect::<String>(), &program.states);
    let start = program.start.text(target, "!()");
    format!(
        "{functions}
        fn run(pauses: bool, {PARAMETERS}) -> Answer {{
            {lets} {macros}
            let mut next: Option<usize> = {start};
            loop {{
                let Some(state) = next else {{ break }};
                match state {{ {pauses} _ => {{}} }}
                print!(\"|{{state}}\");
                match {states:?}[state] {{ {operations} _ => unreachable!() }}
                print!(\":{{}}\", logged());
                next = match state {{ {decisions} _ => unreachable!() }};
            }}
            {RESULT}
        }}
        pub fn main() {{ {runs} }}"
    )
}

impl Runs {
    /// Takes the lines that the [`module`] of `program` has printed.
    pub fn read<'a>(program: &Program, lines: &mut impl Iterator<Item = &'a str>) -> Runs {
        let mut runs = || lines.take(program.calls.len()).map(Run::read).collect();
        Runs { function: runs(), machine: runs() }
    }
}

impl Run {
    fn read(line: &str) -> Run {
        let (steps, outcome) = line.rsplit_once('|').unwrap();
        let steps = steps.split('|').skip(1).map(|step| {
            let mut parts = step.split(':');
            let state = parts.next().unwrap().parse().unwrap();
            Step { state, log: parts.next().map(str::to_owned) }
        });
        Run { steps: steps.collect(), outcome: outcome.to_owned() }
    }
}
