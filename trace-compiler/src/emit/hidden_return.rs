//! A `return` that comes out of a macro, where it cannot be rewritten.
//!
//! Only rustc can tell whether there is one, so the messages here are for rustc to give.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::Type;

use super::dead::{after_divergence, any_value};
use crate::syntax::tokens::{generated, local, name_of};

/// What a `return` in a machine's steps is to do.
pub enum OnReturn<'a> {
    /// It gives the result, of this type, to the variable, and `then` gives the answer.
    Finish { result: &'a Type, variable: &'a Ident, then: TokenStream },
    /// The method has no way to give a result. The name is the program's.
    Refuse { program: &'a Ident, before_first_input: bool },
}

/// An expression for the answer of a machine's method. `steps` end in `return` with the result, or
/// in `break '__pause` with the answer.
pub fn caught(steps: TokenStream, runtime: &TokenStream, on_return: OnReturn<'_>) -> TokenStream {
    let (answer, future) = (local("__answer"), local("__steps"));
    let (some, none) = (quote!(::core::option::Option::Some), quote!(::core::option::Option::None));
    let run = quote!(#runtime::run_to_pause(#future));
    let paused = quote!(::core::option::Option::unwrap(#answer));
    let (typed, end) = match on_return {
        // An `async` block takes its type from the first `return`.
        OnReturn::Finish { result, variable, then } => (
            quote!(if let #some(#variable) = #none::<#result> { return #variable; }),
            quote!(match #run { #some(#variable) => #then, #none => #paused }),
        ),
        OnReturn::Refuse { program, before_first_input } => {
            let when = if before_first_input { " before its first input" } else { "" };
            let name = name_of(program);
            let refusal = refusal(
                &future,
                quote!(::core::future::Future<Output = T>),
                program,
                &format!("a macro returns from `{name}`, but no trace shows it finish{when}"),
                "add a trace that ends with the operation whose macro returns",
            );
            (TokenStream::new(), quote!(#refusal let _ = #run; #paused))
        }
    };
    let value = any_value();
    let steps = after_divergence(steps, quote!(break '__pause #value));
    quote! {
        let mut #answer = #none;
        let #future = async {
            #typed
            #answer = #some('__pause: { #steps });
            ::core::future::pending().await
        };
        #end
    }
}

/// A statement that fails to compile if a macro in `body` returns, for a predicate that cannot be
/// a closure.
pub fn refuse_in_const(predicate: &Ident, body: &TokenStream) -> TokenStream {
    let (closure, name) = (local("__predicate"), name_of(predicate));
    let refusal = refusal(
        &closure,
        quote!(::core::ops::Fn() -> T),
        predicate,
        &format!("a macro returns from the predicate `{name}` of a `const fn`"),
        "write the `return` outside the macro, or call a `const fn` of your own that uses it",
    );
    quote!(let #closure = &|| if true || loop {} { let _: bool = #body; loop {} } else { loop {} }; #refusal)
}

/// Holds if nothing has given the type `T` in the `bound` of `value`.
fn refusal(
    value: &Ident,
    bound: TokenStream,
    at: &Ident,
    message: &str,
    help: &str,
) -> TokenStream {
    let mut value = value.clone();
    value.set_span(value.span().located_at(at.span()));
    quote_spanned! {generated(at.span())=> {
        #[diagnostic::on_unimplemented(message = #message, label = #help)]
        trait NoReturn<T> {}
        struct Nothing;
        impl NoReturn<Nothing> for Nothing {}
        struct Returned<T>(::core::marker::PhantomData<T>);
        impl<T> Returned<T> {
            const fn by(_: &impl #bound) -> Self { Self(::core::marker::PhantomData) }
            const fn check(self) where Nothing: NoReturn<T> {}
        }
        Returned::by(&#value).check();
    }}
}
