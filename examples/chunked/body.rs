//! The chunked transfer coding of HTTP/1.1 (RFC 9112, section 7.1), with no I/O of its own.
//!
//! The rows give every guard. A byte that no row allows goes to `reject`, and `strict` makes any
//! other guess an error. `#[by]` says which test a step depends on, so one row stands for a class
//! of bytes.
//!
//! A line must end in CRLF, and a trailer field cannot be folded. Chunk extensions are ignored, so
//! they are only checked for control characters.

use std::fmt;

use from_traces::from_traces;

/// The most bytes that a chunk may have besides its data. The trailer counts towards the last one.
pub const MAX_FRAMING: usize = 16 * 1024;

/// A trailer field. Its value need not be UTF-8.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Field {
    pub name: String,
    pub value: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Error {
    Unexpected(u8, Place),
    SizeOverflows,
    TooLarge { limit: u64 },
    TooMuchFraming,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    SizeLine,
    AfterData,
    Trailer,
}

/// Hands out the chunks of a body of at most `limit` bytes, and finishes with its trailer fields.
#[from_traces(machine, strict)]
#[derive(Clone, Debug)]
pub fn chunked(limit: u64) -> Result<Vec<Field>, Error> {
    let byte: u8;
    let place: Place = Place::SizeLine;
    // What the limits still allow.
    let (room, framing): (u64, usize) = (limit, MAX_FRAMING);
    let (left, chunk): (u64, Vec<u8>) = (0, Vec::new());
    let (field, trailer): (Field, Vec<Field>) = Default::default();

    /// Takes any byte that is not data.
    #[op]
    fn read(input: u8) {
        byte = input;
        framing = framing.checked_sub(1).ok_or(Error::TooMuchFraming)?;
    }

    #[op]
    fn digit() {
        let digit = char::from(byte).to_digit(16).expect("only `hex` leads here");
        left = left.checked_mul(16).ok_or(Error::SizeOverflows)? + u64::from(digit);
    }

    /// Refuses a chunk by its size, before any of it is stored.
    #[op]
    fn admit() {
        room = room.checked_sub(left).ok_or(Error::TooLarge { limit })?;
        place = if left == 0 { Place::Trailer } else { Place::AfterData };
    }

    /// `feed_slice` does this for all of a chunk's bytes at once.
    #[op]
    fn data(input: u8) {
        chunk.push(input);
        left -= 1;
    }

    #[op]
    fn deliver() -> Vec<u8> {
        (place, framing) = (Place::SizeLine, MAX_FRAMING);
        std::mem::take(&mut chunk)
    }

    #[op]
    fn name() {
        field.name.push(byte.into());
    }

    #[op]
    fn value() {
        field.value.push(byte);
    }

    #[op]
    fn keep_field() {
        field.value = field.value.trim_ascii().to_vec();
        trailer.push(std::mem::take(&mut field));
    }

    #[op]
    fn reject() {
        return Err(Error::Unexpected(byte, place));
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
    fn semicolon() -> bool {
        byte == b';'
    }

    #[pred]
    fn colon() -> bool {
        byte == b':'
    }

    #[pred]
    fn blank() -> bool {
        matches!(byte, b' ' | b'\t')
    }

    #[pred]
    fn hex() -> bool {
        byte.is_ascii_hexdigit()
    }

    #[pred]
    fn token() -> bool {
        byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte)
    }

    #[pred]
    fn text() -> bool {
        matches!(byte, b'\t' | b' '..=b'~' | 0x80..=0xFF)
    }

    #[pred]
    fn none_left() -> bool {
        left == 0
    }

    flow! {
        _ -> reject;
        start | deliver -> read@first_digit;
        digit -> read@size;
        name -> read@name;
        value -> read@value;
        keep_field -> read@line;
    }

    trace! {
        /// One chunk, and the empty one that ends the body.
        chunked(9) -> Ok(vec![]);
        read@first_digit(b'2');
        #[by(hex)] digit left = 2;
        read@size(b'\r');
        #[by(cr)] read@size_lf(b'\n');
        #[by(lf)] admit room = 7;
        #[by(none_left)] data(b'h') left = 1;
        #[by(none_left)] data(b'i') left = 0;
        #[by(none_left)] read@data_cr(b'\r');
        #[by(cr)] read@data_lf(b'\n');
        #[by(lf)] deliver -> b"hi";
        read@first_digit(b'0'); digit; read@size(b'\r'); read@size_lf(b'\n'); admit;
        #[by(none_left)] read@line(b'\r');
        #[by(cr)] read@last_lf(b'\n');
    }

    trace! {
        /// A size of two digits, and an extension.
        chunked(99);
        read@first_digit(b'1'); digit left = 1;
        read@size(b'A'); #[by(hex)] digit left = 26;
        read@size(b';');
        #[by(semicolon)] read@extension(b'x');
        #[by(text)] read@extension(b'\r');
        #[by(cr)] read@size_lf(..);
    }

    trace! {
        /// Blanks may stand before an extension.
        chunked(9);
        ..(b"1") -> [];
        read@size(b' ');
        #[by(blank)] read@blank(b'\t');
        #[by(blank)] read@blank(b';');
        #[by(semicolon)] read@extension(..);
    }

    trace! {
        /// A trailer field.
        chunked(9);
        ..(b"0\r\n") -> [];
        read@line(b'I'); #[by(token, cr)] name;
        read@name(b'd'); #[by(token, colon)] name;
        read@name(b':');
        #[by(colon)] read@value(b'7'); #[by(text)] value;
        read@value(b'\r');
        #[by(cr)] read@value_lf(b'\n');
        #[by(lf)] keep_field;
        read@line(..);
    }

    trace! {
        chunked(99) -> Ok(vec![Field { name: "Sum".into(), value: b"a; b".into() }]);
        ..(b"3;q=\"a b\"\r\none\r\n00a\r\ntwo\r\nthree\r\n0\r\nSum:  a; b \r\n\r\n") -> [b"one", b"two\r\nthree"];
    }

    trace! { chunked(9) -> Err(Error::Unexpected(b'\n', Place::SizeLine)); ..(b"1;a\n") -> []; }
    trace! { chunked(9) -> Err(Error::Unexpected(b'i', Place::AfterData)); ..(b"1\r\nhi") -> []; }
    trace! { chunked(9) -> Err(Error::Unexpected(b' ', Place::Trailer)); ..(b"0\r\nId ") -> []; }
    trace! { chunked(2) -> Err(Error::TooLarge { limit: 2 }); ..(b"1\r\na\r\n2\r\n") -> [b"a"]; }
    trace! { chunked(9) -> Err(Error::SizeOverflows); ..(b"10000000000000000") -> []; }

    Ok(trailer)
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Unexpected(byte, place) => {
                let place = match place {
                    Place::SizeLine => "in the line with a chunk's size",
                    Place::AfterData => "after a chunk's data, where CRLF should be",
                    Place::Trailer => "in the trailer",
                };
                write!(f, "unexpected '{}' {place}", byte.escape_ascii())
            }
            Error::SizeOverflows => f.write_str("a chunk's size does not fit in 64 bits"),
            Error::TooLarge { limit } => write!(f, "the body is larger than {limit} bytes"),
            Error::TooMuchFraming => {
                write!(f, "a chunk's size line or the trailer is longer than {MAX_FRAMING} bytes")
            }
        }
    }
}

impl std::error::Error for Error {}
