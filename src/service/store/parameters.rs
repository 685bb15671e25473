//! The parameters of a statement, for either database.

#[derive(Clone, Copy)]
pub enum Parameter<'a> {
    Text(Option<&'a str>),
    Integer(Option<i64>),
    Flag(Option<bool>),
}

macro_rules! parameter_from {
    ($variant:ident, $type:ty) => {
        impl<'a> From<$type> for Parameter<'a> {
            fn from(value: $type) -> Self {
                Self::$variant(Some(value))
            }
        }

        impl<'a> From<Option<$type>> for Parameter<'a> {
            fn from(value: Option<$type>) -> Self {
                Self::$variant(value)
            }
        }
    };
}

parameter_from!(Text, &'a str);
parameter_from!(Integer, i64);
parameter_from!(Flag, bool);

impl<'a> From<&'a String> for Parameter<'a> {
    fn from(text: &'a String) -> Self {
        text.as_str().into()
    }
}

/// The values of a statement's `$1`, `$2`, ...
macro_rules! values {
    ($($value:expr),* $(,)?) => { &[$($crate::service::store::parameters::Parameter::from($value)),*] };
}
pub(super) use values;

/// Numbers a statement's parameters in turn.
#[derive(Default)]
pub struct Placeholders {
    used: usize,
}

impl Placeholders {
    /// `($1, $2)`, for a first row of two.
    pub fn row(&mut self, width: usize) -> String {
        let cells: Vec<String> = (1..=width).map(|at| format!("${}", self.used + at)).collect();
        self.used += width;
        format!("({})", cells.join(", "))
    }

    pub fn rows(&mut self, count: usize, width: usize) -> String {
        (0..count).map(|_| self.row(width)).collect::<Vec<_>>().join(", ")
    }
}
