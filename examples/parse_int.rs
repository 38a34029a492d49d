//! Integer parsing: the function form, with named cells and operations that leave by `?`.

use from_traces::from_traces;

#[derive(Debug, PartialEq)]
enum Error {
    NoDigits,
    NotADigit(char),
    Overflow,
}

/// Reads an optional sign and then decimal digits, like `str::parse::<i32>`.
#[from_traces]
fn parse_int(mut text: &str) -> Result<i32, Error> {
    let sign: i32 = 1;
    let value: i32 = 0;

    #[op]
    fn read_sign() {
        sign = if text.starts_with('-') { -1 } else { 1 };
        text = &text[1..];
    }

    /// Signs each digit rather than the total, because `-i32::MIN` does not fit.
    #[op]
    fn read_digit() {
        let symbol = text.chars().next().ok_or(Error::NoDigits)?;
        let digit = symbol.to_digit(10).ok_or(Error::NotADigit(symbol))? as i32;
        let tens = value.checked_mul(10).ok_or(Error::Overflow)?;
        value = tens.checked_add(sign * digit).ok_or(Error::Overflow)?;
        text = &text[1..];
    }

    flow! {
        start -> if text.starts_with(['+', '-']) { read_sign } else { read_digit };
        read_sign -> read_digit;
        read_digit -> read_digit if !text.is_empty();
    }

    trace! { parse_int("-42") -> Ok(-42);
        read_sign  text = "42", sign = -1;
        read_digit text = "2", value = -4;
        read_digit text = "", value = -42;
    }
    trace! { parse_int("7x") -> Err(Error::NotADigit('x')); read_digit; read_digit; }
    trace! { parse_int("+") -> Err(Error::NoDigits); read_sign; read_digit; }
    trace! { parse_int("-2147483648") -> Ok(i32::MIN); read_sign; ..; read_digit; }
    trace! { parse_int("2147483648") -> Err(Error::Overflow);
        ..;
        read_digit value = 214_748_364;
        read_digit;
    }

    Ok(value)
}

fn main() {
    for text in ["2024", "-17", "", "12 monkeys", "99999999999"] {
        println!("{text:?} gives {:?}", parse_int(text));
    }
}
