//! Reads the fields of a request that hold text, and rewrites each as it was understood.

use rug::Rational;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::common::Common;
use super::notes;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::{Error, Result, abridge};
use crate::syntax::limits::MAX_POLYNOMIALS;
use crate::syntax::{
    Declared, Effort, Expected, Format, Printer, Reading, RingOrder, Source, Subject, check_names,
    read_rational,
};

/// Polynomials: a string for each, or one string with commas or new lines between them.
#[derive(Serialize, Deserialize, ToSchema)]
#[serde(untagged, expecting = "expected a list of strings, or one string")]
pub enum PolynomialList {
    Items(Vec<String>),
    Text(String),
}

impl Default for PolynomialList {
    fn default() -> Self {
        Self::Items(Vec::new())
    }
}

impl PolynomialList {
    fn sources(&self, field: &str) -> Result<Vec<Source<'_>>> {
        match self {
            Self::Text(text) => {
                Ok(vec![Source { field: field.into(), text, expected: Expected::List }])
            }
            Self::Items(items) if items.len() > MAX_POLYNOMIALS => Err(too_many(field)),
            Self::Items(items) => {
                let expected = Expected::PolynomialOrList;
                let fields = (0..).map(|place| format!("{field}[{place}]"));
                Ok(fields
                    .zip(items)
                    .map(|(field, text)| Source { field, text, expected })
                    .collect())
            }
        }
    }

    fn printed(polynomials: &[Polynomial], printer: &Printer) -> Self {
        Self::Items(polynomials.iter().map(|polynomial| printer.input(polynomial)).collect())
    }
}

fn too_many(field: &str) -> Error {
    let why = format!("there are more than the limit of {MAX_POLYNOMIALS} polynomials");
    Error::too_large(why).in_field(field)
}

/// The fields that can hold what a job is about.
pub enum SubjectFields<'a> {
    Function(&'a mut Option<String>),
    /// A list in `f` is moved to `generators`.
    FunctionOrGenerators {
        f: &'a mut Option<String>,
        generators: &'a mut Option<PolynomialList>,
    },
}

impl SubjectFields<'_> {
    fn sources(&self) -> Result<Vec<Source<'_>>> {
        let source = |text, expected| Ok(vec![Source { field: "f".into(), text, expected }]);
        match self {
            Self::Function(Some(f)) => source(f, Expected::Polynomial),
            Self::Function(None) => Err(Error::invalid_field("f", "this field is missing")),
            Self::FunctionOrGenerators { f, generators } => match (&**f, &**generators) {
                (Some(f), None) => source(f, Expected::PolynomialOrList),
                (None, None) => Err(Error::invalid_field(
                    "f",
                    "this field is missing; give it, or `generators`",
                )),
                (Some(_), Some(_)) => {
                    Err(Error::invalid_field("generators", "give these or `f`, not both"))
                }
                (None, Some(PolynomialList::Items(items))) if items.is_empty() => {
                    Err(Error::invalid_field("generators", "the list is empty"))
                }
                (None, Some(list)) => list.sources("generators"),
            },
        }
    }

    fn has_generators(&self) -> bool {
        matches!(self, Self::FunctionOrGenerators { generators: Some(_), .. })
    }

    fn rewrite(self, subject: &Subject, printer: &Printer) {
        match (self, subject) {
            (Self::FunctionOrGenerators { f, generators }, Subject::List(list)) => {
                *f = None;
                *generators = Some(PolynomialList::printed(list, printer));
            }
            (Self::Function(f) | Self::FunctionOrGenerators { f, .. }, _) => {
                *f = subject.polynomials().first().map(|polynomial| printer.input(polynomial));
            }
        }
    }
}

/// A further field of polynomials, with its name.
pub enum OtherField<'a> {
    Polynomial(&'static str, &'a mut String),
    List(&'static str, &'a mut PolynomialList),
}

impl OtherField<'_> {
    fn sources(&self) -> Result<Vec<Source<'_>>> {
        match self {
            Self::Polynomial(field, text) => {
                Ok(vec![Source { field: (*field).into(), text, expected: Expected::Polynomial }])
            }
            Self::List(field, list) => list.sources(field),
        }
    }

    fn rewrite(self, polynomials: &[Polynomial], printer: &Printer) -> Result<()> {
        match self {
            Self::Polynomial(_, text) => *text = printer.input(&polynomials[0]),
            Self::List(field, _) if polynomials.len() > MAX_POLYNOMIALS => {
                return Err(too_many(field));
            }
            Self::List(_, list) => *list = PolynomialList::printed(polynomials, printer),
        }
        Ok(())
    }
}

/// A request's polynomials, in its variables and then its parameters.
pub struct Polynomials {
    pub subject: Subject,
    pub others: Vec<Polynomial>,
    reading: Reading,
}

