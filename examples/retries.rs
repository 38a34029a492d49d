//! A stop-and-wait sender with time-outs and retries, and no I/O of its own.
//!
//! The machine says what to transmit and how long to wait. Its caller owns the socket and the clock,
//! and reports back what has happened.

use std::ops::ControlFlow;

use from_traces::from_traces;

use Event::{Ack, Timeout};

#[derive(Clone, Copy, Debug)]
enum Event {
    /// The peer has got the packet with this number.
    Ack(u8),
    Timeout,
}

#[derive(Debug, PartialEq)]
struct Packet {
    number: u8,
    text: &'static str,
}

/// Sends one message at a time, until one goes unanswered `tries` times. That one is the result.
#[from_traces(machine)]
fn sender(tries: u32) -> &'static str {
    let (number, sent): (u8, u32) = (0, 0);
    let message: &'static str;
    let event: Event;

    #[op]
    fn submit(text: &'static str) {
        (message, number, sent) = (text, number.wrapping_add(1), 0);
    }

    #[op]
    fn transmit() -> Packet {
        sent += 1;
        Packet { number, text: message }
    }

    /// Milliseconds until the time-out, doubled for each retry.
    #[op]
    fn set_timer() -> u64 {
        50 << sent.min(10)
    }

    #[op]
    fn listen(input: Event) {
        event = input;
    }

    flow! {
        listen -> match event {
            Ack(acked) if acked == number => submit,
            Ack(_) => listen,
            Timeout if sent < tries => transmit,
            Timeout => end,
        };
    }

    trace! {
        /// The first copy is only slow, so both are answered. The second answer must not count.
        sender(3);
        submit("hello");
        transmit -> Packet { number: 1, text: "hello" };
        set_timer -> 100;
        listen(Timeout);
        transmit -> Packet { number: 1, text: "hello" };
        set_timer -> 200;
        listen(Ack(1));
        submit("world");
        transmit -> Packet { number: 2, text: "world" };
        set_timer -> 100;
        listen(Ack(1));
        listen(..);
    }

    trace! { sender(2) -> "anyone?";
        submit("anyone?");
        transmit -> _, sent = 1; set_timer -> 100; listen(Timeout);
        transmit -> _, sent = 2; set_timer -> 200; listen(Timeout);
    }

    message
}

/// Talks to a peer whose link loses the transmissions that `is_lost` picks by their count.
fn talk(messages: &[&'static str], is_lost: impl Fn(u32) -> bool) -> Vec<String> {
    let (mut sender, mut messages) = (Sender::new(3), messages.iter());
    let (mut log, mut count, mut reply) = (Vec::new(), 0, Timeout);
    loop {
        let input = match (sender.waiting_in(), messages.len()) {
            (Some(SenderState::Listen), _) => SenderInput::Listen(reply),
            (Some(SenderState::Submit), 1..) => SenderInput::Submit(*messages.next().unwrap()),
            _ => return log,
        };
        let step = sender.resume(input, |output| match output {
            SenderOutput::Transmit(Packet { number, text }) => {
                count += 1;
                reply = if is_lost(count) { Timeout } else { Ack(number) };
                log.push(format!("send {number} {text:?}: {reply:?}"));
            }
            SenderOutput::SetTimer(millis) => log.push(format!("  timer {millis} ms")),
        });
        if let ControlFlow::Break(message) = step.expect("it gets what it waits for") {
            log.push(format!("gave up on {message:?}"));
        }
    }
}

fn main() {
    println!("{}", talk(&["one", "two", "three"], |count| count == 2 || count > 3).join("\n"));
}

#[test]
fn a_message_is_sent_until_it_is_answered_or_the_tries_run_out() {
    let log = talk(&["a", "b", "c"], |count| count != 3);
    let sends =
        |text| log.iter().filter(|line| line.starts_with("send") && line.contains(text)).count();
    assert_eq!(["\"a\"", "\"b\"", "\"c\""].map(sends), [3, 3, 0]);
    assert_eq!(log.last().unwrap(), "gave up on \"b\"");
}
