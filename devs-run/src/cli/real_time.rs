//! `--real-time`: one run in step with the wall clock, with inputs from standard input.

mod clock;
mod lines;
mod log;

use std::{cell::RefCell, path::Path, time::Duration};

use devs_core::real_time::{Next, Pacer};
use devs_engine::{
    inputs::ports::Ports,
    model::{
        Subject,
        clock::{Clock, Ticks},
        erased::{Input, Running},
    },
    record::outputs::OutputFile,
    results::RunResult,
    run::{Halt, Pace, Paced},
    settings::{Choice, Given, Key, Origin, Plan, Request, Settings},
};
use devs_files::{
    error::{Error, Result, printable},
    full_name, is_stdin, is_stdout, shell_word, tell,
};
use serde_json::json;

use self::{
    clock::{Line, WallClock},
    log::InputLog,
};
use super::{Status, arguments::Arguments, control::leave_out};

const MODE: &str = "--real-time";
const ONE_RUN: &str = "it makes one run; pick one with --only-replication and --set";

/// Fills in what real time implies: no end, and outputs on standard output.
pub(super) fn prepare(
    subject: &Subject,
    request: &mut Request,
    arguments: &mut Arguments,
) -> Result<()> {
    let many = [Key::Replications, Key::Precision, Key::MaxReplications, Key::Compare];
    leave_out(request, &many, MODE, ONE_RUN)?;
    leave_out(request, &[Key::Batches], MODE, "replay its log for an estimate")?;
    let is_swept = request.parameters.values().any(|choice| matches!(choice, Choice::Swept(_)));
    if is_swept || request.scenarios.is_some() {
        let flag = if is_swept { "--sweep" } else { "--scenarios" };
        return Err(Error::new(format!("{MODE} cannot go with {flag}: {ONE_RUN}")));
    }
    request.settings.entry(Key::End).or_insert(Given::new("inf", &Origin::Default));

    let file = |key| request.settings.get(&key).map(|given| Path::new(&given.text));
    let Arguments { results, trace, output, .. } = arguments;
    let flags = [&results.csv, &results.report, &trace.trace].map(Option::as_deref);
    let files = [[Key::Series, Key::Records, Key::Grids].map(file), flags];
    let is_stdout_taken = results.json || files.into_iter().flatten().flatten().any(is_stdout);
    if !is_stdout_taken && !subject.top().outputs.is_empty() {
        output.get_or_insert("-".into());
    }
    // Standard input is read anyway, and as it comes.
    if file(Key::Input).is_some_and(is_stdin) {
        request.settings.shift_remove(&Key::Input);
    }
    Ok(())
}

/// The pace of a run in real time.
pub(super) struct Live<'a> {
    factor: f64,
    pacer: Pacer,
    wall: WallClock,
    clock: Clock,
    ports: Ports<'a>,
    log: InputLog,
    /// The lines that became inputs, those of them that came after their time, and the bad ones.
    taken: u64,
    overdue: u64,
    refused: u64,
    /// When and why the run ended before its end.
    cut: Option<(Ticks, Status)>,
}

impl<'a> Live<'a> {
    /// `None` unless the run is in real time.
    pub(super) fn start(
        subject: &'a Subject,
        plan: &Plan,
        arguments: &Arguments,
        output: Option<&RefCell<OutputFile>>,
    ) -> Result<Option<Self>> {
        let control = &arguments.control;
        let Some(factor) = control.real_time else { return Ok(None) };
        let mut pacer = Pacer::new(plan.clock.time);
        pacer.set_factor(factor);
        pacer.bound = control.max_lateness;
        let (inputs, force) = (&subject.top().inputs, arguments.results.force);
        let log = InputLog::create(control.input_log.as_deref(), force, inputs, plan.clock)?;
        output.map(|output| output.borrow_mut().go_live()).transpose()?;
        Ok(Some(Self {
            factor,
            pacer,
            wall: WallClock::new(!inputs.is_empty()),
            clock: plan.clock,
            ports: Ports::new(subject),
            log,
            taken: 0,
            overdue: 0,
            refused: 0,
            cut: None,
        }))
    }

