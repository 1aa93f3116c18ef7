//! A model as a component has it: with its generics filled in, and perhaps in a pool.

use devs_rules::Direction;

use crate::{
    Project,
    names::parent_of,
    picture::{Component, Model, Port},
    types::{ARRAY, Bound, Type, unbound},
};

pub const SPACE: &str = "devs_core::cells::Space";
pub const POOL: &str = "devs_core::pool::Pool";

pub struct Instance<'a> {
    pub model: &'a Model,
    pub bound: Bound,
    /// The block `Pool`, if the model is that of its members.
    pub pool: Option<&'a Model>,
}

pub struct TypedPort<'a> {
    pub port: &'a Port,
    pub payload: Type,
    pub is_optional: bool,
}

impl Project {
    pub(crate) fn instance(&self, holder: &Model, component: &Component) -> Option<Instance<'_>> {
        let mut ty =
            self.types.read(parent_of(&holder.id), &component.ty, &unbound(&holder.generics));
        let mut pool = None;
        // A cell space has the ports and parameters of its rule.
        for wrapper in [ARRAY, "Vec", POOL, SPACE] {
            if let Type::Named(id, arguments) = self.types.unaliased(ty.clone())
                && id == wrapper
            {
                pool = pool.or(self.picture.model(wrapper));
                ty = arguments.into_iter().next()?;
            }
        }
        let Type::Named(id, arguments) = self.types.unaliased(ty) else { return None };
        Some(Instance {
            model: self.picture.model(&id)?,
            bound: self.types.bind(&id, &arguments),
            pool,
        })
    }
}

impl<'a> Instance<'a> {
    /// A model as it sees itself.
    pub fn own(model: &'a Model) -> Self {
        Self { model, bound: unbound(&model.generics), pool: None }
    }

    pub fn ports(&self, project: &Project, direction: Direction) -> Vec<TypedPort<'a>> {
        let typed = |model: &'a Model, bound: Bound| {
            let ports = if direction == Direction::Input { &model.inputs } else { &model.outputs };
            ports.iter().map(move |port| TypedPort {
                port,
                payload: project.types.read(parent_of(&model.id), &port.payload, &bound),
                is_optional: port.optional,
            })
        };
        let ports = typed(self.model, self.bound.clone());
        let Some(pool) = self.pool else { return ports.collect() };

        let envelope = if direction == Direction::Input { "To" } else { "Sent" };
        let addressed = ports.map(|it| TypedPort {
            payload: Type::Named(format!("{}::{envelope}", parent_of(POOL)), vec![it.payload]),
            ..it
        });
        let parameters = Bound::from([("MemberParameters".to_owned(), self.parameters(project))]);
        typed(pool, parameters).chain(addressed).collect()
    }

    /// The type that it is constructed from.
    fn parameters(&self, project: &Project) -> Type {
        if self.model.parameters.is_empty() {
            return project.types.read("", "()", &Bound::new());
        }
        let generics = self.model.generics.iter().map(|it| self.bound[&it.name].clone());
        Type::Named(format!("{}Parameters", self.model.id), generics.collect())
    }
}
