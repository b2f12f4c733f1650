//! Each folder of the library imports only from those above it in the table of `docs/architecture.md`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

struct Layer {
    name: String,
    code: String,
    /// What the crate's root exports from it.
    exports: Vec<String>,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The source under a path, without comments, tests, and the re-exports that keep a released path.
fn code(path: &Path) -> String {
    if path.is_dir() {
        let paths = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
        return paths.filter(|path| !path.ends_with("tests.rs")).map(|path| code(&path)).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let text = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let counts = |line: &&str| !line.trim_start().starts_with("//") && !line.starts_with("pub use crate::");
    text.lines().filter(counts).flat_map(|line| [line, "\n"]).collect()
}

fn layers() -> Vec<Layer> {
    let root = code(Path::new("src/lib.rs"));
    let page = fs::read_to_string("docs/architecture.md").unwrap();
    let rows = page.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("/` |"));
    let names: Vec<&str> = rows.map(|(name, _)| name).take_while(|name| !name.starts_with("bin")).collect();
    let paths = fs::read_dir("src").unwrap().map(|entry| entry.unwrap().path());
    for folder in paths.filter(|path| path.is_dir() && !path.ends_with("bin")) {
        assert!(names.iter().any(|name| folder.ends_with(name)), "the table lacks {}", folder.display());
    }
    let layer = |name: &str| {
        let exported = root.split("pub use ").filter_map(|rest| rest.strip_prefix(name)?.strip_prefix("::"));
        Layer {
            name: name.into(),
            code: code(&Path::new("src").join(name)),
            exports: exported.flat_map(|rest| words(rest.split(';').next().unwrap())).map(String::from).collect(),
        }
    };
    names.into_iter().map(layer).collect()
}

/// The first name in each path from the crate's root.
fn imports(code: &str) -> BTreeSet<&str> {
    let mut names = BTreeSet::new();
    for path in code.split("crate::").skip(1) {
        let list = path.strip_prefix('{').map(|list| list.split(';').next().unwrap());
        names.extend(
            list.unwrap_or(path).split(',').take(list.map_or(1, |_| usize::MAX)).filter_map(|item| words(item).next()),
        );
    }
    names
}

/// The names of the types and functions that some code declares.
fn declared<'a>(code: &'a str, keywords: &[&str]) -> BTreeSet<&'a str> {
    let pieces: Vec<&str> = code.split_whitespace().collect();
    pieces.windows(2).filter(|pair| keywords.contains(&pair[0])).filter_map(|pair| words(pair[1]).next()).collect()
}

/// The methods that some code gives to the types of other folders.
fn foreign_methods(code: &str) -> BTreeSet<&str> {
    let own = declared(code, &["struct", "enum", "trait", "type"]);
    let mut methods = BTreeSet::new();
    for block in code.split("\nimpl ").skip(1) {
        let (head, body) = block.split_once('{').unwrap();
        if !head.contains(" for ") && !words(head).any(|word| own.contains(word)) {
            methods.extend(declared(body.split("\n}").next().unwrap(), &["fn"]));
        }
    }
    methods
}

#[test]
fn imports_point_up_the_list() {
    let layers = layers();
    let mut faults = Vec::new();
    for (position, layer) in layers.iter().enumerate() {
        let imports = imports(&layer.code);
        let known: BTreeSet<&str> =
            layers[..=position].iter().flat_map(|layer| declared(&layer.code, &["fn"])).collect();
        for later in &layers[position + 1..] {
            let named =
                later.exports.iter().chain([&later.name]).map(String::as_str).filter(|name| imports.contains(name));
            let is_called =
                |method: &&str| [".", "::"].iter().any(|lead| layer.code.contains(&format!("{lead}{method}(")));
            let called =
                foreign_methods(&later.code).into_iter().filter(|method| !known.contains(method)).filter(is_called);
            faults.extend(named.chain(called).map(|name| format!("{} uses {name} of {}", layer.name, later.name)));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
