//! What a caller may choose.

use super::stage::Stage;
use crate::base::error::{Error, Result};
use crate::runtime::tuning::Tuning;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

/// Whether rows or columns are the vectors, and which triangle the form fills.
///
/// In all four, pivots are positive and the entries reduced against a pivot lie in `[0, pivot)`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Convention {
    /// H = UA, upper triangular, zero rows last: FLINT, Sage, Magma, Maple, Mathematica.
    #[default]
    RowUpper,
    /// H = AU, lower triangular, zero columns last: Micciancio and Warinschi.
    ColumnLower,
    /// H = AU, upper triangular, zero columns first: PARI, SymPy.
    ColumnUpper,
    /// H = UA, lower triangular, zero rows first: NTL.
    RowLower,
}

impl Convention {
    /// All of them.
    pub const ALL: &[Self] =
        &[Self::RowUpper, Self::ColumnLower, Self::ColumnUpper, Self::RowLower];

    /// The name that Python and the command line take.
    ///
    /// ```
    /// assert_eq!(hnf::Convention::ColumnUpper.name(), "column-upper");
    /// ```
    pub fn name(self) -> &'static str {
        match self {
            Self::RowUpper => "row-upper",
            Self::ColumnLower => "column-lower",
            Self::ColumnUpper => "column-upper",
            Self::RowLower => "row-lower",
        }
    }

    /// Whether the vectors are the columns.
    ///
    /// ```
    /// assert!(hnf::Convention::ColumnUpper.by_columns());
    /// ```
    pub fn by_columns(self) -> bool {
        matches!(self, Self::ColumnLower | Self::ColumnUpper)
    }

    /// What messages call a vector.
    pub(crate) fn vector(self) -> &'static str {
        if self.by_columns() { "column" } else { "row" }
    }

    /// The caller's index for index i, of `len`, in the default convention.
    pub(crate) fn index(self, i: usize, len: usize) -> usize {
        if self.reversed() { len - 1 - i } else { i }
    }

    /// As [`Convention::index`], for an increasing list of indices. The result is increasing too.
    pub(crate) fn indices(self, mut list: Vec<usize>, len: usize) -> Vec<usize> {
        for i in list.iter_mut() {
            *i = self.index(*i, len);
        }
        list.sort_unstable();
        list
    }

    /// A list with an item for each vector, from the default convention's order to the caller's.
    pub(crate) fn order<T>(self, mut list: Vec<T>) -> Vec<T> {
        if self.reversed() {
            list.reverse();
        }
        list
    }

    /// The convention with the same vectors that keeps their order and that of their entries.
    pub(crate) fn unreversed(self) -> Self {
        if self.by_columns() { Self::ColumnLower } else { Self::RowUpper }
    }

    /// Whether a vector's pivot is its last nonzero entry, not its first.
    pub(crate) fn reversed(self) -> bool {
        matches!(self, Self::ColumnUpper | Self::RowLower)
    }
}

/// How the normal form is computed. All give the same matrix.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Chooses by the shape, the sparsity and the entries of the matrix.
    #[default]
    Auto,
    /// Extended-gcd elimination. Its numbers can grow exponentially: keep it for small matrices.
    Basic,
    /// Elimination modulo the determinant, by Domich, Kannan and Trotter.
    ModuloDeterminant,
    /// The linear-space algorithm of Micciancio and Warinschi.
    LinearSpace,
    /// Their heuristic algorithm, from the gcd of two determinants. Only its speed is heuristic.
    Heuristic,
}

impl Algorithm {
    /// All of them.
    pub const ALL: &[Self] =
        &[Self::Auto, Self::Basic, Self::ModuloDeterminant, Self::LinearSpace, Self::Heuristic];

    /// The name that Python and the command line take.
    ///
    /// ```
    /// assert_eq!(hnf::Algorithm::LinearSpace.name(), "linear-space");
    /// ```
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Basic => "basic",
            Self::ModuloDeterminant => "modulo-determinant",
            Self::LinearSpace => "linear-space",
            Self::Heuristic => "heuristic",
        }
    }
}

