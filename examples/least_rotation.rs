//! The least rotation of a word in linear time, from its steps and the quadratic definition.
//!
//! Only the first trace was worked out by hand. The macro found the others with `reference`: delete
//! them, and it offers traces that make the two functions agree again.

use from_traces::from_traces;

/// Where the first of the least rotations begins.
fn by_definition(word: &[u8]) -> usize {
    (0..word.len()).min_by_key(|&at| [&word[at..], &word[..at]].concat()).unwrap_or(0)
}

#[from_traces(reference = by_definition)]
fn least_rotation(word: &[u8]) -> usize {
    // Two candidates, and how many letters their rotations have in common so far.
    let (best, rival, common): (usize, usize, usize) = (0, 1, 0);

    fn letter(word: &[u8], at: usize) -> u8 {
        word[at % word.len()]
    }

    #[op]
    fn extend() {
        common += 1;
    }

    #[op]
    fn drop_rival() {
        (rival, common) = (rival + common + 1, 0);
    }

    #[op]
    fn drop_best() {
        best = rival.max(best + common + 1);
        (rival, common) = (best + 1, 0);
    }

    #[pred]
    fn done() -> bool {
        rival >= word.len() || common == word.len()
    }

    #[pred]
    fn same() -> bool {
        letter(word, best + common) == letter(word, rival + common)
    }

    #[pred]
    fn rival_wins() -> bool {
        letter(word, rival + common) < letter(word, best + common)
    }

    trace! { least_rotation(b"babaa") -> 3;
                   | best | rival | common ;
        drop_best  | 1    | 2     |        ;
        drop_rival |      | 3     |        ;
        extend     |      |       | 1      ;
        drop_best  | 3    | 4     | 0      ;
        extend     |      |       | 1      ;
        drop_rival |      | 6     | 0      ;
    }
    trace! { least_rotation(b"") -> 0; }
    trace! { least_rotation(b"bb") -> 0; extend; extend; }
    trace! { least_rotation(b"ba") -> 1; drop_best; }
    trace! { least_rotation(b"bc") -> 0; drop_rival; }
    trace! { least_rotation(b"bca") -> 2; drop_rival; drop_best; }
    trace! { least_rotation(b"cbba9") -> 4; drop_best; extend; drop_best; drop_best; }
    trace! { least_rotation(b"bbabb") -> 2; extend; drop_best; drop_rival; drop_rival; }

    best
}

fn main() {
    let word = "mississippi";
    let at = least_rotation(word.as_bytes());
    println!("{}{}", &word[at..], &word[..at]);
}

#[test]
fn agrees_on_every_short_word() {
    for len in 0..=8 {
        for digits in 0..3_u32.pow(len) {
            let word: Vec<u8> = (0..len).map(|at| (digits / 3_u32.pow(at) % 3) as u8).collect();
            assert_eq!(least_rotation(&word), by_definition(&word), "{word:?}");
        }
    }
}
