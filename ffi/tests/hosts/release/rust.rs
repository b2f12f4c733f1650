//! Every public item of Recurra 0.1, with the type that it was released with. If this file does not compile, some
//! user's program does not either: keep the old form beside the new one, and change nothing here.

#![allow(deprecated, clippy::type_complexity)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use recurra::array::{self, Table};
use recurra::{
    Cluster, Control, Element, Error, ErrorKind, Field, Limit, Order, Polynomial, Response, Result, Ring, Term, Vector,
    annihilator, extend, kernel, sequence, system,
};

/// `Type { function(arguments) -> result; }`
macro_rules! functions {
    ($($owner:ty { $($name:ident($($argument:ty),*) -> $result:ty;)* })*) => {
        $($(const _: fn($($argument),*) -> $result = <$owner>::$name;)*)*
    };
}

/// `Type { field: type, }`
macro_rules! fields {
    ($($owner:ty { $($name:ident: $type:ty),* $(,)? })*) => {
        $($(const _: fn($owner) -> $type = |value| value.$name;)*)*
    };
}

/// `Type { Variant, }`
macro_rules! variants {
    ($($owner:ty { $($name:ident),* $(,)? })*) => {
        $(const _: &[$owner] = &[$(<$owner>::$name),*];)*
        traits!([Copy + Debug + Eq + Send + Sync] $($owner),*);
    };
}

/// `[Bounds] Type, Type`
macro_rules! traits {
    ([$($bounds:tt)*] $($owner:ty),* $(,)?) => {
        const _: fn() = || {
            fn has<T: $($bounds)*>() {}
            $(has::<$owner>();)*
        };
    };
}

