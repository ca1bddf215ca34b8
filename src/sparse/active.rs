//! The nodes that a sweep has reached and not yet left.

/// A set that gives up its members in increasing order. While it does, only larger ones may join.
///
/// One bit stands for each member and one for each word of those, so that a sweep which reaches few
/// nodes skips 4,096 others at a time.
pub struct Active {
    members: Vec<u64>,
    occupied: Vec<u64>,
    /// No member lies before this word of `occupied`.
    cursor: usize,
}

impl Active {
    pub fn new(len: usize) -> Self {
        let words = len.div_ceil(64);
        Self { members: vec![0; words], occupied: vec![0; words.div_ceil(64)], cursor: 0 }
    }

    #[inline(always)]
    pub fn insert(&mut self, node: usize) {
        self.members[node / 64] |= 1 << (node % 64);
        self.occupied[node / 4096] |= 1 << (node / 64 % 64);
    }

    /// Removes the least member. After `None`, any node may join again.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<usize> {
        while let Some(occupied) = self.occupied.get_mut(self.cursor) {
            if *occupied == 0 {
                self.cursor += 1;
                continue;
            }
            let word = 64 * self.cursor + occupied.trailing_zeros() as usize;
            let members = &mut self.members[word];
            let node = 64 * word + members.trailing_zeros() as usize;
            *members &= *members - 1;
            *occupied &= *occupied - u64::from(*members == 0);
            return Some(node);
        }
        self.cursor = 0;
        None
    }
}
