//! The `frames` example against a decoder from crates.io, and against itself.

#[path = "../../examples/frames/slip.rs"]
mod example;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use slip_codec::{SlipDecoder, SlipEncoder};

use example::{Decoder, END, ESC, Fault, Frame};

/// Half of all bytes are special.
fn byte() -> impl Strategy<Value = u8> {
    prop_oneof![any::<u8>(), prop::sample::select(vec![END, ESC, 0xDC, 0xDD])]
}

fn decode(limit: usize, stream: &[u8]) -> (Vec<Frame>, Decoder) {
    let (mut frames, mut decoder) = (Vec::new(), Decoder::new(limit));
    decoder.feed(stream, |frame| frames.push(frame));
    (frames, decoder)
}

/// The example's rules for dropped frames, which are not RFC 1055's, applied to one frame's bytes at a time.
fn by_definition(limit: usize, mut raw: &[u8]) -> Frame {
    let mut frame = Vec::new();
    loop {
        let byte;
        (byte, raw) = match raw {
            [] => return Ok(frame),
            [ESC, 0xDC, rest @ ..] => (END, rest),
            [ESC, 0xDD, rest @ ..] => (ESC, rest),
            [ESC, rest @ ..] => return Err(Fault::BadEscape(*rest.first().unwrap_or(&END))),
            [byte, rest @ ..] => (*byte, rest),
        };
        frame.push(byte);
        if frame.len() > limit {
            return Err(Fault::TooLong);
        }
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1055), failure_persistence: None, ..Config::default() })]

    #[test]
    fn valid_streams_decode_as_in_another_crate(packets in vec(vec(byte(), 1..20), 0..6), opens: bool) {
        let mut stream = Vec::new();
        for packet in &packets {
            SlipEncoder::new(opens).encode(packet, &mut stream).unwrap();
        }
        let (mut rest, mut other, mut expected) = (&stream[..], SlipDecoder::new(), Vec::new());
        while !rest.is_empty() {
            let mut frame = Vec::new();
            other.decode(&mut rest, &mut frame).unwrap();
            expected.push(Ok(frame));
        }
        prop_assert_eq!(expected.len(), packets.len());
        prop_assert_eq!(decode(20, &stream).0, expected);
    }

    #[test]
    fn faults_drop_just_their_own_frame(stream in vec(byte(), 0..60), limit in 0..6_usize) {
        let raw = stream.split(|&byte| byte == END).filter(|raw| !raw.is_empty());
        let expected: Vec<_> = raw.map(|raw| by_definition(limit, raw)).collect();
        prop_assert_eq!(decode(limit, &[&stream[..], &[END]].concat()).0, expected);
    }

    #[test]
    fn any_chunking_gives_the_same(chunks in vec(vec(byte(), 0..7), 0..12), limit in 0..8_usize) {
        let (mut frames, mut decoder) = (Vec::new(), Decoder::new(limit));
        for chunk in &chunks {
            match chunk[..] {
                [byte] => decoder.resume(byte, |frame| frames.push(frame)),
                _ => decoder.feed(chunk, |frame| frames.push(frame)),
            }
        }
        prop_assert_eq!((frames, decoder), decode(limit, &chunks.concat()));
    }
}
