//! A job as input for another algebra system: its rings, its polynomials, and the answer.

use serde_json::Value;

use super::{Export, strings};

/// The fields of a result that hold polynomials.
const COMMUTATIVE: [&str; 13] = [
    "equations",
    "excluded",
    "basis",
    "cohomology_basis",
    "standard_basis",
    "groebner_basis",
    "normal_forms",
    "prime",
    "primary",
    "residue",
    "class",
    "denominator",
    "b",
];
const OPERATORS: [&str; 3] = ["generators", "operator", "class_operator"];

/// An order as Singular names it, on the variables in this sequence.
struct Ring {
    variables: Vec<String>,
    parameters: Vec<String>,
    order: &'static str,
    weights: Vec<i64>,
}

impl Ring {
    fn new(input: &Value, is_local_job: bool) -> Self {
        let names =
            |field: &str| strings(&input[field]).into_iter().map(String::from).collect::<Vec<_>>();
        let mut variables = names("variables");
        let given = input["weights"].as_array().filter(|_| input.get("order").is_some());
        let mut weights: Vec<i64> = given.into_iter().flatten().filter_map(Value::as_i64).collect();
        let name = input["order"].as_str().unwrap_or(if is_local_job {
            "negdegrevlex"
        } else {
            "degrevlex"
        });
        if name == "dualdeglex" || name == "neglex" && given.is_some() {
            variables.reverse();
            weights.reverse();
        }
        let order = match (name, given.is_some()) {
            ("negdeglex", false) => "Ds",
            ("negdeglex", true) => "Ws",
            ("neglex", false) => "ls",
            ("degrevlex", false) => "dp",
            ("degrevlex", true) => "wp",
            ("deglex", false) => "Dp",
            ("lex", false) => "lp",
            ("deglex" | "lex", true) => "Wp",
            (_, false) => "ds",
            (_, true) => "ws",
        };
        Self { variables, parameters: names("parameters"), order, weights }
    }

    /// The order as rows of weights, which Macaulay2 and Risa/Asir take.
    fn matrix(&self) -> Vec<String> {
        let (n, sign) = (self.variables.len(), if self.order.ends_with('s') { -1 } else { 1 });
        let unit = |i: usize, value: i64| {
            (0..n).map(|j| if i == j { value } else { 0 }).collect::<Vec<i64>>()
        };
        let degree = (0..n).map(|i| sign * self.weights.get(i).unwrap_or(&1)).collect();
        let rows: Vec<Vec<i64>> = match self.order {
            "ls" | "lp" => (0..n).map(|i| unit(i, sign)).collect(),
            "ds" | "ws" | "dp" | "wp" => {
                [degree].into_iter().chain((1..n).rev().map(|i| unit(i, -1))).collect()
            }
            _ => [degree].into_iter().chain((0..n - 1).map(|i| unit(i, 1))).collect(),
        };
        rows.iter().map(|row| numbers(row)).collect()
    }
}

fn numbers(list: &[i64]) -> String {
    list.iter().map(i64::to_string).collect::<Vec<_>>().join(",")
}

struct Script {
    system: Export,
    /// The names that the rings use, which ours must avoid.
    taken: Vec<String>,
    lines: Vec<String>,
}

impl Script {
    fn name(&self, wanted: &str) -> String {
        // Risa/Asir's own variables begin with a capital. To Macaulay2, `_` is an operator.
        let capital = |word: &str| word[..1].to_uppercase() + &word[1..];
        let mut name: String = if wanted == "f" && self.system != Export::Asir {
            "f".into()
        } else {
            wanted.split('_').map(capital).collect()
        };
        while self.taken.contains(&name) {
            name.push('0');
        }
        name
    }

    fn comment(&mut self, text: &str) {
        self.lines.push(match self.system {
            Export::Singular => format!("// {text}"),
            Export::Macaulay2 => format!("-- {text}"),
            Export::Sage => format!("# {text}"),
            _ => format!("/* {text} */"),
        });
    }

