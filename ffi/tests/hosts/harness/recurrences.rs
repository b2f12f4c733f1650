//! Guesses, values, closed forms and reductions of integrals. What a host prints must equal the library's own answer,
//! which the properties of those solvers judge.

use recurra_harness::Source;
use recurra_reference::algebra::{Field, Order, Ring};
use recurra_reference::request::names;
use serde_json::{Value, json};

use super::Problem;
use super::dialects::Dialect;
use super::ideals::{direct_answer, generate};
use super::operators::Operators;
use super::writer::{BOUNDARIES, Writer, items, read};

const FIELDS: [&str; 4] = ["QQ", "QQ", "GF(32003)", "GF(2147483647)"];

fn expect(holds: bool, expected: &Value) -> Result<(), String> {
    holds.then_some(()).ok_or(format!("expected {expected}"))
}

/// The library's answer to a request that must have one.
fn answer(request: &Value) -> Option<Value> {
    direct_answer(request).inspect(|answer| assert!(answer.get("error").is_none(), "{request}: {answer}"))
}

/// A multiple of c^n binomial(2n, n)/(n + 1)^k, or noise.
fn terms(source: &mut Source, field: &Field) -> Vec<String> {
    let (ratio, divisor) = (source.pick(&[2, -6, 4]), source.range(1..=2));
    let is_noise = source.one_in(6);
    let mut term = field.integer(if source.one_in(2) { 1 } else { source.pick(&BOUNDARIES) + 1 });
    let next = |n: usize| {
        let factor = field.read(&format!("{ratio}*{}/{}", 2 * n + 1, n + divisor)).unwrap();
        let following = if is_noise { field.integer(source.below(1000)) } else { field.mul(&term, &factor) };
        field.print(&std::mem::replace(&mut term, following))
    };
    (0..26).map(next).collect()
}

pub fn guess(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    let key = source.pick(&["recurrence", "recurrence", "differential_equation", "algebraic_equation"]);
    let index = if key == "recurrence" { "n" } else { "x" };
    let mut request = json!({"task": "guess", "field": source.pick(&FIELDS), "want": [key]});
    let offset = if key == "recurrence" { source.signed(3) } else { 0 };
    request["sequence"] = json!(terms(source, &Field::of_request(&request).ok()?));
    request["offset"] = json!(offset);
    let expected = answer(&request)?[key].take();
    let declared = json!({"field": request["field"], "indices": [index], "functions": ["f"]});
    let (operators, mut writer) = Operators::new(dialect, source, &declared)?;
    let data = writer.data(&request["sequence"]);
    if !dialect.infers_field() && writer.source.one_in(3) {
        // A plain ring in two variables serves too.
        writer.ring.variables.insert(0, writer.ring.parameters.remove(0));
        writer.variables.insert(0, writer.parameters.remove(0));
        writer.ring.order = vec![super::ring::Block::Lex(2)];
        let data = writer.list(&request["sequence"]);
        return guessed(writer, operators.shifts, key, data, offset, expected);
    }
    guessed(writer, operators.shifts, key, data, offset, expected)
}

fn guessed(
    writer: Writer,
    ring: Ring,
    key: &'static str,
    data: String,
    offset: i64,
    expected: Value,
) -> Option<Problem> {
    let call = writer.fill(key, &[("data", data), ("offset", offset.to_string())]);
    writer.problem(&call, move |printed| {
        let Some(coefficients) = expected["coefficients"].as_array() else {
            return expect(*printed == "0" || *printed == "null", &expected);
        };
        let terms = coefficients.iter().zip(0..).map(|(p, i)| format!("+({})*S0^{i}", p.as_str().unwrap()));
        let equation = read(&ring, &json!(terms.collect::<String>()))?;
        let (found, from) =
            if key == "recurrence" { (&printed[0], printed[1].as_str()) } else { (printed, Some("null")) };
        expect(read(&ring, found)? == equation && from == Some(&expected["from"].to_string()), &expected)
    })
}

