use from_traces::from_traces;
use serde_json::to_string;

fn json(text: &str) -> String {
    to_string(text).unwrap()
}

#[from_traces]
fn quote(text: &str) -> String {
    let quoted: String;
    #[op] fn encode() { quoted = json(text); }
    trace! { quote("a") -> "\"a\""; encode; }
    quoted
}

fn main() {}
