//! Cuts a failing grammar down to one that is easy to read.

use super::expr::{Case, Expr, Op};

/// A case on which `fails` still holds, and no longer does after any one further cut.
pub fn smallest(mut case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    loop {
        let candidates = cuts(&case.expr).into_iter().filter(Expr::has_sound_loops);
        match candidates.map(|expr| Case { expr, ..case.clone() }).find(&fails) {
            Some(smaller) => case = smaller,
            None => return case,
        }
    }
}

fn cuts(expr: &Expr) -> Vec<Expr> {
    let mut smaller = expr.args.clone();
    let shortened = |text: &str| text.chars().skip(1).collect::<String>();
    match &expr.op {
        Op::Text(text) if !text.is_empty() => smaller.push(Expr::text(shortened(text))),
        Op::Text(_) => {}
        Op::Write(output) if output.chars().count() > 1 => {
            smaller.push(expr.args[0].clone().writing(shortened(output)));
        }
        Op::Table(rows) if rows.len() > 1 => {
            smaller.extend(each_without_one(rows).map(|rows| Op::Table(rows).of([])));
        }
        Op::Sequence | Op::Alternatives if expr.args.len() > 2 => {
            smaller.extend(each_without_one(&expr.args).map(|args| expr.op.clone().of(args)));
        }
        _ => smaller.push(Expr::text("")),
    }
    for (index, arg) in expr.args.iter().enumerate() {
        for cut in cuts(arg) {
            let mut copy = expr.clone();
            copy.args[index] = cut;
            smaller.push(copy);
        }
    }
    smaller
}

fn each_without_one<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|index| [&items[..index], &items[index + 1..]].concat())
}
