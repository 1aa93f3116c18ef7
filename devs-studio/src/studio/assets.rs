//! The page and its files, served under their paths in the repository so that imports hold.

use devs_page::SHARED_FILES;
use hyper::header::{CONTENT_SECURITY_POLICY, HeaderValue};
use serde_json::{Map, json};

use super::http::{Response, respond};

pub(super) const HTML: &str = "text/html; charset=utf-8";
const TEMPLATE: &str = include_str!("../../web/page.html");

macro_rules! web_files {
    ($($folder:literal: $($name:literal)*;)*) => {
        &[$($((concat!($folder, "/", $name), include_str!(concat!("../../web/", $folder, "/", $name)))),*),*]
    };
}

const OWN_FILES: &[(&str, &str)] = web_files! {
    "styles": "frame.css" "views.css" "editors.css";
    "src": "atomic-view.js" "binding.js" "canvas.js" "code-editor.js" "controls.js"
        "coupled-view.js" "coupling.js" "declarations.js" "dialog.js" "drafts.js" "editing.js" "finder.js"
        "main.js" "messages-view.js" "model-list.js" "model-panel.js" "model-view.js" "morph.js"
        "navigation.js" "palette.js" "part-actions.js" "part-panel.js" "problems.js"
        "project.js" "results-view.js" "run-form.js" "runs-view.js" "runs.js" "server.js"
        "shortcuts.js" "source-view.js" "state.js" "time-axis.js" "unsaved.js"
        "values.js" "zoom.js";
};

fn files() -> impl Iterator<Item = (String, &'static str)> {
    let shared = SHARED_FILES.iter().map(|file| ("devs-page", file));
    let own = OWN_FILES.iter().map(|file| ("devs-studio", file));
    shared.chain(own).map(|(package, (name, text))| (format!("/{package}/web/{name}"), *text))
}

/// An import map adds the token to each request for a module.
pub(super) fn page(token: &str) -> Response {
    let (mut head, mut imports) = (String::new(), Map::new());
    for (path, _) in files() {
        let address = format!("{path}?token={token}");
        if path.ends_with(".css") {
            head += &format!("<link rel=\"stylesheet\" href=\"{address}\" />\n");
        } else {
            imports.insert(path, address.into());
        }
    }
    head += &format!(
        "<script type=\"importmap\" nonce=\"{token}\">{}</script>\n\
         <script type=\"module\" src=\"/devs-studio/web/src/main.js?token={token}\"></script>",
        json!({ "imports": imports }),
    );
    let policy = format!(
        "default-src 'self'; script-src 'self' 'nonce-{token}'; style-src 'self' 'unsafe-inline'; \
         img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    );
    let mut response = respond(HTML, TEMPLATE.replace("<!-- head -->", &head));
    let policy = HeaderValue::try_from(policy).expect("a token is ASCII");
    response.headers_mut().insert(CONTENT_SECURITY_POLICY, policy);
    response
}

pub(super) fn file(path: &str) -> Option<Response> {
    let (_, text) = files().find(|(known, _)| known == path)?;
    let is_style = path.ends_with(".css");
    Some(respond(if is_style { "text/css; charset=utf-8" } else { "text/javascript" }, text))
}
