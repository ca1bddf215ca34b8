//! The operations on matrices, by name: one line each. An integer or a list of moduli comes as a matrix too.

use super::answer::Answer;
use super::errors::guard;
use super::matrix::{Handle, copy_of};
use super::options::{answer, run};
use crate::base::error::{Error, Result};
use crate::base::grid::{Grid, collect};
use crate::matrix::{Int, word_at};
use crate::ops::linear::determinant_entry;
use crate::{Integer, Matrix, Options, RationalMatrix, rational};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// The operations that take fractions. The others are in [`apply_to_integers`].
fn apply(name: &str, inputs: &[&RationalMatrix], o: &Options) -> Result<Answer> {
    use rational::*;
    Ok(match (name, inputs) {
        ("compute", [a]) => compute(a, o)?.into(),
        ("compute_modulo", [a, q]) => compute_modulo(a, &moduli(q), o)?.into(),
        ("compute_transform", [a]) => compute_transform(a, o)?.into(),
        ("compute_transform_inverse", [a]) => compute_transform_inverse(a, o)?.into(),
        ("compute_transform_modulo", [a, q]) => compute_transform_modulo(a, &moduli(q), o)?.into(),
        ("verify", [a, h]) => verify(a, h, None, o)?.into(),
        ("verify", [a, h, u]) => verify(a, h, Some(u.integers()?), o)?.into(),

        // A batch of small integer matrices would notice the allocation of a 1 x 1 matrix.
        ("determinant", [a]) if a.is_integral() => determinant_entry(a.numerators(), o)?.into(),
        ("determinant", [a]) => Answer::Scalar(determinant_scalar(a, o)?),
        ("echelon_form", [a]) => echelon_form(a, o)?.into_parts().into(),
        ("inverse", [a]) => inverse(a, o)?.into_parts().into(),
        ("multiply", [a, b]) => multiply(a, b, o)?.into(),
        ("pivots", [a]) => pivots(a, o)?.into(),
        ("rank", [a]) => rank(a, o)?.into(),
        ("solve_rational", [a, b]) => solve_rational(a, b, o)?.into_parts().into(),

        ("contains", [a, b]) => contains(a, b, o)?.into(),
        ("equal", [a, b]) => equal(a, b, o)?.into(),
        ("index", [a, b]) => index(a, b, o)?.into(),
        ("intersect", [a, b]) => intersect(a, b, o)?.into(),
        ("intersect_equations", [a, equations]) => intersect_equations(a, equations, o)?.into(),
        ("intersect_span", [a, span]) => intersect_span(a, span, o)?.into(),
        ("kernel", [a]) => kernel(a, o)?.into(),
        ("kernel_modulo", [a, q]) => kernel_modulo(a, &moduli(q), o)?.into(),
        ("membership", [a, vectors]) => membership(a, vectors, o)?.into(),
        ("quotient", [a, b]) => quotient(a, b, o)?.into(),
        ("quotient_group", [a, b]) => quotient_group(a, b, o)?.into(),
        ("reduce", [a, vectors]) => reduce(a, vectors, o)?.into(),
        ("solve", [a, b]) => solve(a, b, o)?.into(),
        ("solve_modulo", [a, b, q]) => solve_modulo(a, b, &moduli(q), o)?.into(),
        ("sum", [a, b]) => sum(a, b, o)?.into(),

        ("gram_schmidt_profile", [a]) => gram_schmidt_profile(a, o)?.into(),
        ("lll", [a]) => lll(a, o)?.into(),
        ("lll_gram", [gram]) => lll_gram(gram, o)?.into(),
        ("lll_transform", [a]) => lll_transform(a, o)?.into(),
        ("nearest_plane", [basis, targets]) => nearest_plane(basis, targets, o)?.into(),
        ("verify_lll", [basis]) => verify_lll(basis, o)?.into(),

        (_, [a]) => apply_to_integers(name, &[a.integers()?], o)?,
        _ => apply_to_integers(name, &integers(inputs)?, o)?,
    })
}

