use std::path::Path;
use std::rc::Rc;

use super::reader::NoIncludes;
use super::*;

fn parse_text(name: &str, text: &str) -> boco_format::Result<Dict> {
    Ok(parse(&Rc::new(Document::from_bytes(Path::new(name), text.into())), &NoIncludes)?.dict)
}

fn line(text: &str, key: &str) -> String {
    let dict = parse_text("test", text).unwrap();
    Style::LINE.text(key, dict.get(key).unwrap())
}

fn failure(text: &str) -> String {
    parse_text("test", text).unwrap_err().to_string()
}

#[test]
fn macros_expand_when_read() {
    assert_eq!(line("a 1; b $a; a 2;", "b"), "b 1;");
    assert_eq!(line("n a; a (1 2); b uniform ${$n};", "b"), "b uniform (1 2);");
    assert_eq!(line("x { y { z 3; } } b ($x.y.z $x/y/z $:x.y.z $!x/y/z);", "b"), "b (3 3 3 3);");
    assert_eq!(line("a 1; d { a 2; e { a 3; b $..a $...a $../a; } }", "d"), "d { a 2; e { a 3; b 2 1 2; } }");
    assert_eq!(line("\"w.*\" { t 1; u 2; } d { $wall; u 3; $nothing; }", "d"), "d { t 1; u 3; }");
}

#[test]
fn repeated_keys_follow_the_input_mode() {
    assert_eq!(line("d { a 1; b 2; } d { a 3; }", "d"), "d { a 3; b 2; }");
    assert_eq!(line("d { a 1; b 2; } #inputMode overwrite d { a 3; }", "d"), "d { a 3; }");
    assert_eq!(line("a 1; #default a 2;", "a"), "a 1;");
    assert_eq!(line("d { a 1; ab 2; c 3; #remove \"a.*\" }", "d"), "d { c 3; }");
}

#[test]
fn conditions_take_one_branch() {
    let text = "m b; #ifeq $m a\n x 1; #if true\n x 4; #endif\n #else\n #if #eval{ 2 > 3 }\n x 2; #elif on\n x 3; \
                #else\n x 5; #endif\n #endif";
    assert_eq!(line(text, "x"), "x 3;");
}

#[test]
fn arithmetic_is_worked_out_and_code_is_kept() {
    assert_eq!(
        line("a 60; b #eval{ 2*vector(round(2*cos(degToRad($a))), -1/2, sqr(3)) };", "b"),
        "b (2 -1 18);"
    );
    assert_eq!(line("b (#calc \"1/2\" #calc \"1.0/2\" #neg 3);", "b"), "b (0 0.5 -3);");
    assert_eq!(line("a #calc \"system(1)\"; b uniform $a;", "b"), "b uniform $a;");
    let stream = "b #codeStream { code #{ os << \"}\"; #}; };";
    assert_eq!(line(stream, "b"), stream);
}

#[test]
fn values_take_their_units() {
    let dict = parse_text("test", "a 500 [g/s]; b uniform 2 [bar]; nu nu [0 2 -1 0 0 0 0] 1e-5; w [rpm] 30;")
        .unwrap();
    assert_eq!(
        ["a", "b", "nu", "w"].map(|key| dict.number(key).unwrap()),
        [0.5, 2e5, 1e-5, std::f64::consts::PI]
    );
    assert_eq!(Unit::parse("kg/m/s^2").unwrap().powers, [1.0, -1.0, -2.0, 0.0]);
}

#[test]
fn binary_lists_are_read_by_their_length() {
    let mut bytes =
        b"FoamFile { format binary; arch \"MSB;label=32;scalar=32\"; } v nonuniform List<scalar> 2\n("
            .to_vec();
    let awkward = f32::from_be_bytes(*b");\r\n");
    bytes.extend([1.5f32, awkward].into_iter().flat_map(f32::to_be_bytes).chain(*b");"));
    let parsed = parse(&Rc::new(Document::from_bytes(Path::new("test"), bytes)), &NoIncludes).unwrap();
    let Ok(Value::Local(list)) = Value::read(&parsed.dict.get("v").unwrap().items) else { panic!() };
    assert_eq!(list.values, [1.5, awkward.into()]);
}

#[test]
fn faults_are_named() {
    assert!(failure("d { a 1;").contains("never closed"));
    assert!(failure("d { a 1 }").contains("no `;`"));
    assert!(failure("speed 1; b $sped;").contains("did you mean `speed`"));
    assert!(failure("v List<scalar> 99999999999(1 2);").contains("declares"));
    assert!(failure(&format!("a {};", "(".repeat(5000))).contains("nested"));
    assert!(failure("a 99999999999{1};").contains("expand"));
    let doubling: String = (0..40).map(|n| format!("a{} $a{n} $a{n};", n + 1)).collect();
    assert!(failure(&format!("a0 {}; {doubling}", "x".repeat(1000))).contains("expand"));
}
