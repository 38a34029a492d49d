//! Whatever tokens the macro is given, it gives an expansion or errors, and never panics.

use std::panic::{AssertUnwindSafe, catch_unwind};

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use crate::emit::{Readouts, harness::Harness};
use crate::expand::Compiler;
use crate::infer::{Inferred, Obstacle, Request, infer};
use crate::invocation::settings::Settings;
use crate::probe::ProbeContext;
use crate::probe::slice::Whereabouts;
use crate::syntax::Options;
use crate::syntax::tokens::{refill, size, trees};
use crate::{emit, report, resolve, syntax};

const MUTANTS: u64 = 1_200;

fn seeds() -> [(Options, TokenStream); 3] {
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
    let in_tests = Options { in_tests: Some(Span::call_site()), ..Options::default() };
    let split = Options { max_states: Some((3, Span::call_site().into())), ..Options::default() };
    [(Options::default(), function), (in_tests, module), (split, unnamed)]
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

/// Runs every stage but rustc, and says whether the program got as far as a probe.
fn expand_without_rustc(options: Options, item: TokenStream) -> bool {
    let for_editor = Compiler::new(|_| Default::default()).for_editor(quote!(), item.clone());
    assert!(!for_editor.to_string().contains("_unread"));
    let (source, faults) = syntax::parse(options, item);
    let mut errors = report::syntax::word(&faults);
    let Ok(source) = source else {
        assert!(!errors.is_empty());
        return false;
    };
    let (program, faults) = resolve::resolve(&source);
    errors.extend(report::resolve::word(&faults, &source, program.as_ref()));
    let Some(program) = program else {
        assert!(!errors.is_empty());
        return false;
    };
    let whereabouts =
        &Whereabouts { attribute: None, name: String::new(), tokens: TokenStream::new() };
    let settings = &Settings::read().0;
    let request = Request {
        probe: &ProbeContext { whereabouts, settings, runner: &|| unreachable!() },
        search: crate::probe::SearchScope::None,
        is_explored: &|| true,
        obstacle: Some(Obstacle::NoProbeSet),
        checks_values: false,
        keeps_log: false,
        is_flawed: !errors.is_empty(),
    };
    let inferred = infer(&program, &request);
    errors.extend(report::infer::word(&inferred, settings));
    let Inferred { program, cfg, .. } = &inferred;
    if errors.is_empty() {
        assert!(!emit::definition(program, cfg, &quote!(runtime), None, quote!()).is_empty());
    }
    let readouts = Readouts::optimistic(program, cfg, true);
    let harness = Harness::for_probe(&readouts, source.owner(), None);
    harness.job(1).scripts.len() == program.flow.runs.len()
        && !harness.stand_in("", &quote!(runtime), quote!()).is_empty()
        && !harness.function(&source.function.sig.ident).is_empty()
}

#[test]
fn mutants_never_panic() {
    let mut deep = 0;
    for seed in 0..MUTANTS {
        let mut random = Random(seed);
        let (options, mut item) = seeds()[random.below(3)].clone();
        for _ in 0..=random.below(2) {
            item = mutate(item.clone(), random.below(size(item)), &mut random);
        }
        let outcome =
            catch_unwind(AssertUnwindSafe(|| expand_without_rustc(options.clone(), item.clone())));
        deep += u64::from(outcome.unwrap_or_else(|_| panic!("{item}")));
    }
    assert!(deep > MUTANTS / 5, "only {deep} mutants got past the parser");
}
