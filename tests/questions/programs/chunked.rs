use from_traces::from_traces;
use std::ops::ControlFlow::{Break, Continue};

#[derive(Debug, PartialEq, Clone, Copy)]
struct Bad;

#[from_traces(machine)]
fn chunked() -> Result<(), Bad> {
    let size: u64 = 0;
    let byte: u8;

    #[op]
    fn read(input: u8) {
        byte = input;
    }
    #[op]
    fn digit() {
        size = size.checked_mul(16).ok_or(Bad)? + (byte as char).to_digit(16).unwrap() as u64;
    }
    #[op]
    fn data(input: u8) -> u8 {
        size -= 1;
        input
    }
    #[op]
    fn fail() {
        return Err(Bad);
    }

    #[pred]
    fn hex() -> bool {
        byte.is_ascii_hexdigit()
    }
    #[pred]
    fn cr() -> bool {
        byte == b'\r'
    }
    #[pred]
    fn lf() -> bool {
        byte == b'\n'
    }
    #[pred]
    fn semi() -> bool {
        byte == b';'
    }
    #[pred]
    fn zero() -> bool {
        size == 0
    }

    flow! {
        read@size -> if hex() { digit } else if cr() { read@size_lf } else if semi() { read@ext } else { fail };
        read@size_lf -> if lf() { if zero() { read@line } else { data } } else { fail };
        read@line -> if cr() { read@last_lf } else { read@trailer };
    }

    trace! { chunked() -> Ok(());
        read@first(b'2'); digit size = 2; read@size(b'\r'); read@size_lf(b'\n');
        data(b'h') -> b'h', size = 1; data(b'i') -> b'i', size = 0;
        read@data_cr(b'\r'); read@data_lf(b'\n');
        read@first(b'0'); digit; read@size(b'\r'); read@size_lf(b'\n');
        read@line(b'\r'); read@last_lf(b'\n');
    }
    trace! {
        /// Two digits and an extension.
        chunked();
        read@first(b'1'); digit size = 1; read@size(b'A'); digit size = 26;
        read@size(b';'); read@ext(b'x'); read@ext(b'\r'); read@size_lf(b'\n'); data(..);
    }
    trace! {
        /// A trailer.
        chunked() -> Ok(());
        read@first(b'0'); digit; read@size(b'\r'); read@size_lf(b'\n');
        read@line(b'a'); read@trailer(b':'); read@trailer(b'\r'); read@trailer_lf(b'\n');
        read@line(b'\r'); read@last_lf(b'\n');
    }
    trace! { chunked() -> Err(Bad); read@first(b'x'); fail; }
    trace! { chunked() -> Err(Bad); read@first(b'1'); digit; read@size(b'x'); fail; }
    trace! { chunked() -> Err(Bad); read@first(b'1'); digit; read@size(b'\r'); read@size_lf(b'x'); fail; }
    trace! { chunked() -> Err(Bad);
        read@first(b'1'); digit; read@size(b'\r'); read@size_lf(b'\n'); data(b'h') -> b'h'; read@data_cr(b'i'); fail;
    }

    Ok(())
}

#[derive(Debug, PartialEq)]
enum Ending {
    Done,
    More,
    Error,
}

fn by_hand(input: &[u8]) -> (Vec<u8>, Ending) {
    #[derive(Clone, Copy)]
    enum S {
        First,
        Size,
        Ext,
        SizeLf,
        Data,
        DataCr,
        DataLf,
        Line,
        Trailer,
        TrailerLf,
        LastLf,
    }
    let (mut s, mut size, mut out) = (S::First, 0u64, vec![]);
    for &b in input {
        s = match (s, b) {
            (S::First | S::Size, _) if b.is_ascii_hexdigit() => match size.checked_mul(16) {
                Some(n) => {
                    size = n + (b as char).to_digit(16).unwrap() as u64;
                    S::Size
                }
                None => return (out, Ending::Error),
            },
            (S::Size | S::Ext, b'\r') => S::SizeLf,
            (S::Size, b';') | (S::Ext, _) => S::Ext,
            (S::SizeLf, b'\n') => {
                if size == 0 {
                    S::Line
                } else {
                    S::Data
                }
            }
            (S::Data, _) => {
                out.push(b);
                size -= 1;
                if size == 0 { S::DataCr } else { S::Data }
            }
            (S::DataCr, b'\r') => S::DataLf,
            (S::DataLf, b'\n') => S::First,
            (S::Line, b'\r') => S::LastLf,
            (S::Trailer, b'\r') => S::TrailerLf,
            (S::Line | S::Trailer, _) => S::Trailer,
            (S::TrailerLf, b'\n') => S::Line,
            (S::LastLf, b'\n') => return (out, Ending::Done),
            _ => return (out, Ending::Error),
        };
    }
    (out, Ending::More)
}

fn traced(input: &[u8]) -> (Vec<u8>, Ending) {
    let mut out = Vec::new();
    let ending = match Chunked::new().feed(input, |byte| out.push(byte)).unwrap() {
        Continue(()) => Ending::More,
        Break(Ok(())) => Ending::Done,
        Break(Err(Bad)) => Ending::Error,
    };
    (out, ending)
}

fn main() {
    let bodies =
        ["2\r\nhi\r\n0\r\n\r\n", "03;a=1;b\r\n0\r;\r\n1\r\n\n\r\n0;e\r\nX: a;b\r\nY:\r\n\r\n"];
    for body in bodies.map(str::as_bytes) {
        assert_eq!(traced(body).1, Ending::Done);
        for at in 0..body.len() {
            for &byte in b"a0\r\n;z" {
                let mut changed = body.to_vec();
                changed[at] = byte;
                assert_eq!(traced(&changed), by_hand(&changed), "{}", changed.escape_ascii());
            }
        }
    }
}
