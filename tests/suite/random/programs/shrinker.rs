//! Makes a failing program smaller, by one cut after another for as long as it still fails.

use super::tree::*;

/// Gives up after `most_trials`, as each runs the program.
pub fn shrink(
    mut program: Statement,
    most_trials: usize,
    fails: impl Fn(&Statement) -> bool,
) -> Statement {
    let mut next = 0;
    let mut has_shrunk = false;
    for _ in 0..most_trials {
        let mut smaller = program.clone();
        if Cutter(next).statement(&mut smaller).is_some() {
            if !has_shrunk {
                break;
            }
            (next, has_shrunk) = (0, false);
        } else if fails(&smaller) {
            (program, has_shrunk) = (smaller, true);
        } else {
            next += 1;
        }
    }
    program
}

/// Passes over so many possible cuts, and makes the next. Its methods give `None` once it is made.
struct Cutter(usize);

impl Cutter {
    fn cut(&mut self, make: impl FnOnce()) -> Option<()> {
        if self.0 == 0 {
            make();
        }
        self.0 = self.0.checked_sub(1)?;
        Some(())
    }

    fn remove_one<T>(&mut self, list: &mut Vec<T>) -> Option<()> {
        (0..list.len()).rev().try_for_each(|index| self.cut(|| drop(list.remove(index))))
    }

    fn statement(&mut self, it: &mut Statement) -> Option<()> {
        let parts = match it {
            Statement::If(_, branches) => branches.to_vec(),
            Statement::For(_, _, body) => vec![(**body).clone()],
            Statement::Block(names, list) if names.is_empty() && list.len() == 1 => list.clone(),
            _ => Vec::new(),
        };
        parts.into_iter().try_for_each(|part| self.cut(|| *it = part))?;
        match it {
            Statement::Dummy | Statement::Label(_) => Some(()),
            Statement::Assign(lefts, value) => {
                lefts.iter_mut().chain([value]).try_for_each(|it| self.expression(it))
            }
            Statement::Call(_, actuals) => {
                actuals.iter_mut().try_for_each(|it| self.expression(it))
            }
            Statement::GoTo(target) => self.expression(target),
            Statement::If(condition, branches) => {
                branches.iter_mut().try_for_each(|it| self.statement(it))?;
                self.expression(condition)
            }
            Statement::For(_, elements, body) => {
                self.remove_one(elements)?;
                self.statement(body)
            }
            Statement::Block(declarations, statements) => {
                self.remove_one(statements)?;
                statements.iter_mut().try_for_each(|it| self.statement(it))?;
                self.remove_one(declarations)?;
                declarations.iter_mut().try_for_each(|it| self.declaration(it))
            }
        }
    }

    fn declaration(&mut self, it: &mut Declaration) -> Option<()> {
        match it {
            Declaration::Procedure(Procedure { body, .. }) => {
                if !matches!(body, Statement::Dummy) {
                    self.cut(|| *body = Statement::Dummy)?;
                }
                self.statement(body)
            }
            Declaration::Switch(_, list) => list.iter_mut().try_for_each(|it| self.expression(it)),
            Declaration::Array { bounds, .. } => {
                bounds.iter_mut().flatten().try_for_each(|it| self.expression(it))
            }
            Declaration::Variable { .. } => Some(()),
        }
    }

    fn expression(&mut self, it: &mut Expr) -> Option<()> {
        let mut smaller: Vec<_> = operands(it).into_iter().map(|it| it.clone()).collect();
        if !smaller.is_empty() {
            smaller.splice(0..0, [Expr::Integer(1), Expr::Logical(true)]);
        }
        smaller.into_iter().try_for_each(|part| self.cut(|| *it = part))?;
        operands(it).into_iter().try_for_each(|it| self.expression(it))
    }
}

fn operands(expr: &mut Expr) -> Vec<&mut Expr> {
    match expr {
        Expr::Element(_, list) | Expr::Call(_, list) => list.iter_mut().collect(),
        Expr::Negative(inner) | Expr::Not(inner) => vec![inner],
        Expr::Binary(left, _, right) => vec![left, right],
        Expr::If(parts) => parts.iter_mut().collect(),
        _ => Vec::new(),
    }
}
