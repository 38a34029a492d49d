//! Runs the sections named on the command line, or all of them. See `docs/performance.md`.

mod build_cost;
mod code;
mod report;

use std::process::ExitCode;

use report::Outcome;

type Section = (&'static str, fn() -> Outcome<()>);

const SECTIONS: &[Section] = &[("code", code::run), ("build", build_cost::run)];

fn main() -> ExitCode {
    match run(&std::env::args().skip(1).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(wanted: &[String]) -> Outcome<()> {
    let names: Vec<_> = SECTIONS.iter().map(|section| section.0).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!("no section `{unknown}`; choose from: {}", names.join(", ")).into());
    }
    let chosen = |name| wanted.is_empty() || wanted.iter().any(|it| it == name);
    SECTIONS.iter().filter(|section| chosen(section.0)).try_for_each(|section| section.1())
}
