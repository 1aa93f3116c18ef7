//! The statistics of components that the formulas name.

use devs_syntax::{name_of, ungroup};
use syn::{
    Expr, ExprField, ExprMethodCall, Ident, Member, Pat,
    visit::{self, Visit},
};

use super::Analysis;
use crate::coupled::variables::Variables;

/// The methods of an iterator that leave the type of its items alone.
const KEEP_ITEMS: [&str; 6] = ["filter", "rev", "skip", "step_by", "take", "take_while"];
/// Those that pass each item to a closure.
const PASS_ITEMS: [&str; 9] =
    ["all", "any", "filter", "filter_map", "find", "flat_map", "map", "max_by_key", "min_by_key"];

/// The `served` of `till.served`, of `tills[0].served` or of `tills.iter().map(|till| till.served)`.
pub struct NamedStatistic {
    pub component: usize,
    pub name: Ident,
}

impl Analysis<'_> {
    /// Only those that are certain: the compiler has its own error for the rest.
    pub fn named_statistics(&self) -> Vec<NamedStatistic> {
        let mut found = Vec::new();
        for formula in self.model.statistics.iter().flat_map(|statistic| &statistic.value) {
            let variables = Variables::of(formula);
            Search { analysis: self, variables, items: Vec::new(), found: &mut found }
                .visit_expr(formula);
        }
        found
    }
}

struct Search<'a> {
    analysis: &'a Analysis<'a>,
    variables: Variables,
    /// The parameters of enclosing closures that stand for an element, each with its component.
    items: Vec<(Ident, usize)>,
    found: &'a mut Vec<NamedStatistic>,
}

fn variable(expression: &Expr) -> Option<&Ident> {
    let Expr::Path(path) = ungroup(expression) else { return None };
    path.path.get_ident()
}

impl Search<'_> {
    fn component(&self, expression: &Expr, is_row: bool) -> Option<usize> {
        let name = variable(expression)
            .filter(|it| *it != "cx" && !self.variables.may_bind(&name_of(it)))?;
        self.analysis
            .number(name)
            .filter(|&at| self.analysis.model.components[at].is_row() == is_row)
    }

    /// The component of which `expression` is the statistics of one model.
    fn owner(&self, expression: &Expr) -> Option<usize> {
        if let Expr::Index(element) = ungroup(expression) {
            return self.component(&element.expr, true);
        }
        let item = self.items.iter().find(|(name, _)| Some(name) == variable(expression));
        item.map(|&(_, component)| component).or_else(|| self.component(expression, false))
    }

    /// The array whose elements `expression` iterates over.
    fn iterated(&self, expression: &Expr) -> Option<usize> {
        let Expr::MethodCall(call) = ungroup(expression) else { return None };
        match &*call.method.to_string() {
            "iter" | "into_iter" => self.component(&call.receiver, true),
            method if KEEP_ITEMS.contains(&method) => self.iterated(&call.receiver),
            _ => None,
        }
    }

    /// The parameter of the closure that `call` passes each element to, and their array.
    fn item(&self, call: &ExprMethodCall) -> Option<(Ident, usize)> {
        let Expr::Closure(closure) = call.args.first()? else { return None };
        let Pat::Ident(item) = closure.inputs.first()? else { return None };
        let is_certain = PASS_ITEMS.iter().any(|method| call.method == method)
            && !Variables::of(&closure.body).may_bind(&name_of(&item.ident));
        Some((item.ident.clone(), self.iterated(&call.receiver).filter(|_| is_certain)?))
    }
}

impl Visit<'_> for Search<'_> {
    fn visit_expr_field(&mut self, field: &ExprField) {
        if let (Some(component), Member::Named(name)) = (self.owner(&field.base), &field.member) {
            self.found.push(NamedStatistic { component, name: name.clone() });
        }
        visit::visit_expr_field(self, field);
    }

    fn visit_expr_method_call(&mut self, call: &ExprMethodCall) {
        self.visit_expr(&call.receiver);
        let outer = self.items.len();
        self.items.extend(self.item(call));
        call.args.iter().for_each(|argument| self.visit_expr(argument));
        self.items.truncate(outer);
    }
}
