//! `singularities`

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::algebra::coefficients::Decimal;
use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::germs::{Ambient, SingularPoints, singular_locus};
use crate::syntax::{DecimalPolynomial, Printed, Printer};
use crate::tasks::declare::{request, result};
use crate::tasks::fields::coefficients::{CharacteristicZero, StoredField};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::invariants::{DetailsWanted, InvariantsOf, StoredInvariants};
use crate::tasks::fields::reader::{Reader, require_variables};
use crate::tasks::fields::stored::to_decimal;
use crate::tasks::fields::texts::SubjectFields;
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct Singularities {
        #[shared] common: Common,
        #[shared] field: CharacteristicZero,
        #[shared] details: DetailsWanted,
        /// The equation of the hypersurface.
        #[field(Function, "Polynomial")]
        #[schema(required = true, nullable = false)]
        f: Option<String>,
        /// Whether the hypersurface lies in projective space. `f` must then be homogeneous.
        #[field(Switch, "In projective space")]
        #[serde(default)]
        projective: bool,
    }
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    variables: usize,
    f: DecimalPolynomial,
    projective: bool,
    field: StoredField,
    details: DetailsWanted,
}

#[derive(Serialize, Deserialize)]
struct StoredPoints {
    prime: Vec<DecimalPolynomial>,
    minimal_polynomial: DecimalPolynomial,
    coordinates: Vec<DecimalPolynomial>,
    approximations: Vec<Vec<String>>,
    invariants: StoredInvariants,
}

#[derive(Serialize, Deserialize)]
struct StoredLocus {
    prime: Vec<DecimalPolynomial>,
    dimension: usize,
    transversal_type: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    points: Vec<StoredPoints>,
    loci: Vec<StoredLocus>,
    /// The value of each of the field's generators.
    embedding: Vec<String>,
}

result! {
    /// Isolated singular points that are conjugate over the field of coefficients.
    pub struct ConjugatePoints {
        #[shared] invariants: InvariantsOf,
        /// How many they are.
        #[field(Count, "Count")]
        count: usize,
        /// Their ideal, as its reduced, monic basis in `degrevlex`; homogeneous in projective space.
        #[field(Polynomials, "Prime")]
        prime: Vec<Printed>,
        /// Polynomials in t. In projective space, the last that is not 0 is 1.
        #[field(PolynomialsInT, "Coordinates")]
        coordinates: Vec<Printed>,
        /// Each of its roots t gives one of the points. It is null where there is only one.
        #[field(PolynomialInT, "Where t is a root of")]
        minimal_polynomial: Option<Printed>,
        /// Each point's coordinates to ten digits, such as `0.5-0.8660254038i`; the real points first.
        #[field(Decimals, "Approximately")]
        approximations: Vec<Vec<String>>,
    }
}

result! {
    /// A component of positive dimension, irreducible over the field of coefficients.
    pub struct SingularLocus {
        /// As that of points.
        #[field(Polynomials, "Prime")]
        prime: Vec<Printed>,
        #[field(Count, "Dimension")]
        dimension: usize,
        /// Arnold's type of a transversal slice at a generic point; null above modality 2.
        #[field(Word, "Transversal type")]
        transversal_type: Option<String>,
    }
}

