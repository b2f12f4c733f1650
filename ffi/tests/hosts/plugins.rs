//! Each plugin's own script, and the host after an error and after an interrupt.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::installation::{COCOA, Host, Workshop};

/// The scripts print a line only for a check that fails. Their output decides, since hosts exit with 0 after errors.
pub fn passes(host: Host, script: &str) {
    if host.is_present() {
        assert_eq!(Workshop::new().run(&host.command(&format!(r#""$ROOT/{script}""#))), "finished\n");
    }
}

#[test]
fn singular() {
    passes(Host::Singular, "plugins/singular/test.sing");
}

#[test]
fn macaulay2() {
    passes(Host::Macaulay2, "plugins/macaulay2/test.m2");
}

#[test]
fn gp() {
    passes(Host::Gp, "plugins/gp/test.gp");
}

#[test]
fn cocoa() {
    passes(Host::CoCoA, "plugins/cocoa/test.cocoa5");
    passes(Host::CoCoALib, "plugins/cocoa/test.cpp");
}

/// Singular cannot catch an error, so each is read from its output.
#[test]
fn singular_refuses_what_it_would_get_wrong() {
    let refusals = [
        ("ring r = (0,n),S,dp; qring q = std(S2); differenceReduce(S, ideal(S-n));", "no quotient ring"),
        ("ring r = (0,n,k),(N,K),(lp(1),C,lp(1)); differenceBasis(module([N,K]));", "must start or end with c or C"),
        ("ring r = 0,(x,y),(c,dp); reducedGroebner(module([x,y]));", "must end in c or C"),
        ("ring r = (integer,9),x,dp; pointsIdeal(list(list(4), list(5)));", "recurra: unsupported"),
        ("ring r = 0,x,dp; extendArray(x-2, list(1), list(bigint(2)^64));", "out of range"),
        ("ring r = (0,n),S,dp; differenceValues(S2-S-1, list(0), list(9));", "leave f1(9) open"),
        (r#"ring r = (0,n),S,dp; differenceBasis(S-1, "rsh", 1);"#, r#"the names are "rhs""#),
    ];
    for (script, cause) in refusals.iter().filter(|_| Host::Singular.is_present()) {
        let printed = Workshop::new().run(&format!(r#"echo 'LIB "recurra.lib"; {script}' | Singular -q --no-rc"#));
        assert!(printed.contains(cause), "{script}\n{printed}");
    }
}

#[test]
fn singular_runs_the_examples_of_its_help() {
    if Host::Singular.is_present() {
        let examples = r#"sed -n 's/^proc \(.*\)(.*/example \1;/p' "$SINGULARPATH/recurra.lib""#;
        let printed = Workshop::new().run(&format!(r#"(echo 'LIB "recurra.lib";'; {examples}) | Singular -q --no-rc"#));
        assert!(printed.matches("EXAMPLE:").count() == 23 && !printed.contains("   ? "), "{printed}");
    }
}

/// A host that is typed at, line by line.
struct Session {
    child: Child,
    lines: mpsc::Receiver<String>,
}

impl Session {
    fn start(workshop: &Workshop, host: &str) -> Self {
        let mut command = workshop.command(&format!("exec {host} 2>&1"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).process_group(0).spawn().unwrap();
        let (printed, (sender, lines)) = (BufReader::new(child.stdout.take().unwrap()), mpsc::channel());
        thread::spawn(move || printed.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Self { child, lines }
    }

    fn enter(&mut self, line: &str) {
        writeln!(self.child.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    fn expect(&self, text: &str) {
        let mut seen = String::new();
        while !seen.contains(text) {
            seen +=
                &self.lines.recv_timeout(Duration::from_secs(60)).unwrap_or_else(|_| panic!("no {text} in:\n{seen}"));
            seen.push('\n');
        }
    }

    /// To the host and its children, as a terminal does.
    fn signal(&self, signal: i32) {
        // SAFETY: the group is the one that `start` made, and its leader has not been waited for.
        unsafe { libc::killpg(self.child.id() as i32, signal) };
    }

    /// Whether a solver runs, in a thread of the library or in the command.
    fn is_solving(&self) -> bool {
        let read = |path: String| fs::read_to_string(path).unwrap_or_default();
        let ids = |path: String| {
            fs::read_dir(path).into_iter().flatten().flatten().map(|id| id.file_name().display().to_string())
        };
        let in_group =
            |id: &String| read(format!("/proc/{id}/stat")).split(' ').nth(4) == Some(&self.child.id().to_string());
        ids("/proc".into()).filter(in_group).any(|id| {
            ids(format!("/proc/{id}/task")).any(|task| read(format!("/proc/{id}/task/{task}/comm")) == "recurra\n")
        })
    }

    fn wait_until_solving(&self, solving: bool) {
        let reached = (0..600).any(|_| {
            thread::sleep(Duration::from_millis(50));
            self.is_solving() == solving
        });
        assert!(reached, "solving did not become {solving}: {:?}", self.lines.try_iter().collect::<Vec<_>>());
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.signal(libc::SIGKILL);
        let _ = self.child.wait();
    }
}

/// `wrong` must fail, `slow` runs the request in slow.json, and `square` prints the minimal polynomial x - 49.
fn carries_on(host: Host, command: &str, [load, wrong, slow, square]: [&str; 4]) {
    if !host.is_present() {
        return;
    }
    let workshop = Workshop::new();
    // Many minutes' work for the quadratic algorithm.
    let terms: Vec<_> = (0..2_000_000_u64).map(|i| (i * i % 1_000_003 + i * i / 1_000_003) % 10).collect();
    let keys = r#""task":"sequence","field":"GF(2^61-1)","algorithm":"berlekamp-massey""#;
    fs::write(workshop.path().join("slow.json"), format!(r#"{{{keys},"sequences":[{terms:?}]}}"#)).unwrap();
    let mut session = Session::start(&workshop, command);
    session.enter(load);
    session.enter(wrong);
    session.expect("recurra: input: ");
    session.enter(slow);
    session.wait_until_solving(true);
    session.signal(libc::SIGINT);
    session.wait_until_solving(false);
    session.enter(""); // Singular's handler reads a line.
    session.enter(square);
    session.expect("49");
}

#[test]
fn singular_carries_on() {
    let lines = [
        r#"LIB "recurra.lib"; ring r = 0,x,dp;"#,
        "sequenceMinpoly(list(1, x));",
        r#"recurraRun(read("slow.json"));"#,
        "setring r; sequenceMinpoly(list(1, 7^2));",
    ];
    // "Abort after this command", and "abort immediately", which leaves the handler by longjmp.
    carries_on(Host::Singular, "stdbuf -oL Singular -q --no-rc --cntrlc=a", lines);
    carries_on(Host::Singular, "stdbuf -oL Singular -q --no-rc --cntrlc=r", lines);
}

#[test]
fn macaulay2_carries_on() {
    let lines = [
        r#"path = prepend(getenv "PREFIX" | "/share/recurra/macaulay2/", path); needsPackage "Recurra"; R = QQ[x];"#,
        "pointsIdeal({{1}, {1, 2}}, R)",
        r#"recurraRun get "slow.json""#,
        "sequenceMinpoly({1, 7^2}, R)",
    ];
    carries_on(Host::Macaulay2, "M2 -q --silent --no-readline --no-prompts --no-debug", lines);
}

#[test]
fn gp_carries_on() {
    let lines = ["", "pointsideal([[1], [1, 2]])", r#"recurra(readstr("slow.json")[1])"#, "seqminpoly([1, 7^2])"];
    carries_on(Host::Gp, r#"gp -qf -s 100M "$PREFIX/share/recurra/gp/recurra.gp""#, lines);
}

#[test]
fn cocoa_5_carries_on() {
    let lines = [
        "use P ::= QQ[x];",
        "PointsIdeal(P, [[1], [1, 2]]);",
        r#"RecurraRun(ContentsOfFile("slow.json"));"#,
        "SequenceMinPoly(P, [1, 7^2]);",
    ];
    carries_on(Host::CoCoA, &format!(r#"{COCOA} --interactive "$PREFIX/share/recurra/cocoa/recurra.cpkg5""#), lines);
}
