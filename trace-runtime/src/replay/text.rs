//! Values as text of bounded length.

use std::fmt::{self, Debug, Write};
use std::hash::{DefaultHasher, Hasher};

/// How many bytes of a value a message shows.
const SHOWN: usize = 200;

/// The start of `value`'s `Debug` form. Formatting stops there, however large the value is.
pub fn preview(value: &dyn Debug) -> String {
    clip(format_args!("{value:?}"))
}

pub fn clip(text: fmt::Arguments<'_>) -> String {
    struct Clip(String);

    impl Write for Clip {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let mut room = SHOWN.saturating_sub(self.0.len());
            if text.len() <= room {
                self.0.push_str(text);
                return Ok(());
            }
            while !text.is_char_boundary(room) {
                room -= 1;
            }
            self.0.push_str(&text[..room]);
            Err(fmt::Error)
        }
    }

    let mut clip = Clip(String::new());
    if clip.write_fmt(text).is_err() {
        clip.0.push('…');
    }
    clip.0
}

pub fn is_clipped(text: &str) -> bool {
    text.ends_with('…')
}

/// A hash of the whole `Debug` form: it notices a change without a copy of the old value.
pub fn fingerprint(value: &dyn Debug) -> u64 {
    struct Hash(DefaultHasher);

    impl Write for Hash {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.write(text.as_bytes());
            Ok(())
        }
    }

    let mut hash = Hash(DefaultHasher::new());
    let _ = write!(hash, "{value:?}");
    hash.0.finish()
}
