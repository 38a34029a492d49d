//! How this thread records. Exploring sets it, as it cannot pass arguments to a `_record`.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

#[derive(Clone, Copy)]
pub struct Mode {
    pub max_steps: usize,
    pub keeps_values: bool,
    /// Whether a panic is kept from stderr.
    pub is_quiet: bool,
}

pub struct Panic {
    pub payload: Box<dyn Any + Send>,
    /// Known only if it was quiet.
    pub location: Option<String>,
}

thread_local! {
    static MODE: Cell<Mode> = const { Cell::new(Mode::USUAL) };
    static IS_HUSHED: Cell<bool> = const { Cell::new(false) };
    static PANICKED_AT: Cell<Option<String>> = const { Cell::new(None) };
}

impl Mode {
    pub const USUAL: Mode = Mode { max_steps: 100_000, keeps_values: true, is_quiet: false };

    pub fn current() -> Mode {
        MODE.get()
    }

    #[cfg(feature = "explore")]
    pub fn during<T>(self, run: impl FnOnce() -> T) -> T {
        struct Restore(Mode);

        impl Drop for Restore {
            fn drop(&mut self) {
                MODE.set(self.0);
            }
        }

        let _restore = Restore(MODE.replace(self));
        run()
    }
}

pub fn catch<T>(is_quiet: bool, run: impl FnOnce() -> T) -> Result<T, Panic> {
    if is_quiet {
        install_hook();
    }
    let was_hushed = IS_HUSHED.replace(is_quiet);
    let outcome = panic::catch_unwind(AssertUnwindSafe(run));
    IS_HUSHED.set(was_hushed);
    let location = PANICKED_AT.take();
    outcome.map_err(|payload| Panic { payload, location })
}

/// The hook is the whole process's, so it stays, and passes on every panic that is not ours.
fn install_hook() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |panic| match IS_HUSHED.get() {
            true => PANICKED_AT.set(panic.location().map(ToString::to_string)),
            false => previous(panic),
        }));
    });
}

impl Panic {
    pub fn message(&self) -> String {
        let text = self.payload.downcast_ref::<&str>().copied();
        let text = text.or_else(|| self.payload.downcast_ref::<String>().map(String::as_str));
        text.unwrap_or("(no message)").to_owned()
    }
}
