//! What must hold whatever bytes arrive.

use serde_json::{Value, json};

use super::batch;
use super::template::Template;
use crate::syntax::Effort;
use crate::tasks::fields::common::Ceilings;
use crate::tasks::kinds::KINDS;

/// Reads the bytes as a request, as a batch and as a polynomial. It must not panic, and a request as
/// it was understood must ask the same question again. The first byte picks the kind.
pub fn fuzz_reader(bytes: &[u8]) {
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    let kind = &KINDS[usize::from(choice & 127) % KINDS.len()];
    let mut around: Value = serde_json::from_str(kind.example).unwrap_or_default();
    let text = json!(String::from_utf8_lossy(bytes));
    let subjects = kind.subject_fields();
    let given = subjects.iter().find(|field| !around[field.name].is_null());
    around[given.map_or("f", |field| field.name)] = text;
    around["variables"] = if choice < 128 { Value::Null } else { json!(["x", "y"]) };
    let template = Template { kind: Some(kind), ..Template::default() };
    let _ = batch::read(bytes, &template, batch::MAX_POSTED);
    for body in [bytes, around.to_string().as_bytes()] {
        // Under the fuzzer a large expansion takes minutes, and meets no new code.
        if let Ok(first) = (kind.read)(body, Ceilings::NONE, Effort::Quick) {
            let second = (kind.read)(first.input.as_bytes(), Ceilings::NONE, Effort::Full);
            let second = second.unwrap_or_else(|error| panic!("{error}, in {}", first.input));
            assert_eq!((first.input, first.key), (second.input, second.key));
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::prelude::*;

    use super::*;

    #[test]
    fn damaged_examples_are_read_or_refused() {
        let mut random = StdRng::seed_from_u64(1);
        for _ in 0..3000 {
            let choice = random.random_range(0..KINDS.len());
            let mut bytes = KINDS[choice].example.as_bytes().to_vec();
            for _ in 0..random.random_range(0..3) {
                let at = random.random_range(0..bytes.len());
                bytes[at] = *b"xy12+-*/^(){}[]\\\",._ \xff".choose(&mut random).unwrap();
            }
            fuzz_reader(&[&[choice as u8], &bytes[..]].concat());
        }
    }
}
