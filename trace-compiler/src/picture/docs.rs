//! Puts HTML under a function's docs without changing how rustdoc reads them.

use syn::{AttrStyle, Attribute, parse_quote};

use crate::syntax::Function;
use crate::syntax::tokens::docs;

/// Stands where the summary would, so that the list of items shows nothing of the picture.
const NO_SUMMARY: &str = "<span></span>";

pub fn attribute(function: &Function, html: &str) -> Attribute {
    let own = docs(&function.attrs);
    // rustdoc removes the indentation that all lines have, so ours must match the user's.
    let lines = own.lines().filter(|line| !line.trim().is_empty());
    let indent = lines.map(|line| line.len() - line.trim_start_matches([' ', '\t']).len()).min();
    let mut attrs = function.attrs.iter().filter(|attr| attr.path().is_ident("doc"));
    let is_computed =
        |attr: &Attribute| attr.meta.require_name_value().is_ok() && docs([attr]).is_empty();
    let is_inner = attrs.clone().any(|attr| matches!(attr.style, AttrStyle::Inner(_)));
    let (summary, indent) = match (attrs.any(is_computed), indent) {
        (true, indent) => ("", indent.unwrap_or(0).min(1)),
        (false, Some(indent)) => ("", indent),
        (false, None) => (NO_SUMMARY, 0),
    };
    let lines = [summary, ""].into_iter().chain(html.lines());
    let text: String = lines.map(|line| format!("{:indent$}{line}\n", "")).collect();
    let mut attribute: Attribute = parse_quote!(#[doc = #text]);
    if is_inner {
        attribute.style = AttrStyle::Inner(Default::default());
    }
    attribute
}
