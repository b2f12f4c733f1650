//! Difference systems, as operators: polynomials in the shifts, with a component for each function.

use recurra_harness::{Referee, Source};
use recurra_reference::algebra::{Order, Polynomial, Ring, Term};
use recurra_reference::tasks::system;
use serde_json::{Value, json};

use super::Problem;
use super::dialects::Dialect;
use super::ideals::{direct_answer, generate};
use super::ring::{self, Block, Position};
use super::writer::{Writer, items, read};

/// Hosts with inverse variables print an operator times this power of each, so that the reference can read it.
const RAISED: i64 = 9;

/// The operators of a system. With invertible shifts, a second set of variables undoes the first.
#[derive(Clone)]
pub struct Operators {
    /// The ring of the request.
    pub system: Ring,
    pub shifts: Ring,
    is_raised: bool,
}

impl Operators {
    pub fn new<'a, 'bytes>(
        dialect: &'static dyn Dialect,
        source: &'a mut Source<'bytes>,
        request: &Value,
    ) -> Option<(Self, Writer<'a, 'bytes>)> {
        let system = system::ring(request).ok()?;
        let count = system.variables.len();
        let is_invertible = request["invertible"] == true;
        let is_raised = is_invertible && dialect.has_inverses();
        let stems = &["S", "Back"][..if is_invertible && !is_raised { 2 } else { 1 }];
        let names: Vec<_> = stems.iter().flat_map(|stem| (0..count).map(move |i| format!("{stem}{i}"))).collect();
        let coefficients = system.field.polynomials();
        let mut writer = Writer::new(dialect, source, &coefficients.field, &coefficients.variables, &names);
        writer.ring.is_laurent = is_raised;
        writer.ring.order = vec![Block::of_request(&request["order"], &system.variables)];
        let shifts = Ring::new(system.field.clone(), names, Order::default());
        Some((Self { system, shifts, is_raised }, writer))
    }

    /// The operator on each function.
    fn components(&self, writer: &Writer, f: &Polynomial) -> Vec<String> {
        let count = self.system.variables.len();
        let term = |(term, coefficient): &(Term, _)| {
            let power = |(i, &exponent): (usize, &i64)| match exponent {
                0 => String::new(),
                1.. => format!("*S{i}^{exponent}"),
                _ if self.shifts.variables.len() > count => format!("*Back{i}^{}", -exponent),
                _ => format!("*S{i}^(-#{})", -exponent),
            };
            let powers: String = term.exponents.iter().enumerate().map(power).collect();
            format!("+({}){powers}", self.system.field.print(coefficient))
        };
        let write = |part: &Polynomial| {
            // An exponent is the one number that stays a plain integer.
            let text = format!("0{}", part.terms().iter().map(term).collect::<String>()).replace('#', "^");
            writer.polynomial(&text).replace("(-^", "(-")
        };
        self.system.components(f, self.system.functions.len() + 1)[1..].iter().map(write).collect()
    }

    /// Without their free terms. `is_scalar` writes those on one function as plain polynomials.
    pub fn write(&self, writer: &Writer, all: &[Polynomial], is_scalar: bool) -> String {
        let rows: Vec<_> = all.iter().map(|f| self.components(writer, f)).collect();
        if is_scalar { writer.dialect.scalar_operators(&rows.concat()) } else { writer.dialect.module(&rows) }
    }

    /// The right sides of the equations.
    pub fn right_sides(&self, writer: &Writer, equations: &[Polynomial]) -> Vec<String> {
        let field = &self.system.field;
        let right_side =
            |f: &Polynomial| f.coefficient(&self.system.unit(0)).map_or(field.zero(), |free| field.neg(free));
        equations.iter().map(|f| writer.expression(&field.print(&right_side(f)))).collect()
    }

    /// A printed operator, as a combination of the functions.
    pub fn read(&self, printed: &Value) -> Result<Polynomial, String> {
        let count = self.system.variables.len();
        let shift = |term: &Term, i: usize| match self.is_raised {
            true => term.exponents[i] - RAISED,
            false => term.exponents[i] - term.exponents.get(count + i).unwrap_or(&0),
        };
        let place = |term: &Term| Term {
            exponents: (0..count).map(|i| shift(term, i)).collect(),
            component: term.component + 1,
        };
        Ok(self.system.map_terms(&read(&self.shifts, printed)?, place))
    }

