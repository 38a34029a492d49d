//! Plain versions of the attempts that note their steps: each writes the true trace of a call.

type Bytes = [u8];

/// The true trace for the call, or the inputs, of the trace that a question offers.
pub fn answer(offered: &str) -> String {
    let name = offered["trace! {".len()..].trim_start().split('(').next().unwrap();
    let (texts, mut rows) = (literals(offered, '"'), Vec::new());
    let (arguments, result) = match name {
        "glob" => (2, glob(&texts[0], &texts[1], &mut rows).to_string()),
        "table" => (1, format!("{:?}", table(&texts[0], &mut rows))),
        "find" => (2, format!("{:?}", find(&texts[0], &texts[1], &mut rows))),
        "eval" => (1, eval(&texts[0], &mut rows).to_string()),
        "chunked" => return chunked(&inputs(offered)),
        _ => panic!("{offered}"),
    };
    let arguments = texts[..arguments].iter().map(|it| format!("b\"{}\"", it.escape_ascii()));
    let (arguments, rows) = (Vec::from_iter(arguments).join(", "), rows.join("; "));
    format!("trace! {{ {name}({arguments}) -> {result}; {rows} }}")
}

/// The contents of the byte literals that `quote` encloses.
fn literals(code: &str, quote: char) -> Vec<Vec<u8>> {
    let (mut found, mut rest) = (Vec::new(), code);
    while let Some((_, after)) = rest.split_once(&format!("b{quote}")) {
        let (mut chars, mut bytes) = (after.chars(), Vec::new());
        while let Some(char) = chars.next().filter(|&it| it != quote) {
            bytes.push(match (char == '\\').then(|| chars.next().unwrap()) {
                None => char as u8,
                Some('x') => {
                    u8::from_str_radix(&String::from_iter(chars.by_ref().take(2)), 16).unwrap()
                }
                Some('n') => b'\n',
                Some('r') => b'\r',
                Some('t') => b'\t',
                Some('0') => 0,
                Some(other) => other as u8,
            });
        }
        found.push(bytes);
        rest = chars.as_str();
    }
    found
}

fn inputs(trace: &str) -> Vec<u8> {
    let rows = trace.match_indices("(b'").map(|it| &trace[it.0..]);
    rows.map(|rest| literals(rest, '\'')[0][0]).collect()
}

fn glob(pattern: &Bytes, text: &Bytes, rows: &mut Vec<&str>) -> bool {
    let (mut p, mut t, mut star) = (0, 0, None);
    loop {
        if pattern.get(p) == Some(&b'*') {
            rows.push("mark");
            p += 1;
            star = Some((p, t));
        } else if t == text.len() {
            return p == pattern.len();
        } else if pattern.get(p).is_some_and(|&it| it == b'?' || it == text[t]) {
            rows.push("advance");
            (p, t) = (p + 1, t + 1);
        } else if let Some((after_star, taken)) = star {
            rows.push("backtrack");
            (p, t) = (after_star, taken + 1);
            star = Some((p, t));
        } else {
            return false;
        }
    }
}

/// One letter of either loop of Knuth, Morris and Pratt. Gives the new length of the match.
fn step(pattern: &Bytes, fail: &[usize], mut k: usize, letter: u8, rows: &mut Vec<&str>) -> usize {
    while k > 0 && letter != pattern[k] {
        rows.push("fall_back");
        k = fail[k - 1];
    }
    rows.push(if letter == pattern[k] { "extend" } else { "skip" });
    k + usize::from(letter == pattern[k])
}

fn table(pattern: &Bytes, rows: &mut Vec<&str>) -> Vec<usize> {
    let mut fail = vec![0; pattern.len()];
    for i in 1..pattern.len() {
        fail[i] = step(pattern, &fail, fail[i - 1], pattern[i], rows);
    }
    fail
}

