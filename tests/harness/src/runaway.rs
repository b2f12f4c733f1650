//! Short requests that ask for much must end in time and within the memory that the limits promise.
//!
//! Time is that of the processor, so a busy machine fails nothing.

use crate::{Source, generate};
use std::fs;

/// The deadline that each request carries.
const SECONDS: f64 = 0.05;
/// Past this much work the deadline counts as missed. It allows for an unoptimised or instrumented build.
pub const PROCESSOR_SECONDS: u64 = 5;
pub const MEBIBYTES: u64 = 1024;

/// A request with a deadline.
pub fn request(source: &mut Source) -> String {
    format!("{},\"threads\":1,\"seconds\":{SECONDS}}}", generate::runaway(source))
}

/// Does the work, and fails if this whole process meanwhile passes either bound. Only Linux tells.
pub fn within_bounds(work: impl FnOnce() -> Result<(), String>) -> Result<(), String> {
    // Starts the peak anew.
    let _ = fs::write("/proc/self/clear_refs", "5");
    let (Some(start), Some(resident)) = (processor_seconds(), peak_mebibytes()) else { return work() };
    work()?;
    match (processor_seconds().unwrap_or(start) - start, peak_mebibytes().unwrap_or(0).saturating_sub(resident)) {
        (seconds, _) if seconds > PROCESSOR_SECONDS => Err(format!("cause:   a missed deadline: {seconds} s")),
        (_, mebibytes) if mebibytes > MEBIBYTES => Err(format!("cause:   memory past the cap: {mebibytes} MiB")),
        _ => Ok(()),
    }
}

fn processor_seconds() -> Option<u64> {
    const TICKS_PER_SECOND: u64 = 100;
    let status = fs::read_to_string("/proc/self/stat").ok()?;
    let user_and_system = status.rsplit_once(')')?.1.split_whitespace().skip(11).take(2);
    Some(user_and_system.map(|ticks| ticks.parse::<u64>().ok()).sum::<Option<u64>>()? / TICKS_PER_SECOND)
}

fn peak_mebibytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: u64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes >> 10)
}
