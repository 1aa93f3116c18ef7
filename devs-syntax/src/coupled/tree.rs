//! A coupled model as it was written.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, BinOp, Block, Expr, FieldValue, Ident, Pat, Type, Visibility};

use crate::{Header, Location, Variable, find_mention, name_of, text_of, ungroup};

pub struct Coupled {
    pub header: Header,
    /// Those that are not ours, such as doc comments and derives.
    pub attributes: Vec<Attribute>,
    pub formalism: Formalism,
    pub permits: Permits,
    /// The parameters, then the constants.
    pub values: Vec<Value>,
    pub components: Vec<Component>,
    pub couplings: Vec<Coupling>,
    pub select: Vec<Rule>,
    /// The word `select`, if it has that block.
    pub select_block: Option<Span>,
    pub statistics: Vec<Variable>,
    pub finalize: Option<Block>,
    /// Whether a port or a component may have been left out for its syntax.
    pub may_lack_names: bool,
    pub may_lack_couplings: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Formalism {
    Classic,
    Parallel,
    SuperDense,
}

#[derive(Clone, Copy, Default)]
pub struct Permits {
    pub unconnected: bool,
    pub unfed: bool,
    pub different_default: bool,
    pub too_large: bool,
    pub zero_delay_loop: bool,
    pub repeated_delivery: bool,
}

/// A parameter or a constant: a plain field.
pub struct Value {
    pub vis: Visibility,
    pub variable: Variable,
    pub is_parameter: bool,
}

pub struct Component {
    pub attributes: Vec<Attribute>,
    pub permits: Permits,
    pub vis: Visibility,
    pub name: Ident,
    /// The field's type.
    pub ty: Type,
    /// The type of each model in it.
    pub model: Type,
    pub size: Size,
    pub construction: Construction,
}

pub enum Size {
    One,
    Array(Box<Expr>),
    Vec,
}

pub enum Construction {
    /// From these parameters, and the defaults of the rest.
    Parameters(Vec<FieldValue>),
    Expression(Box<Expr>),
}

pub struct Coupling {
    /// Its place among those that were written.
    pub number: usize,
    pub permits: Permits,
    pub from: Endpoint,
    pub to: Endpoint,
    pub clauses: Vec<Clause>,
    pub via: Option<Expr>,
    pub location: Location,
}

pub enum Clause {
    For(Box<Pat>, Box<Expr>),
    If(Box<Expr>),
}

pub struct Endpoint {
    /// `None` for `self`.
    pub component: Option<Ident>,
    pub element: Option<Subscript>,
    pub port: Ident,
    pub lane: Option<Subscript>,
}

pub struct Subscript {
    pub index: Index,
    pub location: Location,
}

pub enum Index {
    All,
    At(usize),
    /// A variable that takes each index of the source.
    Bound(Ident),
    Expression(Box<Expr>),
}

pub struct Rule {
    /// Each member's component, and perhaps one element of it.
    pub members: Vec<(Ident, Option<usize>)>,
    pub location: Location,
}

impl Coupled {
    pub fn value_names(&self) -> Vec<String> {
        self.values.iter().map(|value| name_of(&value.variable.name)).collect()
    }

    pub fn parameters(&self) -> Vec<&Variable> {
        self.values.iter().filter(|value| value.is_parameter).map(|value| &value.variable).collect()
    }
}

impl Value {
    pub fn noun(&self) -> &'static str {
        if self.is_parameter { "parameter" } else { "constant" }
    }
}

impl Component {
    pub fn is_row(&self) -> bool {
        !matches!(self.size, Size::One)
    }
}

impl Coupling {
    pub fn subscripts(&self) -> impl Iterator<Item = &Index> {
        [self.from.element(), self.from.lane(), self.to.element(), self.to.lane()]
            .into_iter()
            .flatten()
    }

    /// Whether only running its code can say what it joins.
    pub fn is_computed(&self) -> bool {
        !self.clauses.is_empty()
            || self
                .subscripts()
                .any(|index| matches!(index, Index::Bound(_) | Index::Expression(_)))
    }

    pub fn has_loop(&self) -> bool {
        self.clauses.iter().any(|clause| matches!(clause, Clause::For(..)))
    }

    /// All the modeller's code in it.
    pub fn code(&self) -> TokenStream {
        let (indices, clauses, via) = (self.subscripts(), &self.clauses, &self.via);
        quote!(#(#indices;)* #(#clauses;)* #via)
    }

    pub fn clauses_text(&self) -> Option<String> {
        let clauses = self.clauses.iter().map(|clause| match clause {
            Clause::For(pattern, range) => {
                format!("for {} in {}", text_of(pattern), text_of(range))
            }
            Clause::If(condition) => format!("if {}", text_of(condition)),
        });
        (!self.clauses.is_empty()).then(|| clauses.collect::<Vec<_>>().join(" "))
    }
}

impl Clause {
    /// Its parts in the order in which they run: each expression, and any pattern that it is bound to.
    pub fn steps(&self) -> Vec<(&Expr, Option<&Pat>)> {
        fn conjuncts(condition: &Expr) -> Vec<(&Expr, Option<&Pat>)> {
            match condition {
                Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                    [conjuncts(&both.left), conjuncts(&both.right)].concat()
                }
                Expr::Let(binding) => vec![(&binding.expr, Some(&binding.pat))],
                other => vec![(other, None)],
            }
        }
        match self {
            Self::For(pattern, range) => vec![(range, Some(pattern))],
            Self::If(condition) => conjuncts(condition),
        }
    }

    /// Whether a pattern of its `for` or its `if let` has this name.
    pub fn binds(&self, name: &str) -> bool {
        self.steps().iter().any(|(_, pattern)| find_mention(pattern, name).is_some())
    }
}

impl Endpoint {
    pub fn element(&self) -> Option<&Index> {
        self.element.as_ref().map(|subscript| &subscript.index)
    }

    pub fn lane(&self) -> Option<&Index> {
        self.lane.as_ref().map(|subscript| &subscript.index)
    }
}

impl Index {
    /// The name, if the index is nothing else.
    pub fn name(&self) -> Option<&Ident> {
        match self {
            Self::Bound(name) => Some(name),
            Self::Expression(index) if let Expr::Path(path) = ungroup(index) => {
                path.path.get_ident()
            }
            _ => None,
        }
    }

    pub fn literal(&self) -> Option<usize> {
        if let Self::At(index) = self { Some(*index) } else { None }
    }
}

/// The index as an expression. `[*]` has none.
impl ToTokens for Index {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::All => {}
            Self::At(index) => index.to_tokens(tokens),
            Self::Bound(name) => name.to_tokens(tokens),
            Self::Expression(expression) => expression.to_tokens(tokens),
        }
    }
}

impl ToTokens for Clause {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::For(pattern, range) => quote!(for #pattern in #range),
            Self::If(condition) => quote!(if #condition),
        });
    }
}
