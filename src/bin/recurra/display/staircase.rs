//! Staircases in two variables, drawn from their leading terms.

use recurra::{Polynomial, Ring};

use super::Page;

pub struct Corner {
    pub x: u32,
    pub y: u32,
    pub label: String,
}

/// The leading terms in one component, from left to right and so from top to bottom.
pub struct Outline {
    pub corners: Vec<Corner>,
}

impl Outline {
    /// One for each component, if the ring has two variables.
    pub fn all(ring: &Ring, basis: &[Polynomial], components: usize) -> Option<Vec<Self>> {
        let mut outlines: Vec<Self> = (0..components).map(|_| Self { corners: Vec::new() }).collect();
        for lead in basis.iter().filter_map(|element| element.terms().first()) {
            let &[x, y] = lead.exponents() else { return None };
            outlines[lead.component()].corners.push(Corner { x, y, label: ring.format_monomial(lead) });
        }
        Some(outlines.into_iter().map(Self::sorted).collect())
    }

    pub fn sorted(mut self) -> Self {
        self.corners.sort_by_key(|corner| corner.x);
        self
    }

    /// The cells that it takes to show every corner.
    pub fn extent(&self) -> (u32, u32) {
        self.corners.iter().fold((1, 1), |(x, y), corner| (x.max(corner.x + 1), y.max(corner.y + 1)))
    }

    fn cell(&self, x: u32, y: u32) -> char {
        match self.corners.iter().find(|corner| corner.x <= x && corner.y <= y) {
            Some(corner) if (corner.x, corner.y) == (x, y) => '*',
            Some(_) => '.',
            None => '#',
        }
    }
}

pub fn draw(page: &mut Page, names: &[String], outlines: &[Outline]) {
    const LARGEST: u32 = 32;
    if outlines.iter().any(|outline| outline.extent().0.max(outline.extent().1) > LARGEST) {
        return page.line("The staircase is too large to draw here; --plot FILE.svg draws it.");
    }
    for (component, outline) in outlines.iter().enumerate() {
        let of = if outlines.len() > 1 { format!(" in component {}", component + 1) } else { String::new() };
        page.line(format_args!("staircase (#) and leading terms (*){of}"));
        let (width, height) = outline.extent();
        let step = if width > 10 { 3 } else { 2 };
        page.line(format_args!("{:>4}", names[1]));
        for y in (0..height).rev() {
            let cells: String = (0..width).map(|x| format!("{:>step$}", outline.cell(x, y))).collect();
            page.line(format_args!("{y:>4}{cells}"));
        }
        let axis: String = (0..width).map(|x| format!("{x:>step$}")).collect();
        page.line(format_args!("    {axis}  {}", names[0]));
    }
}
