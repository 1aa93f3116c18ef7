//! Reads the words of a command line, and passes them to the command that they ask for.

use std::{ffi::OsString, sync::Arc};

use devs_engine::{
    experiment::journal,
    model::Subject,
    run,
    serve::serve,
    settings::{Given, Key, Origin, Plan, Request},
};
use devs_files::{
    error::{Error, Result},
    extension, pivot, warn_of_misleading_name,
};
use devs_page::diagram;

use super::{
    Status,
    arguments::{self, Arguments, Command, SettingArguments},
    control, destinations, experiment, help, program_name, real_time, saving, single, ties,
};
use crate::{checksum::ModelChecksum, flags, run_file, saved, slurm};

pub(super) fn execute(
    subject: Subject,
    defaults: &Request,
    is_in_catalogue: bool,
    words: Vec<OsString>,
) -> Result<Status> {
    let selector = is_in_catalogue.then_some(&*subject.name);
    let name =
        [Some(&*program_name()), selector].into_iter().flatten().collect::<Vec<_>>().join(" ");
    let help = if words.iter().any(|word| word == "-h") { help::short } else { help::long };
    let command = flags::command().bin_name(name).no_binary_name(true);
    arguments::warn_of_repeated_files(&words);
    let given = help(command, &subject, defaults).try_get_matches_from(words);
    let given = given.map_err(|error| {
        let explained = help::misplaced_parameter(&error, &subject);
        explained.or_else(|| help::stray_word(&error)).unwrap_or_else(|| error.exit())
    })?;

    let mut request = defaults.clone();
    let mut arguments = match Command::read(&given) {
        Command::Run(arguments) => *arguments,
        Command::Merge(merge) => return experiment::merge(&subject, &merge),
        Command::Slurm(job) => {
            overlay(&mut request, &subject, &job.settings)?;
            let plan = saved::plan(&subject, request)?;
            experiment::require(&plan, "a Slurm job")?;
            run::check_paths(&plan)?;
            let (settings, model) = (&plan.settings, &ModelChecksum::of(&subject));
            let next = slurm::write(settings, model, selector, job.shards, &job.folder, job.force)?;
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
        request = experiment::recorded_in(path, &journal::read_header(path)?, &subject)?;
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

/// Adds the run file, and then the flags.
fn overlay(request: &mut Request, subject: &Subject, arguments: &SettingArguments) -> Result<()> {
    if let Some(path) = &arguments.params {
        request.overlay(run_file::read(path, &subject.top().parameters)?);
    }
    request.overlay(arguments.request(&subject.top().parameters)?);
    Ok(())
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
