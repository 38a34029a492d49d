//! Runs the sections named on the command line, or all of them. See `docs/performance.md`.

mod build_cost;
mod code;
mod report;

use std::process::ExitCode;

use report::Outcome;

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
    let parts: Vec<_> = build_cost::PARTS.iter().map(|part| part.0).collect();
    let is_known = |name: &str| ["code", "build"].contains(&name) || parts.contains(&name);
    if let Some(unknown) = wanted.iter().find(|name| !is_known(name)) {
        let parts = parts.join(", ");
        return Err(format!("no section `{unknown}`; choose from: code, build [{parts}]").into());
    }
    let is_named = |name: &str| wanted.iter().any(|it| it == name);
    let names_a_part = parts.iter().any(|part| is_named(part));
    if wanted.is_empty() || is_named("code") {
        code::run()?;
    }
    if wanted.is_empty() || is_named("build") || names_a_part {
        build_cost::run(|part| !names_a_part || is_named(part))?;
    }
    Ok(())
}
