//! The thermostat through its command line, against SciPy 1.17.1's `solve_ivp` at a tolerance of 1e-11.

use std::{f64::consts::TAU, fs};

use serde_json::Value;

use super::catalogue::run;

fn statistics(flags: &[&str]) -> Value {
    let result: Value =
        serde_json::from_str(&run(&[&["thermostat", "--json"], flags].concat())).unwrap();
    result["statistics"].clone()
}

/// The exact temperature until the first switch, which is after 490 s.
fn cooling(t: f64) -> f64 {
    let lag = TAU / 86_400.0 * 7200.0;
    let forced = |t: f64| {
        let (sine, cosine) = (TAU * t / 86_400.0).sin_cos();
        5.0 + 5.0 * (sine - lag * cosine) / (1.0 + lag * lag)
    };
    forced(t) + (20.0 - forced(0.0)) * (-t / 7200.0).exp()
}

#[test]
fn a_day_agrees_with_scipy_under_each_method() {
    for flags in [&[][..], &["--set", "solver=explicit(rtol=1e-11)"], &["--set", "solver=implicit"]]
    {
        let found = statistics(flags);
        for (name, expected, error) in [
            ("switches", 61.0, 0.0),
            ("last_switch", 85_687.735_177, 1e-3),
            ("duty", 0.625_337_044_41, 1e-8),
            ("mean_temperature", 20.013_930_2, 1e-7),
        ] {
            assert!(
                (found[name].as_f64().unwrap() - expected).abs() <= error,
                "{flags:?}: {found}"
            );
        }
    }
}

#[test]
fn samples_and_the_report_follow_the_curve_and_change_no_result() {
    let folder = tempfile::tempdir().unwrap();
    let [series, report] = ["series.csv", "report.html"].map(|name| folder.path().join(name));
    let (series, report) = (series.to_str().unwrap(), report.to_str().unwrap());
    let flags =
        ["--sample", "temperature", "--every", "7s", "--series", series, "--report", report];
    assert_eq!(statistics(&flags), statistics(&[]));
    let assert_on_curve = |points: Vec<[f64; 2]>| {
        let early: Vec<_> = points.iter().filter(|[t, _]| *t < 490.0).collect();
        assert!(early.len() > 3 && points[points.len() - 1][0] > 86_390.0);
        assert!(early.iter().all(|&&[t, value]| (value - cooling(t)).abs() < 1e-7), "{early:?}");
    };

    let rows = fs::read_to_string(series).unwrap();
    let point =
        |row: &str| [1, 3].map(|column| row.split(',').nth(column).unwrap().parse().unwrap());
    assert_on_curve(rows.lines().skip(1).map(point).collect());

    let page = fs::read_to_string(report).unwrap();
    let (_, rest) = page.split_once(r#""curves":"#).unwrap();
    let curves: Value =
        serde_json::Deserializer::from_str(rest).into_iter().next().unwrap().unwrap();
    assert_eq!([&curves[0]["flows"], &curves[1]["flows"]], [true, false]);
    let point = |it: &Value| [it[0].as_f64().unwrap(), it[1].as_str().unwrap().parse().unwrap()];
    assert_on_curve(curves[0]["samples"].as_array().unwrap().iter().map(point).collect());
}
