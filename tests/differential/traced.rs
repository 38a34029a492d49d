//! A program as a traced function and as a machine, with the oracle's runs as traces.

use std::collections::BTreeSet;

use crate::oracle::{Run, Runs};
use crate::program::{LETS, PARAMETERS, Program, RESULT, Target};
use crate::statements::PREDICATES;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Function,
    Machine,
}

/// The ways to run a machine. `$sink` stands for the closure that takes its outputs.
pub const DRIVERS: [(&str, &str); 3] = [
    ("resume", "machine.resume(next_input() $sink)"),
    ("feed", "machine.feed(std::iter::repeat_with(next_input) $sink)"),
    ("feed by twos", "machine.feed(std::iter::repeat_with(next_input).take(2) $sink)"),
];

/// A module whose `main` prints the outcome of each call: by the function, then by each driver.
pub fn module(program: &Program, runs: &Runs) -> String {
    let sink = |has_output| if has_output { ", drop" } else { "" };
    let first_sink = sink(program.before_first_pause().any(|it| it.output.is_some()));
    let sink = sink(program.operations.iter().any(|it| it.output.is_some()));
    let started = match program.early_targets().contains(&None) {
        true => format!("Machine::start(log, v0, v1, n, left {first_sink})"),
        false => format!("Continue(Machine::new(log, v0, v1, n, left {first_sink}))"),
    };
    let drivers = DRIVERS.map(|(_, step)| {
        format!(
            "|log, v0, v1, n, left| match {started} {{
                Break(answer) => answer,
                Continue(mut machine) => loop {{
                    if let Break(answer) = {}.unwrap() {{ break answer; }}
                }},
            }},",
            step.replace("$sink", sink)
        )
    });
    let print = |call| format!("println!(\"{{}}\", outcome(&way({call})));\n");
    format!(
        "use std::ops::ControlFlow::{{Break, Continue}};
        #[from_traces::from_traces(explore = false)]
        {}
        #[from_traces::from_traces(machine, explore = false)]
        {}
        pub fn main() {{
            let ways: &[fn(Log, Noisy, Noisy, u32, u32) -> Answer] = &[function, {}];
            for way in ways {{ {} }}
        }}",
        item(program, Form::Function, &runs.function),
        item(program, Form::Machine, &runs.machine),
        drivers.concat(),
        program.calls.iter().map(print).collect::<String>(),
    )
}

fn item(program: &Program, form: Form, runs: &[Run]) -> String {
    let name = if form == Form::Machine { "machine" } else { "function" };
    let mut lines = vec![format!("fn {name}({PARAMETERS}) -> Answer {{")];
    lines.extend(LETS.map(|(id, value)| match value {
        Some(value) => format!("let v{id}: Noisy = {value};"),
        None => format!("let v{id}: Noisy;"),
    }));
    for (id, operation) in program.operations.iter().enumerate() {
        let (signature, body) = if form == Form::Machine {
            let input = operation.input.map_or(String::new(), |it| format!("{it}: Input"));
            let output = if operation.output.is_some() { "-> Noisy" } else { "" };
            let parts: Vec<&str> = operation.parts().map(|it| it.traced.as_str()).collect();
            (format!("({input}) {output}"), parts.join("\n"))
        } else {
            ("()".to_owned(), operation.as_call(|it| &it.traced))
        };
        lines.push(format!("#[op] fn op{id}{signature} {{\n{body}\n}}"));
    }
    lines
        .extend(PREDICATES.map(|(name, body)| format!("#[pred] fn {name}() -> bool {{ {body} }}")));
    lines.push(flow(program, runs));
    for (call, run) in program.calls.iter().zip(runs) {
        let rows = rows(program, form, run);
        lines.push(format!("trace! {{ {name}({call}) -> Ends({:?});\n{rows}}}", run.outcome));
    }
    format!("{}\n{RESULT}\n}}", lines.join("\n"))
}

fn name(program: &Program, target: Target) -> String {
    let Some(state) = target else { return "end".to_owned() };
    let id = program.states[state];
    let is_shared = program.states.iter().filter(|&&other| other == id).count() > 1;
    if is_shared { format!("op{id}@{state}") } else { format!("op{id}") }
}

fn flow(program: &Program, runs: &[Run]) -> String {
    let name = |target| name(program, target);
    let (mut lines, mut unwitnessed) = (String::new(), BTreeSet::new());
    let states = program.decisions.iter().enumerate().map(|(state, it)| (name(Some(state)), it));
    for (from, decision) in [("start".to_owned(), &program.start)].into_iter().chain(states) {
        lines += &format!("{from} -> {};\n", decision.text(name, "()"));
        unwitnessed.extend(decision.targets().into_iter().map(|to| (from.clone(), name(to))));
    }
    for run in runs {
        let exits = run.steps.last().is_some_and(|step| step.log.is_none());
        let path = run.steps.iter().map(|step| Some(step.state)).chain((!exits).then_some(None));
        let mut from = "start".to_owned();
        for to in path.map(name) {
            unwitnessed.remove(&(std::mem::replace(&mut from, to.clone()), to));
        }
    }
    for (from, to) in unwitnessed {
        lines += &format!("unwitnessed {from} -> {to}: \"no call takes it\";\n");
    }
    format!("flow! {{\n{lines}}}")
}

fn rows(program: &Program, form: Form, run: &Run) -> String {
    let (mut rows, mut inputs) = (String::new(), 0..);
    for step in &run.steps {
        let operation = program.operation(step.state);
        rows += &name(program, Some(step.state));
        if form == Form::Machine && operation.input.is_some() {
            rows += &format!("(input({}))", inputs.next().unwrap());
        }
        if form == Form::Machine && operation.output.is_some() {
            rows += " -> _,";
        }
        rows +=
            &step.log.as_ref().map_or(" log = _;\n".to_owned(), |it| format!(" log = {it:?};\n"));
    }
    rows
}