/// Multiples of binomial(n + k, k).
pub fn table(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    const SIDE: usize = 9;
    let mut rows = vec![vec![source.range(1..=9) as i64; SIDE]; SIDE];
    let weight = source.pick(&[1, 2, -3]);
    for n in 1..SIDE {
        for k in 1..SIDE {
            rows[n][k] = rows[n - 1][k] + weight * rows[n][k - 1];
        }
    }
    let request = json!({"task": "guess", "field": source.pick(&FIELDS), "array": rows});
    let expected = answer(&request)?["equations"].take();
    let declared = json!({"field": request["field"], "indices": ["n", "k"], "functions": ["a"]});
    let (operators, mut writer) = Operators::new(dialect, source, &declared)?;
    let data = writer.data(&request["array"]);
    let call = writer.fill("equations", &[("data", data)]);
    writer.problem(&call, move |printed| {
        let found = items(printed)?.iter().map(|f| operators.read(f)).collect::<Result<Vec<_>, _>>()?;
        expect(Ok(found) == operators.system.polynomials(&expected), &expected)
    })
}

/// Recurrences with initial values, and free terms as coefficients or as text.
pub fn values(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    let (functions, left_sides): (&[&str], &[&str]) = source.pick(&[
        (&["f"][..], &["f(n+2) - f(n+1) - 6*f(n)"][..]),
        (&["f"], &["(n+9)*f(n+2) - (2*n+1)*f(n+1) + 3*f(n)"]),
        (&["f"], &["f(n+1) - (n+5)*f(n)"]),
        (&["g", "f"], &["f(n+1) - 2*f(n) - g(n)", "g(n+1) - 3*g(n)"]),
    ]);
    let is_closed = source.one_in(3);
    let field = if is_closed { "QQ" } else { source.pick(&FIELDS) };
    let right_side = source.pick(&["0", "0", "n + 1", "2^n"]);
    let offset = source.below(3) as i64;
    let order = if left_sides[0].contains("n+2") { 2 } else { 1 };
    let mut known = |_| (0..order).map(|_| source.signed(9)).collect::<Vec<_>>();
    let known: Vec<_> = functions.iter().map(&mut known).collect();
    let at = [offset, offset + 2, source.range(5..=60) as i64];
    let each_function = |write: &dyn Fn(usize, &str) -> Vec<String>| {
        functions.iter().rev().enumerate().flat_map(|(place, name)| write(place, name)).collect::<Value>()
    };
    let request = json!({
        "task": "system", "field": field, "indices": ["n"], "functions": functions,
        "equations": left_sides.iter().map(|left| format!("{left} = {right_side}")).collect::<Value>(),
        "initial": each_function(&|place, name| known[place].iter().zip(offset..).map(|(x, i)| format!("{name}({i}) = {x}")).collect()),
        "reduce": each_function(&|_, name| at.iter().map(|i| format!("{name}({i})")).collect()),
        "want": [if is_closed { "closed_forms" } else { "reduced" }],
    });
    let expected = answer(&request)?;

    let (operators, mut writer) = Operators::new(dialect, source, &request)?;
    if is_closed || right_side == "2^n" {
        // Text needs a name that Recurra can read.
        let free = |name: &&str| !writer.ring.variables.iter().any(|taken| taken == name);
        writer.ring.parameters = vec![["k", "i", "n"].into_iter().find(free)?.to_owned()];
        writer.ring.generator = "unused".to_owned();
    }
    let right_side = match right_side {
        "0" => None,
        "2^n" => Some(format!("\"2^{}\"", writer.ring.parameters[0])),
        _ => Some(writer.expression(right_side)),
    };
    let right_sides = right_side.map(|text| dialect.list(&vec![text; left_sides.len()]));
    let is_scalar = functions.len() == 1;
    let arguments = [
        ("equations", operators.write(&writer, &operators.system.polynomials(&json!(left_sides)).ok()?, is_scalar)),
        ("data", if is_scalar { writer.data(&json!(known[0])) } else { writer.list(&json!(known)) }),
        ("at", writer.indices(&json!(at.map(|i| [i])))),
        ("options", dialect.value_options(right_sides.as_deref(), offset)),
    ];
    let call = writer.fill(if is_closed { "closed forms" } else { "values" }, &arguments);
    writer.problem(&call, move |printed| {
        let found = if is_scalar { vec![printed.clone()] } else { items(printed)?.clone() };
        if is_closed {
            let forms = items(&expected["closed_forms"])?;
            let are_same = found.len() == forms.len() && found.iter().zip(forms.iter().rev()).all(is_same_form);
            return expect(are_same, &expected);
        }
        let found: Value = found.iter().flat_map(|values| values.as_array().cloned().unwrap_or_default()).collect();
        expect(operators.system.polynomials(&found) == operators.system.polynomials(&expected["reduced"]), &expected)
    })
}

