//! Whatever tokens the macro is given, it gives an expansion or errors, and never panics.

use std::panic::{AssertUnwindSafe, catch_unwind};

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use crate::emit::Readouts;
use crate::emit::harness::{Exploring, Harness};
use crate::expand::{Compiler, output, relocate};
use crate::explore::Permit;
use crate::infer::{Inferred, Obstacle, Request, infer};
use crate::invocation::settings::Settings;
use crate::probe::slice::Whereabouts;
use crate::probe::{ProbeContext, SearchScope};
use crate::report::Report;
use crate::syntax::tokens::{is_punct, refill, size, stream, trees};
use crate::syntax::{Faults, Machine, Options};
use crate::vary::{InputPlan, Lengths};
use crate::{emit, report, resolve, syntax};

const MUTANTS: u64 = 1_200;

/// Each is the options in brackets, and then the item.
fn seeds() -> [TokenStream; 6] {
    let function = quote! {
        pub fn find<'a, T: Ord>(items: &'a [T], key: &T) -> Option<usize> {
            let (low, mut high): (usize, usize) = (0, items.len());
            let mid: usize;
            #[op] fn split() { mid = low.checked_add(high)? / 2; }
            #[op] fn left() { high = mid; }
            #[op] fn found() { return Some(mid); }
            #[pred] fn empty() -> bool { low == high }
            #[pred] fn more() -> bool { !empty() && true }
            flow! {
                start | left -> split if more();
                start | left -> end if empty();
                let pick = match key.cmp(&items[mid]) { Less if more() => left, _ => { found } };
                split -> if let Some(_) = items.first() { pick } else { end };
                unwitnessed split -> end: "never";
            }
            trace! { let items = [1, 2]; find(&items, &1) -> Some(0);
                | mid | high ; split | 1 | ; left | | _ ; ..; found;
            }
            None
        }
    };
    let module = quote! {
        mod tank {
            impl Tank { #[program] fn drain(&mut self) { let n = 0; } }
            #[op] fn lower() { 'a: loop { self.level -= 1; break 'a; } }
            #[pred] fn dry() -> bool { return self.level == 0; }
            flow! { lower@1 | start -> _; }
            trace! { Tank::new().drain(); /** Doc. */ #[by(dry)] lower@1 self.level = 1, n = 0; lower@two; }
        }
    };
    let unnamed = quote!(
        async fn f(mut x: u8) {
            #[op]
            fn a() {
                x += g().await;
            }
            trace! { f(1).await; _ x = 2; a; }
        }
    );
    let machine = quote! {
        #[derive(Clone, Debug)]
        pub fn frames<T: Copy>(limit: usize, fill: T) -> Result<usize, u8> {
            struct Unit;
            let (left, mut items): (u8, Vec<T>);
            let count: usize = 0;
            #[op] fn length(input: u8) { (left, items) = (input.checked_sub(1).ok_or(0)?, vec![fill]); }
            #[op] fn item(input: T) { items.push(input); left -= 1; }
            #[op] fn deliver() -> Vec<T> { count += 1; items }
            #[pred] fn whole() -> bool { left == 0 }
            flow! { length | item -> deliver if whole(); length | item -> item if !whole(); deliver -> if count == limit { end } else { length }; }
            trace! { frames(2, 'a') -> Ok(2); length(3) left = 2; item('b'); item('c'); deliver -> ['a', 'b', 'c']; length(1); deliver -> _; }
            trace! { frames(1, 0); length(2); item(..); }
            trace! { frames(2, 'a'); ..([FramesInput::Length(2), Item('b')]) -> [['a', 'b'], _]; length(3); ..([Item('c')]) -> _; }
            Ok(count)
        }
    };
    let with_default = quote! {
        mod gate {
            #[program] pub fn gate() { let event: u8; }
            #[op] fn wait(input: u8) { event = input; #[cfg(any(unix, not(test)))] log!("{event}"); }
            #[pred] fn coin() -> bool { event == 1 }
            #[op] fn ring(output: impl FnMut(&[u8])) { output(&[event]); }
            flow! { _ -> self; }
            trace! { gate(); wait@locked(3); ring -> [b"a", _]; wait@locked(..); }
            trace! { gate(); wait@locked(1); wait@open(2); wait@locked(..); }
            trace! { gate(); ..(b"ab") -> []; ..(&[1; 3]); wait@open(..); }
        }
    };
    let explored = quote! {
        const fn gcd(mut a: u64, (mut b, _): (u64, &str)) -> u64 {
            #[op] fn step() { (a, b) = (b, a % b); }
            flow! { step -> step if b != 0; }
            trace! { gcd(12, (18, "")) -> 6; step a = 18; step; step; }
            a
        }
    };
    [
        quote!([inspect, strict, requires = items.is_sorted()] #function),
        quote!([check, inspect] #module),
        quote!([max_states = 3, explore = false] #unnamed),
        quote!([machine, inspect, requires = limit > 0, reference = plain::<T>, crate = kit::traces] #machine),
        quote!([machine = Turnstile, inspect, explore = true] #with_default),
        quote!([inspect, reference = Self::plain, requires = a > 0 && matches!(b, 1..), strict] #explored),
    ]
}

/// Stands in for the macro crate's reader, and passes over what that would refuse.
fn read_options(tokens: TokenStream) -> (Options, Faults) {
    let (mut options, at) = (Options::default(), Span::call_site());
    for option in trees(tokens).split(|it| is_punct(Some(it), ',')) {
        let value = stream(option.get(2..).unwrap_or_default());
        match &*option.first().map(ToString::to_string).unwrap_or_default() {
            "check" => options.in_tests = Some(at),
            "max_states" => options.max_states = Some((3, at.into())),
            "machine" => {
                options.machine =
                    Some(Machine { name: syn::parse2(value).ok(), extent: at.into() });
            }
            "inspect" => options.inspect = Some(at.into()),
            "requires" => options.requires = syn::parse2(value).ok(),
            "strict" => options.is_strict = true,
            "reference" => options.reference = syn::parse2(value).ok(),
            "explore" => options.explores = value.to_string().parse().ok(),
            "crate" => options.facade = syn::parse2(value).ok(),
            _ => {}
        }
    }
    (options, Faults::default())
}

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit.max(1)
    }
}

/// Drops, swaps or repeats the token that is `target` tokens in.
fn mutate(tokens: TokenStream, mut target: usize, random: &mut Random) -> TokenStream {
    let mut tokens = trees(tokens);
    for at in 0..tokens.len() {
        let inside =
            if let TokenTree::Group(group) = &tokens[at] { size(group.stream()) } else { 0 };
        match (target.checked_sub(1), &tokens[at]) {
            (None, _) => match (random.below(3), random.below(tokens.len())) {
                (0, _) => drop(tokens.remove(at)),
                (1, other) => tokens.swap(at, other),
                _ => tokens.insert(at, tokens[at].clone()),
            },
            (Some(rest), TokenTree::Group(group)) if rest < inside => {
                tokens[at] = refill(group, mutate(group.stream(), rest, random));
            }
            (Some(rest), _) => {
                target = rest - inside;
                continue;
            }
        }
        break;
    }
    tokens.into_iter().collect()
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Progress {
    Refused,
    /// It has a harness, but errors too.
    Resolved,
    Emitted,
}

/// Runs every stage but rustc.
fn expand_without_rustc(mutant: TokenStream) -> Progress {
    let (options, item) = match &trees(mutant.clone())[..] {
        [TokenTree::Group(options), item @ ..] => (options.stream(), stream(item)),
        _ => (TokenStream::new(), mutant),
    };
    let for_editor = Compiler::new(read_options).for_editor(options.clone(), item.clone());
    assert!(!for_editor.to_string().contains("_unread"));
    let (source, faults) = syntax::parse(read_options(options).0, item);
    let mut errors = report::syntax::word(&faults);
    let Ok(source) = source else {
        assert!(!errors.is_empty());
        return Progress::Refused;
    };
    let (program, faults) = resolve::resolve(&source);
    errors.extend(report::resolve::word(&faults, &source, program.as_ref()));
    let Some(program) = program else {
        assert!(!errors.is_empty());
        return Progress::Refused;
    };
    let whereabouts =
        &Whereabouts { attribute: None, name: String::new(), tokens: TokenStream::new() };
    let settings = &Settings::read().0;
    let permit = Permit::new(&program, whereabouts);
    let request = Request {
        probe: &ProbeContext { whereabouts, settings, runner: &|| unreachable!() },
        search: SearchScope::None,
        is_explored: &|| true,
        obstacle: Some(Obstacle::NoProbeSet),
        checks_values: false,
        keeps_log: false,
        is_flawed: !errors.is_empty(),
    };
    let inferred = infer(&program, &request);
    errors.extend(report::infer::word(&inferred, settings));
    let Inferred { program, cfg, .. } = &inferred;
    let mut report = Report::default();
    report.add(errors);
    assert!(!relocate(output(&inferred, whereabouts, settings, &report), &source).is_empty());

    let inputs = permit.is_wanted().then(|| InputPlan::new(program, &permit.reach, Lengths::All));
    let exploring = inputs.as_ref().map(|inputs| Exploring { inputs: Some(inputs) });
    let readouts = Readouts::optimistic(program, cfg, true);
    let harness = Harness::for_probe(&readouts, source.owner(), exploring);
    assert_eq!(harness.job(1).scripts.len(), program.flow.runs.len());
    assert!(!harness.stand_in("", &quote!(runtime), quote!()).is_empty());
    assert!(!harness.function(&source.function.sig.ident).is_empty());
    assert!(!emit::stub(&source, &quote!(runtime), quote!()).is_empty());
    if report.is_empty() { Progress::Emitted } else { Progress::Resolved }
}

#[test]
fn mutants_never_panic() {
    let seeds = seeds();
    let mut reached = seeds.each_ref().map(|_| Vec::new());
    for seed in 0..MUTANTS {
        let mut random = Random(seed);
        let kind = random.below(seeds.len());
        let mut mutant = seeds[kind].clone();
        for _ in 0..=random.below(2) {
            mutant = mutate(mutant.clone(), random.below(size(mutant)), &mut random);
        }
        let outcome = catch_unwind(AssertUnwindSafe(|| expand_without_rustc(mutant.clone())));
        reached[kind].push(outcome.unwrap_or_else(|_| panic!("{mutant}")));
    }
    // Of these two, nothing has to be inferred, so they get through without a probe.
    for (kind, least) in [(3, Progress::Emitted), (5, Progress::Emitted)]
        .into_iter()
        .chain((0..seeds.len()).map(|kind| (kind, Progress::Resolved)))
    {
        let deep = reached[kind].iter().filter(|&&it| it >= least).count();
        assert!(deep > reached[kind].len() / 20, "only {deep} are {least:?}: {}", seeds[kind]);
    }
}
