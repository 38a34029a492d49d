//! Type, const and lifetime parameters, `impl Trait`, and patterns as parameters.

use std::collections::BTreeMap;
use std::fmt::Display;

use from_traces::from_traces;

#[from_traces]
fn largest<T, const N: usize>(items: [T; N]) -> T
where
    T: Ord + Copy,
{
    let best: T = items[0];
    let at = 1;
    #[op]
    fn compare() {
        (best, at) = (best.max(items[at]), at + 1);
    }
    flow! { start | compare -> compare if at < N; }
    trace! { largest([1, 5, 2]) -> 5; compare at = 2, best = 5; compare at = 3, best = 5; }
    trace! { largest::<char, 1>(['a']) -> 'a'; }
    trace! { largest(["a", "b"]) -> "b"; compare best = "b", at = 2; }
    best
}

#[from_traces]
fn trim<'a, 'b>(mut text: &'a str, pad: &'b str) -> (&'a str, &'b str) {
    let rest: Option<&'a str> = None;
    let cuts: u8 = 0;
    #[op]
    fn cut() {
        text = &text[pad.len()..];
        rest = Some(text);
        cuts += 1;
    }
    flow! { start | cut -> cut if text.starts_with(pad); }
    trace! { trim(&String::from("-a"), "-") -> ("a", "-"); cut rest = Some("a"), cuts = 1; }
    trace! { trim("--", "-") -> ("", "-"); cut text = "-"; cut text = ""; }
    trace! { trim("a", "-") -> ("a", "-"); }
    (rest.unwrap_or(text), pad)
}

#[from_traces]
fn first_word(text: &str) -> &str {
    let word: &str = "";
    let length: usize = 0;
    #[op]
    fn grow() {
        length += 1;
        word = &text[..length];
        if text[length..].starts_with(' ') {
            return word;
        }
    }
    flow! { grow -> grow if length < text.len(); }
    trace! { let s = String::from("ab c"); first_word(&s) -> "ab"; grow word = &s[..1], length = 1; grow word = "ab", length = 2; }
    trace! { first_word("a") -> "a"; grow; }
    word
}

#[from_traces]
fn join(
    items: impl IntoIterator<Item = impl Display>,
    glue: &(impl AsRef<str> + ?Sized),
) -> String {
    let items = items.into_iter().peekable();
    let text = String::new();
    let left = items.peek().is_some();
    let count = 0;
    #[op]
    fn push() {
        text += &items.next().unwrap().to_string();
        text += glue.as_ref();
        (left, count) = (items.peek().is_some(), count + 1);
    }
    flow! { start | push -> push if left; }
    trace! { join([1, 2], ",") -> "1,2,"; push text = "1,", count = 1; push text = "1,2,", count = 2; }
    trace! { join(Vec::<u8>::new(), ",") -> ""; }
    text
}

#[from_traces]
fn evens<'a, T: Copy>(items: &'a [T], _name: &str) -> impl Iterator<Item = T> + use<'a, T> {
    let stride: usize = 1;
    #[op]
    fn widen() {
        stride += 1;
    }
    trace! { evens(&[1, 2, 3], "x").collect::<Vec<_>>() -> [1, 3]; widen stride = 2; }
    trace! { let two = 2; evens::<char>(&['a'], "x") -> _; widen stride = two; }
    items.iter().copied().step_by(stride)
}

#[from_traces]
fn adder(mut n: u32) -> Option<impl Fn(u32) -> u32> {
    #[op]
    fn lower() {
        n = n.checked_sub(1)?;
    }
    trace! { adder(3).map(|add| add(1)) -> Some(3); lower n = 2; }
    trace! { adder(0).is_none() -> true; lower; }
    Some(move |m| m + n)
}

#[from_traces]
fn reverse<T>(items: &mut [T]) {
    let (low, high): (usize, usize) = (0, items.len() - 1);
    #[op]
    fn swap() {
        items.swap(low, high);
        (low, high) = (low + 1, high - 1);
    }
    flow! { swap -> swap if low < high; }
    trace! { reverse(&mut [1, 2, 3, 4]); swap items = [4, 2, 3, 1], low = 1; swap items = [4, 3, 2, 1], low = 2; }
}

