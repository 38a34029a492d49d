//! Whatever a trace writes as a literal is varied, and written back so that it compiles.

use crate::build::Build;

/// The trace shows only that `rare` is false. The question must have `smallest`, and answer itself.
#[track_caller]
fn assert_asks(items: &str, parameters: &str, rare: &str, head: &str, smallest: &str) {
    let mut build = Build::of(&format!(
        "#![allow(unused)]
        {items}
        #[from_traces::from_traces]
        fn f({parameters}) -> u8 {{
            let count: u8 = 0;
            #[op] fn once() {{ count += 1; }}
            #[pred] fn rare() -> bool {{ count == 0 && {{ {rare} }} }}
            trace! {{ {head} -> 1; once; }}
            count
        }}"
    ));
    let offered = build.warning().traces().concat();
    assert_eq!(offered, format!("trace! {{ {smallest} -> 1; once; }}"));
    build.edit("trace!", &format!("{offered} trace!")).is_silent();
}

#[test]
fn numbers() {
    assert_asks("", "n: i32", "n == -4711", "f(3)", "f(-4711)");
    assert_asks("", "n: u16", "n.checked_add(1).is_none()", "f(3)", "f(65535)");
    assert_asks("", "x: f64", "x < 0.0", "f(2.5)", "f(-1.0)");
}

#[test]
fn text() {
    assert_asks("", "c: char", "!c.is_ascii()", "f('a')", "f('é')");
    assert_asks("", "s: &str", "s.starts_with(\"<!--\")", "f(\"<a>\")", "f(\"<!--\")");
    assert_asks("", "s: String", "s.is_empty()", "f(\"a\".to_owned())", "f(\"\".to_owned())");
}

#[test]
fn sequences() {
    assert_asks("", "v: &[u32]", "v.len() == 4", "f(&[3, 2])", "f(&[1, 1, 1, 1])");
    assert_asks(
        "",
        "v: Vec<Vec<u8>>",
        "v.iter().any(Vec::is_empty)",
        "f(vec![vec![2]])",
        "f(vec![vec![]])",
    );
    assert_asks("", "v: [u8; 2]", "v[0] == v[1]", "f([3, 2])", "f([1, 1])");
}

#[test]
fn tuples_and_options() {
    assert_asks(
        "",
        "p: (bool, Option<u8>)",
        "p.0 && p.1.is_none()",
        "f((false, Some(3)))",
        "f((true, None))",
    );
}

#[test]
fn fields_and_variants() {
    let items = "enum Shape { Dot, Circle(u8) } struct Figure { shape: Shape, z: u8 }";
    assert_asks(
        items,
        "it: &Figure",
        "matches!(it.shape, Shape::Circle(7)) && it.z == 0",
        "f(&Figure { shape: Shape::Dot, z: 2 })",
        "f(&Figure { shape: Shape::Circle(7), z: 0 })",
    );
}

#[test]
fn the_set_up_and_a_parser_that_panics() {
    let items = "struct Tree(usize);
        impl Tree {
            fn parse(text: &str) -> Tree {
                let depth = text.len() / 2;
                assert!(depth > 0 && text == \"(\".repeat(depth) + &\")\".repeat(depth));
                Tree(depth)
            }
        }";
    let [head, smallest] = ["(())", "()"].map(|it| format!("let t = Tree::parse({it:?}); f(&t)"));
    assert_asks(items, "tree: &Tree", "tree.0 < 2", &head, &smallest);
}

#[test]
fn the_receiver_of_a_method() {
    let build = Build::of(
        "struct Stack { items: Vec<u8> }
        impl Stack {
            #[from_traces::from_traces]
            fn clear(&mut self) {
                #[op] fn pop() { self.items.pop().unwrap(); }
                #[pred] fn is_empty() -> bool { self.items.is_empty() }
                trace! { let mut stack = Stack { items: vec![1, 2] }; stack.clear(); pop; pop; }
            }
        }",
    );
    let expected = "trace! { let mut stack = Stack { items: vec![] }; stack.clear(); pop; }";
    assert_eq!(build.warning().traces(), [expected]);
}
