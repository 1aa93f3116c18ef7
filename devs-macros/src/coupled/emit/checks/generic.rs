//! What is left to check in a generic model where no sample argument fits its bounds.

use devs_syntax::{Location, mentions, name_of};
use proc_macro2::TokenStream;
use quote::quote;

use crate::{
    coupled::{
        analyze::{Analysis, TypeKind},
        emit::names::{Named, direction},
    },
    emit::{HeaderCode, mention, spanning},
};

impl Analysis<'_> {
    /// Bounds on the components. They come first in the output, and so do their errors.
    pub(super) fn generic_checks(&self) -> Option<TokenStream> {
        let header = &self.model.header;
        if !header.is_generic() {
            return None;
        }
        let base = header.base();
        let by_bounds = |number: usize| match self.type_kinds[number] {
            TypeKind::Concrete => self.is_generic(&base),
            TypeKind::Generic => true,
            TypeKind::Opaque => false,
        };
        let bases = self.components().filter(|(number, ..)| by_bounds(*number));
        let bases = bases.map(|(_, component, ty)| {
            let own = spanning(Location::of(&component.ty), quote!(<#ty as __devs::Model>::Base));
            quote!(<#own as __devs::SameBase<#base>>::require();)
        });
        let ports = self.ends_in(TypeKind::Generic).filter_map(port_bound);
        let (generics, where_clause) = (header.generics.split_for_impl().0, self.where_clause());
        let (model, template) = (header.own_type(), self.template());
        Some(quote! {
            #[allow(dead_code, clippy::multiple_bound_locations)]
            fn __check #generics (_: &#model) #where_clause { #(#bases)* #(#ports)* }
            #template
        })
    }

    fn ends_in(&self, type_kind: TypeKind) -> impl Iterator<Item = Named<'_>> {
        let ends = self.model.couplings.iter().flat_map(|coupling| self.ends(coupling));
        ends.filter(move |end| end.type_kind() == Some(type_kind))
    }

    /// Lists the ports that it needs of its arguments, for the model above to name one that lacks.
    fn template(&self) -> Option<TokenStream> {
        self.type_kinds.contains(&TypeKind::Opaque).then_some(())?;
        let header = &self.model.header;
        let demands = self.ends_in(TypeKind::Opaque).filter_map(|named| {
            let (model, end) = (&self.model.components[named.owner?].model, named.end);
            let ports = quote!(__devs::Probe::<#model>::PORTS);
            let mention = mention(ports, end.component.as_ref()?, &end.port, end.lane.is_some());
            let direction = direction(named.direction);
            (mentions(model).len() == 1).then(|| quote!((#mention, #direction)))
        });
        let (model, (generics, _, where_clause)) =
            (header.own_type(), header.generics.split_for_impl());
        Some(quote! {
            #[automatically_derived]
            impl #generics __devs::Template for #model #where_clause {
                const DEMANDS: &'static [(__devs::Mention, __devs::Direction)] = &[#(#demands),*];
            }
        })
    }
}

fn port_bound(named: Named<'_>) -> Option<TokenStream> {
    let (owner, port) = (name_of(named.end.component.as_ref()?), name_of(&named.end.port));
    let message = format!("`{owner}` has no {} port `{port}`", named.direction);
    let note = "check its spelling, and that the coupling goes from an output to an input";
    let (ports, key) = (spanning(named.end.port.span().into(), named.ports()), named.key());
    Some(quote! {{
        #[diagnostic::on_unimplemented(message = #message, label = "no such port", note = #note)]
        trait HasPort { fn require() {} }
        #[diagnostic::do_not_recommend]
        impl<__P: __devs::Port<#key>> HasPort for __P {}
        <#ports as HasPort>::require();
    }})
}
