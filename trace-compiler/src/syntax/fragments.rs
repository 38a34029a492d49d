//! Makes the input safe to take apart and to print.
//!
//! A `macro_rules!` fragment arrives in an invisible group, whose precedence is lost both in
//! printing and on the way back to rustc. So compound expressions get real parentheses.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::{Expr, Type};

use super::fault::{Fault, Faults, ItemFault};
use super::tokens::{is_punct, refill, trees};

/// Deeper nesting could overflow the stack of a recursive parser.
const MAX_NESTING: usize = 128;

pub fn protect(tokens: TokenStream, faults: &mut Faults) -> Result<TokenStream, TokenStream> {
    match rewrite(tokens.clone(), 0, false) {
        Ok(changed) => Ok(changed.unwrap_or(tokens)),
        Err(span) => {
            faults.add(span, Fault::Item(ItemFault::NestedTooDeep { limit: MAX_NESTING }));
            Err(TokenStream::new())
        }
    }
}

/// `None` if nothing had to change.
fn rewrite(
    tokens: TokenStream,
    depth: usize,
    in_attribute: bool,
) -> Result<Option<TokenStream>, Span> {
    let mut tokens = trees(tokens);
    let mut changed = false;
    for at in 0..tokens.len() {
        let TokenTree::Group(group) = &tokens[at] else { continue };
        if depth == MAX_NESTING {
            return Err(group.span());
        }
        let before = |back| at.checked_sub(back).map(|at| &tokens[at]);
        let is_attribute =
            is_punct(before(1), '#') || is_punct(before(1), '!') && is_punct(before(2), '#');
        let inner = rewrite(group.stream(), depth + 1, in_attribute || is_attribute)?;
        let new = if group.delimiter() == Delimiter::None {
            let inner = inner.unwrap_or_else(|| group.stream());
            if !in_attribute && needs_parentheses(&inner, tokens.get(at + 1)) {
                Group::new(Delimiter::Parenthesis, inner).into()
            } else {
                match <[TokenTree; 1]>::try_from(trees(inner.clone())) {
                    Ok([only]) => only,
                    Err(_) => refill(group, inner),
                }
            }
        } else if let Some(inner) = inner {
            refill(group, inner)
        } else {
            continue;
        };
        (tokens[at], changed) = (new, true);
    }
    Ok(changed.then(|| tokens.into_iter().collect()))
}

fn needs_parentheses(fragment: &TokenStream, next: Option<&TokenTree>) -> bool {
    let is_receiver = is_punct(next, '.')
        && matches!(next, Some(TokenTree::Punct(dot)) if dot.spacing() == proc_macro2::Spacing::Alone);
    match syn::parse2(fragment.clone()) {
        // A negative literal may be a pattern, where parentheses are not always allowed.
        Ok(Expr::Unary(unary)) if matches!(*unary.expr, Expr::Lit(_)) => is_receiver,
        Ok(
            Expr::Assign(_)
            | Expr::Binary(_)
            | Expr::Cast(_)
            | Expr::Closure(_)
            | Expr::Range(_)
            | Expr::Reference(_)
            | Expr::Unary(_),
        ) => true,
        Ok(Expr::Struct(_) | Expr::If(_) | Expr::Match(_)) => true,
        _ => {
            matches!(syn::parse2(fragment.clone()), Ok(Type::TraitObject(it)) if it.bounds.len() > 1)
        }
    }
}
