//! Serves runs to another program, in the JSON Lines of `docs/protocol.md`.

mod call;
mod connection;
mod messages;
mod session;
mod start;

use devs_core::description::Description;
use devs_files::error::Result;
use serde_json::{Value, json};

use self::{
    call::{Call, Fault},
    connection::Connection,
    session::Session,
};
use crate::{
    model::{Subject, panics},
    settings::{Literal, Plan, Request, default_parameters},
};

/// Answers requests until standard input ends. `pivot` writes the answer to `describe`, and `plan`
/// checks the settings of a `start`. Both are passed in so that the caller compiles them.
pub fn serve(
    subject: &Subject,
    defaults: &Request,
    pivot: fn(&Description) -> String,
    plan: &dyn Fn(Request) -> Result<Plan>,
) -> Result<()> {
    let mut connection = Connection::open()?;
    let mut session = None;
    while let Some(call) = connection.next_call() {
        let answer = panics::catch(|| match (call, &mut session) {
            (Call::Describe, session) => Ok(describe(subject, defaults, session.as_ref(), pivot)),
            (Call::Start(settings), session) => {
                Ok(session.insert(start::start(subject, plan, settings)?).greeting())
            }
            (call, Some(session)) => session.answer(call, &mut connection),
            (_, None) => Err(Fault::request("there is no run yet: send `start` first")),
        });
        connection.reply(answer.unwrap_or_else(|failure| Err(failure.into())));
    }
    connection.close()
}

/// The model of the run, with its sizes, or before any run its type.
fn describe(
    subject: &Subject,
    defaults: &Request,
    session: Option<&Session>,
    pivot: fn(&Description) -> String,
) -> Value {
    let description = session.map_or(&subject.description, |session| &session.description);
    let description: Value = serde_json::from_str(&pivot(description)).unwrap_or_default();
    let mut parameters = default_parameters(subject);
    for (name, choice) in &defaults.parameters {
        parameters.insert(name.clone(), Literal(choice.values()[0].text.clone()));
    }
    json!({
        "model": subject.name,
        "parameters": parameters,
        "description": description,
    })
}
