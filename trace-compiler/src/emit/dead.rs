//! Code that is there only for rustc to see.
//!
//! None of it needs an `allow`, which the user's `forbid` would refuse. The borrow checker sees that
//! `loop {}` never gives a value, but the lint for unreachable code overlooks it after `&&` or `||`.

use proc_macro2::TokenStream;
use quote::quote;

/// Code that rustc resolves and type-checks, but that never runs and need not be borrow-checked.
pub fn dead(code: TokenStream) -> TokenStream {
    if code.is_empty() { code } else { quote!(if false && loop {} { #code };) }
}

/// An expression of any type, for dead code.
pub fn any_value() -> TokenStream {
    quote!(::core::option::Option::unwrap(::core::option::Option::None))
}

/// `code`, which never comes to its end, and then `dead_code`.
pub fn after_divergence(code: TokenStream, dead_code: TokenStream) -> TokenStream {
    quote!(if true || loop {} { #code } else { #dead_code })
}
