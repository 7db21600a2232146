//! Arithmetic on runs of 64-bit limbs, least significant first.

/// The limbs of `a + b * factor`, or of `a - b * factor`, and the size of what does not fit in them.
pub(crate) fn multiply_add(a: &[u64], b: &[u64], factor: u64, subtract: bool) -> (Vec<u64>, u64) {
    let mut carry = 0;
    let step = |(&a, &b): (&u64, &u64)| {
        let term = u128::from(b) * u128::from(factor) + u128::from(carry);
        let (limb, wrapped) =
            if subtract { a.overflowing_sub(term as u64) } else { a.overflowing_add(term as u64) };
        carry = (term >> 64) as u64 + u64::from(wrapped);
        limb
    };
    (a.iter().zip(b).map(step).collect(), carry)
}

pub(crate) fn multiply(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut product = vec![0; a.len()];
    for (row, &factor) in b.iter().enumerate() {
        let (limbs, carry) = multiply_add(&product[row..], a, factor, false);
        product.splice(row.., limbs.into_iter().chain([carry]));
    }
    product
}

/// Gives the quotient and leaves the remainder, if the divisor's top bit is set. The dividend's bits are inverted.
pub(crate) fn divide(inverted: &mut [u64], divisor: &[u64]) -> Option<Vec<u64>> {
    let (count, top) = (divisor.len(), *divisor.last().filter(|&top| top >> 63 == 1)?);
    let mut quotient = vec![0; inverted.len().checked_sub(count)?];
    for (row, digit) in quotient.iter_mut().enumerate().rev() {
        let high = !inverted[row + count];
        let window = &mut inverted[row..row + count];
        let leading = u128::from(high) << 64 | u128::from(!window[count - 1]);
        // This is at most 2 too large.
        *digit = u64::try_from(leading / u128::from(top)).unwrap_or(u64::MAX);
        let (mut limbs, mut borrow) = multiply_add(window, divisor, *digit, false);
        while borrow > high {
            let carry;
            (limbs, carry) = multiply_add(&limbs, divisor, 1, true);
            (*digit, borrow) = (*digit - 1, borrow - carry);
        }
        window.copy_from_slice(&limbs);
    }
    Some(quotient)
}
