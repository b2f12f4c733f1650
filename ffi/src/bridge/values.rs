//! Fields, vectors, rings and polynomials.

use std::sync::Arc;

use recurra::{Control, Limit, Ring, Vector};

use super::{Result, ffi, guard};
use crate::c::{self, RecurraField, RecurraRing, RecurraVector, exponents};
use crate::guard::input;

/// A polynomial that knows how to print itself.
#[derive(Clone)]
pub(super) struct Polynomial {
    ring: Arc<Ring>,
    value: recurra::Polynomial,
    /// The number of components of a module's element, and 0 for a polynomial.
    rank: usize,
}

impl Polynomial {
    pub(super) fn all(ring: &Ring, values: Vec<recurra::Polynomial>, rank: usize) -> Vec<Self> {
        let ring = Arc::new(ring.clone());
        values.into_iter().map(|value| Self { ring: ring.clone(), value, rank }).collect()
    }

    /// The rank that all have.
    pub(super) fn rank<'a>(all: impl IntoIterator<Item = &'a Self>) -> recurra::Result<usize> {
        let mut ranks = all.into_iter().map(|polynomial| polynomial.rank);
        let first = ranks.next().unwrap_or(0);
        ranks
            .find(|&rank| rank != first)
            .map_or(Ok(first), |other| Err(input(format!("the ranks {first} and {other} are mixed"))))
    }

    pub(super) fn values(ring: &Ring, list: Vec<Self>) -> recurra::Result<Vec<recurra::Polynomial>> {
        match list.iter().position(|polynomial| *polynomial.ring != *ring) {
            Some(position) => Err(input(format!("polynomial {position} belongs to another ring"))),
            None => Ok(list.into_iter().map(|polynomial| polynomial.value).collect()),
        }
    }
}

pub(super) fn field_new(name: &str, modulus: &str) -> Result<Box<RecurraField>> {
    guard(|| RecurraField::parse(name, Some(modulus).filter(|text| !text.is_empty())).map(Box::new))
}

pub(super) fn field_name(field: &RecurraField) -> Result<String> {
    guard(|| Ok(field.0.to_string()))
}

pub(super) fn ring_new(field: &RecurraField, variables: Vec<String>, order: &str) -> Result<Box<RecurraRing>> {
    guard(|| RecurraRing::new(&field.0, variables, order).map(Box::new))
}

pub(super) fn boxed(vector: Vector) -> Box<RecurraVector> {
    Box::new(RecurraVector(vector))
}

pub(super) fn vector_from_integers(field: &RecurraField, integers: &[i64]) -> Result<Box<RecurraVector>> {
    guard(|| RecurraVector::from_integers(&field.0, integers).map(Box::new))
}

pub(super) fn vector_from_words(field: &RecurraField, words: &[u64]) -> Result<Box<RecurraVector>> {
    guard(|| Vector::from_words(&field.0, words).map(boxed))
}

pub(super) fn vector_from_bits(words: &[u64], count: usize) -> Result<Box<RecurraVector>> {
    guard(|| Vector::from_bits(words, count).map(boxed))
}

pub(super) fn vector_parse(field: &RecurraField, texts: Vec<String>) -> Result<Box<RecurraVector>> {
    guard(|| RecurraVector::parse(&field.0, &texts).map(Box::new))
}

pub(super) fn vector_clone(vector: &RecurraVector) -> Box<RecurraVector> {
    Box::new(vector.clone())
}

pub(super) fn vector_append_to(vector: &RecurraVector, list: &mut Vec<RecurraVector>) {
    list.push(vector.clone());
}

pub(super) fn vector_field(vector: &RecurraVector) -> Box<RecurraField> {
    Box::new(RecurraField(vector.0.field().clone()))
}

pub(super) fn vector_size(vector: &RecurraVector) -> usize {
    vector.0.len()
}

pub(super) fn vector_words(vector: &RecurraVector) -> Result<Vec<u64>> {
    guard(|| vector.to_words())
}

pub(super) fn vector_bits(vector: &RecurraVector) -> Result<Vec<u64>> {
    guard(|| vector.to_bits())
}

pub(super) fn vector_texts(vector: &RecurraVector) -> Result<Vec<String>> {
    guard(|| Ok(vector.0.iter().map(|element| element.to_string()).collect()))
}

pub(super) fn vector_numbers(vector: &RecurraVector) -> Result<Vec<String>> {
    guard(|| Ok(vector.0.iter().map(|element| element.to_number()).collect()))
}

pub(super) fn polynomial_parse(RecurraRing(ring): &RecurraRing, text: &str) -> Result<Box<Polynomial>> {
    guard(|| {
        Ok(Box::new(Polynomial { ring: Arc::new(ring.clone()), value: ring.parse(text, &Control::new())?, rank: 0 }))
    })
}

pub(super) fn polynomial_new(
    RecurraRing(ring): &RecurraRing,
    RecurraVector(coefficients): &RecurraVector,
    exponents: &[u32],
    components: &[u32],
    rank: usize,
) -> Result<Box<Polynomial>> {
    guard(|| {
        if let Some(component) = components.iter().find(|&&component| component as usize >= rank.max(1)) {
            return Err(input(format!("the component {component} is not below the rank {rank}")));
        }
        Control::new().check(Limit::Staircase, rank, "the rank")?;
        let value = c::polynomial(ring, coefficients, exponents, components)?;
        Ok(Box::new(Polynomial { ring: Arc::new(ring.clone()), value, rank }))
    })
}

pub(super) fn polynomial_append_to(polynomial: &Polynomial, list: &mut Vec<Polynomial>) {
    list.push(polynomial.clone());
}

pub(super) fn polynomial_terms(Polynomial { value, .. }: &Polynomial) -> Result<ffi::Terms> {
    guard(|| {
        Ok(ffi::Terms {
            coefficients: boxed(value.coefficients().clone()),
            exponents: exponents(value.terms()),
            components: value.terms().iter().map(|term| term.component() as u32).collect(),
        })
    })
}

pub(super) fn polynomial_text(Polynomial { ring, value, rank }: &Polynomial) -> Result<String> {
    guard(|| {
        let components: Vec<_> = (0..*rank).map(|component| ring.format_component(value, component)).collect();
        Ok(if *rank == 0 { ring.format(value) } else { format!("[{}]", components.join(", ")) })
    })
}
