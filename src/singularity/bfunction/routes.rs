//! Three ways to the ideal J = Ann f^s + (f, df) of D[s], whose part in s alone is b(s)/(s+1).
//! Each is far the fastest on some inputs.

use super::content::{Candidates, candidates, saturate_by_s, times_dense};
use super::hypersurface::{Setting, variable};
use super::initial_ideal::reduced_b_function;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Generators, Ring};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, derivative, multiply, relabel, resized, tagged};
use crate::algebra::polynomials::univariate;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    /// From the annihilators up to this order, or a higher one if that is not enough.
    Syzygies(u32),
    /// The initial ideal of the graph's annihilator along t, as in Nishiyama and Noro's paper.
    InitialIdeal,
    /// Briançon and Maisonobe's elimination of dt.
    Elimination,
}

pub struct Presentation<E> {
    /// With the order that proved enough.
    pub route: Route,
    pub generators: Vec<Terms<E>>,
    pub candidates: Candidates<E>,
}

impl Route {
    pub fn present<F: Field>(
        mut self,
        field: &F,
        setting: &Setting,
        budget: &Budget,
    ) -> Result<Presentation<F::Elem>> {
        loop {
            budget.report("finding the annihilator", 0, None);
            let first = match self {
                Self::Syzygies(order) => annihilators_up_to(field, setting, order, budget)?,
                Self::Elimination => eliminate_dt(field, setting, budget)?,
                Self::InitialIdeal => {
                    let (start, forms) =
                        (budget.work_done(), initial_forms(field, setting, budget)?);
                    let first = in_terms_of_s(field, setting, &forms.1);
                    // Where it is cheap, the exact b-function saves testing false roots and multiplicities.
                    let exact =
                        |budget: &Budget| reduced_b_function(field, setting, &forms, budget);
                    if let Some(multiple) = budget.within(budget.work_done() - start, exact)? {
                        let generators = [first, setting.singular_locus(field)].concat();
                        return Ok(Presentation {
                            route: self,
                            generators,
                            candidates: Candidates { multiple, at_origin: Vec::new() },
                        });
                    }
                    first
                }
            };
            budget.report("finding candidates for the roots", 0, None);
            let mut generators = [first, setting.singular_locus(field)].concat();
            // The candidates for a part of the annihilator include those for the whole.
            match (candidates(field, setting, &generators, budget)?, self) {
                (Some(candidates), _) => {
                    if matches!(self, Self::Syzygies(_)) {
                        budget.report("completing the annihilator", 0, None);
                        let singular_locus = generators.split_off(generators.len() - setting.n - 1);
                        generators = [
                            saturate_by_s(
                                field,
                                setting,
                                generators,
                                Some(&candidates.product(field)),
                                budget,
                            )?,
                            singular_locus,
                        ]
                        .concat();
                    }
                    return Ok(Presentation { route: self, generators, candidates });
                }
                (None, Self::Syzygies(order)) => self = Self::Syzygies(order + 1),
                (None, _) => {
                    return Err(Error::internal("the b-function's ideal has no polynomial in s"));
                }
            }
        }
    }

    /// Generators of Ann f^s; for the initial ideal, of Ann f^s + (f).
    ///
    /// Let A be a part of the annihilator that has all first-order operators, and for which A + (f)
    /// holds a polynomial in s. Then Ann/A is killed by a power of f, and so by a product of that
    /// polynomial's shifts. So Ann is the saturation of A by polynomials in s. `present` finds an
    /// order for which this holds. With `only_at`, the ideal is right only near that polynomial's roots.
    pub fn generators<F: Field>(
        self,
        field: &F,
        setting: &Setting,
        only_at: Option<&[F::Elem]>,
        budget: &Budget,
    ) -> Result<Generators<F>> {
        match self {
            Self::Syzygies(order) => saturate_by_s(
                field,
                setting,
                annihilators_up_to(field, setting, order, budget)?,
                only_at,
                budget,
            ),
            Self::InitialIdeal => {
                Ok(in_terms_of_s(field, setting, &initial_forms(field, setting, budget)?.1))
            }
            Self::Elimination => eliminate_dt(field, setting, budget),
        }
    }
}

