//! The command line that every model gets.

mod arguments;
mod catalogue;
mod control;
mod destinations;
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
    experiment::{Header, journal},
    model::{
        Subject,
        erased::{ModelType, TypeOf},
        panics,
    },
    run::{self, interrupt, spawn_for},
    serve::serve,
    settings::{Choice, Given, Key, Origin, Plan, Request},
};
use devs_files::{
    error::{Error, Result},
    extension, pivot, warn_of_misleading_name,
};
use devs_page::diagram;

use self::arguments::{Arguments, Command, SettingArguments};
pub use self::catalogue::catalogue;
use crate::{checksum::ModelChecksum, flags, run_file, saved, slurm};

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
        let work = move || self.execute(is_in_catalogue, words);
        let worker = spawn_for(&*model, thread::Builder::new().name("main".into()), work);
        exit_code(worker.and_then(|worker| {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        }))
    }

    fn execute(&self, is_in_catalogue: bool, words: Vec<OsString>) -> Result<Status> {
        let subject = self.subject();
        let selector = is_in_catalogue.then_some(&*subject.name);
        let name =
            [Some(&*program_name()), selector].into_iter().flatten().collect::<Vec<_>>().join(" ");
        let help = if words.iter().any(|word| word == "-h") { help::short } else { help::long };
        let command = flags::command().bin_name(name).no_binary_name(true);
        arguments::warn_of_repeated_files(&words);
        let given = help(command, &subject, &self.defaults).try_get_matches_from(words);
        let given = given.map_err(|error| {
            let explained = help::misplaced_parameter(&error, &subject);
            explained.or_else(|| help::stray_word(&error)).unwrap_or_else(|| error.exit())
        })?;

        let mut request = self.defaults.clone();
        let mut arguments = match Command::read(&given) {
            Command::Run(arguments) => *arguments,
            Command::Merge(merge) => return experiment::merge(&subject, &merge),
            Command::Slurm(job) => {
                overlay(&mut request, &subject, &job.settings)?;
                let plan = saved::plan(&subject, request)?;
                experiment::require(&plan, "a Slurm job")?;
                run::check_paths(&plan)?;
                let (settings, model) = (&plan.settings, &ModelChecksum::of(&subject));
                let next =
                    slurm::write(settings, model, selector, job.shards, &job.folder, job.force)?;
                return destinations::print(&next).map(|()| Status::Done);
            }
            Command::Serve => {
                let plan = |asked| {
                    let mut request = request.clone();
                    request.overlay(asked);
                    Plan::new(&subject, &request)
                };
                return serve(&subject, &request, pivot::write, &plan).map(|()| Status::Done);
            }
        };
        control::check_flags(&arguments)?;
        if let Some(path) = &arguments.experiment.resume {
            journal::check_ordinary(path)?;
            request = recorded_in(path, &journal::read_header(path)?, &subject)?;
        }
        overlay(&mut request, &subject, &arguments.settings)?;
        if arguments.describe.is_some() || arguments.diagram.is_some() {
            request.settings.entry(Key::End).or_insert(Given::new("inf", &Origin::Default));
            return describe(&saved::plan(&subject, request)?, &arguments);
        }
        saving::check_flags(&request, &arguments)?;
        if let Some(orders) = arguments.control.check_ties {
            return ties::check(&subject, request, orders, &arguments);
        }
        if arguments.control.real_time.is_some() {
            real_time::prepare(&subject, &mut request, &mut arguments)?;
        }
        request.is_saved = arguments.saving.save.is_some();
        let mut plan = saved::plan(&subject, request)?;
        destinations::check_apart(&arguments, &plan)?;
        run::check_paths(&plan)?;
        run::warn_of_wrong_ways(&subject, &plan);
        let saver = saving::prepare(&subject, &mut plan, &arguments)?;
        if plan.settings.is_experiment() {
            experiment::run(&subject, &Arc::new(plan), &arguments)
        } else {
            single::run(&subject, &plan, &arguments, saver)
        }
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

/// Adds the run file, and then the flags.
fn overlay(request: &mut Request, subject: &Subject, arguments: &SettingArguments) -> Result<()> {
    if let Some(path) = &arguments.params {
        request.overlay(run_file::read(path, &subject.top().parameters)?);
    }
    request.overlay(arguments.request(&subject.top().parameters)?);
    Ok(())
}

/// The settings in the header of the journal at `path`.
fn recorded_in(path: &Path, header: &Header, subject: &Subject) -> Result<Request> {
    let line = serde_json::to_string(header).map_err(Error::new)?;
    run_file::read_json(path, &line, &subject.top().parameters)
}

/// Writes the model's structure, without a run.
fn describe(plan: &Plan, arguments: &Arguments) -> Result<Status> {
    let first = plan.settings.runs().next().unwrap_or_default();
    let description = match run::construct(plan, first).and_then(|model| run::describe(&*model)) {
        Ok(description) => description,
        Err(failure) => return Ok(single::failed(&failure)),
    };
    let force = arguments.results.force;
    if let Some(path) = &arguments.diagram {
        let picture = match &*extension(path) {
            "svg" | "" => diagram::svg(&description),
            "dot" | "gv" => diagram::dot(&description),
            _ => return Err(Error::in_file(path, "the name of a diagram ends in .svg or .dot")),
        };
        devs_files::write(path, picture, force)?;
    }
    if let Some(path) = &arguments.describe {
        warn_of_misleading_name(path, "JSON", &["json"]);
        devs_files::write(path, pivot::write(&description), force)?;
    }
    Ok(Status::Done)
}
