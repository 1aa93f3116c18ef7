use devs_core::prelude::*;

/// Sends the number of its updates at every update, one a second.
#[derive(Model, Default)]
#[output(count: u32)]
pub struct Beacon {
    updates: u32,
}

#[atomic(update)]
impl Beacon {
    fn initialize(&mut self) -> DenseTime {
        Time::from_secs(1).into()
    }

    fn update(&mut self, out: &mut impl BeaconOutbox, cx: &mut Context) -> DenseTime {
        self.updates += 1;
        out.count(self.updates);
        (cx.now() + Duration::from_secs(1)).into()
    }
}

#[derive(Model, Default)]
#[input(count: u32)]
pub struct Watcher {
    heard: u32,
}

#[atomic]
impl Watcher {
    #[on(count)]
    fn hear(&mut self, count: u32) {
        self.heard = count;
    }
}

coupled! {
    /// One beacon, and a crowd that hears it a round later.
    #[super_dense]
    pub struct Coast {
        parameters { crowd: usize = 2 }
        components {
            beacon: Beacon,
            watchers: Vec<Watcher> = (0..crowd).map(|_| Watcher::default()).collect(),
        }
        couplings { beacon.count -> watchers[*].count; }
    }
}
