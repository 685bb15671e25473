use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::support::{read, reading};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::{ErrorCode, abridge};
use crate::syntax::read::{Effort, Expected, read_for_tests};
use crate::syntax::{Format, Printer, limits};

#[test]
fn pasted_text_is_understood() {
    for (text, variables, understood) in [
        ("-x^2 - -y", "", "x,y: -x^2+y"),
        ("2xy(x+y)[x-y]", "", "x,y: 2*x^3*y-2*x*y^3"),
        ("1/2x + y/4", "", "x,y: 1/2*x+1/4*y"),
        ("x^2/3", "", "x: 1/3*x^2"),
        ("x^(1+2) + x^{10}", "", "x: x^10+x^3"),
        ("½x² + x₁₀³·x₂", "", "x,x_2,x_10: x_2*x_10^3+1/2*x^2"),
        ("𝑥^2 + 𝑦^3", "", "x,y: y^3+x^2"),
        ("αβ + \\xi_1^2 + beta", "", "alpha,beta,xi_1: alpha*beta+xi_1^2+beta"),
        ("x[1]^2+x[2]^3", "", "x_1,x_2: x_2^3+x_1^2"),
        ("x_{1,2}x_a", "", "x_1_2,x_a: x_1_2*x_a"),
        ("u1u2+u10", "", "u1,u2,u10: u1*u2+u10"),
        (r"\[ f(x,y) = \left(x+\tfrac12 y\right)^2 \, . \]", "", "x,y: x^2+x*y+1/4*y^2"),
        (r"\begin{align*} g &= x^2 \\ &\quad + y^3 \end{align*}", "", "x,y: y^3+x^2"),
        ("f(x,y,z) := x^2+y^2;", "", "x,y,z: x^2+y^2"),
        ("x^2 - y^3 = 0", "", "x,y: -y^3+x^2"),
        ("xy = 0", "", "x,y: x*y"),
        ("3/2x2y-2xy12", "x,y", "x,y: -2*x*y^12+3/2*x^2*y"),
        ("xy+x*y", "x,y,xy", "x,y,xy: x*y+xy"),
        ("1.5e-3*x", "x", "x: 3/2000*x"),
        ("2e3", "e", "e: 2*e^3"),
        ("i^2+pi", "i,π", "i,pi: i^2+pi"),
        ("0^0*x + 0*y", "", "x,y: x"),
    ] {
        assert_eq!(read(text, variables).as_deref(), Ok(understood), "{text}");
    }
}

#[test]
fn text_with_two_readings_or_none_is_refused_at_its_place() {
    for (text, variables, line, column) in [
        ("x3+y7", "", 1, 1),
        ("x^2+foo^3", "", 1, 5),
        ("x^2+i*y^2", "", 1, 5),
        ("x^2^3", "", 1, 4),
        ("x2^3", "x", 1, 3),
        ("x 2+y", "", 1, 3),
        ("1 000*x", "", 1, 3),
        ("1,5*x", "", 1, 2),
        ("(x+y)2", "", 1, 6),
        (r"2\frac{1}{2}x", "", 1, 2),
        ("x/2(3)", "", 1, 4),
        ("1e3*x", "", 1, 1),
        ("x(1)^2+x(2)^3", "", 1, 1),
        ("x^2+g(x)", "", 1, 5),
        ("y = x^2", "", 1, 3),
        ("x^2+\r\ny^3\r\nz^4", "", 3, 1),
        ("x^2; y^3", "", 1, 6),
        ("abc", "a,bc,ab,c", 1, 1),
        ("x12", "x1,x2", 1, 1),
        ("x⁻²", "", 1, 2),
        ("xⁿ", "", 1, 2),
        ("x^½", "", 1, 3),
        ("(x+y]", "", 1, 5),
        ("x+(y", "", 1, 3),
        ("x+", "", 1, 3),
        ("Sin[x]", "", 1, 1),
        ("\u{c}rac{1}{2}x", "", 1, 1),
        ("x+<b>", "", 1, 3),
    ] {
        let error = read(text, variables).expect_err(text);
        assert_eq!(error.code, ErrorCode::InvalidPolynomial, "{text}: {error}");
        let position = error.position.unwrap();
        assert_eq!((position.line, position.column), (line, column), "{text}: {error}");
    }
}

#[test]
fn each_limit_is_checked_before_the_work() {
    let many_names: Vec<String> = (1..200).map(|index| format!("x_{index}")).collect();
    for text in [
        "(x+y+z+1)^1000".to_owned(),
        "(x+1)^100000".into(),
        "(x^1000)^1001".into(),
        "x^600000*x^600000".into(),
        "2^1000000*2^1000000*x".into(),
        "9".repeat(400_000),
        format!("x_{}", "1".repeat(100)),
        many_names.join("+"),
        "(".repeat(100_000),
        r"\frac".repeat(100_000),
        "x^(".repeat(100_000),
    ] {
        assert_eq!(
            read(&text, "").unwrap_err().code,
            ErrorCode::TooLarge,
            "{}",
            abridge(&text, 30)
        );
    }
    let nested = format!("{}x{}", "(".repeat(limits::MAX_NESTING), ")".repeat(limits::MAX_NESTING));
    assert_eq!(read(&format!("{}{nested}", "-".repeat(100_000)), "").as_deref(), Ok("x: x"));
}

