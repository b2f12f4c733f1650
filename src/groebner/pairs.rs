//! The S-pairs that need reducing, by Buchberger's two criteria as Gebauer and Möller install them.
//!
//! The *sugar* of a pair is the degree that it would have if the generators had been made homogeneous. Under a graded
//! order the degree of its common multiple serves instead.

use super::leads::{Leads, Signature, divides};
use crate::multivariate::Exponents;
use crate::sort::Arrange;
use crate::{Control, Result, Term};

pub(super) struct Pair {
    /// The older element first.
    pub(super) elements: [usize; 2],
    /// The least common multiple of their leading terms.
    pub(super) multiple: Term,
    signature: Signature,
    sugar: u64,
}

#[derive(Clone, Default)]
struct Element {
    lead: Exponents,
    /// Its sugar less the degree of its leading term.
    excess: u64,
}

/// An older element beside a new one, described by the *cofactor* that takes the new lead to their common multiple.
struct Partner {
    element: usize,
    degree: u64,
    /// Which of the first 64 variables the cofactor holds.
    variables: u64,
    is_coprime: bool,
}

pub(super) struct Pairs {
    pub(super) leads: Leads,
    /// By their numbers, which may have gaps.
    elements: Vec<Element>,
    waiting: Vec<Pair>,
    is_ideal: bool,
    is_graded: bool,
}

impl Pairs {
    pub(super) fn new(components: usize, is_graded: bool) -> Self {
        let is_ideal = components == 1;
        Self { leads: Leads::new(components), elements: Vec::new(), waiting: Vec::new(), is_ideal, is_graded }
    }

    pub(super) fn len(&self) -> usize {
        self.waiting.len()
    }

    pub(super) fn least_sugar(&self) -> Option<u64> {
        self.waiting.iter().map(|pair| pair.sugar).min()
    }

    /// Removes the pairs that have at most this sugar.
    pub(super) fn take(&mut self, sugar: u64) -> Vec<Pair> {
        self.waiting.extract_if(.., |pair| pair.sugar <= sugar).collect()
    }

    /// Adds an element, whose number is above all so far.
    pub(super) fn insert(&mut self, element: usize, lead: &Term, sugar: u64, control: &Control) -> Result<()> {
        control.checkpoint()?;
        debug_assert!(element >= self.elements.len());
        let excess = if self.is_graded { 0 } else { sugar.saturating_sub(lead.degree()) };
        self.elements.resize(element, Element::default());
        self.elements.push(Element { lead: lead.exponents.clone(), excess });
        self.drop_chains_through(lead);
        for (partner, cofactor) in self.minimal_partners(lead).into_iter().filter(|(partner, _)| !partner.is_coprime) {
            let exponents: Exponents = cofactor.iter().zip(&lead.exponents).map(|(a, b)| a + b).collect();
            self.waiting.push(Pair {
                elements: [partner.element, element],
                signature: Signature::of(&exponents),
                sugar: lead.degree() + partner.degree + excess.max(self.elements[partner.element].excess),
                multiple: Term { exponents, component: lead.component },
            });
        }
        self.leads.insert(element, lead);
        Term::check_count(2 * self.waiting.len(), lead.exponents.len(), "the size of the S-pairs", control)
    }

    /// The chain criterion on the old pairs: one follows from its elements' pairs with the new lead, if both of those
    /// have a lower common multiple.
    fn drop_chains_through(&mut self, lead: &Term) {
        let signature = Signature::of(&lead.exponents);
        self.waiting.retain(|Pair { elements, multiple, signature: theirs, .. }| {
            let meets_lower = |&element: &usize| {
                let common = self.elements[element].lead.iter().zip(&lead.exponents).map(|(a, b)| a.max(b));
                common.ne(&multiple.exponents)
            };
            let is_chain = signature.may_divide(*theirs)
                && multiple.component == lead.component
                && divides(&lead.exponents, &multiple.exponents)
                && elements.iter().all(meets_lower);
            !is_chain
        });
    }

    /// The chain criterion on the new pairs: one partner for each minimal cofactor, and a coprime one if there is any.
    fn minimal_partners(&self, lead: &Term) -> Vec<(Partner, Exponents)> {
        let others = self.leads.in_component(lead.component());
        let mut partners: Vec<Partner> =
            others.iter().map(|(element, own)| self.partner(*element, own, lead)).collect();
        // Most cofactors are multiples of one that is a single variable, and need no closer look.
        let singles = partners.iter().filter(|partner| partner.degree == 1).fold(0, |all, one| all | one.variables);
        partners.retain(|partner| partner.degree == 1 || partner.variables & singles == 0);
        partners.arrange_by_key(|partner| (partner.degree, !partner.is_coprime));

        let mut minimal: Vec<(Partner, Exponents)> = Vec::new();
        let mut cofactor = Exponents::new();
        for partner in partners {
            cofactor.clear();
            cofactor.extend(
                self.elements[partner.element].lead.iter().zip(&lead.exponents).map(|(a, b)| a.saturating_sub(*b)),
            );
            let mut likely = minimal.iter().filter(|(kept, _)| kept.variables & !partner.variables == 0);
            if !likely.any(|(_, kept)| divides(kept, &cofactor)) {
                minimal.push((partner, cofactor.clone()));
            }
        }
        minimal
    }

    #[inline]
    fn partner(&self, element: usize, own: &Term, lead: &Term) -> Partner {
        // The product criterion does not hold in modules.
        let mut partner = Partner { element, degree: 0, variables: 0, is_coprime: self.is_ideal };
        for (variable, (&own, &new)) in own.exponents.iter().zip(&lead.exponents).enumerate() {
            partner.degree += u64::from(own.saturating_sub(new));
            partner.variables |= u64::from(own > new).unbounded_shl(variable as u32);
            partner.is_coprime &= own.min(new) == 0;
        }
        partner
    }
}
