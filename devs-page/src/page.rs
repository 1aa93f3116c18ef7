//! Puts the data, the script and the styles into one file.

use std::collections::BTreeMap;

use devs_core::description::Description;
use serde::Serialize;
use serde_json::value::RawValue;

use crate::diagram::{ModelIndex, escape};

macro_rules! web_files {
    ($folder:literal: $($name:literal)*) => {
        &[$(include_str!(concat!("../web/", $folder, "/", $name))),*]
    };
}

const TEMPLATE: &str = include_str!("../web/page.html");
const STYLES: &[&str] = web_files!("styles": "base.css" "model.css" "overview.css" "timeline.css");
/// Each module comes after those that it imports.
const MODULES: &[&str] = web_files!("src":
    "dom.js" "text.js" "model.js" "route.js" "run.js" "studio.js"
    "tree.js" "reference.js" "diamond.js" "model-view.js"
    "charts.js" "sweep.js" "bands.js" "differences.js"
    "curves.js" "overview.js"
    "colours.js" "space.js" "animation.js"
    "lanes.js" "scene.js" "cascade.js" "labels.js" "plots.js" "painter.js"
    "inspector.js" "camera.js" "timeline.js" "timeline-view.js" "main.js"
);

/// What the studio's page takes from this one, by its path below `web`.
pub const SHARED_FILES: [(&str, &str); 5] = [
    ("styles/base.css", include_str!("../web/styles/base.css")),
    ("styles/model.css", include_str!("../web/styles/model.css")),
    ("src/dom.js", include_str!("../web/src/dom.js")),
    ("src/text.js", include_str!("../web/src/text.js")),
    ("src/diamond.js", include_str!("../web/src/diamond.js")),
];

/// Past this many bytes of pictures, a variant such as `Row#900` borrows the picture of `Row`.
const PICTURE_BUDGET: usize = 1 << 20;

/// The documentation of a model and every model below it, as one HTML page.
pub fn documentation(description: &Description) -> String {
    Page::new(description).into_html()
}

/// The documentation, with results and a recorded run as `web/src/types.d.ts` describes them.
pub fn report(description: &Description, results: &RawValue, run: &RawValue) -> String {
    Page { results: Some(results), run: Some(run), ..Page::new(description) }.into_html()
}

/// What the script is given. `web/src/types.d.ts` describes the same data.
#[derive(Serialize)]
struct Page<'a> {
    description: Description,
    pictures: BTreeMap<String, Pictures>,
    results: Option<&'a RawValue>,
    run: Option<&'a RawValue>,
}

#[derive(Serialize)]
struct Pictures {
    couplings: String,
    flow: String,
}

impl Page<'_> {
    fn new(description: &Description) -> Self {
        let index = ModelIndex::new(description);
        let (mut pictures, mut bytes) = (BTreeMap::new(), 0);
        for model in description.models.iter().filter(|model| model.kind.is_coupled()) {
            if bytes < PICTURE_BUDGET || !model.name.contains('#') {
                let couplings = index.couplings_svg(model);
                let flow = index.data_flow_svg(model);
                bytes += couplings.len() + flow.len();
                pictures.insert(model.name.clone(), Pictures { couplings, flow });
            }
        }
        let mut description = description.clone();
        for coupling in description.models.iter_mut().flat_map(|model| &mut model.couplings) {
            coupling.links = None;
        }
        Self { description, pictures, results: None, run: None }
    }

    fn into_html(self) -> String {
        let json = serde_json::to_string(&self).expect("every key is a string or a number");
        // Without `<`, no text can end the element or open a comment in it.
        let json = json.replace('<', "\\u003c");
        let (start, rest) = TEMPLATE.split_once("<!-- head -->").expect("the template has a head");
        let (middle, end) = rest.split_once("<!-- body -->").expect("the template has a body");
        format!(
            "{start}<title>{}</title>\n<style>\n{}</style>{middle}\
             <script id=\"data\" type=\"application/json\">{json}</script>\n\
             <script type=\"module\">\n{}</script>{end}",
            escape(&self.description.top),
            STYLES.join("\n"),
            script(),
        )
    }
}

/// The modules as one, which then has nothing to import.
fn script() -> String {
    let (mut script, mut in_import) = (String::new(), false);
    for line in MODULES.iter().flat_map(|module| module.lines()) {
        if in_import || line.starts_with("import ") {
            in_import = !line.ends_with(';');
        } else {
            script.extend([line, "\n"]);
        }
    }
    script
}
