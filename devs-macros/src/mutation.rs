//! Each macro is fed seeded mutations of a correct input, and must answer without a panic.

use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

const ROUNDS: u64 = 500;

/// Tokens that mean something to one of the parsers, or that are hard to turn into a name.
const STRANGERS: &str = r#"self Self crate super _ __ r#in r#fn for if in via let select fn impl
    pub struct enum union where const mut dyn Vec Context update planned ß _1 'a 'static 0 1 255u8
    18446744073709551615 99999999999999999999999 1.5 "text" b'x' # ! & * + - . , : ; < = > ? @ | $
    () [] {} [*] [0] [-1]"#;

/// Changes one token, or one run of tokens, at any depth.
fn mutate(tokens: TokenStream, pool: &[TokenTree], rng: &mut Rng) -> TokenStream {
    fn weight(token: &TokenTree) -> usize {
        let TokenTree::Group(group) = token else { return 1 };
        1 + group.stream().into_iter().map(|token| weight(&token)).sum::<usize>()
    }
    let mut tokens: Vec<_> = tokens.into_iter().collect();
    let places: Vec<_> =
        tokens.iter().enumerate().flat_map(|(at, token)| vec![at; weight(token)]).collect();
    let stranger = pool[rng.usize(..pool.len())].clone();
    let Some(at) = rng.choice(places) else { return stranger.into() };
    if let TokenTree::Group(group) = &tokens[at]
        && rng.usize(..weight(&tokens[at])) > 0
    {
        tokens[at] = Group::new(group.delimiter(), mutate(group.stream(), pool, rng)).into();
        return tokens.into_iter().collect();
    }
    let (other, end) = (rng.usize(..tokens.len()), tokens.len().min(at + rng.usize(1..12)));
    match rng.u8(..8) {
        0 => drop(tokens.remove(at)),
        1 => drop(tokens.drain(at..end)),
        2 => tokens.extend_from_within(at..end),
        3 => tokens.swap(at, other),
        4 => tokens.insert(at, stranger),
        5 => {
            let delimiters = [Delimiter::None, Delimiter::Parenthesis, Delimiter::Bracket];
            tokens[at] = Group::new(delimiters[rng.usize(..3)], tokens[at].clone().into()).into();
        }
        _ => tokens[at] = stranger,
    }
    tokens.into_iter().collect()
}

fn leaves(tokens: TokenStream) -> Vec<TokenTree> {
    let inside = |token| match token {
        TokenTree::Group(group) => leaves(group.stream()),
        leaf => vec![leaf],
    };
    tokens.into_iter().flat_map(inside).collect()
}

fn survives(correct: &TokenStream, expand: fn(TokenStream) -> TokenStream) {
    // Errors come first, and start with `::core`.
    let is_refusal = |output: TokenStream| matches!(output.into_iter().next(), Some(TokenTree::Punct(mark)) if mark.as_char() == ':');
    assert!(!is_refusal(expand(correct.clone())), "the starting point must be correct");
    let mut pool = leaves(correct.clone());
    pool.extend(STRANGERS.parse::<TokenStream>().unwrap());
    let mut refused = 0;
    for seed in 0..ROUNDS {
        let mut rng = Rng::with_seed(seed);
        let input = (0..=seed % 3).fold(correct.clone(), |input, _| mutate(input, &pool, &mut rng));
        let text = input.to_string();
        let output = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| expand(input)));
        refused += u64::from(is_refusal(output.unwrap_or_else(|_| panic!("seed {seed}: {text}"))));
    }
    assert!((1..ROUNDS).contains(&refused), "{refused} of {ROUNDS} were refused");
}

