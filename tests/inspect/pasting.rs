//! One crate with recordings pasted into their programs, which then explores the paper's programs
//! as printed. Its `main` is `user/main.rs`.

use std::fs;
use std::path::Path;

use from_traces::inspect::explore;
use proptest::strategy::Just;

use crate::programs::ShopInput::{Order, Pay};
use crate::programs::*;
use crate::recording::ready;
use crate::support::{CHECKOUT, Crate};

fn source(file: &str) -> String {
    fs::read_to_string(Path::new(CHECKOUT).join(file)).unwrap()
}

#[track_caller]
fn replace(text: &str, old: &str, new: &str) -> String {
    assert_eq!(text.matches(old).count(), 1, "{old}");
    text.replace(old, new)
}

fn programs_with_recordings() -> String {
    let words = ["a|b", "\"q\" \\ ; é\n", ""].map(String::from).to_vec();
    let parts = |top| [(0, (top, Some(Box::new(1)))), (1, (0.0, None))].into();
    let nothing = explore(Just(()), |()| largest_record::<&str>(&[])).cases(1).run();
    let till = explore(Just(()), |()| Till::record([1, 0, 2], drop)).cases(1).run();
    let recordings = [
        ("till", till.findings()[0].trace().to_owned()),
        ("gcd", gcd_record(u64::MAX, 1 << 40).to_string()),
        ("largest", largest_record(&[u64::MAX, 3]).to_string()),
        ("largest", largest_record(&[("a", '|'), ("b|", '\'')]).to_string()),
        ("largest", nothing.findings()[0].trace().to_owned()),
        ("halve", halve_record(6).to_string()),
        ("pour", Tank { level: 4 }.pour_record((5, false)).to_string()),
        ("next", Tank { level: 4 }.next_record().to_string()),
        ("next", Tank { level: 0 }.next_record().to_string()),
        ("sum", sum_record("-4 0 x 2").to_string()),
        ("join", join_record(words, '|').to_string()),
        ("strip", strip_record(b"a|\"\\\n'", &mut [b'x'; 2], b"*".to_vec()).to_string()),
        ("strip", strip_record(b"ba\xff", &mut [0; 2], Vec::new()).to_string()),
        ("share", ready(share_record(&parts(0.0))).to_string()),
        ("share", ready(share_record(&parts(-1.0))).to_string()),
        ("fields", Fields::record(["a|b,,c", ""], |_| {}).to_string()),
        ("shop", Shop::record(1, [Order("a|b"), Pay(2)], drop).to_string()),
        ("shop", Shop::record(3, [Order("\""), Pay(9), Order("")], drop).to_string()),
    ];
    let text = source("tests/inspect/programs.rs");
    // The findings are the witnesses that these lines excused.
    let text = replace(&text, "unwitnessed read -> read: \"nothing happens\";", "");
    let text = replace(&text, "unwitnessed start -> end: \"too dull\";", "");
    recordings.iter().fold(text, |text, (name, trace)| {
        let marker = format!("// More of {name}.");
        replace(&text, &marker, &format!("{trace}\n{marker}"))
    })
}

fn lindell_as_printed(order: &str) -> String {
    let order = replace(order, "block_matched() { equal_so_far }", "block_matched() { equal }");
    let (before, after) = order.split_once("// Not `equal`: a block is left").unwrap();
    // That trace was also the only witness of `enter_pair -> equal`.
    let other = r#"trace! { compare(&tree("(()())"), &tree("(()())"), &mut Stack::default()) -> Equal;
        ..; enter_pair; equal; ..; }"#;
    format!(
        "{}{other}{}",
        before.rsplit_once("trace!").unwrap().0,
        after.split_once('}').unwrap().1
    )
}

fn user_crate() -> Crate {
    let user = Crate::from_example("lindell");
    let manifest = replace(&user.read("Cargo.toml"), " }\n", ", features = [\"explore\"] }\n");
    let proptest = "proptest = { version = \"1\", default-features = false }";
    user.write("Cargo.toml", &(manifest + proptest));
    user.write("src/main.rs", &source("tests/inspect/user/main.rs"));
    user.write("src/programs.rs", &programs_with_recordings());
    user.write("src/printed.rs", &lindell_as_printed(&user.read("src/order.rs")));

    let matching = source("examples/string_matching/matching.rs");
    let matching = replace(&matching, "#[from_traces]", "#[from_traces(inspect)]");
    user.write("src/matching.rs", &replace(&matching, "::same_text;", "::same_text_record;"));
    let secrets = source("examples/string_matching/secrets.rs");
    let secrets = replace(&secrets, ".filter(|piece| !piece.is_empty())", "");
    user.write("src/secrets.rs", &secrets);
    user
}

#[test]
fn recordings_compile_and_exploring_finds_the_faults_of_the_paper() {
    let user = user_crate();
    let outcome = user.cargo(&["run"]).succeeds();
    assert_eq!(outcome.stderr, "", "no warning, and no word of the panics");
    let [matching, inch, found, recorded] = outcome.stdout.split("====\n").collect::<Vec<_>>()[..]
    else {
        panic!("{}", outcome.stdout);
    };
    let smallest = [
        r#"on ([""], ["", ""]), `same_text` panics"#,
        r#"on (["", ""], [""]), `same_text` panics"#,
    ];
    assert!(smallest.iter().any(|it| matching.starts_with(it)), "{matching}");
    assert!(matching.contains("// the guard of `next_both` panics"), "{matching}");

    // Trees of six nodes are the smallest that show the fault.
    let trees: Vec<_> = inch.split('"').skip(1).step_by(2).take(2).collect();
    assert!(trees.iter().all(|tree| tree.matches('(').count() == 6), "{inch}");
    assert!(inch.contains("Equal, but the reference gives"), "{inch}");
    assert!(inch.contains("never taken: ") && found.contains("next_rank"), "{inch}");

    // The reference's result is the expected one, so the finding's call fits the corrected program.
    let call = found.lines().next().unwrap();
    assert!(recorded.lines().count() > 100 && recorded.contains("| stack "), "{recorded}");
    let marker = "// Witnesses for the edges";
    let pasted = format!("{recorded}\n{call} ..; }}\n{marker}");
    user.write("src/order.rs", &replace(&user.read("src/order.rs"), marker, &pasted));
    user.write("src/main.rs", &source("examples/lindell/main.rs"));
    assert_eq!(user.cargo(&["build"]).succeeds().stderr, "");
}
