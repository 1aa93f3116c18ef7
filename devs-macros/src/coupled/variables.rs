//! The variables in one of the modeller's expressions, without regard to their scopes.

use devs_syntax::{format_captures, mentions, name_of};
use proc_macro2::TokenTree;
use syn::{
    Expr, ExprPath, Ident, Item, Macro, PatIdent, StmtMacro,
    visit::{self, Visit},
};

#[derive(Default)]
pub struct Variables {
    read: Vec<Ident>,
    bound: Vec<String>,
    /// Whether it has an item or a macro statement, which may bind any name.
    is_unsure: bool,
}

impl Variables {
    pub fn of(expression: &Expr) -> Self {
        let mut variables = Self::default();
        variables.visit_expr(expression);
        variables
    }

    pub fn may_bind(&self, name: &str) -> bool {
        self.is_unsure || self.binds(name)
    }

    fn binds(&self, name: &str) -> bool {
        self.bound.iter().any(|bound| bound == name)
    }

    /// The first use of `name`, unless the expression has a variable of its own by that name.
    pub fn outer(&self, name: &str) -> Option<&Ident> {
        self.read.iter().find(|read| name_of(read) == name).filter(|_| !self.binds(name))
    }
}

impl Visit<'_> for Variables {
    fn visit_expr_path(&mut self, path: &ExprPath) {
        self.read.extend(path.path.get_ident().cloned());
    }

    fn visit_pat_ident(&mut self, pattern: &PatIdent) {
        self.bound.push(name_of(&pattern.ident));
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_macro(&mut self, call: &Macro) {
        self.read.extend(mentions(&call.tokens));
        for token in call.tokens.clone() {
            if let TokenTree::Literal(literal) = token {
                self.read.extend(format_captures(literal));
            }
        }
    }

    fn visit_stmt_macro(&mut self, statement: &StmtMacro) {
        self.is_unsure = true;
        self.visit_macro(&statement.mac);
    }

    fn visit_item(&mut self, _: &Item) {
        self.is_unsure = true;
    }
}
