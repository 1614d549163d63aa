//! Which ends of groups need a tag, and which lie at a constant distance from another.

use kleene_runtime::generated::Groups;
use regex_syntax::hir::{Hir, HirKind};

use crate::Arena;
use crate::search::spine::{Vertebra, fixed_len, nodes, spine};

/// A position, as a distance from a base.
#[derive(Clone, Copy)]
struct Place {
    /// 0 is the start of the match, 1 its end, and the tags follow.
    base: u32,
    offset: i32,
}

pub struct GroupLayout {
    names: Vec<String>,
    places: Vec<Place>,
    /// For each slot, the tag that it records.
    pub tags: Vec<Option<u32>>,
    pub tag_count: u32,
}

impl GroupLayout {
    pub fn new(hir: &Hir) -> Self {
        let mut names = vec![String::new()];
        for node in nodes(hir) {
            if let HirKind::Capture(group) = node.kind() {
                names.resize(names.len().max(group.index as usize + 1), String::new());
                names[group.index as usize] = group.name.as_deref().unwrap_or_default().into();
            }
        }
        let slots = 2 * names.len();
        let mut layout = Self { names, places: Vec::new(), tags: vec![None; slots], tag_count: 0 };
        let mut places = vec![None; slots];
        let whole = [Vertebra::Slot(0)].into_iter().chain(spine(hir)).chain([Vertebra::Slot(1)]);
        // A spine is passed whole or not at all, and so is each inside a repeat or an alternative.
        let mut spines = vec![whole.collect::<Vec<_>>()];
        while let Some(spine_of_node) = spines.pop() {
            let (mut stretch, mut offset) = (Vec::new(), 0);
            for vertebra in spine_of_node {
                match vertebra {
                    Vertebra::Slot(slot) => stretch.push((slot, offset)),
                    Vertebra::Part(part) => {
                        if part.properties().explicit_captures_len() > 0 {
                            spines.extend(part.kind().subs().iter().map(spine));
                        }
                        match fixed_len(part)
                            .and_then(|len| i32::try_from(len).ok()?.checked_add(offset))
                        {
                            Some(further) => offset = further,
                            None => layout.place(&std::mem::take(&mut stretch), &mut places),
                        }
                    }
                }
            }
            layout.place(&stretch, &mut places);
        }
        // A group inside `(x){0}` is in no spine. It gets a tag that nothing records.
        let unset = Place { base: 2 + layout.tag_count, offset: 0 };
        layout.tag_count += u32::from(places.iter().any(Option::is_none));
        layout.places = places.into_iter().map(|place| place.unwrap_or(unset)).collect::<Vec<_>>();
        layout
    }

    /// Places slots that are at constant distances from each other.
    fn place(&mut self, stretch: &[(usize, i32)], places: &mut [Option<Place>]) {
        let Some(&(slot, origin)) = stretch.iter().find(|(slot, _)| *slot < 2).or(stretch.first())
        else {
            return;
        };
        let base = if slot < 2 { slot as u32 } else { 2 + self.tag_count };
        if slot >= 2 {
            self.tags[slot] = Some(self.tag_count);
            self.tag_count += 1;
        }
        for &(slot, offset) in stretch {
            places[slot] = Some(Place { base, offset: offset - origin });
        }
    }

    pub fn groups<'a>(&self, hir: &Hir, is_whole: bool, arena: &'a Arena) -> Groups<'a> {
        let slots = self
            .places
            .iter()
            .flat_map(|place| [place.base.to_le_bytes(), place.offset.to_le_bytes()]);
        Groups {
            names: arena.collect(self.names.iter().map(|name| arena.str(name))),
            static_len: hir.properties().static_explicit_captures_len().map(|len| len as u32 + 1),
            slots: arena.slice(slots.collect::<Vec<_>>().as_flattened()),
            tags: self.tag_count,
            tagger: None,
            is_whole,
        }
    }
}
