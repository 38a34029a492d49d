//! A decoder for SLIP (RFC 1055). No condition is written in `flow!`: the traces give them all.
//! `#[by]` says what a step depends on, which spares a trace for each kind of byte in each state.
//!
//! It departs from the RFC on a bad escape. Where `ESC` is followed by anything but `ESC_END` or
//! `ESC_ESC`, the RFC's receiver keeps that byte as data. This one reports a fault and drops the
//! frame. It also drops a frame that is too long, which the RFC's receiver cuts short.

use from_traces::from_traces;

/// Closes a frame.
pub const END: u8 = 0xC0;
/// Followed by `ESC_END` or `ESC_ESC`, stands for an `END` or an `ESC` in the data.
pub const ESC: u8 = 0xDB;
const ESC_END: u8 = 0xDC;
const ESC_ESC: u8 = 0xDD;

/// Why a frame is dropped. Decoding goes on with the next one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    BadEscape(u8),
    TooLong,
}

pub type Frame = Result<Vec<u8>, Fault>;

/// Cuts a stream of bytes into frames of at most `limit` bytes.
#[from_traces(machine)]
#[derive(Clone, Debug, PartialEq)]
pub fn decoder(limit: usize) {
    let frame: Vec<u8> = Vec::new();
    let byte: u8;

    #[op]
    fn read(input: u8) {
        byte = input;
    }

    #[op]
    fn read_code(input: u8) {
        byte = input;
    }

    /// Passes over the rest of a dropped frame.
    #[op]
    fn skip(input: u8) {
        byte = input;
    }

    #[op]
    fn unescape() {
        byte = if byte == ESC_END { END } else { ESC };
    }

    #[op]
    fn push() {
        frame.push(byte);
    }

    #[op]
    fn deliver() -> Frame {
        Ok(std::mem::take(&mut frame))
    }

    #[op]
    fn bad_escape() -> Frame {
        frame.clear();
        Err(Fault::BadEscape(byte))
    }

    #[op]
    fn too_long() -> Frame {
        frame.clear();
        Err(Fault::TooLong)
    }

    #[pred]
    fn at_end() -> bool {
        byte == END
    }

    #[pred]
    fn at_escape() -> bool {
        !at_end() && byte == ESC
    }

    #[pred]
    fn at_code() -> bool {
        !at_end() && !at_escape() && matches!(byte, ESC_END | ESC_ESC)
    }

    #[pred]
    fn empty() -> bool {
        frame.is_empty()
    }

    #[pred]
    fn full() -> bool {
        frame.len() == limit
    }

    flow! {
        start | push | deliver -> read;
        too_long -> skip;
    }

    trace! { decoder(2);
                                                         | frame    ;
        /// Senders may open with `END`. That is no frame.
        read(END)                                        |          ;
        #[by(at_end, empty)] read(7)                     |          ;
        #[by(at_end, at_escape, full)] push              | [7]      ;
        read(ESC)                                        |          ;
        #[by(at_escape)] read_code(ESC_END)              |          ;
        #[by(at_code)] unescape                          |          ;
        #[by(full)] push                                 | [7, END] ;
        read(END)                                        |          ;
        #[by(at_end, empty)] deliver -> Ok(vec![7, END]) | []       ;
        read(ESC)                                        |          ;
        read_code(ESC_ESC)                               |          ;
        unescape                                         |          ;
        push                                             | [ESC]    ;
        read(END)                                        |          ;
        deliver -> Ok(vec![ESC])                         | []       ;
        read(..);
    }

    trace! {
        /// A bad escape drops the frame up to its `END`, which may be the bad byte itself.
        decoder(2);
        read(0); push; read(1); push; read(ESC); read_code(2);
        #[by(at_code)] bad_escape -> Err(Fault::BadEscape(2));
        #[by(at_end)] skip(3); #[by(at_end)] skip(ESC); skip(END);
        #[by(at_end)] read(ESC); read_code(END); bad_escape -> Err(Fault::BadEscape(END));
        #[by(at_end)] read(..);
    }

    trace! {
        /// One byte too many, plain and then escaped.
        decoder(1);
        read(1); push; read(2);
        #[by(at_end, at_escape, full)] too_long -> Err(Fault::TooLong); skip(END);
        read(1); push; read(ESC); read_code(ESC_END); unescape;
        #[by(full)] too_long -> Err(Fault::TooLong);
        skip(..);
    }
}
