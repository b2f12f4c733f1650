//! The `groebner` task.

use super::answer::Writer;
use super::json::Json;
use super::keys::Request;
use crate::groebner::{Answer, Problem, Want};
use crate::{Control, Polynomial, Result, Ring, parallel};

pub(super) const KEYS: &[&str] = &["generators", "reduce"];
const DEFAULT: &[&str] = &["groebner_basis", "staircase", "reduced"];
const ON_REQUEST: &[&str] = &["janet_like_basis", "dimension", "hilbert_series"];

/// Less text is read before a second thread has started.
const PARALLEL_FROM_BYTES: usize = 1 << 18;

pub(super) fn answer(request: &Request) -> Result<String> {
    let control = &request.control;
    request.algorithm::<Auto>()?;
    let want = request.want(DEFAULT, ON_REQUEST)?;
    let generators = request.keys.require("generators")?.list()?;
    let targets = request.keys.get("reduce").map(Json::list).transpose()?;
    let elements = || generators.iter().chain(targets.iter().flatten());

    let count = match request.keys.get("variables") {
        Some(names) => names.list()?.len(),
        None => Ring::standard_for(&request.field, &elements().map(Json::text).collect::<Vec<_>>().join(" "))
            .variables()
            .len(),
    };
    if count == 0 {
        return Err(request.keys.require("variables")?.expected("at least one name"));
    }
    let ring = request.ring(count)?;
    let mut problem = Problem::new(&ring, polynomials(&generators, &ring, control)?);
    if let Some(rank) = rank(elements())? {
        problem = problem.with_components(rank);
    }
    if let Some(targets) = &targets {
        problem = problem.with_reduce(polynomials(targets, &ring, control)?);
    }
    let parts = want.iter().map(|key| key.parse()).collect::<Result<Vec<Want>>>()?;
    problem.with_want(parts).solve(control)?.to_json(&ring, control)
}

/// The only algorithm.
#[derive(Clone, Default)]
struct Auto;

impl std::str::FromStr for Auto {
    type Err = crate::Error;

    fn from_str(name: &str) -> Result<Self> {
        crate::error::choose("algorithm", name, &[("auto", Self)])
    }
}

/// The common length of elements that are lists; `None` if they are polynomials.
pub(super) fn rank<'a>(mut elements: impl Iterator<Item = &'a Json<'a>> + Clone) -> Result<Option<usize>> {
    let length = |element: &Json| element.is_list().then(|| element.list().map_or(0, |components| components.len()));
    let rank = elements.clone().next().and_then(length);
    match elements.find(|element| length(element) != rank || rank == Some(0)) {
        Some(odd) => Err(odd.expected("a polynomial, or a nonempty list of them, like the first element")),
        None => Ok(rank),
    }
}

pub(super) fn polynomials(elements: &[Json], ring: &Ring, control: &Control) -> Result<Vec<Polynomial>> {
    let bytes: usize = elements.iter().map(|element| element.text().len()).sum();
    let read = || parallel::map(elements.len(), |i| elements[i].polynomial(ring, control));
    control.in_parallel(bytes > PARALLEL_FROM_BYTES, read).into_iter().collect()
}

impl Answer {
    /// The line that [`run`](crate::run) gives, with the parts that were wanted; `ring` is the problem's.
    pub fn to_json(&self, ring: &Ring, control: &Control) -> Result<String> {
        let keys = Want::KEYS.map(|(key, _)| key);
        let mut writer = Writer::new(&keys, control);
        let write = |writer: &mut Writer, key: &str, list: &Option<Vec<Polynomial>>| match list {
            Some(list) => writer.key(key, |writer| writer.polynomials(ring, self.components, list)),
            None => Ok(()),
        };
        write(&mut writer, "groebner_basis", &self.groebner_basis)?;
        if let Some(staircase) = &self.staircase {
            writer.key("staircase", |writer| match staircase {
                Some(terms) => writer.terms(ring, self.components, terms),
                None => writer.plain("null"),
            })?;
        }
        write(&mut writer, "reduced", &self.reduced)?;
        write(&mut writer, "janet_like_basis", &self.janet_like_basis)?;
        if let Some(dimension) = self.dimension {
            writer.key("dimension", |writer| writer.plain(dimension))?;
        }
        if let Some(series) = &self.hilbert_series {
            writer.key("hilbert_series", |writer| writer.plain(format_args!("\"{series}\"")))?;
        }
        Ok(writer.finish())
    }
}
