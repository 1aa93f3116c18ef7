// Written by `devs convert`.
//
// - the module needs the crate `devs-cdpp`, for CD++'s arithmetic and its generator
// - `in` is a keyword in Rust, and is renamed `r#in`
// - renamed among the models: `top` to `Top`, `blinker` to `Blinker`, `delays` to `Delays`,
//   `layers` to `Layers`, `gate` to `Gate`, `logic` to `Logic`, `faults` to `Faults`, `late` to
//   `Late`, `firm` to `Firm`

use devs_cdpp::*;
use devs_core::{cells::*, prelude::*};

/// Life on a torus, by way of macros.
#[derive(Model, Default)]
pub struct Blinker {}

type BlinkerCell<'a> = Cell<'a, Blinker>;
type BlinkerChange = (u8, Duration);

impl Rule for Blinker {
    type State = u8;
    const NEIGHBOURS: &[[i32; 2]] = &[
        [-1, -1],
        [-1, 0],
        [-1, 1],
        [0, -1],
        [0, 0],
        [0, 1],
        [1, -1],
        [1, 0],
        [1, 1],
    ];
    const QUEUES_RETURNS: bool = false;

    fn grid(&self) -> Grid<u8, 2> {
        Grid::wrapped([5, 5])
    }

    fn initial(&self, at: [usize; 2], _: &mut Stream) -> u8 {
        static VALUES: Table<2> = Table::new(
            [5, 5],
            real(0.0),
            "
            (0,0) 1 1 0 0 1
            ",
        );
        VALUES.get(at).get() as u8
    }

    #[inline]
    fn next(&self, cell: &mut BlinkerCell) -> Option<BlinkerChange> {
        self.life(cell)
    }

    fn palette(&self) -> Palette {
        Palette::new().range(0.0, 0.5, [255, 255, 255]).range(0.5, 1.0, [0, 0, 0])
    }
}

impl Blinker {
    /// The rules of `[life]`, at features.ma:36.
    #[inline]
    fn life(&self, cell: &mut BlinkerCell) -> Option<BlinkerChange> {
        let here = *cell.neighbour(4); // [0, 0]
        let truecount = cell.count(|&state| state == 1);

        let result = first_true([
            // Survival.
            // features.ma:37
            ((here == 1) & ((truecount == 3) | (truecount == 4)), 1),
            // Birth.
            // features.ma:39
            ((here == 0) & (truecount == 3), 1),
            // features.ma:40
            (true, 0),
        ]);
        Some((result, Duration::from_millis(100)))
    }
}

/// A short pulse gets through a transport delay.
#[derive(Model, Default)]
#[input(r#in: f64)]
#[output(out: f64)]
pub struct Late {}

type LateCell<'a> = Cell<'a, Late>;
type LateChange = (Real, Duration);

impl Rule for Late {
    type State = Real;
    const NEIGHBOURS: &[[i32; 2]] = &[[0, -1], [0, 0]];
    const QUEUES_RETURNS: bool = false;

    fn grid(&self) -> Grid<Real, 2> {
        Grid::bounded([1, 2], UNDEFINED)
    }

    fn initial(&self, _: [usize; 2], _: &mut Stream) -> Real {
        real(0.0)
    }

    #[inline]
    fn next(&self, cell: &mut LateCell) -> Option<LateChange> {
        match cell.inputs() {
            [] => self.follow(cell),
            _ => self.on_input(cell),
        }
    }

    fn receivers(&self, input: &LateInput, to: &mut Vec<[usize; 2]>) {
        match input {
            LateInput::In(_) => to.extend([[0, 0]]),
        }
    }

    fn output(&self, at: [usize; 2], sent: &Real, out: &mut Vec<LateOutput>) {
        if at == [0, 1] {
            out.push(LateOutput::Out(sent.get()));
        }
    }

    fn palette(&self) -> Palette {
        Palette::new().range(0.0, 0.5, [255, 255, 255]).range(0.5, 1.0, [0, 0, 0])
    }
}

