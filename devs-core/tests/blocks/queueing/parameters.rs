//! Parameters as text, and those that are refused before the run.

use devs_core::{Parameters, message::Shown};

use super::*;

#[track_caller]
fn assert_refused<M: Model + Construct>(cases: &[(&str, &str)]) {
    for (text, words) in cases {
        let Err(error) = build::<M>(&settings(text)) else { panic!("`{text}` was accepted") };
        assert!(error.message().contains(words), "{text}: {error}");
    }
}

#[test]
fn bad_parameters_are_refused_before_the_run() {
    assert_refused::<Arrivals>(&[
        ("", "one of `rate`, `interval` and `times`"),
        ("rate=1; interval=1s", "but have 2"),
        ("rate=[]", "the schedule `rate` is empty"),
        ("rate=1 for 1h, -2 for 1h", "`rate` has -2"),
        ("rate=1 for 0s", "lasts no time"),
        ("rate=1 for inf, 2 for 1s", "only the last step"),
        ("rate=1; per=0s", "`per` must be"),
        ("interval=1s; per=1h", "`per` means nothing"),
        ("interval=uniform(-1, 1)", "cannot be negative"),
        ("interval=1s; batch=exp(2)", "whole numbers"),
        ("interval=1s; mix=[0, 0]", "not all 0"),
        ("interval=1s; class=1e9", "a class must be below"),
    ]);
    assert_refused::<Station>(&[
        ("servers=0", "needs a server"),
        ("servers=[]", "the schedule `servers` is empty"),
        ("capacity=0", "no job could enter"),
        ("service=[]", "empty list"),
        ("service=[1s, -1]", "`service` cannot be negative"),
        ("balk_chances=[2]", "from 0 to 1"),
        ("uptime=1h", "both `uptime` and `repair`"),
        ("uptime=1h; repair=1s; servers=inf", "at most 10000"),
        ("preemptive=true", "needs an `order`"),
        ("sharing=true; patience=1s", "`patience` cannot go with `sharing`"),
    ]);
    assert_refused::<Router>(&[
        ("ways=0", "at least one way"),
        ("route=Weighted([1, 2, 3])", "needs 2 weights"),
        ("route=ByClass([[1, 2], [3]])", "needs 2 weights"),
        ("route=Weighted([1, -1])", "at least 0"),
    ]);
    assert_refused::<Resource>(&[
        ("units=0", "at least one unit"),
        ("need=2", "up to the resource's 1"),
    ]);
    assert_refused::<Batch>(&[("size=0", "at least one job")]);
    assert_refused::<Gate>(&[("open=[]", "is empty")]);
    assert_refused::<Stock>(&[
        ("initial=3; capacity=2", "from 0 to the capacity"),
        ("fill_amount=[1, 3]; capacity=2", "`fill_amount` gave 3"),
        ("draw_amount=3; capacity=2", "`draw_amount` gave 3"),
    ]);
}

#[test]
fn a_refusal_names_the_component() {
    let error = build::<theory::Markov>(&[("rate", "-1")]).err().unwrap();
    assert_eq!((error.path(), error.time()), ("street", Time::ZERO));
}

#[derive(Message, Clone, Debug, PartialEq)]
struct Badge {
    id: u8,
}

#[test]
fn what_is_written_reads_back() {
    let text = "service=[exp(35min), 20min]; servers=2 for 8h, 4 for 16h; order=ranks([2, 1]); \
                patience=uniform(1s, 3s); resumption=redraw; balk_chances=0.5, 1; blocking=yes";
    let parameters: StationParameters = parameters_from(&settings(text));
    let values = parameters.values();
    let values = Vec::from_iter(values.iter().map(|(name, text)| (*name, text.as_str())));
    assert_eq!(parameters_from::<StationParameters>(&values), parameters);

    let parcel = Job::<_>::new((3, 1.5)).with_class(2);
    assert_eq!(Job::parse(&Shown(&parcel).to_string()), Ok(parcel));
    assert_eq!(Job::parse("3, 1.5"), Ok(parcel.with_class(0)));
    assert_eq!(Job::parse("id: 4"), Ok(Job::<_>::new(Badge { id: 4 })));
    assert_eq!(Job::parse("class: 1"), Ok(job(0, 1)));
    assert!(Schedule::<usize>::parse("2, 4, 3").unwrap_err().to_string().contains("2 for 8h"));
}
