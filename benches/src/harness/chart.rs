//! The results as an SVG dot plot: a row per workload, on a logarithmic axis.

use super::measure::{Results, Spread, Times};

const WIDTH: f64 = 820.0;
const LEFT: f64 = 190.0;
const RIGHT: f64 = WIDTH - 30.0;
const ROW: f64 = 26.0;
const LEGEND_COLUMNS: usize = 4;
/// Okabe and Ito's palette, which colour-blind readers can tell apart, and a grey.
const COLOURS: [&str; 9] = [
    "#0072b2", "#e69f00", "#56b4e9", "#999999", "#009e73", "#d55e00", "#cc79a7", "#000000",
    "#f0e442",
];

pub(super) fn svg(all: &[Results]) -> String {
    let every_time = || all.iter().flat_map(|results| &results.times);
    let mut names = Vec::new();
    for name in every_time().map(|times| times.contestant.name) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    let decades = Spread::of(every_time().map(|times| median(times).log10()));
    let first = decades.low.floor();
    let last = decades.high.floor() + 1.0;
    let x_of = |nanos: f64| LEFT + (nanos.log10() - first) / (last - first) * (RIGHT - LEFT);
    let top = ROW * (names.len().div_ceil(LEGEND_COLUMNS) + 1) as f64;
    let bottom = top + ROW * all.len() as f64;

    let mut body = String::new();
    for (series, name) in names.iter().enumerate() {
        let x = LEFT + 150.0 * (series % LEGEND_COLUMNS) as f64;
        let y = ROW * (series / LEGEND_COLUMNS + 1) as f64;
        body += &dot(x, y, series, name);
        body += &label(x + 12.0, y, "start", name);
    }
    for decade in first as i32..=last as i32 {
        let nanos = 10f64.powi(decade);
        body += &line(x_of(nanos), top, x_of(nanos), bottom);
        body += &label(x_of(nanos), bottom + 12.0, "middle", &nanos.to_string());
    }
    for (row, results) in all.iter().enumerate() {
        let y = top + ROW * (row as f64 + 0.5);
        body += &line(LEFT, y, RIGHT, y);
        body += &label(LEFT - 12.0, y, "end", &results.workload.name);
        // The generated simulator comes first and is drawn last, on top.
        for times in results.times.iter().rev() {
            let name = times.contestant.name;
            let series = names.iter().take_while(|other| **other != name).count();
            let nanos = median(times);
            body += &dot(x_of(nanos), y, series, &format!("{name}: {nanos:.1} ns"));
        }
    }
    let caption = "Nanoseconds per event (logarithmic; further left is faster)";
    body += &label(LEFT.midpoint(RIGHT), bottom + 36.0, "middle", caption);
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {}' role='img' \
         font-family='sans-serif' font-size='13'>\n<title>{caption}</title>\n\
         <rect width='100%' height='100%' fill='white'/>\n{body}</svg>\n",
        bottom + 56.0
    )
}

fn median(times: &Times) -> f64 {
    Spread::of(times.nanos_per_event.iter().copied()).median
}

fn dot(x: f64, y: f64, series: usize, title: &str) -> String {
    let fill = COLOURS[series % COLOURS.len()];
    format!(
        "<circle cx='{x:.1}' cy='{y}' r='6' fill='{fill}' stroke='white'>\
         <title>{title}</title></circle>\n"
    )
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!("<text x='{x:.1}' y='{y}' dy='0.35em' text-anchor='{anchor}'>{text}</text>\n")
}

fn line(x1: f64, y1: f64, x2: f64, y2: f64) -> String {
    format!("<path d='M{x1:.1} {y1}L{x2:.1} {y2}' stroke='#ddd'/>\n")
}
