//! The inner loop of a list: unsigned machine words with one separator throughout, eight bytes at a time.

const ONES: u64 = 0x0101_0101_0101_0101;
const ZERO_DIGITS: u64 = 0x30 * ONES;
/// The longest number has 19 digits; its separator and the byte after that fit too.
pub(super) const WINDOW: usize = 32;
/// So many words stay in the fastest cache on their way to a vector.
pub(super) const BATCH: usize = 2048;

/// One to four bytes that stand between terms.
#[derive(Clone, Copy)]
pub(super) struct Separator {
    bytes: u32,
    mask: u32,
    length: usize,
}

impl Separator {
    pub(super) fn new(text: &[u8]) -> Option<Self> {
        let length = text.len();
        (1..=4).contains(&length).then(|| {
            let bytes = text.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte));
            Self { bytes, mask: u32::MAX >> (32 - 8 * length), length }
        })
    }
}

/// Fills `words` with numbers that are each followed by the separator and another digit, and stops before anything
/// else. Returns how many numbers and how many bytes it read.
pub(super) fn words(text: &[u8], separator: Separator, words: &mut [u64]) -> (usize, usize) {
    let (mut count, mut at) = (0, 0);
    while let (Some(window), Some(slots)) = (text[at..].first_chunk::<WINDOW>(), words[count..].first_chunk_mut::<4>())
    {
        if let Some(digits) = four_digits(window, separator) {
            *slots = digits;
            (count, at) = (count + 4, at + 8);
            continue;
        }
        let (value, length) = number(window);
        let is_word = (1..=19).contains(&length) && (length == 1 || window[0] != b'0');
        if !is_word
            || load(window, length) as u32 & separator.mask != separator.bytes
            || !window[length + separator.length].is_ascii_digit()
        {
            break;
        }
        slots[0] = value;
        (count, at) = (count + 1, at + length + separator.length);
    }
    (count, at)
}

fn load(window: &[u8; WINDOW], at: usize) -> u64 {
    window[at..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes))
}

/// Of eight ASCII bytes less `'0'`, the high halves of those that were not digits. Only the lowest is reliable.
fn not_digits(values: u64) -> u64 {
    (values | values.wrapping_add(6 * ONES)) & (0xf0 * ONES)
}

/// Four one-digit terms, as in a file of bits.
fn four_digits(window: &[u8; WINDOW], separator: Separator) -> Option<[u64; 4]> {
    const PAIRS: u64 = 0x0001_0001_0001_0001;
    let values = load(window, 0) ^ ((u64::from(separator.bytes as u8) << 8 | 0x30) * PAIRS);
    let fits =
        (not_digits(values) | values & (0xff00 * PAIRS)) == 0 && separator.length == 1 && window[8].is_ascii_digit();
    fits.then(|| [0, 16, 32, 48].map(|shift| values >> shift & 0xf))
}

/// The value and the length of the digits that start the window. The value is right for up to 19.
fn number(window: &[u8; WINDOW]) -> (u64, usize) {
    const POWERS: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
    // A predicted branch finds the next term sooner than counting digits does.
    if window[0].is_ascii_digit() && !window[1].is_ascii_digit() {
        return (u64::from(window[0] - b'0'), 1);
    }
    let mut value = 0u64;
    for at in [0, 8, 16] {
        let values = load(window, at) ^ ZERO_DIGITS;
        let length = not_digits(values).trailing_zeros() / 8;
        let digits = values.unbounded_shl(64 - 8 * length);
        value = value.wrapping_mul(POWERS[length as usize]).wrapping_add(eight_digits(digits));
        if length < 8 {
            return (value, at + length as usize);
        }
    }
    (value, 24)
}

/// Joins neighbouring digits into pairs, then fours, then all eight. The lowest byte is the leading digit.
fn eight_digits(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}
