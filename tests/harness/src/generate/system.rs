//! Difference systems. Random equations with variable coefficients nearly always force every function to vanish, so
//! most of these start as a system that has solutions, and are then disguised.

use super::family::family;
use super::ring::{self, monomial};
use crate::Source;
use recurra::first_primes;
use recurra_reference::algebra::{Element, Polynomial, Ring, Term};
use recurra_reference::tasks::system::{self, apply};
use serde_json::{Value, json};

/// A request, and the keys that it may ask for besides the usual ones.
pub fn system(source: &mut Source) -> (Value, Vec<&'static str>) {
    let seed = source.below(256) as u64;
    let is_family = source.one_in(5);
    let mut request = if is_family { family(source) } else { equations(source, seed) };
    request["seed"] = json!(seed);
    let mut keys = vec!["janet_basis", "hilbert_series"];
    keys.extend(request.get("reduce").map(|_| "reduced"));
    // Either of the last two turns sampling off. The identities of a family have no stated numbering for cofactors.
    keys.extend((source.one_in(8) && !is_family).then_some("cofactors"));
    keys.extend(source.one_in(if keys.contains(&"cofactors") { 2 } else { 6 }).then_some("divisors"));
    (request, keys)
}

fn equations(source: &mut Source, seed: u64) -> Value {
    let mut request = declarations(source);
    let ring = system::ring(&request).expect("valid declarations");
    let mut constants = ["1", "-1", "1", "-1", "2", "-3"].map(str::to_owned).to_vec();
    constants.extend(first_primes(seed).take(1).map(|unlucky| unlucky.to_string()));
    if request.get("parameters").is_some() {
        constants.extend(["q", "q + 1"].map(str::to_owned));
    }
    let mut maker = Maker { ring: &ring, source, constants };
    let invertible = maker.source.one_in(3);
    // Invertible shifts are sampled only with finitely many masters.
    let mut equations = if invertible && !maker.source.one_in(3) { maker.finite() } else { maker.equations() };
    maker.disguise(&mut equations);
    request["equations"] = equations.iter().map(|f| maker.print(f)).collect();

    if invertible {
        request["invertible"] = json!(true);
    }
    if maker.source.one_in(2) {
        request["reduce"] = (0..2).map(|_| ring.print(&maker.expression(invertible))).collect();
    }
    request
}

fn declarations(source: &mut Source) -> Value {
    let fields =
        ["QQ", "QQ", "QQ", "GF(2)", "GF(3)", "GF(101)", "GF(32003)", "GF(2147483647)", "GF(2305843009213693951)"];
    let indices = ["n", "k", "m"].map(str::to_owned)[..source.pick(&[1, 2, 2, 2, 3])].to_vec();
    let functions = &["f", "g", "u"][..source.pick(&[1, 1, 1, 2, 2, 3])];
    let order = ring::order(source, &indices);
    let mut request =
        json!({"field": source.pick(&fields), "indices": indices, "functions": functions, "order": order});
    if source.one_in(3) {
        request["parameters"] = json!(["q"]);
    }
    if source.one_in(3) {
        request["ranking"] = json!("elimination");
    }
    if source.one_in(5) {
        request["eliminate"] = json!([source.pick(functions)]);
    }
    request
}

struct Maker<'a, 'bytes> {
    ring: &'a Ring,
    source: &'a mut Source<'bytes>,
    constants: Vec<String>,
}

impl Maker<'_, '_> {
    fn equations(&mut self) -> Vec<Polynomial> {
        let (indices, functions) = (self.ring.variables.len(), self.ring.functions.len());
        let count = self.source.range(1..=indices + functions - 1);
        match self.source.below(6) {
            0 => (0..count.min(3)).map(|_| self.equation(1, Self::coefficient)).collect(),
            1 => (0..count).map(|_| self.binomial()).collect(),
            2 => self.finite(),
            3 => (0..count + 1).map(|_| self.equation(3, Self::constant)).collect(),
            _ => {
                let constant: Vec<_> = (0..count).map(|_| self.equation(2, Self::constant)).collect();
                self.twisted(&constant)
            }
        }
    }

    fn equation(&mut self, degree: usize, coefficient: fn(&mut Self) -> Element) -> Polynomial {
        let ring = self.ring;
        ring.sum((0..self.source.range(2..=4)).map(|_| (self.term(degree), coefficient(self))))
    }

    /// Toric ideals have gaps between their degrees, where Janet-like and Janet bases differ.
    fn binomial(&mut self) -> Polynomial {
        let ring = self.ring;
        ring.sub(ring.term(self.term(7)), &ring.term(self.term(5)))
    }

    /// A system with finitely many masters.
    fn finite(&mut self) -> Vec<Polynomial> {
        let separated = self.separated();
        if self.source.one_in(2) { self.twisted(&separated) } else { separated }
    }

