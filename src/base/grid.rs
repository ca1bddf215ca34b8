//! Row-major arrays of any element, and borrowed windows into them.

use crate::base::error::Error;
use crate::base::memory::{count_small_blocks, require_array};
use std::ops::{Index, IndexMut, Range};

/// Up to `FILLED_ENTRIES` zeros are written explicitly, because `calloc` bypasses the thread's
/// cache of small blocks.
const FILLED_ENTRIES: usize = 128;
/// For more entries than `TRIED_ENTRIES` a fallible allocation is tried first, since `vec!` would
/// abort on failure.
const TRIED_ENTRIES: usize = 1 << 18;

/// An empty vector with room for `rows · cols` elements. Raises if the system has none.
#[inline]
pub fn reserve<T>(rows: usize, cols: usize) -> Vec<T> {
    if rows.saturating_mul(cols) <= FILLED_ENTRIES {
        require_array(rows * cols * size_of::<T>(), "a few entries");
        return Vec::with_capacity(rows * cols);
    }
    let mut data = Vec::new();
    reserve_more(&mut data, rows, cols);
    data
}

fn reserve_more<T>(data: &mut Vec<T>, rows: usize, cols: usize) {
    require_array(
        rows.saturating_mul(cols).saturating_mul(size_of::<T>()),
        format_args!("{rows} x {cols} entries"),
    );
    if rows.checked_mul(cols).is_none_or(|len| data.try_reserve_exact(len).is_err()) {
        Error::Memory(format!("not enough memory for {rows} x {cols} entries")).raise();
    }
    crate::base::os::prefer_huge_pages(data.spare_capacity_mut());
}

/// `Vec::push` that raises if the system has no room.
#[inline]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    if list.len() == list.capacity() {
        reserve_more(list, list.len().max(4), 1);
    }
    list.push(item);
}

/// `Iterator::collect` that raises if the system has no room. Each item may own a few small blocks.
pub fn collect<T>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let items = items.into_iter();
    let mut list = reserve(items.size_hint().0, 1);
    for item in items {
        count_small_blocks();
        push(&mut list, item);
    }
    list
}

/// An owned row-major array. `grid[i]` is row i.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Grid<T> {
    rows: usize,
    cols: usize,
    data: Vec<T>,
}

impl<T> Grid<T> {
    pub fn from_vec(rows: usize, cols: usize, data: Vec<T>) -> Self {
        assert_eq!(rows * cols, data.len());
        Self { rows, cols, data }
    }

