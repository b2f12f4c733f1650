//! `recurra guess` on the sequences and files that people bring.

use serde_json::{Value, json};

use crate::{json, recurra, text};

fn guess(terms: impl IntoIterator<Item = i128>, options: &[&str]) -> Value {
    let lines: String = terms.into_iter().map(|term| format!("{term}\n")).collect();
    json(&recurra(&[&["guess", "--json"], options].concat(), lines))
}

fn catalan(count: i128) -> Vec<i128> {
    (0..count).scan(1, |term, n| Some(std::mem::replace(term, *term * (4 * n + 2) / (n + 2)))).collect()
}

#[test]
fn a_numbered_file_keeps_its_offset_and_is_continued() {
    let file: String = (1..).zip(catalan(12)).map(|(n, term)| format!("{n} {term}\n")).collect();
    let answer = json(&recurra(&["guess", "--json", "--next", "2", "--term", "20,3"], file));
    assert_eq!(answer["recurrence"]["equation"], "(n + 1)*a(n+1) - (4*n - 2)*a(n)");
    assert_eq!(answer["next"], json!(["208012", "742900"]));
    assert_eq!(answer["values"], json!(["1767263190", "2"]));
}

#[test]
fn exceptions_at_the_start_are_initial_values() {
    let mut terms = catalan(24);
    terms[..3].copy_from_slice(&[7, -4, 9]);
    let found = &guess(terms, &[])["recurrence"];
    assert_eq!((&found["from"], &found["order"], &found["initial"]), (&json!(3), &json!(1), &json!([0, 1, 2, 3])));
}

#[test]
fn a_higher_order_that_hides_exceptions_gives_way_to_its_factor() {
    const P: i128 = 1_073_741_827;
    let mut random = fastrand::Rng::with_seed(1);
    let coefficients: Vec<[i128; 3]> = (0..8).map(|_| [0; 3].map(|_| random.i128(0..P))).collect();
    let mut terms: Vec<i128> = (0..11).map(|_| random.i128(0..P)).collect();
    for n in 3..51 {
        let products =
            coefficients.iter().zip(&terms[n as usize..]).map(|([a, b, c], term)| (a + b * n + c * n * n) * term);
        terms.push(products.sum::<i128>() % P);
    }
    let found = &guess(terms, &["--mod", &P.to_string()])["recurrence"];
    assert_eq!((&found["order"], &found["from"]), (&json!(8), &json!(3)));
}

#[test]
fn a_late_exception_is_no_recurrence() {
    for place in [38, 39] {
        let mut terms = catalan(40);
        terms[place] += 1;
        assert_eq!(guess(terms, &[])["recurrence"], Value::Null);
    }
}

#[test]
fn predictions_pass_a_root_that_the_smaller_recurrence_lacks() {
    let answer = guess((0..14).map(|n| n - 15), &["--next", "4"]);
    assert_eq!(answer["recurrence"]["order"], 1);
    assert_eq!(answer["next"], json!(["-1", "0", "1", "2"]));
}

#[test]
fn an_algebraic_equation_gives_a_recurrence_that_needs_more_terms() {
    // f = 1 + x f + x^2 f^5.
    let mut terms: Vec<i128> = vec![1, 1];
    while terms.len() < 22 {
        let times_f = |g: Vec<i128>, _| (0..terms.len()).map(|n| (0..=n).map(|i| g[i] * terms[n - i]).sum()).collect();
        let fifth = (1..5).fold(terms.clone(), times_f);
        terms.push(terms[terms.len() - 1] + fifth[terms.len() - 2]);
    }
    let answer = guess(terms[..21].to_vec(), &["--next", "1"]);
    assert_eq!(answer["recurrence"]["method"], "algebraic");
    assert_eq!(answer["next"], json!([terms[21].to_string()]));
}

#[test]
fn a_bounded_search_says_where_it_stopped() {
    let bits = crate::random_digits(600).into_iter().map(|digit| i128::from(digit % 2));
    let search = &guess(bits, &["--mod", "2"])["ruled_out"][0];
    assert_eq!((&search["terms"], &search["complete"]), (&json!(500), &json!(false)));
}

#[test]
fn a_search_past_the_limits_is_refused() {
    let digits = || crate::random_digits(3000).into_iter().map(i128::from);
    for options in [["--limit", "size=100000"], ["--seconds", "0.001"]] {
        assert_eq!(guess(digits(), &options)["error"]["kind"], "limit");
    }
}

#[test]
fn system_reads_the_answer_for_a_triangle() {
    let file = recurra(&["guess", "examples/data/stirling.txt"], "").stdout;
    let answer = recurra(&["system", "-", "--json", "--reduce", "a(n+1,k+1) - (k+1)*a(n,k+1)"], file);
    assert_eq!(json(&answer)["reduced"], json!(["a(n,k)"]), "{}", text(&answer.stderr));
}

#[test]
fn a_coefficient_that_the_first_primes_divide_is_lifted() {
    let product: i128 = recurra::first_primes(67).take(4).map(i128::from).product();
    let terms = [-4].into_iter().chain([product; 7]);
    let answer = guess(terms, &["--seed", "67", "--offset", "1", "--want", "algebraic_equation"]);
    assert_eq!(answer["algebraic_equation"]["coefficients"][1], "x - 1", "{answer}");
}

#[test]
fn a_few_terms_get_advice() {
    for (terms, advice) in [("1,4,9,16,25,36,49,64,81", "`recurra sequence` shows"), ("1,1,2,5,14,42", "More terms")] {
        assert!(crate::text(&recurra(&["guess", terms], "").stdout).contains(advice), "{terms}");
    }
}
