//! The text format in which the macro and a probe exchange data. Both ends are one release.

/// A value that can cross between the macro and a probe.
pub trait Wire: Sized {
    fn put(&self, out: &mut String);
    fn take(input: &mut &str) -> Option<Self>;
}

pub fn encode(value: &impl Wire) -> String {
    let mut out = String::new();
    value.put(&mut out);
    out
}

pub fn decode<T: Wire>(mut input: &str) -> Option<T> {
    T::take(&mut input)
}

impl Wire for usize {
    fn put(&self, out: &mut String) {
        out.push_str(&self.to_string());
        out.push(' ');
    }

    fn take(input: &mut &str) -> Option<Self> {
        let (bytes, mut at, mut value) = (input.as_bytes(), 0, 0usize);
        while at < bytes.len() && bytes[at].is_ascii_digit() {
            value = value.checked_mul(10)?.checked_add(usize::from(bytes[at] - b'0'))?;
            at += 1;
        }
        *input = input.get(at + 1..)?;
        (at > 0).then_some(value)
    }
}

impl Wire for i128 {
    fn put(&self, out: &mut String) {
        out.push_str(&self.to_string());
        out.push(' ');
    }

    fn take(input: &mut &str) -> Option<Self> {
        let (number, rest) = input.split_once(' ')?;
        *input = rest;
        number.parse().ok()
    }
}

impl Wire for bool {
    fn put(&self, out: &mut String) {
        usize::from(*self).put(out);
    }

    fn take(input: &mut &str) -> Option<Self> {
        Some(usize::take(input)? == 1)
    }
}

impl Wire for String {
    fn put(&self, out: &mut String) {
        self.len().put(out);
        out.push_str(self);
    }

    fn take(input: &mut &str) -> Option<Self> {
        let len = usize::take(input)?;
        let (text, rest) = input.split_at_checked(len)?;
        *input = rest;
        Some(text.to_owned())
    }
}

impl<T: Wire> Wire for Option<T> {
    fn put(&self, out: &mut String) {
        self.is_some().put(out);
        if let Some(value) = self {
            value.put(out);
        }
    }

    fn take(input: &mut &str) -> Option<Self> {
        Some(if bool::take(input)? { Some(T::take(input)?) } else { None })
    }
}

impl<T: Wire> Wire for Box<T> {
    fn put(&self, out: &mut String) {
        T::put(self, out);
    }

    fn take(input: &mut &str) -> Option<Self> {
        T::take(input).map(Box::new)
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, out: &mut String) {
        self.len().put(out);
        for item in self {
            item.put(out);
        }
    }

    fn take(input: &mut &str) -> Option<Self> {
        let mut items = Vec::new();
        for _ in 0..usize::take(input)? {
            items.push(T::take(input)?);
        }
        Some(items)
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn put(&self, out: &mut String) {
        self.0.put(out);
        self.1.put(out);
    }

    fn take(input: &mut &str) -> Option<Self> {
        Some((A::take(input)?, B::take(input)?))
    }
}

/// Implements [`Wire`] for a struct by its fields, or for an enum by its numbered variants.
macro_rules! wire {
    (struct $name:ident { $($field:ident),* }) => {
        impl super::wire::Wire for $name {
            fn put(&self, out: &mut String) {
                $(super::wire::Wire::put(&self.$field, out);)*
            }

            fn take(input: &mut &str) -> Option<Self> {
                Some(Self { $($field: super::wire::Wire::take(input)?),* })
            }
        }
    };
    (enum $name:ident {
        $($tag:literal $variant:ident $(($($field:ident),*))? $({ $($named:ident),* })?),*
    }) => {
        impl super::wire::Wire for $name {
            fn put(&self, out: &mut String) {
                match self {
                    $(Self::$variant $(($($field),*))? $({ $($named),* })? => {
                        <usize as super::wire::Wire>::put(&$tag, out);
                        $($(super::wire::Wire::put($field, out);)*)?
                        $($(super::wire::Wire::put($named, out);)*)?
                    })*
                }
            }

            fn take(input: &mut &str) -> Option<Self> {
                match <usize as super::wire::Wire>::take(input)? {
                    $($tag => {
                        $($(let $field = super::wire::Wire::take(input)?;)*)?
                        $($(let $named = super::wire::Wire::take(input)?;)*)?
                        Some(Self::$variant $(($($field),*))? $({ $($named),* })?)
                    })*
                    _ => None,
                }
            }
        }
    };
}
pub(crate) use wire;
