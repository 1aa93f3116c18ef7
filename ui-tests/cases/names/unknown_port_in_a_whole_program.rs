use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        inputs { rush: u32 }
        outputs { done: u32 }
        components { server: Server, pub sink: Sink }
        couplings {
            self.rush -> server.job;
            server.done -> self.done;
            server.finished -> sink.job;
            //~^ its output ports are: `done`
        }
        select { [server, sink]; }
        statistics { count: usize = sink.count }
    }
}

fn main() -> Result<(), devs_core::Error> {
    let mut simulation = Simulation::new(Shop::construct((), &mut construction_stream(0, 0)))?;
    simulation.schedule(Time::ZERO, ShopInput::Rush(1))?;
    simulation.run_until_with(Time::from_secs(1), |_, ShopOutput::Done(job)| println!("{job}"))?;
    println!("{:?} {}", simulation.model().sink.jobs, simulation.statistics()?.count);
    Ok(())
}
