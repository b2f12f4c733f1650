//! The tasks whose answers are polynomials or elements, from the harness's own generators.

use recurra_harness::{Referee, Source, Task};
use recurra_reference::algebra::{Field, Order, Ring};
use recurra_reference::request::{names, parse, print};
use serde_json::{Value, json};

use super::Problem;
use super::dialects::Dialect;
use super::ring::{self, Block, Position};
use super::writer::{BOUNDARIES, Writer, items};

/// Interpreters read slowly, and size is not what they get wrong.
const LONGEST_REQUEST: usize = 1500;
const DATA_KEYS: [&str; 4] = ["sequences", "array", "arrays", "vectors"];

/// A small request with only the keys in `known`.
pub fn generate(task: &str, source: &mut Source, known: &str) -> Option<Value> {
    let mut request = Task::of_request(&json!({"task": task})).expect("a task").generate(source);
    let keys = request.as_object_mut().unwrap();
    keys.retain(|key, _| !["want", "seed", "trusted"].contains(&key.as_str()));
    let is_known =
        |key: &String| "task field modulus variables order".split(' ').chain(known.split(' ')).any(|own| own == key);
    (keys.keys().all(is_known) && request.to_string().len() <= LONGEST_REQUEST).then_some(request)
}

/// The library's own answer, unless that takes long: a host's call has no deadline.
pub fn direct_answer(request: &Value) -> Option<Value> {
    let mut request = request.clone();
    request["seconds"] = json!(1);
    parse(&recurra::run(&print(&request)).json).ok().filter(|answer| answer["error"]["kind"] != "limit")
}

fn depth(value: &Value) -> usize {
    value.as_array().map_or(0, |items| 1 + items.first().map_or(0, depth))
}

fn map_entries(value: &Value, change: &impl Fn(&Value) -> Value) -> Value {
    value.as_array().map_or_else(|| change(value), |items| items.iter().map(|item| map_entries(item, change)).collect())
}

/// A request, on its way to a host.
struct Call<'a, 'bytes> {
    request: Value,
    ring: Ring,
    writer: Writer<'a, 'bytes>,
    /// Of the answer, if it is a module's.
    rank: Option<usize>,
}

impl<'a, 'bytes> Call<'a, 'bytes> {
    fn new(
        dialect: &'static dyn Dialect,
        source: &'a mut Source<'bytes>,
        mut request: Value,
        count: usize,
    ) -> Option<Self> {
        // The reference's arithmetic modulo a prime reads and prints the residues of any modulus.
        let residues = request["field"].as_str().and_then(|name| name.strip_prefix("ZZ/"));
        let field = residues.map_or_else(|| Field::of_request(&request).ok(), |m| m.parse().ok().map(Field::Prime))?;
        let variables = request.get("variables").map_or(Ring::default_variables(count), |own| names(own).unwrap());
        if field == Field::Rationals && source.one_in(2) && request["task"] != "kernel" {
            let factor =
                field.integer(source.pick(&BOUNDARIES) / source.pick(&[1, 2, 4]) + i128::from(source.signed(1)));
            let scaled = |entry: &Value| json!(field.print(&field.mul(&factor, &field.element(entry).unwrap())));
            for key in DATA_KEYS {
                request.get_mut(key).into_iter().for_each(|data| *data = map_entries(data, &scaled));
            }
        }
        let mut writer = Writer::new(dialect, source, &field, &[], &variables);
        writer.ring.is_conway = request.get("modulus").is_none();
        writer.ring.order = vec![Block::of_request(&request["order"], &variables)];
        writer.ring.position = writer.source.pick(dialect.positions());
        Some(Self { request, ring: Ring::new(field, variables, Order::default()), writer, rank: None })
    }

    /// Half of the time, an order made of blocks. The data must not depend on the order.
    fn vary_order(&mut self) {
        let count = self.ring.variables.len();
        let is_inside = self.writer.ring.position == Position::Inside && count > 1;
        if is_inside || self.writer.source.one_in(2) {
            let first = is_inside.then_some(Block::Lex(1));
            let rest = ring::blocks(self.writer.source, count - usize::from(is_inside));
            self.writer.ring.order = first.into_iter().chain(rest).collect();
            self.request["order"] = json!(ring::matrix(&self.writer.ring.order));
        }
    }

