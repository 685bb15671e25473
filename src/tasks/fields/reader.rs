//! Reads the fields of a request that hold text, and rewrites each as it was understood.

use super::common::Common;
use super::field_choice::FieldChoice;
use super::texts::{OtherField, PolynomialList, SubjectFields, too_many};
use super::{notes, point};
use crate::algebra::coefficients::Coefficients;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::{Error, Result, abridge};
use crate::syntax::limits::MAX_POLYNOMIALS;
use crate::syntax::{
    Called, Declared, Effort, Format, Printer, Reading, RingOrder, Source, Subject, check_names,
};

/// A request's polynomials, in its variables, its parameters and then its field's generators.
pub struct Polynomials {
    pub subject: Subject,
    pub others: Vec<Polynomial>,
}

/// Polynomials in the input's coordinates, and the same centred on a point.
pub struct WithPoint {
    pub given: Polynomials,
    /// `None` if there is no point.
    pub centred: Option<Polynomials>,
}

/// What is learnt about one request while its fields are read.
pub struct Reader {
    effort: Effort,
    /// `None` for a kind that takes none.
    parameters: Option<Vec<String>>,
    pub(super) field: FieldChoice,
    /// A declared ring's, until an `order` field takes it.
    ring_order: Option<RingOrder>,
    has_point: bool,
    /// Whether a list in the subject is one of factors.
    takes_factors: bool,
    notes: Vec<String>,
}

