//! Systems and their answers as values, with no text between.

use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::{Algorithm, Answer, Expression, MAX_SHIFT, Names, Problem, Ranker, Ranking, Term, Want};
use crate::field::{Arithmetic, Ratio, clear_denominators, with_field};
use crate::multivariate::check_names;
use crate::multivariate::rational::{Fraction, Layout, Poly, PolyRing};
use crate::{Control, Error, Field, Limit, Order, Polynomial, Result, Ring, Vector};

/// A coefficient times a shifted function, or a coefficient alone. Its polynomials are in the indices and then the
/// parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summand {
    /// Of the coefficient.
    pub numerator: Polynomial,
    /// `None` for 1.
    pub denominator: Option<Polynomial>,
    /// Counted from 0; `None` for the free term. In [cofactors](Answer::cofactors) it is the equation's number.
    pub function: Option<usize>,
    /// What is added to each index; empty for the free term.
    pub shift: Vec<i32>,
}

impl Summand {
    /// `coefficient` times the function of this number at shifted indices.
    pub fn new(coefficient: Polynomial, function: usize, shift: &[i32]) -> Self {
        Self { numerator: coefficient, denominator: None, function: Some(function), shift: shift.to_vec() }
    }

    /// A term without a function.
    pub fn free(coefficient: Polynomial) -> Self {
        Self { numerator: coefficient, denominator: None, function: None, shift: Vec::new() }
    }

    /// Sets the denominator.
    #[must_use]
    pub fn with_denominator(self, denominator: Polynomial) -> Self {
        Self { denominator: Some(denominator), ..self }
    }
}

/// A system of linear difference equations as values, which [`check`](Self::check) makes a [`Problem`].
///
/// ```
/// use recurra::system::{Equations, Summand};
/// use recurra::{Control, Field, Order, Ring};
///
/// let control = Control::new();
/// let ring = Ring::new(&Field::rationals(), vec!["n".into()], Order::lex(1))?;
/// let times = |text, shift| ring.parse(text, &control).map(|coefficient| Summand::new(coefficient, 0, &[shift]));
/// let factorials = Equations::new(&ring, 1, vec!["f".into()])
///     .with_equation(vec![times("1", 1)?, times("-n - 1", 0)?])
///     .with_reduce(vec![times("1", 2)?]);
/// let answer = factorials.check(&control)?.solve(&control)?;
/// let form = answer.summands(&answer.reduced().unwrap()[0]);
/// assert_eq!(answer.ring().format(&form[0].numerator), "n^2 + 3*n + 2");
/// # Ok::<(), recurra::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Equations {
    ring: Ring,
    indices: usize,
    functions: Vec<String>,
    equations: Vec<Vec<Summand>>,
    reduce: Vec<Vec<Summand>>,
    order: Option<Order>,
    ranking: Ranking,
    eliminate: Vec<usize>,
    invertible: bool,
}

impl Equations {
    /// The ring is over QQ or GF(p). So many of its first variables are the indices, and the others are parameters.
    /// The functions come greatest first.
    pub fn new(ring: &Ring, indices: usize, functions: Vec<String>) -> Self {
        Self {
            ring: ring.clone(),
            indices,
            functions,
            equations: Vec::new(),
            reduce: Vec::new(),
            order: None,
            ranking: Ranking::default(),
            eliminate: Vec::new(),
            invertible: false,
        }
    }

    /// Adds the equation that this sum is 0.
    pub fn with_equation(mut self, sum: Vec<Summand>) -> Self {
        self.equations.push(sum);
        self
    }

    /// Adds a sum to bring to normal form.
    pub fn with_reduce(mut self, sum: Vec<Summand>) -> Self {
        self.reduce.push(sum);
        self
    }

    /// The order on shifts, with a variable for each index; `grevlex` by default.
    pub fn with_order(self, order: Order) -> Self {
        Self { order: Some(order), ..self }
    }

