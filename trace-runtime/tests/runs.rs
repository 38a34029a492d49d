//! Word arithmetic against a loop over bytes.

use trace_runtime::for_machines::{
    Above, Below, Both, ByteSet, Either, Equal, Except, room_above, room_below, room_between,
    run_length, write_run,
};

/// Puts each byte at some place in a run of a member of the set.
fn agrees(set: impl ByteSet, has: impl Fn(u8) -> bool) {
    let Some(member) = (0..=255).rfind(|&byte| has(byte)) else { return };
    for byte in 0..=255 {
        let (mut bytes, at) = ([member; 80], (usize::from(byte) * 7 + usize::from(member)) % 48);
        bytes[at] = byte;
        for may_be_long in [false, true] {
            let expected = if has(byte) { 50 } else { at };
            assert_eq!(run_length(&bytes, set, 50, may_be_long), expected, "{byte} among {member}");
        }
    }
}

#[test]
fn every_comparison_of_every_two_bytes() {
    for own in 0..=255 {
        agrees(Equal(own), |byte| byte == own);
        agrees(Below(own), |byte| byte < own);
        agrees(Above(own), |byte| byte > own);
        agrees(Except(Equal(own)), |byte| byte != own);
        agrees(Except(Below(own)), |byte| byte >= own);
        agrees(Except(Above(own)), |byte| byte <= own);
    }
}

#[test]
fn sets_made_of_others() {
    let digits = Both(Above(b'/'), Below(b':'));
    agrees(Either(digits, Equal(0xff)), |byte| byte.is_ascii_digit() || byte == 0xff);
    agrees(Except(Either(digits, Equal(0))), |byte| !byte.is_ascii_digit() && byte != 0);
    agrees(Either(false, Both(true, digits)), |byte| byte.is_ascii_digit());
}

#[test]
fn a_run_ends_with_its_slice_or_its_limit() {
    for (length, limit) in (0..60).flat_map(|length| (0..60).map(move |limit| (length, limit))) {
        for may_be_long in [false, true] {
            let found = run_length(&[1; 60][..length], Equal(1), limit, may_be_long);
            assert!(found <= length.min(limit) && found >= length.saturating_sub(15).min(limit));
        }
    }
}

#[test]
fn a_counter_stops_short_of_its_bounds() {
    assert_eq!(
        (room_above(-128_i8), room_below(-127_i8), room_above(0_u128)),
        (255, 1, usize::MAX)
    );
    assert_eq!([3, 4, 5, 6].map(|low| room_between(low, 5)), [1, 0, 0, usize::MAX]);
}

#[test]
fn writing_a_run_changes_nothing_else() {
    let bytes: Vec<u8> = (1..=20).collect();
    for (at, count) in (0..=20).flat_map(|at| (0..=20 - at).map(move |count| (at, count))) {
        let (mut buffer, mut expected) = ([99; 20], [99; 20]);
        write_run(&mut buffer, at, &bytes, count);
        expected[at..at + count].copy_from_slice(&bytes[..count]);
        assert_eq!(buffer, expected);
    }
}
