//! Sakata's algorithm one entry at a time, as a decoder runs it.

use std::any::Any;
use std::fmt;

use rustc_hash::FxHashMap;

use super::minimal_set::{MinimalSet, Point};
use crate::array::fit::check_size;
use crate::array::index::{Ascending, Index, difference, sum};
use crate::field::{Arithmetic, with_field};
use crate::{Control, Element, Error, Polynomial, Result, Ring, Term, Vector};

/// A minimal set of relations for the entries pushed so far, which arrive in the ring's order.
///
/// ```
/// use recurra::{Control, Ring, array::Sakata};
///
/// let (field, control) = ("GF(101)".parse()?, Control::new());
/// let ring = Ring::standard(&field, 2);
/// let mut sakata = Sakata::new(&ring)?;
/// for _ in 0..6 {
///     let &[i, j] = sakata.next_index() else { unreachable!() };
///     sakata.push(&[field.element(&format!("2^{i} * 3^{j}"))?], &control)?;
/// }
/// let relations: Vec<_> = sakata.relations(&control)?.iter().map(|relation| ring.format(relation)).collect();
/// assert_eq!(relations, ["y + 98", "x + 99"]);
/// assert_eq!(sakata.next_index(), [0, 3]);
/// assert_eq!(sakata.predictions()[0].value.to_word(), Some(27));
/// # Ok::<(), recurra::Error>(())
/// ```
pub struct Sakata {
    ring: Ring,
    /// A `MinimalSet` over the ring's field.
    set: Box<dyn Any + Send + Sync>,
    entries: Entries,
    upcoming: Ascending,
    next: Index,
    /// The last point seen, once for each vector.
    last: Vec<Index>,
    /// A push failed halfway.
    broken: bool,
}

struct Entries {
    vectors: usize,
    components: usize,
    /// Where the entries of each index start in `values`.
    starts: FxHashMap<Index, usize>,
    values: Vector,
}

/// What one relation expects at the next index.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prediction {
    /// The relation's leading term, which divides the index.
    pub lead: Term,
    /// Which of several arrays or vectors it is about.
    pub vector: usize,
    /// The entry that makes the relation hold. For a vector it is the entry in the component of `lead`, provided
    /// that the earlier components take the values in `given`.
    pub value: Element,
    /// For a vector, the entries assumed in the earlier components: each is its first prediction, or else zero.
    pub given: Vec<Element>,
    /// Any other entry would enlarge the staircase, provided that earlier components and vectors meet their
    /// predictions. Only such predictions vote in majority decoding.
    pub determined: bool,
}

impl Sakata {
    /// For one array.
    pub fn new(ring: &Ring) -> Result<Self> {
        Self::vectors(ring, 1, 1)
    }

    /// For the relations common to `count` vectors, each of `components` arrays.
    pub fn vectors(ring: &Ring, count: usize, components: usize) -> Result<Self> {
        ring.field().require_field("Sakata's algorithm")?;
        if count == 0 || components == 0 || ring.order().variables() == 0 {
            return Err(Error::input("Sakata's algorithm needs at least one variable and one array"));
        }
        check_size::<Element>(&Control::new(), count.saturating_add(components), components.max(8))?;
        let set: Box<dyn Any + Send + Sync> =
            with_field!(ring.field(), |field| Box::new(MinimalSet::trivial(field, ring.order(), count, components)));
        let mut upcoming = Ascending::new(ring.order());
        let next = upcoming.next().expect("monomials never end");
        let entries =
            Entries { vectors: count, components, starts: FxHashMap::default(), values: Vector::new(ring.field()) };
        Ok(Self { ring: ring.clone(), set, entries, upcoming, last: vec![next.clone(); count], next, broken: false })
    }

    /// The index whose entries [`push`](Self::push) takes next.
    pub fn next_index(&self) -> &[u32] {
        &self.next
    }