#[from_traces]
fn tally<I: Iterator>(mut items: I) -> BTreeMap<I::Item, usize>
where
    I::Item: Ord,
{
    let counts: BTreeMap<I::Item, usize> = BTreeMap::new();
    let item: Option<I::Item> = items.next();
    let seen: u32 = 0;
    #[op]
    fn count() {
        *counts.entry(item.unwrap()).or_default() += 1;
        item = items.next();
        seen += 1;
    }
    flow! { count -> count if item.is_some(); }
    trace! { tally("aa".chars()) -> BTreeMap::from([('a', 2)]); count item = Some('a'), seen = 1; count item = None, seen = 2; }
    counts
}

#[from_traces]
fn apply(f: &mut dyn FnMut(u32) -> u32, g: fn(u32) -> u32, shown: &(dyn Display + Send)) -> String {
    let value: u32 = 1;
    #[op]
    fn call() {
        value = g(f(value));
    }
    trace! { apply(&mut |n| n + 1, |n| n * 2, &'x') -> "x4"; call value = 4; }
    format!("{shown}{value}")
}

struct Point {
    x: i32,
    y: i32,
}

#[from_traces]
#[allow(clippy::trivially_copy_pass_by_ref)]
fn area(Point { mut x, y }: Point, &scale: &i32, [dx, _]: [i32; 2], (_, mut z): (u8, i32)) -> i32 {
    #[op]
    fn shift() {
        (x, z) = (x + dx, z + 1);
    }
    trace! { area(Point { x: 1, y: 2 }, &3, [1, 0], (0, 0)) -> 12; shift z = 1, x = 2; }
    x * y * scale * z
}

#[from_traces]
fn zeros<T: Default + Clone, const N: usize>() -> Vec<T> {
    let items: Vec<T> = Vec::new();
    let length = 0;
    #[op]
    fn fill() {
        items.resize(N, T::default());
        length = N;
    }
    trace! { zeros::<u8, 2>() -> [0, 0]; fill items = [0, 0], length = 2; }
    items
}

#[from_traces]
fn sum<T: std::ops::Add<Output = T> + Copy>(first: T, second: T) -> T {
    let total: T = first;
    #[op]
    fn add() {
        total = total + second;
    }
    trace! { sum(1, 2) -> 3; add total = 3; }
    trace! { sum(0.5, 2.0) -> 2.5; add total = 2.5; }
    total
}

#[from_traces]
fn parsed<T: std::str::FromStr>(text: &str) -> Option<T> {
    let tries: u8 = 0;
    #[op]
    fn attempt() {
        tries += 1;
    }
    trace! { parsed::<u8>("7") -> Some(7); attempt tries = 1; }
    text.repeat(tries.into()).parse().ok()
}

#[from_traces]
fn push_twice(items: &mut Vec<impl Copy>) {
    let length: usize = 0;
    #[op]
    fn push() {
        items.push(items[0]);
        length = items.len();
    }
    flow! { push -> push if length < 3; }
    trace! { push_twice(&mut vec![7]); push items = [7, 7], length = 2; push items = [7, 7, 7], length = 3; }
}

#[test]
fn parameters_of_each_kind() {
    assert_eq!(largest([3, 9, 4]), 9);
    assert_eq!(trim("ababc", "ab").0, "c");
    assert_eq!(first_word("one two"), "one");
    assert_eq!(join(["a", "b"], "+"), "a+b+");
    assert_eq!(tally([1, 2, 1].iter())[&1], 2);
    assert_eq!(apply(&mut |n| n, |n| n, &0), "01");
    assert_eq!(area(Point { x: 1, y: 1 }, &1, [1, 1], (0, 1)), 4);
    assert_eq!(zeros::<bool, 1>(), [false]);
    assert_eq!((sum(2, 2), parsed("1")), (4, Some(1)));
    let mut items = vec!['a', 'b'];
    reverse(&mut items);
    push_twice(&mut items);
    assert_eq!(items, ['b', 'a', 'b']);
}

#[test]
fn opaque_results() {
    let picked = evens(&[1, 2, 3], &String::from("dropped"));
    assert_eq!(picked.sum::<i32>(), 4);
    assert_eq!(adder(5).unwrap()(1), 5);
}
