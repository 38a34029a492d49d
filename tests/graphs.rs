//! Random control flow graphs go through the real macro and rustc, and must then take the same
//! steps as a plain walk along their edges.
//!
//! Each program follows a list of choices and logs its steps. It has two variables without an
//! initial value, which it uses wherever the graph allows: the number `late`, and `token`, a `Box`
//! that operations also move away.

mod support;

use std::collections::BTreeSet;

use support::Crate;

const WALKS: usize = 100;

/// State 0 is `start`, and the state after the last operation is `end`.
const START: usize = 0;

/// A state, and the values that it read from `late` and `token` (0 if none).
type Step = [usize; 3];

/// SplitMix64, so that the batch is the same everywhere.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ (bits >> 31)) % bound as u64) as usize
    }
}

/// What an operation does with a variable, in this order.
#[derive(Clone, Copy, Default)]
struct Use {
    reads: bool,
    moves: bool,
    assigns: bool,
}

struct Graph {
    successors: Vec<Vec<usize>>,
    late: Vec<Use>,
    token: Vec<Use>,
}

#[derive(Default)]
struct Walk {
    choices: Vec<usize>,
    steps: Vec<Step>,
    edges: BTreeSet<(usize, usize)>,
}

impl Graph {
    /// Every state has an edge from an earlier one and to a later one, and up to `extra` more.
    fn random(random: &mut Random, operations: usize, extra: usize) -> Graph {
        let end = operations + 1;
        let mut successors = vec![BTreeSet::new(); end];
        for state in START..end {
            successors[state].insert(state + 1 + random.below(end - state));
            successors[random.below(state + 1)].insert(state + 1);
            for _ in 0..random.below(extra + 1) {
                successors[state].insert(1 + random.below(operations));
            }
        }
        let successors = successors.into_iter().map(Vec::from_iter).collect();
        let assigns: Vec<bool> = (START..end).map(|_| random.below(2) == 0).collect();
        Graph::with_variables(random, successors, &assigns)
    }

    /// Each odd state leads to every even one and back, and only odd states assign.
    ///
    /// Copying cannot give these loops single entries within any budget, so they need a dispatcher.
    /// The compiler must still see that the even states find the variables assigned.
    fn alternating(random: &mut Random, pairs: usize) -> Graph {
        let end = 2 * pairs + 1;
        let others = |state: usize| (1 + state % 2..=end).step_by(2).collect();
        let assigns: Vec<bool> = (START..end).map(|state| state % 2 == 1).collect();
        Graph::with_variables(random, (START..end).map(others).collect(), &assigns)
    }

    fn with_variables(random: &mut Random, successors: Vec<Vec<usize>>, assigns: &[bool]) -> Graph {
        let mut graph = Graph { successors, late: Vec::new(), token: Vec::new() };
        graph.late = graph.uses(assigns, || false);
        graph.token = graph.uses(assigns, || random.below(4) > 0);
        graph
    }

    fn end(&self) -> usize {
        self.successors.len()
    }

    /// Adds to the assignments every read and every wanted move that is sound on all paths.
    fn uses(&self, assigns: &[bool], mut wants_move: impl FnMut() -> bool) -> Vec<Use> {
        let only_assigns = |&assigns: &bool| Use { assigns, ..Use::default() };
        let mut uses: Vec<Use> = assigns.iter().map(only_assigns).collect();
        uses[START].assigns = false;
        for state in 1..self.end() {
            for moves in [false, wants_move()] {
                let before = uses[state];
                uses[state] = Use { reads: true, moves, ..before };
                if !self.is_sound(&uses) {
                    uses[state] = before;
                }
            }
        }
        uses
    }

    /// Whether no path comes to a read while the variable is empty.
    fn is_sound(&self, uses: &[Use]) -> bool {
        let empties = |&state: &usize| state == START || uses[state].moves;
        let mut pending: Vec<usize> = (START..self.end()).filter(empties).collect();
        let mut entered_empty = BTreeSet::new();
        while let Some(state) = pending.pop() {
            if !uses[state].assigns {
                let next = self.successors[state].iter().filter(|&&next| next != self.end());
                pending.extend(next.filter(|&&next| entered_empty.insert(next)));
            }
        }
        entered_empty.iter().all(|&state| !uses[state].reads)
    }