/// How [`short_basis`](crate::short_basis) finds its basis B of generators A of rank d. ‖A‖ is the
/// length of the longest vector, and |A| the largest entry.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BasisMethod {
    /// The fastest method with ‖B‖ ≤ d‖A‖.
    #[default]
    Auto,
    /// Li and Nguyen's HNF-based algorithm with loose reduction: ‖B‖ ≤ d‖A‖ and ‖B*‖ ≤ ‖A*‖.
    Loose,
    /// After Cai and Nerurkar, and Micciancio and Goldwasser: size-reduced, with ‖B‖ ≤ √d‖A‖.
    SizeReduced,
    /// Li and Nguyen's Euclid-swaps: the same bound without a normal form.
    Xgcd,
    /// Li's B = CA. For n = d + 1 generators C has at most n(1 + log₂ n) nonzero entries, and
    /// |C| ≤ n⁴|A|². Further generators join one by one, and each can double the entries' length.
    SparseGenerator,
    /// The same with a dense C and |C| ≤ n²|A|.
    DenseGenerator,
    /// Li's second method for further generators: the kernel of several augmentation vectors.
    Augmentation,
    /// Random compression to d + 1 generators, certified, and then the sparse generator.
    Compression,
}

impl BasisMethod {
    /// All of them.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Loose,
        Self::SizeReduced,
        Self::Xgcd,
        Self::SparseGenerator,
        Self::DenseGenerator,
        Self::Augmentation,
        Self::Compression,
    ];

    /// The name that Python and the command line take.
    ///
    /// ```
    /// assert_eq!(hnf::BasisMethod::SizeReduced.name(), "size-reduced");
    /// ```
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Loose => "loose",
            Self::SizeReduced => "size-reduced",
            Self::Xgcd => "xgcd",
            Self::SparseGenerator => "sparse-generator",
            Self::DenseGenerator => "dense-generator",
            Self::Augmentation => "augmentation",
            Self::Compression => "compression",
        }
    }
}

/// Which basis [`kernel`](crate::kernel) gives.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KernelBasis {
    /// The Hermite normal form.
    #[default]
    NormalForm,
    /// A size-reduced basis.
    SizeReduced,
    /// For n integers v: at most n(1 + log₂ n) nonzero entries, none above max |v_i|².
    Sparse,
    /// For n integers v: no entry above max |v_i|.
    Bounded,
    /// Whichever is cheapest. For a sparse matrix it can be far smaller than the normal form.
    Cheapest,
}

impl KernelBasis {
    /// All of them.
    pub const ALL: &[Self] =
        &[Self::NormalForm, Self::SizeReduced, Self::Sparse, Self::Bounded, Self::Cheapest];

    /// The name that Python and the command line take.
    ///
    /// ```
    /// assert_eq!(hnf::KernelBasis::Cheapest.name(), "cheapest");
    /// ```
    pub fn name(self) -> &'static str {
        match self {
            Self::NormalForm => "normal-form",
            Self::SizeReduced => "size-reduced",
            Self::Sparse => "sparse",
            Self::Bounded => "bounded",
            Self::Cheapest => "cheapest",
        }
    }
}

/// The δ and η of LLL.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Quality {
    pub delta: f64,
    pub eta: f64,
}

impl Default for Quality {
    fn default() -> Self {
        Self { delta: 0.99, eta: 0.51 }
    }
}

impl Quality {
    pub fn checked(self) -> Result<Self> {
        let Self { delta, eta } = self;
        if !(delta > 0.25 && delta < 1.0) {
            Err(Error::Argument(format!("delta must be above 0.25 and below 1, not {delta}")))
        } else if !(eta >= 0.5 && eta * eta + f64::EPSILON < delta) {
            Err(Error::Argument(format!(
                "eta must be at least 0.5 and below the square root of delta = {delta}, not {eta}; its default is 0.51"
            )))
        } else {
            Ok(self)
        }
    }
}

/// Receives a stage's nesting depth, its description and its duration.
pub(crate) type Trace = dyn Fn(usize, &str, Duration) + Send + Sync;

/// Receives a stage that starts, after its nesting depth.
pub(crate) type Announcement = dyn Fn(usize, Stage) + Send + Sync;

/// Receives the running stage and the fraction of it that is done, and may stop the job.
pub(crate) type Progress = dyn Fn(&str, Option<f64>) -> ControlFlow<()> + Send + Sync;

/// The settings of an operation.
///
/// ```
/// use hnf::{Convention, Options};
/// let options = Options::new().convention(Convention::ColumnUpper).threads(1);
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    pub(crate) convention: Convention,
    pub(crate) algorithm: Algorithm,
    pub(crate) basis_method: BasisMethod,
    pub(crate) kernel_basis: KernelBasis,
    pub(crate) drop_zero_vectors: bool,
    pub(crate) quality: Quality,
    pub(crate) reduced: bool,
    pub(crate) keep_orientation: bool,
    pub(crate) threads: usize,
    pub(crate) determinant_multiple: Option<rug::Integer>,
    pub(crate) trace: Option<Arc<Trace>>,
    pub(crate) on_stage: Option<Arc<Announcement>>,
    pub(crate) progress: Option<Arc<Progress>>,
    /// Progress is reported without the names of stages, which take time to write down.
    pub(crate) skips_stages: bool,
    pub(crate) tuning: Tuning,
}

