//! Reductions at whole-number indices, against Laporta's plain elimination at a point and against generic indices.

use crate::Source;
use recurra::tuning::Tuning;
use recurra_reference::algebra::{Element, Field, Order, Ring};
use recurra_reference::request::parse;
use recurra_reference::tasks::laporta::{Laporta, PRIME, key};
use serde_json::{Value, json};

/// Loop momenta, external momenta, the momentum of each line, and the most lines that the reference has time for.
type Diagram = (&'static [&'static str], &'static [&'static str], &'static [&'static str], usize);

const DIAGRAMS: [Diagram; 7] = [
    (&["k"], &[], &["k"], 1),
    (&["k"], &["p"], &["k", "k + p"], 2),
    (&["k"], &["p"], &["k - p", "k + p"], 2),
    (&["k"], &["p", "q"], &["k", "k + p", "k - q"], 3),
    (&["k"], &["p", "q"], &["k + q", "k + p", "k"], 3),
    (&["k", "l"], &[], &["k", "l", "k + l"], 3),
    (&["k", "l"], &["p"], &["k", "l + p", "k - l", "l", "k + p"], 3),
];

/// The highest level of a target, and the level of the reference's seeds.
const TARGET_LEVEL: i64 = 2;
const SEED_LEVEL: i64 = 4;

const SYMBOLS: [&str; 3] = ["d", "m", "s"];

/// Checks one random request. The error holds it.
pub fn check(source: &mut Source) -> Result<(), String> {
    let mut request = request(source);
    let tuning = source.pick(&Vec::from_iter(Tuning::all()));
    let run =
        |request: &Value| parse(&tuning.apply(|| recurra::run(&request.to_string()).json)).expect("the answer is JSON");
    // From the seed alone: a fuzzer would soon find a special point.
    let mut random = fastrand::Rng::with_seed(request.to_string().len() as u64);
    let point = SYMBOLS.map(|name| (name.to_owned(), random.u64(1 << 20..PRIME).to_string()));
    let numeric = parse(&substituted(&request["family"].to_string(), &point)).expect("it is still JSON");
    let mut reference =
        Laporta::new(&numeric, SEED_LEVEL).map_err(|refusal| format!("{refusal:?}\nrequest: {request}"))?;
    let survivors = reference.survivors(TARGET_LEVEL);
    if !survivors.is_empty() && source.one_in(3) {
        request["preferred_masters"] = json!([name(&source.pick(&survivors))]);
    }
    let answer = run(&request);
    // Plain elimination then sets the tadpole to zero, whatever its mass.
    if is_unregulated(&answer) && lines(&request) == 2 && reference.reduce(vec![(vec![2, 0], 1)]).is_empty() {
        return Ok(());
    }
    let verdict = judge(&request, &answer, &point, &mut reference).and_then(|()| match request["family"]["cut"] {
        Value::Null if source.one_in(3) => agrees_with_generic_indices(&request, source, &run),
        _ => Ok(()),
    });
    verdict
        .map_err(|cause| format!("cause:   {cause}\nunder:   {tuning:?}\nanswer:  {answer:.600}\nrequest: {request}"))
}

fn request(source: &mut Source) -> Value {
    let (loops, externals, lines, most_lines) = source.pick(&DIAGRAMS);
    let has_symmetries = !source.one_in(3);
    let scales = ["0", "0", "m^2", "m^2", "s", "3"];
    let mut propagators: Vec<String> = Vec::new();
    for line in lines {
        let mass = source.pick(&scales);
        // The reference knows no symmetry that changes the scale of a propagator.
        propagators.push(match source.below(if has_symmetries { 1 } else { 4 }) {
            1 => format!("{mass} - ({line}).({line})"),
            2 => format!("(({line})^2 + {mass})/2"),
            _ => format!("({line})^2 - {mass}"),
        });
    }
    if externals.len() == 1 && lines.len() == 2 && source.one_in(4) {
        propagators[1] = format!("2*k.p + {}", source.pick(&scales));
    }
    let pairs = externals.iter().enumerate().flat_map(|(at, p)| externals[at..].iter().map(move |q| (p, q)));
    let product = |(p, q): (&&str, &&str)| {
        let square = if p == q { (*p).to_owned() } else { format!("{p} + {q}") };
        format!("({square})^2 = {}", source.pick(&["s", "s", "m^2", "0", "-1"]))
    };
    let products: Vec<String> = pairs.map(product).collect();
    let top: Vec<u8> = (0..lines.len()).map(|line| u8::from(line < most_lines && !source.one_in(8))).collect();
    let mut family = json!({"loop_momenta": loops, "external_momenta": externals, "propagators": propagators,
        "scalar_products": products, "dimension": "d", "top_sector": top, "symmetries": has_symmetries});
    if source.one_in(5) {
        family["cut"] = top.iter().map(|&line| line * u8::from(source.one_in(2))).collect();
    }
    let integral = |source: &mut Source| {
        let mut indices: Vec<i64> = top.iter().map(|&line| i64::from(line == 1 && !source.one_in(5))).collect();
        for _ in 0..source.range(0..=TARGET_LEVEL as usize) {
            let index = &mut indices[source.below(top.len())];
            *index += if *index > 0 { 1 } else { -1 };
        }
        name(&indices)
    };
    let mut targets: Vec<String> = (0..source.range(1..=4)).map(|_| integral(source)).collect();
    targets.push(format!("(d - 4)*{} - s^2/(m + 1)*{}", integral(source), integral(source)));
    let field = if source.one_in(3) { format!("GF({PRIME})") } else { "QQ".into() };
    json!({"task": "system", "field": field, "parameters": SYMBOLS, "family": family, "reduce": targets,
        "threads": source.range(1..=2), "seed": source.below(100)})
}

