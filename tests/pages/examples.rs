//! The paper's two programs. `UPDATE_EXPECT=1` rewrites the README's picture.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::OnceLock;
use std::{env, fs};

use crate::support::{CHECKOUT, Crate};

const MAIN: &str = r#"
#![allow(unused)]
mod blocks; mod matching; mod order; mod secrets; mod stack; mod tree; mod wide;

fn main() {
    let lindell = order::lindell::compare_program();
    for edge in lindell.edges().iter().filter(|edge| !edge.witnesses().is_empty()) {
        println!("{edge}");
    }
    let guard = lindell.edge("init", "equal").unwrap().guard();
    print!("\0{guard}\0{}\0{}", lindell.to_svg(), matching::confidential::same_text_program().to_svg());
    print!("\0{}", wide::wide_program().to_mermaid());
}"#;

/// What `MAIN` prints, in its parts.
fn printed(part: usize) -> &'static str {
    static PRINTED: OnceLock<String> = OnceLock::new();
    let printed = PRINTED.get_or_init(|| {
        let user = Crate::from_example("lindell");
        for file in ["matching.rs", "secrets.rs"] {
            let path = Path::new(CHECKOUT).join("examples/string_matching").join(file);
            user.write(&format!("src/{file}"), &fs::read_to_string(path).unwrap());
        }
        for file in ["src/order.rs", "src/matching.rs"] {
            let source = user.read(file).replace("#[from_traces]", "#[from_traces(inspect)]");
            user.write(file, &source.replace("\nmod ", "\npub mod "));
        }
        let rows: String = (0..500).map(|label| format!("idle@{label};")).collect();
        let wide = format!("pub fn wide() {{ #[op] fn idle() {{}} trace! {{ wide(); {rows} }} }}");
        let attribute = "#[from_traces::from_traces(inspect, check = \"test\")]";
        user.write("src/wide.rs", &format!("{attribute} {wide}"));
        user.write("src/main.rs", MAIN).cargo(&["run"]).succeeds().stdout
    });
    printed.split('\0').nth(part).unwrap()
}

#[test]
fn lindell_has_its_46_edges_and_a_witness_for_each() {
    let flow = [
        ("start", "init"),
        ("init enter_child enter_pair leave_child", "less next_block equal greater"),
        ("next_block", "enter_child first_rank"),
        ("less equal greater", "end leave_child leave_pair"),
        ("first_rank", "search_in_s"),
        ("search_in_s next_rival_in_t next_candidate_in_s", "enter_pair"),
        ("search_in_t next_rival_in_s next_candidate_in_t", "enter_pair"),
        ("leave_pair", "next_rival_in_t search_in_t next_candidate_in_s greater"),
        ("leave_pair", "next_rival_in_s next_rank next_candidate_in_t less"),
        ("next_rank", "next_block equal search_in_s"),
    ];
    let mut expected = BTreeSet::new();
    for (sources, targets) in flow {
        for from in sources.split(' ') {
            expected.extend(targets.split(' ').map(|to| format!("{from} -> {to}")));
        }
    }
    assert_eq!((expected.len(), printed(0).lines().count()), (46, 46));
    assert_eq!(printed(0).lines().map(str::to_owned).collect::<BTreeSet<_>>(), expected);
    assert_eq!(printed(1), "matches!(shallow_order(s, t), Equal) && !blocks_left()");
}

#[test]
fn lindell_has_each_shared_decision_once_and_fits_a_page() {
    for label in ["match shallow_order(s, t)", "equal_so_far", "1. at_roots()"] {
        assert_eq!(printed(2).matches(&format!(">{label}</text>")).count(), 1, "{label}");
    }
    let width = printed(2).split("width=\"").nth(1).and_then(|it| it.split('"').next());
    assert!(width.unwrap().parse::<usize>().unwrap() < 1200, "{width:?}");
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let path = Path::new(CHECKOUT).join("docs/string_matching.svg");
    if env::var_os("UPDATE_EXPECT").is_some() {
        fs::write(&path, printed(3)).unwrap();
    }
    let is_current = fs::read_to_string(path).unwrap().replace("\r\n", "\n") == printed(3);
    assert!(is_current, "run `UPDATE_EXPECT=1 cargo test --test pages`");
}

#[test]
fn mermaid_says_what_to_do_past_500_edges() {
    let head: Vec<&str> = printed(4).lines().take(3).collect();
    assert_eq!((head[0], printed(4).matches("-->").count()), ("flowchart TD", 501));
    assert!(head[1].starts_with("    %% By default, Mermaid draws at most 500 edges"), "{head:?}");
    assert!(head[2].starts_with("    %% Pass `maxEdges: 501, maxTextSize: 50000`"), "{head:?}");
}
