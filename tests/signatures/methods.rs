//! `self` in each form, and associated functions.

use std::pin::Pin;
use std::rc::Rc;

use from_traces::from_traces;

#[from_traces]
mod stack {
    #[derive(Debug, PartialEq, Eq)]
    pub struct Stack<'a, T, const N: usize> {
        pub items: Vec<&'a T>,
        pub pops: u32,
    }

    impl<'a, T: PartialEq, const N: usize> Stack<'a, T, N> {
        const FLOOR: usize = N;

        #[program]
        pub fn unwind(&mut self, to: &T) -> Option<&'a T> {
            let top: Option<&'a T> = None;
            top
        }
    }

    #[op]
    fn pop() {
        top = self.items.pop();
        self.pops += 1;
    }
    flow! { pop -> pop if self.items.len() > Self::FLOOR && top != Some(to); }
    trace! { let mut s = Stack::<_, 0> { items: vec![&1, &2], pops: 0 }; s.unwind(&1) -> Some(&1); pop top = Some(&2), self.items = [&1], self.pops = 1; pop top = Some(&1), self.items = [], self.pops = 2; }
}

#[from_traces]
mod builder {
    #[derive(Debug, PartialEq, Eq)]
    pub struct Text {
        pub text: String,
        pub pads: u8,
    }

    impl Text {
        #[program]
        pub fn pad(mut self, width: usize) -> Self {
            self
        }

        pub fn new(text: &str) -> Self {
            Self { text: text.into(), pads: 0 }
        }

        #[op]
        fn add() {
            self.text.push('.');
            self.pads += 1;
        }
        flow! { add -> add if self.text.len() < width; }
        trace! { Self::new("a").pad(3) -> Self { text: "a..".into(), pads: 2 }; add self.text = "a.", self.pads = 1; add self.text = "a..", self.pads = 2; }
        trace! { pad(Text::new("a"), 0).pads -> 1; add self = Text { text: "a.".into(), pads: 1 }; }
    }
}

#[from_traces]
mod boxed {
    pub struct Node(pub u32, pub Option<Box<Self>>);

    impl Node {
        #[program]
        #[allow(clippy::boxed_local)]
        pub fn last(mut self: Box<Self>) -> u32 {
            self.0
        }
    }

    #[op]
    fn follow() {
        self = self.1.unwrap();
    }
    flow! { start -> follow; follow -> follow if self.1.is_some(); unwitnessed follow -> follow: "as before"; }
    trace! { Box::new(Node(1, Some(Box::new(Node(2, None))))).last() -> 2; follow self.0 = 2; }
}

#[from_traces]
mod shared {
    use std::rc::Rc;

    pub struct Link {
        pub parent: Option<Rc<Self>>,
    }

    impl Link {
        #[program]
        pub fn depth(self: &Rc<Self>) -> usize {
            let here: Rc<Self> = Rc::clone(self);
            let depth: usize = 0;
            depth
        }
    }

    #[op]
    fn climb() {
        here = here.parent.clone().unwrap();
        depth += 1;
    }
    flow! { start | climb -> climb if here.parent.is_some(); unwitnessed climb -> climb: "as before"; }
    trace! { let root = Rc::new(Link { parent: None }); Rc::new(Link { parent: Some(root) }).depth() -> 1; climb depth = 1; }
    trace! { Rc::new(Link { parent: None }).depth() -> 0; }
}

#[from_traces]
mod pinned {
    use std::future::Future;
    use std::pin::Pin;
    use std::task::{Context, Poll, Waker};

    pub struct Countdown {
        pub left: u32,
    }

    impl Future for Countdown {
        type Output = &'static str;

        #[program]
        fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
            Poll::Ready("done")
        }
    }

    #[op]
    fn wait() {
        self.left -= 1;
        cx.waker().wake_by_ref();
        return Poll::Pending;
    }
    flow! { start -> wait if self.left > 0; }
    trace! { Pin::new(&mut Countdown { left: 2 }).poll(&mut Context::from_waker(Waker::noop())) -> Poll::Pending; wait self.left = 1; }
    trace! { Pin::new(&mut Countdown { left: 0 }).poll(&mut Context::from_waker(Waker::noop())) -> Poll::Ready("done"); }
}

#[from_traces]
mod associated {
    #[derive(Debug, PartialEq, Eq)]
    pub struct Power<T>(pub T);

    impl<T: Copy + std::ops::Mul<Output = T>> Power<T> {
        #[program]
        pub fn square(base: T) -> Self {
            let power: Self = Self(base);
            power
        }
    }

    #[op]
    fn multiply() {
        power.0 = power.0 * base;
    }
    trace! { Power::square(3) -> Power(9); multiply power.0 = 9; }
    trace! { square(2) -> Self(4); multiply power = Power(4); }
    trace! { Power::<u8>::square(1) -> Power(1); multiply; }
}

#[from_traces]
mod borrowed {
    pub struct Lexer<'s> {
        pub text: &'s str,
        pub at: usize,
    }

    impl Lexer<'_> {
        #[program]
        pub fn digits(&mut self, _hint: &str) -> &str {
            let from = self.at;
            &self.text[from..self.at]
        }
    }

    #[op]
    fn advance() {
        self.at += 1;
    }
    flow! { advance -> advance if self.text[self.at..].starts_with(char::is_numeric); }
    trace! { Lexer { text: "12x", at: 0 }.digits("") -> "12"; advance self.at = 1; advance self.at = 2; }
}

#[test]
fn each_receiver() {
    assert_eq!(stack::Stack::<_, 1> { items: vec![&1, &2, &3], pops: 0 }.unwind(&0), Some(&2));
    assert_eq!(builder::Text::new("").pad(2).text, "..");
    assert_eq!(Box::new(boxed::Node(0, Some(Box::new(boxed::Node(7, None))))).last(), 7);
    assert_eq!(Rc::new(shared::Link { parent: None }).depth(), 0);
    assert_eq!(associated::Power::square(5).0, 25);
    assert_eq!(borrowed::Lexer { text: "123", at: 1 }.digits(""), "23");
    let cx = &mut std::task::Context::from_waker(std::task::Waker::noop());
    let countdown = &mut pinned::Countdown { left: 1 };
    assert!(std::future::Future::poll(Pin::new(countdown), cx).is_pending());
}
