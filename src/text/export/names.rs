//! Names as each format can read them.

use crate::system::Format;

const GREEK: [&str; 23] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// Mathematica's own symbols among the names that a coefficient or a function is likely to have.
const BUILT_IN: &str = "Abs AiryAi AiryBi All And Arg Array BellB BernoulliB BesselI BesselJ BesselK BesselY Beta Binomial \
    Catalan CatalanNumber Ceiling ChebyshevT ChebyshevU Coefficient Complex Cos Cosh Cot Count Cross Curl Degree Det Div \
    Dot Dt E Erf EulerE EulerGamma Exp Factor Factorial False Fibonacci First Floor Function Gamma GegenbauerC Glaisher \
    GoldenRatio Grad Graph HarmonicNumber HermiteH Hypergeometric1F1 Hypergeometric2F1 I If Im In Infinity Integer \
    Integrate JacobiP Khinchin LaguerreL Last LegendreP LegendreQ Length Limit Line List Log LucasL Map Max Mean Min Mod \
    None Norm Not Null Or Order Out Part Path Pi Plus Pochhammer Point PolyGamma PolyLog Power Prime Product Range Re \
    Real Root Round Sec Sequence Series Set Sign Sin Sinh Span Sqrt StirlingS1 StirlingS2 Sum Table Tan Tanh Times Total \
    Tr Tree Triangle True Zeta";

/// These are harmless unless they are applied to something.
const BUILT_IN_FUNCTIONS: [&str; 5] = ["C", "D", "K", "N", "O"];

/// The variables and the functions. Different names stay different in Mathematica and FORM.
pub(super) fn spell_all(format: Format, variables: &[String], functions: &[String]) -> [Vec<String>; 2] {
    let mut names = Vec::from_iter(variables.iter().chain(functions).map(|name| spell(format, name)));
    for at in (0..names.len()).filter(|_| format == Format::Mathematica) {
        let name = names[at].as_str();
        if BUILT_IN.split(' ').any(|own| own == name) || at >= variables.len() && BUILT_IN_FUNCTIONS.contains(&name) {
            names[at] = unused(format!("{name}$"), '$', &[&names]);
        }
    }
    let functions = names.split_off(variables.len());
    [names, functions]
}

/// The name, with as many marks after it as it takes to be new.
pub(super) fn unused(mut name: String, mark: char, taken: &[&[String]]) -> String {
    while taken.iter().any(|names| names.contains(&name)) {
        name.push(mark);
    }
    name
}

fn spell(format: Format, name: &str) -> String {
    match format {
        Format::Mathematica => name.replace('_', "$"),
        Format::Form if name.contains('_') => format!("[{name}]"),
        Format::Form => name.to_owned(),
        Format::Latex => {
            let end = name.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(name.len());
            let stem = match &name[..end] {
                "" => "{}".to_owned(),
                "eps" | "ep" => "\\epsilon".to_owned(),
                stem if GREEK.contains(&stem) => format!("\\{stem}"),
                stem if stem.len() == 1 => stem.to_owned(),
                stem => format!("\\mathit{{{stem}}}"),
            };
            match name[end..].strip_prefix('_').unwrap_or(&name[end..]).replace('_', "\\_").as_str() {
                "" => stem,
                subscript => format!("{stem}_{{{subscript}}}"),
            }
        }
    }
}