fn apply_to_integers(name: &str, inputs: &[&Matrix], o: &Options) -> Result<Answer> {
    use crate::*;
    Ok(match (name, inputs) {
        ("smith", [a]) => ops::smith::invariants(a, o)?.into(),
        ("smith_transform", [a]) => smith_transform(a, o)?.into(),
        ("smith_transform_inverse", [a]) => smith_transform_inverse(a, o)?.into(),
        ("cokernel", [a]) => cokernel(a, o)?.into(),
        ("complex", maps) => Complex::new(maps.iter().copied(), o)?.into(),

        ("dual", [a]) => dual(a, o)?.into(),
        ("lwe_lattice", [a, b, q, perfect, modular]) => {
            lwe_lattice(a, b, &scalar(q), perfect, modular, o)?.into()
        }
        ("saturate", [a]) => saturate(a, o)?.into(),
        ("saturation_index", [a]) => saturation_index(a, o)?.into(),
        ("squared_covolume", [a]) => squared_covolume(a, o)?.into(),

        ("augmentation_vector", [a]) => augmentation_vector(a, o)?.into(),
        ("basis_generator", [a]) => basis_generator(a, o)?.into(),
        ("extend_basis", [a, primitive]) => extend_basis(a, primitive, o)?.into(),
        ("gram_schmidt", [a]) => gram_schmidt(a, o)?.into(),
        ("lagrange_reduce", [a]) => lagrange_reduce(a, o)?.into(),
        ("nonsingular_minor", [a]) => nonsingular_minor(a, o)?.into(),
        ("short_basis", [a]) => short_basis(a, o)?.into(),
        ("short_basis_transform", [a]) => short_basis_transform(a, o)?.into(),
        ("short_saturation", [a]) => short_saturation(a, o)?.into(),
        ("size_reduce", [a]) => size_reduce(a, o)?.into(),
        ("split_quadratic_form", [p]) => split_quadratic_form(p, o)?.into(),
        ("triangularize", [a]) => triangularize(a, o)?.into(),
        ("vector_gcd", [v]) => vector_gcd(v, o)?.into(),
        _ => unreachable!("there is no operation {name} of {} matrices", inputs.len()),
    })
}

pub fn scalar(q: &Matrix) -> Integer {
    q.entry(0, 0).to_gmp()
}

fn moduli(q: &RationalMatrix) -> Vec<Integer> {
    collect(q.numerators().row(0).map(Int::to_gmp))
}

pub fn matrices<'a>(handles: &'a [Bound<Handle>]) -> Vec<&'a RationalMatrix> {
    handles.iter().map(|handle| &handle.get().0).collect()
}

/// Fails on the first entry that is a fraction.
pub fn integers<'a>(matrices: &[&'a RationalMatrix]) -> Result<Vec<&'a Matrix>> {
    matrices.iter().map(|a| a.integers()).collect()
}

#[pyfunction]
pub fn call<'py>(
    name: &str,
    inputs: Vec<Bound<Handle>>,
    options: &Bound<'py, PyDict>,
) -> PyResult<Bound<'py, PyAny>> {
    let inputs = matrices(&inputs);
    answer(options, |o| apply(name, &inputs, o))
}

/// `call` on each of the inputs alone.
#[pyfunction]
pub fn batch<'py>(
    name: &str,
    inputs: Vec<Bound<Handle>>,
    options: &Bound<'py, PyDict>,
) -> PyResult<Bound<'py, PyAny>> {
    let inputs = matrices(&inputs);
    answer(options, |o| crate::batch(|a, o| apply(name, &[a], o), inputs, o).map(Answer::List))
}

/// `batch` from one array of int64 to another. Each result has an equal slice of `output`, and is
/// padded with zeros. An entry that does not fit is an OverflowError.
#[pyfunction]
pub fn batch_words(
    name: &str,
    input: PyBuffer<i64>,
    output: PyBuffer<i64>,
    options: &Bound<PyDict>,
) -> PyResult<()> {
    guard(|| {
        let (py, &[count, rows, cols]) = (options.py(), input.shape()) else {
            return Err(Error::Shape("a batch has 3 dimensions".into()).into());
        };
        let (given, mut found) =
            (copy_of(py, &input)?, Grid::zeros(output.item_count(), 1).into_entries());
        let share = output.item_count() / count;
        let one = |(entries, out): (&[i64], &mut [i64]), o: &Options| {
            write_words(&apply(name, &[&Matrix::from_i64(rows, cols, entries)?.into()], o)?, out)
        };
        let shares = given.chunks(rows * cols).zip(found.chunks_mut(share));
        run(options, |o| crate::batch(one, shares, o))?;
        Ok(output.copy_from_slice(py, &found)?)
    })
}

fn write_words(answer: &Answer, out: &mut [i64]) -> Result<()> {
    let write = |(out, x): (&mut i64, &Int)| word_at(0, 0, x).map(|word| *out = word);
    match answer {
        Answer::Integer(x) => write((&mut out[0], x)),
        Answer::Matrix(a) => {
            out.iter_mut().zip(a.integers()?.dense().entries()).try_for_each(write)
        }
        Answer::List(items) => {
            items.iter().zip(out.chunks_mut(1)).try_for_each(|(x, out)| write_words(x, out))
        }
        _ => unreachable!("only numbers go into an array"),
    }
}
