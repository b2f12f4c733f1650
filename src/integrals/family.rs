//! Families of loop integrals.
//!
//! `J(a_1, ..., a_n)` is the integral over the loop momenta of the product of `D_j^(-a_j)`. The propagators `D_j` are
//! linear in the scalar products of the momenta, and each product must be linear in them, in exactly one way.

use std::collections::BTreeMap;
use std::ops::Range;

use dashu_int::UBig;

use super::linear::{add, repacked};
use crate::field::{Rationals, clear_denominators};
use crate::multivariate::rational::{Fraction, Layout, Poly, PolyRing};
use crate::{Control, Error, Polynomial, Result, Ring};

/// What a coefficient multiplies. Momenta are numbered with the loop momenta first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Symbol {
    /// A scalar product, the lesser number first.
    Product(usize, usize),
    Propagator(usize),
    One,
}

impl Symbol {
    pub fn product(a: usize, b: usize) -> Self {
        Self::Product(a.min(b), a.max(b))
    }
}

/// A linear form with no zero coefficient.
pub(crate) type Form = BTreeMap<Symbol, Fraction>;

/// A complete family of loop integrals. [`Definition`](crate::family::Definition) reads one from text.
#[derive(Clone, Debug)]
pub struct Family {
    pub(crate) parameters: Vec<String>,
    pub(super) loops: usize,
    pub(super) momenta: usize,
    pub(super) propagators: Vec<Form>,
    /// Each scalar product as a form in later symbols.
    pub(super) products: Products,
    pub(super) dimension: Fraction,
}

/// A family that has yet to be checked. Its fractions belong to [`Draft::ring`].
pub(crate) struct Draft {
    pub parameters: Vec<String>,
    pub loops: usize,
    pub momenta: usize,
    pub propagators: Vec<Form>,
    /// Forms in the products of external momenta that are zero.
    pub kinematics: Vec<Form>,
    pub dimension: Fraction,
}

/// Why the scalar products cannot be written in the propagators, in exactly one way.
pub(crate) enum Defect {
    /// This relation of the kinematics contradicts the earlier ones.
    Contradiction(usize),
    /// A combination of this propagator and of those earlier ones is free of loop momenta.
    Dependent(usize, Vec<usize>),
    /// These products of external momenta have no value.
    Unvalued(Vec<(usize, usize)>),
    /// Adding these products as propagators would complete the family.
    Incomplete(Vec<(usize, usize)>),
}

impl Family {
    /// The variables of `ring`, which is over QQ, are `loops` loop momenta, `externals` external ones, and then the
    /// parameters. The product of two momenta stands for their scalar product, and `kinematics` are expressions that
    /// vanish, such as `p^2 - s`.
    pub fn new(
        ring: &Ring,
        [loops, externals]: [usize; 2],
        propagators: &[Polynomial],
        kinematics: &[Polynomial],
        dimension: &Polynomial,
        control: &Control,
    ) -> Result<Self> {
        let names = ring.variables();
        let momenta = loops.saturating_add(externals);
        if loops == 0 || momenta > names.len() || names.len() > Layout::MAX_VARIABLES / 2 {
            return Err(Error::input(
                "the ring needs a loop momentum, a variable for each momentum, and at most 31 in all",
            ));
        }
        let whole = PolyRing::new(names.len(), &UBig::ZERO, control);
        let parameters = names[momenta..].to_vec();
        let scalars = Draft::ring(parameters.len(), control);
        let places: Vec<_> = (0..names.len()).map(|variable| variable.checked_sub(momenta)).collect();
        let form = |polynomial: &Polynomial| {
            let is_foreign = polynomial.terms().iter().any(|term| term.exponents().len() != names.len());
            if is_foreign || !polynomial.coefficients().field().is_rationals() {
                return Err(Error::input("each polynomial must belong to the ring, and that be over QQ"));
            }
            let (integers, denominator) = clear_denominators(polynomial.coefficients().values(&Rationals));
            let monomials = polynomial.terms().iter().map(|term| whole.layout.pack(term.exponents()));
            let terms = monomials.zip(integers).map(|(monomial, c)| Ok((monomial?, c))).collect::<Result<_>>()?;
            let value = whole.fraction(&whole.collect(terms), &whole.constant(denominator.into()))?;
            Draft::form(&value, &Vec::from_iter(0..momenta), &places, &whole, &scalars)
        };
        let draft = Draft {
            parameters,
            loops,
            momenta,
            propagators: propagators.iter().map(form).collect::<Result<_>>()?,
            kinematics: kinematics.iter().map(|zero| Draft::relation(form(zero)?, loops)).collect::<Result<_>>()?,
            dimension: Draft::scalar(form(dimension)?)?,
        };
        let numbered: Vec<String> = (0..propagators.len()).map(|number| format!("propagators[{number}]")).collect();
        draft.complete(control)?.map_err(|defect| {
            let error = Error::input(defect.explain(&names[..momenta], &numbered));
            match defect {
                Defect::Contradiction(number) => error.at(format!("kinematics[{number}]")),
                Defect::Dependent(number, _) => error.at(&numbered[number]),
                _ => error,
            }
        })
    }

