use from_traces::from_traces;

#[from_traces]
fn greet(mut text: String) -> String {
    #[op] fn exclaim() { text.push('!'); }
    trace! { greet("a".into()) -> "a!"; exclaim text = "a!".into(); }
    text
}

fn main() {}
