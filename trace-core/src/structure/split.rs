//! Gives a region one entry by copying what its other entries reach before that header.
//!
//! The copies and the loop's body may have such regions of their own, so the header that copies
//! least at first need not be cheapest in the end. Headers are searched by branch and bound, and
//! the graph is not touched until a whole plan is known to fit.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::graph::Graph;
use super::order::reverse_postorder_until;
use super::region::{Region, irreducible};

/// How many edges the search for one region may visit before it tries only its first choices.
const EFFORT: usize = 50_000;

/// How to split a region and all that is nested in it.
pub(super) struct Plan {
    /// The size of all the copies.
    pub cost: usize,
    vertices: Vec<usize>,
    copied: Vec<usize>,
    among_copies: Vec<Rc<Plan>>,
    within_loop: Vec<Rc<Plan>>,
}

/// The cheapest plan found that costs at most `budget`.
pub(super) fn plan(graph: &Graph, region: &Region, budget: usize) -> Option<Rc<Plan>> {
    Search { graph, effort: EFFORT, known: BTreeMap::new() }.plan(region, budget)
}

enum Outcome {
    Found(Rc<Plan>),
    Exceeds(usize),
}

struct Search<'a> {
    graph: &'a Graph,
    effort: usize,
    /// By a region's vertices and entries.
    known: BTreeMap<(Vec<usize>, Vec<usize>), Outcome>,
}

impl Search<'_> {
    fn plan(&mut self, region: &Region, budget: usize) -> Option<Rc<Plan>> {
        let key = (region.vertices.clone(), region.entries.clone());
        match self.known.get(&key) {
            Some(Outcome::Found(plan)) => return (plan.cost <= budget).then(|| plan.clone()),
            Some(&Outcome::Exceeds(tried)) if budget <= tried => return None,
            _ => {}
        }
        let edges = region.successors.iter().map(Vec::len).sum();
        let mut best: Option<Rc<Plan>> = None;
        for (header, cost) in self.headers(region) {
            let limit = best.as_ref().map_or(budget, |best| best.cost - 1);
            if cost > limit {
                break;
            }
            self.effort = self.effort.saturating_sub(edges);
            best = self.plan_with(region, header, cost, limit).or(best);
            if self.effort == 0 {
                break;
            }
        }
        self.known.insert(key, best.clone().map_or(Outcome::Exceeds(budget), Outcome::Found));
        best
    }

    /// The members worth trying as header, each with the size it copies at once, least first.
    fn headers(&self, region: &Region) -> Vec<(usize, usize)> {
        // A header spares exactly the members that it dominates.
        let mut spared = BTreeMap::new();
        for (owner, &v) in region.owners(&region.entries).into_iter().zip(&region.vertices) {
            *spared.entry(owner).or_insert(0) += self.graph.vertices[v].size;
        }
        let total: usize = spared.values().sum();
        let mut headers: Vec<_> = spared.into_iter().collect();
        headers.sort_by_key(|&(_, spared)| Reverse(spared));
        headers.into_iter().map(|(header, spared)| (header, total - spared)).collect()
    }

    fn plan_with(
        &mut self,
        region: &Region,
        header: usize,
        cost: usize,
        limit: usize,
    ) -> Option<Rc<Plan>> {
        let mut left = limit - cost;
        let among_copies = self.plan_all(region.cycles(&region.entries, &[header]), &mut left)?;
        let within_loop = self.plan_all(region.cycles_within(&[header]), &mut left)?;
        let copied = reverse_postorder_until(&region.successors, &region.entries, &[header]);
        Some(Rc::new(Plan {
            cost: limit - left,
            vertices: region.vertices.clone(),
            copied: copied.into_iter().map(|member| region.vertices[member]).collect(),
            among_copies,
            within_loop,
        }))
    }

    fn plan_all(&mut self, cycles: Vec<Region>, left: &mut usize) -> Option<Vec<Rc<Plan>>> {
        let mut plans = Vec::new();
        for region in irreducible(cycles) {
            let plan = self.plan(&region, *left)?;
            *left -= plan.cost;
            plans.push(plan);
        }
        Some(plans)
    }
}

impl Plan {
    pub fn apply(&self, graph: &mut Graph) {
        self.apply_to(graph, &self.vertices.iter().map(|&v| (v, v)).collect());
    }

    /// `instance` maps the plan's vertices to the copies of them that are to be split.
    fn apply_to(&self, graph: &mut Graph, instance: &BTreeMap<usize, usize>) {
        let inside: BTreeSet<usize> = self.vertices.iter().map(|v| instance[v]).collect();
        let mut from_outside: Vec<usize> = (0..graph.vertices.len()).collect();
        let mut copies = BTreeMap::new();
        for &v in &self.copied {
            let original = instance[&v];
            from_outside[original] = graph.vertices.len();
            copies.insert(v, graph.vertices.len());
            graph.vertices.push(graph.vertices[original].clone());
        }
        for (v, vertex) in graph.vertices.iter_mut().enumerate() {
            if !inside.contains(&v) {
                for edge in &mut vertex.edges {
                    edge.to = from_outside[edge.to];
                }
            }
        }
        for plan in &self.among_copies {
            plan.apply_to(graph, &copies);
        }
        for plan in &self.within_loop {
            plan.apply_to(graph, instance);
        }
    }
}