    /// The names that coefficients may hold.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// How many indices an integral has.
    pub fn indices(&self) -> usize {
        self.propagators.len()
    }

    pub(crate) fn ring<'a>(&self, control: &'a Control) -> PolyRing<'a> {
        Draft::ring(self.parameters.len(), control)
    }

    /// The value of a product of external momenta.
    pub(super) fn invariant(&self, a: usize, b: usize, ring: &PolyRing) -> Result<Fraction> {
        let mut value = self.products.reduce([(Symbol::product(a, b), Fraction::one())].into(), ring)?;
        Ok(value.remove(&Symbol::One).unwrap_or_else(Fraction::zero))
    }
}

impl Draft {
    /// The parameters, and a last variable that stands in for a dimension that is a number.
    pub fn ring(parameters: usize, control: &Control) -> PolyRing<'_> {
        PolyRing::new(parameters + 1, &UBig::ZERO, control)
    }

    /// Sorts a value by its products of the variables `momenta`. The others go to their `places` among the `scalars`.
    pub fn form(
        value: &Fraction,
        momenta: &[usize],
        places: &[Option<usize>],
        ring: &PolyRing,
        scalars: &PolyRing,
    ) -> Result<Form> {
        let layout = ring.layout;
        let below = ring.degrees(&value.denominator);
        if momenta.iter().any(|&momentum| below[momentum] > 0) {
            return Err(Error::input(
                "a momentum is in a denominator; write a propagator as k^2 - m^2, not as its inverse",
            ));
        }
        let mut parts = BTreeMap::<Symbol, Vec<_>>::new();
        for (monomial, coefficient) in value.numerator.terms() {
            let repeated = |at: usize| std::iter::repeat_n(at, layout.exponent(*monomial, momenta[at]) as usize);
            let held: Vec<usize> = (0..momenta.len()).flat_map(repeated).take(3).collect();
            let symbol = match held[..] {
                [] => Symbol::One,
                [a, b] => Symbol::product(a, b),
                _ => return Err(Error::input("each term must hold two momenta or none; is a momentum not declared?")),
            };
            let rest = held.iter().fold(*monomial, |rest, &at| rest - layout.power(momenta[at], 1));
            parts.entry(symbol).or_default().push((rest, coefficient.clone()));
        }
        let coefficient = |terms| -> Result<Fraction> {
            let numerator: Poly = ring.collect(terms);
            repacked(&ring.fraction(&numerator, &value.denominator)?, layout, places, scalars)
        };
        parts.into_iter().map(|(symbol, terms)| Ok((symbol, coefficient(terms)?))).collect()
    }

    pub fn relation(form: Form, loops: usize) -> Result<Form> {
        match form.keys().next() {
            Some(&Symbol::Product(first, _)) if first >= loops => Ok(form),
            _ => Err(Error::input(
                "this must give the value of a product of external momenta, and hold no loop momentum",
            )),
        }
    }

    pub fn scalar(mut form: Form) -> Result<Fraction> {
        let value = form.remove(&Symbol::One).unwrap_or_else(Fraction::zero);
        if form.is_empty() { Ok(value) } else { Err(Error::input("the dimension cannot hold a momentum")) }
    }

    pub fn complete(self, control: &Control) -> Result<Result<Family, Defect>> {
        let Self { parameters, loops, momenta, propagators, kinematics, dimension } = self;
        let ring = &Self::ring(parameters.len(), control);
        let mut products = Products::default();
        for (number, relation) in kinematics.into_iter().enumerate() {
            if products.add(relation, ring)?.is_some_and(|rest| !rest.is_empty()) {
                return Ok(Err(Defect::Contradiction(number)));
            }
        }
        let unvalued = products.unsolved(loops..momenta, momenta);
        if !unvalued.is_empty() {
            return Ok(Err(Defect::Unvalued(unvalued)));
        }
        for (number, propagator) in propagators.iter().enumerate() {
            let mut definition = propagator.clone();
            definition.insert(Symbol::Propagator(number), ring.negative(&Fraction::one()));
            if let Some(rest) = products.add(definition, ring)? {
                let earlier = (0..number).filter(|&other| rest.contains_key(&Symbol::Propagator(other)));
                return Ok(Err(Defect::Dependent(number, earlier.collect())));
            }
        }
        let missing = products.unsolved(0..loops, momenta);
        if !missing.is_empty() {
            return Ok(Err(Defect::Incomplete(missing)));
        }
        Ok(Ok(Family { parameters, loops, momenta, propagators, products, dimension }))
    }
}

