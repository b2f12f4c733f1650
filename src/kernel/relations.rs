//! A reduced Gröbner basis as a matrix, and how one over QQ comes from its images.

use super::Answer;
use crate::field::{Ratio, Rationals, SmallPrime};
use crate::matrix::{Linear, Matrix};
use crate::modular::{self, Image};
use crate::{Control, Polynomial, Result, Ring, Term, Vector};

/// The images of ascending terms, one to a row. Each proper divisor of a term has been asked for before it.
pub(crate) type Map<'a, F> = dyn FnMut(&[Term]) -> Result<Matrix<F>> + 'a;

pub(crate) struct Relations<F: Linear> {
    /// Ascending.
    pub(crate) staircase: Vec<Term>,
    /// The leading terms, ascending.
    pub(crate) leaders: Vec<Term>,
    /// The normal form of each leader, as coefficients on the staircase.
    pub(crate) forms: Matrix<F>,
}

impl<F: Linear> Relations<F> {
    /// Whether the map sends every relation to zero.
    pub(crate) fn vanish_under(&self, field: &F, map: &mut Map<F>, control: &Control) -> Result<bool> {
        let standard = map(&self.staircase)?;
        Ok(self.forms.times(field, &standard, control)? == map(&self.leaders)?)
    }

    pub(crate) fn into_answer(
        self,
        field: &F,
        ring: &Ring,
        components: Option<usize>,
        control: &Control,
    ) -> Result<Answer> {
        let rows = || (0..self.leaders.len()).map(|i| self.forms.row(i));
        let sizes: Vec<usize> = rows().map(|row| 1 + row.iter().filter(|c| !field.is_zero(c)).count()).collect();
        Term::check_count(sizes.iter().sum(), ring.variables().len(), "the basis's size in bytes", control)?;
        let mut groebner_basis = Vec::new();
        for ((leader, form), size) in self.leaders.iter().zip(rows()).zip(sizes) {
            control.checkpoint()?;
            let (mut terms, mut values) = (Vec::with_capacity(size), Vec::with_capacity(size));
            terms.push(leader.clone());
            values.push(field.one());
            for (term, value) in self.staircase.iter().zip(form.iter()).rev().filter(|(_, c)| !field.is_zero(c)) {
                terms.push(term.clone());
                values.push(field.neg(value));
            }
            groebner_basis.push(Polynomial { terms, coefficients: Vector::wrap(ring.field(), values) });
        }
        Ok(Answer { groebner_basis, staircase: self.staircase, components })
    }
}

/// Lifts the relations modulo primes until `hold` finds that they hold over QQ; `image` refuses a prime with `None`.
///
/// That proves the staircase too. Its terms have independent images modulo a prime, hence over QQ, and every other
/// term is a multiple of a leader.
pub(crate) fn lift(
    variables: usize,
    image: &(dyn Fn(&SmallPrime) -> Result<Option<Relations<SmallPrime>>> + Sync),
    hold: &dyn Fn(&Relations<Rationals>) -> Result<bool>,
    control: &Control,
) -> Result<Relations<Rationals>> {
    let encode = |Relations { staircase, leaders, forms }: Relations<SmallPrime>| {
        let shape = [staircase.len() as u64]
            .into_iter()
            .chain(staircase.iter().chain(&leaders).flat_map(Term::words))
            .collect();
        Image { shape, values: (0..leaders.len()).flat_map(|i| forms.row(i).into_owned()).collect() }
    };
    let accept = |shape: &[u64], mut values: Vec<Ratio>| {
        let mut staircase: Vec<Term> = shape[1..].chunks(variables + 1).map(Term::of_words).collect();
        let leaders = staircase.split_off(shape[0] as usize);
        let size = staircase.len();
        let forms = Matrix::from_fn(leaders.len(), size, |i, j| std::mem::take(&mut values[i * size + j]));
        let relations = Relations { staircase, leaders, forms };
        Ok(hold(&relations)?.then_some(relations))
    };
    modular::lift(control, |field| Ok(image(field)?.map(encode)), accept)
}

impl Relations<Rationals> {
    /// The image modulo a prime, unless that divides a denominator.
    pub(super) fn reduced<F: Linear>(&self, field: &F) -> Option<Relations<F>> {
        let mut forms = Matrix::zero(0, self.forms.columns());
        for i in 0..self.forms.rows() {
            forms.push_row(&modular::reduce(field, &self.forms.row(i))?);
        }
        Some(Relations { staircase: self.staircase.clone(), leaders: self.leaders.clone(), forms })
    }
}
