//! What each subcommand asks of the library.

use crate::answer::{Answer, list, no, word};
use crate::arguments::{Arguments, Command, Method, Modulo, One, Shortened, Two};
use crate::output::Item;
use crate::session::{Session, explained};
use crate::{Failure, groups, summary};
use clap::CommandFactory;
use hnf::{Error, Format, Matrix, Options, RationalMatrix, rational};

impl Session {
    fn on_one<T: Into<Answer>>(
        &mut self,
        input: &One,
        job: impl FnOnce(&Matrix, &Options) -> hnf::Result<T>,
    ) -> Result<Answer, Failure> {
        explained(job(&self.one(input)?, &self.options)).map(T::into)
    }

    fn on_two<T: Into<Answer>>(
        &mut self,
        inputs: &Two,
        job: impl FnOnce(&Matrix, &Matrix, &Options) -> hnf::Result<T>,
    ) -> Result<Answer, Failure> {
        let (a, b) = self.two(inputs)?;
        explained(job(&a, &b, &self.options)).map(T::into)
    }

    /// As [`Session::on_one`] for a matrix that may have fractions.
    fn on_fractions<T: Into<Answer>>(
        &mut self,
        input: &One,
        job: impl FnOnce(&RationalMatrix, &Options) -> hnf::Result<T>,
    ) -> Result<Answer, Failure> {
        explained(job(&self.read_fractions(&input.file)?, &self.options)).map(T::into)
    }

    /// As [`Session::on_two`] for matrices that may have fractions.
    fn on_two_fractions<T: Into<Answer>>(
        &mut self,
        inputs: &Two,
        job: impl FnOnce(&RationalMatrix, &RationalMatrix, &Options) -> hnf::Result<T>,
    ) -> Result<Answer, Failure> {
        let (a, b) = (self.read_fractions(&inputs.a)?, self.read_fractions(&inputs.b)?);
        explained(job(&a, &b, &self.options)).map(T::into)
    }

    fn with(&mut self, change: impl FnOnce(Options) -> Options) -> &mut Self {
        self.options = change(self.options.clone());
        self
    }
}

fn form(a: &RationalMatrix, modulo: &Modulo, options: &Options) -> hnf::Result<RationalMatrix> {
    match &modulo.modulo {
        Some(q) => rational::compute_modulo(a, q, options),
        None => rational::compute(a, options),
    }
}

fn membership(
    a: &RationalMatrix,
    vectors: &RationalMatrix,
    with_coefficients: bool,
    options: &Options,
) -> hnf::Result<Answer> {
    let answer = rational::membership(a, vectors, options)?;
    let members = list(answer.members.iter().copied().map(word));
    let coefficients = with_coefficients.then_some(Item::from(answer.coefficients));
    Ok(Answer {
        results: [members].into_iter().chain(coefficients).collect(),
        yes: answer.members.iter().all(|&member| member),
    })
}

/// That there is no solution is an answer, and no failure.
fn solve(
    a: &RationalMatrix,
    b: &RationalMatrix,
    modulo: &Modulo,
    options: &Options,
) -> hnf::Result<Answer> {
    let solved = match &modulo.modulo {
        Some(q) => rational::solve_modulo(a, b, q, options),
        None => rational::solve(a, b, options),
    };
    match solved {
        Err(Error::NoSolution(reason)) => Ok(Answer { results: Vec::new(), ..no(reason) }),
        solved => solved.map(|all| (all.particular, all.kernel).into()),
    }
}