/// What is learnt about one request while its fields are read.
pub struct Reader {
    effort: Effort,
    /// `None` for a kind that takes none.
    parameters: Option<Vec<String>>,
    /// A declared ring's, until an `order` field takes it.
    ring_order: Option<RingOrder>,
    has_point: bool,
    notes: Vec<String>,
}

impl Reader {
    pub fn new(effort: Effort) -> Self {
        Self { effort, parameters: None, ring_order: None, has_point: false, notes: Vec::new() }
    }

    pub fn note(&mut self, sentence: impl Into<String>) {
        self.notes.push(sentence.into());
    }

    pub fn into_notes(mut self) -> Vec<String> {
        match self.ring_order.as_ref().and_then(RingOrder::is_local) {
            Some(true) if !self.has_point => self.note(
                "The ring's order is local, but with no `point` this job is about the whole space.",
            ),
            Some(false) if self.has_point => {
                self.note("The ring's order is global, but this job is about one point.")
            }
            None if self.ring_order.is_some() => {
                self.note("This job does not use the ring's order.")
            }
            _ => {}
        }
        self.notes
    }

    /// Lets the polynomials have these parameters, and those of a ring that they declare.
    pub fn allow_parameters(&mut self, names: &[String]) -> Result<()> {
        self.parameters = Some(check_names("parameters", names)?);
        Ok(())
    }

    pub fn parameters(&self) -> &[String] {
        self.parameters.as_deref().unwrap_or_default()
    }

    pub fn take_ring_order(&mut self) -> Option<RingOrder> {
        self.ring_order.take()
    }

    /// Reads the polynomials, and settles the variables.
    pub fn read(
        &mut self,
        common: &mut Common,
        subject_fields: SubjectFields,
        other_field: Option<OtherField>,
    ) -> Result<Polynomials> {
        common.timeout()?;
        let mut sources = subject_fields.sources()?;
        let subject_sources = sources.len();
        let subject_name = if subject_fields.has_generators() { "generators" } else { "f" };
        sources
            .extend(other_field.as_ref().map(OtherField::sources).transpose()?.unwrap_or_default());
        let declared =
            Declared { variables: common.variables.as_deref(), parameters: self.parameters() };
        let mut reading = Reading::new(&sources, declared, self.effort)?;
        self.adopt_ring(&mut reading, subject_name)?;

        let others = flattened(reading.subjects.split_off(subject_sources));
        let mut subjects = std::mem::take(&mut reading.subjects);
        let subject = match subject_fields.has_generators() {
            true => Subject::List(flattened(subjects)),
            false => subjects.remove(0),
        };
        if subject.polynomials().len() > MAX_POLYNOMIALS {
            return Err(too_many(subject_name));
        }
        let printer =
            Printer::new(&[&reading.variables[..], &reading.parameters].concat(), Format::Text);
        subject_fields.rewrite(&subject, &printer);
        other_field.map(|field| field.rewrite(&others, &printer)).transpose()?;
        common.variables = Some(reading.variables.clone());

        if !reading.are_variables_declared {
            self.notes
                .extend(notes::about_likely_parameters(&reading.variables, subject.polynomials()));
        }
        if let Subject::Polynomial(f) = &subject {
            self.notes.extend(notes::about_unused_variables(&reading.variables, f));
        }
        Ok(Polynomials { subject, others, reading })
    }

    fn adopt_ring(&mut self, reading: &mut Reading, field: &str) -> Result<()> {
        match &mut self.parameters {
            Some(parameters) => parameters.clone_from(&reading.parameters),
            None if reading.parameters.is_empty() => {}
            None => {
                let names = abridge(&reading.parameters.join(", "), 80);
                let why = format!(
                    "the ring has parameters ({names}), and this kind takes none: ask for `parametric-stratification`, or remove them"
                );
                return Err(Error::invalid_field(field, why));
            }
        }
        self.ring_order = reading.order.take();
        self.notes.append(&mut reading.notes);
        Ok(())
    }

    /// Reads polynomials in the parameters alone.
    pub fn read_conditions(
        &mut self,
        field: &'static str,
        list: &mut PolynomialList,
    ) -> Result<Vec<Polynomial>> {
        let declared = Declared { variables: Some(self.parameters()), parameters: &[] };
        let reading = Reading::new(&list.sources(field)?, declared, self.effort)?;
        if !reading.parameters.is_empty() {
            return Err(Error::invalid_field(
                field,
                "no ring with parameters can be declared here",
            ));
        }
        let conditions = flattened(reading.subjects);
        let printer = Printer::new(&reading.variables, Format::Text);
        OtherField::List(field, list).rewrite(&conditions, &printer)?;
        Ok(conditions)
    }

