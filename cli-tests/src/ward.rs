use devs_core::{prelude::*, time::Millis};

#[derive(Message, Clone)]
pub struct Patient {
    id: u32,
    name: String,
    weight: f64,
    stay: DurationIn<Millis>,
}

/// Sends back structs and signals, on a coarse time base.
#[derive(Model, Default)]
#[time_base(Millis)]
#[input(patient: Patient, bell: ())]
#[output(patient: Patient, bell: ())]
pub struct Ward {
    /// It has the name of a setting.
    #[parameter(default = String::new())]
    origin: String,
    /// `None` is the bell.
    held: Vec<Option<Patient>>,
}

#[atomic]
impl Ward {
    fn time_advance(&self) -> DurationIn<Millis> {
        if self.held.is_empty() { DurationIn::INFINITY } else { DurationIn::ZERO }
    }

    fn output(&self, out: &mut impl WardOutbox) {
        for held in self.held.iter().cloned() {
            match held {
                Some(patient) => out.patient(patient),
                None => out.bell(()),
            }
        }
    }

    fn internal(&mut self) {
        self.held.clear();
    }

    #[on(patient)]
    fn patient(&mut self, patient: Patient) {
        self.held.push(Some(patient));
    }

    #[on(bell)]
    fn bell(&mut self, (): ()) {
        self.held.push(None);
    }

    #[statistic]
    fn came_from(&self) -> String {
        self.origin.clone()
    }
}
