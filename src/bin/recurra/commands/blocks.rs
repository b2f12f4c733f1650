//! `recurra sequence --block M`.

use recurra::sequence::BlockTest;
use recurra::{Control, Result, Vector};

use crate::display::{self, Extras};
use crate::settings::Output;

pub fn answer(bits: &Vector, length: usize, output: &Output, control: &Control) -> Result<String> {
    let test = BlockTest::run(bits, length, control).map_err(|error| error.at("--block"))?;
    let mut extras = Extras::default();
    if test.blocks < 200 {
        extras
            .warn(format!("too few blocks: the test needs 200 and has {}, so the p-value is unreliable", test.blocks));
    }
    if !(500..=5000).contains(&length) {
        extras.warn(format!("the test is meant for blocks of 500 to 5000 bits, not {length}"));
    }
    if output.json {
        extras.add("counts", test.counts.as_slice());
        extras.add("p_value", test.p_value);
        extras.add("chi_square", test.chi_square);
        extras.add("blocks", test.blocks);
        return Ok(extras.into_json("{}".into()));
    }
    Ok(display::blocks::page(&test, length, bits.len()))
}
