//! Seeded texts of about a megabyte, too long for a branch predictor to learn.

use kleene_bench::Rng;

const LEN: usize = 1_000_000;
const LOWER_CASE: &[u8] = b"abcdefghijklmnopqrstuvwxyz";

fn word(rng: &mut Rng) -> String {
    rng.word(LOWER_CASE, 2..=9)
}

fn sentence(rng: &mut Rng) -> String {
    rng.joined(" ", 1..=8, |rng| match rng.number(0..=39) {
        0 => rng.word_in('à'..='ö', 1..=1) + &word(rng),
        1 => format!(r#"\"{}\""#, word(rng)),
        _ => word(rng),
    })
}

fn number(rng: &mut Rng) -> String {
    let digits = rng.number(1..=6) as u32;
    let whole = rng.number(0..=10_usize.pow(digits));
    if rng.one_in(4) { format!("{whole}.{}", rng.number(0..=9999)) } else { whole.to_string() }
}

fn fill(mut piece: impl FnMut() -> String) -> String {
    let mut text = String::new();
    while text.len() < LEN {
        text.push_str(&piece());
    }
    text
}

#[derive(Clone, Copy)]
pub enum Layout {
    Indented,
    Minified,
}

/// Nested objects and arrays, one after another.
pub fn json(rng: &mut Rng, layout: Layout) -> String {
    fill(|| json_value(rng, layout, 0) + "\n")
}

fn json_value(rng: &mut Rng, layout: Layout, depth: usize) -> String {
    let (line, space) = match layout {
        Layout::Indented => (format!("\n{}", "  ".repeat(depth)), " "),
        Layout::Minified => (String::new(), ""),
    };
    let inner = format!("{line}{space}{space}");
    let separator = format!(",{inner}");
    let value = |rng: &mut Rng| json_value(rng, layout, depth + 1);
    match if depth == 0 { 0 } else { rng.number(if depth < 4 { 0..=9 } else { 2..=9 }) } {
        0 => {
            let member = |rng: &mut Rng| format!("\"{}\":{space}{}", word(rng), value(rng));
            format!("{{{inner}{}{line}}}", rng.joined(&separator, 2..=8, member))
        }
        1 => format!("[{inner}{}{line}]", rng.joined(&separator, 1..=6, value)),
        2..=5 => format!("\"{}\"", sentence(rng)),
        6..=8 => number(rng),
        _ => rng.pick(&["true", "false", "null"]).into(),
    }
}

/// Functions in the language, in which one name in `foreign_one_in` is not ASCII.
pub fn program(rng: &mut Rng, foreign_one_in: usize) -> String {
    let name = |rng: &mut Rng| match (rng.one_in(foreign_one_in), rng.number(0..=3)) {
        (true, 0) => rng.word_in('一'..='龥', 1..=4),
        (true, 1) => rng.word_in('α'..='ω', 1..=6),
        (true, _) => rng.word_in('а'..='я', 3..=10),
        (false, 0) => rng.word(LOWER_CASE, 1..=2),
        (false, _) => rng.joined("_", 1..=2, word),
    };
    let names: Vec<String> = (0..500).map(|_| name(rng)).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    fill(|| expand(rng, "pub fn N(N: N, N: &mut N) -> N {B}\n\n", &names, 0))
}

const STATEMENTS: [&str; 14] = [
    "let N = E;",
    "let mut N: N = E;",
    "const N = new N(E);",
    "N.N(E, E);",
    "N += E;",
    "this.N = await N::N(E);",
    "return E;",
    "// S",
    "if E { break; } else { continue; }",
    "if E {B}",
    "for N in E..E {B}",
    "while E {B}",
    "match N { null => throw E, N => E }",
    "try {B} catch N {B}",
];
const EXPRESSIONS: [&str; 14] = [
    "N", "N", "N", "D", "D", "\"S\"", "N.N", "N(E)", "N[E]", "N + E", "N == E", "!N && E", "true",
    "N as N",
];

/// Writes a template out. Its capitals stand for a name, digits, a sentence, an expression or a block.
fn expand(rng: &mut Rng, template: &str, names: &[&str], depth: usize) -> String {
    let mut text = String::new();
    for c in template.chars() {
        match c {
            'N' => text.push_str(rng.pick(names)),
            'D' => text.push_str(&number(rng)),
            'S' => text.push_str(&sentence(rng)),
            'E' => {
                let expression = rng.pick(&EXPRESSIONS);
                text.push_str(&expand(rng, expression, names, depth));
            }
            'B' => {
                let indent = "    ".repeat(depth);
                for _ in 0..rng.number(1..=6) {
                    // The first nine have no block.
                    let statement =
                        rng.pick(if depth < 3 { &STATEMENTS } else { &STATEMENTS[..9] });
                    text += &format!("\n{indent}    {}", expand(rng, statement, names, depth + 1));
                }
                text += &format!("\n{indent}");
            }
            _ => text.push(c),
        }
    }
    text
}