    pub fn from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut data = reserve(rows, cols);
        for i in 0..rows {
            data.extend((0..cols).map(|j| entry(i, j)));
        }
        Self { rows, cols, data }
    }

    pub fn from_rows(
        cols: usize,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Self {
        let mut grid = Self::with_capacity(0, cols);
        for row in rows {
            grid.push_row(row);
        }
        grid
    }

    /// An empty grid with capacity for `rows` rows.
    pub fn with_capacity(rows: usize, cols: usize) -> Self {
        Self { rows: 0, cols, data: reserve(rows, cols) }
    }

    /// The rows of all `parts`, one part below the other.
    pub fn stack(cols: usize, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut whole = Self::with_capacity(0, cols);
        for part in parts {
            whole.append(part);
        }
        whole
    }

    pub fn append(&mut self, mut below: Self) {
        assert_eq!(below.cols, self.cols);
        if self.data.is_empty() {
            self.data = below.data;
        } else {
            if self.data.capacity() - self.data.len() < below.data.len() {
                // Growing by half at least keeps a run of small additions linear.
                self.reserve_rows(below.rows.max(self.rows / 2));
            }
            self.data.append(&mut below.data);
        }
        self.rows += below.rows;
    }

    pub fn reserve_rows(&mut self, rows: usize) {
        reserve_more(&mut self.data, rows, self.cols);
    }

    pub fn push_row(&mut self, row: impl IntoIterator<Item = T>) {
        self.data.extend(row);
        self.rows += 1;
        assert_eq!(self.rows * self.cols, self.data.len());
    }

    pub fn keep_rows(&mut self, rows: Range<usize>) {
        self.data.truncate(rows.end * self.cols);
        self.data.drain(..rows.start * self.cols);
        self.rows = rows.len();
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn cols(&self) -> usize {
        self.cols
    }

    pub fn entries(&self) -> &[T] {
        &self.data
    }

    pub fn entries_mut(&mut self) -> &mut [T] {
        &mut self.data
    }

    pub fn into_entries(self) -> Vec<T> {
        self.data
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator + Clone {
        (0..self.rows).map(|i| &self[i])
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        self.data.chunks_mut(self.cols.max(1))
    }

    /// The columns in bands of `width`, each as its part of every row.
    pub fn column_bands(&mut self, width: usize) -> Vec<Vec<&mut [T]>> {
        let mut bands = Vec::from_iter(pieces(self.cols, width).map(|_| reserve(self.rows, 1)));
        for row in self.iter_mut() {
            for (band, part) in bands.iter_mut().zip(row.chunks_mut(width)) {
                band.push(part);
            }
        }
        bands
    }

    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Grid<U> {
        let mut data = reserve(self.rows, self.cols);
        data.extend(self.data.iter().map(convert));
        Grid { rows: self.rows, cols: self.cols, data }
    }

    /// Two different rows at once.
    pub fn row_pair(&mut self, i: usize, j: usize) -> (&mut [T], &mut [T]) {
        let span = |row: usize| row * self.cols..(row + 1) * self.cols;
        self.data.get_disjoint_mut([span(i), span(j)]).expect("two rows of the grid").into()
    }

    pub fn swap_rows(&mut self, i: usize, j: usize) {
        if i != j {
            let (first, second) = self.row_pair(i, j);
            first.swap_with_slice(second);
        }
    }

    /// Row `i`, and the `cols` of the rows `above`, which all come before it.
    pub fn row_below(
        &mut self,
        i: usize,
        above: Range<usize>,
        cols: Range<usize>,
    ) -> (&mut [T], View<'_, T>) {
        let (head, tail) = self.data.split_at_mut(i * self.cols);
        (&mut tail[..self.cols], View::new(head, i, self.cols).part(above, cols))
    }

    pub fn view(&self) -> View<'_, T> {
        View::new(&self.data, self.rows, self.cols)
    }

    pub fn part(&self, rows: Range<usize>, cols: Range<usize>) -> View<'_, T> {
        self.view().part(rows, cols)
    }

    pub fn view_mut(&mut self) -> ViewMut<'_, T> {
        ViewMut { data: &mut self.data, rows: self.rows, cols: self.cols, stride: self.cols }
    }

    pub fn part_mut(&mut self, rows: Range<usize>, cols: Range<usize>) -> ViewMut<'_, T> {
        assert!(rows.end <= self.rows && cols.end <= self.cols);
        let start = (rows.start * self.cols + cols.start).min(self.data.len());
        let data = &mut self.data[start..];
        ViewMut { data, rows: rows.len(), cols: cols.len(), stride: self.cols }
    }
}

impl<T: Clone + Default> Grid<T> {
    pub fn zeros(rows: usize, cols: usize) -> Self {
        // `vec!` gets plain zeros from the system untouched, so that the threads which fill them
        // take the page faults.
        if rows.saturating_mul(cols) <= FILLED_ENTRIES {
            let mut data = std::hint::black_box(Vec::with_capacity(rows * cols));
            data.resize_with(rows * cols, T::default);
            return Self { rows, cols, data };
        } else if rows.saturating_mul(cols) > TRIED_ENTRIES {
            drop(std::hint::black_box(reserve::<T>(rows, cols)));
        }
        let mut data = vec![T::default(); rows * cols];
        crate::base::os::prefer_huge_pages(&mut data);
        Self { rows, cols, data }
    }

    /// Appends `count` rows of zeros, and returns their entries.
    pub fn push_zero_rows(&mut self, count: usize) -> &mut [T] {
        let start = self.data.len();
        if self.data.capacity() - start < count * self.cols {
            self.reserve_rows(count.max(self.rows / 2));
        }
        self.rows += count;
        self.data.resize(self.rows * self.cols, T::default());
        &mut self.data[start..]
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn(self.cols, self.rows, |i, j| self.data[j * self.cols + i].clone())
    }

    /// The submatrix on the given rows and columns, in the given order.
    pub fn select(&self, rows: &[usize], cols: &[usize]) -> Self {
        Self::from_fn(rows.len(), cols.len(), |i, j| self[rows[i]][cols[j]].clone())
    }

