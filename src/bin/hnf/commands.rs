//! What each subcommand asks of the library.

use crate::answer::{Answer, list, no, word};
use crate::arguments::{Arguments, Command, Method, Modulo, One, Two};
use crate::output::Item;
use crate::session::{Session, explain};
use crate::{Failure, groups, summary};
use clap::CommandFactory;
use hnf::{Error, Format, Matrix, Options, Verdict};

impl Session {
    fn on_one<T: Into<Answer>>(
        &mut self,
        input: &One,
        job: impl FnOnce(&Matrix, &Options) -> hnf::Result<T>,
    ) -> Result<Answer, Failure> {
        job(&self.one(input)?, &self.options).map(T::into).map_err(|error| explain(&error))
    }

    fn on_two<T: Into<Answer>>(
        &mut self,
        inputs: &Two,
        job: impl FnOnce(&Matrix, &Matrix, &Options) -> hnf::Result<T>,
    ) -> Result<Answer, Failure> {
        let (a, b) = self.two(inputs)?;
        job(&a, &b, &self.options).map(T::into).map_err(|error| explain(&error))
    }

    fn with(&mut self, change: impl FnOnce(Options) -> Options) -> &mut Self {
        self.options = change(self.options.clone());
        self
    }
}

fn form(a: &Matrix, modulo: &Modulo, options: &Options) -> hnf::Result<Matrix> {
    modulo
        .modulo
        .as_ref()
        .map_or_else(|| hnf::compute(a, options), |q| hnf::compute_modulo_each(a, q, options))
}

