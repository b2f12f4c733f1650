//! The `kernel` task.

use super::answer::Writer;
use super::groebner::{polynomials, rank};
use super::json::Json;
use super::keys::Request;
use crate::kernel::{Answer, Problem};
use crate::{Control, Error, Result, Ring, Vector};

pub(super) const KEYS: &[&str] = &["points", "matrices", "vector", "vectors", "basis", "basis_order", "trusted"];
const ANSWERS: &[&str] = &["groebner_basis", "staircase"];
/// Keys that belong with another.
const COMPANIONS: [(&str, &str); 4] =
    [("vector", "matrices"), ("vectors", "matrices"), ("basis_order", "basis"), ("trusted", "basis")];

pub(super) fn answer(request: &Request) -> Result<String> {
    let (want, algorithm) = (request.want(ANSWERS, &[])?, request.algorithm()?);
    let (kind, data) = request.keys.one_of(&["points", "matrices", "basis"])?;
    for (key, owner) in COMPANIONS {
        if let Some(stray) = request.keys.get(key).filter(|_| owner != kind) {
            return Err(stray.blame(Error::input(format!("this key goes with \"{owner}\", not with \"{kind}\""))));
        }
    }
    let (ring, problem) = match kind {
        "points" => points(request, data)?,
        "matrices" => matrices(request, data)?,
        _ => change_of_order(request, data)?,
    };
    let problem = problem
        .with_algorithm(algorithm)
        .with_want(want.contains(&"groebner_basis").then_some(crate::kernel::Want::GroebnerBasis));
    write(&problem.solve(&request.control)?, &ring, &want, &request.control)
}

fn vectors(request: &Request, list: &Json) -> Result<Vec<Vector>> {
    list.list()?.iter().map(|vector| vector.vector(&request.field, &request.control)).collect()
}

fn declared_variables(request: &Request) -> Result<Option<usize>> {
    request.keys.get("variables").map(|names| Ok(names.list()?.len())).transpose()
}

fn points(request: &Request, data: &Json) -> Result<(Ring, Problem)> {
    let points = vectors(request, data)?;
    let count = points.first().map(Vector::len).or(declared_variables(request)?).filter(|&count| count > 0);
    let ring = request.ring(count.ok_or_else(|| data.expected("a point with a coordinate, or \"variables\""))?)?;
    let problem = Problem::points(&ring, points);
    Ok((ring, problem))
}

fn matrices(request: &Request, data: &Json) -> Result<(Ring, Problem)> {
    let matrices: Vec<_> = data.list()?.iter().map(|rows| vectors(request, rows)).collect::<Result<_>>()?;
    if matrices.is_empty() {
        return Err(data.expected("a matrix for each variable"));
    }
    let ring = request.ring(matrices.len())?;
    let problem = Problem::matrices(&ring, matrices);
    let problem = match (request.keys.get("vector"), request.keys.get("vectors")) {
        (Some(_), Some(both)) => return Err(both.blame(Error::input("give \"vector\" or \"vectors\", not both"))),
        (Some(vector), None) => problem.on_vector(vector.vector(&request.field, &request.control)?),
        (None, Some(list)) => problem.on_vectors(vectors(request, list)?),
        (None, None) => problem,
    };
    Ok((ring, problem))
}

fn change_of_order(request: &Request, data: &Json) -> Result<(Ring, Problem)> {
    let (elements, control) = (data.list()?, &request.control);
    let named = || Ring::standard_for(&request.field, data.text()).variables().len();
    let ring = request.ring(declared_variables(request)?.unwrap_or_else(named))?;
    request.keys.require("basis_order")?;
    let order = request.order("basis_order", ring.variables())?.expect("the key is there");
    let basis_ring = Ring::new(&request.field, ring.variables().to_vec(), order)?;

    let components = rank(elements.iter())?;
    let basis = polynomials(&elements, &basis_ring, control)?;
    let problem = Problem::change_of_order(&ring, &basis_ring, basis).with_trusted(request.keys.flag("trusted")?);
    Ok((ring, if let Some(rank) = components { problem.with_components(rank) } else { problem }))
}

fn write(answer: &Answer, ring: &Ring, want: &[&str], control: &Control) -> Result<String> {
    let mut writer = Writer::new(want, control);
    writer.key("groebner_basis", |writer| writer.polynomials(ring, answer.components, &answer.groebner_basis))?;
    writer.key("staircase", |writer| writer.terms(ring, answer.components, &answer.staircase))?;
    Ok(writer.finish())
}

impl Answer {
    /// The line that [`run`](crate::run) gives; `ring` is the problem's.
    pub fn to_json(&self, ring: &Ring, control: &Control) -> Result<String> {
        write(self, ring, ANSWERS, control)
    }
}