    /// Schedules the input on a line that arrived at `time`. A bad line does not end the run.
    fn take(&mut self, line: &Line, time: Ticks, simulation: &mut dyn Running) -> Result<()> {
        let scheduled = lines::read(line, &self.ports, self.clock).and_then(|read| {
            let Some((written, input)) = read else { return Ok(None) };
            let input = Input { time: written.unwrap_or(0).max(time), ..input };
            simulation.schedule(&input).map_err(|failure| failure.message)?;
            self.overdue += u64::from(written.is_some_and(|written| written < time));
            Ok(Some(input))
        });
        match scheduled {
            Ok(None) => {}
            Ok(Some(input)) => {
                self.taken += 1;
                self.log.write(&input);
                self.log.keep()?;
            }
            Err(why) => {
                self.refused += 1;
                tell!("warning: line {} of standard input is left out: {why}", line.number);
            }
        }
        Ok(())
    }

    /// Tells how the run kept up. Returns the status of one that gave a result, and the settings
    /// that repeat it at full speed.
    pub(super) fn finish(
        self,
        plan: &Plan,
        ending: &mut Result<RunResult, Halt>,
    ) -> (Status, Settings) {
        let (lateness, mut settings) = (self.pacer.lateness, plan.settings.clone());
        let (mut flags, mut status) = (String::new(), Status::Done);
        if self.taken > 0 {
            let path = self.log.path();
            flags += &format!(" --input {}", printable(&shell_word(&path.to_string_lossy())));
            settings.input = Some(full_name(path));
            (settings.input_checksum, settings.encoding, settings.reading) = Default::default();
        }
        if let Some((time, why)) = self.cut {
            (settings.end, status) = (self.clock.show(time).to_string(), why);
            // A run that is all warm-up would be refused.
            if plan.warm_up > 0 && time <= plan.warm_up {
                flags += " --warm-up 0s";
            }
            match self.pacer.bound.filter(|_| why == Status::CheckFailed) {
                Some(bound) => tell!(
                    "error: at {}: the run is {:.1?} late, which is past --max-lateness {bound:?}",
                    settings.end,
                    lateness.worst
                ),
                None => tell!("interrupted at {}", settings.end),
            }
        }
        if let Ok(run) = ending {
            let ending = match status {
                Status::CheckFailed => "too_late",
                Status::Interrupted => "interrupted",
                _ => "done",
            };
            run.real_time = Some(Box::new(json!({
                "factor": self.factor,
                "ending": ending,
                "times": lateness.times,
                "mean_lateness": lateness.mean().as_secs_f64(),
                "worst_lateness": lateness.worst.as_secs_f64(),
                "worst_at": lateness.worst_at.map(|time| time.to_string()),
                "paused": self.wall.paused.as_secs_f64(),
                "inputs": self.taken,
                "overdue_inputs": self.overdue,
                "refused_lines": self.refused,
            })));
        }
        // As after `| head`, which should be the last to speak.
        if !matches!(ending, Err(Halt::Interrupted(_))) {
            self.tell_pace();
            if self.taken > 0 || self.cut.is_some() {
                // The flags that say how to read the input file would misread the log.
                let has_file = self.taken > 0 && plan.settings.input.is_some();
                let old = if has_file { "real-time and input" } else { "real-time" };
                tell!(
                    "to repeat it at full speed, replace the {old} flags with:{flags} --end {}",
                    settings.end
                );
            }
        }
        (status, settings)
    }

    fn tell_pace(&self) {
        let mut line = format!("real time: {}", self.pacer.lateness);
        if self.wall.paused >= Duration::from_millis(1) {
            line += &format!("; suspended for {:.1?}", self.wall.paused);
        }
        let counts = [
            ("inputs taken", self.taken),
            ("put off, as their time had passed", self.overdue),
            ("bad lines left out", self.refused),
        ];
        let counts = counts.into_iter().filter(|&(_, count)| count > 0);
        line.extend(counts.map(|(what, count)| format!("; {what}: {count}")));
        tell!("{line}");
    }
}

impl Pace for Live<'_> {
    fn wait(&mut self, simulation: &mut dyn Running, end: Ticks) -> Result<Paced> {
        self.log.flush()?;
        let (now, next) = (simulation.now(), simulation.next_time());
        if let Some((time, _)) = self.cut {
            return Ok(Paced::End(time));
        }
        let cut = match self.pacer.next(&mut self.wall, now, next, end) {
            Next::Events => return Ok(Paced::Events),
            Next::End => return Ok(Paced::End(end)),
            Next::Input(time, line) => {
                return self.take(&line, time, simulation).map(|()| Paced::Input);
            }
            Next::Interrupted(time) => (time, Status::Interrupted),
            Next::TooLate => (next, Status::CheckFailed),
        };
        Ok(Paced::End(self.cut.insert(cut).0))
    }

    fn note_input(&mut self, input: &Input) {
        self.log.write(input);
    }
}