    pub fn select_rows(&self, rows: &[usize]) -> Self {
        Self::from_fn(rows.len(), self.cols, |i, j| self[rows[i]][j].clone())
    }

    pub fn select_cols(&self, cols: &[usize]) -> Self {
        Self::from_fn(self.rows, cols.len(), |i, j| self[i][cols[j]].clone())
    }
}

impl<T: Clone> Clone for Grid<T> {
    fn clone(&self) -> Self {
        self.map(T::clone)
    }
}

impl<T> Index<usize> for Grid<T> {
    type Output = [T];
    #[inline]
    fn index(&self, i: usize) -> &[T] {
        &self.data[i * self.cols..][..self.cols]
    }
}

impl<T> IndexMut<usize> for Grid<T> {
    #[inline]
    fn index_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.data[i * self.cols..][..self.cols]
    }
}

/// A rectangle of a grid: row i starts at `data[i * stride]`.
pub struct View<'a, T> {
    pub data: &'a [T],
    pub rows: usize,
    pub cols: usize,
    pub stride: usize,
}

impl<T> Clone for View<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for View<'_, T> {}

impl<'a, T> View<'a, T> {
    pub fn new(data: &'a [T], rows: usize, cols: usize) -> Self {
        Self { data, rows, cols, stride: cols }
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &'a [T] {
        &self.data[(i * self.stride).min(self.data.len())..][..self.cols]
    }

    pub fn part(self, rows: Range<usize>, cols: Range<usize>) -> Self {
        assert!(rows.end <= self.rows && cols.end <= self.cols);
        let start = (rows.start * self.stride + cols.start).min(self.data.len());
        Self { data: &self.data[start..], rows: rows.len(), cols: cols.len(), stride: self.stride }
    }
}

/// A rectangle of a grid that may be written.
pub struct ViewMut<'a, T> {
    pub data: &'a mut [T],
    pub rows: usize,
    pub cols: usize,
    pub stride: usize,
}

impl<'a, T> ViewMut<'a, T> {
    #[inline(always)]
    pub fn row(&mut self, i: usize) -> &mut [T] {
        let start = (i * self.stride).min(self.data.len());
        &mut self.data[start..][..self.cols]
    }

    pub fn view(&self) -> View<'_, T> {
        View { data: self.data, rows: self.rows, cols: self.cols, stride: self.stride }
    }

    pub fn reborrow(&mut self) -> ViewMut<'_, T> {
        ViewMut { data: self.data, rows: self.rows, cols: self.cols, stride: self.stride }
    }

    pub fn skip_cols(self, count: usize) -> Self {
        let start = count.min(self.data.len());
        Self { data: &mut self.data[start..], cols: self.cols - count, ..self }
    }

    /// The first `rows` rows, and the others.
    pub fn split_rows(self, rows: usize) -> (Self, Self) {
        let (top, bottom) = self.data.split_at_mut((rows * self.stride).min(self.data.len()));
        let part = |data, rows| Self { data, rows, cols: self.cols, stride: self.stride };
        (part(top, rows), part(bottom, self.rows - rows))
    }

    /// Bands of `height` rows, each with the index of its first row.
    pub fn bands(mut self, height: usize) -> Vec<(usize, Self)> {
        let mut bands = Vec::new();
        while self.rows > height {
            let (band, rest) = self.split_rows(height);
            bands.push((bands.len() * height, band));
            self = rest;
        }
        bands.push((bands.len() * height, self));
        bands
    }
}

/// The indices below `len` that are not in `taken`, in increasing order.
pub fn complement(len: usize, taken: &[usize]) -> Vec<usize> {
    let mut free = vec![true; len];
    for &i in taken.iter() {
        free[i] = false;
    }
    (0..len).filter(|&i| free[i]).collect()
}

/// The sign of the permutation that takes i to `permutation[i]`.
pub fn permutation_sign(mut permutation: Vec<usize>) -> i64 {
    let mut sign = 1;
    for i in 0..permutation.len() {
        while permutation[i] != i {
            let home = permutation[i];
            permutation.swap(i, home);
            sign = -sign;
        }
    }
    sign
}

/// `0..len` in consecutive pieces of at most `size`.
pub fn pieces(len: usize, size: usize) -> impl DoubleEndedIterator<Item = Range<usize>> {
    (0..len)
        .step_by(size.max(1))
        .map(move |start| start..len.min(start.saturating_add(size.max(1))))
}
