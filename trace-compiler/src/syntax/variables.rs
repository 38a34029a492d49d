//! Finds the variables in the signature and the `let`s.

use proc_macro2::Ident;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, FnArg, Pat, PatIdent, ReceiverKind, Stmt, Type, parse_quote};

use super::ast::{Function, Variable};
use super::tokens::{name_of, names_in};

/// The variables of the function, and the names that a `let` declares for a second time.
pub fn variables(function: &Function) -> (Vec<Variable>, Vec<Ident>) {
    let (mut variables, mut repeated) = (Vec::new(), Vec::new());
    for input in &function.sig.inputs {
        match input {
            FnArg::Typed(typed) => destructure(&typed.pat, Some(&typed.ty), true, &mut variables),
            FnArg::Receiver(receiver) => {
                let ty = match &receiver.kind {
                    ReceiverKind::Typed(_, ty) => (**ty).clone(),
                    ReceiverKind::Reference(..) => parse_quote!(&mut Self),
                    _ => parse_quote!(Self),
                };
                let name = receiver.self_token.into();
                variables.push(Variable {
                    name,
                    ty: Some(ty),
                    is_parameter: true,
                    starts_assigned: true,
                });
            }
        }
    }
    variables.iter_mut().for_each(|variable| variable.is_parameter = true);
    for stmt in &function.prelude {
        let Stmt::Local(local) = stmt else { continue };
        let mut declared = Vec::new();
        destructure(&local.pat, None, local.init.is_some(), &mut declared);
        for variable in declared {
            let name = name_of(&variable.name);
            let earlier = variables.iter().position(|other| name_of(&other.name) == name);
            if earlier.is_some_and(|at| !variables.remove(at).is_parameter) {
                repeated.push(variable.name.clone());
            }
            variables.push(variable);
        }
    }
    variables.extend(function.outputs.iter().cloned());
    (variables, repeated)
}

fn destructure(pat: &Pat, ty: Option<&Type>, starts_assigned: bool, found: &mut Vec<Variable>) {
    match (pat, ty) {
        (_, Some(Type::Group(ty))) => destructure(pat, Some(&ty.elem), starts_assigned, found),
        (_, Some(Type::Paren(ty))) => destructure(pat, Some(&ty.elem), starts_assigned, found),
        (Pat::Type(typed), _) => destructure(&typed.pat, Some(&typed.ty), starts_assigned, found),
        (Pat::Tuple(pats), Some(Type::Tuple(types))) if pats.elems.len() == types.elems.len() => {
            for (pat, ty) in pats.elems.iter().zip(&types.elems) {
                destructure(pat, Some(ty), starts_assigned, found);
            }
        }
        _ => {
            let is_whole = matches!(pat, Pat::Ident(PatIdent { by_ref: None, subpat: None, .. }));
            let ty = ty.filter(|ty| is_whole && is_nameable(ty));
            let variable =
                |name| Variable { name, ty: ty.cloned(), is_parameter: false, starts_assigned };
            found.extend(bindings(pat).into_iter().map(variable));
        }
    }
}

fn is_nameable(ty: &Type) -> bool {
    struct Inferred(bool);

    impl VisitMut for Inferred {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            self.0 |= matches!(ty, Type::Infer(_));
            visit_mut::visit_type_mut(self, ty);
        }

        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            self.0 |= matches!(expr, Expr::Infer(_));
        }
    }

    let mut inferred = Inferred(false);
    inferred.visit_type_mut(&mut ty.clone());
    !inferred.0 && !names_in(ty).contains("impl")
}

/// The names that a pattern binds, along with constants and unit variants that look the same.
pub fn bindings(pat: &Pat) -> Vec<Ident> {
    struct Bindings(Vec<Ident>);

    impl VisitMut for Bindings {
        fn visit_pat_ident_mut(&mut self, pat: &mut PatIdent) {
            self.0.push(pat.ident.clone());
            visit_mut::visit_pat_ident_mut(self, pat);
        }

        fn visit_expr_mut(&mut self, _: &mut Expr) {}
    }

    let mut bindings = Bindings(Vec::new());
    bindings.visit_pat_mut(&mut pat.clone());
    bindings.0
}
