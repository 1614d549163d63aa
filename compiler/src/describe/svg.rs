//! State diagrams. `layout-rs` places the shapes; they are drawn here, in the page's text colour so
//! that they suit every theme, and with no ids or styles that could clash with another diagram's.

use std::fmt::Write;

use kleene_runtime::describe::dot::edges;
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::escape;
use crate::whole::Plan;

const MAX_STATES: u32 = 20;
const MAX_EDGES: usize = 40;
const MAX_LABEL: usize = 24;
const FONT_SIZE: f64 = 14.0;
const DIAMETER: f64 = 32.0;

/// `None` if the automaton is empty, or too large to read.
pub fn diagram(plan: &Plan<'_>) -> Option<String> {
    let table = plan.table;
    if !(1..=MAX_STATES).contains(&(table.next.states - 1))
        || edges(table, plan.names).count() > MAX_EDGES
    {
        return None;
    }
    // The layout reserves a square of the font's size for each character, which is too wide.
    let look = StyleAttr { font_size: 9, ..StyleAttr::simple() };
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let mut node = |shape, size| {
        graph.add_node(Element::create(
            shape,
            look.clone(),
            Orientation::LeftToRight,
            Point::splat(size),
        ))
    };
    // The dead state is not drawn, and its slot holds the tail of the start arrow.
    let mut nodes = vec![node(ShapeKind::new_box(""), 1.0)];
    nodes.extend(table.live_states().map(|state| match table.is_accepting(state) {
        true => node(ShapeKind::new_double_circle(&state.to_string()), DIAMETER),
        false => node(ShapeKind::new_circle(&state.to_string()), DIAMETER),
    }));
    graph.add_edge(Arrow::simple(""), nodes[0], nodes[1]);
    for edge in edges(table, plan.names) {
        let mut label = edge.label.to_string();
        if let Some((cut, _)) = label.char_indices().nth(MAX_LABEL) {
            label.replace_range(cut.., "…");
        }
        let arrow = Arrow {
            look: look.clone(),
            ..Arrow::simple(if label == " " { "[ ]" } else { &label })
        };
        graph.add_edge(arrow, nodes[edge.from.index()], nodes[edge.to.index()]);
    }
    let mut canvas = Canvas::default();
    // The layout asserts its invariants, and a picture is not worth failing a build for.
    let draw = std::panic::AssertUnwindSafe(|| graph.do_it(false, false, false, &mut canvas));
    std::panic::catch_unwind(draw).ok()?;
    canvas.finish()
}

#[derive(Default)]
struct Canvas {
    shapes: String,
    /// Drawn last, over the lines.
    texts: String,
    /// Whether a state was just drawn, so that the next text is its number.
    is_in_state: bool,
    /// The least and the greatest coordinates so far.
    bounds: Option<(Point, Point)>,
}

impl Canvas {
    fn cover(&mut self, centre: Point, size: Point) {
        let (low, high) = (centre.sub(size.scale(0.5)), centre.add(size.scale(0.5)));
        let (min, max) = self.bounds.unwrap_or((low, high));
        let min = Point::new(min.x.min(low.x), min.y.min(low.y));
        self.bounds = Some((min, Point::new(max.x.max(high.x), max.y.max(high.y))));
    }

    fn finish(self) -> Option<String> {
        let (min, max) = self.bounds?;
        let (x, y, width, height) =
            (min.x - 4.0, min.y - 4.0, max.x - min.x + 8.0, max.y - min.y + 8.0);
        // A wide diagram shrinks to fit, until it would be unreadable; then it scrolls.
        Some(format!(
            "<div style=\"overflow-x:auto\"><svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" \
             aria-label=\"State diagram\" viewBox=\"{x:.0} {y:.0} {width:.0} {height:.0}\" \
             style=\"width:100%;max-width:{width:.0}px;min-width:{:.0}px\" fill=\"none\" \
             stroke=\"currentColor\" font-family=\"monospace\" font-size=\"{FONT_SIZE}\" \
             text-anchor=\"middle\">{}</svg></div>",
            0.7 * width,
            self.shapes + &self.texts,
        ))
    }
}

fn pair(point: Point) -> String {
    format!("{:.1},{:.1}", point.x, point.y)
}

impl RenderBackend for Canvas {
    fn draw_circle(&mut self, at: Point, size: Point, _: &StyleAttr, _: Option<String>) {
        self.cover(at, size);
        self.is_in_state = true;
        // The second ring of an accepting state goes inside, where no arrow ends.
        let radius = if size.x > DIAMETER { DIAMETER / 2.0 - 3.5 } else { DIAMETER / 2.0 };
        let _ = write!(
            self.shapes,
            r#"<circle cx="{:.1}" cy="{:.1}" r="{radius}"></circle>"#,
            at.x, at.y
        );
    }

    fn draw_text(&mut self, at: Point, text: &str, _: &StyleAttr) {
        if text.is_empty() {
            return;
        }
        // A state's number is centred. An edge's label is lifted off its line, and hides any other.
        let is_label = !std::mem::take(&mut self.is_in_state);
        let at = if is_label { at.sub(Point::new(0.0, 0.75 * FONT_SIZE)) } else { at };
        self.cover(at, Point::new(0.65 * FONT_SIZE * text.chars().count() as f64, FONT_SIZE));
        let (x, y, text) = (at.x, at.y + 0.35 * FONT_SIZE, escape(text));
        let halo = "stroke:var(--main-background-color,none);stroke-width:5;paint-order:stroke";
        let style = if is_label { halo } else { "stroke:none" };
        let paint = format!(r#"fill="currentColor" style="{style}""#);
        let _ = write!(self.texts, r#"<text x="{x:.1}" y="{y:.1}" {paint}>{text}</text>"#);
    }

    /// The first entry of `path` is a point and the control point after it. The others are a control
    /// point and the point after it.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        heads: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let &[first, second, ..] = path else { return };
        let mut curve =
            format!("M{} C{} {} {}", pair(first.0), pair(first.1), pair(second.0), pair(second.1));
        for &(control, point) in &path[2..] {
            let _ = write!(curve, " S{} {}", pair(control), pair(point));
        }
        path.iter().flat_map(|&(a, b)| [a, b]).for_each(|point| self.cover(point, Point::zero()));
        let _ = write!(self.shapes, r#"<path d="{curve}"></path>"#);

        let (from, tip) = if heads.0 { (first.1, first.0) } else { path[path.len() - 1] };
        let back = from.sub(tip).scale(9.0 / from.distance_to(tip).max(0.1));
        let (base, side) = (tip.add(back), Point::new(-back.y, back.x).scale(0.35));
        let points = [tip, base.add(side), base.sub(side)].map(pair).join(" ");
        let _ = write!(self.shapes, r#"<polygon points="{points}" fill="currentColor"></polygon>"#);
    }

    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
