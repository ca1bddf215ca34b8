//! Forms, groups and complexes. Each call brings its options, since callbacks last for one call.

use super::errors::guard;
use super::integers::{from_python, size};
use super::matrix::Handle;
use super::operations::{matrices, scalar};
use super::options::{answer, run};
use crate::grid::push;
use crate::{Complex, Form, Group, Integer};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

type Found<'py> = PyResult<Bound<'py, PyAny>>;

#[pyclass(module = "hnf._native")]
pub struct FormHandle(Form);

#[pymethods]
impl FormHandle {
    #[new]
    fn new(a: &Handle, streaming: bool, options: &Bound<PyDict>) -> PyResult<Self> {
        let new = if streaming { Form::streaming } else { Form::new };
        guard(|| run(options, |o| new(&a.0, o)).map(Self))
    }

    fn copy(&self) -> PyResult<Self> {
        guard(|| Ok(Self(self.0.clone())))
    }

    fn call<'py>(
        &mut self,
        name: &str,
        inputs: Vec<Bound<Handle>>,
        options: &Bound<'py, PyDict>,
    ) -> Found<'py> {
        let (form, inputs) = (&mut self.0, matrices(&inputs));
        answer(options, |o| {
            form.set_execution(o);
            Ok(match (name, &inputs[..]) {
                ("add_column", [columns]) => form.add_column(columns)?.into(),
                ("add_generator", [vectors]) => form.add_generator(vectors)?.into(),
                ("add_row", [rows]) => form.add_row(rows)?.into(),
                ("determinant", []) => form.determinant()?.into(),
                ("get", []) => form.get()?.into(),
                ("matrix", []) => form.matrix()?.into(),
                ("members", [vectors]) => form.members(vectors)?.into(),
                ("membership", [vectors]) => form.membership(vectors)?.into(),
                ("pivots", []) => form.pivots()?.into(),
                ("rank", []) => form.rank()?.into(),
                ("reduce", [vectors]) => form.reduce(vectors)?.into(),
                _ => unreachable!("a form has no method {name}"),
            })
        })
    }
}

#[pyclass(frozen, module = "hnf._native")]
pub struct GroupHandle(pub Group);

impl GroupHandle {
    /// Copies share their work, and the options go into one that no other thread sees.
    fn under(&self, options: &crate::Options) -> Group {
        let mut group = self.0.clone();
        group.set_execution(options);
        group
    }
}

#[pymethods]
impl GroupHandle {
    fn call<'py>(
        &self,
        name: &str,
        inputs: Vec<Bound<Handle>>,
        options: &Bound<'py, PyDict>,
    ) -> Found<'py> {
        let inputs = matrices(&inputs);
        answer(options, |o| {
            let group = self.under(o);
            Ok(match (name, &inputs[..]) {
                ("coordinates", [vectors]) => group.coordinates(vectors)?.into(),
                ("element_orders", [vectors]) => group.element_orders(vectors)?.into(),
                ("invariants", []) => group.invariants().into(),
                ("to_string", []) => group.to_string().into(),
                _ => unreachable!("a group has no method {name}"),
            })
        })
    }

    fn generators<'py>(
        &self,
        #[pyo3(from_py_with = size)] first: usize,
        #[pyo3(from_py_with = size)] count: usize,
        options: &Bound<'py, PyDict>,
    ) -> Found<'py> {
        answer(options, |o| {
            Ok(self.under(o).generators(first..first.saturating_add(count))?.into())
        })
    }

    fn of_map<'py>(
        &self,
        name: &str,
        target: &Self,
        map: &Handle,
        options: &Bound<'py, PyDict>,
    ) -> Found<'py> {
        let derive = match name {
            "homomorphism_cokernel" => crate::homomorphism_cokernel,
            "homomorphism_image" => crate::homomorphism_image,
            "homomorphism_kernel" => crate::homomorphism_kernel,
            _ => unreachable!("there is no operation {name} on groups"),
        };
        answer(options, |o| Ok(derive(&self.under(o), &target.0, &map.0)?.into()))
    }
}

#[pyclass(frozen, module = "hnf._native")]
pub struct ComplexHandle(pub Complex);

#[pymethods]
impl ComplexHandle {
    /// From lists of ints.
    #[staticmethod]
    fn from_facets(facets: Vec<Bound<PyList>>, options: &Bound<PyDict>) -> PyResult<Self> {
        guard(|| {
            let mut lists = Vec::new();
            for (i, facet) in facets.iter().enumerate() {
                let mut labels = Vec::<Integer>::new();
                for (j, label) in facet.iter().enumerate() {
                    crate::memory::count_small_blocks();
                    push(
                        &mut labels,
                        from_python(label.cast().map_err(PyErr::from)?, (i, j))?.into(),
                    );
                }
                push(&mut lists, labels);
            }
            run(options, |o| Complex::from_facets(lists, o)).map(Self)
        })
    }

    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn call<'py>(
        &self,
        name: &str,
        #[pyo3(from_py_with = size)] degree: usize,
        inputs: Vec<Bound<Handle>>,
        options: &Bound<'py, PyDict>,
    ) -> Found<'py> {
        let inputs = matrices(&inputs);
        answer(options, |o| {
            let mut complex = self.0.clone();
            complex.set_execution(o);
            Ok(match (name, &inputs[..]) {
                ("boundary", []) => complex.boundary(degree)?.into(),
                ("cohomology", []) => crate::cohomology(&complex, degree)?.into(),
                ("cohomology_modulo", [q]) => {
                    crate::cohomology_modulo(&complex, degree, &scalar(q))?.into()
                }
                ("homology", []) => crate::homology(&complex, degree)?.into(),
                ("homology_modulo", [q]) => {
                    crate::homology_modulo(&complex, degree, &scalar(q))?.into()
                }
                ("reduced", []) => complex.reduced()?.into(),
                ("simplices", []) => complex.simplices(degree)?.into(),
                _ => unreachable!("a complex has no method {name}"),
            })
        })
    }
}
