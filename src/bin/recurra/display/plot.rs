//! Pictures in SVG: a complexity profile beside n/2, and a staircase with its leading terms.

use recurra::Field;
use svg::Document;
use svg::node::element::path::Data;
use svg::node::element::{Circle, Group, Line, Path, Rectangle, Text, Title};

use super::staircase::Outline;

const INK: &str = "#24292f";
const FAINT: &str = "#d8dee4";
const GREY: &str = "#6e7781";
const BLUE: &str = "#0b61c4";
const PALE_BLUE: &str = "#b6d4f7";
const ORANGE: &str = "#c2410c";

const LEFT: f64 = 72.0;
const TOP: f64 = 64.0;
const RIGHT: f64 = 56.0;
const BOTTOM: f64 = 52.0;

pub fn title(picture: &str, file: Option<String>, field: &Field) -> String {
    format!("{picture}{} over {field}", file.map_or_else(String::new, |name| format!(" of {name}")))
}

/// The complexity after each term.
pub fn profile(title: &str, profile: &[usize]) -> String {
    /// More steps than this are finer than any screen.
    const STEPS: usize = 2000;
    let (length, last) = (profile.len() as f64, profile.last().map_or(0.0, |&last| last as f64));
    let frame = Frame { size: (600.0, 300.0), range: (length, last.max(length / 2.0).max(1.0)), shift: 0.0 };
    let stride = profile.len().div_ceil(STEPS).max(1);
    let (mut steps, mut level) = (Data::new().move_to(frame.at(0.0, 0.0)), 0);
    for n in (stride..profile.len()).step_by(stride).chain([profile.len()]) {
        if profile[n - 1] != level {
            level = profile[n - 1];
            let (x, y) = frame.at(n as f64, level as f64);
            steps = steps.horizontal_line_to(x).vertical_line_to(y);
        }
    }
    let steps = steps.horizontal_line_to(frame.at(length, 0.0).0);
    let dashed = |line: Line| line.set("stroke-dasharray", "6 4").set("stroke-width", 1.5);
    let plot = frame
        .axes("terms read, n", "linear complexity")
        .add(dashed(line(frame.at(0.0, 0.0), frame.at(length, length / 2.0), GREY)))
        .add(Path::new().set("d", steps).set("fill", "none").set("stroke", BLUE).set("stroke-width", 2))
        .add(line((LEFT, 46.0), (LEFT + 24.0, 46.0), BLUE).set("stroke-width", 2))
        .add(text("complexity of the first n terms", (LEFT + 30.0, 50.0), "start"))
        .add(dashed(line((LEFT + 260.0, 46.0), (LEFT + 284.0, 46.0), GREY)))
        .add(text("n/2, as for random terms", (LEFT + 290.0, 50.0), "start"));
    document(title, &frame, 1, plot)
}

/// One panel for each component.
pub fn staircase(title: &str, names: [&str; 2], outlines: &[Outline]) -> String {
    /// More labels than this would cover one another.
    const LABELS: usize = 12;
    let (across, up) =
        outlines.iter().map(Outline::extent).fold((1, 1), |(x, y), extent| (extent.0.max(x), extent.1.max(y)));
    // Cells are square unless that would leave a sliver, as under lex.
    let side = |own: u32, other: u32| f64::from(if other / 4 > own { own } else { own.max(other) }) + 1.0;
    let (right, top) = (side(across, up), side(up, across));
    let frame = Frame { size: (360.0, 360.0), range: (right, top), shift: 0.5 };
    let mut panels = Group::new();
    for (component, outline) in outlines.iter().enumerate() {
        let mut edge = Data::new().move_to(frame.at(0.0, 0.0)).line_to(frame.at(0.0, top));
        let mut height = top;
        for corner in &outline.corners {
            let (x, y) = (f64::from(corner.x), f64::from(corner.y));
            edge = edge.line_to(frame.at(x, height)).line_to(frame.at(x, y));
            height = y;
        }
        let edge = edge.line_to(frame.at(right, height)).line_to(frame.at(right, 0.0)).close();
        let shade = Path::new().set("d", edge).set("fill", PALE_BLUE).set("fill-opacity", 0.6).set("stroke", BLUE);
        let labels = names.map(|name| format!("exponent of {name}"));
        let mut panel = frame.axes(&labels[0], &labels[1]).add(shade);
        let radius = (100.0 / outline.corners.len() as f64).clamp(1.5, 5.0);
        for corner in &outline.corners {
            let (x, y) = frame.at(f64::from(corner.x) + 0.5, f64::from(corner.y) + 0.5);
            let dot = Circle::new().set("cx", x).set("cy", y).set("r", radius as f32).set("fill", ORANGE);
            panel = panel.add(dot.add(Title::new(printable(&corner.label))));
            if outline.corners.len() <= LABELS {
                panel = panel
                    .add(text(&corner.label, (f64::from(x) + 6.0, f64::from(y) - 7.0), "start").set("fill", ORANGE));
            }
        }
        let of = if outlines.len() > 1 { format!("component {}: ", component + 1) } else { String::new() };
        panel = panel.add(text(&format!("{of}staircase shaded, leading terms dotted"), (LEFT, 50.0), "start"));
        panels = panels.add(panel.set("transform", format!("translate({})", component as f64 * frame.outer().0)));
    }
    document(title, &frame, outlines.len(), panels)
}

