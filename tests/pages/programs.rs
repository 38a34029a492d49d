//! Small programs to look at.
#![deny(warnings, missing_docs)]

use from_traces::from_traces;

/// The README's.
#[from_traces(inspect)]
pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    #[op]
    fn step() {
        (a, b) = (b, a % b);
    }

    #[pred]
    fn done() -> bool {
        b == 0
    }

    trace! { gcd(12, 18) -> 6;
             | a  | b  ;
        step | 18 | 12 ;
        step | 12 | 6  ;
        step | 6  | 0  ;
    }
    trace! { gcd(7, 0) -> 7; }

    a
}

/// Has gaps, rows with no cells and an unwitnessed edge.
#[from_traces(inspect)]
pub fn collatz(mut n: u32) -> u32 {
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
        start | halve -> if n == 1 { end } else if n.is_multiple_of(2) { halve } else { triple };
        unwitnessed start -> end: "nothing to do";
    }

    trace! { collatz(6) -> 8; halve; triple; halve; ..; halve; halve; }
    trace! { collatz(27) -> 111; triple n = 82; ..; triple n = 9232; ..; }

    steps
}

/// Has markup wherever a user can write text.
#[from_traces(inspect)]
pub fn hostile(mut text: &str) -> usize {
    /// </script><b>bold</b> | `<i>` "doc" &amp;
    ///
    /// ```
    /// panic!()
    /// ```
    #[op]
    fn cut() {
        text = &text[1..];
    }

    flow! {
        start | cut -> if text.starts_with("</script>|`\"'\\&") { cut } else { end };
        unwitnessed cut -> cut: "never twice";
        unwitnessed start -> end: "<b>|`\"\n\n--> ]]>\u{1}";
    }

    trace! {
        /// <!-- </table>
        hostile("</script>|`\"'\\&</script>|`\"'\\&") -> 29;
        /// "><img src=x>
        cut text = "/script>|`\"'\\&</script>|`\"'\\&";
    }

    text.len()
}

/// Hands out the sum of each two inputs.
#[from_traces(machine, inspect)]
pub fn pairs() {
    let sum: u32 = 0;

    #[op]
    fn read(input: u32) {
        sum += input;
    }

    #[op]
    fn emit() -> u32 {
        std::mem::take(&mut sum)
    }

    trace! { pairs(); read@1(3); read@2(4); emit -> 7; read@1(..); }
}
