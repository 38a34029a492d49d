//! Values written as Rust.

use std::borrow::Cow;
use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Debug;
use std::ops::{ControlFlow, Range, RangeInclusive};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use crate::replay::floats::with_constants;

/// A value that a [`Recording`](super::Recording) can write into a `trace!`.
///
/// An empty `impl` will do where the `Debug` text is Rust, as for a struct of numbers.
#[diagnostic::on_unimplemented(
    message = "a recording cannot write `{Self}` into a trace",
    note = "implement `from_traces::inspect::Literal` for it; the `impl` can be empty if its `Debug` text is Rust"
)]
pub trait Literal: Debug {
    /// An expression of this very type, such as `String::from("a")`.
    fn expression(&self) -> String {
        match format!("{self:?}") {
            variant if variant == "NaN" => variant,
            // A field's type is not known here, and these are of either.
            text => with_constants(&text, |name| format!("{}.0 / 0.0", u8::from(name != "NAN"))),
        }
    }

    /// An expression of any type that the value is `==` to, such as `"a"`.
    fn cell(&self) -> String {
        self.expression()
    }

    /// Tells `u8` from other types, so that a sequence of them can be a byte string.
    #[doc(hidden)]
    fn __byte(&self) -> Option<u8> {
        None
    }
}

impl Literal for u8 {
    fn __byte(&self) -> Option<u8> {
        Some(*self)
    }
}

macro_rules! as_debug {
    ($($ty:ty),*) => { $(impl Literal for $ty {})* };
}
as_debug!((), bool, char, i8, i16, i32, i64, i128, isize, u16, u32, u64, u128, usize);

macro_rules! floats {
    ($($ty:ident),*) => { $(impl Literal for $ty {
        fn expression(&self) -> String {
            let constant = match *self {
                $ty::INFINITY => "INFINITY",
                $ty::NEG_INFINITY => "NEG_INFINITY",
                _ if self.is_nan() => "NAN",
                _ => return format!("{self:?}"),
            };
            format!("{}::{constant}", stringify!($ty))
        }
    })* };
}
floats!(f32, f64);

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Literal, $($rest: Literal),*> Literal for ($first, $($rest),*) {
            #[allow(non_snake_case)]
            fn expression(&self) -> String {
                let ($first, $($rest),*) = self;
                let parts = [$first.expression(), $($rest.expression()),*];
                format!("({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" })
            }
        }
        tuples!($($rest)*);
    };
}
tuples!(A B C D E F G H I J K L);

/// Each entry is `[generics] Type => |value| expression`, then optionally `, cell`.
macro_rules! literals {
    ($([$($generics:tt)*] $ty:ty => |$it:ident| $expression:expr $(, $cell:expr)?;)*) => {
        $(impl<$($generics)*> Literal for $ty {
            fn expression(&self) -> String {
                let $it = self;
                $expression
            }

            $(fn cell(&self) -> String {
                let $it = self;
                $cell
            })?
        })*
    };
}

