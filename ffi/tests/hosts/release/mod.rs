//! What was written against Recurra 0.1 still works. `tests/released/` holds its headers, programs and plugin scripts.

mod rust;

use std::fs;

use crate::installation::{Host, Workshop, root};
use crate::packaging::{C, CPP, SHARED, checker, passes};
use crate::plugins;

/// A program that was compiled then, and the same source compiled now.
fn still_runs(compiler: &str, program: &str) {
    let then = compiler.replace("$(pkg-config --cflags recurra)", r#"-I"$ROOT/ffi/tests/released/include""#);
    assert_ne!(then, compiler);
    passes(&then, program, SHARED, checker());
    passes(compiler, program, SHARED, "");
}

#[test]
fn c() {
    still_runs(C, "released/calls.c");
}

#[test]
fn cpp() {
    still_runs(CPP, "released/calls.cpp");
}

#[test]
fn symbols() {
    let exported = Workshop::new().run(r#"nm -D --defined-only "$PREFIX/lib/librecurra.so" | cut -d' ' -f3"#);
    for symbol in fs::read_to_string(root().join("ffi/tests/released/symbols.txt")).unwrap().lines() {
        assert!(exported.lines().any(|line| line == symbol), "{symbol} is no longer exported");
    }
}

#[test]
fn singular() {
    plugins::passes(Host::Singular, "ffi/tests/released/test.sing");
}

#[test]
fn macaulay2() {
    plugins::passes(Host::Macaulay2, "ffi/tests/released/test.m2");
}

#[test]
fn gp() {
    plugins::passes(Host::Gp, "ffi/tests/released/test.gp");
}

#[test]
fn cocoa_5() {
    plugins::passes(Host::CoCoA, "ffi/tests/released/test.cocoa5");
}

#[test]
fn cocoalib() {
    plugins::passes(Host::CoCoALib, "ffi/tests/released/cocoa.cpp");
}
