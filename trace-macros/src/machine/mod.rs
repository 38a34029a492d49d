//! `#[from_traces(machine)]`: the program as a type that pauses before each operation with an input.
//!
//! The program is written out three times, each as structured code: up to its first pause, from any
//! pause to the next, and from any pause on through a whole iterator of inputs.

mod channel;
mod interface;
mod stretch;
mod types;

use proc_macro2::TokenStream;
use quote::quote;
use syn::Attribute;

use crate::emit;
use crate::program::Program;
use crate::syntax::Source;
use stretch::{Stretch, Writer};
use types::Layout;

pub use interface::{Beginning, Interface, camel_case, check, is_possible, type_names};

/// `runtime` is the path of the run-time library. `unrun` goes where it is compiled but never run.
pub fn machine(
    program: &Program<'_>,
    runtime: &TokenStream,
    docs: Option<Attribute>,
    unrun: TokenStream,
) -> TokenStream {
    let interface = Interface::new(program.source, runtime, Beginning::of(program));
    let layout = Layout::of(program, interface.can_finish);
    let writer = Writer { program, interface: &interface, layout: &layout };
    let bodies = [(Stretch::Start, unrun), (Stretch::Resume, quote!()), (Stretch::Feed, quote!())];
    let methods = interface.methods(
        bodies.map(|(stretch, unrun)| writer.body(stretch, unrun)),
        layout.waiting_in(&interface),
    );
    let (types, names) =
        (layout.declare(&interface, docs), layout.pauses.iter().map(|pause| pause.name.clone()));
    let enums = interface.enums(names.collect());
    quote!(#types #enums #methods)
}

/// An `impl` of the machine's type that holds `items`.
pub fn inherent(source: &Source, items: TokenStream) -> TokenStream {
    let runtime = TokenStream::new();
    let Interface { name, sig, .. } = Interface::new(source, &runtime, Beginning::guess(source));
    let (generics, arguments, bounds) = sig.generics.split_for_impl();
    quote!(impl #generics #name #arguments #bounds { #items })
}

/// The machine's interface with `stub` for each body, beside `sketch`, the body of a function with the
/// program's signature.
pub fn outline(
    source: &Source,
    runtime: &TokenStream,
    stub: &TokenStream,
    sketch: Option<TokenStream>,
) -> TokenStream {
    let interface = Interface::new(source, runtime, Beginning::guess(source));
    let types = Layout::default().declare(&interface, None);
    let methods = interface.methods([stub, stub, stub].map(Clone::clone), stub.clone());
    let enums = interface.enums(interface::written_pauses(source));
    let sketch = sketch.map(|body| {
        let sig = &source.function.sig;
        quote!(const _: () = { #[allow(dead_code)] #sig { #body } };)
    });
    let items = emit::prelude(&source.function, |_| interface.needs_body_items(), false);
    quote!(#types #enums #items #[allow(unused_variables, unused_mut)] #methods #sketch)
}
