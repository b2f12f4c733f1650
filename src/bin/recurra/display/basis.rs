//! Gröbner bases and their staircases, for ideals and for modules.

use std::path::Path;

use recurra::{Polynomial, Result, Ring, Term};

use super::staircase::{self, Outline};
use super::words::joined;
use super::{Page, plot};
use crate::files::refusal;
use crate::output;

/// The ring, or with a rank the free module over it, that a basis lies in.
#[derive(Clone, Copy)]
pub struct Module<'a> {
    pub ring: &'a Ring,
    pub rank: Option<usize>,
}

impl Module<'_> {
    pub fn element(&self, element: &Polynomial) -> String {
        self.components(|component| self.ring.format_component(element, component))
    }

    pub fn term(&self, term: &Term) -> String {
        self.components(
            |component| if component == term.component() { self.ring.format_monomial(term) } else { "0".into() },
        )
    }

    fn components(&self, show: impl Fn(usize) -> String) -> String {
        self.rank.map_or_else(|| show(0), |rank| format!("({})", joined((0..rank).map(&show), ", ")))
    }

    fn outlines(&self, basis: &[Polynomial]) -> Option<Vec<Outline>> {
        Outline::all(self.ring, basis, self.rank.unwrap_or(1))
    }

    /// A drawing in two variables, and otherwise a list.
    pub fn write_staircase(&self, page: &mut Page, basis: &[Polynomial], terms: &[Term]) {
        match self.outlines(basis) {
            _ if terms.is_empty() => {}
            Some(outlines) => staircase::draw(page, self.ring.variables(), &outlines),
            None => page.labelled(&[("staircase", joined(terms.iter().map(|term| self.term(term)), ", "))]),
        }
    }

    /// To be asked before the work whose result [`plot`](Self::plot) would draw.
    pub fn check_plot(&self, path: Option<&Path>) -> Result<()> {
        match self.ring.variables().len() {
            count if count != 2 && path.is_some() => {
                Err(refusal(format!("--plot draws a staircase in 2 variables, not {count}")))
            }
            _ => Ok(()),
        }
    }

    pub fn plot(&self, path: Option<&Path>, of: Option<String>, basis: &[Polynomial]) -> Result<()> {
        let (Some(path), [x, y]) = (path, self.ring.variables()) else { return Ok(()) };
        let title = plot::title("Staircase", of, self.ring.field());
        output::save(path, &plot::staircase(&title, [x, y], &self.outlines(basis).unwrap_or_default()))
    }
}
