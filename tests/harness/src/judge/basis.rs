//! Certificates for a list of relations.

use super::answer::{Judgement, Stop, require};
use recurra_reference::Refusal;
use recurra_reference::algebra::linear::{Echelon, Matrix};
use recurra_reference::algebra::{Polynomial, Ring, Term};
use recurra_reference::tasks::leads;

/// The relations of an answer, known to be monic, fully reduced and sorted, with their finite staircase.
pub struct Reduced<'a> {
    key: &'a str,
    ring: &'a Ring,
    relations: &'a [Polynomial],
    pub staircase: Vec<Term>,
}

impl<'a> Reduced<'a> {
    pub fn new(key: &'a str, ring: &'a Ring, rank: usize, relations: &'a [Polynomial]) -> Judgement<Self> {
        let leads = leads(relations);
        require(relations.iter().all(|f| *f.leading_coefficient() == ring.field.one()), key, "not monic")?;
        require(leads.is_sorted_by(|a, b| ring.order.compare(a, b).is_lt()), key, "not sorted")?;
        require(leads.iter().all(|lead| lead.component < rank), key, "too many components")?;
        let divisors = relations
            .iter()
            .flat_map(Polynomial::terms)
            .flat_map(|(term, _)| leads.iter().filter(|lead| lead.divides(term)));
        require(divisors.count() == leads.len(), key, "not reduced")?;
        let staircase = ring.staircase(&leads, rank).map_err(|refusal| match refusal {
            Refusal::Invalid(cause) => Stop::Wrong(format!("{key}: {cause}")),
            _ => Stop::Undecided,
        })?;
        Ok(Self { key, ring, relations, staircase })
    }

    /// Each relation satisfies the equations on its leading term and the staircase below that.
    pub fn hold(&self, equations: impl Fn(&[Term]) -> Result<Matrix, Refusal>) -> Judgement {
        let Ring { field, order, .. } = self.ring;
        for f in self.relations {
            let below = self.staircase.iter().filter(|term| order.compare(term, f.lead()).is_lt());
            let terms: Vec<Term> = below.chain([f.lead()]).cloned().collect();
            let coefficients = self.ring.coordinates(f, &terms);
            let holds = equations(&terms)?.iter().all(|row| field.dot(row, &coefficients).is_zero());
            require(holds, self.key, &format!("the relation led by {:?} fails", f.lead()))?;
        }
        Ok(())
    }

    /// A complete proof that these are the reduced basis of a kernel: they lie in it, and it has nothing on their staircase.
    pub fn span_kernel(&self, equations: impl Fn(&[Term]) -> Result<Matrix, Refusal>) -> Judgement {
        self.hold(&equations)?;
        let rank = Echelon::new(&self.ring.field, equations(&self.staircase)?)?.rank();
        require(rank == self.staircase.len(), self.key, "a relation on the staircase is missed")
    }
}
