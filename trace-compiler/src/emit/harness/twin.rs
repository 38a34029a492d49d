//! Keeps a cell from giving a variable another type than the program does.
//!
//! After `let n = 1;`, comparing `n` with `5u64` would make it a `u64`, though it ships as an `i32`.
//! Yet `n` must lend its type to the cell `5`, and inference has no one-way streets. So the steps are
//! written once more without cells, in code that never runs, and the two types are compared.

use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::Item;

use super::writer::{Harness, Mark};
use crate::emit::dead::dead;
use crate::emit::inline::Inliner;
use crate::emit::item::prelude;
use crate::emit::paste::{self, StepHooks};
use crate::emit::steps::{Dialect, steps};
use crate::syntax::tokens::{local, names_in};

/// The names that leave the type of any number in a cell open.
const NEUTRAL: [&str; 7] = ["Some", "None", "Ok", "Err", "vec", "true", "false"];

/// Statements for before the variables are declared, and for after the steps.
#[derive(Default)]
pub struct Twin {
    pub before: TokenStream,
    pub after: TokenStream,
}

struct Unwatched<'a>(&'a Harness<'a>, &'a Inliner<'a>);

impl Harness<'_> {
    pub(super) fn twin(&self) -> Twin {
        let (program, runtime) = (self.program, &self.runtime);
        let (mut names, mut notes, mut checks) = (Vec::new(), Vec::new(), Vec::new());
        for (id, place) in program.places.iter().enumerate() {
            let variable = &self.variables[place.variable];
            let columns = self.cells.groups.iter().filter_map(|group| group.get(&id));
            let mut cells = columns.flat_map(|it| &it.cells).filter(|_| variable.ty.is_none());
            let Some(cell) = cells.find(|it| !is_neutral(it.tokens.clone())) else { continue };
            let (name, variable, fields) =
                (local(&format!("__type{id}")), &variable.name, &place.column.fields);
            notes.push(quote!(#name = #runtime::type_of(&#variable #fields);));
            let zero = quote_spanned!(cell.span=> 0);
            let check = quote!(#runtime::same_type(#zero, #name, &#variable #fields););
            checks.push(self.mark(Mark::SameType(id), check));
            names.push(name);
        }
        // Two copies of a closure are two types, and an `impl Trait` stands for one.
        if names.is_empty() || names_in(&self.sig.output).contains("impl") {
            return Twin::default();
        }
        let inliner = Inliner::new(program, None);
        let (steps, _) = steps(self.cfg, &inliner, &Unwatched(self, &inliner));
        let prelude =
            prelude(program.source, |it| matches!(it, Item::Macro(it) if it.ident.is_some()), true);
        let predicates = (0..program.source.predicates.len()).map(|id| inliner.body(id));
        let result = paste::result(&inliner, None).into_iter();
        let rest = dead(
            quote!(#(let _: &dyn ::core::ops::Fn() -> bool = &|| -> bool #predicates;)* #(#notes)* #(return #result;)*),
        );
        let twin = dead(quote!(#prelude #steps #rest));
        Twin { before: quote!(#(let #names;)* #twin), after: quote!(#(#checks)*) }
    }
}

/// Whether a cell has nothing in it that could give a number its type.
fn is_neutral(cell: TokenStream) -> bool {
    cell.into_iter().all(|token| match token {
        TokenTree::Group(group) => is_neutral(group.stream()),
        TokenTree::Ident(name) => NEUTRAL.iter().any(|it| name == it),
        TokenTree::Literal(literal) => match syn::Lit::new(literal) {
            syn::Lit::Str(_) | syn::Lit::Char(_) => true,
            it @ (syn::Lit::Int(_) | syn::Lit::Float(_)) => it.suffix().is_empty(),
            _ => false,
        },
        TokenTree::Punct(_) => true,
    })
}

impl StepHooks for Unwatched<'_> {
    fn enter(&self, node: usize) -> TokenStream {
        self.0.enter(node)
    }
}

impl Dialect for Unwatched<'_> {
    fn step(&self, node: usize) -> TokenStream {
        paste::step(self.1, self.0.cfg, node, self)
    }
}
