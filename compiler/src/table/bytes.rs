//! Numbers and bits as the bytes that the runtime reads.

use crate::dfa::Graph;

/// Numbers as little-endian `u16`s.
pub fn u16_bytes(values: impl IntoIterator<Item = u16>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for value in values {
        bytes.extend_from_slice(&value.to_le_bytes());
    }
    bytes
}

/// Bits packed eight to a byte, the lowest first.
pub fn bit_set(bits: &[bool]) -> Vec<u8> {
    let pack = |eight: &[bool]| eight.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
    bits.chunks(8).map(pack).collect()
}

/// A bit for each state: whether it accepts.
pub fn accepting_bits(graph: &Graph) -> Vec<u8> {
    let mut bits = vec![0; graph.size().div_ceil(8)];
    for state in graph.live_states() {
        if graph.is_accepting(state) {
            bits[state.index() / 8] |= 1 << (state.index() % 8);
        }
    }
    bits
}
