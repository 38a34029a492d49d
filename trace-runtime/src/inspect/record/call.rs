//! The call that opens a recorded trace.

use std::any::type_name;
use std::fmt::Debug;

/// The types whose `type_name` can be turned into a name that is in scope everywhere.
const WELL_KNOWN: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize str mut \
    alloc::string::String alloc::vec::Vec core::option::Option core::result::Result";

#[derive(Default)]
pub struct Call {
    receiver: Option<String>,
    generics: Vec<String>,
    arguments: Vec<String>,
    /// The parameters whose values are not written as Rust.
    pub(super) doubtful: Vec<&'static str>,
}

impl Call {
    /// `is_slice` if the parameter's type is written as one, so that an array will do.
    pub fn argument(
        &mut self,
        name: &'static str,
        is_slice: bool,
        debug: Option<&dyn Debug>,
        expression: Option<String>,
    ) {
        let mut text = expression.unwrap_or_else(|| {
            self.doubtful.push(name);
            debug.map_or("todo!()".to_owned(), |debug| format!("{debug:?}"))
        });
        if let Some(array) = text.strip_suffix("[..]").filter(|_| is_slice) {
            // A byte string is a reference already.
            text = array
                .strip_prefix('&')
                .filter(|it| it.starts_with("b\""))
                .unwrap_or(array)
                .to_owned();
        }
        match name {
            "self" => self.receiver = Some(text),
            _ => self.arguments.push(text),
        }
    }

    /// Without it, `200` would be an `i32` and `[]` would have no type at all.
    pub fn type_argument<T: ?Sized>(&mut self) {
        let is_in_path = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
        let name = type_name::<T>();
        let mut paths = name.split(|c| !is_in_path(c)).filter(|it| !it.is_empty());
        let is_known = paths.all(|path| {
            path.parse::<usize>().is_ok() || WELL_KNOWN.split_whitespace().any(|it| it == path)
        });
        let parts = name.split_inclusive(|c| !is_in_path(c)).flat_map(|it| it.rsplit("::").next());
        self.generics.push(if is_known { parts.collect() } else { "_".to_owned() });
    }

    pub fn const_argument(&mut self, value: &dyn Debug) {
        self.generics.push(format!("{value:?}"));
    }

    /// A `let` for the receiver, and the call itself.
    pub(super) fn text(&self, function: &str) -> (Option<String>, String) {
        let set_up = self.receiver.as_ref().map(|it| format!("let receiver = {it};"));
        let receiver = if set_up.is_some() { "receiver." } else { "" };
        let generics = match self.generics.iter().all(|it| it == "_") {
            true => String::new(),
            false => format!("::<{}>", self.generics.join(", ")),
        };
        (set_up, format!("{receiver}{function}{generics}({})", self.arguments.join(", ")))
    }
}
