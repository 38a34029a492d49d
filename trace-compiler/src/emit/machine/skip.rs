//! The code with which `feed_slice` takes a whole run of bytes.

use std::ops::RangeInclusive;

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use crate::lower::runs::{Action, Direction, Measure, Quantity, Relation, Skip, Test};
use crate::resolve::program::Program;
use crate::syntax::tokens::local;

pub struct SkipWriter<'a> {
    pub program: &'a Program<'a>,
    pub runtime: &'a TokenStream,
}

impl SkipWriter<'_> {
    /// For before an input is taken, at a pause where the variables `is_held` are needed.
    pub fn write(&self, skip: &Skip, is_held: impl Fn(usize) -> bool) -> TokenStream {
        let runtime = self.runtime;
        let [inputs, ahead, length, last] = ["inputs", "__ahead", "__length", "__last"].map(local);
        let mut limits = Vec::new();
        for (low, high) in &skip.bounds {
            let (low, high) = (self.quantity(low), self.quantity(high));
            limits.push(quote!(#runtime::room_between(#low, #high)));
        }
        let mut statements = TokenStream::new();
        for action in &skip.actions {
            let (place, length_of) =
                (self.place(action.variable()), self.measure(Measure::Length(action.variable())));
            limits.extend(match *action {
                Action::Copy(_) => None,
                Action::Count(_, Direction::Up) => Some(quote!(#runtime::room_above(#place))),
                Action::Count(_, Direction::Down) => Some(quote!(#runtime::room_below(#place))),
                Action::Push(_) => Some(quote!(#runtime::room_above(#length_of))),
                Action::Write { index, .. } => {
                    let index = self.place(index);
                    Some(quote!(usize::saturating_sub(#length_of, #index)))
                }
            });
            statements.extend(match *action {
                Action::Copy(variable) if !is_held(variable) => continue,
                Action::Copy(_) => {
                    quote!(if let [.., #last] = #ahead[..#length] { #place = #last; })
                }
                Action::Count(_, Direction::Up) => {
                    quote!(#place = #runtime::Counter::plus(#place, #length);)
                }
                Action::Count(_, Direction::Down) => {
                    quote!(#place = #runtime::Counter::minus(#place, #length);)
                }
                Action::Push(_) => quote!(#runtime::push_run(&mut #place, #ahead, #length);),
                Action::Write { index, .. } => {
                    let index = self.place(index);
                    quote!(#runtime::write_run(&mut #place, #index, #ahead, #length);)
                }
            });
        }
        let (steady, of_byte) = skip.test.split();
        let gate = (!steady.is(true)).then(|| self.set(&steady)).into_iter();
        let set = self.set(&of_byte);
        let limit = limits.into_iter().reduce(|a, b| quote!(::core::cmp::min(#a, #b)));
        let limit = limit.unwrap_or(quote!(usize::MAX));
        quote!('__skip: {
            if !<__Inputs as #runtime::Inputs<u8>>::IS_SLICE #(|| !#runtime::is_full(#gate))* { break '__skip; }
            let #ahead = #runtime::Inputs::ahead(&#inputs);
            let #length = #runtime::run_length(#ahead, #set, #limit, #runtime::Inputs::has_long_runs(&#inputs));
            #statements
            #runtime::Inputs::advance(&mut #inputs, #length);
        })
    }

    fn place(&self, variable: usize) -> TokenStream {
        let it = &self.program.variables[variable];
        let (name, deref) = (&it.name, it.pointee().map(|_| quote!(*)));
        quote!(#deref #name)
    }

    fn measure(&self, measure: Measure) -> TokenStream {
        let (Measure::Value(variable) | Measure::Length(variable)) = measure;
        let (runtime, place, it) =
            (self.runtime, self.place(variable), &self.program.variables[variable]);
        match (measure, it.pointee().or(it.ty.as_ref())) {
            (Measure::Value(_), _) => place,
            (_, Some(Type::Path(_))) => or_no_skip(quote!(#runtime::vec_length(&#place))),
            _ => quote!(<[u8]>::len(&#place)),
        }
    }

    fn quantity(&self, quantity: &Quantity) -> TokenStream {
        let runtime = self.runtime;
        match quantity {
            Quantity::Named(path) => or_no_skip(quote!(#runtime::number(&#path))),
            Quantity::Computed(expr) => quote!(#expr),
            Quantity::Of(measure) => self.measure(*measure),
            Quantity::Cast(measure, ty) => {
                let value = self.measure(*measure);
                quote!((#value) as #ty)
            }
        }
    }

    fn set(&self, test: &Test) -> TokenStream {
        let runtime = self.runtime;
        match test {
            Test::Values(values) => {
                let (pass, ranges) = Test::ranges(values);
                let sets = ranges.iter().map(|range| self.range(range));
                let set =
                    sets.reduce(|a, b| quote!(#runtime::Either(#a, #b))).unwrap_or(quote!(false));
                if pass { set } else { quote!(#runtime::Except(#set)) }
            }
            Test::Byte(relation, other) => {
                let other = self.quantity(other);
                match relation {
                    Relation::Below => quote!(#runtime::Below(#other)),
                    Relation::Equal => quote!(#runtime::Equal(#other)),
                    Relation::Above => quote!(#runtime::Above(#other)),
                }
            }
            Test::Steady(a, relation, b) => {
                let (a, b) = (self.quantity(a), self.quantity(b));
                match relation {
                    Relation::Below => quote!(#runtime::compare(#a, #b).is_lt()),
                    Relation::Equal => quote!(#runtime::compare(#a, #b).is_eq()),
                    Relation::Above => quote!(#runtime::compare(#a, #b).is_gt()),
                }
            }
            Test::Flag(variable) => self.place(*variable),
            Test::Not(inner) => {
                let inner = self.set(inner);
                quote!(#runtime::Except(#inner))
            }
            Test::Both(a, b) | Test::Either(a, b) => {
                let join =
                    if matches!(test, Test::Both(..)) { quote!(Both) } else { quote!(Either) };
                let (a, b) = (self.set(a), self.set(b));
                quote!(#runtime::#join(#a, #b))
            }
        }
    }

    fn range(&self, range: &RangeInclusive<u8>) -> TokenStream {
        let (runtime, first, last) = (self.runtime, *range.start(), *range.end());
        let from = first.checked_sub(1).map(|it| quote!(#runtime::Above(#it)));
        let to = last.checked_add(1).map(|it| quote!(#runtime::Below(#it)));
        match (from, to) {
            _ if first == last => quote!(#runtime::Equal(#first)),
            (Some(from), Some(to)) => quote!(#runtime::Both(#from, #to)),
            (from, to) => from.or(to).unwrap_or(quote!(true)),
        }
    }
}

/// The value in `option`. There is none if a type is not what its name suggests.
fn or_no_skip(option: TokenStream) -> TokenStream {
    let value = local("__value");
    quote!(match #option {
        ::core::option::Option::Some(#value) => #value,
        ::core::option::Option::None => break '__skip,
    })
}
