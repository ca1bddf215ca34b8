//! The stages of a job, as the trace and the progress callback name them.
//!
//! The doc comment of each variant is the text that is shown. Tests name the stage that they must
//! reach by its variant.

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, displaydoc::Display)]
pub enum Stage {
    // Sparse elimination.
    /// triangular solves by rows
    SchurByRows,
    /// triangular solves by columns
    SchurByColumns,
    /// pivots from peeling the rows
    PivotsFromRows,
    /// pivots from peeling the columns
    PivotsFromColumns,
    /// independent blocks: {count}
    IndependentBlocks { count: usize },
    /// overflow of {bits}-bit lanes
    LaneOverflow { bits: usize },

    // Products.
    /// product by residues
    ProductByResidues,
    /// product in segments
    ProductInSegments,
    /// product in blocks
    ProductInBlocks,

    // Dense linear algebra.
    /// defect modulo 2^16
    DefectModulo65536,
    /// defect in full
    DefectInFull,
    /// denominator by LLL
    DenominatorByLll,
    /// more digits than LLL should need
    MoreDigitsThanLllNeeds,
    /// proof of the rank profile
    RankProfileProof,
    /// defect of the inverse
    Defect,
    /// rank profile over Z
    RankProfileOverZ,
    /// elimination modulo p
    EliminationModuloPrime,
    /// fraction-free elimination
    FractionFreeElimination,
    /// inverse modulo p
    InverseModuloPrime,
    /// inverse modulo a power of p
    NewtonIteration,
    /// rational reconstruction of {bits} bits
    Reconstruction { bits: usize },
    /// bounds on the numerators
    ImplicitNumerators,
    /// numerators
    Numerators,
    /// determinant bound
    DeterminantBound,
    /// bound by Cramer's rule
    CramerBound,
    /// fraction-free elimination on a budget
    EliminationOnBudget,
    /// determinant from the inverse
    DeterminantFromInverse,
    /// p-adic lifting of {vectors}
    Lifting { vectors: usize },
    /// substitution for {vectors}
    Substitution { vectors: usize },
    /// determinant modulo {count} more primes
    DeterminantModuloPrimes { count: usize },

    // Small matrices.
    /// small elimination
    SmallElimination,
    /// elimination with GMP
    EliminationWithGmp,
    /// small elimination modulo q
    SmallEliminationModulo,
    /// cyclic part
    CyclicPart,
    /// modulus of a triangle
    ModulusOfTriangle,
    /// adjugate
    Adjugate,
    /// elimination in five words
    EliminationInFiveWords,
    /// Laplace's expansion
    LaplaceExpansion,

    // The Hermite form.
    /// reduction above the pivots
    EntriesAbovePivots,
    /// rows beyond the rank
    RowsBeyondRank,
    /// form from congruences
    FormFromCongruences,
    /// columns without a pivot
    ColumnsWithoutPivot,
    /// Howell form
    HowellForm,
    /// coefficients modulo q
    CoefficientsModulo,
    /// more combinations of the generators
    MoreCombinations,
    /// basic elimination
    BasicElimination,
    /// modulo the determinant
    ModuloDeterminant,
    /// linear space
    LinearSpace,
    /// heuristic
    Heuristic,
    /// elimination on exact pivots
    EliminationOnExactPivots,
    /// elimination without growth
    EliminationWithoutGrowth,
    /// wide matrix
    WideMatrix,
    /// unlucky prime for a wide matrix
    UnluckyPrimeForWideMatrix,
    /// elimination modulo a {bits}-bit number
    EliminationModulo { bits: usize },

    // The Smith form.
    /// torsion over a coprime base of the pivots
    LocalTorsion,
    /// a higher power of a factor of the pivots
    HigherPower,
    /// triangle up to the order of rows and columns
    PermutedTriangle,
    /// Hermite form of scaled lines
    FormOfScaledLines,
    /// right transform from the cyclic factors
    SmithMultiplier,
    /// cyclic factors
    CyclicFactors,