/// The rectangle that data is drawn in.
struct Frame {
    size: (f64, f64),
    range: (f64, f64),
    /// How far past a grid line its number stands: half a cell where numbers name cells.
    shift: f64,
}

impl Frame {
    fn outer(&self) -> (f64, f64) {
        (LEFT + self.size.0 + RIGHT, TOP + self.size.1 + BOTTOM)
    }

    fn at(&self, x: f64, y: f64) -> (f32, f32) {
        let rounded = |value: f64| ((value * 10.0).round() / 10.0) as f32;
        (rounded(LEFT + x / self.range.0 * self.size.0), rounded(TOP + (1.0 - y / self.range.1) * self.size.1))
    }

    fn axes(&self, across: &str, up: &str) -> Group {
        let (mut group, (width, height), bottom) = (Group::new(), self.range, TOP + self.size.1);
        for x in ticks(width - self.shift) {
            group = group.add(line(self.at(x, 0.0), self.at(x, height), FAINT));
            group = group.add(text(&x.to_string(), (self.at(x + self.shift, 0.0).0.into(), bottom + 18.0), "middle"));
        }
        for y in ticks(height - self.shift) {
            group = group.add(line(self.at(0.0, y), self.at(width, y), FAINT));
            group =
                group.add(text(&y.to_string(), (LEFT - 8.0, f64::from(self.at(0.0, y + self.shift).1) + 4.0), "end"));
        }
        group
            .add(line(self.at(0.0, 0.0), self.at(width, 0.0), INK))
            .add(line(self.at(0.0, 0.0), self.at(0.0, height), INK))
            .add(text(across, (LEFT + self.size.0 / 2.0, bottom + 40.0), "middle"))
            .add(text(up, (-TOP - self.size.1 / 2.0, 14.0), "middle").set("transform", "rotate(-90)"))
    }
}

/// Round whole numbers from 0 up to `end`, at most a dozen.
fn ticks(end: f64) -> impl Iterator<Item = f64> {
    let mut steps = (0..).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
    let most = if end < 1e4 { 11.0 } else { 7.0 };
    let step = steps.find(|step| end / step <= most).unwrap_or(end);
    (0..).map(move |count| f64::from(count) * step).take_while(move |&tick| tick <= end)
}

fn line<T: Into<svg::node::Value>>(from: (T, T), to: (T, T), colour: &str) -> Line {
    Line::new().set("x1", from.0).set("y1", from.1).set("x2", to.0).set("y2", to.1).set("stroke", colour)
}

/// The `svg` crate escapes markup, but XML has no way to write most control characters.
fn printable(content: &str) -> String {
    content.replace(|c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}', "\u{fffd}")
}

fn text(content: &str, (x, y): (f64, f64), anchor: &str) -> Text {
    Text::new(printable(content)).set("x", x as f32).set("y", y as f32).set("text-anchor", anchor)
}

fn document(title: &str, frame: &Frame, panels: usize, content: Group) -> String {
    let (width, height) = (frame.outer().0 * panels as f64, frame.outer().1);
    let document = Document::new()
        .set("viewBox", (0.0, 0.0, width, height))
        .set("width", width)
        .set("height", height)
        .set("font-family", "sans-serif")
        .set("font-size", 13)
        .set("fill", INK)
        .add(Title::new(printable(title)))
        .add(Rectangle::new().set("width", "100%").set("height", "100%").set("fill", "white"))
        .add(text(title, (LEFT, 26.0), "start").set("font-size", 15).set("font-weight", "bold"))
        .add(content);
    format!("{document}\n")
}
