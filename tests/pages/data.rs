//! States, edges and witnesses, and where the function that gives them is put.

use from_traces::from_traces;
use from_traces::inspect::{Edge, State};

use crate::programs::{Pairs, collatz_program, gcd_program};

fn witnesses(edge: &Edge) -> Vec<(usize, usize)> {
    edge.witnesses().iter().map(|it| (it.trace(), it.row())).collect()
}

#[test]
fn inferred_edges_have_guards_and_witnesses() {
    let program = gcd_program();
    assert_eq!(program.name(), "gcd");
    assert!(program.states().iter().map(State::name).eq(["start", "end", "step"]));
    let edges =
        program.edges().iter().map(|it| format!("{it} if {} {:?}", it.guard(), witnesses(it)));
    let expected = [
        "start -> end if done() [(1, 0)]",
        "start -> step if !done() [(0, 0)]",
        "step -> end if done() [(0, 3)]",
        "step -> step if !done() [(0, 1), (0, 2)]",
    ];
    assert_eq!(edges.collect::<Vec<_>>(), expected);
    assert!(program.edges().iter().all(Edge::is_inferred));
    assert_eq!(program.edge("end", "start"), None);
}

#[test]
fn a_written_guard_is_the_whole_way_through_its_decision() {
    let program = collatz_program();
    let edge = program.edge("halve", "triple").unwrap();
    assert_eq!((edge.guard(), edge.is_inferred()), ("!(n == 1) && !n.is_multiple_of(2)", false));
    assert_eq!(program.edge("triple", "halve").unwrap().guard(), "true");
}

#[test]
fn an_unwitnessed_edge_has_its_reason() {
    let program = collatz_program();
    let edge = program.edge("start", "end").unwrap();
    assert_eq!((edge.unwitnessed(), witnesses(edge)), (Some("nothing to do"), vec![]));
    assert_eq!(program.edge("halve", "end").unwrap().unwitnessed(), None);
}

#[test]
fn a_machine_says_which_states_wait() {
    let program = Pairs::program();
    let waiting = program.states().iter().filter(|it| it.waits()).map(State::name);
    assert_eq!(waiting.collect::<Vec<_>>(), ["read@1", "read@2"]);
}

struct Counter(u8);

impl Counter {
    #[from_traces(inspect)]
    fn bump(&mut self) {
        #[op]
        fn add() {
            self.0 += 1;
        }

        trace! { Counter(0).bump(); add; }
    }
}

#[from_traces(inspect)]
mod ones {
    pub struct Ones;

    impl Iterator for Ones {
        type Item = u8;

        #[program]
        fn next(&mut self) -> Option<u8> {
            Some(1)
        }
    }

    trace! { Ones.next() -> Some(1); }
}

#[test]
fn a_method_has_its_sibling_in_the_impl_or_beside_that_of_a_trait() {
    let mut counter = Counter(ones::Ones.next().unwrap());
    counter.bump();
    assert_eq!(counter.0, 2);
    assert_eq!(Counter::bump_program().edges().len(), 2);
    assert_eq!(ones::next_program().edges()[0].to_string(), "start -> end");
}
