//! Couplings and select rules.

use syn::{Attribute, Expr, Pat, Token, bracketed, parse::ParseStream, token};

use crate::{
    Errors, ListOf, Location,
    coupled::{Clause, Coupling, Endpoint, Index, Rule, Subscript},
    find_mention, hinted, literal_index, name_of, parse_name,
};

syn::custom_keyword!(via);

const FORM: &str =
    "each coupling reads `source.port -> target.port;`, with `self` for this model's own ports";

pub(super) const COUPLINGS: ListOf = ListOf {
    noun: "coupling",
    separator: ';',
    hint: "a coupling has one source and one target, then any `for`, `if` and one `via`",
};

pub(super) const RULES: ListOf = ListOf { noun: "select rule", separator: ';', hint: RULE };
const RULE: &str = "a rule reads `[first, second];`, the winner first";

pub(super) fn coupling(input: ParseStream, errors: &mut Errors) -> syn::Result<Coupling> {
    let mut attributes = input.call(Attribute::parse_outer)?;
    let permits = super::permits(&mut attributes, &["repeated_delivery"], errors);
    if let Some(other) = attributes.iter().find(|attribute| !attribute.path().is_ident("doc")) {
        let hint =
            "it takes only `#[permit(repeated_delivery)]`; an `if` after it makes it conditional";
        errors.hinted(Location::of(other), "a coupling cannot have this attribute", hint);
    }
    let start = input.span();
    let from = endpoint(input)?;
    input.parse::<Token![->]>().map_err(|error| hinted(error.span(), "expected `->`", FORM))?;
    let to = endpoint(input)?;
    let end = to.lane.as_ref().map_or(to.port.span(), |lane| lane.location.end);

    let (mut clauses, mut function) = (Vec::new(), None);
    loop {
        if input.parse::<Option<Token![for]>>()?.is_some() {
            let pattern = Pat::parse_single(input)?;
            input.parse::<Token![in]>()?;
            clauses.push(Clause::For(Box::new(pattern), input.parse()?));
        } else if input.parse::<Option<Token![if]>>()?.is_some() {
            clauses.push(Clause::If(input.parse()?));
        } else if function.is_none() && input.parse::<Option<via>>()?.is_some() {
            function = Some(input.parse()?);
        } else {
            let location = Location { start, end };
            return Ok(Coupling { number: 0, permits, from, to, clauses, via: function, location });
        }
    }
}

fn endpoint(input: ParseStream) -> syn::Result<Endpoint> {
    let start = input.span();
    let component = match input.parse::<Option<Token![self]>>()? {
        Some(_) => None,
        None => Some(
            parse_name(input, "a component or `self`")
                .map_err(|error| hinted(error.span(), error, FORM))?,
        ),
    };
    let element = subscript(input)?;
    let owner = component.as_ref().map_or_else(|| "self".to_owned(), name_of);
    let no_port = |_| hinted(start, format!("expected a port after `{owner}`"), FORM);
    input.parse::<Token![.]>().map_err(no_port)?;
    let port = parse_name(input, "the name of a port").map_err(no_port)?;
    let lane = subscript(input)?;
    if input.peek(Token![.]) {
        let message = format!("a coupling cannot reach inside `{owner}`");
        let hint = "it joins the ports of one level: give the inner model a port, and couple that";
        return Err(hinted(input.span(), message, hint));
    }
    Ok(Endpoint { component, element, port, lane })
}

fn subscript(input: ParseStream) -> syn::Result<Option<Subscript>> {
    if !input.peek(token::Bracket) {
        return Ok(None);
    }
    let content;
    let location = bracketed!(content in input).span.join().into();
    let index =
        if content.peek(Token![*]) && content.cursor().token_stream().into_iter().count() == 1 {
            content.parse::<Token![*]>()?;
            Index::All
        } else {
            let expression: Expr = content.parse()?;
            literal_index(&expression)
                .map_or_else(|| Index::Expression(Box::new(expression)), Index::At)
        };
    if !content.is_empty() {
        let hint =
            "an array has one index: lay a grid out in rows, as in `cells[row * width + column]`";
        return Err(hinted(content.span(), "expected `]` after the index", hint));
    }
    Ok(Some(Subscript { index, location }))
}

/// A source's index is a variable of its own if it is a lowercase name that nothing else defines.
pub(super) fn find_binders(coupling: &mut Coupling, values: &[String]) {
    let mut taken = values.to_vec();
    for subscript in [&mut coupling.from.element, &mut coupling.from.lane].into_iter().flatten() {
        let Some(name) = subscript.index.name() else { continue };
        let text = name_of(name);
        if !text.starts_with(char::is_uppercase)
            && !taken.contains(&text)
            && !is_defined_by(&coupling.clauses, &text)
        {
            subscript.index = Index::Bound(name.clone());
            taken.push(text);
        }
    }
}

/// An `if let` may bind a name anew that was read before, as in `if let Some(i) = next[i]`.
fn is_defined_by(clauses: &[Clause], name: &str) -> bool {
    let mut steps = clauses.iter().flat_map(Clause::steps);
    let is_bound_first = steps.find_map(|(code, pattern)| match find_mention(code, name) {
        Some(_) => Some(false),
        None => find_mention(pattern, name).map(|_| true),
    });
    is_bound_first == Some(true)
        || clauses.iter().any(|clause| matches!(clause, Clause::For(..)) && clause.binds(name))
}

pub(super) fn rule(input: ParseStream, _: &mut Errors) -> syn::Result<Rule> {
    if !input.peek(token::Bracket) {
        return Err(hinted(input.span(), "expected a select rule", RULE));
    }
    let content;
    let location = bracketed!(content in input).span.join().into();
    let member = |input: ParseStream| {
        let name = parse_name(input, "the name of a component")?;
        match subscript(input)? {
            None | Some(Subscript { index: Index::All, .. }) => Ok((name, None)),
            Some(Subscript { index: Index::At(element), .. }) => Ok((name, Some(element))),
            Some(other) => Err(hinted(
                other.location.start,
                "an index in a select rule must be a number",
                format!("write `{name}[0]` for one element, or `{name}` for any"),
            )),
        }
    };
    Ok(Rule {
        members: content.parse_terminated(member, Token![,])?.into_iter().collect(),
        location,
    })
}
