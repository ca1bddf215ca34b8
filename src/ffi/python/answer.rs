//! The result of any operation. It is built without the GIL, and converted to Python afterwards.

use super::handles::{ComplexHandle, GroupHandle};
use super::integers::to_python;
use super::matrix::{Handle, entry, list};
use crate::base::grid::collect;
use crate::matrix::Int;
use crate::rational::{Group, NearVectors, Quotient, Transformed, TransformedWithInverse};
use crate::{Complex, Integer, Matrix, Membership, RationalMatrix, Solution, Verdict};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

pub enum Answer {
    Nothing,
    Bool(bool),
    Integer(Int),
    Float(f64),
    Text(String),
    /// The entry of a 1 x 1 matrix, which becomes an int or a `Fraction`.
    Scalar(RationalMatrix),
    Matrix(RationalMatrix),
    Group(Box<Group>),
    Complex(Box<Complex>),
    List(Vec<Answer>),
    Tuple(Vec<Answer>),
}

impl Answer {
    pub fn into_python(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let each = |items: Vec<Self>| list(py, items.into_iter().map(|item| item.into_python(py)));
        match self {
            Self::Nothing => Ok(py.None().into_bound(py)),
            Self::Bool(value) => value.into_bound_py_any(py),
            Self::Integer(x) => to_python(py, &x),
            Self::Float(x) => x.into_bound_py_any(py),
            Self::Text(text) => text.into_bound_py_any(py),
            Self::Scalar(a) => entry(py, &a, a.numerators().entry(0, 0)),
            Self::Matrix(a) => Handle(a).into_bound_py_any(py),
            Self::Group(group) => GroupHandle(*group).into_bound_py_any(py),
            Self::Complex(complex) => ComplexHandle(*complex).into_bound_py_any(py),
            Self::List(items) => each(items).map(Bound::into_any),
            Self::Tuple(items) => PyTuple::new(py, each(items)?).map(Bound::into_any),
        }
    }
}

macro_rules! answers {
    ($(|$value:tt: $kind:ty| $answer:expr;)*) => {$(
        impl From<$kind> for Answer {
            fn from($value: $kind) -> Self {
                $answer
            }
        }
    )*};
}

answers! {
    |(): ()| Self::Nothing;
    |value: bool| Self::Bool(value);
    |count: usize| Self::Integer((count as i128).into());
    |x: Int| Self::Integer(x);
    |x: Integer| Self::Integer(x.into());
    |x: f64| Self::Float(x);
    |text: String| Self::Text(text);
    |a: Matrix| Self::Matrix(a.into());
    |a: RationalMatrix| Self::Matrix(a);
    |group: crate::Group| Group::from(group).into();
    |group: Group| Self::Group(Box::new(group));
    |complex: Complex| Self::Complex(Box::new(complex));
    |found: Membership| (found.members, found.coefficients).into();
    |found: Quotient| (found.invariants, found.generators).into();
    |found: NearVectors| (found.vectors, found.coefficients).into();
    |found: Transformed| (found.result, found.transform).into();
    |found: TransformedWithInverse| {
        Self::Tuple(vec![found.result.into(), found.transform.into(), found.inverse.into()])
    };
    |found: Solution| (found.particular, found.kernel).into();
    |verdict: Verdict| match verdict {
        Verdict::Correct => (true, String::new()).into(),
        Verdict::Wrong(reason) => (false, reason).into(),
    };
    |(a, b, c): (Matrix, Matrix, Matrix)| Self::Tuple([a, b, c].map(Self::from).into());
    |five: (Matrix, Matrix, Matrix, Matrix, Matrix)| Self::Tuple(<[_; 5]>::from(five).map(Self::from).into());
}

impl<T: Into<Answer>> From<Vec<T>> for Answer {
    fn from(items: Vec<T>) -> Self {
        Self::List(collect(items.into_iter().map(Into::into)))
    }
}

impl<A: Into<Answer>, B: Into<Answer>> From<(A, B)> for Answer {
    fn from((a, b): (A, B)) -> Self {
        Self::Tuple(vec![a.into(), b.into()])
    }
}
