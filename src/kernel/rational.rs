//! Kernels over QQ, from the same problem modulo primes. Nothing is computed in fractions.
//!
//! The staircase has independent images modulo a prime, and so over QQ. That the lifted relations hold, and that the
//! input is what it claims to be, is confirmed by the [`Referee`].

use std::borrow::Cow;
use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::finite::Solver;
use super::problem::{Custom, Problem, Source};
use super::relations::{Relations, lift};
use crate::field::{Arithmetic, Rationals, SmallPrime, WordPrime, with_finite_field};
use crate::modular::{self, Referee};
use crate::{Control, Error, Field, Polynomial, Result, Ring, Term, Vector};

pub(super) fn relations(problem: &Problem, control: &Control) -> Result<Relations<Rationals>> {
    let problem = &remembering(problem);
    // A basis is checked at the first prime, so that a flaw is reported at once, and again by the referee.
    let is_checked = AtomicBool::new(false);
    let image = |field: &SmallPrime| {
        let trusted = problem.trusted || is_checked.load(Ordering::Relaxed);
        let found = modulo(problem, field, trusted, &|problem| Solver { field, problem, control }.relations())?;
        is_checked.fetch_or(found.is_some(), Ordering::Relaxed);
        Ok(found)
    };
    let numbers: Vec<_> = vectors(problem).map(|vector| vector.values(&Rationals)).collect();
    let referee = RefCell::new(Referee::new(&numbers, control));
    let hold = |lifted: &Relations<Rationals>| {
        referee.borrow_mut().confirms(&|field: &WordPrime| {
            let Some(candidate) = lifted.reduced(field) else { return Ok(None) };
            modulo(problem, field, problem.trusted, &|problem| Solver { field, problem, control }.confirms(&candidate))
        })
    };
    lift(problem.ring.variables().len(), &image, &hold, control)
}

fn vectors(problem: &Problem) -> impl Iterator<Item = &Vector> {
    let own: Vec<&Vector> = match &problem.source {
        Source::Points(points) => points.iter().collect(),
        Source::Matrices(matrices) => matrices.iter().flatten().collect(),
        Source::Basis(_, basis) => basis.iter().map(Polynomial::coefficients).collect(),
        Source::Custom(_) => Vec::new(),
    };
    own.into_iter().chain(problem.vectors.iter().flatten())
}

/// The caller's map computes each image once, however many primes it takes.
fn remembering(problem: &Problem) -> Cow<'_, Problem> {
    let Source::Custom(Custom(image)) = &problem.source else { return Cow::Borrowed(problem) };
    let image = Arc::clone(image);
    let remembered = Mutex::new(FxHashMap::<Term, Vector>::default());
    let source = Source::Custom(Custom(Arc::new(move |term| {
        let mut remembered = remembered.lock().unwrap_or_else(PoisonError::into_inner);
        if !remembered.contains_key(term) {
            remembered.insert(term.clone(), image(term)?);
        }
        Ok(remembered[term].clone())
    })));
    Cow::Owned(Problem { source, ..problem.clone() })
}

/// What `work` makes of the problem modulo a prime, unless that divides a denominator or a coefficient of a basis.
fn modulo<T>(
    problem: &Problem,
    prime: &impl Arithmetic,
    trusted: bool,
    work: &dyn Fn(&Problem) -> Result<T>,
) -> Result<Option<T>> {
    let is_unusable = Arc::new(AtomicBool::new(false));
    let Some(image) = reduced(problem, &Field::of_prime(prime.characteristic()), &is_unusable) else { return Ok(None) };
    let outcome = work(&Problem { trusted, ..image });
    if is_unusable.load(Ordering::Relaxed) { Ok(None) } else { outcome.map(Some) }
}

/// A caller's map shows only later that the prime `is_unusable`.
fn reduced(problem: &Problem, field: &Field, is_unusable: &Arc<AtomicBool>) -> Option<Problem> {
    let ring = |ring: &Ring| Ring::new(field, ring.variables().to_vec(), ring.order().clone()).ok();
    let rows = |rows: &Vec<Vector>| rows.iter().map(|row| reduced_vector(row, field)).collect::<Option<Vec<_>>>();
    let element = |element: &Polynomial| {
        let coefficients = reduced_vector(&element.coefficients, field)?;
        (!coefficients.to_words()?.contains(&0)).then(|| Polynomial { terms: element.terms.clone(), coefficients })
    };
    let source = match &problem.source {
        Source::Points(points) => Source::Points(rows(points)?),
        Source::Matrices(matrices) => Source::Matrices(matrices.iter().map(rows).collect::<Option<_>>()?),
        Source::Basis(own, basis) => Source::Basis(ring(own)?, basis.iter().map(element).collect::<Option<_>>()?),
        Source::Custom(custom) => Source::Custom(reduced_map(custom.clone(), field.clone(), Arc::clone(is_unusable))),
    };
    let vectors = problem.vectors.as_ref().map_or(Some(None), |vectors| rows(vectors).map(Some))?;
    Some(Problem { ring: ring(&problem.ring)?, source, vectors, ..*problem })
}

fn reduced_vector(vector: &Vector, field: &Field) -> Option<Vector> {
    with_finite_field!(field, |prime| Some(Vector::wrap(field, modular::reduce(prime, vector.values(&Rationals))?)))
}

fn reduced_map(Custom(image): Custom, field: Field, is_unusable: Arc<AtomicBool>) -> Custom {
    Custom(Arc::new(move |term| {
        let image = image(term)?;
        if !image.field().is_rationals() {
            // The solver refuses this too, since it is not in the prime's field.
            return Vector::from_words(&Field::rationals(), &vec![0; image.len()]);
        }
        reduced_vector(&image, &field).ok_or_else(|| {
            is_unusable.store(true, Ordering::Relaxed);
            Error::internal("a prime divides a denominator")
        })
    }))
}
