//! The sampled algorithm, families of loop integrals, exports, checkpoints and clusters.

mod whole;

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Barrier, Mutex};

use recurra::system::{Algorithm, Definition, Format, Problem, Want};
use recurra::tuning::Tuning;
use recurra::{Cluster, Control, ErrorKind, Limit, Result};

const BUBBLE: &str = "loop momenta: k\nexternal momenta: p\nscalar products: p^2 = s\n";
const MASSLESS: &str = "propagators: k^2, (k+p)^2\n";
const MASSIVE: &str = "propagators: k^2 - m1^2, (k+p)^2 - m2^2\n";
const TRIANGLE: &str = include_str!("../../examples/integrals/triangle.rec");

fn problem(file: &str) -> Result<Problem> {
    let control = Control::new();
    Definition::parse(file, &control)?.check(&control)
}

fn json(problem: &Problem, control: &Control) -> Result<String> {
    problem.solve(control)?.to_json(control)
}

/// A control that counts how often the result of sampling is checked, which shows that sampling did the work.
fn watched() -> (Control, Arc<AtomicUsize>) {
    let checks = Arc::new(AtomicUsize::new(0));
    let count = Arc::clone(&checks);
    (
        Control::new()
            .with_progress(move |stage, _, _| _ = count.fetch_add((stage == "checking").into(), Ordering::Relaxed)),
        checks,
    )
}

fn assert_algorithms_agree(file: &str, is_sampled: bool) {
    let (problem, (control, checks)) = (problem(file).unwrap().also(Want::JanetBasis), watched());
    let sampled = json(&problem.clone().with_algorithm(Algorithm::Sampled), &control).unwrap();
    assert_eq!(sampled, json(&problem.with_algorithm(Algorithm::JanetLike), &Control::new()).unwrap(), "{file}");
    assert_eq!(checks.load(Ordering::Relaxed) > 0, is_sampled, "{file}");
}

/// `Gamma(x + steps) / Gamma(x)`.
fn gamma_ratio(x: &str, steps: i32) -> String {
    let factor = |k: i32| format!("{}({x} + ({k}))", if steps > 0 { "*" } else { "/" });
    format!("(1{})", (steps.min(0)..steps.max(0)).map(factor).collect::<String>())
}

/// Up to a constant, the integral is `s^(d/2-a1-a2) G(d/2-a1) G(d/2-a2) G(a1+a2-d/2) / (G(a1) G(a2) G(d-a1-a2))`.
#[test]
fn the_massless_bubble_is_a_ratio_of_gamma_functions() {
    for (i, j) in [(1, 0), (0, 1), (-1, 0), (2, -3), (4, 3), (-5, -2)] {
        let above = [gamma_ratio("d/2-a1", -i), gamma_ratio("d/2-a2", -j), gamma_ratio("a1+a2-d/2", i + j)].join("*");
        let below = [gamma_ratio("a1", i), gamma_ratio("a2", j), gamma_ratio("d-a1-a2", -i - j)].join("*");
        let closed_form = format!("s^({})*{above}/({below})*J(a1,a2)", -i - j);
        let problem = problem(&format!("{BUBBLE}{MASSLESS}reduce: J(a1{i:+},a2{j:+}), {closed_form}")).unwrap();
        let answer = problem.with_algorithm(Algorithm::Sampled).solve(&Control::new()).unwrap();
        assert_eq!(answer.reduced().unwrap()[0], answer.targets()[1], "shift {i}, {j}");
    }
}