fn judge(request: &Value, answer: &Value, point: &[(String, String)], reference: &mut Laporta) -> Result<(), String> {
    let texts =
        |list: &Value| Some(Vec::from_iter(list.as_array()?.iter().filter_map(Value::as_str).map(String::from)));
    let (masters, reduced) =
        texts(&answer["masters"]).zip(texts(&answer["reduced"])).ok_or("no masters, or no reductions")?;
    let targets = texts(&request["reduce"]).unwrap_or_default();
    if reduced.len() != targets.len() || !masters.starts_with(&texts(&request["preferred_masters"]).unwrap_or_default())
    {
        return Err("not one reduction for each target, or the preferred master is not first".into());
    }
    for (target, form) in targets.iter().zip(&reduced) {
        if terms(form, point)?.iter().any(|term| !masters.contains(&name(&term.0))) {
            return Err(format!("{target} keeps an integral that is no master"));
        }
        if !reference.reduce(terms(&format!("{target} - ({form})"), point)?).is_empty() {
            return Err(format!("{target} is not {form}"));
        }
    }
    // Setting the masters to zero shows them independent if each says something new, and complete if nothing is left.
    for master in &masters {
        let terms = terms(master, point)?;
        if key(&terms[0].0).2 >= SEED_LEVEL || !reference.impose(terms) {
            return Err(format!("{master} is a false master"));
        }
    }
    reference.survivors(TARGET_LEVEL).first().map_or(Ok(()), |left| Err(format!("the masters miss {}", name(left))))
}

/// A rule for generic indices holds at positive ones, unless it has a pole there.
fn agrees_with_generic_indices(
    request: &Value,
    source: &mut Source,
    run: &dyn Fn(&Value) -> Value,
) -> Result<(), String> {
    let mut family = request["family"].clone();
    family
        .as_object_mut()
        .expect("it is an object")
        .retain(|name, _| !["top_sector", "symmetries"].contains(&name.as_str()));
    let count = lines(request);
    if count > 2 {
        return Ok(());
    }
    let target = format!("J({})", Vec::from_iter((1..=count).map(|j| format!("a{j}{:+}", source.signed(1)))).join(","));
    let generic =
        run(&json!({"task": "system", "family": family, "reduce": [target], "want": ["reduced"], "seconds": 2}));
    let Some(form) = generic["reduced"][0].as_str() else { return Ok(()) };
    let base = Vec::from_iter((1..=count).map(|j| (format!("a{j}"), source.range(3..=5).to_string())));
    let difference =
        with_integrals(&substituted(&format!("{target} - ({form})"), &base), &mut |indices| name(&indices));
    let whole = run(&json!({"task": "system", "family": family, "reduce": [difference], "want": ["reduced"]}));
    let is_pole = whole["error"]["message"].as_str().is_some_and(|message| message.contains("division by zero"));
    if is_pole || is_unregulated(&whole) || whole["reduced"] == json!(["0"]) {
        Ok(())
    } else {
        Err(format!("the generic rule {difference} gives {whole}"))
    }
}

fn lines(request: &Value) -> usize {
    request["family"]["propagators"].as_array().map_or(0, Vec::len)
}

fn is_unregulated(answer: &Value) -> bool {
    answer["error"]["message"].as_str().is_some_and(|message| message.contains("does not regulate"))
}

fn name(indices: &[i64]) -> String {
    format!("J({})", Vec::from_iter(indices.iter().map(i64::to_string)).join(","))
}

fn substituted(text: &str, values: &[(String, String)]) -> String {
    let is_inner = |c: &u8| c.is_ascii_alphanumeric() || *c == b'_';
    let words =
        text.as_bytes().chunk_by(|a, b| is_inner(a) && is_inner(b)).map(|word| str::from_utf8(word).expect("ASCII"));
    words.map(|word| values.iter().find(|value| value.0 == word).map_or(word, |value| &value.1)).collect()
}

/// Replaces each integral, whose indices may be sums such as `3-1`.
fn with_integrals(text: &str, replace: &mut dyn FnMut(Vec<i64>) -> String) -> String {
    let mut pieces = text.split("J(");
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |done, piece| {
        let (indices, rest) = piece.split_once(')').expect("the bracket closes");
        let sum = |index: &str| index.replace('-', "+-").split('+').filter_map(|part| part.parse::<i64>().ok()).sum();
        done + &replace(indices.split(',').map(sum).collect()) + rest
    })
}

/// The integrals of a combination, with their coefficients at the point.
fn terms(text: &str, point: &[(String, String)]) -> Result<Vec<(Vec<i64>, u64)>, String> {
    let mut integrals = Vec::new();
    let text = with_integrals(&substituted(text, point), &mut |indices| {
        integrals.push(indices);
        format!("x{}", integrals.len())
    });
    let variables = (1..=integrals.len()).map(|number| format!("x{number}")).collect();
    let sum = Ring::new(Field::Prime(PRIME.into()), variables, Order::default())
        .read(&text)
        .map_err(|refusal| format!("{refusal:?}"))?;
    let term = |(term, c): &(recurra_reference::algebra::Term, Element)| match (
        term.exponents.iter().position(|&power| power == 1),
        c,
    ) {
        (Some(at), Element::Residue(residue)) => {
            Ok((integrals[at].clone(), residue.try_into().expect("it is below the prime")))
        }
        _ => Err(format!("{text} has a term with no integral")),
    };
    sum.terms().iter().map(term).collect()
}