impl Reader {
    pub fn new(effort: Effort) -> Self {
        Self {
            effort,
            parameters: None,
            field: FieldChoice::default(),
            ring_order: None,
            has_point: false,
            takes_factors: false,
            notes: Vec::new(),
        }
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

    pub fn has_global_ring(&self) -> bool {
        self.ring_order.as_ref().and_then(RingOrder::is_local) == Some(false)
    }

    pub fn take_ring_order(&mut self) -> Option<RingOrder> {
        self.ring_order.take()
    }

    /// The field of the polynomials that have been read.
    pub fn coefficients(&self) -> Coefficients {
        self.field.coefficients()
    }

    /// Reads the polynomials, and settles the variables and the field.
    pub fn read(
        &mut self,
        common: &mut Common,
        subject_fields: SubjectFields,
        other_field: Option<OtherField>,
    ) -> Result<Polynomials> {
        Ok(self.read_with_constants(common, subject_fields, other_field, &[])?.0)
    }

    /// As `read`, in coordinates centred on the point, which is by default the origin.
    pub fn read_centred(
        &mut self,
        common: &mut Common,
        subject_fields: SubjectFields,
        other_field: Option<OtherField>,
        point: &mut Option<Vec<String>>,
    ) -> Result<Polynomials> {
        let WithPoint { given, centred } =
            self.read_with_point(common, subject_fields, other_field, point)?;
        require_variables(common)?;
        Ok(centred.unwrap_or_else(|| {
            *point = Some(vec!["0".into(); common.variables().len()]);
            self.note_point(&given.subject, common);
            given
        }))
    }

    /// As `read`, with the point if there is one.
    pub fn read_with_point(
        &mut self,
        common: &mut Common,
        subject_fields: SubjectFields,
        other_field: Option<OtherField>,
        point: &mut Option<Vec<String>>,
    ) -> Result<WithPoint> {
        let sources = point::sources(point.as_deref().unwrap_or_default());
        let (given, mut reading) =
            self.read_with_constants(common, subject_fields, other_field, &sources)?;
        let Some(entries) = point else { return Ok(WithPoint { given, centred: None }) };
        require_variables(common)?;

        let coordinate = |place: usize| {
            self.field.reduced(reading.constants[place].clone()?, &format!("point[{place}]"))
        };
        let coordinates: Vec<Polynomial> =
            point::places(entries, common)?.into_iter().map(coordinate).collect::<Result<_>>()?;
        let printer = input_printer(&reading);
        *entries = coordinates.iter().map(|coordinate| printer.input(coordinate)).collect();

        let centred = given.try_map(|polynomial| {
            self.field.reduced(reading.centred(polynomial, &coordinates)?, "point")
        })?;
        self.note_point(&centred.subject, common);
        Ok(WithPoint { given, centred: Some(centred) })
    }

    fn read_with_constants(
        &mut self,
        common: &mut Common,
        subject_fields: SubjectFields,
        other_field: Option<OtherField>,
        constants: &[Source],
    ) -> Result<(Polynomials, Reading)> {
        common.timeout()?;
        self.takes_factors = subject_fields.takes_factors();
        let mut sources = subject_fields.sources()?;
        let subject_sources = sources.len();
        let subject_name = if subject_fields.has_list() { subject_fields.list_name() } else { "f" };
        sources
            .extend(other_field.as_ref().map(OtherField::sources).transpose()?.unwrap_or_default());
        let declared = Declared {
            variables: common.variables.as_deref(),
            called: Called::Variables,
            parameters: self.parameters(),
            algebraic_numbers: &self.field.declared_numbers,
            constants,
        };
        let mut reading = Reading::new(&sources, declared, self.effort)?;
        self.adopt_ring(&mut reading, subject_name)?;
        let irrational = first_irrational_field(&reading, &sources, constants);
        self.field.settle(&reading, subject_name, irrational)?;
        for (subject, source) in reading.subjects.iter_mut().zip(&sources) {
            for polynomial in subject.polynomials_mut() {
                self.field.reduce(polynomial, &source.field)?;
            }
        }

        let others = flattened(reading.subjects.split_off(subject_sources));
        let mut subjects = std::mem::take(&mut reading.subjects);
        let subject = match subject_fields.has_list() {
            true => Subject::List(flattened(subjects)),
            false => subjects.remove(0),
        };
        if subject.polynomials().len() > MAX_POLYNOMIALS {
            return Err(too_many(subject_name));
        }
        let printer = input_printer(&reading);
        subject_fields.rewrite(&subject, &printer);
        other_field.map(|field| field.rewrite(&others, &printer)).transpose()?;
        common.variables = Some(reading.variables.clone());

        if !reading.are_variables_declared {
            let remedy = match self.parameters {
                Some(_) => notes::LIST_PARAMETERS,
                None => notes::ASK_ABOUT_FAMILY,
            };
            let polynomials = subject.polynomials();
            self.notes.extend(notes::about_likely_parameters(
                &reading.variables,
                polynomials,
                remedy,
            ));
        }
        if let Subject::Polynomial(f) = &subject {
            self.notes.extend(notes::about_unused_variables(&reading.variables, f));
        }
        Ok((Polynomials { subject, others }, reading))
    }

    fn adopt_ring(&mut self, reading: &mut Reading, field: &str) -> Result<()> {
        match &mut self.parameters {
            Some(parameters) => parameters.clone_from(&reading.parameters),
            None if reading.parameters.is_empty() => {}
            None => {
                let names = abridge(&reading.parameters.join(", "), 80);
                let why = format!(
                    "the ring has parameters ({names}), and this kind takes none: ask for `parametric-stratification` or `parametric-b-function`, or remove them"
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
        let declared = Declared {
            variables: Some(self.parameters()),
            called: Called::Parameters,
            ..Declared::default()
        };
        let reading = Reading::new(&list.sources(field)?, declared, self.effort)?;
        if !reading.is_over_rationals() {
            return Err(Error::invalid_field(field, "the coefficients must be rational here"));
        }
        let conditions = flattened(reading.subjects);
        let printer = Printer::new(&reading.variables, Format::Text);
        OtherField::List(field, list).rewrite(&conditions, &printer)?;
        Ok(conditions)
    }

    /// The subject is centred on the point.
    fn note_point(&mut self, subject: &Subject, common: &Common) {
        self.has_point = true;
        let places = notes::Places {
            variables: common.variables().len(),
            parameters: self.parameters().len(),
        };
        match subject {
            Subject::Polynomial(f) => self.notes.extend(notes::about_function_at_point(f, places)),
            Subject::List(factors) if self.takes_factors => {
                self.notes.extend(notes::about_factors_at_point(factors, places))
            }
            Subject::List(generators) => {
                self.notes.extend(notes::about_ideal_at_point(generators, places))
            }
        }
    }
}

impl Polynomials {
    fn try_map(&self, mut map: impl FnMut(&Polynomial) -> Result<Polynomial>) -> Result<Self> {
        let subject = match &self.subject {
            Subject::Polynomial(f) => Subject::Polynomial(map(f)?),
            Subject::List(list) => Subject::List(list.iter().map(&mut map).collect::<Result<_>>()?),
        };
        Ok(Self { subject, others: self.others.iter().map(map).collect::<Result<_>>()? })
    }
}

/// The first field that holds an algebraic number; for an entry of a list, the list's.
fn first_irrational_field<'s>(
    reading: &Reading,
    sources: &'s [Source],
    constants: &'s [Source],
) -> Option<&'s str> {
    let first_number = reading.variables.len() + reading.parameters.len();
    let is_irrational = |polynomial: &Polynomial| {
        let mut monomials = polynomial.terms().iter().map(|(monomial, _)| monomial);
        monomials.any(|monomial| !monomial.is_free_of(first_number..monomial.len()))
    };
    let in_sources =
        reading.subjects.iter().map(|subject| subject.polynomials().iter().any(is_irrational));
    let in_constants =
        reading.constants.iter().map(|constant| constant.as_ref().is_ok_and(is_irrational));
    let fields = sources.iter().chain(constants).map(|source| source.field.as_str());
    let (field, _) = fields.zip(in_sources.chain(in_constants)).find(|&(_, has_one)| has_one)?;
    field.split('[').next()
}

fn input_printer(reading: &Reading) -> Printer {
    let names = [&reading.variables[..], &reading.parameters].concat();
    Printer::new(&names, Format::Text).with_numbers(&reading.numbers.names())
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
