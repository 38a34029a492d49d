//! Arrays of any length are stored as serde stores the short ones.

use from_traces::from_traces;
use serde::{Deserialize, Serialize};
use serde_json::json;

const ROWS: usize = 2;

/// `block` has a slot, and `table` is fixed.
#[from_traces(machine)]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
fn blocks() {
    let table: [[u8; 40]; ROWS] = [[0; 40]; ROWS];
    let block: [u8; 64];

    #[op]
    fn begin(input: u8) {
        block = [input; 64];
        table[1][39] += 1;
    }
    #[op]
    fn finish(input: u8) -> u8 {
        block[63] + input + table[1][39]
    }

    trace! { blocks(); begin(1); finish(2) -> 4; begin(..); }
}

fn paused() -> Blocks {
    let mut machine = Blocks::new();
    machine.resume(7, drop);
    machine
}

#[test]
fn in_a_slot_and_fixed() {
    let table = [vec![0; 40], [vec![0; 39], vec![1]].concat()];
    let json = json!({"paused": {"Finish": {"block": vec![7; 64]}}, "table": table});
    let bytes = [vec![1], vec![7; 64], table.concat()].concat();
    assert_eq!(serde_json::to_value(paused()).unwrap(), json);
    assert_eq!(postcard::to_allocvec(&paused()).unwrap(), bytes);
    assert_eq!(serde_json::from_value::<Blocks>(json).unwrap(), paused());
    assert_eq!(postcard::from_bytes(&bytes), Ok(paused()));
}

#[test]
fn another_length_is_an_error() {
    let open = |length| {
        let mut json = serde_json::to_value(paused()).unwrap();
        json["paused"]["Finish"]["block"] = vec![7; length].into();
        serde_json::from_value::<Blocks>(json).unwrap_err().to_string()
    };
    assert_eq!(open(63), "invalid length 63, expected an array of length 64");
    assert_eq!(open(65), "invalid length 65, expected fewer elements in array");
}

macro_rules! rings {
    ($name:ident $(, $derive:ident)?) => {
        #[from_traces(machine)]
        #[derive(Debug, PartialEq, Serialize, Deserialize $(, $derive)?)]
        fn $name<T: Clone, const N: usize>(mut items: [T; N]) {
            #[op]
            fn turn(input: T) {
                items.rotate_left(1);
                items[N - 1] = input;
            }

            trace! { $name([1_u8, 2]); turn(3) items = [2, 3]; turn(..); }
        }
    };
}

rings!(ring);
// With this derive it has no slot.
rings!(ordered_ring, PartialOrd);

#[test]
fn of_generic_items_and_length() {
    let items: [String; 33] = std::array::from_fn(|it| it.to_string());
    let json = json!({"paused": {"Turn": {"items": items.to_vec()}}});
    let (ring, ordered) = (Ring::new(items.clone()), OrderedRing::new(items));
    assert_eq!([json!(ring), json!(ordered)], [json.clone(), json.clone()]);
    assert_eq!(ring, serde_json::from_value(json.clone()).unwrap());
    assert_eq!(ordered, serde_json::from_value(json).unwrap());
}
