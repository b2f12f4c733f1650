//! The kernel of a caller's map.

use super::blocked::Walk;
use super::problem::CustomMap;
use super::relations::Relations;
use crate::matrix::{Linear, Matrix};
use crate::{Control, Error, Result, Ring, Term, Vector};

pub(super) struct Checked<'a> {
    ring: &'a Ring,
    image: &'a CustomMap,
    /// The number of components, and the length of an image.
    shape: (usize, usize),
}

impl<'a> Checked<'a> {
    pub(super) fn new(ring: &'a Ring, image: &'a CustomMap, components: usize) -> Result<Self> {
        let dimension = image(&Term::one(ring.variables().len(), 0))?.len();
        Ok(Self { ring, image, shape: (components, dimension) })
    }

    fn image(&self, term: &Term) -> Result<Vector> {
        let (image, dimension) = ((self.image)(term)?, self.shape.1);
        if image.field() != self.ring.field() || image.len() != dimension {
            let cause = format!("must be {dimension} elements of the ring's field, as that of 1 is");
            return Err(Error::input(format!("the image of the term with exponents {:?} {cause}", term.exponents())));
        }
        Ok(image)
    }

    pub(super) fn images<F: Linear>(&self, field: &F, terms: &[Term]) -> Result<Matrix<F>> {
        let mut images = Matrix::zero(0, self.shape.1);
        terms.iter().try_for_each(|term| self.image(term).map(|image| images.push_row(image.values(field))))?;
        Ok(images)
    }

    pub(super) fn kernel<F: Linear>(&self, field: &F, control: &Control) -> Result<Relations<F>> {
        let walk = Walk::new(field, self.ring.order(), self.shape, &mut |terms| self.images(field, terms), control)?;
        walk.into_relations(field, control)
    }
}
