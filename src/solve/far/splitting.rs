//! Binary splitting over QQ.
//!
//! The product of N steps has about N log N bits, where the values often have only N. So the steps go in *chunks*,
//! each a balanced product a few times as large as the state, and the state is brought to lowest terms in between.
//!
//! A *leaf* is the product of a fixed number of steps. It is a polynomial in the leaf's number, so a table of
//! differences gives each leaf by additions, with the factor that all of them share taken out.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::Steps;
use crate::modular::factor;
use crate::multivariate::rational::Fraction;
use crate::solve::scalars::{Scalars, bits, div_rem, gcd, number};
use crate::tuning::crossover;

use crate::{Control, Limit, Result, check_memory, integer, parallel};

/// A product of steps, with its denominator last.
type Block = Vec<IBig>;

/// The degree of a leaf. Past it, the additions cost more than the products that they replace.
const LEAF_DEGREE: usize = 48;

/// How much larger than the state a chunk is at least. Bringing the state to lowest terms costs about three levels of
/// the product.
const CHUNK_RATIO: usize = 2;

pub(super) fn advance(
    steps: &Steps<IBig>,
    columns: &mut [Vec<Fraction>],
    start: &IBig,
    length: &UBig,
    scalars: &Scalars,
) -> Result<UBig> {
    let control = scalars.control;
    let roots = factor::rational_roots(&steps.entries[steps.order * steps.order], control)?;
    let distances =
        roots.iter().filter(|root| root.is_int() && root.numerator() >= start).map(|root| root.numerator() - start);
    let length = distances.map(UnsignedAbs::unsigned_abs).fold(length.clone(), UBig::min);
    control.check(Limit::Size, &length, "the number of steps")?;
    let total = usize::try_from(&length).unwrap_or(usize::MAX);

    let mut state = State::new(columns, control)?;
    let mut leaves = Leaves::new(steps, start, total, control)?;
    control.in_parallel(total > 20_000, || {
        while leaves.done < total {
            let before = (leaves.done, state.bits());
            let chunk = leaves.chunk(CHUNK_RATIO * before.1, control)?;
            state.apply(product(chunk, steps.order, control)?, steps.order, control)?;
            scalars.check_bits(state.bits())?;
            check_growth(state.bits().saturating_sub(before.1), leaves.done - before.0, total - leaves.done, control)?;
            control.progress("steps", leaves.done, total);
        }
        Ok(())
    })?;
    let width = columns.len();
    for (position, numerator) in state.numerators.iter().enumerate() {
        columns[position % width][position / width] = scalars.ratio(numerator, &state.denominator)?;
    }
    Ok(length)
}

/// Refuses at once what has gained so many bits in so many steps, and has far to go.
fn check_growth(gain: usize, steps: usize, remaining: usize, control: &Control) -> Result<()> {
    /// Growth may slow down, as that of binomial coefficients does.
    const MARGIN: u128 = 4;
    let is_steady = steps >= 512 && 4 * gain >= steps;
    let projected = gain as u128 * remaining as u128 / steps as u128;
    if is_steady && projected / MARGIN > control.limit(Limit::NumberBits).into() {
        return control.check(Limit::NumberBits, projected, "the term's projected size in bits");
    }
    Ok(())
}

/// `later` times `earlier`.
fn times(later: &Block, earlier: &Block, order: usize, control: &Control) -> Result<Block> {
    let last = order * order;
    let mut product = integer::matrix_product(&later[..last], &earlier[..last], order, control)?;
    product.push(integer::product(&later[last], &earlier[last], control)?);
    Ok(product)
}

/// Of blocks in the order of time; there is at least one.
fn product(mut blocks: Vec<Block>, order: usize, control: &Control) -> Result<Block> {
    if blocks.len() == 1 {
        return Ok(blocks.remove(0));
    }
    control.checkpoint()?;
    let later = blocks.split_off(blocks.len() / 2);
    let (earlier, later) = parallel::join(|| product(blocks, order, control), || product(later, order, control));
    times(&later?, &earlier?, order, control)
}

struct Leaves<'a> {
    steps: &'a Steps<IBig>,
    start: &'a IBig,
    total: usize,
    /// The steps handed out.
    done: usize,
    /// The steps in a leaf.
    width: usize,
    /// For each entry, the next leaf's and its differences. Empty if there are too few leaves to pay for it.
    differences: Vec<Vec<IBig>>,
}