    fn ring(&mut self, name: &str, ring: &Ring) {
        let (name, variables, parameters) =
            (self.name(name), ring.variables.join(","), ring.parameters.join(","));
        let (has_parameters, weights) = (!parameters.is_empty(), numbers(&ring.weights));
        let field = |plain: &str, fractions: String| {
            if has_parameters { fractions } else { plain.to_owned() }
        };
        self.lines.push(match self.system {
            Export::Singular => {
                let order = if weights.is_empty() { ring.order.to_owned() } else { format!("{}({weights})", ring.order) };
                format!("ring {name} = {}, ({variables}), {order};", field("0", format!("(0,{parameters})")))
            }
            Export::Macaulay2 => {
                let rows: Vec<String> = ring.matrix().iter().map(|row| format!("Weights => {{{row}}}")).collect();
                let field = field("QQ", format!("(frac(QQ[{parameters}]))"));
                format!("{name} = {field}[{variables}, MonomialOrder => {{{}}}, Global => {}];", rows.join(", "), ring.order.ends_with('p'))
            }
            Export::Sage => {
                let (sign, is_lex) = (if ring.order.ends_with('s') { "neg" } else { "" }, ring.order.starts_with(['D', 'W']));
                let order = match ring.order {
                    "ls" | "lp" => format!("'{sign}lex'"),
                    _ if weights.is_empty() => format!("'{sign}deg{}lex'", if is_lex { "" } else { "rev" }),
                    _ => format!("TermOrder('{sign}wdeg{}lex', ({weights},))", if is_lex { "" } else { "rev" }),
                };
                let base = self.name("K");
                let prelude = field("", format!("{base} = PolynomialRing(QQ, '{parameters}').fraction_field(); {base}.inject_variables()\n"));
                format!("{prelude}{name}.<{variables}> = PolynomialRing({}, {}, order={order})", field("QQ", base), ring.variables.len())
            }
            _ => {
                let n = ring.variables.len();
                format!("{name} = [{variables}]$\n{} = newmat({n}, {n}, [[{}]])$", self.name("Order"), ring.matrix().join("],["))
            }
        });
    }

    /// `symbols` is the variables, their derivatives, and perhaps s.
    fn weyl_algebra(&mut self, symbols: &[String], n: usize) {
        let (name, all) = (self.name("D"), symbols.join(","));
        self.lines.push(match self.system {
            Export::Singular => {
                let (base, rules, size) = (self.name("D_base"), self.name("Rules"), symbols.len());
                let entries: String = (1..=n).map(|i| format!(" {rules}[{i},{}] = 1;", n + i)).collect();
                format!("ring {base} = 0, ({all}), dp;\nmatrix {rules}[{size}][{size}];{entries}\ndef {name} = nc_algebra(1, {rules}); setring {name};")
            }
            Export::Macaulay2 => {
                let pairs: Vec<String> = (0..n).map(|i| format!("{} => {}", symbols[i], symbols[n + i])).collect();
                format!("{name} = QQ[{all}, WeylAlgebra => {{{}}}];", pairs.join(", "))
            }
            Export::Sage => {
                let rules: Vec<String> = (0..n).map(|i| format!("{1}*{0}: {0}*{1}+1", symbols[i], symbols[n + i])).collect();
                let free = self.name("Free");
                format!("{free}.<{all}> = FreeAlgebra(QQ)\n{name}.<{all}> = {free}.g_algebra({{{}}}, order='degrevlex')", rules.join(", "))
            }
            _ => format!("{name} = [{all}]$"),
        });
    }

    fn define(&mut self, name: &str, value: &Value) {
        let (name, list) = (self.name(name), strings(value).join(",\n  "));
        self.lines.push(match (self.system, value.as_str()) {
            (Export::Singular, Some(polynomial)) => format!("poly {name} = {polynomial};"),
            (Export::Singular, None) => {
                format!("ideal {name} = {};", if list.is_empty() { "0" } else { &list })
            }
            (Export::Macaulay2, Some(polynomial)) => format!("{name} = {polynomial};"),
            (Export::Macaulay2, None) => format!("{name} = {{{list}}};"),
            (Export::Sage, Some(polynomial)) => format!("{name} = {polynomial}"),
            (Export::Sage, None) => format!("{name} = [{list}]"),
            (_, Some(polynomial)) => format!("{name} = {polynomial}$"),
            (_, None) => format!("{name} = [{list}]$"),
        });
    }

