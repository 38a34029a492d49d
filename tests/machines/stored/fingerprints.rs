//! With `fingerprint`, a stored machine opens only where its bytes mean the same.

use from_traces::from_traces;
use serde::{Deserialize, Serialize};

#[from_traces(machine, fingerprint)]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(paused(rename_all = "lowercase"))]
fn meter<const N: usize>(#[serde(rename = "title")] name: Option<String>) {
    let recent: [u8; N] = [0; N];
    let total: u32 = 0;

    #[op]
    fn read(input: u8) -> (Option<String>, u32) {
        recent.rotate_left(1);
        recent[N - 1] = input;
        total += u32::from(input);
        (name.clone(), total)
    }

    trace! { meter::<1>(None); read(2) -> (None, 2); read(..); }
}

/// Users have stored such numbers: it may never change.
const PINNED: u32 = 2_009_883_881;

#[test]
fn it_is_stored_first_and_is_the_same_in_every_release() {
    let mut meter = Meter::<2>::new(None);
    meter.resume(5, drop);
    assert_eq!(Meter::<2>::fingerprint(), PINNED);
    let json = format!(
        r#"{{"__fingerprint":{PINNED},"paused":{{"read":{{"title":null,"total":5}}}},"recent":[0,5]}}"#
    );
    let bytes = [postcard::to_allocvec(&PINNED).unwrap(), vec![0, 0, 5, 0, 5]].concat();
    assert_eq!(serde_json::to_string(&meter).unwrap(), json);
    assert_eq!(postcard::to_allocvec(&meter).unwrap(), bytes);
    assert_eq!(meter, serde_json::from_str(&json).unwrap());
    assert_eq!(meter, postcard::from_bytes(&bytes).unwrap());
    assert_eq!(
        format!("{meter:?}"),
        "Meter { paused: Read { name: None, total: 5 }, recent: [0, 5] }"
    );
}

#[test]
fn another_one_is_refused() {
    let (meter, own) = (Meter::<2>::new(None), Meter::<1>::fingerprint());
    let error = serde_json::from_value::<Meter<1>>(serde_json::json!(meter)).unwrap_err();
    let message =
        format!("this is not a `Meter` of this version: its fingerprint is {PINNED}, not {own}");
    assert_eq!(error.to_string(), message);

    // postcard keeps no message, but the number can be read alone.
    let bytes = postcard::to_allocvec(&meter).unwrap();
    assert_eq!(postcard::from_bytes::<Meter<1>>(&bytes), Err(postcard::Error::SerdeDeCustom));
    assert_eq!(postcard::from_bytes(&bytes), Ok(PINNED));
}

#[test]
fn a_missing_one_is_refused() {
    let json = r#"{"paused":{"read":{"title":null,"total":5}},"recent":[0,5]}"#;
    let error = serde_json::from_str::<Meter<2>>(json).unwrap_err();
    assert!(error.to_string().starts_with("missing field `__fingerprint`"), "{error}");
    assert!(postcard::from_bytes::<Meter<2>>(&[0, 0, 5, 0, 5]).is_err());
}

/// A module for each version of one program.
macro_rules! versions {
    ($($module:ident: ($($option:tt)*) $(#[$attr:meta])* { $($lets:tt)* } $first:ident $second:ident $a:ident $b:ident;)*) => {$(
        #[allow(dead_code)]
        mod $module {
            #[from_traces::from_traces(machine, $($option)*)]
            #[derive(serde::Serialize, serde::Deserialize)]
            $(#[$attr])*
            pub fn pairs() {
                $($lets)*

                #[op]
                fn $first(input: u8) {
                    ($a, $b) = (input, input.into());
                }
                #[op]
                fn $second(input: u8) -> String {
                    format!("{} {} {input}", $a, $b)
                }

                trace! { pairs(); $first(1); $second(2) -> "1 1 2"; $first(..); }
            }
        }
    )*};
}

versions! {
    original: (fingerprint) { let a: u8; let b: u16; } open close a b;
    reworded: (fingerprint = 0) #[doc = "Other words."] #[derive(PartialEq, PartialOrd)] #[serde(deny_unknown_fields)]
        { #[serde(alias = "x")] let r#a: u8; let (b,): (u16,); } open close a b;

    numbered: (fingerprint = 1) { let a: u8; let b: u16; } open close a b;
    other_order: (fingerprint) { let b: u16; let a: u8; } open close a b;
    other_type: (fingerprint) { let a: u8; let b: i16; } open close a b;
    other_variable: (fingerprint) { let a: u8; let c: u16; } open close a c;
    other_states: (fingerprint) { let a: u8; let b: u16; } close open a b;
    skipping: (fingerprint) { #[serde(skip)] let a: u8; let b: u16; } open close a b;
    tagged: (fingerprint) #[serde(paused(tag = "state"))] { let a: u8; let b: u16; } open close a b;
}

#[test]
fn it_changes_with_the_meaning_of_the_bytes_and_with_nothing_else() {
    let mut machine = original::Pairs::new();
    machine.resume(1, drop);
    let bytes = postcard::to_allocvec(&machine).unwrap();
    // Its derives leave it without stand-ins.
    let reworded: reworded::Pairs = postcard::from_bytes(&bytes).unwrap();
    assert_eq!(postcard::to_allocvec(&reworded).unwrap(), bytes);

    fn refuses<M: serde::de::DeserializeOwned>(bytes: &[u8]) -> bool {
        postcard::from_bytes::<M>(bytes).err() == Some(postcard::Error::SerdeDeCustom)
    }
    assert!(refuses::<numbered::Pairs>(&bytes));
    assert!(refuses::<other_order::Pairs>(&bytes));
    assert!(refuses::<other_type::Pairs>(&bytes));
    assert!(refuses::<other_variable::Pairs>(&bytes));
    assert!(refuses::<other_states::Pairs>(&bytes));
    assert!(refuses::<skipping::Pairs>(&bytes));
    assert!(refuses::<tagged::Pairs>(&bytes));
    assert!(refuses::<reworded::Pairs>(&postcard::to_allocvec(&numbered::Pairs::new()).unwrap()));
}
