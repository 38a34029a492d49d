//! How each step reaches a variable that stays in the machine.

use syn::{GenericArgument, PathArguments, PathSegment, Type};

use super::usage::{Take, Usage};
use crate::lower::cfg::Cfg;
use crate::lower::facts::{Assume, Facts};
use crate::lower::pauses::acts_when_dropped;
use crate::resolve::program::{Code, Decision, END, PredicateKind, Program, START};
use crate::syntax::tokens::{name_of, text};
use crate::syntax::{bindings, is_plain};

pub struct InPlace {
    pub variable: usize,
    /// One for each state.
    pub access: Vec<Access>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    None,
    Reference,
    /// The step has an ordinary variable. It needs the value `before`, and gives one back `after`.
    Value {
        before: bool,
        after: bool,
    },
}

/// Why a variable that may be large is moved out and back.
#[derive(Clone, Copy)]
pub enum Moved {
    /// This predicate names it where a reference cannot stand.
    InPredicate(usize),
    /// This state may move it while the other variable borrows from it.
    Lent { state: usize, holder: usize },
    /// It cannot be told whether it has a whole value after this state.
    Uncertain(usize),
    /// The machine has a derive that could tell the difference.
    Derived,
    /// It must be dropped between two variables that do move.
    DropOrder,
}

struct Planner<'a> {
    program: &'a Program<'a>,
    cfg: &'a Cfg,
    facts: &'a Facts,
    pauses: &'a [(usize, Vec<usize>)],
    variable: usize,
    /// One for each state.
    usages: Vec<Usage>,
}

/// `None` for a variable that is small, or that none of the `pauses` holds.
pub fn in_place(
    program: &Program<'_>,
    cfg: &Cfg,
    pauses: &[(usize, Vec<usize>)],
    variable: usize,
) -> Option<Result<InPlace, Moved>> {
    program.variables[variable].ty.as_ref().filter(|ty| !is_small(ty))?;
    pauses.iter().find(|pause| pause.1.contains(&variable))?;
    let name = program.variable_name(variable);
    // Unlike the place that a guard looks at, the result is moved.
    let result = program.result.clone().map(|code| Code { is_place: false, ..code });
    let usages = (0..program.flow.states.len()).map(|state| {
        let result = result.as_ref().filter(|_| state == END);
        let code = program.operation(state).map(|it| &it.code).or(result);
        code.map(|code| Usage::of(code, variable, &name)).unwrap_or_default()
    });
    let facts = cfg.facts(program, Assume::Must);
    Some(Planner { program, cfg, facts, pauses, variable, usages: usages.collect() }.plan())
}

