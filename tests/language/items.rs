//! Items and imports inside operations and predicates mean what they would in a function.

use std::cell::Cell;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use from_traces::from_traces;

const LIMIT: u32 = 10;

mod lax {
    pub const LIMIT: u32 = 1000;

    pub fn scaled(n: u32) -> u32 {
        n / 100
    }
}

fn scaled(n: u32) -> u32 {
    n
}

macro_rules! margin {
    () => {
        0
    };
}

#[from_traces(explore = false)]
fn over_limit(n: u32) -> [bool; 5] {
    let seen: [bool; 5] = [false; 5];
    #[pred]
    fn big() -> bool {
        scaled(n) > LIMIT + margin!()
    }
    #[pred]
    fn still_big() -> bool {
        const LIMIT: u32 = 0;
        n > LIMIT && big()
    }
    #[op]
    fn with_constant() {
        const LIMIT: u32 = 1000;
        seen[0] = big() && n < LIMIT;
    }
    #[op]
    fn with_import() {
        use lax::scaled;
        seen[1] = big() && scaled(n) == 0;
    }
    #[op]
    fn with_glob() {
        use lax::*;
        seen[2] = still_big() && n < LIMIT;
    }
    #[op]
    fn with_macro() {
        macro_rules! margin {
            () => {
                500
            };
        }
        seen[3] = big() && n < margin!();
    }
    #[op]
    fn in_predicate() {
        seen[4] = still_big();
    }
    trace! { over_limit(1) -> [false; 5]; with_constant; with_import; with_glob; with_macro; in_predicate; }
    seen
}

#[test]
fn a_predicate_does_not_see_the_items_of_its_caller() {
    assert_eq!(over_limit(50), [true; 5]);
    assert_eq!(over_limit(5), [false; 5]);
}

static COUNT: AtomicU32 = AtomicU32::new(100);

#[from_traces(explore = false)]
fn tickets() -> Vec<u32> {
    let drawn: Vec<u32> = Vec::new();
    #[op]
    fn plain() {
        const FIRST: u32 = 0;
        static COUNT: AtomicU32 = AtomicU32::new(FIRST);
        drawn.push(COUNT.fetch_add(1, Relaxed));
    }
    #[op]
    fn nested() {
        fn draw() -> u32 {
            use std::sync::atomic::AtomicU32 as Counter;
            static COUNT: Counter = Counter::new(10);
            COUNT.fetch_add(1, Relaxed)
        }
        drawn.push(draw());
    }
    #[op]
    fn by_thread() {
        thread_local! { static COUNT: Cell<u32> = const { Cell::new(20) }; }
        drawn.push(COUNT.replace(COUNT.get() + 1));
    }
    #[op]
    fn shared() {
        drawn.push(COUNT.load(Relaxed));
    }
    trace! { tickets() -> _; plain@1; plain@2; nested@1; nested@2; by_thread@1; by_thread@2; shared; }
    drawn
}

#[test]
fn a_static_exists_once_however_often_its_operation_is_pasted() {
    assert_eq!(tickets(), [0, 1, 10, 11, 20, 21, 100]);
}

macro_rules! ticket {
    () => {{
        static COUNT: AtomicU32 = AtomicU32::new(0);
        COUNT.fetch_add(1, Relaxed)
    }};
}

/// Its loop has two entries.
#[from_traces]
fn alternate(starts_left: bool) -> Vec<u32> {
    let drawn: Vec<u32> = Vec::new();
    #[op]
    fn left() {
        drawn.push(ticket!());
    }
    #[op]
    fn right() {
        drawn.push(ticket!());
    }
    flow! {
        start -> if starts_left { left } else { right };
        left -> right if drawn.len() < 4;
        right -> left if drawn.len() < 4;
    }
    trace! { alternate(true) -> _; left; right; left; right; }
    trace! { alternate(false) -> _; right; left; right; left; }
    drawn
}

#[test]
fn an_operation_whose_macro_may_hide_a_static_is_not_copied() {
    assert_eq!([alternate(true), alternate(false)], [[0, 0, 1, 1], [2, 2, 3, 3]]);
}

struct Metres(u32);

#[from_traces]
fn twice(n: u32) -> u32 {
    let total: Metres = Metres(0);
    #[op]
    #[allow(non_local_definitions)]
    fn add() {
        impl std::ops::AddAssign<u32> for Metres {
            fn add_assign(&mut self, more: u32) {
                self.0 += more;
            }
        }
        total += n;
    }
    trace! { twice(2) -> 4; add@1; add@2; }
    total.0
}

#[test]
fn an_impl_does_not_conflict_with_its_own_copy() {
    assert_eq!(twice(21), 42);
}

mod signature {
    use from_traces::from_traces;

    use self::results::*;

    mod results {
        pub type Result<T> = std::result::Result<T, u8>;
    }

    type Word = u32;

    enum Token {
        Word,
        String,
        Result,
    }

    #[from_traces(inspect)]
    fn weigh(mut n: Word, text: String) -> Result<Word> {
        use Token::*;
        #[op]
        fn add() {
            n = n.checked_add(Word as u32 + String as u32 + Result as u32).ok_or(1)?;
        }
        trace! { let four = 4; weigh(1, "".into()) -> Ok(4); add n = four; }
        Ok(n + text.len() as u32)
    }

    #[from_traces(machine, inspect)]
    fn weigher(n: Word) -> Result<Word> {
        use Token::*;
        let sum: u32;
        #[op]
        fn add(input: u32) {
            sum = input.checked_add(n + Result as u32).ok_or(1)?;
        }
        trace! { weigher(1) -> Ok(4); add(1); }
        Ok(sum)
    }

    #[test]
    fn the_imports_of_the_body_do_not_reach_it() {
        assert_eq!([weigh(2, "a".into()), weigh(u32::MAX, "".into())], [Ok(6), Err(1)]);
        assert_eq!(Weigher::new(2).resume(3), Ok(std::ops::ControlFlow::Break(Ok(7))));
    }
}