#[test]
fn sampling_agrees_with_the_exact_algorithm() {
    let two = "indices: n, k\nfunctions: f, g\nparameters: z\n";
    for file in [
        format!("{BUBBLE}{MASSIVE}reduce: J(a1-1,a2)/(s + a1) + m1*J(a1+2,a2) + 1/d, 0"),
        format!("{BUBBLE}{MASSIVE}invertible: no\nreduce: J(a1+2,a2+1)"),
        format!("{two}equations: f(n+1,k) = n*f(n,k) + 1/(n+z), g(n,k+2) = k*g(n,k)\nreduce: f(n+6,k+1) + g(n+1,k+5)"),
        format!("{two}equations: f(n+1,k) = n*g(n,k), f(n,k+1) = (k+z)*g(n,k)\neliminate: f\norder: lex"),
        format!("{two}equations: f(n+1,k) = k*f(n,k) + 1, f(n,k+1) = f(n,k)\nreduce: g(n,k)"),
        format!("{two}equations: n*f(n+1,k) = 1, f(n,k) = k\nreduce: g(n,k)"),
        "indices: n\nfunctions: f\ninvertible: yes\nequations: f(n+4) = n*f(n+3) + f(n+2)\nreduce: f(n-7)".into(),
    ] {
        assert_algorithms_agree(&file, true);
    }
    Tuning::all().for_each(|tuning| tuning.apply(|| assert_algorithms_agree(&format!("{BUBBLE}{MASSIVE}"), true)));
}

#[test]
fn every_size_of_prime_field_gives_the_exact_answer() {
    let family = format!("{BUBBLE}{MASSIVE}reduce: J(a1-1,a2)\n");
    for prime in ["101", "32003", "2147483647", "2305843009213693951"] {
        assert_algorithms_agree(&format!("{family}field: GF({prime})"), true);
    }
    assert_algorithms_agree(&format!("{family}field: GF(618970019642690137449562111)"), false);
    // Over QQ these two equations are independent, and modulo 101 they are not.
    let equations = "equations: f(n) + 10*n*g(n), 10*f(n) - n*g(n)";
    assert_algorithms_agree(&format!("field: GF(101)\nindices: n\nfunctions: f, g\n{equations}"), false);
}

#[test]
fn infinitely_many_masters_with_invertible_shifts_go_to_the_exact_algorithm() {
    assert_algorithms_agree(
        "indices: n, k\nfunctions: f\ninvertible: yes\nequations: f(n+2,k+1) = k*f(n+1,k+1)",
        false,
    );
}