fn find(text: &Bytes, pattern: &Bytes, rows: &mut Vec<&str>) -> Option<usize> {
    let (fail, mut i, mut k) = (table(pattern, &mut Vec::new()), 0, 0);
    while k < pattern.len() && i < text.len() {
        (i, k) = (i + 1, step(pattern, &fail, k, text[i], rows));
    }
    (k == pattern.len()).then(|| i - k)
}

fn eval(source: &Bytes, rows: &mut Vec<&str>) -> i64 {
    let rank = |op: u8| b"(+-*".iter().position(|&it| it == op).unwrap().div_ceil(2);
    let (mut values, mut ops) = (Vec::new(), Vec::new());
    for symbol in source.iter().copied().map(Some).chain([None]) {
        let least = match symbol {
            Some(b'(' | b'0'..=b'9') => usize::MAX,
            Some(b')') | None => 1,
            Some(op) => rank(op),
        };
        while let Some(op) = ops.pop_if(|op| rank(*op) >= least) {
            rows.push("apply");
            let (b, a): (i64, i64) = (values.pop().unwrap(), values.pop().unwrap());
            values.push(match op {
                b'+' => a + b,
                b'-' => a - b,
                _ => a * b,
            });
        }
        match symbol {
            Some(digit @ b'0'..=b'9') => {
                rows.push("number");
                values.push(i64::from(digit - b'0'));
            }
            Some(b')') => {
                rows.push("close");
                ops.pop();
            }
            Some(op) => {
                rows.push("shift");
                ops.push(op);
            }
            None => {}
        }
    }
    values[0]
}

/// Each of these states has several wrong bytes, and a run ends at the first. So a row says with
/// `#[by]` what its step depends on.
fn chunked(input: &Bytes) -> String {
    let (mut state, mut by, mut size, mut rows) = ("read@first", "", 0u64, String::new());
    for &byte in input {
        let literal = format!("b'{}'", byte.escape_ascii());
        let output = if state == "data" { format!(" -> {literal}") } else { String::new() };
        rows += &format!("{by}{state}({literal}){output}; ");
        let digit = char::from(byte).to_digit(16);
        (by, state) = match (state.trim_start_matches("read@"), byte, digit) {
            (from @ ("first" | "size"), _, Some(digit)) => {
                rows += if from == "first" { "#[by(hex)] digit; " } else { "digit; " };
                size = size * 16 + u64::from(digit);
                ("#[by()] ", "read@size")
            }
            ("first", ..) => ("#[by(hex)] ", "fail"),
            ("size", b'\r', _) => ("", "read@size_lf"),
            ("size", b';', _) => ("", "read@ext"),
            ("ext", b'\r', _) => ("#[by(cr)] ", "read@size_lf"),
            ("ext", ..) => ("#[by(cr)] ", "read@ext"),
            ("size_lf", b'\n', _) => ("", if size == 0 { "read@line" } else { "data" }),
            ("size" | "size_lf", ..) => ("", "fail"),
            ("data", ..) => {
                size -= 1;
                ("#[by(zero)] ", if size == 0 { "read@data_cr" } else { "data" })
            }
            ("data_cr", b'\r', _) => ("#[by(cr)] ", "read@data_lf"),
            ("data_cr", ..) => ("#[by(cr)] ", "fail"),
            ("line", b'\r', _) => ("", "read@last_lf"),
            ("line", ..) => ("", "read@trailer"),
            ("trailer", b'\r', _) => ("#[by(cr)] ", "read@trailer_lf"),
            ("trailer", ..) => ("#[by(cr)] ", "read@trailer"),
            ("data_lf", b'\n', _) => ("#[by(lf)] ", "read@first"),
            ("trailer_lf", b'\n', _) => ("#[by(lf)] ", "read@line"),
            ("last_lf", b'\n', _) => return format!("trace! {{ chunked() -> Ok(()); {rows}}}"),
            _ => ("#[by(lf)] ", "fail"),
        };
        if state == "fail" {
            return format!("trace! {{ chunked() -> Err(Bad); {rows}{by}fail; }}");
        }
    }
    format!("trace! {{ chunked(); {rows}{by}{state}(..); }}")
}
