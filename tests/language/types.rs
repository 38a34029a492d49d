//! Operations are ordinary Rust: collections, iterators, closures, traits and generics.

use from_traces::from_traces;

#[from_traces]
mod search {
    use std::collections::{BTreeSet, HashMap, VecDeque};

    #[program]
    pub fn reachable(links: &HashMap<char, Vec<char>>, root: char) -> BTreeSet<char> {
        let queue: VecDeque<char> = VecDeque::from([root]);
        let seen: BTreeSet<char> = BTreeSet::from([root]);

        seen
    }

    #[op]
    fn visit() {
        let node = queue.pop_front().unwrap();
        let neighbours = links.get(&node).into_iter().flatten();
        queue.extend(neighbours.filter(|&&next| seen.insert(next)));
    }

    flow! { visit -> visit if !queue.is_empty(); }

    trace! {
        let links = HashMap::from([('a', vec!['b', 'c']), ('b', vec!['a'])]);
        let all = BTreeSet::from(['a', 'b', 'c']);
        reachable(&links, 'a') -> all;
              | queue      | seen ;
        visit | ['b', 'c'] | all  ;
        visit | ['c']      |      ;
        visit | []         |      ;
    }
}

#[test]
fn collections() {
    let links = [('x', vec!['y']), ('y', vec!['z']), ('w', vec!['x'])].into();
    assert_eq!(String::from_iter(search::reachable(&links, 'x')), "xyz");
}

#[test]
fn generic_iterators_and_closures() {
    #[from_traces]
    fn fold<I, T>(mut items: I, mut total: T, mut add: impl FnMut(T, I::Item) -> T) -> T
    where
        I: ExactSizeIterator,
    {
        let count: usize = 0;

        #[op]
        fn take() {
            total = add(total, items.next().unwrap());
            count += 1;
        }

        flow! { start | take -> take if items.len() > 0; }

        trace! { fold(1..3, 0, |sum, n| sum + n) -> 3; take count = 1; take count = 2; }
        trace! { fold(std::iter::empty(), "none", |_, word| word) -> "none"; }

        total
    }

    assert_eq!(fold([1, 2, 3].iter(), String::new(), |text, n| format!("{n}{text}")), "321");
}

#[test]
fn a_generic_column_with_its_bounds() {
    #[from_traces]
    fn largest<T: Ord + Copy + std::fmt::Debug, const N: usize>(items: [T; N]) -> T {
        let best: T = items[0];
        let index: usize = 1;

        #[op]
        fn compare() {
            (best, index) = (best.max(items[index]), index + 1);
        }

        flow! { compare -> compare if index < N; }

        trace! { largest([1, 3, 2]) -> 3; compare index = 2; compare index = 3; }
        trace! { largest([1, 3]) -> 3; compare best = 3; }

        best
    }

    assert_eq!(largest(['a', 'z', 'm']), 'z');
}

#[test]
fn variables_whose_types_have_no_name() {
    #[from_traces]
    fn scaled_digits(text: &str, factor: u32) -> Vec<u32> {
        let digits = text.chars().filter_map(|symbol| symbol.to_digit(10));
        let scale = |digit: u32| digit * factor;
        let next: Option<u32>;
        let scaled: Vec<u32> = Vec::new();

        #[op]
        fn pull() {
            next = digits.next();
        }

        #[op]
        fn keep() {
            scaled.extend(next.map(scale));
        }

        flow! { pull -> keep if next.is_some(); }

        trace! { scaled_digits("a4", 2) -> [8]; pull next = Some(4); keep; pull next = None; }

        scaled
    }

    assert_eq!(scaled_digits("1, 2", 10), [10, 20]);
}

#[from_traces]
mod robot {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Point {
        pub x: i32,
        pub y: i32,
    }

    pub trait Move {
        fn apply(&self, from: Point) -> Point;
    }

    pub enum Straight {
        Right(i32),
        Up(i32),
    }

    impl Move for Straight {
        fn apply(&self, Point { x, y }: Point) -> Point {
            match self {
                Straight::Right(by) => Point { x: x + by, y },
                Straight::Up(by) => Point { x, y: y + by },
            }
        }
    }

    #[program]
    pub fn follow(mut moves: &[&dyn Move]) -> Point {
        let at: Point = Point { x: 0, y: 0 };

        at
    }

    #[op]
    fn advance() {
        (at, moves) = (moves[0].apply(at), &moves[1..]);
    }

    flow! { advance -> advance if !moves.is_empty(); }

    trace! { follow(&[&Straight::Right(2), &Straight::Up(1)]) -> Point { x: 2, y: 1 };
        advance at = Point { x: 2, y: 0 };
        advance at = Point { x: 2, y: 1 };
    }
}

#[test]
fn own_types_and_trait_objects() {
    use robot::{Point, Straight::*};

    assert_eq!(robot::follow(&[&Up(3), &Right(-1), &Up(1)]), Point { x: -1, y: 4 });
}

#[test]
fn cells_may_name_the_types_that_the_program_infers() {
    #[from_traces]
    fn shift(by: u8) -> Option<i64> {
        let open = (1, vec![0.5]);
        let fixed = 0;
        let queue = std::collections::VecDeque::new();

        #[op]
        fn up() {
            open.0 <<= by.checked_sub(1)?;
            queue.push_back(by);
            fixed += 1;
        }

        trace! { shift(32) -> Some(1);
            up open = (i32::MIN, vec![0.5f64]), fixed = 1i64, queue = std::collections::VecDeque::from([32]);
        }

        (open.0 < 0).then_some(fixed)
    }

    assert_eq!([shift(2), shift(32)], [None, Some(1)]);
}
