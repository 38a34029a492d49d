//! The shape that `docs/architecture.md` promises: no arrow backwards, and no circle of files.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use syn::{Item, UseTree, Visibility};
use trace_core::graph::Graph;

type ModulePath = Vec<String>;

struct Module {
    path: ModulePath,
    defines: BTreeSet<String>,
    /// From the crate's root. Re-exports are left out.
    imports: Vec<ModulePath>,
}

/// Adds the module and all below it, in the order of their declarations.
fn read(path: ModulePath, modules: &mut Vec<Module>) {
    let base = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(path.join("/"));
    let files =
        [base.join(if path.is_empty() { "lib.rs" } else { "mod.rs" }), base.with_extension("rs")];
    let text = files.iter().find_map(|file| fs::read_to_string(file).ok()).unwrap();
    let (mut module, mut children) =
        (Module { path, defines: BTreeSet::new(), imports: Vec::new() }, Vec::new());
    for item in syn::parse_file(&text).unwrap().items {
        let name = match item {
            Item::Mod(it) if it.content.is_none() && it.ident != "tests" => {
                children.push([module.path.clone(), vec![it.ident.to_string()]].concat());
                continue;
            }
            Item::Use(it) if matches!(it.vis, Visibility::Inherited) => {
                flatten(&it.tree, module.path.clone(), &mut module.imports);
                continue;
            }
            Item::Const(it) => it.ident,
            Item::Enum(it) => it.ident,
            Item::Fn(it) => it.sig.ident,
            Item::Struct(it) => it.ident,
            Item::Trait(it) => it.ident,
            Item::Type(it) => it.ident,
            _ => continue,
        };
        module.defines.insert(name.to_string());
    }
    modules.push(module);
    children.into_iter().for_each(|child| read(child, modules));
}

fn flatten(tree: &UseTree, mut path: ModulePath, found: &mut Vec<ModulePath>) {
    match tree {
        UseTree::Path(it) => {
            match &*it.ident.to_string() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                name => path.push(name.to_owned()),
            }
            flatten(&it.tree, path, found);
        }
        UseTree::Group(it) => it.items.iter().for_each(|it| flatten(it, path.clone(), found)),
        UseTree::Name(syn::UseName { ident }) | UseTree::Rename(syn::UseRename { ident, .. }) => {
            path.extend((ident != "self").then(|| ident.to_string()));
            found.push(path);
        }
        UseTree::Glob(_) => found.push(path),
    }
}

/// The module that an import is, or that defines it. `None` for another crate's.
fn source_of(import: &ModulePath, modules: &[Module]) -> Option<usize> {
    modules.iter().position(|it| it.path == *import).or_else(|| {
        let (name, parent) = import.split_last()?;
        modules.iter().position(|it| it.path.starts_with(parent) && it.defines.contains(name))
    })
}

#[test]
fn imports_lead_only_to_earlier_stages_and_never_in_a_circle() {
    let mut modules = Vec::new();
    read(Vec::new(), &mut modules);
    let sources = modules.iter().enumerate().map(|(id, module)| {
        let sources = module.imports.iter().filter_map(|it| source_of(it, &modules));
        sources.filter(|&source| source != id).collect()
    });
    let (graph, name) = (Graph::new(sources.collect()), |id: usize| modules[id].path.join("::"));
    let stage =
        |id: usize| modules.iter().position(|it| it.path.first() == modules[id].path.first());
    let arrows = (0..modules.len())
        .flat_map(|from| graph.successors(from).iter().map(move |&to| (from, to)));
    assert!(arrows.clone().count() > modules.len());

    let backwards: Vec<_> = arrows
        .filter(|&(from, to)| stage(to) > stage(from))
        .map(|it| (name(it.0), name(it.1)))
        .collect();
    assert_eq!(backwards, []);
    let circles: Vec<Vec<_>> =
        graph.circles().into_iter().map(|it| it.into_iter().map(name).collect()).collect();
    assert_eq!(circles, Vec::<Vec<String>>::new());
}
