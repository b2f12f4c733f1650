//! The identities of a family as short rows of polynomials, and their values at a point.

use dashu_int::IBig;

use super::family::Family;
use super::integral::{Indices, Integral, Packing};
use super::linear::cleared;
use super::operators::Move;
use crate::Result;
use crate::field::{Arithmetic, WordPrime};
use crate::modular::interpolate::evaluate;
use crate::multivariate::rational::{Fraction, Layout, Poly, PolyRing};

/// A combination of integrals, with polynomials as coefficients or with residues.
pub(super) type Row<C> = Vec<(Integral, C)>;

/// Ascending by move.
type Identity = Vec<(Option<Move>, Poly)>;

/// One identity applied to one integral.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub integral: Integral,
    pub identity: usize,
}

pub(super) struct Identities {
    pub packing: Packing,
    pub layout: Layout,
    /// Each move, with the number of its coefficient.
    pub moves: Vec<Vec<(Option<Move>, usize)>>,
    pub coefficients: Vec<Poly>,
}

impl Identities {
    pub fn new(family: &Family, dimension: &Fraction, ring: &PolyRing) -> Result<Self> {
        let operators = [
            family.integration_by_parts(dimension, ring)?,
            family.lorentz_identities(ring)?,
            family.null_identities(ring)?,
        ]
        .concat();
        let identities = operators.into_iter().map(|operator| Ok(cleared(operator.into_iter().collect(), ring)?.0));
        let mut identities: Vec<Identity> = identities.collect::<Result<_>>()?;
        shorten(&mut identities, ring)?;
        let mut coefficients: Vec<Poly> = Vec::new();
        let mut number = |coefficient: Poly| {
            coefficients.iter().position(|known| *known == coefficient).unwrap_or_else(|| {
                coefficients.push(coefficient);
                coefficients.len() - 1
            })
        };
        let numbered = |identity: Identity| identity.into_iter().map(|(step, c)| (step, number(c))).collect();
        let moves = identities.into_iter().filter(|identity| !identity.is_empty()).map(numbered).collect();
        Ok(Self { packing: Packing::new(family.indices()), layout: ring.layout, moves, coefficients })
    }

    /// Visits each term as an integral, a whole number and the number of a coefficient. Only the seed's own integral
    /// may come more than once, and it comes as `None`.
    #[inline]
    pub fn terms(&self, seed: Seed, indices: &Indices, mut visit: impl FnMut(Option<Integral>, i32, usize)) {
        for &(step, coefficient) in &self.moves[seed.identity] {
            match step {
                None => visit(None, 1, coefficient),
                Some(Move { raised, .. }) if indices[raised] == 0 => {}
                Some(Move { raised, lowered }) => {
                    let moved = || self.packing.moved(seed.integral, indices, raised, lowered);
                    visit((lowered != Some(raised)).then(moved), indices[raised], coefficient);
                }
            }
        }
    }
}

/// Adds multiples of identities to one another while that shortens them. It halves the work of the eliminations.
fn shorten(identities: &mut [Identity], ring: &PolyRing) -> Result<()> {
    let count = identities.len();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (a, b) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))).filter(|(a, b)| a != b) {
            ring.control.checkpoint()?;
            if let Some(shorter) = shortened(&identities[a], &identities[b], ring) {
                identities[a] = shorter;
                has_changed = true;
            }
        }
    }
    Ok(())
}

/// A combination with whole-number multipliers that is shorter than `own`, if there is one.
fn shortened(own: &Identity, other: &Identity, ring: &PolyRing) -> Option<Identity> {
    let find = |identity: &'_ Identity, step: &Option<Move>| identity.binary_search_by_key(step, |term| term.0).ok();
    let common: Vec<[&Poly; 2]> = other.iter().filter_map(|(step, b)| Some([&own[find(own, step)?].1, b])).collect();
    let cancels = |[a, b]: &[&Poly; 2], [x, y]: [&IBig; 2]| {
        a.len() == b.len() && a.terms().iter().zip(b.terms()).all(|(a, b)| a.0 == b.0 && &a.1 * y == &b.1 * x)
    };
    let gained = other.len() - common.len();
    let mut ratios = common.iter().filter(|_| common.len() > gained).map(|pair| pair.map(|c| &c.terms()[0].1));
    let [x, y] = ratios.find(|&ratio| common.iter().filter(|pair| cancels(pair, ratio)).count() > gained)?;
    let mut sum: Identity = own.iter().map(|(step, c)| (*step, ring.scale(c, y))).collect();
    for (step, c) in other {
        let c = ring.scale(c, &-x);
        match sum.binary_search_by_key(step, |term| term.0) {
            Ok(at) => sum[at].1 = ring.add(&sum[at].1, &c),
            Err(at) => sum.insert(at, (*step, c)),
        }
    }
    sum.retain(|term| !term.1.is_zero());
    let numbers = sum.iter().flat_map(|term| term.1.terms()).map(|term| &term.1);
    let content = numbers.fold(IBig::ZERO, |content, number| dashu_base::Gcd::gcd(&content, number).into());
    let divide = |c: &Poly| Poly::of_sorted(c.terms().iter().map(|term| (term.0, &term.1 / &content)).collect());
    Some(sum.iter().map(|(step, c)| (*step, divide(c))).collect())
}

/// The identities at a point, modulo a prime below 2^49.
pub(super) struct Specimen<'a> {
    pub identities: &'a Identities,
    pub field: WordPrime,
    pub point: Vec<u64>,
    /// Each coefficient, and its negative.
    values: Vec<[u64; 2]>,
}

impl<'a> Specimen<'a> {
    pub fn new(identities: &'a Identities, field: WordPrime, point: Vec<u64>) -> Self {
        let values = identities.coefficients.iter().map(|c| evaluate(c, identities.layout, &field, &point));
        Self { identities, field, values: values.map(|value| [value, field.neg(&value)]).collect(), point }
    }

    pub fn value(&self, polynomial: &Poly) -> u64 {
        evaluate(polynomial, self.identities.layout, &self.field, &self.point)
    }

    pub fn values(&self, row: &[(Integral, Poly)]) -> Row<u64> {
        row.iter().map(|(integral, c)| (*integral, self.value(c))).collect()
    }

    /// Visits each integral of a seeded identity once, with a coefficient that is not zero, but may be unreduced.
    #[inline]
    pub fn terms(&self, seed: Seed, indices: &Indices, mut visit: impl FnMut(Integral, u64)) {
        let mut own = 0u128;
        self.identities.terms(seed, indices, |integral, factor, coefficient| {
            let value = u64::from(factor.unsigned_abs()) * self.values[coefficient][usize::from(factor < 0)];
            match integral {
                Some(integral) if value != 0 => visit(integral, value),
                _ => own += u128::from(value),
            }
        });
        match self.field.reduce(own) {
            0 => {}
            own => visit(seed.integral, own),
        }
    }

    pub fn row(&self, seed: Seed) -> Row<u64> {
        let mut row = Vec::with_capacity(self.identities.moves[seed.identity].len());
        self.terms(seed, &self.identities.packing.unpack(seed.integral), |integral, value| row.push((integral, value)));
        row
    }
}
