//! Sequences of valid C calls, on handles that are made, shared and freed in any order. No call may report a bug, a
//! failure must leave no handle, and the incremental solver must agree with the direct one.
#![no_main]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::mem::MaybeUninit;
use std::ptr;

use recurra_ffi::*;
use recurra_harness::Source;

/// Live handles of one type.
struct Pool<T>(Vec<Box<T>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Pool<T> {
    /// Sometimes null.
    fn position(&self, source: &mut Source) -> usize {
        if self.0.is_empty() || source.one_in(20) { self.0.len() } else { source.below(self.0.len()) }
    }

    fn any(&self, source: &mut Source) -> Option<&T> {
        self.0.get(self.position(source)).map(|handle| &**handle)
    }

    fn any_mut(&mut self, source: &mut Source) -> Option<&mut T> {
        let position = self.position(source);
        self.0.get_mut(position).map(|handle| &mut **handle)
    }

    fn take(&mut self, source: &mut Source) -> Option<Box<T>> {
        let position = self.position(source);
        (position < self.0.len()).then(|| self.0.swap_remove(position))
    }
}

fn succeeded(status: c_int) -> bool {
    // SAFETY: the message is valid until the next failure.
    let message = unsafe { CStr::from_ptr(recurra_last_error()) };
    assert!([RECURRA_OK, RECURRA_INPUT, RECURRA_LIMIT, RECURRA_CANCELLED].contains(&status), "{message:?}");
    assert!(status == RECURRA_OK || !message.is_empty());
    status == RECURRA_OK
}

fn pointer<T>(call: impl FnOnce(Option<&mut MaybeUninit<*mut T>>) -> c_int) -> *mut T {
    let mut out = MaybeUninit::new(ptr::dangling_mut());
    let success = succeeded(call(Some(&mut out)));
    // SAFETY: it was initialised above.
    let pointer = unsafe { out.assume_init() };
    assert_eq!(success, !pointer.is_null());
    pointer
}

fn made<T>(call: impl FnOnce(Option<&mut MaybeUninit<*mut T>>) -> c_int) -> Option<Box<T>> {
    let handle = pointer(call);
    // SAFETY: a handle is a box.
    (!handle.is_null()).then(|| unsafe { Box::from_raw(handle) })
}

fn list<T>(source: &mut Source, largest: usize, mut item: impl FnMut(&mut Source) -> T) -> Vec<T> {
    (0..source.range(0..=largest)).map(|_| item(source)).collect()
}

fn text(source: &mut Source, choices: &[&'static CStr]) -> *const c_char {
    source.pick(choices).as_ptr()
}

extern "C" fn never(_: *mut c_void) -> bool {
    false
}

#[derive(Default)]
struct Host {
    controls: Pool<RecurraControl>,
    fields: Pool<RecurraField>,
    vectors: Pool<RecurraVector>,
    rings: Pool<RecurraRing>,
    bases: Pool<RecurraBasis>,
    sakatas: Pool<RecurraSakata>,
}

impl Host {
    fn make_input(&mut self, source: &mut Source) {
        let field = self.fields.any(source);
        let words = list(source, 12, |source| source.pick(&[0, 1, 1, 2, 3, 5, u64::MAX]));
        let elements = list(source, 9, |source| text(source, &[c"0", c"1", c"-3/4", c"2^70", c"a+1"]));
        let names = [c"x", c"y", c"z"].map(CStr::as_ptr);
        let order = text(source, &[c"grevlex", c"grlex", c"lex", c"grlex(y,x)", c"[[2,1]]"]);
        // SAFETY: every pointer has the length that is passed with it.
        unsafe {
            match source.below(6) {
                0 => {
                    let name = text(
                        source,
                        &[c"GF(2)", c"GF(7)", c"QQ", c"GF(4)", c"GF(2^61-1)", c"GF(2^89-1)", c"GF(6)", c"ZZ/12"],
                    );
                    self.fields.0.extend(made(|out| recurra_field_new(name, ptr::null(), out)));
                }
                1 => self
                    .vectors
                    .0
                    .extend(made(|out| recurra_vector_from_words(field, words.as_ptr(), words.len(), out))),
                2 => self
                    .vectors
                    .0
                    .extend(made(|out| recurra_vector_from_integers(field, words.as_ptr().cast(), words.len(), out))),
                3 => {
                    let count = source.range(0..=64 * words.len().min(2));
                    self.vectors.0.extend(made(|out| recurra_vector_from_bits(words.as_ptr(), count, out)));
                }
                4 => self
                    .vectors
                    .0
                    .extend(made(|out| recurra_vector_parse(field, elements.as_ptr(), elements.len(), out))),
                _ => self
                    .rings
                    .0
                    .extend(made(|out| recurra_ring_new(field, names.as_ptr(), source.range(0..=3), order, out))),
            }
        }
    }

    fn solve(&mut self, source: &mut Source) {
        let (control, ring, vector) = (self.controls.any(source), self.rings.any(source), self.vectors.any(source));
        let several = list(source, 3, |source| self.vectors.any(source).map_or(ptr::null(), ptr::from_ref));
        let (length, rows) = (recurra_vector_length(vector), source.range(1..=3));
        let shape =
            source.pick(&[[length, 1, 1], [rows, length / rows, 1], [1, rows, length / rows], [usize::MAX, 2, 0]]);
        let at = [(); 6].map(|()| source.below(30) as u64);
        let mut profile = vec![0; length];
        // SAFETY: every pointer has the length that is passed with it.
        unsafe {
            match source.below(8) {
                0 => recurra_recurrence_free(made(|out| {
                    recurra_shortest_recurrence(several.as_ptr(), several.len(), control, out)
                })),
                1 => {
                    self.bases.0.extend(made(|out| recurra_annihilator(several.as_ptr(), several.len(), control, out)))
                }
                2 => self
                    .bases
                    .0
                    .extend(made(|out| recurra_points_ideal(ring, several.as_ptr(), several.len(), control, out))),
                3 => {
                    let periodic = source.one_in(2);
                    self.bases.0.extend(made(|out| {
                        recurra_array_relations(ring, shape.as_ptr(), vector, periodic, control, out)
                    }));
                }
                4 => {
                    let (basis, count) = (self.bases.any(source), source.below(3));
                    self.vectors.0.extend(made(|out| {
                        recurra_extend(basis, shape.as_ptr(), vector, at.as_ptr(), count, control, out)
                    }));
                }
                5 => self.sakatas.0.extend(made(|out| recurra_sakata_new(ring, out))),
                6 => {
                    let mut sakata = self.sakatas.any_mut(source);
                    succeeded(recurra_sakata_push(sakata.as_deref_mut(), vector, control));
                    succeeded(recurra_sakata_next_index(sakata.as_deref(), [0; 2].as_mut_ptr(), 2));
                    self.bases.0.extend(made(|out| recurra_sakata_relations(sakata.as_deref(), control, out)));
                }
                _ => {
                    let mut synthesizer = made(|out| recurra_synthesizer_new(self.fields.any(source), out));
                    if succeeded(recurra_synthesizer_push(synthesizer.as_deref_mut(), vector))
                        && succeeded(recurra_complexity_profile(vector, control, profile.as_mut_ptr(), length))
                    {
                        let found = made(|out| recurra_synthesizer_recurrence(synthesizer.as_deref_mut(), None, out));
                        let polynomial = made(|out| recurra_recurrence_polynomial(found.as_deref(), out));
                        assert_eq!(Some(&recurra_recurrence_complexity(found.as_deref())), profile.last());
                        self.vectors.0.extend(polynomial);
                    }
                    recurra_synthesizer_free(synthesizer);
                }
            }
        }
    }

    /// Gröbner bases and guesses.
    fn search(&mut self, source: &mut Source) {
        let (control, vector) = (self.controls.any(source), self.vectors.any(source));
        let exponents: Vec<u32> = (0..3 * recurra_vector_length(vector)).map(|_| source.below(2) as u32).collect();
        let mut generators = made(|out| recurra_basis_new(self.rings.any(source), out));
        // SAFETY: a ring has at most three variables, and the text is a C string.
        unsafe {
            succeeded(recurra_basis_push_terms(generators.as_deref_mut(), vector, exponents.as_ptr()));
            succeeded(recurra_basis_push_text(
                generators.as_deref_mut(),
                text(source, &[c"x^2 - 1", c"x*y", c"0", c"("]),
            ));
        }
        let forms = made(|out| recurra_normal_forms(generators.as_deref(), self.bases.any(source), control, out));
        self.bases
            .0
            .extend(forms.into_iter().chain(made(|out| recurra_groebner_basis(generators.as_deref(), control, out))));

        let mut found = MaybeUninit::new(ptr::dangling_mut());
        let offset = source.pick(&[0, 1, -3, i64::MAX, i64::MIN]);
        let success = succeeded(recurra_guess(vector, source.below(4) as c_int, offset, control, Some(&mut found)));
        // SAFETY: it was initialised above, and a handle is a box.
        let equation = unsafe { ptr::NonNull::new(found.assume_init()).map(|handle| Box::from_raw(handle.as_ptr())) };
        assert!(success || equation.is_none());
        let order = recurra_equation_order(equation.as_deref());
        let leading = made(|out| recurra_equation_coefficient(equation.as_deref(), order, out));
        assert_eq!(leading.is_some(), equation.is_some());
        self.vectors.0.extend(leading);
    }

    fn read(&mut self, source: &mut Source) {
        let (vector, basis, position) = (self.vectors.any(source), self.bases.any(source), source.below(4));
        let capacity = source.below(40);
        let (mut words, mut exponents) = (vec![0; capacity], vec![0; capacity]);
        // SAFETY: every pointer has the length that is passed with it.
        unsafe {
            succeeded(recurra_vector_words(vector, words.as_mut_ptr(), capacity));
            succeeded(recurra_vector_bits(vector, words.as_mut_ptr(), capacity));
            succeeded(recurra_basis_exponents(basis, position, exponents.as_mut_ptr(), capacity));
            recurra_string_free(pointer(|out| recurra_vector_text(vector, position, out)));
            recurra_string_free(pointer(|out| recurra_basis_text(basis, position, out)));
        }
        let coefficients = made(|out| recurra_basis_coefficients(basis, position, out));
        assert_eq!(coefficients.is_some(), position < recurra_basis_length(basis));
        self.vectors.0.extend(coefficients);
    }

    fn adjust(&mut self, source: &mut Source) {
        let mut control = self.controls.take(source).unwrap_or_else(|| recurra_control_new());
        let limit = text(source, &[c"size", c"staircase", c"exponent", c"number_bits"]);
        match source.below(6) {
            0 => recurra_control_cancel(Some(&control)),
            1 => assert!(succeeded(recurra_control_set_threads(Some(&mut control), source.below(4)))),
            2 => assert!(succeeded(recurra_control_set_seed(Some(&mut control), source.below(9) as u64))),
            3 => assert!(succeeded(recurra_control_set_seconds(Some(&mut control), source.pick(&[0.0, 1e-9, 1e300])))),
            // SAFETY: the name is a C string.
            4 => assert!(succeeded(unsafe {
                recurra_control_set_limit(Some(&mut control), limit, source.below(20) as u64)
            })),
            // SAFETY: the callback ignores its data.
            _ => assert!(succeeded(unsafe {
                recurra_control_cancel_when(Some(&mut control), Some(never), ptr::null_mut())
            })),
        }
        self.controls.0.push(control);
    }

    fn free(&mut self, source: &mut Source) {
        match source.below(6) {
            0 => recurra_control_free(self.controls.take(source)),
            1 => recurra_field_free(self.fields.take(source)),
            2 => recurra_vector_free(self.vectors.take(source)),
            3 => recurra_ring_free(self.rings.take(source)),
            4 => recurra_basis_free(self.bases.take(source)),
            _ => recurra_sakata_free(self.sakatas.take(source)),
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut host, source) = (Host::default(), &mut Source::new(bytes));
    // The first call silences panics, which must stay loud here.
    let loud = std::panic::take_hook();
    recurra_control_set_threads(None, 0);
    std::panic::set_hook(loud);
    for _ in 0..(bytes.len() / 12).min(80) {
        match source.below(12) {
            0..4 => host.make_input(source),
            4..8 => host.solve(source),
            8 => host.search(source),
            9 => host.read(source),
            10 => host.adjust(source),
            _ => host.free(source),
        }
    }
});
