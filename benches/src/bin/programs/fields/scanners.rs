//! The field counter in three crates that are made for scanning. Each gets the whole text at once.

use csv_core::{ReadFieldResult, Reader};
use logos::Logos;
use memchr::{memchr, memchr2};

pub fn with_memchr(mut text: &[u8]) -> usize {
    let mut fields = 0;
    while let Some((&byte, rest)) = text.split_first() {
        let end = match byte {
            b',' | b'\n' => Some(0),
            b'"' => memchr(b'"', rest).map(|at| at + 1),
            _ => memchr2(b',', b'\n', rest).map(|at| at + 1),
        };
        let Some(end) = end else { break };
        fields += usize::from(byte != b'"');
        text = &text[end + 1..];
    }
    fields
}

#[derive(Logos, PartialEq)]
#[logos(utf8 = false)]
enum Token {
    /// A plain field with its separator.
    #[regex(br#"(?-u)([^,\n"][^,\n]*)?[,\n]"#)]
    Field,
    #[regex(br#"(?-u)"[^"]*""#)]
    Quoted,
}

pub fn with_logos(text: &[u8]) -> usize {
    Token::lexer(text).filter(|token| *token == Ok(Token::Field)).count()
}

/// It also copies each field out, which the others do not.
pub fn with_csv_core(mut text: &[u8]) -> usize {
    let (mut reader, mut field, mut fields) = (Reader::new(), [0; 4096], 0);
    while !text.is_empty() {
        let (result, taken, _) = reader.read_field(text, &mut field);
        fields += usize::from(matches!(result, ReadFieldResult::Field { .. }));
        text = &text[taken..];
    }
    fields
}
