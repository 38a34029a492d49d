//! Parameters and `let`s.

use from_traces::from_traces;

#[test]
fn every_form_of_let() {
    #[from_traces]
    fn spread(n: i32) -> [i32; 8] {
        let bare: i32;
        let valued: i32 = n;
        let mut marked: i32 = valued + 1;
        let (left, right): (i32, i32);
        let (low, high): (i32, i32) = (-n, n);
        let untyped = marked + 1;

        #[op]
        fn fill() {
            (bare, left, right) = (valued, low, high);
            (valued, untyped) = (0, untyped * 10);
        }

        trace! { spread(1) -> [1, 0, 2, -1, 1, -1, 1, 30];
            fill bare = 1, valued = 0, left = -1, right = 1, untyped = 30;
        }

        [bare, valued, marked, left, right, low, high, untyped]
    }

    assert_eq!(spread(5), [5, 0, 6, -5, 5, -5, 5, 70]);
}

#[test]
fn a_let_may_shadow_a_parameter() {
    #[from_traces]
    fn successor(n: u8) -> u32 {
        let n: u32 = n.into();

        #[op]
        fn increment() {
            n += 1;
        }

        trace! { successor(255) -> 256; increment n = 256; }

        n
    }

    assert_eq!(successor(9), 10);
}

#[test]
fn lets_run_in_order_before_the_first_step() {
    #[from_traces]
    fn order(log: &mut Vec<u8>) -> u8 {
        fn note(log: &mut Vec<u8>, entry: u8) -> u8 {
            log.push(entry);
            entry
        }

        let first: u8 = note(log, 1);

        #[op]
        fn step() {
            log.push(first + second);
        }

        let second: u8 = note(log, 2);

        trace! { order(&mut Vec::new()) -> 2; step log = [1, 2, 3]; }

        second
    }

    let mut log = vec![0];
    order(&mut log);
    assert_eq!(log, [0, 1, 2, 3]);
}

#[test]
fn a_variable_needs_a_value_only_on_the_paths_that_read_it() {
    #[from_traces]
    fn mean(items: &[usize]) -> Option<usize> {
        let sum: usize;
        let answer: Option<usize>;

        #[op]
        fn add_up() {
            sum = items.iter().sum();
        }

        #[op]
        fn divide() {
            answer = Some(sum / items.len());
        }

        #[op]
        fn give_up() {
            answer = None;
        }

        flow! { start -> if items.is_empty() { give_up } else { add_up }; }

        trace! { mean(&[1, 3]) -> Some(2); add_up sum = 4; divide answer = Some(2); }
        trace! { mean(&[]) -> None; give_up answer = None; }

        answer
    }

    assert_eq!(mean(&[2, 4, 9]), Some(5));
    assert_eq!(mean(&[]), None);
}

#[test]
fn a_mut_parameter_is_compared_by_what_it_points_to() {
    #[from_traces]
    fn reverse(items: &mut [u8], swaps: &mut usize) {
        let done: usize = 0;

        #[op]
        fn swap() {
            items.swap(done, items.len() - 1 - done);
            done += 1;
            *swaps += 1;
        }

        flow! { start | swap -> swap if done < items.len() / 2; }

        trace! { reverse(&mut [1, 2, 3, 4], &mut 10);
                 | items        | swaps ;
            swap | [4, 2, 3, 1] | 11    ;
            swap | [4, 3, 2, 1] | 12    ;
        }
        trace! { reverse(&mut [1], &mut 0); }
    }

    let (mut word, mut swaps) = (*b"trace", 0);
    reverse(&mut word, &mut swaps);
    assert_eq!((&word, swaps), (b"ecart", 2));
}

#[test]
fn a_local_of_one_operation_hides_nothing_from_the_next() {
    #[from_traces]
    fn shadowed(n: u32) -> u32 {
        let sum: u32 = 0;

        #[op]
        fn add_hundredfold() {
            let n = n * 100;
            sum += n;
        }

        #[op]
        fn add() {
            sum += n;
        }

        trace! { shadowed(1) -> 101; add_hundredfold n = 1, sum = 100; add sum = 101; }

        sum
    }

    assert_eq!(shadowed(7), 707);
}

#[test]
fn a_format_string_captures_through_escapes() {
    #[from_traces]
    fn label(n: u32, width: usize) -> String {
        let (text, doubled): (String, u32);

        #[op]
        fn double() {
            doubled = n * 2;
        }

        #[op]
        fn write() {
            text = format!("\u{7b}doubled:0width$\x7d \u{e9}");
        }

        trace! { label(2, 2) -> "04 é"; double; write; }

        text
    }

    #[from_traces(machine)]
    fn echo() {
        let first: u8;

        #[op]
        fn keep(input: u8) {
            first = input;
        }

        #[op]
        fn join(input: u8) -> String {
            format!("\u{7b}first}-\x7binput}")
        }

        trace! { echo(); keep(1); join(2) -> "1-2"; keep(..); }
    }

    assert_eq!(label(21, 4), "0042 é");
    let mut joined = Vec::new();
    Echo::new().feed([3, 4, 5, 6], |text| joined.push(text));
    assert_eq!(joined, ["3-4", "5-6"]);
}
