use from_traces::from_traces;
use serde::Serialize;

#[from_traces]
fn is_encodable(n: u32) -> bool {
    let fine: bool;
    #[op] fn encode() { fine = n.serialize(sink()).is_ok(); }
    trace! { is_encodable(1) -> true; encode; }
    fine
}

fn sink() -> &'static mut std::fmt::Formatter<'static> {
    unimplemented!()
}

fn main() {}
