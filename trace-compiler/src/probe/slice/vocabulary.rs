//! The names that Rust, its standard library and this crate give a meaning to.

/// The words that begin an item, and are followed by its name.
pub const DECLARING: &[&str] =
    &["const", "enum", "fn", "mod", "static", "struct", "trait", "type", "union"];

/// A keyword that is no segment of a path, though `::` or `!` may follow it.
#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    matches!(
        word.as_bytes(),
        b"as" | b"break" | b"const" | b"dyn" | b"else" | b"for" | b"if" | b"impl" | b"in" | b"let"
            | b"match" | b"mut" | b"pub" | b"return" | b"use" | b"where" | b"while"
    )
}

/// A word that nothing can be named.
pub fn is_reserved(word: &str) -> bool {
    const OTHERS: &[&str] =
        &["_", "Self", "async", "continue", "false", "loop", "move", "ref", "true", "yield"];
    is_keyword(word) || DECLARING.contains(&word) && word != "union" || OTHERS.contains(&word)
}

pub const STANDARD_CRATES: &[&str] = &["alloc", "core", "std"];

/// The standard macros that declare nothing, and mean the same wherever their call is copied to.
#[rustfmt::skip]
pub const EXPRESSION_MACROS: &[&str] = &[
    "addr_of", "addr_of_mut", "assert", "assert_eq", "assert_ne", "cfg", "compile_error", "concat",
    "dbg", "debug_assert", "debug_assert_eq", "debug_assert_ne", "env", "eprint", "eprintln",
    "format", "format_args", "include_bytes", "include_str", "matches", "module_path", "offset_of",
    "option_env", "panic", "pin", "print", "println", "ready", "stringify", "todo", "try",
    "unimplemented", "unreachable", "vec", "write", "writeln",
];

/// The macros of a traced item.
pub const OWN_MACROS: &[&str] = &["flow", "trace"];

/// Well-known macros that write tests.
pub const TEST_MACROS: &[&str] = &["proptest", "prop_compose", "quickcheck"];

/// Whether a call of this macro declares nothing that its own tokens do not show.
pub fn is_standard_macro(name: &str) -> bool {
    name == "thread_local" || EXPRESSION_MACROS.contains(&name)
}

/// The attributes inside a traced item.
pub const OWN_ATTRIBUTES: &[&str] = &["by", "op", "pred", "program"];

/// The methods of the traits that `from_traces` exports.
pub const OWN_METHODS: &[&str] = &["cell", "expression", "into_input"];

/// The attributes that need no other crate, and mean the same in the probe.
#[rustfmt::skip]
pub const COPIED_ATTRIBUTES: &[&str] = &[
    "allow", "cfg", "cold", "default", "feature", "inline", "link", "link_name", "macro_export",
    "macro_use", "non_exhaustive", "recursion_limit", "repr", "target_feature", "test",
    "track_caller",
];

/// The attributes that code does the same without.
#[rustfmt::skip]
pub const INERT_ATTRIBUTES: &[&str] = &[
    "automatically_derived", "clippy", "collapse_debuginfo", "deny", "deprecated", "diagnostic",
    "doc", "expect", "export_name", "forbid", "ignore", "link_section", "must_use", "no_mangle",
    "panic_handler", "path", "rustfmt", "should_panic", "unsafe", "used", "warn",
];

pub const STANDARD_DERIVES: &[&str] =
    &["Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];

/// Well-known derives that only implement a trait, without which code that uses it does not compile.
#[rustfmt::skip]
pub const TRAIT_DERIVES: &[&str] = &[
    "Arbitrary", "Args", "Decode", "Deserialize", "Display", "Encode", "Error", "Format", "From",
    "Into", "JsonSchema", "Parser", "Pod", "Serialize", "Subcommand", "ValueEnum", "Zeroable",
];

/// What every module sees unless it has something else of the name, macros apart.
#[rustfmt::skip]
pub const PRELUDE: &[&str] = &[
    "AsMut", "AsRef", "Box", "Clone", "Copy", "Default", "DoubleEndedIterator", "Drop", "Eq", "Err",
    "ExactSizeIterator", "Extend", "Fn", "FnMut", "FnOnce", "From", "FromIterator", "Future",
    "Into", "IntoFuture", "IntoIterator", "Iterator", "None", "Ok", "Option", "Ord", "PartialEq",
    "PartialOrd", "Result", "Send", "Sized", "Some", "String", "Sync", "ToOwned", "ToString",
    "TryFrom", "TryInto", "Unpin", "Vec", "align_of", "align_of_val", "bool", "char", "drop", "f32",
    "f64", "i128", "i16", "i32", "i64", "i8", "isize", "size_of", "size_of_val", "str", "u128",
    "u16", "u32", "u64", "u8", "usize",
];

/// Code with one of these words may depend on where it stands, or on what it is linked with.
#[rustfmt::skip]
pub const UNMOVABLE: &[&str] =
    &["Location", "extern", "from_traces", "mod", "type_name", "type_name_of_val"];