    /// The data then use only the first variables of the host's ring.
    fn add_idle_variable(&mut self) {
        if !self.writer.dialect.infers_field() && self.writer.source.one_in(3) {
            self.writer.ring.variables.push("idle".to_owned());
            self.writer.ring.order.push(Block::Lex(1));
        }
    }

    fn generators(&self, key: &str) -> Option<String> {
        let generators = self.ring.polynomials(&self.request[key]).ok().filter(|all| !all.is_empty())?;
        Some(self.writer.generators(&self.ring, &generators, self.rank))
    }

    /// The arrays of a vector, in the host's sequence.
    fn arrays(&mut self, vector: &Value) -> String {
        let arrays = self.writer.arranged(vector.as_array().unwrap().clone());
        self.writer.list(&arrays.into())
    }

    /// `key` is the part of the answer that the host's statement `name` gives.
    fn finish(self, name: &str, arguments: &[(&str, String)], key: &'static str) -> Option<Problem> {
        let Self { request, ring, writer, rank } = self;
        if !writer.dialect.has(name) {
            return None;
        }
        let expected = direct_answer(&request)?;
        let position = writer.ring.position;
        // The module's own order matters where a basis is given in it, or promised.
        let may_refuse = rank.is_some()
            && matches!(position, Position::First | Position::Inside)
            && (request["task"] == "extend" || request["task"] == "groebner");
        let call = writer.fill(name, arguments);
        writer.problem(&call, move |printed| {
            let answer = match printed.get("error") {
                Some(error) if may_refuse && error["kind"] == "unsupported" => return Ok(()),
                Some(_) => printed.clone(),
                None => json!({key: as_answered(printed, key, rank, position)?}),
            };
            if request["task"] == "groebner" && ring.polynomials(&answer[key]) != ring.polynomials(&expected[key]) {
                return Err(format!("expected {expected}"));
            }
            Task::of_request(&request).map_or(Ok(()), |_| Referee::new(&request).judge("auto", &answer).map(drop))
        })
    }
}

/// What a host printed, in the shape of a request's answer.
fn as_answered(printed: &Value, key: &str, rank: Option<usize>, position: Position) -> Result<Value, String> {
    if key == "minimal_polynomial" {
        return Ok(printed.clone());
    }
    let mut listed = items(printed)?.clone();
    if let (Some(_), "values") = (rank, key) {
        listed = (0..items(&listed[0])?.len()).map(|i| listed.iter().map(|array| array[i].clone()).collect()).collect();
    }
    // An ideal of Singular has at least one generator.
    let is_zero = |f: &Value| *f == "0" || f.as_array().is_some_and(|parts| parts.iter().all(|part| part == "0"));
    listed.retain(|f| key == "values" || key == "reduced" || !is_zero(f));
    for components in listed.iter_mut().filter_map(Value::as_array_mut) {
        if Some(components.len()) != rank {
            return Err(format!("a vector has {} components, for the rank {rank:?}", components.len()));
        }
        if position == Position::LastDescending {
            components.reverse();
        }
    }
    // In an extension, a bare number of a request would be read by its digits.
    Ok(map_entries(&listed.into(), &|text| json!(format!("({})", text.as_str().unwrap_or("?")))))
}

fn sequences(mut call: Call, name: &str, key: &'static str) -> Option<Problem> {
    call.add_idle_variable();
    let all = call.request["sequences"].clone();
    let is_single = all.as_array()?.len() == 1 && !call.writer.source.one_in(4);
    let data = if is_single { call.writer.data(&all[0]) } else { call.writer.list(&all) };
    call.finish(name, &[("data", data)], key)
}

pub fn sequence(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    let request = generate("sequence", source, "sequences")?;
    sequences(Call::new(dialect, source, request, 1)?, "sequence", "minimal_polynomial")
}

pub fn annihilator(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    let mut request = generate("annihilator", source, "sequences")?;
    request["variables"] = json!(["x", "z"]);
    sequences(Call::new(dialect, source, request, 2)?, "annihilator", "groebner_basis")
}

