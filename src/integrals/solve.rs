//! From a problem to its answer: learning at one point, and then the coefficients.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicUsize;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::answer::{Answer, Coefficient, Combination, Evidence};
use super::basis::{Basis, Recipe, Relation};
use super::coefficients::Interpolation;
use super::cut::{Context, Cut};
use super::descent::Descent;
use super::identities::{Identities, Seed, Specimen};
use super::integral::{Integral, Sector};
use super::linear::{add, cleared};
use super::operators::Move;
use super::problem::{Problem, Sum, Want};
use super::record::{System, Target};
use super::sectors::{Symanzik, largest_zero};
use crate::field::{Arithmetic, WordPrime};
use crate::modular::interpolate::{Attempt, Fault, Strides};
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::simd::doubles::PRIME_BITS;
use crate::{Control, Error, ErrorKind, Limit, Result};

/// Each attempt looks one level further for masters than the last.
const ATTEMPTS: u32 = 4;

/// What a target takes until it is printed, before its coefficients.
const BYTES_PER_TARGET: usize = 1024;

/// The identities degenerate at dimensions such as 4 or 10/3, so a number of so few bits is put in last.
const SPECIAL_DIMENSION_BITS: usize = 20;

pub(super) fn solve(problem: &Problem, tops: &[Sector], cut: Sector, control: &Control) -> Result<Answer> {
    let ring = &problem.family.ring(control);
    let given = &problem.family.dimension;
    let is_special = given.is_constant() && given.numerator.bits() + given.denominator.bits() <= SPECIAL_DIMENSION_BITS;
    let dimension = if is_special { ring.variable(ring.layout.count() - 1).into() } else { given.clone() };
    let identities = &Identities::new(&problem.family, &dimension, ring)?;
    let mut interpolation = Interpolation::new(problem, identities, &dimension, control)?;
    let mut solver = Solver { problem, identities, tops, cut, ring, random: control.random().fork() };
    let answer = (0..ATTEMPTS).find_map(|effort| Fault::split(solver.attempt(effort, &mut interpolation)).transpose());
    let answer = answer.unwrap_or_else(|| {
        Err(Error::unsupported("the masters could not be confirmed; are the kinematics degenerate?"))
    });
    let saved = interpolation.save_checkpoint();
    answer.map_err(with_advice).and_then(|answer| saved.map(|()| answer))
}

fn with_advice(error: Error) -> Error {
    if error.kind() != ErrorKind::Limit || !error.message().ends_with("which you can raise") {
        return error;
    }
    Error::limit(format!(
        "{}; or ask for fewer dots or a lower rank, or give numbers for some invariants",
        error.message()
    ))
}

struct Solver<'a> {
    problem: &'a Problem,
    identities: &'a Identities,
    tops: &'a [Sector],
    cut: Sector,
    ring: &'a PolyRing<'a>,
    random: Rng,
}

/// All that one point tells.
struct Lesson {
    sectors: Vec<Sector>,
    sums: Vec<Sum>,
    /// The sums if they are wanted, and then each derivative of each master.
    targets: Vec<Target>,
    recipe: Recipe,
    evidence: Evidence,
}

impl<'a> Solver<'a> {
    fn attempt(&mut self, effort: u32, interpolation: &mut Interpolation) -> Attempt<Answer> {
        let Self { problem, identities, ring, .. } = *self;
        let Lesson { sectors, sums, targets, recipe, evidence } = self.learn(effort)?;
        let masters: Vec<Vec<i32>> = recipe.masters.iter().map(|&master| identities.packing.list(master)).collect();
        let own =
            targets.iter().flat_map(|target| target.terms.iter().map(|term| &term.1).chain([&target.denominator]));
        let strides = Strides::of(&Vec::from_iter(own.chain(&identities.coefficients)), 0, ring.layout);
        let nonzero: &FxHashSet<Sector> = &sectors.into_iter().collect();
        let system = System { identities, nonzero, recipe, targets, strides };
        let forms = interpolation.reduce(&system, &mut self.random)?;

        let combination = |form: Vec<(usize, Coefficient)>| Combination {
            terms: form.into_iter().map(|(master, c)| (masters[master].clone(), c)).collect(),
        };
        let mut forms = forms.map(|forms| forms.into_iter().map(combination));
        let mut take = |count: usize| forms.as_mut().map(|forms| Vec::from_iter(forms.take(count)));
        let reduced = problem.wants(Want::Reduced).then(|| take(sums.len())).flatten();
        let names = self.variables().map(|parameter| problem.family.parameters[parameter].clone());
        let derivatives = problem
            .wants(Want::DifferentialEquations)
            .then(|| names.map(|name| Some((name, take(masters.len())?))).collect());
        let target = |sum: Sum| {
            let terms = sum.into_iter().map(|(indices, c)| Ok((indices, Coefficient::of(c, ring)?)));
            Ok(Combination { terms: terms.collect::<Result<_>>()? })
        };
        Ok(Answer {
            function: problem.function.clone(),
            parameters: problem.family.parameters.clone(),
            field: problem.field.clone(),
            wanted: Want::KEYS.iter().map(|key| key.1).filter(|&part| problem.wants(part)).collect(),
            targets: sums.into_iter().map(target).collect::<Result<_>>()?,
            reduced,
            derivatives: derivatives.flatten(),
            masters,
            evidence,
            zero_sectors: problem
                .up_to
                .map_or(Vec::new(), |_| largest_zero(self.tops, nonzero, problem.family.indices())),
        })
    }

