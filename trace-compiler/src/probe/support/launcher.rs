//! Loads a probe that is a dynamic library, or stands between cargo and `rustc`.
//!
//! This is no module of the macro. The macro compiles it with `rustc`.

use std::ffi::{CString, OsString, c_char, c_void};
use std::process::{Command, exit};
use std::{env, fs};

fn main() {
    let arguments: Vec<OsString> = env::args_os().skip(1).collect();
    match &arguments[..] {
        [verb, library, symbol] if verb == "--load" => load(library, symbol),
        [rustc, arguments @ ..] => wrap(rustc, arguments),
        [] => exit(2),
    }
}

/// Compiles what cargo asks for, except for the crate that is marked: its arguments are written down.
/// What a probe links must unwind and have machine code, whatever the profile says.
fn wrap(rustc: &OsString, arguments: &[OsString]) -> ! {
    let mut lines = String::new();
    for argument in arguments.iter().map(|it| it.to_string_lossy()) {
        let file = argument.strip_prefix('@').and_then(|file| fs::read_to_string(file).ok());
        lines = lines + file.as_deref().unwrap_or(&argument).trim_end_matches('\n') + "\n";
    }
    if let Some(file) = lines.lines().find_map(|line| line.strip_prefix("--write-arguments=")) {
        fs::write(file, &lines).expect("the scratch folder takes writes");
        exit(1);
    }
    let mut rustc = Command::new(rustc);
    rustc.args(arguments);
    if lines.lines().any(|line| line == "codegen-units=251") {
        rustc.args([
            "-Cpanic=unwind",
            "-Clinker-plugin-lto=no",
            "-Cdebuginfo=0",
            "-Ccodegen-units=4",
        ]);
    }
    #[cfg(unix)]
    panic!("{}", std::os::unix::process::CommandExt::exec(&mut rustc));
    #[cfg(not(unix))]
    exit(rustc.status().expect("cargo has found the compiler").code().unwrap_or(1));
}

fn load(library: &OsString, symbol: &OsString) {
    let symbol = CString::new(symbol.as_encoded_bytes()).unwrap();
    // SAFETY: the macro has built the library, and exported a function of this type by this name.
    unsafe { std::mem::transmute::<*mut c_void, extern "C" fn()>(find(library, symbol.as_ptr()))() }
}

#[cfg(unix)]
unsafe fn find(library: &OsString, symbol: *const c_char) -> *mut c_void {
    unsafe extern "C" {
        fn dlopen(path: *const c_char, flags: i32) -> *mut c_void;
        fn dlsym(library: *mut c_void, symbol: *const c_char) -> *mut c_void;
        fn dlerror() -> *const c_char;
    }
    const RTLD_LAZY: i32 = 1;
    let path = CString::new(library.as_encoded_bytes()).unwrap();
    unsafe {
        let library = dlopen(path.as_ptr(), RTLD_LAZY);
        let found = if library.is_null() { library } else { dlsym(library, symbol) };
        if found.is_null() {
            eprintln!("{}", std::ffi::CStr::from_ptr(dlerror()).to_string_lossy());
            exit(1);
        }
        found
    }
}

#[cfg(windows)]
unsafe fn find(library: &OsString, symbol: *const c_char) -> *mut c_void {
    use std::os::windows::ffi::OsStrExt;
    unsafe extern "system" {
        fn LoadLibraryW(path: *const u16) -> *mut c_void;
        fn GetProcAddress(library: *mut c_void, symbol: *const c_char) -> *mut c_void;
    }
    let path: Vec<u16> = library.encode_wide().chain([0]).collect();
    let found = unsafe { GetProcAddress(LoadLibraryW(path.as_ptr()), symbol) };
    if found.is_null() {
        eprintln!("{}", std::io::Error::last_os_error());
        exit(1);
    }
    found
}
