//! Buchberger's criterion, for bases whose staircase may be infinite.

use crate::array::index::{Index, difference, shifted};
use crate::field::Arithmetic;
use crate::{Control, Error, Limit, Order, Polynomial, Result, Term};

/// Two relations whose S-polynomial does not reduce to zero.
pub(super) fn first_flaw<F: Arithmetic>(
    field: &F,
    order: &Order,
    relations: &[Polynomial],
    control: &Control,
) -> Result<Option<(usize, usize)>> {
    let led = || {
        relations.iter().enumerate().filter_map(|(number, relation)| Some((number, relation, relation.terms.first()?)))
    };
    let is_ideal = relations.iter().flat_map(|relation| &relation.terms).all(|term| term.component == 0);
    // Adds the multiple of a relation whose leading term is `top`, with that coefficient, leaving that term out.
    let add = |sum: &mut Vec<(Term, F::Element)>, relation: &Polynomial, top: &Term, coefficient: &F::Element| {
        control.checkpoint()?;
        let (values, shift) =
            (relation.coefficients.values(field), difference(&top.exponents, &relation.terms[0].exponents));
        let (scale, shift) = (field.div(coefficient, &values[0]), shift.expect("a divisor"));
        if relation.terms.iter().any(|term| term.exponents.iter().zip(&shift).any(|(a, b)| a.checked_add(*b).is_none()))
        {
            return Err(Error::limit("relations: checking that they are a Gröbner basis needs exponents above 2^32"));
        }
        sum.extend(
            relation
                .terms
                .iter()
                .zip(values)
                .skip(1)
                .map(|(term, value)| (shifted(term, &shift), field.mul(value, &scale))),
        );
        sum.sort_by(|a, b| order.compare(&a.0, &b.0));
        Ok(())
    };
    for (second, g, b) in led() {
        for (first, f, a) in led().take_while(|other| other.0 < second).filter(|other| other.2.component == b.component)
        {
            let pairs = || a.exponents.iter().zip(&b.exponents);
            if is_ideal && pairs().all(|(&a, &b)| a.min(b) == 0) {
                continue;
            }
            let multiple =
                Term { exponents: pairs().map(|(&a, &b)| a.max(b)).collect::<Index>(), component: a.component };
            let (mut sum, mut work) = (Vec::new(), 0);
            add(&mut sum, f, &multiple, &field.one())?;
            add(&mut sum, g, &multiple, &field.neg(&field.one()))?;
            while let Some((top, mut coefficient)) = sum.pop() {
                while let Some((_, alike)) = sum.pop_if(|(term, _)| *term == top) {
                    coefficient = field.add(&coefficient, &alike);
                }
                if field.is_zero(&coefficient) {
                    continue;
                }
                let divides = |lead: &Term| {
                    lead.component == top.component && difference(&top.exponents, &lead.exponents).is_some()
                };
                let Some((_, reducer, _)) = led().find(|(_, _, lead)| divides(lead)) else {
                    return Ok(Some((first, second)));
                };
                work += reducer.terms.len();
                control.check(
                    Limit::Expansion,
                    work,
                    "relations: the number of products in reducing an S-polynomial",
                )?;
                add(&mut sum, reducer, &top, &field.neg(&coefficient))?;
            }
        }
    }
    Ok(None)
}
