//! The arguments of the attribute.
//!
//! A new option needs a variant of [`Argument`], a line in [`FORMS`] and an arm in `apply`.

use darling::FromMeta;
use darling::ast::NestedMeta;
use darling::util::{Override, path_to_string};
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::parse::Parse;
use syn::{Expr, ExprLit, ExprPath, Lit};
use trace_compiler::{
    Extent, Fault, Faults, Fingerprint, Machine, OptionFault, OptionForm, Options,
};

/// An enum and not a struct, so that the sound options hold when another is at fault, and each
/// keeps its whole extent.
#[derive(FromMeta)]
enum Argument {
    Check(CheckMode),
    MaxStates(usize),
    Machine(Override<Ident>),
    Fingerprint(Override<u32>),
    Inspect,
    Doc(bool),
    Requires(AsWritten<Expr>),
    Strict,
    Reference(AsWritten<ExprPath>),
    Explore(bool),
    #[darling(rename = "crate")]
    Facade(syn::Path),
}

/// Rust code. darling would also take a string that holds it, which hides the code from tools.
struct AsWritten<T>(T);

impl<T: Parse> FromMeta for AsWritten<T> {
    fn from_expr(expr: &Expr) -> darling::Result<Self> {
        match expr {
            Expr::Lit(ExprLit { lit: lit @ Lit::Str(_), .. }) => {
                Err(darling::Error::unexpected_lit_type(lit))
            }
            _ => Ok(AsWritten(syn::parse2(expr.to_token_stream())?)),
        }
    }
}

#[derive(FromMeta)]
enum CheckMode {
    Test,
}

const FORMS: &[OptionForm] = &[
    OptionForm { name: "check", example: "check = \"test\"" },
    OptionForm { name: "max_states", example: "max_states = 5" },
    OptionForm { name: "machine", example: "machine" },
    OptionForm { name: "fingerprint", example: "fingerprint = 1" },
    OptionForm { name: "inspect", example: "inspect" },
    OptionForm { name: "doc", example: "doc = false" },
    OptionForm { name: "requires", example: "requires = n > 0" },
    OptionForm { name: "strict", example: "strict" },
    OptionForm { name: "reference", example: "reference = plain" },
    OptionForm { name: "explore", example: "explore = false" },
    OptionForm { name: "crate", example: "crate = other::from_traces" },
];

impl Argument {
    fn apply(self, at: Extent, options: &mut Options) {
        match self {
            Argument::Check(CheckMode::Test) => options.in_tests = Some(at.first),
            Argument::MaxStates(limit) => options.max_states = Some((limit, at)),
            Argument::Machine(name) => {
                options.machine = Some(Machine { name: name.explicit(), extent: at });
            }
            Argument::Fingerprint(version) => {
                let version = version.unwrap_or_default();
                options.fingerprint = Some(Fingerprint { version, extent: at });
            }
            Argument::Inspect => options.inspect = Some(at),
            Argument::Doc(is_shown) => options.omits_docs = !is_shown,
            Argument::Requires(AsWritten(condition)) => options.requires = Some(condition),
            Argument::Strict => options.is_strict = true,
            Argument::Reference(AsWritten(function)) => options.reference = Some(function),
            Argument::Explore(explores) => options.explores = Some(explores),
            Argument::Facade(path) => options.facade = Some(path),
        }
    }
}

pub fn read(tokens: TokenStream) -> (Options, Faults) {
    let (mut options, mut faults) = (Options::default(), Faults::default());
    let mut refuse = |at, fault| faults.add(at, Fault::Option(fault));
    let items = NestedMeta::parse_meta_list(tokens).unwrap_or_else(|error| {
        refuse(error.span().into(), OptionFault::Unreadable { error, known: FORMS });
        Vec::new()
    });
    let (mut seen, mut exploring) = (Vec::new(), Vec::new());
    for item in items {
        let (at, (name, name_at)) = (Extent::of(&item), name(&item));
        let Some(&form) = FORMS.iter().find(|form| form.name == name) else {
            refuse(name_at, OptionFault::Unknown { name, known: FORMS });
            continue;
        };
        if matches!(form.name, "strict" | "reference") {
            exploring.push((at, form));
        }
        match Argument::from_list(std::slice::from_ref(&item)) {
            _ if seen.contains(&name) => refuse(at, OptionFault::Repeated(form)),
            Ok(argument) => argument.apply(at, &mut options),
            Err(_) => refuse(at, OptionFault::Invalid { written: item.to_token_stream(), form }),
        }
        seen.push(name);
    }
    for (at, form) in exploring.into_iter().filter(|_| options.explores == Some(false)) {
        refuse(at, OptionFault::NeedsExploring(form));
    }
    (options, faults)
}

fn name(item: &NestedMeta) -> (String, Extent) {
    let path = match item {
        NestedMeta::Meta(meta) => meta.path(),
        NestedMeta::NameValueInvalidExpr(pair) => &pair.path,
        NestedMeta::Lit(literal) => {
            return (literal.to_token_stream().to_string(), Extent::of(literal));
        }
    };
    (path_to_string(path), Extent::of(path))
}

#[cfg(test)]
mod tests {
    use proc_macro2::{Delimiter, Group};
    use quote::quote;

    use super::*;

    #[test]
    fn each_example_in_a_message_is_accepted() {
        for form in FORMS {
            assert!(read(form.example.parse().unwrap()).1.is_empty(), "{}", form.example);
        }
    }

    #[test]
    fn values_and_whole_options_may_be_fragments() {
        let [mode, limit, name, shown, inspect] =
            [quote!("test"), quote!(5), quote!(Parser), quote!(false), quote!(inspect)]
                .map(|tokens| Group::new(Delimiter::None, tokens));
        let (options, faults) = read(quote! {
            check = #mode, max_states = #limit, machine = #name, doc = #shown, #inspect,
        });
        assert!(faults.is_empty());
        assert!(options.in_tests.is_some() && options.omits_docs && options.inspect.is_some());
        assert_eq!(options.max_states.unwrap().0, 5);
        assert_eq!(options.machine.unwrap().name.unwrap(), "Parser");
    }

    #[test]
    fn every_fault_is_found_and_the_sound_options_hold() {
        let (options, faults) = read(quote!(chek, max_states = -1, machine, 5, machine, doc = fn));
        assert_eq!(faults.len(), 5);
        assert!(options.machine.is_some());
    }

    #[test]
    fn any_tokens_give_an_option_or_a_fault() {
        let words = FORMS.iter().map(|form| form.name);
        let others = ["=", "::", "()", "(test)", "[1, 2]", "\"\"", "\"a b\"", "1e99", "fn", "'a"];
        let words: Vec<_> = words.chain(others).collect();
        for a in &words {
            for b in &words {
                for c in &words {
                    let (options, faults) = read(format!("{a} {b} {c}").parse().unwrap());
                    let is_set = options.machine.is_some()
                        || options.in_tests.is_some()
                        || options.requires.is_some()
                        || options.reference.is_some()
                        || options.facade.is_some();
                    assert!(is_set || !faults.is_empty(), "{a} {b} {c}");
                }
            }
        }
    }
}
