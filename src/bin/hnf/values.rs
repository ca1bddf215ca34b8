//! The values that flags take: names, integers and limits.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use hnf::{Format, Integer, Limit};

pub fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let named = move |given: String| {
        all.iter().copied().find(|&own| name(own) == given).ok_or("unknown name")
    };
    PossibleValuesParser::new(all.iter().map(|&own| name(own))).try_map(named)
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
