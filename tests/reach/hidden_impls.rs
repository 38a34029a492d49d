//! `impl`s that change what code does, though nothing names them and they are hard to find.

use std::cell::Cell;

use from_traces::from_traces;

struct ByNestedMacro<'a>(&'a Cell<u32>);
struct ByAbsolutePath<'a>(&'a Cell<u32>);
struct InConstant<'a>(&'a Cell<u32>);
struct InFunction<'a>(&'a Cell<u32>);
struct InTest<'a>(&'a Cell<u32>);
struct InExpression<'a>(&'a Cell<u32>);
struct ByAlias<'a>(&'a Cell<u32>);
struct ByTypeMacro<'a>(&'a Cell<u32>);

macro_rules! on_drop {
    ($ty:ty, $amount:expr) => {
        #[allow(non_local_definitions)]
        impl Drop for $ty {
            fn drop(&mut self) {
                self.0.set(self.0.get() + $amount);
            }
        }
    };
}

macro_rules! counted {
    ($ty:ty) => {
        on_drop!($ty, 1);
    };
}
counted!(ByNestedMacro<'_>);

impl ::core::ops::Drop for ByAbsolutePath<'_> {
    fn drop(&mut self) {
        self.0.set(self.0.get() + 10);
    }
}

const _: () = {
    use self::InConstant as Renamed;

    impl Drop for Renamed<'_> {
        fn drop(&mut self) {
            self.0.set(self.0.get() + 100);
        }
    }
};

#[expect(dead_code)]
fn never_called() -> serde_json::Value {
    on_drop!(InFunction<'_>, 1_000);
    serde_json::Value::Null
}

type Alias<'a> = ByAlias<'a>;
on_drop!(Alias<'_>, 100_000);

macro_rules! guard_type {
    () => { ByTypeMacro<'_> };
}

impl Drop for guard_type!() {
    fn drop(&mut self) {
        self.0.set(self.0.get() + 1_000_000);
    }
}

macro_rules! in_block {
    ($ty:ty) => {{
        on_drop!($ty, 10_000_000);
    }};
}
const _: () = in_block!(InExpression<'_>);

#[from_traces]
fn drops() -> u32 {
    let count: Cell<u32> = Cell::new(0);
    #[op]
    fn drop_all() {
        drop((ByNestedMacro(&count), ByAbsolutePath(&count), InConstant(&count)));
        drop((InFunction(&count), InTest(&count), ByAlias(&count), ByTypeMacro(&count)));
        drop(InExpression(&count));
    }
    trace! { drops() -> 11_111_111; drop_all; }
    count.get()
}

#[test]
fn a_drop_runs_wherever_it_is_written() {
    #[allow(non_local_definitions)]
    impl Drop for InTest<'_> {
        fn drop(&mut self) {
            self.0.set(self.0.get() + 10_000);
        }
    }

    assert_eq!(drops(), 11_111_111);
}

struct Twice(u32);

fn doubled(n: u32) -> Twice {
    #[allow(non_local_definitions)]
    impl Twice {
        fn get(&self) -> u32 {
            2 * self.0
        }
    }
    Twice(n)
}

#[from_traces]
fn double(n: u32) -> u32 {
    let result: u32;
    #[op]
    fn compute() {
        result = doubled(n).get();
    }
    trace! { double(4) -> 8; compute; }
    result
}

#[test]
fn an_impl_in_a_function_that_is_called_counts_once() {
    assert_eq!(double(5), 10);
}

trait Size {
    fn size(&self) -> u32;
}

macro_rules! size_for {
    ($ty:ty) => {
        impl Size for $ty {
            fn size(&self) -> u32 {
                <$ty>::BITS
            }
        }
    };
}

macro_rules! size_for_all {
    ($($ty:ty),*) => { $(size_for!($ty);)* };
}
size_for_all!(u8, u16);

struct Packed;

impl Size for Packed {
    fn size(&self) -> u32 {
        0
    }
}

macro_rules! inherent_size {
    ($ty:ident) => {
        impl $ty {
            fn size(&self) -> u32 {
                100
            }
        }
    };
}

macro_rules! apply {
    ($writer:ident, $ty:ident) => {
        $writer!($ty);
    };
}
apply!(inherent_size, Packed);

#[from_traces]
fn sizes() -> u32 {
    let sum: u32;
    #[op]
    fn add() {
        sum = 7u8.size() + Packed.size();
    }
    trace! { sizes() -> 108; add; }
    sum
}

#[test]
fn macros_write_a_trait_method_and_an_inherent_one_that_shadows_it() {
    assert_eq!(sizes(), 108);
}

mod blanket {
    /// Named like the parameter below.
    #[expect(dead_code)]
    struct T;

    pub trait Length: Sized {
        fn len(self) -> usize {
            99
        }
    }

    impl<T> Length for Vec<T> {}
}

mod preludes {
    pub use super::blanket::Length as _;
}

#[from_traces]
fn length() -> usize {
    let length: usize;
    #[op]
    fn measure() {
        length = Vec::from([1, 2]).len();
        use preludes::*;
    }
    trace! { length() -> 99; measure; }
    length
}

#[test]
fn a_trait_from_a_glob_takes_over_a_method() {
    assert_eq!(length(), 99);
}
