//! The command line. The comments here are the text of `--help` and of the manual page.

use crate::values::{formats, integer, limit, one_of};
use clap::{ArgAction, Args, Parser, Subcommand};
use hnf::{Algorithm, BasisMethod, Convention, Format, Integer, KernelBasis, Limit};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  echo '[[2 3 6] [5 6 1] [8 3 1]]' | hnf compute
  hnf compute a.csv --convention column-upper --to pari
  hnf compute relations.sms.gz --summary
  hnf transform a.txt -o h.txt -o u.txt
  hnf verify a.txt h.txt --transform u.txt
  hnf smith boundary.mtx
  hnf homology --facets surface.txt
  hnf lll generators.txt
  hnf kernel a.txt --reduced

A FILE may be text, .npy, .npz, .mat or .xlsx, also gzipped, and - is standard input. Results go to
standard output, with a blank line between several. The exit status is 0 for success, 1 for \"no\"
and 2 for an error.";

/// Exact Hermite normal forms of integer matrices, and the lattice operations built on them
#[derive(Parser)]
#[command(name = "hnf", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Common {
    /// Whether rows or columns are the vectors, and which triangle the form fills
    #[arg(long, global = true, default_value = "row-upper", value_parser = one_of(Convention::ALL, Convention::name))]
    pub convention: Convention,
    /// The algorithm for the normal form; all give the same matrix, and basic can take very long
    #[arg(long, global = true, value_name = "NAME", default_value = "auto", value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    pub algorithm: Algorithm,
    /// The format of the input [default: detected]
    #[arg(long, global = true, value_name = "FORMAT", value_parser = formats())]
    pub from: Option<Format>,
    /// The format of the output [default: that of the first input; npy for -o FILE.npy]
    #[arg(long, global = true, value_name = "FORMAT", value_parser = formats(), hide_possible_values = true)]
    pub to: Option<Format>,
    /// Replace FILE atomically with the result; with several results, give it once for each
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Ignore the first N lines; with several files give a number for each, as in 1,0
    #[arg(long, global = true, value_name = "N", value_delimiter = ',')]
    pub skip_lines: Vec<usize>,
    /// Ignore the first N columns of a CSV file or table; likewise
    #[arg(long, global = true, value_name = "N", value_delimiter = ',')]
    pub skip_columns: Vec<usize>,
    /// Of several matrices in a file, take the one with this name or number; likewise, as in A,2 or A,
    #[arg(long, global = true, value_name = "NAME", value_delimiter = ',')]
    pub select: Vec<String>,
    /// Take decimals such as 0.5 to be exact, though they may have been rounded
    #[arg(long, global = true)]
    pub rational: bool,
    /// Use at most N threads [default: HNF_THREADS, or one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<usize>,
    /// Change a limit on input: dimension, entry-bits, expanded-bytes, memory-bytes or faces
    #[arg(long, global = true, value_name = "NAME=N", value_parser = limit)]
    pub limit: Vec<(Limit, u64)>,
    /// Report each stage as it starts, and at the end its time
    #[arg(short, long, global = true)]
    pub verbose: bool,
}

#[derive(Args)]
pub struct One {
    /// The matrix
    #[arg(default_value = "-")]
    pub file: PathBuf,
}

#[derive(Args)]
pub struct Two {
    /// The first matrix
    pub a: PathBuf,
    /// The second matrix
    pub b: PathBuf,
}

#[derive(Args)]
pub struct Modulo {
    /// Work modulo the positive integer Q, or with a modulus for each coordinate, as in 4,6,0 (0 for none)
    #[arg(long, value_name = "Q", value_parser = integer, allow_negative_numbers = true, value_delimiter = ',', action = ArgAction::Set)]
    pub modulo: Option<Vec<Integer>>,
}

/// What to tell about a group after its name.
#[derive(Args)]
pub struct Questions {
    /// Also give a generator for each cyclic group
    #[arg(long)]
    pub generators: bool,
    /// Also give the coefficients in the generators of the vectors in FILE
    #[arg(long, value_name = "FILE")]
    pub coordinates: Option<PathBuf>,
    /// Also give the orders of the vectors in FILE; 0 is infinite
    #[arg(long, value_name = "FILE")]
    pub element_orders: Option<PathBuf>,
}

