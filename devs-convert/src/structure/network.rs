//! Hands one model to the rules that the macros use.

use devs_core::description::{self, Kind, ModelDescription, Permit};
use devs_rules::{
    Component, Coupling, Endpoint, Finding, Index, Member, Name, Network, Permits, Port, Rule,
    Size, Subscript,
};

use crate::structure::problem::Site;

/// What the shared rules find in the model at `site`. `pools` names the models that are pools.
pub(crate) fn findings(model: &ModelDescription, site: Site, pools: &[&str]) -> Vec<Finding<Site>> {
    let ports = |list, ports: &[description::Port]| {
        let port = |(port, number): (&description::Port, _)| Port {
            name: Name::new(&port.name, site.entry(list, number).at(&["name"])),
            size: port_size(port),
        };
        ports.iter().zip(0..).map(port).collect()
    };
    let components = model.components.iter().zip(0..).map(|(component, number)| Component {
        name: Name::new(&component.name, site.entry("components", number).at(&["name"])),
        size: size(component.size),
        permits: Permits {
            feedback: component.size == description::Size::One
                && pools.contains(&&*component.model),
            ..permits(&component.permits)
        },
    });
    let couplings = model.couplings.iter().zip(0..).map(|(coupling, number)| {
        let location = site.entry("couplings", number);
        Coupling {
            from: endpoint(&coupling.from, location.at(&["from"])),
            to: endpoint(&coupling.to, location.at(&["to"])),
            clauses: coupling.clauses.clone(),
            via: coupling.via.clone(),
            permits: permits(&coupling.permits),
            location,
        }
    });
    let select = model.select.iter().zip(0..).map(|(members, number)| {
        let location = site.entry("select", number);
        let members = members.iter().map(|member| Member {
            component: Name::new(&member.component, location),
            index: member.index,
        });
        Rule { members: members.collect(), location }
    });
    devs_rules::check(&Network {
        classic: !matches!(model.kind, Kind::Parallel | Kind::SuperDense),
        permits: permits(&model.permits),
        inputs: ports("inputs", &model.inputs),
        outputs: ports("outputs", &model.outputs),
        components: components.collect(),
        couplings: couplings.collect(),
        select: select.collect(),
    })
}

pub(crate) fn endpoint(end: &description::Endpoint, location: Site) -> Endpoint<Site> {
    let subscript = |index: &description::Index| {
        let index = match index {
            description::Index::At(at) => Index::At(*at),
            description::Index::Computed(text) => Index::Computed(text.clone()),
            _ => Index::All,
        };
        Subscript { index, location }
    };
    Endpoint {
        component: end.component.as_ref().map(|name| Name::new(name, location)),
        index: end.index.as_ref().map(subscript),
        port: Name::new(&end.port, location),
        lane: end.lane.as_ref().map(subscript),
    }
}

pub(crate) fn port_size(port: &description::Port) -> Size {
    port.len.map_or(Size::One, |len| Size::Array(Some(len)))
}

/// A description knows the length of a `Vec`, so an index into it is checked too.
pub(crate) fn size(size: description::Size) -> Size {
    if size == description::Size::One { Size::One } else { Size::Array(Some(size.count())) }
}

fn permits(permits: &[Permit]) -> Permits {
    Permits {
        unconnected: permits.contains(&Permit::Unconnected),
        repeated_delivery: permits.contains(&Permit::RepeatedDelivery),
        feedback: false,
    }
}
