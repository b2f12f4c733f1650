use crate::Source;

/// Text that follows the grammar of expressions, with signs, spaces and brackets wherever they may stand.
pub fn expression(source: &mut Source, depth: usize) -> String {
    const ATOMS: [&str; 12] =
        ["x", "y", "z", "x", "a", "0", "1", "2", "007", "4294967296", "18446744073709551616", "12"];
    let space = source.pick(&["", "", " ", "\t "]);
    if depth == 0 {
        return source.pick(&ATOMS).to_owned();
    }
    let (left, right) = (expression(source, depth - 1), source.below(depth));
    match source.below(8) {
        0 => format!("-{space}{left}"),
        1 => format!("({space}{left})^{space}{}", source.below(4)),
        2 => format!("{}^{}*{left}", source.pick(&ATOMS), source.below(70)),
        3 => format!("({left}){space}/{}", source.pick(&ATOMS[4..])),
        4 => format!("({left})*({})", expression(source, right)),
        _ => format!("{left}{space}{}{space}{}", source.pick(&["+", "-", "*"]), expression(source, right)),
    }
}
