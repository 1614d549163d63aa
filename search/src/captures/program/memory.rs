//! What a path remembers: the choices that it has left open, and the places where it has been.
//!
//! Most attempts need a few frames and nothing else. Clearing more would be much of their time, so the
//! rest is made when it is first needed.

/// The frames that are cleared for each attempt, and all of them. The latter is a power of two.
const FIRST_FRAMES: usize = 16;
const FRAMES: usize = 128;
const PLACES: usize = 256;

/// What is needed to resume an operation, or for a save to undo it.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    /// Where the operation is in the program.
    pub pc: usize,
    /// The position or, for a save, the word that its slot held.
    pub at: usize,
    /// The least position to which a run may give back.
    pub floor: usize,
}

/// The arrays of a [`PathMemory`], which are apart so that its counts can stay in registers.
#[derive(Default)]
pub(super) struct PathRoom {
    first_frames: [Frame; FIRST_FRAMES],
    later_frames: Option<[Frame; FRAMES - FIRST_FRAMES]>,
    /// Each is an operation and a distance from the start, or 0. A place may drive another out, which
    /// is then only tried again.
    places: Option<[u32; PLACES]>,
}

/// Its stack forgets the oldest frames when it is full. A path that matches never needs them.
pub(super) struct PathMemory<'a> {
    room: &'a mut PathRoom,
    start: usize,
    depth: usize,
    /// The greatest depth so far.
    peak: usize,
}

impl<'a> PathMemory<'a> {
    #[inline(always)]
    pub fn new(room: &'a mut PathRoom, start: usize) -> Self {
        Self { room, start, depth: 0, peak: 0 }
    }

    #[inline(always)]
    pub fn push(&mut self, frame: Frame) {
        *self.room.frame(self.depth) = frame;
        self.depth += 1;
        self.peak = self.peak.max(self.depth);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Frame> {
        if self.depth == self.peak.saturating_sub(FRAMES) {
            return None;
        }
        self.depth -= 1;
        Some(*self.room.frame(self.depth))
    }

    /// Whether the stack has run out because it had forgotten a frame.
    #[inline(always)]
    pub fn has_lost_frames(&self) -> bool {
        self.depth > 0
    }

    /// Has [`is_new`](Self::is_new) take note of places from now on.
    #[inline(always)]
    pub fn remember_places(&mut self) {
        if self.room.places.is_none() {
            self.room.clear_places();
        }
    }

    /// False if an earlier path has been at this operation and position. It has failed, and so would
    /// this.
    #[inline(always)]
    pub fn is_new(&mut self, pc: usize, at: usize) -> bool {
        /// 2³² over the golden ratio, which spreads similar keys well.
        const MULTIPLIER: u32 = 0x9E37_79B1;
        let Some(places) = &mut self.room.places else { return true };
        let (Ok(pc), Ok(distance)) = (u16::try_from(pc + 1), u16::try_from(at - self.start)) else {
            return true;
        };
        let place = u32::from(pc) << 16 | u32::from(distance);
        let index = place.wrapping_mul(MULTIPLIER) >> (u32::BITS - PLACES.ilog2());
        core::mem::replace(&mut places[index as usize], place) != place
    }
}

impl PathRoom {
    #[inline(always)]
    fn frame(&mut self, depth: usize) -> &mut Frame {
        match depth % FRAMES {
            index @ ..FIRST_FRAMES => &mut self.first_frames[index],
            index => &mut self.later_frames()[index - FIRST_FRAMES],
        }
    }

    #[inline(never)]
    fn later_frames(&mut self) -> &mut [Frame; FRAMES - FIRST_FRAMES] {
        self.later_frames.get_or_insert_with(|| [Frame::default(); FRAMES - FIRST_FRAMES])
    }

    #[inline(never)]
    fn clear_places(&mut self) {
        self.places = Some([0; PLACES]);
    }
}