    /// Defines these fields of the result, and of each of its strata or components.
    fn define_fields(&mut self, result: &Value, fields: &[&str]) {
        let parts = ["strata", "components"]
            .into_iter()
            .filter_map(|list| result[list].as_array())
            .flatten();
        let numbered =
            (1..).zip(parts).map(|(number, part): (usize, _)| (number.to_string(), part));
        for (suffix, object) in [(String::new(), result), (String::new(), &result["global"])]
            .into_iter()
            .chain(numbered)
        {
            for field in fields.iter().filter(|field| !object[**field].is_null()) {
                self.define(&format!("{field}{suffix}"), &object[*field]);
            }
        }
    }
}

pub fn write(system: Export, kind: &str, input: &Value, result: &Value) -> String {
    let is_local_job = input.get("order").is_some() || matches!(kind, "invariants" | "spectrum");
    let (mut ring, variables) = (Ring::new(input, is_local_job), strings(&input["variables"]));
    let symbol = |usual: String| result["symbols"][&usual].as_str().map_or(usual, String::from);
    let has_s = kind.starts_with("b-function") || kind == "annihilator";
    let s = has_s.then(|| symbol("s".into()));
    let derivatives = variables.iter().map(|name| symbol(format!("d{name}")));
    let symbols: Vec<String> =
        variables.iter().map(|name| name.to_string()).chain(derivatives).chain(s.clone()).collect();
    ring.variables.extend(s);

    let mut script =
        Script { system, taken: [&symbols[..], &ring.parameters].concat(), lines: Vec::new() };
    script
        .comment(&format!("locoh {kind}: {}", result["verification"].as_str().unwrap_or_default()));
    script.ring("R", &ring);
    let point = strings(&input["point"]);
    let is_moved = is_local_job && point.iter().any(|coordinate| *coordinate != "0");
    if is_moved {
        script.comment(&format!("In coordinates centred on ({}).", point.join(", ")));
    }
    let centre = |polynomial: &str| -> Value {
        let is_name = |character: char| character.is_ascii_alphanumeric() || character == '_';
        let pieces = polynomial
            .as_bytes()
            .chunk_by(|a, b| is_name(*a as char) == is_name(*b as char))
            .map(String::from_utf8_lossy);
        let moved = |piece: std::borrow::Cow<str>| match variables
            .iter()
            .position(|name| *name == piece)
            .filter(|_| is_moved)
        {
            Some(at) => format!("({piece}+({}))", point[at]),
            None => piece.into_owned(),
        };
        pieces.map(moved).collect::<String>().into()
    };
    for (field, name) in
        [("f", "f"), ("generators", "I"), ("reduce", "to_reduce"), ("numerator", "numerator_h")]
    {
        match &input[field] {
            Value::String(polynomial) => script.define(name, &centre(polynomial)),
            Value::Array(_) => {
                script.define(name, &strings(&input[field]).into_iter().map(centre).collect())
            }
            _ => {}
        }
    }
    if input["f"].is_string() && !has_s {
        let (f, order) = (script.name("f"), system == Export::Macaulay2);
        let call = if system == Export::Sage { "derivative" } else { "diff" };
        let derivative = |name: &&str| {
            if order { format!("{call}({name}, {f})") } else { format!("{call}({f}, {name})") }
        };
        script.define(
            "I",
            &variables
                .iter()
                .map(derivative)
                .chain((input["ideal"] == "tjurina").then(|| f.clone()))
                .collect(),
        );
    }
    script.define_fields(result, &COMMUTATIVE);
    if OPERATORS
        .iter()
        .any(|field| !result[field].is_null() || !result["components"][0][field].is_null())
    {
        script.weyl_algebra(&symbols, variables.len());
        script.define_fields(result, &OPERATORS);
    }
    script.lines.join("\n") + "\n"
}
