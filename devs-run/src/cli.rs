//! The command line that every model gets.

mod arguments;
mod catalogue;
mod control;
mod destinations;
mod dispatch;
mod experiment;
mod help;
mod real_time;
mod recording;
mod saving;
mod single;
mod ties;

use std::{
    env, ffi::OsString, fmt, marker::PhantomData, path::Path, process::ExitCode, sync::Arc, thread,
};

use devs_core::{Construct, Model};
use devs_engine::{
    model::{
        Subject,
        erased::{ModelType, TypeOf},
        panics,
    },
    run::{interrupt, spawn_for},
    settings::{Choice, Given, Key, Origin, Request},
};
use devs_files::error::Result;

pub use self::catalogue::catalogue;

/// Gives a model its whole command line: runs, files, traces, reports and experiments.
///
/// ```no_run
/// use devs_core::prelude::*;
///
/// /// Ticks at a fixed period.
/// #[derive(Model)]
/// #[output(tick: ())]
/// struct Metronome {
///     #[parameter(default = Duration::from_secs(1))]
///     period: Duration,
/// }
///
/// #[atomic]
/// impl Metronome {
///     fn time_advance(&self) -> Duration {
///         self.period
///     }
///
///     fn output(&self, out: &mut impl MetronomeOutbox) {
///         out.tick(());
///     }
///
///     fn internal(&mut self) {}
/// }
///
/// fn main() -> std::process::ExitCode {
///     devs_run::main::<Metronome>()
/// }
/// ```
///
/// Then try `cargo run -- --end 5s --set period=2s --output -`. [`Program`] sets defaults, such
/// as an end time.
#[must_use = "return it from `main`"]
pub fn main<M: Model + Construct + 'static>() -> ExitCode {
    Program::new::<M>().main()
}

/// A model's command line, with defaults of your choice. Flags and run files override them.
///
/// ```no_run
/// # use devs_core::prelude::*;
/// # #[derive(Model)]
/// # struct Bank { #[parameter(default = 1)] tellers: usize }
/// # #[atomic]
/// # impl Bank {}
/// use devs_run::Program;
///
/// fn main() -> std::process::ExitCode {
///     Program::new::<Bank>().end("8h").warm_up("30min").set("tellers", "3").main()
/// }
/// ```
#[derive(Clone)]
#[must_use = "a program does nothing until `main` is called"]
pub struct Program {
    model: Arc<dyn ModelType>,
    name: Option<String>,
    defaults: Request,
}

/// How a command ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
enum Status {
    Done = 0,
    ModelFailed = 1,
    /// Bad input, or a file that cannot be written. Clap uses the same code.
    Refused = 2,
    /// Ties decide the result, or a run in real time was too late.
    CheckFailed = 3,
    Interrupted = interrupt::EXIT_CODE,
}

impl Program {
    /// The command line of `M`, with no defaults but the model's own.
    pub fn new<M: Model + Construct + 'static>() -> Self {
        Self::of(Arc::new(TypeOf::<M>(PhantomData)))
    }

    fn of(model: Arc<dyn ModelType>) -> Self {
        Self { model, name: None, defaults: Request::default() }
    }

    /// Names the model in results and in a [`catalogue`]. By default it has the name of its type.
    pub fn name(self, name: &str) -> Self {
        Self { name: Some(name.to_owned()), ..self }
    }

    /// The default of `--end`: a time with its unit, or `inf` to run until nothing is left to
    /// happen.
    pub fn end(self, time: &str) -> Self {
        self.default(Key::End, time)
    }

    /// The default of `--warm-up`.
    pub fn warm_up(self, time: &str) -> Self {
        self.default(Key::WarmUp, time)
    }

    /// The default of a parameter, as `--set` would take it.
    pub fn set(mut self, parameter: &str, value: &str) -> Self {
        let value = Choice::Set(Given::new(value, &Origin::Default));
        self.defaults.parameters.insert(parameter.to_owned(), value);
        self
    }

    /// Does what the arguments of the process ask, and returns its exit code.
    ///
    /// It takes over Ctrl-C and the panic hook, so call it once, from `main`.
    #[must_use = "return it from `main`"]
    pub fn main(self) -> ExitCode {
        self.start(false, env::args_os().skip(1).collect())
    }

    fn default(mut self, key: Key, text: &str) -> Self {
        self.defaults.settings.insert(key, Given::new(text, &Origin::Default));
        self
    }

    fn subject(&self) -> Subject {
        let description = self.model.description();
        let name = self.name.clone().unwrap_or_else(|| description.top.clone());
        Subject { name, model: Arc::clone(&self.model), description }
    }

    fn start(self, is_in_catalogue: bool, words: Vec<OsString>) -> ExitCode {
        panics::silence();
        interrupt::install();
        let model = Arc::clone(&self.model);
        let work =
            move || dispatch::execute(self.subject(), &self.defaults, is_in_catalogue, words);
        let worker = spawn_for(&*model, thread::Builder::new().name("main".into()), work);
        exit_code(worker.and_then(|worker| {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        }))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("name", &self.name).finish_non_exhaustive()
    }
}

fn exit_code(ended: Result<Status>) -> ExitCode {
    ended.map_or_else(|error| error.report(Status::Refused as u8), |status| (status as u8).into())
}

fn program_name() -> String {
    let path = env::args_os().next().unwrap_or_default();
    Path::new(&path).file_name().unwrap_or_default().to_string_lossy().into_owned()
}