    fn learn(&mut self, effort: u32) -> Attempt<Lesson> {
        let Self { problem, ring, cut, .. } = *self;
        let control = ring.control;
        let (specimen, polynomial) = self.specimen()?;
        let context = &Context { specimen, control, words: AtomicUsize::new(0) };
        let sectors = polynomial.nonzero_sectors(self.tops, cut, control)?;
        let sums = self.sums(&sectors)?;
        let wanted = sums.iter().filter(|_| problem.wants(Want::Reduced));
        let mut targets: Vec<Target> = wanted.map(|sum| self.target(sum.clone())).collect::<Result<_>>()?;
        let descent = Descent::new(context, &sectors, &polynomial, cut, Cut::FIRST_LEVEL + effort)?;
        let mut basis = Basis::new(descent, self.random.fork());

        // The targets choose their seeds first, which keeps their reductions short.
        control.progress("seeding", 0, 0);
        let mut combination = basis.mix(targets.iter().map(|target| context.specimen.values(&target.terms)));
        basis.descent.reduce(&combination)?;
        control.progress("relating masters", 0, 0);
        for class in std::mem::take(&mut basis.descent.classes).iter().filter(|_| problem.symmetries) {
            let symmetries = basis.symmetries(class)?.into_iter().filter(|symmetry| symmetry.holds(&polynomial, cut));
            let rows = symmetries.map(|symmetry| (symmetry.row(&polynomial, context.packing(), ring), symmetry));
            basis.sift(&Vec::from_iter(rows.map(|(row, symmetry)| Relation::Symmetry(symmetry, row))))?;
        }
        let symmetry_relations = basis.relations().count();
        basis.sift(&Vec::from_iter(basis.descent.redundant().map(Relation::Identity)))?;
        self.confirm(&polynomial, &basis)?;
        self.check_regulated(&polynomial, &basis)?;
        for (position, indices) in problem.preferred.iter().enumerate() {
            if !basis.prefer(context.packing().pack(indices)?)? {
                let cause = if position == 0 { "is zero" } else { "is zero, or depends on those before it" };
                let name = problem.name(indices);
                return Err(Error::input(format!(
                    "the preferred master {name} {cause}; leave it out, or choose another"
                ))
                .into());
            }
        }
        basis.complete()?;

        if problem.wants(Want::DifferentialEquations) {
            let derivatives = self.derivatives(&basis.masters())?;
            combination.extend(basis.mix(derivatives.iter().map(|target| context.specimen.values(&target.terms))));
            targets.extend(derivatives);
        }
        let evidence = Evidence {
            sectors: sectors.len(),
            seed_level: basis.descent.seed_level,
            symmetry_relations,
            other_relations: basis.relations().count() - symmetry_relations,
        };
        Ok(Lesson { sectors, sums, targets, recipe: basis.recipe(combination)?, evidence })
    }

    /// The family at a fresh point, under a fresh prime.
    fn specimen(&mut self) -> Attempt<(Specimen<'a>, Symanzik)> {
        let field = WordPrime::draw(PRIME_BITS, &mut self.random);
        let point = (0..self.ring.layout.count()).map(|_| field.random(&mut self.random)).collect();
        let specimen = Specimen::new(self.identities, field, point);
        let lines = self.tops.iter().fold(0, |lines, top| lines | top);
        let polynomial = Symanzik::new(&self.problem.family, lines, &specimen, self.ring)?;
        Ok((specimen, polynomial))
    }

