//! The cxx bridge. Only `recurra.cpp` sees it; users see `recurra.hpp`, which has no generated part.

mod guess;
mod integrals;
mod solvers;
mod system;
mod values;

use std::fmt;

use self::guess::*;
use self::integrals::*;
use self::solvers::*;
use self::system::*;
use self::values::*;
use crate::c::{RecurraControl, RecurraField, RecurraRing, RecurraSakata, RecurraSynthesizer, RecurraVector};

/// cxx carries only a message, so the kind goes before it.
struct Thrown(recurra::Error);

impl fmt::Display for Thrown {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {}", self.0.kind().name(), self.0.message().replace('\0', "\\0"))
    }
}

type Result<T> = std::result::Result<T, Thrown>;

/// The body of every function that could fail or panic: a panic in the bridge would abort the host.
fn guard<T>(work: impl FnOnce() -> recurra::Result<T>) -> Result<T> {
    crate::guard::guard(work).map_err(Thrown)
}

#[cxx::bridge(namespace = "RecurraBridge")]
mod ffi {
    struct Rows {
        rows: Vec<RecurraVector>,
    }

    struct Lengths {
        lengths: Vec<usize>,
    }

    struct Table {
        levels: Vec<Lengths>,
        entries: Box<RecurraVector>,
    }

    struct Tables {
        tables: Vec<Table>,
    }

    struct Index {
        index: Vec<u64>,
    }

    struct Term {
        exponents: Vec<u32>,
        component: u32,
    }

    struct Terms {
        coefficients: Box<RecurraVector>,
        exponents: Vec<u32>,
        components: Vec<u32>,
    }

    struct Recurrence {
        minimal_polynomial: Box<RecurraVector>,
        unique: bool,
        surplus: i64,
        profile: Vec<usize>,
    }

    struct Basis {
        polynomials: Vec<Polynomial>,
        staircase: Vec<Term>,
        dimension: usize,
        unique: bool,
        consistent: bool,
    }

    struct System {
        indices: Vec<String>,
        functions: Vec<String>,
        parameters: Vec<String>,
        equations: Vec<String>,
        reduce: Vec<String>,
        eliminate: Vec<String>,
        order: String,
        elimination_ranking: bool,
        invertible: bool,
    }

    struct ShiftedTerm {
        coefficient: String,
        is_free: bool,
        function: usize,
        shift: Vec<i32>,
    }

    struct Expression {
        text: String,
        terms: Vec<ShiftedTerm>,
    }

    struct SystemAnswer {
        janet_like_basis: Vec<Expression>,
        groebner_basis: Vec<Expression>,
        reduced: Vec<Expression>,
        masters: Vec<Expression>,
        finite: bool,
    }

    struct ClosedForm {
        formula: String,
        from: i64,
    }

    struct Equation {
        text: String,
        coefficients: Vec<RecurraVector>,
        from: i64,
        surplus: usize,
    }

    struct Integral {
        powers: Vec<i32>,
    }

    struct Family {
        loop_momenta: Vec<String>,
        external_momenta: Vec<String>,
        propagators: Vec<String>,
        scalar_products: Vec<String>,
        dimension: String,
        top_sector: Vec<bool>,
        preferred_masters: Vec<Integral>,
        symmetries: bool,
    }

    struct Reduction {
        masters: Vec<Integral>,
        /// Target after target.
        coefficients: Vec<String>,
    }

    // The C interface's own handles.
    #[namespace = ""]
    extern "Rust" {
        type RecurraControl;
        type RecurraField;
        type RecurraRing;
        type RecurraSakata;
        type RecurraSynthesizer;
        type RecurraVector;
    }

