use crate::{Depth, Runner, Source, Task, check};
use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult, Testable};
use serde_json::Value;
use std::cell::RefCell;
use std::rc::Rc;

/// Checks `cases` generated requests, and panics with a minimal one if an answer is wrong. Returns those whose
/// answers were compared with the reference's own.
///
/// `RECURRA_TEST_SEED` picks other requests, and `RECURRA_TEST_SCALE` multiplies their number.
pub fn property(task: Task, cases: u64, runners: &[Runner]) -> Vec<Value> {
    let (runners, depths) = (runners.to_vec(), Rc::new(RefCell::new(Vec::new())));
    let recorded = Rc::clone(&depths);
    for_all(cases, move |source| {
        let request = task.generate(source);
        let depth = check(&request, &runners).map_err(|failure| failure.minimised(&runners).to_string())?;
        recorded.borrow_mut().push((request, depth));
        Ok(())
    });
    let count = |depth| depths.borrow().iter().filter(|(_, reached)| *reached == depth).count();
    let [compared, certified, unjudged] = [Depth::Compared, Depth::Certified, Depth::Unjudged].map(count);
    println!("{}: {compared} compared, {certified} certified, {unjudged} unjudged", task.name());
    assert!(compared > unjudged, "too few requests reached the reference");
    depths.take().into_iter().filter(|(_, depth)| *depth == Depth::Compared).map(|(request, _)| request).collect()
}

/// Runs `test` on `cases` seeded sources of choices, and panics with its first error.
pub fn for_all(cases: u64, test: impl Fn(&mut Source) -> Result<(), String> + 'static) {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"));
    let cases = cases * setting("RECURRA_TEST_SCALE", 1);
    let random = Gen::from_size_and_seed(100, setting("RECURRA_TEST_SEED", 0));
    let failure = Rc::new(RefCell::new(None));
    let property = Property { test, failure: Rc::clone(&failure) };
    if QuickCheck::new().rng(random).tests(cases).max_tests(cases).quicktest(property).is_err() {
        panic!("\n{}\n", failure.take().unwrap_or_default());
    }
}

struct Property<T> {
    test: T,
    /// Kept apart, since quickcheck would print a request with its quotes escaped.
    failure: Rc<RefCell<Option<String>>>,
}

impl<T: Fn(&mut Source) -> Result<(), String> + 'static> Testable for Property<T> {
    fn result(&self, random: &mut Gen) -> TestResult {
        // Sixteen draws folded into one, because `u32::arbitrary` favours a few edge values.
        let seed = (0..16).fold(0u32, |seed, _| seed.rotate_left(7) ^ u32::arbitrary(random));
        self.failure.replace((self.test)(&mut Source::new(&seed.to_le_bytes())).err());
        TestResult::from_bool(self.failure.borrow().is_none())
    }
}
