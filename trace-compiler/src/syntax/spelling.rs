//! Finds the name that was meant.

/// The known name that `name` is most likely a slip for.
pub fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let distance = |known: &str| strsim::osa_distance(&name.to_lowercase(), &known.to_lowercase());
    let nearest = known.iter().copied().min_by_key(|known| distance(known))?;
    let length = name.chars().count();
    (distance(nearest) <= (length / 3).max(1) && distance(nearest) < length).then_some(nearest)
}