impl Defect {
    pub fn explain(&self, momenta: &[String], propagators: &[String]) -> String {
        let list = |products: &[(usize, usize)]| {
            let show = |&(a, b): &(usize, usize)| {
                if a == b { format!("{}^2", momenta[a]) } else { format!("{}*{}", momenta[a], momenta[b]) }
            };
            products.iter().map(show).collect::<Vec<_>>().join(", ")
        };
        match self {
            Self::Contradiction(_) => "this contradicts the scalar products before it".into(),
            Self::Dependent(_, earlier) if earlier.is_empty() => "this propagator holds no loop momentum".into(),
            Self::Dependent(_, earlier) => format!(
                "this propagator depends linearly on {}; split the integral by partial fractions, and leave one out",
                Vec::from_iter(earlier.iter().map(|&other| propagators[other].as_str())).join(" and ")
            ),
            Self::Unvalued(products) => format!("the scalar products give no value for {}", list(products)),
            Self::Incomplete(products) => format!(
                "the propagators are incomplete: add {}, or as many squares that hold them, to serve as numerators",
                list(products)
            ),
        }
    }
}

/// An echelon form: each solved product equals a form in later symbols.
#[derive(Clone, Debug, Default)]
pub(super) struct Products {
    solved: BTreeMap<Symbol, Form>,
}

impl Products {
    pub fn reduce(&self, mut form: Form, ring: &PolyRing) -> Result<Form> {
        for (symbol, value) in &self.solved {
            let Some(multiplier) = form.remove(symbol) else { continue };
            ring.control.checkpoint()?;
            for (&other, coefficient) in value {
                add(&mut form, other, &ring.product(coefficient, &multiplier)?, ring)?;
            }
        }
        Ok(form)
    }

    /// Solves `form = 0` for one more product, or else returns what is left of it.
    pub fn add(&mut self, form: Form, ring: &PolyRing) -> Result<Option<Form>> {
        let mut form = self.reduce(form, ring)?;
        let Some(first) = form.first_entry().filter(|first| matches!(first.key(), Symbol::Product(..))) else {
            return Ok(Some(form));
        };
        let (symbol, leading) = first.remove_entry();
        let divisor = ring.negative(&leading);
        let value = form.iter().map(|(&other, c)| Ok((other, ring.quotient(c, &divisor)?)));
        self.solved.insert(symbol, value.collect::<Result<_>>()?);
        Ok(None)
    }

    fn unsolved(&self, firsts: Range<usize>, momenta: usize) -> Vec<(usize, usize)> {
        let pairs = firsts.flat_map(|a| (a..momenta).map(move |b| (a, b)));
        pairs.filter(|&(a, b)| !self.solved.contains_key(&Symbol::Product(a, b))).collect()
    }
}