    /// For each function one recurrence in each index, with coefficients in that index only.
    fn separated(&mut self) -> Vec<Polynomial> {
        let (ring, mut equations) = (self.ring, Vec::new());
        for component in 1..=ring.functions.len() {
            for (index, name) in ring.variables.iter().enumerate() {
                let shifts = 0..=self.source.pick(&[1, 1, 2]);
                equations.push(ring.sum(shifts.map(|shift| {
                    let text = format!("{} * {name} + {}", self.source.below(2), self.source.signed(2));
                    (ring.unit(component).raised(index, shift), self.read(&text))
                })));
            }
        }
        equations
    }

    fn twisted(&mut self, equations: &[Polynomial]) -> Vec<Polynomial> {
        let gauge = self.linear_form();
        equations.iter().map(|f| self.twist(f, &gauge)).collect()
    }

    /// The equation for f / Gamma(form), which has as many solutions.
    fn twist(&self, f: &Polynomial, form: &Element) -> Polynomial {
        let field = &self.ring.field;
        self.ring.sum(f.terms().iter().map(|(term, coefficient)| {
            let (mut factor, end) = (form.clone(), field.shift(form, &term.exponents));
            let mut product = coefficient.clone();
            while factor != end {
                product = field.mul(&product, &factor);
                factor = field.add(&factor, &field.one());
            }
            (term.clone(), product)
        }))
    }

    /// Steps that keep the solutions, or change them in a way that one feature must notice.
    fn disguise(&mut self, equations: &mut Vec<Polynomial>) {
        let ring = self.ring;
        for _ in 0..self.source.below(4) {
            let (i, j) = (self.source.below(equations.len()), self.source.below(equations.len()));
            let operator = ring.sum([(monomial(self.source, ring, 1), self.coefficient())]);
            let multiple = apply(ring, &operator, &equations[j]);
            match self.source.below(8) {
                0..=2 if i != j => equations[i] = ring.add(equations[i].clone(), multiple),
                0 => equations.push(multiple),
                1..=3 => equations[j] = multiple,
                4 => equations[j] = apply(ring, &self.backward(), &equations[j]),
                5 => equations[j] = ring.add(equations[j].clone(), ring.constant(self.coefficient())),
                6 => self.add_particular_solution(equations),
                _ => equations[j] = ring.scale(&ring.field.inverse(&self.linear_form()), &equations[j]),
            }
        }
        self.source.shuffle(equations);
    }

    /// Free terms that do not contradict each other: those that arise when a known function is added to an unknown.
    fn add_particular_solution(&mut self, equations: &mut [Polynomial]) {
        let (ring, known) = (self.ring, self.ring.constant(self.coefficient()));
        for equation in equations {
            let operator = ring.components(equation, 2).swap_remove(1);
            *equation = ring.add(equation.clone(), apply(ring, &operator, &known));
        }
    }

    fn expression(&mut self, invertible: bool) -> Polynomial {
        let f = if self.source.one_in(2) { self.ring.term(self.term(3)) } else { self.equation(2, Self::coefficient) };
        if invertible && self.source.one_in(2) { self.ring.mul(&self.backward(), &f) } else { f }
    }

    fn backward(&mut self) -> Polynomial {
        let ring = self.ring;
        ring.term(ring.unit(0).times(&ring.unit(0).over(&monomial(self.source, ring, 2))))
    }

    fn term(&mut self, degree: usize) -> Term {
        Term { component: self.source.range(1..=self.ring.functions.len()), ..monomial(self.source, self.ring, degree) }
    }

    fn constant(&mut self) -> Element {
        let text = self.source.pick(&self.constants);
        self.read(&text)
    }

    fn coefficient(&mut self) -> Element {
        if self.source.one_in(2) { self.constant() } else { self.linear_form() }
    }

    /// One or two indices plus a constant.
    fn linear_form(&mut self) -> Element {
        let mut indices = self.ring.variables.clone();
        self.source.shuffle(&mut indices);
        indices.truncate(self.source.pick(&[1, 1, 2]));
        let constant = if self.source.one_in(2) { self.constant() } else { self.ring.field.zero() };
        self.ring.field.add(&self.read(&indices.join(" + ")), &constant)
    }

    fn read(&self, text: &str) -> Element {
        self.ring.field.read(text).expect("a coefficient")
    }

    /// Half of the equations have two sides.
    fn print(&mut self, f: &Polynomial) -> String {
        let ring = self.ring;
        if f.is_zero() || self.source.one_in(2) {
            return ring.print(f);
        }
        let left = ring.sum(f.terms()[f.terms().len() / 2..].to_vec());
        format!("{} = {}", ring.print(&left), ring.print(&ring.sub(left.clone(), f)))
    }
}
