//! `recurra array`.

use std::path::PathBuf;

use clap::Args;
use recurra::array::{Algorithm, Answer, Problem, Table};
use recurra::{Control, Result, Ring, Vector, extend};

use crate::display::basis::Module;
use crate::display::{self, Extras, Page};
use crate::files::{self, refusal};
use crate::input;
use crate::settings::{FieldOptions, Output, RingOptions, picture_path, whole_number};

/// Find the relations of a table, a periodic array or a vector of arrays
#[derive(Args)]
#[command(after_help = "\
Examples:
  recurra array pascal.txt --box 8x8
  recurra array stirling.txt --triangle
  recurra array period.csv --periodic --field 'GF(7)' --entry 10^18,5
  recurra array cube.json --periodic --field 'GF(2)' --want linear_complexity
  recurra array syndromes.txt --field 'GF(16)' --order 'grlex(y,x)' --trace
  recurra array u.txt v.txt --components 2 --plot staircase.svg

Row i, column j of a file is the entry at x^i y^j. Rows may shorten.")]
#[command(mut_args(files::hide_sequence_option))]
pub struct Arguments {
    /// Rows of numbers, or nested lists in any dimension; the relations are common to all files
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Each file is one full period of an infinite array
    #[arg(long)]
    periodic: bool,
    /// Rows lengthen, and the entries past a row's end are zero
    #[arg(long)]
    triangle: bool,
    /// Every N files are the components of one vector, and the relations form a module
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    components: Option<u16>,
    #[command(flatten)]
    field: FieldOptions,
    #[command(flatten)]
    ring: RingOptions,
    /// auto, sakata or sweedler-taylor
    #[arg(long, value_name = "NAME", default_value = "auto")]
    algorithm: Algorithm,
    /// The keys of the JSON answer; linear_complexity alone skips the rest of the work
    #[arg(long, value_name = "KEYS", value_delimiter = ',', value_parser = ["relations", "staircase", "linear_complexity", "unique", "consistent", "evidence", "surplus"])]
    want: Vec<String>,
    /// Print the step table of Sakata's algorithm
    #[arg(long)]
    trace: bool,
    /// Predict all entries of a larger box, such as 10x10
    #[arg(long = "box", value_name = "SHAPE", value_delimiter = 'x', value_parser = side, action = clap::ArgAction::Set)]
    shape: Vec<usize>,
    /// Predict one entry, such as 1000,10^18; may be repeated
    #[arg(long, value_name = "INDEX", value_parser = index)]
    entry: Vec<Vec<u64>>,
    /// Draw the staircase with its leading terms
    #[arg(long, value_name = "FILE.svg", value_parser = picture_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: files::Options,
}

fn side(text: &str) -> Result<usize, &'static str> {
    whole_number(text).ok().and_then(|side| side.try_into().ok()).filter(|&side| side > 0).ok_or("write it like 10x10")
}

fn index(text: &str) -> Result<Vec<u64>, &'static str> {
    text.split(',').map(whole_number).collect()
}

impl Arguments {
    pub fn answer(&self, control: &Control) -> Result<String> {
        let field = self.field.or_rationals(control)?;
        let read = |path: &PathBuf| input::table(path, &field, &self.reading, self.triangle, control);
        let tables = self.files.iter().map(read).collect::<Result<Vec<_>>>()?;
        let ring = self.ring.ring(&Ring::standard(&field, tables[0].dimension()))?;
        let module = Module { ring: &ring, rank: self.components.map(usize::from) };
        module.check_plot(self.plot.as_deref())?;
        let predicts = !self.shape.is_empty() || !self.entry.is_empty();
        if predicts && tables.len() > module.rank.unwrap_or(1) {
            return Err(refusal("--box and --entry take one array, or one vector of arrays"));
        }
        let only_complexity = self.want == ["linear_complexity"] && !predicts && self.plot.is_none();
        let problem = problem(module, tables)?
            .with_periodic(self.periodic)
            .with_algorithm(self.algorithm)
            .with_want((!only_complexity).then_some(recurra::array::Want::Relations));
        let steps = self.trace.then(|| problem.trace(control).map_err(|error| error.at("--trace"))).transpose()?;
        let steps = steps.map(|steps| display::array::steps(module, &steps));
        let answer = problem.solve(control)?;
        module.plot(self.plot.as_deref(), input::title(&self.files[0]), &answer.relations)?;
        let mut extras = Extras::default();
        let (boxed, entries) = self.predictions(&problem, &answer, &mut extras, control)?;
        if self.output.json {
            steps.iter().for_each(|steps| extras.add_table("trace", steps));
            for (key, shape, components) in
                [("box", &self.shape[..], &boxed), ("values", &[self.entry.len()], &entries)]
            {
                let shape = [module.rank.as_slice(), shape].concat();
                components
                    .iter()
                    .for_each(|components| extras.add_elements(key, &shape, components.iter().flat_map(Vector::iter)));
            }

            let want: Vec<&str> = self.want.iter().map(String::as_str).collect();
            return Ok(extras.into_json(if want.is_empty() {
                answer.to_json(control)?
            } else {
                answer.to_json_with(&want, control)?
            }));
        }
        let mut page = Page::new(self.output.full);
        if let Some(steps) = steps {
            page.table(&steps);
            page.line("");
        }
        if only_complexity {
            page.line(display::array::complexity(module, &answer));
        } else {
            display::array::write(&mut page, module, &answer, self.periodic);
        }
        boxed.iter().for_each(|boxed| display::array::boxes(&mut page, module, &self.shape, boxed));
        entries.iter().for_each(|entries| display::array::far_entries(&mut page, module, &self.entry, entries));
        Ok(page.finish())
    }

    /// The box and the single entries, each with one vector a component.
    fn predictions(
        &self,
        problem: &Problem,
        answer: &Answer,
        extras: &mut Extras,
        control: &Control,
    ) -> Result<(Predicted, Predicted)> {
        let mut warning = None;
        let mut predict = |flag: &str, choose: &dyn Fn(extend::Problem) -> extend::Problem| {
            let solved =
                extend::Problem::from_answer(problem, answer, 0).and_then(|problem| choose(problem).solve(control));
            let solved = solved.map_err(|error| error.at(flag))?;
            warning = warning.take().or(solved.warning);
            Ok(solved.values)
        };
        let origin = vec![0; self.shape.len()];
        let boxed = (!self.shape.is_empty())
            .then(|| predict("--box", &|problem| problem.block(&origin, &self.shape)))
            .transpose()?;
        let entries = (!self.entry.is_empty())
            .then(|| predict("--entry", &|problem| problem.at(self.entry.clone())))
            .transpose()?;
        warning.into_iter().for_each(|warning| extras.warn(warning));
        Ok((boxed, entries))
    }
}

type Predicted = Option<Vec<Vector>>;

fn problem(module: Module, tables: Vec<Table>) -> Result<Problem> {
    let Some(rank) = module.rank else { return Ok(Problem::arrays(module.ring, tables)) };
    if !tables.len().is_multiple_of(rank) {
        return Err(refusal(format!("--components: {} files do not make vectors of {rank}", tables.len())));
    }
    Ok(Problem::vectors(module.ring, tables.chunks(rank).map(<[Table]>::to_vec).collect()))
}
