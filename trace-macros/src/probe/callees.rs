//! Expands the other traced functions that a probe reaches.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use proc_macro2::TokenStream;

use super::print::Printed;
use crate::errors::Errors;
use crate::reach::{File, ItemId, Position, Tree, Whereabouts};
use crate::settings::Settings;
use crate::verify::{Purpose, Verified, verify};
use crate::{emit, expand, parse};

thread_local! {
    /// The items whose probes are being built, each for the sake of the one before.
    static WAITING: RefCell<Vec<Option<Position>>> = const { RefCell::new(Vec::new()) };
    /// Whether one of them has been asked for its guards while it waited.
    static MET_CIRCLE: Cell<bool> = const { Cell::new(false) };
}

/// Replaces the traced item `id` with its expansion. If it has none, as it has errors of its own or
/// waits for `caller` in turn, it gets a body that must not run. In the second case its name is
/// returned.
pub fn expand(
    tree: &mut Tree,
    id: ItemId,
    caller: &Whereabouts,
    settings: &Settings,
) -> Option<String> {
    let (options, item, attribute) = tree.traced_source(id);
    let (options, item) = (options.parse().unwrap_or_default(), item.parse().unwrap_or_default());
    let errors = &mut Errors::default();
    MET_CIRCLE.set(MET_CIRCLE.get() && WAITING.with_borrow(|waiting| !waiting.is_empty()));
    let (expansion, failed) = match parse::parse(options, item, errors) {
        Err(rest) => (rest, None),
        Ok(source) => {
            let is_waiting = WAITING.with_borrow(|waiting| waiting.contains(&attribute));
            let purpose = if is_waiting { Purpose::CallInCircle } else { Purpose::Call };
            let whereabouts = Whereabouts {
                attribute,
                name: source.function.sig.ident.to_string(),
                tokens: TokenStream::new(),
            };
            WAITING.with_borrow_mut(|waiting| waiting.push(caller.attribute.clone()));
            let verified = verify(&source, &whereabouts, purpose, settings, errors);
            WAITING.with_borrow_mut(Vec::pop);
            match verified {
                Some(Verified { program, failure: None, .. }) if errors.is_empty() => {
                    (expand::callable(&program), None)
                }
                _ => {
                    let stub = expand::stub(&source);
                    MET_CIRCLE.set(MET_CIRCLE.get() || is_waiting);
                    (
                        emit::item(&source, stub, TokenStream::new()),
                        MET_CIRCLE.get().then_some(whereabouts.name),
                    )
                }
            }
        }
    };
    let file: Rc<File> = Printed::new(expansion).file;
    tree.replace(&tree.site_of(id), &file, None);
    failed
}