fn is_same_form((printed, expected): (&Value, &Value)) -> bool {
    match expected["formula"].as_str() {
        Some(formula) => *printed == json!([formula, expected["from"].to_string()]),
        None => [json!("0"), json!("null"), json!([])].contains(printed),
    }
}

pub fn closed_form(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    let (first, second) = (source.signed(3), source.range(1..=3) as i64);
    let mut terms = vec![source.signed(9), source.signed(9), 1];
    (3..12).for_each(|n| terms.push(first * terms[n - 1] + second * terms[n - 2]));
    let expected = answer(&json!({"task": "sequence", "sequences": [terms], "want": ["closed_form"]}))?;
    let mut writer = Writer::new(dialect, source, &Field::Rationals, &[], &["y".to_owned()]);
    // The formula is in n, whatever the ring.
    (writer.ring.variables, writer.ring.generator) = (vec!["y".to_owned()], "unused".to_owned());
    let data = writer.data(&json!(terms));
    let call = writer.fill("closed form", &[("data", data)]);
    writer.problem(&call, move |printed| expect(is_same_form((printed, &expected["closed_form"])), &expected))
}

pub fn family(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    let generated = (0..20).find_map(|_| generate("system", source, "family reduce invertible"))?;
    let family = generated.get("family").filter(|family| family.as_object().is_some_and(|keys| keys.len() <= 5))?;
    let lines = family["propagators"].as_array()?.len();
    let mut target = |_| (0..lines).map(|_| source.pick(&[1, 1, 2, 2, 0, -1])).collect::<Vec<i64>>();
    let targets: Vec<_> = (0..2).map(&mut target).collect();
    let integral = |indices: &Value| format!("J({})", indices.to_string().replace(['[', ']', '"'], ""));
    let reduce: Vec<_> = targets.iter().map(|target| integral(&json!(target))).collect();
    let request = json!({"task": "system", "family": family, "reduce": reduce});
    let expected = direct_answer(&request).filter(|answer| answer.get("error").is_none())?;

    let loops = names(&family["loop_momenta"]).ok()?;
    let mut momenta = [loops.clone(), names(&family["external_momenta"]).ok()?].concat();
    source.shuffle(&mut momenta);
    let field = Field::of_request(&request).ok()?;
    let scales = ["m", "d", "s", "eps"].map(str::to_owned);
    let mut writer = Writer::new(dialect, source, &field, &scales, &momenta);
    let polynomials = |texts: Vec<String>| {
        let write = |text: &String| {
            writer.polynomial(&format!("({})", text.replace('.', "*").replace("/2", "*(1/2)").replace('=', ") - (")))
        };
        dialect.list(&texts.iter().map(write).collect::<Vec<_>>())
    };
    let externals = momenta.iter().filter(|name| !loops.contains(name)).map(|name| writer.expression(name));
    let mut arguments = vec![
        ("propagators", polynomials(names(&family["propagators"]).ok()?)),
        ("loops", dialect.list(&loops.iter().map(|name| writer.expression(name)).collect::<Vec<_>>())),
        ("externals", dialect.list(&externals.collect::<Vec<_>>())),
        ("kinematics", polynomials(names(&family["scalar_products"]).ok()?)),
        (
            "dimension",
            writer.expression(&family.get("dimension").map_or("d".to_owned(), |own| own.to_string().replace('"', ""))),
        ),
    ];
    let rows: Vec<_> = targets.iter().map(|target| json!(target)).collect();
    arguments.push(("targets", writer.indices(&rows.into())));
    let call = writer.fill("integrals", &arguments);
    writer.problem(&call, move |printed| {
        let masters: Vec<_> = items(&printed[0])?.iter().map(integral).collect();
        expect(expected["masters"] == json!(masters), &expected)?;
        let coefficients = Field::Functions(Box::new(Ring::new(field.clone(), scales.to_vec(), Order::default())));
        let ring = Ring::new(coefficients, (0..=masters.len()).map(|j| format!("M{j}")).collect(), Order::default());
        for (i, reduced) in items(&expected["reduced"])?.iter().enumerate() {
            let named = masters
                .iter()
                .zip(0..)
                .fold(reduced.as_str().unwrap().to_owned(), |text, (master, j)| text.replace(master, &format!("M{j}")));
            let found: String =
                (0..masters.len()).map(|j| format!("+({})*M{j}", printed[1][i][j].as_str().unwrap_or("?"))).collect();
            expect(read(&ring, &json!(format!("0{found}")))? == read(&ring, &json!(named))?, &expected)?;
        }
        Ok(())
    })
}
