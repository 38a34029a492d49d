//! `?` in a machine's result expression gives the program's result, not that of `resume`.

use std::ops::ControlFlow::Break;

use from_traces::from_traces;

#[from_traces(machine)]
fn predecessor() -> Option<u8> {
    let byte: u8;
    #[op]
    fn read(input: u8) {
        byte = input;
    }
    trace! { predecessor() -> Some(1); read(2); }
    trace! { predecessor() -> None; read(0); }
    Some(byte.checked_sub(1)?.min(100))
}

#[test]
fn it_finishes_the_machine() {
    assert_eq!(Predecessor::new().resume(0), Ok(Break(None)));
    assert_eq!(Predecessor::new().resume(3), Ok(Break(Some(2))));
}
