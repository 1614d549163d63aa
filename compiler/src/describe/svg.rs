//! State diagrams as inline SVG.
//!
//! `layout-rs` places the states and routes the arrows, in layers from left to right, and then
//! calls a back end for each shape. Its own back end writes a standalone picture with fixed
//! colours, ids and styles. The one here draws in the page's text colour, so that a diagram suits
//! every theme, and declares nothing that could clash with another diagram on the same page.

use std::panic::{AssertUnwindSafe, catch_unwind};

use kleene_runtime::describe::dot::{DiagramEdge, edges};
use kleene_runtime::table::{NamedSet, Table};
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::html::escape;

/// A diagram with more states or edges than these is a tangle, and is slow to lay out.
const MAX_STATES: usize = 20;
const MAX_EDGES: usize = 40;

/// The most characters of a label that are shown. A longer one pushes its states far apart.
const MAX_LABEL_LEN: usize = 24;

// Lengths are in pixels.
const FONT_SIZE: f64 = 14.0;
/// The width of a character in a typical monospace font, rounded up.
const CHAR_WIDTH: f64 = 0.65 * FONT_SIZE;
/// The size that the layout is told. It reserves a square of that size for each character, so this
/// is about `CHAR_WIDTH`.
const LAYOUT_FONT_SIZE: usize = 9;
/// How far the baseline of a text is below its middle.
const BASELINE_DROP: f64 = 0.35 * FONT_SIZE;
/// How far a label is lifted, to clear its arrow.
const LABEL_LIFT: f64 = 0.75 * FONT_SIZE;
/// A state has room for two digits inside two rings.
const STATE_DIAMETER: f64 = 32.0;
const RING_GAP: f64 = 3.5;
const ARROWHEAD_LEN: f64 = 9.0;
/// Half the width of an arrowhead, as a share of its length.
const ARROWHEAD_SPREAD: f64 = 0.35;
/// The least distance that gives a direction, which keeps a division from being by zero.
const MIN_DIRECTION_LEN: f64 = 0.1;
/// Room round the picture for the width of its lines.
const MARGIN: f64 = 4.0;
/// The width of rustdoc's column on a phone. A diagram shrinks to fit the column, so one that is wider
/// than this can also be opened at its full size, where it scrolls.
const NARROW_COLUMN: f64 = 360.0;

/// `None` if the automaton is empty, or too large to read.
pub fn diagram(table: &Table<'_>, names: &[NamedSet<'_>]) -> Option<String> {
    let state_count = table.live_states().count();
    if state_count == 0 || state_count > MAX_STATES {
        return None;
    }
    if edges(table, names).count() > MAX_EDGES {
        return None;
    }
    let mut graph = visual_graph(table, names);
    let mut canvas = SvgCanvas::default();
    // The three flags ask for debugging marks, no optimisation and no layout.
    let draw = AssertUnwindSafe(|| graph.do_it(false, false, false, &mut canvas));
    // The layout asserts its invariants, and a picture is not worth failing a build for.
    catch_unwind(draw).ok()?;
    canvas.finish()
}

/// The automaton as the layout takes it.
fn visual_graph(table: &Table<'_>, names: &[NamedSet<'_>]) -> VisualGraph {
    let look = StyleAttr { font_size: LAYOUT_FONT_SIZE, ..StyleAttr::simple() };
    let element = |shape, size| {
        Element::create(shape, look.clone(), Orientation::LeftToRight, Point::splat(size))
    };
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    // The start arrow needs something to come from. That is a box, which the canvas does not draw,
    // and it takes the dead state's place in the list of nodes.
    let tail = graph.add_node(element(ShapeKind::new_box(""), 1.0));
    let mut nodes = vec![tail];
    for state in table.live_states() {
        let number = state.to_string();
        let shape = if table.is_accepting(state) {
            ShapeKind::new_double_circle(&number)
        } else {
            ShapeKind::new_circle(&number)
        };
        nodes.push(graph.add_node(element(shape, STATE_DIAMETER)));
    }
    graph.add_edge(Arrow::simple(""), tail, nodes[table.start().index()]);
    for edge in edges(table, names) {
        let arrow = Arrow { look: look.clone(), ..Arrow::simple(&short_label(&edge)) };
        graph.add_edge(arrow, nodes[edge.from.index()], nodes[edge.to.index()]);
    }
    graph
}

fn short_label(edge: &DiagramEdge<'_>) -> String {
    let mut label = edge.to_string();
    if let Some((cut, _)) = label.char_indices().nth(MAX_LABEL_LEN) {
        label.replace_range(cut.., "…");
    }
    label
}

/// The back end, which gathers the elements of the picture.
#[derive(Default)]
struct SvgCanvas {
    shapes: String,
    /// These are drawn last, over the lines.
    texts: String,
    /// Whether a state has just been drawn, so that the next text is its number and not a label.
    is_in_state: bool,
    /// The top left and the bottom right corner of all that has been drawn.
    bounds: Option<(Point, Point)>,
}