impl Options {
    /// The defaults.
    ///
    /// ```
    /// assert_eq!(hnf::rank(&"[[1 2]]".parse()?, &hnf::Options::new())?, 1);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes over the threads and callbacks of `other`.
    pub(crate) fn set_execution(&mut self, other: &Self) {
        (self.threads, self.trace, self.progress) =
            (other.threads, other.trace.clone(), other.progress.clone());
        self.on_stage = other.on_stage.clone();
    }

    /// Sets the convention of all arguments and results.
    ///
    /// ```
    /// let as_in_pari = hnf::Options::new().convention(hnf::Convention::ColumnUpper);
    /// assert_eq!(hnf::compute(&"[[2 3] [5 6]]".parse()?, &as_in_pari)?.to_i64()?, [3, 1, 0, 1]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn convention(self, convention: Convention) -> Self {
        Self { convention, ..self }
    }

    /// Sets the algorithm for the normal form.
    ///
    /// ```
    /// let options = hnf::Options::new().algorithm(hnf::Algorithm::LinearSpace);
    /// assert_eq!(hnf::compute(&"[[2 4] [6 8]]".parse()?, &options)?.to_i64()?, [2, 0, 0, 4]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets the method for short bases and generators.
    ///
    /// ```
    /// let options = hnf::Options::new().basis_method(hnf::BasisMethod::SizeReduced);
    /// assert_eq!(hnf::short_basis(&"[[2 0] [8 3]]".parse()?, &options)?.to_i64()?, [2, 0, 0, 3]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn basis_method(self, basis_method: BasisMethod) -> Self {
        Self { basis_method, ..self }
    }

    /// Sets the kind of basis that a kernel has.
    ///
    /// ```
    /// let options = hnf::Options::new().kernel_basis(hnf::KernelBasis::Bounded);
    /// assert_eq!(hnf::kernel(&"[[6] [10] [15]]".parse()?, &options)?.rows(), 2);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn kernel_basis(self, kernel_basis: KernelBasis) -> Self {
        Self { kernel_basis, ..self }
    }

    /// Leaves the zero vectors out of a normal form, which otherwise has the shape of the input.
    ///
    /// ```
    /// let options = hnf::Options::new().drop_zero_vectors(true);
    /// assert_eq!(hnf::compute(&"[[4] [6]]".parse()?, &options)?.to_i64()?, [2]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn drop_zero_vectors(self, drop_zero_vectors: bool) -> Self {
        Self { drop_zero_vectors, ..self }
    }

    /// Sets what LLL-reduced means: every |μ| is at most η, and ‖b\*ᵢ‖² ≥ (δ - μ²)·‖b\*ᵢ₋₁‖² for the μ of
    /// each two neighbours. The defaults are 0.99 and 0.51.
    ///
    /// An operation that reduces refuses them unless 1/4 < δ < 1 and 1/2 ≤ η < √δ. Each stands for its shortest
    /// decimal, so 0.99 is 99/100.
    ///
    /// ```
    /// let (a, classical) = ("[[10 0] [0 9]]".parse()?, hnf::Options::new().lll(0.75, 0.5));
    /// assert_eq!(hnf::lll(&a, &classical)?, a);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn lll(self, delta: f64, eta: f64) -> Self {
        Self { quality: Quality { delta, eta }, ..self }
    }

    /// Asks for short answers in place of canonical ones. Kernels, saturations, sums, intersections and duals
    /// get an LLL-reduced basis. Solutions, coefficients, transforms and cofactors are size-reduced against the
    /// reduced kernel.
    ///
    /// Other operations that give vectors refuse it, except those of LLL itself. One that gives a number, a
    /// product or a truth value ignores it.
    ///
    /// ```
    /// let options = hnf::Options::new().reduced(true);
    /// let basis = hnf::kernel(&"[[101] [103] [107]]".parse()?, &options)?;
    /// assert_eq!(hnf::verify_lll(&basis, &options)?, hnf::Verdict::Correct);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn reduced(self, reduced: bool) -> Self {
        Self { reduced, ..self }
    }

    /// Gives LLL a transform of determinant +1, so that a right-handed basis stays right-handed. It applies to
    /// [`lll`](crate::lll), [`lll_transform`](crate::lll_transform) and [`lll_gram`](crate::lll_gram).
    ///
    /// ```
    /// let options = hnf::Options::new().keep_orientation(true);
    /// assert_eq!(hnf::lll(&"[[5 0] [0 1]]".parse()?, &options)?.to_i64()?, [0, 1, -5, 0]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn keep_orientation(self, keep_orientation: bool) -> Self {
        Self { keep_orientation, ..self }
    }

    /// Limits the threads. 0, the default, means `HNF_THREADS` or else one for each core.
    ///
    /// ```
    /// assert_eq!(hnf::rank(&"[[1 2]]".parse()?, &hnf::Options::new().threads(1))?, 1);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Promises [`compute`](crate::compute) that the lattice has full rank and that its
    /// determinant divides `multiple`. 0, the default, promises nothing.
    ///
    /// **This is trusted.** After a false promise the result may be the form of a larger lattice.
    ///
    /// ```
    /// let options = hnf::Options::new().determinant_multiple(16);
    /// assert_eq!(hnf::compute(&"[[2 4] [6 8]]".parse()?, &options)?.to_i64()?, [2, 0, 0, 4]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn determinant_multiple(self, multiple: impl Into<rug::Integer>) -> Self {
        let multiple = multiple.into().abs();
        Self { determinant_multiple: (multiple != 0).then_some(multiple), ..self }
    }

    /// Reports which methods an operation used. When it ends, `trace` is called on the caller's
    /// thread with the nesting depth, description and duration of each stage, in starting order.
    ///
    /// ```
    /// let (sender, stages) = std::sync::mpsc::channel();
    /// let options = hnf::Options::new().trace(move |_, _, time| sender.send(time).unwrap());
    /// hnf::compute(&"[[2 4] [6 8]]".parse()?, &options)?;
    /// assert_eq!(stages.try_iter().count(), 1);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn trace(self, trace: impl Fn(usize, &str, Duration) + Send + Sync + 'static) -> Self {
        Self { trace: Some(Arc::new(trace)), ..self }
    }

    /// Calls `on_stage` with the nesting depth and description of each stage as it starts, so that a job which
    /// never ends shows its methods too. Unlike the other callbacks, it runs on whichever thread starts the stage.
    ///
    /// ```
    /// let (sender, stages) = std::sync::mpsc::channel();
    /// let options = hnf::Options::new().on_stage(move |depth, _| sender.send(depth).unwrap());
    /// hnf::compute(&"[[2 4] [6 8]]".parse()?, &options)?;
    /// assert_eq!(stages.try_recv(), Ok(0));
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn on_stage(self, on_stage: impl Fn(usize, &str) + Send + Sync + 'static) -> Self {
        Self {
            on_stage: Some(Arc::new(move |depth, stage| on_stage(depth, &stage.to_string()))),
            ..self
        }
    }

    /// Calls `progress` on the caller's thread about ten times a second during long work, with the
    /// running stage and, if known, the fraction of that stage that is done. If it returns `Break`,
    /// the operation soon fails with [`Error::Cancelled`](crate::Error::Cancelled).
    ///
    /// ```
    /// use std::ops::ControlFlow::{Break, Continue};
    /// let start = std::time::Instant::now();
    /// let within_an_hour = hnf::Options::new()
    ///     .progress(move |_, _| if start.elapsed().as_secs() < 3600 { Continue(()) } else { Break(()) });
    /// assert_eq!(hnf::rank(&"[[1 2]]".parse()?, &within_an_hour)?, 1);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn progress(
        self,
        progress: impl Fn(&str, Option<f64>) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { progress: Some(Arc::new(progress)), ..self }
    }
}

impl std::fmt::Debug for Options {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Options")
            .field("convention", &self.convention)
            .field("algorithm", &self.algorithm)
            .field("basis_method", &self.basis_method)
            .field("kernel_basis", &self.kernel_basis)
            .field("drop_zero_vectors", &self.drop_zero_vectors)
            .field("delta", &self.quality.delta)
            .field("eta", &self.quality.eta)
            .field("reduced", &self.reduced)
            .field("keep_orientation", &self.keep_orientation)
            .field("threads", &self.threads)
            .field("determinant_multiple", &self.determinant_multiple)
            .finish_non_exhaustive()
    }
}
