//! The summary as an SVG dot plot, on a logarithmic axis.

use super::measure::Spread;
use super::summary::{COLUMNS, Row};

const WIDTH: f64 = 820.0;
const LEFT: f64 = 240.0;
const RIGHT: f64 = WIDTH - 30.0;
const ROW: f64 = 26.0;
/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [&str; COLUMNS.len()] = ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7"];

/// There must be a row.
pub(super) fn svg(rows: &[Row]) -> String {
    let every_time = rows.iter().flat_map(|row| row.times).flatten();
    let decades = Spread::of(every_time.map(|times| times.median().log10()));
    let first = decades.low.floor();
    let last = decades.high.floor() + 1.0;
    let x_of = |nanos: f64| LEFT + (nanos.log10() - first) / (last - first) * (RIGHT - LEFT);
    let top = 2.0 * ROW;
    let bottom = top + ROW * rows.len() as f64;

    let mut body = String::new();
    for (series, name) in COLUMNS.iter().enumerate() {
        let x = LEFT + 115.0 * series as f64;
        body += &dot(x, ROW, series, name);
        body += &label(x + 12.0, ROW, "start", name);
    }
    for decade in first as i32..=last as i32 {
        let nanos = 10f64.powi(decade);
        body += &line(x_of(nanos), top, x_of(nanos), bottom);
        body += &label(x_of(nanos), bottom + 12.0, "middle", &nanos.to_string());
    }
    for (index, Row { model, formalism, times }) in rows.iter().enumerate() {
        let y = top + ROW * (index as f64 + 0.5);
        body += &line(LEFT, y, RIGHT, y);
        body += &label(LEFT - 12.0, y, "end", &format!("{model} ({formalism})"));
        // The generated simulator comes first and is drawn last, on top.
        for (series, times) in times.iter().enumerate().rev() {
            if let Some(nanos) = times.map(|times| times.median()) {
                body +=
                    &dot(x_of(nanos), y, series, &format!("{}: {nanos:.1} ns", COLUMNS[series]));
            }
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

fn dot(x: f64, y: f64, series: usize, title: &str) -> String {
    let fill = COLOURS[series];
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