    /// Takes the entries at the next index, one for each array, vector after vector.
    ///
    /// An `input` error changes nothing. After a limit or a cancellation the state is lost, and every later push fails.
    pub fn push(&mut self, entries: &[Element], control: &Control) -> Result<()> {
        self.check_intact()?;
        let expected = self.entries.vectors * self.entries.components;
        if entries.len() != expected {
            return Err(Error::input(format!("{} entries for {expected} arrays", entries.len())));
        }
        if entries.iter().any(|entry| entry.field() != self.ring.field()) {
            return Err(Error::input("an entry belongs to another field"));
        }
        self.broken = true;
        self.entries.starts.insert(self.next.clone(), self.entries.values.len());
        entries.iter().try_for_each(|entry| self.entries.values.push(entry))?;
        with_field!(self.ring.field(), |field| step(field, &mut *self.set, &self.entries, &self.next, control))?;
        self.last.fill(self.next.clone());
        self.next = self.upcoming.next().expect("monomials never end");
        self.broken = false;
        Ok(())
    }

    /// The minimal set: monic, reduced, and by ascending leading term.
    pub fn relations(&self, control: &Control) -> Result<Vec<Polynomial>> {
        self.check_intact()?;
        let name = self.ring.field();
        with_field!(name, |field| Ok(self.set(field).fit(field, &self.last, control)?.polynomials(field, name)))
    }

    /// The terms that lead no relation, ascending.
    pub fn staircase(&self) -> Vec<Term> {
        with_field!(self.ring.field(), |field| self.set(field).staircase_terms())
    }

    /// What each relation whose leading term divides the next index expects there, by vector, component and
    /// leading term.
    pub fn predictions(&self) -> Vec<Prediction> {
        let vectors = 0..if self.broken { 0 } else { self.entries.vectors };
        vectors.flat_map(|vector| with_field!(self.ring.field(), |field| self.predict(field, vector))).collect()
    }

    fn predict<F: Arithmetic>(&self, field: &F, vector: usize) -> Vec<Prediction> {
        let (set, element) = (self.set(field), |value: &F::Element| Element::new(self.ring.field(), value));
        let (relations, mut given, mut predictions) = (set.ascending(), Vec::<F::Element>::new(), Vec::new());
        for component in 0..self.entries.components {
            let entries = |shift: &[u32], term: &Term| {
                self.entries.get(field, vector, shift, term).or_else(|| given.get(term.component()).cloned())
            };
            let mut first = None;
            for relation in relations.iter().filter(|relation| set.lead(relation).component() == component) {
                let Some(shift) = difference(&self.next, set.lead(relation).exponents()) else { continue };
                let value = field.neg(&set.value(field, &relation.coefficients, &shift, &entries));
                predictions.push(Prediction {
                    lead: set.lead(relation).clone(),
                    vector,
                    value: element(&value),
                    given: given.iter().map(element).collect(),
                    determined: !set.duals[vector].shifts.contains(&shift),
                });
                first.get_or_insert(value);
            }
            given.push(first.unwrap_or_default());
        }
        predictions
    }

    fn set<F: Arithmetic>(&self, _field: &F) -> &MinimalSet<F> {
        self.set.downcast_ref().expect("the ring's field")
    }

    fn check_intact(&self) -> Result<()> {
        if self.broken { Err(Error::input("an earlier push was interrupted; start again")) } else { Ok(()) }
    }
}

fn step<F: Arithmetic>(field: &F, set: &mut dyn Any, known: &Entries, index: &[u32], control: &Control) -> Result<()> {
    let set: &mut MinimalSet<F> = set.downcast_mut().expect("the ring's field");
    (0..known.vectors).try_for_each(|vector| {
        let entries = |shift: &[u32], term: &Term| known.get(field, vector, shift, term);
        set.step(field, &Point { vector, index, entries: &entries, period: None }, control)
    })
}

impl Entries {
    fn get<F: Arithmetic>(&self, field: &F, vector: usize, shift: &[u32], term: &Term) -> Option<F::Element> {
        let start = self.starts.get(&sum(shift, term.exponents()))?;
        Some(self.values.values(field)[start + vector * self.components + term.component()].clone())
    }
}

impl fmt::Debug for Sakata {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Sakata").field("ring", &self.ring).field("next_index", &self.next).finish_non_exhaustive()
    }
}
