//! The installed files, and programs built against them.

use std::{env, fs};

use crate::installation::{Host, Workshop, make, output, root, shell};
use crate::manual;

pub const C: &str = "cc -std=c99 -pedantic -Wall -Wextra -Werror $(pkg-config --cflags recurra)";
pub const CPP: &str = "c++ -std=c++17 -pedantic -Wall -Wextra -Werror $(pkg-config --cflags recurra)";
pub const SHARED: &str = r#"$(pkg-config --libs recurra) -Wl,-rpath,"$PREFIX/lib""#;
const STATIC: &str = r#""$PREFIX/lib/librecurra.a" -Wl,--as-needed,--gc-sections $(pkg-config --static --libs-only-l recurra) -L"$PREFIX/lib""#;

/// The start of a command line. Rayon's list of threads has tagged pointers, which Valgrind calls possibly lost.
pub fn checker() -> &'static str {
    if Host::Valgrind.is_present() {
        "valgrind -q --error-exitcode=9 --leak-check=full --fair-sched=yes \
         --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect"
    } else {
        ""
    }
}

#[test]
fn the_header_is_current() {
    let folder = root().join("ffi");
    let config = cbindgen::Config::from_file(folder.join("cbindgen.toml")).unwrap();
    let mut header = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(folder.join("src/c/mod.rs"))
        .generate()
        .unwrap()
        .write(&mut header);
    let path = folder.join("include/recurra.h");
    if env::var_os("RECURRA_UPDATE_HEADER").is_some() {
        fs::write(&path, &header).unwrap();
    }
    assert!(fs::read(path).unwrap() == header, "recurra.h has drifted; run this test with RECURRA_UPDATE_HEADER=1");
}

#[test]
fn only_our_symbols_are_exported_under_a_versioned_name() {
    let workshop = Workshop::new();
    assert!(workshop.run(r#"readelf -d "$PREFIX/lib/librecurra.so""#).contains("[librecurra.so.0]"));
    let header = fs::read_to_string(root().join("ffi/include/recurra.h")).unwrap();
    let symbols = workshop.run(r#"nm -DC --defined-only "$PREFIX/lib/librecurra.so" | cut -d' ' -f3-"#);
    assert!(symbols.contains("recurra_run\n") && symbols.contains("recurra::v0::version"));
    for symbol in symbols.lines() {
        let name = symbol.rsplit(" for ").next().unwrap();
        assert!(name.starts_with("recurra::v0::") || header.contains(&format!("{name}(")), "{symbol} is exported");
    }
}

#[test]
fn the_examples_run_clean_shared_and_static() {
    let (workshop, checker) = (Workshop::new(), checker());
    for (compiler, source, section) in [(C, "lfsr.c", "C"), (CPP, "relations.cpp", "C++")] {
        workshop.run(&format!("{compiler} -c ffi/examples/{source} -o example.o"));
        for libraries in [SHARED, STATIC] {
            let printed = workshop.run(&format!("{compiler} example.o -o example {libraries}; {checker} ./example"));
            assert_eq!(printed, manual::block(section, "text"));
            assert_eq!(workshop.run("readelf -d example").contains("librecurra"), libraries == SHARED);
        }
    }
}

/// The programs assert, and print nothing else; so the library printed nothing either.
pub fn passes(compiler: &str, program: &str, libraries: &str, checker: &str) {
    let build = format!(r#"{compiler} "$ROOT/ffi/tests/{program}" -o program -pthread {libraries}"#);
    assert_eq!(Workshop::new().run(&format!("{build}; {checker} ./program")), "finished\n");
}

#[test]
fn the_c_interface_works() {
    passes(C, "programs/tasks.c", SHARED, checker());
}

#[test]
fn the_cpp_interface_works() {
    passes(CPP, "programs/tasks.cpp", SHARED, checker());
}

/// Otherwise `make` would compile the library again after `cargo build --release`.
#[test]
fn the_c_interface_turns_on_no_feature_of_the_commands_dependencies() {
    let tree = |packages: &str| {
        let script = format!(
            "{} tree --offline --edges normal,build --prefix none --format '{{p}} [{{f}}]' {packages}",
            env!("CARGO")
        );
        output(&mut shell(&script, root())).replace(" (*)", "")
    };
    let both = tree("--package recurra --package recurra-ffi");
    for package in tree("--package recurra").lines() {
        assert!(both.lines().any(|line| line == package), "{package} has other features beside recurra-ffi");
    }
}

/// No Mac runs these tests, so this reads the commands that one would run.
#[test]
fn the_commands_for_macos_use_nothing_of_gnu_or_elf() {
    let commands = output(&mut make("make --dry-run --always-make install SYSTEM=Darwin PREFIX=/opt/recurra"));
    assert!(commands.contains("-install_name @rpath/librecurra.0.dylib") && commands.contains("lib/librecurra.dylib"));
    for foreign in ["librecurra.so", "-soname", "whole-archive", "ORIGIN", "stdc++", "install -D", "/dev/stdin"] {
        assert!(!commands.contains(foreign), "{foreign} in {commands}");
    }
}

#[test]
fn threads_forks_and_unloading_are_safe() {
    passes(C, "programs/process.c", r#"-ldl -DLIBRARY="\"$PREFIX/lib/librecurra.so\"""#, "");
}

#[test]
fn a_staged_installation_is_whole_and_is_removed_whole() {
    let workshop = Workshop::new();
    let run = |goal: &str| {
        let script = format!(r#"make -s {goal} PREFIX='/opt/R & D' DESTDIR="$STAGE/stage""#);
        output(make(&script).env("STAGE", workshop.path()))
    };
    let files = |folder: &str| workshop.run(&format!("cd {folder}; find . ! -type d | sort"));
    run("install");
    assert_eq!(files("stage/opt/R*"), files(r#""$PREFIX""#));
    assert!(workshop.run("cat stage/opt/R*/lib/pkgconfig/recurra.pc").starts_with("libdir=/opt/R & D/lib\n"));
    assert_eq!(workshop.run("grep -rIl '@[A-Z]*DIR@' stage || true"), "");
    run("uninstall");
    assert_eq!(workshop.run("find stage -name '*recurra*' -o ! -type d"), "");
}
