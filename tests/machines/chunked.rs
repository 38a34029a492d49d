//! The `chunked` example against the crates `httparse` and `chunked_transfer`.

#[path = "../../examples/chunked/adapters.rs"]
mod adapters;
#[path = "../../examples/chunked/body.rs"]
mod body;

use std::io::{self, BufReader, ErrorKind, Read, Write};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use futures_core::Stream;
use httparse::Status::Complete;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tokio_util::bytes::BytesMut;
use tokio_util::codec::{Decoder, FramedRead};

use adapters::{ChunkedCodec, ChunkedReader, Part};
use body::{Error, Field, MAX_FRAMING};

const LIMIT: u64 = 4096;

const BODIES: [&[u8]; 4] = [
    b"0\r\n\r\n",
    b"2\r\nhi\r\n0\r\n\r\n",
    b"0A \t;a=\"b; c\";d\r\n0\r\n\r\nfive!\r\n1\r\n\n\r\n00;e\r\n\r\n",
    b"b\r\nhello world\r\n0\r\nSum: a: b \r\nX-Y:\r\nz:\t\xE9\r\n\r\n",
];

/// The parts of the first body, and what follows it. The rules of RFC 9112 that `httparse`
/// leaves out are added here.
fn by_httparse(mut input: &[u8]) -> Option<(Vec<Part>, &[u8])> {
    let mut parts = Vec::new();
    loop {
        let Complete((length, size)) = httparse::parse_chunk_size(input).ok()? else { return None };
        let line = &input[..length - 2];
        let is_strict = line.first()?.is_ascii_hexdigit()
            && (line.contains(&b';') || line.iter().all(u8::is_ascii_hexdigit))
            && line.iter().all(|&byte| byte == b'\t' || !byte.is_ascii_control());
        input = is_strict.then_some(&input[length..])?;
        if size == 0 {
            break;
        }
        let (chunk, rest) = input.split_at_checked(size.try_into().ok()?)?;
        parts.push(Part::Chunk(chunk.to_vec()));
        input = rest.strip_prefix(b"\r\n")?;
    }
    let mut fields = [httparse::EMPTY_HEADER; 8];
    let Complete((length, fields)) = httparse::parse_headers(input, &mut fields).ok()? else {
        return None;
    };
    let mut lines = input[..length].split_inclusive(|&byte| byte == b'\n');
    lines.all(|line| line.ends_with(b"\r\n")).then_some(())?;
    let field = |it: &httparse::Header<'_>| Field { name: it.name.into(), value: it.value.into() };
    parts.push(Part::End(fields.iter().map(field).collect()));
    Some((parts, &input[length..]))
}

/// The same from the codec, which gets the input in these pieces.
fn by_codec<'a>(pieces: impl IntoIterator<Item = &'a [u8]>) -> io::Result<(Vec<Part>, Vec<u8>)> {
    let (mut codec, mut buffer, mut parts) = (ChunkedCodec::new(LIMIT), BytesMut::new(), vec![]);
    let is_over = |parts: &[Part]| matches!(parts.last(), Some(Part::End(_)));
    for piece in pieces {
        buffer.extend_from_slice(piece);
        while !is_over(&parts) {
            let Some(part) = codec.decode(&mut buffer)? else { break };
            parts.push(part);
        }
    }
    if !is_over(&parts) {
        parts.extend(codec.decode_eof(&mut buffer)?);
    }
    Ok((parts, buffer.to_vec()))
}

/// The data and the trailer. It reads `step` bytes at a time.
fn by_reader(source: impl io::BufRead, step: usize) -> io::Result<(Vec<u8>, Vec<Field>)> {
    let (mut reader, mut data) = (ChunkedReader::new(source, LIMIT), Vec::new());
    assert_eq!(reader.read(&mut [])?, 0);
    while reader.by_ref().take(step as u64).read_to_end(&mut data)? > 0 {}
    Ok((data, reader.trailer().expect("the body is over").to_vec()))
}

fn joined(parts: &[Part]) -> (Vec<u8>, Vec<Field>) {
    let (mut data, mut trailer) = (Vec::new(), Vec::new());
    for part in parts {
        match part {
            Part::Chunk(chunk) => data.extend(chunk),
            Part::End(fields) => trailer.clone_from(fields),
        }
    }
    (data, trailer)
}

#[test]
fn any_two_cuts_give_the_same_parts_and_leave_the_next_message() {
    const NEXT: &[u8] = b"GET /";
    for input in BODIES.map(|body| [body, NEXT].concat()) {
        let (parts, _) = by_httparse(&input).unwrap();
        for (first, second) in (0..=input.len()).flat_map(|b| (0..=b).map(move |a| (a, b))) {
            let [a, b, c] = [&input[..first], &input[first..second], &input[second..]];
            let (decoded, rest) = by_codec([a, b, c]).unwrap();
            assert_eq!((&decoded, &rest[..]), (&parts, NEXT), "cut at {first} and {second}");

            let (mut source, mut rest) = (a.chain(b).chain(c), Vec::new());
            assert_eq!(by_reader(&mut source, 1 + first % 7).unwrap(), joined(&parts));
            source.read_to_end(&mut rest).unwrap();
            assert_eq!(rest, NEXT);
        }
    }
}

