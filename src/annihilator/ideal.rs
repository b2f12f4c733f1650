//! From the register of the sequences to each part of the answer.
//!
//! The viable pair is the register with its auxiliary, and the form vector is their sequence of remainders. For several
//! sequences a Buchberger run in two variables completes the generators.

use super::forms::{Dense, Forms};
use super::{Answer, Form, Problem, Step, Want};
use crate::field::{Ratio, Rationals, SmallPrime, Stored, clear_denominators};
use crate::modular::{Image, lift};
use crate::sequence::norton::ViablePair;
use crate::sequence::rational::{self, Also, first_failure};
use crate::sequence::{Register, register, values};
use crate::sort::Arrange;
use crate::univariate::Convolution;
use crate::{Control, Element, Field, Limit, Result, Vector};

/// The register and its auxiliaries as forms: for one sequence the viable pair.
///
/// For several they generate the intersection. With their numerators they are a reduced basis of the syzygies that
/// section 6.3 of Norton's paper takes first coordinates of.
fn generators<E: Clone + Default>(register: &Register<E>) -> Vec<Dense<E>> {
    let first = Dense { degree: register.lengths.complexity, coefficients: register.minimal_polynomial() };
    let auxiliary = |(sequence, &span): (usize, &isize)| {
        Some(Dense { coefficients: register.auxiliary_polynomial(sequence)?, degree: span as usize })
    };
    [first].into_iter().chain(register.lengths.spans.iter().enumerate().filter_map(auxiliary)).collect()
}

/// A minimal Gröbner basis, as a chain.
fn chain<F: Convolution>(forms: &Forms<F>, register: &Register<F::Element>) -> Result<Vec<Dense<F::Element>>> {
    match register.lengths.spans.len() {
        1 => forms.form_vector(&generators(register)),
        _ => forms.reduced(forms.complete(generators(register))?),
    }
}

fn dimension<E>(chain: &[Dense<E>]) -> u64 {
    chain.windows(2).map(|pair| pair[0].lead().0 as u64 * (pair[1].lead().1 - pair[0].lead().1) as u64).sum()
}

pub(super) struct Solver<'a> {
    pub(super) problem: &'a Problem,
    pub(super) field: &'a Field,
    pub(super) control: &'a Control,
}