    /// Whether more than `start` is left after merging each state into its only predecessor.
    fn is_irreducible(&self) -> bool {
        let mut edges = self.edges();
        loop {
            edges.retain(|(from, to)| from != to);
            let is_only_way_in =
                |&&(_, to): &&(usize, usize)| edges.iter().filter(|edge| edge.1 == to).count() == 1;
            let Some(&(kept, merged)) = edges.iter().find(is_only_way_in) else {
                return !edges.is_empty();
            };
            let rename = |state| if state == merged { kept } else { state };
            edges = edges.iter().map(|&(from, to)| (rename(from), rename(to))).collect();
        }
    }

    fn edges(&self) -> BTreeSet<(usize, usize)> {
        let states = self.successors.iter().enumerate();
        states.flat_map(|(from, all)| all.iter().map(move |&to| (from, to))).collect()
    }

    fn walk(&self, random: &mut Random) -> Walk {
        let mut walk = Walk::default();
        let (mut state, mut late, mut token) = (START, 0, 0);
        loop {
            let choice = random.below(self.successors[state].len());
            let next = self.successors[state][choice];
            walk.choices.push(choice);
            walk.edges.insert((state, next));
            if next == self.end() {
                return walk;
            }
            state = next;
            let step = walk.steps.len() + 1;
            let apply = |what: Use, variable: &mut usize| {
                let read = if what.reads { *variable } else { 0 };
                if what.assigns {
                    *variable = step;
                }
                read
            };
            let late = apply(self.late[state], &mut late);
            walk.steps.push([state, late, apply(self.token[state], &mut token)]);
        }
    }

    fn name(&self, state: usize) -> String {
        match state {
            START => "start".to_owned(),
            _ if state == self.end() => "end".to_owned(),
            _ => format!("s{state}"),
        }
    }

    fn operation(&self, state: usize) -> String {
        let (late, token) = (self.late[state], self.token[state]);
        let read_late = if late.reads { "late" } else { "0" };
        let read_token = match token {
            Use { moves: true, .. } => "unbox(token)",
            Use { reads: true, .. } => "*token",
            _ => "0",
        };
        let mut body = format!("log.push([{state}, {read_late}, {read_token}]);");
        if late.assigns {
            body += " late = log.len();";
        }
        if token.assigns {
            body += " token = Box::new(log.len());";
        }
        format!("#[op] fn s{state}() {{ {body} }}\n")
    }

    /// A `match` for even states and a chain of `if`s for odd ones.
    fn flow_line(&self, state: usize) -> String {
        let names: Vec<String> = self.successors[state].iter().map(|&to| self.name(to)).collect();
        let (last, others) = names.split_last().unwrap();
        let others = others.iter().enumerate();
        let decision = if names.len() == 1 {
            last.clone()
        } else if state.is_multiple_of(2) {
            let arms: String = others.map(|(i, to)| format!("{i} => {to}, ")).collect();
            format!("match choices[log.len()] {{ {arms}_ => {last} }}")
        } else {
            let test = |(i, to)| format!("if choices[log.len()] == {i} {{ {to} }} else ");
            format!("{}{{ {last} }}", others.map(test).collect::<String>())
        };
        format!("{} -> {decision};\n", self.name(state))
    }

    /// Traces that between them witness every edge.
    fn traces(&self, random: &mut Random) -> String {
        let mut traces = String::new();
        let mut unwitnessed = self.edges();
        while !unwitnessed.is_empty() {
            let Walk { choices, steps, edges } = self.walk(random);
            if !unwitnessed.is_disjoint(&edges) {
                unwitnessed = &unwitnessed - &edges;
                let rows: String = steps.iter().map(|step| format!("s{}; ", step[0])).collect();
                traces += &format!("trace! {{ run(&{choices:?}) -> _; {rows}}}\n");
            }
        }
        traces
    }

