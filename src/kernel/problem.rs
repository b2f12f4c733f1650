//! The maps whose kernel can be sought.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::error::choose;
use crate::{Error, Polynomial, Result, Ring, Term, Vector};

/// How to find the kernel. The answer is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Krylov sequences or blocked elimination, and over QQ modular images.
    #[default]
    Auto,
    /// The plain method: one term at a time.
    SweedlerTaylor,
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose("algorithm", name, &[("auto", Self::Auto), ("sweedler-taylor", Self::SweedlerTaylor)])
    }
}

/// A part of the `Answer` that may be left out. By default it is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Want {
    /// The basis, which often takes thousands of times the memory of its staircase.
    GroebnerBasis,
}

/// A map whose kernel is sought, in the order of a ring. [`solve`](Self::solve) makes all the checks.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(super) ring: Ring,
    pub(super) source: Source,
    /// The images of the generators, for matrices.
    pub(super) vectors: Option<Vec<Vector>>,
    pub(super) components: Option<usize>,
    pub(super) trusted: bool,
    pub(super) staircase_only: bool,
    pub(super) algorithm: Algorithm,
}

#[derive(Clone, Debug)]
pub(super) enum Source {
    Points(Vec<Vector>),
    Matrices(Vec<Vec<Vector>>),
    Basis(Ring, Vec<Polynomial>),
    Custom(Custom),
}

#[derive(Clone)]
pub(super) struct Custom(pub(super) Arc<CustomMap>);
pub(super) type CustomMap = dyn Fn(&Term) -> Result<Vector> + Send + Sync;

impl fmt::Debug for Custom {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("..")
    }
}

impl Problem {
    fn new(ring: &Ring, source: Source) -> Self {
        Self {
            ring: ring.clone(),
            source,
            vectors: None,
            components: None,
            trusted: false,
            staircase_only: false,
            algorithm: Algorithm::Auto,
        }
    }

    /// The polynomials that vanish on the points, which may repeat.
    pub fn points(ring: &Ring, points: Vec<Vector>) -> Self {
        Self::new(ring, Source::Points(points))
    }

    /// The polynomials f with f(M) = 0, for commuting matrices M: one for each variable, each a list of rows.
    pub fn matrices(ring: &Ring, matrices: Vec<Vec<Vector>>) -> Self {
        Self::new(ring, Source::Matrices(matrices))
    }

    /// The zero-dimensional ideal of `basis`, which is a Gröbner basis, reduced or not, in the order of `basis_ring`.
    pub fn change_of_order(ring: &Ring, basis_ring: &Ring, basis: Vec<Polynomial>) -> Self {
        Self::new(ring, Source::Basis(basis_ring.clone(), basis))
    }

    /// The kernel of the linear map that takes each term to `image(term)`.
    ///
    /// The images have one length, and the kernel must be closed under multiplication by the variables, as that of a
    /// homomorphism of modules is. `image` may be called on any thread, and for terms beyond the leading ones.
    ///
    /// ```
    /// use recurra::{Control, Field, Ring, Vector, kernel};
    ///
    /// // The value and the derivative at 1.
    /// let (field, ring) = (Field::rationals(), Ring::standard(&Field::rationals(), 1));
    /// let problem = kernel::Problem::map(&ring, move |term| Vector::from_words(&field, &[1, term.exponents()[0].into()]));
    /// assert_eq!(ring.format(&problem.solve(&Control::new())?.groebner_basis[0]), "x^2 - 2*x + 1");
    /// # Ok::<(), recurra::Error>(())
    /// ```
    pub fn map(ring: &Ring, image: impl Fn(&Term) -> Result<Vector> + Send + Sync + 'static) -> Self {
        Self::new(ring, Source::Custom(Custom(Arc::new(image))))
    }

    /// For matrices: the polynomials f with f(M) v = 0 instead.
    #[must_use]
    pub fn on_vector(self, vector: Vector) -> Self {
        Self { vectors: Some(vec![vector]), components: None, ..self }
    }

    /// For matrices: the module of (f_1, ..., f_N) with f_1(M) v_1 + ... + f_N(M) v_N = 0 instead.
    #[must_use]
    pub fn on_vectors(self, vectors: Vec<Vector>) -> Self {
        Self { components: Some(vectors.len()), vectors: Some(vectors), ..self }
    }

    /// For a map or a change of order: a submodule of the free module of this rank, instead of an ideal.
    #[must_use]
    pub fn with_components(self, components: usize) -> Self {
        Self { components: Some(components), ..self }
    }

    /// For a change of order: skips the check that the basis is a Gröbner basis. If it is not, the answer is
    /// meaningless.
    #[must_use]
    pub fn with_trusted(self, trusted: bool) -> Self {
        Self { trusted, ..self }
    }

    /// Asks for the staircase and exactly these parts.
    #[must_use]
    pub fn with_want(self, parts: impl IntoIterator<Item = Want>) -> Self {
        parts.into_iter().fold(Self { staircase_only: true, ..self }, Self::also)
    }

    /// Asks for this part too.
    #[must_use]
    pub fn also(self, part: Want) -> Self {
        match part {
            Want::GroebnerBasis => Self { staircase_only: false, ..self },
        }
    }

    /// With `true`, wants no part.
    #[must_use]
    #[deprecated(since = "0.2.0", note = "use `with_want`")]
    pub fn with_staircase_only(self, staircase_only: bool) -> Self {
        Self { staircase_only, ..self }
    }

    /// Chooses the algorithm.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }
}
