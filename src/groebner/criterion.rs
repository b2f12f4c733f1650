//! Buchberger's test for a Gröbner basis, in the field's own arithmetic, so that nothing is left to chance.

use super::leads::Leads;
use super::pairs::Pairs;
use crate::sort::Arrange;
use crate::{Control, Element, Error, Limit, Order, Polynomial, Result, Term};

/// Two relations whose S-polynomial does not reduce to zero. Each descends in the order.
pub(crate) fn first_flaw(order: &Order, relations: &[Polynomial], control: &Control) -> Result<Option<(usize, usize)>> {
    let terms = relations.iter().flat_map(|relation| &relation.terms);
    let mut pairs = Pairs::new(terms.map(|term| term.component() + 1).max().unwrap_or(1), true);
    for (number, relation) in relations.iter().enumerate() {
        relation.terms.first().map(|lead| pairs.insert(number, lead, 0, control)).transpose()?;
    }
    let mut needed = pairs.take(u64::MAX);
    needed.arrange_by_key(|pair| (pair.elements[1], pair.elements[0]));
    for pair in needed {
        let [first, second] = pair.elements;
        let mut sum = Remainder { order, terms: Vec::new(), products: 0, control };
        let factor = relations[first].coefficients.get(0).expect("a relation in a pair is not zero");
        sum.rewrite(&pair.multiple, &factor, &relations[first])?;
        sum.rewrite(&pair.multiple, &-&factor, &relations[second])?;
        if !sum.reduces_to_zero(&pairs.leads, relations)? {
            return Ok(Some((first, second)));
        }
    }
    Ok(None)
}

struct Remainder<'a> {
    order: &'a Order,
    /// Ascending, with like terms not yet added up.
    terms: Vec<(Term, Element)>,
    products: usize,
    control: &'a Control,
}

impl Remainder<'_> {
    /// Adds what the relation makes of `coefficient` times `term`, a multiple of its leading term.
    fn rewrite(&mut self, term: &Term, coefficient: &Element, relation: &Polynomial) -> Result<()> {
        self.control.checkpoint()?;
        self.products += relation.terms.len();
        let what = "relations: the number of products in reducing an S-polynomial";
        self.control.check(Limit::Expansion, self.products, what)?;

        let mut entries = relation.iter();
        let (lead, leading) = entries.next().expect("a reducer is not zero");
        let factor = -&(coefficient * &leading.inverse().expect("no coefficient is zero"));
        for (own, c) in entries {
            let mut product = own.clone();
            for (exponent, (whole, part)) in
                product.exponents.iter_mut().zip(term.exponents.iter().zip(&lead.exponents))
            {
                *exponent = exponent.checked_add(whole - part).ok_or_else(|| {
                    Error::limit("relations: checking that they are a Gröbner basis needs exponents above 2^32")
                })?;
            }
            self.terms.push((product, &c * &factor));
        }
        self.terms.arrange_by(|a, b| self.order.compare(&a.0, &b.0));
        Ok(())
    }

    fn reduces_to_zero(&mut self, leads: &Leads, relations: &[Polynomial]) -> Result<bool> {
        while let Some((top, mut coefficient)) = self.terms.pop() {
            while let Some((_, alike)) = self.terms.pop_if(|(term, _)| *term == top) {
                coefficient = &coefficient + &alike;
            }
            if coefficient.is_zero() {
                continue;
            }
            let Some(reducer) = leads.divisor(&top.exponents, top.component) else { return Ok(false) };
            self.rewrite(&top, &coefficient, &relations[reducer])?;
        }
        Ok(true)
    }
}
