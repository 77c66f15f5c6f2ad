use super::{Entry, Origin, load};
use crate::diagnostic::limits;
use crate::diagnostic::source::Sources;
use crate::diagnostic::{Diagnostic, ErrorCode};
use crate::program::{Expr, NodeId, Program};

fn resolve(text: &str) -> (Program, Vec<Diagnostic>, Sources) {
    let origin = Origin::Text { text: text.into(), name: "test".into(), base: ".".into() };
    let entry = Entry {
        origin,
        definition: None,
        drop_weights: false,
        symbol_tables: (None, None),
        separator: None,
        host: None,
        with_edits: false,
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(limits::STACK_BYTES);
        let work = || {
            let mut sources = Sources::default();
            let (program, faults) = load(&entry, &mut sources);
            (program, faults.into_iter().map(|fault| fault.locate(&sources)).collect(), sources)
        };
        thread.spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

fn show(program: &Program, id: NodeId) -> String {
    let text =
        |symbols: &[u32]| symbols.iter().filter_map(|&s| char::from_u32(s)).collect::<String>();
    let list = |items: &[NodeId], between| {
        format!("({})", items.iter().map(|&id| show(program, id)).collect::<Vec<_>>().join(between))
    };
    match &program.node(id).expr {
        Expr::Text(symbols) => text(symbols),
        Expr::Write(symbols) => format!(":{}", text(symbols)),
        Expr::Weight(weight) => format!("<{weight}>"),
        Expr::Set { ranges, negated } => format!("{}{ranges:?}", if *negated { "^" } else { "" }),
        Expr::Sequence(items) => list(items, " "),
        Expr::Union(items) => list(items, "|"),
        Expr::Compose(items) => list(items, ">>"),
        Expr::Repeat { body, min, max } => {
            format!(
                "{}{{{min},{}}}",
                show(program, *body),
                max.map_or(String::new(), |n| n.to_string())
            )
        }
        Expr::Call(function, body) => format!("{function:?}[{}]", show(program, *body)),
        Expr::Look { side, negated, language } => {
            format!("{}{side:?}[{}]", if *negated { "!" } else { "" }, show(program, *language))
        }
        Expr::Network(network) => {
            let links = network.links.iter().map(|link| {
                let to = link.to.map_or("exit".into(), |to| to.to_string());
                format!("{}-{}-{to}", link.from, show(program, link.body))
            });
            links.collect::<Vec<_>>().join(", ")
        }
        other => format!("{other:?}"),
    }
}

#[track_caller]
fn shape(text: &str) -> String {
    let (program, errors, _) = resolve(text);
    assert_eq!(errors, []);
    show(&program, program.root.unwrap())
}

/// The code and marked text of each error.
fn errors(text: &str) -> Vec<String> {
    let marked = |error: &Diagnostic| {
        let excerpt = &error.location().excerpt;
        format!("{} {}", error.code(), &excerpt.text[excerpt.marked.clone()])
    };
    resolve(text).1.iter().map(marked).collect()
}

#[test]
fn operators_bind_as_documented() {
    assert_eq!(shape(r#""a":"b"*"#), "(a :b){0,}");
    assert_eq!(
        shape(r#"| "a"*:"b" 'c' | :"x" - 1 >> .{2,}"#),
        "((((a{0,} :b) c)|(:x <-1>))>>^[]{2,})"
    );
    assert_eq!(shape("['a'..='c' | '_'] [^] ^"), "([(97, 99), (95, 95)] ^[] !Behind[^[]])");
}

#[test]
fn tokens_are_rusts() {
    assert_eq!(
        shape("/* a /* b */ */ r#\"\"\\\"# // c\n '\\u{e9}' 1_0 0x10"),
        "(\"\\ é <10> <16>)"
    );
    assert_eq!(shape("# ! [doc = \"a\"] # [doc = r\"b\"] \"a\\\r\n  b\r\nc\""), "ab\nc");
    assert_eq!(shape(r#"#![bytes] b"\xff" "é""#), "(ÿ Ã©)");
}

#[test]
fn parentheses_are_arguments_only_after_a_function() {
    assert_eq!(shape(r#"let a = "a"; a ("b")*"#), "(a b{0,})");
    assert_eq!(shape(r#"let f(x) = x x; f ("b")*"#), "(b b){0,}");
    assert_eq!(shape(r#"let copy = "a"; let rule = copy ("b"); replace(rule)"#), "Replace[(a b)]");
}

#[test]
fn functions_see_the_names_above_them() {
    let text = r#"let a = "1"; let f(x, y) = a y x; let a = "2"; let g(x) = f(x, a); g("3")"#;
    assert_eq!(shape(text), "(1 2 3)");
}

#[test]
fn a_literal_has_its_own_span() {
    let (program, _, sources) = resolve(r#""ab":"x""#);
    let spans: Vec<&str> = program.nodes.iter().map(|node| sources.text(node.span)).collect();
    assert_eq!(spans, [r#""ab""#, r#""x""#, r#""ab":"x""#]);
}

#[test]
fn linear_rules_become_networks() {
    assert_eq!(shape(r#"rule a = "x" b | "y"; rule b = "z" a; a"#), "0-x-1, 0-y-exit, 1-z-0");
    assert_eq!(shape(r#"rule a = a "x" | "y"; a"#), "1-x-1, 0-y-1, 1--exit");
    assert_eq!(errors(r#"rule a = "(" a ")" | ""; a a"#), ["syntax a"]);
    assert_eq!(errors(r#"rule a = copy("x" a); "b""#), ["syntax a"]);
    assert_eq!(errors(r#"rule a = b; let c = a; rule b = "x"; c"#), ["undefined a"]);
}

#[test]
fn independent_errors_are_all_reported_and_nothing_follows_from_them() {
    let text =
        r#"let a = "x" |; let b = 'yz'; let c = a b cpoy(d); let f(x) = x e; f(c) f(a) "\q""#;
    assert_eq!(
        errors(text),
        ["syntax ;", "syntax 'yz'", r"syntax \q", "undefined cpoy", "undefined d", "undefined e"]
    );
    assert_eq!(errors(r#"let a = "x" let b = ("y"; a b"#), [r#"syntax "x""#, "syntax ("]);
    assert_eq!(errors(r#"regex(r"a(b")"#), ["syntax ("]);
    assert_eq!(resolve("let digit = '0'; digti").1[0].help(), Some("did you mean `digit`?"));
}

#[test]
fn unused_definitions_are_warnings() {
    let unused = |text| {
        let (program, _, sources) = resolve(text);
        let warnings = program.warnings.into_iter().map(|fault| fault.locate(&sources));
        warnings.map(|warning| warning.message().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(unused("let a = 'a'; let _b = 'b'; let c = 'c'; c"), ["`a` is never used"]);
    assert!(unused("#![allow(unused)] let a = 'a'; 'b'").is_empty());
}

#[test]
fn tapes_name_classes_defined_below() {
    let (program, errors, _) = resolve("#![tapes(input = (b a)* b)] let a = 'a'; let b = 'b'; ''");
    assert_eq!(errors.len(), 1);
    let tapes = program.settings.input_tapes.as_ref().unwrap();
    let classes = tapes.classes.iter().map(|(name, id)| format!("{name}={}", show(&program, *id)));
    assert_eq!(classes.collect::<Vec<_>>(), ["b=b", "a=a"]);
}

#[test]
fn large_grammars_are_resolved_or_refused() {
    let codes = |text: &str| resolve(text).1.iter().map(Diagnostic::code).collect::<Vec<_>>();
    assert_eq!(
        codes(&format!("{}'a'{}", "(".repeat(100_000), ")".repeat(100_000))),
        [ErrorCode::Limit]
    );
    assert_eq!(codes(&format!("'a'{}", "?".repeat(100_000))), []);
    assert_eq!(codes(&"| \"ab\"".repeat(100_000)), []);
    assert_eq!(codes(&"x ".repeat(100_000)).len(), limits::DIAGNOSTICS);
    let doubling = |step: &str| format!("let f(x) = x x; {} f('a')", step.repeat(40));
    assert_eq!(codes(&doubling("let f(x) = f(f(x));")), [ErrorCode::Limit]);
    assert!(resolve(&doubling("let f(x) = f(x) f(x);")).0.nodes.len() < 2000);
}

#[test]
fn every_prefix_of_a_grammar_gives_a_root_or_an_error() {
    let text = r##"#![limit(states = 9)] /* é */ let f(a, b) = !after(a) [^'\''..='é'] b{1,2}:r#"x"#;
        rule r = "a\n" r?; assert maps(r, "a", ""); f(r, regex("\\b(?m:^)")) >> $ -1"##;
    assert_eq!(resolve(text).1, []);
    for (end, _) in text.char_indices() {
        let (program, errors, _) = resolve(&text[..end]);
        assert!(program.root.is_some() || !errors.is_empty(), "{}", &text[..end]);
    }
}
