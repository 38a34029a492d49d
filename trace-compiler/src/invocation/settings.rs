//! The environment variables that the macro reads.

use std::env;

use trace_core::budget::Budget;

pub const RUSTC: &str = "FROM_TRACES_RUSTC";
pub const NO_PROBE: &str = "FROM_TRACES_NO_PROBE";
pub const MAX_STEPS: &str = "FROM_TRACES_MAX_STEPS";
pub const SHOW_FLOW: &str = "FROM_TRACES_SHOW_FLOW";
pub const MAX_SEARCH: &str = "FROM_TRACES_MAX_SEARCH";
pub const MAX_SECONDS: &str = "FROM_TRACES_MAX_SECONDS";
pub const MAX_MEGABYTES: &str = "FROM_TRACES_MAX_MEGABYTES";

pub const VARIABLES: &[&str] =
    &[RUSTC, NO_PROBE, SHOW_FLOW, MAX_SEARCH, MAX_STEPS, MAX_SECONDS, MAX_MEGABYTES];

#[derive(Clone)]
pub struct Settings {
    pub no_probe: bool,
    pub show_flow: bool,
    pub max_search: usize,
    pub max_steps: usize,
    pub max_seconds: usize,
    pub max_megabytes: usize,
}

/// A limit that is no positive number.
pub struct BadLimit {
    pub variable: &'static str,
    pub text: String,
    pub default: usize,
}

impl Settings {
    pub fn read() -> (Self, Vec<BadLimit>) {
        let mut faults = Vec::new();
        let mut limit = |name, default| match env::var(name) {
            Ok(text) if !text.is_empty() => match text.replace('_', "").parse() {
                Ok(limit) if limit > 0 => limit,
                _ => {
                    faults.push(BadLimit { variable: name, text, default });
                    default
                }
            },
            _ => default,
        };
        let settings = Settings {
            no_probe: is_on(NO_PROBE),
            show_flow: is_on(SHOW_FLOW),
            max_search: limit(MAX_SEARCH, 100_000_000),
            max_steps: limit(MAX_STEPS, 1_000_000),
            max_seconds: limit(MAX_SECONDS, 5),
            max_megabytes: limit(MAX_MEGABYTES, 1024),
        };
        (settings, faults)
    }

    pub fn budget(&self) -> Budget {
        Budget::new(self.max_search as u64)
    }
}

fn is_on(name: &str) -> bool {
    env::var_os(name).is_some_and(|value| !value.is_empty() && value != "0")
}
