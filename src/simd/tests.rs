//! Each operation of each back end against its definition, which is the portable one lane by lane.

use super::{Lanes, Portable, kernel};
use crate::tuning::Tuning;

/// Compares operations on two vectors of words.
macro_rules! compare {
    ($lanes:ident, $a:ident, $b:ident: $($operation:ident)*) => {$(
        let found = $lanes.words($lanes.$operation($lanes.load($a), $lanes.load($b)));
        for lane in 0..L::WIDTH {
            assert_eq!(found[lane], Portable.$operation($a[lane], $b[lane]), stringify!($operation));
        }
    )*};
}

kernel! {
    fn check_integers(lanes, a: &'a [u64], b: &'a [u64], bits: u32) {
        compare!(lanes, a, b: and xor add sub mul mul_wide);
        compare!(lanes, a, b: add_halves sub_halves min_halves mul_halves mul_high_halves dot_quarters high_halves);
        let (low, high) = lanes.mul_carryless(lanes.load(a), lanes.load(b));
        let halves: Vec<u32> = a.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect();
        let mut found = vec![0; 2 * L::WIDTH];
        lanes.store_halves(&mut found, lanes.look_up_halves(lanes.load_halves(&halves), lanes.load(b)));
        for lane in 0..L::WIDTH {
            let terms = (0..64).filter(|bit| b[lane] >> bit & 1 == 1);
            let product = terms.fold(0, |sum, bit| sum ^ u128::from(a[lane]) << bit);
            assert_eq!((lanes.words(low)[lane], lanes.words(high)[lane]), (product as u64, (product >> 64) as u64));
            assert_eq!(lanes.words(lanes.shift_left(lanes.load(a), bits))[lane], a[lane] << bits);
            assert_eq!(lanes.words(lanes.shift_right(lanes.load(a), bits))[lane], a[lane] >> bits);
            assert_eq!(lanes.words(lanes.load_widened(&halves))[lane], u64::from(halves[lane]));
            assert_eq!(found[2 * lane], halves[b[lane] as usize % (2 * L::WIDTH)]);
            assert_eq!(found[2 * lane + 1], halves[(b[lane] >> 32) as usize % (2 * L::WIDTH)]);
        }
    }

    fn check_residues(lanes, a: &'a [u64], b: &'a [u64], p: u64) {
        let modular = super::doubles::Modular::new(lanes, super::doubles::Prime::new(p));
        let x = lanes.floats_of_integers(lanes.load(a));
        let y = lanes.floats_of_integers(lanes.load(b));
        for product in [modular.mul(x, y), modular.scale(x, y)] {
            let residues = lanes.integers_of_floats(lanes.add_if_negative(modular.reduce(product), lanes.splat_float(p as f64)));
            for lane in 0..L::WIDTH {
                assert_eq!(u128::from(lanes.words(residues)[lane]), u128::from(a[lane]) * u128::from(b[lane]) % u128::from(p));
            }
        }
    }

    /// Follows the positions of one block through its splits.
    fn check_blocks(lanes, positions: &'a [u64]) {
        let mut pair = (lanes.load(positions), lanes.load(&positions[L::WIDTH..]));
        for level in 1..=L::WIDTH.ilog2() {
            let blocks = 1 << level;
            let zipped = lanes.zip(pair.0, pair.1, blocks);
            let back = lanes.unzip(zipped.0, zipped.1, blocks);
            assert_eq!((lanes.words(back.0), lanes.words(back.1)), (lanes.words(pair.0), lanes.words(pair.1)));
            pair = zipped;
            let half = (L::WIDTH / blocks) as u64;
            for lane in 0..L::WIDTH {
                assert_eq!(lanes.words(pair.1)[lane], lanes.words(pair.0)[lane] + half);
                assert_eq!(lanes.words(pair.0)[lane] / (2 * half), lanes.words(lanes.load_by_block(positions, blocks))[lane]);
            }
        }
    }
}

#[test]
fn operations_match_their_definitions() {
    const PRIME: u64 = (1 << 49) - 81;
    const EDGES: [u64; 6] = [0, 1, u64::MAX, 1 << 63, 0x8000_8000_8000_8000, 0x7fff_ffff_8000_0000];
    let mut rng = fastrand::Rng::with_seed(1);
    for tuning in Tuning::all() {
        tuning.apply(|| check_blocks(&Vec::from_iter(0..16)));
        for round in 0..200 {
            let mut word = |_| if rng.bool() { EDGES[rng.usize(..EDGES.len())] } else { rng.u64(..) };
            let a: [u64; 8] = std::array::from_fn(&mut word);
            let b: [u64; 8] = std::array::from_fn(&mut word);
            tuning.apply(|| check_integers(&a, &b, round % 64));
            tuning.apply(|| check_residues(&a.map(|a| a % PRIME), &b.map(|b| b % PRIME), PRIME));
        }
    }
}

/// Otherwise the tests under emulation could pass on the portable back end alone.
#[test]
fn the_required_back_end_is_available() {
    if let Ok(required) = std::env::var("RECURRA_REQUIRE_BACKEND") {
        assert!(super::Backend::available().any(|backend| backend.name() == required));
    }
}
