use from_traces::from_traces;
use serde_json::Value;

struct Document(Vec<Value>);

#[from_traces]
fn clear(document: &mut Document) {
    #[op] fn empty() { document.0.clear(); }
    trace! { clear(&mut Document(Vec::new())); empty; }
}

fn main() {}
