//! Names that are spelt alike, where a `macro_rules!` wrote one and its caller the other.

use from_traces::from_traces;

macro_rules! two_variables {
    ($name:ident($arg:ident)) => {
        #[from_traces(explore = false)]
        fn $name(mut $arg: u32) -> u32 {
            let sum: u32 = 1;
            #[op]
            fn add() {
                sum += $arg;
                $arg -= 1;
            }
            #[pred]
            fn more() -> bool {
                $arg > 0
            }
            flow! { add -> add if more(); }
            trace! { $name(2) -> 4; add sum = 3, $arg = 1; add $arg = 0, sum = 4; }
            trace! { $name(1) -> 2; | $arg | sum ; add | 0 | 2 ; }
            sum
        }
    };
}

two_variables!(triangle(sum));

const fn limit() -> u32 {
    10
}

macro_rules! local_and_function {
    ($bound:expr, $($rows:tt)*) => {
        #[from_traces]
        fn double_past(mut n: u32) -> u32 {
            let limit: u32 = 0;
            #[op]
            fn double() {
                n *= 2;
                limit += 1;
            }
            flow! { double -> double if n <= $bound; }
            trace! { $($rows)* }
            limit
        }
    };
}

// The column is the caller's name, and can only mean the macro's variable.
local_and_function!(limit(), double_past(3) -> 2; double limit = 1; double limit = 2;);

struct Pair {
    x: u32,
    y: u32,
}

impl Pair {
    const fn x(&self) -> u32 {
        self.x
    }
}

macro_rules! inner_locals {
    ($arg:ident) => {
        #[from_traces]
        fn mix($arg: u32) -> u32 {
            let total: u32 = 0;
            #[op]
            fn fields() {
                let x = 100;
                let pair = Pair { x, y: $arg };
                let Pair { x, y } = pair;
                total += x + y + $arg + pair.x + Pair::x(&pair) + pair.x();
            }
            #[op]
            fn patterns() {
                total = (1..3).map(|x| x * $arg).sum();
                for x in 0..$arg {
                    total += x * $arg;
                }
                if let Some(x @ 1..) = $arg.checked_sub(1) {
                    total += x * $arg;
                }
            }
            #[op]
            fn macros() {
                let x = 1;
                macro_rules! plus_x {
                    ($value:expr) => {
                        $value + x
                    };
                }
                let is_less = matches!(x + 1, x if x < $arg);
                total = plus_x!(vec![x; 9][$arg as usize] + $arg) + u32::from(is_less);
            }
            flow! { macros -> match total { x if x < $arg => fields, _ => end }; unwitnessed macros -> fields: "never"; }
            trace! { mix(3) -> 6; fields total = 406; patterns total = 24; macros total = 6; }
            total
        }
    };
}

inner_locals!(x);

macro_rules! formats {
    ($arg:ident, $format:literal) => {
        #[from_traces]
        fn show($arg: usize) -> String {
            let width: usize = 3;
            let text: String;
            #[op]
            fn write() {
                text = format!("{width:width$} {{width}} {} ", $arg);
                text += &format!($format);
                text += &format!(" {width} ", width = width + 1);
                text += stringify!(width);
                assert_ne!("{width}", concat!("{width", "_2}"));
            }
            trace! { show(7) -> "  3 {width} 7 7 4 width"; write; }
            text
        }
    };
}

formats!(width, "{width}");

macro_rules! labels {
    ($label:lifetime) => {
        #[from_traces]
        fn rounds(most: u32) -> u32 {
            let n: u32 = 0;
            #[op]
            fn count() {
                $label: for _ in 0..most {
                    'search: for at in 0..most {
                        n += 1;
                        if n == 3 {
                            break $label;
                        } else if at == 1 {
                            break 'search;
                        }
                    }
                }
            }
            trace! { rounds(4) -> 3; count n = 3; }
            n
        }
    };
}

labels!('search);

macro_rules! set_up {
    ($given:ident) => {
        #[from_traces]
        fn subtract(mut a: u32, b: u32) -> u32 {
            #[op]
            fn take() {
                a -= b;
            }
            trace! {
                let $given = 9;
                let value = 2;
                subtract($given, value) -> $given - value;
                take a = $given - 2;
            }
            trace! { subtract(2, 1) -> 1; take a = 1; }
            a
        }
    };
}

set_up!(value);

macro_rules! machine {
    ($name:ident, $option:meta, $shown:literal, $input:ident) => {
        #[from_traces(machine = $name, $option, doc = $shown)]
        fn add_up() -> u32 {
            let sum: u32 = 0;
            let last: u32;
            #[op]
            fn read($input: u32) {
                sum += $input;
                last = $input;
            }
            flow! { read -> read if last > 0; }
            trace! { add_up() -> 5; read(2) sum = 2; read(3) sum = 5; read(0); }
            sum
        }
    };
}

machine!(Adder, max_states = 2, false, sum);

#[test]
fn an_input_does_not_hide_a_variable_of_the_machine() {
    let mut adder = Adder::new();
    assert_eq!(adder.feed([4, 6, 0]), Ok(std::ops::ControlFlow::Break(10)));
}

#[test]
fn two_variables_of_one_name_stay_apart() {
    assert_eq!(triangle(10), 56);
}

#[test]
fn a_variable_does_not_hide_the_callers_function() {
    assert_eq!(double_past(1), 4);
}

#[test]
fn locals_do_not_hide_the_callers_parameter() {
    assert_eq!((mix(1), mix(5)), (3, 8));
}

#[test]
fn a_format_string_captures_from_its_own_side() {
    assert_eq!(show(12), "  3 {width} 12 12 4 width");
}

#[test]
fn labels_and_set_up_stay_apart() {
    assert_eq!((rounds(1), rounds(9), subtract(5, 3)), (1, 3, 2));
}
