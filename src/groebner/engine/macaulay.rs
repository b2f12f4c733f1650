//! The multiples of rules to reduce, and a reducer for each term that turns up, as a sparse matrix.
//!
//! The matrix holds no coefficient. It names rules, so it serves every field in which they have the same terms.

use smallvec::SmallVec;

/// How many lines with the same columns are added in one pass over those. More would not fit the registers.
pub(super) const BUNDLE: usize = 4;

/// A rule times a monomial.
#[derive(Clone, Copy)]
pub(super) struct Line {
    /// The column of the leading term, unless the line is the tail alone.
    pub(super) lead: Option<u32>,
    pub(super) rule: u32,
    /// The tail has the first `length` columns of this list.
    pub(super) list: u32,
    pub(super) length: u32,
}

/// The addition of a tail, times what stands in the column of its lead.
///
/// Lines with one list are bundled. Each adds at once what lies past the `shared` columns. Those are all below the
/// lead of the bundle's last line, so they can wait for it, and are then loaded and stored once for the whole bundle.
pub(super) struct Pass {
    pub(super) line: Line,
    pub(super) shared: u32,
    /// On the last line of a bundle, the others.
    pub(super) earlier: SmallVec<[Line; BUNDLE - 1]>,
}

/// Columns ascend in the order.
pub(super) struct Macaulay {
    pub(super) columns: usize,
    /// Each ascends.
    pub(super) lists: Vec<Vec<u32>>,
    /// The reducers, by descending lead.
    pub(super) passes: Vec<Pass>,
    /// What is to be reduced, by ascending lead: each stands for its tail less its lead.
    pub(super) tasks: Vec<Line>,
    /// The columns without a reducer, descending.
    pub(super) free: Vec<u32>,
}

impl Macaulay {
    #[inline]
    pub(super) fn tail(&self, line: &Line) -> &[u32] {
        &self.lists[line.list as usize][..line.length as usize]
    }

    pub(super) fn entries(&self) -> usize {
        self.passes.iter().map(|pass| &pass.line).chain(&self.tasks).map(|line| 1 + line.length as usize).sum()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.passes[..]) + self.lists.iter().map(|list| size_of_val(&list[..])).sum::<usize>()
    }

    /// Passes that add each task times what stands in a further column of its own.
    pub(super) fn combining_passes(&self) -> Vec<Pass> {
        let lines = self.tasks.iter().zip(self.columns as u32..);
        bundled(lines.map(|(line, column)| Line { lead: Some(column), ..*line }), self.lists.len())
    }
}

pub(super) fn bundled(lines: impl Iterator<Item = Line>, lists: usize) -> Vec<Pass> {
    let mut passes: Vec<Pass> = Vec::new();
    let mut open = vec![SmallVec::<[u32; BUNDLE]>::new(); lists];
    let close = |passes: &mut [Pass], members: &[u32]| {
        let Some((last, earlier @ [_, ..])) = members.split_last() else { return };
        let shared = members.iter().map(|&member| passes[member as usize].line.length).min().unwrap_or(0);
        members.iter().for_each(|&member| passes[member as usize].shared = shared);
        passes[*last as usize].earlier = earlier.iter().map(|&member| passes[member as usize].line).collect();
    };
    for line in lines {
        let members = &mut open[line.list as usize];
        members.push(passes.len() as u32);
        passes.push(Pass { line, shared: 0, earlier: SmallVec::new() });
        if members.len() == BUNDLE {
            close(&mut passes, &std::mem::take(members));
        }
    }
    open.iter().for_each(|members| close(&mut passes, members));
    passes
}
