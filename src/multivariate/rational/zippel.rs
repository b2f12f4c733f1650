//! A gcd or a cofactor over a finite field, by Zippel's sparse interpolation of univariate images.
//!
//! One variable is the *main* one, and the others are recovered one at a time. The first value of a variable costs a
//! recursive call. That gives a *skeleton*, the monomials that occur, and each further value costs only as many
//! univariate gcds as one coefficient of the skeleton has terms. Callers check the result by division.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Layout, Monomial, Poly};
use crate::field::Arithmetic;
use crate::univariate::{Convolution, scaled_gcd, short, trimmed};
use crate::{Control, Result};

type Values<F> = Vec<<F as Arithmetic>::Element>;
pub(super) type Terms<F> = Vec<(Monomial, <F as Arithmetic>::Element)>;

/// What is interpolated: the monic gcd of `a` and `b`, or the monic cofactor in `a`, times `scale`.
pub(super) struct GcdScheme<'a> {
    layout: Layout,
    main: usize,
    /// The gcd's degree in the main variable.
    degree: usize,
    cofactor: bool,
    /// The other variables, each with a bound on the result's degree.
    variables: Vec<(usize, u32)>,
    /// `a`, `b` and `scale`.
    towers: [Tower<'a>; 3],
}

/// How the terms of a polynomial merge as the variables get values, the last one first.
struct Tower<'a> {
    terms: Vec<&'a (Monomial, dashu_int::IBig)>,
    levels: Vec<Level>,
    /// The main variable's exponents in the terms that are left at the bottom.
    degrees: Vec<usize>,
}

struct Level {
    /// For each term, its exponent of this level's variable and the term below that it merges into.
    links: Vec<(u32, u32)>,
    degree: u32,
    below: usize,
}

impl<'a> Tower<'a> {
    fn new(a: &'a Poly, layout: Layout, main: usize, variables: &[(usize, u32)]) -> Self {
        let mut terms: Vec<_> = a.terms().iter().collect();
        terms.sort_by_key(|term| Reverse(layout.exponent(term.0, main)));
        let mut monomials: Vec<Monomial> = terms.iter().map(|term| term.0).collect();
        let mut levels = Vec::new();
        for &(variable, _) in variables.iter().rev() {
            let (mut below, mut links) = (Vec::new(), Vec::with_capacity(monomials.len()));
            for monomial in monomials {
                let rest = monomial & !layout.mask(variable);
                if below.last() != Some(&rest) {
                    below.push(rest);
                }
                links.push((layout.exponent(monomial, variable), below.len() as u32 - 1));
            }
            levels.push(Level {
                degree: links.iter().map(|link| link.0).max().unwrap_or(0),
                links,
                below: below.len(),
            });
            monomials = below;
        }
        levels.reverse();
        Self { terms, levels, degrees: monomials.iter().map(|&m| layout.exponent(m, main) as usize).collect() }
    }
}

impl Level {
    fn merge<F: Arithmetic>(&self, field: &F, values: &[F::Element], at: &F::Element) -> Values<F> {
        let (powers, mut merged) = (short::powers(field, at, self.degree), vec![field.zero(); self.below]);
        for (value, &(exponent, target)) in values.iter().zip(&self.links) {
            let sum = &mut merged[target as usize];
            *sum = field.add(sum, &field.mul(value, &powers[exponent as usize]));
        }
        merged
    }
}

/// Evaluates one level of a tower at the powers of a point, leaving the main variable.
struct Evaluator<F: Arithmetic> {
    /// The first few powers of the monomials' values, so that most of the work is dot products.
    powers: Vec<Values<F>>,
    /// Each exponent of the main variable, and how many terms have it.
    runs: Vec<(usize, usize)>,
}

impl<F: Arithmetic> Evaluator<F> {
    fn new(field: &F, tower: &Tower, point: &[F::Element], count: usize) -> Self {
        let mut terms: Vec<_> = tower.degrees.iter().map(|&degree| (degree, field.one())).collect();
        for (level, at) in tower.levels.iter().zip(point) {
            let powers = short::powers(field, at, level.degree);
            let above = |&(exponent, target): &(u32, u32)| {
                let (degree, value) = &terms[target as usize];
                (*degree, field.mul(value, &powers[exponent as usize]))
            };
            terms = level.links.iter().map(above).collect();
        }
        let runs = terms.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.len())).collect();
        let mut powers: Vec<Values<F>> = vec![terms.into_iter().map(|term| term.1).collect()];
        for last in 0..count.min(16) - 1 {
            powers.push(powers[last].iter().zip(&powers[0]).map(|(a, b)| field.mul(a, b)).collect());
        }
        Self { powers, runs }
    }

    /// The image at the point's power `k + 1`. Calls come in order, and update `values` for the next.
    fn image(&self, field: &F, values: &mut [F::Element], k: usize) -> Values<F> {
        let (block, mut start) = (self.powers.len(), 0);
        if k > 0 && k.is_multiple_of(block) {
            values.iter_mut().zip(&self.powers[block - 1]).for_each(|(value, power)| *value = field.mul(value, power));
        }
        let mut image = vec![field.zero(); self.runs[0].0 + 1];
        for &(degree, length) in &self.runs {
            image[degree] = field.dot(&values[start..start + length], &self.powers[k % block][start..]);
            start += length;
        }
        image
    }
}

