//! Outside a macro, each node and each error points at its bytes in the source.

use devs_syntax::{Errors, Location, atomic, coupled, model};
use syn::Item;

const SOURCE: &str = "// Café: the accent takes two bytes.\r
#[derive(Model)]
#[input(job: Vec<u8>)]
struct Till { #[parameter(default = 1.0 / 3.0)] rate: f64 }

#[atomic]
impl Till {
    #[on(job)]
    fn take(&mut self, job: Vec<u8>) {}
}

coupled! {
    struct Shop {
        components { door: Door, tills: [Till; 2] }
        couplings {
            door.job => tills[0].job;
            door.job /* all */ -> tills[*].job;
        }
    }
}
";

fn item(number: usize) -> Item {
    syn::parse_file(SOURCE).unwrap().items.swap_remove(number)
}

fn text(location: Location) -> &'static str {
    &SOURCE[location.byte_range()]
}

#[test]
fn a_struct_keeps_its_places() {
    let Item::Struct(item) = item(0) else { panic!("not a struct") };
    let till = model::parse(item.into(), &mut Errors::default());
    assert_eq!(text(Location::of(&till.header.inputs[0].payload)), "Vec<u8>");
    assert_eq!(text(Location::of(&till.fields[0].variable.value)), "1.0 / 3.0");
}

#[test]
fn an_impl_keeps_its_places() {
    let (arguments, item) = (Default::default(), quote::ToTokens::into_token_stream(item(1)));
    let till = atomic::parse(arguments, item, &mut Errors::default()).unwrap();
    let signature = Location::of(&till.methods[0].item.sig);
    assert_eq!(text(signature), "fn take(&mut self, job: Vec<u8>)");
}

#[test]
fn a_coupled_model_with_a_slip_keeps_the_rest_and_places_the_error() {
    let Item::Macro(call) = item(2) else { panic!("not a macro call") };
    let mut errors = Errors::default();
    let shop = coupled::parse(call.mac.tokens, &mut errors).remove(0);
    assert_eq!(text(Location::of(&shop.components[1].ty)), "[Till; 2]");
    let couplings: Vec<_> = shop.couplings.iter().map(|it| text(it.location)).collect();
    assert_eq!(couplings, ["door.job /* all */ -> tills[*].job"]);
    let starts: Vec<_> = errors.iter().map(|error| error.location.byte_range().start).collect();
    assert_eq!(starts, [SOURCE.find("=>").unwrap()]);
}
