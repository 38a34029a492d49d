//! Leads an expansion to the run-time library, where the crate does not depend on that itself.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use trace_runtime::MACHINE_SOURCE;

use crate::invocation::{invocation, reexport};
use crate::report::{self, Report};
use crate::syntax::tokens::{as_group, is_punct, is_word, name_of, refill, stream, trees};
use crate::syntax::{Options, Source};

/// Reports the options that need more of the library than can be copied.
pub fn check_reach(options: &mut Options, report: &mut Report) {
    let is_needed = options.inspect.is_some() || options.in_tests.is_some();
    if is_needed && options.facade.is_none() && invocation().lacks_facade && reexported().is_none()
    {
        report.add(options.inspect.take().map(|at| report::setup::no_facade(at, "inspect")));
        report.add(options.in_tests.map(|at| report::setup::no_facade(at, "check = \"test\"")));
    }
}

/// `expansion` with another path in the place of the usual one, if that would lead nowhere.
pub fn relocate(expansion: TokenStream, source: &Source) -> TokenStream {
    if let Some(facade) = &source.options.facade {
        return replace(expansion, &quote!(#facade::__private));
    } else if !invocation().lacks_facade || !expansion.to_string().contains("__private") {
        return expansion;
    } else if let Some(facade) = reexported() {
        return replace(expansion, &quote!(#facade::__private));
    }
    let name = format_ident!("__{}_runtime", name_of(&source.function.sig.ident));
    let (expansion, copy) = (replace(expansion, &name.to_token_stream()), copy(&name));
    match source.module.is_none() && source.options.machine.is_some() {
        true => quote!(#expansion #copy),
        false => put_inside(expansion, copy),
    }
}

/// Tries the modules on the attribute's own path, and the root of each dependency.
fn reexported() -> Option<TokenStream> {
    let externs = &invocation().externs;
    let attribute = Span::call_site().source_text().unwrap_or_default();
    let path = attribute.trim_start_matches(['#', '[', ':']).split(['(', ']']).next()?;
    let modules = path.match_indices("::").map(|(end, _)| &path[..end]);
    let is_foreign = |path: &&str| externs.iter().any(|it| path.split("::").next() == Some(it));
    let places = modules.filter(is_foreign).chain(externs.iter().map(String::as_str));
    let places = places.filter(|it| syn::parse_str::<syn::Path>(it).is_ok());
    let candidates = places.flat_map(|it| [format!("::{it}"), format!("::{it}::from_traces")]);
    reexport::find(candidates.collect())?.parse().ok()
}

/// A module with all that a machine needs.
fn copy(name: &Ident) -> TokenStream {
    let items = MACHINE_SOURCE.parse::<TokenStream>().ok();
    quote!(#[doc(hidden)] mod #name { #items })
}

/// Adds `item` to the body of the module or function that `expansion` ends in.
fn put_inside(expansion: TokenStream, item: TokenStream) -> TokenStream {
    let mut tokens = trees(expansion);
    if let Some(body) = as_group(tokens.last(), Delimiter::Brace).cloned() {
        let inner = trees(body.stream());
        let is_attribute =
            |it: &&[TokenTree]| is_punct(it.first(), '#') && is_punct(it.get(1), '!');
        let (attrs, rest) =
            inner.split_at(3 * inner.chunks_exact(3).take_while(is_attribute).count());
        tokens.pop();
        tokens.push(refill(&body, [stream(attrs), item, stream(rest)].into_iter().collect()));
    }
    stream(&tokens)
}

fn replace(tokens: TokenStream, path: &TokenStream) -> TokenStream {
    let (usual, mut replaced) = (trees(invocation().runtime()), Vec::new());
    for token in tokens {
        replaced.push(match &token {
            TokenTree::Group(group) => refill(group, replace(group.stream(), path)),
            _ => token,
        });
        if is_word(replaced.last(), "__private")
            && let Some(start) = replaced.len().checked_sub(usual.len())
            && replaced[start..].iter().zip(&usual).all(|(a, b)| a.to_string() == b.to_string())
        {
            replaced.splice(start.., path.clone());
        }
    }
    stream(&replaced)
}
