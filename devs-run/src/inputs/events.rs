//! Reads inputs from a CD++ event file.

use devs_files::{
    Window,
    cdpp::{Event, EventReader},
    error::Result,
};

use super::{intake::Intake, times::TimeCells};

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