impl Late {
    /// The rules of `[follow]`, at features.ma:78.
    #[inline]
    fn follow(&self, cell: &mut LateCell) -> Option<LateChange> {
        let west = *cell.neighbour(0); // [0, -1]
        let here = *cell.neighbour(1); // [0, 0]

        // features.ma:79
        if !isundefined(west) {
            return Some((west, Duration::from_millis(100)));
        }
        // features.ma:80
        Some((here, Duration::from_millis(0)))
    }

    /// Stores every input, and evaluates the one whose port is first in the alphabet.
    fn on_input(&self, cell: &mut LateCell) -> Option<LateChange> {
        let at = cell.position();
        // The cell's port `in`.
        let port_0 = cell.inputs().iter().rev().find_map(|input| match (input, at) {
            (&LateInput::In(value), [0, 0]) => Some(Real::new(value)),
            _ => None,
        });
        if let Some(input) = port_0 {
            return Some((input, Duration::from_millis(10)));
        }
        None
    }
}

/// It does not get through an inertial one.
#[derive(Model, Default)]
#[input(r#in: f64)]
#[output(out: f64)]
pub struct Firm {}

type FirmCell<'a> = Cell<'a, Firm>;
type FirmChange = (Real, Duration);

impl Rule for Firm {
    type State = Real;
    const NEIGHBOURS: &[[i32; 2]] = &[[0, -1], [0, 0]];
    const INERTIAL: bool = true;

    fn grid(&self) -> Grid<Real, 2> {
        Grid::bounded([1, 2], UNDEFINED)
    }

    fn initial(&self, _: [usize; 2], _: &mut Stream) -> Real {
        real(0.0)
    }

    #[inline]
    fn next(&self, cell: &mut FirmCell) -> Option<FirmChange> {
        match cell.inputs() {
            [] => self.follow(cell),
            _ => self.on_input(cell),
        }
    }

    fn receivers(&self, input: &FirmInput, to: &mut Vec<[usize; 2]>) {
        match input {
            FirmInput::In(_) => to.extend([[0, 0]]),
        }
    }

    fn output(&self, at: [usize; 2], sent: &Real, out: &mut Vec<FirmOutput>) {
        if at == [0, 1] {
            out.push(FirmOutput::Out(sent.get()));
        }
    }

    fn palette(&self) -> Palette {
        Palette::new().range(0.0, 0.5, [255, 255, 255]).range(0.5, 1.0, [0, 0, 0])
    }
}

impl Firm {
    /// The rules of `[follow]`, at features.ma:78.
    #[inline]
    fn follow(&self, cell: &mut FirmCell) -> Option<FirmChange> {
        let west = *cell.neighbour(0); // [0, -1]
        let here = *cell.neighbour(1); // [0, 0]

        // features.ma:79
        if !isundefined(west) {
            return Some((west, Duration::from_millis(100)));
        }
        // features.ma:80
        Some((here, Duration::from_millis(0)))
    }

    /// Stores every input, and evaluates the one whose port is first in the alphabet.
    fn on_input(&self, cell: &mut FirmCell) -> Option<FirmChange> {
        let at = cell.position();
        // The cell's port `in`.
        let port_0 = cell.inputs().iter().rev().find_map(|input| match (input, at) {
            (&FirmInput::In(value), [0, 0]) => Some(Real::new(value)),
            _ => None,
        });
        if let Some(input) = port_0 {
            return Some((input, Duration::from_millis(10)));
        }
        None
    }
}

coupled! {
    #[parallel]
    pub struct Delays {
        inputs { pulse: f64 }
        outputs { late: f64, firm: f64 }
        components {
            pub late: Space<Late>,
            pub firm: Space<Firm>,
        }
        couplings {
            self.pulse -> late.r#in;
            self.pulse -> firm.r#in;
            late.out -> self.late;
            firm.out -> self.firm;
        }
    }
}

/// Three axes, zones, data files, neighbour ports and variables.
#[derive(Model, Default)]
#[output(heat: f64)]
pub struct Layers {}