#[test]
fn a_family_in_json_is_the_same_as_its_identities() {
    let family = r#""family": {"loop_momenta": ["k"], "external_momenta": ["p"],
        "propagators": ["k.k - m1", "(k+p)^2 - m2"], "scalar_products": ["p.p = s"]}"#;
    let identities = r#""indices": ["a1", "a2"], "functions": ["J"], "parameters": ["d", "s", "m1", "m2"], "invertible": true,
        "equations": ["(d - 2*a1 - a2)*J(a1,a2) - 2*a1*m1*J(a1+1,a2) - a2*J(a1-1,a2+1) + a2*(s - m1 - m2)*J(a1,a2+1)",
                      "(d - a1 - 2*a2)*J(a1,a2) - 2*a2*m2*J(a1,a2+1) - a1*J(a1+1,a2-1) + a1*(s - m1 - m2)*J(a1+1,a2)"]"#;
    let [first, second] = [family, identities].map(|keys| recurra::run(&format!(r#"{{"task": "system", {keys}}}"#)));
    assert!(first.json.contains(r#""masters":["J(a1,a2)","J(a1,a2+1)","J(a1+1,a2)"]"#), "{}", first.json);
    assert_eq!(first.json, second.json);
}

#[test]
fn the_examples_have_their_known_numbers_of_masters() {
    for (name, masters) in [("bubble", 1), ("triangle", 5), ("box", 3), ("kite", 3)] {
        let file = std::fs::read_to_string(format!("{}/examples/integrals/{name}.rec", env!("CARGO_MANIFEST_DIR")));
        let answer = problem(&file.unwrap()).unwrap().solve(&Control::new()).unwrap();
        assert_eq!(answer.masters().unwrap().unwrap().len(), masters, "{name}");
    }
}

#[test]
fn a_basis_that_is_not_wanted_is_not_reconstructed() {
    let problem = problem(include_str!("../../benches/integrals/box-four-masses.rec")).unwrap();
    let control = Control::new().with_limit(Limit::Samples, 100_000);
    assert_eq!(
        problem.clone().with_want([Want::Masters]).solve(&control).unwrap().masters().unwrap().unwrap().len(),
        11
    );
    assert_eq!(problem.solve(&control).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_faulty_family_is_told_what_it_lacks() {
    let bubble = |rest: &str| format!("{BUBBLE}{rest}");
    for (file, message) in [
        (bubble("propagators: k^2"), "line 4, column 1: the propagators are incomplete: add k*p,"),
        (bubble("propagators: k^2, k^2 - m"), "line 4, column 19: this propagator depends linearly on k^2;"),
        (bubble("propagators: k^2, (k+p)^2, k*p"), "depends linearly on k^2 and (k+p)^2;"),
        (bubble("propagators: k^2, p^2"), "holds no loop momentum"),
        (bubble("propagators: k^2, (k+q)^2"), "is a momentum not declared?"),
        (bubble("propagators: 1/k^2, (k+p)^2"), "a momentum is in a denominator"),
        (bubble("propagators: k^2 - a1, (k+p)^2"), "a1 names an index"),
        (bubble("propagators: k^2 - 0.5, (k+p)^2"), "decimals are not exact"),
        (bubble(&format!("{MASSLESS}scalar products: p^2 = t")), "contradicts"),
        (bubble(&format!("{MASSLESS}scalar products: k*p = t")), "hold no loop momentum"),
        (bubble(&format!("{MASSLESS}scalar products: p^2")), "expected an equation"),
        (bubble(&format!("{MASSLESS}external momenta: q")), "no value for p*q, q^2"),
        (bubble(&format!("{MASSLESS}external momenta: k")), "this name is taken"),
        (bubble(&format!("{MASSLESS}indices: n")), "1 indices for 2 propagators"),
        (bubble(&format!("{MASSLESS}dimension: k^2")), "the dimension cannot hold a momentum"),
        (bubble(""), "a family needs loop momenta and propagators"),
    ] {
        let error = problem(&file).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.message().contains(message), "{file}: {error}");
    }
}

#[test]
fn exports_factor_their_denominators() {
    let file = "loop momenta: k\npropagators: k^2 - m_1^2\ndimension: 4 - 2*eps\nreduce: J(a1+2)";
    for algorithm in [Algorithm::Sampled, Algorithm::JanetLike] {
        let answer = problem(file).unwrap().with_algorithm(algorithm).solve(&Control::new()).unwrap();
        for (format, expected) in [
            (Format::Mathematica, "J[a1+1] -> -(a1 + eps - 2)/(m$1^2*a1)*J[a1]"),
            (Format::Mathematica, "/(m$1^4*a1*(a1 + 1))*J[a1]"),
            (Format::Form, "id J(a1+1) = -(a1 + eps - 2)*den([m_1])^2*den(a1)*J(a1);"),
            (Format::Latex, r"J(a_{1}+1) = -\frac{a_{1} + \epsilon - 2}{m_{1}^{2} a_{1}} J(a_{1})"),
        ] {
            let text = answer.export(format, &Control::new()).unwrap().replace("\n    ", "");
            assert!(text.contains(expected), "{text}");
        }
    }
}

/// Cancels after so many reports of progress on the numerators.
fn cancelled_at(reports: usize) -> Control {
    let seen = Arc::new(AtomicUsize::new(0));
    let count = Arc::clone(&seen);
    Control::new()
        .with_progress(move |stage, _, _| _ = count.fetch_add((stage == "numerators").into(), Ordering::Relaxed))
        .with_cancellation(move || seen.load(Ordering::Relaxed) > reports)
}

fn interrupted(problem: &Problem, path: &Path, reports: usize) -> Result<String> {
    json(&problem.clone().with_checkpoint(path), &cancelled_at(reports))
}

#[test]
fn a_run_resumes_from_its_checkpoint() {
    let (folder, triangle) = (tempfile::tempdir().unwrap(), problem(TRIANGLE).unwrap());
    let path = folder.path().join("samples");
    let mut sizes = Vec::new();
    for reports in [2, 5] {
        assert_eq!(interrupted(&triangle, &path, reports).unwrap_err().kind(), ErrorKind::Cancelled);
        sizes.push(path.metadata().unwrap().len());
    }
    assert!(32 < sizes[0] && sizes[0] < sizes[1]);
    let resumed = json(&triangle.clone().with_checkpoint(&path), &Control::new().with_seed(7).with_threads(1));
    assert_eq!(resumed, json(&triangle, &Control::new()));
    let finished = std::fs::read(&path).unwrap();
    assert_eq!(interrupted(&triangle, &path, usize::MAX), resumed);
    assert_eq!(std::fs::read(&path).unwrap(), finished, "nothing is sampled twice");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn the_checkpoints_of_released_versions_resume() {
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/checkpoints/9bbb784");
    let folder = tempfile::tempdir().unwrap();
    for name in ["box", "triangle", "small-prime"] {
        let system = problem(&std::fs::read_to_string(released.join(format!("{name}.rec"))).unwrap()).unwrap();
        let samples = std::fs::read(released.join(format!("{name}.checkpoint"))).unwrap();
        let path = folder.path().join(name);
        std::fs::write(&path, &samples).unwrap();
        let resumed = interrupted(&system, &path, usize::MAX).unwrap();
        assert_eq!(resumed, json(&system, &Control::new()).unwrap(), "{name}");
        assert!(std::fs::read(&path).unwrap().starts_with(&samples), "{name}");
    }
}

#[test]
fn a_foreign_or_damaged_checkpoint_is_refused_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (path, bubble) = (folder.path().join("samples"), problem(&format!("{BUBBLE}{MASSIVE}")).unwrap());
    interrupted(&bubble, &path, usize::MAX).unwrap();
    let good = std::fs::read(&path).unwrap();
    let flipped = |at: usize| good.iter().enumerate().map(|(i, byte)| byte ^ u8::from(i == at)).collect::<Vec<_>>();
    let other = problem(&format!("{BUBBLE}{MASSLESS}")).unwrap();
    for (problem, bytes, message) in [
        (&other, good.clone(), "a different problem"),
        (&bubble, b"my notes".to_vec(), "not a checkpoint"),
        (&bubble, flipped(8), "has format 3, and this version reads 2"),
        (&bubble, flipped(39), "damaged"),
        (&bubble, flipped(200), "damaged"),
        (&bubble, good[..good.len() - 3].to_vec(), "damaged"),
    ] {
        std::fs::write(&path, &bytes).unwrap();
        let error = interrupted(problem, &path, usize::MAX).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.message().contains(message), "{error}");
        assert_eq!(std::fs::read(&path).unwrap(), bytes);
    }
}

const RANKS: usize = 3;

/// Threads that stand for the processes of a cluster.
struct Rank(usize, Arc<(Barrier, Mutex<Vec<Vec<u64>>>)>);

impl Cluster for Rank {
    fn rank(&self) -> usize {
        self.0
    }

    fn size(&self) -> usize {
        RANKS
    }

    fn exchange(&self, words: Vec<u64>) -> Result<Vec<Vec<u64>>> {
        let (barrier, board) = &*self.1;
        board.lock().unwrap()[self.0] = words;
        barrier.wait();
        let messages = board.lock().unwrap().clone();
        barrier.wait();
        Ok(messages)
    }
}

fn on_ranks(
    tuning: Tuning,
    control: impl Fn(usize) -> Control + Sync,
    solve: impl Fn(&Control) -> Result<String> + Sync,
) -> Vec<Result<String>> {
    let shared = Arc::new((Barrier::new(RANKS), Mutex::new(vec![Vec::new(); RANKS])));
    let run = |rank| {
        let cluster: Arc<dyn Cluster> = Arc::new(Rank(rank, Arc::clone(&shared)));
        let answer = tuning.apply(|| solve(&control(rank).with_cluster(Arc::clone(&cluster))));
        cluster.rejoin();
        answer
    };
    std::thread::scope(|scope| {
        let ranks: Vec<_> = (0..RANKS).map(|rank| scope.spawn(move || run(rank))).collect();
        ranks.into_iter().map(|rank| rank.join().unwrap()).collect()
    })
}

#[test]
fn the_ranks_of_a_cluster_agree_and_stop_together() {
    let (folder, triangle) = (tempfile::tempdir().unwrap(), problem(TRIANGLE).unwrap());
    let (expected, path) = (json(&triangle, &Control::new()), folder.path().join("samples"));
    interrupted(&triangle, &path, 4).unwrap_err();
    let (usual, hasty) = (Tuning::default(), Tuning { low_crossovers: true, ..Tuning::default() });
    let expected = vec![expected; RANKS];
    assert_eq!(
        on_ranks(usual, |_| Control::new(), |control| json(&triangle.clone().with_checkpoint(&path), control)),
        expected
    );
    // Each rank now hands back all its jobs but the first few, which are dealt out again.
    assert_eq!(
        on_ranks(hasty, |rank| Control::new().with_threads(rank + 1), |control| json(&triangle, control)),
        expected
    );
    let answers =
        on_ranks(usual, |rank| Control::new().with_cancellation(move || rank == 1), |control| json(&triangle, control));
    assert!(answers.iter().all(Result::is_err));
}

#[test]
fn an_exported_normal_form_reads_back_as_its_target() {
    let control = Control::new();
    let text = problem(TRIANGLE).unwrap().solve(&control).unwrap().export(Format::Mathematica, &control).unwrap();
    let rule = text.split("\"Reduced\" -> {").nth(1).unwrap().split('}').next().unwrap();
    let difference = rule.replace('[', "(").replace(']', ")").replace("->", "- (").replace('\n', " ") + ")";
    let answer = problem(&format!("{TRIANGLE}reduce: {difference}")).unwrap().solve(&control).unwrap();
    assert_eq!(answer.show(&answer.reduced().unwrap()[1]), "0");
}

#[test]
fn the_manual_shows_what_the_program_does() {
    let blocks = |language: &'static str| {
        let fenced = include_str!("../../docs/integrals.md").split("```").skip(1).step_by(2);
        fenced.filter_map(move |block| block.strip_prefix(language))
    };
    let control = Control::new();
    let answers: Vec<_> = blocks("rec\n").map(|file| problem(file).unwrap().solve(&control).unwrap()).collect();
    let exported = answers[1].export(Format::Mathematica, &control).unwrap();
    assert_eq!(blocks("mathematica\n").collect::<Vec<_>>(), [exported]);
}

#[test]
fn mathematica_names_stay_apart_from_its_own_and_from_one_another() {
    let file =
        "indices: n\nfunctions: Gamma, K\nparameters: E, E_, D\nequations: Gamma(n+1) = E*E_*D*Gamma(n), K(n+1) = K(n)";
    let control = Control::new();
    let text = problem(file).unwrap().solve(&control).unwrap().export(Format::Mathematica, &control).unwrap();
    assert!(text.contains("Gamma$[n+1] -> E$$*E$*D*Gamma$[n]") && text.contains("K$[n+1] -> K$[n]"), "{text}");
}

#[test]
fn far_targets_end_the_search_for_seeds_before_it_fills_the_memory() {
    let targets = Vec::from_iter((0..100).map(|j| format!("f(n+100000,k+{j})"))).join(", ");
    let file = format!(
        "indices: n, k\nfunctions: f\nequations: f(n+1,k) = (n+1)*f(n,k), f(n,k+1) = (k+1)*f(n,k)\nreduce: {targets}"
    );
    let polls = AtomicUsize::new(0);
    // No clock is needed: a loop that never polls would not end.
    let control = Control::new().with_cancellation(move || polls.fetch_add(1, Ordering::Relaxed) > 3000);
    let error = problem(&file).unwrap().with_algorithm(Algorithm::Sampled).solve(&control).unwrap_err();
    assert!([ErrorKind::Cancelled, ErrorKind::Limit].contains(&error.kind()), "{error}");
}

#[cfg(not(feature = "mpi"))]
#[test]
fn a_build_without_mpi_refuses_to_be_one_of_several_ranks() {
    let run = |size: &str| {
        assert_cmd::cargo::cargo_bin_cmd!("recurra").env("OMPI_COMM_WORLD_SIZE", size).arg("limits").output().unwrap()
    };
    assert!(run("1").status.success());
    let refused = run("2");
    assert!(refused.stdout.is_empty() && String::from_utf8_lossy(&refused.stderr).contains("--features mpi"));
}
