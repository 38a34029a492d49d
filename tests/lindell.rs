//! The `lindell` example against oracles that share no code with it.

#[path = "../examples/lindell/blocks.rs"]
mod blocks;
#[path = "../examples/lindell/cli.rs"]
mod cli;
#[path = "../examples/lindell/order.rs"]
mod order;
#[path = "../examples/lindell/stack.rs"]
mod stack;
#[path = "../examples/lindell/tree.rs"]
mod tree;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::cmp::Ordering::{self, Equal, Greater, Less};

use order::compare;
use stack::{Side, Stack};
use tree::Tree;

/// A tree as the oracles see it: the list of its subtrees.
#[derive(Clone, Default)]
struct Shape(Vec<Shape>);

impl Shape {
    /// Every ordered tree with `nodes` nodes: a first subtree, put into a tree of the other nodes.
    fn all(nodes: usize) -> Vec<Shape> {
        if nodes == 1 {
            return vec![Shape::default()];
        }
        let mut all = Vec::new();
        for size in 1..nodes {
            for first in Shape::all(size) {
                for mut rest in Shape::all(nodes - size) {
                    rest.0.insert(0, first.clone());
                    all.push(rest);
                }
            }
        }
        all
    }

    /// The tree in which every node on level `i` has `degrees[i]` children.
    fn full(degrees: &[usize]) -> Shape {
        match degrees {
            [] => Shape::default(),
            [degree, below @ ..] => Shape(vec![Shape::full(below); *degree]),
        }
    }

    /// Often gives siblings one size, since only then does the algorithm have to count.
    fn random(nodes: usize, random: &mut Random) -> Shape {
        let (mut left, mut children) = (nodes - 1, Vec::new());
        while left > 0 {
            let copies = 1 + random.below(left.min(3));
            let size = 1 + random.below(left / copies);
            let model = Shape::random(size, random);
            for _ in 0..copies {
                children.push(match random.below(3) {
                    0 => Shape::random(size, random),
                    _ => model.clone(),
                });
            }
            left -= copies * size;
        }
        Shape(children)
    }

    fn shuffle(&mut self, random: &mut Random) {
        for i in 0..self.0.len() {
            self.0[i].shuffle(random);
            self.0.swap(i, random.below(i + 1));
        }
    }

    /// Redraws one small subtree at its old size, so that only a deep comparison can tell.
    fn disturb(&mut self, random: &mut Random) {
        let mut large: Vec<_> = self.0.iter_mut().filter(|child| child.size() > 3).collect();
        match large.len() {
            0 => *self = Shape::random(self.size(), random),
            count => large[random.below(count)].disturb(random),
        }
    }

    fn size(&self) -> usize {
        1 + self.0.iter().map(Shape::size).sum::<usize>()
    }

    fn text(&self) -> String {
        format!("({})", self.0.iter().map(Shape::text).collect::<String>())
    }

    fn tree(&self) -> Tree {
        Tree::parse(&self.text()).unwrap()
    }

    /// Equal for two trees just if they are isomorphic. It knows nothing of Lindell's order.
    fn canonical_form(&self) -> String {
        let mut children: Vec<String> = self.0.iter().map(Shape::canonical_form).collect();
        children.sort();
        format!("({})", children.concat())
    }

    fn key(&self) -> Key {
        let mut child_sizes: Vec<usize> = self.0.iter().map(Shape::size).collect();
        let mut children: Vec<Key> = self.0.iter().map(Shape::key).collect();
        child_sizes.sort();
        children.sort();
        Key { size: self.size(), degree: self.0.len(), child_sizes, children }
    }
}

/// The order's definition: the derived `Ord` compares these fields in turn.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    size: usize,
    degree: usize,
    child_sizes: Vec<usize>,
    children: Vec<Key>,
}

/// A linear congruential generator, so that every run sees the same trees.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }
}

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct CountingAllocator;

// SAFETY: every request goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// The verdict and the stack's peak. Besides that stack, a comparison must get by with its fixed
/// set of variables, so every call also checks that it allocated nothing.
fn measure(a: &Tree, b: &Tree) -> (Ordering, usize) {
    let (mut stack, before) = (Stack::default(), ALLOCATIONS.get());
    let verdict = compare(a, b, &mut stack);
    assert_eq!(ALLOCATIONS.get(), before, "the comparison allocated");
    (verdict, stack.peak_bits())
}

fn bit_bound(nodes: usize) -> usize {
    (13.0 * (nodes as f64).log2()) as usize
}

fn run(args: &[&str]) -> Result<String, String> {
    cli::run(&args.iter().map(|&arg| arg.to_owned()).collect::<Vec<_>>())
}

/// Compares each of `shapes` with each, and gives the number of pairs.
fn check_all_pairs(shapes: &[Shape]) -> usize {
    let all: Vec<_> = shapes.iter().map(|s| (s, s.tree(), s.key())).collect();
    for (a, tree_a, key_a) in &all {
        for (b, tree_b, key_b) in &all {
            let (verdict, bits) = measure(tree_a, tree_b);
            assert_eq!(verdict, key_a.cmp(key_b), "{} {}", a.text(), b.text());
            assert!(bits <= bit_bound(key_a.size), "{} {}", a.text(), b.text());
        }
    }
    all.len() * all.len()
}

#[test]
fn agrees_with_the_definition_on_all_equally_large_trees_up_to_8_nodes() {
    let pairs = (1..=8).map(|nodes| check_all_pairs(&Shape::all(nodes)));
    assert_eq!(pairs.sum::<usize>(), 203_456);
}

