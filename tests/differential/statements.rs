//! What operations and predicates are made of.
//!
//! | In a template | Is |
//! |---|---|
//! | `$new` | A new value that logs its drop |
//! | `$read`, `$moved` | A variable that is read, or moved out of |
//! | `$set`, `$maybe_set` | A variable that is assigned on all paths, or on some |
//! | `$local` | A local with the name of a variable |
//! | `$big` | A call of that predicate |

use crate::random::Random;

/// The variables `v0`, `v1`, … hold values that log their drop. Guards read `v0`, so it never moves.
pub const VARIABLES: usize = 5;

/// Each has the parameters `n` and `v0` in the oracle.
pub const PREDICATES: [(&str, &str); 4] = [
    ("big", "scale(n) > LIMIT"),
    ("odd", "Noisy(901).id() % 2 == n % 2"),
    (
        "third",
        "let _a = Noisy(902); if n % 3 == 0 { return true; } return_if!(n % 3 == 1, false); n > 500",
    ),
    (READS_V0, "(v0.id() + n) % 4 < 2"),
];
pub const READS_V0: &str = "heavy";

const DROPS: &[&str] = &[
    "$set = $new;",
    "$set = $new;",
    "$set = $moved;",
    "($set, _) = ($new, $new);",
    "if n % 2 == 0 { $maybe_set = $new; }",
    "drop($moved);",
    "if n % 2 == 1 { drop($moved); }",
    "let _taken = $moved;",
    "let _local = $new;",
    "let (_, _second) = ($new, $new);",
    "let _extended = &$new;",
    "n = note(n, $read.id());",
    "n = note(n, $new.id() + $new.id());",
    "match $new.id() % 2 { 0 => n = note(n, 1), _ => n = note(n, 2) }",
    "if let 0 = ($new.id() + n) % 2 { n = note(n, 3); } else { n = note(n, 4); }",
];

const SHADOWS: &[&str] = &[
    "{ let $local = $new; n = note(n, $local.id()); }",
    "{ let mut $local = $new; $local = $new; drop($local); }",
    "for $local in [$new, $new] { n = note(n, $local.id()); }",
    "if let Some($local) = Some($new) { n = note(n, $local.id()); }",
    "n = note(n, { let n = n + 4; n % 5 + u32::from($big) });",
    "n = note(n, u32::from($odd) + u32::from($third));",
];

const MACROS: &[&str] = &[
    "hold!($new);",
    "hold!($moved);",
    "n = note(n, vec![$new, $moved].len() as u32);",
    "n = note(n, format!(\"{$read:?}\").len() as u32);",
    "assert!($read.id() + $new.id() > 0);",
    "n = note(n, u32::from(matches!($big, true)));",
    "{ macro_rules! again { () => { n = note(n, $read.id()) }; } again!(); again!(); }",
    "n = note(n, count!());",
];

const ITEMS: &[&str] = &[
    "{ static CALLS: Counter = Counter::new(); n = note(n, CALLS.bump()); }",
    "{ fn calls() -> u32 { static CALLS: Counter = Counter::new(); CALLS.bump() } n = note(n, calls()); }",
    "{ const LIMIT: u32 = 20; n = note(n, LIMIT + u32::from($big)); }",
    "{ fn scale(_: u32) -> u32 { return 0; } n = note(n, scale(n) + u32::from($big)); }",
    "{ use other::LIMIT; n = note(n, LIMIT + u32::from($big)); }",
    "{ use other::*; n = note(n, scale(LIMIT) + u32::from($big)); }",
    "{ struct Pair { $local: Noisy, n: Noisy } let _pair = Pair { n: $new, $local: $new }; }",
];

const CLOSURES_AND_LABELS: &[&str] = &[
    "{ let get = || $read.id(); n = note(n, get()); }",
    "let _owner = { let value = $moved; move || value.id() };",
    "{ let mut reset = || $read = $new; reset(); }",
    "n = (|$local: Noisy| { if n % 2 == 0 { return n + 1; } note(n, $local.id()) })($new);",
    "n = (|| -> Result<u32, Sum> { let _a = $new; Ok(check(n)? + n) })().unwrap_or(5);",
    "{ let ask = || $odd; let both = u32::from(ask()) + u32::from(ask()); n = note(n, both); }",
    "'rows: for row in 0..3 { let _a = $new; loop { if (n + row) % 2 == 0 { continue 'rows; } break 'rows; } }",
    "n = 'value: { let _a = $new; if n % 2 == 0 { break 'value n + 1; } note(n, 6) };",
    "for turn in 0..3 { let _a = $new; if turn == n % 3 { break; } else { continue; } }",
];

const EXITS: &[&str] = &[
    "if n % 5 == 0 { let _a = $new; return Ok(Sum($new.id())); }",
    "if n % 5 == 1 { return Err(Sum($read.id())); }",
    "n = note(n, $new.id() + check(n)?);",
    "let 1.. = n % 6 else { return Err(Sum(n)) };",
    "return_if!(n % 5 == 2, Ok(Sum($new.id())));",
    "n = note(n, attempt!(check(n + $new.id())));",
    "n = note(n, vec![check(n)?][0]);",
];

#[derive(Clone, Default)]
pub struct Statement {
    pub traced: String,
    pub plain: String,
    /// Read or moved, before any is assigned.
    pub needs: Option<usize>,
    pub moves: Option<usize>,
    pub assigns: Option<usize>,
    pub may_exit: bool,
    pub hides_static: bool,
}

impl Statement {
    /// `ids` is the last id that a value has got.
    pub fn any(random: &mut Random, ids: &mut u32) -> Statement {
        let kinds = [DROPS, DROPS, DROPS, SHADOWS, MACROS, ITEMS, CLOSURES_AND_LABELS, EXITS];
        let kind = random.pick(&kinds);
        Statement { may_exit: kind == EXITS, ..Statement::of(random.pick(kind), random, ids) }
    }

    pub fn of(template: &str, random: &mut Random, ids: &mut u32) -> Statement {
        let (read, moved) = (random.below(VARIABLES), 1 + random.below(VARIABLES - 1));
        let (set, local) = ((moved + 1 + random.below(VARIABLES - 1)) % VARIABLES, read);
        let mut text = template.to_owned();
        while text.contains("$new") {
            *ids += 1;
            text = text.replacen("$new", &format!("Noisy({ids})"), 1);
        }
        for (hole, id) in [("$read", read), ("$set", set), ("$maybe_set", set), ("$local", local)] {
            text = text.replace(hole, &format!("v{id}"));
        }
        let mut traced = text.replace("$moved", &format!("v{moved}"));
        let mut plain = text.replace("$moved", &format!("std::mem::take(&mut v{moved})"));
        for (name, _) in PREDICATES {
            traced = traced.replace(&format!("${name}"), &format!("{name}()"));
            plain = plain.replace(&format!("${name}"), &format!("{name}!()"));
        }
        let with = |hole, id| template.contains(hole).then_some(id);
        let (moves, assigns) = (with("$moved", moved), with("$set", set));
        let needs = moves.or(with("$read", read));
        let hides_static = template.contains("count!");
        Statement { traced, plain, needs, moves, assigns, may_exit: false, hides_static }
    }
}
