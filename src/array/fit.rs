//! What every route finds, before the answer is assessed.

use crate::field::{Arithmetic, Stored};
use crate::{Control, Field, Limit, Polynomial, Result, Term, Vector};

/// The polynomial `lead + tail[0] staircase[0] + tail[1] staircase[1] + ...`.
#[derive(Clone)]
pub(super) struct Relation<E> {
    pub(super) lead: Term,
    /// One coefficient for each staircase term below `lead`.
    pub(super) tail: Vec<E>,
    pub(super) determined: bool,
}

/// The outcome of the walk. Terms and relations ascend.
#[derive(Clone)]
pub(super) struct Fit<E> {
    pub(super) staircase: Vec<Term>,
    pub(super) relations: Vec<Relation<E>>,
    /// The relations were tested at so many shifts that they must be a Gröbner basis. Otherwise that is open.
    pub(super) groebner: bool,
    /// They are one, and regenerate the whole table. A route may leave this false without having checked.
    pub(super) consistent: bool,
    /// Each staircase term was independent of the earlier ones at shifts where those were independent too. Unlike
    /// independence alone, this carries over from an image modulo a prime to QQ.
    pub(super) full_rank: bool,
    /// A hash of the choices made, on which a relation depends unless it is determined.
    pub(super) pivots: u64,
}

impl<E> Fit<E> {
    pub(super) fn is_unique(&self) -> bool {
        self.relations.iter().all(|relation| relation.determined)
    }

    /// The terms of a relation, ascending.
    pub(super) fn support<'a>(&'a self, relation: &'a Relation<E>) -> impl Iterator<Item = &'a Term> + Clone {
        self.staircase[..relation.tail.len()].iter().chain([&relation.lead])
    }
}

impl<E: Clone + Default + PartialEq + Stored> Fit<E> {
    pub(super) fn polynomials<F: Arithmetic<Element = E>>(&self, field: &F, name: &Field) -> Vec<Polynomial> {
        let one = field.one();
        let descending = |relation: &Relation<E>| {
            polynomial(name, self.staircase.iter().zip(&relation.tail).chain([(&relation.lead, &one)]).rev())
        };
        self.relations.iter().map(descending).collect()
    }
}

/// From descending terms.
pub(super) fn polynomial<'a, E>(field: &Field, terms: impl Iterator<Item = (&'a Term, &'a E)>) -> Polynomial
where
    E: Clone + Default + PartialEq + Stored + 'a,
{
    let (zero, size) = (E::default(), terms.size_hint().0);
    let mut pairs = (Vec::with_capacity(size), Vec::with_capacity(size));
    pairs.extend(terms.filter(|(_, value)| **value != zero).map(|(term, value)| (term.clone(), value.clone())));
    Polynomial { terms: pairs.0, coefficients: Vector::wrap(field, pairs.1) }
}

/// `y -= c x`, for coefficient lists that may leave out their last zeros.
pub(super) fn subtract<F: Arithmetic>(field: &F, y: &mut Vec<F::Element>, c: &F::Element, x: &[F::Element]) {
    if !field.is_zero(c) {
        if y.len() < x.len() {
            y.resize(x.len(), field.zero());
        }
        field.add_scaled(y, &field.neg(c), x);
    }
}

/// Fails before `count` dense polynomials of this length outgrow the memory.
pub(crate) fn check_size<E>(control: &Control, count: usize, length: usize) -> Result<()> {
    let bytes = count.saturating_mul(length).saturating_mul(size_of::<E>());
    control.check(Limit::Size, bytes, "the number of bytes that the relations need")
}
