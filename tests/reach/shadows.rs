//! Names that would mean something else, or nothing, if an item or an import were overlooked.

use from_traces::from_traces;

mod old {
    #![expect(dead_code)]

    pub const LIMIT: u32 = 1;
    pub const STEP: u32 = 20;
    pub const WIDTH: u32 = 3;
}

mod new {
    pub const LIMIT: u32 = 100;
    pub const WIDTH: u32 = 4_000;
}

macro_rules! import {
    ($name:ident) => {
        use self::new::$name;
    };
}

use ::std::cmp::min;
use old::*;
#[rustfmt::skip]
use {new::LIMIT, std::cmp::max};
import!(WIDTH);

#[from_traces]
fn limits() -> u32 {
    let sum: u32;
    #[op]
    fn add() {
        sum = max(LIMIT, 0) + min(STEP, 50) + WIDTH;
    }
    trace! { limits() -> 4_120; add; }
    sum
}

#[test]
fn imports_in_braces_and_from_macros_shadow_a_glob() {
    assert_eq!(limits(), 4_120);
}

mod namespaces {
    use from_traces::from_traces;

    mod values {
        pub fn size_of_val(_: &u8) -> usize {
            50
        }

        pub fn align_of_val(_: &u8) -> usize {
            700
        }
    }

    use values::*;

    mod size_of_val {}

    #[cfg(target_pointer_width = "16")]
    fn align_of_val(_: &u8) -> usize {
        0
    }

    #[from_traces]
    fn layout() -> usize {
        let sum: usize;
        #[op]
        fn add() {
            sum = size_of_val(&0u8) + align_of_val(&0u8);
        }
        trace! { layout() -> 750; add; }
        sum
    }

    #[test]
    fn a_glob_shadows_the_prelude_beside_a_module_or_an_absent_item_of_the_name() {
        assert_eq!(layout(), 750);
    }
}

mod fast {
    pub fn one() -> u32 {
        1
    }

    pub fn ten() -> u32 {
        10
    }

    macro_rules! hundred {
        () => {
            base() * 50
        };
    }
    pub(super) use hundred as renamed;
}

fn base() -> u32 {
    2
}

macro_rules! call_in_fast {
    ($function:ident) => {
        crate::shadows::fast::$function()
    };
}

macro_rules! call_ten {
    ($module:ident) => {
        $module::ten()
    };
}

macro_rules! __thousand {
    () => {
        1_000
    };
}

macro_rules! thousand {
    () => {
        __thousand!()
    };
}

#[from_traces]
fn pieces() -> u32 {
    let sum: u32;
    #[op]
    fn add() {
        sum = call_in_fast!(one) + call_ten!(fast) + fast::renamed!() + thousand!();
    }
    trace! { pieces() -> 1_111; add; }
    sum
}

#[test]
fn macros_put_paths_together_and_go_by_other_names() {
    assert_eq!(pieces(), 1_111);
}

mod patterns {
    use from_traces::from_traces;

    macro_rules! constant {
        ($name:ident) => {
            const $name: u32 = 0;
        };
    }

    macro_rules! constants {
        () => {
            constant!(ZERO);
        };
    }
    constants!();

    #[from_traces]
    fn is_zero(n: u32) -> bool {
        let answer: bool;
        #[op]
        fn compare() {
            answer = matches!(n, ZERO);
        }
        trace! { is_zero(3) -> false; compare; }
        answer
    }

    #[test]
    fn a_constant_from_a_macro_is_no_binding() {
        assert_eq!([is_zero(0), is_zero(1)], [true, false]);
    }
}
