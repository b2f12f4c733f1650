//! From a definition to a problem.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::Reader;
use super::{Definition, Text};
use crate::error::quoted;
use crate::multivariate::check_names;
use crate::multivariate::rational::{Layout, PolyRing};
use crate::system::{Expression, Names, Problem, Ranker, Want};
use crate::{Control, Error, Field, Order, Result};

impl Definition {
    /// Reads the equations. An error names the place and the cause.
    pub fn check(&self, control: &Control) -> Result<Problem> {
        if self.infers_names {
            return self.with_inferred_names(control)?.check(control);
        }
        if !self.initial.is_empty() || self.parts(&[]).contains(&Want::ClosedForms) {
            return Err(Error::input("initial values and closed forms need a recurrence::Problem"));
        }
        let field = self.prime_ring()?;
        field.require_field("a basis of a difference system")?;
        let names = self.names(&field)?;
        let layout = names.layout();
        layout.widening(&vec![1; layout.count()], &mut |layout| self.read(names.with_layout(layout), &field, control))
    }

    fn read(&self, names: Names, field: &Field, control: &Control) -> Result<Problem> {
        let functions: FxHashMap<&str, u32> = names.functions.iter().map(String::as_str).zip(0..).collect();
        let ranker = self.ranker(&names, &functions)?;

        let (variables, characteristic, invertible) =
            (names.variables(), field.characteristic(), self.invertible == Some(true));
        let ring = PolyRing::of_layout(names.layout(), &characteristic, control);
        let reader = Reader::new(&ring, &names, &variables, &functions);
        let equation = |text: &Text| {
            control.checkpoint()?;
            Expression::sorted(reader.equation(text)?, &ranker).raised(&ring).map_err(|error| text.blame(error))
        };
        let mut equations: Vec<Expression> = self.equations.iter().map(equation).collect::<Result<_>>()?;
        if let Some((before, family)) = &self.family {
            let identities = family.equations(&variables, &ranker, &ring).map_err(|error| error.at("the family"))?;
            let at = equations.len().min(*before);
            equations.splice(at..at, identities);
        }
        let reader = match invertible {
            true => reader,
            false => reader.without_negative_shifts("a negative shift can be reduced only if the system is invertible"),
        };
        let target =
            |text| control.checkpoint().and_then(|()| Ok(Expression::sorted(reader.expression(text)?, &ranker)));
        let reduce = self.reduce.iter().map(target).collect::<Result<_>>()?;
        let (algorithm, wanted) = (self.algorithm, self.parts(&Want::DEFAULT));
        let sampling = Default::default();
        Ok(Problem { names, characteristic, ranker, invertible, equations, reduce, algorithm, wanted, sampling })
    }

    pub(super) fn prime_ring(&self) -> Result<Field> {
        let field = self.field.clone().unwrap_or_else(Field::rationals);
        if field.degree() > 1 {
            return Err(Error::unsupported(format!("field: a system is over QQ or GF(p), not {field}")));
        }
        Ok(field)
    }

    pub(super) fn names(&self, field: &Field) -> Result<Names> {
        for (key, names) in [("indices", &self.indices), ("functions", &self.functions)] {
            if names.is_empty() {
                return Err(Error::input(format!("{key}: give at least one name")));
            }
        }
        if let Some(extra) = self.indices.iter().chain(&self.parameters).nth(Layout::MAX_VARIABLES) {
            return Err(
                extra.blame(Error::limit(format!("more than {} indices and parameters", Layout::MAX_VARIABLES)))
            );
        }
        let mut seen = FxHashSet::default();
        for name in self.indices.iter().chain(&self.functions).chain(&self.parameters) {
            check_names(std::slice::from_ref(&name.text), field).map_err(|error| name.blame(error))?;
            if !seen.insert(&name.text) {
                return Err(name.error(format!("{} is declared twice", quoted(&name.text))));
            }
        }
        let texts = |names: &[Text]| names.iter().map(|name| name.text.clone()).collect();
        Ok(Names::new(texts(&self.indices), texts(&self.functions), texts(&self.parameters)))
    }

    fn ranker(&self, names: &Names, functions: &FxHashMap<&str, u32>) -> Result<Ranker> {
        let order = match &self.order {
            Some(order) => Order::parse(&order.text, &names.indices).map_err(|error| order.blame(error))?,
            None => Order::grevlex(names.indices.len()),
        };
        let mut eliminated = vec![false; functions.len()];
        for name in &self.eliminate {
            let stranger = || name.error(format!("{} is not among the functions", quoted(&name.text)));
            eliminated[*functions.get(name.text.as_str()).ok_or_else(stranger)? as usize] = true;
        }
        Ok(Ranker::new(&order, self.ranking, &eliminated))
    }
}
