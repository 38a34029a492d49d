//! Whether a machine's fields may differ from those that it shows and stores.

use syn::Meta;

use crate::resolve::program::Program;
use crate::syntax::derives::{Derives, derived_by, last_name};
use crate::syntax::serde::{BORROWING, is_among, options_in};
use crate::syntax::tokens::{name_of, names_in, text};

const ATTRIBUTES: &str = "allow cold deny deprecated doc expect forbid inline must_use \
                          non_exhaustive track_caller warn";
const DERIVES: [&str; 5] = ["Clone", "Copy", "Eq", "Hash", "PartialEq"];
const SERDE_OPTIONS: &str =
    "bound content crate deny_unknown_fields expecting rename_all rename_all_fields tag untagged";

/// Whether the machine has a derive or an attribute whose meaning may depend on its real fields.
pub fn sees_fields(program: &Program<'_>) -> bool {
    let (function, derives) = (&program.source.function, Derives::of(program.source));
    let has_unknown_attribute = function.attrs.iter().any(|attr| match options_in(attr) {
        Some(options) => !derives.has_serde() || !options.iter().all(suits_a_stand_in),
        None => {
            derived_by(attr).is_none() && !ATTRIBUTES.split(' ').any(|it| text(attr.path()) == it)
        }
    });
    // A stand-in would call the user's function from one of ours, whose bounds are not known.
    let has_generic_call = program.variables.iter().any(|variable| {
        let names = names_in(&variable.ty);
        function.serde.of(variable).iter().any(|it| is_among(it, &BORROWING))
            && function.sig.generics.type_params().any(|it| names.contains(&name_of(&it.ident)))
    });
    has_unknown_attribute
        || has_generic_call
        || !function.serde.of_pauses.iter().all(suits_a_stand_in)
        || derives.others.iter().any(|it| !DERIVES.contains(&&*last_name(it)))
}

fn suits_a_stand_in(option: &Meta) -> bool {
    let is_known = SERDE_OPTIONS.split(' ').any(|it| option.path().is_ident(it))
        || matches!(option, Meta::NameValue(it) if it.path.is_ident("rename"));
    is_known && !text(option).contains("Self")
}
