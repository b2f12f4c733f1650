//! What the command says about itself: limits, schema, completions and the manual page.

use clap_mangen::Man;
use recurra::{Control, Limit};

use crate::display::Page;

pub const SCHEMA: &str = include_str!("../../../../docs/request.schema.json");

pub fn limits(control: &Control) -> String {
    let mut page = Page::new(true);
    page.labelled(&Limit::all().map(|limit| (limit.name(), control.limit(limit).to_string())).collect::<Vec<_>>());
    page.line("Change one with --limit NAME=N, or with \"limits\" in a request.");
    page.finish()
}

pub fn completions(shell: clap_complete::Shell, mut whole: clap::Command) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut whole, "recurra", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// One page, with a section for each command that has options.
pub fn man_page(whole: &clap::Command) -> String {
    let mut page = roff(
        whole,
        &[Man::render_title, Man::render_name_section, Man::render_synopsis_section, Man::render_options_section],
    );
    page += &examples(whole);
    for command in whole.get_subcommands() {
        let command = command.clone().bin_name(format!("recurra {}", command.get_name())).disable_help_flag(true);
        page += &format!(".SH \"RECURRA {}\"\n", command.get_name().to_uppercase());
        let sections = roff(
            &command,
            &[Man::render_description_section, Man::render_synopsis_section, Man::render_options_section],
        );
        page += &sections.replace(".SH DESCRIPTION\n", "").replace(".SH ", ".SS ");
        page += &examples(&command);
    }
    page
}

type Section = fn(&Man, &mut dyn std::io::Write) -> std::io::Result<()>;

fn roff(command: &clap::Command, sections: &[Section]) -> String {
    let (man, mut text) = (Man::new(command.clone()), Vec::new());
    sections.iter().try_for_each(|section| section(&man, &mut text)).expect("memory takes any text");
    String::from_utf8_lossy(&text).into_owned()
}

/// Unfilled, so that each example keeps its line.
fn examples(command: &clap::Command) -> String {
    let escaped = |text: String| text.replace('-', "\\-").replace('\'', "\\(aq");
    command.get_after_help().map_or_else(String::new, |text| format!(".PP\n.nf\n{}\n.fi\n", escaped(text.to_string())))
}
