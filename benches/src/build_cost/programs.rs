//! The sources that are built. Each has a `main`.

use std::fmt::Write;
use std::fs;

use super::project::{checkout, nonce};

const MAIN: &str = "fn main() {}";

fn gcd(name: &str, nonce: u128) -> String {
    format!(
        "#[from_traces::from_traces]
        fn {name}(mut a: u64, mut b: u64) -> u64 {{
            #[op] fn step() {{ let _ = {nonce}_u128; (a, b) = (b, a % b); }}
            #[pred] fn done() -> bool {{ b == 0 }}
            trace! {{ {name}(12, 18) -> 6; | a | b ; step | 18 | 12 ; step | 12 | 6 ; step | 6 | 0 ; }}
            trace! {{ {name}(7, 0) -> 7; }}
            a
        }}\n"
    )
}

pub fn small(nonce: u128) -> String {
    gcd("gcd", nonce) + MAIN
}

pub fn small_by_hand() -> String {
    "fn gcd(mut a: u64, mut b: u64) -> u64 { while b != 0 { (a, b) = (b, a % b); } a }".to_owned()
        + MAIN
}

pub fn insertion_sort(nonce: u128) -> String {
    let example = include_str!("../../../examples/insertion_sort.rs");
    assert!(example.contains("fn pick() {"), "the example has changed");
    example.replace("fn pick() {", &format!("fn pick() {{ let _ = {nonce}_u128;"))
}

pub fn many_small(count: usize) -> String {
    (0..count).map(|at| gcd(&format!("gcd{at}"), nonce())).collect::<String>() + MAIN
}

pub fn lindell_file(name: &str) -> String {
    let text = fs::read_to_string(checkout().join(format!("examples/lindell/{name}.rs")));
    text.expect("the example is in the checkout").replace("//!", "//")
}

const LINDELL_MODULES: &str = "mod blocks; mod stack; mod tree;";

/// Without `inspect`, which few programs have.
pub fn lindell(nonce: u128) -> String {
    let order = lindell_file("order")
        .replace("(inspect)]", "]")
        .replace(", compare_record", "")
        .replace("fn init() {", &format!("fn init() {{ let _ = {nonce}_u128;"));
    assert!(order.contains("_u128;"), "the example has changed");
    format!("{LINDELL_MODULES} mod order {{ {order} }} {MAIN}")
}

/// The rest of the example, around an empty function. So the figure includes checking the real one.
pub fn lindell_stub() -> String {
    let stub = "use crate::{stack::Stack, tree::Tree};
        pub fn compare(_: &Tree, _: &Tree, _: &mut Stack) -> std::cmp::Ordering { loop {} }";
    format!("{LINDELL_MODULES} mod order {{ {stub} }} {MAIN}")
}

fn counter(steps: usize, rows: &str) -> String {
    format!(
        "#[from_traces::from_traces]
        fn count(limit: u32) -> u32 {{
            let n: u32 = 0;
            #[op] fn raise() {{ let _ = {}_u128; n += 1; }}
            flow! {{ raise -> raise if n < limit; }}
            trace! {{ count({steps}) -> {steps}; {rows} }}
            n
        }} {MAIN}",
        nonce()
    )
}

pub fn long_trace(rows: usize) -> String {
    let lines: Vec<_> = (1..=rows).map(|n| format!("raise n = {n};")).collect();
    counter(rows, &lines.join("\n"))
}

pub fn long_gap(steps: usize) -> String {
    counter(steps, &format!("raise n = 1; raise n = 2; ..; raise n = {steps};"))
}

/// Walks of an automaton with 9 states beside `start`. With fewer operations than that, the states
/// have to be inferred too.
pub fn many_traces(operations: usize) -> String {
    let next = |state: usize, bit: usize| [(state + 1) % 9, (4 * state + state / 3 + 5) % 9][bit];
    let option = if operations < 9 { "(max_states = 10)" } else { "" };
    let mut source = format!(
        "#[from_traces::from_traces{option}]
        fn walk(mut bits: &[u8]) -> usize {{
            let sum: usize = {} * 0;
            #[pred] fn done() -> bool {{ bits.is_empty() }}
            #[pred] fn one() -> bool {{ bits[0] == 1 }}\n",
        nonce()
    );
    for op in 0..operations {
        let _ = writeln!(source, "#[op] fn op{op}() {{ (sum, bits) = (sum + {op}, &bits[1..]); }}");
    }
    let mut seed = 1_u64;
    for trace in 0..120 {
        let (mut state, mut sum, mut bits, mut rows) = (9, 0, Vec::new(), String::new());
        for _ in 0..[8, 8, 9, 8, 9][trace % 5] * usize::from(trace > 0) {
            seed = seed
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            let bit = (seed >> 63) as usize;
            state = next(state, bit);
            sum += state % operations;
            bits.push(bit);
            let _ = write!(rows, "op{} sum = {sum}; ", state % operations);
        }
        let _ = writeln!(source, "trace! {{ walk(&{bits:?}) -> {sum}; {rows} }}");
    }
    source + "sum } " + MAIN
}
