//! Finds the name that was meant.

/// The known name that `name` is most likely a slip for.
pub fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let distances = known.iter().map(|&known| (known, distance(name, known)));
    let (nearest, distance) = distances.min_by_key(|&(_, distance)| distance)?;
    let length = name.chars().count();
    (distance <= (length / 3).max(1) && distance < length).then_some(nearest)
}

/// How many letters must be added, removed, replaced or swapped with the next, whatever their case.
fn distance(a: &str, b: &str) -> usize {
    let [a, b] = [a, b].map(|word| Vec::from_iter(word.to_lowercase().chars()));
    // `rows[i][j]` is the distance between `a[..i]` and `b[..j]`.
    let mut rows = vec![Vec::from_iter(0..=b.len())];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let replaced = rows[i][j] + usize::from(a[i] != b[j]);
            let mut least = replaced.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                least = least.min(rows[i - 1][j - 1] + 1);
            }
            row.push(least);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

#[cfg(test)]
mod tests {
    #[test]
    fn one_slip_of_any_kind_is_forgiven() {
        let meant = |name| super::nearest(name, &["flow", "trace"]);
        assert_eq!(["flw", "floww", "flov", "folw", "FLOW"].map(meant), [Some("flow"); 5]);
        assert_eq!(["", "f", "wolf", "try"].map(meant), [None; 4]);
    }
}
