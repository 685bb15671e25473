//! What to ask instead, when the mathematics of a job does not apply.

use serde_json::Value;

use crate::runtime::error::ErrorCode;
use crate::tasks::kinds::KINDS;

/// A note for a job with this `input` that failed with this code.
pub fn after_failure(code: ErrorCode, input: &Value) -> Option<String> {
    let applicable = KINDS.iter().filter(|kind| kind.takes_any_singularity);
    let applicable: Vec<String> = applicable.map(|kind| format!("`{}`", kind.name)).collect();
    let for_any = format!("These jobs take any singularity of f: {}.", applicable.join(", "));
    match (code, input["f"].is_string()) {
        (ErrorCode::NotIsolated, true) => Some(format!("The point is not isolated. {for_any}")),
        (ErrorCode::NotZeroDimensional, true) => {
            Some(format!("The critical points are not isolated. {for_any}"))
        }
        (ErrorCode::NotIsolated | ErrorCode::NotZeroDimensional, false) => Some(
            "The jobs on ideals need an isolated zero. Add generic linear forms to the generators, to ask about a slice."
                .into(),
        ),
        _ => None,
    }
}
