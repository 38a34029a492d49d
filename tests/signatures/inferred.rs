//! Guards that the probe infers, and methods that carry the attribute themselves.

use from_traces::from_traces;

struct Queue<T>(Vec<T>);

impl<T: PartialOrd> Queue<T> {
    #[from_traces]
    fn rank(&self, item: &T) -> usize {
        let at: usize = 0;
        #[op]
        fn skip() {
            at += 1;
        }
        #[pred]
        fn smaller() -> bool {
            self.0.get(at).is_some_and(|it| it < item)
        }
        trace! { Queue(vec![1, 2]).rank(&5) -> 2; skip at = 1; skip at = 2; }
        trace! { Self(vec!['b']).rank(&'a') -> 0; }
        at
    }
}

impl<T> Iterator for Queue<T> {
    type Item = T;

    #[from_traces(explore = false)]
    fn next(&mut self) -> Option<Self::Item> {
        let item: Option<T> = None;
        #[op]
        fn pop() {
            item = self.0.pop();
        }
        #[pred]
        fn empty() -> bool {
            self.0.is_empty()
        }
        trace! { Queue(vec![1]).next() -> Some(1); pop self.0 = [], item = Some(1); }
        trace! { Queue::<u8>(vec![]).next() -> None; }
        item
    }
}

trait Steps {
    fn size(&self) -> u32;

    #[from_traces(strict, requires = goal > 0)]
    fn reach(&self, goal: u32) -> u32 {
        let at: u32 = 0;
        #[op]
        fn stride() {
            at += self.size();
        }
        #[pred]
        fn short() -> bool {
            at < goal
        }
        trace! { 2_u32.reach(3) -> 4; stride at = 2; stride at = 4; }
        at
    }
}

impl Steps for u32 {
    fn size(&self) -> u32 {
        *self
    }
}

#[from_traces]
async fn settle<T: Copy + Send + Sync>(mut value: T, step: impl AsyncFn(T) -> Option<T>) -> T {
    let next: Option<T>;
    #[op]
    fn ask() {
        next = step(value).await;
    }
    #[op]
    fn accept() {
        value = next.unwrap();
    }
    #[pred]
    fn moved() -> bool {
        next.is_some()
    }
    trace! { settle(1_u8, async |n| n.checked_sub(1)) -> 0; ask; accept value = 0; ask; }
    value
}

#[from_traces(explore = false)]
const fn digits<const BASE: u32>(mut n: u32) -> usize {
    let count: usize = 0;
    #[op]
    fn shift() {
        (n, count) = (n / BASE, count + 1);
    }
    #[pred]
    fn done() -> bool {
        n == 0
    }
    trace! { digits::<10>(42) -> 2; shift n = 4; shift n = 0; }
    count
}

#[test]
fn inferred_guards_hold_beyond_the_traces() {
    use std::future::Future;
    use std::task::{Context, Poll, Waker};

    assert_eq!(Queue(vec![1, 2, 3]).rank(&3), 2);
    assert_eq!(Queue(vec![1, 2]).collect::<Vec<_>>(), [2, 1]);
    assert_eq!(5.reach(11), 15);
    assert_eq!([0; digits::<2>(8)].len(), 4);
    let future = std::pin::pin!(settle(9_u8, async |n| n.checked_sub(2)));
    assert_eq!(future.poll(&mut Context::from_waker(Waker::noop())), Poll::Ready(1));
}
