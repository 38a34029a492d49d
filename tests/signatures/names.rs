//! Names, attributes and items that could collide with what the macro writes.

use from_traces::from_traces;

#[from_traces(explore = false)]
fn r#loop(mut r#in: u32) -> u32 {
    let r#type: u32 = 0;
    #[op]
    fn r#move() {
        (r#in, r#type) = (r#in - 1, r#type + 2);
    }
    #[pred]
    fn r#while() -> bool {
        r#in > 0
    }
    flow! { r#move -> r#move if r#while(); }
    trace! { r#loop(2) -> 4; r#move r#type = 2; r#move r#type = 4; }
    r#type
}

#[from_traces(explore = false)]
#[allow(dead_code, non_camel_case_types, unused_macros)]
mod shadowed {
    mod core {}
    mod std {}
    pub struct Result;
    pub struct Option;
    pub struct Ok;
    pub struct Err;
    pub struct Some;
    pub struct None;
    pub trait Fn {}
    pub trait Sized {}
    macro_rules! unreachable {
        () => {};
    }
    const fn run() {}
    const fn cell() {}

    #[program]
    pub fn count(mut n: u8) -> ::core::option::Option<u8> {
        n.checked_add(0)
    }

    #[op]
    fn lower() {
        n = n.checked_sub(1)?;
    }
    #[pred]
    fn odd() -> bool {
        n % 2 == 1
    }
    flow! { lower -> if n > 9 && odd() { end } else if odd() { lower } else { end }; }
    trace! { count(4).unwrap() -> 2; lower n = 3; lower n = 2; }
}

#[from_traces]
#[no_implicit_prelude]
mod bare {
    #[program]
    pub fn count(mut n: u8) -> ::core::option::Option<u8> {
        let items: ::std::vec::Vec<u8> = ::std::vec::Vec::new();
        items.first().copied().or_else(|| n.checked_add(0))
    }

    #[op]
    fn lower() {
        n = n.checked_sub(1)?;
    }
    flow! { lower -> lower if n % 2 == 1; }
    trace! { count(4).unwrap() -> 2; lower items = [], n = 3; lower n = 2; }
}

#[from_traces]
#[allow(clippy::used_underscore_binding)]
fn locals(__run: u32, mut __value: u32, state: u32) -> u32 {
    let (__result, __cell, __watch0, __answer): (u32, u32, u32, u32) = (0, 1, 2, 3);
    let __other = 0;
    #[op]
    fn mix() {
        __value += __run + __cell + __watch0 + __answer + state + __other;
        __result += 1;
        if __value > 99 {
            return 0;
        }
    }
    flow! { mix -> mix if __result < 2; }
    trace! { let (__run, __result) = (1, 14); locals(__run, 0, 0) -> __result; mix __result = 1, __value = 7; mix __result = 2, __value = 14; }
    __value
}

#[from_traces]
fn label(name: &str, width: usize) -> String {
    #![allow(clippy::shadow_unrelated)]
    //! Inner attributes stay.

    let text: String;
    let size: usize = 0;
    #[op]
    fn pad() {
        text = format!("{name:>width$}");
        let name = text.len();
        let text = name;
        size = text;
    }
    trace! { label("a", 2) -> " a2"; pad text = " a", size = 2; }
    format!("{text}{size}")
}

#[from_traces]
const fn configured(#[cfg(any())] unused: Missing, #[cfg(not(any()))] mut n: u32) -> u32 {
    #[cfg(any())]
    let step: Missing = 0;
    #[cfg(not(any()))]
    let step: u32 = 2;
    #[cfg(any())]
    #[op]
    fn add() {
        missing();
    }
    #[op]
    #[cfg(not(any()))]
    fn add() {
        n += step;
    }
    #[cfg(any())]
    trace! { configured(1, 1) -> 0; }
    trace! { configured(1) -> 3; add n = 3; }
    n
}

#[from_traces]
fn with_items(n: u32) -> u32 {
    use std::cmp::Ordering::{self, Less};
    const LIMIT: u32 = 3;
    static STEP: u32 = 1;
    type Count = u32;
    #[derive(Debug, PartialEq)]
    enum Phase {
        Low,
        High,
    }
    impl Phase {
        fn of(order: Ordering) -> Self {
            if order == Less { Self::Low } else { Self::High }
        }
    }
    macro_rules! twice {
        ($it:expr) => {
            2 * $it
        };
    }
    let count: Count = n;
    let phase: Phase;
    #[op]
    fn raise() {
        count += twice!(STEP);
        phase = Phase::of(count.cmp(&LIMIT));
    }
    flow! { raise -> raise if phase == Phase::Low; }
    trace! { with_items(0) -> twice!(2); raise phase = Phase::Low, count = 2; raise phase = Phase::High, count = 4; }
    count
}

mod for_traces {
    use std::collections::VecDeque;
    use std::iter::once;
    use std::str::FromStr;

    use from_traces::from_traces;

    const ONE: u8 = 1;

    fn sample() -> Vec<u8> {
        vec![1, 2]
    }

    fn just(n: u8) -> Vec<u8> {
        once(n).collect()
    }

    const fn two() -> u8 {
        2
    }

    #[from_traces]
    pub fn last(mut items: Vec<u8>) -> u8 {
        let top = 0;
        #[op]
        fn pop() {
            top = items.pop().unwrap();
        }
        trace! { last(sample()) -> u8::from_str("2").unwrap(); pop items = just(ONE), top = two(); }
        trace! { last(VecDeque::from([3]).into()) -> 3; pop top = 3; }
        top
    }
}

#[test]
fn names_stay_the_users() {
    assert_eq!((r#loop(3), locals(0, 0, 0), configured(5), with_items(9)), (6, 12, 7, 11));
    assert_eq!((shadowed::count(3), bare::count(0)), (Some(2), None));
    assert_eq!(label("ab", 3), " ab3");
    assert_eq!(for_traces::last(vec![4]), 4);
}
