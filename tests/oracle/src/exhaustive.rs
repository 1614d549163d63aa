//! All small patterns, and all short strings.

/// Every pattern with up to `size` atoms and operators.
pub fn patterns(atoms: &[&str], repeats: &[&str], size: usize) -> Vec<String> {
    let wrappers: Vec<String> = repeats.iter().map(|repeat| format!("(X){repeat}")).collect();
    wrapped(atoms, &wrappers, size)
}

/// The same with any operators of one operand, each written with an `X` for that.
pub fn wrapped(atoms: &[&str], wrappers: &[impl AsRef<str>], size: usize) -> Vec<String> {
    let mut by_size: Vec<Vec<String>> = vec![Vec::new(), atoms.iter().map(|&a| a.into()).collect()];
    for size in 2..=size {
        let mut next = Vec::new();
        for inner in &by_size[size - 1] {
            next.extend(wrappers.iter().map(|wrapper| wrapper.as_ref().replace('X', inner)));
        }
        for left_size in 1..size - 1 {
            for left in &by_size[left_size] {
                for right in &by_size[size - 1 - left_size] {
                    next.extend([format!("{left}{right}"), format!("(?:{left}|{right})")]);
                }
            }
        }
        by_size.push(next);
    }
    let mut all = by_size.concat();
    all.sort();
    all.dedup();
    all
}

/// Every string of up to `len` pieces.
pub fn strings(pieces: &[&[u8]], len: usize) -> Vec<Vec<u8>> {
    let (mut all, mut start) = (vec![Vec::new()], 0);
    for _ in 0..len {
        let longer: Vec<_> = all[start..]
            .iter()
            .flat_map(|s| pieces.iter().map(move |p| [s, *p].concat()))
            .collect();
        start = all.len();
        all.extend(longer);
    }
    all
}
