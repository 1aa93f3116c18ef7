//! The constants of a coupled model: its shape, its wiring and its outline.

use devs_syntax::{
    Variable,
    coupled::{Component, Construction, Coupling, Formalism, Index, Permits},
    doc_of, name_of, possible_reads, text_of,
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::names::{ComponentCode, Named};
use crate::{
    coupled::analyze::{Analysis, Terminal},
    emit::{declaration, header_outline, key_of, optional, variable_outline},
};

impl Analysis<'_> {
    pub(super) fn constants(&self) -> TokenStream {
        let (shape, outline) = (self.shape(), self.outline());
        let parts = self.components().map(|(number, component, ty)| {
            let element = if component.is_row() { "[0]" } else { "" };
            let (label, cycle_group) = (name_of(&component.name) + element, self.wiring.cycle_groups[number]);
            quote!(__devs::Part { label: #label, wiring: <#ty as __devs::Model>::WIRING, cycle_group: #cycle_group })
        });
        let terminals = self.wiring.terminals.iter().map(|terminal| self.terminal(terminal));
        let border = self.border();
        quote! {
            #border
            const SHAPE: __devs::Shape = #shape;
            const WIRING: &'static __devs::Wiring =
                &__devs::Wiring::coupled(<Self as __devs::Model>::SHAPE, &[#(#parts),*], &[#(#terminals),*]);

            fn outline() -> &'static __devs::Outline {
                const { &#outline }
            }
        }
    }

    fn shape(&self) -> TokenStream {
        let (declaration, formalism) = (declaration(&self.model.header), self.formalism());
        let varies = self.routes.values().any(|route| !route.values.is_empty());
        let (cyclic, plainly_cyclic) = (self.is_cyclic, !self.wiring.cyclic.is_empty());
        let permits_loops = self.model.permits.zero_delay_loop;
        let components = self.components().map(|(_, component, ty)| {
            let (name, extent) = (name_of(&component.name), component.extent());
            quote!((#name, <#ty as __devs::Model>::SHAPE, #extent))
        });
        quote! {
            __devs::Shape::coupled(
                #declaration,
                __devs::Assembly {
                    formalism: #formalism,
                    varies: #varies,
                    cyclic: #cyclic,
                    plainly_cyclic: #plainly_cyclic,
                    permits_loops: #permits_loops,
                },
                &[#(#components),*],
            )
        }
    }

    fn terminal(&self, terminal: &Terminal) -> TokenStream {
        let Terminal { coupling, is_source, next } = terminal;
        let named = self.ends(&self.model.couplings[*coupling])[usize::from(!is_source)];
        let name = named.end.component.as_ref().map(name_of).unwrap_or_default();
        let label = match named.end.element() {
            Some(index) => format!("{name}[{}]", index.literal().unwrap_or(0)),
            None => name,
        };
        let is_wildcard = matches!(named.end.element(), Some(Index::All));
        let (part, ports, key) = (optional(named.owner), named.ports(), key_of(&named.end.port));
        let next = next.iter().copied().map(proc_macro2::Literal::usize_unsuffixed);
        quote! {
            __devs::Terminal {
                part: #part,
                label: #label,
                is_wildcard: #is_wildcard,
                is_source: #is_source,
                port: __devs::port_number(<#ports as __devs::Ports>::NAMES, #key),
                next: &[#(#next),*],
            }
        }
    }

    fn outline(&self) -> TokenStream {
        let model = self.model;
        let kind = match model.formalism {
            Formalism::Classic => quote!(Classic),
            Formalism::Parallel => quote!(Parallel),
            Formalism::SuperDense => quote!(SuperDense),
        };
        let values = model.value_names();
        let fields: Vec<_> = values
            .iter()
            .cloned()
            .chain(model.components.iter().map(|it| name_of(&it.name)))
            .collect();
        let variable = |variable: &Variable, visible: &[String]| {
            variable_outline(variable, &model.header.generics, visible, false)
        };
        let parameters = model.parameters().into_iter().map(|parameter| variable(parameter, &[]));
        let constants = model
            .values
            .iter()
            .filter(|it| !it.is_parameter)
            .map(|it| variable(&it.variable, &values));
        let statistics = model.statistics.iter().map(|statistic| variable(statistic, &fields));
        let components =
            self.components().map(|(_, component, ty)| component_outline(component, &ty, &values));
        let couplings = model.couplings.iter().map(|coupling| self.coupling_outline(coupling));
        let select = model.select.iter().map(|rule| {
            let members = rule.members.iter().map(|(name, element)| {
                let (number, element) = (self.number(name), optional(*element));
                quote!((#number, #element))
            });
            quote!(&[#(#members),*])
        });
        let (permits, rest) = (permits(model.permits), header_outline(&model.header));
        quote! {
            __devs::Outline {
                kind: __devs::Kind::#kind,
                parameters: &[#(#parameters),*],
                constants: &[#(#constants),*],
                statistics: &[#(#statistics),*],
                components: &[#(#components),*],
                couplings: &[#(#couplings),*],
                select: &[#(#select),*],
                permits: #permits,
                #rest
            }
        }
    }

    fn coupling_outline(&self, coupling: &Coupling) -> TokenStream {
        let has_loop = coupling.has_loop();
        let written = coupling.for_rules();
        let (text, [from, to]) = (written.to_string(), self.ends(coupling).map(end_outline));
        let (clauses, via, permits) =
            (optional(written.clauses), optional(written.via), permits(coupling.permits));
        quote! {
            __devs::CouplingOutline {
                text: #text,
                from: #from,
                to: #to,
                clauses: #clauses,
                has_loop: #has_loop,
                via: #via,
                permits: #permits,
            }
        }
    }
}

fn component_outline(component: &Component, ty: &TokenStream, values: &[String]) -> TokenStream {
    let (name, doc, size) =
        (name_of(&component.name), doc_of(&component.attributes), component.extent());
    let (value, code) = match &component.construction {
        Construction::Expression(expression) => {
            (Some(text_of(expression)), expression.to_token_stream())
        }
        Construction::Parameters(settings) if settings.is_empty() => (None, quote!()),
        Construction::Parameters(settings) => {
            let texts: Vec<_> = settings.iter().map(text_of).collect();
            let expressions = settings.iter().map(|setting| &setting.expr);
            (
                Some(format!("{} {{ {} }}", text_of(&component.model), texts.join(", "))),
                quote!(#(#expressions;)*),
            )
        }
    };
    let named: Vec<_> = possible_reads(code).iter().map(name_of).collect();
    let reads = values.iter().filter(|value| named.contains(value));
    let (value, permits) = (optional(value), permits(component.permits));
    quote! {
        __devs::ComponentOutline {
            name: #name,
            doc: #doc,
            outline: <#ty as __devs::Model>::outline,
            size: #size,
            value: #value,
            reads: &[#(#reads),*],
            permits: #permits,
        }
    }
}

fn end_outline(named: Named<'_>) -> TokenStream {
    let subscript = |index: Option<&Index>| {
        let text = index.map(text_of);
        match index {
            None => quote!(__devs::Subscript::Absent),
            Some(Index::All) => quote!(__devs::Subscript::All),
            Some(Index::At(at)) => quote!(__devs::Subscript::At(#at)),
            Some(Index::Bound(_)) => quote!(__devs::Subscript::Bound(#text)),
            Some(Index::Expression(_)) => quote!(__devs::Subscript::Expression(#text)),
        }
    };
    let (component, port) = (optional(named.owner), named.number());
    let (element, lane) = (subscript(named.end.element()), subscript(named.end.lane()));
    quote!(__devs::EndOutline { component: #component, element: #element, port: #port, lane: #lane })
}

fn permits(permits: Permits) -> TokenStream {
    let all = [
        (permits.unconnected, quote!(Unconnected)),
        (permits.zero_delay_loop, quote!(ZeroDelayLoop)),
        (permits.repeated_delivery, quote!(RepeatedDelivery)),
    ];
    let given = all.into_iter().filter_map(|(is_given, name)| is_given.then_some(name));
    quote!(&[#(__devs::Permit::#given),*])
}
