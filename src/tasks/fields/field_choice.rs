//! Settles the field of coefficients, from a request's fields and from the ring that it declares.

use rug::Integer;
use rug::integer::IsPrime;

use crate::algebra::coefficients::Coefficients;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::{Error, Result, abridge};
use crate::syntax::limits::CHARACTERISTIC_BOUND;
use crate::syntax::{Numbers, Reading};

/// The fields over which a kind works.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum FieldsTaken {
    #[default]
    Rationals,
    CharacteristicZero,
    Any,
}

#[derive(Default)]
pub struct FieldChoice {
    pub taken: FieldsTaken,
    /// Each name with the text of its minimal polynomial.
    pub declared_numbers: Vec<(String, String)>,
    /// As declared; once settled, a prime or `None`.
    pub characteristic: Option<u64>,
    /// Known once settled.
    pub numbers: Numbers,
}

impl FieldChoice {
    /// `subject` names the field whose text may have declared a ring, and `irrational` the first that
    /// holds an algebraic number.
    pub fn settle(
        &mut self,
        reading: &Reading,
        subject: &str,
        irrational: Option<&str>,
    ) -> Result<()> {
        let source = if self.characteristic.is_some() { "characteristic" } else { subject };
        let refuse = |why: String| Err(Error::invalid_field(source, why));
        if let (Some(asked), Some(of_ring)) = (self.characteristic, reading.characteristic)
            && asked != of_ring
        {
            return refuse(format!("it is {asked}, but the ring's is {of_ring}: keep one of them"));
        }
        self.characteristic =
            self.characteristic.or(reading.characteristic).filter(|&prime| prime != 0);
        self.numbers = reading.numbers.clone();
        let names = abridge(&self.numbers.names().join(", "), 80);
        match self.characteristic {
            Some(prime) if self.taken != FieldsTaken::Any => refuse(format!(
                "the ring has characteristic {prime}, and this kind works in characteristic 0 only"
            )),
            Some(prime)
                if prime >= CHARACTERISTIC_BOUND
                    || Integer::from(prime).is_probably_prime(30) == IsPrime::No =>
            {
                refuse(format!(
                    "a characteristic is 0 or a prime below 2^62, and {prime} is neither"
                ))
            }
            Some(_) if !names.is_empty() => {
                refuse(format!("algebraic numbers ({names}) go with characteristic 0 only"))
            }
            None if !names.is_empty() && self.taken == FieldsTaken::Rationals => {
                let why =
                    format!("this kind works over the rationals only, so it does not take {names}");
                Err(Error::invalid_field(irrational.unwrap_or(source), why))
            }
            _ => Ok(()),
        }
    }

    pub fn coefficients(&self) -> Coefficients {
        match self.characteristic {
            Some(prime) => Coefficients::Modulo(prime),
            None if self.numbers.generators.is_empty() => Coefficients::Rationals,
            None => Coefficients::Numbers(self.numbers.field()),
        }
    }

    /// Takes a polynomial, from the request's field with this name, modulo the characteristic.
    pub fn reduce(&self, polynomial: &mut Polynomial, field: &str) -> Result<()> {
        let Some(prime) = self.characteristic else { return Ok(()) };
        let refuse = || {
            Error::invalid_field(
                field,
                format!("it has a division by {prime}, which is 0 in this characteristic"),
            )
        };
        *polynomial = Coefficients::Modulo(prime).reduced(polynomial).ok_or_else(refuse)?;
        Ok(())
    }

    pub fn reduced(&self, mut polynomial: Polynomial, field: &str) -> Result<Polynomial> {
        self.reduce(&mut polynomial, field)?;
        Ok(polynomial)
    }
}
