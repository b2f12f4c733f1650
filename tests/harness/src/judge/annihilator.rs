use super::Judge;
use super::answer::{Answer, Judgement, require};
use super::basis::Reduced;
use recurra_reference::algebra::{Element, Polynomial};
use recurra_reference::tasks::annihilator::Problem;
use recurra_reference::tasks::leads;

impl Judge for Problem {
    fn certify(&self, answer: &Answer) -> Judgement {
        let ring = &self.ring;
        for key in ["groebner_basis", "minimal_basis", "viable_pair", "form_vector"] {
            // The pair of an all-zero sequence is (1, 0).
            let mut forms = answer.read(key, |value| ring.polynomials(value))?.unwrap_or_default();
            forms.retain(|form| !form.is_zero());
            require(forms.iter().all(|form| annihilates(self, form)), key, "not a monic form that annihilates")?;
        }
        if let Some(basis) = answer.basis("groebner_basis", ring)? {
            answer.expect("dimension", Reduced::new("groebner_basis", ring, 1, &basis)?.staircase.len())?;
        }
        if let [sequence] = &self.sequences[..]
            && !sequence.iter().all(Element::is_zero)
            && let Some(pair) = answer.basis("viable_pair", ring)?
        {
            let is_viable = matches!(&leads(&pair)[..], [first, second]
                if first.exponents[1] == 0 && second.exponents[1] > 0
                    && first.degree() + second.degree() == sequence.len() as i64 + 1);
            require(is_viable, "viable_pair", "wrong leading terms")?;
            answer.expect("dimension", pair[0].lead().degree() * pair[1].lead().degree())?;
            let auxiliary = answer.read("auxiliary_polynomial", |value| ring.polynomial(value))?;
            let expected = ring.substitute(&pair[1], 1, &ring.one());
            require(auxiliary.is_none_or(|f| f == expected), "auxiliary_polynomial", "not the second form at z = 1")?;
        }
        certify_form_vector(self, answer)
    }

    fn compare(&self, answer: &Answer) -> Judgement {
        let (ring, basis) = (&self.ring, self.groebner_basis()?);
        answer.expect_polynomials("groebner_basis", ring, &basis)?;
        answer.expect("dimension", ring.staircase(&leads(&basis), 1)?.len())?;
        if let Some(minimal) = answer.basis("minimal_basis", ring)? {
            require(leads(&minimal) == leads(&basis), "minimal_basis", "wrong leading terms")?;
            if let Some(rows) = answer.read("syzygies", |value| ring.polynomials(value))? {
                let are_all =
                    rows.len() + 1 == minimal.len() && ring.groebner_basis(&rows)? == ring.syzygies(&minimal)?;
                require(are_all, "syzygies", "not a basis of them")?;
            }
        }
        if let Some(pair) = answer.read("viable_pair", |value| ring.polynomials(value))? {
            require(ring.groebner_basis(&pair)? == basis, "viable_pair", "does not generate the ideal")?;
        }
        if let Some(forms) = answer.basis("form_vector", ring)? {
            let mut expected = leads(&basis);
            expected.sort_by_key(|lead| lead.exponents[1]);
            require(leads(&forms) == expected, "form_vector", "wrong leading terms")?;
        }
        if answer.0.get("degree_vector").is_some() {
            answer.expect("degree_vector", self.degree_vector()?)?;
        }
        Ok(())
    }
}

/// The form vector must fit the keys that are made from it.
fn certify_form_vector(problem: &Problem, answer: &Answer) -> Judgement {
    let ring = &problem.ring;
    let Some(mut forms) = answer.basis("form_vector", ring)? else { return Ok(()) };
    let pair: Vec<_> = forms.iter().cloned().chain([Polynomial::default()]).take(2).collect();
    answer.expect_polynomials("viable_pair", ring, &pair)?;
    // A form is made for a prefix, and gains a factor z with each later term.
    let degree = |form: &Polynomial| 1 - problem.sequences[0].len() as i64 + form.lead().exponents[1];
    answer.expect("degree_vector", forms.iter().map(degree).collect::<Vec<_>>())?;
    forms.sort_by(|f, g| ring.order.compare(f.lead(), g.lead()));
    answer.expect_polynomials("minimal_basis", ring, &forms)
}

fn annihilates(problem: &Problem, form: &Polynomial) -> bool {
    let (field, degree) = (&problem.ring.field, form.lead().degree());
    let fits = |window: &[Element]| {
        let entries: Vec<Element> =
            form.terms().iter().map(|(term, _)| window[term.exponents[0] as usize].clone()).collect();
        field.dot(form.terms().iter().map(|(_, coefficient)| coefficient), &entries).is_zero()
    };
    *form.leading_coefficient() == field.one()
        && form.terms().iter().all(|(term, _)| term.degree() == degree)
        && problem.sequences.iter().all(|sequence| sequence.windows(degree as usize + 1).all(fits))
}
