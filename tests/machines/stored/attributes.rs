//! Serde's attributes on the variables and for the enum, with slots and without.

use std::borrow::Cow;

use from_traces::from_traces;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
struct Sum(u32);

/// It has no derives.
#[derive(Debug, Default, PartialEq, PartialOrd)]
struct Opaque(u32);

/// Its functions take no reference to a reference, not even by coercion.
mod number {
    use serde::{Deserialize, Deserializer, Serializer};

    pub trait Number {
        fn get(&self) -> u32;
    }

    impl Number for super::Opaque {
        fn get(&self) -> u32 {
            self.0
        }
    }

    pub fn is_zero(value: &impl Number) -> bool {
        value.get() == 0
    }

    pub fn serialize<S: Serializer>(value: &impl Number, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_u32(value.get())
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<super::Opaque, D::Error> {
        u32::deserialize(from).map(super::Opaque)
    }
}

macro_rules! adders {
    ($module:ident $(, $derive:ident)?) => {
        mod $module {
            use super::*;

            #[from_traces(machine, inspect)]
            #[cfg_attr(test, derive(Debug, PartialEq, Serialize, Deserialize $(, $derive)?))]
            #[serde(deny_unknown_fields, paused(rename_all = "snake_case", tag = "state"))]
            fn adder(#[serde(rename = "by")] factor: u32) {
                #[serde(default)]
                let sum: Sum = Sum(0);
                #[cfg_attr(test, serde(with = "number", default))]
                #[serde(skip_serializing_if = "number::is_zero")]
                let last: Opaque = Opaque(0);
                #[serde(skip)]
                let calls: Opaque = Opaque(0);
                #[serde(rename = "odd_even")]
                let parities: [u8; 2] = [0; 2];

                #[op]
                fn add_one(input: u32) -> [u32; 3] {
                    let before = std::mem::replace(&mut last.0, input);
                    sum.0 += input * factor;
                    calls.0 += 1;
                    parities[input as usize % 2] += 1;
                    [sum.0, before, calls.0]
                }

                trace! { adder(2); add_one(3) -> [6, 0, 1]; add_one(..); }
            }

            #[test]
            fn they_reach_the_stored_format() {
                let mut adder = Adder::new(2);
                let new = r#"{"paused":{"state":"add_one","by":2,"sum":0},"odd_even":[0,0]}"#;
                assert_eq!(serde_json::to_string(&adder).unwrap(), new);
                let opened: Adder = serde_json::from_str(&new.replace(r#","sum":0"#, "")).unwrap();
                assert_eq!(opened, adder);

                adder.resume(5, drop);
                let stored = serde_json::to_string(&adder).unwrap();
                let later = r#"{"paused":{"state":"add_one","by":2,"sum":10,"last":5},"odd_even":[0,1]}"#;
                assert_eq!(stored, later);
                let (mut opened, mut outputs) = (serde_json::from_str::<Adder>(later).unwrap(), Vec::new());
                opened.resume(1, |it| outputs.push(it));
                assert_eq!(outputs, [[12, 5, 1]]);
                assert!(serde_json::from_str::<Adder>(&new.replacen('{', r#"{"x":1,"#, 1)).is_err());
            }
        }
    };
}

adders!(with_slots);
adders!(without_slots, PartialOrd);

mod reexport {
    pub use serde as renamed;
}

#[from_traces(machine)]
#[derive(Debug, serde::Serialize, serde::Deserialize)]
#[serde(crate = "reexport::renamed")]
fn labels<'a, T>(
    #[serde(borrow)] prefix: &'a str,
    #[serde(borrow)] suffix: Cow<'a, str>,
    mut last: T,
) where
    T: Copy + std::fmt::Display,
{
    #[op]
    fn label(input: T) -> String {
        format!("{prefix}{}{suffix}", std::mem::replace(&mut last, input))
    }

    trace! { labels("a", "b".into(), 1_u8); label(2) -> "a1b"; label(..); }
}

#[test]
fn a_variable_can_borrow_from_the_stored_text() {
    let stored = serde_json::to_string(&Labels::new("<", ">".into(), 'x')).unwrap();
    assert_eq!(stored, r#"{"paused":{"Label":{"prefix":"<","suffix":">","last":"x"}}}"#);
    let (mut opened, mut outputs) =
        (serde_json::from_str::<Labels<'_, char>>(&stored).unwrap(), Vec::new());
    assert_eq!(
        format!("{opened:?}"),
        r#"Labels { paused: Label { prefix: "<", suffix: ">", last: 'x' } }"#
    );
    opened.resume('y', |it| outputs.push(it));
    assert_eq!(outputs, ["<x>"]);
}

/// The derives are configured out.
#[from_traces(machine, fingerprint)]
#[cfg_attr(not(test), derive(Serialize, Deserialize), serde(paused(tag = "state")))]
#[derive(Debug)]
fn unstored() {
    #[cfg_attr(not(test), serde(default))]
    let sum: Sum = Sum(0);

    #[op]
    fn add(input: u32) {
        sum.0 += input;
    }

    trace! { unstored(); add(1) sum = Sum(1); add(..); }
}

#[test]
fn serde_can_be_optional() {
    assert_eq!(format!("{:?}", Unstored::new()), "Unstored { paused: Add { sum: Sum(0) } }");
}

#[from_traces(machine)]
#[derive(Debug, Serialize, Deserialize)]
fn addresses() {
    let sum: Sum = Sum(0);

    #[op]
    fn add(input: u32) -> usize {
        sum.0 += input;
        std::ptr::from_ref(&sum).addr()
    }

    trace! { addresses(); add(1) -> _; add(..); }
}

#[test]
fn the_derives_leave_a_variable_in_place() {
    let (mut machine, mut address) = (Box::new(Addresses::new()), 0);
    machine.resume(1, |it| address = it);
    let start = std::ptr::from_ref(&*machine).addr();
    assert!((start..start + size_of::<Addresses>()).contains(&address));
}
