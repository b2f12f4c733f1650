//! A family as Kira's `integralfamilies.yaml` and `kinematics.yaml` state it.

mod yaml;

use std::path::Path;

use recurra::family::Definition;
use recurra::integrals::Problem;
use recurra::{Control, Result};

use self::yaml::Node;
use crate::{input, output};

const FAMILIES: &str = "integralfamilies.yaml";
const KINEMATICS: &str = "kinematics.yaml";

const FAMILY_KEYS: &[&str] = &["name", "loop_momenta", "top_level_sectors", "propagators", "cut_propagators"];
const KINEMATIC_KEYS: &[&str] = &[
    "incoming_momenta",
    "outgoing_momenta",
    "momentum_conservation",
    "kinematic_invariants",
    "scalarproduct_rules",
    "symbol_to_replace_by_one",
];

pub struct Job {
    pub definition: Definition,
    tops: Vec<Vec<bool>>,
    cut: Vec<bool>,
}

impl Job {
    /// Adds the top sectors and the cut.
    pub fn restrict(&self, problem: Problem) -> Problem {
        self.tops.iter().fold(problem.with_cut(&self.cut), |problem, top| problem.with_top_sector(top))
    }
}

struct Kinematics {
    momenta: Vec<String>,
    conservation: Option<String>,
    products: Vec<String>,
    unit: Option<String>,
}

/// The folder that a path is, or that it is one of the two files of.
pub fn folder(path: &Path) -> Option<&Path> {
    if path.is_dir() {
        Some(path)
    } else {
        path.parent().filter(|_| path.ends_with(FAMILIES) || path.ends_with(KINEMATICS))
    }
}

/// `folder` holds the two files, or a folder `config` that does.
pub fn read(folder: &Path, name: Option<&str>, control: &Control) -> Result<Job> {
    let folder = Some(folder.join("config")).filter(|config| config.is_dir()).unwrap_or_else(|| folder.to_owned());
    let kinematics =
        input::with_text(&folder.join(KINEMATICS), control, |text| kinematics(&yaml::parse(text, control)?))?;
    input::with_text(&folder.join(FAMILIES), control, |text| {
        job(chosen(&yaml::parse(text, control)?, name)?, &kinematics)
    })
}

fn warn_of_other_keys(node: &Node, known: &[&str], file: &str) -> Result<()> {
    for key in node.keys()? {
        if !known.contains(&key.text()?) {
            output::warn(&format!("{file}, {}", key.error(format!("\"{}\" is not used", key.text()?)).message()));
        }
    }
    Ok(())
}

fn kinematics(file: &Node) -> Result<Kinematics> {
    let node = file.require("kinematics")?;
    warn_of_other_keys(node, KINEMATIC_KEYS, KINEMATICS)?;
    let momenta = [node.texts("incoming_momenta")?, node.texts("outgoing_momenta")?].concat();
    let conservation = match node.list("momentum_conservation")? {
        [] => None,
        [name, value] => Some(format!("{} = {}", name.text()?, value.text()?)),
        [first, ..] => return Err(first.error("expected a momentum and its value, as in [p4, -p1-p2-p3]")),
    };
    let rule = |rule: &Node| {
        let [momenta, value] = rule.pair()?;
        Ok(format!("{} = {}", product(momenta)?, value.text()?))
    };
    Ok(Kinematics {
        momenta: momenta.into_iter().map(String::from).collect(),
        conservation,
        products: node.list("scalarproduct_rules")?.iter().map(rule).collect::<Result<_>>()?,
        unit: node.get("symbol_to_replace_by_one").map(|name| Ok(format!("{} = 1", name.text()?))).transpose()?,
    })
}

fn product(momenta: &Node) -> Result<String> {
    let [first, second] = momenta.pair()?;
    Ok(format!("({})*({})", first.text()?, second.text()?))
}

fn chosen<'a>(file: &'a Node, name: Option<&str>) -> Result<&'a Node> {
    let list = file.require("integralfamilies")?;
    let families = list.items()?;
    let names = families.iter().map(|family| family.require("name")?.text()).collect::<Result<Vec<_>>>()?;
    let position = names.iter().position(|own| name.map_or(names.len() == 1, |name| name == *own));
    position
        .map(|at| &families[at])
        .ok_or_else(|| list.error(format!("choose with --family from: {}", names.join(", "))))
}

fn job(family: &Node, kinematics: &Kinematics) -> Result<Job> {
    warn_of_other_keys(family, FAMILY_KEYS, FAMILIES)?;
    let propagator = |node: &Node| {
        let [momentum, mass] = node.get("bilinear").unwrap_or(node).pair()?;
        let momentum = if node.get("bilinear").is_some() { product(momentum)? } else { momentum.text()?.to_owned() };
        Ok(format!("[{momentum}, {}]", mass.text()?))
    };
    let propagators: Vec<String> =
        family.require("propagators")?.items()?.iter().map(propagator).collect::<Result<_>>()?;
    let count = propagators.len();
    let mut cut = vec![false; count];
    for line in family.list("cut_propagators")? {
        let number = line.text()?.parse::<usize>().ok().filter(|number| (1..=count).contains(number));
        cut[number.ok_or_else(|| line.error(format!("expected the number of a propagator, from 1 to {count}")))? - 1] =
            true;
    }
    let definition = Definition::new(family.texts("loop_momenta")?, &kinematics.momenta)
        .with_function(family.require("name")?.text()?)
        .with_propagators(propagators)
        .with_scalar_products(&kinematics.products)
        .with_values(&kinematics.unit);
    Ok(Job {
        definition: kinematics
            .conservation
            .iter()
            .fold(definition, |definition, rule| definition.with_momentum_conservation(rule)),
        tops: family.list("top_level_sectors")?.iter().map(|sector| lines(sector, count)).collect::<Result<_>>()?,
        cut,
    })
}

/// A sector is a number whose lowest bit is the first propagator, or `b` and then a digit for each from the first on.
fn lines(sector: &Node, count: usize) -> Result<Vec<bool>> {
    let text = sector.text()?;
    let lines: Option<Vec<bool>> = match text.strip_prefix('b') {
        Some(digits) => digits.chars().map(|digit| Some(digit.to_digit(2)? == 1)).collect(),
        None => text.parse::<u64>().ok().map(|number| (0..u64::BITS).map(|bit| number >> bit & 1 == 1).collect()),
    };
    let fitting = lines.filter(|lines| !lines.iter().skip(count).any(|&line| line));
    let mut lines =
        fitting.ok_or_else(|| sector.error(format!("expected a sector of {count} propagators, such as 7 or b111")))?;
    lines.resize(count, false);
    Ok(lines)
}