#[test]
#[ignore = "slow without --release"]
fn coupled_never_panics() {
    let model = quote! {
        #[permit(zero_delay_loop)]
        #[time_base(B)]
        pub struct Bank<B: TimeBase, M: Model, const N: usize> where M: Clone {
            parameters { rate: f64 = 1.1, width: usize }
            constants { mean: f64 = 1.0 / rate }
            inputs { in: u32, lane[width]: u32 }
            outputs { done[N]: u32 }
            components {
                pub a: Machine<B> = Machine::new(rate, rng),
                #[permit(unconnected)] xs: [Teller; 4] { rate, patience: 3 },
                ys: Vec<Cell>,
                inner: M,
            }
            couplings {
                self.in -> a.job;
                self.lane[k] -> xs[k].job via |job| job + 1;
                #[permit(repeated_delivery)] a.to[1] -> xs[*].job;
                xs[0].done -> inner.job;
                inner.done -> a.job;
                ys[i].out -> ys[j].job for j in 0..ys.len() if j != i;
                ys[LAST].out -> self.done[*];
            }
            select { [a, xs[0]]; [ys]; }
            statistics { waiting: usize = a.waiting + self.width }
            finalize { self.report(cx) }
        }
    };
    survives(&model, crate::coupled::expand);
}

#[test]
#[ignore = "slow without --release"]
fn derive_model_never_panics() {
    let model = quote! {
        /// A server.
        #[input(job: T, r#in[N]: u32, lane[self.n]: Vec<T>)]
        #[output(done: (T, u8), job_1: ())]
        #[time_base(Picos)]
        #[resolution(Micros)]
        pub struct Server<'a, T: Message, const N: usize> {
            #[parameter(default = 1.1)] rate: f64,
            #[parameter] n: usize,
            #[initial(rng.exponential(rate))] left: Constant<f64>,
            #[watch] queue: &'a [T],
        }
    };
    survives(&model, crate::model::expand);
}

#[test]
#[ignore = "slow without --release"]
fn derive_message_never_panics() {
    let message = quote! {
        enum Job<T> { Stop, Pair(T, Box<Self>), Work { r#type: u8, parts: Vec<T> } }
    };
    survives(&message, crate::message::expand);
}

#[test]
#[ignore = "slow without --release"]
fn derive_collector_never_panics() {
    let collector = quote! {
        enum Log<'a, C, const N: usize> where C: Default {
            Off,
            Pairs(Vec<(u8, C)>, &'a mut [Tally; N]),
            Shared { #[permit(unreset)] r#in: Rc<RefCell<BTreeMap<u8, Box<Self>>>> },
        }
    };
    survives(&collector, crate::collector::expand);
}

#[test]
#[ignore = "slow without --release"]
fn atomic_never_panics() {
    // The first token holds the attribute's arguments.
    let expand = |input: TokenStream| {
        let mut tokens = input.into_iter();
        let arguments = match tokens.next() {
            Some(TokenTree::Group(group)) => group.stream(),
            other => other.into_iter().collect(),
        };
        crate::atomic::expand(arguments, tokens.collect())
    };
    let textbook = quote! {
        (instantaneous) impl<T: Message> Server<T> {
            fn init(&mut self, cx: &mut Context) { self.left = cx.rng().uniform() }
            fn time_advance(&self) -> Duration { if self.busy { Duration::ZERO } else { return Duration::INFINITY } }
            fn output(&self, out: &mut impl ServerOutbox<T>) {}
            fn internal(&mut self) { self.helper() }
            #[on(job)] fn take(&mut self, job: T) {}
            #[on(in)] fn lane(&mut self, index: usize, job: T, cx: &mut Context) {}
            #[statistic] fn served(&self) -> u64 { 0 }
            fn helper(&mut self) {}
        }
    };
    let update = quote! {
        (update) impl Tank {
            fn initialize(&mut self) -> DenseTime { DenseTime::ZERO }
            fn update(&mut self, inbox: &TankInbox, out: &mut impl TankOutbox) -> DenseTime { todo!() }
        }
    };
    survives(&textbook, expand);
    survives(&update, expand);
}
