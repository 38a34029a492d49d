//! Finds the locals in the arguments of macros. Those that look like Rust are taken to be Rust.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Block, Expr, ExprLit, Lit, LitStr, Macro, Pat, Token};

use super::scopes::{Namespace, Scopes};
use crate::syntax::tokens::{is_punct, is_word, name_of, names_in, placeholders, refill, trees};

type Arguments = Punctuated<Expr, Token![,]>;

/// Which argument of a macro is its format string.
#[derive(Clone, Copy)]
enum Format {
    None,
    At(usize),
    /// As in the macros for logging and for errors.
    FirstString,
}

pub fn call(scopes: &mut Scopes<'_>, call: &mut Macro) {
    let name = call.path.segments.last().map(|it| name_of(&it.ident)).unwrap_or_default();
    let tokens = &mut call.tokens;
    let format = match &*name {
        "stringify" | "cfg" | "offset_of" => return,
        "matches" if parsed_as(scopes, tokens, Matches::parse, |scopes, it| it.walk(scopes)) => {
            return;
        }
        "vec" | "dbg" | "concat" => Format::None,
        "assert" | "debug_assert" | "write" | "writeln" => Format::At(1),
        "assert_eq" | "assert_ne" | "debug_assert_eq" | "debug_assert_ne" => Format::At(2),
        _ => Format::FirstString,
    };
    let walk = |scopes: &mut Scopes<'_>, it: &mut Arguments| arguments(scopes, it, format);
    if !parsed_as(scopes, tokens, Arguments::parse_terminated, walk) {
        code(scopes, tokens);
    }
}

