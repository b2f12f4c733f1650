//! Decodes a two-dimensional cyclic code from its syndromes, by Sakata's algorithm and majority voting.
//!
//! A word is a 15 x 15 array over GF(16). Its *spectrum* has at (i, j) the sum of word[r][s] a^(ri + sj). The
//! hyperbolic code of distance d is the words whose spectrum vanishes wherever (i + 1)(j + 1) < d. There the spectrum
//! of a received word, its *syndromes*, is that of the errors alone: a sum of exponentials, one for each error.
//!
//! Run it with `cargo run --example decoding`.

use std::collections::HashMap;

use recurra::array::Sakata;
use recurra::{Control, Element, Field, Result, Ring};

const SIDE: u32 = 15;
const DISTANCE: u32 = 17;

type Index = [u32; 2];
type Word = HashMap<Index, Element>;

fn indices() -> impl Iterator<Item = Index> {
    (0..SIDE).flat_map(|i| (0..SIDE).map(move |j| [i, j]))
}

fn is_check([i, j]: Index) -> bool {
    (i + 1) * (j + 1) < DISTANCE
}

/// The spectrum for `root` = 1, and its inverse for `root` = 14. Zero entries are left out.
fn transform(field: &Field, word: &Word, root: u32) -> Result<Word> {
    let powers = (0..SIDE).map(|k| field.element(&format!("a^{}", root * k))).collect::<Result<Vec<_>>>()?;
    let zero = field.element("0")?;
    let at = |[i, j]: Index| {
        word.iter()
            .fold(zero.clone(), |sum, ([r, s], entry)| &sum + &(entry * &powers[((r * i + s * j) % SIDE) as usize]))
    };
    Ok(indices().map(|index| (index, at(index))).filter(|(_, entry)| !entry.is_zero()).collect())
}

/// The next entry of the errors' spectrum, by Feng and Rao's vote.
///
/// Each way to split the index into two parts outside the staircase casts one vote, for the prediction of a relation
/// whose leading term divides the first part. A wrong vote would put that part into the staircase, which can never
/// have more terms than there are errors. So the right votes are the majority.
fn vote(sakata: &Sakata, [i, j]: Index) -> Option<Element> {
    let (staircase, predictions) = (sakata.staircase(), sakata.predictions());
    let is_outside = |part: Index| staircase.iter().all(|term| term.exponents() != part);
    let votes: Vec<&Element> = indices()
        .filter(|&[r, s]| r <= i && s <= j && is_outside([r, s]) && is_outside([i - r, j - s]))
        .filter_map(|part| predictions.iter().find(|own| own.lead.exponents().iter().zip(part).all(|(&a, b)| a <= b)))
        .map(|prediction| &prediction.value)
        .collect();
    votes.iter().max_by_key(|&candidate| votes.iter().filter(|&vote| vote == candidate).count()).copied().cloned()
}

/// The errors in a received word, if they are fewer than half the distance, and the polynomials that locate them.
fn find_errors(field: &Field, received: &Word) -> Result<(Word, Vec<String>)> {
    let (ring, control, zero) = (Ring::standard(field, 2), Control::new(), field.element("0")?);
    let syndromes = transform(field, received, 1)?;
    let (mut sakata, mut spectrum) = (Sakata::new(&ring)?, Word::new());
    while spectrum.len() < indices().count() {
        let index = [0, 1].map(|axis| sakata.next_index()[axis] % SIDE);
        let entry = spectrum.entry(index).or_insert_with(|| {
            let known = if is_check(index) { syndromes.get(&index).cloned() } else { vote(&sakata, index) };
            known.unwrap_or_else(|| zero.clone())
        });
        sakata.push(std::slice::from_ref(entry), &control)?;
    }
    let locators = sakata.relations(&control)?.iter().map(|relation| ring.format(relation)).collect();
    Ok((transform(field, &spectrum, SIDE - 1)?, locators))
}

/// Sends a random codeword with as many errors as the code can correct, and checks that exactly those are found.
pub fn send_and_decode(seed: u64) -> Result<String> {
    let (field, mut rng): (Field, _) = ("GF(16)".parse()?, fastrand::Rng::with_seed(seed));
    let nonzero = (1..16).map(|code| field.element(&code.to_string())).collect::<Result<Vec<_>>>()?;
    let places = rng.choose_multiple(indices(), (DISTANCE as usize - 1) / 2);
    let mut draw = |index| (index, nonzero[rng.usize(..nonzero.len())].clone());
    let message: Word = indices().filter(|&index| !is_check(index)).map(&mut draw).collect();
    let planted: Word = places.into_iter().map(draw).collect();

    let mut received = transform(&field, &message, SIDE - 1)?;
    for (index, error) in &planted {
        received.entry(*index).and_modify(|entry| *entry = &*entry + error).or_insert_with(|| error.clone());
    }
    let (errors, locators) = find_errors(&field, &received)?;
    assert_eq!(errors, planted);

    let mut report = format!("A code of length {} and dimension {}.\n", SIDE * SIDE, message.len());
    report += &format!("The errors lie at the common zeros (a^r, a^s) of\n  {}\n", locators.join("\n  "));
    report.extend(indices().filter_map(|[r, s]| Some(format!("error at ({r}, {s}): {}\n", errors.get(&[r, s])?))));
    Ok(report)
}

#[cfg_attr(test, allow(dead_code))]
fn main() -> Result<()> {
    print!("{}", send_and_decode(1)?);
    Ok(())
}