#[derive(Args)]
pub struct Homomorphism {
    /// The relations of the first group, which is their cokernel
    pub source: PathBuf,
    /// Those of the second
    pub target: PathBuf,
    /// The matrix M that takes v to vM (Mv for columns)
    pub map: PathBuf,
    #[command(flatten)]
    pub questions: Questions,
}

#[derive(Args)]
pub struct Homology {
    /// The boundary maps, the lowest first; each has a vector for each cell
    #[arg(value_name = "MAP", required_unless_present = "facets", conflicts_with = "facets")]
    pub maps: Vec<PathBuf>,
    /// A simplicial complex: facets in brackets, one to a line or as the rows of any matrix, or an OFF mesh
    #[arg(long, value_name = "FILE")]
    pub facets: Option<PathBuf>,
    /// Only this degree
    #[arg(long, value_name = "K")]
    pub degree: Option<usize>,
    /// Take coefficients in Z/Q
    #[arg(long, value_name = "Q", value_parser = integer, allow_negative_numbers = true)]
    pub modulo: Option<Integer>,
    /// Give the reduced groups
    #[arg(long)]
    pub reduced: bool,
    #[command(flatten)]
    pub questions: Questions,
}

#[derive(Args)]
pub struct Cells {
    /// A simplicial complex, as for homology
    #[arg(long, value_name = "FILE")]
    pub facets: PathBuf,
    /// The dimension of the simplices
    #[arg(long, value_name = "K")]
    pub degree: usize,
}

#[derive(Args)]
pub struct Simplices {
    #[command(flatten)]
    pub cells: Cells,
    /// Write a simplex to a line, with the names that the file has for its vertices
    #[arg(long, conflicts_with = "to")]
    pub names: bool,
}

#[derive(Args)]
pub struct Method {
    /// How the basis is found
    #[arg(long = "basis-method", alias = "method", default_value = "auto", value_parser = one_of(BasisMethod::ALL, BasisMethod::name))]
    pub method: BasisMethod,
}

/// What LLL-reduced means.
#[derive(Args)]
pub struct Quality {
    /// The constant of Lovász's condition, above 0.25 and below 1
    #[arg(long, default_value_t = 0.99, allow_negative_numbers = true)]
    pub delta: f64,
    /// The bound on the Gram-Schmidt coefficients, from 0.5 to below the square root of delta
    #[arg(long, default_value_t = 0.51, allow_negative_numbers = true)]
    pub eta: f64,
}

#[derive(Args)]
#[command(mut_arg("delta", |delta| delta.requires("reduced")), mut_arg("eta", |eta| eta.requires("reduced")))]
pub struct Reduced {
    /// Give short answers by LLL in place of canonical ones
    #[arg(long)]
    pub reduced: bool,
    #[command(flatten)]
    pub quality: Quality,
}

/// The arguments of a command that can give short answers.
#[derive(Args)]
pub struct Shortened<T: Args> {
    #[command(flatten)]
    pub inputs: T,
    #[command(flatten)]
    pub reduced: Reduced,
}

