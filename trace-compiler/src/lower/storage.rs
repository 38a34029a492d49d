//! Where a paused machine has each variable.

use syn::Type;

use super::cfg::Cfg;
use super::fields::sees_fields;
use super::in_place::{InPlace, Moved, in_place};
use super::pauses::{acts_when_dropped, leftovers, pauses};
use crate::resolve::program::{Code, Program};
use crate::syntax::mentions::has_shorthand;

#[derive(Default)]
pub struct Storage {
    /// In the order of their operations, and then of their labels.
    pub pauses: Vec<Pause>,
    /// Arrays that every pause holds. Each is a field of the machine, and is stored as one.
    pub fixed: Vec<usize>,
    /// Other variables that may be large. Each is an `Option` in the machine, but is stored with
    /// the pauses that hold it.
    pub slots: Vec<InPlace>,
    /// Those that may be large, and yet have to move.
    pub moved: Vec<(usize, Moved)>,
    /// Whether it never ends and holds only what can be copied, so that it is never left empty.
    pub is_always_whole: bool,
    /// Whether its fields have to be those of the stored format.
    pub sees_fields: bool,
}

pub struct Pause {
    pub state: usize,
    /// The variables that are needed after it, apart from the fixed ones.
    pub held: Vec<usize>,
    /// Those that are not, but may have a value to drop.
    pub leftovers: Vec<usize>,
}

impl Storage {
    pub fn of(program: &Program<'_>, cfg: &Cfg, can_finish: bool) -> Self {
        let mut pauses = pauses(program, cfg);
        let variables = 0..program.variables.len();
        let fixed: Vec<_> =
            variables.clone().filter(|&id| is_fixed(program, &pauses, id)).collect();
        let is_always_whole = !can_finish
            && pauses.iter().flat_map(|pause| &pause.1).all(|&id| program.variables[id].is_plain());
        let leftovers = leftovers(program, cfg, &pauses);
        pauses.iter_mut().for_each(|pause| pause.1.retain(|id| !fixed.contains(id)));

        let mut plans: Vec<_> = variables.map(|id| in_place(program, cfg, &pauses, id)).collect();
        let sees_fields = sees_fields(program);
        if sees_fields {
            plans.iter_mut().flatten().for_each(|plan| *plan = Err(Moved::Derived));
        }
        // A machine drops its fields in order, and the variables of its pause are one field.
        let is_felt = |id: usize| acts_when_dropped(&program.variables[id]);
        let held = pauses.iter().flat_map(|pause| &pause.1).copied();
        let in_pause: Vec<_> =
            held.filter(|&id| is_felt(id) && !matches!(plans[id], Some(Ok(_)))).collect();
        let is_between =
            |id| in_pause.iter().any(|&it| it < id) && in_pause.iter().any(|&it| it > id);
        let (mut slots, mut moved) = (Vec::new(), Vec::new());
        for (id, plan) in plans.into_iter().enumerate() {
            match plan {
                Some(Ok(_)) if is_felt(id) && is_between(id) => moved.push((id, Moved::DropOrder)),
                Some(Ok(slot)) => slots.push(slot),
                Some(Err(why)) => moved.push((id, why)),
                None => {}
            }
        }
        let pauses = pauses.into_iter().zip(leftovers);
        let pauses = pauses.map(|((state, held), leftovers)| Pause { state, held, leftovers });
        Storage { pauses: pauses.collect(), fixed, slots, moved, is_always_whole, sees_fields }
    }

    pub fn slot(&self, variable: usize) -> Option<&InPlace> {
        self.slots.iter().find(|slot| slot.variable == variable)
    }

    /// The held variables that travel with the pause.
    pub fn in_variant(&self, pause: &Pause) -> Vec<usize> {
        pause.held.iter().copied().filter(|&id| self.slot(id).is_none()).collect()
    }
}

/// This decides the stored format, so it cannot change.
fn is_fixed(program: &Program<'_>, pauses: &[(usize, Vec<usize>)], id: usize) -> bool {
    let (variable, name) = (&program.variables[id], program.variable_name(id));
    let is_plainly_named = |it: &Code| {
        !it.effects.binds.contains(&name) && !has_shorthand(it.tokens.clone(), &name, false)
    };
    let operations = program.operations.iter().map(|it| &it.code);
    let codes = operations.chain(program.predicates.iter().map(|it| &it.code));
    matches!(variable.ty, Some(Type::Array(_)))
        && variable.is_plain()
        && name != "paused"
        && pauses.iter().all(|pause| pause.1.contains(&id))
        && codes.chain(&program.result).all(is_plainly_named)
}
