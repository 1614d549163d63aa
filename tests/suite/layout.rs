//! Rules for the sources of the product's crates: no modules depend on each other in a cycle, no two
//! types share a name, the textbook knows no planner, and the runtime stays tiny.
//!
//! Sources are read whatever their `cfg`, except for test modules. Macros are not expanded, but the
//! paths in their tokens count.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, Item, ItemMod, ItemUse, Lit, UseTree};

const CRATES: [&str; 7] =
    ["src", "macro/src", "expand/src", "compiler/src", "search/src", "kernels/src", "runtime/src"];

/// Pairs of places that define the same things, for different processors or haystacks.
const TWINS: [[&str; 2]; 2] = [
    ["kernels/src/vector/x86", "kernels/src/vector/build_time"],
    ["search/src/regex/text.rs", "search/src/regex/bytes.rs"],
];

/// The segments of a path. A module is known by its path from `crate`.
type Segments = Vec<String>;

/// What a module's own items define and mention.
#[derive(Default)]
struct Module {
    items: BTreeSet<String>,
    /// The file and the name of each struct, enum, trait and type alias.
    types: Vec<(PathBuf, String)>,
    /// Each name that is imported, or `*`, and its path.
    imports: Vec<(String, Segments)>,
    mentions: Vec<Segments>,
}

/// Reads one module from one file, and its children through further readers.
struct Reader<'a> {
    modules: &'a mut BTreeMap<Segments, Module>,
    read_file: &'a dyn Fn(&Path) -> Option<String>,
    name: Segments,
    file: PathBuf,
    /// Where the files of its children are.
    folder: PathBuf,
}

impl Reader<'_> {
    fn module(&mut self) -> &mut Module {
        self.modules.entry(self.name.clone()).or_default()
    }

    fn read(&mut self) {
        self.module();
        let text = (self.read_file)(&self.file).unwrap_or_else(|| panic!("no {:?}", self.file));
        self.visit_file(&syn::parse_file(&text).unwrap());
    }

    fn import(&mut self, tree: &UseTree, prefix: &[String]) {
        let (name, last) = match tree {
            UseTree::Path(path) => return self.import(&path.tree, &join(prefix, &path.ident)),
            UseTree::Group(group) => {
                return group.items.iter().for_each(|t| self.import(t, prefix));
            }
            UseTree::Glob(_) => ("*".to_string(), "self".to_string()),
            UseTree::Rename(tree) => (tree.rename.to_string(), tree.ident.to_string()),
            UseTree::Name(tree) if tree.ident == "self" => {
                (prefix.last().unwrap().clone(), "self".to_string())
            }
            UseTree::Name(tree) => (tree.ident.to_string(), tree.ident.to_string()),
        };
        self.module().imports.push((name, join(prefix, last)));
    }

    /// Records each run of names joined by `::`, other than a field or a method.
    fn scan(&mut self, tokens: TokenStream) {
        let mut punctuation = String::new();
        let mut follows_name = false;
        for token in tokens {
            let is_name = matches!(token, TokenTree::Ident(_));
            match token {
                TokenTree::Punct(punct) => {
                    punctuation.push(punct.as_char());
                    continue;
                }
                TokenTree::Group(group) => self.scan(group.stream()),
                TokenTree::Ident(name) if follows_name && punctuation == "::" => {
                    self.module().mentions.last_mut().unwrap().push(name.to_string());
                }
                TokenTree::Ident(name) => {
                    let is_member = punctuation.ends_with('.') && !punctuation.ends_with("..");
                    let first = if is_member { format!(".{name}") } else { name.to_string() };
                    self.module().mentions.push(vec![first]);
                }
                TokenTree::Literal(_) => {}
            }
            follows_name = is_name;
            punctuation.clear();
        }
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item(&mut self, item: &Item) {
        let (name, is_type) = match item {
            Item::Struct(item) => (Some(&item.ident), true),
            Item::Enum(item) => (Some(&item.ident), true),
            Item::Trait(item) => (Some(&item.ident), true),
            Item::Type(item) => (Some(&item.ident), true),
            Item::Fn(item) => (Some(&item.sig.ident), false),
            Item::Const(item) => (Some(&item.ident), false),
            Item::Static(item) => (Some(&item.ident), false),
            Item::Macro(item) => (item.ident.as_ref(), false),
            _ => (None, false),
        };
        if let Some(name) = name {
            self.module().items.insert(name.to_string());
            if is_type {
                let file = self.file.clone();
                self.module().types.push((file, name.to_string()));
            }
        }
        if !matches!(item, Item::Mod(_) | Item::Use(_)) {
            self.scan(item.to_token_stream());
        }
        visit::visit_item(self, item);
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        self.import(&item.tree, &[]);
    }

    fn visit_item_mod(&mut self, item: &ItemMod) {
        if item.attrs.iter().any(is_for_tests) {
            return;
        }
        let mut folder = self.folder.join(item.ident.to_string());
        let mut file = self.file.clone();
        if let Some(path) = item.attrs.iter().find_map(path_attribute) {
            file.set_file_name(path);
            folder = file.parent().unwrap().into();
        } else if item.content.is_none() {
            file = folder.with_extension("rs");
            if (self.read_file)(&file).is_none() {
                file = folder.join("mod.rs");
            }
        }
        let name = join(&self.name, &item.ident);
        let mut child =
            Reader { modules: self.modules, read_file: self.read_file, name, file, folder };
        child.module();
        match &item.content {
            Some((_, items)) => items.iter().for_each(|item| child.visit_item(item)),
            None => child.read(),
        }
    }
}

