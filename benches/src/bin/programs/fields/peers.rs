//! The field counter in three state machine crates.
//!
//! Where a crate can either take bytes or have them classified first, both are here, and the
//! faster one counts.

pub use by_rust_fsm::{FsmMacro, FsmTrait};
pub use by_smlang::{SmlangEvents, SmlangGuards};
pub use by_statig::Statig;

mod by_statig {
    use statig::blocking::InitializedStateMachine;
    use statig::prelude::*;

    use crate::fields::Counter;

    /// Unlike the lazy machine, this one does not ask at each event whether it has started.
    pub type Statig = InitializedStateMachine<Fields>;

    pub struct Fields(usize);

    // No superstates, and `Handled` to stay: both spare the search for exit and entry actions.
    #[state_machine(initial = "State::between()")]
    impl Fields {
        #[state]
        fn between(&mut self, event: &u8) -> Outcome<State> {
            match event {
                b',' | b'\n' => {
                    self.0 += 1;
                    Handled
                }
                b'"' => Transition(State::quoted()),
                _ => Transition(State::plain()),
            }
        }

        #[state]
        fn plain(&mut self, event: &u8) -> Outcome<State> {
            match event {
                b',' | b'\n' => {
                    self.0 += 1;
                    Transition(State::between())
                }
                _ => Handled,
            }
        }

        #[state]
        fn quoted(event: &u8) -> Outcome<State> {
            match event {
                b'"' => Transition(State::between()),
                _ => Handled,
            }
        }
    }

    impl Counter for Statig {
        fn new() -> Self {
            Fields(0).uninitialized_state_machine().init()
        }

        #[inline]
        fn feed(&mut self, byte: u8) {
            self.handle(&byte);
        }

        fn fields(&self) -> usize {
            self.inner().0
        }
    }
}

// An event without a transition leaves the state alone, which is the cheapest way to stay.
mod by_smlang {
    use smlang::statemachine;

    use crate::fields::Counter;

    pub type SmlangEvents = ClassesStateMachine<Fields>;
    pub type SmlangGuards = BytesStateMachine<Fields>;

    pub struct Fields(usize);

    statemachine! {
        name: Classes,
        transitions: {
            *Between + Separator / count,
            Between + Quote = Quoted,
            Between + Other = Plain,
            Plain + Separator / count = Between,
            Quoted + Quote = Between,
        }
    }

    impl ClassesStateMachineContext for Fields {
        fn count(&mut self) -> Result<(), ()> {
            self.0 += 1;
            Ok(())
        }
    }

    impl Counter for SmlangEvents {
        fn new() -> Self {
            Self::new(Fields(0))
        }

        #[inline]
        fn feed(&mut self, byte: u8) {
            _ = self.process_event(match byte {
                b',' | b'\n' => ClassesEvents::Separator,
                b'"' => ClassesEvents::Quote,
                _ => ClassesEvents::Other,
            });
        }

        fn fields(&self) -> usize {
            self.context().0
        }
    }

    statemachine! {
        name: Bytes,
        transitions: {
            *Between + Byte(u8) [separates] / count,
            Between + Byte(u8) [quotes] = Quoted,
            Between + Byte(u8) = Plain,
            Plain + Byte(u8) [separates] / count = Between,
            Quoted + Byte(u8) [quotes] = Between,
        }
    }

    impl BytesStateMachineContext for Fields {
        fn separates(&self, byte: &u8) -> Result<bool, ()> {
            Ok(matches!(byte, b',' | b'\n'))
        }

        fn quotes(&self, byte: &u8) -> Result<bool, ()> {
            Ok(*byte == b'"')
        }

        fn count(&mut self, _: u8) -> Result<(), ()> {
            self.0 += 1;
            Ok(())
        }
    }

    impl Counter for SmlangGuards {
        fn new() -> Self {
            Self::new(Fields(0))
        }

        #[inline]
        fn feed(&mut self, byte: u8) {
            _ = self.process_event(BytesEvents::Byte(byte));
        }

        fn fields(&self) -> usize {
            self.context().0
        }
    }
}

mod by_rust_fsm {
    use rust_fsm::{StateMachine, StateMachineImpl, state_machine};

    use crate::fields::{Counter, State};

    state_machine! {
        classes(Between)

        Between => { Separator => Between [Field], Quote => Quoted, Other => Plain },
        Plain(Separator) => Between [Field],
        Quoted(Quote) => Between,
    }

    pub struct FsmMacro(classes::StateMachine, usize);

    impl Counter for FsmMacro {
        fn new() -> Self {
            Self(StateMachine::new(), 0)
        }

        #[inline]
        fn feed(&mut self, byte: u8) {
            let input = match byte {
                b',' | b'\n' => classes::Input::Separator,
                b'"' => classes::Input::Quote,
                _ => classes::Input::Other,
            };
            if let Ok(Some(_)) = self.0.consume(&input) {
                self.1 += 1;
            }
        }

        fn fields(&self) -> usize {
            self.1
        }
    }

    struct Bytes;

    impl StateMachineImpl for Bytes {
        type Input = u8;
        type State = State;
        type Output = ();
        const INITIAL_STATE: State = State::Between;

        fn transition(state: &State, byte: &u8) -> Option<State> {
            match (state, byte) {
                (State::Between | State::Plain, b',' | b'\n') => Some(State::Between),
                (State::Between, b'"') => Some(State::Quoted),
                (State::Between, _) => Some(State::Plain),
                (State::Quoted, b'"') => Some(State::Between),
                (State::Plain | State::Quoted, _) => None,
            }
        }

        fn output(state: &State, byte: &u8) -> Option<()> {
            matches!((state, byte), (State::Between | State::Plain, b',' | b'\n')).then_some(())
        }
    }

    pub struct FsmTrait(StateMachine<Bytes>, usize);

    impl Counter for FsmTrait {
        fn new() -> Self {
            Self(StateMachine::new(), 0)
        }

        #[inline]
        fn feed(&mut self, byte: u8) {
            if let Ok(Some(())) = self.0.consume(&byte) {
                self.1 += 1;
            }
        }

        fn fields(&self) -> usize {
            self.1
        }
    }
}
