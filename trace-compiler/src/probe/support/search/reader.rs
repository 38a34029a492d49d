//! What a harness calls where a trace has a literal, to get the value that the search has chosen.

use std::cell::RefCell;
use std::panic::resume_unwind;

use super::table::Table;
use crate::replay::search::{Form, Sketch};

/// Unwinds a run whose input does not fit its types.
pub struct OutOfRange;

#[derive(Default)]
struct Reader {
    /// For each part of the call, its numbers with their forms, and how many have been read.
    parts: Vec<(Vec<(i128, usize)>, usize)>,
    /// What the type of each form of a number allows. Only the harness knows the type.
    ranges: Table<usize, (i128, i128)>,
}

thread_local!(static READER: RefCell<Reader> = RefCell::default());

pub fn load(forms: &[Form], parts: &[usize], sketches: &[Sketch]) {
    READER.with_borrow_mut(|reader| {
        reader.parts.resize(parts.len(), Default::default());
        for ((numbers, read), (&form, sketch)) in
            reader.parts.iter_mut().zip(parts.iter().zip(sketches))
        {
            numbers.clear();
            *read = 0;
            flatten(forms, form, sketch, numbers);
        }
    });
}

fn flatten(forms: &[Form], form: usize, sketch: &Sketch, numbers: &mut Vec<(i128, usize)>) {
    match (&forms[form], sketch) {
        (_, Sketch::Scalar(value)) => numbers.push((*value, form)),
        (&Form::List(element), Sketch::List(items)) => {
            numbers.push((items.len() as i128, form));
            items.iter().for_each(|item| flatten(forms, element, item, numbers));
        }
        (Form::Choice(alternatives), Sketch::Choice(chosen, parts)) => {
            numbers.extend((alternatives.len() > 1).then_some((*chosen as i128, form)));
            for (&form, part) in alternatives[*chosen].iter().zip(parts) {
                flatten(forms, form, part, numbers);
            }
        }
        _ => unreachable!("a sketch has its form"),
    }
}

pub fn range_of(form: usize) -> Option<(i128, i128)> {
    READER.with_borrow(|reader| reader.ranges.get(&form).copied())
}

/// Lets the call be made a second time.
pub fn rewind() {
    READER.with_borrow_mut(|reader| reader.parts.iter_mut().for_each(|part| part.1 = 0));
}

fn next(part: usize, range: Option<(i128, i128)>) -> i128 {
    let value = READER.with_borrow_mut(|reader| {
        let (numbers, read) = &mut reader.parts[part];
        let (value, form) = *numbers.get(*read)?;
        *read += 1;
        range.map(|range| reader.ranges.insert(form, range));
        range.is_none_or(|(least, most)| (least..=most).contains(&value)).then_some(value)
    });
    value.unwrap_or_else(|| resume_unwind(Box::new(OutOfRange)))
}

pub trait Number {
    fn read(part: usize) -> Self;
}

macro_rules! numbers {
    ($($ty:ty)*) => { $(impl Number for $ty {
        fn read(part: usize) -> Self {
            next(part, Some((<$ty>::MIN as i128, i128::try_from(<$ty>::MAX).unwrap_or(i128::MAX)))) as $ty
        }
    })* };
}
numbers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl Number for f64 {
    fn read(part: usize) -> Self {
        f64::from_bits(next(part, None) as u64)
    }
}

impl Number for f32 {
    fn read(part: usize) -> Self {
        f64::read(part) as f32
    }
}

/// It has the type of the literal that it stands for, which may still be open.
pub fn number<T: Number>(part: usize, _literal: T) -> T {
    T::read(part)
}

pub fn choice(part: usize) -> usize {
    next(part, None) as usize
}

pub fn byte(part: usize) -> u8 {
    u8::read(part)
}

pub fn character(part: usize) -> char {
    char::from_u32(u32::read(part)).unwrap_or_else(|| resume_unwind(Box::new(OutOfRange)))
}

pub fn list<T>(part: usize, mut element: impl FnMut() -> T) -> Vec<T> {
    let mut items = Vec::new();
    for _ in 0..choice(part) {
        items.push(element());
    }
    items
}

pub fn text(part: usize) -> &'static str {
    String::from_iter(list(part, || character(part))).leak()
}

pub fn bytes(part: usize) -> &'static [u8] {
    list(part, || byte(part)).leak()
}

/// For a reference whose temporary would not outlive the code that chooses it.
pub fn leak<'a, T>(value: T) -> &'a mut T {
    Box::leak(Box::new(value))
}
