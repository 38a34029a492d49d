//! Values are checked whatever drives the compiler.

use std::fs;

use crate::support::{Crate, Outcome, facade, rustc};
use crate::{INFERRED, Spy, WRONG_CELL, library, script, with_wrong_cell, written};

/// The target folder is not the crate's own, here as in all of these tests.
#[test]
fn every_cargo_command_checks_values() {
    let user = library("");
    for command in [&["check"][..], &["clippy"], &["doc", "--no-deps"], &["test", "--lib"]] {
        user.write("src/lib.rs", INFERRED);
        assert_eq!(user.cargo(command).succeeds().stderr, "");
        user.write("src/lib.rs", &with_wrong_cell(INFERRED));
        user.cargo(command).fails_with(WRONG_CELL);
    }
}

#[test]
fn a_wrapper_sees_the_crate_but_not_the_probe() {
    let mut user = library("");
    // A program that the cache cannot know.
    let source = INFERRED.replace("halvings", &user.name().replace('-', "_"));
    let log = user.write("src/lib.rs", &with_wrong_cell(&source)).path().join("log");
    let wrapper = script(&user, "wrapper", &format!("echo \"$@\" >> {log:?}\nexec \"$@\""));
    user.set("RUSTC_WRAPPER", wrapper).cargo(&["check"]).fails_with(WRONG_CELL);
    let log = user.read("log");
    assert!(log.contains("src/lib.rs") && !log.contains("probe.rs"), "{log}");
}

#[test]
fn capping_lints_does_not_make_a_crate_a_dependency() {
    let user = library(&with_wrong_cell(&written()));
    user.cargo(&["rustc", "--", "--cap-lints=allow"]).fails_with(WRONG_CELL);
}

#[test]
fn the_source_tree_may_be_read_only() {
    let user = library("");
    user.write("src/lib.rs", &INFERRED.replace("halvings", &user.name().replace('-', "_")));
    user.command("metadata").output().unwrap();
    let chmod = |mode| Outcome::of(user.program("chmod").args(["-R", mode, "."])).succeeds();
    // Root may write anyway, so look for traces of that too.
    let changed =
        || ["", "src"].map(|it| fs::metadata(user.path().join(it)).unwrap().modified().unwrap());
    let before = changed();
    chmod("a-w");
    let outcome = user.cargo(&["check"]);
    chmod("u+w");
    outcome.succeeds();
    assert_eq!(changed(), before);
}

#[test]
fn bare_compilers_fill_one_cache_at_the_same_time() {
    let (mut user, facade) = (Crate::new(), facade());
    let spy = Spy::on(&mut user);
    let build = |copy: usize| {
        let (file, is_right) = (format!("copy{copy}.rs"), copy < 2);
        user.write(&file, &if is_right { INFERRED.to_owned() } else { with_wrong_cell(INFERRED) });
        let outcome = Outcome::of(&mut rustc(&user, &facade, &file));
        if is_right { outcome.succeeds() } else { outcome.fails_with(WRONG_CELL) }
    };
    std::thread::scope(|scope| (0..4).for_each(|copy| drop(scope.spawn(move || build(copy)))));
    assert_ne!(spy.probes(), 0);
    (0..4).for_each(|copy| drop(build(copy)));
    assert_eq!(spy.probes(), 0);
}
