//! What the machines are made of: all that a run of bytes may pass, and near misses.

use crate::random::Random;

/// With their types and first values. The counters are narrow, so that they overflow.
pub const VARIABLES: [(&str, &str, &str); 10] = [
    ("byte", "u8", "0"),
    ("last", "u8", "0"),
    ("up", "u8", "0"),
    ("down", "u8", "limit"),
    ("signed", "i8", "-20"),
    ("wide", "u64", "0"),
    ("flag", "bool", "false"),
    ("line", "Vec<u8>", "Vec::new()"),
    ("ring", "[u8; 70]", "[0; 70]"),
    ("at", "usize", "0"),
];

/// The statements of a group change the same variables.
const REPEATED: [&[&str]; 9] = [
    &["last = byte;"],
    &["up += 1;", "up = up.wrapping_add(1);", "up = up.saturating_add(1);"],
    &["down -= 1;", "down = down.wrapping_sub(1);", "down = down.saturating_sub(1);"],
    &["signed = signed.wrapping_add(1);", "signed = signed.saturating_sub(1);"],
    &["wide += 1;", "wide = wide + 1;", "if byte != b' ' { wide += 1; }"],
    &["line.push(byte);", "if line.len() < 45 { line.push(byte); }", "line.push(last);"],
    &["ring[at] = byte; at += 1;", "if at < ring.len() { ring[at] = byte; at += 1; }"],
    &["if flag { wide += 1; } else { last = byte; }", "let copy = byte; last = copy;"],
    &["wide += 2;", "if byte == b'7' { flag = !flag; }", "ring[at % 70] ^= byte;", "wide += 1;"],
];

const RESETS: [&str; 7] = [
    "up = 0;",
    "down = limit;",
    "signed = -20;",
    "flag = !flag;",
    "line.clear();",
    "drop(line); line = vec![byte];",
    "at = 0;",
];

/// Few bytes pass these.
const OF_BYTE: [&str; 16] = [
    "byte == b','",
    "byte == QUOTE",
    "byte == limit",
    "byte == last",
    "byte < 0x20",
    "byte >= 0x80",
    "byte > limit",
    "limit >= byte",
    "byte & 0x80 != 0",
    "byte & 0xf0 == 0x30",
    "!byte.is_ascii_alphanumeric()",
    "byte.is_ascii_whitespace()",
    "matches!(byte, b'0'..=b'9' | b'\\n' | 0xff)",
    "b\",\\n\\0\".contains(&byte)",
    "(b'a'..b'f').contains(&byte)",
    "byte.count_ones() == 1",
];

const OF_STATE: [&str; 16] = [
    "flag",
    "up == limit",
    "up >= 200",
    "up > down",
    "down == 0",
    "down <= 3",
    "signed == -3",
    "signed > 100",
    "wide == 50",
    "wide as u8 == 9",
    "line.len() >= 33",
    "line.len() == limit as usize",
    "line.is_empty()",
    "at == ring.len()",
    "at > usize::from(limit)",
    "(17..=19).contains(&at)",
];

pub const PATTERNS: [&str; 4] = ["b','", "QUOTE | b'\\n'", "0..=0x1f", "b'0'..=b'9' | 0x80.."];

/// For a step in a loop.
pub fn repeated(random: &mut Random, most: usize) -> String {
    let (mut groups, count) = (REPEATED.to_vec(), random.below(most + 1));
    let statement = |_| {
        let group = groups.remove(random.below(groups.len()));
        random.pick(group)
    };
    (0..count).map(statement).collect::<Vec<_>>().join(" ")
}

pub fn resets(random: &mut Random) -> String {
    RESETS.into_iter().filter(|_| !random.one_in(3)).collect::<Vec<_>>().join(" ")
}

/// A `String` with some of the variables.
pub fn report(random: &mut Random) -> String {
    let shown = VARIABLES.iter().filter(|_| !random.one_in(4));
    let shown: Vec<_> = shown.map(|(name, ..)| format!("{name}={{{name}:?}}")).collect();
    format!("format!({:?})", shown.join(" "))
}

/// One that is seldom true.
pub fn condition(random: &mut Random) -> String {
    let [byte, other] = [(); 2].map(|()| random.pick(&OF_BYTE));
    let state = of_state(random);
    match random.below(8) {
        0 => format!("{byte} || {other}"),
        1 | 2 => format!("{byte} || {state}"),
        3 => format!("{state} && {byte}"),
        4 => format!("{byte} && !({state})"),
        5 => state.to_owned(),
        _ => byte.to_owned(),
    }
}

pub fn of_state(random: &mut Random) -> &'static str {
    random.pick(&OF_STATE)
}
