//! Is H the normal form of A? If not, why?

use super::reduction::Reducer;
use super::route;
use crate::error::Result;
use crate::exact::{Echelon, matrix_product};
use crate::grid::complement;
use crate::matrix::{Int, Matrix, Sparse};
use crate::options::{Convention, Options};
use crate::runtime::{self, Context};

/// The answer of [`verify`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// H is the normal form, and U, if given, a transform for it.
    Correct,
    /// The first fault found, in words. Rows and columns count from 0.
    Wrong(String),
}

/// Checks that `h` is the normal form of `a`, with or without its zero vectors, whichever tool
/// computed it.
///
/// With a transform `u`, it also checks that `u` gives `h` and is unimodular (or, if `h` lacks its
/// zero vectors, that `h` generates every vector of `a`). That takes a product and determinants in
/// place of a normal form.
pub fn verify(a: &Matrix, h: &Matrix, u: Option<&Matrix>, options: &Options) -> Result<Verdict> {
    let convention = options.convention;
    runtime::run(options, |cx| {
        let shapes = format!("A is {} and H is {}", a.shape(), h.shape());
        let (a, h) = (a.to_standard(convention), h.to_standard(convention));
        let check = Check { cx, convention, a: &a, h: &h };
        let outcome = check.shape(&shapes).and_then(|basis| match u {
            Some(u) => check.transform(&basis, u),
            None => check.lattice(&basis),
        });
        Ok(outcome.map_or_else(Verdict::Wrong, |()| Verdict::Correct))
    })
}

/// A and H in the default convention; faults are told in the caller's.
struct Check<'a> {
    cx: Context<'a>,
    convention: Convention,
    a: &'a Matrix,
    h: &'a Matrix,
}

impl Check<'_> {
    fn vector(&self, i: usize, of: &Matrix) -> String {
        format!("{} {}", self.convention.vector(), self.convention.index(i, of.rows()))
    }

    fn place(&self, i: usize, j: usize) -> String {
        let (i, j) =
            (self.convention.index(i, self.h.rows()), self.convention.index(j, self.h.cols()));
        if self.convention.by_columns() { format!("({j}, {i})") } else { format!("({i}, {j})") }
    }

    /// The nonzero rows of H, if it is in normal form.
    fn shape(&self, shapes: &str) -> Result<Sparse, String> {
        let h = self.h.to_sparse();
        let has_zero_rows = h.rows.iter().any(Vec::is_empty);
        if self.a.cols() != h.cols
            || h.rows.len() > self.a.rows()
            || has_zero_rows && h.rows.len() < self.a.rows()
        {
            return Err(format!("the shapes do not match: {shapes}"));
        }
        let mut pivots: Vec<Option<&Int>> = vec![None; h.cols];
        for (i, row) in h.rows.iter().enumerate() {
            let Some((j, pivot)) = row.first() else { continue };
            if i > 0 && h.rows[i - 1].first().is_none_or(|(before, _)| before >= j) {
                let (this, before) = (self.vector(i, self.h), self.vector(i - 1, self.h));
                return Err(format!("{before} and {this} of H are not in echelon order"));
            }
            if pivot.is_negative() {
                return Err(format!("the pivot at {} is negative", self.place(i, *j)));
            }
            pivots[*j] = Some(pivot);
        }
        for (i, row) in h.rows.iter().enumerate() {
            let unreduced = |(j, x): &&(usize, Int)| {
                pivots[*j].is_some_and(|pivot| x.is_negative() || x >= pivot)
            };
            if let Some((j, _)) = row.iter().skip(1).find(unreduced) {
                return Err(format!(
                    "the entry at {} is not reduced into [0, pivot)",
                    self.place(i, *j)
                ));
            }
        }
        Ok(h.without_zero_rows())
    }

    fn lattice(&self, basis: &Sparse) -> Result<(), String> {
        let form = route::form(self.cx, self.a);
        if form == *basis {
            return Ok(());
        }
        if form.rows.len() != basis.rows.len() {
            return Err(format!(
                "A has rank {} and H has rank {}",
                form.rows.len(),
                basis.rows.len()
            ));
        }
        match Reducer::first_outside(self.cx, &form, self.h) {
            Some(i) => Err(format!("{} of H is not in the lattice of A", self.vector(i, self.h))),
            // Two different normal forms cannot generate each other.
            None => self.generates_a(basis),
        }
    }

    fn generates_a(&self, basis: &Sparse) -> Result<(), String> {
        let outside = Reducer::first_outside(self.cx, basis, self.a);
        outside.map_or(Ok(()), |i| {
            Err(format!("{} of A is not in the lattice of H", self.vector(i, self.a)))
        })
    }

    fn transform(&self, basis: &Sparse, u: &Matrix) -> Result<(), String> {
        let (shape, u) = (u.shape(), u.to_standard(self.convention));
        if (u.rows(), u.cols()) != (self.h.rows(), self.a.rows()) {
            return Err(format!("a {shape} transform cannot take A to H"));
        }
        let product = matrix_product(self.cx, &u, self.a);
        for i in 0..self.h.rows() {
            if let Some(j) = product.row(i).zip(self.h.row(i)).position(|(x, y)| x != y) {
                return Err(format!(
                    "the product of U and A differs from H at {}",
                    self.place(i, j)
                ));
            }
        }
        if u.rows() < u.cols() {
            return self.generates_a(basis);
        }
        self.is_unimodular(basis, &u).then_some(()).ok_or_else(|| "U is not unimodular".to_owned())
    }

    /// U's own determinant is slow to prove, since its entries are long and it is 1. But take a
    /// nonsingular minor B of A in H's pivot columns, and the corner V of U in H's zero rows and the
    /// rows of A outside B. From UA = H follows |det U · det B| = Π pivots · |det V|.
    fn is_unimodular(&self, basis: &Sparse, u: &Matrix) -> bool {
        let (cx, rank, a) = (self.cx, basis.rows.len(), self.a.dense());
        let Echelon { rows, pivots, mut system, .. } = Echelon::new(cx, &a);
        if pivots != basis.pivots() {
            return false;
        }
        let others = complement(a.rows(), &rows);
        let in_corner = |(j, x): (usize, &Int)| Some((others.binary_search(&j).ok()?, x.clone()));
        let corner = (rank..u.rows()).map(|i| u.row_nonzeros(i).filter_map(in_corner).collect());
        let corner = route::form(cx, &Sparse { cols: others.len(), rows: corner.collect() }.into());
        let right = &basis.pivot_product() * &corner.pivot_product();
        corner.rows.len() == others.len() && system.determinant(cx).abs() == right
    }
}
