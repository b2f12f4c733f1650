//! The shared library, opened at run time.

use std::ffi::{CStr, CString, c_char, c_int};
use std::{fs, ptr};

use libloading::Library;
use recurra_harness::{Runner, Task, property};

use crate::installation::PREFIX;
use crate::manual;

type Run = unsafe extern "C" fn(*const c_char, *mut *mut c_char) -> c_int;
type Free = unsafe extern "C" fn(*mut c_char);
type Borrowed = unsafe extern "C" fn(*const c_char) -> *const c_char;

#[test]
fn every_task_agrees_with_the_reference() {
    // SAFETY: the library has no initialisers of its own.
    let library = unsafe { Library::new(PREFIX.join("lib/librecurra.so")) }.unwrap();
    let runner = Runner::new("librecurra.so", move |request: &str| {
        let (request, mut response) = (CString::new(request).unwrap(), ptr::null_mut());
        // SAFETY: these are the header's signatures, and the response is copied before it is freed.
        unsafe {
            library.get::<Run>(b"recurra_run").unwrap()(request.as_ptr(), &mut response);
            let json = CStr::from_ptr(response).to_str().unwrap().to_owned();
            library.get::<Free>(b"recurra_string_free").unwrap()(response);
            json
        }
    });
    for task in Task::ALL {
        property(task, 25, std::slice::from_ref(&runner));
    }
}

/// `define_external` with a `string[]` argument and result: it passes a buffer of its own, copies the result at once,
/// and never frees it.
struct Maple {
    library: Library,
    symbol: String,
}

impl Maple {
    /// Takes the library and the function from the module's own declaration.
    fn read(module: &str) -> Self {
        let between = |before: &str, after: &str| module.split_once(before).unwrap().1.split_once(after).unwrap().0;
        let signature = between("define_external(", "'LIB'").split_whitespace().skip(1).collect::<String>();
        assert_eq!(signature, "'json'::string[],'RETURN'::string[],");
        // SAFETY: the library has no initialisers of its own.
        let library = unsafe { Library::new(between("'LIB' = \"", "\"")) }.unwrap();
        Self { library, symbol: between("define_external('", "'").to_owned() }
    }

    fn call(&self, request: &[u8]) -> String {
        let mut buffer = [request, b"\0"].concat();
        // SAFETY: the header's signature; the result is copied before the next call.
        unsafe {
            let result = self.library.get::<Borrowed>(self.symbol.as_bytes()).unwrap()(buffer.as_ptr().cast());
            buffer.fill(0xff);
            CStr::from_ptr(result).to_str().unwrap().to_owned()
        }
    }
}

#[test]
fn a_host_that_calls_as_maple_does_gets_every_task() {
    let module = fs::read_to_string(PREFIX.join("share/recurra/maple/Recurra.mpl")).unwrap();
    let exports = module.split_once("export ").unwrap().1.split_once(';').unwrap().0;
    let section = manual::block("Maple", "maple");
    for command in section.lines().skip(2).map(|line| line.split_once('(').unwrap().0) {
        assert!(exports.contains(command) && module.contains(&format!("{command} := proc")), "{command}");
    }
    // Requests in the shape that the module writes.
    let exchanges = [
        (
            r#""sequence","want":["minimal_polynomial"],"variables":["x1"],"field":"GF(11)","seconds":9.000000,"sequences":[["3","5","9","6"]]"#,
            r#"{"minimal_polynomial":"x1^2 + 8*x1 + 2"}"#,
        ),
        (
            r#""annihilator","want":["groebner_basis"],"variables":["x1","x2"],"field":"QQ","sequences":[["1"]]"#,
            r#"{"groebner_basis":["x2","x1"]}"#,
        ),
        (
            r#""array","want":["relations"],"variables":["x1"],"field":"GF(2^2)","modulus":"a^2+a+1","order":"lex","array":["1","a","a+1"],"periodic":true"#,
            r#"{"relations":["x1 + a"]}"#,
        ),
        (
            r#""extend","want":["values"],"variables":["x1"],"field":"QQ","order":"lex","relations":["x1^2-x1-1"],"array":["0","1"],"at":[[10]]"#,
            r#"{"values":["55"]}"#,
        ),
        (
            r#""kernel","want":["groebner_basis"],"variables":["x1","x2"],"field":"QQ","order":[[1,1],[1,0]],"points":[["1/2","-1"]]"#,
            r#"{"groebner_basis":["x2 + 1","x1 - 1/2"]}"#,
        ),
        (
            r#""system","indices":["n"],"order":"grevlex","functions":["f"],"parameters":[],"equations":["f(n+1) = 2*f(n)"],"reduce":["f(n+3)"],"invertible":false,"eliminate":[],"want":["reduced"],"field":"QQ""#,
            r#"{"reduced":["8*f(n)"]}"#,
        ),
    ];
    // `restart` unloads the library, and the next call loads it again.
    for _ in 0..2 {
        let maple = Maple::read(&module);
        for (keys, answer) in exchanges {
            assert!(maple.call(b"caf\xe9").starts_with(r#"{"error":{"kind":"input","message":"request is not UTF-8"#));
            assert_eq!(maple.call(format!(r#"{{"task":{keys}}}"#).as_bytes()), answer);
        }
    }
}
