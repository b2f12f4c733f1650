//! Equal sectors, by Pak's canonical order of their Feynman parameters ("The toolbox of modern multi-loop calculations").
//!
//! Two integrals without numerators are equal if a renaming of lines takes the one's `U + F` and dots to the other's.

use dashu_int::IBig;

use super::identities::Row;
use super::integral::{Integral, Packing, Sector, has_line};
use super::sectors::{Powers, Symanzik, power};
use crate::field::Ratio;
use crate::multivariate::rational::{Poly, PolyRing};
use crate::{Control, Result};

/// The banana of six loops has as many symmetries. Dropping further orders can only hide a relation.
const MOST_ORDERS: usize = 5040;

/// The lines of a sector, each once.
pub(super) type Order = Vec<usize>;

/// The terms of `U + F`, and which lines are cut, with the lines renumbered by an order.
pub(super) type Shape = (Vec<(Powers, u64)>, Vec<bool>);

pub(super) fn shape(polynomial: &Symanzik, order: &Order, cut: Sector) -> Shape {
    let sector = order.iter().map(|line| 1 << line).sum();
    let renamed = |powers| order.iter().fold(0, |renamed, &line| renamed << 4 | Powers::from(power(powers, line)));
    let mut terms: Vec<_> = polynomial.terms_in(sector).map(|term| (renamed(term.powers), term.coefficient)).collect();
    terms.sort_unstable();
    (terms, order.iter().map(|&line| has_line(cut, line)).collect())
}

/// The orders that give a sector its canonical shape. At each step the next line is one that makes a hash of the terms,
/// as far as they are renamed, least.
pub(super) fn canonical_orders(
    polynomial: &Symanzik,
    sector: Sector,
    cut: Sector,
    control: &Control,
) -> Result<Vec<Order>> {
    let terms: Vec<_> = polynomial.terms_in(sector).collect();
    let stirred = |hash: u64, line: usize, powers: Powers| {
        let mixed =
            (hash ^ (2 * power(powers, line) + u64::from(has_line(cut, line)) + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        mixed ^ mixed >> 29
    };
    let mut best: Vec<(Order, Vec<u64>)> = vec![(Vec::new(), terms.iter().map(|term| term.coefficient).collect())];
    for _ in 0..sector.count_ones() {
        control.checkpoint()?;
        let mut least = u64::MAX;
        let mut longer = Vec::new();
        for (order, hashes) in &best {
            for line in (0..polynomial.count).filter(|line| has_line(sector, *line) && !order.contains(line)) {
                let next = hashes.iter().zip(&terms).map(|(&hash, term)| stirred(hash, line, term.powers));
                let score = next.clone().fold(0, |sum: u64, hash| sum.wrapping_add(hash.wrapping_mul(hash >> 17 | 1)));
                if score < least {
                    least = score;
                    longer.clear();
                }
                if score == least && longer.len() < MOST_ORDERS {
                    longer.push(([&order[..], &[line]].concat(), next.collect()));
                }
            }
        }
        best = longer;
    }
    Ok(best.into_iter().map(|(order, _)| order).collect())
}

/// Two integrals that are equal, with the orders of their lines that show it.
#[derive(Clone)]
pub(super) struct Symmetry(pub [(Integral, Order); 2]);

impl Symmetry {
    pub fn holds(&self, polynomial: &Symanzik, cut: Sector) -> bool {
        shape(polynomial, &self.0[0].1, cut) == shape(polynomial, &self.0[1].1, cut)
    }

    /// The combination that vanishes.
    pub fn row(&self, polynomial: &Symanzik, packing: &Packing, ring: &PolyRing) -> Row<Poly> {
        let [left, right] = self.0.each_ref().map(|(integral, order)| {
            let indices = packing.unpack(*integral);
            order
                .iter()
                .fold(Ratio::ONE, |product, &line| &product * &polynomial.scales[line].pow(indices[line] as usize))
        });
        let (top, bottom) = (&left * &right.inverse()).into_parts();
        vec![(self.0[0].0, ring.constant(top)), (self.0[1].0, ring.constant(-IBig::from(bottom)))]
    }
}
