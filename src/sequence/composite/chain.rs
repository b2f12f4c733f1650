//! Shortest registers modulo a power b^e: the algorithm of Reeds and Sloane, "Shift-register synthesis (modulo m)", in
//! the form of Byrne and Fitzpatrick, "Hamming metric decoding of alternant codes over Galois rings", which takes
//! several sequences as easily as one.
//!
//! A register is a connection polynomial c, whose constant need not be a unit, with a numerator for each sequence. Its
//! length is the greatest of deg c and each deg numerator + 1, and the part that attains it leads. Only c is stored.
//!
//! Invariant: every register fits the terms read. For each part and each j below e, one of them is the shortest of all
//! in which that part leads with the coefficient b^j. Each other register that fits is, in just one way, a sum of their
//! shifts times digits below b, none longer than itself.
//!
//! The base need not be prime. The run ends with a divisor of it as soon as that makes a difference.

use dashu_base::{DivRem, Gcd};
use dashu_int::UBig;

use crate::field::{Arithmetic, Stored};
use crate::{Control, Limit, Result};

/// The modulus b^e.
pub(super) struct Power {
    pub(super) base: UBig,
    pub(super) exponent: usize,
}

/// What a run finds.
pub(super) struct Synthesis {
    /// A monic polynomial of least degree that fits, constant first.
    pub(super) polynomial: Vec<UBig>,
    /// For each register, its length.
    pub(super) lengths: Vec<usize>,
    /// The complexity after each term of the longest sequence.
    pub(super) profile: Vec<usize>,
}

/// A result, or a proper divisor of the base.
pub(super) type OrDivisor<T> = std::result::Result<T, UBig>;

struct Register<E> {
    /// The connection polynomial over x^`shift`.
    taps: Vec<E>,
    shift: usize,
    length: usize,
    /// Among registers of one length, the place of this one: by leading part, and then by falling j.
    rank: usize,
    /// A register that was just shifted fits until this time and sequence, and then fails by as much as before.
    next_failure: Option<((usize, usize), UBig)>,
}

/// `backwards` holds each sequence from its last term to its first. They are read so that they end together.
pub(super) fn synthesise<F: Arithmetic>(
    ring: &F,
    power: &Power,
    backwards: &[Vec<F::Element>],
    control: &Control,
) -> Result<OrDivisor<Synthesis>> {
    let end = backwards.iter().map(Vec::len).max().unwrap_or(0);
    let modulus = ring.characteristic();
    let element_bytes = size_of::<F::Element>().max(size_of_val(modulus.as_words()));
    let count = (backwards.len() + 1).saturating_mul(power.exponent);
    let check_size = |taps: usize| {
        let bytes = count.saturating_mul(taps.saturating_mul(element_bytes) + size_of::<Register<F::Element>>());
        control.check(Limit::Size, bytes, "the size in bytes of the registers for this modulus")
    };
    check_size(1)?;
    let mut registers = initial_registers(ring, power, backwards, end);
    let mut profile = Vec::new();
    let mut best = 0;
    for time in 0..end {
        control.progress("terms", time, end);
        check_size(profile.last().map_or(1, |complexity| complexity + 1))?;
        for (sequence, terms) in backwards.iter().enumerate().filter(|(_, terms)| terms.len() >= end - time) {
            if let Err(divisor) =
                step(ring, power, &mut registers, (time, sequence), &terms[end - 1 - time..], control)?
            {
                return Ok(Err(divisor));
            }
        }
        best = match shortest_monic(&registers, &power.base) {
            Ok(best) => best,
            Err(divisor) => return Ok(Err(divisor)),
        };
        profile.push(registers[best].length);
    }
    let Register { taps, length, .. } = &registers[best];
    let mut taps = taps.clone();
    taps.resize(length + 1, ring.zero());
    let scale = ring.inv(&taps[0]);
    let polynomial = taps.iter().rev().map(|tap| number(&ring.mul(tap, &scale))).collect();
    Ok(Ok(Synthesis { polynomial, lengths: registers.iter().map(|register| register.length).collect(), profile }))
}