/// Tokens that may be an expression or statements.
pub fn code(scopes: &mut Scopes<'_>, tokens: &mut TokenStream) {
    if scopes.names.mixed.is_disjoint(&names_in(tokens)) {
        return;
    }
    let Ok(mut statements) = Block::parse_within.parse2(tokens.clone()) else {
        return unparsed(scopes, tokens);
    };
    let before = scopes.changes;
    scopes.scoped(|scopes| statements.iter_mut().for_each(|it| scopes.visit_stmt_mut(it)));
    if scopes.changes > before {
        *tokens = quote!(#(#statements)*);
    }
}

/// A macro call that is the function's result, or else syntax that syn does not know.
pub fn verbatim(scopes: &mut Scopes<'_>, tokens: &mut TokenStream) {
    if !parsed_as(scopes, tokens, |input| input.parse(), call) {
        unparsed(scopes, tokens);
    }
}

/// Says whether the tokens could be parsed.
fn parsed_as<T: ToTokens>(
    scopes: &mut Scopes<'_>,
    tokens: &mut TokenStream,
    parse: fn(ParseStream<'_>) -> syn::Result<T>,
    walk: impl FnOnce(&mut Scopes<'_>, &mut T),
) -> bool {
    let Ok(mut parsed) = parse.parse2(tokens.clone()) else { return false };
    let before = scopes.changes;
    scopes.scoped(|scopes| walk(scopes, &mut parsed));
    if scopes.changes > before {
        *tokens = parsed.into_token_stream();
    }
    true
}

fn arguments(scopes: &mut Scopes<'_>, arguments: &mut Arguments, format: Format) {
    let is_string = |it: &Expr| matches!(it, Expr::Lit(ExprLit { lit: Lit::Str(_), .. }));
    let format = match format {
        Format::None => None,
        Format::At(at) => Some(at),
        Format::FirstString => arguments.iter().position(is_string),
    };
    let mut named = Vec::new();
    for (at, argument) in arguments.iter_mut().enumerate() {
        match argument {
            Expr::Assign(it) if format.is_some_and(|format| at > format) => {
                named.extend(names_in(&it.left));
                scopes.visit_expr_mut(&mut it.right);
            }
            _ => scopes.visit_expr_mut(argument),
        }
    }
    let format = format.and_then(|at| arguments.iter_mut().nth(at));
    if let Some(Expr::Lit(ExprLit { lit: Lit::Str(format), .. })) = format {
        format_string(scopes, format, &named);
    }
}

fn format_string(scopes: &mut Scopes<'_>, format: &mut LitStr, named_arguments: &[String]) {
    let old = format.value();
    let mut new = old.clone();
    for name in placeholders(&old).into_iter().rev() {
        if !named_arguments.iter().any(|it| it == name)
            && let Some(new_name) = scopes.look_up(Namespace::Value, name, format.span())
        {
            let start = name.as_ptr().addr() - old.as_ptr().addr();
            new.replace_range(start..start + name.len(), &new_name);
        }
    }
    if new != old {
        *format = LitStr::new(&new, format.span());
    }
}

/// The arguments of `matches!`.
struct Matches {
    scrutinee: Expr,
    pat: Pat,
    guard: Option<Expr>,
}

impl Matches {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let scrutinee = input.parse()?;
        input.parse::<Token![,]>()?;
        let pat = Pat::parse_multi_with_leading_vert(input)?;
        let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
        input.parse::<Option<Token![,]>>()?;
        Ok(Matches { scrutinee, pat, guard })
    }

    fn walk(&mut self, scopes: &mut Scopes<'_>) {
        scopes.visit_expr_mut(&mut self.scrutinee);
        scopes.in_pattern(false, |scopes| scopes.visit_pat_mut(&mut self.pat));
        self.guard.iter_mut().for_each(|guard| scopes.visit_expr_mut(guard));
    }
}

impl ToTokens for Matches {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (scrutinee, pat, guard) = (&self.scrutinee, &self.pat, self.guard.iter());
        tokens.extend(quote!(#scrutinee, #pat #(if #guard)*));
    }
}

/// Tokens that are not Rust. A name is a local unless its neighbours say otherwise.
pub fn unparsed(scopes: &mut Scopes<'_>, tokens: &mut TokenStream) {
    let (mut trees, before) = (trees(tokens.clone()), scopes.changes);
    for at in 0..trees.len() {
        match trees[at].clone() {
            TokenTree::Ident(mut name) => {
                if let Some(namespace) = namespace(&trees, at) {
                    scopes.refer(namespace, &mut name);
                    trees[at] = name.into();
                }
            }
            TokenTree::Group(group) => {
                let mut inner = group.stream();
                let is_call = at >= 2 && is_punct(trees.get(at - 1), '!');
                let whole = is_call.then(|| trees[at - 2..=at].iter().cloned().collect());
                match whole.and_then(|whole| syn::parse2::<Macro>(whole).ok()) {
                    Some(mut whole) => {
                        call(scopes, &mut whole);
                        inner = whole.tokens;
                    }
                    None => code(scopes, &mut inner),
                }
                trees[at] = refill(&group, inner);
            }
            TokenTree::Literal(_) | TokenTree::Punct(_) => {}
        }
    }
    if scopes.changes > before {
        *tokens = trees.into_iter().collect();
    }
}

/// `None` for a field, a method, a part of a path, a macro, a metavariable or a lifetime.
fn namespace(tokens: &[TokenTree], at: usize) -> Option<Namespace> {
    let before = |back| at.checked_sub(back).map(|at| &tokens[at]);
    let after = |ahead: usize| tokens.get(at + ahead);
    if is_punct(before(1), '\'') {
        let is_jump = is_word(before(2), "break") || is_word(before(2), "continue");
        return is_jump.then_some(Namespace::Label);
    }
    let is_joint =
        matches!(before(2), Some(TokenTree::Punct(it)) if it.spacing() == Spacing::Joint);
    let follows_two =
        |symbol| is_joint && is_punct(before(2), symbol) && is_punct(before(1), symbol);
    let is_other = is_punct(before(1), '.') && !follows_two('.')
        || follows_two(':')
        || is_punct(before(1), '$')
        || is_punct(after(1), ':')
        || is_punct(after(1), '!') && !is_punct(after(2), '=');
    (!is_other).then_some(Namespace::Value)
}