/// Integers modulo a number that is not prime, such as 9, which is not GF(9).
pub fn residues(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    let modulus = source.pick(&[4, 9, 25, 27, 256, 360, 1 << 32, 1_u128 << 64]);
    let ratio = source.range(2..=30) as u128;
    let terms: Vec<_> = (0..source.range(4..=8) as u32).map(|i| ((ratio.pow(i) + 3) % modulus).to_string()).collect();
    let mut request = json!({"task": "sequence", "field": format!("ZZ/{modulus}"), "sequences": [terms]});
    let (name, key) = source.pick(&[("sequence", "minimal_polynomial"), ("extend", "values")]);
    if name == "extend" {
        request = json!({"task": "extend", "field": request["field"], "array": terms[..2], "at": [[2], [1_u64 << 40]]});
        request["relations"] = json!([format!("(x - 1)*(x - {ratio})")]);
    }
    let expected = direct_answer(&request)?;
    let mut call = Call::new(dialect, source, request.clone(), 1)?;
    let arguments = match name {
        "sequence" => vec![("data", call.writer.data(&json!(terms)))],
        _ => vec![
            ("data", call.writer.data(&request["array"])),
            ("relations", call.generators("relations")?),
            ("at", call.writer.indices(&request["at"])),
        ],
    };
    let Call { writer, ring, .. } = call;
    if !dialect.has_residues() {
        // Its users would type the residues that it does have.
        return strangers(dialect, writer.source);
    }
    let statement = writer.fill(name, &arguments);
    writer.problem(&statement, move |printed| {
        let is_right = match expected.get("error") {
            Some(_) => printed.get("error").is_some(),
            None => ring.polynomial(printed) == ring.polynomial(&expected[key]),
        };
        is_right.then_some(()).ok_or(format!("expected {expected}"))
    })
}

/// One entry is a float, a text, a polynomial or a residue of another modulus. No conversion may hide that.
pub fn strangers(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    let request = generate("sequence", source, "sequences")?;
    let terms = request["sequences"][0].clone();
    let mut writer = Call::new(dialect, source, request, 1)?.writer;
    writer.stranger = Some(writer.source.pick(&dialect.strangers(&writer.ring)));
    let name = writer.source.pick(&["sequence", "array"]);
    let data = writer.data(&terms);
    if writer.stranger.is_some() {
        return None;
    }
    let call = writer.fill(name, &[("data", data)]);
    writer.problem(&call, |printed| printed.get("error").map(drop).ok_or("a stranger was converted".to_owned()))
}

pub fn array(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    let request = generate("array", source, "array arrays vectors periodic")?;
    let wrapping = DATA_KEYS[1..].iter().position(|&key| request.get(key).is_some())?;
    let given = request[DATA_KEYS[1 + wrapping]].clone();
    let is_periodic = request["periodic"] == true;
    let mut call = Call::new(dialect, source, request, depth(&given) - wrapping)?;
    let given = call.request[DATA_KEYS[1 + wrapping]].clone();
    call.vary_order();
    call.add_idle_variable();
    let (name, data) = match wrapping {
        0 => (if is_periodic { "periodic" } else { "array" }, call.writer.data(&given)),
        1 => ("common", call.writer.list(&given)),
        _ => {
            call.rank = Some(given[0].as_array()?.len());
            ("vectors", dialect.list(&given.as_array()?.iter().map(|vector| call.arrays(vector)).collect::<Vec<_>>()))
        }
    };
    let periodic = dialect.template(if is_periodic { "true" } else { "false" }).to_owned();
    call.finish(name, &[("data", data), ("periodic", periodic)], "relations")
}

pub fn extend(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    let request = generate("extend", source, "array vectors relations at")?;
    let count = request["at"][0].as_array()?.len();
    let mut call = Call::new(dialect, source, request, count)?;
    call.add_idle_variable();
    let Call { request, .. } = &call;
    let (array, vector, at) = (request["array"].clone(), request["vectors"][0].clone(), request["at"].clone());
    call.rank = vector.as_array().map(Vec::len);
    let (name, data) = match call.rank {
        Some(_) => ("extend vector", call.arrays(&vector)),
        None => ("extend", call.writer.data(&array)),
    };
    let arguments = [("data", data), ("relations", call.generators("relations")?), ("at", call.writer.indices(&at))];
    call.finish(name, &arguments, "values")
}

pub fn kernel(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    let request = generate("kernel", source, "points matrices vector vectors basis basis_order")?;
    of_kernel(dialect, source, request)
}

