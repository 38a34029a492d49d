use from_traces::from_traces;

#[from_traces(machine)]
fn login() -> bool {
    let (user, granted): (String, bool);
    #[op] fn name(input: String) { user = input; }
    #[op] fn pin(input: u16) { granted = user == "root" && input == 1234; }
    trace! { login() -> false; name("guest".into()); pin(1234); }
    trace! { login(); ..([LoginInput::Name("a".into())]) -> [1]; }
    granted
}

fn main() {}