/// The transposed Vandermonde system for one coefficient of the skeleton.
struct System<F: Arithmetic> {
    monomials: Vec<Monomial>,
    nodes: Values<F>,
    /// The polynomial whose roots are the nodes.
    master: Values<F>,
    /// 1 / (node * master'(node)).
    weights: Values<F>,
}

impl<F: Arithmetic> System<F> {
    /// `None` if two nodes coincide.
    fn new(field: &F, terms: Terms<F>) -> Option<Self> {
        let (monomials, nodes): (_, Values<F>) = terms.into_iter().unzip();
        let master = nodes.iter().fold(vec![field.one()], |master, node| short::times_linear(field, &master, node));
        let slope: Values<F> =
            master.iter().enumerate().map(|(i, c)| field.mul(c, &field.integer(&i.into()))).collect();
        let weights = short::values(field, &slope, &nodes).into_iter();
        let weights =
            weights.map(|value| (!field.is_zero(&value)).then(|| field.inv(&value))).collect::<Option<_>>()?;
        Some(Self { monomials, nodes, master, weights })
    }

    /// `None` if the one spare image shows that the skeleton lacks a term.
    fn solve(&self, field: &F, images: &[F::Element]) -> Option<Terms<F>> {
        let numerator: Values<F> = (0..self.master.len()).map(|i| field.dot(&self.master[i..], images)).collect();
        let values = short::values(field, &numerator[1..], &self.nodes);
        let coefficients = values.iter().zip(&self.weights).map(|(value, weight)| field.mul(value, weight));
        field.is_zero(&numerator[0]).then(|| self.monomials.iter().copied().zip(coefficients).collect())
    }
}

struct Skeleton<F: Arithmetic> {
    evaluators: [Evaluator<F>; 3],
    /// By exponent of the main variable.
    systems: Vec<System<F>>,
    images: usize,
}

impl<'a> GcdScheme<'a> {
    /// `variables` ascend, and with `main` they are all that occur.
    pub(super) fn new(
        layout: Layout,
        polys: [&'a Poly; 3],
        (main, degree): (usize, u32),
        variables: Vec<(usize, u32)>,
        cofactor: bool,
    ) -> Self {
        let towers = polys.map(|poly| Tower::new(poly, layout, main, &variables));
        Self { layout, main, degree: degree as usize, cofactor, variables, towers }
    }

    /// `None` after bad luck.
    pub(super) fn run<F: Convolution>(
        &self,
        field: &F,
        rng: &mut fastrand::Rng,
        control: &Control,
    ) -> Result<Option<Terms<F>>> {
        let values =
            self.towers.each_ref().map(|tower| tower.terms.iter().map(|term| field.integer(&term.1)).collect());
        Run { plan: self, field, rng, control }.interpolate(self.variables.len(), &values)
    }
}

struct Run<'a, F> {
    plan: &'a GcdScheme<'a>,
    field: &'a F,
    rng: &'a mut fastrand::Rng,
    control: &'a Control,
}

