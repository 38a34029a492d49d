//! A random machine, written with the attribute and as a `loop { match state }`.

use super::parts::{self, PATTERNS, VARIABLES};
use crate::random::Random;

pub struct Machine {
    /// The first is where it starts.
    states: Vec<State>,
    result: String,
}

/// Each has an operation of its own.
struct State {
    name: String,
    kind: Kind,
    body: String,
    /// Reads the same in `flow!` and in Rust, where the states are variants.
    decision: String,
}

enum Kind {
    Waits,
    Works,
    HandsOutOne,
    HandsOutMany,
}

impl Machine {
    /// Up to three loops over bytes. Each is left by a step with outputs, or for the next loop.
    pub fn new(seed: u64) -> Machine {
        let random = &mut Random::new(seed);
        let (loops, can_end) = (1 + random.below(3), random.one_in(2));
        let mut states = Vec::new();
        for id in 0..loops {
            let [wait, keep, emit] = ["wait", "keep", "emit"].map(|it| format!("{it}{id}"));
            let next = format!("wait{}", (id + 1) % loops);
            let [a, b, c] = [(); 3].map(|()| parts::condition(random));
            let (pattern, state) = (random.pick(&PATTERNS), parts::of_state(random));

            let decision = match random.below(5) {
                0 => format!("if {a} {{ {emit} }} else if {b} {{ {next} }} else {{ {keep} }}"),
                1 => format!("if !({a}) {{ {keep} }} else {{ {emit} }}"),
                2 => format!("match byte {{ {pattern} => {emit}, _ => {keep} }}"),
                3 => format!(
                    "match byte {{ {pattern} => {emit}, _ if {state} => {wait}, _ => {keep} }}"
                ),
                _ => format!("if {a} {{ {emit} }} else {{ {keep} }}"),
            };
            let body = format!("byte = input; {}", parts::repeated(random, 1));
            states.push(State { name: wait.clone(), kind: Kind::Waits, body, decision });

            let decision = match random.one_in(3) {
                true => format!("if {c} {{ {emit} }} else {{ {wait} }}"),
                false => wait,
            };
            let body = parts::repeated(random, 2);
            states.push(State { name: keep, kind: Kind::Works, body, decision });

            let (report, resets) = (parts::report(random), parts::resets(random));
            let (kind, body) = match random.one_in(3) {
                true => (
                    Kind::HandsOutMany,
                    format!("for _ in 0..byte % 3 {{ output({report}); }} {resets}"),
                ),
                false => (Kind::HandsOutOne, format!("let report = {report}; {resets} report")),
            };
            let decision = match can_end && id == 0 {
                true => format!("if byte % 5 == 4 {{ end }} else {{ {next} }}"),
                false => next,
            };
            states.push(State { name: emit, kind, body, decision });
        }
        Machine { states, result: if can_end { parts::report(random) } else { String::new() } }
    }

    /// A module whose `main` compares the two.
    pub fn module(&self) -> String {
        format!("{}\n{}\npub fn main() {{ compare!(Traced, plain); }}", self.traced(), self.plain())
    }

    fn traced(&self) -> String {
        let (mut operations, mut flow) = (String::new(), String::new());
        for State { name, kind, body, decision } in &self.states {
            let signature = match kind {
                Kind::Waits => "(input: u8)",
                Kind::Works => "()",
                Kind::HandsOutOne => "() -> String",
                Kind::HandsOutMany => "(output: impl FnMut(String))",
            };
            operations += &format!("#[op] fn {name}{signature} {{ {body} }}\n");
            flow += &format!("{name} -> {decision};\n");
            let targets = self.states.iter().map(|it| it.name.as_str()).chain(["end"]);
            for target in targets.filter(|it| decision.contains(it)) {
                flow += &format!("unwitnessed {name} -> {target}: \"it is random\";\n");
            }
        }
        let (lets, result) = (lets(), &self.result);
        let result_type = if result.is_empty() { "()" } else { "String" };
        format!(
            "#[from_traces::from_traces(machine, explore = false)]
            #[derive(Clone, Debug, PartialEq)]
            fn traced(limit: u8) -> {result_type} {{
                {lets}{operations}
                flow! {{ start -> wait0;\n{flow} }}
                trace! {{ traced(0); wait0(..); }}
                {result}
            }}"
        )
    }

    fn plain(&self) -> String {
        let (mut names, mut arms) = (String::new(), String::new());
        for State { name, kind, body, decision } in &self.states {
            let body = match kind {
                Kind::Waits => format!("let input = run.take()?; {body}"),
                Kind::Works => body.clone(),
                Kind::HandsOutOne => format!("run.hand_out({{ {body} }});"),
                Kind::HandsOutMany => format!("let mut output = |it| run.hand_out(it); {body}"),
            };
            names += &format!("{name}, ");
            arms += &format!("{name} => {{ {{ {body} }} state = {decision}; }}\n");
        }
        let result = if self.result.is_empty() { "unreachable!()" } else { &self.result };
        format!(
            "fn plain(limit: u8, run: &mut PlainRun) -> Option<String> {{
                enum State {{ {names} end }}
                use State::*;
                {}
                let mut state = wait0;
                loop {{ match state {{ {arms} end => return Some({result}), }} }}
            }}",
            lets()
        )
    }
}

fn lets() -> String {
    VARIABLES.map(|(name, ty, value)| format!("let mut {name}: {ty} = {value};\n")).concat()
}
