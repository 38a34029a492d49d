use from_traces::from_traces;

#[from_traces]
fn glob(pat: &[u8], text: &[u8]) -> bool {
    let (p, t): (usize, usize) = (0, 0);
    let star: Option<(usize, usize)> = None;

    #[op]
    fn advance() {
        (p, t) = (p + 1, t + 1);
    }
    #[op]
    fn mark() {
        p += 1;
        star = Some((p, t));
    }
    #[op]
    fn backtrack() {
        let (sp, st) = star.unwrap();
        (p, t) = (sp, st + 1);
        star = Some((p, t));
    }
    #[pred]
    fn at_star() -> bool {
        pat.get(p) == Some(&b'*')
    }
    #[pred]
    fn text_done() -> bool {
        t == text.len()
    }
    #[pred]
    fn same() -> bool {
        p < pat.len() && (pat[p] == b'?' || pat[p] == text[t])
    }
    #[pred]
    fn has_star() -> bool {
        star.is_some()
    }

    trace! { glob(b"a*c", b"abbc") -> true;
                  | p | t ;
        advance   | 1 | 1 ;
        mark      | 2 |   ;
        backtrack |   | 2 ;
        backtrack |   | 3 ;
        advance   | 3 | 4 ;
    }
    trace! { glob(b"a?c", b"abd") -> false; advance; advance; }
    trace! { glob(b"*ab*", b"aab") -> true; mark; advance; backtrack; advance; advance; mark; }
    trace! { glob(b"", b"") -> true; }
    trace! { glob(b"?", b"") -> false; }
    trace! { glob(b"a?", b"a") -> false; advance; }
    trace! { glob(b"*?", b"") -> false; mark; }

    p == pat.len() && t == text.len()
}

fn oracle(pat: &[u8], text: &[u8]) -> bool {
    match (pat, text) {
        ([b'*', rest @ ..], _) => (0..=text.len()).any(|skipped| oracle(rest, &text[skipped..])),
        ([wanted, pat @ ..], [found, text @ ..]) => {
            (*wanted == b'?' || wanted == found) && oracle(pat, text)
        }
        _ => pat.is_empty() && text.is_empty(),
    }
}

/// All words over `letters`, up to that length.
fn words(letters: &[u8], length: usize) -> Vec<Vec<u8>> {
    let shorter = if length == 0 { Vec::new() } else { words(letters, length - 1) };
    let longer =
        shorter.iter().flat_map(|word| letters.iter().map(|it| [word, &[*it][..]].concat()));
    longer.chain([Vec::new()]).collect()
}

fn main() {
    for pat in words(b"ab*?", 4) {
        for text in words(b"ab*", 4) {
            assert_eq!(glob(&pat, &text), oracle(&pat, &text), "{pat:?} {text:?}");
        }
    }
}
