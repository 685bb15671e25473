//! The field that chooses how local cohomology classes are written.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::syntax::Printer;
use crate::tasks::declare::Purpose::Manner;
use crate::tasks::declare::request;

/// With `polynomial`, `x^a*y^b` stands for the class [1/(x^(a+1) y^(b+1))]. `cech` writes the
/// fraction out; as `terms`, its exponents are negative.
#[derive(Clone, Copy, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum Notation {
    #[default]
    Polynomial,
    Cech,
}

request! {
    #[derive(Default, Deserialize)]
    #[serde(default)]
    pub struct ClassNotation {
        /// How local cohomology classes are written.
        #[field(Choice, "Classes as", purpose = Manner,
                choices = &[("polynomial", "Polynomials"), ("cech", "Čech classes")])]
        notation: Notation,
    }
}

impl ClassNotation {
    pub fn apply(&self, printer: Printer) -> Printer {
        match self.notation {
            Notation::Polynomial => printer,
            Notation::Cech => printer.in_cech_notation(),
        }
    }
}
