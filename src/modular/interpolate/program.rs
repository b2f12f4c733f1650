//! A circuit compiled for one prime, and replayed at [`WIDTH`] points at once.

use std::sync::Mutex;

use super::circuit::{Circuit, Gate, Wire};
use super::{Attempt, Fault};
use crate::check_memory;
use crate::field::{Arithmetic, WordPrime};
use crate::simd::doubles::{Modulus, PRODUCTS_PER_SUM, Sum};
use crate::simd::kernel;

/// Points in one replay. Several vectors, to hide latency and to share each modular inversion.
pub(crate) const WIDTH: usize = 32;

/// Outputs whose registers fit in the first cache while they are copied out lane by lane.
const TILE: usize = 64;

/// Gates are reordered within runs of so many, so that inversions meet but few values wait outside the caches.
const WINDOW: usize = 1024;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Register([f64; WIDTH]);

enum Step {
    Variable {
        to: u32,
        variable: u32,
    },
    Constant {
        to: u32,
        value: f64,
    },
    /// Takes the next `products` pairs of the program.
    Sum {
        to: u32,
        start: u32,
        products: u32,
    },
    /// Takes the next `count` pairs of the program, each where a result goes and what it inverts.
    NegatedInverses {
        count: u32,
    },
}

pub(crate) struct Program {
    pub(super) field: WordPrime,
    variables: usize,
    steps: Vec<Step>,
    products: Vec<[u32; 2]>,
    outputs: Vec<u32>,
    registers: usize,
    /// Sets of registers that earlier runs have left. Fresh pages would cost a third as much as a long replay.
    spare: Mutex<Vec<Vec<Register>>>,
    /// The gates and the products, whose number checkpoints depend on.
    size: usize,
}

impl Program {
    /// Keeps only the gates that the outputs depend on, and reuses a register as soon as its value is dead.
    pub fn new(circuit: &Circuit, outputs: &[Wire], field: &WordPrime) -> Self {
        let mut readers = count_readers(circuit, outputs);
        let modulus = Modulus::new(field.modulus());
        let mut steps = Vec::new();
        let mut products = Vec::new();
        let mut register_of = vec![0; readers.len()];
        let mut free = Vec::new();
        let mut registers = 0;
        let mut size = 0;
        let gate = |wire: Wire| &circuit.gates[wire as usize];
        let is_inverse = |wire: Wire| matches!(gate(wire), Gate::NegatedInverse(_));
        let order = schedule(circuit, &readers);
        let groups = order
            .chunks(WINDOW)
            .flat_map(|window| window.chunk_by(|a, b| a.1 == b.1 && is_inverse(a.0) && is_inverse(b.0)));
        for group in groups {
            let mut release = |free: &mut Vec<u32>, register_of: &[u32]| {
                for operand in group.iter().flat_map(|&(wire, _)| circuit.operands(gate(wire))) {
                    readers[operand as usize] -= 1;
                    if readers[operand as usize] == 0 {
                        free.push(register_of[operand as usize]);
                    }
                }
            };
            // Inversions write before they have read everything, so their operands stay until they are done.
            let first = group[0].0;
            if !is_inverse(first) {
                release(&mut free, &register_of);
            }
            for &(wire, _) in group {
                register_of[wire as usize] = free.pop().unwrap_or(registers);
                registers = registers.max(register_of[wire as usize] + 1);
            }
            let register = |wire: Wire| register_of[wire as usize];
            let to = register(first);
            size += group.len();
            steps.push(match gate(first) {
                Gate::Variable(variable) => Step::Variable { to, variable: *variable as u32 },
                Gate::Constant(value) => Step::Constant { to, value: modulus.load(field.integer(value)) },
                Gate::Sum { start, products: range } => {
                    size += range.len();
                    products.extend(circuit.products[range.clone()].iter().map(|pair| pair.map(register)));
                    Step::Sum { to, start: register(*start), products: range.len() as u32 }
                }
                Gate::NegatedInverse(_) => {
                    let pairs =
                        group.iter().flat_map(|&(wire, _)| circuit.operands(gate(wire)).map(move |from| [wire, from]));
                    products.extend(pairs.map(|pair| pair.map(register)));
                    release(&mut free, &register_of);
                    Step::NegatedInverses { count: group.len() as u32 }
                }
            });
        }
        let outputs = outputs.iter().map(|&wire| register_of[wire as usize]).collect();
        let registers = registers as usize;
        Self {
            field: *field,
            variables: circuit.variables(),
            steps,
            products,
            outputs,
            registers,
            spare: Mutex::default(),
            size,
        }
    }

