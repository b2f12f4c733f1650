//! Whether `sampled` solves a system itself. What it hands to `janet-like` gets the same answer, and no other sign.

use recurra::Control;
use recurra_reference::request::{parse, print};
use serde_json::{Value, json};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// True if the system has masters, and the last word on it is the check of a sampled result, not an exact completion.
/// Without masters there is nothing to interpolate.
pub fn samples_masters(request: &Value) -> bool {
    let sampled = Arc::new(AtomicBool::new(false));
    let watched = Arc::clone(&sampled);
    let control = Control::new().with_progress(move |stage, _, _| match stage {
        "checking" => watched.store(true, Ordering::Relaxed),
        "prolongations" => watched.store(false, Ordering::Relaxed),
        _ => {}
    });
    let mut request = request.clone();
    (request["algorithm"], request["threads"]) = (json!("sampled"), json!(1));
    if let Some(keys) = request.get_mut("want").and_then(Value::as_array_mut) {
        keys.retain(|key| key != "masters");
        keys.push(json!("masters"));
    }
    let answer = parse(&recurra::run_with(&print(&request), &control).json).expect("an answer is JSON");
    sampled.load(Ordering::Relaxed) && answer.get("masters").is_some_and(|masters| *masters != json!([]))
}
