//! `recurra integrals`.

use std::path::{Path, PathBuf};

use clap::Args;
use recurra::family::{self, Definition};
use recurra::integrals::{Problem, Want};
use recurra::{Control, Result, system};

use crate::display::{self, Page};
use crate::files::{self, refusal};
use crate::settings::{Delivery, FieldOptions};
use crate::{input, kira, output};

/// Reduce loop integrals at whole-number indices to master integrals
#[derive(Args)]
#[command(after_help = "\
Examples:
  recurra integrals kite.rec --reduce 'J(1,1,1,1,1)'
  recurra integrals box.rec --dots 1 --rank 2 --set s=1 --export form
  recurra integrals config --list integrals --preferred masters --export mathematica
  recurra integrals sunrise.rec --want masters,differential_equations

A family file:
  loop momenta: k, l
  external momenta: p
  propagators: k^2, l^2, (k + p)^2, (l + p)^2, (k - l)^2
  scalar products: p^2 = s
  top sector: 1, 1, 1, 1, 1
  reduce: J(1,1,1,1,2)")]
pub struct Arguments {
    /// A family file, - for standard input, or the folder of Kira's integralfamilies.yaml and kinematics.yaml
    file: PathBuf,
    /// Which of Kira's families, if there are several
    #[arg(long, value_name = "NAME")]
    family: Option<String>,
    #[command(flatten)]
    targets: Targets,
    #[command(flatten)]
    field: FieldOptions,
    /// Give only these parts [default: masters,reduced,evidence]
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    want: Vec<Want>,
    /// Give these too: targets, differential_equations
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    also: Vec<Want>,
    #[command(flatten)]
    delivery: Delivery,
}

#[derive(Args)]
struct Targets {
    /// Reduce this integral, or sum of integrals, too; may be repeated
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    reduce: Vec<String>,
    /// Reduce the integrals of this list, as Kira or FIRE writes it; may be repeated
    #[arg(long, value_name = "FILE")]
    list: Vec<PathBuf>,
    /// Reduce all integrals with at most so many dots [default with --rank: 0]
    #[arg(long, value_name = "N")]
    dots: Option<u32>,
    /// Reduce all integrals with numerators of at most this degree [default with --dots: 0]
    #[arg(long, value_name = "N")]
    rank: Option<u32>,
    /// Take the integrals of this list as masters
    #[arg(long, value_name = "FILE")]
    preferred: Option<PathBuf>,
    /// Give an invariant or the dimension a value
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',')]
    set: Vec<String>,
    /// Keep masters apart that a symmetry makes equal
    #[arg(long)]
    no_symmetries: bool,
}

/// The options that `recurra system` has too.
pub struct Shared<'a> {
    pub field: &'a FieldOptions,
    pub delivery: &'a Delivery,
}

impl Arguments {
    pub fn answer(&self, control: &Control) -> Result<String> {
        let Targets { reduce, list, dots, rank, preferred, set, no_symmetries } = &self.targets;
        let job =
            kira::folder(&self.file).map(|folder| kira::read(folder, self.family.as_deref(), control)).transpose()?;
        let mut definition = match &job {
            Some(job) => job.definition.clone(),
            None if self.family.is_some() => {
                return Err(refusal("--family chooses among Kira's; give the folder of its files"));
            }
            None => input::with_text(&self.file, control, |text| Definition::parse(text, control))?,
        };
        definition = definition.with_reduce(items(reduce)).with_values(set);
        let text = |path: &Path| input::with_text(path, control, |text| Ok(text.to_owned()));
        for path in list {
            definition = definition.with_list(&text(path)?, &input::name(path), control)?;
        }
        if let Some(path) = preferred {
            definition = definition.with_preferred_list(&text(path)?, &input::name(path), control)?;
        }
        let is_listed =
            |message: &str| list.iter().chain(preferred).any(|path| message.starts_with(&input::name(path)));
        let placed = |error: recurra::Error| {
            if is_listed(error.message()) { error } else { files::placed(input::name(&self.file), &error) }
        };
        let mut problem = definition.check(control).map_err(placed)?;
        if let Some(job) = &job {
            problem = job.restrict(problem);
        }
        if dots.is_some() || rank.is_some() {
            problem = problem.with_all_up_to(dots.unwrap_or(0), rank.unwrap_or(0));
        }
        if *no_symmetries {
            problem = problem.with_symmetries(false);
        }
        Shared { field: &self.field, delivery: &self.delivery }.answer(problem, &self.want, &self.also, control)
    }
}

impl Shared<'_> {
    /// The answer to `recurra system`, if its text and targets are those of a family at whole-number indices.
    pub fn answer_for_system(
        &self,
        text: &str,
        placed: &dyn Fn(recurra::Error) -> recurra::Error,
        reduce: &[String],
        [want, also]: [&[system::Want]; 2],
        control: &Control,
    ) -> Result<Option<String>> {
        if !Definition::is_meant(text, reduce, control) {
            return Ok(None);
        }
        let part = |part: &system::Want| match part {
            system::Want::Masters => Ok(Want::Masters),
            system::Want::Reduced => Ok(Want::Reduced),
            _ => Err(refusal(
                "at whole-number indices only masters and reduced can be wanted; see `recurra help integrals`",
            )),
        };
        let parts = |parts: &[system::Want]| parts.iter().map(part).collect::<Result<Vec<_>>>();
        let problem = Definition::parse(text, control)
            .and_then(|definition| definition.with_reduce(items(reduce)).check(control));
        self.answer(problem.map_err(placed)?, &parts(want)?, &parts(also)?, control).map(Some)
    }

    fn answer(&self, mut problem: Problem, want: &[Want], also: &[Want], control: &Control) -> Result<String> {
        problem = self.field.given(control)?.into_iter().fold(problem, Problem::with_field);
        problem = self.delivery.checkpoint.iter().fold(problem, Problem::with_checkpoint);
        if !want.is_empty() {
            problem = problem.with_want(want.iter().copied());
        }
        let answer = also.iter().copied().fold(problem, Problem::also).solve(control)?;
        if output::is_silent() {
            return Ok(String::new());
        }
        if self.delivery.output.json {
            return family::to_json(&answer, control);
        }
        if let Some(format) = self.delivery.export {
            return family::export(&answer, format, control);
        }
        let mut page = Page::new(self.delivery.output.full);
        display::integrals::write(&mut page, &answer);
        Ok(page.finish())
    }
}

/// What stands between the commas that no bracket encloses.
pub fn items(texts: &[String]) -> impl Iterator<Item = &str> {
    texts.iter().flat_map(|text| {
        let mut depth = 0;
        text.split(move |c: char| {
            depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
            c == ',' && depth == 0
        })
    })
}