    /// Whether shifts or functions are compared first.
    pub fn with_ranking(self, ranking: Ranking) -> Self {
        Self { ranking, ..self }
    }

    /// Ranks the function of this number above those that are not eliminated.
    pub fn with_eliminate(mut self, function: usize) -> Self {
        self.eliminate.push(function);
        self
    }

    /// Whether shifts can be undone. Then the ideal is saturated by them, and negative shifts can be reduced.
    pub fn with_invertible(self, invertible: bool) -> Self {
        Self { invertible, ..self }
    }

    /// An error names the place and the cause.
    pub fn check(&self, control: &Control) -> Result<Problem> {
        let field = self.ring.field();
        field.require_field("a basis of a difference system")?;
        if field.degree() > 1 {
            return Err(Error::unsupported(format!("field: a system is over QQ or GF(p), not {field}")));
        }
        let names = self.names()?;
        let ranker = self.ranker()?;
        names.layout().widening(&vec![1; self.ring.variables().len()], &mut |layout| {
            let ring = PolyRing::of_layout(layout, &field.characteristic(), control);
            let read = |key: &str, sums: &[Vec<Summand>], finish: &dyn Fn(Expression) -> Result<Expression>| {
                let read = |(i, sum): (usize, &Vec<Summand>)| {
                    self.expression(sum, &ring, &ranker)
                        .and_then(finish)
                        .map_err(|error| error.at(format!("{key}[{i}]")))
                };
                sums.iter().enumerate().map(read).collect::<Result<Vec<_>>>()
            };
            Ok(Problem {
                names: names.with_layout(layout),
                characteristic: field.characteristic(),
                ranker: ranker.clone(),
                invertible: self.invertible,
                equations: read("equations", &self.equations, &|equation| equation.raised(&ring))?,
                reduce: read("reduce", &self.reduce, &|target| self.reducible(target))?,
                algorithm: Algorithm::default(),
                wanted: Want::DEFAULT.to_vec(),
                sampling: Default::default(),
            })
        })
    }

    fn names(&self) -> Result<Names> {
        let variables = self.ring.variables();
        if self.functions.is_empty() || !(1..=variables.len()).contains(&self.indices) {
            return Err(Error::input(
                "a system needs a function, and at least one of the ring's variables as an index",
            ));
        }
        if variables.len() > Layout::MAX_VARIABLES {
            return Err(Error::limit(format!("more than {} indices and parameters", Layout::MAX_VARIABLES)));
        }
        check_names(&[variables, &self.functions].concat(), self.ring.field())?;
        let (indices, parameters) = variables.split_at(self.indices);
        Ok(Names::new(indices.to_vec(), self.functions.clone(), parameters.to_vec()))
    }

    fn ranker(&self) -> Result<Ranker> {
        let order = self.order.clone().unwrap_or_else(|| Order::grevlex(self.indices));
        if order.variables() != self.indices {
            return Err(Error::input(format!("order: {} variables for {} indices", order.variables(), self.indices)));
        }
        if let Some(function) = self.eliminate.iter().find(|&&function| function >= self.functions.len()) {
            return Err(Error::input(format!("eliminate: there is no function {function}")));
        }
        let eliminated: Vec<bool> = (0..self.functions.len()).map(|own| self.eliminate.contains(&own)).collect();
        Ok(Ranker::new(&order, self.ranking, &eliminated))
    }

    fn reducible(&self, target: Expression) -> Result<Expression> {
        match !self.invertible && target.has_negative_shift() {
            true => Err(Error::input("a negative shift can be reduced only if the system is invertible")),
            false => Ok(target),
        }
    }

