//! Systems with constant coefficients, which are modules over the polynomials in the shifts, and go to `groebner/`.
//!
//! The functions are the components, the first one last. A free term is one more, component 0, which ranks lowest and
//! which further generators keep from being shifted.

use dashu_int::IBig;

use super::{Expression, JanetTree, Ranker, Row, Solution, Term};
use crate::field::Ratio;
use crate::groebner::{self, Job};
use crate::multivariate::rational::{Fraction, PolyRing};
use crate::{Field, Limit, Order, Polynomial, Result, Vector};

/// Chooses more leading terms, for which to compute relations.
type Extra<'a> = dyn Fn(&JanetTree) -> Result<Vec<Term>> + Sync + 'a;

struct Module {
    field: Field,
    order: Order,
    components: usize,
    has_free_term: bool,
}

pub(super) fn solve(ring: &PolyRing, ranker: &Ranker, rows: &[Row], extra: Option<&Extra>) -> Result<Solution> {
    let module = Module::new(ring, ranker, rows);
    let mut generators = rows.iter().map(|row| module.generator(row)).collect::<Result<Vec<_>>>()?;
    if module.has_free_term {
        generators.extend(module.fixing_free_term()?);
    }
    let relations = |leads: &[crate::Term]| {
        let mut chosen = module.of_unknowns(leads);
        if let Some(extra) = extra.filter(|_| !module.is_contradiction(leads)) {
            let own: Vec<Term> = chosen.iter().map(|lead| module.shifted(lead)).collect();
            let tree = JanetTree::of(ranker, own.iter(), ring.control)?;
            chosen.extend(extra(&tree)?.iter().map(|lead| module.term(lead)));
        }
        Ok(chosen)
    };
    let job = Job {
        field: &module.field,
        order: &module.order,
        components: module.components,
        generators: &generators,
        is_basis: false,
        relations: Some(&relations),
        targets: &[],
    };
    let found = groebner::solve(&job, ring.control)?;
    let outline = &found.outline;
    if module.is_contradiction(&outline.leads) {
        return Ok(Solution { basis: vec![Expression::of_term(Term::free(ranker.indices()))], ..Solution::default() });
    }

    ring.control.check(Limit::Expansion, 3 * outline.entries(), "the size of the basis")?;
    let terms: Vec<Term> = outline.terms.iter().map(|term| module.shifted(term)).collect();
    let expression = |(row, coefficients): (&Vec<u32>, &Vector)| {
        let entries = row.iter().zip(coefficients.iter());
        Expression { terms: entries.map(|(&i, c)| (terms[i as usize].clone(), fraction(c.code(), ring))).collect() }
    };
    let mut basis: Vec<Expression> = outline.rows.iter().zip(&found.coefficients).map(expression).collect();
    let extra = basis.split_off(module.of_unknowns(&outline.leads).len());
    Ok(Solution { basis, extra, ..Solution::default() })
}

fn fraction(number: &Ratio, ring: &PolyRing) -> Fraction {
    let denominator = IBig::from(number.denominator().clone());
    Fraction { numerator: ring.constant(number.numerator().clone()), denominator: ring.constant(denominator) }
}

impl Module {
    fn new(ring: &PolyRing, ranker: &Ranker, rows: &[Row]) -> Self {
        let has_free_term = rows.iter().flat_map(|row| &row.terms).any(|(term, _)| term.is_free());
        Self {
            field: ring.modulus().map_or_else(Field::rationals, |p| Field::of_prime(p.clone().into_parts().1)),
            order: ranker.on_components(has_free_term),
            components: ranker.functions() + usize::from(has_free_term),
            has_free_term,
        }
    }

    fn term(&self, term: &Term) -> crate::Term {
        debug_assert!(term.shift.iter().all(|&step| step >= 0));
        let component = if term.is_free() { 0 } else { self.components as u32 - 1 - term.function };
        crate::Term { exponents: term.shift.iter().map(|&step| step as u32).collect(), component }
    }

    fn is_free(&self, term: &crate::Term) -> bool {
        self.has_free_term && term.component == 0
    }

    fn shifted(&self, term: &crate::Term) -> Term {
        let function = if self.is_free(term) { Term::FREE } else { self.components as u32 - 1 - term.component };
        Term { function, shift: term.exponents.iter().map(|&exponent| exponent as i32).collect() }
    }

    fn generator(&self, row: &Row) -> Result<Polynomial> {
        let mut coefficients = Vector::new(&self.field);
        row.terms.iter().try_for_each(|(_, c)| coefficients.push_integer(c.terms()[0].1.clone()))?;
        let terms = row.terms.iter().map(|(term, _)| self.term(term)).collect();
        Ok(Polynomial { terms, coefficients }.reordered(&self.order))
    }

    /// For each index, the shifted free term less itself.
    fn fixing_free_term(&self) -> Result<Vec<Polynomial>> {
        let free = crate::Term::one(self.order.variables(), 0);
        let mut coefficients = Vector::from_words(&self.field, &[1])?;
        coefficients.push_integer(IBig::NEG_ONE)?;
        let fixing =
            |index| Polynomial { terms: vec![free.times(index), free.clone()], coefficients: coefficients.clone() };
        Ok((0..self.order.variables()).map(fixing).collect())
    }

    fn of_unknowns(&self, leads: &[crate::Term]) -> Vec<crate::Term> {
        leads.iter().filter(|lead| !self.is_free(lead)).cloned().collect()
    }

    fn is_contradiction(&self, leads: &[crate::Term]) -> bool {
        leads.first().is_some_and(|lowest| self.is_free(lowest) && lowest.degree() == 0)
    }
}