impl<'a> Leaves<'a> {
    fn new(steps: &'a Steps<IBig>, start: &'a IBig, total: usize, control: &Control) -> Result<Self> {
        let width = (crossover(LEAF_DEGREE, 2) / steps.degree()).max(1);
        let count = width * steps.degree() + 1;
        let mut leaves = Self { steps, start, total, done: 0, width, differences: Vec::new() };
        if total < crossover(4, 1) * count * width {
            return Ok(leaves);
        }
        let mut differences = vec![Vec::new(); steps.entries.len()];
        for number in 0..count {
            let leaf = leaves.direct(number * width, width, control)?;
            differences.iter_mut().zip(leaf).for_each(|(table, entry)| table.push(entry));
        }
        let mut content = IBig::ZERO;
        for table in &mut differences {
            for level in 1..count {
                control.checkpoint()?;
                (level..count).rev().for_each(|i| table[i] = &table[i] - &table[i - 1]);
            }
            table.truncate(table.iter().rposition(|c| !c.is_zero()).map_or(1, |last| last + 1));
            for c in table.iter().filter(|c| !c.is_zero()) {
                content = gcd(c, if content.is_zero() { c } else { &content }, control)?;
            }
        }
        differences.iter_mut().flatten().for_each(|c| *c /= &content);
        leaves.differences = differences;
        Ok(leaves)
    }

    /// The product of `count` steps, after so many others.
    fn direct(&self, skipped: usize, count: usize, control: &Control) -> Result<Block> {
        let step = |number: usize| {
            let time = self.start + number;
            let value = |entry: &Vec<IBig>| entry.iter().rev().fold(IBig::ZERO, |value, c| value * &time + c);
            self.steps.entries.iter().map(value).collect()
        };
        let size = self.steps.degree() * bits(&(self.start + skipped));
        control.check(Limit::NumberBits, size, "a coefficient's size in bits")?;
        product((skipped..skipped + count).map(step).collect(), self.steps.order, control)
    }

    fn next(&mut self, control: &Control) -> Result<Block> {
        control.checkpoint()?;
        let count = self.width.min(self.total - self.done);
        self.done += count;
        if self.differences.is_empty() || count < self.width {
            return self.direct(self.done - count, count, control);
        }
        let leaf = self.differences.iter().map(|table| table[0].clone()).collect();
        for table in &mut self.differences {
            for level in 1..table.len() {
                let (lower, higher) = table.split_at_mut(level);
                lower[level - 1] += &higher[0];
            }
        }
        Ok(leaf)
    }

    /// The next leaves, whose product has at least so many bits.
    fn chunk(&mut self, least_bits: usize, control: &Control) -> Result<Vec<Block>> {
        let first = self.next(control)?;
        let leaf_bits = first.iter().map(bits).fold(64, usize::max);
        let count = (least_bits / leaf_bits).max(crossover(32, 2)).next_power_of_two();
        // The leaves, a level of products, and the transforms of the last.
        let bytes = count * first.len() * (leaf_bits + 8 * size_of::<IBig>());
        control.check(Limit::Size, bytes / 4, "the bytes that finding the term takes")?;
        check_memory(bytes)?;
        let mut chunk = vec![first];
        while chunk.len() < count && self.done < self.total {
            chunk.push(self.next(control)?);
        }
        Ok(chunk)
    }
}

/// The columns side by side, row by row, over one positive denominator.
struct State {
    numerators: Vec<IBig>,
    denominator: IBig,
}

impl State {
    fn new(columns: &[Vec<Fraction>], control: &Control) -> Result<Self> {
        let rows = (0..columns[0].len()).flat_map(|row| columns.iter().map(move |column| &column[row]));
        let entries: Vec<_> = rows.filter_map(number).collect();
        let mut denominator = IBig::ONE;
        for (_, own) in &entries {
            let missing = div_rem(own, &gcd(own, &denominator, control)?, control)?.0;
            denominator = integer::product(&denominator, &missing, control)?;
        }
        let scaled = |(numerator, own): &(&IBig, &IBig)| {
            integer::product(numerator, &div_rem(&denominator, own, control)?.0, control)
        };
        Ok(Self { numerators: entries.iter().map(scaled).collect::<Result<_>>()?, denominator })
    }

    fn bits(&self) -> usize {
        self.numerators.iter().map(bits).fold(bits(&self.denominator), usize::max)
    }

    fn apply(&mut self, mut block: Block, order: usize, control: &Control) -> Result<()> {
        if block[order * order] < IBig::ZERO {
            block.iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
        }
        let (matrix, denominator) = (&block[..order * order], &block[order * order]);
        let numerators = integer::matrix_product(matrix, &self.numerators, order, control)?;
        let divided = |by: &IBig| -> Result<Vec<_>> {
            parallel::map(numerators.len(), |i| div_rem(&numerators[i], by, control)).into_iter().collect()
        };
        // Whole values nearly always stay whole, and need no gcd.
        let mut quotients = if self.denominator.is_one() { divided(denominator)? } else { Vec::new() };
        if quotients.is_empty() || quotients.iter().any(|(_, rest)| !rest.is_zero()) {
            let whole = integer::product(denominator, &self.denominator, control)?;
            let common = numerators.iter().try_fold(whole.clone(), |common, each| gcd(each, &common, control))?;
            self.denominator = div_rem(&whole, &common, control)?.0;
            quotients = divided(&common)?;
        }
        self.numerators = quotients.into_iter().map(|(quotient, _)| quotient).collect();
        Ok(())
    }
}
