//! The picture of a coupled model.

use devs_rules::Severity;
use devs_syntax::{
    coupled::{self, Clause, Construction, Endpoint, Subscript},
    doc_of, name_of, text_of,
};

use super::{
    parts::{self, bytes_of, entry, known_bytes, leftovers, type_text, written},
    salvage::Mistakes,
};
use crate::{
    file::File,
    picture::{Argument, Component, Coupled, Coupling, End, Formalism, Model, Rule, Size},
};

pub fn model(file: &File, tree: &coupled::Coupled) -> Model {
    let name = file.at(tree.header.name.span().byte_range().start);
    let body =
        name.onwards().find(|it| it.is("{") && !it.previous().is_any(&["=", "<"])).unwrap_or(name);
    let source = file.excerpt(name.previous().with_attributes().start()..body.partner().end());
    let values = |are_parameters| {
        let values = tree.values.iter().filter(|value| value.is_parameter == are_parameters);
        values.map(|value| parts::variable(file, &value.variable)).collect()
    };
    let mut model = parts::model(file, &tree.header, source);
    model.parameters = values(true);
    model.statistics = tree.statistics.iter().map(|it| parts::variable(file, it)).collect();
    model.coupled = Some(Coupled {
        formalism: match tree.formalism {
            coupled::Formalism::Classic => Formalism::Classic,
            coupled::Formalism::Parallel => Formalism::Parallel,
            coupled::Formalism::SuperDense => Formalism::SuperDense,
        },
        constants: values(false),
        components: tree.components.iter().map(|it| component(file, it)).collect(),
        couplings: tree.couplings.iter().map(|it| coupling(file, it)).collect(),
        select: tree.select.iter().map(|it| rule(file, it)).collect(),
        finalize: tree.finalize.as_ref().map(|block| file.excerpt(bytes_of(block))),
    });

    let known = known_bytes(&model, file);
    let mut blocks = Vec::new();
    for open in body.children().filter(|it| it.is("{") && it.previous().is_word()) {
        blocks.push(open.previous().with_attributes().start()..open.partner().end());
        if !open.previous().is("finalize") {
            model.opaque.extend(leftovers(open, &known));
        }
    }
    model.opaque.extend(leftovers(body, &blocks));
    model
}

/// What the structural rules refuse.
pub fn faults(file: &File, tree: &coupled::Coupled, model: &Model) -> Mistakes {
    // Only the compiler knows which entries a `#[cfg]` leaves.
    let is_conditional =
        file.tokens(model.source.range()).any(|it| it.is_any(&["cfg", "cfg_attr"]));
    if is_conditional || tree.may_lack_names {
        return Mistakes::new();
    }
    let findings = devs_rules::check(&tree.for_rules()).into_iter();
    let errors = findings.filter(|finding| finding.severity == Severity::Error);
    let with_hint = |finding: devs_rules::Finding<devs_syntax::Location>| {
        let hint = finding.hint.map(|hint| format!("\n= help: {hint}")).unwrap_or_default();
        (finding.location.byte_range(), finding.message + &hint)
    };
    errors.map(with_hint).collect()
}

fn component(file: &File, tree: &coupled::Component) -> Component {
    let mut end = bytes_of(&tree.ty).end;
    let (mut arguments, mut expression) = (Vec::new(), None);
    match &tree.construction {
        Construction::Expression(value) => {
            expression = Some(file.excerpt(bytes_of(value)));
            end = end.max(bytes_of(value).end);
        }
        Construction::Parameters(fields) => {
            arguments.extend(fields.iter().map(|field| Argument {
                name: text_of(&field.member).trim_start_matches("r#").to_owned(),
                value: written(file, &field.expr),
                source: file.excerpt(bytes_of(field)),
            }));
            if file.at(end).is("{") {
                end = file.at(end).partner().end();
            }
        }
    }
    Component {
        name: name_of(&tree.name),
        doc: doc_of(&tree.attributes),
        ty: type_text(&tree.ty),
        model: None,
        member: None,
        size: match &tree.size {
            coupled::Size::One => Size::One,
            coupled::Size::Array(length) => Size::Array(text_of(length)),
            coupled::Size::Vec => Size::Vec,
        },
        inputs: Vec::new(),
        outputs: Vec::new(),
        arguments,
        expression,
        source: entry(file, tree.name.span(), end),
    }
}

fn coupling(file: &File, tree: &coupled::Coupling) -> Coupling {
    let head = tree.location.byte_range();
    let clauses =
        tree.clauses.iter().map(|(Clause::For(_, code) | Clause::If(code))| bytes_of(code));
    let ends = clauses.chain([bytes_of(&tree.via), head.clone()]);
    let end = ends.map(|bytes| bytes.end).max().unwrap_or(head.end);
    Coupling {
        from: endpoint(file, &tree.from),
        to: endpoint(file, &tree.to),
        tail: (end > head.end).then(|| file.dedented(file.at(head.end).start()..end)),
        source: entry(file, tree.location.start, end),
    }
}

fn endpoint(file: &File, tree: &Endpoint) -> End {
    let index = |subscript: &Subscript| {
        let brackets = subscript.location.byte_range();
        file.dedented(brackets.start + 1..brackets.end - 1).trim().to_owned()
    };
    End {
        component: tree.component.as_ref().map(name_of),
        element: tree.element.as_ref().map(index),
        port: name_of(&tree.port),
        lane: tree.lane.as_ref().map(index),
    }
}

fn rule(file: &File, tree: &coupled::Rule) -> Rule {
    let members = tree.members.iter().map(|(name, element)| match element {
        Some(element) => format!("{}[{element}]", name_of(name)),
        None => name_of(name),
    });
    Rule { members: members.collect(), source: file.excerpt(tree.location.byte_range()) }
}
