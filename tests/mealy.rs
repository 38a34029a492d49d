//! A random Mealy machine, written as a trace for each of its transitions and nothing else.

mod support;

use support::{Crate, Outcome, facade, rustc};

const STATES: usize = 9;
const EVENTS: usize = 6;
const OUTPUTS: usize = 3;

/// For each state and event, the next state and the output.
type Table = [[(usize, usize); EVENTS]; STATES];

/// Event 0 leads through all the states in turn.
fn random_table(mut seed: u64) -> Table {
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % limit
    };
    std::array::from_fn(|state| {
        std::array::from_fn(|event| match event {
            0 => ((state + 1) % STATES, state % OUTPUTS),
            _ => (below(STATES), below(OUTPUTS)),
        })
    })
}

fn program(table: &Table, left_out: Option<(usize, usize)>) -> String {
    let each = |count, line: &dyn Fn(usize) -> String| (0..count).map(line).collect::<String>();
    let rows = |state: usize, event: usize| {
        let (next, output) = table[state][event];
        format!("wait@s{state}(Event::In{event}); out{output}@s{next} -> {output}; ")
    };
    let variants = each(EVENTS, &|it| format!("In{it}, "));
    let operations = each(OUTPUTS, &|it| format!("#[op] fn out{it}() -> usize {{ {it} }}\n"));
    let predicates =
        each(EVENTS, &|it| format!("#[pred] fn is{it}() -> bool {{ event == Event::In{it} }}\n"));
    let traces = each(STATES * EVENTS, &|at| {
        let (state, event) = (at / EVENTS, at % EVENTS);
        if left_out == Some((state, event)) {
            return String::new();
        }
        let (way, last, next) =
            (each(state, &|it| rows(it, 0)), rows(state, event), table[state][event].0);
        format!("trace! {{ peer(); {way}{last}wait@s{next}(..); }}\n")
    });
    format!(
        "#[derive(Clone, Copy, Debug, PartialEq)]
        enum Event {{ {variants} }}

        #[from_traces::from_traces(machine)]
        fn peer() {{
            let event: Event;
            #[op] fn wait(input: Event) {{ event = input; }}
            {operations}{predicates}{traces}
        }}

        pub fn main() {{
            use Event::*;
            let (table, events) = ({table:?}, [{variants}]);
            let (mut peer, mut state, mut seed) = (Peer::new(), 0_usize, 1_u64);
            for _ in 0..10_000 {{
                seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                let (event, mut output) = ((seed >> 33) as usize % events.len(), None);
                peer.resume(events[event], |it| output = Some(it));
                assert_eq!(output, Some(table[state][event].1));
                state = table[state][event].0;
            }}
        }}"
    )
}

#[test]
fn it_builds_without_a_warning_and_agrees_with_its_table() {
    let user = Crate::new();
    let outcome = user.write("src/main.rs", &program(&random_table(1), None)).cargo(&["run"]);
    assert_eq!(outcome.succeeds().stderr, "");
}

#[test]
fn the_trace_that_is_left_out_is_asked_for() {
    for (seed, state, event) in [(2, 0, 1), (3, STATES - 1, EVENTS - 1)] {
        let user = Crate::new();
        user.write("src/lib.rs", &program(&random_table(seed), Some((state, event))));
        let said = Outcome::of(&mut rustc(&user, &facade(), "src/lib.rs")).succeeds().stderr;
        assert_eq!(said.matches("no trace shows").count(), 1, "{said}");
        assert!(
            said.contains(&format!("after `wait@s{state}` when `is{event}()` is true")),
            "{said}"
        );
    }
}
