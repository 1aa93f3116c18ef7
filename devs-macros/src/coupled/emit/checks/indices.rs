//! Indices against lengths, where the macro cannot read both.

use devs_syntax::{
    Location,
    coupled::{Coupling, Formalism, Index, Size, Subscript},
    literal_index, name_of, ungroup,
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Expr, ExprLit, Lit};

use crate::{
    coupled::{
        analyze::{Analysis, TypeKind},
        emit::names::{ComponentCode, Named},
    },
    emit::{check_at, constant, key_of, ports::PortCode},
};

impl Analysis<'_> {
    pub(super) fn index_checks(&self) -> TokenStream {
        let mut checks = TokenStream::new();
        for coupling in &self.model.couplings {
            let has_clauses = !coupling.clauses.is_empty();
            for named in self.ends(coupling) {
                let end = named.end;
                // An `if` may keep a named index in range, as in `xs[N - 1].job if N > 0`.
                let is_checked = |subscript: &&Subscript| match &subscript.index {
                    Index::At(_) => true,
                    Index::Expression(expression) => !has_clauses && is_constant(expression),
                    Index::All | Index::Bound(_) => false,
                };
                if let (Some(number), Some(at)) =
                    (named.owner, end.element.as_ref().filter(is_checked))
                {
                    checks.extend(self.element_check(number, &at.index, at.location));
                }
                if let Some(Subscript { index, location }) = end.lane.as_ref().filter(is_checked) {
                    checks.extend(self.range_check(
                        &end.port,
                        index,
                        &self.lanes_of(named),
                        *location,
                    ));
                }
            }
        }
        checks.extend(self.model.couplings.iter().filter_map(|it| self.broadcast_check(it)));
        for (name, element) in self.model.select.iter().flat_map(|rule| &rule.members) {
            if let (Some(number), Some(element)) = (self.number(name), *element) {
                checks.extend(self.element_check(number, &Index::At(element), name.span().into()));
            }
        }
        checks
    }

    /// Under Classic DEVS, `[*]` on a component's port array reaches that component many times.
    fn broadcast_check(&self, coupling: &Coupling) -> Option<TokenStream> {
        let is_permitted =
            self.model.permits.repeated_delivery || coupling.permits.repeated_delivery;
        let applies = self.model.formalism == Formalism::Classic
            && !is_permitted
            && coupling.clauses.is_empty();
        let (true, Some(Index::All), Some(owner)) =
            (applies, coupling.to.lane(), &coupling.to.component)
        else {
            return None;
        };
        let written = coupling.for_rules();
        let (source, target, owner) =
            (written.from.to_string(), written.to.to_string(), name_of(owner));
        let lanes = self.lanes_of(self.ends(coupling)[1]);
        let arguments = quote!(#source, #target, #owner, #lanes);
        Some(constant(check_at(coupling.location, "require_one_delivery", &arguments)))
    }

    fn element_check(&self, number: usize, index: &Index, at: Location) -> Option<TokenStream> {
        let component = &self.model.components[number];
        let is_settled = match &component.size {
            Size::Array(len) => literal_index(len).is_some(),
            Size::One | Size::Vec => true,
        };
        if is_settled && index.literal().is_some() {
            return None;
        }
        self.range_check(&component.name, index, &component.extent(), at)
    }

    pub(super) fn lanes_of(&self, named: Named<'_>) -> TokenStream {
        let (ports, key) = (named.ports(), key_of(&named.end.port));
        let own = self.model.header.ports(named.direction);
        match (named.type_kind(), own.iter().find(|port| port.text() == name_of(&named.end.port))) {
            (None, Some(port)) => port.extent(),
            (Some(TypeKind::Concrete), _) => quote! {
                __devs::port_extent(<#ports as __devs::Ports>::NAMES, <#ports as __devs::Ports>::PORTS, #key)
            },
            _ => quote!(__devs::Extent::Varying),
        }
    }

    fn range_check(
        &self,
        name: &Ident,
        index: &Index,
        extent: &TokenStream,
        at: Location,
    ) -> Option<TokenStream> {
        let name = name_of(name);
        let arguments = quote!(#name, (#index) as i128, #extent);
        (!self.is_generic(&arguments))
            .then(|| constant(check_at(at, "require_in_range", &arguments)))
    }
}

/// Whether it is arithmetic on integers and on names in capitals.
fn is_constant(expression: &Expr) -> bool {
    match ungroup(expression) {
        Expr::Lit(ExprLit { lit: Lit::Int(_), .. }) => true,
        Expr::Path(path) => (path.path.segments.last())
            .is_some_and(|last| !last.ident.to_string().contains(char::is_lowercase)),
        Expr::Binary(binary) => is_constant(&binary.left) && is_constant(&binary.right),
        Expr::Unary(unary) => matches!(unary.op, syn::UnOp::Neg(_)) && is_constant(&unary.expr),
        Expr::Cast(cast) => is_constant(&cast.expr),
        _ => false,
    }
}
