//! Parts of a description, written as the modeller wrote them.

use devs_core::description::{Coupling, Endpoint, Index, Kind, Member};

/// As in `router.to[i] -> servers[i].job if i > 0`.
pub(super) fn coupling_text(coupling: &Coupling) -> String {
    let mut text = format!("{} -> {}", endpoint(&coupling.from), endpoint(&coupling.to));
    if let Some(clauses) = &coupling.clauses {
        text += &format!(" {clauses}");
    }
    if let Some(via) = &coupling.via {
        text += &format!(" via {via}");
    }
    text
}

fn endpoint(end: &Endpoint) -> String {
    let brackets = |index: &Option<Index>| match index {
        None => String::new(),
        Some(Index::At(at)) => format!("[{at}]"),
        Some(Index::Computed(text)) => format!("[{text}]"),
        Some(_) => "[*]".into(),
    };
    let component = end.component.as_deref().unwrap_or("self");
    format!("{component}{}.{}{}", brackets(&end.index), end.port, brackets(&end.lane))
}

pub(super) fn rule_text(rule: &[Member]) -> String {
    let names: Vec<_> =
        rule.iter().map(|member| indexed(&member.component, member.index)).collect();
    let winner = names.first().map_or("", String::as_str);
    format!("select [{}]: {winner} goes first", names.join(", "))
}

pub(super) fn indexed(name: &str, index: Option<usize>) -> String {
    index.map_or_else(|| name.into(), |index| format!("{name}[{index}]"))
}

pub(super) fn kind_text(kind: Kind) -> &'static str {
    match kind {
        Kind::Classic => "Classic DEVS",
        Kind::Parallel => "Parallel DEVS",
        Kind::SuperDense => "super-dense time",
        _ => "atomic",
    }
}

/// Makes text safe in XML and HTML, between tags or double quotes, and on one line.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            // XML cannot hold most of these, even escaped.
            '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            _ if character.is_control() => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}
