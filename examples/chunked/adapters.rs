//! The machine of `body.rs` as a tokio `Decoder` and as an `io::Read`.
//!
//! Both stop at the last byte of a body, so what follows it stays in the caller's buffer. A broken
//! body gives `InvalidData` with an `Error` of that file inside, and one that is cut
//! short gives `UnexpectedEof`. Each chunk is held in memory until it is whole.

use std::io::{self, BufRead, Cursor, ErrorKind, Read};
use std::ops::ControlFlow::{Break, Continue};

use tokio_util::bytes::{Buf, BytesMut};
use tokio_util::codec::Decoder;

use super::body::{Chunked, Field};

#[derive(Debug, PartialEq)]
pub enum Part {
    Chunk(Vec<u8>),
    /// The body is over. These are its trailer fields.
    End(Vec<Field>),
}

/// Advances `input` to the end of the next part, or takes all of it and gives `None`.
fn next_part(body: &mut Chunked, input: &mut &[u8]) -> io::Result<Option<Part>> {
    let mut part = None;
    let progress = body.feed_slice(input, |chunk| {
        part = Some(Part::Chunk(chunk));
        Break(())
    });
    match progress {
        Ok(Continue(())) => Ok(part),
        Ok(Break(Ok(trailer))) => Ok(Some(Part::End(trailer))),
        Ok(Break(Err(error))) => Err(io::Error::new(ErrorKind::InvalidData, error)),
        Err(_) => Err(io::Error::new(ErrorKind::InvalidData, "the body has failed before")),
    }
}

fn cut_short() -> io::Error {
    io::Error::new(ErrorKind::UnexpectedEof, "the input ends inside a chunked body")
}

/// Decodes a body of at most `limit` bytes. Called again after [`Part::End`], it begins another.
pub struct ChunkedCodec {
    limit: u64,
    /// `None` between two bodies.
    body: Option<Chunked>,
}

impl ChunkedCodec {
    pub fn new(limit: u64) -> Self {
        ChunkedCodec { limit, body: Some(Chunked::new(limit)) }
    }
}

impl Decoder for ChunkedCodec {
    type Item = Part;
    type Error = io::Error;

    fn decode(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Part>> {
        if buffer.is_empty() {
            return Ok(None);
        }
        let body = self.body.get_or_insert_with(|| Chunked::new(self.limit));
        let mut rest = &buffer[..];
        let part = next_part(body, &mut rest);
        buffer.advance(buffer.len() - rest.len());
        if let Ok(Some(Part::End(_))) = part {
            self.body = None;
        }
        part
    }

    fn decode_eof(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Part>> {
        match self.decode(buffer)? {
            None if self.body.is_some() => Err(cut_short()),
            part => Ok(part),
        }
    }
}

/// Reads the data of one body of at most `limit` bytes. To go on reading `source` afterwards, pass
/// it by `&mut`.
pub struct ChunkedReader<R> {
    source: R,
    body: Chunked,
    chunk: Cursor<Vec<u8>>,
    trailer: Option<Vec<Field>>,
}

impl<R: BufRead> ChunkedReader<R> {
    pub fn new(source: R, limit: u64) -> Self {
        ChunkedReader { source, body: Chunked::new(limit), chunk: Cursor::default(), trailer: None }
    }

    /// `None` until `read` has reached the end of the body.
    pub fn trailer(&self) -> Option<&[Field]> {
        self.trailer.as_deref()
    }
}

impl<R: BufRead> Read for ChunkedReader<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while !out.is_empty() && self.chunk.fill_buf()?.is_empty() && self.trailer.is_none() {
            let mut rest = self.source.fill_buf()?;
            let available = rest.len();
            let part = next_part(&mut self.body, &mut rest);
            let taken = available - rest.len();
            self.source.consume(taken);
            match part? {
                Some(Part::Chunk(chunk)) => self.chunk = Cursor::new(chunk),
                Some(Part::End(trailer)) => self.trailer = Some(trailer),
                None if available == 0 => return Err(cut_short()),
                None => {}
            }
        }
        self.chunk.read(out)
    }
}
