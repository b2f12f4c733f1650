//! `typed-call LIBRARY P` prints the seconds that 10^6 words modulo P take to become the words of their minimal
//! polynomial: through the shared library, and then in Rust.

use std::ffi::{CString, c_char, c_int, c_void};
use std::ptr::{null, null_mut};
use std::time::Instant;

use libloading::Library;
use recurra::{Control, Field, Vector, sequence};

type Handle = *mut c_void;

fn in_rust(p: u64, words: &[u64]) -> Vec<u64> {
    let terms = Vector::from_words(&Field::prime(p).unwrap(), words).unwrap();
    sequence::Problem::new(vec![terms]).solve(&Control::new()).unwrap().minimal_polynomial.to_words().unwrap()
}

fn through(library: &Library, p: u64, words: &[u64]) -> Vec<u64> {
    macro_rules! call {
        ($name:ident($($argument:expr => $type:ty),*) -> $result:ty) => {
            // SAFETY: each call below has the signature that the header gives it.
            unsafe { library.get::<unsafe extern "C" fn($($type),*) -> $result>(stringify!($name).as_bytes()).unwrap()($($argument),*) }
        };
    }
    let name = CString::new(format!("GF({p})")).unwrap();
    let [mut field, mut terms, mut found, mut polynomial] = [null_mut(); 4];
    call!(recurra_field_new(name.as_ptr() => *const c_char, null() => *const c_char, &mut field => *mut Handle) -> c_int);
    call!(recurra_vector_from_words(field => Handle, words.as_ptr() => *const u64, words.len() => usize, &mut terms => *mut Handle) -> c_int);
    call!(recurra_shortest_recurrence(&terms => *const Handle, 1 => usize, null_mut() => Handle, &mut found => *mut Handle) -> c_int);
    call!(recurra_recurrence_polynomial(found => Handle, &mut polynomial => *mut Handle) -> c_int);
    let mut out = vec![0; call!(recurra_vector_length(polynomial => Handle) -> usize)];
    call!(recurra_vector_words(polynomial => Handle, out.as_mut_ptr() => *mut u64, out.len() => usize) -> c_int);
    call!(recurra_vector_free(polynomial => Handle) -> ());
    call!(recurra_recurrence_free(found => Handle) -> ());
    call!(recurra_vector_free(terms => Handle) -> ());
    call!(recurra_field_free(field => Handle) -> ());
    out
}

fn main() {
    let [_, path, p] = &std::env::args().collect::<Vec<_>>()[..] else { panic!("usage: typed-call LIBRARY P") };
    // SAFETY: the library has no initialisers of its own.
    let (library, p) = (unsafe { Library::new(path) }.unwrap(), p.parse().unwrap());
    let states =
        std::iter::successors(Some(1_u64), |state| Some(state.wrapping_mul(0xd134_2543_de82_ef95).wrapping_add(1)));
    let words: Vec<u64> = states.map(|state| (state >> 32) % p).take(1_000_000).collect();
    let mut best = [f64::INFINITY; 2];
    for _ in 0..9 {
        let answers = [0, 1].map(|side| {
            let start = Instant::now();
            let answer = if side == 0 { through(&library, p, &words) } else { in_rust(p, &words) };
            best[side] = best[side].min(start.elapsed().as_secs_f64());
            answer
        });
        assert!(answers[0] == answers[1], "the answers differ");
    }
    println!("{} {}", best[0], best[1]);
}
