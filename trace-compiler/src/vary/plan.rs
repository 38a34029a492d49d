//! All the calls that exploring can make.

use std::collections::BTreeSet;

use syn::{Expr, FnArg, Ident, Type};
use trace_runtime::replay::search::{Case, Family, Form, Search, Sketch};

use super::call::{Around, Callee, TraceCall};
use super::knowledge::{Knowledge, Surroundings};
use super::merge::Merger;
use super::piece::{Lengths, ListStyle};
use super::template::Template;
use crate::resolve::program::Program;
use crate::syntax::Source;
use crate::syntax::tokens::{as_written, names_in, text};

/// Each is compiled, so calls of further shapes are not varied.
const MAX_FAMILIES: usize = 12;

pub struct InputPlan {
    pub families: Vec<CallFamily>,
    /// The types of a machine's inputs, each once.
    pub channels: Vec<Type>,
    /// Only its forms, families, seeds and words are filled in.
    pub search: Search,
}

/// Calls that differ in nothing but their values.
pub struct CallFamily {
    /// Each statement, with the part that is its expression.
    pub set_up: Vec<(Around, Option<usize>)>,
    pub callee: Callee,
    /// The part for each argument, and then for the inputs of each channel.
    pub arguments: Vec<usize>,
    pub inputs: Vec<usize>,
    pub parts: Vec<Template>,
}

impl InputPlan {
    pub fn new(program: &Program<'_>, surroundings: &dyn Surroundings, lengths: Lengths) -> Self {
        let (source, knowledge) = (program.source, &Knowledge::new(program, surroundings));
        let (merger, sig) = (Merger { knowledge, lengths }, &source.function.sig);
        let channels = source.channels().into_iter().map(|it| it.0.clone()).collect();
        let search = Search { words: knowledge.words.clone(), ..Search::default() };
        let mut plan = InputPlan { families: Vec::new(), channels, search };
        let inputs: Option<Vec<_>> = source
            .channels()
            .iter()
            .map(|(ty, takers)| inputs(source, ty, takers, &merger))
            .collect();
        let Some(inputs) = inputs else { return plan };

        let is_generic =
            sig.generics.type_params().next().is_some() || names_in(&sig.inputs).contains("impl");
        let mut groups: Vec<(_, Vec<(usize, TraceCall)>)> = Vec::new();
        for (at, trace) in source.traces.iter().enumerate() {
            let Some(call) = TraceCall::new(trace, &sig.ident) else { continue };
            let skeleton = call.skeleton(is_generic, lengths);
            match groups.iter_mut().find(|group| group.0 == skeleton) {
                Some(group) => group.1.push((at, call)),
                None => groups.push((skeleton, vec![(at, call)])),
            }
        }
        for (_, calls) in groups.iter().take(MAX_FAMILIES) {
            plan.add(source, calls, &inputs, &merger);
        }
        plan
    }

    fn add(
        &mut self,
        source: &Source,
        calls: &[(usize, TraceCall)],
        inputs: &[(Template, Vec<Sketch>)],
        merger: &Merger<'_>,
    ) {
        let (first, family) = (&calls[0].1, self.families.len());
        let parameters = source.function.sig.inputs.iter().map(|input| match input {
            FnArg::Typed(typed) => Some(&*typed.ty),
            FnArg::Receiver(_) => None,
        });
        let types = first
            .set_up
            .iter()
            .filter(|it| it.value.is_some())
            .map(|it| it.ty.as_ref())
            .chain(parameters);
        let columns: Vec<Vec<_>> = calls.iter().map(|it| it.1.expressions().collect()).collect();
        let merged = types.take(columns[0].len()).enumerate().filter_map(|(at, ty)| {
            merger.merge(&Vec::from_iter(columns.iter().map(|it| it[at])), ty, 0)
        });
        let (mut parts, sketches): (Vec<_>, Vec<_>) = merged.unzip();
        let (mut count, own) = (0.., parts.len());
        parts.extend(inputs.iter().map(|it| it.0.clone()));

        let seeds = calls.iter().enumerate().map(|(at, (trace, _))| {
            let parts =
                sketches.iter().map(|it| &it[at]).chain(inputs.iter().map(|it| &it.1[*trace]));
            Case { family, parts: parts.cloned().collect() }
        });
        self.search.seeds.extend(seeds);
        let set_up = first
            .set_up
            .iter()
            .map(|it| (it.around.clone(), it.value.as_ref().and_then(|_| count.next())));
        let (set_up, inputs) = (set_up.collect(), Vec::from_iter(own..parts.len()));
        let forms = parts.iter().map(|part| self.form(part, merger.knowledge)).collect();
        let entry = source.traces.len() + 2 * family;
        self.search.families.push(Family { entry, parts: forms, channels: inputs.clone() });
        let arguments = (own - first.arguments.len()..own).collect();
        self.families.push(CallFamily {
            set_up,
            callee: first.callee.clone(),
            arguments,
            inputs,
            parts,
        });
    }

