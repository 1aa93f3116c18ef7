//! Records, watched variables and inner statistics, without an observer.

use devs_core::{
    inspect::Parts,
    message::{Datum, Shown},
    prelude::*,
};

#[derive(Message, Clone, Debug, PartialEq)]
enum Move {
    Stay,
    To(u8, u8),
    Wait { time: Duration },
}

#[derive(Message, Clone)]
struct Beat {
    number: u32,
    next: Option<Move>,
}

/// Beats each second, and stops the run at its third beat.
#[derive(Model, Default)]
struct Drum {
    #[watch]
    #[statistic]
    beats: Count,
}

#[atomic(handlers)]
impl Drum {
    fn initialize(&mut self) -> Duration {
        Duration::from_secs(1)
    }

    fn planned(&mut self, cx: &mut Context) -> Duration {
        self.beats.increment();
        let number = self.beats.total() as u32;
        cx.record(|| Beat { number, next: (number > 1).then_some(Move::Stay) });
        if number == 3 {
            cx.stop();
        }
        Duration::from_secs(1)
    }
}

coupled! {
    #[permit(unconnected)]
    struct Band {
        components { lead: Drum, others: [Drum; 2] }
        couplings {}
    }
}

fn band() -> Band {
    Band { lead: Drum::default(), others: Default::default() }
}

fn fields<const N: usize>(fields: [(&'static str, Datum); N]) -> Datum {
    Datum::Fields(fields.map(|(name, value)| (name.into(), value)).into())
}

#[test]
fn records_are_kept_only_when_asked_for() {
    let mut plain = Simulation::new(band()).unwrap();
    plain.run_until(Time::from_secs(9)).unwrap();
    assert_eq!(plain.take_records(), []);

    let mut sim = Simulation::builder(band()).record(true).build().unwrap();
    assert_eq!(sim.run_until(Time::from_secs(9)).unwrap(), devs_core::Stop::Requested);
    let records = sim.take_records();
    let places: Vec<_> = records.iter().map(|it| (it.time.as_secs(), it.atomic)).collect();
    assert_eq!(places, [(1, 0), (1, 1), (1, 2), (2, 0), (2, 1), (2, 2), (3, 0)]);
    assert_eq!(records[0].datum, fields([("number", Datum::Integer(1)), ("next", Datum::Nothing)]));
    assert_eq!(Parts::of(sim.model()).atomic_paths()[2], "others[1]");
}

#[test]
fn inner_variables_and_statistics_are_read_by_path() {
    let mut sim = Simulation::new(band()).unwrap();
    sim.run_until(Time::from_secs(9)).unwrap();
    let parts = Parts::of(sim.model());
    let shown = |watched| format!("{}", parts.show(watched));
    let watched = parts.watched(&|path| path != "others[0].beats");
    assert_eq!(watched.iter().map(shown).collect::<Vec<_>>(), ["3", "2"]);
    let summary = sim.inner_summary(&|path| path != "others[0]").unwrap();
    assert_eq!(summary.to_string(), "lead.beats: 3\nothers[1].beats: 2\n");
}

#[test]
fn a_variant_is_tagged_as_in_json_and_reads_back() {
    let wait = Move::Wait { time: Duration::from_millis(2500) };
    let pair = Datum::List([Datum::Integer(1), Datum::Integer(2)].into());
    let time = fields([("time", Datum::Text("2.5s".into()))]);
    let cases = [
        (Move::Stay, Datum::Text("Stay".into()), "Stay"),
        (Move::To(1, 2), fields([("To", pair)]), r#"{"To":[1,2]}"#),
        (wait, fields([("Wait", time)]), r#"{"Wait": {"time": "2.5s"}}"#),
    ];
    for (message, datum, json) in cases {
        assert_eq!(Datum::of(&message).with_exact_times(), datum, "{}", Shown(&message));
        assert_eq!(Move::parse(json), Ok(message));
    }
    assert_eq!(Datum::of(&0.1_f32), Datum::Number(0.1));
}
