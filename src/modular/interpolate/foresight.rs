//! Points of later layers of a grid, evaluated early in lanes that a narrow layer would leave empty.

use rustc_hash::{FxHashMap, FxHashSet};

use super::WIDTH;
use crate::field::{Arithmetic, WordPrime};

/// A layer with more points than this wastes few enough lanes by itself.
pub(super) const NARROW_LAYER: usize = 4 * WIDTH;

pub(super) type Point = Vec<u64>;

pub(super) struct Foresight {
    field: WordPrime,
    origin: Point,
    /// The variables along which the grid can grow.
    pub free: Vec<usize>,
    pub known: FxHashMap<Point, Vec<u64>>,
}

impl Foresight {
    pub fn new(field: WordPrime, origin: Point, free: Vec<usize>) -> Self {
        Self { field, origin, free, known: FxHashMap::default() }
    }

    /// The points of the layer that are not known, and enough of the next `depth` layers to fill the last replay.
    pub fn batch(&self, mut layer: Vec<Point>, depth: usize) -> Vec<Point> {
        let is_new = |point: &&Point| !self.known.contains_key(*point);
        let mut batch: Vec<Point> = layer.iter().filter(is_new).cloned().collect();
        let full = batch.len().next_multiple_of(WIDTH);
        for _ in 0..depth {
            if batch.len() == full {
                break;
            }
            layer = self.next_layer(&layer);
            batch.extend(layer.iter().filter(is_new).take(full - batch.len()).cloned());
        }
        batch
    }

    /// The points whose predecessors all lie in `layer`.
    fn next_layer(&self, layer: &[Point]) -> Vec<Point> {
        let members: FxHashSet<&Point> = layer.iter().collect();
        let moved = |point: &Point, variable: usize, step: u64| {
            let mut moved = point.clone();
            moved[variable] = self.field.add(&point[variable], &step);
            moved
        };
        let is_supported = |point: &Point| {
            let mut raised = self.free.iter().filter(|&&variable| point[variable] != self.origin[variable]);
            raised.all(|&variable| members.contains(&moved(point, variable, self.field.neg(&1))))
        };
        let mut next: Vec<Point> = Vec::new();
        for point in layer {
            next.extend(self.free.iter().map(|&variable| moved(point, variable, 1)).filter(is_supported));
        }
        // By exponents, since the residues would give each prime another order.
        let exponents =
            |point: &Point| Vec::from_iter(point.iter().zip(&self.origin).map(|(x, o)| self.field.sub(x, o)));
        next.sort_by_cached_key(exponents);
        next.dedup();
        next
    }
}