#[test]
fn agrees_with_the_definition_on_trees_of_different_sizes() {
    check_all_pairs(&(1..=6).flat_map(Shape::all).collect::<Vec<_>>());
}

/// Eight nodes are too few for a block with several ranks.
#[test]
fn agrees_with_the_definition_on_all_blocks_of_three_4_node_trees() {
    let members = Shape::all(4);
    let block = |i: usize| [i % 5, i / 5 % 5, i / 25].map(|j| members[j].clone());
    let shapes: Vec<_> = (0..125).map(|i| Shape(block(i).into())).collect();
    check_all_pairs(&shapes);
}

#[test]
fn agrees_with_canonical_forms_on_large_shuffled_trees() {
    let mut random = Random(1992);
    let mut verdicts = Vec::new();
    for round in 0..120 {
        let a = Shape::random(200 + random.below(200), &mut random);
        let mut b = a.clone();
        if round % 4 > 0 {
            b.disturb(&mut random);
        }
        b.shuffle(&mut random);

        let (verdict, bits) = measure(&a.tree(), &b.tree());
        let isomorphic = a.canonical_form() == b.canonical_form();
        assert_eq!(verdict == Equal, isomorphic, "{} {}", a.text(), b.text());
        assert_eq!(verdict, a.key().cmp(&b.key()), "{} {}", a.text(), b.text());
        assert!(bits <= bit_bound(a.size()), "{}", a.text());
        verdicts.push(verdict);
    }
    for wanted in [Less, Equal, Greater] {
        let count = verdicts.iter().filter(|&&verdict| verdict == wanted).count();
        assert!(count >= 15, "only {count} pairs are {wanted:?}");
    }
}

#[test]
fn peak_bits_grow_with_the_logarithm_of_the_size() {
    let peak = |degrees: &[usize]| {
        let tree = Shape::full(degrees).tree();
        measure(&tree, &tree).1
    };
    for doublings in 1..=8 {
        // The deepest stack: twice the nodes cost one more frame.
        assert_eq!(peak(&vec![2; doublings]), 13 * doublings);
        // The widest frame: twice the nodes cost one more bit in each field.
        assert_eq!(peak(&[1 << doublings]), 7 + 6 * doublings);
    }
    // Depth alone costs nothing.
    assert_eq!(peak(&[1; 200]), 0);
}

#[test]
fn a_path_of_10_000_nodes_needs_no_call_stack() {
    let path = "(".repeat(10_000) + &")".repeat(10_000);
    // Under 7 bytes a level: too little for recursion in parsing, comparing or dropping.
    let thread = std::thread::Builder::new().stack_size(64 * 1024);
    let report = thread.spawn(move || run(&[&path, &path])).unwrap();
    assert_eq!(report.join().unwrap().unwrap(), "isomorphic (peak stack: 0 bits)");
}

#[test]
fn the_stack_holds_the_deepest_and_the_widest_frames_that_a_tree_can_ask_for() {
    let mut random = Random(7);
    for block_lens in [&[2; 64][..], &[usize::MAX], &[3, 1000, 2, 65_536, 7]] {
        let (mut stack, mut frames) = (Stack::default(), Vec::new());
        for &len in block_lens {
            let side = [Side::S, Side::T][random.below(2)];
            let frame = (random.below(len), 0, len, random.below(len), len - 1, side);
            stack.push(frame, len);
            frames.push(frame);
        }
        while let Some(frame) = frames.pop() {
            assert_eq!(stack.pop(), frame);
        }
        assert_eq!(stack, []);
    }
}

#[test]
fn the_command_line_gives_verdicts() {
    let verdict = |a, b| run(&[a, b]).unwrap();
    assert!(verdict("(()(()))", " ( (())\n() ) ").starts_with("isomorphic"));
    assert!(verdict("()", "(())").starts_with("not isomorphic: the first tree sorts before"));
    assert!(verdict("(())", "()").starts_with("not isomorphic: the first tree sorts after"));

    let demo = run(&[]).unwrap();
    assert!(demo.contains("  isomorphic") && demo.contains("  not isomorphic"));
    assert!(
        run(&["--trace", "()", "(())"]).unwrap().starts_with("trace! { compare(&tree(\"(0)\")")
    );
    assert!(run(&["--help"]).unwrap().starts_with("usage:"));
}

#[test]
fn the_command_line_refuses_malformed_trees() {
    for (text, reason) in [
        ("", "it is empty; the smallest tree is '()'"),
        ("  ", "it is empty; the smallest tree is '()'"),
        ("((()", "it ends too early, with 2 ')' missing"),
        (")(", "the ')' at character 1 closes nothing"),
        ("(()))", "the ')' at character 5 closes nothing"),
        ("() ()", "the '(' at character 4 starts a second root"),
        ("(1)", "character 2 is '1'; write only '(' and ')'"),
        ("(\u{a0}é)", "character 3 is 'é'; write only '(' and ')'"),
    ] {
        assert_eq!(run(&[text, "()"]), Err(format!("first tree: {reason}")));
        assert_eq!(run(&["()", text]), Err(format!("second tree: {reason}")));
    }
}

#[test]
fn the_command_line_refuses_other_than_two_trees() {
    for args in [&["()"][..], &["()", "()", "()"]] {
        let refusal = run(args).unwrap_err();
        assert!(refusal.starts_with(&format!("expected 2 trees, got {}", args.len())));
        assert!(refusal.contains("usage:"));
    }
}
