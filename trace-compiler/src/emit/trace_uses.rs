//! Keeps rustc from calling unused what only the traces use.
//!
//! The traces are gone from the expansion. For each name that nothing else in it mentions, one
//! call or cell that does is written into a function that never runs.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{ItemImpl, Lifetime, Type};

use super::caller::{Caller, set_up_names};
use super::harness::empty_sequence;
use crate::resolve::program::{Program, ResolvedTrace};
use crate::syntax::tokens::{
    as_generated, as_group, for_each_name, is_punct, local, name_of, names_in, trees,
};
use crate::syntax::{Source, Trace, Value};

/// Names that hardly ever stand for something of the user's.
const COMMON: &[&str] = &[
    "Some",
    "None",
    "Ok",
    "Err",
    "String",
    "Vec",
    "Box",
    "vec",
    "true",
    "false",
    "let",
    "mut",
    "as",
    "from",
    "into",
    "to_string",
    "to_owned",
    "to_vec",
    "MIN",
    "MAX",
    "u8",
    "u16",
    "u32",
    "u64",
    "u128",
    "usize",
    "i8",
    "i16",
    "i32",
    "i64",
    "i128",
    "isize",
    "f32",
    "f64",
    "char",
];

pub fn trace_uses(program: &Program<'_>, owner: Option<&ItemImpl>) -> TokenStream {
    let function = &program.source.function;
    let mut known: BTreeSet<String> = COMMON.iter().map(|&it| it.to_owned()).collect();
    known.extend(names_in(&function.sig));
    let caller = Caller { function, owner };
    // A name counts as used from its first cell on, so asking is also adding.
    let mut is_new = |tokens: TokenStream, locals: &BTreeSet<String>| {
        let mut is_new = false;
        for_each_name(tokens, &mut |name, _| {
            is_new |= !locals.contains(&name) && known.insert(name)
        });
        is_new
    };

    let mut uses = Vec::new();
    for run in &program.flow.runs {
        let (trace, locals) = (run.trace, set_up_names(run.trace));
        let mut cells = TokenStream::new();
        for column in 0..trace.columns.len() {
            for cell in trace.cells_of(column) {
                if let Value::Is(tokens, text) = &cell.value
                    && text.contains(char::is_alphabetic)
                    && is_new(tokens.clone(), &locals)
                {
                    cells.extend(use_of_cell(
                        program,
                        run,
                        column,
                        &caller.outside(tokens.clone()),
                        owner,
                    ));
                }
            }
        }
        let (set_up, call, expected) = (&trace.set_up, &trace.call, &trace.expected);
        for (ty, operations) in program.source.channels() {
            let generics = names_in(&function.sig.generics.params);
            let values = trace
                .inputs_of(&operations)
                .into_iter()
                .filter(|value| is_new((*value).clone(), &locals));
            let ty = Some(ty).filter(|ty| names_in(ty).is_disjoint(&generics));
            cells.extend(values.map(|value| {
                ty.map_or_else(
                    || imports(value.clone(), &locals),
                    |ty| quote!(let _: #ty = #value;),
                )
            }));
        }
        let lists = trace.computed_lists().filter_map(|it| it.cell.value.tokens());
        cells.extend(
            lists.filter(|it| is_new((*it).clone(), &locals)).map(|it| quote!(let _ = &(#it);)),
        );
        if is_new(quote!(#(#set_up)* #call #expected), &locals) || !cells.is_empty() {
            let set_up = caller.outside(quote!(#(#set_up)*));
            let call = caller.call(call, &function.sig.ident, TokenStream::new(), 0);
            let expected = expected.iter().map(|expected| caller.outside(expected.clone()));
            let compare = expected.map(|it| if is_empty(&it) { quote!() } else { quote!(== #it) });
            let call = match needs_inputs_for_types(program.source, trace) {
                true => imports(quote!(#call #(#compare)*), &locals),
                false => quote!(let _ = (#call) #(#compare)*;),
            };
            uses.push(quote!(let _ = async { #set_up #cells #call };));
        }
    }
    if uses.is_empty() {
        return TokenStream::new();
    }
    let sig = &function.sig;
    let stand_in = program.source.options.machine.as_ref().map(|_| quote!(#sig { loop {} }));
    // Few lints look at generated code, and no `forbid` refuses an `allow` of all warnings. It is not
    // on the function, which would then count as used, like the one that it calls.
    let traces = as_generated(quote!(fn __traces() { #stand_in #(#[allow(warnings)] #uses)* }));
    quote!(#traces let _ = __traces;)
}

/// Whether only a machine's inputs give one of its type parameters a type. Its stand-in has none.
fn needs_inputs_for_types(source: &Source, trace: &Trace) -> bool {
    let (sig, call) = (&source.function.sig, trees(trace.call.clone()));
    source.options.machine.is_some()
        && !call.iter().any(|it| is_punct(Some(it), '<'))
        && sig.generics.type_params().any(|it| !names_in(&sig.inputs).contains(&name_of(&it.ident)))
}

fn is_empty(expr: &TokenStream) -> bool {
    empty_sequence(&expr.to_string()).is_some()
}

/// A cell often has a type only in its comparison, so that is written if the variable's can be.
fn use_of_cell(
    program: &Program<'_>,
    run: &ResolvedTrace<'_>,
    column: usize,
    cell: &TokenStream,
    owner: Option<&ItemImpl>,
) -> TokenStream {
    struct Elide;

    impl VisitMut for Elide {
        fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
            if lifetime.ident != "static" {
                *lifetime = Lifetime::new("'_", lifetime.span());
            }
        }
    }

    let place = &program.places[run.places[column]];
    let variable = &program.variables[place.variable];
    let function = &program.source.function;
    let all_generics = owner.iter().map(|owner| &owner.generics).chain([&function.sig.generics]);
    let generic: Vec<&Ident> = all_generics
        .flat_map(|it| {
            it.type_params().map(|it| &it.ident).chain(it.const_params().map(|it| &it.ident))
        })
        .collect();
    let is_concrete = |ty: &&Type| {
        let names = names_in(ty);
        !generic.iter().any(|name| names.contains(&name_of(name)))
            && (!names.contains("Self") || generic.is_empty() && owner.is_some())
    };
    match variable.pointee().or(variable.ty.as_ref()).filter(is_concrete).cloned() {
        _ if is_empty(cell) => TokenStream::new(),
        Some(mut ty) => {
            Elide.visit_type_mut(&mut ty);
            let ty = Caller { function, owner }.outside(ty.into_token_stream());
            let fields = &place.column.fields;
            let value = local("__value");
            quote!(let _ = |#value: &#ty| { let _ = (*#value) #fields == (#cell); };)
        }
        None => imports(cell.clone(), &set_up_names(run.trace)),
    }
}

/// Imports the functions that are called and the types that are named, which needs no inference.
fn imports(tokens: TokenStream, locals: &BTreeSet<String>) -> TokenStream {
    let tokens = trees(tokens);
    let is_path =
        |at: usize| is_punct(tokens.get(at + 1), ':') && is_punct(tokens.get(at + 2), ':');
    let is_type = |at: usize| tokens[at].to_string().starts_with(char::is_uppercase);
    let uses = tokens.iter().enumerate().map(|(at, token)| match token {
        TokenTree::Group(group) => imports(group.stream(), locals),
        TokenTree::Ident(name) => {
            let mut last = at;
            while !is_type(last)
                && is_path(last)
                && matches!(tokens.get(last + 3), Some(TokenTree::Ident(_)))
            {
                last += 3;
            }
            let follows = |back, symbol| at >= back && is_punct(tokens.get(at - back), symbol);
            let is_first = !(follows(1, '.') || follows(1, ':') && follows(2, ':'));
            let is_called = as_group(tokens.get(last + 1), Delimiter::Parenthesis).is_some();
            let is_name = last > at || syn::parse2::<Ident>(token.clone().into()).is_ok();
            let text = name_of(name);
            let is_other = locals.contains(&text) || text == "str" || COMMON.contains(&&*text);
            let path = &tokens[at..=last];
            match is_first && is_name && !is_other && (is_type(last) || is_called) {
                true => quote!({ use #(#path)* as _; }),
                false => TokenStream::new(),
            }
        }
        _ => TokenStream::new(),
    });
    uses.collect()
}
