//! Set-up, rows, cells, gaps and labels.

use from_traces::from_traces;

#[test]
fn both_row_styles_with_blanks_and_wildcards() {
    #[from_traces]
    fn pack(high: u8, low: u8) -> u8 {
        let byte: u8 = 0;
        let nibbles: u8 = 0;

        #[op]
        fn put_high() {
            (byte, nibbles) = (high << 4, 1);
        }

        #[op]
        fn check() {
            assert!(low < 16);
        }

        #[op]
        fn put_low() {
            (byte, nibbles) = (byte | low, 2);
        }

        trace! { pack(1, 2) -> 0x12;
                     | byte         | nibbles ;
            put_high | 0x10         | _       ;
            check    |              |         ;
            put_low  | (0x10 | 0x2) | 2       ;
        }
        trace! { pack(3, 4) -> 0x34;
                     | byte ;
            put_high | 0x30 ;
            check;
            put_low  | _    ;
        }
        trace! {
            /// `nibbles` is no column here, so it may change.
            pack(5, 6) -> _;
            put_high byte = _;
            /// This leaves `byte` as it is.
            check;
            put_low byte = 0x56;
        }

        byte
    }

    assert_eq!(pack(0xa, 0xb), 0xab);
}

#[test]
fn cells_may_use_the_set_up_and_any_type_that_compares() {
    #[from_traces]
    fn shout(words: &[String]) -> String {
        let loud: Vec<String> = Vec::new();
        let line: String;

        #[op]
        fn raise() {
            loud.extend(words.iter().map(|word| word.to_uppercase()));
        }

        #[op]
        fn join() {
            line = loud.join(" ");
            loud.clear();
        }

        trace! {
            let words: Vec<String> = "go on".split(' ').map(String::from).collect();
            let expected = words.join(" ").to_uppercase();
            shout(&words) -> expected;
            raise loud = ["GO", "ON"];
            join  loud = [], line = expected;
        }
        trace! { shout(&[]) -> ""; raise; join line = ""; }

        line
    }

    assert_eq!(shout(&["a".to_owned(), "b".to_owned()]), "A B");
}

#[test]
fn gaps_match_under_any_alignment() {
    #[from_traces]
    fn collatz(mut n: u32) -> u32 {
        let steps: u32 = 0;

        #[op]
        fn halve() {
            (n, steps) = (n / 2, steps + 1);
        }

        #[op]
        fn triple() {
            (n, steps) = (3 * n + 1, steps + 1);
        }

        flow! {
            let next = if n.is_multiple_of(2) { halve } else { triple };
            start | halve -> if n == 1 { end } else { next };
        }

        trace! { collatz(1) -> 0; }
        trace! { collatz(6) -> 8; halve; triple; halve; triple; halve; halve; ..; halve; }
        trace! {
            /// The run is 10, 5, 16, 8, 4, 2, 1. Only the second `triple` has two `halve`s after it.
            collatz(3) -> 7;
            triple; ..; triple; halve; halve; ..;
        }
        trace! {
            /// The first `triple` fits its own row, but not the next.
            collatz(3) -> 7;
            ..; triple n = _; halve n = 8; ..;
        }
        trace! {
            /// Gaps may stand for no step.
            collatz(2) -> 1;
            ..; halve n = 1; ..;
        }
        trace! { collatz(27) -> 111; ..; triple n = 9232; ..; }
        trace! { collatz(97) -> 118; ..; }

        steps
    }

    assert_eq!([7, 9, 871].map(collatz), [16, 19, 178]);
}

#[test]
fn labels_give_one_operation_several_states() {
    #[from_traces]
    fn double(mut n: u32) -> u32 {
        let sum: u32 = 0;

        #[op]
        fn lower() {
            n -= 1;
        }

        #[op]
        fn raise() {
            sum += 1;
        }

        flow! { start | raise@2 -> lower if n > 0; }

        trace! { double(2) -> 4;
                        | n | sum ;
            lower       | 1 |     ;
            raise@first |   | 1   ;
            raise@2     |   | 2   ;
            lower       | 0 |     ;
            ..;
            raise@2     |   | 4   ;
        }
        trace! { double(0) -> 0; }

        sum
    }

    assert_eq!([1, 5, 50].map(double), [2, 10, 100]);
}

#[test]
fn a_column_may_be_a_field_path() {
    #[from_traces]
    fn grow(mut window: (std::ops::Range<u32>, u32)) -> u32 {
        #[op]
        fn widen() {
            window.0.end += window.1;
        }

        #[op]
        fn speed_up() {
            window.1 *= 2;
        }

        trace! { grow((0..1, 2)) -> 7;
                     | window.0.start | window.0.end | window.1 ;
            widen    |                | 3            |          ;
            speed_up |                |              | 4        ;
        }

        window.0.end + window.1
    }

    assert_eq!(grow((5..10, 1)), 13);
}

#[test]
fn about_means_rounded_to_the_digits_written() {
    #[derive(Debug, PartialEq)]
    struct Estimate {
        root: f64,
        error: Option<f32>,
    }

    #[from_traces]
    fn newton(n: f64) -> Estimate {
        let x = n;
        let seen: Vec<(f64, usize)> = Vec::new();

        #[op]
        fn improve() {
            x = (x + n / x) / 2.0;
        }

        #[op]
        fn note() {
            seen.push((-x, seen.len()));
        }

        flow! { note -> improve if x * x - n > 1e-4; }

        trace! {
            let first = (-1.5, 0);
            newton(2.0) -> Estimate { error: Some(~6e-6), root: ~1.41422 };
                    | x       | seen                  ;
            improve | ~2.     |                       ;
            note    |         | [(~-1.50, 0)]         ;
            improve | ~1.417  |                       ;
            note    |         | ~[first, (-1.42, 1)]  ;
            ..;
            improve | ~1.4142 |                       ;
            note    |         | _                     ;
        }
        trace! { newton(1.0) -> ~Estimate { root: 1.0, error: Some(0.0) }; improve; note; }

        Estimate { root: x, error: Some((x * x - n) as f32) }
    }

    assert!((newton(9.0).root - 3.0).abs() < 1e-4);
}

#[test]
fn nan_matches_nan() {
    #[from_traces]
    fn ratios(a: f32, b: f32) -> (Option<f32>, u8) {
        let ratio: f32 = 0.0;
        let all: Vec<f32> = vec![0.0; 99];

        #[op]
        fn divide() {
            ratio = a / b;
        }

        #[op]
        fn keep() {
            all.push(ratio);
        }

        trace! { ratios(0.0, 0.0) -> (Some(f32::NAN), 1);
            divide ratio = f32::NAN;
            keep all = [&[0.0; 99][..], &[f32::NAN]].concat();
        }

        (all.pop(), 1)
    }

    assert_eq!(ratios(1.0, 2.0), (Some(0.5), 1));
}
