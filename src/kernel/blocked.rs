//! The Sweedler-Taylor walk in blocks, so that its elimination is made of matrix products.
//!
//! A block holds the next terms as they would come if all were standard. A guess costs nothing but time: the
//! multiples of a leader are dependent too, and are dropped.

use super::{Map, Relations};
use crate::matrix::{Echelon, Linear, Matrix};
use crate::multivariate::Frontier;
use crate::tuning::crossover;
use crate::{Control, Error, Order, Result, Term};

pub(crate) struct Walk<F: Linear> {
    pub(crate) staircase: Vec<Term>,
    /// Of the images of the staircase.
    pub(crate) echelon: Echelon<F>,
    leaders: Vec<Term>,
    leader_images: Matrix<F>,
}

impl<F: Linear> Walk<F> {
    /// `dimension` is the length of an image.
    pub(crate) fn new(
        field: &F,
        order: &Order,
        (components, dimension): (usize, usize),
        map: &mut Map<F>,
        control: &Control,
    ) -> Result<Self> {
        let (echelon, leader_images) = (Echelon::new(dimension), Matrix::zero(0, dimension));
        let mut walk = Self { staircase: Vec::new(), echelon, leaders: Vec::new(), leader_images };
        let (mut frontier, mut size) = (Frontier::new(order, components), 2);
        loop {
            let (room, mut terms) = (dimension - walk.staircase.len(), Vec::new());
            while terms.len() < if room == 0 { F::BLOCK } else { size.min(room) }
                && let Some(term) = frontier.next(control)?
            {
                if room == 0 {
                    frontier.reject(&term);
                }
                terms.push(term);
            }
            if terms.is_empty() {
                return Ok(walk);
            }
            let rows = walk.staircase.len() + walk.leaders.len() + terms.len();
            Matrix::<F>::check_size(rows, dimension + rows / 2, "the elimination's size in bytes", control)?;
            let images = map(&terms)?;
            let wasted = walk.take(field, &mut frontier, terms, &images, control)?;
            size = if 2 * wasted > size { size / 2 } else { crossover(F::BLOCK, 4).min(2 * size) };
            control.progress("staircase", walk.staircase.len(), dimension);
        }
    }

    /// Sorts the terms into standard ones and leaders, and returns how many were neither.
    fn take(
        &mut self,
        field: &F,
        frontier: &mut Frontier,
        terms: Vec<Term>,
        images: &Matrix<F>,
        control: &Control,
    ) -> Result<usize> {
        let (independent, mut wasted) = (self.echelon.absorb(field, images, control)?, 0);
        for (i, term) in terms.into_iter().enumerate() {
            match (independent[i], frontier.is_minimal(&term)) {
                (true, true) => self.staircase.push(term),
                (true, false) => return Err(Error::input("the map's kernel is not closed under multiplication")),
                (false, minimal) => {
                    frontier.reject(&term);
                    wasted += usize::from(!minimal);
                    if minimal {
                        self.leaders.push(term);
                        self.leader_images.append(&images.select_rows([i]));
                    }
                }
            }
        }
        Ok(wasted)
    }

    pub(crate) fn into_relations(self, field: &F, control: &Control) -> Result<Relations<F>> {
        let forms = self.echelon.express(field, &self.leader_images, control)?;
        Ok(Relations { staircase: self.staircase, leaders: self.leaders, forms })
    }
}
