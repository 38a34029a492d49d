//! `const`, `async`, `unsafe` and `extern`.

use std::future::{Future, ready};
use std::task::{Context, Poll, Waker};

use from_traces::from_traces;

#[from_traces]
const fn log2(mut n: u32) -> u32 {
    let bits = 0;
    #[op]
    fn halve() {
        (n, bits) = (n / 2, bits + 1);
    }
    #[pred]
    fn large() -> bool {
        assert!(n > 0);
        if n == 1 {
            return false;
        }
        true
    }
    flow! { start | halve -> halve if large(); }
    trace! { log2(4) -> 2; halve n = 2; halve n = 1; }
    trace! { log2(1) -> 0; }
    bits
}

async fn fetch(n: u32) -> Result<u32, String> {
    ready(n.checked_sub(1).ok_or_else(|| "empty".to_owned())).await
}

#[from_traces]
async fn drain(mut n: u32, log: &mut Vec<u32>) -> Result<usize, String> {
    #[op]
    async fn pull() {
        n = fetch(n).await?;
        log.push(n);
    }
    flow! { pull -> pull if ready(n > 0).await; }
    trace! { drain(2, &mut vec![]) -> Ok(2); pull log = [1], n = 1; pull log = [1, 0], n = 0; }
    trace! { drain(0, &mut vec![]).await -> Err("empty".into()); pull; }
    Ok(log.len())
}

#[from_traces]
async fn length(text: &str) -> usize {
    let size: usize = ready(0).await;
    #[op]
    fn measure() {
        size += ready(text.len()).await;
    }
    trace! { let text = ready("ab").await; length(text) -> 2; measure size = 2; }
    size
}

#[from_traces]
unsafe fn strlen(mut at: *const u8) -> usize {
    let length: usize = 0;
    #[op]
    fn advance() {
        at = unsafe { at.add(1) };
        length += 1;
    }
    flow! { advance -> advance if unsafe { *at } != 0; }
    trace! { strlen(b"ab\0".as_ptr()) -> 2; advance length = 1; advance length = 2; }
    trace! { unsafe { strlen(b"a\0".as_ptr()) } -> 1; advance length = 1; }
    length
}

#[from_traces]
#[inline]
extern "C" fn double(mut n: i32) -> i32 {
    #[op]
    fn add() {
        n += n;
    }
    trace! { double(2) -> 4; add n = 4; }
    n
}

fn finish<F: Future + Send>(future: F) -> Poll<F::Output> {
    std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop()))
}

#[test]
fn each_qualifier_is_kept() {
    const BITS: u32 = log2(1024);
    let callback: extern "C" fn(i32) -> i32 = double;
    assert_eq!((BITS, callback(4)), (10, 8));
    assert_eq!(finish(drain(3, &mut Vec::new())), Poll::Ready(Ok(3)));
    assert_eq!(finish(length("abc")), Poll::Ready(3));
    assert_eq!(unsafe { strlen([1, 2, 3, 0].as_ptr()) }, 3);
}
