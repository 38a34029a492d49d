//! Methods of trait impls, and provided methods of traits.

use from_traces::from_traces;

#[from_traces]
mod odd {
    pub struct Odd<I>(pub I);

    impl<I: Iterator<Item = u32>> Iterator for Odd<I> {
        type Item = u32;

        #[program]
        fn next(&mut self) -> Option<Self::Item> {
            let item: Self::Item;
            Some(item)
        }
    }

    #[op]
    fn pull() {
        item = self.0.next()?;
    }
    flow! { pull -> pull if item % 2 == 0; }
    trace! { Odd(2..5).next() -> Some(3); pull item = 2; pull item = 3; }
    trace! { Iterator::next(&mut Odd(0..0)) -> None; pull; }
}

#[from_traces]
mod bits {
    use std::str::FromStr;

    #[derive(Debug, PartialEq, Eq)]
    pub struct Bits(pub u32);

    impl FromStr for Bits {
        type Err = std::num::ParseIntError;

        #[program]
        fn from_str(mut text: &str) -> Result<Self, Self::Err> {
            let value: u32 = 0;
            Ok(Self(value))
        }
    }

    #[op]
    fn shift() {
        value = value * 2 + u32::from_str_radix(&text[..1], 2)?;
        text = &text[1..];
    }
    flow! { shift -> shift if !text.is_empty(); }
    trace! { Bits::from_str("10") -> Ok(Bits(2)); shift value = 1; shift value = 2; }
    trace! { <Bits as FromStr>::from_str("1") -> Ok(Bits(1)); shift value = 1; }
    trace! { from_str("x").is_err() -> true; shift; }
}

#[from_traces]
mod stars {
    use std::fmt;

    pub struct Stars(pub u32);

    impl Stars {
        #[program]
        pub fn write(&self, out: &mut impl fmt::Write) -> fmt::Result {
            let done: u32 = 0;
            Ok(())
        }
    }

    #[op]
    fn star() {
        write!(out, "*{done}")?;
        done += 1;
    }
    flow! { star -> star if done < self.0; }
    trace! { Stars(2).write(&mut String::new()) -> Ok(()); star out = "*0", done = 1; star out = "*0*1", done = 2; }
}

#[from_traces]
mod dashes {
    use std::fmt;

    pub struct Dashes(pub u32);

    impl fmt::Display for Dashes {
        #[program]
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            let done: u32 = 0;
            Ok(())
        }
    }

    #[op]
    fn dash() {
        f.write_str("-")?;
        done += 1;
    }
    flow! { dash -> dash if done < self.0; }
    trace! { fmt::from_fn(|f| Dashes(2).fmt(f)).to_string() -> "--"; dash done = 1; dash done = 2; }
}

#[from_traces]
mod foreign {
    pub trait Zeros<T> {
        fn zeros(&self, zero: T) -> usize;
    }

    impl<T: PartialEq> Zeros<T> for [T] {
        #[program]
        fn zeros(&self, zero: T) -> usize {
            let count: usize = 0;
            count
        }
    }

    #[op]
    fn skip() {
        count += 1;
    }
    flow! { skip -> skip if self.get(count) == Some(&zero); }
    trace! { [0, 0, 1].zeros(0) -> 2; skip count = 1; skip count = 2; }
}

#[from_traces]
mod operator {
    #[derive(Debug, PartialEq, Eq)]
    pub struct Clock(pub u32);

    impl std::ops::Add<u32> for &Clock {
        type Output = Clock;

        #[program]
        fn add(self, hours: u32) -> Self::Output {
            let time: u32 = self.0 + hours;
            Clock(time)
        }
    }

    #[op]
    fn wrap() {
        time %= 12;
    }
    trace! { (&Clock(11)).add(2) -> Clock(1); wrap time = 1; }
}

#[from_traces]
mod conversion {
    #[derive(Debug, PartialEq, Eq)]
    pub struct Length(pub usize);

    impl From<&str> for Length {
        #[program]
        fn from(text: &str) -> Self {
            let length: usize;
            Self(length)
        }
    }

    #[op]
    fn measure() {
        length = text.len();
    }
    trace! { Length::from("ab") -> Length(2); measure length = 2; }
}

#[from_traces]
mod provided {
    pub trait Source {
        fn pull(&mut self) -> u32;

        #[program]
        fn total(&mut self) -> u32 {
            let sum: u32 = 0;
            let last: u32;
            sum
        }
    }

    impl Source for u32 {
        fn pull(&mut self) -> u32 {
            *self -= 1;
            *self
        }
    }

    #[op]
    fn add() {
        last = self.pull();
        sum += last;
    }
    flow! { add -> add if last > 0; }
    trace! { 3_u32.total() -> 3; add sum = 2; add sum = 3; add sum = 3; }
    trace! { Source::total(&mut 1_u32) -> 0; add self = 0; }
}

#[test]
fn traits_work_through_their_usual_callers() {
    use foreign::Zeros;
    use provided::Source;

    assert_eq!(odd::Odd(0..6).collect::<Vec<_>>(), [1, 3, 5]);
    assert_eq!("101".parse(), Ok(bits::Bits(5)));
    assert_eq!(dashes::Dashes(3).to_string(), "---");
    assert_eq!(stars::Stars(1).write(&mut String::new()), Ok(()));
    assert_eq!(b"aab".zeros(b'a'), 2);
    assert_eq!(&operator::Clock(6) + 30, operator::Clock(0));
    assert_eq!(conversion::Length::from("abc").0, 3);
    assert_eq!(4.total(), 6);
}
