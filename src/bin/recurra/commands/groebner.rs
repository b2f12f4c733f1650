//! `recurra groebner`.

use std::path::{Path, PathBuf};

use clap::Args;
use recurra::groebner::{Problem, Want};
use recurra::{Control, Polynomial, Result, Ring};

use crate::display::basis::Module;
use crate::display::{self, Page};
use crate::files::{msolve, refusal};
use crate::input::{self, Polynomials};
use crate::settings::{FieldOptions, Output, RingOptions, picture_path};

/// Find the Gröbner basis of an ideal or a module
#[derive(Args)]
#[command(after_help = "\
Examples:
  recurra groebner 'x^2 + y^2 - 5, x*y - 2' --order lex
  recurra groebner ideal.txt --field 'GF(32003)' --reduce 'x^10*y'
  recurra groebner katsura.ms --want dimension,hilbert_series")]
pub struct Arguments {
    /// A file of generators, one a line or with commas between them, or one of msolve, or the generators themselves; - is standard input
    #[arg(value_name = "FILE", allow_hyphen_values = true)]
    file: PathBuf,
    /// Bring these polynomials to normal form, which is 0 for the members of the ideal
    #[arg(long, value_name = "POLYNOMIALS", allow_hyphen_values = true)]
    reduce: Vec<String>,
    /// Only these parts: groebner_basis, staircase, reduced, janet_like_basis, dimension, hilbert_series
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    want: Vec<Want>,
    #[command(flatten)]
    field: FieldOptions,
    #[command(flatten)]
    ring: RingOptions,
    /// Draw the staircase with its leading terms
    #[arg(long, value_name = "FILE.svg", value_parser = picture_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn answer(&self, control: &Control) -> Result<String> {
        let generators = read(&self.file, control)?;
        let ring = generators.ring(&self.field, &self.ring, control)?;
        let module = Module { ring: &ring, rank: generators.rank() };
        module.check_plot(self.plot.as_deref())?;

        let generators = generators.parse(&ring, control)?;
        if generators.is_empty() {
            return Err(refusal("there are no polynomials").at(input::name(&self.file)));
        }
        if self.want.contains(&Want::Reduced) && self.reduce.is_empty() {
            return Err(refusal("--want reduced: give the polynomials to reduce with --reduce"));
        }
        let mut problem = Problem::new(&ring, generators);
        if let Some(rank) = module.rank {
            problem = problem.with_components(rank);
        }
        let targets = self.targets(&ring, module.rank, control)?;
        if !self.want.is_empty() {
            problem = problem.with_want(self.want.iter().copied());
        } else if !self.output.json {
            // The series counts a staircase that is too large to list.
            problem = problem.with_want([Want::GroebnerBasis, Want::HilbertSeries]);
        }
        if !targets.is_empty() {
            problem = problem.with_reduce(targets.clone()).also(Want::Reduced);
        }
        if self.plot.is_some() {
            problem = problem.also(Want::GroebnerBasis);
        }

        let answer = problem.solve(control)?;
        let basis = answer.groebner_basis.as_deref().unwrap_or_default();
        module.plot(self.plot.as_deref(), input::title(&self.file), basis)?;
        if self.output.json {
            return answer.to_json(&ring, control);
        }
        let mut page = Page::new(self.output.full);
        display::groebner::write(&mut page, module, &answer, &targets, self.want.contains(&Want::HilbertSeries));
        Ok(page.finish())
    }

    fn targets(&self, ring: &Ring, rank: Option<usize>, control: &Control) -> Result<Vec<Polynomial>> {
        let mut targets = Vec::new();
        for text in &self.reduce {
            let given = Polynomials::of_text("--reduce".into(), text)?.expecting(rank);
            if given.rank() != rank {
                return Err(refusal(match rank {
                    Some(rank) => {
                        format!("--reduce: give elements with {rank} components each, as in [x, y]")
                    }
                    None => "--reduce: the generators are polynomials, but this is an element of a module".into(),
                }));
            }
            targets.extend(given.parse(ring, control)?);
        }
        Ok(targets)
    }
}

fn read(path: &Path, control: &Control) -> Result<Polynomials> {
    if !path.exists() && path.as_os_str() != "-" {
        return Polynomials::read(path, control);
    }
    let is_declared = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ms"));
    let (header, text) = input::with_text(path, control, |text| msolve::split(text, is_declared))?;
    let polynomials = Polynomials::of_text(input::name(path), &text)?;
    Ok(match header {
        Some(header) => polynomials.with_header(&header.characteristic, header.variables),
        None => polynomials,
    })
}