impl SvgCanvas {
    /// Widens the bounds to take in a rectangle.
    fn cover(&mut self, centre: Point, size: Point) {
        let low = centre.sub(size.scale(0.5));
        let high = centre.add(size.scale(0.5));
        let (min, max) = self.bounds.unwrap_or((low, high));
        let min = Point::new(min.x.min(low.x), min.y.min(low.y));
        let max = Point::new(max.x.max(high.x), max.y.max(high.y));
        self.bounds = Some((min, max));
    }

    /// A triangle that points at `tip`, from the direction of `from`.
    fn draw_arrowhead(&mut self, from: Point, tip: Point) {
        let distance = from.distance_to(tip).max(MIN_DIRECTION_LEN);
        let back = from.sub(tip).scale(ARROWHEAD_LEN / distance);
        let base = tip.add(back);
        let side = Point::new(-back.y, back.x).scale(ARROWHEAD_SPREAD);
        let points = [tip, base.add(side), base.sub(side)].map(coordinates).join(" ");
        self.shapes += &format!(r#"<polygon points="{points}" fill="currentColor"></polygon>"#);
    }

    /// The whole picture, unless nothing was drawn.
    fn finish(self) -> Option<String> {
        let Self { shapes, texts, bounds, .. } = self;
        let (min, max) = bounds?;
        let Point { x, y } = min.sub(Point::splat(MARGIN));
        let width = max.x - min.x + 2.0 * MARGIN;
        let height = max.y - min.y + 2.0 * MARGIN;
        let svg = |style: String| {
            format!(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" \
                 aria-label=\"State diagram\" viewBox=\"{x:.0} {y:.0} {width:.0} {height:.0}\" \
                 style=\"{style}\" fill=\"none\" stroke=\"currentColor\" font-family=\"monospace\" \
                 font-size=\"{FONT_SIZE}\" text-anchor=\"middle\">{shapes}{texts}</svg>"
            )
        };
        let fitted = svg(format!("width:100%;max-width:{width:.0}px"));
        if width <= NARROW_COLUMN {
            return Some(fitted);
        }
        let full_size = svg(format!("width:{width:.0}px"));
        Some(format!(
            "{fitted}<details><summary>The diagram at full size</summary>\
             <div style=\"overflow-x:auto\">{full_size}</div></details>"
        ))
    }
}

fn coordinates(point: Point) -> String {
    format!("{:.1},{:.1}", point.x, point.y)
}

impl RenderBackend for SvgCanvas {
    fn draw_circle(&mut self, at: Point, size: Point, _: &StyleAttr, _: Option<String>) {
        self.cover(at, size);
        self.is_in_state = true;
        // The layout puts the second ring of an accepting state outside the first, where arrows
        // would cross it. It is drawn inside instead.
        let is_second_ring = size.x > STATE_DIAMETER;
        let radius = STATE_DIAMETER / 2.0 - if is_second_ring { RING_GAP } else { 0.0 };
        let Point { x, y } = at;
        self.shapes += &format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}"></circle>"#);
    }

    fn draw_text(&mut self, at: Point, text: &str, _: &StyleAttr) {
        /// An outline in the page's background colour, which hides any line behind a label.
        const HALO: &str =
            "stroke:var(--main-background-color,none);stroke-width:5;paint-order:stroke";
        if text.is_empty() {
            return;
        }
        let is_label = !self.is_in_state;
        self.is_in_state = false;
        let centre = if is_label { at.sub(Point::new(0.0, LABEL_LIFT)) } else { at };
        self.cover(centre, Point::new(CHAR_WIDTH * text.chars().count() as f64, FONT_SIZE));
        let style = if is_label { HALO } else { "stroke:none" };
        self.texts += &format!(
            r#"<text x="{:.1}" y="{:.1}" fill="currentColor" style="{style}">{}</text>"#,
            centre.x,
            centre.y + BASELINE_DROP,
            escape(text),
        );
    }

    /// `path` is a chain of Bézier curves. Its first entry is a point and the control point after
    /// it, and each other entry is a control point and the point after it. An arrow that leads back
    /// is laid out forwards, with its head at the start.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        (has_head_at_start, _): (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let &[(start, start_control), (control, point), ref rest @ ..] = path else { return };
        let first_curve = [start_control, control, point].map(coordinates).join(" ");
        let mut curves = format!("M{} C{first_curve}", coordinates(start));
        for &(control, point) in rest {
            curves += &format!(" S{} {}", coordinates(control), coordinates(point));
        }
        self.shapes += &format!(r#"<path d="{curves}"></path>"#);
        // A Bézier curve stays within the bounds of its points.
        for &(a, b) in path {
            self.cover(a, Point::zero());
            self.cover(b, Point::zero());
        }
        // Each `S` starts from the mirror image of the control point before it.
        for &(control, point) in &path[1..path.len() - 1] {
            self.cover(point.scale(2.0).sub(control), Point::zero());
        }
        let (end_control, end) = path[path.len() - 1];
        if has_head_at_start {
            self.draw_arrowhead(start_control, start);
        } else {
            self.draw_arrowhead(end_control, end);
        }
    }

    /// The only rectangle is the tail of the start arrow, which is not to be seen.
    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    // Lines and clips are only for shapes that a state diagram does not have.
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
