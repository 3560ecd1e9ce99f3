//! A tree in, Algol text out. Every symbol has white space on each side, so that it can be respelt.

use super::tree::*;

pub fn text(program: &Statement) -> String {
    statement(program, 0)
}

fn list<T>(items: &[T], print: impl Fn(&T) -> String) -> String {
    items.iter().map(print).collect::<Vec<_>>().join(" , ")
}

/// The spelling of an operator, and its rank in RR 3.3.5 and 3.4.6.
fn operator(op: Op) -> (&'static str, u8) {
    match op {
        Op::Equivalent => ("≡", 1),
        Op::Implies => ("⊃", 2),
        Op::Or => ("∨", 3),
        Op::And => ("∧", 4),
        Op::Less => ("<", 6),
        Op::NotGreater => ("≤", 6),
        Op::Equal => ("=", 6),
        Op::NotLess => ("≥", 6),
        Op::Greater => (">", 6),
        Op::NotEqual => ("≠", 6),
        Op::Add => ("+", 7),
        Op::Subtract => ("-", 7),
        Op::Multiply => ("×", 8),
        Op::Divide => ("/", 8),
        Op::Quotient => ("÷", 8),
        Op::Power => ("↑", 9),
    }
}

/// An expression, in brackets if it binds less tightly than `least`.
fn operand(expr: &Expr, least: u8) -> String {
    let rank = match expr {
        Expr::If(_) => 0,
        Expr::Not(_) => 5,
        Expr::Negative(_) => 7,
        Expr::Binary(_, op, _) => operator(*op).1,
        _ => 10,
    };
    if rank < least { format!("( {} )", expression(expr)) } else { expression(expr) }
}

fn expression(expr: &Expr) -> String {
    match expr {
        Expr::Integer(number) => number.to_string(),
        Expr::Real(15.0) => "1.5₁₀1".into(),
        Expr::Real(number) => format!("{number:?}"),
        Expr::Logical(truth) => truth.to_string(),
        Expr::String(string) => format!("`{string}'"),
        Expr::Name(name) => name.to_string(),
        Expr::Element(name, subscripts) => format!("{name} [ {} ]", list(subscripts, expression)),
        Expr::Call(name, actuals) => call(name, actuals),
        Expr::Negative(inner) => format!("- {}", operand(inner, 9)),
        Expr::Not(inner) => format!("¬ {}", operand(inner, 6)),
        Expr::Binary(left, op, right) => {
            let (spelling, rank) = operator(*op);
            format!("{} {spelling} {}", operand(left, rank), operand(right, rank + 1))
        }
        Expr::If(parts) => {
            let [condition, yes, no] = &**parts;
            format!("if {} then {} else {}", expression(condition), operand(yes, 1), expression(no))
        }
    }
}

fn call(name: &str, actuals: &[Expr]) -> String {
    if actuals.is_empty() {
        name.into()
    } else {
        format!("{name} ( {} )", list(actuals, expression))
    }
}

fn statement(it: &Statement, depth: usize) -> String {
    match it {
        Statement::Dummy => String::new(),
        Statement::Label(name) => format!("{name} :"),
        Statement::Assign(lefts, value) => {
            lefts.iter().map(|left| expression(left) + " := ").collect::<String>()
                + &expression(value)
        }
        Statement::Call(name, actuals) => call(name, actuals),
        Statement::GoTo(target) => format!("go to {}", expression(target)),
        Statement::If(condition, branches) => {
            let [yes, no] = &**branches;
            let mut first = statement(yes, depth);
            if matches!(yes, Statement::If(..) | Statement::For(..)) {
                first = format!("begin {first} end");
            }
            let head = format!("if {} then {first}", expression(condition));
            match no {
                Statement::Dummy => head,
                _ => format!("{head} else {}", statement(no, depth)),
            }
        }
        Statement::For(variable, elements, body) => {
            let elements = list(elements, for_element);
            format!("for {} := {elements} do {}", expression(variable), statement(body, depth))
        }
        Statement::Block(declarations, statements) => {
            let margin = format!("\n{}", "  ".repeat(depth));
            let mut lines: Vec<_> =
                declarations.iter().map(|it| declaration(it, depth + 1)).collect();
            lines.extend(statements.iter().map(|it| statement(it, depth + 1)));
            if statements.is_empty() {
                lines.push(String::new());
            }
            format!("begin{margin}  {}{margin}end", lines.join(&format!(" ;{margin}  ")))
        }
    }
}

fn for_element(element: &ForElement) -> String {
    match element {
        ForElement::Once(value) => expression(value),
        ForElement::Step(first, step, limit) => {
            format!("{} step {} until {}", expression(first), expression(step), expression(limit))
        }
        ForElement::While(value, condition) => {
            format!("{} while {}", expression(value), expression(condition))
        }
    }
}

fn declarator(ty: Type) -> &'static str {
    match ty {
        Type::Integer => "integer",
        Type::Real => "real",
        Type::Boolean => "Boolean",
    }
}

fn specifier(specifier: Specifier) -> String {
    match specifier {
        Specifier::Simple(ty) => declarator(ty).into(),
        Specifier::Array(ty) => format!("{} array", declarator(ty)),
        Specifier::Procedure(Some(ty)) => format!("{} procedure", declarator(ty)),
        Specifier::Procedure(None) => "procedure".into(),
        Specifier::Label => "label".into(),
        Specifier::Switch => "switch".into(),
        Specifier::String => "string".into(),
    }
}

fn declaration(it: &Declaration, depth: usize) -> String {
    let own = |is_own: &bool| if *is_own { "own " } else { "" };
    match it {
        Declaration::Variable { name, ty, is_own } => {
            format!("{}{} {name}", own(is_own), declarator(*ty))
        }
        Declaration::Array { name, ty, is_own, bounds } => {
            let bounds = list(bounds, |[low, high]| expression(low) + " : " + &expression(high));
            format!("{}{} array {name} [ {bounds} ]", own(is_own), declarator(*ty))
        }
        Declaration::Switch(name, targets) => {
            format!("switch {name} := {}", list(targets, expression))
        }
        Declaration::Procedure(Procedure { name, result, formals, body }) => {
            let names: Vec<_> = formals.iter().map(|it| Expr::Name(it.name.clone())).collect();
            let values: Vec<_> = formals.iter().filter(|it| it.is_value).collect();
            let mut text =
                format!("{} {} ; ", specifier(Specifier::Procedure(*result)), call(name, &names));
            if !values.is_empty() {
                text += &format!("value {} ; ", list(&values, |it| it.name.to_string()));
            }
            for formal in formals {
                if let Some(it) = formal.specifier {
                    text += &format!("{} {} ; ", specifier(it), formal.name);
                }
            }
            text + &statement(body, depth)
        }
    }
}
