//! A message is a seed for exploring, and answers no question.

use crate::build::Build;

/// No search would find the key by itself, as it is nowhere in the code.
fn lock(trace: &str) -> Build {
    Build::of(&format!(
        "#[from_traces::from_traces(machine)]
        pub fn lock() {{
            let hash: u32 = 0;
            #[op] fn read(input: u8) {{ hash = hash.wrapping_mul(65599).wrapping_add(input.into()); }}
            #[pred] fn opens() -> bool {{ hash == {} }}
            trace! {{ lock(); read(b'a'); read(..); }}
            {trace}
        }}",
        b"sesame".iter().fold(0u32, |hash, &it| hash.wrapping_mul(65599).wrapping_add(it.into()))
    ))
}

#[test]
fn a_guess_inside_a_message_is_asked_about_and_a_row_after_one_answers() {
    lock("").is_silent();
    let mut build = lock(r#"trace! { lock(); ..(b"sesame!"); }"#);
    let rows: String = "sesame".chars().map(|it| format!(" read(b'{it}');")).collect();
    let asked = build.warning().traces().concat();
    let asked = asked.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(asked, format!("trace! {{ lock();{rows} read(..); }}"));

    // The step out of a message is as little shown as those inside it.
    build.edit(r#"..(b"sesame!");"#, r#"..(b"sesame"); read(..);"#).warning();
    build.edit(r#"..(b"sesame");"#, r#"..(b"sesam"); read(b'e');"#).is_silent();
}
