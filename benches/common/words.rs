//! Random ASCII words of a pattern. Assertions are passed over, so a few of the words do not match.

use kleene_bench::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

/// A repeat takes up to this many rounds more than it must.
const EXTRA_ROUNDS: u32 = 8;

pub struct Words(Hir);

impl Words {
    pub fn new(pattern: &str) -> Self {
        let mut parser = regex_syntax::ParserBuilder::new().utf8(false).build();
        Self(parser.parse(pattern).expect("a valid pattern"))
    }

    pub fn draw(&self, rng: &mut Rng) -> String {
        let mut word = String::new();
        append(&self.0, rng, &mut word);
        word
    }
}

fn append(hir: &Hir, rng: &mut Rng, word: &mut String) {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => word.push_str(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(class) => word.extend(member(class, rng)),
        HirKind::Capture(group) => append(&group.sub, rng, word),
        HirKind::Concat(parts) => parts.iter().for_each(|part| append(part, rng, word)),
        HirKind::Alternation(parts) => append(&parts[rng.number(0..=parts.len() - 1)], rng, word),
        HirKind::Repetition(repeat) => {
            let max = repeat.max.unwrap_or(u32::MAX).min(repeat.min + EXTRA_ROUNDS);
            for _ in 0..rng.number(repeat.min as usize..=max as usize) {
                append(&repeat.sub, rng, word);
            }
        }
    }
}

/// An ASCII member, which is printable if any is.
fn member(class: &Class, rng: &mut Rng) -> Option<char> {
    let has = |&byte: &u8| match class {
        Class::Unicode(class) => class.iter().any(|r| (r.start()..=r.end()).contains(&byte.into())),
        Class::Bytes(class) => class.iter().any(|r| (r.start()..=r.end()).contains(&byte)),
    };
    let mut members: Vec<u8> = (b' '..=b'~').filter(has).collect();
    if members.is_empty() {
        members = (0..0x80).filter(has).collect();
    }
    (!members.is_empty()).then(|| rng.pick(&members).into())
}