/// The relations over K[x, s] among the derivatives of f^s up to an order.
fn annihilators_up_to<F: Field>(
    field: &F,
    setting: &Setting,
    order: u32,
    budget: &Budget,
) -> Result<Generators<F>> {
    let n = setting.n;
    let f = setting.f_in(field, n + 1);
    // Each derivative d^b f^s is a polynomial in x and s times f^(s - level).
    let mut derivatives: Vec<(Monomial, Terms<F::Elem>)> =
        vec![(Monomial::one(n), vec![(Monomial::one(n + 1), field.one())])];
    for level in 0..order {
        let exponent = collect(
            field,
            [
                variable(field, n + 1, n),
                (Monomial::one(n + 1), field.integer(&(-i64::from(level)).into())),
            ],
        );
        let mut higher = Vec::new();
        for (b, g) in &mut derivatives {
            let first = b.iter().rposition(|&e| e > 0).unwrap_or(0);
            for i in (first..n).filter(|_| b.degree() == u64::from(level)) {
                let chain = multiply(
                    field,
                    &multiply(field, &derivative(field, &f, i), &exponent, budget)?,
                    g,
                    budget,
                )?;
                let own = multiply(field, &derivative(field, g, i), &f, budget)?;
                higher.push((b.times_variable(i), collect(field, chain.into_iter().chain(own))));
            }
            *g = multiply(field, g, &f, budget)?;
        }
        derivatives.append(&mut higher);
    }

    let (operators, weights) = (setting.operators(), setting.operator_weights());
    let as_operator = |x: &[u32], b: &Monomial, s: u32| -> Monomial {
        x.iter().chain(b.iter()).copied().chain([s]).collect()
    };
    derivatives.sort_by_cached_key(|(b, _)| {
        std::cmp::Reverse(operators.key(&as_operator(&vec![0; n], b, 0)))
    });
    let base = order * setting.degree;
    let degree = |b: &Monomial| base - b.iter().zip(&weights).map(|(e, w)| e * w).sum::<u32>();
    let degrees: Vec<u32> =
        [0].into_iter().chain(derivatives.iter().map(|(b, _)| degree(b))).collect();
    let mut ring = Ring::graded([&setting.weights[..], &[1]].concat());
    ring.sequence = setting.sequence.iter().copied().chain([n]).collect();
    let ring = ring.free_module(&degrees, 1);
    let size = ring.variables();
    let vector = |(at, (_, g)): (usize, &(Monomial, Terms<F::Elem>))| {
        [tagged(g, size, n + 1), vec![variable(field, size, n + 2 + at)]].concat()
    };
    let vectors: Vec<_> = derivatives.iter().enumerate().map(vector).collect();
    let relations =
        Basis::complete(field, &ring, &vectors, budget)?.reduced(|lead| lead[n + 1] == 0)?;
    let operator = |monomial: &Monomial| {
        let at = monomial[n + 2..].iter().position(|&e| e > 0).unwrap_or(0);
        as_operator(&monomial[..n], &derivatives[at].0, monomial[n])
    };
    Ok(relations.iter().map(|terms| relabel(terms, operator)).collect())
}

/// dx_i + f_i dt, in a ring of `size` variables.
fn graph_derivations<F: Field>(
    field: &F,
    setting: &Setting,
    size: usize,
    dt: usize,
) -> Generators<F> {
    let f = setting.f_in(field, size);
    let derivation = |i| {
        [tagged(&derivative(field, &f, i), size, dt), vec![variable(field, size, setting.n + i)]]
            .concat()
    };
    (0..setting.n).map(derivation).collect()
}

