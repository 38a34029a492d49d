//! Insertion sort from traces alone.
//!
//! `out_of_order` panics at index 0. Some rows are at index 0, so the inferred guard of `swap` asks
//! `at_front` first. Build with `FROM_TRACES_SHOW_FLOW=1` to see it.

use from_traces::from_traces;

#[from_traces]
fn sort<T: Ord>(items: &mut [T]) {
    // The last item that has been picked, and where it is now.
    let (picked, at): (usize, usize) = (0, 0);

    #[op]
    fn pick() {
        picked += 1;
        at = picked;
    }

    #[op]
    fn swap() {
        items.swap(at - 1, at);
        at -= 1;
    }

    #[pred]
    fn at_front() -> bool {
        at == 0
    }

    #[pred]
    fn out_of_order() -> bool {
        items[at - 1] > items[at]
    }

    #[pred]
    fn items_left() -> bool {
        picked + 1 < items.len()
    }

    trace! { sort(&mut [3, 1, 2, 0]);
             | items        | at ;
        pick |              | 1  ;
        swap | [1, 3, 2, 0] | 0  ;
        pick |              | 2  ;
        swap | [1, 2, 3, 0] | 1  ;
        pick |              | 3  ;
        swap | [1, 2, 0, 3] | 2  ;
        swap | [1, 0, 2, 3] | 1  ;
        swap | [0, 1, 2, 3] | 0  ;
    }
    trace! { sort(&mut [3, 2, 1, 4]); pick; swap; pick; swap; swap; pick; }
    trace! { sort(&mut [1, 3, 2]); pick; pick; swap items = [1, 2, 3]; }
    trace! { sort(&mut ["a", "b"]); pick; }
    trace! { sort(&mut [7]); }
}

fn main() {
    let mut words: Vec<&str> = "nobody wrote the two loops of this sort".split(' ').collect();
    sort(&mut words);
    println!("{}", words.join(" "));
}

#[test]
fn sorts_every_short_list() {
    for len in 0..=6 {
        for digits in 0..4_u32.pow(len) {
            let mut items: Vec<u32> = (0..len).map(|at| digits >> (2 * at) & 3).collect();
            let mut expected = items.clone();
            expected.sort_unstable();
            sort(&mut items);
            assert_eq!(items, expected);
        }
    }
}
