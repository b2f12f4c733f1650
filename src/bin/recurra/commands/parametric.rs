//! `--parameters`, of `recurra sequence` and `recurra guess`: terms with symbols in them, which go through a request.

use clap::Args;
use recurra::{Control, Field, Result};
use serde_json::{Value, json};

use crate::display::{self, Page};
use crate::settings::Output;

#[derive(Args)]
pub struct Parameters {
    /// The terms are rational functions of these names; commas or lines then separate them
    #[arg(long, value_name = "t,q", value_delimiter = ',', conflicts_with_all = ["column", "format", "next", "term"])]
    parameters: Vec<String>,
}

impl Parameters {
    pub fn are_given(&self) -> bool {
        !self.parameters.is_empty()
    }

    /// Completes the request, in which a null stands for a default, and shows its answer.
    pub fn answer(&self, mut request: Value, field: &Field, output: &Output, control: &Control) -> Result<String> {
        request["parameters"] = json!(self.parameters);
        request["field"] = field.to_string().into();
        request["modulus"] = field.modulus().into();
        request.as_object_mut().expect("a request").retain(|_, value| !value.is_null());
        let response = recurra::run_with(&request.to_string(), control);
        if let Some(error) = response.error {
            return Err(error);
        }
        if output.json {
            return Ok(response.json);
        }
        let answer = serde_json::from_str(&response.json).expect("an answer is JSON");
        let mut page = Page::new(output.full);
        display::parametric::write(&mut page, &answer, &format!("{field}({})", self.parameters.join(", ")));
        Ok(page.finish())
    }
}
