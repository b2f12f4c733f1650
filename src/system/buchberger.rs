//! Buchberger's algorithm with no criterion, on the same rows: the baseline of the benchmarks, and a second opinion that
//! leaves nothing to chance. It takes the pair with the lowest common multiple first.

use std::collections::BTreeMap;

use super::reduction::{Reducers, Setting};
use super::{JanetTree, Row, Term};
use crate::Result;

/// The reduced Gröbner basis of rows that are not zero, ascending.
pub(super) fn complete(setting: &Setting, mut equations: Vec<Row>) -> Result<Vec<Row>> {
    let (ranker, mut reducers) = (&setting.ranker, Reducers::new(setting.clone(), Vec::new()));
    let (mut tree, mut leads) = (JanetTree::new(ranker.indices(), ranker.functions()), Vec::<Term>::new());
    let mut pairs = BTreeMap::new();
    loop {
        let row = if let Some(equation) = equations.pop() {
            equation
        } else if let Some(((_, first, second), multiple)) = pairs.pop_first() {
            reducers.s_polynomial(first, second, &multiple)?
        } else {
            break;
        };
        let row = reducers.normal_form(row, 0, &tree)?;
        let Some(lead) = row.lead().cloned() else { continue };
        if lead.is_free() {
            return Ok(vec![row]);
        }
        for (other, their) in leads.iter().enumerate().filter(|(_, their)| their.function == lead.function) {
            let multiple = lead.lcm(their);
            pairs.insert((ranker.key(&multiple), other, leads.len()), multiple);
        }
        tree.insert(&lead, leads.len());
        tree.check_size(false, setting.ring.control)?;
        leads.push(lead);
        reducers.rows.push(row);
    }
    let is_minimal = |lead: &Term| leads.iter().all(|other| other == lead || !other.divides(lead));
    let basis: Vec<_> = leads.iter().cloned().enumerate().filter(|element| is_minimal(&element.1)).collect();
    reducers.into_basis(&basis, &tree)
}
