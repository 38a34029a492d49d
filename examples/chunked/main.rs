//! Decodes HTTP/1.1 chunked bodies with a machine that is built from traces. See `body.rs`.
//!
//! ```text
//! cargo run --example chunked
//! printf '2\r\nhi\r\n0\r\n\r\n' | cargo run --example chunked -- -
//! ```

mod adapters;
mod body;

use std::io;
use std::process::ExitCode;

use tokio_util::bytes::BytesMut;
use tokio_util::codec::Decoder;

use adapters::{ChunkedCodec, ChunkedReader, Part};
use body::Field;

const LIMIT: u64 = 1 << 24;

const PACKETS: [&[u8]; 4] = [
    b"5\r\nhel",
    b"lo\r\n7;lang=en\r\n, world\r",
    b"\n0\r\nExpires: never\r\n\r\n2\r\nh",
    b"i\r\n0\r\n\r\n",
];

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let outcome = match &arguments[..] {
        [] => decode_packets(),
        [dash] if dash == "-" => copy_input(),
        _ => {
            eprintln!("usage: chunked [-]");
            return ExitCode::from(2);
        }
    };
    if let Err(error) = outcome {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// Does by hand what `FramedRead::new(socket, ChunkedCodec::new(LIMIT))` does in an async program.
fn decode_packets() -> io::Result<()> {
    let (mut codec, mut buffer) = (ChunkedCodec::new(LIMIT), BytesMut::new());
    for packet in PACKETS {
        println!("packet \"{}\"", packet.escape_ascii());
        buffer.extend_from_slice(packet);
        while let Some(part) = codec.decode(&mut buffer)? {
            match part {
                Part::Chunk(chunk) => println!("  chunk \"{}\"", chunk.escape_ascii()),
                Part::End(trailer) => {
                    println!("  end {:?}", Vec::from_iter(trailer.iter().map(line)))
                }
            }
        }
    }
    codec.decode_eof(&mut buffer).map(drop)
}

/// Writes the data to standard output, and the trailer to standard error.
fn copy_input() -> io::Result<()> {
    let mut reader = ChunkedReader::new(io::stdin().lock(), LIMIT);
    io::copy(&mut reader, &mut io::stdout().lock())?;
    for field in reader.trailer().unwrap_or_default() {
        eprintln!("{}", line(field));
    }
    Ok(())
}

fn line(field: &Field) -> String {
    format!("{}: {}", field.name, field.value.escape_ascii())
}
