//! Plays one trace as a `#[test]`, for `check = "test"`.

use super::finding::Site;
use super::handle::{Replay, play};
use super::script::Job;
use super::wire::{decode, wire};
use super::wording::word;

/// A job of one script, with `file:line:column` for its call and then for each row.
pub struct TestCase {
    pub job: Job,
    pub locations: Vec<String>,
}

wire!(struct TestCase { job, locations });

/// The body of the `#[test]` for one trace.
#[track_caller]
pub fn test(case: &str, trace: fn(Replay)) {
    let case: TestCase = decode(case).expect("the macro and its run-time library are one release");
    let case = Box::leak(Box::new(case));
    let outcome = play(&case.job, &case.job.scripts[0], trace, |_| {});
    let mut report = String::new();
    for finding in &outcome.findings {
        let location = match finding.site {
            Site::Call | Site::Result => &case.locations[0],
            Site::Row(row) | Site::Cell(row, _) => &case.locations[row + 1],
        };
        let wording = word(finding, &case.job.names);
        report += &format!("{}\nhelp: {}\n --> {location}\n", wording.message(), wording.help());
    }
    assert!(report.is_empty(), "{report}");
    assert!(outcome.ending.is_complete(), "the run of this trace did not come to an end");
}
