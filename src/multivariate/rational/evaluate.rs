//! Values and univariate images at a point of a finite field.

use dashu_int::IBig;

use super::{Layout, Monomial, Poly, PolyRing};
use crate::field::Arithmetic;
use crate::univariate::short;

/// The powers of a point's coordinates, for the variables of an envelope.
struct Powers<'a, F: Arithmetic> {
    field: &'a F,
    layout: Layout,
    variables: Vec<(usize, Vec<F::Element>)>,
}

impl<'a, F: Arithmetic> Powers<'a, F> {
    fn new(field: &'a F, layout: Layout, envelope: Monomial, point: &[F::Element]) -> Self {
        let powers = |variable| (variable, short::powers(field, &point[variable], layout.exponent(envelope, variable)));
        Self { field, layout, variables: layout.support(envelope).map(powers).collect() }
    }

    #[inline]
    fn value(&self, (monomial, c): &(Monomial, IBig)) -> F::Element {
        self.variables.iter().fold(self.field.integer(c), |value, (variable, powers)| {
            self.field.mul(&value, &powers[self.layout.exponent(*monomial, *variable) as usize])
        })
    }
}

impl PolyRing<'_> {
    /// The values at a point, and a bound on the total degrees.
    pub(crate) fn values<'p, F: Arithmetic>(
        &self,
        field: &F,
        polys: impl Iterator<Item = &'p Poly> + Clone,
        point: &[F::Element],
    ) -> (Vec<F::Element>, u64) {
        let envelope = polys.clone().fold(0, |lcm, poly| self.layout.lcm(lcm, self.envelope(poly)));
        let powers = Powers::new(field, self.layout, envelope, point);
        let value = |poly: &Poly| poly.0.iter().fold(field.zero(), |sum, term| field.add(&sum, &powers.value(term)));
        (polys.map(value).collect(), self.layout.exponents(envelope).map(u64::from).sum())
    }

    /// For each variable that occurs, `a` at the point with that coordinate multiplied by x.
    pub(super) fn images<F: Arithmetic>(&self, field: &F, a: &Poly, point: &[F::Element]) -> Vec<Vec<F::Element>> {
        let powers = Powers::new(field, self.layout, self.envelope(a), point);
        let mut images = vec![Vec::new(); self.layout.count()];
        powers.variables.iter().for_each(|(variable, powers)| images[*variable].resize(powers.len(), field.zero()));
        for term in a.terms() {
            let value = powers.value(term);
            for &(variable, _) in &powers.variables {
                let sum = &mut images[variable][self.layout.exponent(term.0, variable) as usize];
                *sum = field.add(sum, &value);
            }
        }
        images
    }
}
