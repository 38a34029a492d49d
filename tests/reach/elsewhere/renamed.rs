pub const GREETING: &str = include_str!("greeting.txt");

#[cfg(test)]
pub fn mode() -> &'static str {
    "test"
}

#[cfg(not(test))]
pub fn mode() -> &'static str {
    "other"
}
