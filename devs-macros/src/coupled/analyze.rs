//! From a list of couplings to the route of each sender.

mod statistics;
mod wiring;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use devs_rules::cycles;
use devs_syntax::{
    coupled::{Coupled, Coupling, Endpoint, Formalism, Index},
    mentions, mentions_generics, name_of, possible_reads, text_of, ungroup_type,
};
use quote::ToTokens;
use syn::{Ident, Type, TypeParamBound, WherePredicate};

pub use self::{
    statistics::NamedStatistic,
    wiring::{Terminal, Wiring},
};

/// A checked model, with all that the emitter must know about it.
pub struct Analysis<'a> {
    pub model: &'a Coupled,
    numbers: HashMap<String, usize>,
    /// For each component, how much of its type is known here.
    pub type_kinds: Vec<TypeKind>,
    /// For each component, the first one whose type is written alike.
    pub first_of_type: Vec<usize>,
    /// The route of each component that has one, and under `None` that of the model's inputs.
    pub routes: BTreeMap<Option<usize>, Route<'a>>,
    /// Whether any coupling lies on a cycle of components.
    pub is_cyclic: bool,
    pub wiring: Wiring,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TypeKind {
    /// It has no generic parameter, so constants can check it.
    Concrete,
    /// Its ports are known, but a constant can name it only with sample arguments.
    Generic,
    /// It depends on a model that is a parameter, so what it must be goes into `where` clauses.
    Opaque,
}

/// Where the messages of one sender go.
#[derive(Default)]
pub struct Route<'a> {
    /// For each of its ports that is coupled, the receivers in order of delivery.
    pub ports: Vec<Vec<Leg<'a>>>,
    /// The parameters and constants that its couplings read.
    pub values: BTreeSet<usize>,
    /// The components whose length they read.
    pub lengths: BTreeSet<usize>,
}

/// The couplings from one port to one component, or to the model's own outputs.
pub struct Leg<'a> {
    pub target: Option<usize>,
    pub couplings: Vec<&'a Coupling>,
    /// Whether the order of delivery is known only at run time.
    pub needs_sorting: bool,
}

/// What a name in a coupling's code stands for.
pub enum Reading {
    Value(usize),
    /// A coupling sees its length, and a statistic its statistics.
    Component(usize),
}

impl<'a> Analysis<'a> {
    pub fn new(model: &'a Coupled) -> Self {
        let numbers = model.components.iter().map(|part| name_of(&part.name)).zip(0..).collect();
        let is_cyclic = cycles(&model.for_rules()).is_cyclic.contains(&true);
        let (type_kinds, routes, wiring) = (type_kinds(model), BTreeMap::new(), Wiring::default());
        let mut firsts = HashMap::new();
        let first_of_type = (model.components.iter().enumerate())
            .map(|(number, part)| *firsts.entry(text_of(&part.model)).or_insert(number))
            .collect();
        let mut analysis =
            Self { model, numbers, type_kinds, first_of_type, routes, is_cyclic, wiring };
        analysis.routes = analysis.find_routes();
        analysis.wiring = Wiring::new(&analysis);
        analysis
    }

    pub fn number(&self, component: &Ident) -> Option<usize> {
        self.numbers.get(&name_of(component)).copied()
    }

    /// The number of the component at an end, or `None` for `self`.
    pub fn owner(&self, end: &Endpoint) -> Option<usize> {
        self.number(end.component.as_ref()?)
    }

    /// Whether it leads from a single component to itself, which only a pool allows.
    pub fn returns_to_pool(&self, Coupling { from, to, .. }: &Coupling) -> bool {
        let owner = self.owner(from).filter(|&owner| !self.model.components[owner].is_row());
        owner.is_some() && owner == self.owner(to)
    }

    /// The number of one of the model's own outputs.
    pub fn output_number(&self, port: &Ident) -> Option<usize> {
        self.model.header.outputs.iter().position(|output| output.text() == name_of(port))
    }

    /// The fields that `code` names, each with the token that first does.
    pub fn readings(&self, code: impl ToTokens) -> Vec<(Ident, Reading)> {
        let (values, mut seen) = (self.model.value_names(), BTreeSet::new());
        let reading = |name: Ident| {
            let text = name_of(&name);
            let value = values.iter().position(|value| *value == text).map(Reading::Value);
            let reading = value.or_else(|| self.number(&name).map(Reading::Component))?;
            seen.insert(text).then_some((name, reading))
        };
        possible_reads(code).into_iter().filter_map(reading).collect()
    }

    /// The components that need a buffer in which to sort deliveries.
    pub fn sorted_targets(&self) -> BTreeSet<usize> {
        self.routes.values().flat_map(Route::sorted_targets).collect()
    }

