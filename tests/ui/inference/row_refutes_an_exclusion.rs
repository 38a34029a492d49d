use from_traces::from_traces;

#[derive(Debug)]
enum Key { Up, Down, Both, Neither }

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        matches!((self, other), (Key::Up | Key::Both, Key::Up) | (Key::Down | Key::Both, Key::Down))
    }
}

#[from_traces(explore = false)]
fn steer(key: Key, mut n: i32) -> i32 {
    #[op] fn raise() { n += 1; }
    #[op] fn lower() { n -= 1; }
    #[pred] fn up() -> bool { key == Key::Up }
    #[pred] fn down() -> bool { key == Key::Down }

    trace! { steer(Key::Both, 0) -> 1; raise; }
    trace! { steer(Key::Neither, 0) -> -1; lower; }

    n
}

fn main() {}