pub fn run(command: Command, session: &mut Session) -> Result<Answer, Failure> {
    match command {
        Command::Compute { input, modulo, determinant_multiple, drop_zero_vectors, summary } => {
            let convention = session.convention;
            session.with(|o| {
                o.drop_zero_vectors(drop_zero_vectors)
                    .determinant_multiple(determinant_multiple.unwrap_or_default())
            });
            session.on_one(&input, |a, o| {
                let h = form(a, &modulo, o)?;
                Ok([if summary {
                    Item::Text(summary::describe(&h, convention))
                } else {
                    Item::Matrix(h)
                }])
            })
        }
        Command::Transform { input, modulo: Modulo { modulo: Some(q) }, .. } => {
            session.on_one(&input, |a, o| hnf::compute_transform_modulo_each(a, &q, o))
        }
        Command::Transform { input, drop_zero_vectors, inverse, .. } => {
            session.with(|o| o.drop_zero_vectors(drop_zero_vectors));
            match inverse {
                true => session.on_one(&input, |a, o| {
                    Ok(<[Matrix; 3]>::from(hnf::compute_transform_inverse(a, o)?).map(Item::Matrix))
                }),
                false => session.on_one(&input, hnf::compute_transform),
            }
        }
        Command::Verify { inputs, transform } => {
            let (a, h) = session.two(&inputs)?;
            let u = transform.map(|path| session.read(&path)).transpose()?;
            Ok(
                match hnf::verify(&a, &h, u.as_ref(), &session.options)
                    .map_err(|error| explain(&error))?
                {
                    Verdict::Correct => true.into(),
                    Verdict::Wrong(reason) => no(reason),
                },
            )
        }
        Command::Determinant(input) => session.on_one(&input, hnf::determinant),
        Command::Rank(input) => session.on_one(&input, |a, o| Ok([list([hnf::rank(a, o)?])])),
        Command::Pivots(input) => session.on_one(&input, |a, o| Ok([list(hnf::pivots(a, o)?)])),
        Command::Multiply(inputs) => session.on_two(&inputs, hnf::multiply),
        Command::SolveRational(inputs) => session.on_two(&inputs, hnf::solve_rational),
        Command::Smith { input, inverse: true, .. } => session.on_one(&input, |a, o| {
            Ok(<[Matrix; 5]>::from(hnf::smith_transform_inverse(a, o)?).map(Item::Matrix))
        }),
        Command::Smith { input, transform: false, .. } => {
            session.on_one(&input, |a, o| Ok([list(hnf::smith(a, o)?)]))
        }
        Command::Smith { input, transform: true, .. } => session.on_one(&input, |a, o| {
            Ok(<[Matrix; 3]>::from(hnf::smith_transform(a, o)?).map(Item::Matrix))
        }),
        Command::Kernel { input, modulo: Modulo { modulo: Some(q) }, .. } => {
            session.on_one(&input, |a, o| hnf::kernel_modulo_each(a, &q, o))
        }
        Command::Kernel { input, basis, .. } => {
            session.with(|o| o.kernel_basis(basis)).on_one(&input, hnf::kernel)
        }
        Command::Image { input, modulo } => {
            session.with(|o| o.drop_zero_vectors(true)).on_one(&input, |a, o| form(a, &modulo, o))
        }
        Command::Saturate { input, index: true, .. } => {
            session.on_one(&input, hnf::saturation_index)
        }
        Command::Saturate { input, short, .. } => {
            session.on_one(&input, if short { hnf::short_saturation } else { hnf::saturate })
        }
        Command::Membership { inputs, coefficients } => session.on_two(&inputs, |a, vectors, o| {
            let answer = hnf::membership(a, vectors, o)?;
            let results = [list(answer.members.iter().copied().map(word))]
                .into_iter()
                .chain(coefficients.then_some(Item::Matrix(answer.coefficients)));
            Ok(Answer {
                results: results.collect(),
                yes: answer.members.iter().all(|&member| member),
            })
        }),
        Command::Reduce(inputs) => session.on_two(&inputs, hnf::reduce),
        Command::Solve { inputs, modulo } => session.on_two(&inputs, |a, b, o| {
            match modulo
                .modulo
                .map_or_else(|| hnf::solve(a, b, o), |q| hnf::solve_modulo_each(a, b, &q, o))
            {
                Err(Error::NoSolution(reason)) => Ok(Answer { results: Vec::new(), ..no(reason) }),
                solved => solved.map(|all| (all.particular, all.kernel).into()),
            }
        }),
        Command::Equal(inputs) => session.on_two(&inputs, hnf::equal),
        Command::Contains(inputs) => session.on_two(&inputs, hnf::contains),
        Command::Index(inputs) => session.on_two(&inputs, hnf::index),
        Command::Sum(inputs) => session.on_two(&inputs, hnf::sum),
        Command::Intersect(inputs) => session.on_two(&inputs, hnf::intersect),
        Command::IntersectSpan(inputs) => session.on_two(&inputs, hnf::intersect_span),
        Command::IntersectEquations(inputs) => session.on_two(&inputs, hnf::intersect_equations),
        Command::Quotient(inputs) => session.on_two(&inputs, |a, b, o| {
            hnf::quotient(a, b, o)
                .map(|group| [list(group.invariants), Item::Matrix(group.generators)])
        }),
        Command::Cokernel { input, questions } => {
            let group = hnf::cokernel(&session.one(&input)?, &session.options);
            groups::tell(session, group, "", &questions)
        }
        Command::QuotientGroup { inputs, questions } => {
            let (a, b) = session.two(&inputs)?;
            let group = hnf::quotient_group(&a, &b, &session.options);
            groups::tell(session, group, "", &questions)
        }
        Command::HomomorphismKernel(map) => groups::of_map(session, &map, hnf::homomorphism_kernel),
        Command::HomomorphismImage(map) => groups::of_map(session, &map, hnf::homomorphism_image),
        Command::HomomorphismCokernel(map) => {
            groups::of_map(session, &map, hnf::homomorphism_cokernel)
        }
        Command::Homology(complex) => groups::homology(session, &complex, false),
        Command::Cohomology(complex) => groups::homology(session, &complex, true),
        Command::Simplices(cells) => {
            groups::of_cells(session, &cells, hnf::Complex::simplices, Format::Table)
        }
        Command::Boundary(cells) => {
            groups::of_cells(session, &cells, hnf::Complex::boundary, Format::Sms)
        }
        Command::Dual(input) => session.on_one(&input, hnf::dual),
        Command::SquaredCovolume(input) => session.on_one(&input, hnf::squared_covolume),
        Command::LweLattice { inputs, modulo, perfect, modular } => {
            session.format.get_or_insert(Format::Brackets);
            let (a, b) = session.two(&inputs)?;
            let [perfect, modular] = [perfect, modular]
                .map(|path| path.map_or_else(|| Ok(Matrix::default()), |path| session.read(&path)));
            let basis = hnf::lwe_lattice(&a, &b, &modulo, &perfect?, &modular?, &session.options);
            basis.map(Answer::from).map_err(|error| explain(&error))
        }
        Command::ShortBasis { input, method: Method { method }, transform } => match transform {
            true => {
                session.with(|o| o.basis_method(method)).on_one(&input, hnf::short_basis_transform)
            }
            false => session.with(|o| o.basis_method(method)).on_one(&input, hnf::short_basis),
        },
        Command::BasisGenerator { input, method } => {
            session.with(|o| o.basis_method(method.method)).on_one(&input, hnf::basis_generator)
        }
        Command::ExtendBasis(inputs) => session.on_two(&inputs, hnf::extend_basis),
        Command::SplitQuadraticForm(input) => session.on_one(&input, hnf::split_quadratic_form),
        Command::Triangularize(input) => session.on_one(&input, hnf::triangularize),
        Command::GramSchmidt(input) => session.on_one(&input, hnf::gram_schmidt),
        Command::SizeReduce(input) => session.on_one(&input, hnf::size_reduce),
        Command::LagrangeReduce(input) => session.on_one(&input, hnf::lagrange_reduce),
        Command::VectorGcd(input) => session.on_one(&input, |v, o| {
            hnf::vector_gcd(v, o).map(|(gcd, cofactors)| [list([gcd]), Item::Matrix(cofactors)])
        }),
        Command::NonsingularMinor(input) => session.on_one(&input, |a, o| {
            hnf::nonsingular_minor(a, o).map(|(rows, cols)| [list(rows), list(cols)])
        }),
        Command::AugmentationVector(input) => session.on_one(&input, hnf::augmentation_vector),
        Command::Convert(input) => session.one(&input).map(Answer::from),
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