fn eliminate_dt<F: Field>(field: &F, setting: &Setting, budget: &Budget) -> Result<Generators<F>> {
    let (s, dt) = (setting.s(), setting.s() + 1);
    let mut ring = setting.operators().extended(1, 1).with_commutator(
        s,
        dt,
        Monomial::one(dt + 1).times_variable(dt),
    );
    ring.uses_sugar = true;
    let mut generators = graph_derivations(field, setting, dt + 1, dt);
    generators.push(
        [tagged(&setting.f_in(field, dt), dt + 1, dt), vec![variable(field, dt + 1, s)]].concat(),
    );
    let free = crate::algebra::groebner::eliminate(field, &ring, &generators, |i| i == dt, budget)?;
    Ok(free.iter().map(|terms| resized(terms, s + 1)).collect())
}

/// The Weyl algebra on x, dx, t, dt, and a Gröbner basis of the initial ideal in it. They are found
/// in the homogenised algebra, with Noro's weights.
pub fn initial_forms<F: Field>(
    field: &F,
    setting: &Setting,
    budget: &Budget,
) -> Result<(Ring, Generators<F>)> {
    let (t, dt, h) = (setting.s(), setting.s() + 1, setting.s() + 2);
    let grading = [setting.operator_weights(), vec![setting.degree, 1, 1]].concat();
    let commutator = Monomial::one(h + 1).with_exponent(h, setting.euler_degree());
    let ring = Ring::graded(grading.clone()).with_commutator(dt, t, commutator.clone());
    let mut ring = (0..setting.n)
        .fold(ring, |ring, i| ring.with_commutator(setting.n + i, i, commutator.clone()));
    // Among terms of one degree, the first row compares as the weight -1 on t and 1 on dt does.
    let (mut along_t, mut without_h) = (grading.clone(), grading);
    (along_t[t], along_t[dt], without_h[h]) = (along_t[t] - 1, along_t[dt] + 1, 0);
    ring.order.extend([along_t, without_h]);
    ring.sequence = [t]
        .into_iter()
        .chain(setting.sequence.iter().copied())
        .chain([dt])
        .chain(setting.derivative_sequence())
        .chain([h])
        .collect();

    let mut generators = graph_derivations(field, setting, h + 1, dt);
    generators.push(
        [setting.f_in(field, h + 1), vec![(variable(field, h + 1, t).0, field.minus_one())]]
            .concat(),
    );
    for generator in &mut generators {
        let top = generator.iter().map(|(monomial, _)| ring.degree(monomial)).max().unwrap_or(0);
        generator
            .iter_mut()
            .for_each(|(monomial, _)| monomial[h] = (top - ring.degree(monomial)) as u32);
    }
    let initial = |terms: &Terms<F::Elem>| {
        let top = terms
            .iter()
            .take_while(|term| weight_along_t(&term.0, t) == weight_along_t(&terms[0].0, t));
        top.map(|(monomial, c)| (monomial.resized(h), c.clone())).collect()
    };
    let forms = Basis::complete(field, &ring, &generators, budget)?
        .elements(|_| true)
        .iter()
        .map(initial)
        .collect();
    let mut weyl = Ring::graded(ring.grading[..h].to_vec()).with_derivative(dt, t);
    weyl.sequence = ring.sequence[..h].to_vec();
    Ok((weyl.with_derivatives(setting.n), forms))
}

fn weight_along_t(monomial: &Monomial, t: usize) -> i64 {
    i64::from(monomial[t + 1]) - i64::from(monomial[t])
}

/// The initial ideal's part of weight 0, in D[s].
fn in_terms_of_s<F: Field>(
    field: &F,
    setting: &Setting,
    forms: &[Terms<F::Elem>],
) -> Generators<F> {
    let t = setting.s();
    // Multiplied on the left to weight 0, t^a dt^b becomes a product of factors t dt - j = -s - 1 - j.
    let in_s = |(monomial, c): &(Monomial, F::Elem)| {
        let factor = |j: i64| [field.integer(&(-1 - j).into()), field.minus_one()];
        let range = weight_along_t(monomial, t).min(0)..i64::from(monomial[t + 1]);
        let dense =
            range.fold(vec![c.clone()], |dense, j| univariate::multiply(field, &dense, &factor(j)));
        times_dense(field, &monomial.resized(t + 1), dense, t)
    };
    forms.iter().map(|terms| collect(field, terms.iter().flat_map(in_s))).collect()
}
