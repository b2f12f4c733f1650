//! Buchberger's algorithm as in a textbook, with no criteria, for ideals, modules and left modules of shift operators.

use super::{Order, Polynomial, Ring, Term};
use crate::{Result, effort};

impl Ring {
    /// The remainder of `f` by monic `divisors`: no leading term of theirs divides any term of it.
    pub fn reduce(&self, mut f: Polynomial, divisors: &[Polynomial]) -> Result<Polynomial> {
        let mut remainder = Vec::new();
        while !f.is_zero() {
            effort::check()?;
            match divisors.iter().find(|g| g.lead().divides(f.lead())) {
                Some(g) => {
                    let factor = self.field.neg(f.leading_coefficient());
                    let multiple = self.scale(&factor, &self.shift(&f.lead().over(g.lead()), g));
                    f = self.add(f, multiple);
                }
                None => remainder.extend(f.pop_lead()),
            }
        }
        Ok(self.sum(remainder))
    }

    /// The reduced Gröbner basis: monic, and sorted by ascending leading term.
    pub fn groebner_basis(&self, generators: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let mut basis: Vec<Polynomial> = Vec::new();
        // The generators and S-polynomials still to reduce, each under the term that says when its turn comes.
        let generators = generators.iter().map(|f| self.map_terms(f, Term::clone)).filter(|f| !f.is_zero());
        let mut waiting: Vec<(Term, Polynomial)> = generators.map(|f| (f.lead().clone(), f)).collect();
        loop {
            waiting.sort_by(|a, b| self.order.compare(&b.0, &a.0));
            let Some((_, f)) = waiting.pop() else { return self.interreduce(basis) };
            let f = self.monic(&self.reduce(f, &basis)?);
            if !f.is_zero() {
                waiting.extend(basis.iter().filter_map(|g| self.s_polynomial(&f, g)));
                basis.push(f);
            }
        }
    }

    /// Whether every S-polynomial of the monic `basis` reduces to zero.
    pub fn is_groebner_basis(&self, basis: &[Polynomial]) -> Result<bool> {
        for (i, f) in basis.iter().enumerate() {
            for (_, s) in basis[..i].iter().filter_map(|g| self.s_polynomial(f, g)) {
                if !self.reduce(s, basis)?.is_zero() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The intersection of two ideals: eliminate the greater component from the module of all (f, f) and (0, g).
    pub fn intersection(&self, first: &[Polynomial], second: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let module = self.with_order(Order::after(self.order.clone(), Vec::new(), vec![0, 1]));
        let moved = |f: &Polynomial| module.map_terms(f, |term| Term { component: 1, ..term.clone() });
        let doubled = first.iter().map(|f| module.add(f.clone(), moved(f)));
        let generators: Vec<_> = doubled.chain(second.iter().map(moved)).collect();
        Ok(module.groebner_basis(&generators)?.into_iter().filter(|f| f.lead().component == 0).collect())
    }

    /// The reduced basis of the relations among polynomials: eliminate the last component from all e_i + f_i e_last.
    pub fn syzygies(&self, polynomials: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let last = polynomials.len();
        let module = self.with_order(self.order.clone().after(Vec::new(), [vec![0; last], vec![1]].concat()));
        let moved = |f| module.map_terms(f, |term| Term { component: last, ..term.clone() });
        let generators: Vec<_> =
            (0..last).map(|i| module.add(module.term(module.unit(i)), moved(&polynomials[i]))).collect();
        Ok(module.groebner_basis(&generators)?.into_iter().filter(|f| f.lead().component < last).collect())
    }

    /// The least common multiple of the leading terms, and the combination of `f` and `g` in which it cancels.
    fn s_polynomial(&self, f: &Polynomial, g: &Polynomial) -> Option<(Term, Polynomial)> {
        (f.lead().component == g.lead().component).then(|| {
            let lcm = f.lead().lcm(g.lead());
            let s = self.sub(self.shift(&lcm.over(f.lead()), f), &self.shift(&lcm.over(g.lead()), g));
            (lcm, s)
        })
    }

    fn interreduce(&self, mut basis: Vec<Polynomial>) -> Result<Vec<Polynomial>> {
        basis.sort_by(|f, g| self.order.compare(f.lead(), g.lead()));
        let mut reduced: Vec<Polynomial> = Vec::new();
        for f in basis {
            if !reduced.iter().any(|g| g.lead().divides(f.lead())) {
                reduced.push(self.reduce(f, &reduced)?);
            }
        }
        Ok(reduced)
    }
}