#[test]
fn a_braced_subscript_is_part_of_one_name_or_is_refused() {
    for text in ["x_{,}", "x_{1,}", "x_{,1}", "x_{1,,2}", "x_{ }", "x_{1y}", "x_{ab,c}"] {
        for variables in ["", "x_1,y,x_a,b_c"] {
            assert_eq!(
                read(text, variables).unwrap_err().code,
                ErrorCode::InvalidPolynomial,
                "{text}"
            );
        }
    }
    assert_eq!(read("x_{1y}^2", "x_1y,x_1,y").as_deref(), Ok("x_1y,x_1,y: x_1y^2"));
    assert_eq!(read("x_{ij}x_{i, j}", "").as_deref(), Ok("x_i_j,x_ij: x_i_j*x_ij"));
}

#[test]
fn a_power_is_a_repeated_product() {
    for base in ["-2/3*x*y", "x-1", "1+x+x^2-x^3", "y/2-3*x*y+x^2/5+7", "(x+y)*(x-y)+2*x*y"] {
        for exponent in 1..7 {
            let product = vec![format!("({base})"); exponent].join("*");
            let both = read_for_tests("x,y", &[&format!("({base})^{exponent}"), &product]);
            assert_eq!(both[0], both[1], "{product}");
        }
    }
}

#[test]
fn a_quick_reading_gives_up_on_a_large_expansion_and_on_nothing_else() {
    let large = "(x+y+z+1)^30";
    let quickly =
        |text| reading(text, "", Expected::Polynomial, Effort::Quick).err().map(|e| e.code);
    assert_eq!(quickly(large), Some(ErrorCode::TooLarge));
    assert_eq!(quickly("(x+1)^2"), None);
    assert_eq!(quickly("x+"), Some(ErrorCode::InvalidPolynomial));
    assert!(read(large, "").is_ok());
}

#[test]
fn square_roots_are_principal_and_lie_in_the_least_field() {
    for (text, understood) in [
        ("sqrt(8)*x+√2", "x: 2*sqrt(2)*x+sqrt(2)"),
        (r"\sqrt{4/9}x+Sqrt[0]", "x: 2/3*x"),
        ("sqrt(2)*sqrt(3)*x-sqrt(6)*x+x", "x: x"),
        ("sqrt(-2)*sqrt(-3)*x+sqrt(6)*x+x", "x: x"),
        ("sqrt(-1)*sqrt(-2)*sqrt(-3)*x+sqrt(-6)*x+x", "x: x"),
        ("x/(1+sqrt(2))", "x: (sqrt(2)-1)*x"),
        ("((1+sqrt(5))/2)^10*x", "x: (55/2*sqrt(5)+123/2)*x"),
        ("ring r=(0,a),x,ds; minpoly=a2+1; poly f=x/a+a3;", "x: -a*x-a"),
    ] {
        assert_eq!(read(text, "").as_deref(), Ok(understood), "{text}");
    }
    for text in
        ["sqrt(x)", "sqrt(1+sqrt(2))*x", r"\sqrt[3]{2}x", "x/(sqrt(2)^2-2)", "√", "x/2sqrt(2)"]
    {
        assert_eq!(read(text, "").unwrap_err().code, ErrorCode::InvalidPolynomial, "{text}");
    }
}

#[test]
fn translation_is_substitution() {
    let mut reading = reading("x^5*y-3*x*y^4+7", "", Expected::Polynomial, Effort::Full).unwrap();
    let f = reading.subjects[0].polynomials()[0].clone();
    let centred = reading.centred(&f, &read_for_tests("x,y", &["2", "-1/3"])).unwrap();
    assert_eq!([centred][..], read_for_tests("x,y", &["(x+2)^5*(y-1/3)-3*(x+2)*(y-1/3)^4+7"]));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn printing_then_reading_is_the_identity(
        terms in prop::collection::vec((prop::array::uniform3(0u32..13), any::<i64>(), 1u8..), 0..8),
        is_latex: bool,
    ) {
        let term = |(exponents, above, below): ([u32; 3], i64, u8)| (Monomial::from(&exponents[..]), (above % 1000, below).into());
        let polynomial: Polynomial = terms.into_iter().map(term).collect();
        let names = ["x", "y_12", "alpha"].map(String::from);
        let text = Printer::new(&names, if is_latex { Format::Latex } else { Format::Text }).input(&polynomial);
        prop_assert_eq!(read_for_tests("x,y_12,alpha", &[&text]), [polynomial]);
    }

    #[test]
    fn whatever_is_accepted_reads_back_the_same(
        text in r"([xyfe012_ +*/^(){}\[\].,;=$²₁α½−-]|\\frac|\\left|\\|\n|\PC){0,12}",
        variables in "(x,y)?",
    ) {
        if let Ok(understood) = read(&text, &variables) {
            let (names, printed) = understood.split_once(": ").unwrap();
            prop_assert_eq!(read(printed, names).map(|again| again.replace(['[', ']'], "")), Ok(understood.replace(['[', ']'], "")));
        }
    }
}