/// Relations among several vectors in several variables, where it matters how an order places the components.
pub fn modules(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    let request = generate("kernel", source, "matrices vectors")?;
    let has_several = |key: &str| request[key].as_array().is_some_and(|items| items.len() > 1);
    (has_several("vectors") && has_several("matrices")).then(|| of_kernel(dialect, source, request.clone()))?
}

fn of_kernel(dialect: &'static dyn Dialect, source: &mut Source, request: Value) -> Option<Problem> {
    let count = [&request["points"][0], &request["matrices"], &request["variables"]]
        .into_iter()
        .find_map(Value::as_array)?
        .len();
    let mut call = Call::new(dialect, source, request.clone(), count)?;
    call.vary_order();
    if request.get("basis").is_some() {
        return change_of_order(call);
    }
    if let Some(points) = request.get("points") {
        let data = call.writer.data(points);
        return call.finish("points", &[("data", data)], "groebner_basis");
    }
    call.add_idle_variable();
    let data = call.writer.list(&request["matrices"]);
    let column =
        |column: &Value| column.as_array().unwrap().iter().map(|entry| call.writer.element(entry)).collect::<Vec<_>>();
    let (name, on) = match (request.get("vector"), request["vectors"].as_array()) {
        (Some(vector), _) => ("matrices on", dialect.vector(&column(vector))),
        (_, Some(vectors)) => {
            ("matrices on", dialect.columns(&call.writer.arranged(vectors.iter().map(column).collect())))
        }
        _ => ("matrices", String::new()),
    };
    call.rank = request["vectors"].as_array().map(Vec::len);
    call.finish(name, &[("data", data), ("on", on)], "groebner_basis")
}

fn change_of_order(mut call: Call) -> Option<Problem> {
    // Some hosts find the basis themselves, and so mend one that is wrong.
    if call.request["basis"][0].is_array() || direct_answer(&call.request)?.get("error").is_some() {
        return None;
    }
    let dialect = call.writer.dialect;
    let (target, variables) = (call.writer.ring.clone(), call.writer.variables.clone());
    let mut order = Block::of_request(&call.request["basis_order"], &variables);
    if dialect.matches_variables_by_name() && call.writer.source.one_in(2) {
        let mut places: Vec<_> = (0..variables.len()).collect();
        call.writer.source.shuffle(&mut places);
        order = order.permuted(&places);
        call.writer.variables = places.iter().map(|&place| variables[place].clone()).collect();
        call.writer.ring.variables = places.iter().map(|&place| target.variables[place].clone()).collect();
    }
    call.writer.ring.order = vec![order];
    let keep = call.writer.fill("keep", &[("basis", call.generators("basis")?)]);
    let first = format!("{}\n{keep}\n", dialect.ring(&call.writer.ring)?);
    call.writer.ring = ring::HostRing { is_second: true, ..target };
    call.writer.variables = variables;
    let problem = call.finish("change", &[], "groebner_basis")?;
    Some(Problem { script: first + &problem.script, ..problem })
}

pub fn groebner(dialect: &'static dyn Dialect, source: &mut Source) -> Option<Problem> {
    // Part of a basis in some other order generates an ideal or a module of any dimension.
    let mut request = generate("kernel", source, "basis basis_order")?;
    let mut generators = request.as_object_mut()?.remove("basis")?.as_array()?.clone();
    source.shuffle(&mut generators);
    let targets = generators.split_off(source.range(1..=generators.len().min(3)));
    request.as_object_mut()?.remove("basis_order");
    request["task"] = json!("groebner");
    request["generators"] = generators.into();
    if !targets.is_empty() {
        request["reduce"] = targets.into();
    }
    let count = request["variables"].as_array()?.len();
    let mut call = Call::new(dialect, source, request, count)?;
    call.vary_order();
    call.rank = call.request["generators"][0].as_array().map(Vec::len);
    let generators = ("generators", call.generators("generators")?);
    match call.request.get("reduce") {
        Some(_) if call.writer.source.one_in(2) => {
            // An ideal of CoCoA drops such a generator.
            if call.ring.polynomials(&call.request["reduce"]).ok()?.iter().any(|f| f.is_zero()) {
                return None;
            }
            let targets = ("targets", call.generators("reduce")?);
            call.finish("normal forms", &[generators, targets], "reduced")
        }
        _ => call.finish("groebner", &[generators], "groebner_basis"),
    }
}