    extern "Rust" {
        type Polynomial;

        fn field_new(name: &str, modulus: &str) -> Result<Box<RecurraField>>;
        fn field_name(field: &RecurraField) -> Result<String>;
        fn ring_new(field: &RecurraField, variables: Vec<String>, order: &str) -> Result<Box<RecurraRing>>;

        fn vector_from_integers(field: &RecurraField, integers: &[i64]) -> Result<Box<RecurraVector>>;
        fn vector_from_words(field: &RecurraField, words: &[u64]) -> Result<Box<RecurraVector>>;
        fn vector_from_bits(words: &[u64], count: usize) -> Result<Box<RecurraVector>>;
        fn vector_parse(field: &RecurraField, texts: Vec<String>) -> Result<Box<RecurraVector>>;
        fn vector_clone(vector: &RecurraVector) -> Box<RecurraVector>;
        fn vector_append_to(vector: &RecurraVector, list: &mut Vec<RecurraVector>);
        fn vector_field(vector: &RecurraVector) -> Box<RecurraField>;
        fn vector_size(vector: &RecurraVector) -> usize;
        fn vector_words(vector: &RecurraVector) -> Result<Vec<u64>>;
        fn vector_bits(vector: &RecurraVector) -> Result<Vec<u64>>;
        fn vector_texts(vector: &RecurraVector) -> Result<Vec<String>>;
        fn vector_numbers(vector: &RecurraVector) -> Result<Vec<String>>;

        fn polynomial_parse(ring: &RecurraRing, text: &str) -> Result<Box<Polynomial>>;
        fn polynomial_new(
            ring: &RecurraRing,
            coefficients: &RecurraVector,
            exponents: &[u32],
            components: &[u32],
            rank: usize,
        ) -> Result<Box<Polynomial>>;
        fn polynomial_append_to(polynomial: &Polynomial, list: &mut Vec<Polynomial>);
        fn polynomial_terms(polynomial: &Polynomial) -> Result<Terms>;
        fn polynomial_text(polynomial: &Polynomial) -> Result<String>;

        fn run(request: &str, control: &RecurraControl) -> Result<String>;
        fn recurrence(sequences: Vec<RecurraVector>, profile: bool, control: &RecurraControl) -> Result<Recurrence>;
        fn synthesizer_new(field: &RecurraField) -> Result<Box<RecurraSynthesizer>>;
        fn synthesizer_push(synthesizer: &mut RecurraSynthesizer, terms: &RecurraVector) -> Result<()>;
        fn synthesizer_answer(synthesizer: &mut RecurraSynthesizer, control: &RecurraControl) -> Result<Recurrence>;
        fn annihilator(sequences: Vec<RecurraVector>, control: &RecurraControl) -> Result<Basis>;

        fn array_relations(
            ring: &RecurraRing,
            arrays: Tables,
            periodic: bool,
            control: &RecurraControl,
        ) -> Result<Basis>;
        fn vector_relations(
            ring: &RecurraRing,
            vectors: Vec<Tables>,
            periodic: bool,
            control: &RecurraControl,
        ) -> Result<Basis>;
        fn sakata_new(ring: &RecurraRing) -> Result<Box<RecurraSakata>>;
        fn sakata_next_index(sakata: &RecurraSakata) -> Result<Vec<u32>>;
        fn sakata_push(sakata: &mut RecurraSakata, entries: &RecurraVector, control: &RecurraControl) -> Result<()>;
        fn sakata_relations(sakata: &RecurraSakata, control: &RecurraControl) -> Result<Vec<Polynomial>>;
        fn extend(
            ring: &RecurraRing,
            relations: Vec<Polynomial>,
            known: Tables,
            at: Vec<Index>,
            control: &RecurraControl,
        ) -> Result<Vec<RecurraVector>>;

        fn points_ideal(ring: &RecurraRing, points: Vec<RecurraVector>, control: &RecurraControl) -> Result<Basis>;
        fn matrix_relations(ring: &RecurraRing, matrices: Vec<Rows>, control: &RecurraControl) -> Result<Basis>;
        fn matrix_relations_on(
            ring: &RecurraRing,
            matrices: Vec<Rows>,
            vectors: Vec<RecurraVector>,
            control: &RecurraControl,
        ) -> Result<Basis>;
        fn change_order(
            from: &RecurraRing,
            basis: Vec<Polynomial>,
            to: &RecurraRing,
            trusted: bool,
            control: &RecurraControl,
        ) -> Result<Basis>;

        fn solve_system(
            field: &RecurraField,
            system: System,
            only_reduce: bool,
            control: &RecurraControl,
        ) -> Result<SystemAnswer>;
        fn values_at(
            field: &RecurraField,
            system: System,
            initial: Vec<String>,
            control: &RecurraControl,
        ) -> Result<Vec<Expression>>;
        fn closed_forms(
            field: &RecurraField,
            system: System,
            initial: Vec<String>,
            control: &RecurraControl,
        ) -> Result<Vec<ClosedForm>>;
        fn closed_form(terms: &RecurraVector, control: &RecurraControl) -> Result<ClosedForm>;

        fn groebner(
            ring: &RecurraRing,
            generators: Vec<Polynomial>,
            targets: Vec<Polynomial>,
            only_reduce: bool,
            control: &RecurraControl,
        ) -> Result<Vec<Polynomial>>;
        fn guess(terms: &RecurraVector, kind: i32, offset: i64, control: &RecurraControl) -> Result<Vec<Equation>>;
        fn guess_equations(only: Tables, indices: Vec<String>, control: &RecurraControl) -> Result<Vec<Expression>>;
        fn reduce_integrals(
            field: &RecurraField,
            family: Family,
            targets: Vec<Integral>,
            control: &RecurraControl,
        ) -> Result<Reduction>;
    }
}
