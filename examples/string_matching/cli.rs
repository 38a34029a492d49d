//! The command line: arguments in, text out.

use std::ffi::OsString;

use crate::matching::same_text;
use crate::secrets::Secrets;

const USAGE: &str = "\
usage: string_matching [LIST LIST]

Tells whether two lists of pieces spell the same text. With no arguments, shows a demo.
Commas separate the pieces: ab,ab,a";

const DEMO: [(&str, &str); 3] = [("abab,ab,ab,ab", "ab,aba,bab,ab"), ("ba,a", "b,ab"), ("a", "aa")];

/// What to print for `args`, or why they are refused.
pub fn run(args: Vec<OsString>) -> Result<String, String> {
    let args = args.into_iter().map(OsString::into_string);
    let args: Result<Vec<String>, OsString> = args.collect();
    match &args.map_err(|arg| format!("{arg:?} is not UTF-8"))?[..] {
        [] => Ok(demo()),
        [flag] if flag == "-h" || flag == "--help" => Ok(USAGE.to_owned()),
        [a, b] => Ok(verdict(a, b)),
        args => Err(format!("expected 2 lists, got {}\n\n{USAGE}", args.len())),
    }
}

fn demo() -> String {
    let reports = DEMO.map(|(a, b)| format!("{a} against {b}\n  {}", verdict(a, b)));
    reports.join("\n")
}

fn verdict(a: &str, b: &str) -> String {
    let [a, b]: [Vec<&str>; 2] = [a, b].map(|list| list.split(',').collect());
    let secrets = Secrets::new(&a, &b);
    let verdict = if same_text(&secrets) { "the same text" } else { "different texts" };
    format!("{verdict} (substring queries: {})", secrets.queries())
}