functions! {
    Control {
        new() -> Control;
        with_threads(Control, usize) -> Control;
        with_timeout(Control, Duration) -> Control;
        with_seed(Control, u64) -> Control;
        with_limit(Control, Limit, u64) -> Control;
        with_cancellation(Control, Box<dyn Fn() -> bool + Send + Sync>) -> Control;
        with_progress(Control, Box<dyn Fn(&str, u64, u64) + Send + Sync>) -> Control;
        with_cluster(Control, Arc<dyn Cluster>) -> Control;
        limit(&Control, Limit) -> u64;
        checkpoint(&Control) -> Result<()>;
        check(&Control, Limit, i128, &str) -> Result<()>;
    }
    ErrorKind {
        name(ErrorKind) -> &'static str;
        exit_status(ErrorKind) -> u8;
    }
    Error {
        new(ErrorKind, String) -> Error;
        new(ErrorKind, &'static str) -> Error;
        kind(&Error) -> ErrorKind;
        message(&Error) -> &str;
        at(Error, usize) -> Error;
        at(Error, std::fmt::Arguments<'static>) -> Error;
    }
    Limit {
        name(Limit) -> &'static str;
        default_value(Limit) -> u64;
    }
    Response {
        exit_status(&Response) -> u8;
        from(Error) -> Response;
    }
    Field {
        rationals() -> Field;
        prime(u64) -> Result<Field>;
        parse(&str, Option<&str>, &Control) -> Result<Field>;
        is_rationals(&Field) -> bool;
        degree(&Field) -> usize;
        size(&Field) -> Option<u64>;
        modulus(&Field) -> Option<String>;
        element(&Field, &str) -> Result<Element>;
    }
    Element {
        field(&Element) -> &Field;
        is_zero(&Element) -> bool;
        is_one(&Element) -> bool;
        to_word(&Element) -> Option<u64>;
        to_number(&Element) -> String;
        inverse(&Element) -> Option<Element>;
    }
    Vector {
        new(&Field) -> Vector;
        from_words(&Field, &[u64]) -> Result<Vector>;
        from_bits(&[u64], usize) -> Result<Vector>;
        parse_inverse_form(&Field, &str, &Control) -> Result<Vector>;
        push_word(&mut Vector, u64) -> Result<()>;
        extend_words(&mut Vector, &[u64]) -> Result<()>;
        push(&mut Vector, &Element) -> Result<()>;
        push_text(&mut Vector, &str) -> Result<()>;
        push_text_with(&mut Vector, &str, &Control) -> Result<()>;
        field(&Vector) -> &Field;
        len(&Vector) -> usize;
        is_empty(&Vector) -> bool;
        get(&Vector, usize) -> Option<Element>;
        to_words(&Vector) -> Option<Vec<u64>>;
        format_polynomial(&Vector, &str) -> String;
    }
    Order {
        lex(usize) -> Order;
        grlex(usize) -> Order;
        grevlex(usize) -> Order;
        weights(usize, Vec<Vec<i64>>) -> Result<Order>;
        parse(&str, &[String]) -> Result<Order>;
        with_precedence(Order, Vec<usize>) -> Result<Order>;
        variables(&Order) -> usize;
        compare(&Order, &Term, &Term) -> std::cmp::Ordering;
    }
    Term {
        new(&[u32], usize) -> Term;
        exponents(&Term) -> &[u32];
        component(&Term) -> usize;
    }
    Polynomial {
        new(Vec<Term>, &Vector, &Order) -> Result<Polynomial>;
        terms(&Polynomial) -> &[Term];
        coefficients(&Polynomial) -> &Vector;
    }
    Ring {
        new(&Field, Vec<String>, Order) -> Result<Ring>;
        standard(&Field, usize) -> Ring;
        standard_for(&Field, &str) -> Ring;
        field(&Ring) -> &Field;
        variables(&Ring) -> &[String];
        order(&Ring) -> &Order;
        parse(&Ring, &str, &Control) -> Result<Polynomial>;
        parse_components(&Ring, &[String], &Control) -> Result<Polynomial>;
        parse_components(&Ring, &[&'static str], &Control) -> Result<Polynomial>;
        format(&Ring, &Polynomial) -> String;
        format_component(&Ring, &Polynomial, usize) -> String;
        format_monomial(&Ring, &Term) -> String;
    }

    sequence::Problem {
        new(Vec<Vector>) -> sequence::Problem;
        with_algorithm(sequence::Problem, sequence::Algorithm) -> sequence::Problem;
        with_profile(sequence::Problem, bool) -> sequence::Problem;
        sequences(&sequence::Problem) -> &[Vector];
        solve(&sequence::Problem, &Control) -> Result<sequence::Answer>;
    }
    sequence::Answer {
        connection_polynomial(&sequence::Answer) -> Vector;
        numerator(&sequence::Answer, &Vector, &Control) -> Result<Vector>;
        to_json(&sequence::Answer, &Control) -> Result<String>;
    }
    sequence::Synthesizer {
        new(&Field) -> sequence::Synthesizer;
        push(&mut sequence::Synthesizer, &Element) -> Result<()>;
        extend(&mut sequence::Synthesizer, &Vector) -> Result<()>;
        terms(&sequence::Synthesizer) -> &Vector;
        linear_complexity(&mut sequence::Synthesizer, &Control) -> Result<usize>;
        answer(&mut sequence::Synthesizer, &Control) -> Result<sequence::Answer>;
    }
    sequence::BlockTest {
        run(&Vector, usize, &Control) -> Result<sequence::BlockTest>;
    }

    annihilator::Problem {
        new(Vec<Vector>) -> annihilator::Problem;
        with_algorithm(annihilator::Problem, sequence::Algorithm) -> annihilator::Problem;
        with_parts(annihilator::Problem, &[annihilator::Part]) -> annihilator::Problem;
        sequences(&annihilator::Problem) -> &[Vector];
        solve(&annihilator::Problem, &Control) -> Result<annihilator::Answer>;
    }
    annihilator::Answer {
        to_json(&annihilator::Answer, &Control) -> Result<String>;
    }

    kernel::Problem {
        points(&Ring, Vec<Vector>) -> kernel::Problem;
        matrices(&Ring, Vec<Vec<Vector>>) -> kernel::Problem;
        change_of_order(&Ring, &Ring, Vec<Polynomial>) -> kernel::Problem;
        map(&Ring, Box<dyn Fn(&Term) -> Result<Vector> + Send + Sync>) -> kernel::Problem;
        on_vector(kernel::Problem, Vector) -> kernel::Problem;
        on_vectors(kernel::Problem, Vec<Vector>) -> kernel::Problem;
        with_components(kernel::Problem, usize) -> kernel::Problem;
        with_trusted(kernel::Problem, bool) -> kernel::Problem;
        with_staircase_only(kernel::Problem, bool) -> kernel::Problem;
        with_algorithm(kernel::Problem, kernel::Algorithm) -> kernel::Problem;
        solve(&kernel::Problem, &Control) -> Result<kernel::Answer>;
    }
    kernel::Answer {
        to_json(&kernel::Answer, &Ring, &Control) -> Result<String>;
    }

    Table {
        new(&[usize], Vector) -> Result<Table>;
        ragged(&[Vec<usize>], Vector) -> Result<Table>;
        dimension(&Table) -> usize;
        len(&Table) -> usize;
        is_empty(&Table) -> bool;
        extents(&Table) -> Vec<usize>;
        is_box(&Table) -> bool;
        get(&Table, &[usize]) -> Option<Element>;
        entries(&Table) -> &Vector;
    }
    array::Problem {
        new(&Ring, Table) -> array::Problem;
        arrays(&Ring, Vec<Table>) -> array::Problem;
        vectors(&Ring, Vec<Vec<Table>>) -> array::Problem;
        with_periodic(array::Problem, bool) -> array::Problem;
        with_algorithm(array::Problem, array::Algorithm) -> array::Problem;
        with_complexity_only(array::Problem, bool) -> array::Problem;
        solve(&array::Problem, &Control) -> Result<array::Answer>;
        trace(&array::Problem, &Control) -> Result<Vec<array::Step>>;
    }
    array::Answer {
        to_json(&array::Answer, &Control) -> Result<String>;
        to_json_with(&array::Answer, &[&str], &Control) -> Result<String>;
    }
    array::Evidence {
        surplus(&array::Evidence) -> i64;
    }
    array::Sakata {
        new(&Ring) -> Result<array::Sakata>;
        vectors(&Ring, usize, usize) -> Result<array::Sakata>;
        next_index(&array::Sakata) -> &[u32];
        push(&mut array::Sakata, &[Element], &Control) -> Result<()>;
        relations(&array::Sakata, &Control) -> Result<Vec<Polynomial>>;
        staircase(&array::Sakata) -> Vec<Term>;
        predictions(&array::Sakata) -> Vec<array::Prediction>;
    }

    extend::Problem {
        new(&Ring, Vec<Polynomial>, Table) -> extend::Problem;
        vector(&Ring, Vec<Polynomial>, Vec<Table>) -> extend::Problem;
        sequence(&Vector, &Vector) -> extend::Problem;
        from_answer(&array::Problem, &array::Answer, usize) -> Result<extend::Problem>;
        block(extend::Problem, &[u64], &[usize]) -> extend::Problem;
        solve(&extend::Problem, &Control) -> Result<extend::Answer>;
    }
    extend::Answer {
        to_json(&extend::Answer, &Control) -> Result<String>;
    }

    system::Definition {
        new(Vec<String>, [&'static str; 1]) -> system::Definition;
        parse(&str, &Control) -> Result<system::Definition>;
        with_field(system::Definition, Field) -> system::Definition;
        with_parameters(system::Definition, [&'static str; 1]) -> system::Definition;
        with_equations(system::Definition, [&'static str; 1]) -> system::Definition;
        with_equations(system::Definition, Vec<String>) -> system::Definition;
        with_reduce(system::Definition, [&'static str; 1]) -> system::Definition;
        with_order(system::Definition, &str) -> system::Definition;
        with_ranking(system::Definition, system::Ranking) -> system::Definition;
        with_eliminate(system::Definition, [&'static str; 1]) -> system::Definition;
        with_invertible(system::Definition, bool) -> system::Definition;
        check(&system::Definition, &Control) -> Result<system::Problem>;
    }
    system::Problem {
        with_algorithm(system::Problem, system::Algorithm) -> system::Problem;
        with_want(system::Problem, [system::Want; 1]) -> system::Problem;
        also(system::Problem, system::Want) -> system::Problem;
        with_checkpoint(system::Problem, &'static str) -> system::Problem;
        solve(&system::Problem, &Control) -> Result<system::Answer>;
    }
    system::Answer {
        is_contradiction(&system::Answer) -> bool;
        groebner_basis(&system::Answer) -> Option<&[system::Expression]>;
        janet_like_basis(&system::Answer) -> Option<&[system::Expression]>;
        janet_basis(&system::Answer) -> Option<&[system::Expression]>;
        masters(&system::Answer) -> Option<Option<&[system::Expression]>>;
        targets(&system::Answer) -> &[system::Expression];
        reduced(&system::Answer) -> Option<&[system::Expression]>;
        cofactors(&system::Answer) -> Option<&[system::Expression]>;
        show(&system::Answer, &system::Expression) -> String;
        show_solved(&system::Answer, &system::Expression) -> String;
        terms(&system::Answer, &system::Expression) -> Vec<(String, Option<(usize, Vec<i32>)>)>;
        divisors(&system::Answer) -> Option<Vec<String>>;
        hilbert_series(&system::Answer) -> Option<String>;
        export(&system::Answer, system::Format, &Control) -> Result<String>;
        to_json(&system::Answer, &Control) -> Result<String>;
    }
}

const _: fn(&str) -> Response = recurra::run;
const _: fn(&str, &Control) -> Response = recurra::run_with;
const _: fn(&str, &Control) -> Vec<Response> = |requests, control| recurra::run_all(requests, control).collect();
const _: fn(usize) -> Result<(), Error> = recurra::check_memory;
const _: fn() -> Vec<Limit> = || Limit::all().collect();
const _: fn(&Vector) -> Vec<Element> = |vector| vector.iter().rev().collect();
const _: fn(&Polynomial) -> Vec<(&Term, Element)> = |polynomial| polynomial.iter().collect();
const _: fn(&Element, &Element) -> [Element; 4] = |x, y| [x + y, x - y, x * y, -x];
const _: [f64; 7] = sequence::BlockTest::PROBABILITIES;
// Literals whose type the released signature decides.
const _: fn(extend::Problem) -> extend::Problem = |problem| problem.at([vec![1 << 40]]).at(vec![vec![0, 1]]);

fields! {
    Response { json: String, error: Option<Error> }
    sequence::Answer {
        linear_complexity: usize, minimal_polynomial: Vector, unique: bool, surplus: i64, profile: Option<Vec<usize>>,
    }
    sequence::BlockTest { blocks: usize, counts: [usize; 7], chi_square: f64, p_value: f64 }
    annihilator::Form { degree: usize, coefficients: Vector }
    annihilator::Step { q: Element, d: i64, grew: bool, pair: [annihilator::Form; 2] }
    annihilator::Answer {
        dimension: u64,
        groebner_basis: Option<Vec<annihilator::Form>>,
        viable_pair: Option<[annihilator::Form; 2]>,
        minimal_basis: Option<Vec<annihilator::Form>>,
        form_vector: Option<Vec<annihilator::Form>>,
        degree_vector: Option<Vec<i64>>,
        syzygies: Option<Vec<Vec<(usize, annihilator::Form)>>>,
        steps: Option<Vec<annihilator::Step>>,
    }
    kernel::Answer { groebner_basis: Vec<Polynomial>, staircase: Vec<Term>, components: Option<usize> }
    array::Answer {
        ring: Ring, rank: Option<usize>, relations: Vec<Polynomial>, staircase: Vec<Term>, linear_complexity: usize,
        unique: bool, consistent: bool, evidence: Vec<array::Evidence>,
    }
    array::Evidence { shifts: usize, unknowns: usize, verdict: array::Verdict }
    array::Prediction { lead: Term, vector: usize, value: Element, given: Vec<Element>, determined: bool }
    array::Step {
        vector: usize, index: Vec<u32>, entries: Vec<Element>, failures: Vec<(Polynomial, Element)>,
        relations: Vec<Polynomial>, witnesses: Vec<array::Witness>, staircase: Vec<Term>,
    }
    array::Witness { relation: Polynomial, index: Vec<u32>, span: Vec<u32> }
    extend::Answer { values: Vec<Vector>, warning: Option<String> }
}

variants! {
    ErrorKind { Input, Limit, Unsupported, Cancelled, Internal }
    Limit { Size, Nesting, Exponent, Shift, FieldBits, NumberBits, Expansion, Staircase, Samples, AnswerBytes }
    sequence::Algorithm { Auto, Norton, BerlekampMassey, HalfGcd }
    annihilator::Part { GroebnerBasis, ViablePair, MinimalBasis, Syzygies, Steps }
    kernel::Algorithm { Auto, SweedlerTaylor }
    array::Algorithm { Auto, Sakata, SweedlerTaylor }
    array::Verdict { Confirmed, Fitted, Undetermined, Contradicted }
    system::Algorithm { Auto, JanetLike, Sampled, PlainBuchberger }
    system::Format { Mathematica, Form, Latex }
    system::Ranking { Orderly, Elimination }
    system::Want { JanetLikeBasis, GroebnerBasis, Masters, Reduced, JanetBasis, HilbertSeries, Cofactors, Divisors }
}

traits! { [Clone + Debug + Eq + Send + Sync]
    Error, Response, Field, Element, Vector, Order, Term, Polynomial, Ring, Table, sequence::Answer,
    annihilator::Answer, annihilator::Form, annihilator::Step, kernel::Answer, array::Answer, array::Evidence,
    array::Prediction, array::Step, array::Witness, extend::Answer, system::Expression,
}
traits! { [Clone + Debug + Send + Sync]
    Control, sequence::Problem, sequence::BlockTest, annihilator::Problem, kernel::Problem, array::Problem,
    extend::Problem, system::Problem, system::Answer,
}
traits! { [Debug + Send + Sync] sequence::Synthesizer, array::Sakata }
traits! { [Clone + Send + Sync] system::Definition }
traits! { [Default]
    Control, sequence::Algorithm, kernel::Algorithm, array::Algorithm, system::Algorithm, system::Ranking,
    system::Definition, system::Expression,
}
traits! { [FromStr<Err = Error>]
    Field, Limit, sequence::Algorithm, kernel::Algorithm, array::Algorithm, system::Algorithm, system::Format,
    system::Ranking, system::Want,
}
traits! { [Display] Field, Element, annihilator::Form, array::Verdict }
traits! { [std::error::Error] Error }
traits! { [Hash] Term }
traits! { [Copy] array::Evidence }
traits! { [PartialEq] sequence::BlockTest }

/// The one trait that users implement: it may gain no required method.
struct Alone;

impl Cluster for Alone {
    fn rank(&self) -> usize {
        0
    }

    fn size(&self) -> usize {
        1
    }

    fn exchange(&self, words: Vec<u64>) -> Result<Vec<Vec<u64>>> {
        Ok(vec![words])
    }
}

#[test]
fn the_released_builders_still_mean_the_same() -> Result<()> {
    let control = Control::new().with_cluster(Arc::new(Alone));
    let terms = Vector::from_words(&Field::rationals(), &[0, 1, 1, 2, 3, 5])?;

    let found = sequence::Problem::new(vec![terms.clone()]).with_profile(true).solve(&control)?;
    assert_eq!(found.minimal_polynomial.format_polynomial("x"), "x^2 - x - 1");
    assert_eq!(found.profile, Some(vec![0, 2, 2, 2, 2, 2]));
    let far = extend::Problem::sequence(&found.minimal_polynomial, &terms).at([vec![10]]).solve(&control)?;
    assert_eq!(far.values[0].to_words(), Some(vec![55]));

    let parts = [annihilator::Part::ViablePair];
    let forms = annihilator::Problem::new(vec![terms.clone()]).with_parts(&parts).solve(&control)?;
    assert!(forms.groebner_basis.is_none());
    assert_eq!(forms.viable_pair.unwrap()[0].to_string(), "x^2 - x*z - z^2");

    let line = Ring::standard(terms.field(), 1);
    let table = array::Problem::new(&line, Table::new(&[6], terms.clone())?).with_complexity_only(true);
    assert_eq!(table.solve(&control)?.linear_complexity, 2);
    let point = kernel::Problem::points(&Ring::standard(terms.field(), 6), vec![terms]).with_staircase_only(true);
    assert_eq!(point.solve(&control)?.staircase, [Term::new(&[0; 6], 0)]);

    let factorial = system::Definition::new(["n"], ["f"]).with_equations(["f(n+1) = (n+1)*f(n)"]);
    let problem = factorial.with_reduce(["f(n+2)"]).check(&control)?.with_want([system::Want::Reduced]);
    let answer = problem.solve(&control)?;
    assert!(answer.groebner_basis().is_none());
    assert_eq!(answer.terms(&answer.reduced().unwrap()[0]), [("(n^2 + 3*n + 2)".to_owned(), Some((0, vec![0])))]);
    Ok(())
}
