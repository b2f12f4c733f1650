//! Finite tables and their extension, through the Rust interface.

#[path = "../../examples/decoding.rs"]
mod decoding;
mod extension;
mod papers;
mod planted;
mod routes;

#[test]
fn the_decoding_example_recovers_its_errors() {
    for seed in 1..6 {
        assert_eq!(decoding::send_and_decode(seed).unwrap().matches("error at").count(), 8);
    }
}
