//! Quick bounds on the number of states, from below and from above.

use super::Coloring;
use super::classes::Classes;
use super::lines::{NONE, SHARED_BIT};
use crate::budget::{Budget, OutOfSteps};

/// Classes of which no two can merge, so each is a state of its own. The start is among them.
pub fn clique(classes: &mut Classes, budget: &mut Budget) -> Result<Vec<usize>, OutOfSteps> {
    let mut roots = classes.roots();
    // Labelled classes are a clique already.
    roots.sort_by_key(|&root| classes.classes[root].label == NONE);
    let mut cliques = vec![Vec::new(); classes.lines.kinds];
    for root in roots {
        let clique = &mut cliques[classes.classes[root].kind];
        if clique.iter().all(|&member| classes.try_merge(member, root).is_none()) {
            clique.push(root);
        }
        classes.charge(budget)?;
    }
    Ok(cliques.concat())
}

/// Colors each class, the largest first, with the first state that takes it.
pub fn first_fit(classes: &mut Classes, budget: &mut Budget) -> Result<Coloring, OutOfSteps> {
    let before = classes.mark();
    let mut states = vec![Vec::new(); classes.lines.kinds];
    for line in classes.roots() {
        let root = classes.root(line);
        if classes.classes[root].bit != 0 {
            continue;
        }
        let states = &mut states[classes.classes[root].kind];
        let mark = classes.mark();
        let fits = |&state: &usize| {
            classes.undo(mark);
            classes.merge(state, root)
        };
        if !states.iter().any(fits) {
            classes.undo(mark);
            classes.change(root).bit = SHARED_BIT;
            states.push(root);
        }
        classes.charge(budget)?;
    }
    let coloring = classes.coloring();
    classes.undo(before);
    Ok(coloring)
}