literals! {
    [] str => |it| format!("*{it:?}");
    [] String => |it| format!("String::from({it:?})"), format!("{it:?}");
    [] Cow<'_, str> => |it| format!("::std::borrow::Cow::from({it:?})"), format!("{it:?}");
    [] Ordering => |it| format!("::core::cmp::Ordering::{it:?}");
    [] Duration => |it| format!("::core::time::Duration::new({}, {})", it.as_secs(), it.subsec_nanos());
    [T: Literal + ?Sized] &T => |it| borrow("&", T::expression(it)), borrow("&", T::cell(it));
    [T: Literal + ?Sized] &mut T => |it| borrow("&mut ", T::expression(it)), borrow("&mut ", T::cell(it));
    [T: Literal] [T] => |it| byte_string(it).unwrap_or_else(|| array(it)) + "[..]",
        byte_array(it).unwrap_or_else(|| loose_array(it));
    [T: Literal, const N: usize] [T; N] => |it| byte_array(it).unwrap_or_else(|| array(it)),
        byte_array(it).unwrap_or_else(|| loose_array(it));
    [T: Literal] Vec<T> => |it| byte_string(it).map_or_else(|| format!("vec!{}", array(it)), |it| it + ".to_vec()"),
        byte_string(it).unwrap_or_else(|| loose_array(it));
    [T: Literal] VecDeque<T> => |it| collection("VecDeque", byte_array(it).unwrap_or_else(|| array(it))),
        byte_string(it).unwrap_or_else(|| loose_array(it));
    [T: Literal] BTreeSet<T> => |it| collection("BTreeSet", array(it));
    [T: Literal] HashSet<T> => |it| collection("HashSet", sorted_array(it));
    [K: Literal, V: Literal] BTreeMap<K, V> => |it| collection("BTreeMap", array(it.iter().map(Entry)));
    [K: Literal, V: Literal] HashMap<K, V> => |it| collection("HashMap", sorted_array(it.iter().map(Entry)));
    [T: Literal] Box<T> => |it| call::<T>("Box::new", it);
    [T: Literal] Rc<T> => |it| call::<T>("::std::rc::Rc::new", it);
    [T: Literal] Arc<T> => |it| call::<T>("::std::sync::Arc::new", it);
    [T: Literal] Reverse<T> => |it| call("::core::cmp::Reverse", &it.0);
    [T: Literal] Range<T> => |it| format!("({}..{})", it.start.expression(), it.end.expression());
    [T: Literal] RangeInclusive<T> => |it| format!("({}..={})", it.start().expression(), it.end().expression());
    [T: Literal] Option<T> => |it| it.as_ref().map_or("None".to_owned(), |value| call("Some", value));
    [T: Literal, E: Literal] Result<T, E> => |it| match it {
        Ok(value) => call("Ok", value),
        Err(error) => call("Err", error),
    };
    [B: Literal, C: Literal] ControlFlow<B, C> => |it| match it {
        ControlFlow::Break(value) => call("::core::ops::ControlFlow::Break", value),
        ControlFlow::Continue(value) => call("::core::ops::ControlFlow::Continue", value),
    };
}

/// An element of an array. A reference here is the iterator's, and no part of the value.
trait Element {
    fn text(self) -> String;
}

impl<T: Literal> Element for &T {
    fn text(self) -> String {
        T::expression(self)
    }
}

struct Entry<'a, K, V>((&'a K, &'a V));

impl<K: Literal, V: Literal> Element for Entry<'_, K, V> {
    fn text(self) -> String {
        format!("({}, {})", self.0.0.text(), self.0.1.text())
    }
}

fn call<T: Literal>(function: &str, argument: &T) -> String {
    format!("{function}({})", argument.expression())
}

fn collection(name: &str, array: String) -> String {
    format!("::std::collections::{name}::from({array})")
}

fn borrow(operator: &str, place: String) -> String {
    match place.strip_prefix('*') {
        Some(text) if operator == "&" => text.to_owned(),
        Some(text) if text.starts_with('"') => format!("&mut *String::from({text})"),
        Some(text) if text.starts_with("b\"") => format!("&mut {text}.to_owned()"),
        _ => match place.strip_suffix("\"[..]") {
            Some(text) if operator != "&" => format!("&mut {text}\".to_owned()[..]"),
            _ => format!("{operator}{place}"),
        },
    }
}

/// `None` unless these are bytes, and read as text.
fn byte_string<'a, T: Literal + 'a>(elements: impl IntoIterator<Item = &'a T>) -> Option<String> {
    let is_text = |byte: &u8| matches!(byte, b' '..=b'~' | b'\n' | b'\r' | b'\t');
    let characters = elements.into_iter().map(|it| it.__byte().filter(is_text).map(char::from));
    let text = characters.collect::<Option<String>>().filter(|it| !it.is_empty())?;
    Some(format!("b{text:?}"))
}

fn byte_array<'a, T: Literal + 'a>(elements: impl IntoIterator<Item = &'a T>) -> Option<String> {
    byte_string(elements).map(|it| format!("*{it}"))
}

fn brackets(elements: &[String]) -> String {
    format!("[{}]", elements.join(", "))
}

fn array(elements: impl IntoIterator<Item: Element>) -> String {
    brackets(&elements.into_iter().map(Element::text).collect::<Vec<_>>())
}

fn sorted_array(elements: impl IntoIterator<Item: Element>) -> String {
    let mut elements: Vec<_> = elements.into_iter().map(Element::text).collect();
    elements.sort();
    brackets(&elements)
}

/// The elements of an array share one type, which their cells are known to do only as strings.
fn loose_array<'a, T: Literal + 'a>(elements: impl IntoIterator<Item = &'a T> + Copy) -> String {
    let strings = elements.into_iter().map(|it| Some(it.cell()).filter(|it| it.starts_with('"')));
    strings.collect::<Option<Vec<_>>>().map_or_else(|| array(elements), |it| brackets(&it))
}
