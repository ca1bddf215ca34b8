//! The options handle.

use super::boundary::{Outcome, give, guard, hnf_matrix, member, release, required, scalar};
use super::status::{c_string, hnf_status};
use crate::base::once::Lazy;
use crate::{Algorithm, BasisMethod, Convention, KernelBasis, Options};
use libc::{c_char, c_void};
use std::mem::MaybeUninit;
use std::ops::ControlFlow;

/// The settings of an operation. NULL means the defaults, everywhere.
pub struct hnf_options(pub(super) Options);

pub(super) fn options(handle: Option<&hnf_options>) -> &Options {
    static DEFAULTS: Lazy<Options> = Lazy::new(Options::new);
    handle.map_or_else(|| &*DEFAULTS, |handle| &handle.0)
}

/// H = UA, upper triangular, zero rows last: FLINT, Sage, Magma, Maple, Mathematica. The default.
pub const HNF_ROW_UPPER: u32 = 0;
/// H = AU, lower triangular, zero columns last: Micciancio and Warinschi.
pub const HNF_COLUMN_LOWER: u32 = 1;
/// H = AU, upper triangular, zero columns first: PARI, SymPy.
pub const HNF_COLUMN_UPPER: u32 = 2;
/// H = UA, lower triangular, zero rows first: NTL.
pub const HNF_ROW_LOWER: u32 = 3;

const CONVENTIONS: [(u32, Convention); 4] = [
    (HNF_ROW_UPPER, Convention::RowUpper),
    (HNF_COLUMN_LOWER, Convention::ColumnLower),
    (HNF_COLUMN_UPPER, Convention::ColumnUpper),
    (HNF_ROW_LOWER, Convention::RowLower),
];

/// Chooses by the shape, the sparsity and the entries of the matrix. The default.
pub const HNF_ALGORITHM_AUTO: u32 = 0;
/// Extended-gcd elimination. Its numbers can grow exponentially: keep it for small matrices.
pub const HNF_ALGORITHM_BASIC: u32 = 1;
/// Elimination modulo the determinant, by Domich, Kannan and Trotter.
pub const HNF_ALGORITHM_MODULO_DETERMINANT: u32 = 2;
/// The linear-space algorithm of Micciancio and Warinschi.
pub const HNF_ALGORITHM_LINEAR_SPACE: u32 = 3;
/// Their heuristic algorithm, from the gcd of two determinants. Only its speed is heuristic.
pub const HNF_ALGORITHM_HEURISTIC: u32 = 4;

const ALGORITHMS: [(u32, Algorithm); 5] = [
    (HNF_ALGORITHM_AUTO, Algorithm::Auto),
    (HNF_ALGORITHM_BASIC, Algorithm::Basic),
    (HNF_ALGORITHM_MODULO_DETERMINANT, Algorithm::ModuloDeterminant),
    (HNF_ALGORITHM_LINEAR_SPACE, Algorithm::LinearSpace),
    (HNF_ALGORITHM_HEURISTIC, Algorithm::Heuristic),
];

/// The fastest method with no vector longer than d times the longest generator, for rank d. The default.
pub const HNF_BASIS_AUTO: u32 = 0;
/// Li and Nguyen's HNF-based algorithm: that bound, and the longest Gram-Schmidt vector does not grow.
pub const HNF_BASIS_LOOSE: u32 = 1;
/// After Cai-Nerurkar and Micciancio-Goldwasser: size-reduced, and within sqrt(d) times.
pub const HNF_BASIS_SIZE_REDUCED: u32 = 2;
/// Li and Nguyen's Euclid-swaps: the same bound without a normal form.
pub const HNF_BASIS_XGCD: u32 = 3;
/// Li's B = CA. For n = d + 1 generators with entries up to M, C has at most n(1 + log2 n) nonzero
/// entries, none above n^4 M^2. Further generators join one by one, and each can double their length.
pub const HNF_BASIS_SPARSE_GENERATOR: u32 = 4;
/// The same with a dense C and no entry above n^2 M.
pub const HNF_BASIS_DENSE_GENERATOR: u32 = 5;
/// Li's second method for further generators: the kernel of several augmentation vectors.
pub const HNF_BASIS_AUGMENTATION: u32 = 6;
/// Random compression to d + 1 generators, certified, and then the sparse generator.
pub const HNF_BASIS_COMPRESSION: u32 = 7;

