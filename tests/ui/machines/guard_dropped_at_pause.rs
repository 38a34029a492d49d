use std::sync::{Mutex, MutexGuard};

use from_traces::from_traces;

static BUS: Mutex<()> = Mutex::new(());

#[from_traces(machine)]
fn transfer() {
    let _lock: MutexGuard<'static, ()> = BUS.lock().unwrap();

    #[op]
    fn locked(_input: u8) -> bool {
        BUS.try_lock().is_err()
    }

    trace! { transfer(); locked(0) -> true; locked(..); }
}

fn main() {}
