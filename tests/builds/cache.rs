//! The cache saves work, and never changes an answer.

use std::fs;
use std::path::PathBuf;

use crate::{INFERRED, Spy, library};

#[test]
fn a_probe_is_compiled_again_only_when_what_it_reaches_changes() {
    let divisor = "u32::from(include_bytes!(\"divisor\")[0] - b'0') + extra::MORE";
    let source = format!("mod extra;{}", INFERRED.replace("n / 2", &format!("n / ({divisor})")));
    let mut user = library(&source);
    user.write("src/divisor", "2").write("src/extra.rs", "pub const MORE: u32 = 0;");
    let spy = Spy::on(&mut user);
    user.cargo(&["check"]).succeeds();
    assert_eq!(spy.probes(), 1);

    user.write("src/lib.rs", &format!("pub fn unrelated() {{}}\n{source}"));
    user.cargo(&["check"]).succeeds();
    assert_eq!(spy.probes(), 0);

    user.write("src/divisor", "4");
    user.cargo(&["check"]).fails_with("`n` is 1, but the trace expects 2");
    user.write("src/divisor", "2").write("src/extra.rs", "pub const MORE: u32 = 3;");
    user.cargo(&["check"]).fails_with("`n` is 0, but the trace expects 2");
}

#[test]
fn damaged_entries_are_made_again() {
    let mut user = library("");
    let mark = format!("mark of {}", user.name());
    user.write("src/lib.rs", &INFERRED.replace("n / 2", &format!("None.expect({mark:?})")));
    let spy = Spy::on(&mut user);
    user.cargo(&["check"]).fails_with(&mark);
    let log = spy.take().join("\n");
    let support = log.lines().find_map(|line| line.split_once("__from_traces=")).unwrap().1;
    let support = PathBuf::from(support);

    // Other tests share the cache, so only this test's entries are touched.
    let mut damaged = 0;
    for entry in fs::read_dir(support.parent().unwrap()).unwrap() {
        let path = entry.unwrap().path();
        if let Some(text) = fs::read_to_string(&path).ok().filter(|text| text.contains(&mark)) {
            fs::write(path, text.replace("mark of", "dirt on")).unwrap();
            damaged += 1;
        }
    }
    assert_ne!(damaged, 0);
    let mut bytes = fs::read(&support).unwrap();
    let text = b"(no message)";
    let at = bytes.windows(text.len()).rposition(|it| it == text).unwrap();
    bytes[at] = b'[';
    fs::write(&support, bytes).unwrap();

    user.cargo(&["check"]).fails_with(&mark);
    assert!(spy.take().iter().any(|line| line.contains("/support.rs ")));
}
