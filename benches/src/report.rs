//! What all sections share: running a command, and judging a figure.

use std::process::{Command, Stdio};

pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

pub enum Bound {
    AtMost(f64),
    AtLeast(f64),
}

/// Prints whether a target is met. Without a figure it is neither met nor missed.
pub fn target(what: &str, figure: Option<f64>, bound: Bound) {
    let (is_met, bound) = match bound {
        Bound::AtMost(most) => (figure.map(|it| it <= most), format!("at most {most}")),
        Bound::AtLeast(least) => (figure.map(|it| it >= least), format!("at least {least}")),
    };
    let figure = figure.map_or("?".to_owned(), |figure| format!("{figure:.3}"));
    verdict(&format!("{what}: {figure} ({bound})"), is_met);
}

pub fn verdict(what: &str, is_met: Option<bool>) {
    let word = is_met.map_or("not measured", |is_met| if is_met { "met" } else { "MISSED" });
    println!("{word:<12} {what}");
}

pub fn cargo() -> Command {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(env!("CARGO_MANIFEST_DIR"));
    cargo
}

/// What `command` prints, if it succeeds.
pub fn output(command: &mut Command) -> Outcome<String> {
    let output = command.stderr(Stdio::inherit()).output();
    match output.map_err(|error| format!("cannot run {command:?}: {error}"))? {
        output if output.status.success() => Ok(String::from_utf8(output.stdout)?),
        output => Err(format!("{command:?} failed: {}", output.status).into()),
    }
}
