use from_traces::from_traces;

fn prec(op: u8) -> u8 {
    match op {
        b'*' => 2,
        b'+' | b'-' => 1,
        _ => 0,
    }
}
fn calc(op: u8, a: i64, b: i64) -> i64 {
    match op {
        b'+' => a + b,
        b'-' => a - b,
        _ => a * b,
    }
}

/// Well-formed expressions over single digits.
#[from_traces]
fn eval(src: &[u8]) -> i64 {
    let vals: Vec<i64> = Vec::new();
    let ops: Vec<u8> = Vec::new();
    let i: usize = 0;

    #[op]
    fn number() {
        vals.push(i64::from(src[i] - b'0'));
        i += 1;
    }
    #[op]
    fn shift() {
        ops.push(src[i]);
        i += 1;
    }
    #[op]
    fn apply() {
        let (b, a) = (vals.pop().unwrap(), vals.pop().unwrap());
        vals.push(calc(ops.pop().unwrap(), a, b));
    }
    #[op]
    fn close() {
        ops.pop();
        i += 1;
    }
    #[pred]
    fn at_end() -> bool {
        i == src.len()
    }
    #[pred]
    fn at_digit() -> bool {
        src[i].is_ascii_digit()
    }
    #[pred]
    fn at_open() -> bool {
        src[i] == b'('
    }
    #[pred]
    fn at_close() -> bool {
        src[i] == b')'
    }
    #[pred]
    fn top_is_op() -> bool {
        ops.last().is_some_and(|&op| op != b'(')
    }
    #[pred]
    fn top_binds() -> bool {
        ops.last().is_some_and(|&op| prec(op) >= prec(src[i]))
    }

    trace! { eval(b"1+2*3") -> 7;
               | vals      | ops   ;
        number | [1]       |       ;
        shift  |           | b"+"  ;
        number | [1, 2]    |       ;
        shift  |           | b"+*" ;
        number | [1, 2, 3] |       ;
        apply  | [1, 6]    | b"+"  ;
        apply  | [7]       | b""   ;
    }
    trace! { eval(b"8-2-1") -> 5; number; shift; number; apply; shift; number; apply; }
    trace! { eval(b"(1+2)*3") -> 9; shift; number; shift; number; apply; close; shift; number; apply; }
    trace! { eval(b"7") -> 7; number; }
    trace! { eval(b"1+2*3*4") -> 25; number; shift; number; shift; number; apply; shift; number; apply; apply; }
    trace! { eval(b"1-2*3+4") -> -1; number; shift; number; shift; number; apply; apply; shift; number; apply; }

    vals[0]
}

fn oracle(mut src: &[u8]) -> Option<i64> {
    operand(&mut src, 1).filter(|_| src.is_empty())
}

fn by_descent(src: &[u8]) -> i64 {
    oracle(src).unwrap()
}

/// Reads as far as operators bind at least as tightly as `least`.
fn operand(rest: &mut &[u8], least: u8) -> Option<i64> {
    let mut value = match *rest.split_off_first()? {
        b'(' => operand(rest, 1).filter(|_| rest.split_off_first() == Some(&b')'))?,
        digit => char::from(digit).to_digit(10)?.into(),
    };
    while let Some(&op) = rest.first().filter(|&&op| prec(op) >= least) {
        *rest = &rest[1..];
        value = calc(op, value, operand(rest, prec(op) + 1)?);
    }
    Some(value)
}

fn expression(seed: &mut u64, depth: u32) -> String {
    *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
    let roll = (*seed >> 33) as usize;
    match if depth == 0 { 0 } else { roll % 6 } {
        0 => (roll / 6 % 10).to_string(),
        1 | 2 => format!("({})", expression(seed, depth - 1)),
        op => [(); 2].map(|()| expression(seed, depth - 1)).join(["+", "-", "*"][op - 3]),
    }
}

fn main() {
    let seed = &mut 1;
    for src in (0..20_000).map(|_| expression(seed, 4)) {
        assert_eq!(eval(src.as_bytes()), by_descent(src.as_bytes()), "{src}");
    }
}
