//! The lints that the crate forbids, so that an `allow` of them would be an error.

use std::fs;

use super::current::invocation;

/// Those on the command line, in the crate's root and in the file of the annotated item.
pub fn forbidden_lints() -> Vec<String> {
    let here = proc_macro::is_available().then(|| proc_macro::Span::call_site().local_file());
    let files = invocation().root.iter().chain(here.iter().flatten());
    let sources: Vec<_> = files.filter_map(|file| fs::read_to_string(file).ok()).collect();
    let written = sources.iter().flat_map(|source| source.split("forbid(").skip(1));
    let written = written.flat_map(|rest| rest.split(')').next().unwrap_or_default().split(','));
    let flags = invocation().line.values("--forbid");
    written.chain(flags).map(|lint| lint.trim().replace('-', "_")).collect()
}
