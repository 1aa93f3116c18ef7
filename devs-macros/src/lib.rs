//! The macros of `devs-core`, which re-exports them. Use them from there: their output works with
//! one exact version of it.
//!
//! Each goes parse (in `devs-syntax`), check, analyze, emit. A mistake is reported and its item left
//! out, so the rest still expands and gives no further error. Only what depends on the model is
//! emitted.

mod atomic;
mod collector;
mod conditions;
mod coupled;
mod emit;
mod message;
mod model;
#[cfg(test)]
mod mutation;
mod save;
mod warning;

use proc_macro::TokenStream;

/// Makes a struct or an enum a message, provided that each of its fields is one.
#[proc_macro_derive(Message)]
pub fn derive_message(input: TokenStream) -> TokenStream {
    message::expand(input.into()).into()
}

/// Lets a snapshot hold a struct or an enum. `#[derive(Message)]` includes it.
///
/// A type parameter must be a message, unless the type bounds it by `Save`.
#[proc_macro_derive(Save)]
pub fn derive_save(input: TokenStream) -> TokenStream {
    save::expand(input.into()).into()
}

/// Makes a struct or an enum a collector, which starts and resets the collectors among its fields.
///
/// Its other fields keep their values. It works on every time base.
#[proc_macro_derive(Collector, attributes(permit))]
pub fn derive_collector(input: TokenStream) -> TokenStream {
    collector::expand(input.into()).into()
}

/// Declares an atomic model's ports, parameters and state.
///
/// | Attribute | Where | Meaning |
/// |---|---|---|
/// | `#[input(job: u32, lane[4]: u32)]` | struct | input ports and port arrays |
/// | `#[input(#[optional] reset: ())]` | struct | an input that need not be coupled |
/// | `#[output(done: u32)]` | struct | output ports |
/// | `#[time_base(Picos)]` | struct | the unit of time, by default `Nanos` |
/// | `#[resolution(Micros)]` | struct | the coarsest tick that the model tolerates |
/// | `#[parameter(default = 1.1)]` | field | a value that a command line can set |
/// | `#[initial(expression)]` | field | its first value, from parameters and `rng` |
/// | `#[watch]` | field | recorded in traces and plotted in reports |
/// | `#[statistic]` | field | reported with the results |
/// | `#[permit(never_fires)]` | struct | lifts that warning; so do `unused_plan`, `different_default` and `too_large` |
/// | `#[permit(unreset)]` | field | no warning if it holds a collector that the warm-up leaves alone |
/// | `#[permit(unsaved)]` | field | left out of a snapshot, as it never changes after `init` |
///
/// For a model `X` it generates the enums `XInput` and `XOutput`, the trait `XOutbox`, the struct
/// `XInbox`, and `XParameters` if there are any. The behaviour goes in an `#[atomic]` impl.
#[proc_macro_derive(
    Model,
    attributes(
        input, output, inputs, outputs, time_base, resolution, parameter, initial, watch,
        statistic, permit
    )
)]
pub fn derive_model(input: TokenStream) -> TokenStream {
    model::expand(input.into()).into()
}

/// What `#[derive(Model)]` gives for an item, without the item. The derive calls it once it has
/// settled a `#[cfg]` on a port.
#[doc(hidden)]
#[proc_macro]
pub fn derive_model_again(input: TokenStream) -> TokenStream {
    model::expand(input.into()).into()
}

/// Reads an atomic model's behaviour from the methods of one impl.
///
/// | Style | Methods |
/// |---|---|
/// | `#[atomic]` | `init`, `initial_elapsed`, `time_advance`, `output`, `internal`, `#[on(port)]` handlers or `external`, `confluent` |
/// | `#[atomic(handlers)]` | `initialize`, `#[on(port)]` handlers or `unplanned`, `planned` |
/// | `#[atomic(update)]` | `initialize`, `update` |
/// | `#[atomic(continuous)]`, with the crate `devs-ode` | `#[derivative(field)]`, `#[when(condition)]` and `#[time_average]` methods, and those of `handlers` |
/// | any | `warm_up`, `finalize`, `#[statistic]` methods |
///
/// Add `instantaneous` to say that the model answers its inputs without delay.
#[proc_macro_attribute]
pub fn atomic(arguments: TokenStream, item: TokenStream) -> TokenStream {
    atomic::expand(arguments.into(), item.into()).into()
}

/// Marks the handler of an input port, inside an [`atomic`](macro@atomic) impl: `#[on(job)]`.
#[proc_macro_attribute]
pub fn on(_: TokenStream, item: TokenStream) -> TokenStream {
    atomic::refuse_stray_mark("on", item.into()).into()
}

/// Marks a method whose result is reported, inside an [`atomic`](macro@atomic) impl. On a field of
/// the struct, it reports the field.
#[proc_macro_attribute]
pub fn statistic(_: TokenStream, item: TokenStream) -> TokenStream {
    atomic::refuse_stray_mark("statistic", item.into()).into()
}

/// Declares a coupled model: a struct whose body is made of optional blocks.
///
/// | Block | Holds |
/// |---|---|
/// | `parameters` | `rate: f64 = 1.1,` |
/// | `constants` | `mean: f64 = 1.0 / rate,` |
/// | `inputs`, `outputs` | `job: u32, lane[4]: u32,` |
/// | `components` | `a: M,`, `xs: [M; 8] { rate },` or `ys: Vec<M> = expression,` |
/// | `couplings` | `a.out -> xs[j].job for j in 0..4 if j != 2 via function;` |
/// | `select` | `[a, xs];` |
/// | `statistics` | `waiting: usize = a.waiting,` |
/// | `finalize` | statements |
///
/// The model follows Classic DEVS unless it is marked `#[parallel]` or `#[super_dense]`.
#[proc_macro]
pub fn coupled(input: TokenStream) -> TokenStream {
    coupled::expand(input.into()).into()
}
