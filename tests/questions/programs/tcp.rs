use Event::*;
use Seg::*;
use from_traces::from_traces;

#[derive(Debug, PartialEq, Clone, Copy)]
enum Seg {
    Syn,
    SynAck,
    Ack,
    Fin,
}
#[derive(Debug, PartialEq, Clone, Copy)]
enum Event {
    PassiveOpen,
    ActiveOpen,
    Send,
    Close,
    Rcv(Seg),
    Timeout,
}

// RFC 793 figure 6. An event that has no arrow is ignored.
#[from_traces(machine)]
#[derive(Clone)]
fn tcp() {
    let event: Event;

    #[op]
    fn wait(input: Event) {
        event = input;
    }
    #[op]
    fn syn() -> Seg {
        Syn
    }
    #[op]
    fn syn_ack() -> Seg {
        SynAck
    }
    #[op]
    fn ack() -> Seg {
        Ack
    }
    #[op]
    fn fin() -> Seg {
        Fin
    }

    #[pred]
    fn passive_open() -> bool {
        event == PassiveOpen
    }
    #[pred]
    fn active_open() -> bool {
        event == ActiveOpen
    }
    #[pred]
    fn send() -> bool {
        event == Send
    }
    #[pred]
    fn close() -> bool {
        event == Close
    }
    #[pred]
    fn got_syn() -> bool {
        event == Rcv(Syn)
    }
    #[pred]
    fn got_syn_ack() -> bool {
        event == Rcv(SynAck)
    }
    #[pred]
    fn got_ack() -> bool {
        event == Rcv(Ack)
    }
    #[pred]
    fn got_fin() -> bool {
        event == Rcv(Fin)
    }
    #[pred]
    fn timeout() -> bool {
        event == Timeout
    }

    trace! {
        /// Figures 7 and 13, TCP A.
        tcp();
        wait@closed(ActiveOpen); syn -> Syn;
        wait@syn_sent(Rcv(SynAck)); ack@established -> Ack;
        wait@established(Close); fin@fin_wait_1 -> Fin;
        wait@fin_wait_1(Rcv(Ack));
        wait@fin_wait_2(Rcv(Fin)); ack@time_wait -> Ack;
        wait@time_wait(Timeout);
        wait@closed(..);
    }
    trace! {
        /// Figures 7 and 13, TCP B.
        tcp();
        wait@closed(PassiveOpen);
        wait@listen(Rcv(Syn)); syn_ack -> SynAck;
        wait@syn_received(Rcv(Ack));
        wait@established(Rcv(Fin)); ack@close_wait -> Ack;
        wait@close_wait(Close); fin@last_ack -> Fin;
        wait@last_ack(Rcv(Ack));
        wait@closed(..);
    }
    trace! {
        /// Figures 8 and 14: simultaneous open and close.
        tcp();
        wait@closed(ActiveOpen); syn -> Syn;
        wait@syn_sent(Rcv(Syn)); syn_ack -> SynAck;
        wait@syn_received(Rcv(Ack));
        wait@established(Close); fin@fin_wait_1 -> Fin;
        wait@fin_wait_1(Rcv(Fin)); ack@closing -> Ack;
        wait@closing(Rcv(Ack));
        wait@time_wait(..);
    }
    trace! {
        /// The remaining arrows of figure 6.
        tcp();
        wait@closed(PassiveOpen); wait@listen(Close);
        wait@closed(PassiveOpen); wait@listen(Send); syn -> Syn; wait@syn_sent(Close);
        wait@closed(PassiveOpen); wait@listen(Rcv(Syn)); syn_ack -> SynAck;
        wait@syn_received(Close); fin@fin_wait_1 -> Fin;
        wait@fin_wait_1(..);
    }
}

#[derive(Debug, PartialEq, Clone, Copy)]
enum S {
    Closed,
    Listen,
    SynSent,
    SynReceived,
    Established,
    FinWait1,
    FinWait2,
    Closing,
    TimeWait,
    CloseWait,
    LastAck,
}

fn by_hand(s: S, e: Event) -> (S, Option<Seg>) {
    use S::*;
    match (s, e) {
        (Closed, PassiveOpen) => (Listen, None),
        (Closed, ActiveOpen) | (Listen, Send) => (SynSent, Some(Syn)),
        (Listen | SynSent, Close) | (LastAck, Rcv(Ack)) | (TimeWait, Timeout) => (Closed, None),
        (Listen | SynSent, Rcv(Syn)) => (SynReceived, Some(SynAck)),
        (SynSent, Rcv(SynAck)) => (Established, Some(Ack)),
        (SynReceived, Rcv(Ack)) => (Established, None),
        (SynReceived | Established, Close) => (FinWait1, Some(Fin)),
        (Established, Rcv(Fin)) => (CloseWait, Some(Ack)),
        (FinWait1, Rcv(Ack)) => (FinWait2, None),
        (FinWait1, Rcv(Fin)) => (Closing, Some(Ack)),
        (FinWait2, Rcv(Fin)) => (TimeWait, Some(Ack)),
        (Closing, Rcv(Ack)) => (TimeWait, None),
        (CloseWait, Close) => (LastAck, Some(Fin)),
        _ => (s, None),
    }
}

fn main() {
    let events = [PassiveOpen, ActiveOpen, Send, Close, Timeout]
        .into_iter()
        .chain([Syn, SynAck, Ack, Fin].map(Rcv));
    let (mut open, mut seen) = (vec![(S::Closed, Tcp::new())], vec![S::Closed]);
    while let Some((state, machine)) = open.pop() {
        for event in events.clone() {
            let (mut machine, mut sent, (next, expected)) =
                (machine.clone(), None, by_hand(state, event));
            let _ = machine.resume(event, |segment| sent = Some(segment));
            let name = format!("{:?}", machine.waiting_in().unwrap()).replace('_', "");
            assert_eq!((name, sent), (format!("Wait{next:?}"), expected), "{state:?} {event:?}");
            if !seen.contains(&next) {
                seen.push(next);
                open.push((next, machine));
            }
        }
    }
}