ports! {
    /// What a cell's neighbours see of it.
    pub struct LayersPorts { out, heat, r#type }
}

/// What a cell keeps to itself.
#[derive(Save, Clone, Copy, Debug, Default)]
pub struct LayersMemory {
    pub step: Real,
    pub gain: Real,
}

type LayersCell<'a> = Cell<'a, Layers, 3, LayersMemory>;
type LayersChange = (LayersPorts, Duration);

impl Rule<3, LayersMemory> for Layers {
    type State = LayersPorts;
    const NEIGHBOURS: &[[i32; 3]] = &[[0, 0, 0], [-1, 0, 0]];
    const QUEUES_RETURNS: bool = false;
    const MEMORY_SAVING: Saving<LayersMemory> = Saving::OF_SAVE;

    fn grid(&self) -> Grid<LayersPorts, 3> {
        Grid::bounded([2, 1, 3], Ports::all(UNDEFINED))
    }

    fn initial(&self, at: [usize; 3], _: &mut Stream) -> LayersPorts {
        static VALUES: Table<3> = Table::new(
            [2, 1, 3],
            real(7.0),
            "
            (0,0,1) 2
            (1,0,2) ?
            ",
        );
        Ports::all(VALUES.get(at))
    }

    fn memory(&self, at: [usize; 3]) -> LayersMemory {
        static FIRST_GAIN: Table<3> = Table::new(
            [2, 1, 3],
            real(1.0),
            "
            (0,0,1) 10
            ",
        );
        LayersMemory { step: real(0.0), gain: FIRST_GAIN.get(at) }
    }

    #[inline]
    fn next(&self, cell: &mut LayersCell) -> Option<LayersChange> {
        // A zone may lie wholly under later ones, which come first here.
        #[allow(unreachable_patterns)]
        let (results, delay) = match cell.position() {
            [1, 0, 2] => self.rest(cell),
            [1, 0, 1] => self.rest(cell),
            [1, 0, 0..=1] => self.copy(cell),
            [0..=1, 0, 0..=2] => self.warm(cell),
            _ => no_zone(cell),
        }?;
        Some((results.changes_to(*cell.state())?, delay))
    }

    fn apply(state: &mut LayersPorts, change: LayersPorts) {
        state.apply(change);
    }

    fn output(&self, at: [usize; 3], sent: &LayersPorts, out: &mut Vec<LayersOutput>) {
        if at == [0, 0, 1] && let Some(value) = carried(sent.heat) {
            out.push(LayersOutput::Heat(value.get()));
        }
    }

    fn palette(&self) -> Palette {
        Palette::new().range(0.0, 0.5, [255, 255, 255]).range(0.5, 1.0, [0, 0, 0])
    }
}

impl Layers {
    /// The rules of `[warm]`, at features.ma:100.
    #[inline]
    fn warm(&self, cell: &mut LayersCell) -> Option<LayersChange> {
        let here = cell.neighbour(0); // [0, 0, 0]
        let mut own = *cell.memory();

        // The slow change of `heat` must not undo the quick one of `type`, which overtakes it.
        // features.ma:102
        if own.step == 0.0 {
            let delay = delay_of(real(50.0) + own.step, cell)?;
            own.step = real(1.0);
            own.gain = own.gain + own.step;
            *cell.memory() = own;
            return Some((
                LayersPorts { heat: here.heat * own.gain + own.step, ..Ports::KEEP },
                delay,
            ));
        }
        // features.ma:103
        None
    }

    /// The rules of `[copy]`, at features.ma:105.
    #[inline]
    fn copy(&self, cell: &mut LayersCell) -> Option<LayersChange> {
        let north = cell.neighbour(1); // [-1, 0, 0]
        let mut own = *cell.memory();

        // features.ma:106
        if own.step == 0.0 {
            own.step = real(1.0);
            *cell.memory() = own;
            return Some((
                LayersPorts { heat: real(30.0), ..Ports::KEEP },
                Duration::from_millis(80),
            ));
        }
        // features.ma:107
        if own.step == 1.0 {
            own.step = real(2.0);
            *cell.memory() = own;
            return Some((
                LayersPorts {
                    r#type: portcount(7.0, |ports| ports.r#type, cell),
                    out: north.heat,
                    ..Ports::KEEP
                },
                Duration::from_millis(10),
            ));
        }
        // features.ma:108
        None
    }

    /// The rules of `[rest]`, at features.ma:110.
    #[inline]
    fn rest(&self, cell: &mut LayersCell) -> Option<LayersChange> {
        let here = cell.neighbour(0); // [0, 0, 0]

        // features.ma:111
        Some((LayersPorts { out: here.out, ..Ports::KEEP }, Duration::from_millis(0)))
    }
}

/// Inputs with rules of their own, and `send`.
#[derive(Model, Default)]
#[input(tick: f64, load: f64)]
#[output(passed: f64)]
pub struct Gate {}

ports! {
    /// What a cell's neighbours see of it.
    pub struct GatePorts { out, time }
}

/// What a cell keeps to itself.
#[derive(Save, Clone, Copy, Debug, Default)]
pub struct GateMemory {
    pub last_b: Real,
}

type GateCell<'a> = Cell<'a, Gate, 2, GateMemory>;
type GateChange = (GatePorts, Duration);

impl Rule<2, GateMemory> for Gate {
    type State = GatePorts;
    const NEIGHBOURS: &[[i32; 2]] = &[[0, 0]];
    const INERTIAL: bool = true;
    const MEMORY_SAVING: Saving<GateMemory> = Saving::OF_SAVE;

    fn grid(&self) -> Grid<GatePorts, 2> {
        Grid::bounded([1, 2], Ports::all(UNDEFINED))
    }

    fn initial(&self, _: [usize; 2], _: &mut Stream) -> GatePorts {
        Ports::all(real(0.0))
    }

    fn memory(&self, _: [usize; 2]) -> GateMemory {
        GateMemory { last_b: UNDEFINED }
    }

    #[inline]
    fn next(&self, cell: &mut GateCell) -> Option<GateChange> {
        let (results, delay) = match cell.inputs() {
            [] => self.gate(cell),
            _ => self.on_input(cell),
        }?;
        Some((results.over(*cell.planned()), delay))
    }

    fn receivers(&self, input: &GateInput, to: &mut Vec<[usize; 2]>) {
        match input {
            GateInput::Tick(_) => to.extend([[0, 0]]),
            GateInput::Load(_) => to.extend([[0, 0], [0, 1]]),
        }
    }

    fn palette(&self) -> Palette {
        Palette::new().range(0.0, 0.5, [255, 255, 255]).range(0.5, 1.0, [0, 0, 0])
    }
}

impl Gate {
    /// The rules of `[gate]`, at features.ma:113.
    #[inline]
    fn gate(&self, _cell: &mut GateCell) -> Option<GateChange> {
        // Inputs with rules of their own, and `send`.
        // features.ma:131
        None
    }

    /// The rules of `[large]`, at features.ma:133.
    #[inline]
    fn large(&self, input: Real, cell: &mut GateCell) -> Option<GateChange> {
        let own = *cell.memory();

        // features.ma:134
        if input.greater(6.0).and(Self::send_done(own.last_b, cell) == 0.0).is_true() {
            return Some((GatePorts { out: real(100.0), ..Ports::KEEP }, Duration::from_millis(1)));
        }
        self.small(input, cell)
    }

    /// The rules of `[small]`, at features.ma:137.
    #[inline]
    fn small(&self, input: Real, cell: &mut GateCell) -> Option<GateChange> {
        // features.ma:138
        Some((GatePorts { out: input, time: time(cell) }, Duration::from_millis(1)))
    }

    /// The rules of `[note]`, at features.ma:140.
    #[inline]
    fn note(&self, _cell: &mut GateCell) -> Option<GateChange> {
        // features.ma:141
        Some((GatePorts { out: real(-1.0), ..Ports::KEEP }, Duration::from_millis(1)))
    }

    /// Stores every input, and evaluates the one whose port is first in the alphabet.
    fn on_input(&self, cell: &mut GateCell) -> Option<GateChange> {
        let at = cell.position();
        // The cell's port `a`.
        let port_0 = cell.inputs().iter().rev().find_map(|input| match (input, at) {
            (&GateInput::Tick(value), [0, 0]) => Some(Real::new(value)),
            _ => None,
        });
        // The cell's port `b`.
        let port_1 = cell.inputs().iter().rev().find_map(|input| match (input, at) {
            (&GateInput::Load(value), [0, 0]) => Some(Real::new(value)),
            (&GateInput::Load(value), [0, 1]) => Some(Real::new(value)),
            _ => None,
        });
        if let Some(value) = port_1 {
            cell.memory().last_b = value;
        }
        if let Some(input) = port_0 {
            return self.large(input, cell);
        }
        if let Some(input) = port_1 {
            if [[0, 0]].contains(&at) {
                return self.note(cell);
            }
            return self.small(input, cell);
        }
        None
    }

    /// `send(done, value)`, whose own value is 0.
    fn send_done(value: Real, cell: &mut GateCell) -> Real {
        let at = cell.position();
        if at == [0, 0] {
            cell.send(GateOutput::Passed(value.get()));
        }
        real(0.0)
    }
}

/// Each column tries one thing.
#[derive(Model, Default)]
pub struct Logic {}

type LogicCell<'a> = Cell<'a, Logic>;
type LogicChange = (Real, Duration);

impl Rule for Logic {
    type State = Real;
    const NEIGHBOURS: &[[i32; 2]] = &[[0, 0], [1, 0], [0, -1]];
    const QUEUES_RETURNS: bool = false;

    fn grid(&self) -> Grid<Real, 2> {
        Grid::bounded([2, 12], UNDEFINED)
    }

    fn initial(&self, at: [usize; 2], _: &mut Stream) -> Real {
        static VALUES: Table<2> = Table::new(
            [2, 12],
            real(0.0),
            "
            (1,5) 20.2f 0 ? 0 4
            ",
        );
        VALUES.get(at)
    }

    #[inline]
    fn next(&self, cell: &mut LogicCell) -> Option<LogicChange> {
        match cell.position() {
            [0, 0..=11] => self.trials(cell),
            _ => self.idle(cell),
        }
    }

    fn palette(&self) -> Palette {
        Palette::new().range(0.0, 0.5, [255, 255, 255]).range(0.5, 1.0, [0, 0, 0])
    }
}

impl Logic {
    /// The rules of `[idle]`, at features.ma:167.
    #[inline]
    fn idle(&self, cell: &mut LogicCell) -> Option<LogicChange> {
        let here = *cell.neighbour(0); // [0, 0]

        let mut is_unknown = false;
        // features.ma:168
        if here.at_least(0.0).holds(&mut is_unknown) {
            return Some((here, Duration::from_millis(0)));
        }
        // features.ma:169
        if here.less(0.0).holds(&mut is_unknown) {
            return Some((
                truncupper(
                    round(
                        fractional(abs(sign(sqrt(exp(ln(log(fact(nextprime(nth_prime(1.0)))))))))),
                    ),
                )
                    + sin(cos(tan(sec(cosec(cotan(sinh(cosh(tanh(sech(cosech(1.0)))))))))))
                    + asin(acos(atan(asinh(acosh(atanh(acotanh(degtorad(radtodeg(1.0)))))))))
                    + asec(acotan(asech(acosech(ctok(ktoc(ctof(ftoc(ktof(ftok(1.0))))))))))
                    + remainder(
                        power(root(1.0, 2.0), min(1.0, 2.0)),
                        max(logn(1.0, 2.0), comb(gcd(1.0, 2.0), lcm(1.0, 2.0))),
                    )
                    + hip(
                        recttopolar_r(1.0, 2.0),
                        recttopolar_angle(polartorect_x(1.0, 2.0), polartorect_y(1.0, 2.0)),
                    )
                    + randomsign(cell.rng())
                    + randint(
                        exponential(poisson(chi(1.0, cell.rng()), cell.rng()), cell.rng()),
                        cell.rng(),
                    )
                    + normal(
                        beta(1.0, 2.0, cell.rng()),
                        gamma(1.0, f(1.0, 2.0, cell.rng()), cell.rng()),
                        cell.rng(),
                    )
                    + PI
                    + E
                    + GOLDEN
                    + CATALAN
                    + EULER_GAMMA
                    + RYDBERG
                    + GRAV
                    + BOHR_RADIUS
                    + BOHR_MAGNETON
                    + BOLTZMANN
                    + ACCEL
                    + LIGHT
                    + ELECTRON_CHARGE
                    + ELECTRON_MASS
                    + PROTON_MASS
                    + NEUTRON_MASS
                    + PLANCK
                    + AVOGADRO
                    + AMU
                    + PEM
                    + IDEAL_GAS
                    + FARADAY
                    + STEFAN_BOLTZMANN,
                Duration::from_millis(0),
            ));
        }
        no_rule("idle", is_unknown, cell)
    }

    /// The rules of `[trials]`, at features.ma:154.
    #[inline]
    fn trials(&self, cell: &mut LogicCell) -> Option<LogicChange> {
        let south = *cell.neighbour(1); // [1, 0]
        let falsecount = statecount(0.0, cell);
        let undefcount = statecount(UNDEFINED, cell);
        let position = coordinates(cell);

        // features.ma:155
        if position[1] == 0.0 {
            return Some((
                choose((time(cell) >= 0.0 || time(cell) == 1.0) && !(time(cell) == 0.0), 1.0, 2.0),
                Duration::from_millis(5),
            ));
        }
        // features.ma:156
        if position[1] == 1.0 {
            return Some((
                ifu(UNDEFINED.less(1.0), 1.0, 2.0, 3.0)
                    + ifu(UNDEFINED.at_most(UNDEFINED), 10.0, 20.0, 30.0),
                Duration::from_millis(5),
            ));
        }
        // features.ma:157
        if position[1] == 2.0 {
            return Some((
                ifu(UNDEFINED.greater(1.0).negated().imp(true), 1.0, 2.0, 3.0)
                    + ifu(Truth::from(true).xor(UNDEFINED.greater(1.0)), 10.0, 20.0, 30.0),
                Duration::from_millis(5),
            ));
        }
        // features.ma:158
        if position[1] == 3.0 {
            return Some((
                choose(UNDEFINED.less(1.0).eqv(real(1.0).at_least(UNDEFINED)).is_true(), 1.0, 2.0)
                    + choose(real(1.0).less(UNDEFINED).negated().is_true(), 10.0, 20.0),
                Duration::from_millis(5),
            ));
        }
        // features.ma:159
        if position[1] == 4.0 {
            return Some((
                real(8.0) - (real(4.0) - 1.0) - real(2.0) * 3.0 / (real(1.0) + 1.0) - 1.0,
                Duration::from_millis(5),
            ));
        }
        // features.ma:160
        if position[1] == 5.0 {
            return Some((choose(south == 20.2, 1.0, 2.0), Duration::from_millis(5)));
        }
        // features.ma:161
        if position[1] == 6.0 {
            return Some((real(1.0) / south, Duration::from_millis(5)));
        }
        // features.ma:162
        if position[1] == 7.0 && time(cell) == 0.0 {
            return Some((
                undefcount * 10.0 + falsecount + statecount(real(2.0) + 2.0, cell),
                Duration::from_millis(5),
            ));
        }
        // features.ma:163
        if position[1] == 8.0 {
            return Some((trunc(-1.5) + cellpos(real(0.0) + 1.0, cell), Duration::from_millis(5)));
        }
        // features.ma:164
        if position[1] == 9.0 {
            return Some((
                choose(even(south) && odd(3.0) && isint(2.0) && isprime(7.0), MINUS_INF, INF),
                Duration::from_millis(5),
            ));
        }
        // features.ma:165
        if Truth::from(position[1] == 10.0).and(random(cell.rng()).less(2.0)).is_true() {
            return Some((
                uniform(4.0, 4.0, cell.rng()) + binomial(3.0, 1.0, cell.rng()),
                Duration::from_millis(5),
            ));
        }
        no_rule("trials", true, cell)
    }
}

/// The value of an input chooses how the run fails.
#[derive(Model, Default)]
#[input(trouble: f64)]
pub struct Faults {}

/// What a cell keeps to itself.
#[derive(Save, Clone, Copy, Debug, Default)]
pub struct FaultsMemory {
    pub last_in: Real,
}

type FaultsCell<'a> = Cell<'a, Faults, 4, FaultsMemory>;
type FaultsChange = (Real, Duration);

impl Rule<4, FaultsMemory> for Faults {
    type State = Real;
    const NEIGHBOURS: &[[i32; 4]] = &[[0, 0, 0, 0]];
    const QUEUES_RETURNS: bool = false;
    const MEMORY_SAVING: Saving<FaultsMemory> = Saving::OF_SAVE;

    fn grid(&self) -> Grid<Real, 4> {
        Grid::wrapped([1, 1, 2, 2])
    }

    fn initial(&self, _: [usize; 4], _: &mut Stream) -> Real {
        real(0.0)
    }

    fn memory(&self, _: [usize; 4]) -> FaultsMemory {
        FaultsMemory { last_in: UNDEFINED }
    }

    #[inline]
    fn next(&self, cell: &mut FaultsCell) -> Option<FaultsChange> {
        match cell.inputs() {
            [] => self.faults(cell),
            _ => self.on_input(cell),
        }
    }

    fn receivers(&self, input: &FaultsInput, to: &mut Vec<[usize; 4]>) {
        match input {
            FaultsInput::Trouble(_) => to.extend([[0, 0, 1, 0]]),
        }
    }

    fn palette(&self) -> Palette {
        Palette::new().range(0.0, 0.5, [255, 255, 255]).range(0.5, 1.0, [0, 0, 0])
    }
}

impl Faults {
    /// The rules of `[faults]`, at features.ma:182.
    #[inline]
    fn faults(&self, _cell: &mut FaultsCell) -> Option<FaultsChange> {
        // The value of an input chooses how the run fails.
        // features.ma:193
        Some((real(0.0), Duration::from_millis(0)))
    }

    /// The rules of `[chosen]`, at features.ma:195.
    #[inline]
    fn chosen(&self, input: Real, cell: &mut FaultsCell) -> Option<FaultsChange> {
        let own = *cell.memory();

        let mut is_unknown = false;
        // features.ma:196
        if input == 1.0 {
            let delay = delay_of(real(0.0) - 5.0, cell)?;
            return Some((real(1.0), delay));
        }
        // features.ma:197
        if input == 2.0 {
            return Some((not_a_neighbour(&[0, 0, 0, 1], cell), Duration::from_millis(0)));
        }
        // features.ma:198
        if input.greater(3.0).holds(&mut is_unknown) {
            return Some((cellpos(own.last_in, cell), Duration::from_millis(0)));
        }
        no_rule("chosen", is_unknown, cell)
    }

    /// Stores every input, and evaluates the one whose port is first in the alphabet.
    fn on_input(&self, cell: &mut FaultsCell) -> Option<FaultsChange> {
        let at = cell.position();
        // The cell's port `in`.
        let port_0 = cell.inputs().iter().rev().find_map(|input| match (input, at) {
            (&FaultsInput::Trouble(value), [0, 0, 1, 0]) => Some(Real::new(value)),
            _ => None,
        });
        if let Some(value) = port_0 {
            cell.memory().last_in = value;
        }
        if let Some(input) = port_0 {
            return self.chosen(input, cell);
        }
        None
    }
}

coupled! {
    #[parallel]
    pub struct Top {
        inputs { pulse: f64, halt: f64, load: f64, trouble: f64 }
        outputs { lateout: f64, firmout: f64, heat: f64, passed: f64 }
        components {
            #[permit(unconnected)]
            pub blinker: Space<Blinker>,
            pub delays: Delays,
            pub layers: Space<Layers, 3, LayersMemory>,
            pub gate: Space<Gate, 2, GateMemory>,
            #[permit(unconnected)]
            pub logic: Space<Logic>,
            pub faults: Space<Faults, 4, FaultsMemory>,
            pub clock: Generator {
                gap: devs_core::random::Distribution::constant(0.25),
                initial: 3.0,
                increment: 2.0,
            },
        }
        couplings {
            self.pulse -> delays.pulse;
            delays.late -> self.lateout;
            delays.firm -> self.firmout;
            layers.heat -> self.heat;
            self.halt -> clock.stop;
            clock.out -> gate.tick;
            self.load -> gate.load;
            gate.passed -> self.passed;
            self.trouble -> faults.trouble;
        }
    }
}
