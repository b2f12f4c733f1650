//! `recurra annihilator`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use recurra::annihilator::{Problem, Want};
use recurra::sequence::Algorithm;
use recurra::{Control, Field, Result, Vector};

use crate::display::{self, Extras, Page, plot};
use crate::input::Sequences;
use crate::settings::{FieldOptions, Output, picture_path};
use crate::{files, output};

/// Find Norton's annihilator ideal of a sequence, or the intersection for several
#[derive(Args)]
#[command(after_help = "\
Examples:
  recurra annihilator --terms 1,0,0,1,1,0,1,0 --field 'GF(2)' --trace
  recurra annihilator --form 'x^-3*z^-1 + z^-4' --want minimal_basis,syzygies
  recurra annihilator long.txt --field 'GF(65521)' --want viable_pair --json")]
pub struct Arguments {
    #[command(flatten)]
    sequences: Sequences,
    /// An inverse form in x and z, in place of a sequence; may be repeated
    #[arg(long, allow_hyphen_values = true)]
    form: Vec<String>,
    #[command(flatten)]
    field: FieldOptions,
    /// auto, berlekamp-massey, half-gcd or norton
    #[arg(long, value_name = "NAME", default_value = "auto")]
    algorithm: Algorithm,
    /// What to compute besides the dimension
    #[arg(long, value_name = "PARTS", value_delimiter = ',', default_value = "groebner_basis")]
    want: Vec<Key>,
    /// Print the step table of Norton's algorithm
    #[arg(long)]
    trace: bool,
    /// Draw the staircase with its leading terms
    #[arg(long, value_name = "FILE.svg", value_parser = picture_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: files::Options,
}

#[derive(Clone, Copy, ValueEnum)]
#[value(rename_all = "snake_case")]
enum Key {
    Dimension,
    GroebnerBasis,
    #[value(alias = "auxiliary_polynomial")]
    ViablePair,
    #[value(aliases = ["form_vector", "degree_vector"])]
    MinimalBasis,
    Syzygies,
}

impl Arguments {
    pub fn answer(&self, control: &Control) -> Result<String> {
        let field = self.field.for_sequences(self.reading.reads_bits(), control)?;
        let problem =
            Problem::new(self.sequences(&field, control)?).with_algorithm(self.algorithm).with_want(self.parts());
        let answer = problem.solve(control)?;
        if let Some(path) = &self.plot {
            let title = plot::title("Staircase", self.sequences.title(), &field);
            output::save(path, &plot::staircase(&title, ["x", "z"], &[display::annihilator::outline(&answer)]))?;
        }
        let steps = answer
            .steps
            .as_ref()
            .map(|steps| display::annihilator::steps(&problem.sequences()[0], steps, control))
            .transpose()?;
        if self.output.json {
            let mut extras = Extras::default();
            steps.iter().for_each(|steps| extras.add_table("trace", steps));
            return Ok(extras.into_json(answer.to_json(control)?));
        }
        let mut page = Page::new(self.output.full);
        if let Some(steps) = steps {
            page.table(&steps);
            page.line("");
        }
        display::annihilator::write(&mut page, &answer, &field);
        Ok(page.finish())
    }

    fn sequences(&self, field: &Field, control: &Control) -> Result<Vec<Vector>> {
        let only_forms = self.sequences.is_empty() && !self.form.is_empty();
        let read = if only_forms { Vec::new() } else { self.sequences.read(field, &self.reading, control)? };
        let forms = self
            .form
            .iter()
            .map(|form| Vector::parse_inverse_form(field, form, control).map_err(|error| error.at("--form")));
        read.into_iter().map(|read| Ok(read.terms)).chain(forms).collect()
    }

    fn parts(&self) -> Vec<Want> {
        let wanted = self.want.iter().flat_map(|want| match want {
            Key::Dimension => &[][..],
            Key::GroebnerBasis => &[Want::GroebnerBasis],
            Key::ViablePair => &[Want::ViablePair],
            Key::MinimalBasis => &[Want::MinimalBasis],
            Key::Syzygies => &[Want::MinimalBasis, Want::Syzygies],
        });
        let mut parts: Vec<Want> = wanted.copied().collect();
        if self.plot.is_some() && !parts.contains(&Want::GroebnerBasis) {
            parts.push(Want::MinimalBasis);
        }
        parts.extend(self.trace.then_some(Want::Steps));
        parts
    }
}
