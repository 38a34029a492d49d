//! Picks, of the runs that a repaired program makes, those that it takes to infer that program.

use std::collections::BTreeMap;

use trace_core::decision::{Sample, Tree};
use trace_runtime::replay::search::FoundRun;

use super::ways_out::Shown;
use crate::infer::choose_tree;
use crate::invocation::settings::Settings;

/// `runs` agree with the reference and with each other. `None` if no guards fit them and the traces.
pub fn traces_to_add(
    shown: &Shown<'_>,
    runs: &[FoundRun],
    settings: &Settings,
) -> Option<Vec<FoundRun>> {
    let samples_of =
        |run: &FoundRun| Vec::from_iter(run.situations.iter().filter_map(|it| shown.sample(it)));
    let needed: Vec<_> = runs.iter().map(samples_of).collect();
    let rows = shown
        .rows
        .iter()
        .map(|(&decision, rows)| (decision, Vec::from_iter(rows.iter().map(|it| it.0.clone()))));
    let mut samples: BTreeMap<usize, Vec<Sample>> = rows.collect();
    let infer = |state, samples: &[Sample]| {
        Some(choose_tree(shown.program, state, samples, &|| true, settings).ok()?.tree)
    };
    let mut trees = samples
        .iter()
        .map(|(&decision, it)| Some((decision, infer(decision, it)?)))
        .collect::<Option<BTreeMap<_, _>>>()?;
    let mut added = Vec::new();
    let strays = |trees: &BTreeMap<usize, Tree>, (decision, sample): &(usize, Sample)| {
        trees.get(decision).and_then(|tree| tree.decide(&sample.values)) != Some(sample.target)
    };
    while let Some(at) = (0..runs.len())
        .find(|at| !added.contains(at) && needed[*at].iter().any(|it| strays(&trees, it)))
    {
        added.push(at);
        needed[at].iter().for_each(|(decision, sample)| {
            samples.entry(*decision).or_default().push(sample.clone())
        });
        for decision in std::collections::BTreeSet::from_iter(needed[at].iter().map(|it| it.0)) {
            trees.insert(decision, infer(decision, &samples[&decision])?);
        }
    }
    (!added.is_empty()).then(|| added.into_iter().map(|at| runs[at].clone()).collect())
}
