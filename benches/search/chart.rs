//! The ratios as bars on a logarithmic axis, in SVG.
//!
//! There is no background, and every colour is a middle tone that shows on white and on black.

use kleene_bench::times;

use crate::results::Measured;

const INK: &str = "#747c86";
const PEERS: [(&str, &str); 2] = [("regex", "#3987e5"), ("Hyperscan", "#d9730d")];

const WIDTH: f64 = 800.0;
const LEFT: f64 = 300.0;
const RIGHT: f64 = WIDTH - 60.0;
const TOP: f64 = 72.0;
const ROW: f64 = 28.0;
const BAR: f64 = 10.0;

pub fn draw(rows: &[Measured]) -> String {
    let ratios = |row: &Measured| [Some(row.over_regex), row.over_hyperscan];
    let powers = || rows.iter().flat_map(ratios).flatten().map(f64::log2);
    let (low, high) = (powers().fold(-1.0, f64::min).floor(), powers().fold(1.0, f64::max).ceil());
    let x = |ratio: f64| LEFT + (ratio.log2() - low) / (high - low) * (RIGHT - LEFT);
    let bottom = TOP + ROW * rows.len() as f64;

    let title = "Kleene's speed on rebar's benchmarks, as a multiple of each peer's";
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' viewBox='0 0 {WIDTH} {}' \
         role='img' font-family='sans-serif' font-size='13' fill='{INK}'>\n<title>{title}</title>\n",
        bottom + 10.0
    );
    svg += &text(10.0, 20.0, "font-size='16' font-weight='bold'", title);
    for ((peer, colour), left) in PEERS.into_iter().zip([10.0, 90.0]) {
        svg += &bar(left, left + BAR, 32.0, colour);
        svg += &text(left + 16.0, 42.0, "", peer);
    }
    for power in low as i32..=high as i32 {
        let (at, opacity) = (x(2_f64.powi(power)), if power == 0 { 1.0 } else { 0.25 });
        svg += &format!("<path d='M{at:.1} {TOP}V{bottom}' stroke='{INK}' opacity='{opacity}'/>\n");
        let tick =
            if power < 0 { format!("1/{}", 1 << -power) } else { format!("{}x", 1 << power) };
        svg += &text(at, TOP - 6.0, "text-anchor='middle'", &tick);
    }
    for (index, row) in rows.iter().enumerate() {
        let top = TOP + ROW * index as f64 + 3.0;
        svg += &text(10.0, top + 15.0, "", row.label);
        for ((ratio, (_, colour)), y) in ratios(row).into_iter().zip(PEERS).zip([top, top + 11.0]) {
            let Some(ratio) = ratio else { continue };
            svg += &bar(x(ratio.min(1.0)), x(ratio.max(1.0)), y, colour);
            let (gap, anchor) = if ratio < 1.0 { (-4.0, "end") } else { (4.0, "start") };
            let style = format!("font-size='11' text-anchor='{anchor}'");
            svg += &text(x(ratio) + gap, y + 9.0, &style, &times(ratio));
        }
    }
    svg + "</svg>\n"
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    format!("<text x='{x:.1}' y='{y}' {attributes}>{content}</text>\n")
}

fn bar(left: f64, right: f64, y: f64, colour: &str) -> String {
    let width = (right - left).max(1.0);
    format!("<rect x='{left:.1}' y='{y}' width='{width:.1}' height='{BAR}' fill='{colour}'/>\n")
}
