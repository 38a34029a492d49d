//! Edges, decisions and witnesses.

use from_traces::from_traces;

#[test]
fn edge_by_edge_with_end_where_no_guard_holds() {
    #[from_traces]
    fn clamp(mut n: i32) -> i32 {
        #[op]
        fn raise() {
            n = 0;
        }

        #[op]
        fn lower() {
            n = 9;
        }

        #[pred]
        fn negative() -> bool {
            n < 0
        }

        /// Its definition shows that it excludes `negative`.
        #[pred]
        fn large() -> bool {
            !negative() && n > 9
        }

        flow! {
            start -> raise if negative();
            start -> lower if large();
            raise | lower -> end;
        }

        trace! { clamp(-1) -> 0; raise; }
        trace! { clamp(10) -> 9; lower; }
        trace! { clamp(5) -> 5; }

        n
    }

    assert_eq!([-50, 0, 9, 50].map(clamp), [0, 0, 9, 9]);
}

#[test]
fn nested_trees_and_named_decisions_across_several_blocks() {
    #[from_traces]
    fn days_in_february(year: u32) -> u32 {
        let days: u32 = 28;

        #[op]
        fn leap() {
            days += 1;
        }

        flow! {
            start -> if year.is_multiple_of(4) {
                if year.is_multiple_of(100) { century } else { leap }
            } else {
                end
            };
        }
        flow! { let century = if year.is_multiple_of(400) { leap } else { end }; }

        trace! { days_in_february(2000) -> 29; leap; }
        trace! { days_in_february(1900) -> 28; }

        days
    }

    assert_eq!([2023, 2024, 2100, 2400].map(days_in_february), [28, 29, 28, 29]);
}

#[test]
fn match_with_patterns_bindings_and_guards() {
    #[from_traces]
    fn depth(mut text: &[u8]) -> u32 {
        let open: u32 = 0;

        #[op]
        fn enter() {
            (open, text) = (open + 1, &text[1..]);
        }

        #[op]
        fn leave() {
            (open, text) = (open - 1, &text[1..]);
        }

        flow! {
            start -> enter if text.starts_with(b"(");
            enter | leave -> match text {
                [b'(' | b'[', ..] => enter,
                [symbol, ..] if b")]".contains(symbol) => if open > 0 { leave } else { end },
                _ => end,
            };
        }

        trace! { depth(b"([])(") -> 1; enter; enter; leave; leave; enter; }
        trace! { depth(b"())") -> 0; enter; leave; }
        trace! { depth(b"x") -> 0; }

        open
    }

    assert_eq!(depth(b"(([[]x(("), 3);
    assert_eq!(depth(b"()))(("), 0);
}

#[test]
fn if_let_binds_for_the_tests_inside_it() {
    #[from_traces]
    fn trim_zeros(mut digits: Vec<u8>) -> Vec<u8> {
        #[op]
        fn drop_last() {
            digits.pop();
        }

        flow! {
            start | drop_last -> if let Some(last) = digits.last() {
                if *last == 0 { drop_last } else { end }
            } else {
                end
            };
        }

        trace! { trim_zeros(vec![1, 0, 0]) -> [1]; drop_last; drop_last; }
        trace! { trim_zeros(vec![1]) -> [1]; }

        digits
    }

    assert_eq!(trim_zeros(vec![0, 2, 0]), [0, 2]);
    assert!(trim_zeros(vec![0, 0]).is_empty());
}

#[test]
fn an_unwitnessed_edge_is_part_of_the_program() {
    #[from_traces]
    fn distance(a: u32, b: u32) -> u32 {
        let difference: u32;

        #[op]
        fn from_a() {
            difference = b - a;
        }

        #[op]
        fn from_b() {
            difference = a - b;
        }

        flow! {
            start -> if a < b { from_a } else { from_b };
            from_b -> end;
            unwitnessed start -> from_b: "mirror image of start -> from_a";
            unwitnessed from_b -> end: "mirror image of from_a -> end";
        }

        trace! { distance(2, 5) -> 3; from_a; }

        difference
    }

    assert_eq!([distance(1, 9), distance(9, 1)], [8, 8]);
}

#[test]
fn a_loop_may_have_two_entries() {
    #[from_traces]
    fn stripes(mut length: usize, dark_first: bool) -> String {
        let row: String = String::new();

        #[op]
        fn dark() {
            row.push('#');
            length -= 1;
        }

        #[op]
        fn light() {
            row.push('.');
            length -= 1;
        }

        flow! {
            start -> if dark_first { dark } else { light };
            dark -> light if length > 0;
            light -> dark if length > 0;
        }

        trace! { stripes(2, true) -> "#."; dark; light; }
        trace! { stripes(2, false) -> ".#"; light; dark; }

        row
    }

    assert_eq!(stripes(5, true), "#.#.#");
    assert_eq!(stripes(5, false), ".#.#.");
}
