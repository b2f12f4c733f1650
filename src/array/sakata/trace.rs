//! The table of steps that Sakata's papers print.

use super::Segments;
use super::minimal_set::MinimalSet;
use crate::array::data::Data;
use crate::array::fit::polynomial;
use crate::array::index::{difference, sum};
use crate::field::Arithmetic;
use crate::sort::Arrange;
use crate::{Control, Element, Limit, Polynomial, Result, Ring, Term};

/// Sakata's algorithm at one point. The papers print each state beside the next point, which it is about to meet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Which of several arrays or vectors the point lies in.
    pub vector: usize,
    /// The point.
    pub index: Vec<u32>,
    /// The entry there, in each component.
    pub entries: Vec<Element>,
    /// The relations that failed there, with their discrepancies.
    pub failures: Vec<(Polynomial, Element)>,
    /// The minimal set after the step, F in the papers. As there, a relation may contain another's leading term.
    pub relations: Vec<Polynomial>,
    /// The auxiliary set of this array or vector after the step, G in the papers.
    pub witnesses: Vec<Witness>,
    /// The staircase after the step.
    pub staircase: Vec<Term>,
}

/// A former relation, kept to cancel later discrepancies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The relation, monic.
    pub relation: Polynomial,
    /// The point at which it failed.
    pub index: Vec<u32>,
    /// That point less its leading exponent. For a single array this is a corner of the staircase.
    pub span: Vec<u32>,
}

pub(in crate::array) fn trace<F: Arithmetic>(
    field: &F,
    ring: &Ring,
    data: &Data<F::Element>,
    segments: &Segments,
    control: &Control,
) -> Result<Vec<Step>> {
    let mut set = MinimalSet::trivial(field, ring.order(), data.vectors.len(), data.components());
    let (mut steps, mut bytes) = (Vec::new(), 0);
    let element = |value: &F::Element| Element::new(ring.field(), value);
    for (vector, index) in segments.points(ring.order(), data, control)? {
        let arrays = &data.vectors[vector];
        let entry = |shift: &[u32], term: &Term| arrays.run(shift, term).first().cloned();
        let failures = set.ascending().into_iter().filter_map(|relation| {
            let shift = difference(&index, set.lead(relation).exponents())?;
            // Beyond the period a shift repeats an earlier one, and its entries may not be written out.
            data.periods.get(vector).map_or(Some(()), |period| difference(period, &shift).map(drop))?;
            let discrepancy = set.value(field, &relation.coefficients, &shift, &entry);
            (!field.is_zero(&discrepancy))
                .then(|| (set.monic(field, ring, &relation.coefficients), element(&discrepancy)))
        });
        let failures = failures.collect();
        set.step_in(field, data, vector, &index, control)?;

        let polynomials = set.relations.iter().flatten().count() + set.duals[vector].witnesses.len();
        bytes += 2 * (polynomials + 1) * (set.support.terms.len() + 4) * size_of::<Term>();
        control.check(Limit::AnswerBytes, bytes, "the trace's size in bytes")?;
        let origin = vec![0; index.len()];
        let entries = (0..data.components()).filter_map(|component| entry(&index, &Term::new(&origin, component)));
        let witnesses = set.duals[vector].witnesses.iter().map(|witness| {
            let relation = set.monic(field, ring, &witness.coefficients);
            let index = sum(relation.terms[0].exponents(), &witness.span).to_vec();
            Witness { relation, index, span: witness.span.to_vec() }
        });
        steps.push(Step {
            vector,
            index: index.to_vec(),
            entries: entries.map(|entry| element(&entry)).collect(),
            failures,
            relations: set.ascending().iter().map(|relation| set.monic(field, ring, &relation.coefficients)).collect(),
            witnesses: witnesses.collect(),
            staircase: set.staircase_terms(),
        });
    }
    Ok(steps)
}

impl<F: Arithmetic> MinimalSet<F> {
    fn monic(&self, field: &F, ring: &Ring, coefficients: &[F::Element]) -> Polynomial {
        let mut terms: Vec<_> = self.support.terms.iter().zip(coefficients).collect();
        terms.arrange_by(|a, b| self.order.compare(b.0, a.0));
        let mut polynomial = polynomial(ring.field(), terms.into_iter());
        let values = polynomial.coefficients.values_mut(field);
        let scale = field.inv(&values[0]);
        field.scale(values, &scale);
        polynomial
    }
}