    /// How many points take about a millisecond or more: the size of a job.
    pub(super) fn points_per_job(&self) -> usize {
        WIDTH * ((1 << 19) / (self.size + 1)).clamp(1, 16)
    }

    pub(super) fn outputs(&self) -> usize {
        self.outputs.len()
    }

    /// The outputs at each point, point after point. Unlucky if the circuit divides by zero at any of them.
    pub fn run(&self, points: &[u64]) -> Attempt<Vec<u64>> {
        let spare = self.spare.lock().ok().and_then(|mut spare| spare.pop());
        if spare.is_none() {
            check_memory(self.registers * size_of::<Register>())?;
        }
        let mut registers = spare.unwrap_or_else(|| vec![Register([0.0; WIDTH]); self.registers]);
        let values = replay(self, points, &mut registers);
        if let Ok(mut spare) = self.spare.lock() {
            spare.push(registers);
        }
        values.ok_or(Fault::Unlucky)
    }
}

/// The live gates in the order of their replay, each with the number of inversions that it waits for in its window.
/// Inversions with the same number come together, and none of them needs another.
fn schedule(circuit: &Circuit, readers: &[u32]) -> Vec<(Wire, u32)> {
    let live = Vec::from_iter((0..readers.len() as Wire).filter(|&wire| readers[wire as usize] > 0));
    let mut depths = vec![0; readers.len()];
    let mut order = Vec::with_capacity(live.len());
    for window in live.chunks(WINDOW) {
        let key = |&wire: &Wire| {
            let gate = &circuit.gates[wire as usize];
            let is_inverse = matches!(gate, Gate::NegatedInverse(_));
            let inside = circuit.operands(gate).filter(|&operand| operand >= window[0]);
            let depth = inside.map(|operand| depths[operand as usize]).max().unwrap_or(0) + u32::from(is_inverse);
            depths[wire as usize] = depth;
            u64::from(depth) << 33 | u64::from(!is_inverse) << 32 | u64::from(wire)
        };
        let mut keys: Vec<u64> = window.iter().map(key).collect();
        keys.sort_unstable();
        order.extend(keys.into_iter().map(|key| (key as Wire, (key >> 33) as u32)));
    }
    order
}

/// How often each wire is read on the way to the outputs; an output is read once more, at the end.
fn count_readers(circuit: &Circuit, outputs: &[Wire]) -> Vec<u32> {
    let mut readers = vec![0; circuit.gates.len()];
    for &wire in outputs {
        readers[wire as usize] += 1;
    }
    for (wire, gate) in circuit.gates.iter().enumerate().rev() {
        if readers[wire] > 0 {
            circuit.operands(gate).for_each(|operand| readers[operand as usize] += 1);
        }
    }
    readers
}

