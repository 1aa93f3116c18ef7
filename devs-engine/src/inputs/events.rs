//! Reads inputs from a CD++ event file.

use devs_files::{
    Window,
    cdpp::{Event, EventReader, clock, uncommented},
    error::Result,
};

use super::{intake::Intake, times::TimeCells};

/// Whether text with no telling name begins with an event, such as `00:00:01:000 job 1`.
pub(super) fn begins(text: &str) -> bool {
    let first = text.lines().map(uncommented).find(|line| !line.trim().is_empty());
    let words: Vec<_> = first.unwrap_or_default().split_whitespace().take(4).collect();
    matches!(words[..], [time, _, _] if time.matches(':').count() > 2 && clock::parse(time).is_some())
}

pub(super) fn read(mut window: Window, intake: &mut Intake) -> Result<()> {
    let (mut reader, mut events) =
        (EventReader::new(intake.path, intake.ports.declared), Vec::new());
    while let Some((line, text)) = window.next_line()? {
        intake.notes.line = line;
        reader.read_line(text, line, &mut events)?;
        for event in events.drain(..) {
            add(&event, intake).map_err(|why| intake.error(why))?;
        }
    }
    reader.into_warnings().into_iter().for_each(|warning| intake.notes.pass_on(warning));
    Ok(())
}

fn add(event: &Event, intake: &mut Intake) -> Result<(), String> {
    let time = intake.time(TimeCells { time: &event.time, date: None, unit: None })?;
    let to = intake.ports.find(&event.port)?;
    intake.ports.check(to, &event.value)?;
    intake.add(time, to, &event.value);
    Ok(())
}