    /// Unlucky unless a second point has the same zero sectors and symmetries.
    fn confirm(&mut self, polynomial: &Symanzik, basis: &Basis) -> Attempt<()> {
        let (_, second) = self.specimen()?;
        let has_same_terms =
            second.terms.iter().map(|term| term.powers).eq(polynomial.terms.iter().map(|term| term.powers));
        let holds = |relation: &Relation| match relation {
            Relation::Symmetry(symmetry, _) => symmetry.holds(&second, self.cut),
            Relation::Identity(_) => true,
        };
        if has_same_terms && basis.relations().all(holds) { Ok(()) } else { Err(Fault::Unlucky) }
    }

    /// Refuses a relation among masters that comes from integrals without a value. It would set a tadpole to zero.
    fn check_regulated(&self, polynomial: &Symanzik, basis: &Basis) -> Result<()> {
        for relation in basis.relations() {
            if let Relation::Identity(Seed { integral: Integral { sector, .. }, .. }) = *relation
                && !polynomial.is_regulated(sector)?
            {
                let corner = self.problem.name(&self.identities.packing.list(Integral { sector, steps: 0 }));
                return Err(Error::unsupported(format!(
                    "the dimension does not regulate {corner}, so its identities are false at whole numbers; add a \
                     constant to its linear propagator, leave that out of the top sector, or take generic indices"
                )));
            }
        }
        Ok(())
    }

    fn sums(&self, sectors: &[Sector]) -> Result<Vec<Sum>> {
        let packing = &self.identities.packing;
        let control = self.ring.control;
        let mut sums = self.problem.targets.clone();
        let Some([dots, rank]) = self.problem.up_to else { return Ok(sums) };
        packing.check_level(u64::from(dots) + u64::from(rank))?;
        for &sector in sectors {
            let mut all = Vec::new();
            for (dots, rank) in (0..=dots).flat_map(|dots| (0..=rank).map(move |rank| (dots, rank))) {
                control.checkpoint()?;
                packing.each(sector, dots, rank, &mut |steps| {
                    all.push(steps);
                    control.check(
                        Limit::AnswerBytes,
                        BYTES_PER_TARGET * (sums.len() + all.len()),
                        "the answer's size in memory",
                    )
                })?;
            }
            all.sort_unstable();
            sums.extend(all.into_iter().map(|steps| vec![(packing.list(Integral { sector, steps }), Fraction::one())]));
        }
        Ok(sums)
    }

    fn target(&self, sum: Sum) -> Result<Target> {
        self.ring.control.checkpoint()?;
        let (terms, denominator) = cleared(sum, self.ring)?;
        let pack = |(indices, c): (Vec<i32>, Poly)| Ok((self.identities.packing.pack(&indices)?, c));
        Ok(Target { terms: terms.into_iter().map(pack).collect::<Result<_>>()?, denominator })
    }

    /// The parameters that have a differential equation.
    fn variables(&self) -> impl Iterator<Item = usize> + use<> {
        let Fraction { numerator, denominator } = &self.problem.family.dimension;
        let (above, below) = (self.ring.degrees(numerator), self.ring.degrees(denominator));
        (0..self.problem.family.parameters.len()).filter(move |&parameter| above[parameter] + below[parameter] == 0)
    }

    fn derivatives(&self, masters: &[Integral]) -> Result<Vec<Target>> {
        let ring = self.ring;
        let mut targets = Vec::new();
        for parameter in self.variables() {
            let operator = self.problem.family.derivative(parameter, ring)?;
            for master in masters.iter().map(|&master| self.identities.packing.list(master)) {
                let mut sum = BTreeMap::new();
                for (Move { raised, lowered }, c) in operator.iter().filter_map(|(step, c)| Some(((*step)?, c))) {
                    let mut indices = master.clone();
                    indices[raised] += 1;
                    lowered.iter().for_each(|&lowered| indices[lowered] -= 1);
                    add(&mut sum, indices, &ring.product(c, &ring.constant(master[raised].into()).into())?, ring)?;
                }
                targets.push(self.target(sum.into_iter().collect())?);
            }
        }
        Ok(targets)
    }
}
