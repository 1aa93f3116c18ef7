//! A model with a pool is read back and drawn, and refused by the exports that cannot hold it.

use std::path::Path;

use devs_core::{description::Description, pool::Pool, prelude::*};

use super::{Format, Options, Source, export, write};

#[derive(Model, Default)]
#[output(child: ())]
struct Seed;

#[atomic(handlers)]
impl Seed {
    fn initialize(&mut self) -> Duration {
        Duration::from_secs(1)
    }

    fn planned(&mut self, out: &mut impl SeedOutbox) -> Duration {
        out.child(());
        Duration::INFINITY
    }
}

coupled! {
    struct Meadow {
        components { seeds: Pool<Seed> }
        couplings { seeds.child -> seeds.create via |_| (); }
    }
}

#[test]
fn a_pool_is_kept_or_refused_but_never_dropped() {
    let description = Description::of_type::<Meadow>();
    let text = write(&description, Format::Json);
    let source = Source::read(Path::new("meadow.json"), &text, &Options::default());
    assert_eq!((&source.description, source.problems.len()), (&description, 0));
    assert!(write(&description, Format::Svg).contains("Pool&lt;Seed&gt;"));
    for format in [Format::Rust, Format::Cdpp, Format::Pydevs] {
        let error = export(&source, format).err().unwrap().to_string();
        assert!(error.contains("`Pool<Seed>` is a pool"), "{error}");
    }
}
