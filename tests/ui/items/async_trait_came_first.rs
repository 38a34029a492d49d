use std::pin::Pin;

use from_traces::from_traces;

struct Counter;

impl Counter {
    // The shape that `#[async_trait]` gives to `async fn double(&self, mut n: u32) -> u32`.
    #[from_traces]
    fn double<'async_trait>(&self, mut n: u32) -> Pin<Box<dyn Future<Output = u32> + 'async_trait>> {
        Box::pin(async move {
            #[op]
            fn add() {
                n += n;
            }

            trace! { Counter.double(2).await -> 4; add; }

            n
        })
    }
}

fn main() {
    let _ = Counter.double(1);
}
