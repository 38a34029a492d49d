use from_traces::from_traces;

#[from_traces]
fn table(pat: &[u8]) -> Vec<usize> {
    let fail: Vec<usize> = vec![0; pat.len()];
    let (i, k): (usize, usize) = (1, 0);

    #[op]
    fn extend() {
        k += 1;
        fail[i] = k;
        i += 1;
    }
    #[op]
    fn fall_back() {
        k = fail[k - 1];
    }
    #[op]
    fn skip() {
        i += 1;
    }
    #[pred]
    fn done() -> bool {
        i >= pat.len()
    }
    #[pred]
    fn same() -> bool {
        pat[i] == pat[k]
    }
    #[pred]
    fn at_zero() -> bool {
        k == 0
    }

    trace! { table(b"aabaaab") -> [0, 1, 0, 1, 2, 2, 3];
                  | i | k ;
        extend    | 2 | 1 ;
        fall_back |   | 0 ;
        skip      | 3 |   ;
        extend    | 4 | 1 ;
        extend    | 5 | 2 ;
        fall_back |   | 1 ;
        extend    | 6 | 2 ;
        extend    | 7 | 3 ;
    }
    trace! { table(b"ababc") -> [0, 0, 1, 2, 0]; skip; extend; extend; fall_back; skip; }
    trace! { table(b"") -> []; }
    trace! { table(b"abaa") -> [0, 0, 1, 1]; skip; extend; fall_back; extend; }

    fail
}

#[from_traces]
fn find(text: &[u8], pat: &[u8]) -> Option<usize> {
    let fail: Vec<usize> = table(pat);
    let (i, k): (usize, usize) = (0, 0);

    #[op]
    fn extend() {
        (i, k) = (i + 1, k + 1);
    }
    #[op]
    fn fall_back() {
        k = fail[k - 1];
    }
    #[op]
    fn skip() {
        i += 1;
    }
    #[pred]
    fn found() -> bool {
        k == pat.len()
    }
    #[pred]
    fn done() -> bool {
        i == text.len()
    }
    #[pred]
    fn same() -> bool {
        text[i] == pat[k]
    }
    #[pred]
    fn at_zero() -> bool {
        k == 0
    }

    trace! { find(b"xaaabc", b"aab") -> Some(2);
                  | i | k ;
        skip      | 1 |   ;
        extend    | 2 | 1 ;
        extend    | 3 | 2 ;
        fall_back |   | 1 ;
        extend    | 4 | 2 ;
        extend    | 5 | 3 ;
    }
    trace! { find(b"acc", b"ab") -> None; extend; fall_back; skip; skip; }
    trace! { find(b"", b"a") -> None; }
    trace! { find(b"ab", b"") -> Some(0); }
    trace! { find(b"aab", b"ab") -> Some(1); extend; fall_back; extend; extend; }

    (k == pat.len()).then(|| i - k)
}

/// All words over `letters`, up to that length.
fn words(letters: &[u8], length: usize) -> Vec<Vec<u8>> {
    let shorter = if length == 0 { Vec::new() } else { words(letters, length - 1) };
    let longer =
        shorter.iter().flat_map(|word| letters.iter().map(|it| [word, &[*it][..]].concat()));
    longer.chain([Vec::new()]).collect()
}

fn main() {
    for pat in words(b"ab", 5) {
        let border = |n: usize| (0..n).rfind(|&k| pat[..k] == pat[n - k..n]).unwrap();
        assert_eq!(table(&pat), Vec::from_iter((1..=pat.len()).map(border)), "{pat:?}");
        for text in words(b"abc", 6) {
            let first = (0..=text.len()).find(|&at| text[at..].starts_with(&pat));
            assert_eq!(find(&text, &pat), first, "{text:?} {pat:?}");
        }
    }
}
