//! Printing shifted functions, their coefficients and the Hilbert series.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::system::{Answer, Expression, Names, Term};
use crate::text::print::{self, Sum};
use crate::{Control, Result, parallel, tuning};

impl Names {
    pub(crate) fn poly(&self, poly: &Poly) -> String {
        written(|out| self.write_poly(out, poly, false))
    }

    pub(crate) fn expression(&self, expression: &Expression) -> String {
        written(|out| self.add_terms(Sum::new(out), &expression.terms))
    }

    fn write_term(&self, out: &mut String, term: &Term) {
        match self.functions.get(term.function as usize) {
            Some(name) => out.push_str(name),
            None if term.is_free() => return out.push('1'),
            None => print::display(out, format_args!("eq{}", term.function - Term::FIRST_EQUATION + 1)),
        }
        for (position, (index, &step)) in self.indices.iter().zip(&term.shift).enumerate() {
            out.push(if position == 0 { '(' } else { ',' });
            out.push_str(index);
            if step != 0 {
                out.push(if step < 0 { '-' } else { '+' });
                print::word(out, step.unsigned_abs().into());
            }
        }
        out.push(')');
    }

    fn write_poly(&self, out: &mut String, poly: &Poly, negate: bool) {
        print::packed(out, self.indices.iter().chain(&self.parameters), &self.layout(), poly, negate);
    }

    /// In brackets, unless `bare`.
    fn write_factor(&self, out: &mut String, poly: &Poly, bare: bool) {
        out.extend((!bare).then_some('('));
        self.write_poly(out, poly, poly.is_negative());
        out.extend((!bare).then_some(')'));
    }

    /// Without the sign of the numerator's leading term.
    fn write_fraction(&self, out: &mut String, Fraction { numerator, denominator }: &Fraction) {
        // A number or a name. Singular would read x^2/3 as a fractional power.
        let is_atom = |poly: &Poly| match poly.terms() {
            [(monomial, c)] if *monomial > 0 => {
                let layout = self.layout();
                c.unsigned_abs().is_one() && layout.exponents(*monomial).sum::<u32>() == 1
            }
            terms => terms.len() == 1,
        };
        self.write_factor(out, numerator, is_atom(numerator) || numerator.len() == 1 && denominator.is_one());
        if !denominator.is_one() {
            out.push('/');
            self.write_factor(out, denominator, is_atom(denominator));
        }
    }

    /// The text of an expression, in pieces that are printed side by side if they are long.
    pub(crate) fn pieces(&self, expression: &Expression, control: &Control) -> Result<Vec<String>> {
        const PIECES: usize = 16;
        let size = expression.terms.iter().map(|(_, c)| c.numerator.len() + c.denominator.len()).sum::<usize>();
        if size < tuning::crossover(4000, 1) {
            return Ok(vec![self.expression(expression)]);
        }
        let chunks: Vec<_> = expression.terms.chunks(expression.terms.len().div_ceil(PIECES)).collect();
        let piece = |i: usize| {
            written(|out| self.add_terms(if i == 0 { Sum::new(out) } else { Sum::continued(out) }, chunks[i]))
        };
        control
            .in_parallel(true, || parallel::map(chunks.len(), |i| control.checkpoint().map(|()| piece(i))))
            .into_iter()
            .collect()
    }

    fn add_terms(&self, mut sum: Sum, terms: &[(Term, Fraction)]) {
        for (term, c) in terms {
            let out = sum.next(c.numerator.is_negative());
            let is_unit =
                c.denominator.is_one() && c.numerator.as_constant().is_some_and(|c| c.is_one() || *c == IBig::NEG_ONE);
            if term.is_free() {
                self.write_fraction(out, c);
                continue;
            }
            if !is_unit {
                self.write_fraction(out, c);
                out.push('*');
            }
            self.write_term(out, term);
        }
        sum.finish();
    }
}

fn written(write: impl FnOnce(&mut String)) -> String {
    let mut text = String::new();
    write(&mut text);
    text
}

impl Answer {
    /// The text of an expression of this answer, such as `b(n+1,k) - (n + 1)/(n - k + 1)*b(n,k)`.
    pub fn show(&self, expression: &Expression) -> String {
        self.names.expression(expression)
    }

    /// An element of a basis, solved for its leading term: `b(n+1,k) = (n + 1)/(n - k + 1)*b(n,k)`.
    pub fn show_solved(&self, element: &Expression) -> String {
        let Some((lead, tail)) = element.terms.split_first() else { return "0 = 0".into() };
        let control = Control::new();
        let ring = PolyRing::new(0, &self.characteristic, &control);
        let terms = tail.iter().map(|(term, c)| (term.clone(), ring.negative(c))).collect();
        format!("{} = {}", self.show(&Expression { terms: vec![lead.clone()] }), self.show(&Expression { terms }))
    }

    /// The terms of an expression in descending rank: the coefficient's text, then the function's number and the shift,
    /// or `None` for the free term. In [cofactors](Self::cofactors) the number is the equation's. Both count from 0.
    #[expect(clippy::type_complexity, reason = "plain tuples are what hosts convert most easily")]
    pub fn terms(&self, expression: &Expression) -> Vec<(String, Option<(usize, Vec<i32>)>)> {
        let parts = |(term, c): &(Term, Fraction)| {
            let coefficient = written(|out| self.names.add_terms(Sum::new(out), &[(Term::free(0), c.clone())]));
            (coefficient, term.number().map(|number| (number, term.shift.to_vec())))
        };
        expression.terms.iter().map(parts).collect()
    }

    /// Polynomials in the indices and parameters that were divided by. Wherever none of them vanishes, the bases and
    /// normal forms hold on every solution.
    pub fn divisors(&self) -> Option<Vec<String>> {
        Some(self.divisors.as_ref()?.iter().map(|divisor| self.names.poly(divisor)).collect())
    }

    /// The series in `t` that counts the irreducible terms by total shift.
    pub fn hilbert_series(&self) -> Option<String> {
        self.hilbert_series.as_ref().map(ToString::to_string)
    }
}
