//! Variables that are moved or borrowed, at which a test cannot simply look.

use from_traces::from_traces;

#[from_traces]
fn words(text: String) -> Vec<String> {
    let chars = text.into_bytes().into_iter();
    let word: String = String::new();
    let words: Vec<String> = Vec::new();
    let next: Option<u8> = chars.next();
    let count: u8 = 0;
    #[op]
    fn push() {
        word.extend(next.map(char::from));
        next = chars.next();
    }
    #[op]
    fn keep() {
        words.push(word);
        count += 1;
    }
    #[op]
    fn renew() {
        (word, next) = (String::new(), chars.next());
    }
    flow! { push -> if next.is_some_and(|it| it != b' ') { push } else { keep }; keep -> renew if next.is_some(); }
    trace! { words("ab c".into()) -> ["ab", "c"]; push word = "a"; push word = "ab"; keep words = ["ab"], count = 1; renew word = ""; push word = "c"; keep words = ["ab", "c"], count = 2; }
    words
}

#[from_traces]
fn bump(mut items: Vec<u32>) -> Vec<u32> {
    let slot: &mut u32;
    let at: usize = 0;
    #[op]
    fn pick() {
        slot = &mut items[at];
    }
    #[op]
    fn raise() {
        *slot += 1;
        at += 1;
    }
    flow! { raise -> pick if at < items.len(); }
    trace! { bump(vec![1, 5]) -> [2, 6]; pick; raise items = [2, 5]; pick; raise items = [2, 6]; }
    trace! { bump(vec![1]) -> [2]; pick slot = 1; raise slot = 2; }
    items
}

#[from_traces]
fn zero(items: &mut [u32]) -> usize {
    let rest = items.iter_mut();
    let count: usize = 0;
    #[op]
    fn clear() {
        *rest.next().unwrap() = 0;
        count += 1;
    }
    flow! { clear -> clear if rest.len() > 0; }
    trace! { zero(&mut [1, 2]) -> 2; clear count = 1; clear count = 2; }
    count
}

#[from_traces]
fn through(mut n: u32) -> u32 {
    let target: &mut u32;
    #[op]
    fn aim() {
        target = &mut n;
    }
    #[op]
    fn hit() {
        *target += 1;
    }
    trace! { through(1) -> 2; aim; hit n = 2; }
    n
}

#[from_traces]
fn longest(mut text: String) -> usize {
    let first: &str;
    let size: usize = 0;
    #[op]
    fn look() {
        first = text.split(' ').next().unwrap();
    }
    #[op]
    fn measure() {
        size = first.len();
    }
    #[op]
    fn clear() {
        text.clear();
    }
    trace! { longest("ab c".into()) -> 2; look first = "ab"; measure size = 2; clear text = ""; }
    size + text.len()
}

struct Pair {
    left: String,
    right: String,
}

impl Pair {
    fn finish(self) -> String {
        self.left + &self.right
    }
}

#[from_traces]
fn consume(mut pair: Pair, other: Pair, name: Option<String>) -> String {
    let out: String = String::new();
    let size: usize = 0;
    #[op]
    fn grow() {
        pair.left.push('!');
    }
    #[op]
    fn take() {
        out = pair.left;
    }
    #[op]
    fn close() {
        out += &other.finish();
        out += &name.map_or_else(String::new, |name| name + "?");
        size = out.len();
    }
    trace! { let new = || Pair { left: "l".into(), right: "r".into() }; consume(new(), new(), None) -> "l!lr"; grow pair.left = "l!", other.left = "l", name = None; take out = "l!"; close out = "l!lr", size = 4; }
    out
}

#[from_traces]
fn counted(mut calls: u32) -> u32 {
    let step: u32 = 1;
    let call = || calls += 1;
    #[op]
    fn once() {
        call();
        step += 1;
    }
    trace! { counted(0) -> 3; once step = 2; }
    calls + step
}

