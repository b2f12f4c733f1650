//! Reading the keys of an answer with the reference's own reader.

use recurra_reference::Refusal;
use recurra_reference::algebra::{Polynomial, Ring, Term};
use serde_json::Value;

pub enum Stop {
    Wrong(String),
    /// The reference cannot tell.
    Undecided,
}

impl From<Refusal> for Stop {
    fn from(_: Refusal) -> Self {
        Self::Undecided
    }
}

pub type Judgement<T = ()> = Result<T, Stop>;

pub fn require(holds: bool, key: &str, fault: &str) -> Judgement {
    if holds { Ok(()) } else { Err(Stop::Wrong(format!("{key}: {fault}"))) }
}

pub struct Answer<'a>(pub &'a Value);

impl Answer<'_> {
    /// The value of a key, if the answer has it.
    pub fn read<T>(&self, key: &str, read: impl FnOnce(&Value) -> Result<T, Refusal>) -> Judgement<Option<T>> {
        self.0.get(key).map(read).transpose().map_err(|refusal| match refusal {
            Refusal::Invalid(cause) => Stop::Wrong(format!("{key}: unreadable, {cause}")),
            _ => Stop::Undecided,
        })
    }

    pub fn number(&self, key: &str) -> Option<usize> {
        self.0[key].as_u64().map(|number| number as usize)
    }

    /// A list of nonzero polynomials.
    pub fn basis(&self, key: &str, ring: &Ring) -> Judgement<Option<Vec<Polynomial>>> {
        let basis = self.read(key, |value| ring.polynomials(value))?;
        require(!basis.iter().flatten().any(Polynomial::is_zero), key, "contains zero").map(|()| basis)
    }

    pub fn expect(&self, key: &str, expected: impl Into<Value>) -> Judgement {
        let expected = expected.into();
        require(self.0.get(key).is_none_or(|found| *found == expected), key, &format!("expected {expected}"))
    }

    pub fn expect_polynomials(&self, key: &str, ring: &Ring, expected: &[Polynomial]) -> Judgement {
        if self.read(key, |value| ring.polynomials(value))?.is_none_or(|found| found == expected) {
            return Ok(());
        }
        let components = expected.iter().flat_map(Polynomial::terms).map(|(term, _)| term.component + 1);
        let rank = components.max().filter(|&rank| rank > 1 && ring.functions.is_empty());
        let expected: Value = expected.iter().map(|f| crate::generate::polynomial_to_json(ring, f, rank)).collect();
        require(false, key, &format!("expected {expected}"))
    }

    pub fn expect_terms(&self, key: &str, ring: &Ring, expected: &[Term]) -> Judgement {
        self.expect_polynomials(key, ring, &expected.iter().map(|term| ring.term(term.clone())).collect::<Vec<_>>())
    }
}
