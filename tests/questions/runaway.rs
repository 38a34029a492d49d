//! An explored run that hangs or crashes neither fails the build nor ends the search.

use crate::build::Build;

/// `n == 0` leads to `mishap`. `n == 700` is a harmless situation that no row shows either.
fn questions(mishap: &str) -> Vec<String> {
    let build = Build::of(&format!(
        "fn deep(n: u64) -> u64 {{ if n == u64::MAX {{ 0 }} else {{ deep(n + 1) / 2 }} }}

        #[from_traces::from_traces]
        fn f(n: u64) -> u64 {{
            let out: u64 = 0;
            #[op] fn work() {{ if n == 0 {{ {mishap} }} out += 1; }}
            #[pred] fn zero() -> bool {{ out == 0 && n == 0 }}
            #[pred] fn large() -> bool {{ out == 0 && n == 700 }}
            trace! {{ f(3) -> 1; work; }}
            out
        }}"
    ));
    build.warning();
    build.warnings.iter().map(|it| it.message.lines().nth(1).unwrap().to_owned()).collect()
}

#[test]
fn the_search_goes_on() {
    for mishap in [
        "while n == 0 { std::hint::spin_loop() }",
        "out = deep(n);",
        "let mut all = Vec::new(); while n == 0 { all.push(vec![1u8; 1 << 20]) }",
        "out = vec![1u8; 1 << 40].len() as u64;",
        "std::thread::sleep(std::time::Duration::MAX);",
    ] {
        let expected = [
            "the inferred guard takes `work`, and on `f(0)` that hangs, overflows the stack or runs out of memory",
            "the inferred guard takes `work`, and on `f(700)` that gives `1`",
        ];
        assert_eq!(questions(mishap), expected, "{mishap}");
    }
}

#[test]
fn a_loop_of_steps_that_never_ends() {
    let build = Build::of(
        "#[from_traces::from_traces]
        fn zeros(mut n: u32) -> Vec<u32> {
            let seen: Vec<u32> = Vec::new();
            #[op] fn halve() { seen.push(n); n /= 2; }
            #[pred] fn odd() -> bool { n % 2 == 1 }
            #[pred] fn zero() -> bool { n == 0 }
            trace! { zeros(4) -> [4, 2]; halve; halve; }
            trace! { zeros(3) -> []; }
            seen
        }",
    );
    let question = build.warning();
    assert!(
        question.message.contains("on `zeros(0)` that does not come to an end"),
        "{question:?}"
    );
}