result! {
    pub struct SingularitiesResult {
        /// Such as `6 A2 + 4 A1`. A point above modality 2 goes by its Milnor number.
        #[field(Word, "Summary")]
        summary: String,
        /// The number of isolated singular points, over C.
        #[field(Count, "Isolated singular points")]
        total_count: usize,
        /// Of the isolated points.
        #[field(Count, "Total Milnor number")]
        total_milnor_number: usize,
        /// Of the isolated points.
        #[field(Count, "Total Tjurina number")]
        total_tjurina_number: usize,
        /// The values that the decimals take the algebraic numbers to have, if there are both.
        #[field(Word, "The decimals take")]
        embedding: Option<String>,
        /// By descending Milnor number.
        #[field(Parts, "Points", each = "Orbit", fields = ConjugatePoints::fields())]
        points: Vec<ConjugatePoints>,
        /// By descending dimension.
        #[field(Parts, "Loci", each = "Locus", fields = SingularLocus::fields())]
        loci: Vec<SingularLocus>,
        /// The replacement for `t`, if that name is taken.
        #[field(Symbols, "Name for")]
        symbols: BTreeMap<String, String>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

fn store_points(points: SingularPoints, budget: &Budget) -> Result<StoredPoints> {
    let decimals = |point: &Vec<Decimal>| point.iter().map(Decimal::to_string).collect();
    Ok(StoredPoints {
        prime: to_decimal(&points.prime, budget)?,
        minimal_polynomial: DecimalPolynomial::lexicographic(&points.exact.minimal_polynomial),
        coordinates: points.exact.generators.iter().map(DecimalPolynomial::lexicographic).collect(),
        approximations: points.approximations.iter().map(decimals).collect(),
        invariants: StoredInvariants::of_function(points.invariants),
    })
}

impl Task for Singularities {
    const NAME: &str = "singularities";
    const TITLE: &str = "Singularities";
    const QUESTION: &str = "Where is it singular, and how?";
    const SUMMARY: &str =
        "Every singular point of an affine or projective hypersurface, with its type";
    const EXAMPLE: &str = r#"{"f": "y^2 - x^2*(x^2 - 2)^3"}"#;
    const GALLERY: &[(&str, &str)] = &[
        ("The astroid", r#"{"f": "(x^2 + y^2 - z^2)^3 + 27*x^2*y^2*z^2", "projective": true}"#),
        (
            "The swallowtail",
            r#"{"f": "4*y^2*z^3 - 16*x*z^4 + 27*y^4 - 144*x*y^2*z + 128*x^2*z^2 - 256*x^3"}"#,
        ),
    ];
    const TAKES_ANY_SINGULARITY: bool = true;
    const CORRECTIONS: u32 = 1;

    type Problem = Problem;
    type Answer = Answer;
    type Output = SingularitiesResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        self.field.declare(reader);
        let read = reader.read(&mut self.common, SubjectFields::Function(&mut self.f), None)?;
        let f = &read.subject.polynomials()[0];
        if f.is_zero() {
            return Err(Error::invalid_field("f", "it is zero, and so defines no hypersurface"));
        }
        require_variables(&self.common)?;
        let variables = self.common.variables().len();
        let mut degrees =
            f.terms().iter().map(|(monomial, _)| monomial[..variables].iter().sum::<u32>());
        let first_degree = degrees.next().unwrap_or_default();
        let is_homogeneous = first_degree > 0 && degrees.all(|degree| degree == first_degree);
        if self.projective && !is_homogeneous {
            return Err(Error::invalid_field(
                "projective",
                "`f` must be homogeneous, of positive degree",
            ));
        } else if !self.projective && is_homogeneous && variables > 2 {
            reader.note("f is homogeneous, and this is about its affine cone. For the projective hypersurface, give `projective`.");
        }
        Ok(Problem {
            variables,
            f: DecimalPolynomial::new(f.primitive().terms()),
            projective: self.projective,
            field: self.field.settle(reader),
            details: self.details,
        })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let f = problem.f.to_polynomial()?;
        let ambient = if problem.projective { Ambient::Projective } else { Ambient::Affine };
        let Verified { value: mut found, verification } = singular_locus(
            &f,
            problem.variables,
            &problem.field.load()?,
            ambient,
            problem.details.into(),
            proof,
            budget,
        )?;
        found.points.sort_by_key(|points| {
            (Reverse(points.invariants.milnor_number()), points.approximations.len())
        });
        found.loci.sort_by_key(|locus| Reverse(locus.dimension));

        let embedding = found.points.iter().take(1).flat_map(|points| &points.embedding);
        let mut answer = Answer {
            points: Vec::new(),
            loci: Vec::new(),
            embedding: embedding.map(Decimal::to_string).collect(),
        };
        for points in found.points {
            answer.points.push(store_points(points, budget)?);
        }
        for locus in found.loci {
            answer.loci.push(StoredLocus {
                prime: to_decimal(&locus.prime, budget)?,
                dimension: locus.dimension,
                transversal_type: locus.transversal_type.map(|found| found.to_string()),
            });
        }
        Ok(Verified { value: answer, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<SingularitiesResult> {
        let numbers = self.field.names();
        let mut t = "t".to_owned();
        while self.common.variables().contains(&t) || numbers.contains(&t) {
            t.push('t');
        }
        let polynomials = self.field.printer(&self.common);
        let in_t =
            Printer::new(std::slice::from_ref(&t), self.common.format).with_numbers(&numbers);
        let points = |stored: StoredPoints| {
            let count = stored.approximations.len();
            ConjugatePoints {
                invariants: stored.invariants.print(),
                count,
                prime: polynomials.polynomials(&stored.prime),
                coordinates: in_t.polynomials(&stored.coordinates),
                minimal_polynomial: (count > 1)
                    .then(|| in_t.polynomial(&stored.minimal_polynomial)),
                approximations: stored.approximations,
            }
        };
        let locus = |StoredLocus { prime, dimension, transversal_type }| SingularLocus {
            prime: polynomials.polynomials(&prime),
            dimension,
            transversal_type,
        };
        let total = |of_each: fn(&StoredInvariants) -> usize| {
            answer
                .points
                .iter()
                .map(|points| points.approximations.len() * of_each(&points.invariants))
                .sum()
        };
        let values: Vec<String> = numbers
            .iter()
            .zip(&answer.embedding)
            .map(|(name, value)| format!("{name} = {value}"))
            .collect();
        Ok(SingularitiesResult {
            summary: summary(&answer),
            total_count: total(|_| 1),
            total_milnor_number: total(|invariants| invariants.milnor_number().unwrap_or(0)),
            total_tjurina_number: total(|invariants| invariants.tjurina_number),
            embedding: (!values.is_empty()).then(|| values.join(", ")),
            points: answer.points.into_iter().map(points).collect(),
            loci: answer.loci.into_iter().map(locus).collect(),
            symbols: (t != "t").then(|| ("t".into(), t.clone())).into_iter().collect(),
            verification,
        })
    }
}

/// Equal names are counted together, in the sequence in which they first occur.
fn tally(names: impl Iterator<Item = (String, usize)>) -> Vec<(String, usize)> {
    let mut counts: Vec<(String, usize)> = Vec::new();
    for (name, more) in names {
        match counts.iter_mut().find(|(counted, _)| *counted == name) {
            Some((_, count)) => *count += more,
            None => counts.push((name, more)),
        }
    }
    counts
}

fn summary(answer: &Answer) -> String {
    let of_locus = |StoredLocus { dimension, transversal_type, .. }: &StoredLocus| {
        let name = transversal_type.as_deref().unwrap_or("of modality above 2");
        (format!("of dimension {dimension} (transversally {name})"), 1)
    };
    let loci =
        tally(answer.loci.iter().map(of_locus)).into_iter().map(|(name, count)| match count {
            1 => format!("a locus {name}"),
            _ => format!("{count} loci {name}"),
        });
    let of_points = |StoredPoints { invariants, approximations, .. }: &StoredPoints| {
        let unnamed = || format!("(mu = {})", invariants.milnor_number().unwrap_or(0));
        (invariants.arnold_type.clone().unwrap_or_else(unnamed), approximations.len())
    };
    let points =
        tally(answer.points.iter().map(of_points)).into_iter().map(|(name, count)| match count {
            1 => name,
            _ => format!("{count} {name}"),
        });
    let parts: Vec<String> = loci.chain(points).collect();
    if parts.is_empty() { "smooth".into() } else { parts.join(" + ") }
}
