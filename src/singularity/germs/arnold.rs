//! The names in Arnold's lists, up to modality 2.

/// A class of germs up to adding squares. Each index is the one that Arnold writes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ArnoldType {
    A(usize),
    D(usize),
    /// E6 to E8, E12 to E14, and E18 to E20.
    E(usize),
    /// With ascending indices. The parabolic ones are called P8, X9 and J10.
    T([usize; 3]),
    /// One of the other exceptional classes, such as Z11 or S17, by its letter and its Milnor number.
    Exceptional(char, usize),
    /// A class such as J3,p or W#1,p, by the name before the comma and by p. It is bimodal.
    Series(&'static str, usize),
}

impl ArnoldType {
    pub fn modality(self) -> usize {
        match self {
            Self::A(_) | Self::D(_) | Self::E(..=8) => 0,
            Self::T(_) | Self::E(..=14) | Self::Exceptional(_, ..=14) => 1,
            Self::E(_) | Self::Exceptional(..) | Self::Series(..) => 2,
        }
    }
}

impl std::fmt::Display for ArnoldType {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::A(mu) => write!(formatter, "A{mu}"),
            Self::D(mu) => write!(formatter, "D{mu}"),
            Self::E(mu) => write!(formatter, "E{mu}"),
            Self::T([3, 3, 3]) => write!(formatter, "P8"),
            Self::T([2, 4, 4]) => write!(formatter, "X9"),
            Self::T([2, 3, 6]) => write!(formatter, "J10"),
            Self::T([p, q, r]) => write!(formatter, "T{p},{q},{r}"),
            Self::Exceptional(letter, mu) => write!(formatter, "{letter}{mu}"),
            Self::Series(name, p) => write!(formatter, "{name},{p}"),
        }
    }
}