fn join(prefix: &[String], last: impl ToString) -> Segments {
    [prefix, &[last.to_string()]].concat()
}

fn is_for_tests(attribute: &Attribute) -> bool {
    attribute.meta.to_token_stream().to_string().replace(' ', "") == "cfg(test)"
}

fn path_attribute(attribute: &Attribute) -> Option<String> {
    let pair = attribute.meta.require_name_value().ok()?;
    match &pair.value {
        Expr::Lit(syn::ExprLit { lit: Lit::Str(path), .. }) if pair.path.is_ident("path") => {
            Some(path.value())
        }
        _ => None,
    }
}

/// What a path can name.
enum Target {
    Module(Segments),
    /// An item that this module defines.
    ItemOf(Segments),
}

/// The modules of one crate.
struct Crate(BTreeMap<Segments, Module>);

impl Crate {
    fn read(folder: &str, read_file: &dyn Fn(&Path) -> Option<String>) -> Self {
        let mut modules = BTreeMap::new();
        let name = vec!["crate".to_string()];
        let file = Path::new(folder).join("lib.rs");
        Reader { modules: &mut modules, read_file, name, file, folder: folder.into() }.read();
        Self(modules)
    }

    /// All that `path` may name in `module`, through any number of imports. `open` has the lookups
    /// that are under way, since imports can refer to each other.
    fn resolve(&self, module: &[String], path: &[String], open: &[Segments]) -> Vec<Target> {
        let Some((first, rest)) = path.split_first() else {
            return vec![Target::Module(module.to_vec())];
        };
        // Where a function and a module share a name, `name::more` is in the module.
        if !rest.is_empty() && self.0.contains_key(&join(module, first)) {
            return self.resolve(&join(module, first), rest, open);
        }
        let mut targets = Vec::new();
        for target in self.look_up(module, first, open) {
            match target {
                Target::Module(inner) => targets.extend(self.resolve(&inner, rest, open)),
                item => targets.push(item),
            }
        }
        targets
    }

    fn look_up(&self, module: &[String], name: &str, open: &[Segments]) -> Vec<Target> {
        let child = join(module, name);
        let Some(contents) = self.0.get(module).filter(|_| !open.contains(&child)) else {
            return Vec::new();
        };
        let mut targets = match name {
            "crate" => return vec![Target::Module(module[..1].to_vec())],
            "super" => return vec![Target::Module(module[..module.len() - 1].to_vec())],
            "self" => return vec![Target::Module(module.to_vec())],
            _ if self.0.contains_key(&child) => vec![Target::Module(child.clone())],
            _ if contents.items.contains(name) => return vec![Target::ItemOf(module.to_vec())],
            _ => Vec::new(),
        };
        let open = [open, &[child]].concat();
        for (_, path) in contents.imports.iter().filter(|(imported, _)| imported == name) {
            targets.extend(self.resolve(module, path, &open));
        }
        if targets.is_empty() {
            for (_, path) in contents.imports.iter().filter(|(imported, _)| imported == "*") {
                targets.extend(self.resolve(module, &join(path, name), &open));
            }
        }
        targets
    }

    /// Each dependency between siblings, with a path that causes it. A parent's own items are the
    /// sibling `self`.
    fn dependencies(&self) -> BTreeMap<[Segments; 2], String> {
        let mut edges = BTreeMap::new();
        for (user, contents) in &self.0 {
            // A parent's imports may be only for others, so they count where its items mention them.
            let is_parent = self.0.keys().any(|other| other.starts_with(user) && other != user);
            let imports = contents.imports.iter().filter(|_| !is_parent).map(|(_, path)| path);
            for path in imports.chain(&contents.mentions) {
                for target in self.resolve(user, path, &[]) {
                    let Target::ItemOf(used) = target else { continue };
                    let shared = user.iter().zip(&used).take_while(|(a, b)| a == b).count();
                    let sibling = |module: &Segments| join(module, "self")[..=shared].to_vec();
                    if *user != used {
                        let cause = format!("{} uses {}", user.join("::"), path.join("::"));
                        edges.entry([sibling(user), sibling(&used)]).or_insert(cause);
                    }
                }
            }
        }
        edges
    }