    fn expression(&self, sum: &[Summand], ring: &PolyRing, ranker: &Ranker) -> Result<Expression> {
        let mut terms: FxHashMap<Term, Fraction> = FxHashMap::default();
        for summand in sum {
            ring.control.checkpoint()?;
            let mut coefficient = self.fraction(&summand.numerator, ring)?;
            if let Some(denominator) = &summand.denominator {
                let denominator = Some(self.fraction(denominator, ring)?).filter(|value| !value.is_zero());
                coefficient =
                    ring.quotient(&coefficient, &denominator.ok_or_else(|| Error::input("division by zero"))?)?;
            }
            let total = terms.entry(self.term(summand, ring.control)?).or_insert_with(Fraction::zero);
            *total = ring.sum(total, &coefficient)?;
        }
        Ok(Expression::sorted(terms.into_iter().filter(|(_, c)| !c.is_zero()).collect(), ranker))
    }

    fn term(&self, Summand { function, shift, .. }: &Summand, control: &Control) -> Result<Term> {
        let Some(function) = *function else { return Ok(Term::free(self.indices)) };
        if function >= self.functions.len() || shift.len() != self.indices {
            return Err(Error::input("a summand needs one of the functions, and a shift for each index"));
        }
        let longest = shift.iter().map(|step| step.unsigned_abs()).max().unwrap_or(0);
        control.check(Limit::Shift, longest, "the shift")?;
        if longest > MAX_SHIFT.unsigned_abs() / 2 {
            return Err(Error::limit(format!("a shift is past {}", MAX_SHIFT / 2)));
        }
        Ok(Term { function: function as u32, shift: shift[..].into() })
    }

    fn fraction(&self, polynomial: &Polynomial, ring: &PolyRing) -> Result<Fraction> {
        let fits = |term: &crate::Term| term.exponents.len() == ring.layout.count() && term.component == 0;
        if polynomial.coefficients.field() != self.ring.field() || !polynomial.terms.iter().all(fits) {
            return Err(Error::input("a coefficient has another field, or other variables"));
        }
        let numbers: Vec<Ratio> = polynomial.coefficients.iter().map(|c| c.code().clone()).collect();
        let (integers, denominator) = clear_denominators(&numbers);
        let monomials = polynomial.terms.iter().map(|term| ring.layout.pack(&term.exponents));
        let terms = monomials.zip(integers).map(|(monomial, c)| Ok((monomial?, c))).collect::<Result<_>>()?;
        ring.fraction(&ring.collect(terms), &ring.constant(IBig::from(denominator)))
    }
}

impl Answer {
    /// The ring of the coefficients: `lex` on the indices and then the parameters.
    pub fn ring(&self) -> Ring {
        let variables = self.names.variables();
        let order = Order::lex(variables.len());
        Ring::new(&self.field(), variables, order).expect("the names were checked")
    }

    /// The terms of an expression of this answer, in descending rank, with coefficients in lowest terms. Over QQ their
    /// polynomials have whole coefficients.
    pub fn summands(&self, expression: &Expression) -> Vec<Summand> {
        let field = self.field();
        let summand = |(term, c): &(Term, Fraction)| Summand {
            numerator: self.polynomial(&c.numerator, &field),
            denominator: (!c.denominator.is_one()).then(|| self.polynomial(&c.denominator, &field)),
            function: term.number(),
            shift: if term.is_free() { Vec::new() } else { term.shift.to_vec() },
        };
        expression.terms.iter().map(summand).collect()
    }

    fn field(&self) -> Field {
        if self.characteristic == UBig::ZERO {
            Field::rationals()
        } else {
            Field::of_prime(self.characteristic.clone())
        }
    }

    fn polynomial(&self, poly: &Poly, field: &Field) -> Polynomial {
        let layout = self.names.layout();
        let term = |monomial| crate::Term { exponents: layout.exponents(monomial).collect(), component: 0 };
        let coefficients = with_field!(field, |arithmetic| {
            Vector::wrap(field, poly.terms().iter().map(|(_, c)| arithmetic.integer(c)).collect())
        });
        Polynomial { terms: poly.terms().iter().map(|(monomial, _)| term(*monomial)).collect(), coefficients }
    }
}
