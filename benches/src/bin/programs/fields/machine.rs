//! The field counter as a machine.

use from_traces::from_traces;

use super::Counter;

const CHUNK: usize = 4096;

/// Hands out each byte that ends a field.
#[from_traces(machine)]
fn separators() {
    let byte: u8;

    #[op]
    fn read(input: u8) {
        byte = input;
    }

    #[op]
    fn separator() -> u8 {
        byte
    }

    flow! {
        read@between -> match byte {
            b',' | b'\n' => separator,
            b'"' => read@quoted,
            _ => read@plain,
        };
        read@plain -> if matches!(byte, b',' | b'\n') { separator } else { read@plain };
        read@quoted -> if byte == b'"' { read@between } else { read@quoted };
    }

    trace! { separators();
        read@between(b'a'); read@plain(b'"'); read@plain(b','); separator -> b',';
        read@between(b'"'); read@quoted(b','); read@quoted(b'"');
        read@between(b'\n'); separator -> b'\n';
        read@between(..);
    }
}

pub struct Machine(Separators, usize);

impl Counter for Machine {
    fn new() -> Self {
        Machine(Separators::new(), 0)
    }

    #[inline]
    fn feed(&mut self, byte: u8) {
        self.0.resume(byte, |_| self.1 += 1);
    }

    fn fields(&self) -> usize {
        self.1
    }
}

/// Each chunk arrives by a call of its own, as from a socket.
pub fn in_chunks(text: &[u8]) -> usize {
    let feed: fn(&mut Separators, &[u8]) -> usize = std::hint::black_box(|machine, chunk| {
        let mut fields = 0;
        machine.feed(chunk, |_| fields += 1);
        fields
    });
    let mut machine = Separators::new();
    text.chunks(CHUNK).map(|chunk| feed(&mut machine, chunk)).sum()
}

/// The same through `feed_slice`.
pub fn in_slices(text: &[u8]) -> usize {
    let feed: fn(&mut Separators, &[u8]) -> usize = std::hint::black_box(|machine, mut chunk| {
        let mut fields = 0;
        machine.feed_slice(&mut chunk, |_| fields += 1);
        fields
    });
    let mut machine = Separators::new();
    text.chunks(CHUNK).map(|chunk| feed(&mut machine, chunk)).sum()
}
