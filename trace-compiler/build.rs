//! Records the compiler and the linker for the host, which a macro has no other way to find.

use std::env;
use std::path::Path;
use std::process::Command;

fn main() {
    let rustc = env::var("RUSTC").unwrap_or_else(|_| "rustc".to_owned());
    let ask = |question| {
        let output = Command::new(&rustc).arg(question).output();
        let answer = output.map(|output| output.stdout).unwrap_or_default();
        String::from_utf8_lossy(&answer).trim().to_owned()
    };
    // The toolchain's own binary starts faster than a rustup proxy, and never changes toolchain.
    let sysroot = ask("--print=sysroot");
    let direct = Path::new(&sysroot).join("bin").join(format!("rustc{}", env::consts::EXE_SUFFIX));
    let path = if direct.is_file() { direct.display().to_string() } else { rustc.clone() };

    println!("cargo::rustc-env=FROM_TRACES_BUILT_BY={path}");
    println!("cargo::rustc-env=FROM_TRACES_BUILT_WITH={}", ask("--version"));
    println!("cargo::rustc-env=FROM_TRACES_BUILT_ON={}", env::var("HOST").unwrap_or_default());
    let linker = env::var("RUSTC_LINKER").unwrap_or_default();
    println!("cargo::rustc-env=FROM_TRACES_LINKED_BY={linker}");
    println!("cargo::rerun-if-changed=build.rs");
}
