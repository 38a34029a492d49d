use from_traces::from_traces;

#[from_traces]
fn twice(word: String) -> Vec<String> {
    let words: Vec<String> = Vec::new();

    #[op]
    fn store() {
        words.push(word);
    }

    flow! {
        store -> store if words.len() < 2;
    }

    trace! { twice("a".to_owned()) -> ["a", "a"]; store; store; }

    words
}

fn main() {}
