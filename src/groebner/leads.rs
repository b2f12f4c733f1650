//! The minimal leading terms of a growing basis, arranged for finding divisors.

use crate::Term;

/// Bits that a divisor of a monomial cannot have more of. Each variable has an equal share, or above 64 variables a
/// part in one bit, and sets one more for each step of its exponent.
#[derive(Clone, Copy)]
pub(super) struct Signature(u64);

impl Signature {
    #[inline]
    pub(super) fn of(exponents: &[u32]) -> Self {
        let share = (64 / exponents.len().max(2)).max(1);
        let bits = |(variable, &exponent): (usize, &u32)| {
            ((1u64 << exponent.min(share as u32)) - 1) << (variable * share % 64)
        };
        Self(exponents.iter().enumerate().map(bits).fold(0, |all, bits| all | bits))
    }

    #[inline]
    pub(super) fn may_divide(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }
}

#[inline]
pub(super) fn divides(divisor: &[u32], multiple: &[u32]) -> bool {
    divisor.iter().zip(multiple).all(|(a, b)| a <= b)
}

/// The leading terms in one component, oldest first, each with the number of its element.
#[derive(Clone, Default)]
struct Component {
    signatures: Vec<Signature>,
    leads: Vec<(usize, Term)>,
}

pub(super) struct Leads(Vec<Component>);

impl Leads {
    pub(super) fn new(components: usize) -> Self {
        Self(vec![Component::default(); components])
    }

    /// Takes the place of its multiples.
    pub(super) fn insert(&mut self, element: usize, lead: &Term) {
        let Component { signatures, leads } = &mut self.0[lead.component()];
        let signature = Signature::of(&lead.exponents);
        for position in (0..leads.len()).rev() {
            if signature.may_divide(signatures[position]) && divides(&lead.exponents, &leads[position].1.exponents) {
                signatures.remove(position);
                leads.remove(position);
            }
        }
        signatures.push(signature);
        leads.push((element, lead.clone()));
    }

    /// The oldest element whose leading term divides this term. It tends to be the shortest.
    #[inline]
    pub(super) fn divisor(&self, exponents: &[u32], component: u32) -> Option<usize> {
        let Component { signatures, leads } = &self.0[component as usize];
        let signature = Signature::of(exponents);
        let mut likely = signatures.iter().zip(leads).filter(|(own, _)| own.may_divide(signature));
        likely.find(|(_, (_, lead))| divides(&lead.exponents, exponents)).map(|(_, (element, _))| *element)
    }

    pub(super) fn in_component(&self, component: usize) -> &[(usize, Term)] {
        &self.0[component].leads
    }

    pub(super) fn minimal(&self) -> impl Iterator<Item = &Term> {
        self.0.iter().flat_map(|component| &component.leads).map(|(_, lead)| lead)
    }

    pub(super) fn divide_everything(&self) -> bool {
        self.0.iter().all(|component| component.leads.last().is_some_and(|(_, lead)| lead.degree() == 0))
    }
}
