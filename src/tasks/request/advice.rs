//! What to ask instead, when the mathematics of a job does not apply.

use serde_json::Value;

use crate::runtime::error::ErrorCode;
use crate::tasks::kinds::KINDS;

/// A note for a job with this `input` that failed with this code.
pub fn after_failure(code: ErrorCode, input: &Value) -> Option<String> {
    let applicable = KINDS.iter().filter(|kind| kind.takes_any_singularity);
    let applicable: Vec<String> = applicable.map(|kind| format!("`{}`", kind.name)).collect();
    let for_any = format!("These jobs take any singularity of f: {}.", applicable.join(", "));
    let for_ideals = match code {
        ErrorCode::NotIsolated => "`local-ring` takes an ideal of any dimension at a point",
        ErrorCode::NotZeroDimensional => "`groebner-basis` with `scope: global` takes any ideal",
        _ => return None,
    };
    let cause = match (code, input["f"].is_string()) {
        (_, false) => return Some(format!("This job needs isolated zeros. {for_ideals}.")),
        (ErrorCode::NotIsolated, true) => "The point is not isolated.",
        _ => "The critical points are not isolated.",
    };
    Some(format!("{cause} {for_any} {for_ideals}."))
}
