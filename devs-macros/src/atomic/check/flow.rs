//! The mistakes in a continuous model's derivatives and conditions.

use devs_syntax::{
    Errors, Location,
    atomic::{Behavior, Method, Role, signature::returned},
    name_of, ungroup,
};
use syn::{
    BinOp, Expr, ExprBinary, ExprField, Ident, Member, Type,
    visit::{self, Visit},
};

use crate::atomic::analyze::is_self;

pub(super) fn check(behavior: &mut Behavior, errors: &mut Errors) {
    if behavior.find(Role::Derivative).is_none() && errors.is_empty() {
        errors.hinted(
            behavior.name.span().into(),
            format!("`{}` is continuous, but nothing in it has a derivative", behavior.name),
            "mark a method `#[derivative(field)]`, and return the field's change per second",
        );
    }
    let mut variables = Vec::new();
    for method in &mut behavior.methods {
        check_derivative(method, &mut variables, errors);
    }
    for method in &mut behavior.methods {
        method.flow.conditions.retain(|condition| {
            let before = errors.count();
            check_condition(condition, &variables, errors);
            errors.count() == before
        });
    }
}

/// `known` has each variable so far, with the method that gives its derivative.
fn check_derivative(method: &mut Method, known: &mut Vec<(String, Ident)>, errors: &mut Errors) {
    let (name, count) = (&method.item.sig.ident, method.flow.variables.len());
    for variable in &method.flow.variables {
        let text = name_of(variable);
        if let Some((_, other)) = known.iter().find(|(earlier, _)| *earlier == text) {
            let message = format!("`{text}` has two derivatives, `{other}` and `{name}`");
            errors.hinted(variable.span().into(), message, "add them up in one method");
            method.arguments = None;
        }
        known.push((text, name.clone()));
    }
    let result = returned(&method.item.sig).filter(|_| method.arguments.is_some() && count > 1);
    if let Some(result) = result
        && !matches!(result, Type::Tuple(parts) if parts.elems.len() == count)
    {
        errors.hinted(
            Location::of(result),
            format!(
                "`{name}` is the derivative of {count} fields, so it must return as many rates"
            ),
            format!("return `({})`, in the order of the fields", vec!["f64"; count].join(", ")),
        );
        method.arguments = None;
    }
}

fn check_condition(condition: &Expr, variables: &[(String, Ident)], errors: &mut Errors) {
    if let Expr::Assign(assignment) = ungroup(condition) {
        let message = "a condition compares, but `=` assigns";
        return errors.hinted(Location::of(assignment.eq_token), message, DIRECTIONS);
    }
    Equalities { variables, errors, within: None }.visit_expr(condition);
}

const DIRECTIONS: &str =
    "write `>=` for a value that rises to the other, or `<=` for one that falls";

/// Refuses `==` and `!=` on what flows.
struct Equalities<'a> {
    variables: &'a [(String, Ident)],
    errors: &'a mut Errors,
    /// The operator of the equality whose side is being read.
    within: Option<Location>,
}

impl Equalities<'_> {
    fn refuse(&mut self, name: &str) {
        if let Some(operator) = self.within.take() {
            let message = format!("`{name}` flows, so it passes a value without ever equalling it");
            self.errors.hinted(operator, message, DIRECTIONS);
        }
    }
}

impl Visit<'_> for Equalities<'_> {
    fn visit_expr_binary(&mut self, binary: &ExprBinary) {
        if matches!(binary.op, BinOp::Eq(_) | BinOp::Ne(_)) {
            self.within = Some(Location::of(binary.op));
            visit::visit_expr_binary(self, binary);
            self.within = None;
        } else {
            visit::visit_expr_binary(self, binary);
        }
    }

    fn visit_expr(&mut self, value: &Expr) {
        match value {
            Expr::Path(path) if path.path.is_ident("t") => self.refuse("t"),
            Expr::Field(ExprField { base, member: Member::Named(field), .. }) if is_self(base) => {
                let name = name_of(field);
                if self.variables.iter().any(|(variable, _)| *variable == name) {
                    self.refuse(&name);
                }
            }
            // A function or a cast may well give whole numbers.
            Expr::Call(_) | Expr::MethodCall(_) | Expr::Cast(_) if self.within.is_some() => {}
            _ => visit::visit_expr(self, value),
        }
    }
}
