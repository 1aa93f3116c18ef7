//! A coupled model as `devs-rules` sees it.

use devs_rules::{Name, Network};
use syn::{Ident, Type};

use super::{Component, Coupled, Coupling, Endpoint, Formalism, Index, Permits, Size, Subscript};
use crate::{Location, Port, literal_index, name_of, text_of, ungroup_type};

impl Coupled {
    pub fn for_rules(&self) -> Network<Location> {
        let components = self.components.iter().map(|component| devs_rules::Component {
            name: name(&component.name),
            size: match &component.size {
                Size::One => devs_rules::Size::One,
                Size::Array(len) => devs_rules::Size::Array(literal_index(len)),
                Size::Vec => devs_rules::Size::Vec,
            },
            // A cell space or a pool is often a whole world, with nothing to be coupled to.
            permits: devs_rules::Permits {
                feedback: component.is_pool() && !component.is_row(),
                unconnected: is_generic_named(&component.model, "Space")
                    || component.is_pool()
                    || permits(component.permits).unconnected,
                ..permits(component.permits)
            },
        });
        let select = self.select.iter().map(|rule| devs_rules::Rule {
            members: (rule.members.iter())
                .map(|(component, index)| devs_rules::Member {
                    component: name(component),
                    index: *index,
                })
                .collect(),
            location: rule.location,
        });
        Network {
            classic: self.formalism == Formalism::Classic,
            permits: permits(self.permits),
            inputs: self.header.inputs.iter().map(Port::for_rules).collect(),
            outputs: self.header.outputs.iter().map(Port::for_rules).collect(),
            components: components.collect(),
            couplings: self.couplings.iter().map(Coupling::for_rules).collect(),
            select: select.collect(),
        }
    }
}

impl Coupling {
    pub fn for_rules(&self) -> devs_rules::Coupling<Location> {
        devs_rules::Coupling {
            from: endpoint(&self.from),
            to: endpoint(&self.to),
            clauses: self.clauses_text(),
            via: self.via.as_ref().map(text_of),
            permits: permits(self.permits),
            location: self.location,
        }
    }
}

impl Component {
    /// Whether its models are written as `Pool<..>`.
    pub fn is_pool(&self) -> bool {
        is_generic_named(&self.model, "Pool")
    }
}

fn is_generic_named(model: &Type, name: &str) -> bool {
    let Type::Path(ty) = ungroup_type(model) else { return false };
    ty.path.segments.last().is_some_and(|last| last.ident == name && !last.arguments.is_empty())
}

fn endpoint(end: &Endpoint) -> devs_rules::Endpoint<Location> {
    let subscript = |Subscript { index, location }: &Subscript| devs_rules::Subscript {
        index: match index {
            Index::All => devs_rules::Index::All,
            Index::At(index) => devs_rules::Index::At(*index),
            computed => devs_rules::Index::Computed(text_of(computed)),
        },
        location: *location,
    };
    devs_rules::Endpoint {
        component: end.component.as_ref().map(name),
        index: end.element.as_ref().map(subscript),
        port: name(&end.port),
        lane: end.lane.as_ref().map(subscript),
    }
}

fn name(name: &Ident) -> Name<Location> {
    Name::new(name_of(name), name.span().into())
}

fn permits(Permits { unconnected, repeated_delivery, .. }: Permits) -> devs_rules::Permits {
    devs_rules::Permits { unconnected, repeated_delivery, feedback: false }
}
