//! Types, as far as source text tells them: aliases, generics, and what converts with `Into`.

use std::collections::BTreeMap;

use crate::{
    names::{Names, last_of, parent_of, root_of},
    picture::Generic,
};

/// Bounds the expansion of aliases that, by mistake, contain themselves.
const DEEPEST: usize = 12;

const NUMBERS: [&str; 16] = [
    "bool", "char", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128",
    "isize", "f32", "f64",
];
const WRAPPERS: [&str; 4] = ["Option", "Box", "Arc", "Rc"];
const COLLECTIONS: [&str; 9] =
    ["String", "Vec", "VecDeque", "BTreeMap", "BTreeSet", "HashMap", "HashSet", TUPLE, ARRAY];
const TUPLE: &str = "()";
pub const ARRAY: &str = "[]";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// An id, or a name that needs no import, with its generics. Also a [`TUPLE`] or an [`ARRAY`].
    Named(String, Vec<Type>),
    /// A generic that is not filled in.
    Parameter(String),
    /// Anything else, as written.
    Other(String),
}

/// The type that each generic stands for.
pub type Bound = BTreeMap<String, Type>;

#[derive(Clone, Default)]
pub struct Types {
    pub names: Names,
    pub definitions: BTreeMap<String, Definition>,
    pub conversions: Vec<Conversion>,
}

#[derive(Clone, Default)]
pub struct Definition {
    pub generics: Vec<Generic>,
    pub alias: Option<String>,
    /// Whether a macro may give it conversions.
    pub may_convert: bool,
}

/// An impl of `From` or `Into`, as written.
#[derive(Clone)]
pub struct Conversion {
    pub module: String,
    pub generics: Vec<Generic>,
    pub from: String,
    pub to: String,
}

pub fn unbound(generics: &[Generic]) -> Bound {
    generics.iter().map(|it| (it.name.clone(), Type::Parameter(it.name.clone()))).collect()
}

