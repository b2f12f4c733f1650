//! `recurra kernel`.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};
use recurra::kernel::{Algorithm, Problem};
use recurra::{Control, Field, Order, Result, Ring, Vector};

use crate::display::Page;
use crate::display::basis::Module;
use crate::display::words::counted;
use crate::files::{self, Array, Nested, refusal};
use crate::input::{self, Polynomials};
use crate::settings::{FieldOptions, Output, RingOptions, picture_path};

/// Find the ideal of points or of commuting matrices, or change the order of a basis
#[derive(Args)]
#[command(group = ArgGroup::new("map").required(true), after_help = "\
Examples:
  recurra kernel --points points.csv --order lex --plot staircase.svg
  recurra kernel --matrices mx.txt my.txt --vector v.txt --field 'GF(7)'
  recurra kernel --basis basis.txt --basis-order grevlex --order lex")]
#[command(mut_args(files::hide_sequence_option))]
pub struct Arguments {
    /// The polynomials that vanish on these points, one a row; a header names the variables
    #[arg(long, value_name = "FILE", group = "map")]
    points: Option<PathBuf>,
    /// The polynomials f with f(M) = 0, for commuting matrices: a file for each, or one of nested lists
    #[arg(long, value_name = "FILE", group = "map", num_args = 1..)]
    matrices: Vec<PathBuf>,
    /// With --matrices: those with f(M)v = 0
    #[arg(long, value_name = "FILE", conflicts_with_all = ["points", "basis"])]
    vector: Option<PathBuf>,
    /// With --matrices: the module of relations among these vectors, one a row
    #[arg(long, value_name = "FILE", conflicts_with_all = ["points", "basis", "vector"])]
    vectors: Option<PathBuf>,
    /// The same ideal as this Gröbner basis, one polynomial a line or with commas between them
    #[arg(long, value_name = "FILE", group = "map")]
    basis: Option<PathBuf>,
    /// The order that --basis is a Gröbner basis for
    #[arg(long, value_name = "ORDER", default_value = "grevlex", conflicts_with_all = ["points", "matrices"])]
    basis_order: String,
    /// Do not check that --basis is a Gröbner basis
    #[arg(long, conflicts_with_all = ["points", "matrices"])]
    trusted: bool,
    #[command(flatten)]
    field: FieldOptions,
    #[command(flatten)]
    ring: RingOptions,
    /// auto or sweedler-taylor
    #[arg(long, value_name = "NAME", default_value = "auto")]
    algorithm: Algorithm,
    /// Draw the staircase with its leading terms
    #[arg(long, value_name = "FILE.svg", value_parser = picture_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: files::Options,
}

impl Arguments {
    pub fn answer(&self, control: &Control) -> Result<String> {
        let field = self.field.or_rationals(control)?;
        let (source, (problem, ring)) = match (&self.points, &self.basis) {
            (Some(path), _) => (path, self.points(path, &field, control)?),
            (_, Some(path)) => (path, self.basis(path, control)?),
            _ => (&self.matrices[0], self.matrices(&field, control)?),
        };
        Module { ring: &ring, rank: None }.check_plot(self.plot.as_deref())?;
        let answer = problem.with_algorithm(self.algorithm).solve(control)?;
        let module = Module { ring: &ring, rank: answer.components };
        module.plot(self.plot.as_deref(), input::title(source), &answer.groebner_basis)?;
        if self.output.json {
            return answer.to_json(&ring, control);
        }
        let mut page = Page::new(self.output.full);
        page.list("reduced Gröbner basis", &answer.groebner_basis, |element| module.element(element));
        module.write_staircase(&mut page, &answer.groebner_basis, &answer.staircase);
        let elements = counted(answer.groebner_basis.len(), "element");
        let field = ring.field();
        page.line(format_args!("{elements} over {field}; the quotient has dimension {}.", answer.staircase.len()));
        Ok(page.finish())
    }

    fn points(&self, path: &Path, field: &Field, control: &Control) -> Result<(Problem, Ring)> {
        let read = |array: Array| Ok((rows(array.entries)?, array.names));
        let (points, names) = input::array(path, field, &self.reading, control, read)?;
        let count = points[0].len();
        if let Some(names) = names.as_ref().filter(|names| names.len() > count) {
            let cause = format!("the header names {} coordinates, but the first point has {count}", names.len());
            return Err(refusal(cause).at(input::name(path)));
        }
        let named = names.and_then(|names| Ring::new(field, names, Order::grevlex(count)).ok());
        let ring = self.ring.ring(&named.unwrap_or_else(|| Ring::standard(field, count)))?;
        Ok((Problem::points(&ring, points), ring))
    }

    fn matrices(&self, field: &Field, control: &Control) -> Result<(Problem, Ring)> {
        let read = |array: Array| {
            let matrices = match array.entries {
                Nested::List(items) if matches!(items[0], Nested::List(_)) => items,
                matrix => vec![matrix],
            };
            let rows: Option<Vec<_>> = matrices.into_iter().map(Nested::into_rows).collect();
            rows.ok_or_else(|| refusal("expected a matrix as rows of numbers, or a list of matrices"))
        };
        let mut matrices = Vec::new();
        for path in &self.matrices {
            matrices.extend(input::array(path, field, &self.reading, control, read)?);
        }
        let ring = self.ring.ring(&Ring::standard(field, matrices.len()))?;
        let problem = Problem::matrices(&ring, matrices);
        Ok(match (&self.vector, &self.vectors) {
            (Some(path), _) => (problem.on_vector(input::sequence(path, field, &self.reading, control)?.terms), ring),
            (_, Some(path)) => {
                let vectors = input::array(path, field, &self.reading, control, |array| rows(array.entries))?;
                (problem.on_vectors(vectors), ring)
            }
            _ => (problem, ring),
        })
    }

    fn basis(&self, path: &Path, control: &Control) -> Result<(Problem, Ring)> {
        let basis = Polynomials::read(path, control)?;
        let ring = basis.ring(&self.field, &self.ring, control)?;
        let order = Order::parse(&self.basis_order, ring.variables()).map_err(|error| error.at("--basis-order"))?;
        let source = Ring::new(ring.field(), ring.variables().to_vec(), order)?;
        let problem = Problem::change_of_order(&ring, &source, basis.parse(&source, control)?);
        Ok((basis.rank().into_iter().fold(problem, Problem::with_components).with_trusted(self.trusted), ring))
    }
}

fn rows(entries: Nested) -> Result<Vec<Vector>> {
    entries.into_rows().ok_or_else(|| refusal("expected rows of numbers, or a list of lists"))
}
