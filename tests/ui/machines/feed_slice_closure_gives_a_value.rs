use from_traces::from_traces;

#[from_traces(machine)]
fn echo() {
    #[op]
    fn say(input: u8) -> u8 {
        input
    }

    trace! { echo(); say(1) -> 1; say(..); }
}

fn main() {
    Echo::new().feed_slice(&mut &b"abc"[..], |byte| byte == b'b');
}
