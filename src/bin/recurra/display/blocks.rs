//! The outcome of the block test.

use recurra::sequence::BlockTest;

use super::Page;
use super::words::counted;

pub fn page(test: &BlockTest, length: usize, bits: usize) -> String {
    const CLASSES: [&str; 7] = ["<= -3", "-2", "-1", "0", "1", "2", ">= 3"];
    let mut page = Page::new(true);
    let unused = match bits - test.blocks * length {
        0 => String::new(),
        rest => format!(", with {} left over", counted(rest, "bit")),
    };
    page.line(format_args!("{} of {}{unused}", counted(test.blocks, "block"), counted(length, "bit")));
    let row = |title: &str, cells: [String; 7]| [title.to_owned()].into_iter().chain(cells).collect();
    page.table(&[
        row("class T", CLASSES.map(String::from)),
        row("blocks", test.counts.map(|count| count.to_string())),
        row("expected", BlockTest::PROBABILITIES.map(|share| format!("{:.1}", share * test.blocks as f64))),
    ]);
    let p = if test.p_value < 1e-4 { "below 0.0001".into() } else { format!("{:.4}", test.p_value) };
    let verdict = if test.p_value < 0.01 { "fail" } else { "pass" };
    page.line(format_args!("Chi-square {:.4}, p-value {p}: the bits {verdict} at the 1% level.", test.chi_square));
    page.finish()
}
