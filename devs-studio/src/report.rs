//! One self-contained page that shows a model and its run.

mod page;

use devs_core::description::Description;

/// The documentation of a model and every model below it, as one HTML page.
pub(crate) fn documentation(description: &Description) -> String {
    page::Page::new(description).into_html()
}
