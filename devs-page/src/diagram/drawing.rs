//! Figures as SVG.
//!
//! Colours are plain attributes, which every editor and converter understands. The report's
//! style sheet overrides them by class.

use super::cascade::{
    Block, Cascade, HEADER_HEIGHT, Point, ROW, STACK, TITLE_HEIGHT, text_width, widest,
};
use super::figure::{Figure, Flow, Link, Node, NodeKind, Pin};
use super::notation::escape;

const FONTS: &str = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const INK: &str = "#1c2330";
const MUTED: &str = "#5b6678";
const EDGE: &str = "#aab3c2";
const MARGIN: i64 = 16;
/// Notes are wrapped at this many characters.
const NOTE_COLUMNS: usize = 96;

/// The figures, one below another.
pub(super) fn document(figures: &[Figure]) -> String {
    let (mut body, mut width, mut height) = (String::new(), 0, MARGIN);
    for figure in figures {
        let colour = if figure.carries == Flow::Values { "#a9760b" } else { "#2f6fdb" };
        let mut pen = Pen { svg: String::new(), colour };
        let size = pen.figure(figure);
        let class = if figure.carries == Flow::Values { "values" } else { "messages" };
        body += &format!("<g class=\"{class}\" transform=\"translate({MARGIN} {height})\">\n");
        body += &pen.svg;
        body += "</g>\n";
        (width, height) = (width.max(size.0), height + size.1 + 2 * MARGIN);
    }
    let (width, height) = (width + 2 * MARGIN, height - MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"diagram\" width=\"{width}\" \
         height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"{FONTS}\" \
         font-size=\"12\" fill=\"{INK}\">\n\
         <rect class=\"paper\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

struct Pen {
    svg: String,
    /// The colour of links and pins.
    colour: &'static str,
}

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

impl Pen {
    /// Returns the size of what it drew.
    fn figure(&mut self, figure: &Figure) -> Point {
        let cascade = Cascade::new(figure);
        let (frame, own) = (&cascade.frame, &figure.frame);
        self.rectangle("frame", frame, 0, "#f7f8fb");
        self.text("name", (frame.left + 14, 24), "font-size=\"14\" font-weight=\"700\"", &own.name);
        let small = format!("font-size=\"11\" fill=\"{MUTED}\" text-anchor=\"end\"");
        self.text("type", (frame.right() - 14, 24), &small, &own.subtitle);
        self.divider(frame, TITLE_HEIGHT);

        for (node, block) in figure.nodes.iter().zip(&cascade.blocks) {
            self.stack(node, block);
        }
        let routes: Vec<_> = figure.links.iter().map(|it| cascade.route(it.from, it.to)).collect();
        for (link, route) in figure.links.iter().zip(&routes) {
            self.link(link, route);
        }
        let noted = figure.links.iter().zip(&routes).filter(|(link, _)| !link.notes.is_empty());
        for ((_, route), number) in noted.zip(1..) {
            // No other link turns into the target's column from this row.
            self.badge(route[route.len() - 3], number);
        }
        for (node, block) in figure.nodes.iter().zip(&cascade.blocks) {
            self.node(node, block);
        }
        for (pin, at) in own.inputs.iter().zip(&frame.outputs) {
            self.pin(pin, (frame.left, at.y), Side::Left);
        }
        for (pin, at) in own.outputs.iter().zip(&frame.inputs) {
            self.pin(pin, (frame.right(), at.y), Side::Right);
        }

        let labels = if own.outputs.is_empty() { 0 } else { widest(&own.outputs) + 14 };
        let (right, bottom) = self.footnotes(figure, (frame.left, frame.bottom()));
        (right.max(frame.right() + labels), bottom)
    }

    fn footnotes(&mut self, figure: &Figure, (left, mut y): Point) -> Point {
        let mut lines = Vec::new();
        let noted = figure.links.iter().filter(|link| !link.notes.is_empty());
        for (link, number) in noted.zip(1..) {
            lines.extend(link.notes.iter().map(|note| (Some(number), note)));
        }
        lines.extend(figure.rules.iter().map(|rule| (None, rule)));
        let mut right = 0;
        for (number, text) in lines {
            let x = if number.is_some() { left + 26 } else { left + 4 };
            if let Some(number) = number {
                self.badge((left + 11, y + ROW - 2), number);
            }
            let characters: Vec<_> = text.chars().collect();
            for line in characters.chunks(NOTE_COLUMNS).map(String::from_iter) {
                y += ROW;
                self.text("note", (x, y + 2), &format!("fill=\"{MUTED}\""), &line);
                right = right.max(x + text_width(&line, 12));
            }
        }
        (right, y + if right == 0 { 0 } else { 6 })
    }

    /// The copies behind an array's box.
    fn stack(&mut self, node: &Node, block: &Block) {
        if node.len.is_some() {
            self.rectangle("box", block, STACK, "#fff");
            self.rectangle("box", block, STACK / 2, "#fff");
        }
    }

    fn node(&mut self, node: &Node, block: &Block) {
        let (class, fill) = match node.kind {
            NodeKind::Atomic => ("component atomic", "#fff"),
            NodeKind::Coupled => ("component coupled", "#eef3fd"),
            NodeKind::Constant => ("constant", "#fdf6e3"),
        };
        let (name, tooltip) = (escape(&node.name), escape(&node.tooltip));
        self.svg +=
            &format!("<g class=\"{class}\" data-name=\"{name}\"><title>{tooltip}</title>\n");
        self.rectangle("box", block, 0, fill);
        let (x, y) = (block.left + 12, block.top);
        self.text("name", (x, y + 18), "font-size=\"13\" font-weight=\"700\"", &node.title());
        self.text(
            "type",
            (x, y + 32),
            &format!("font-size=\"11\" fill=\"{MUTED}\""),
            &node.subtitle,
        );
        if node.kind == NodeKind::Coupled {
            let (x, y) = (block.right() - 21, y + 8);
            self.svg += &format!(
                "<path class=\"inside\" d=\"M{x} {y}h5v5h-5zm6 6h5v5h-5z\" fill=\"{MUTED}\"/>\n"
            );
        }
        if block.height > HEADER_HEIGHT {
            self.divider(block, HEADER_HEIGHT);
        }
        for (pin, at) in node.inputs.iter().zip(&block.inputs) {
            self.pin(pin, (block.left, at.y), Side::Right);
        }
        for (pin, at) in node.outputs.iter().zip(&block.outputs) {
            self.pin(pin, (block.right(), at.y), Side::Left);
        }
        self.svg += "</g>\n";
    }

    fn link(&mut self, link: &Link, route: &[Point]) {
        let numbers: Vec<_> = link.couplings.iter().map(usize::to_string).collect();
        self.svg += &format!(
            "<path class=\"link\" data-couplings=\"{}\" d=\"{}\" fill=\"none\" stroke=\"{}\" \
             stroke-width=\"1.5\"><title>{}</title></path>\n",
            numbers.join(" "),
            rounded(route),
            self.colour,
            escape(link.tooltip.trim_end_matches("; ")),
        );
    }

    fn badge(&mut self, (x, y): Point, number: usize) {
        self.svg += &format!(
            "<circle class=\"badge\" cx=\"{x}\" cy=\"{y}\" r=\"7.5\" fill=\"#fff\" stroke=\"{}\"/>\n",
            self.colour
        );
        let style = "font-size=\"9\" font-weight=\"700\" text-anchor=\"middle\"";
        self.text("number", (x, y + 3), style, &number.to_string());
    }

    fn pin(&mut self, pin: &Pin, (x, y): Point, label: Side) {
        self.svg += &format!(
            "<g data-port=\"{}\"><title>{}</title><path class=\"pin\" d=\"M{} {}l9 5l-9 5z\" fill=\"{}\"/>",
            escape(&pin.name),
            escape(&pin.tooltip),
            x - 4,
            y - 5,
            self.colour
        );
        match label {
            Side::Left => self.text("port", (x - 10, y + 4), "text-anchor=\"end\"", &pin.label),
            Side::Right => self.text("port", (x + 12, y + 4), "", &pin.label),
        }
        self.svg += "</g>\n";
    }

    fn rectangle(&mut self, class: &str, block: &Block, shift: i64, fill: &str) {
        let Block { left, top, width, height, .. } = block;
        self.svg += &format!(
            "<rect class=\"{class}\" x=\"{}\" y=\"{}\" width=\"{width}\" height=\"{height}\" \
             rx=\"8\" fill=\"{fill}\" stroke=\"{EDGE}\"/>\n",
            left + shift,
            top + shift
        );
    }

    fn divider(&mut self, block: &Block, below_top: i64) {
        let (x, y, width) = (block.left, block.top + below_top, block.width);
        self.svg +=
            &format!("<path class=\"divider\" d=\"M{x} {y}h{width}\" stroke=\"#dfe3ea\"/>\n");
    }

    fn text(&mut self, class: &str, (x, y): Point, style: &str, text: &str) {
        let text = escape(text);
        self.svg += &format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\" {style}>{text}</text>\n");
    }
}

/// A path through the points, with round corners that show which way a line joins another.
fn rounded(points: &[Point]) -> String {
    let towards = |from: Point, to: Point| {
        let step = |distance: i64| (distance / 2).clamp(-7, 7);
        (from.0 + step(to.0 - from.0), from.1 + step(to.1 - from.1))
    };
    let mut path = format!("M{} {}", points[0].0, points[0].1);
    for corner in points.windows(3) {
        let (x, y) = corner[1];
        let (enter, leave) = (towards(corner[1], corner[0]), towards(corner[1], corner[2]));
        path += &format!("L{} {}Q{x} {y} {} {}", enter.0, enter.1, leave.0, leave.1);
    }
    let (x, y) = points[points.len() - 1];
    path + &format!("L{x} {y}")
}
