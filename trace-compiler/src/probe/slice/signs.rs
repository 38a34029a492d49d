//! The signs that code may act outside the process.

use super::lex::File;
use super::position::Position;

/// Code that may act outside the process.
#[derive(Clone)]
pub struct OutsideEffect {
    pub sign: Sign,
    pub position: Option<Position>,
}

#[derive(Clone, PartialEq, Debug)]
pub enum Sign {
    /// A path, without `std`.
    Standard(Vec<String>),
    /// `unsafe` or `extern`.
    Keyword(String),
    Crate(String),
    /// A macro whose rules are out of sight.
    Macro(String),
    /// An attribute or a derive of another crate.
    Attribute(String),
    /// A glob import from this path.
    Glob(String),
    /// A method that this import or macro call may supply.
    Method {
        name: String,
        supplier: String,
    },
    Unresolved(String),
    Unreadable,
}

impl Sign {
    pub(super) fn at(self, file: &File, token: usize) -> OutsideEffect {
        OutsideEffect { sign: self, position: Position::at(file, file.tokens[token].start) }
    }
}

/// The modules of the standard library that act outside the process, each with what in it does not.
#[rustfmt::skip]
const OUTWARD_MODULES: &[(&str, &[&str])] = &[
    ("env", &["VarError", "consts", "var", "var_os"]),
    ("fs", &[]),
    ("net", &[
        "AddrParseError", "IpAddr", "Ipv4Addr", "Ipv6Addr", "Shutdown", "SocketAddr",
        "SocketAddrV4", "SocketAddrV6",
    ]),
    ("os", &["raw"]),
    ("process", &["ExitCode"]),
];

/// What does so in `std::io`.
pub const OUTWARD_IO: &[&str] = &["Stdin", "StdinLock", "pipe", "stdin"];

/// The methods of `Path` that ask the file system.
#[rustfmt::skip]
pub const OUTWARD_PATH_METHODS: &[&str] = &[
    "canonicalize", "exists", "is_dir", "is_file", "is_symlink", "metadata", "read_dir",
    "read_link", "symlink_metadata", "try_exists",
];

/// Whether the item at this path of the standard library may act outside the process. A module
/// does not: a variable may have its name.
pub fn is_outward(path: &[String]) -> bool {
    let [module, name, ..] = path else { return false };
    module == "io" && OUTWARD_IO.contains(&&**name)
        || OUTWARD_MODULES.iter().any(|it| it.0 == module && !it.1.contains(&&**name))
}

pub fn outward_modules() -> impl Iterator<Item = &'static str> {
    OUTWARD_MODULES.iter().map(|it| it.0)
}

/// The standard macros that a slice cannot hold, but which are harmless.
pub const PLACE_MACROS: &[&str] = &["column", "file", "line"];

/// Whether a method of this name is taken for the standard library's, whatever traits are in scope.
pub fn is_standard_method(name: &str) -> bool {
    const FAMILIES: &[&str] = &[
        "as_",
        "checked_",
        "is_",
        "overflowing_",
        "saturating_",
        "sort",
        "split",
        "trim",
        "unwrap",
        "wrapping_",
    ];
    const NAMES: &str = "abs abs_diff all and and_then any append back binary_search \
        binary_search_by borrow borrow_mut by_ref bytes capacity ceil chain char_indices chars \
        chunks chunks_exact clamp clear clone cloned cmp collect concat contains contains_key \
        copied copy_from_slice count count_ones count_zeros cycle dedup default div_ceil \
        div_euclid drain ends_with entry enumerate eq eq_ignore_ascii_case err expect extend \
        extend_from_slice fill filter filter_map find find_map first flat_map flatten floor fmt \
        fold for_each from from_be_bytes from_digit from_iter from_le_bytes from_str \
        from_str_radix from_u32 from_utf8 from_utf8_lossy front get get_mut get_or_insert \
        get_or_insert_with hash ilog2 insert into into_bytes into_iter isqrt iter iter_mut join \
        keys last last_mut leading_zeros len len_utf8 lines map map_err map_or map_or_else max \
        max_by max_by_key min min_by min_by_key ne new next next_back next_if nth ok ok_or \
        ok_or_else or or_default or_else or_insert or_insert_with parse partial_cmp \
        partition_point peek peekable pop pop_back pop_front position pow powf powi product push \
        push_back push_front push_str rem_euclid remove repeat replace reserve resize retain rev \
        reverse rfind rotate_left rotate_right round rposition set signum skip skip_while sqrt \
        starts_with step_by strip_prefix strip_suffix sum swap swap_remove take take_while then \
        then_some to_ascii_lowercase to_ascii_uppercase to_be_bytes to_digit to_le_bytes \
        to_lowercase to_owned to_string to_uppercase to_vec total_cmp trailing_zeros truncate \
        try_from try_into unsigned_abs unzip values values_mut windows with_capacity zip";
    FAMILIES.iter().any(|it| name.starts_with(it)) || NAMES.split(' ').any(|it| it == name)
}
