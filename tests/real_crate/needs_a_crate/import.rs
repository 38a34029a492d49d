use from_traces::from_traces;
use serde::de::IntoDeserializer;
use serde::de::value::Error;

#[from_traces]
fn size(n: u32) -> usize {
    let bytes: usize;
    #[op] fn measure() { bytes = size_of_val(&IntoDeserializer::<Error>::into_deserializer(n)); }
    trace! { size(1) -> 4; measure; }
    bytes
}

fn main() {}
