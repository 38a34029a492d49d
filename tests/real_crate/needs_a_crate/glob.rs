use from_traces::from_traces;
use serde_json::*;

#[from_traces]
fn quote(text: &str) -> String {
    let quoted: String;
    #[op] fn encode() { quoted = to_string(text).unwrap(); }
    trace! { quote("a") -> "\"a\""; encode; }
    quoted
}

fn main() {}
