//! The one reader of people's files. The same data gives the same terms however it was saved, and what is damaged or
//! ambiguous is refused with the line, the cause and the remedy.
//!
//! Bytes are decoded to text, the first lines show the layout, and the reader of that layout takes the rest in one pass.

mod array;
mod bits;
mod data;
mod decode;
mod doubts;
mod header;
mod layout;
mod list;
mod message;
pub mod msolve;
mod npy;
mod number;
mod oeis;
mod options;
mod plain;
mod polynomials;
mod python;
mod rows;
mod sequence;
mod stream;
mod table;
#[cfg(test)]
mod tests;

pub use array::{array, triangle};
pub use data::{Array, Nested, Sequence};
pub use decode::decode;
pub use message::{placed, refusal};
pub use options::{Options, hide_sequence_option};
pub use polynomials::{Listing, polynomials};
pub use sequence::sequence;
pub use stream::plain_sequence;