    /// Moves the polynomials to coordinates centred on the point, by default the origin.
    pub fn centre(
        &mut self,
        polynomials: &mut Polynomials,
        common: &Common,
        point: &mut Option<Vec<String>>,
    ) -> Result<()> {
        require_variables(common)?;
        let entries = point.get_or_insert_with(|| vec!["0".into(); common.variables().len()]);
        let point = self.read_point(common, entries)?;
        let Polynomials { subject, others, reading } = polynomials;
        *subject = self.centred(subject, &point, reading)?;
        for other in others {
            *other = reading.centred(other, &point)?;
        }
        Ok(())
    }

    /// Reads the point if there is one, for a job that stays in the input's coordinates.
    pub fn check_point(
        &mut self,
        polynomials: &mut Polynomials,
        common: &Common,
        point: &mut Option<Vec<String>>,
    ) -> Result<()> {
        let Some(entries) = point else { return Ok(()) };
        let point = self.read_point(common, entries)?;
        // The job may move there, so the limits on expansion apply.
        let Polynomials { subject, others, reading } = polynomials;
        self.centred(subject, &point, reading)?;
        others.iter().try_for_each(|other| reading.centred(other, &point).map(drop))
    }

    fn centred(
        &mut self,
        subject: &Subject,
        point: &[Rational],
        reading: &mut Reading,
    ) -> Result<Subject> {
        match subject {
            Subject::Polynomial(f) => {
                let f = reading.centred(f, point)?;
                self.notes.extend(notes::about_function_at_point(&f, point.len()));
                Ok(Subject::Polynomial(f))
            }
            Subject::List(generators) => {
                let centred = generators.iter().map(|generator| reading.centred(generator, point));
                let generators: Vec<Polynomial> = centred.collect::<Result<_>>()?;
                self.notes.extend(notes::about_ideal_at_point(&generators, point.len()));
                Ok(Subject::List(generators))
            }
        }
    }

    fn read_point(&mut self, common: &Common, entries: &mut Vec<String>) -> Result<Vec<Rational>> {
        self.has_point = true;
        let mut point = Vec::new();
        for Coordinate { place, text } in in_sequence_of_variables(entries, common)? {
            point.push(read_rational(&format!("point[{place}]"), text, self.effort)?);
        }
        *entries = point.iter().map(Rational::to_string).collect();
        Ok(point)
    }
}

pub fn require_variables(common: &Common) -> Result<()> {
    if common.variables().is_empty() {
        return Err(Error::invalid_field(
            "variables",
            "no variable occurs, so list at least one here",
        ));
    }
    Ok(())
}

fn flattened(subjects: Vec<Subject>) -> Vec<Polynomial> {
    subjects.into_iter().flat_map(Subject::into_polynomials).collect()
}

/// A point's entry, without its name.
#[derive(Clone)]
struct Coordinate<'t> {
    /// Among the entries as they were given.
    place: usize,
    text: &'t str,
}

/// The name and the value of `y=0`, or of Mathematica's `y -> 0`.
fn named(entry: &str) -> Option<(&str, &str)> {
    [":=", "==", "=>", "->", "=", ":"].into_iter().find_map(|sign| entry.split_once(sign))
}

/// Entries are either all named, or in the sequence of the variables.
fn in_sequence_of_variables<'t>(
    entries: &'t [String],
    common: &Common,
) -> Result<Vec<Coordinate<'t>>> {
    let variables = common.variables();
    if !entries.iter().any(|entry| named(entry).is_some()) {
        common.check_one_per_variable("point", entries.len())?;
        return Ok(entries
            .iter()
            .enumerate()
            .map(|(place, text)| Coordinate { place, text })
            .collect());
    }
    let mut coordinates = vec![None; variables.len()];
    for (place, entry) in entries.iter().enumerate() {
        let refuse = |why: String| Error::invalid_field(&format!("point[{place}]"), why);
        let (name, text) =
            named(entry).ok_or_else(|| refuse("name every entry, or none".into()))?;
        let shown = abridge(name.trim(), 40);
        let plain = check_names("point", &[name.to_owned()]).unwrap_or_default();
        let Some(variable) = variables.iter().position(|variable| plain.contains(variable)) else {
            return Err(refuse(format!(
                "`{shown}` is not among the variables ({})",
                variables.join(", ")
            )));
        };
        if coordinates[variable].replace(Coordinate { place, text }).is_some() {
            return Err(refuse(format!("`{shown}` is given twice")));
        }
    }
    let missing = |name| Error::invalid_field("point", format!("it has no entry for `{name}`"));
    let required = |(coordinate, name): (Option<_>, _)| coordinate.ok_or_else(|| missing(name));
    coordinates.into_iter().zip(variables).map(required).collect()
}
