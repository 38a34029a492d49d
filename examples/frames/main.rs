//! Decodes SLIP frames with a machine that is built from traces. See `slip.rs`.
//!
//! ```text
//! cargo run --example frames
//! cargo run --example frames -- 68 69 c0 db dc c0
//! ```

mod slip;

use std::process::ExitCode;

use slip::Decoder;

const LIMIT: usize = 8;

const DEMO: [&[u8]; 4] =
    [b"\xC0hel", b"lo\xC0esc \xDB", b"\xDC\xC0bad \xDB!\xC0", b"far too long\xC0unfini"];

fn main() -> ExitCode {
    let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let bytes = words.map(|word| u8::from_str_radix(&word, 16).map_err(|_| word));
    match bytes.collect::<Result<Vec<u8>, _>>() {
        Ok(bytes) if bytes.is_empty() => decode(&DEMO),
        Ok(bytes) => decode(&[&bytes]),
        Err(word) => {
            eprintln!("error: `{word}` is not a byte in hexadecimal, such as c0");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}

fn decode(chunks: &[&[u8]]) {
    let mut decoder = Decoder::new(LIMIT);
    for chunk in chunks {
        println!("chunk \"{}\"", chunk.escape_ascii());
        decoder.feed(*chunk, |frame| match frame {
            Ok(frame) => println!("  frame \"{}\"", frame.escape_ascii()),
            Err(fault) => println!("  dropped: {fault:?}"),
        });
    }
    println!("waiting in {:?}", decoder.waiting_in().expect("a decoder never finishes"));
}