pub fn run(command: Command, session: &mut Session) -> Result<Answer, Failure> {
    if let Some((reduced, quality)) = command.reduction() {
        session.with(|o| o.reduced(reduced).lll(quality.delta, quality.eta));
    }
    match command {
        Command::Compute { input, modulo, determinant_multiple, drop_zero_vectors, summary } => {
            let (convention, is_promised) = (session.convention, determinant_multiple.is_some());
            session.with(|o| {
                o.drop_zero_vectors(drop_zero_vectors)
                    .determinant_multiple(determinant_multiple.unwrap_or_default())
            });
            if !summary && !is_promised {
                return session.on_fractions(&input, |a, o| form(a, &modulo, o));
            }
            let h = explained(form(&session.one(&input)?.into(), &modulo, &session.options))?;
            if summary {
                return Ok([Item::Text(summary::describe(h.numerators(), convention))].into());
            }
            Ok(h.into())
        }
        Command::Transform { input, drop_zero_vectors, inverse: true, .. } => {
            session.with(|o| o.drop_zero_vectors(drop_zero_vectors)).on_fractions(&input, |a, o| {
                let found = rational::compute_transform_inverse(a, o)?;
                Ok([Item::Matrix(found.result), found.transform.into(), found.inverse.into()])
            })
        }
        Command::Transform { input, modulo, drop_zero_vectors, .. } => {
            session.with(|o| o.drop_zero_vectors(drop_zero_vectors));
            session.on_fractions(&input, |a, o| match &modulo.modulo {
                Some(q) => rational::compute_transform_modulo(a, q, o),
                None => rational::compute_transform(a, o),
            })
        }
        Command::Verify { inputs, transform } => {
            let (a, h) = (session.read_fractions(&inputs.a)?, session.read_fractions(&inputs.b)?);
            let u = transform.map(|path| session.read(&path)).transpose()?;
            explained(rational::verify(&a, &h, u.as_ref(), &session.options)).map(Answer::from)
        }
        Command::Determinant(input) => {
            session.on_fractions(&input, |a, o| Ok([list([rational::determinant(a, o)?])]))
        }
        Command::Rank(input) => {
            session.on_fractions(&input, |a, o| Ok([list([rational::rank(a, o)?])]))
        }
        Command::Pivots(input) => {
            session.on_fractions(&input, |a, o| Ok([list(rational::pivots(a, o)?)]))
        }
        Command::Multiply(inputs) => session.on_two_fractions(&inputs, rational::multiply),
        Command::SolveRational(inputs) => session.on_two_fractions(&inputs, |a, b, o| {
            Ok(rational::solve_rational(a, b, o)?.into_parts())
        }),
        Command::Inverse(input) => {
            session.on_fractions(&input, |a, o| Ok(rational::inverse(a, o)?.into_parts()))
        }
        Command::EchelonForm(input) => {
            session.on_fractions(&input, |a, o| Ok(rational::echelon_form(a, o)?.into_parts()))
        }
        Command::Smith { input, inverse: true, .. } => session.on_one(&input, |a, o| {
            Ok(<[Matrix; 5]>::from(hnf::smith_transform_inverse(a, o)?).map(Item::from))
        }),
        Command::Smith { input, transform: false, .. } => {
            session.on_one(&input, |a, o| Ok([list(hnf::smith(a, o)?)]))
        }
        Command::Smith { input, transform: true, .. } => session.on_one(&input, |a, o| {
            Ok(<[Matrix; 3]>::from(hnf::smith_transform(a, o)?).map(Item::from))
        }),
        Command::Kernel { input, modulo, basis, .. } => session
            .with(|o| o.kernel_basis(basis))
            .on_fractions(&input, |a, o| match &modulo.modulo {
                Some(q) => rational::kernel_modulo(a, q, o),
                None => rational::kernel(a, o),
            }),
        Command::Image { input, modulo } => session
            .with(|o| o.drop_zero_vectors(true))
            .on_fractions(&input, |a, o| form(a, &modulo, o)),
        Command::Saturate { input, index: true, .. } => {
            session.on_one(&input, hnf::saturation_index)
        }
        Command::Saturate { input, short, .. } => {
            session.on_one(&input, if short { hnf::short_saturation } else { hnf::saturate })
        }
        Command::Membership { inputs, coefficients, .. } => session
            .on_two_fractions(&inputs, |a, vectors, o| membership(a, vectors, coefficients, o)),
        Command::Reduce(inputs) => session.on_two_fractions(&inputs, rational::reduce),
        Command::Solve { inputs, modulo, .. } => {
            session.on_two_fractions(&inputs, |a, b, o| solve(a, b, &modulo, o))
        }
        Command::Equal(inputs) => session.on_two_fractions(&inputs, rational::equal),
        Command::Contains(inputs) => session.on_two_fractions(&inputs, rational::contains),
        Command::Index(inputs) => session.on_two_fractions(&inputs, rational::index),
        Command::Sum(Shortened { inputs, .. }) => session.on_two_fractions(&inputs, rational::sum),
        Command::Intersect(Shortened { inputs, .. }) => {
            session.on_two_fractions(&inputs, rational::intersect)
        }
        Command::IntersectSpan(Shortened { inputs, .. }) => {
            session.on_two_fractions(&inputs, rational::intersect_span)
        }
        Command::IntersectEquations(Shortened { inputs, .. }) => {
            session.on_two_fractions(&inputs, rational::intersect_equations)
        }
        Command::Quotient(inputs) => session.on_two_fractions(&inputs, |a, b, o| {
            let group = rational::quotient(a, b, o)?;
            Ok([list(group.invariants), Item::Matrix(group.generators)])
        }),
        Command::Cokernel { input, questions } => {
            let group = hnf::cokernel(&session.one(&input)?, &session.options);
            groups::tell(session, group, "", &questions)
        }
        Command::QuotientGroup { inputs, questions } => {
            let (a, b) = (session.read_fractions(&inputs.a)?, session.read_fractions(&inputs.b)?);
            let group = rational::quotient_group(&a, &b, &session.options);
            groups::tell(session, group, "", &questions)
        }
        Command::HomomorphismKernel(map) => groups::of_map(session, &map, hnf::homomorphism_kernel),
        Command::HomomorphismImage(map) => groups::of_map(session, &map, hnf::homomorphism_image),
        Command::HomomorphismCokernel(map) => {
            groups::of_map(session, &map, hnf::homomorphism_cokernel)
        }
        Command::Homology(complex) => groups::homology(session, &complex, false),
        Command::Cohomology(complex) => groups::homology(session, &complex, true),
        Command::Simplices(asked) => groups::simplices(session, &asked),
        Command::Boundary(cells) => {
            groups::of_cells(session, &cells, hnf::Complex::boundary, Format::Sms)
        }
        Command::Dual(Shortened { inputs, .. }) => session.on_one(&inputs, hnf::dual),
        Command::SquaredCovolume(input) => session.on_one(&input, hnf::squared_covolume),
        Command::LweLattice { inputs, modulo, perfect, modular } => {
            session.input_format.get_or_insert(Format::Brackets);
            let (a, b) = session.two(&inputs)?;
            let [perfect, modular] = [perfect, modular]
                .map(|path| path.map_or_else(|| Ok(Matrix::default()), |path| session.read(&path)));
            let basis = hnf::lwe_lattice(&a, &b, &modulo, &perfect?, &modular?, &session.options);
            explained(basis).map(Answer::from)
        }
        Command::Lll { input, transform: false, keep_orientation, .. } => session
            .with(|o| o.keep_orientation(keep_orientation))
            .on_fractions(&input, rational::lll),
        Command::Lll { input, transform: true, keep_orientation, .. } => session
            .with(|o| o.keep_orientation(keep_orientation))
            .on_fractions(&input, rational::lll_transform),
        Command::LllGram { input, keep_orientation, .. } => session
            .with(|o| o.keep_orientation(keep_orientation))
            .on_fractions(&input, rational::lll_gram),
        Command::GramSchmidtProfile(input) => session.on_fractions(&input, |a, o| {
            // Adding zero turns -0 into 0.
            let rounded = |bits: f64| format!("{:.6}", (bits * 1e6).round() / 1e6 + 0.0);
            Ok([list(rational::gram_schmidt_profile(a, o)?.into_iter().map(rounded))])
        }),
        Command::VerifyLll { input, .. } => session.on_fractions(&input, rational::verify_lll),
        Command::NearestPlane(inputs) => session.on_two_fractions(&inputs, |a, b, o| {
            let near = rational::nearest_plane(a, b, o)?;
            Ok([Item::Matrix(near.vectors), near.coefficients.into()])
        }),
        Command::ShortBasis { input, method: Method { method }, transform: true } => {
            session.with(|o| o.basis_method(method)).on_one(&input, hnf::short_basis_transform)
        }
        Command::ShortBasis { input, method: Method { method }, transform: false } => {
            session.with(|o| o.basis_method(method)).on_one(&input, hnf::short_basis)
        }
        Command::BasisGenerator { input, method } => {
            session.with(|o| o.basis_method(method.method)).on_one(&input, hnf::basis_generator)
        }
        Command::ExtendBasis(inputs) => session.on_two(&inputs, hnf::extend_basis),
        Command::SplitQuadraticForm(input) => session.on_one(&input, hnf::split_quadratic_form),
        Command::Triangularize(input) => session.on_one(&input, hnf::triangularize),
        Command::GramSchmidt(input) => session.on_one(&input, hnf::gram_schmidt),
        Command::SizeReduce(input) => session.on_one(&input, hnf::size_reduce),
        Command::LagrangeReduce(input) => session.on_one(&input, hnf::lagrange_reduce),
        Command::VectorGcd(Shortened { inputs, .. }) => session.on_one(&inputs, |v, o| {
            hnf::vector_gcd(v, o).map(|(gcd, cofactors)| [list([gcd]), Item::from(cofactors)])
        }),
        Command::NonsingularMinor(input) => session.on_one(&input, |a, o| {
            hnf::nonsingular_minor(a, o).map(|(rows, cols)| [list(rows), list(cols)])
        }),
        Command::AugmentationVector(input) => session.on_one(&input, hnf::augmentation_vector),
        Command::Convert(input) => session.read_fractions(&input.file).map(Answer::from),
        Command::Completions { shell } => generated(|text| {
            clap_complete::generate(shell, &mut Arguments::command(), "hnf", text);
            Ok(())
        }),
        Command::Man => generated(|text| clap_mangen::Man::new(Arguments::command()).render(text)),
    }
}

fn generated(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Result<Answer, Failure> {
    let mut text = Vec::new();
    write(&mut text).map_err(|error| error.to_string())?;
    Ok([Item::Text(String::from_utf8_lossy(&text).trim_end().to_owned())].into())
}
