//! The arguments of `rustc`, `rustdoc` or `clippy-driver`, taken apart.

use std::fs;
use std::path::{Path, PathBuf};

/// The flags whose value may be the next argument, each with its short form.
const WITH_VALUE: &[(&str, &str)] = &[
    ("--allow", "-A"),
    ("--codegen", "-C"),
    ("--deny", "-D"),
    ("--forbid", "-F"),
    ("--library-path", "-L"),
    ("--output", "-o"),
    ("--warn", "-W"),
    ("-Z", "-Z"),
    ("-l", "-l"),
];

/// The long flags that have no value. Any other is taken to have one.
const SWITCHES: &[&str] = &[
    "--check",
    "--disable-minification",
    "--document-hidden-items",
    "--document-private-items",
    "--enable-index-page",
    "--extern-html-root-takes-precedence",
    "--generate-link-to-definition",
    "--generate-macro-expansion",
    "--html-no-source",
    "--no-run",
    "--show-coverage",
    "--show-type-layout",
    "--sort-modules-by-appearance",
    "--test",
    "--verbose",
];

#[derive(Clone, Debug, Default)]
pub struct CommandLine {
    /// The crate's root. `None` if that comes through standard input.
    pub root: Option<PathBuf>,
    pub flags: Vec<Flag>,
}

#[derive(Clone, Debug, Hash, PartialEq)]
pub struct Flag {
    /// The short form, if there is one.
    pub name: String,
    pub value: Option<String>,
}

/// `--extern [options:]name[=file]`
pub struct Extern<'a> {
    pub name: &'a str,
    pub file: Option<&'a Path>,
}

impl CommandLine {
    /// `arguments` are those after the program's name.
    pub fn parse(arguments: impl IntoIterator<Item = String>) -> Self {
        let mut arguments = arguments.into_iter().flat_map(expand_file).peekable();
        // A wrapper such as `clippy-driver` gets the compiler's path first.
        arguments.next_if(|first| {
            let path = Path::new(first);
            path.file_stem().is_some_and(|it| it == "rustc")
                && path.extension().is_none_or(|it| it == "exe")
        });
        let mut line = CommandLine::default();
        while let Some(argument) = arguments.next() {
            let short = WITH_VALUE.iter().map(|it| it.1).find(|it| argument.starts_with(it));
            let (name, value) = match (short, argument.split_once('=')) {
                (Some(name), _) if argument == name => (name, arguments.next()),
                (Some(name), _) => (name, Some(argument[name.len()..].to_owned())),
                _ if argument == "-" => continue,
                _ if !argument.starts_with('-') => {
                    line.root.get_or_insert(argument.into());
                    continue;
                }
                (_, Some((name, value))) => (name, Some(value.to_owned())),
                _ if !argument.starts_with("--") || SWITCHES.contains(&&*argument) => {
                    (&*argument, None)
                }
                _ => (&*argument, arguments.next_if(|next| !next.starts_with("--"))),
            };
            let name = WITH_VALUE.iter().find(|it| it.0 == name).map_or(name, |it| it.1);
            line.flags.push(Flag { name: name.to_owned(), value });
        }
        line
    }

    pub fn has(&self, name: &str) -> bool {
        self.flags.iter().any(|flag| flag.name == name)
    }

    pub fn values<'a>(&'a self, name: &'a str) -> impl DoubleEndedIterator<Item = &'a str> {
        let flags = self.flags.iter().filter(move |flag| flag.name == name);
        flags.filter_map(|flag| flag.value.as_deref())
    }

    pub fn value<'a>(&'a self, name: &'a str) -> Option<&'a str> {
        self.values(name).next_back()
    }

    /// Whether one of the values of `name`, which are lists, has this `item`.
    pub fn lists(&self, name: &str, item: &str) -> bool {
        let mut items = self.values(name).flat_map(|list| list.split(','));
        items.any(|it| it.split('=').next() == Some(item))
    }

    /// The last value of a `-C` option. Without a value, that is "yes".
    pub fn codegen(&self, option: &str) -> Option<&str> {
        let options = self.flags.iter().rev().filter_map(Flag::codegen);
        options.filter(|it| it.0 == option).map(|it| it.1).next()
    }

    pub fn is_on(&self, option: &str) -> Option<bool> {
        self.codegen(option).map(|value| !["n", "no", "off", "false"].contains(&value))
    }

    pub fn externs(&self) -> impl Iterator<Item = Extern<'_>> {
        self.values("--extern").map(|value| {
            let (name, file) = value.split_once('=').map_or((value, None), |it| (it.0, Some(it.1)));
            Extern { name: name.rsplit(':').next().unwrap_or(name), file: file.map(Path::new) }
        })
    }

    /// The folders in which cargo keeps compiled crates: the target's first, the host's last.
    pub fn dependency_folders(&self) -> impl DoubleEndedIterator<Item = &Path> {
        let paths = self.values("-L").map(|it| it.strip_prefix("dependency=").unwrap_or(it));
        paths.map(Path::new).filter(|path| path.ends_with("deps"))
    }
}

impl Flag {
    pub fn new(name: &str, value: impl Into<String>) -> Self {
        Flag { name: name.to_owned(), value: Some(value.into()) }
    }

    /// The option and its value, if this is a `-C`.
    pub fn codegen(&self) -> Option<(String, &str)> {
        let value = self.value.as_deref().filter(|_| self.name == "-C")?;
        let (option, value) = value.split_once('=').unwrap_or((value, "yes"));
        Some((option.replace('_', "-"), value))
    }

    pub fn is_codegen(&self, options: &[&str]) -> bool {
        self.codegen().is_some_and(|it| options.contains(&&*it.0))
    }

    /// As one argument.
    pub fn argument(&self) -> String {
        match &self.value {
            Some(value) if self.name.starts_with("--") => format!("{}={value}", self.name),
            Some(value) => format!("{}{value}", self.name),
            None => self.name.clone(),
        }
    }
}

fn expand_file(argument: String) -> Vec<String> {
    match argument.strip_prefix('@').and_then(|file| fs::read_to_string(file).ok()) {
        Some(file) => file.lines().map(str::to_owned).collect(),
        None => vec![argument],
    }
}

#[cfg(test)]
mod tests {
    use super::CommandLine;

    fn parse(line: &str) -> CommandLine {
        CommandLine::parse(line.split(' ').map(str::to_owned))
    }

    #[test]
    fn the_root_is_the_argument_that_belongs_to_no_flag() {
        for line in [
            "--crate-name x src/lib.txt --remap-path-prefix /a=/docs.rs -L /docs.rs",
            "/bin/rustc --out-dir out.rs -C link-arg=a.rs --test src/lib.txt -o b.rs",
            "-O --cfg a.rs -W b.rs --edition=2021 src/lib.txt --extern a=a.rs",
        ] {
            assert_eq!(parse(line).root, Some("src/lib.txt".into()), "{line}");
        }
        assert_eq!(parse("--edition 2021 -").root, None);
    }

    #[test]
    fn every_spelling_of_a_flag_reads_the_same() {
        for flag in
            ["-C opt-level=3", "-Copt-level=3", "--codegen opt_level=3", "--codegen=opt-level=3"]
        {
            assert_eq!(
                parse(&format!("-Copt-level=1 {flag} a.rs")).codegen("opt-level"),
                Some("3")
            );
        }
        let line = parse("--extern priv:log=/t/liblog-3.rmeta --extern=proc_macro a.rs");
        let externs: Vec<_> = line.externs().map(|it| (it.name, it.file.is_some())).collect();
        assert_eq!(externs, [("log", true), ("proc_macro", false)]);
    }
}