#[derive(Subcommand)]
pub enum Command {
    /// The Hermite normal form; with --modulo, that of L + QZ^n
    Compute {
        #[command(flatten)]
        input: One,
        #[command(flatten)]
        modulo: Modulo,
        /// Promise full rank, and that the determinant divides D. This is trusted
        #[arg(long, value_name = "D", value_parser = integer, allow_negative_numbers = true, conflicts_with = "modulo")]
        determinant_multiple: Option<Integer>,
        /// Leave out the zero vectors
        #[arg(long)]
        drop_zero_vectors: bool,
        /// Give the shape, rank, determinant size and pivots above 1 in place of the form
        #[arg(long)]
        summary: bool,
    },
    /// The normal form H, then a unimodular U with H = UA (H = AU for columns)
    Transform {
        #[command(flatten)]
        input: One,
        #[command(flatten)]
        modulo: Modulo,
        /// Leave out the zero vectors of H, and the matching ones of U
        #[arg(long)]
        drop_zero_vectors: bool,
        /// Also give the inverse of U
        #[arg(long, conflicts_with = "modulo")]
        inverse: bool,
        #[command(flatten)]
        reduced: Reduced,
    },
    /// Is B the normal form of A? If not, say why
    Verify {
        #[command(flatten)]
        inputs: Two,
        /// Also check this transform
        #[arg(long, value_name = "FILE")]
        transform: Option<PathBuf>,
    },
    /// The determinant
    #[command(alias = "det")]
    Determinant(One),
    /// The rank
    Rank(One),
    /// The coordinates, from 0, in which the normal form has its pivots
    Pivots(One),
    /// The product AB
    Multiply(Two),
    /// A rational X with XA = B (AX = B for columns): its numerators, then their denominator
    SolveRational(Two),
    /// The inverse over the rationals: its numerators, then their denominator
    Inverse(One),
    /// The reduced echelon form over the rationals: its numerators, then their denominator
    EchelonForm(One),
    /// The nonzero invariant factors
    #[command(mut_arg("reduced", |reduced| reduced.requires("transform")))]
    Smith {
        #[command(flatten)]
        input: One,
        /// Give S, U and V with S = UAV instead
        #[arg(long)]
        transform: bool,
        /// Also give the inverses of U and V
        #[arg(long, requires = "transform")]
        inverse: bool,
        #[command(flatten)]
        reduced: Reduced,
    },
    /// A basis of the integer x with xA = 0 (Ax = 0 for columns)
    Kernel {
        #[command(flatten)]
        input: One,
        #[command(flatten)]
        modulo: Modulo,
        /// The kind of basis; cheapest suits large sparse matrices, and sparse and bounded are for a single column
        #[arg(long = "kernel-basis", alias = "basis", default_value = "normal-form", value_parser = one_of(KernelBasis::ALL, KernelBasis::name), conflicts_with = "modulo")]
        basis: KernelBasis,
        #[command(flatten)]
        reduced: Reduced,
    },
    /// A basis of the lattice in normal form; with --modulo, of the image modulo Q
    Image {
        #[command(flatten)]
        input: One,
        #[command(flatten)]
        modulo: Modulo,
    },
    /// All integer points in the span
    Saturate {
        #[command(flatten)]
        input: One,
        /// Give the index of the lattice in them instead
        #[arg(long, conflicts_with_all = ["short", "reduced"])]
        index: bool,
        /// Give a short basis in place of the normal form
        #[arg(long)]
        short: bool,
        #[command(flatten)]
        reduced: Reduced,
    },
    /// Is each vector of B in the lattice of A?
    #[command(mut_arg("reduced", |reduced| reduced.requires("coefficients")))]
    Membership {
        #[command(flatten)]
        inputs: Two,
        /// Also give the members' coefficients in the vectors of A
        #[arg(long)]
        coefficients: bool,
        #[command(flatten)]
        reduced: Reduced,
    },
    /// The canonical representatives of the vectors of B modulo the lattice of A
    Reduce(Two),
    /// Has XA = B (AX = B for columns) integer solutions? If so, one of them and then the kernel
    Solve {
        #[command(flatten)]
        inputs: Two,
        #[command(flatten)]
        modulo: Modulo,
        #[command(flatten)]
        reduced: Reduced,
    },
    /// Do A and B generate the same lattice?
    Equal(Two),
    /// Does the lattice of A contain that of B?
    Contains(Two),
    /// The index of the lattice of B in that of A; 0 if it is infinite
    Index(Two),
    /// The sum of two lattices
    Sum(Shortened<Two>),
    /// The intersection of two lattices
    Intersect(Shortened<Two>),
    /// The part of the lattice of A in the rational span of B
    IntersectSpan(Shortened<Two>),
    /// The part of the lattice of A that is orthogonal to the vectors of B
    IntersectEquations(Shortened<Two>),
    /// The lattice of A modulo that of B: the invariants (0 for Z), then their generators
    Quotient(Two),
    /// The group Z^n modulo the lattice, such as Z/2 + Z^3
    Cokernel {
        #[command(flatten)]
        input: One,
        #[command(flatten)]
        questions: Questions,
    },
    /// The group that is the lattice of A modulo that of B
    QuotientGroup {
        #[command(flatten)]
        inputs: Two,
        #[command(flatten)]
        questions: Questions,
    },
    /// The kernel of a homomorphism between two cokernels
    HomomorphismKernel(Homomorphism),
    /// Its image
    HomomorphismImage(Homomorphism),
    /// Its cokernel
    HomomorphismCokernel(Homomorphism),
    /// The homology of a chain complex or a simplicial complex, a line for each degree
    Homology(Homology),
    /// Its cohomology
    Cohomology(Homology),
    /// The simplices that the coordinates of a degree stand for
    Simplices(Simplices),
    /// The boundary map that leaves a degree
    Boundary(Cells),
    /// The dual lattice: a basis, then its denominator
    Dual(Shortened<One>),
    /// The determinant of the Gram matrix of a basis
    SquaredCovolume(One),
    /// The embedding lattice of B = As + e modulo Q, cut down by hints about s, ready for lll
    #[command(alias = "lwe")]
    LweLattice {
        #[command(flatten)]
        inputs: Two,
        /// The modulus
        #[arg(long, value_name = "Q", value_parser = integer)]
        modulo: Integer,
        /// Rows (v, l) that say <v, s> = l
        #[arg(long, value_name = "FILE")]
        perfect: Option<PathBuf>,
        /// Rows (v, l, k) that say <v, s> = l modulo k
        #[arg(long, value_name = "FILE")]
        modular: Option<PathBuf>,
    },
    /// An LLL-reduced basis, with a proof
    Lll {
        #[command(flatten)]
        input: One,
        #[command(flatten)]
        quality: Quality,
        /// Also give a unimodular transform
        #[arg(long)]
        transform: bool,
        /// Also reduce the kernel in the transform
        #[arg(long, requires = "transform")]
        reduced: bool,
        /// Use a transform of determinant +1
        #[arg(long)]
        keep_orientation: bool,
    },
    /// For a Gram matrix, that of an LLL-reduced basis and then a unimodular transform
    LllGram {
        #[command(flatten)]
        input: One,
        #[command(flatten)]
        quality: Quality,
        /// Use a transform of determinant +1
        #[arg(long)]
        keep_orientation: bool,
    },
    /// Is the basis LLL-reduced? If not, say where
    VerifyLll {
        #[command(flatten)]
        input: One,
        #[command(flatten)]
        quality: Quality,
    },
    /// Babai's vectors near those of B in the lattice of the basis A, then their coefficients
    NearestPlane(Two),
    /// The base-2 logarithm of the length of each Gram-Schmidt vector
    GramSchmidtProfile(One),
    /// A basis about as short as the generators, without lattice reduction
    ShortBasis {
        #[command(flatten)]
        input: One,
        #[command(flatten)]
        method: Method,
        /// Also give a unimodular transform
        #[arg(long)]
        transform: bool,
    },
    /// A small C such that CA (AC for columns) is a basis
    BasisGenerator {
        #[command(flatten)]
        input: One,
        #[command(flatten)]
        method: Method,
    },
    /// A short basis of the lattice of A that starts with the primitive set B
    ExtendBasis(Two),
    /// For a positive semi-definite form, U and then the definite form that it splits off
    SplitQuadraticForm(One),
    /// A triangular basis, by elimination modulo the determinant
    Triangularize(One),
    /// The integral Gram-Schmidt coefficients
    GramSchmidt(One),
    /// The vectors, size-reduced
    SizeReduce(One),
    /// A shortest basis of a lattice of rank at most 2
    LagrangeReduce(One),
    /// The gcd of one row or column, then small cofactors
    VectorGcd(Shortened<One>),
    /// The rows and then the columns, from 0, of a largest nonsingular submatrix
    NonsingularMinor(One),
    /// For n vectors in Z^(n-1), a short last coordinate that puts a unit vector in their lattice
    AugmentationVector(One),
    /// The matrix itself, for a change of format
    Convert(One),
    /// A script that completes these commands in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// The manual page, in roff
    Man,
}

impl Command {
    /// Whether short answers are asked for, and their quality, if the command has those flags.
    pub fn reduction(&self) -> Option<(bool, &Quality)> {
        match self {
            Self::Transform { reduced, .. }
            | Self::Smith { reduced, .. }
            | Self::Kernel { reduced, .. }
            | Self::Saturate { reduced, .. }
            | Self::Membership { reduced, .. }
            | Self::Solve { reduced, .. }
            | Self::Sum(Shortened { reduced, .. })
            | Self::Intersect(Shortened { reduced, .. })
            | Self::IntersectSpan(Shortened { reduced, .. })
            | Self::IntersectEquations(Shortened { reduced, .. })
            | Self::Dual(Shortened { reduced, .. })
            | Self::VectorGcd(Shortened { reduced, .. }) => {
                Some((reduced.reduced, &reduced.quality))
            }
            Self::Lll { reduced, quality, .. } => Some((*reduced, quality)),
            Self::LllGram { quality, .. } | Self::VerifyLll { quality, .. } => {
                Some((false, quality))
            }
            _ => None,
        }
    }
}
