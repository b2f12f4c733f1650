//! Installing what Cargo has just built, finding the hosts, and running shell scripts.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use tempfile::TempDir;

use crate::manual;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Installed by the manual's own commands, unless `RECURRA_TEST_PREFIX` names an installation.
pub static PREFIX: LazyLock<PathBuf> = LazyLock::new(|| {
    if let Some(prefix) = env::var_os("RECURRA_TEST_PREFIX") {
        return prefix.into();
    }
    let home = Path::new(env!("CARGO_TARGET_TMPDIR")).join("home");
    let _ = fs::remove_dir_all(&home);
    output(make(&manual::block("Install", "sh")).env("HOME", &home));
    home.join(".local")
});

/// A script in which `make` takes the files of this test run, and treats warnings as errors.
pub fn make(script: &str) -> Command {
    let dependencies = env::current_exe().unwrap().parent().unwrap().to_owned();
    let profile = dependencies.parent().unwrap();
    assert!(profile.join("recurra").exists(), "the command is not built; run cargo test --workspace");
    let is_archive = |name: &str| name.starts_with("librecurra_ffi") && name.ends_with(".a");
    let archives =
        fs::read_dir(&dependencies).unwrap().flatten().filter(|file| is_archive(&file.file_name().to_string_lossy()));
    let archive = archives.max_by_key(|file| file.metadata().unwrap().modified().unwrap()).unwrap().path();
    let mut command = shell(script, root());
    command.env("BUILT", profile).env("OUT", archive.with_extension("make")).env("ARCHIVE", archive);
    command.env("CFLAGS", "-Werror").env("CXXFLAGS", "-Werror").env("MAKEFLAGS", "-j2");
    command
}

pub fn shell(script: &str, folder: &Path) -> Command {
    let mut command = Command::new("sh");
    command.args(["-ec", script]).current_dir(folder).env_remove("LD_LIBRARY_PATH");
    command
}

/// A folder outside the checkout, with a copy of the examples.
pub struct Workshop(TempDir);

impl Workshop {
    pub fn new() -> Self {
        let workshop = Self(TempDir::new().unwrap());
        workshop.run(r#"mkdir ffi; cp -r "$ROOT/ffi/examples" ffi"#);
        workshop
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn command(&self, script: &str) -> Command {
        let mut command = shell(script, self.path());
        command.env("ROOT", root()).env("PREFIX", &*PREFIX).env("PKG_CONFIG_PATH", PREFIX.join("lib/pkgconfig"));
        command.env("SINGULARPATH", PREFIX.join("share/recurra/singular"));
        command
    }

    pub fn run(&self, script: &str) -> String {
        output(&mut self.command(script))
    }
}

/// Standard output and then standard error, of a command that must succeed.
pub fn output(command: &mut Command) -> String {
    let done = command.output().unwrap();
    let text = String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned();
    assert!(done.status.success(), "{command:?}: {}\n{text}", done.status);
    text
}

pub const COCOA: &str = r#""$COCOA_ROOT/src/CoCoA-5/CoCoAInterpreter" --enable-system-cmd --no-preamble --no-prompt \
    --packageDir "$COCOA_ROOT/src/CoCoA-5/packages""#;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Host {
    Singular,
    Macaulay2,
    Gp,
    CoCoA,
    CoCoALib,
    Valgrind,
    CMake,
}

impl Host {
    /// The shell command that runs a script, with the plugin at hand.
    pub fn command(self, script: &str) -> String {
        match self {
            Self::Singular => format!("Singular -q --no-rc < {script}"),
            Self::Macaulay2 => format!("M2 --script {script}"),
            Self::Gp => format!(r#"gp -qf -s 100M "$PREFIX/share/recurra/gp/recurra.gp" < {script}"#),
            Self::CoCoA => format!(r#"{COCOA} "$PREFIX/share/recurra/cocoa/recurra.cpkg5" {script}"#),
            Self::CoCoALib => format!(
                r#"c++ -std=c++17 -Wall -Wextra -Werror {script} -o program -I"$PREFIX/share/recurra/cocoa" \
                    -isystem "$COCOA_ROOT/include" $(pkg-config --cflags --libs recurra) -Wl,-rpath,"$PREFIX/lib" \
                    "$COCOA_ROOT/lib/libcocoa.a" -lgmp; ./program"#
            ),
            Self::Valgrind | Self::CMake => unreachable!("{self:?} has no plugin"),
        }
    }

    /// Says so if it is not, or fails if it is required.
    pub fn is_present(self) -> bool {
        let (probe, needs) = match self {
            Self::Singular => ("command -v Singular && pkg-config Singular", "singular and libsingular4-dev"),
            Self::Macaulay2 => ("command -v M2", "macaulay2"),
            Self::Gp => ("command -v gp && cc -E -include pari/pari.h -x c /dev/null", "pari-gp and libpari-dev"),
            Self::CoCoA | Self::CoCoALib => {
                (r#"test -n "$COCOA_ROOT""#, "COCOA_ROOT, the folder where CoCoALib and CoCoA-5 were built")
            }
            Self::Valgrind => ("command -v valgrind", "valgrind"),
            Self::CMake => ("command -v cmake", "cmake"),
        };
        let present = shell(probe, root()).output().unwrap().status.success();
        if !present {
            let is_packaged = !matches!(self, Self::CoCoA | Self::CoCoALib);
            let required = is_packaged && env::var("RECURRA_REQUIRE_HOSTS").is_ok_and(|value| value == "1");
            assert!(!required, "{self:?} is required, and needs {needs}");
            // Not `eprintln`, which the test harness hides when a test passes.
            std::io::stderr().write_all(format!("skipped {self:?}: it needs {needs}\n").as_bytes()).unwrap();
        }
        present
    }
}