    fn source(&self, random: &mut Random) -> String {
        let operations: String = (1..self.end()).map(|state| self.operation(state)).collect();
        let flow: String = (START..self.end()).map(|state| self.flow_line(state)).collect();
        let traces = self.traces(random);
        format!(
            "#[from_traces::from_traces]\n\
             pub fn run(choices: &[usize]) -> Vec<[usize; 3]> {{\n\
             let log: Vec<[usize; 3]> = Vec::new();\n\
             let late: usize;\n\
             let token: Box<usize>;\n\
             fn unbox(token: Box<usize>) -> usize {{ *token }}\n\
             {operations}flow! {{\n{flow}}}\n{traces}log\n}}\n"
        )
    }
}

fn batch(random: &mut Random) -> Vec<Graph> {
    let mut graphs = Vec::new();
    for operations in [3, 6, 9] {
        graphs.push(Graph::random(random, operations, 0));
    }
    for operations in (1..=14).chain(2..=4) {
        graphs.push(Graph::random(random, operations, 1));
    }
    for operations in 3..=8 {
        graphs.push(Graph::random(random, operations, 3));
    }
    graphs.push(Graph::random(random, 12, 12));
    graphs.push(Graph::alternating(random, 2));
    graphs.push(Graph::alternating(random, 6));
    graphs
}

/// Prints one log for each line of `walks.txt`: a graph's number, then the choices.
fn main_source(graphs: usize) -> String {
    let modules: String = (0..graphs).map(|i| format!("mod graph{i};\n")).collect();
    let programs: String = (0..graphs).map(|i| format!("graph{i}::run, ")).collect();
    format!(
        r#"#![allow(unused)]
        {modules}
        fn main() {{
            for line in include_str!("walks.txt").lines() {{
                let numbers: Vec<usize> = line.split(' ').map(|n| n.parse().unwrap()).collect();
                println!("{{:?}}", [{programs}][numbers[0]](&numbers[1..]));
            }}
        }}"#
    )
}

#[test]
fn the_batch_has_the_hard_cases() {
    let graphs = batch(&mut Random(1));
    let count = |has: fn(&Graph) -> bool| graphs.iter().filter(|graph| has(graph)).count();
    assert!(count(|graph| graph.is_irreducible()) >= 5);
    assert!(count(|graph| !graph.is_irreducible()) >= 5);
    assert!(count(|graph| graph.late.iter().any(|late| late.reads)) >= 5);
    assert!(count(|graph| graph.token.iter().any(|token| token.moves && !token.assigns)) >= 5);
}

#[test]
fn programs_take_the_steps_of_a_plain_walk() {
    let random = &mut Random(1);
    let graphs = batch(random);
    let user = Crate::new();
    let (mut input, mut walks) = (String::new(), Vec::new());
    for (i, graph) in graphs.iter().enumerate() {
        let file = format!("src/graph{i}.rs");
        user.write(&file, &graph.source(random));
        for _ in 0..WALKS {
            let walk = graph.walk(random);
            let choices: String = walk.choices.iter().map(|choice| format!(" {choice}")).collect();
            input += &format!("{i}{choices}\n");
            walks.push((file.clone(), walk));
        }
    }
    user.write("src/walks.txt", &input).write("src/main.rs", &main_source(graphs.len()));

    let outcome = user.cargo(&["run"]);
    let culprit = outcome.errors.first().map(|error| user.read(&error.file));
    assert!(outcome.status.success(), "{}\n{}", outcome.stderr, culprit.unwrap_or_default());
    assert_eq!(outcome.stdout.lines().count(), walks.len());
    for (log, (file, walk)) in outcome.stdout.lines().zip(&walks) {
        let expected = format!("{:?}", walk.steps);
        assert_eq!(log, expected, "with choices {:?} in\n{}", walk.choices, user.read(file));
    }
}
