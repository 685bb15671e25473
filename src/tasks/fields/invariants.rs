//! The invariants of an isolated singularity, as they are asked for, stored and printed.

use serde::{Deserialize, Serialize};

use crate::singularity::germs::{CompleteIntersection, Details, Invariants};
use crate::tasks::declare::Purpose::Manner;
use crate::tasks::declare::{request, result};

request! {
    #[derive(Clone, Copy, Default, Deserialize)]
    #[serde(default)]
    pub struct DetailsWanted {
        /// Whether to find `determinacy`, `mu_star`, `branches` and `delta`. By default each is found if
        /// it is cheap, and is null otherwise.
        #[field(Switch, "All details, however costly", purpose = Manner,
                help = "Find the determinacy, Teissier's sequence and the branches, however costly")]
        #[serde(skip_serializing_if = "Option::is_none")]
        details: Option<bool>,
    }
}

impl From<DetailsWanted> for Details {
    fn from(wanted: DetailsWanted) -> Self {
        match wanted.details {
            Some(true) => Self::Always,
            Some(false) => Self::Never,
            None => Self::IfCheap,
        }
    }
}

/// Earlier releases stored only `tjurina_number`, `order` and `hilbert_function`.
#[derive(Default, Serialize, Deserialize)]
pub struct StoredInvariants {
    milnor_number: Option<usize>,
    pub tjurina_number: usize,
    /// That of f - f(p).
    tjurina_number_of_level: Option<usize>,
    /// Whether equal numbers say nothing of quasi-homogeneity.
    #[serde(default)]
    is_beyond_saitos_criterion: bool,
    order: Option<u64>,
    hilbert_function: Option<Vec<usize>>,
    pub arnold_type: Option<String>,
    modality: Option<usize>,
    determinacy: Option<u64>,
    mu_star: Option<Vec<usize>>,
    branches: Option<usize>,
}

result! {
    /// Where f does not vanish, all but `tjurina_number` and `order` are those of f - f(p). What needs
    /// characteristic 0 is null in any other, and a complete intersection has only the first three.
    pub struct InvariantsOf {
        /// In positive characteristic it is the colength of the Jacobian ideal, and null if that is infinite.
        #[field(Count, "Milnor number")]
        milnor_number: Option<usize>,
        /// 0 where `f` does not vanish.
        #[field(Count, "Tjurina number")]
        tjurina_number: usize,
        /// In some coordinates. By the theorems of K. Saito and of Vosegaard, that is when the Milnor and
        /// Tjurina numbers are equal. It is null for a complete intersection of dimension 0.
        #[field(Truth, "Quasi-homogeneous")]
        quasi_homogeneous: Option<bool>,
        /// The lowest degree of a term of `f` at the point.
        #[field(Count, "Order")]
        order: Option<u64>,
        /// The corank of the Hessian at a critical point; 0 elsewhere.
        #[field(Count, "Corank")]
        corank: Option<usize>,
        /// The dimension of m^k/m^(k+1) in the Milnor algebra, for k = 0, 1, ... while it is not 0.
        #[field(Counts, "Hilbert function")]
        hilbert_function: Option<Vec<usize>>,
        /// In Arnold's lists, over C and up to adding squares: `A5`, `P8`, `T2,3,7`, `E12`, `J3,0`, `W#1,1`.
        /// It is null at a smooth point, and above modality 2.
        #[field(Word, "Type")]
        r#type: Option<String>,
        /// Under right equivalence. It is null where `type` is.
        #[field(Count, "Modality")]
        modality: Option<usize>,
        /// The least k for which every germ with the same k-jet is right equivalent to this one.
        #[field(Count, "Determinacy")]
        determinacy: Option<u64>,
        /// The Milnor numbers on generic linear subspaces, from the whole space down to a line.
        #[field(Counts, "Teissier's sequence")]
        mu_star: Option<Vec<usize>>,
        /// Of a plane curve, over C.
        #[field(Count, "Branches")]
        branches: Option<usize>,
        /// Of a plane curve.
        #[field(Count, "Delta")]
        delta: Option<usize>,
    }
}

impl StoredInvariants {
    pub fn of_function(invariants: Invariants) -> Self {
        Self {
            milnor_number: Some(invariants.milnor_number()),
            tjurina_number: if invariants.order == 0 { 0 } else { invariants.tjurina_number },
            tjurina_number_of_level: Some(invariants.tjurina_number),
            is_beyond_saitos_criterion: false,
            order: Some(invariants.order),
            hilbert_function: Some(invariants.hilbert_function),
            arnold_type: invariants.arnold_type.map(|found| found.to_string()),
            modality: invariants.arnold_type.map(|found| found.modality()),
            determinacy: invariants.determinacy,
            mu_star: invariants.mu_star,
            branches: invariants.branches,
        }
    }

    pub fn of_complete_intersection(found: CompleteIntersection) -> Self {
        Self {
            milnor_number: found.milnor_number,
            tjurina_number: found.tjurina_number,
            ..Self::default()
        }
    }

    pub fn without_saitos_criterion(self) -> Self {
        Self { is_beyond_saitos_criterion: true, ..self }
    }

    pub fn milnor_number(&self) -> Option<usize> {
        self.milnor_number
            .or(self.hilbert_function.as_ref().map(|dimensions| dimensions.iter().sum()))
    }

    pub fn print(self) -> InvariantsOf {
        let milnor_number = self.milnor_number();
        let tjurina_number_of_level = self.tjurina_number_of_level.unwrap_or(self.tjurina_number);
        let comparable = milnor_number.filter(|_| !self.is_beyond_saitos_criterion);
        InvariantsOf {
            milnor_number,
            tjurina_number: self.tjurina_number,
            quasi_homogeneous: comparable.map(|mu| mu == tjurina_number_of_level),
            order: self.order,
            corank: self
                .hilbert_function
                .as_ref()
                .map(|dimensions| dimensions.get(1).copied().unwrap_or(0)),
            hilbert_function: self.hilbert_function,
            r#type: self.arnold_type,
            modality: self.modality,
            determinacy: self.determinacy,
            mu_star: self.mu_star,
            branches: self.branches,
            // Milnor's formula.
            delta: milnor_number.zip(self.branches).map(|(mu, branches)| (mu + branches - 1) / 2),
        }
    }
}