const BASIS_METHODS: [(u32, BasisMethod); 8] = [
    (HNF_BASIS_AUTO, BasisMethod::Auto),
    (HNF_BASIS_LOOSE, BasisMethod::Loose),
    (HNF_BASIS_SIZE_REDUCED, BasisMethod::SizeReduced),
    (HNF_BASIS_XGCD, BasisMethod::Xgcd),
    (HNF_BASIS_SPARSE_GENERATOR, BasisMethod::SparseGenerator),
    (HNF_BASIS_DENSE_GENERATOR, BasisMethod::DenseGenerator),
    (HNF_BASIS_AUGMENTATION, BasisMethod::Augmentation),
    (HNF_BASIS_COMPRESSION, BasisMethod::Compression),
];

/// hnf_kernel gives the Hermite normal form. The default.
pub const HNF_KERNEL_NORMAL_FORM: u32 = 0;
/// A size-reduced basis.
pub const HNF_KERNEL_SIZE_REDUCED: u32 = 1;
/// For n vectors of one entry each, up to M: at most n(1 + log2 n) nonzero entries, none above M^2.
pub const HNF_KERNEL_SPARSE: u32 = 2;
/// For such vectors: no entry above M.
pub const HNF_KERNEL_BOUNDED: u32 = 3;
/// Whichever basis is cheapest. For a sparse matrix it can be far smaller than the normal form.
pub const HNF_KERNEL_CHEAPEST: u32 = 4;

const KERNEL_BASES: [(u32, KernelBasis); 5] = [
    (HNF_KERNEL_NORMAL_FORM, KernelBasis::NormalForm),
    (HNF_KERNEL_SIZE_REDUCED, KernelBasis::SizeReduced),
    (HNF_KERNEL_SPARSE, KernelBasis::Sparse),
    (HNF_KERNEL_BOUNDED, KernelBasis::Bounded),
    (HNF_KERNEL_CHEAPEST, KernelBasis::Cheapest),
];

/// Receives a stage's nesting depth, description and duration. `stage` is valid during the call only.
pub type hnf_trace_callback =
    Option<extern "C" fn(user: *mut c_void, depth: usize, stage: *const c_char, seconds: f64)>;

/// Receives the running stage and the fraction of it that is done, or -1 if that is unknown. Returns 0
/// to go on, and anything else to cancel. `stage` is valid during the call only.
pub type hnf_progress_callback =
    Option<extern "C" fn(user: *mut c_void, stage: *const c_char, fraction: f64) -> i32>;

fn change(
    o: Option<&mut hnf_options>,
    changed: impl FnOnce(Options) -> Outcome<Options>,
) -> hnf_status {
    guard(|| {
        let o = required(o, "o")?;
        o.0 = changed(o.0.clone())?;
        Ok(())
    })
}

/// New options with the defaults.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_new(out: Option<&mut MaybeUninit<Box<hnf_options>>>) -> hnf_status {
    give(out, "out", || Ok(Box::new(hnf_options(Options::new()))))
}

/// A copy; of NULL, the defaults.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_clone(
    o: Option<&hnf_options>,
    out: Option<&mut MaybeUninit<Box<hnf_options>>>,
) -> hnf_status {
    give(out, "out", || Ok(Box::new(hnf_options(options(o).clone()))))
}

/// Releases options.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_free(o: Option<Box<hnf_options>>) {
    release(o);
}

/// Sets the convention of all arguments and results: HNF_ROW_UPPER, HNF_COLUMN_LOWER,
/// HNF_COLUMN_UPPER or HNF_ROW_LOWER.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_set_convention(
    o: Option<&mut hnf_options>,
    convention: u32,
) -> hnf_status {
    change(o, |o| Ok(o.convention(member(&CONVENTIONS, convention, "convention")?)))
}

/// Sets the HNF_ALGORITHM_* for the normal form. All give the same matrix.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_set_algorithm(
    o: Option<&mut hnf_options>,
    algorithm: u32,
) -> hnf_status {
    change(o, |o| Ok(o.algorithm(member(&ALGORITHMS, algorithm, "algorithm")?)))
}

/// Sets the HNF_BASIS_* method for short bases and generators.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_set_basis_method(
    o: Option<&mut hnf_options>,
    method: u32,
) -> hnf_status {
    change(o, |o| Ok(o.basis_method(member(&BASIS_METHODS, method, "basis method")?)))
}