    /// Every dependency that is part of a cycle.
    fn cycles(&self) -> Vec<String> {
        let edges = self.dependencies();
        let mut offenders = Vec::new();
        for ([from, to], cause) in &edges {
            let mut reached = BTreeSet::new();
            let mut stack = vec![to];
            while let Some(module) = stack.pop() {
                if reached.insert(module) {
                    stack.extend(edges.keys().filter(|[a, _]| a == module).map(|[_, b]| b));
                }
            }
            if reached.contains(from) {
                offenders.push(format!("{} -> {}: {cause}", from.join("::"), to.join("::")));
            }
        }
        offenders
    }
}

/// Each name that several types have, with their files.
fn shared_names(crates: &[Crate]) -> Vec<String> {
    let mut files_by_name = BTreeMap::<&str, Vec<&Path>>::new();
    let mut seen = BTreeSet::new();
    for (path, module) in crates.iter().flat_map(|krate| &krate.0) {
        // A file that is compiled twice still defines each of its types once.
        if seen.insert((path.last(), &module.types)) {
            for (file, name) in &module.types {
                files_by_name.entry(name).or_default().push(file);
            }
        }
    }
    let are_twins =
        |a: &Path, b: &Path| TWINS.iter().any(|[x, y]| a.starts_with(x) && b.starts_with(y));
    files_by_name.retain(|_, files| match files[..] {
        [_] => false,
        [a, b] => !are_twins(a, b) && !are_twins(b, a),
        _ => true,
    });
    files_by_name.iter().map(|(name, files)| format!("{name}: {files:?}")).collect()
}

fn product_crate(folder: &str) -> Crate {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    Crate::read(folder, &|file| std::fs::read_to_string(root.join(file)).ok())
}

fn sample(source: &str) -> Crate {
    Crate::read("sample", &|_| Some(source.to_string()))
}

#[test]
fn no_modules_form_a_cycle() {
    let mut offenders = Vec::new();
    for folder in CRATES {
        let cycles = product_crate(folder).cycles();
        offenders.extend(cycles.iter().map(|edge| format!("{folder}: {edge}")));
    }
    assert!(offenders.is_empty(), "these form cycles:\n{}", offenders.join("\n"));
}

#[test]
fn nothing_else_in_the_compiler_uses_the_planners() {
    let dependencies = product_crate("compiler/src").dependencies();
    assert!(dependencies.keys().any(|[user, _]| user[1..] == ["plan"]));
    let uses = dependencies.iter().filter(|([_, used], _)| used[1..] == ["plan"]);
    assert_eq!(uses.map(|(_, cause)| cause).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_runtime_is_tiny_without_the_reverse_direction() {
    let mut pending = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("../runtime/src")];
    let mut lines = 0;
    while let Some(path) = pending.pop() {
        if path.is_dir() && !path.ends_with("describe") {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let is_code = |line: &&str| !line.is_empty() && !line.starts_with("//");
            lines += std::fs::read_to_string(path)
                .unwrap()
                .lines()
                .map(str::trim)
                .filter(is_code)
                .count();
        }
    }
    assert!((1000..=2200).contains(&lines), "it has {lines} lines of code");
}

#[test]
fn no_two_types_share_a_name() {
    let offenders = shared_names(&CRATES.map(product_crate));
    assert!(offenders.is_empty(), "these share a name:\n{}", offenders.join("\n"));
}

#[test]
fn a_cycle_is_found_however_it_is_written() {
    let b = "mod b { pub struct B(crate::a::A); }";
    assert_eq!(
        sample(&format!("mod a {{ use super::b::B; pub struct A; }} {b}")).cycles(),
        [
            "crate::a -> crate::b: crate::a uses super::b::B",
            "crate::b -> crate::a: crate::b uses crate::a::A"
        ]
    );
    let cases = [
        (2, "pub use b::B as C; mod a { pub struct A(crate::C); }"),
        (2, "pub use b::*; mod a { use super::*; pub struct A(B); }"),
        (2, "mod a { pub use c::A; mod c { pub struct A; fn f() { m!(crate::b::B::new()) } } }"),
        (2, "mod a { use crate::b::{self}; pub struct A(b::B); }"),
        (3, "struct Own(b::B); mod a { pub struct A(super::Own); }"),
        (
            2,
            "mod a { pub struct A; mod c { fn f() { super::d::g() } } mod d { use super::c::f; fn g() {} } }",
        ),
        (0, "pub use b::B; struct Own; mod a { pub struct A(super::Own); }"),
        (0, "mod a { pub struct A; #[cfg(test)] mod tests { use crate::b::B; } }"),
    ];
    for (edges, source) in cases {
        assert_eq!(sample(&format!("{source} {b}")).cycles().len(), edges, "{source}");
    }
}

#[test]
fn a_shared_name_is_found_in_any_kind_of_type() {
    let first = sample("struct A; enum B {} mod m { trait B {} } struct C; struct D;");
    let second = sample(
        "fn f() { type A = u8; } impl T for u8 { type C = u8; } #[cfg(test)] mod tests { struct D; }",
    );
    let files = r#"["sample/lib.rs", "sample/lib.rs"]"#;
    assert_eq!(shared_names(&[first, second]), [format!("A: {files}"), format!("B: {files}")]);
}
