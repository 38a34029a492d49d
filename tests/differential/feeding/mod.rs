//! Random machines over bytes do the same by `resume`, `feed` and `feed_slice` as a plain loop does,
//! wherever their input is cut and whichever outputs stop them.

mod machine;
mod parts;

use machine::Machine;

use crate::binary::Binary;
use crate::support::Outcome;

#[test]
fn resume_feed_and_feed_slice_agree_with_a_plain_loop() {
    let seeds = crate::seeds(32);
    let count = seeds.clone().count();
    let modules = seeds.map(|seed| (format!("seed{seed}"), Machine::new(seed).module()));
    let binary = Binary::new("feeding", include_str!("../user/feeding.rs"), modules);
    let notes = Outcome::of(binary.rustc().env("FROM_TRACES_SHOW_FLOW", "1")).succeeds().stderr;
    let reasons = binary.run();

    // The machines and their inputs must be varied enough for that to mean something.
    for note in ["runs of bytes at once", "one byte at a time", "stays in place"] {
        let found = notes.matches(note).count();
        assert!(found >= count / 8, "only {found} times {note:?}");
    }
    for reason in ["Cut", "Stopped", "Finished", "Panicked"] {
        let found = reasons.matches(reason).count();
        assert!(found >= count / 8, "only {found} machines were {reason}");
    }
}