/// The pieces between separators that stand outside all brackets.
pub fn split(text: &str, separator: char) -> Vec<&str> {
    let (mut depth, mut last) = (0, ' ');
    let pieces = text.split(|letter| {
        match (std::mem::replace(&mut last, letter), letter) {
            ('-', '>') => {}
            (_, '<' | '(' | '[' | '{') => depth += 1,
            (_, '>' | ')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        depth == 0 && letter == separator
    });
    pieces.map(str::trim).filter(|piece| !piece.is_empty()).collect()
}

impl Types {
    /// Reads a type as it is written in `module`.
    pub fn read(&self, module: &str, text: &str, bound: &Bound) -> Type {
        let text = text.trim();
        let each = |list, separator| {
            let types = split(list, separator).into_iter().filter(|it| !it.starts_with('\''));
            types.map(|it| self.read(module, it, bound)).collect::<Vec<_>>()
        };
        let between = |open, close| text.strip_prefix(open)?.strip_suffix(close);
        if let Some(ty) = bound.get(text) {
            return ty.clone();
        }
        if let Some(list) = between('(', ')') {
            return match &each(list, ',')[..] {
                [only] if !list.trim_end().ends_with(',') => only.clone(),
                members => Type::Named(TUPLE.into(), members.to_vec()),
            };
        }
        if let Some(list) = between('[', ']') {
            return Type::Named(ARRAY.into(), each(list, ';'));
        }
        let generic = text.strip_suffix('>').and_then(|text| text.split_once('<'));
        let (path, arguments) = generic.unwrap_or((text, ""));
        let path = path.trim_end().trim_end_matches("::");
        let is_path = path.chars().all(|it| it.is_alphanumeric() || it == '_' || it == ':')
            && path.starts_with(|first: char| !first.is_numeric());
        if !is_path || bound.contains_key(root_of(path)) {
            return Type::Other(text.to_owned());
        }
        Type::Named(self.names.resolve(module, path).unwrap_or(path.into()), each(arguments, ','))
    }

    /// The generics of the type `id`, with defaults for those that `arguments` leaves out.
    pub fn bind(&self, id: &str, arguments: &[Type]) -> Bound {
        let mut bound = Bound::new();
        for (number, generic) in self.generics(id).iter().enumerate() {
            let default = || Some(self.read(parent_of(id), generic.default.as_ref()?, &bound));
            let ty = arguments.get(number).cloned().or_else(default);
            bound.insert(generic.name.clone(), ty.unwrap_or(Type::Other("_".into())));
        }
        bound
    }

    fn generics(&self, id: &str) -> &[Generic] {
        self.definitions.get(id).map_or(&[], |definition| &definition.generics)
    }

    /// The type that an alias stands for. Its generics may still be aliases.
    pub fn unaliased(&self, mut ty: Type) -> Type {
        for _ in 0..DEEPEST {
            let Type::Named(id, arguments) = &ty else { break };
            let Some(Definition { alias: Some(alias), .. }) = self.definitions.get(id) else {
                break;
            };
            ty = self.read(parent_of(id), alias, &self.bind(id, arguments));
        }
        ty
    }

    /// A type without aliases and with all its generics. What is not known becomes `Other`.
    fn expanded(&self, ty: &Type, depth: usize) -> Type {
        let (id, mut arguments) = match self.unaliased(ty.clone()) {
            Type::Named(id, arguments) if depth < DEEPEST => (id, arguments),
            Type::Named(id, _) => return Type::Other(id),
            other => return other,
        };
        let id = match standard_name(&id) {
            Some(name) => name.to_owned(),
            None if self.definitions.contains_key(&id) => {
                let bound = self.bind(&id, &arguments);
                arguments = self.generics(&id).iter().map(|it| bound[&it.name].clone()).collect();
                id
            }
            None => return Type::Other(id),
        };
        Type::Named(id, arguments.iter().map(|it| self.expanded(it, depth + 1)).collect())
    }

    /// Writes a type, with `name` for each id and without generics that are the defaults.
    pub fn write(&self, ty: &Type, name: &mut dyn FnMut(&str) -> String) -> String {
        let (id, mut arguments) = match ty {
            Type::Named(id, arguments) => (id, &arguments[..]),
            Type::Parameter(text) | Type::Other(text) => return text.clone(),
        };
        while let [rest @ .., last] = arguments
            && let Some(generic) = self.generics(id).get(rest.len())
            && self.bind(id, rest)[&generic.name] == *last
        {
            arguments = rest;
        }
        let arguments: Vec<_> = arguments.iter().map(|it| self.write(it, name)).collect();
        match (id.as_str(), &arguments[..]) {
            (TUPLE, [only]) => format!("({only},)"),
            (TUPLE, _) => format!("({})", arguments.join(", ")),
            (ARRAY, _) => format!("[{}]", arguments.join("; ")),
            (_, []) => name(id),
            _ => format!("{}<{}>", name(id), arguments.join(", ")),
        }
    }

    /// A type for people to read.
    pub fn show(&self, ty: &Type) -> String {
        self.write(ty, &mut |id| last_of(id).to_owned())
    }

    /// False only if it is certain that `from` has no `Into<to>`.
    pub fn may_convert(&self, from: &Type, to: &Type) -> bool {
        let (from, to) = (self.expanded(from, 0), self.expanded(to, 0));
        let (Type::Named(source, _), Type::Named(target, held)) = (&from, &to) else { return true };
        let by_macro = |id| self.definitions.get(id).is_some_and(|it| it.may_convert);
        let is_container = |name: &str| WRAPPERS.contains(&name) || COLLECTIONS.contains(&name);
        let by_impl = |Conversion { module, generics, from: source, to: target }: &Conversion| {
            let pattern = |text| self.expanded(&self.read(module, text, &unbound(generics)), 0);
            let mut found = Bound::new();
            fits(&pattern(source), &from, &mut found) && fits(&pattern(target), &to, &mut found)
        };
        may_equal(&from, &to)
            || widens(source, target)
            || (WRAPPERS.contains(&&**target) && held.iter().all(|held| may_equal(&from, held)))
            || (source != target && is_container(source) && is_container(target))
            || by_macro(source)
            || by_macro(target)
            || self.conversions.iter().any(by_impl)
    }
}

fn standard_name(id: &str) -> Option<&str> {
    let name = last_of(id);
    let is_standard = id == name || matches!(root_of(id), "std" | "core" | "alloc");
    let is_listed = NUMBERS.iter().chain(&WRAPPERS).chain(&COLLECTIONS).any(|it| *it == name);
    (is_standard && is_listed).then_some(name)
}

pub fn is_number(name: &str) -> bool {
    NUMBERS.contains(&name)
}

fn may_equal(a: &Type, b: &Type) -> bool {
    let (Type::Named(a, of_a), Type::Named(b, of_b)) = (a, b) else { return true };
    a == b && of_a.len() == of_b.len() && of_a.iter().zip(of_b).all(|(a, b)| may_equal(a, b))
}

/// Whether `ty` may be an instance of `pattern`, whose generics have so far been `found`.
fn fits(pattern: &Type, ty: &Type, found: &mut Bound) -> bool {
    match (pattern, ty) {
        (Type::Parameter(name), _) => {
            may_equal(found.entry(name.clone()).or_insert(ty.clone()), ty)
        }
        (Type::Named(a, of_a), Type::Named(b, of_b)) => {
            a == b
                && of_a.len() == of_b.len()
                && of_a.iter().zip(of_b).all(|(a, b)| fits(a, b, found))
        }
        _ => true,
    }
}

/// The lossless conversions of the standard library.
fn widens(from: &str, to: &str) -> bool {
    let number = |name: &str| {
        let bits = name.get(1..)?.parse::<u32>().ok();
        bits.filter(|_| is_number(name)).map(|bits| (name.as_bytes()[0], bits))
    };
    match (from, to) {
        ("bool", _) => is_number(to) && to != "char",
        ("char", _) => matches!(to, "u32" | "u64" | "u128" | "String"),
        (_, "char") => from == "u8",
        (_, "usize") => matches!(from, "u8" | "u16"),
        (_, "isize") => matches!(from, "u8" | "i8" | "i16"),
        _ => number(from).zip(number(to)).is_some_and(|((from, few), (to, many))| {
            few < many && (from == to || from == b'u' || to == b'f')
        }),
    }
}
