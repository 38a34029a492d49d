//! The methods that classify a `u8` or a `char`.

use syn::ExprMethodCall;

type ByteClass = (&'static str, fn(&u8) -> bool);

const CLASSES: [ByteClass; 11] = [
    ("is_ascii", u8::is_ascii),
    ("is_ascii_alphabetic", u8::is_ascii_alphabetic),
    ("is_ascii_alphanumeric", u8::is_ascii_alphanumeric),
    ("is_ascii_control", u8::is_ascii_control),
    ("is_ascii_digit", u8::is_ascii_digit),
    ("is_ascii_graphic", u8::is_ascii_graphic),
    ("is_ascii_hexdigit", u8::is_ascii_hexdigit),
    ("is_ascii_lowercase", u8::is_ascii_lowercase),
    ("is_ascii_punctuation", u8::is_ascii_punctuation),
    ("is_ascii_uppercase", u8::is_ascii_uppercase),
    ("is_ascii_whitespace", u8::is_ascii_whitespace),
];

/// The test that `call` makes, if it has the name of one. None holds outside ASCII.
pub fn ascii_class(call: &ExprMethodCall) -> Option<fn(&u8) -> bool> {
    CLASSES.iter().find(|class| call.method == class.0 && call.args.is_empty()).map(|class| class.1)
}
