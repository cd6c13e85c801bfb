//! The logistic function and its inverse, as tables built in integers.
//!
//! A logit is counted in 256ths.

/// Logits are held within this of zero.
const LIMIT: i32 = 11 * 256;

/// e^(-1/256) in 32 fractional bits.
const DECAY: u64 = 4_278_222_805;

static SQUASH: [u16; 2 * LIMIT as usize + 1] = {
    let mut table = [0; 2 * LIMIT as usize + 1];
    let (mut logit, mut power) = (0, 1u64 << 32);
    while logit <= LIMIT as usize {
        let chance = (1u64 << 48) / ((1 << 32) + power);
        table[LIMIT as usize + logit] = chance as u16;
        table[LIMIT as usize - logit] = (65536 - chance) as u16;
        power = (power * DECAY) >> 32;
        logit += 1;
    }
    table
};

static STRETCH: [i16; 4096] = {
    let mut table = [0; 4096];
    let (mut chance, mut index) = (0, 0);
    while chance < 4096 {
        while (SQUASH[index] as usize) < chance * 16 + 8 {
            index += 1;
        }
        table[chance] = (index as i32 - LIMIT) as i16;
        chance += 1;
    }
    table
};

/// The probability of a logit, in 16 bits; never 0 or 1.
#[inline]
pub(super) fn squash(logit: i32) -> i32 {
    SQUASH[(logit.clamp(-LIMIT, LIMIT) + LIMIT) as usize].into()
}

/// The logit of a 12-bit probability.
#[inline]
pub(super) fn stretch(chance: u32) -> i32 {
    STRETCH[chance as usize & 4095].into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_match_the_logistic_function() {
        for logit in -LIMIT..=LIMIT {
            let exact = 65536.0 / (1.0 + (-f64::from(logit) / 256.0).exp());
            assert!((f64::from(squash(logit)) - exact).abs() <= 1.01, "{logit}");
            assert!((1..65536).contains(&squash(logit)));
        }
        for chance in 8..4088 {
            let odds = (f64::from(chance) + 0.5) / (4095.5 - f64::from(chance));
            assert!((f64::from(stretch(chance)) - 256.0 * odds.ln()).abs() < 3.0, "{chance}");
        }
    }
}
