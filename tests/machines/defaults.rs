//! `_ -> self` and `_ -> state`.

use from_traces::from_traces;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Event {
    Coin,
    Push,
    Key(u8),
}

#[from_traces(machine, inspect, strict)]
fn turnstile() {
    let event: Event;

    #[op]
    fn wait(input: Event) {
        event = input;
    }
    #[op]
    fn turn() -> u8 {
        1
    }
    #[pred]
    fn coin() -> bool {
        event == Event::Coin
    }
    #[pred]
    fn push() -> bool {
        event == Event::Push
    }
    #[pred]
    fn key() -> bool {
        matches!(event, Event::Key(7))
    }

    flow! { _ -> self; }
    trace! { turnstile(); wait@locked(Event::Coin); wait@open(Event::Push); turn -> 1; wait@locked(..); }
    trace! { turnstile(); wait@locked(Event::Key(7)); wait@off(..); }
}

#[test]
fn an_input_that_no_row_gives_a_state_is_ignored() {
    use Event::*;
    let turns = |events: &[Event]| {
        let (mut machine, mut turns) = (Turnstile::new(), 0);
        events.iter().for_each(|&event| machine.resume(event, |it| turns += it));
        turns
    };
    assert_eq!(turns(&[Push, Key(1), Push]), 0);
    assert_eq!(turns(&[Key(1), Coin, Coin, Key(7), Push, Push, Coin, Push]), 2);
    assert_eq!(turns(&[Key(7), Coin, Push]), 0);
}

#[test]
fn pictures_show_the_default_once() {
    let program = Turnstile::program();
    for picture in [program.to_svg(), program.to_dot(), program.to_mermaid()] {
        assert_eq!(picture.matches("a state waits again").count(), 1, "{picture}");
    }
    assert_eq!(program.to_dot().matches(" -> ").count(), 5, "{}", program.to_dot());
    let defaults = program.edges().iter().filter(|it| it.unwitnessed() == Some("the default"));
    assert_eq!(defaults.count(), 3);
}

#[from_traces(machine, strict)]
fn brackets() -> bool {
    let byte: u8;
    let depth: u8 = 0;

    #[op]
    fn read(input: u8) {
        byte = input;
    }
    #[op]
    fn open() {
        depth += 1;
    }
    #[op]
    fn close() {
        depth -= 1;
    }
    #[op]
    fn reject() {
        return false;
    }
    #[pred]
    fn opens() -> bool {
        byte == b'('
    }
    #[pred]
    fn closes() -> bool {
        b')' == byte
    }
    #[pred]
    fn stops() -> bool {
        matches!(byte, b'.' | b';')
    }
    #[pred]
    fn outside() -> bool {
        depth == 0
    }

    flow! { _ -> reject; start | open | close -> read; }
    trace! {
        brackets() -> true;
        read(b'('); #[by(opens)] open; read(b')'); close; read(b'.');
    }
    trace! { brackets() -> false; read(b')'); reject; }
    trace! { brackets() -> false; read(b'('); open; read(b';'); reject; }

    true
}

#[test]
fn other_predicates_still_decide_among_the_rows_of_one_input() {
    let accepts = |text: &str| {
        let mut machine = Brackets::new();
        text.bytes().find_map(|byte| machine.resume(byte).unwrap().break_value())
    };
    assert_eq!(accepts("(()());"), Some(true));
    assert_eq!(accepts("(()"), None);
    for text in ["x", "(x", "())", "(."] {
        assert_eq!(accepts(text), Some(false), "{text}");
    }
}
