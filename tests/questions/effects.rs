//! Code with side effects is not run on invented inputs, and the code around a program informs them.

use std::fs;

use crate::build::Build;
use crate::support::Crate;

/// No trace shows that `count(0)` takes no step.
const COUNT: &str = "
    #[from_traces::from_traces(OPTIONS)]
    fn count(mut n: u8) -> u8 {
        let _ = note(n);
        #[op] fn down() { n -= 1; }
        #[pred] fn done() -> bool { n == 0 }
        trace! { count(2) -> 0; down; down; }
        n
    }";

fn count(options: &str, items: &str) -> String {
    COUNT.replace("OPTIONS", options) + items
}

/// The build of a program that writes a file named after its argument, and the names of the files.
fn writing(options: &str) -> (Build, Vec<String>) {
    let outside = Crate::new();
    let folder = outside.path().join("written");
    fs::create_dir(&folder).unwrap();
    let note = format!(
        "
        use std::fs::File as F;
        fn note(n: u8) {{ F::create(std::path::Path::new({folder:?}).join(n.to_string())).unwrap(); }}"
    );
    let build = Build::of(&count(options, &note));
    let files = fs::read_dir(folder).unwrap();
    (build, files.map(|it| it.unwrap().file_name().into_string().unwrap()).collect())
}

#[test]
fn a_program_that_writes_files_runs_only_on_its_traces() {
    let (build, files) = writing("");
    let message = &build.warning().message;
    assert!(message.starts_with("`count` was not explored"), "{message}");
    assert!(message.contains("`std::fs::File::create` at main.rs:11"), "{message}");
    assert!(message.contains("explore = true"), "{message}");
    assert_eq!((build.warnings.len(), files), (1, vec!["2".to_owned()]));
}

#[test]
fn explore_true_runs_it_on_other_inputs() {
    let (build, files) = writing("explore = true");
    assert!(build.warning().message.contains("count(0)"), "{}", build.transcript());
    assert!(files.contains(&"0".to_owned()), "{files:?}");
}

#[test]
fn explore_false_says_nothing() {
    let (build, files) = writing("explore = false");
    build.is_silent();
    assert_eq!(files, ["2"]);
}

#[test]
fn strict_refuses_it() {
    let (build, files) = writing("strict");
    assert!(build.transcript().starts_with("error: `count` was not"), "{}", build.transcript());
    assert_eq!(files, ["2"]);
}

#[test]
fn effects_that_it_does_not_reach_do_not_count() {
    let items = "
        use std::{fs, io::Write};
        fn note(n: u8) { writeln!(Vec::new(), \"{n}\").unwrap(); }
        fn main() { println!(\"{:?}\", fs::read(count(1).to_string())); }";
    let build = Build::of(&count("", items));
    assert!(build.warning().message.contains("count(0)"), "{}", build.transcript());
}

#[test]
fn an_impl_in_a_file_that_nothing_names_counts() {
    let items = "struct Note; fn note(_: u8) -> Note { Note }";
    let mut build = Build::of(&count("", items));
    assert!(build.warning().message.contains("count(0)"), "{}", build.transcript());
    build.user.write(
        "far.rs",
        "impl Drop for crate::Note { fn drop(&mut self) { std::process::id(); } }",
    );
    let message = &build.edit("struct Note;", "mod far; struct Note;").warning().message;
    assert!(message.contains("`std::process::id` at far.rs:1"), "{message}");
}

#[test]
fn the_variants_of_an_enum_in_another_module_are_tried() {
    let build = Build::of(
        "
        mod model {
            #[derive(Clone, Copy, Debug, PartialEq)]
            pub enum Size { Small, Medium, Huge }
            impl Size { pub fn steps(self) -> u8 { [1, 2, 0][self as usize] } }
        }
        use model::Size;

        #[from_traces::from_traces]
        fn count(size: Size) -> u8 {
            let mut n: u8 = size.steps();
            #[op] fn down() { n -= 1; }
            #[pred] fn done() -> bool { n == 0 }
            trace! { count(Size::Medium) -> 0; down; down; }
            n
        }",
    );
    let message = build.warning().message.replace(' ', "");
    assert!(message.contains("count(Size::Huge)"), "{message}");
}

#[test]
fn a_constant_in_a_helper_is_tried() {
    let build = Build::of(
        "
        fn steps(key: u32) -> u8 { if key == 739_184_265 { 0 } else { 2 } }

        #[from_traces::from_traces]
        fn count(key: u32) -> u8 {
            let mut n: u8 = steps(key);
            #[op] fn down() { n -= 1; }
            #[pred] fn done() -> bool { n == 0 }
            trace! { count(1) -> 0; down; down; }
            n
        }",
    );
    let message = build.warning().message.replace('_', "");
    assert!(message.contains("count(739184265)"), "{message}");
}