/// Sets what LLL-reduced means: the constant of Lovasz's condition and the bound on each |mu|, by default 0.99
/// and 0.51. Unless 1/4 < delta < 1 and 1/2 <= eta < sqrt(delta), that is HNF_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_set_lll(
    o: Option<&mut hnf_options>,
    delta: f64,
    eta: f64,
) -> hnf_status {
    change(o, |o| {
        let _rounding = crate::simd::DefaultRounding::enter();
        let o = o.lll(delta, eta);
        o.quality.checked()?;
        Ok(o)
    })
}

/// Unless 0, asks for short answers in place of canonical ones. Kernels, saturations, sums, intersections and
/// duals get an LLL-reduced basis. Solutions, coefficients, transforms and cofactors are size-reduced against
/// the reduced kernel. Other functions that give vectors return HNF_ERROR_ARGUMENT, except those of LLL itself.
/// One that gives a number, a product or a truth value ignores it.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_set_reduced(o: Option<&mut hnf_options>, reduced: i32) -> hnf_status {
    change(o, |o| Ok(o.reduced(reduced != 0)))
}

/// Unless 0, hnf_lll, hnf_lll_transform and hnf_lll_gram use a transform of determinant +1, so that a
/// right-handed basis stays right-handed.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_set_keep_orientation(
    o: Option<&mut hnf_options>,
    keep: i32,
) -> hnf_status {
    change(o, |o| Ok(o.keep_orientation(keep != 0)))
}

/// Sets the HNF_KERNEL_* kind of basis that hnf_kernel gives.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_set_kernel_basis(
    o: Option<&mut hnf_options>,
    kind: u32,
) -> hnf_status {
    change(o, |o| Ok(o.kernel_basis(member(&KERNEL_BASES, kind, "kind of kernel basis")?)))
}

/// If `drop` is not 0, a normal form has no zero vectors. By default it has the shape of the input.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_set_drop_zero_vectors(
    o: Option<&mut hnf_options>,
    drop: i32,
) -> hnf_status {
    change(o, |o| Ok(o.drop_zero_vectors(drop != 0)))
}

/// Limits the threads. 0, the default, means HNF_THREADS from the environment, or else one for each
/// core.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_set_threads(
    o: Option<&mut hnf_options>,
    threads: usize,
) -> hnf_status {
    change(o, |o| Ok(o.threads(threads)))
}

/// Promises hnf_compute that the lattice has full rank and that its determinant divides the scalar
/// `multiple`, which is copied. A scalar 0 withdraws the promise.
/// THIS IS TRUSTED, and nothing else in the library is: after a false promise the result may be the
/// form of a larger lattice.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_set_determinant_multiple(
    o: Option<&mut hnf_options>,
    multiple: Option<&hnf_matrix>,
) -> hnf_status {
    change(o, |o| Ok(o.determinant_multiple(scalar(multiple, "multiple")?)))
}

/// Reports the methods used. When an operation ends, `trace` is called on the caller's thread for each
/// stage, in starting order, with `user` as its first argument. NULL turns this off.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_set_trace(
    o: Option<&mut hnf_options>,
    trace: hnf_trace_callback,
    user: *mut c_void,
) -> hnf_status {
    let user = user.expose_provenance();
    change(o, |o| {
        let Some(trace) = trace else { return Ok(Options { trace: None, ..o }) };
        Ok(o.trace(move |depth, stage, duration| {
            trace(
                std::ptr::with_exposed_provenance_mut(user),
                depth,
                c_string(stage).as_ptr(),
                duration.as_secs_f64(),
            );
        }))
    })
}

/// Calls `progress` on the caller's thread about ten times a second during long work, with `user` as
/// its first argument. If it asks to stop, the operation fails with HNF_ERROR_CANCELLED within about
/// a second. To cancel from another thread, let it return a flag. NULL turns this off.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_options_set_progress(
    o: Option<&mut hnf_options>,
    progress: hnf_progress_callback,
    user: *mut c_void,
) -> hnf_status {
    let user = user.expose_provenance();
    change(o, |o| {
        let Some(progress) = progress else { return Ok(Options { progress: None, ..o }) };
        Ok(o.progress(move |stage, fraction| {
            match progress(
                std::ptr::with_exposed_provenance_mut(user),
                c_string(stage).as_ptr(),
                fraction.unwrap_or(-1.0),
            ) {
                0 => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            }
        }))
    })
}
