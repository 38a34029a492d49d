//! Names the `impl Trait`s of a signature.

use quote::format_ident;
use syn::visit_mut::{self, VisitMut};
use syn::{FnArg, Generics, Signature, Type, parse_quote};

use crate::resolve::program::Program;
use crate::syntax::{Function, Variable, bindings, variables};

/// The signature and the variables, with a type parameter for each `impl Trait` of a column. Only
/// a type that has a name can be handed back to the trace, which knows what it is.
pub fn with_named_types(program: &Program<'_>, sig: Signature) -> (Signature, Vec<Variable>) {
    struct NameTypes<'a>(&'a mut Generics);

    impl VisitMut for NameTypes<'_> {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            visit_mut::visit_type_mut(self, ty);
            if let Type::ImplTrait(opaque) = ty {
                let (name, bounds) =
                    (format_ident!("__Impl{}", self.0.params.len()), &opaque.bounds);
                self.0.params.push(parse_quote!(#name: #bounds));
                *ty = parse_quote!(#name);
            }
        }
    }

    let mut function = Function { sig, ..program.source.function.clone() };
    let Signature { inputs, generics, .. } = &mut function.sig;
    let columns = || program.flow.runs.iter().flat_map(|run| &run.trace.columns);
    for input in inputs {
        if let FnArg::Typed(typed) = input
            && bindings(&typed.pat).iter().any(|name| columns().any(|it| it.variable == *name))
        {
            NameTypes(generics).visit_type_mut(&mut typed.ty);
        }
    }
    let variables = variables(&function).0;
    (function.sig, variables)
}