/// The powers of b, as connection polynomials and as the numerator of each sequence.
fn initial_registers<F: Arithmetic>(
    ring: &F,
    power: &Power,
    backwards: &[Vec<F::Element>],
    end: usize,
) -> Vec<Register<F::Element>> {
    let falling: Vec<UBig> = (0..power.exponent).rev().map(|j| power.base.pow(j)).collect();
    let mut registers = Vec::new();
    for value in &falling {
        let taps = vec![ring.integer(value.as_ibig())];
        registers.push(Register { taps, shift: 0, length: 0, rank: registers.len(), next_failure: None });
    }
    for (sequence, terms) in backwards.iter().enumerate() {
        for value in &falling {
            let next_failure = Some(((end - terms.len(), sequence), value.clone()));
            registers.push(Register { taps: Vec::new(), shift: 0, length: 1, rank: registers.len(), next_failure });
        }
    }
    registers
}

/// Reads one term; `recent` runs from it back to the first. The registers are in order, and stay so.
///
/// The discrepancies of the registers so far generate the multiples of `ideal`, as that of the pivot does alone. A
/// register whose discrepancy is among them is corrected. Any other makes `ideal` b times smaller, and is shifted.
fn step<F: Arithmetic>(
    ring: &F,
    power: &Power,
    registers: &mut [Register<F::Element>],
    now: (usize, usize),
    recent: &[F::Element],
    control: &Control,
) -> Result<OrDivisor<()>> {
    let mut ideal = ring.characteristic();
    let mut pivot: Option<(usize, F::Element)> = None;
    let mut pivots = Vec::new();
    for index in 0..registers.len() {
        let (earlier, later) = registers.split_at_mut(index);
        let register = &mut later[0];
        if index == 0 || register.taps.len() > LONG_REGISTER {
            control.checkpoint()?;
        }
        let discrepancy = match register.next_failure.take_if(|(when, _)| *when == now) {
            Some((_, discrepancy)) => discrepancy,
            None if register.next_failure.is_some() => continue,
            None => number(&ring.dot(&register.taps, recent.get(register.shift..).unwrap_or_default())),
        };
        if discrepancy.is_zero() {
            continue;
        }
        let (quotient, rest) = (&discrepancy).div_rem(&ideal);
        if let Some((pivot, scale)) = pivot.as_ref().filter(|_| rest.is_zero()) {
            register.add(ring, &ring.mul(&ring.integer(quotient.as_ibig()), scale), &earlier[*pivot]);
            continue;
        }
        ideal /= &power.base;
        debug_assert!((&discrepancy % &ideal).is_zero());
        let unit = &discrepancy / &ideal;
        let Some(inverse) = ring.inverse(&ring.integer(unit.as_ibig())) else { return Ok(Err(unit.gcd(&power.base))) };
        pivot = Some((index, ring.neg(&inverse)));
        register.next_failure = Some(((now.0 + 1, now.1), discrepancy));
        pivots.push(index);
    }
    for &index in pivots.iter().rev() {
        registers[index].shift += 1;
        registers[index].length += 1;
        let place = |register: &Register<F::Element>| (register.length, register.rank);
        let passed = registers[index + 1..].partition_point(|later| place(later) < place(&registers[index]));
        registers[index..=index + passed].rotate_left(1);
    }
    Ok(Ok(()))
}

/// Work on a register with more taps than this takes longer than a look at the clock.
const LONG_REGISTER: usize = 256;

impl<E: Clone + Default> Register<E> {
    fn add<F: Arithmetic<Element = E>>(&mut self, ring: &F, factor: &E, other: &Self) {
        if other.taps.is_empty() {
            return;
        }
        if self.taps.is_empty() {
            self.shift = other.shift;
        } else if other.shift < self.shift {
            self.taps.splice(..0, vec![ring.zero(); self.shift - other.shift]);
            self.shift = other.shift;
        }
        let gap = other.shift - self.shift;
        self.taps.resize(self.taps.len().max(gap + other.taps.len()), ring.zero());
        ring.add_scaled(&mut self.taps[gap..], factor, &other.taps);
    }
}

/// The first register whose constant is a unit.
fn shortest_monic<E: Stored>(registers: &[Register<E>], base: &UBig) -> OrDivisor<usize> {
    let digit = |(index, register): (usize, &Register<E>)| {
        let digit = number(register.taps.first().filter(|_| register.shift == 0)?) % base;
        (!digit.is_zero()).then_some((index, digit))
    };
    let (index, digit) = registers.iter().enumerate().find_map(digit).expect("a long enough register fits");
    let common = digit.gcd(base);
    if common.is_one() { Ok(index) } else { Err(common) }
}

pub(super) fn number(element: &impl Stored) -> UBig {
    element.word().map_or_else(|| UBig::of_code(&element.code()), UBig::from)
}
