//! The options on reading that commands share.

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;

/// What a file cannot say about itself.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading files")]
pub struct Options {
    /// The column of a table that holds the terms, by name or by number from 1
    #[arg(long, value_name = "NAME")]
    pub column: Option<String>,
    /// How the terms are laid out [default: as the file shows]
    #[arg(long)]
    pub format: Option<Format>,
    /// Which bit of a byte comes first; needed for bytes and octets [default for hex: msb]
    #[arg(long, value_name = "ORDER")]
    pub bit_order: Option<BitOrder>,
    /// The decimal mark [default: as the file shows]
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<Decimal>,
    /// The code page of a file that is not Unicode, such as shift_jis [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Format {
    /// Every number in turn, whatever the lines
    List,
    /// One column of a table
    Table,
    /// Runs of 0 and 1
    Bits,
    /// Runs of digits, each one term
    Digits,
    /// +1 for the bit 0, and -1 for the bit 1
    Chips,
    /// Hexadecimal digits, four bits each
    Hex,
    /// Raw bytes, eight bits each
    Bytes,
    /// Numbers from 0 to 255, eight bits each
    Octets,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum BitOrder {
    /// The most significant bit first
    Msb,
    /// The least significant bit first
    Lsb,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Decimal {
    /// 1.5, and 1,500 is a whole number
    Point,
    /// 1,5, and 1.500 is a whole number
    Comma,
}

impl Options {
    /// Whether the format makes sense over GF(2) only.
    pub fn reads_bits(&self) -> bool {
        matches!(self.format, Some(Format::Bits | Format::Chips | Format::Hex | Format::Bytes | Format::Octets))
    }
}

/// For the commands that read rows: hides those of the [`Options`] that only a sequence has.
pub fn hide_sequence_option(option: clap::Arg) -> clap::Arg {
    if ["column", "format", "bit_order"].contains(&option.get_id().as_str()) { option.hide(true) } else { option }
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label(name.as_bytes()).ok_or("not a known encoding; try windows-1251, shift_jis or gbk")
}
