//! Speed against length in SVG: a panel for each pattern, with both axes logarithmic.
//!
//! There is no background, and every colour is a middle tone that shows on white and on black.

const INK: &str = "#747c86";
const OURS: &str = "#d9730d";
const PEER: &str = "#3987e5";

const PANELS_IN_A_ROW: usize = 2;
/// A panel, and the room around its axes.
const PANEL_WIDTH: f64 = 400.0;
const PANEL_HEIGHT: f64 = 230.0;
const LEFT: f64 = 44.0;
const RIGHT: f64 = 56.0;
const TOP: f64 = 28.0;
const BOTTOM: f64 = 32.0;
/// The room for the title.
const HEADER: f64 = 32.0;

/// The ticks of each axis. The first and the last are its ends.
const LENGTH_TICKS: [(f64, &str); 5] =
    [(1.0, "1 B"), (32.0, "32 B"), (1024.0, "1 KB"), (32_768.0, "32 KB"), (1_048_576.0, "1 MB")];
const SPEED_TICKS: [f64; 5] = [0.01, 0.1, 1.0, 10.0, 100.0];

pub struct Curve {
    pub name: &'static str,
    pub points: Vec<Point>,
}

/// Two speeds in GB/s, on inputs of about `len` bytes.
pub struct Point {
    pub len: usize,
    pub ours: f64,
    pub regex: f64,
}

impl Point {
    pub fn ratio(&self) -> f64 {
        self.ours / self.regex
    }
}

pub fn draw(curves: &[Curve]) -> String {
    let width = PANEL_WIDTH * PANELS_IN_A_ROW as f64;
    let height = HEADER + PANEL_HEIGHT * curves.len().div_ceil(PANELS_IN_A_ROW) as f64;
    let title = "GB/s against the length of the input";
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' viewBox='0 0 {width} {height}' \
         role='img' font-family='sans-serif' font-size='12' fill='{INK}'>\n<title>{title}</title>\n"
    );
    svg += &text((10.0, 20.0), "font-size='16' font-weight='bold'", title);
    for (index, curve) in curves.iter().enumerate() {
        let left = PANEL_WIDTH * (index % PANELS_IN_A_ROW) as f64;
        let top = HEADER + PANEL_HEIGHT * (index / PANELS_IN_A_ROW) as f64;
        svg += &format!("<g transform='translate({left} {top})'>\n{}</g>\n", panel(curve));
    }
    svg + "</svg>\n"
}

fn panel(curve: &Curve) -> String {
    let [(shortest, _), .., (longest, _)] = LENGTH_TICKS;
    let [slowest, .., quickest] = SPEED_TICKS;
    let share = |value: f64, low: f64, high: f64| (value / low).ln() / (high / low).ln();
    let x = |len: f64| LEFT + share(len, shortest, longest) * (PANEL_WIDTH - LEFT - RIGHT);
    let y = |speed: f64| TOP + share(speed, quickest, slowest) * (PANEL_HEIGHT - TOP - BOTTOM);
    let grid = format!("stroke='{INK}' opacity='0.25'");

    let mut svg = text((LEFT, TOP - 10.0), "font-size='13' font-weight='bold'", curve.name);
    for (len, label) in LENGTH_TICKS {
        svg += &line(&[(x(len), y(quickest)), (x(len), y(slowest))], &grid);
        svg += &text((x(len), y(slowest) + 16.0), "text-anchor='middle'", label);
    }
    for speed in SPEED_TICKS {
        svg += &line(&[(x(shortest), y(speed)), (x(longest), y(speed))], &grid);
        svg += &text((LEFT - 6.0, y(speed) + 4.0), "text-anchor='end'", &speed.to_string());
    }
    let speeds: [fn(&Point) -> f64; 2] = [|point| point.regex, |point| point.ours];
    for ((name, colour), speed) in [("regex", PEER), ("dfa!", OURS)].into_iter().zip(speeds) {
        let points: Vec<_> =
            curve.points.iter().map(|it| (x(it.len as f64), y(speed(it)))).collect();
        svg += &line(&points, &format!("stroke='{colour}' stroke-width='2'"));
        if let Some(&(x, y)) = points.last() {
            svg += &text((x + 6.0, y + 4.0), &format!("fill='{colour}'"), name);
        }
    }
    svg
}

fn line(points: &[(f64, f64)], attributes: &str) -> String {
    let points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    format!("<polyline points='{}' fill='none' {attributes}/>\n", points.join(" "))
}

fn text((x, y): (f64, f64), attributes: &str, content: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' {attributes}>{content}</text>\n")
}