#[test]
fn a_body_that_is_cut_short_is_an_error() {
    for input in BODIES.into_iter().flat_map(|body| (0..body.len()).map(|end| &body[..end])) {
        assert_eq!(by_codec([input]).unwrap_err().kind(), ErrorKind::UnexpectedEof);
        assert_eq!(by_reader(input, 3).unwrap_err().kind(), ErrorKind::UnexpectedEof);
    }
}

#[test]
fn it_agrees_with_httparse_whichever_byte_is_changed_added_or_lost() {
    let mut counts = [0; 2];
    for (body, at) in BODIES.into_iter().flat_map(|it| (0..it.len()).map(move |at| (it, at))) {
        let (before, after) = (&body[..at], &body[at..]);
        let edits = (0..=u8::MAX).flat_map(|byte| {
            [[before, &[byte], after].concat(), [before, &[byte], &after[1..]].concat()]
        });
        for input in edits.chain([[before, &after[1..]].concat()]) {
            let expected = by_httparse(&input).map(|(parts, rest)| (parts, rest.to_vec()));
            assert_eq!(by_codec([&input[..]]).ok(), expected, "{}", input.escape_ascii());
            counts[usize::from(expected.is_some())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 5_000), "{counts:?}");
}

#[test]
fn pipelined_bodies_come_out_of_a_framed_read() {
    let stream = BODIES.concat();
    let (mut framed, mut parts) =
        (pin!(FramedRead::new(&stream[..], ChunkedCodec::new(11))), vec![]);
    let context = &mut Context::from_waker(Waker::noop());
    while let Poll::Ready(Some(part)) = framed.as_mut().poll_next(context) {
        parts.push(part.unwrap());
    }
    let expected = BODIES.into_iter().flat_map(|body| by_httparse(body).unwrap().0);
    assert_eq!(parts, expected.collect::<Vec<_>>());
}

#[test]
fn each_fault_has_a_clear_error() {
    let long = |before: &str, filler: &str| before.to_owned() + &filler.repeat(MAX_FRAMING);
    let too_long = "a chunk's size line or the trailer is longer than 16384 bytes";
    let full = format!("1000\r\n{}\r\n1\r\n", "x".repeat(0x1000));
    for (input, message) in [
        ("\r\n", r"unexpected '\r' in the line with a chunk's size"),
        ("-1\r\n", "unexpected '-' in the line with a chunk's size"),
        ("0x2\r\n", "unexpected 'x' in the line with a chunk's size"),
        ("2 \r\n", r"unexpected '\r' in the line with a chunk's size"),
        ("2;a\nhi", r"unexpected '\n' in the line with a chunk's size"),
        ("2\r\nhi!\r\n", "unexpected '!' after a chunk's data, where CRLF should be"),
        ("2\r\nhi\r\n\r\n", r"unexpected '\r' in the line with a chunk's size"),
        ("0\r\nA: b\r\n c\r\n", "unexpected ' ' in the trailer"),
        ("10000000000000002\r\n", "a chunk's size does not fit in 64 bits"),
        ("ffffffffffffffff\r\n", "the body is larger than 4096 bytes"),
        ("1001\r\n", "the body is larger than 4096 bytes"),
        (&full, "the body is larger than 4096 bytes"),
        (&long("0", "0"), too_long),
        (&long("1;", "a"), too_long),
        (&long("0\r\n", "A: b\r\n"), too_long),
    ] {
        let mut reader = ChunkedReader::new(input.as_bytes(), LIMIT);
        let errors = [by_codec([input.as_bytes()]).err(), reader.read_to_end(&mut vec![]).err()];
        for error in errors.map(Option::unwrap) {
            assert_eq!((error.kind(), &*error.to_string()), (ErrorKind::InvalidData, message));
            assert!(error.downcast::<Error>().is_ok());
        }
        assert_eq!(reader.read(&mut [0]).unwrap_err().kind(), ErrorKind::InvalidData);
    }
}

#[test]
fn many_chunks_may_together_have_more_framing_than_one() {
    let input = "1;extension\r\nx\r\n".repeat(2_000) + "0\r\n\r\n";
    assert_eq!(by_reader(input.as_bytes(), 500).unwrap().0, [b'x'; 2_000]);
}

proptest! {
    #![proptest_config(Config {
        cases: 64,
        rng_seed: RngSeed::Fixed(9112),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn it_decodes_what_chunked_transfer_encodes(
        data in vec(any::<u8>(), 0..2_000),
        chunk in 1..700usize,
        piece in 1..300usize,
    ) {
        let mut input = Vec::new();
        chunked_transfer::Encoder::with_chunks_size(&mut input, chunk).write_all(&data).unwrap();
        let expected = (data, Vec::new());
        prop_assert_eq!(&joined(&by_codec(input.chunks(piece)).unwrap().0), &expected);
        let source = BufReader::with_capacity(piece, &input[..]);
        prop_assert_eq!(&by_reader(source, chunk).unwrap(), &expected);
    }
}