kernel! {
    fn replay(_lanes, program: &'a Program, points: &'a [u64], registers: &'a mut [Register]) -> Option<Vec<u64>> {
        let (modulus, variables) = (Modulus::new(program.field.modulus()), program.variables);
        let mut values = vec![0; points.len() / variables * program.outputs.len()];
        let batches = values.chunks_mut(WIDTH * program.outputs.len().max(1));
        for (points, values) in points.chunks(WIDTH * variables).zip(batches) {
            let last = points.len() / variables - 1;
            let mut pairs = &program.products[..];
            for step in &program.steps {
                match *step {
                    Step::Variable { to, variable } => {
                        for (lane, value) in registers[to as usize].0.iter_mut().enumerate() {
                            *value = modulus.load(points[lane.min(last) * variables + variable as usize]);
                        }
                    }
                    Step::Constant { to, value } => registers[to as usize].0 = [value; WIDTH],
                    Step::Sum { to, start, products } => {
                        let mine;
                        (mine, pairs) = pairs.split_at(products as usize);
                        let mut value = registers[start as usize].0;
                        for pairs in mine.chunks(PRODUCTS_PER_SUM) {
                            let mut sum = Sum::new(value);
                            for &[a, b] in pairs {
                                sum.add_product(&registers[a as usize].0, &registers[b as usize].0);
                            }
                            value = sum.reduced(modulus);
                        }
                        registers[to as usize].0 = value;
                    }
                    Step::NegatedInverses { count } => {
                        let mine;
                        (mine, pairs) = pairs.split_at(count as usize);
                        // Montgomery's trick again: each result starts as the product of the values before it.
                        let mut product = registers[mine[0][1] as usize].0;
                        for &[to, from] in &mine[1..] {
                            registers[to as usize].0 = product;
                            product = times(&product, &registers[from as usize].0, modulus);
                        }
                        let mut inverse = negated_inverses(&product, &program.field, modulus)?;
                        for &[to, from] in mine[1..].iter().rev() {
                            registers[to as usize].0 = times(&inverse, &registers[to as usize].0, modulus);
                            inverse = times(&inverse, &registers[from as usize].0, modulus);
                        }
                        registers[mine[0][0] as usize].0 = inverse;
                    }
                }
            }
            for (first, outputs) in (0..).step_by(TILE).zip(program.outputs.chunks(TILE)) {
                for (lane, values) in values.chunks_mut(program.outputs.len()).enumerate() {
                    for (value, &output) in values[first..].iter_mut().zip(outputs) {
                        *value = modulus.store(registers[output as usize].0[lane]);
                    }
                }
            }
        }
        Some(values)
    }
}

#[inline(always)]
fn times(a: &[f64; WIDTH], b: &[f64; WIDTH], modulus: Modulus) -> [f64; WIDTH] {
    let mut sum = Sum::new([0.0; WIDTH]);
    sum.add_product(a, b);
    sum.reduced(modulus)
}

/// Montgomery's trick as a tree: multiply the halves together down to one residue, invert it, and climb back.
#[inline(always)]
fn negated_inverses(values: &[f64; WIDTH], field: &WordPrime, modulus: Modulus) -> Option<[f64; WIDTH]> {
    let sixteen: [f64; 16] = fold(values, modulus);
    let eight: [f64; 8] = fold(&sixteen, modulus);
    let four: [f64; 4] = fold(&eight, modulus);
    let two: [f64; 2] = fold(&four, modulus);
    let product = modulus.store(modulus.mul(two[0], two[1]));
    if product == 0 {
        return None;
    }
    let inverses = unfold(&two, &[-modulus.load(field.inv(&product))], modulus);
    let inverses = unfold(&four, &inverses, modulus);
    let inverses = unfold(&eight, &inverses, modulus);
    let inverses = unfold(&sixteen, &inverses, modulus);
    Some(unfold(values, &inverses, modulus))
}

#[inline(always)]
fn fold<const N: usize, const HALF: usize>(values: &[f64; N], modulus: Modulus) -> [f64; HALF] {
    let mut products = [0.0; HALF];
    for lane in 0..HALF {
        products[lane] = modulus.mul(values[lane], values[lane + HALF]);
    }
    products
}

#[inline(always)]
fn unfold<const N: usize, const HALF: usize>(values: &[f64; N], folded: &[f64; HALF], modulus: Modulus) -> [f64; N] {
    let mut inverses = [0.0; N];
    for lane in 0..HALF {
        inverses[lane] = modulus.mul(folded[lane], values[lane + HALF]);
        inverses[lane + HALF] = modulus.mul(folded[lane], values[lane]);
    }
    inverses
}
