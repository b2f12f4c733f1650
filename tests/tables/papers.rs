//! The step tables of Sakata's papers, and the incremental interface on the same entries.

use recurra::array::{Problem, Sakata, Step, Table};
use recurra::{Control, ErrorKind, Field, Order, Polynomial, Ring, Vector};

use crate::planted::ring;

fn setting() -> Ring {
    ring(&Field::prime(2).unwrap(), Order::grlex(2).with_precedence(vec![1, 0]).unwrap())
}

fn bits(rows: &[&[u64]]) -> Table {
    let lengths = [vec![rows.len()], rows.iter().map(|row| row.len()).collect()];
    Table::ragged(&lengths, Vector::from_words(setting().field(), &rows.concat()).unwrap()).unwrap()
}

fn array_of_1988() -> Table {
    bits(&[&[0, 1, 0, 1, 0], &[1, 1, 0, 0], &[0, 1, 0], &[0, 0], &[0], &[1]])
}

fn vector_of_1991() -> Vec<Table> {
    vec![
        bits(&[&[0, 1, 0, 1, 0], &[1, 1, 0, 0], &[0, 1, 0], &[0, 0], &[0]]),
        bits(&[&[1, 1, 1, 1, 0], &[0, 1, 0, 1], &[1, 1, 0], &[0, 1], &[0]]),
    ]
}

/// As a sorted list, each polynomial with its components joined by commas.
fn set<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial>, rank: usize) -> Vec<String> {
    let text = |polynomial| (0..rank).map(|k| setting().format_component(polynomial, k)).collect::<Vec<_>>().join(",");
    let mut texts: Vec<_> = polynomials.into_iter().map(text).collect();
    texts.sort();
    texts
}

fn expected(text: &str, rank: usize) -> Vec<String> {
    let parse = |text: &str| setting().parse_components(&text.split(',').collect::<Vec<_>>(), &Control::new()).unwrap();
    set(&text.split_whitespace().map(parse).collect::<Vec<_>>(), rank)
}

fn witnesses(step: &Step, rank: usize) -> Vec<String> {
    set(step.witnesses.iter().map(|witness| &witness.relation), rank)
}

#[test]
fn figure_12_of_1988() {
    // The number of entries read, then F and G, for each row that differs from the one above.
    let rows = [
        (1, "1", ""),
        (2, "x^2 y", "1"),
        (3, "x^2 y+x", "1"),
        (5, "x^2 y+x+1", "1"),
        (8, "x^3 x*y+x^2+x+1 y^2+x*y+y", "y+x+1 x^2"),
        (9, "x^3 x*y+x+1 y^2+x*y+y", "y+x+1 x^2"),
        (10, "x^3 x*y+x+1 y^2+x*y+x^2+y", "y+x+1 x^2"),
        (13, "x^3 x*y+x+1 y^2+x*y+x^2+x+1", "y+x+1 x^2"),
        (16, "x^3+y+x+1 x*y+x+1 y^2+x*y+x^2+x+1", "y+x+1 x^2"),
    ];
    let steps = Problem::new(&setting(), array_of_1988()).trace(&Control::new()).unwrap();
    assert_eq!(steps.len(), 16);
    for (read, step) in (1..).zip(&steps) {
        let (changed, relations, auxiliary) = rows.iter().rfind(|row| row.0 <= read).unwrap();
        assert_eq!(set(&step.relations, 1), expected(relations, 1), "after {read} entries");
        assert_eq!(witnesses(step, 1), expected(auxiliary, 1), "after {read} entries");
        assert_eq!(step.failures.is_empty(), *changed != read || read == 1);
    }
    assert!(steps[15].witnesses.iter().all(|witness| witness.index == [2, 1]));
}

#[test]
fn table_1_of_1991() {
    // The paper's F, reduced, and its auxiliary set.
    let rows = [
        (1, "1,0 0,x 0,y", "0,1"),
        (2, "x,1 y,0 0,x 0,y", "1,0"),
        (3, "x,1 y,1 0,x 0,y+1", "1,0"),
        (4, "x,1 y,1 1,x 0,y+1", "1,0"),
        (5, "x,1 y+1,1 1,x 1,y+1", "1,0"),
        (6, "x,1 y+1,1 1,x 1,y^2+y", "1,0 1,y+1"),
        (7, "x^2,0 y+1,1 1,x 1,y^2+y", "x,1 1,y+1"),
        (8, "x^2+1,y+1 y+1,1 1,x 1,y^2+y", "x,1 1,y+1"),
        (10, "x^2+1,y+1 y+1,1 1,x 0,y^2+1", "x,1 1,y+1"),
        (13, "x^2+1,y+1 y+1,1 1,x x,y^2", "x,1 1,y+1"),
    ];
    let (control, vector) = (Control::new(), vector_of_1991());
    let steps = Problem::vectors(&setting(), vec![vector]).trace(&control).unwrap();
    let mut sakata = Sakata::vectors(&setting(), 1, 2).unwrap();
    for (read, step) in (1..).zip(&steps) {
        assert_eq!(sakata.next_index(), step.index);
        sakata.push(&step.entries, &control).unwrap();
        let (_, relations, auxiliary) = rows.iter().rfind(|row| row.0 <= read).unwrap();
        assert_eq!(set(&sakata.relations(&control).unwrap(), 2), expected(relations, 2), "after {read} entries");
        assert_eq!(witnesses(step, 2), expected(auxiliary, 2), "after {read} entries");
        assert_eq!(sakata.staircase(), step.staircase);
    }
}

#[test]
fn a_prediction_is_wrong_exactly_when_its_relation_fails() {
    let control = Control::new();
    let mut sakata = Sakata::new(&setting()).unwrap();
    for step in Problem::new(&setting(), array_of_1988()).trace(&control).unwrap() {
        let (size, mut wrong) = (sakata.staircase().len(), sakata.predictions());
        wrong.retain(|prediction| prediction.value != step.entries[0]);
        assert!(wrong.iter().map(|own| &own.lead).eq(step.failures.iter().map(|(relation, _)| &relation.terms()[0])));
        sakata.push(&step.entries, &control).unwrap();
        assert_eq!(sakata.staircase().len() > size, wrong.iter().any(|prediction| prediction.determined));
    }
}

#[test]
fn a_refused_push_changes_nothing_and_an_interrupted_one_is_remembered() {
    let (control, one) = (Control::new(), [setting().field().element("1").unwrap()]);
    let mut sakata = Sakata::new(&setting()).unwrap();
    for entries in [vec![], vec![Field::rationals().element("1").unwrap()]] {
        assert_eq!(sakata.push(&entries, &control).unwrap_err().kind(), ErrorKind::Input);
    }
    sakata.push(&one, &control).unwrap();
    assert_eq!(sakata.next_index(), [1, 0]);
    assert_eq!(sakata.push(&one, &Control::new().with_cancellation(|| true)).unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(sakata.push(&one, &control).is_err() && sakata.relations(&control).is_err());
}
