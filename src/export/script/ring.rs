//! The rings that a script declares.

/// The rule that decides between two monomials, after their degrees if it looks at those.
#[derive(Clone, Copy, PartialEq)]
pub enum Comparison {
    Lex,
    DegreeLex,
    DegreeRevLex,
}

/// The field that every ring of a script is over.
#[derive(Clone, Default)]
pub enum GroundField {
    #[default]
    Rationals,
    Modulo(u64),
    Numbers(NumberField),
}

/// Its texts are polynomials in the generator.
#[derive(Clone)]
pub struct NumberField {
    pub name: String,
    pub generator: String,
    pub minimal_polynomial: String,
    /// The job's numbers with their values, if they are several.
    pub numbers: Vec<(String, String)>,
}

pub struct Ring {
    pub name: String,
    pub field: GroundField,
    pub variables: Vec<String>,
    /// Whether its variables are the job's parameters.
    pub is_of_parameters: bool,
    /// Its coefficients are the fractions in this one.
    pub over: Option<Box<Ring>>,
    pub is_local: bool,
    pub comparison: Comparison,
    pub weights: Option<Vec<u64>>,
}

impl Ring {
    /// With the order that a request calls so.
    pub fn new(
        name: String,
        mut variables: Vec<String>,
        order: &str,
        mut weights: Option<Vec<u64>>,
    ) -> Self {
        let is_weighted = weights.is_some();
        // Other systems have these only as `ds` or `ws` on the reversed variables.
        if order == "dualdeglex" || order == "neglex" && is_weighted {
            variables.reverse();
            weights.iter_mut().for_each(|weights| weights.reverse());
        }
        let comparison = match order {
            "lex" | "neglex" if !is_weighted => Comparison::Lex,
            "lex" | "deglex" | "negdeglex" => Comparison::DegreeLex,
            _ => Comparison::DegreeRevLex,
        };
        let is_local = order == "dualdeglex" || order.starts_with("neg");
        Self {
            name,
            field: GroundField::default(),
            variables,
            is_of_parameters: false,
            over: None,
            is_local,
            comparison,
            weights,
        }
    }

    /// The order as rows of weights, each with commas between its entries.
    pub fn matrix(&self) -> Vec<String> {
        let n = self.variables.len();
        let sign = if self.is_local { -1 } else { 1 };
        let unit = |i: usize, value: i64| (0..n).map(|j| if i == j { value } else { 0 }).collect();
        let weight = |i: usize| self.weights.as_ref().map_or(1, |weights| weights[i] as i64);
        let degree = std::iter::once((0..n).map(|i| sign * weight(i)).collect());
        let rows: Vec<Vec<i64>> = match self.comparison {
            Comparison::Lex => (0..n).map(|i| unit(i, sign)).collect(),
            Comparison::DegreeLex => degree.chain((0..n - 1).map(|i| unit(i, 1))).collect(),
            Comparison::DegreeRevLex => degree.chain((1..n).rev().map(|i| unit(i, -1))).collect(),
        };
        rows.iter().map(|row| with_commas(row)).collect()
    }
}

pub fn with_commas(numbers: &[impl ToString]) -> String {
    numbers.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
}

pub struct WeylAlgebra {
    pub name: String,
    /// The variables, their derivatives, and perhaps s.
    pub symbols: Vec<String>,
    pub variables: usize,
}

impl WeylAlgebra {
    /// Each variable with its derivative.
    pub fn pairs(&self) -> impl Iterator<Item = (&String, &String)> {
        self.symbols.iter().zip(&self.symbols[self.variables..]).take(self.variables)
    }
}