impl Planner<'_> {
    fn plan(&self) -> Result<InPlace, Moved> {
        self.check_guards()?;
        let reached = self.cfg.graph.search([START], |_| true);
        let access =
            (0..self.usages.len()).map(|state| match state != START && reached.reaches(state) {
                true => self.access(state),
                false => Ok(Access::None),
            });
        Ok(InPlace { variable: self.variable, access: access.collect::<Result<_, _>>()? })
    }

    /// Guards always go through the reference.
    fn check_guards(&self) -> Result<(), Moved> {
        let (program, name) = (self.program, self.program.variable_name(self.variable));
        let binds =
            |pat| bindings(pat).iter().any(|it| !name_of(it).starts_with(char::is_uppercase));
        let decisions =
            self.cfg.nodes.iter().flat_map(|it| &it.next).flat_map(|it| it.nodes(&self.cfg.shared));
        let destructured: Vec<_> = decisions
            .filter(|it| matches!(it, Decision::Match(_, arms) if arms.iter().any(|arm| binds(&arm.pat))))
            .map(|it| it.asks()[0])
            .collect();
        for (id, predicate) in program.predicates.iter().enumerate() {
            let is_destructured = destructured.contains(&id)
                || matches!(&predicate.kind, PredicateKind::Let(pat) if binds(pat));
            let code = &predicate.code;
            let may_move =
                is_destructured && code.is_place && !text(&code.tokens).contains(['[', '(']);
            if Usage::of(code, self.variable, &name).is_unclear
                || may_move && code.effects.mentions.contains(&self.variable) && !self.is_plain()
            {
                return Err(Moved::InPredicate(id));
            }
        }
        Ok(())
    }

    fn is_plain(&self) -> bool {
        self.program.variables[self.variable].is_plain()
    }

    fn access(&self, state: usize) -> Result<Access, Moved> {
        let (facts, variable, usage) = (self.facts, self.variable, &self.usages[state]);
        let (before, after) =
            (facts.is_live_before(state, variable), facts.is_live_after(state, variable));
        if before && !facts.is_assigned_before(state, variable)
            || after && !facts.is_assigned_after(state, variable)
        {
            return Err(Moved::Uncertain(state));
        }
        let Some(effects) =
            self.program.effects(state).filter(|it| it.mentions.contains(&variable))
        else {
            return Ok(Access::None);
        };
        let is_number = |take: &Take| self.usages.iter().any(|it| it.numbers.contains(&take.path));
        let mut takes = usage.takes.iter().filter(|it| !self.is_plain() && !is_number(it));
        let is_borrow = |take: &Take| {
            !take.may_leave && !self.refills(state, take) && self.is_needed_after(state, take)
        };
        if before && !usage.is_unclear && takes.clone().all(is_borrow) {
            return Ok(Access::Reference);
        }
        if after
            && !effects.surely_assigns(variable)
            && !takes.all(|it| self.is_needed_after(state, it))
        {
            return Err(Moved::Uncertain(state));
        }
        match self.holder_around(state).filter(|_| before || after) {
            Some(holder) => Err(Moved::Lent { state, holder }),
            None => Ok(Access::Value { before, after }),
        }
    }

    /// Whether the state may assign what has been taken.
    fn refills(&self, state: usize, take: &Take) -> bool {
        let overlaps = |fill: &Vec<String>| {
            take.path.starts_with(fill) || take.is_partial && fill.starts_with(&take.path)
        };
        self.program.effects(state).is_some_and(|it| it.may_assign.contains(&self.variable))
            || self.usages.get(state).is_some_and(|it| it.fills.iter().any(overlaps))
    }

    /// Whether rustc would refuse the program if the place were gone after `state`.
    fn is_needed_after(&self, state: usize, take: &Take) -> bool {
        let Planner { program, cfg, variable, .. } = *self;
        let keeps = |node: usize| node < self.usages.len() && !self.refills(node, take);
        let paths = cfg.graph.search(cfg.graph.successors(state).iter().copied(), keeps);
        let is_asked = |node| {
            cfg.guard_effects(program, node).iter().any(|it| it.reads.contains_key(&variable))
        };
        let is_read = |node| {
            cfg.effects(program, node).is_some_and(|it| it.reads.contains_key(&variable))
                || keeps(node) && is_asked(node)
        };
        let mut later = (0..cfg.nodes.len()).filter(|&node| paths.reaches(node));
        self.pauses.iter().any(|(pause, held)| paths.reaches(*pause) && held.contains(&variable))
            || take.path.is_empty() && !take.is_partial && (is_asked(state) || later.any(is_read))
    }

    /// A variable that may borrow from this one when the state begins or ends.
    fn holder_around(&self, state: usize) -> Option<usize> {
        let Planner { program, facts, variable, .. } = *self;
        let effects = || program.operations.iter().map(|it| &it.code.effects);
        let holders: Vec<_> = (0..program.variables.len())
            .filter(|&id| id != variable && self.may_borrow(id))
            .collect();
        let mut neighbours =
            effects().filter(|it| it.mentions.contains(&variable)).flat_map(|it| &it.mentions);
        neighbours.find(|id| holders.contains(id))?;
        holders.into_iter().find(|&id| {
            let it = &program.variables[id];
            let ty = text(&it.ty);
            let borrows_when_dropped = acts_when_dropped(it)
                && (it.ty.is_none()
                    || ["'", "Guard", "Ref", "Drain"].iter().any(|it| ty.contains(it)));
            facts.is_live_before(state, id)
                || facts.is_live_after(state, id)
                || borrows_when_dropped
        })
    }

    fn may_borrow(&self, id: usize) -> bool {
        let (program, it) = (self.program, &self.program.variables[id]);
        let is_assigned =
            program.operations.iter().any(|it| it.code.effects.may_assign.contains(&id));
        // What is held and never replaced cannot borrow from another variable.
        let is_held = self.pauses.iter().any(|pause| pause.1.contains(&id));
        let Some(ty) = it.ty.as_ref().map(text) else { return true };
        let is_input = program.source.operations.iter().any(|it| text(&it.input) == ty);
        match ty.contains(['&', '\'']) {
            _ if it.is_output() => false,
            true => is_assigned || !is_held,
            // A type can hide a lifetime, unless it is that of a field.
            false => acts_when_dropped(it) && !is_held && !is_input,
        }
    }
}

/// Whether a value of the type surely has just a few words.
fn is_small(ty: &Type) -> bool {
    const POINTERS: [&str; 11] = [
        "Arc",
        "BTreeMap",
        "BTreeSet",
        "BinaryHeap",
        "Box",
        "HashMap",
        "HashSet",
        "Rc",
        "String",
        "Vec",
        "VecDeque",
    ];
    match ty {
        Type::Paren(it) => is_small(&it.elem),
        Type::Group(it) => is_small(&it.elem),
        Type::Tuple(it) => it.elems.iter().all(is_small),
        Type::Array(_) | Type::Macro(_) => false,
        Type::Path(it) => it.path.segments.last().is_some_and(|last| {
            let (name, arguments) = (name_of(&last.ident), type_arguments(last));
            let expected =
                if name == "String" { 0 } else { 1 + usize::from(name.ends_with("Map")) };
            match &arguments[..] {
                [Some(inner)] if name == "Option" => is_small(inner),
                [] if name != "String" => is_plain(ty),
                _ => POINTERS.contains(&&*name) && arguments.len() == expected,
            }
        }),
        _ => true,
    }
}

/// `None` for an argument that is no type.
fn type_arguments(segment: &PathSegment) -> Vec<Option<&Type>> {
    let PathArguments::AngleBracketed(it) = &segment.arguments else { return Vec::new() };
    it.args
        .iter()
        .map(|it| if let GenericArgument::Type(ty) = it { Some(ty) } else { None })
        .collect()
}
