//! Keyword options, and running a job with the GIL released and Ctrl-C handled.

use super::answer::Answer;
use super::errors::{Outcome, guard};
use super::integers::{from_python, size};
use crate::base::error::Result;
use crate::base::once::Lazy;
use crate::ffi::host::shielded;
use crate::runtime::lock;
use crate::runtime::options::Quality;
use crate::{Algorithm, BasisMethod, Convention, KernelBasis, Options};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::borrow::Cow;
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

thread_local! {
    /// What a callback has raised. The job is stopped first, and then this is raised again.
    static CAUGHT: RefCell<Option<PyErr>> = const { RefCell::new(None) };
}

fn call_back(callback: impl FnOnce(Python) -> PyResult<()>) -> ControlFlow<()> {
    if CAUGHT.with_borrow(Option::is_none) {
        CAUGHT.set(Python::attach(callback).err());
    }
    if CAUGHT.with_borrow(Option::is_none) {
        ControlFlow::Continue(())
    } else {
        ControlFlow::Break(())
    }
}

static DEFAULTS: Lazy<Options> =
    Lazy::new(|| Options::new().progress(|_, _| call_back(|py| py.check_signals())));

/// The options of one call, from its keywords.
pub struct Call<'py> {
    py: Python<'py>,
    pub options: Cow<'static, Options>,
    watchers: Watchers<'py>,
}

impl<'py> Call<'py> {
    #[inline]
    pub fn new(keywords: &Bound<'py, PyDict>) -> Outcome<Self> {
        let (mut options, mut watchers) = (Cow::Borrowed(&*DEFAULTS), Watchers::default());
        for (key, value) in keywords {
            let key = key.extract::<String>()?;
            options = Cow::Owned(with(options.into_owned(), &key, &value, &mut watchers)?);
        }
        if let Cow::Owned(options) = &options {
            options.quality.checked()?;
        }
        Ok(Self { py: keywords.py(), options, watchers })
    }

    /// Runs `job`, detached from the interpreter.
    #[inline]
    pub fn run<T: Send>(self, job: impl FnOnce(&Options) -> Result<T> + Send) -> Outcome<T> {
        let Self { py, options, watchers } = self;
        let result = py.detach(|| shielded(|| job(&options)));
        let caught = CAUGHT.take();
        if let Some(bar) = watchers.bar {
            bar.call_method0("close")?;
        }
        if let Some(error) = caught {
            return Err(error.into());
        }
        let result = result??;
        if let Some((trace, stages)) = watchers.trace {
            for stage in std::mem::take(&mut *lock(&stages)) {
                trace.call1(stage)?;
            }
        }
        Ok(result)
    }
}

/// Runs `job` under the options that the keywords name, detached from the interpreter.
#[inline]
pub fn run<T: Send>(
    keywords: &Bound<PyDict>,
    job: impl FnOnce(&Options) -> Result<T> + Send,
) -> Outcome<T> {
    Call::new(keywords)?.run(job)
}

/// The caller's callbacks, for one call. A form or a group keeps its options, and the garbage collector cannot
/// see into those, so they must own no Python object.
#[derive(Default)]
struct Watchers<'py> {
    progress: Option<Arc<Py<PyAny>>>,
    bar: Option<Bound<'py, PyAny>>,
    trace: Option<(Bound<'py, PyAny>, Arc<Stages>)>,
}

/// The depth, description and seconds of each stage.
type Stages = Mutex<Vec<(usize, String, f64)>>;

/// [`run`] as the whole body of a function.
#[inline]
pub fn answer<'py>(
    keywords: &Bound<'py, PyDict>,
    job: impl FnOnce(&Options) -> Result<Answer> + Send,
) -> PyResult<Bound<'py, PyAny>> {
    guard(|| Ok(run(keywords, job)?.into_python(keywords.py())?))
}

/// Sets one option.
fn with<'py>(
    o: Options,
    key: &str,
    value: &Bound<'py, PyAny>,
    watchers: &mut Watchers<'py>,
) -> Outcome<Options> {
    let Quality { delta, eta } = o.quality;
    Ok(match key {
        "convention" => {
            o.convention(member(value, Convention::ALL, Convention::name, "convention")?)
        }
        "algorithm" => o.algorithm(member(value, Algorithm::ALL, Algorithm::name, "algorithm")?),
        "basis_method" => {
            o.basis_method(member(value, BasisMethod::ALL, BasisMethod::name, "basis method")?)
        }
        "kernel_basis" => o.kernel_basis(member(
            value,
            KernelBasis::ALL,
            KernelBasis::name,
            "kind of kernel basis",
        )?),
        "drop_zero_vectors" => o.drop_zero_vectors(value.is_truthy()?),
        "reduced" => o.reduced(value.is_truthy()?),
        "keep_orientation" => o.keep_orientation(value.is_truthy()?),
        // It has been used already, to read the arguments.
        "rational" => o,
        "delta" => o.lll(value.extract()?, eta),
        "eta" => o.lll(delta, value.extract()?),
        "threads" => o.threads(size(value)?),
        "determinant_multiple" => {
            let whole = value.py().import("hnf._convert")?.call_method1("integer", (value, key))?;
            o.determinant_multiple(from_python(whole.cast().map_err(PyErr::from)?, (0, 0))?)
        }
        "trace" | "progress" if !value.is_truthy()? => o,
        "trace" => {
            let stages = Arc::clone(&watchers.trace.insert((value.clone(), Arc::default())).1);
            o.trace(move |depth, stage, time| {
                lock(&stages).push((depth, stage.to_owned(), time.as_secs_f64()))
            })
        }
        "progress" => {
            let report = if value.is_callable() {
                value
            } else {
                watchers.bar.insert(value.py().import("hnf._progress")?.call_method0("Bar")?)
            };
            let report =
                Arc::downgrade(watchers.progress.insert(Arc::new(report.clone().unbind())));
            o.progress(move |stage, fraction| {
                call_back(|py| {
                    py.check_signals()?;
                    report
                        .upgrade()
                        .map_or(Ok(()), |report| report.call1(py, (stage, fraction)).map(drop))
                })
            })
        }
        _ => return Err(PyTypeError::new_err(format!("unknown option '{key}'")).into()),
    })
}

/// The one of `all` that `value` names.
pub fn member<T: Copy>(
    value: &Bound<PyAny>,
    all: &[T],
    name: fn(T) -> &'static str,
    what: &str,
) -> PyResult<T> {
    let given = value.extract::<String>().unwrap_or_default();
    if let Some(found) = all.iter().find(|member| name(**member) == given) {
        return Ok(*found);
    }
    let names = Vec::from_iter(all.iter().map(|member| name(*member))).join(", ");
    Err(PyValueError::new_err(format!("unknown {what} {}; choose from {names}", value.repr()?)))
}
