//! A watched parameter is described twice, and is one field.

use devs_core::{description::Description, prelude::*};

use super::{Format, read, write};

#[derive(Model)]
struct Walker {
    #[parameter]
    #[watch]
    place: u32,
}

#[atomic]
impl Walker {}

#[test]
fn a_watched_parameter_passes_the_check_and_is_exported_once() {
    let description = read(&write(&Description::of_type::<Walker>(), Format::Json));
    let rust = write(&description, Format::Rust);
    assert_eq!(rust.matches("pub place").count(), 1, "{rust}");
    assert!(rust.contains("#[parameter]\n    #[watch]\n    pub place: u32"), "{rust}");
}
