//! Finding the places that make a top model a program.

use std::ops::Range;

use crate::{
    file::{File, Kind},
    picture::Program,
};

pub fn find(file: &File, bytes: Range<usize>) -> impl Iterator<Item = Program> {
    file.tokens(bytes).filter(|it| it.is_any(&["new", "main"])).filter_map(|word| {
        let angle = word.next().next().next();
        let is_program = word.is("main") || word.path().ends_with("Program::new");
        if !(is_program && word.next().starts("::") && angle.is("<")) {
            return None;
        }
        let call = angle.onwards().find(|it| it.is("(") && it.follows(">"))?;
        let setting = |name: &str| {
            let mut chain = call.onwards().take_while(|it| !it.is_any(&[",", ";"]));
            let value = chain.find(|it| it.is(name) && it.follows("."))?.next().next();
            (value.kind() == Some(Kind::Literal)).then(|| value.text().trim_matches('"').to_owned())
        };
        Some(Program {
            model: None,
            name: setting("name"),
            end: setting("end"),
            warm_up: setting("warm_up"),
            source: file.excerpt(angle.end()..call.previous().start()),
        })
    })
}
