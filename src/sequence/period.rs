//! The period that the factors of a minimal polynomial imply.
//!
//! Over a field of q elements, x has an order that divides q^d - 1 modulo an irreducible factor of degree d. That number
//! is split only as far as the order needs. A multiplicity e multiplies the period by the least power of the
//! characteristic that reaches e, and a factor x only delays it.

use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;

use crate::field::with_field;
use crate::modular::factor::{Splitter, Verdict, cyclotomic_values};
use crate::univariate::factor::power;
use crate::univariate::{Convolution, Modulus};
use crate::{Control, Error, Field, Limit, Number, Result, Vector};

/// The eventual period of a sequence whose minimal polynomial has these factors.
pub(super) fn period(field: &Field, factors: &[(Vector, usize)], control: &Control) -> Result<Number> {
    let mut splitter = Splitter::new(control.limit(Limit::Factoring), control);
    let mut period = UBig::ONE;
    let mut repetition = UBig::ONE;
    for (factor, multiplicity) in factors.iter().filter(|(factor, _)| !is_x(factor)) {
        let order = Order::of_x(factor, &mut splitter, control)?.exact(control)?;
        period = &order / (&order).gcd(&period) * period;
        while repetition < UBig::from(*multiplicity) {
            repetition *= field.characteristic();
        }
    }
    Ok(Number((period * repetition).into()))
}

/// Whether the polynomial with these factors is primitive.
pub(super) fn is_primitive(factors: &[(Vector, usize)], control: &Control) -> Result<bool> {
    let [(factor, 1)] = factors else { return Ok(false) };
    if is_x(factor) {
        return Ok(false);
    }
    let greatest = factor.field().characteristic().pow(factor.field().degree() * (factor.len() - 1)) - 1u8;
    // The small primes refute most polynomials that are not primitive.
    let mut order = Order::of_x(factor, &mut Splitter::new(0, control), control)?;
    if order.multiple == greatest && order.unsplit.is_some() {
        order = Order::of_x(factor, &mut Splitter::new(control.limit(Limit::Factoring), control), control)?;
    }
    Ok(order.multiple == greatest && order.exact(control)? == greatest)
}

fn is_x(factor: &Vector) -> bool {
    factor.get(0).is_some_and(|constant| constant.is_zero())
}

/// A multiple of an order, which is the order itself unless a composite number stayed unsplit.
struct Order {
    multiple: UBig,
    unsplit: Option<UBig>,
}

/// Raises a residue to a power; `None` stands for 1.
type Raise<'a> = dyn Fn(&Vector, &UBig) -> Result<Option<Vector>> + 'a;

impl Order {
    /// Modulo an irreducible polynomial other than x.
    fn of_x(factor: &Vector, splitter: &mut Splitter, control: &Control) -> Result<Self> {
        fn over<F: Convolution>(
            field: &F,
            factor: &Vector,
            splitter: &mut Splitter,
            control: &Control,
        ) -> Result<Order> {
            let modulus = Modulus::new(field, factor.values(field), control)?;
            let raise = |base: &Vector, exponent: &UBig| {
                let power = power(&modulus, base.values(field), exponent, control)?;
                Ok((power != [field.one()]).then(|| Vector::wrap(factor.field(), power)))
            };
            let x = Vector::wrap(factor.field(), modulus.reduce(&[field.zero(), field.one()], control)?);
            let pieces = cyclotomic_values(&field.characteristic(), field.degree() * (factor.len() - 1));
            Order::dividing(raise(&x, &UBig::ONE)?, &pieces, &raise, splitter)
        }
        with_field!(factor.field(), |field| over(field, factor, splitter, control), rationals => unreachable!("checked"))
    }

    /// The order of a residue, given that it divides the product of `pieces`.
    fn dividing(residue: Option<Vector>, pieces: &[UBig], raise: &Raise, splitter: &mut Splitter) -> Result<Self> {
        let Some(residue) = residue else { return Ok(Self { multiple: UBig::ONE, unsplit: None }) };
        if let [piece] = pieces {
            return match splitter.split(piece)? {
                Verdict::Prime => Ok(Self { multiple: piece.clone(), unsplit: None }),
                Verdict::Unknown => Ok(Self { multiple: piece.clone(), unsplit: Some(piece.clone()) }),
                Verdict::Divisor(divisor) => {
                    let cofactor = piece / &divisor;
                    Self::dividing(Some(residue), &[divisor, cofactor], raise, splitter)
                }
            };
        }
        let (low, high) = pieces.split_at(pieces.len() / 2);
        let first = Self::dividing(raise(&residue, &high.iter().product())?, low, raise, splitter)?;
        let second = Self::dividing(raise(&residue, &first.multiple)?, high, raise, splitter)?;
        Ok(Self { multiple: first.multiple * second.multiple, unsplit: first.unsplit.or(second.unsplit) })
    }

    fn exact(self, control: &Control) -> Result<UBig> {
        let Some(unsplit) = self.unsplit else { return Ok(self.multiple) };
        Err(Error::limit(format!(
            "the period depends on the factors of a composite number of {} bits, and none was found within the limit \
             \"factoring\" of {}, which you can raise",
            unsplit.bit_len(),
            control.limit(Limit::Factoring)
        )))
    }
}
