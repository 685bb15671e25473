mod polynomials;
mod snippets;
mod support;
