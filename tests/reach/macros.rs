//! Items that macros write, and traced functions that macros write.

use std::cell::Cell;

use from_traces::from_traces;

macro_rules! twice {
    ($value:expr) => {
        $crate::macros::add($value, $value)
    };
}

pub fn add(a: u32, b: u32) -> u32 {
    a + b
}

macro_rules! unit {
    ($name:ident) => {
        #[derive(Debug, PartialEq)]
        struct $name(u32);
    };
}
unit!(Metres);

trait Width {
    fn width(&self) -> u32;
}

macro_rules! widths {
    ($($ty:ty),*) => { $(impl Width for $ty { fn width(&self) -> u32 { <$ty>::BITS } })* };
}
widths!(u8, u16);

thread_local!(static OFFSET: Cell<u32> = const { Cell::new(1) });

#[from_traces]
fn measure(byte: u8) -> Metres {
    let length: Metres;
    #[op]
    fn compute() {
        length = Metres(twice!(byte.width()) + OFFSET.get());
    }
    trace! { measure(0) -> Metres(17); compute length = Metres(17); }
    length
}

#[test]
fn macros_and_what_they_declare() {
    assert_eq!(measure(9), Metres(17));
}

trait Drain {
    fn drain(&mut self) -> u32;
}

macro_rules! tanks {
    ($($name:ident<$level:ty> by $step:expr, $steps:expr);*) => { $(
        struct $name {
            level: $level,
        }

        impl Drain for $name {
            #[from_traces(explore = false)]
            fn drain(&mut self) -> u32 {
                let steps: u32 = 0;
                #[op] fn lower() { (self.level, steps) = (self.level - $step, steps + 1); }
                #[pred] fn empty() -> bool { self.level < $step }
                trace! { $name { level: 2 * $step }.drain() -> 2; lower self.level = $step; lower self.level = 0; }
                trace! { Self { level: 12 }.drain() -> $steps; ..; }
                steps
            }
        }
    )* };
}
tanks!(Small<u8> by 1 + 1, 6; Large<u64> by 3, 4);

#[test]
fn each_method_that_a_macro_writes_is_checked_for_its_own_type() {
    assert_eq!([Small { level: 8 }.drain(), Large { level: 9 }.drain()], [4, 3]);
}
