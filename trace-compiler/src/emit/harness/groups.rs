//! Finds the traces of a machine that one function can play.
//!
//! A large machine has hundreds of traces that differ only in the order of a few constants. With a
//! function and closures for each, rustc would take most of the build.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Signature;

use crate::resolve::program::{Program, ResolvedTrace};
use crate::syntax::tokens::{is_punct, names_in, trees};
use crate::syntax::{About, Value};

/// What the traces of a group have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Common {
    call: String,
    expected: Option<String>,
    about: Option<About>,
    /// The columns other than outputs. They decide which parts of a variable are shown.
    places: BTreeSet<usize>,
}

/// Each run is in one group. Groups and their runs are in the order of the source.
pub fn groups(program: &Program<'_>, owner: Option<&syn::ItemImpl>) -> Vec<Vec<usize>> {
    // Each trace may give a type parameter a type of its own.
    let can_share = program.source.options.machine.is_some()
        && !is_generic(&program.source.function.sig)
        && owner.is_none_or(|it| it.generics.params.is_empty());
    let (mut groups, mut known) = (Vec::<Vec<usize>>::new(), BTreeMap::new());
    for (id, run) in program.flow.runs.iter().enumerate() {
        let common = can_share.then(|| common(program, run)).flatten();
        let group = common.map_or(groups.len(), |it| *known.entry(it).or_insert(groups.len()));
        match groups.get_mut(group) {
            Some(group) => group.push(id),
            None => groups.push(vec![id]),
        }
    }
    groups
}

fn is_generic(sig: &Signature) -> bool {
    !sig.generics.params.is_empty() || names_in(&sig.inputs).contains("impl")
}

/// `None` if the trace needs a function of its own.
fn common(program: &Program<'_>, run: &ResolvedTrace<'_>) -> Option<Common> {
    let trace = run.trace;
    let call = trees(trace.call.clone());
    let [path @ .., TokenTree::Group(arguments)] = &call[..] else { return None };
    let mut inputs = program.source.channels().into_iter().flat_map(|it| trace.inputs_of(&it.1));
    let mut cells = (0..trace.columns.len()).flat_map(|column| trace.cells_of(column));
    let is_plain = trace.set_up.is_empty()
        && trace.computed_lists().next().is_none()
        && path.iter().all(|it| matches!(it, TokenTree::Ident(_)) || is_punct(Some(it), ':'))
        && is_constant(&arguments.stream())
        && trace.expected.iter().all(is_constant)
        && inputs.all(is_constant)
        && cells.all(|it| !matches!(&it.value, Value::Is(tokens, _) if !is_constant(tokens)));
    let places = run.places.iter().copied();
    let is_column = |&it: &usize| !program.variables[program.places[it].variable].is_output();
    is_plain.then(|| Common {
        call: trace.call.to_string(),
        expected: trace.expected.as_ref().map(ToString::to_string),
        about: trace.expected_about.clone(),
        places: places.filter(is_column).collect(),
    })
}

/// Whether these are only literals, paths and constructors. Such code borrows no temporary and has
/// no place that can panic, so one copy of it can stand for all.
fn is_constant(tokens: &TokenStream) -> bool {
    let mut previous: Option<TokenTree> = None;
    tokens.clone().into_iter().all(|token| {
        let begins_value = matches!(previous, None | Some(TokenTree::Punct(_)));
        let is_constant = match (&previous, &token) {
            (_, TokenTree::Punct(it)) => {
                matches!(it.as_char(), ':' | ',') || it.as_char() == '-' && begins_value
            }
            (Some(TokenTree::Punct(it)), _) if it.as_char() == '-' => {
                matches!(token, TokenTree::Literal(_))
            }
            (Some(TokenTree::Ident(name)), TokenTree::Group(group)) => {
                name.to_string().starts_with(char::is_uppercase)
                    && group.delimiter() != Delimiter::Bracket
                    && is_constant(&group.stream())
            }
            (_, TokenTree::Group(group)) => begins_value && is_constant(&group.stream()),
            _ => begins_value,
        };
        previous = Some(token);
        is_constant
    })
}
