//! The names of a machine's types and of their variants.

use std::collections::BTreeSet;

use proc_macro2::Ident;
use quote::format_ident;

use crate::syntax::{RowHead, Source};

/// The machine's name, then those of its enums for states, inputs and outputs.
pub fn type_names(function: &str, chosen: Option<&str>) -> [String; 4] {
    let name = chosen.map_or_else(|| camel_case(function).to_string(), str::to_owned);
    ["", "State", "Input", "Output"].map(|suffix| format!("{name}{suffix}"))
}

/// `ReadByte2` for `read_byte@2`.
pub fn camel_case(name: &str) -> Ident {
    let words = name.trim_start_matches("r#").split(['_', '@']).map(|word| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    });
    let name: String = words.collect();
    format_ident!("{}{name}", if syn::parse_str::<Ident>(&name).is_ok() { "" } else { "The" })
}

/// The names of the states with an input, as the rows have them or as inference may give them.
pub fn written_pauses(source: &Source) -> Vec<Ident> {
    let rows = source.traces.iter().flat_map(|trace| &trace.rows).filter(|row| row.input.is_some());
    let names = rows.filter_map(|row| {
        if let RowHead::Named(name) = &row.step { Some(name.text()) } else { None }
    });
    let labels = 1..=source.options.max_states.map_or(0, |limit| limit.0.min(32));
    let operations = source.operations.iter().filter(|it| it.input.is_some());
    let guessed =
        operations.flat_map(|it| labels.clone().map(|label| format!("{}@{label}", it.name)));
    let distinct: BTreeSet<_> = names.chain(guessed).collect();
    distinct
        .into_iter()
        .map(|name| camel_case(&name))
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect()
}