    fn form(&mut self, template: &Template, knowledge: &Knowledge<'_>) -> usize {
        let form = match template {
            Template::Scalar { kind, seen, .. } => Form::Scalar(*kind, knowledge.pool(*kind, seen)),
            Template::List(_, element) => Form::List(self.form(element, knowledge)),
            Template::Choice(all) => Form::Choice(
                all.iter()
                    .map(|it| it.parts.iter().map(|part| self.form(part, knowledge)).collect())
                    .collect(),
            ),
        };
        self.search.forms.push(form);
        self.search.forms.len() - 1
    }

    /// The channel of an operation that takes an input of this type.
    pub fn channel(&self, ty: &Type) -> Option<usize> {
        self.channels.iter().position(|it| text(it) == text(ty))
    }

    /// Whether some family varies all of its arguments.
    pub fn is_complete(&self) -> bool {
        self.families.iter().any(|family| family.arguments.iter().all(|&it| family.varies(it)))
    }

    pub fn varies(&self) -> bool {
        self.families.iter().flat_map(|family| &family.parts).any(Template::varies)
    }

    /// Gives up on the calls of one family.
    pub fn drop_family(&mut self, family: usize) {
        self.search.seeds.retain(|seed| seed.family != family);
    }

    pub fn is_in_use(&self, family: usize) -> bool {
        self.search.seeds.iter().any(|seed| seed.family == family)
    }
}

impl CallFamily {
    /// Whether a part varies, or names a variable of the set-up that a varying statement names too.
    pub fn varies(&self, part: usize) -> bool {
        let statements = self
            .set_up
            .iter()
            .filter_map(|(around, own)| Some((around, own.filter(|&own| own < part)?)));
        let mut declared = BTreeSet::new();
        self.set_up.iter().for_each(|it| declared.extend(names_in(&it.0.code)));
        let names = &(&names(&self.parts[part]) & &declared);
        let is_about = |(around, own): &(&Around, usize)| {
            !names.is_disjoint(&(&names_in(&around.code) | &self::names(&self.parts[*own])))
        };
        self.parts[part].varies() || statements.filter(is_about).any(|it| self.varies(it.1))
    }

    /// The set-up, a statement each, and the call.
    pub fn write(&self, case: &Case) -> (Vec<String>, String) {
        let write = |&part: &usize| self.parts[part].write(&case.parts[part]);
        let set_up = self.set_up.iter().map(|(around, part)| match part {
            Some(part) => format!("{}{};", around.text, write(part)),
            None => around.text.clone(),
        });
        let arguments: Vec<_> = self.arguments.iter().map(write).collect();
        let call = match &self.callee {
            Callee::Path(path) => format!("{}({})", as_written(path), arguments.join(", ")),
            Callee::Method(name) => {
                format!("{}.{}({})", arguments[0], as_written(name), arguments[1..].join(", "))
            }
        };
        (set_up.collect(), call)
    }

    /// The inputs of one channel.
    pub fn write_inputs(&self, case: &Case, channel: usize) -> Vec<String> {
        match (&self.parts[self.inputs[channel]], &case.parts[self.inputs[channel]]) {
            (Template::List(_, element), Sketch::List(items)) => {
                items.iter().map(|it| element.write(it)).collect()
            }
            _ => Vec::new(),
        }
    }
}

fn names(template: &Template) -> BTreeSet<String> {
    match template {
        Template::Scalar { .. } => BTreeSet::new(),
        Template::List(_, element) => names(element),
        Template::Choice(all) => all
            .iter()
            .flat_map(|it| it.parts.iter().flat_map(names).chain(names_in(&it.code)))
            .collect(),
    }
}

/// The inputs of type `ty` as one list, with a sketch for each trace.
fn inputs(
    source: &Source,
    ty: &Type,
    takers: &[Ident],
    merger: &Merger<'_>,
) -> Option<(Template, Vec<Sketch>)> {
    // Large models repeat a few inputs thousands of times.
    let mut distinct: Vec<(String, Expr)> = Vec::new();
    let mut id_of = |tokens: &proc_macro2::TokenStream| {
        let text = tokens.to_string();
        distinct.iter().position(|it| it.0 == text).or_else(|| {
            distinct.push((text, syn::parse2(tokens.clone()).ok()?));
            Some(distinct.len() - 1)
        })
    };
    let traces = source
        .traces
        .iter()
        .map(|trace| trace.inputs_of(takers).into_iter().filter_map(&mut id_of).collect());
    let traces: Vec<Vec<usize>> = traces.collect();
    let (element, sketches) =
        merger.merge(&Vec::from_iter(distinct.iter().map(|it| &it.1)), Some(ty), 0)?;
    let lists =
        traces.iter().map(|ids| Sketch::List(ids.iter().map(|&id| sketches[id].clone()).collect()));
    Some((Template::List(ListStyle::Vec, element.into()), lists.collect()))
}
