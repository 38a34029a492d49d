//! Names elided lifetimes, for types that move to where elision is not allowed.

use proc_macro2::Span;
use syn::visit_mut::{self, VisitMut};
use syn::{Lifetime, ParenthesizedGenericArguments, Type, parse_quote};

/// Asks its function for each name.
pub struct NameLifetimes<F>(pub F);

impl<F: FnMut() -> String> VisitMut for NameLifetimes<F> {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = Lifetime::new(&self.0(), Span::call_site());
        }
    }

    // `fn(&T)` and `Fn(&T)` have lifetimes of their own.
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::FnPtr(_) => return,
            Type::Reference(it) => _ = it.lifetime.get_or_insert(parse_quote!('_)),
            _ => {}
        }
        visit_mut::visit_type_mut(self, ty);
    }

    fn visit_parenthesized_generic_arguments_mut(&mut self, _: &mut ParenthesizedGenericArguments) {
    }
}

/// Gives all of them one name, and says whether there was any.
pub fn name_lifetimes(ty: &mut Type, name: &str) -> bool {
    let mut is_used = false;
    let give = || {
        is_used = true;
        name.to_owned()
    };
    NameLifetimes(give).visit_type_mut(ty);
    is_used
}
