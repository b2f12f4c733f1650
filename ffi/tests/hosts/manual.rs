//! Each section of docs/hosts.md prints what it says.

use crate::installation::{Host, Workshop};

const MANUAL: &str = include_str!("../../../docs/hosts.md");

/// The section's first block of code in that language.
pub fn block(section: &str, language: &str) -> String {
    let (_, rest) = MANUAL.split_once(&format!("\n## {section}\n")).unwrap();
    let (_, rest) = rest.split("\n## ").next().unwrap().split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0.to_owned()
}

fn follow(section: &str, host: Option<Host>) {
    if host.is_none_or(Host::is_present) {
        assert_eq!(Workshop::new().run(&block(section, "sh")), block(section, "text"));
    }
}

#[test]
fn singular() {
    follow("Singular", Some(Host::Singular));
}

#[test]
fn macaulay2() {
    follow("Macaulay2", Some(Host::Macaulay2));
}

#[test]
fn gp() {
    follow("PARI/GP", Some(Host::Gp));
}

#[test]
fn cocoa() {
    follow("CoCoA-5", Some(Host::CoCoA));
    follow("CoCoALib", Some(Host::CoCoA));
}

#[test]
fn c() {
    follow("C", None);
}

#[test]
fn cpp() {
    follow("C++", Some(Host::CMake));
}
