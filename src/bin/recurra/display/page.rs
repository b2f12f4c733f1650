//! Text for people. On a terminal, long lines and long lists are cut short.

use std::fmt::Display;

use crate::output;

const LONGEST_LINE: usize = 600;
const LONGEST_LIST: usize = 40;

pub struct Page {
    text: String,
    is_brief: bool,
    was_cut: bool,
}

impl Page {
    pub fn new(is_full: bool) -> Self {
        Self::brief_if(!is_full && output::is_terminal())
    }

    fn brief_if(is_brief: bool) -> Self {
        Self { text: String::new(), is_brief, was_cut: false }
    }

    pub fn line(&mut self, line: impl Display) {
        let line = line.to_string();
        if self.is_brief && line.len() > LONGEST_LINE {
            let (start, end) = ends(&line);
            let omitted = line.len() - start.len() - end.len();
            self.text += &format!("{start} ... ({omitted} more characters) ... {end}");
            self.was_cut = true;
        } else {
            self.text += line.trim_end();
        }
        self.text.push('\n');
    }

    /// Values after their labels, aligned.
    pub fn labelled(&mut self, values: &[(&str, String)]) {
        let width = values.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
        values.iter().for_each(|(label, value)| self.line(format_args!("{label:width$}  {value}")));
    }

    /// One line for each number below `count`. Lines that are cut are never made.
    pub fn lines(&mut self, count: usize, line: impl Fn(usize) -> String) {
        let (first, last) = (LONGEST_LIST / 2, LONGEST_LIST / 4);
        if !self.is_brief || count <= LONGEST_LIST {
            return (0..count).for_each(|number| self.line(line(number)));
        }
        (0..first).for_each(|number| self.line(line(number)));
        self.line(format_args!("  ... ({} more lines)", count - first - last));
        (count - last..count).for_each(|number| self.line(line(number)));
        self.was_cut = true;
    }

    /// A title, and the items indented below it.
    pub fn list<T>(&mut self, title: &str, items: &[T], show: impl Fn(&T) -> String) {
        self.line(title);
        self.lines(items.len(), |number| format!("  {}", show(&items[number])));
    }

    /// Columns as wide as their widest cell, except that the last runs on. A cell may have several lines.
    pub fn table(&mut self, rows: &[Vec<String>]) {
        const WIDEST: usize = 60;
        let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
        let width = |column: usize| {
            rows.iter()
                .filter_map(|row| row.get(column))
                .flat_map(|cell| cell.lines())
                .map(|line| line.chars().count())
                .max()
        };
        let widths: Vec<usize> = (0..columns).map(|column| width(column).unwrap_or(0).min(WIDEST)).collect();
        let height = |row: &Vec<String>| row.iter().map(|cell| cell.lines().count()).max().unwrap_or(0).max(1);
        let lines: Vec<(&Vec<String>, usize)> =
            rows.iter().flat_map(|row| (0..height(row)).map(move |line| (row, line))).collect();
        self.lines(lines.len(), |number| {
            let (row, line) = lines[number];
            row.iter()
                .zip(&widths)
                .map(|(cell, &width)| format!("{:width$}  ", cell.lines().nth(line).unwrap_or("")))
                .collect()
        });
    }

    pub fn finish(mut self) -> String {
        if self.was_cut {
            self.line("Cut short for the terminal; --full, --json or a redirection gives all of it.");
        }
        self.text
    }
}

/// The start and the end of a long line, broken between terms where it has any.
fn ends(line: &str) -> (&str, &str) {
    let start = &line[..line.floor_char_boundary(LONGEST_LINE / 3)];
    let end = &line[line.floor_char_boundary(line.len() - LONGEST_LINE / 6)..];
    let breaks = [" + ", " - ", ", "];
    let last_break = breaks.iter().filter_map(|mark| start.rfind(mark).map(|at| at + mark.len() - 1)).max();
    let first_break = breaks.iter().filter_map(|mark| end.find(mark).map(|at| at + usize::from(*mark != ", "))).min();
    (&start[..last_break.unwrap_or(start.len())], &end[first_break.unwrap_or(0)..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_the_ends_of_a_long_answer() {
        let sum = (0..1000).map(|power| format!("x^{power}")).collect::<Vec<_>>().join(" + ");
        let write = |is_brief| {
            let mut page = Page::brief_if(is_brief);
            page.line(&sum);
            page.lines(1000, |number| number.to_string());
            page.finish()
        };
        let brief = write(true);
        assert!(brief.starts_with("x^0 + x^1 + ") && brief.contains(" + ... (") && brief.contains("+ x^999\n0\n"));
        assert!(
            brief.contains("\n19\n  ... (970 more lines)\n990\n") && brief.contains("--full") && brief.len() < 1000
        );
        assert_eq!(write(false).lines().count(), 1001);
        assert!(write(false).starts_with(&sum));
    }
}