impl Solver<'_> {
    fn wants(&self, parts: &[Want]) -> bool {
        parts.iter().any(|part| self.problem.parts.contains(part))
    }

    fn is_single(&self) -> bool {
        self.problem.sequences.len() == 1
    }

    fn form<E: Stored>(&self, form: Dense<E>) -> Form {
        Form { degree: form.degree, coefficients: Vector::wrap(self.field, form.coefficients) }
    }

    fn pair<E: Stored>(&self, forms: Vec<Dense<E>>) -> [Form; 2] {
        let mut forms = forms.into_iter();
        [(); 2].map(|()| self.form(forms.next().unwrap_or(Dense { degree: 0, coefficients: Vec::new() })))
    }

    fn sorted<E: Stored>(&self, mut chain: Vec<Dense<E>>) -> Vec<Form> {
        chain.arrange_by_key(Dense::rank);
        chain.into_iter().map(|form| self.form(form)).collect()
    }

    pub(super) fn finite<F: Convolution>(&self, field: &F) -> Result<Answer> {
        let register = register(field, &values(field, &self.problem.sequences), self.problem.algorithm, self.control)?;
        let forms = Forms { field, control: self.control };
        let needs_chain = !self.is_single() || self.wants(&[Want::GroebnerBasis, Want::MinimalBasis, Want::Syzygies]);
        let chain = if needs_chain { chain(&forms, &register)? } else { Vec::new() };
        let basis = self.wants(&[Want::GroebnerBasis]).then(|| forms.reduced(chain.clone())).transpose()?;
        self.answer(&forms, self.is_single().then_some(&register), chain, basis)
    }

    pub(super) fn rational(&self) -> Result<Answer> {
        let (sequences, forms) =
            (values(&Rationals, &self.problem.sequences), Forms { field: &Rationals, control: self.control });
        let basis = (!self.is_single() || self.wants(&[Want::GroebnerBasis]))
            .then(|| self.lift_basis(&sequences))
            .transpose()?;
        if !self.is_single() {
            return self.answer(&forms, None, basis.clone().unwrap_or_default(), basis);
        }
        let needs_chain = self.wants(&[Want::MinimalBasis, Want::Syzygies]);
        let also = if needs_chain || self.wants(&[Want::ViablePair]) { Also::Auxiliary } else { Also::Nothing };
        let register = rational::register(&sequences, self.problem.algorithm, also, self.control)?;
        let chain = if needs_chain { chain(&forms, &register)? } else { Vec::new() };
        self.answer(&forms, Some(&register), chain, basis)
    }

    /// The quotient is no smaller over QQ than modulo a prime, since ranks can only fall there. So lifted forms that
    /// annihilate the sequences, with the leading terms of an image, are the basis.
    fn lift_basis(&self, sequences: &[&[Ratio]]) -> Result<Vec<Dense<Ratio>>> {
        let control = self.control;
        let image = |field: &SmallPrime| {
            let Some(register) = rational::image(field, sequences, self.problem.algorithm, control)? else {
                return Ok(None);
            };
            let forms = Forms { field, control };
            let basis = forms.reduced(chain(&forms, &register)?)?;
            let shape = basis.iter().flat_map(|form| [form.degree as u64, form.coefficients.len() as u64]).collect();
            Ok(Some(Image { shape, values: basis.into_iter().flat_map(|form| form.coefficients).collect() }))
        };
        let integers: Vec<_> = sequences.iter().map(|terms| clear_denominators(terms).0).collect();
        lift(control, image, |shape, values| {
            let mut values = values.into_iter();
            let form = |size: &[u64]| Dense {
                degree: size[0] as usize,
                coefficients: values.by_ref().take(size[1] as usize).collect(),
            };
            let basis: Vec<Dense<Ratio>> = shape.chunks(2).map(form).collect();
            for (form, terms) in basis.iter().flat_map(|form| integers.iter().map(move |terms| (form, terms))) {
                if first_failure(&form.coefficients, &terms[..terms.len().saturating_sub(form.lead().1)], control)?
                    .is_some()
                {
                    return Ok(None);
                }
            }
            Ok(Some(basis))
        })
    }

    /// `register` is that of a single sequence, and `chain` may be empty if that gives all that is wanted.
    fn answer<F: Convolution>(
        &self,
        forms: &Forms<F>,
        register: Option<&Register<F::Element>>,
        chain: Vec<Dense<F::Element>>,
        basis: Option<Vec<Dense<F::Element>>>,
    ) -> Result<Answer> {
        let of_pair = |register: &Register<_>| register.lengths.complexity as u64 * register.lengths.spans[0] as u64;
        let minimal = self.wants(&[Want::MinimalBasis]);
        let form_vector =
            register.filter(|_| minimal).map(|_| chain.iter().map(|form| self.form(form.clone())).collect());
        // Form j is the polynomial of a prefix, times z to the number of terms after it.
        let degree_vector = register
            .filter(|_| minimal)
            .map(|register| chain.iter().map(|form| 1 - register.lengths.time as i64 + form.lead().1 as i64).collect());
        Ok(Answer {
            dimension: register.map_or_else(|| dimension(&chain), of_pair),
            groebner_basis: basis.filter(|_| self.wants(&[Want::GroebnerBasis])).map(|basis| self.sorted(basis)),
            viable_pair: register
                .filter(|_| self.wants(&[Want::ViablePair]))
                .map(|register| self.pair(generators(register))),
            form_vector,
            degree_vector,
            syzygies: self.wants(&[Want::Syzygies]).then(|| self.syzygies(forms, &chain)).transpose()?,
            steps: self.wants(&[Want::Steps]).then(|| self.steps(forms.field)).transpose()?,
            minimal_basis: minimal.then(|| self.sorted(chain)),
        })
    }

    fn syzygies<F: Convolution>(
        &self,
        forms: &Forms<F>,
        chain: &[Dense<F::Element>],
    ) -> Result<Vec<Vec<(usize, Form)>>> {
        let mut ranks: Vec<_> = chain.iter().map(Dense::rank).collect();
        ranks.arrange();
        let entry = |(position, form): (usize, _)| {
            (ranks.partition_point(|rank| *rank < chain[position].rank()), self.form(form))
        };
        Ok(forms.syzygies(chain)?.into_iter().map(|syzygy| syzygy.into_iter().map(entry).collect()).collect())
    }

    fn steps<F: Convolution>(&self, field: &F) -> Result<Vec<Step>> {
        let (terms, mut pair) = (self.problem.sequences[0].values(field), ViablePair::new(field));
        self.control.check(
            Limit::AnswerBytes,
            terms.len().saturating_pow(2).saturating_mul(16),
            "the trace's size in bytes",
        )?;
        let step = |_| {
            self.control.checkpoint()?;
            let (before, q) = (pair.f1.len(), pair.step(field, terms));
            let first = Dense { degree: pair.f1.len() - 1, coefficients: pair.f1.clone() };
            let second = Dense { degree: pair.i + 1 - first.degree, coefficients: pair.f2.clone() };
            Ok(Step {
                q: Element::new(self.field, &q),
                d: pair.d as i64,
                grew: pair.f1.len() > before,
                pair: self.pair(vec![first, second]),
            })
        };
        (0..terms.len()).map(step).collect()
    }
}