    // Lattice reduction.
    /// size reduction
    SizeReduction,
    /// loose reduction
    LooseReduction,
    /// Euclid-swaps
    EuclidSwaps,
    /// feeding a truncated copy
    FeedingTruncatedCopy,
    /// feeding beside the identity
    FeedingBesideIdentity,
    /// a gap in the Gram-Schmidt profile
    ProfileGap,
    /// feeding dependent vectors
    FeedingDependentVectors,
    /// a shorter step
    ShorterStep,
    /// passes with more care
    MoreCare,
    /// a higher precision
    HigherPrecision,
    /// targets that take another round
    FarTargets,
    /// size reduction of a few vectors, one by one
    SizeReductionOneByOne,
    /// a proof in doubles
    ProofInDoubles,
    /// the nearest plane in fixed point
    NearestPlaneInFixedPoint,
    /// ties in integers
    TiesInIntegers,
    /// a turn on a profile that drops by {drop} bits
    Turn { drop: usize },
    /// precise R factor
    PreciseRFactor,
    /// sorting by length
    SortingByLength,
    /// reduction by the pivots
    ReductionByPivots,
    /// reduction in the pivot coordinates
    ReductionInPivotCoordinates,
    /// nearest plane
    NearestPlane,
    /// proof of the reduction
    ReductionProof,
    /// reduction in doubles
    ReductionInDoubles,
    /// reduction in integers
    ReductionInIntegers,
    /// size reduction of long vectors
    SizeReductionOfLongVectors,
    /// check in integers
    CheckInIntegers,
    /// feeding {bits} bits
    Feeding { bits: usize },
    /// certificate in {precision} bits
    Certificate { precision: usize },

    // Taking a matrix apart, and putting the answer together.
    /// common factor
    CommonFactor,
    /// peeling
    Peeling,
    /// elimination on units
    EliminationOnUnits,
    /// the Schur complement of elimination is kept
    EliminationKept,
    /// elimination on leading entries
    EliminationOnLeadingEntries,
    /// leading units
    LeadingUnits,
    /// down to the Schur complement
    DownToSchurComplement,
    /// up from the Schur complement
    UpFromSchurComplement,
    /// common factors of columns
    ColumnContents,
    /// common factors of rows and columns
    LineContents,
    /// dual by substitution
    DualBySubstitution,
    /// dual from inner products
    DualFromInnerProducts,
    /// Hermite bases of both lattices
    BasesBeforeIntersection,
    /// intersection of the spans
    IntersectionOfSpans,
    /// visible modulus
    VisibleModulus,
    /// back to all coordinates
    BackToAllCoordinates,
    /// lifting the transforms
    LiftingTransforms,
    /// inverse on the kernel
    InverseOnKernel,
    /// lifting the kernel
    LiftingKernel,
    /// solving again around the pivots
    SolvingAroundPivots,
    /// unlucky prime for a kernel
    UnluckyPrimeForKernel,
    /// guess modulo p
    GuessModuloPrime,
    /// rows outside the sample's span
    RowsOutsideSampleSpan,
    /// rows outside the sample's lattice
    RowsOutsideSampleLattice,
    /// transform
    Transform,
    /// solving with the kept inverse
    SolvingWithKeptInverse,
    /// Schur complement of {rows} x {cols}
    SchurComplement { rows: usize, cols: usize },
    /// proof of {count} equations
    EquationsProof { count: usize },
    /// proof of {count} congruences
    CongruencesProof { count: usize },
    /// dense {rows} x {cols}
    Dense { rows: usize, cols: usize },
    /// sample of rows in a {rows} x {cols} Schur complement
    SampleOfRows { rows: usize, cols: usize },
    /// sample of columns in a {rows} x {cols} Schur complement
    SampleOfColumns { rows: usize, cols: usize },

    // Groups and homology.
    /// presentation of the group
    Presentation,
    /// listing the faces
    ListingFaces,
    /// boundaries of the chains
    BoundariesOfChains,
    /// down to the critical cells
    DownToCriticalCells,
    /// up from the critical cells
    UpFromCriticalCells,
    /// generators of the Schur complement
    GeneratorsOfSchurComplement,
    /// boundaries of degree {degree}
    BoundariesOfDegree { degree: usize },
    /// invariants of map {map}
    InvariantsOfMap { map: usize },
    /// peeling map {map}, {rows} x {cols}
    PeelingMap { map: usize, rows: usize, cols: usize },
}