    fn find_routes(&self) -> BTreeMap<Option<usize>, Route<'a>> {
        // `self` sorts after every component, as it does in the order of delivery.
        let mut legs: BTreeMap<_, BTreeMap<_, Vec<_>>> = BTreeMap::new();
        let mut routes: BTreeMap<_, Route> = BTreeMap::new();
        for coupling in &self.model.couplings {
            let (source, target) = (self.owner(&coupling.from), self.owner(&coupling.to));
            let port = (source, name_of(&coupling.from.port), coupling.from.lane.is_some());
            legs.entry(port)
                .or_default()
                .entry((target.is_none(), target))
                .or_default()
                .push(coupling);
            let route = routes.entry(source).or_default();
            for (_, reading) in self.readings(coupling.code()) {
                match reading {
                    Reading::Value(value) => route.values.insert(value),
                    Reading::Component(component) => route.lengths.insert(component),
                };
            }
        }
        for ((source, ..), targets) in legs {
            let legs =
                targets.into_iter().map(|((_, target), couplings)| self.leg(target, couplings));
            routes.entry(source).or_default().ports.push(legs.collect());
        }
        routes
    }

    fn leg(&self, target: Option<usize>, mut couplings: Vec<&'a Coupling>) -> Leg<'a> {
        let literal = |index: Option<&Index>| index.and_then(Index::literal);
        couplings.sort_by_key(|Coupling { to, .. }| {
            let port = if target.is_none() { self.output_number(&to.port) } else { None };
            (literal(to.element()), port, literal(to.lane()))
        });
        let is_plain = |index: Option<&Index>| index.is_none_or(|index| index.literal().is_some());
        let all_plain = couplings
            .iter()
            .all(|Coupling { to, .. }| is_plain(to.element()) && is_plain(to.lane()));
        // Only the compiler knows the order of a component's ports, which matters if one message
        // can reach two of them.
        let reaches_two_ports = couplings.windows(2).any(|pair| {
            let apart = |index: fn(&Coupling) -> Option<&Index>| {
                literal(index(pair[0])).zip(literal(index(pair[1]))).is_some_and(|(a, b)| a != b)
            };
            let sole_pair = couplings.len() == 2
                && (apart(|it| it.from.element()) || apart(|it| it.from.lane()));
            name_of(&pair[0].to.port) != name_of(&pair[1].to.port)
                && !sole_pair
                && !(all_plain && apart(|it| it.to.element()))
        });
        // Under Parallel DEVS nothing can tell in which order different elements are reached.
        let unordered = couplings.iter().any(|coupling| coupling.has_loop()) || couplings.len() > 1;
        let by_element = self.model.formalism == Formalism::Classic && unordered && !all_plain;
        Leg {
            target,
            needs_sorting: target.is_some()
                && !self.returns_to_pool(couplings[0])
                && (reaches_two_ports || by_element),
            couplings,
        }
    }
}

impl Route<'_> {
    fn legs(&self) -> impl Iterator<Item = &Leg<'_>> {
        self.ports.iter().flatten()
    }

    pub fn targets(&self) -> BTreeSet<usize> {
        self.legs().filter_map(|leg| leg.target).collect()
    }

    pub fn sorted_targets(&self) -> BTreeSet<usize> {
        self.legs().filter(|leg| leg.needs_sorting).filter_map(|leg| leg.target).collect()
    }

    pub fn has_via(&self) -> bool {
        self.legs().flat_map(|leg| &leg.couplings).any(|coupling| coupling.via.is_some())
    }

    /// Its couplings to the model's own outputs.
    pub fn exits(&self) -> impl Iterator<Item = &Coupling> {
        self.legs().filter(|leg| leg.target.is_none()).flat_map(|leg| leg.couplings.iter().copied())
    }
}

fn type_kinds(model: &Coupled) -> Vec<TypeKind> {
    let generics = &model.header.generics;
    let bare = |ty: &Type| match ungroup_type(ty) {
        Type::Path(ty) => ty.path.get_ident().cloned(),
        _ => None,
    };
    let is_model_bound = |bound: &TypeParamBound| matches!(bound, TypeParamBound::Trait(bound) if bound.path.segments.last().is_some_and(|last| last.ident == "Model"));
    let in_where_clause = |name: &Ident| {
        generics.where_clause.iter().flat_map(|clause| &clause.predicates).any(|predicate| {
            matches!(predicate, WherePredicate::Type(predicate)
                if bare(&predicate.bounded_ty).as_ref() == Some(name) && predicate.bounds.iter().any(is_model_bound))
        })
    };
    let models: Vec<_> = (generics.type_params())
        .filter(|parameter| {
            parameter.bounds.iter().any(is_model_bound)
                || in_where_clause(&parameter.ident)
                || model
                    .components
                    .iter()
                    .any(|part| bare(&part.model).as_ref() == Some(&parameter.ident))
        })
        .map(|parameter| &parameter.ident)
        .collect();
    let type_kind = |ty: &Type| match mentions_generics(ty, generics) {
        false => TypeKind::Concrete,
        true if mentions(ty).iter().any(|name| models.contains(&name)) => TypeKind::Opaque,
        true => TypeKind::Generic,
    };
    model.components.iter().map(|component| type_kind(&component.model)).collect()
}
