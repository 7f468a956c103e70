//! The most probable values, by argmin's Gauss-Newton method with a line search.
//!
//! With normal errors and priors, the maximum a posteriori estimate x minimises |m(x)|² + |x|², where
//! m holds the misfits and both are in standard deviations. Its covariance is (JᵀJ + I)⁻¹, with J the
//! Jacobian of m: the Laplace approximation. The priors make that matrix regular, whatever was read.

use argmin::core::{Error, Executor, Jacobian, Operator, State};
use argmin::solver::gaussnewton::GaussNewtonLS;
use argmin::solver::linesearch::BacktrackingLineSearch;
use argmin::solver::linesearch::condition::ArmijoCondition;
use argmin_math::{ArgminAdd, ArgminDot, ArgminInv, ArgminL2Norm, ArgminMul, ArgminTranspose};
use nalgebra::DMatrix;

use super::model::Model;

/// The step of the central differences, in a prior's standard deviations.
const STEP: f64 = 1e-5;
/// A fit near its tolerances takes about five iterations, and one with a wrong prefix about twenty.
const MOST_ITERATIONS: u64 = 60;
/// The fit has converged when the norm of its residuals falls by less.
const CONVERGED: f64 = 1e-7;
/// Armijo's constant. argmin holds the fall of the norm against the slope of its square, which is
/// steeper by that norm, so this lies far under the inverse of any.
const SUFFICIENT_FALL: f64 = 1e-12;
/// Stands for a misfit that is no number, so that the line search steps back from it.
const HUGE: f64 = 1e9;

/// nalgebra's matrix, or vector, as argmin needs it. argmin-math binds only older releases of nalgebra.
#[derive(Debug, Clone)]
pub(super) struct Matrix(DMatrix<f64>);

/// Implements one of argmin's traits by its one method.
macro_rules! bind {
    ($($name:ty, for $type:ty: $method:item)*) => { $(impl $name for $type { $method })* };
}

bind! {
    ArgminTranspose<Self>, for Matrix: fn t(self) -> Self { Self(self.0.transpose()) }
    ArgminL2Norm<f64>, for Matrix: fn l2_norm(&self) -> f64 { self.0.norm() }
    ArgminAdd<Self, Self>, for Matrix: fn add(&self, other: &Self) -> Self { Self(&self.0 + &other.0) }
    ArgminDot<Self, Self>, for Matrix: fn dot(&self, other: &Self) -> Self { Self(&self.0 * &other.0) }
    ArgminDot<Self, f64>, for Matrix: fn dot(&self, other: &Self) -> f64 { self.0.dot(&other.0) }
    ArgminMul<f64, Self>, for Matrix: fn mul(&self, factor: &f64) -> Self { Self(&self.0 * *factor) }
    ArgminMul<Matrix, Matrix>, for f64: fn mul(&self, matrix: &Matrix) -> Matrix { matrix.mul(self) }
}

impl ArgminInv<Self> for Matrix {
    fn inv(&self) -> Result<Self, Error> {
        let factors = self.0.clone().cholesky().ok_or_else(|| Error::msg("JᵀJ is singular"))?;
        Ok(Self(factors.inverse()))
    }
}

/// The misfits behind one `dummy` or all, and then the unknowns themselves.
fn residuals(model: &Model, dummy: Option<usize>, unknowns: &[f64]) -> Vec<f64> {
    let bounded = |misfit: f64| if misfit.is_finite() { misfit } else { HUGE };
    model
        .misfits_behind(dummy, unknowns)
        .into_iter()
        .map(bounded)
        .chain(unknowns.iter().copied())
        .collect()
}

fn vector(values: Vec<f64>) -> Matrix {
    Matrix(DMatrix::from_vec(values.len(), 1, values))
}

impl Operator for &Model {
    type Param = Matrix;
    type Output = Matrix;

    fn apply(&self, Matrix(unknowns): &Matrix) -> Result<Matrix, Error> {
        Ok(vector(residuals(self, None, unknowns.as_slice())))
    }
}

impl Jacobian for &Model {
    type Param = Matrix;
    type Jacobian = Matrix;

    fn jacobian(&self, Matrix(unknowns): &Matrix) -> Result<Matrix, Error> {
        let column = |index: usize| {
            let [above, below] = [STEP, -STEP].map(|step| {
                let mut moved = unknowns.as_slice().to_vec();
                moved[index] += step;
                // A dummy's part moves only the readings behind that dummy.
                residuals(self, self.unknowns[index].0.dummy(), &moved)
            });
            above.into_iter().zip(below).map(|(above, below)| (above - below) / (2.0 * STEP))
        };
        let slopes: Vec<f64> = (0..unknowns.len()).flat_map(column).collect();
        Ok(Matrix(DMatrix::from_vec(slopes.len() / unknowns.len(), unknowns.len(), slopes)))
    }
}

/// The most probable unknowns of a [`Model`], in their priors' standard deviations.
#[derive(Debug, Clone)]
pub(super) struct Solution {
    pub unknowns: Vec<f64>,
    pub misfits: Vec<f64>,
    /// JᵀJ: what the readings alone say of the unknowns.
    pub information: DMatrix<f64>,
}

impl Solution {
    /// `None` if the equations are too ill-conditioned to solve, as they may be far from any fit.
    pub fn of(model: &Model) -> Option<Self> {
        let condition = ArmijoCondition::new(SUFFICIENT_FALL).ok()?;
        let line_search = BacktrackingLineSearch::new(condition).rho(0.5).ok()?;
        let solver = GaussNewtonLS::new(line_search).with_tolerance(CONVERGED).ok()?;
        let (count, executor) = (model.unknowns.len(), Executor::new(model, solver));
        let start = executor
            .configure(|state| state.param(vector(vec![0.0; count])).max_iters(MOST_ITERATIONS));
        let best: Matrix = start.ctrlc(false).run().ok()?.state.get_best_param()?.clone();
        let (Matrix(jacobian), unknowns) =
            (model.jacobian(&best).ok()?, best.0.as_slice().to_vec());
        let information = jacobian.transpose() * jacobian - DMatrix::identity(count, count);
        Some(Self { misfits: model.misfits(&unknowns), unknowns, information })
    }

    /// χ² of the readings alone.
    pub fn chi_squared(&self) -> f64 {
        self.misfits.iter().map(|misfit| misfit * misfit).sum()
    }

    /// What was minimised: χ² of the readings and the priors together.
    pub fn cost(&self) -> f64 {
        self.chi_squared() + self.unknowns.iter().map(|unknown| unknown * unknown).sum::<f64>()
    }

    pub fn covariance(&self) -> Option<DMatrix<f64>> {
        let count = self.unknowns.len();
        Some((&self.information + DMatrix::identity(count, count)).cholesky()?.inverse())
    }
}
