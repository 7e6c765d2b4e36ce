//! No file of `src/` imports itself by way of others.
//!
//! A name counts as imported from the file that defines it, through any `pub use`. Tests may import what they like.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A path from the crate's root, such as `["render", "tptp"]`.
type Name = Vec<String>;

/// For each module with a file, the paths that it mentions. One that a `use` binds comes with the name that it gets.
type Modules = BTreeMap<Name, Vec<(Name, Option<String>)>>;

#[test]
fn no_file_is_in_an_import_circle() {
    let mut modules = Modules::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut modules);
    assert!(modules.contains_key(&vec!["syntax".to_owned()]));
    let circles = circles(&modules);
    assert!(circles.is_empty(), "these files import each other: {circles:#?}");
}

#[test]
fn a_circle_is_found_through_a_re_export_and_in_a_path_outside_a_use() {
    let circles_with = |last: &str| {
        let files = [
            ("a", "mod b; mod c; pub use b::{B as Renamed}; pub use c::C;"),
            ("a/b", "use super::{C, c::Other}; pub struct B;"),
            ("a/c", last),
        ];
        let module = |(name, text): (&str, &str)| {
            let name: Name = name.split('/').map(str::to_owned).collect();
            (name.clone(), mentions(&name, text))
        };
        circles(&files.map(module).into())
    };
    assert_eq!(circles_with("fn f() -> crate::a::Renamed {}"), [vec!["a/b".to_owned(), "a/c".to_owned()]].into());
    assert!(
        circles_with("// super::b\nconst S: &str = \"super::b\";\n#[cfg(test)]\nmod tests { use crate::a::b; }")
            .is_empty()
    );
}

fn read(folder: &Path, parent: &[String], modules: &mut Modules) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let name = if stem == "mod" || stem == "lib" {
            parent.to_vec()
        } else {
            [parent, std::slice::from_ref(&stem)].concat()
        };
        if ["tests", "fixture", "main"].contains(&&*stem) {
            continue;
        } else if path.is_dir() {
            read(&path, &name, modules);
        } else if path.extension().is_some_and(|it| it == "rs") {
            modules.insert(name.clone(), mentions(&name, &fs::read_to_string(path).unwrap()));
        }
    }
}

/// Words, `::` and single marks, without comments, strings and the tests at the end.
fn tokens(text: &str) -> Vec<&str> {
    let (mut rest, mut tokens) = (text.split("#[cfg(test)]\nmod tests {").next().unwrap(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let mut is_escaped = false;
        let is_closing = |c| (!is_escaped && c == '"', is_escaped = !is_escaped && c == '\\').0;
        let length = match first {
            '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            ':' if rest.starts_with("::") => 2,
            '\'' if rest.starts_with("'\"'") || rest.starts_with("'\\\"") => 3,
            'r' if rest.starts_with("r#\"") => rest[3..].find("\"#").unwrap() + 5,
            '"' => rest[1..].find(is_closing).unwrap() + 2,
            _ if is_word(first) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        tokens.extend((!first.is_whitespace() && !rest.starts_with("//")).then_some(&rest[..length]));
        rest = &rest[length..];
    }
    tokens
}

fn mentions(module: &Name, text: &str) -> Vec<(Name, Option<String>)> {
    let (tokens, mut found) = (tokens(text), Vec::new());
    let mut rest = &tokens[..];
    while let [before, after @ ..] = rest {
        rest = after;
        if *before != "::" && rest.get(1) == Some(&"::") {
            let mut paths = Vec::new();
            tree(&mut rest, module.clone(), &mut paths);
            found.extend(paths.into_iter().map(|(path, name)| (path, (*before == "use").then_some(name))));
        }
    }
    found
}

/// Reads `a::{b, c::D as E}` below `path`.
fn tree(rest: &mut &[&str], mut path: Name, paths: &mut Vec<(Name, String)>) {
    while let Some(&token) = rest.split_off_first() {
        match token {
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            "{" => {
                while rest[0] != "}" {
                    tree(rest, path.clone(), paths);
                    *rest = rest.strip_prefix(&[","]).unwrap_or(rest);
                }
                return *rest = &rest[1..];
            }
            _ => path.push(token.to_owned()),
        }
        let Some(after) = rest.strip_prefix(&["::"]) else { break };
        *rest = after;
    }
    let name = match **rest {
        ["as", name, ..] => (name.to_owned(), *rest = &rest[2..]).0,
        _ => path.last().cloned().unwrap_or_default(),
    };
    paths.push((path, name));
}

/// The module that defines what a path names.
fn home<'a>(modules: &'a Modules, path: &[String]) -> &'a Name {
    let (module, mentions) = (0..=path.len()).rev().find_map(|length| modules.get_key_value(&path[..length])).unwrap();
    let Some((item, inner)) = path[module.len()..].split_first() else { return module };
    match mentions.iter().find(|(source, name)| name.as_ref() == Some(item) && source.get(module.len()) != Some(item)) {
        Some((source, _)) => home(modules, &[source, inner].concat()),
        None => module,
    }
}

fn circles(modules: &Modules) -> BTreeSet<Vec<String>> {
    let imports = |(module, mentions): (&'_ Name, &Vec<(Name, Option<String>)>)| {
        // To name a folder imports nothing from it yet.
        let is_folder = |path: &Name| modules.range(path.clone()..).nth(1).is_some_and(|next| next.0.starts_with(path));
        let items = mentions.iter().filter(|(path, _)| !(modules.contains_key(path) && is_folder(path)));
        (module.clone(), BTreeSet::from_iter(items.map(|(path, _)| home(modules, path))))
    };
    let imports: BTreeMap<Name, BTreeSet<&Name>> = modules.iter().map(imports).collect();
    let reached = |start: &Name| {
        let (mut reached, mut open) = (BTreeSet::new(), vec![imports.get_key_value(start).unwrap().0]);
        while let Some(module) = open.pop() {
            open.extend(imports[module].iter().filter(|&&next| reached.insert(next)));
        }
        reached
    };
    let reached: BTreeMap<&Name, BTreeSet<&Name>> = modules.keys().map(|module| (module, reached(module))).collect();
    let circle = |(module, others): (&&Name, &BTreeSet<&Name>)| {
        Vec::from_iter(others.iter().filter(|&other| reached[other].contains(module)).map(|other| other.join("/")))
    };
    reached.iter().map(circle).filter(|circle| circle.len() > 1).collect()
}
