//! The plain arithmetic of `#eval` and `#calc`, on scalars and vectors.

use std::f64::consts::PI;

use boco_format::limits;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_until, take_while1};
use nom::character::complete::{char, multispace0, one_of};
use nom::combinator::{all_consuming, opt, recognize};
use nom::multi::{many0, separated_list0};
use nom::number::complete::recognize_float;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

#[derive(Clone)]
struct Operand {
    row: Vec<f64>,
    /// C++ divides whole numbers without a remainder.
    is_integer: bool,
}

type Step<'t> = IResult<&'t str, Operand>;

struct Evaluator<'a> {
    is_cpp: bool,
    lookup: &'a dyn Fn(&str) -> Option<Vec<f64>>,
}

/// The value of an expression; none if it is more than arithmetic.
pub fn evaluate(text: &str, is_cpp: bool, lookup: &dyn Fn(&str) -> Option<Vec<f64>>) -> Option<Vec<f64>> {
    let evaluator = Evaluator { is_cpp, lookup };
    let (_, result) = all_consuming(|input| evaluator.comparison(input, 0)).parse(text).ok()?;
    result.row.iter().all(|value| value.is_finite()).then_some(result.row)
}

fn real(row: Vec<f64>) -> Operand {
    Operand { row, is_integer: false }
}

fn name(input: &str) -> IResult<&str, &str> {
    take_while1(|c: char| c.is_ascii_alphanumeric() || "_:.!".contains(c)).parse(input)
}

fn combine(left: Operand, (operator, right): (char, Operand)) -> Option<Operand> {
    let is_integer = left.is_integer && right.is_integer;
    let scaled = |row: &[f64], by: f64| row.iter().map(|value| value * by).collect();
    let row = match (operator, &left.row[..], &right.row[..]) {
        ('+', a, b) if a.len() == b.len() => a.iter().zip(b).map(|(a, b)| a + b).collect(),
        ('-', a, b) if a.len() == b.len() => a.iter().zip(b).map(|(a, b)| a - b).collect(),
        ('*', &[by], row) | ('*', row, &[by]) => scaled(row, by),
        ('/', &[a], &[b]) if is_integer => vec![(a / b).trunc()],
        ('/', row, &[by]) => row.iter().map(|value| value / by).collect(),
        _ => return None,
    };
    Some(Operand { row, is_integer })
}

fn call(name: &str, arguments: &[Operand]) -> Option<Operand> {
    let name = name.rsplit("::").next()?;
    if let ("mag", [only]) = (name, arguments) {
        return Some(real(vec![only.row.iter().map(|value| value * value).sum::<f64>().sqrt()]));
    }
    let scalar = |operand: &Operand| if let [value] = operand.row[..] { Some(value) } else { None };
    let scalars: Vec<f64> = arguments.iter().map(scalar).collect::<Option<_>>()?;
    Some(real(vec![match (name, &scalars[..]) {
        ("vector", [_, _, _]) => return Some(real(scalars)),
        ("pi" | "M_PI", []) => PI,
        ("scalar", [x]) => *x,
        ("degToRad", [x]) => x * PI / 180.0,
        ("radToDeg", [x]) => x * 180.0 / PI,
        ("sqr", [x]) => x * x,
        ("sqrt", [x]) => x.sqrt(),
        ("cbrt", [x]) => x.cbrt(),
        ("exp", [x]) => x.exp(),
        ("log", [x]) => x.ln(),
        ("log10", [x]) => x.log10(),
        ("sin", [x]) => x.sin(),
        ("cos", [x]) => x.cos(),
        ("tan", [x]) => x.tan(),
        ("asin", [x]) => x.asin(),
        ("acos", [x]) => x.acos(),
        ("atan", [x]) => x.atan(),
        ("tanh", [x]) => x.tanh(),
        ("floor", [x]) => x.floor(),
        ("ceil", [x]) => x.ceil(),
        ("round", [x]) => x.round(),
        ("atan2", [y, x]) => y.atan2(*x),
        ("pow", [x, power]) => x.powf(*power),
        ("min", [a, b]) => a.min(*b),
        ("max", [a, b]) => a.max(*b),
        _ => return None,
    }]))
}

impl Evaluator<'_> {
    fn comparison<'t>(&self, input: &'t str, depth: usize) -> Step<'t> {
        let sum = |input| self.sum(input, depth);
        let operator = alt((tag("<="), tag(">="), tag("=="), tag("!="), tag("<"), tag(">")));
        (sum, opt((operator, sum)))
            .map_opt(|(left, rest)| {
                let Some((operator, right)) = rest else { return Some(left) };
                let (&[a], &[b]) = (&left.row[..], &right.row[..]) else { return None };
                let holds = match operator {
                    "<=" => a <= b,
                    ">=" => a >= b,
                    "==" => a == b,
                    "!=" => a != b,
                    "<" => a < b,
                    _ => a > b,
                };
                Some(real(vec![f64::from(u8::from(holds))]))
            })
            .parse(input)
    }

    fn sum<'t>(&self, input: &'t str, depth: usize) -> Step<'t> {
        let factor = |input| self.factor(input, depth);
        let fold = |(first, rest): (Operand, Vec<_>)| rest.into_iter().try_fold(first, combine);
        let product = || (factor, many0((one_of("*/"), factor))).map_opt(fold);
        (product(), many0((one_of("+-"), product()))).map_opt(fold).parse(input)
    }

    fn factor<'t>(&self, input: &'t str, depth: usize) -> Step<'t> {
        if depth > limits::NESTING / 4 {
            return Err(nom::Err::Failure(nom::error::Error::new(input, nom::error::ErrorKind::TooLarge)));
        }
        let inner = |input| self.comparison(input, depth + 1);
        let negated = preceded(char('-'), |input| self.factor(input, depth + 1))
            .map(|operand| Operand { row: operand.row.iter().map(|value| -value).collect(), ..operand });
        let literal = recognize_float.map_opt(|text: &str| {
            Some(Operand {
                row: vec![text.parse().ok()?],
                is_integer: self.is_cpp && !text.contains(['.', 'e', 'E']),
            })
        });
        let cast = opt(recognize((char('<'), name, char('>'))));
        let braced = delimited(char('{'), take_until("}"), char('}'));
        let variable =
            preceded((char('$'), cast), alt((braced, name))).map_opt(|name| (self.lookup)(name).map(real));
        let arguments = delimited(char('('), separated_list0(char(','), inner), char(')'));
        let function = (terminated(name, multispace0), opt(arguments))
            .map_opt(|(name, arguments)| call(name, &arguments.unwrap_or_default()));
        let bracketed = delimited(char('('), inner, char(')'));
        delimited(multispace0, alt((negated, literal, variable, bracketed, function)), multispace0)
            .parse(input)
    }
}
