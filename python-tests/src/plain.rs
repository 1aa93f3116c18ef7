//! Models that are all Rust.

use devs_core::prelude::*;
use devs_run::Program;

use crate::desk::Desk;

#[derive(Message, Clone)]
pub struct Parcel {
    label: String,
    sent: Time,
    size: Size,
    stops: Vec<(u8, Option<f64>)>,
}

#[derive(Message, Clone)]
pub enum Size {
    Letter,
    Crate { kilos: f64 },
}

/// Holds parcels for a while, and talks about it. Some labels make it misbehave.
#[derive(Model)]
#[input(parcel: Parcel)]
#[output(parcel: Parcel)]
pub struct Depot {
    #[parameter]
    delay: Duration,
    held: Vec<Parcel>,
    #[watch]
    count: usize,
}

#[atomic(handlers)]
impl Depot {
    #[on(parcel)]
    fn take(&mut self, parcel: Parcel, cx: &mut Context) -> Duration {
        cx.record(|| parcel.clone());
        println!(r#"{{"ok": "a parcel"}}"#);
        match &*parcel.label {
            "panic" => panic!("a fragile parcel"),
            "exit" => std::process::exit(7),
            "hang" => std::thread::sleep(std::time::Duration::from_secs(600)),
            _ => {}
        }
        self.held.push(parcel);
        self.count += 1;
        self.delay
    }

    #[statistic]
    fn taken(&self) -> usize {
        self.count
    }

    fn planned(&mut self, out: &mut impl DepotOutbox) -> Duration {
        self.held.drain(..).for_each(|parcel| out.parcel(parcel));
        Duration::INFINITY
    }
}

coupled! {
    pub struct Post {
        parameters { delay: Duration = Duration::from_secs(1) }
        inputs { parcel: Parcel }
        outputs { parcel: Parcel }
        components { depot: Depot { delay } }
        couplings {
            self.parcel -> depot.parcel;
            depot.parcel -> self.parcel;
        }
        statistics { count: usize = depot.taken }
    }
}

pub fn programs() -> Vec<Program> {
    vec![Program::new::<Post>().name("post").end("inf"), Program::new::<Desk>().name("desk")]
}
