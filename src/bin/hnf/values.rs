//! The values that flags take: names, integers and limits.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use hnf::{Algorithm, BasisMethod, Convention, Format, Integer, KernelBasis, Limit};

pub const CONVENTIONS: &[(&str, Convention)] = &[
    ("row-upper", Convention::RowUpper),
    ("column-lower", Convention::ColumnLower),
    ("column-upper", Convention::ColumnUpper),
    ("row-lower", Convention::RowLower),
];

pub const ALGORITHMS: &[(&str, Algorithm)] = &[
    ("auto", Algorithm::Auto),
    ("basic", Algorithm::Basic),
    ("modulo-determinant", Algorithm::ModuloDeterminant),
    ("linear-space", Algorithm::LinearSpace),
    ("heuristic", Algorithm::Heuristic),
];

pub const BASIS_METHODS: &[(&str, BasisMethod)] = &[
    ("auto", BasisMethod::Auto),
    ("loose", BasisMethod::Loose),
    ("size-reduced", BasisMethod::SizeReduced),
    ("xgcd", BasisMethod::Xgcd),
    ("sparse-generator", BasisMethod::SparseGenerator),
    ("dense-generator", BasisMethod::DenseGenerator),
    ("augmentation", BasisMethod::Augmentation),
    ("compression", BasisMethod::Compression),
];

pub const KERNEL_BASES: &[(&str, KernelBasis)] = &[
    ("normal-form", KernelBasis::NormalForm),
    ("size-reduced", KernelBasis::SizeReduced),
    ("sparse", KernelBasis::Sparse),
    ("bounded", KernelBasis::Bounded),
    ("cheapest", KernelBasis::Cheapest),
];

pub fn one_of<T: Copy + Send + Sync>(
    members: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let member = |name: String| {
        members
            .iter()
            .find(|(own, _)| *own == name)
            .map(|(_, member)| *member)
            .ok_or("unknown name")
    };
    PossibleValuesParser::new(members.iter().map(|(name, _)| *name)).try_map(member)
}

pub fn formats() -> impl TypedValueParser<Value = Format> {
    let values = Format::ALL
        .iter()
        .chain(Format::BINARY)
        .map(|format| PossibleValue::new(format.name()).aliases(format.aliases().iter().copied()));
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Format>())
}

/// GMP's own parser would take "1 2" for 12.
pub fn integer(text: &str) -> Result<Integer, &'static str> {
    let is_plain = text.strip_prefix('-').unwrap_or(text).bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| is_plain).ok_or("expected a decimal integer")
}

pub fn limit(text: &str) -> Result<(Limit, u64), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=N")?;
    let limit = Limit::ALL
        .iter()
        .find(|limit| limit.name() == name)
        .ok_or_else(|| format!("there is no limit `{name}`"))?;
    Ok((*limit, value.parse().map_err(|error| format!("`{value}`: {error}"))?))
}