impl<F: Convolution> Run<'_, F> {
    /// The result in the main variable and the first `level` others, given the towers' values at that level.
    fn interpolate(&mut self, level: usize, values: &[Values<F>; 3]) -> Result<Option<Terms<F>>> {
        let (plan, field) = (self.plan, self.field);
        let Some(below) = level.checked_sub(1) else { return self.bottom(values) };
        let (variable, bound) = plan.variables[below];
        // Newton's scheme in monomial form: `sums` fit the points so far, at which `master` vanishes.
        let (mut sums, mut master) = (FxHashMap::<Monomial, Values<F>>::default(), vec![field.one()]);
        let (mut skeleton, mut failures) = (None, 0);
        while master.len() <= bound as usize + 1 {
            self.control.checkpoint()?;
            let at = field.random(self.rng);
            let powers = short::powers(field, &at, master.len() as u32);
            let gap = field.dot(&master, &powers);
            if field.is_zero(&gap) {
                if field.size().is_some_and(|size| size <= master.len().into()) {
                    return Ok(None);
                }
                continue;
            }
            let merged = [0, 1, 2].map(|i| plan.towers[i].levels[below].merge(field, &values[i], &at));
            let mut image =
                skeleton.as_ref().map(|skeleton| self.fill(skeleton, merged.clone())).transpose()?.flatten();
            if image.is_none() {
                image = self.interpolate(below, &merged)?;
                skeleton =
                    image.as_ref().filter(|_| below > 0 && bound > 0).and_then(|image| self.skeleton(below, image));
            }
            let Some(image) = image else {
                failures += 1;
                if master.len() == 1 || failures > 2 + bound {
                    return Ok(None);
                }
                continue;
            };
            image.iter().for_each(|term| _ = sums.entry(term.0).or_default());
            let (image, inverse, mut changed) = (FxHashMap::from_iter(image), field.inv(&gap), false);
            for (monomial, sum) in &mut sums {
                let error = field.sub(&image.get(monomial).cloned().unwrap_or_default(), &field.dot(sum, &powers));
                if !field.is_zero(&error) {
                    sum.resize(master.len(), field.zero());
                    field.add_scaled(sum, &field.mul(&error, &inverse), &master);
                    changed = true;
                }
            }
            if !changed {
                break;
            }
            master = short::times_linear(field, &master, &at);
        }
        let mut terms = Vec::new();
        sums.into_iter().for_each(|(monomial, sum)| self.spread(monomial, variable, sum, &mut terms));
        Ok(Some(terms))
    }

    /// Appends `monomial` times a polynomial in `variable`.
    fn spread(&self, monomial: Monomial, variable: usize, coefficients: Values<F>, terms: &mut Terms<F>) {
        let nonzero = coefficients.into_iter().zip(0..).filter(|(c, _)| !self.field.is_zero(c));
        terms.extend(nonzero.map(|(c, exponent)| (monomial | self.plan.layout.power(variable, exponent), c)));
    }

    fn bottom(&self, values: &[Values<F>; 3]) -> Result<Option<Terms<F>>> {
        let images = [0, 1, 2].map(|i| {
            let degrees = &self.plan.towers[i].degrees;
            let mut image = vec![self.field.zero(); degrees[0] + 1];
            degrees.iter().zip(&values[i]).for_each(|(&degree, value)| image[degree] = value.clone());
            image
        });
        Ok(self.univariate(images)?.map(|image| {
            let mut terms = Vec::new();
            self.spread(0, self.plan.main, image, &mut terms);
            terms
        }))
    }

    fn univariate(&self, [mut a, b, scale]: [Values<F>; 3]) -> Result<Option<Values<F>>> {
        let field = self.field;
        if field.is_zero(&a[a.len() - 1]) {
            return Ok(None);
        }
        let mut image = scaled_gcd(field, a.clone(), trimmed(b), self.control)?;
        if image.len() != self.plan.degree + 1 {
            return Ok(None);
        }
        short::make_monic(field, &mut image);
        if self.plan.cofactor {
            // The scale is the leading coefficient of `a`, which the quotient has already.
            return Ok(Some(short::divide(field, &mut a, &image)));
        }
        field.scale(&mut image, &scale[0]);
        Ok(Some(image))
    }

    fn skeleton(&mut self, level: usize, image: &Terms<F>) -> Option<Skeleton<F>> {
        let (plan, field) = (self.plan, self.field);
        let point: Values<F> = (0..level).map(|_| field.random(self.rng)).collect();
        let variables = plan.variables.iter().zip(&point);
        let powers: Vec<_> =
            variables.map(|(&(variable, bound), at)| (variable, short::powers(field, at, bound))).collect();
        let length = if plan.cofactor { plan.towers[0].degrees[0] - plan.degree } else { plan.degree } + 1;
        let mut groups = vec![Vec::new(); length];
        for &(monomial, _) in image {
            let factors =
                powers.iter().map(|(variable, powers)| &powers[plan.layout.exponent(monomial, *variable) as usize]);
            let node = factors.fold(field.one(), |node, factor| field.mul(&node, factor));
            groups[plan.layout.exponent(monomial, plan.main) as usize].push((monomial, node));
        }
        let images = groups.iter().map(Vec::len).max()? + 1;
        let system = |group| self.control.checkpoint().ok().and_then(|()| System::new(field, group));
        let systems = groups.into_iter().map(system).collect::<Option<_>>()?;
        let evaluators = plan.towers.each_ref().map(|tower| Evaluator::new(field, tower, &point, images));
        Some(Skeleton { evaluators, systems, images })
    }

    /// The image that has the skeleton's monomials, if there is one.
    fn fill(&self, skeleton: &Skeleton<F>, mut values: [Values<F>; 3]) -> Result<Option<Terms<F>>> {
        let mut columns = vec![Vec::with_capacity(skeleton.images); skeleton.systems.len()];
        for k in 0..skeleton.images {
            self.control.checkpoint()?;
            let images = [0, 1, 2].map(|i| skeleton.evaluators[i].image(self.field, &mut values[i], k));
            let Some(image) = self.univariate(images)? else { return Ok(None) };
            columns.iter_mut().zip(image).for_each(|(column, value)| column.push(value));
        }
        let mut terms = Vec::new();
        for (system, column) in skeleton.systems.iter().zip(&columns) {
            self.control.checkpoint()?;
            let Some(solved) = system.solve(self.field, column) else { return Ok(None) };
            terms.extend(solved);
        }
        Ok(Some(terms))
    }
}