#[from_traces]
fn chunks(mut rest: &mut [u8]) -> usize {
    let head: &mut [u8];
    let count: usize = 0;
    #[op]
    fn split() {
        (head, rest) = rest.split_at_mut(1);
    }
    #[op]
    fn mark() {
        head[0] = 0;
        count += 1;
    }
    flow! { mark -> split if !rest.is_empty(); }
    trace! { chunks(&mut [1, 2]) -> 2; split head = [1], rest = [2]; mark head = [0], count = 1; split head = [2], rest = []; mark head = [0], count = 2; }
    count
}

#[test]
fn moves_and_borrows_span_steps() {
    assert_eq!(words("x yz".into()), ["x", "yz"]);
    assert_eq!(bump(vec![0; 3]), [1; 3]);
    assert_eq!((zero(&mut [1; 3]), chunks(&mut [1; 3])), (3, 3));
    assert_eq!((through(4), counted(4), longest("abc".into())), (5, 7, 3));
    let new = || Pair { left: "a".into(), right: "b".into() };
    assert_eq!(consume(new(), new(), Some("c".into())), "a!abc?");
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    Plain,
    Quoted,
}

#[from_traces]
fn fields(line: &str) -> Result<Vec<String>, String> {
    let chars = line.chars();
    let mode = Mode::Plain;
    let field = String::new();
    let all = Vec::new();
    let last: char;
    #[op]
    fn read() {
        last = chars.next().ok_or_else(|| field.clone())?;
        mode = match (mode, last) {
            (Mode::Plain, '"') => Mode::Quoted,
            (Mode::Quoted, '"') => Mode::Plain,
            _ => mode,
        };
        field.push(last);
    }
    #[op]
    fn close() {
        if mode == Mode::Quoted {
            return Err(field);
        }
        all.push(std::mem::take(&mut field));
    }
    flow! { read -> if chars.clone().next().is_some() { read } else { close }; }
    trace! { fields("ab") -> Ok(vec!["ab".to_owned()]); read mode = Mode::Plain, field = "a"; read field = "ab"; close field = "", all = ["ab"]; }
    trace! { fields("\"") -> Err("\"".to_owned()); read mode = Mode::Quoted, field = "\""; close; }
    trace! { fields("") -> Err(String::new()); read field = ""; }
    Ok(all)
}

#[derive(Debug, PartialEq)]
struct Link(u8, Option<Box<Self>>);

#[from_traces]
fn reversed(mut list: Option<Box<Link>>) -> Option<Box<Link>> {
    let done: Option<Box<Link>> = None;
    let node: Box<Link>;
    #[op]
    fn unlink() {
        node = list.unwrap();
        list = node.1.take();
    }
    #[op]
    fn link() {
        node.1 = done;
        done = Some(node);
    }
    flow! { link -> unlink if list.is_some(); unwitnessed link -> unlink: "as at the start"; }
    trace! { reversed(Some(Box::new(Link(1, None)))) -> _; unlink list = None, node.0 = 1; link done = Some(Box::new(Link(1, None))); }
    done
}

#[from_traces]
fn tail(mut list: &mut Option<Box<Link>>) -> &mut Option<Box<Link>> {
    let depth: u8 = 0;
    #[op]
    fn descend() {
        list = &mut list.as_mut().unwrap().1;
        depth += 1;
        if depth == u8::MAX {
            return list;
        }
    }
    flow! { descend -> descend if list.is_some(); unwitnessed descend -> descend: "as before"; }
    trace! { tail(&mut Some(Box::new(Link(1, None)))) -> &mut None; descend list = None, depth = 1; }
    list
}

#[test]
fn lists_and_untyped_variables() {
    assert_eq!(fields("\"a"), Err("\"a".to_owned()));
    let mut list = Some(Box::new(Link(1, None)));
    *tail(&mut list) = Some(Box::new(Link(2, None)));
    assert_eq!(reversed(list).unwrap().0, 2);
}
