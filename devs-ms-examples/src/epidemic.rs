//! An infection that spreads along contacts, while contacts form and end and people come and go.

use devs_core::{
    pool::{Id, Link, Pool, Sent},
    prelude::*,
};

/// How a person stands with the infection.
#[derive(Message, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Health {
    /// Can catch it.
    #[default]
    Susceptible,
    /// Has it, and passes it on.
    Infectious,
    /// Has had it, and is immune.
    Recovered,
}

/// What is the same for everybody. Each is the mean of an exponential time.
#[derive(Message, Clone, Copy, Debug, Default)]
pub struct Course {
    /// Between two exposures along one contact of an infectious person.
    pub exposure_gap: Duration,
    /// From infection to recovery.
    pub illness: Duration,
    /// From arriving in the town to leaving it.
    pub residence: Duration,
}

/// One resident.
#[derive(Model)]
#[input(exposure: ())]
#[output(cough: ())]
pub struct Person {
    #[parameter]
    course: Course,
    #[parameter]
    #[watch]
    health: Health,
    #[statistic]
    infections: Count,
}

#[atomic(handlers)]
impl Person {
    /// An infectious person coughs this many times in a mean gap, and each contact catches one cough
    /// in so many. So those who share a contact are seldom exposed together.
    const COUGHS: f64 = 8.0;

    fn initialize(&mut self, cx: &mut Context) -> Duration {
        self.next_event(cx)
    }

    fn planned(&mut self, out: &mut impl PersonOutbox, cx: &mut Context) -> Duration {
        match cx.rng().weighted(&self.rates()) {
            0 => cx.leave(),
            1 => self.health = Health::Recovered,
            _ => out.cough(()),
        }
        self.next_event(cx)
    }

    #[on(exposure)]
    fn exposed(&mut self, (): (), cx: &mut Context) -> Duration {
        if self.health != Health::Susceptible || !cx.rng().chance(1.0 / Self::COUGHS) {
            return cx.remaining();
        }
        self.health = Health::Infectious;
        self.infections.increment();
        self.next_event(cx)
    }

    /// How often it leaves, recovers and coughs, per second.
    fn rates(&self) -> [f64; 3] {
        let Course { exposure_gap, illness, residence } = self.course;
        let ill = f64::from(self.health == Health::Infectious);
        [(1.0, residence), (ill, illness), (ill * Self::COUGHS, exposure_gap)]
            .map(|(times, mean)| times / mean.as_secs_f64())
    }

    fn next_event(&self, cx: &mut Context) -> Duration {
        wait(self.rates().iter().sum(), cx)
    }
}

/// The time to the next event of a Poisson process, which has `rate` events per second.
fn wait(rate: f64, cx: &mut Context) -> Duration {
    if rate > 0.0 {
        cx.rng().exponential(Duration::from_secs_f64(1.0 / rate))
    } else {
        Duration::INFINITY
    }
}

/// Brings newcomers to the town, pairs residents at random, and parts them again.
#[derive(Model)]
#[input(arrived: Id, left: Id)]
#[output(newcomer: (), meet: Link, part: Link)]
pub struct Town {
    /// Newcomers per second.
    #[parameter]
    arrivals: f64,
    #[parameter]
    contacts: f64,
    #[parameter]
    contact_length: Duration,
    /// In order of id, which is the order in which they come.
    residents: Vec<Id>,
    pairs: Vec<(Id, Id)>,
}

#[atomic(handlers)]
impl Town {
    fn initialize(&mut self, cx: &mut Context) -> Duration {
        self.next_event(cx)
    }

    fn planned(&mut self, out: &mut impl TownOutbox, cx: &mut Context) -> Duration {
        match cx.rng().weighted(&self.rates()) {
            0 => out.newcomer(()),
            1 => {
                let [a, b] = [(); 2].map(|()| self.residents[cx.rng().below(self.residents.len())]);
                if a < b && !self.pairs.contains(&(a, b)) {
                    self.pairs.push((a, b));
                    out.meet(Link::TwoWay(a, b));
                }
            }
            _ => {
                let (a, b) = self.pairs.swap_remove(cx.rng().below(self.pairs.len()));
                out.part(Link::TwoWay(a, b));
            }
        }
        self.next_event(cx)
    }

    #[on(arrived)]
    fn arrived(&mut self, id: Id, cx: &mut Context) -> Duration {
        self.residents.push(id);
        self.next_event(cx)
    }

    /// The pool has cut that person's links already.
    #[on(left)]
    fn left(&mut self, id: Id, cx: &mut Context) -> Duration {
        self.residents.retain(|&resident| resident != id);
        self.pairs.retain(|&(a, b)| a != id && b != id);
        self.next_event(cx)
    }

    /// How often somebody arrives, two are drawn to meet, and a pair parts, per second. Half the
    /// draws are in the order that makes a pair.
    fn rates(&self) -> [f64; 3] {
        let length = self.contact_length.as_secs_f64();
        let draws = self.residents.len() as f64 * self.contacts;
        [self.arrivals, draws / length, self.pairs.len() as f64 / length]
    }

    fn next_event(&self, cx: &mut Context) -> Duration {
        wait(self.rates().iter().sum(), cx)
    }
}

coupled! {
    /// Susceptible, infectious and recovered people, in a contact network that keeps changing.
    pub struct Epidemic {
        parameters {
            /// The residents at the start. Newcomers keep it at that on average.
            size: usize = 500,
            /// How many of them are infectious.
            seeds: usize = 10,
            /// About how many contacts a person has at a time, once the network has formed.
            contacts: f64 = 6.0,
            /// How long a contact lasts, on average.
            contact_length: Duration = Duration::from_days(5),
            /// The mean time in which one contact passes the infection on.
            exposure_gap: Duration = Duration::from_days(10),
            /// The mean time to recover.
            illness: Duration = Duration::from_days(7),
            /// The mean time that a person lives in the town.
            residence: Duration = Duration::from_days(365),
        }
        constants { course: Course = Course { exposure_gap, illness, residence } }
        components {
            town: Town { arrivals: size as f64 / residence.as_secs_f64(), contacts, contact_length },
            pub people: Pool<Person> = (0..size)
                .map(|at| if at < seeds { Health::Infectious } else { Health::Susceptible })
                .map(|health| PersonParameters { course, health })
                .collect(),
        }
        couplings {
            town.newcomer -> people.create via |()| PersonParameters { course, health: Health::Susceptible };
            town.meet -> people.link;
            town.part -> people.unlink;
            people.created -> town.arrived;
            people.removed -> town.left;
            people.cough -> people.exposure via Sent::along_links;
        }
        statistics {
            /// The infections caught in the town, also by those who have left since.
            infections: f64 = people.members.total("infections"),
            /// How many are infectious now.
            infectious: usize = self.people.iter().filter(|(_, it)| it.health == Health::Infectious).count(),
            /// The mean number of residents.
            residents: f64 = people.population.mean(cx.now()),
            /// The mean number of contacts that a resident had.
            degree: f64 = people.links.mean(cx.now()) / residents,
        }
    }
}
