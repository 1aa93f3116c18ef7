//! Where in a written type a collector may be.

use devs_syntax::{name_of, ungroup_type};
use proc_macro2::Ident;
use syn::{GenericArgument, Generics, PathArguments, Type};

const PLAIN: &str =
    "u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char str String";
const CELLS: &str = "Cell RefCell Mutex RwLock";
const HOLDERS: &str = "Option Box Vec VecDeque LinkedList OnceCell OnceLock";

/// A type that may be a collector, or hold one.
pub struct Shape<'a> {
    /// The type to look into if neither it nor its parts are reached.
    pub inspected: &'a Type,
    /// The parts that may be or hold one, each with its position among the type arguments.
    pub parts: Vec<(usize, Self)>,
}

impl<'a> Shape<'a> {
    /// `None` for plain data, such as `Vec<(u32, String)>`.
    pub fn of(ty: &'a Type, generics: &Generics) -> Option<Self> {
        let ty = ungroup_type(ty);
        let (name, arguments) = name_and_arguments(ty, generics);
        let parts = match (ty, &*name, &*arguments) {
            (Type::Tuple(tuple), ..) => tuple.elems.iter().enumerate().collect(),
            (Type::Array(array), ..) => vec![(0, &*array.elem)],
            (Type::Slice(slice), ..) => vec![(0, &*slice.elem)],
            (Type::Reference(it), ..) if it.mutability.is_some() => vec![(0, &*it.elem)],
            // What is only borrowed, and cannot change, is not this model's to reset.
            (Type::Reference(it), ..) => vec![(0, content(&it.elem, generics)?)],
            (_, "Rc" | "Arc", &[target]) => match content(target, generics) {
                Some(content) => vec![(0, content)],
                None => {
                    return Self::of(target, generics).map(|_| Self::opaque(target));
                }
            },
            (_, "BTreeMap" | "HashMap", &[_, value, ..]) => vec![(1, value)],
            (_, "Result", &[value, error]) => vec![(0, value), (1, error)],
            (_, name, &[part]) if is_among(HOLDERS, name) || is_among(CELLS, name) => {
                vec![(0, part)]
            }
            (_, "PhantomData" | "Constant", [_]) => return None,
            (_, name, []) if is_among(PLAIN, name) => return None,
            _ => return Some(Self::opaque(ty)),
        };
        let parts = parts.into_iter().filter_map(|(at, ty)| Some((at, Self::of(ty, generics)?)));
        let parts: Vec<_> = parts.collect();
        // A type of the modeller's may be named `Cell`, and be a collector whatever it holds.
        let is_plain = parts.is_empty() && name != "Cell";
        (!is_plain).then_some(Self { inspected: ty, parts })
    }

    fn opaque(ty: &'a Type) -> Self {
        Self { inspected: ty, parts: Vec::new() }
    }

    /// Whether the type parameter `name` is by itself this type, or one of its parts at any depth.
    pub fn reaches(&self, name: &Ident) -> bool {
        matches!(self.inspected, Type::Path(ty) if ty.path.is_ident(name))
            || self.parts.iter().any(|(_, part)| part.reaches(name))
    }
}

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

/// What a cell or a lock holds.
fn content<'a>(ty: &'a Type, generics: &Generics) -> Option<&'a Type> {
    let (name, arguments) = name_and_arguments(ungroup_type(ty), generics);
    arguments.first().copied().filter(|_| is_among(CELLS, &name))
}

/// The last name of a path, and those of its arguments that are types.
fn name_and_arguments<'a>(ty: &'a Type, generics: &Generics) -> (String, Vec<&'a Type>) {
    let Type::Path(ty) = ty else { return Default::default() };
    let Some(last) = ty.path.segments.last() else { return Default::default() };
    let PathArguments::AngleBracketed(list) = &last.arguments else {
        return (name_of(&last.ident), Vec::new());
    };
    let types = list.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) if !may_be_constant(ty, generics) => Some(ty),
        _ => None,
    });
    (name_of(&last.ident), types.collect())
}

/// The `SIZE` of `Cell<SIZE>` is parsed as a type.
fn may_be_constant(ty: &Type, generics: &Generics) -> bool {
    let Type::Path(ty) = ty else { return false };
    ty.path.get_ident().is_some_and(|name| {
        !name_of(name).contains(char::is_lowercase)
            && generics.type_params().all(|parameter| parameter.ident != *name)
    })
}