    /// Operators, or with `free_sign` the pair of those and their free terms.
    fn read_all(&self, printed: &Value, free_sign: Option<&str>) -> Result<Vec<Polynomial>, String> {
        let Some(sign) = free_sign else { return items(printed)?.iter().map(|f| self.read(f)).collect() };
        let with_free_term = |(f, free): (Polynomial, &Value)| {
            let free = read(&self.system, &json!(format!("{sign}({})", free.as_str().unwrap_or("?"))))?;
            Ok(self.system.add(f, free))
        };
        self.read_all(&printed[0], None)?.into_iter().zip(items(&printed[1])?).map(with_free_term).collect()
    }
}

pub fn system(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    let mut request = generate("system", source, "indices functions parameters equations reduce invertible ranking")?;
    let problem = system::Problem::read(&request).ok()?;
    let (operators, mut writer) = Operators::new(dialect, source, &request)?;
    let ring = &problem.ring;
    if writer.source.one_in(2) {
        writer.ring.order = ring::blocks(writer.source, ring.variables.len());
        request["order"] = json!(ring::matrix(&writer.ring.order));
    }
    if operators.shifts.variables.len() > ring.variables.len() {
        writer.ring.order.push(Block::Lex(ring.variables.len()));
    }
    if request["ranking"] == "elimination" {
        writer.ring.position = *dialect.positions().iter().find(|&&position| position == Position::First)?;
    }
    let is_invertible = request["invertible"] == true;
    // As typed, with their negative shifts, where the host can write those.
    let equations =
        if is_invertible { ring.polynomials(&request["equations"]).ok()? } else { problem.equations.clone() };
    let is_free = |(term, _): &(Term, _)| term.component == 0;
    let has_free_terms = equations.iter().flat_map(Polynomial::terms).any(is_free);
    let targets: Vec<_> =
        problem.expressions.iter().map(|f| ring.sum(f.terms().iter().filter(|term| !is_free(term)).cloned())).collect();
    let is_scalar = ring.functions.len() == 1 && !writer.source.one_in(4);

    let name = match targets.is_empty() {
        true => writer.source.pick(&["basis", "basis of basis", "masters"]),
        false => writer.source.pick(&["reduce", "reduce one"]),
    };
    let key = if name == "masters" {
        name
    } else if targets.is_empty() {
        "groebner_basis"
    } else {
        "reduced"
    };
    let targets = &targets[..if name == "reduce one" { 1 } else { targets.len() }];
    if !targets.is_empty() {
        request["reduce"] = targets.iter().map(|f| ring.print(f)).collect();
    }
    let is_empty = direct_answer(&request)?["groebner_basis"] == json!([]);
    if !dialect.has(name) || (name == "basis of basis" && (has_free_terms || is_empty)) {
        return None;
    }
    let targets = match name {
        "reduce one" if is_scalar => operators.components(&writer, &targets[0]).concat(),
        "reduce one" => dialect.vector(&operators.components(&writer, &targets[0])),
        "reduce" => operators.write(&writer, targets, is_scalar),
        _ => String::new(),
    };
    let right_sides = has_free_terms.then(|| dialect.list(&operators.right_sides(&writer, &equations)));
    let arguments = [
        ("equations", operators.write(&writer, &equations, is_scalar)),
        ("targets", targets),
        ("options", dialect.options(right_sides.as_deref(), is_invertible)),
    ];
    let mut call = writer.fill(name, &arguments);
    if operators.is_raised {
        let is_pair = dialect.template(if has_free_terms && name != "masters" { "true" } else { "false" });
        call = writer.fill("raise", &[("call", call), ("pair", is_pair.to_owned()), ("power", RAISED.to_string())]);
    }
    writer.problem(&call, move |printed| {
        let is_infinite =
            *printed == "null" || printed["error"]["message"].as_str().is_some_and(|text| text.contains("infinitely"));
        let answer = match name {
            "masters" if is_infinite => json!({key: null}),
            _ if printed.get("error").is_some() => printed.clone(),
            _ => {
                let free_sign =
                    (has_free_terms && name != "masters").then_some(if key == "reduced" { "+" } else { "-" });
                let listed = match (name, free_sign) {
                    ("reduce one", Some(_)) => json!([[printed[0]], [printed[1]]]),
                    ("reduce one", None) => json!([printed]),
                    _ => printed.clone(),
                };
                let found = operators.read_all(&listed, free_sign)?;
                let kept = found.iter().filter(|f| key == "reduced" || !f.is_zero());
                json!({key: kept.map(|f| operators.system.print(f)).collect::<Value>()})
            }
        };
        Referee::new(&request).judge("auto", &answer).map(drop)
    })
}
