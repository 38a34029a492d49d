//! Imports, paths, `impl`s and scopes.

use std::collections::BTreeMap as Map;
use std::fmt::Write as _;

use from_traces::from_traces;

use crate::relocated::{self as moved, mode};
use crate::shapes::Turn::{self, *};
use crate::shapes::prelude::*;

#[from_traces(explore = false)]
fn first_large(mut square: Square) -> String {
    #[op]
    fn grow() {
        square = square.grown();
    }
    #[pred]
    fn large() -> bool {
        square.is_large()
    }
    trace! { first_large(Square::UNIT) -> "4x4 of 32"; grow square.side = 2; grow square.side = 3; grow square.side = 4; }
    format!("{square} of {}", [square, square].area())
}

#[test]
fn globs_re_exports_traits_and_impls_in_other_files() {
    assert_eq!(first_large(Square { side: 3 }), "4x4 of 32");
}

#[from_traces]
fn heading(turns: &[Turn]) -> String {
    let text: String = String::new();
    #[op]
    fn describe() {
        use crate::shapes::square;
        let mut counts = Map::new();
        for turn in turns {
            *counts
                .entry(match turn {
                    Left => 'l',
                    Right => 'r',
                })
                .or_insert(0) += square::Square::UNIT.side;
        }
        write!(text, "{} {} {counts:?} {LIMIT}", moved::GREETING, mode()).unwrap();
    }
    trace! { heading(&[Left, Right, Left]) -> "hello test {'l': 2, 'r': 1} 20"; describe; }
    trace! { heading(&[]) -> format!("{} test {{}} 20", include_str!("elsewhere/greeting.txt")); describe; }
    text
}

const LIMIT: u32 = 2 * super::SCALE;

#[test]
fn renamed_imports_relocated_files_includes_and_cfgs() {
    assert_eq!(heading(&[Right]), "hello test {'r': 1} 20");
}

#[test]
fn items_of_the_enclosing_blocks() {
    struct Counter(u32);

    fn bump(counter: &mut Counter) {
        counter.0 += STEP;
    }

    const STEP: u32 = 3;

    for limit in [1, 4] {
        const STEP: u32 = 100;

        #[from_traces(explore = false)]
        fn count(limit: u32) -> u32 {
            let counter: Counter = Counter(0);
            #[op]
            fn step() {
                bump(&mut counter);
            }
            #[pred]
            fn done() -> bool {
                counter.0 >= limit
            }
            trace! { count(5) -> 106; step counter.0 = 3; step counter.0 = 6; }
            counter.0 + STEP
        }

        assert_eq!(count(limit), 102 + limit);
    }
}

mod outer {
    pub(in crate::names) fn base() -> u32 {
        7
    }

    #[from_traces::from_traces]
    pub mod inner {
        use super::super::LIMIT;

        #[program]
        pub fn total() -> u32 {
            let sum: u32;
            sum
        }

        #[op]
        fn add() {
            sum = super::base() + LIMIT + self::own() + crate::SCALE;
        }

        fn own() -> u32 {
            1
        }

        trace! { total() -> 38; add sum = 38; }
    }
}

#[test]
fn super_self_and_crate_from_a_module() {
    assert_eq!(outer::inner::total(), 38);
}
