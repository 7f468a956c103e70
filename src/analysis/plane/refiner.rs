//! Adaptive bisection: panels are halved until a line of the rectangle is resolved.

use std::borrow::Borrow;

use crate::impedance::Resonators;
use crate::lanes::Phasor;

/// How often a panel may be halved. It leaves a width of about 1e-11 of the first, not far above rounding.
pub(super) const DEEPEST: u32 = 36;
/// A resonator z is resolved between two points if |z|² is at least this many times |Δz|² at both.
pub(super) const RESOLVED: f64 = 1.0;

/// Whether no resonator changes by more than its own size between two points.
#[inline(always)]
pub(crate) fn resolved(a: &Resonators, b: &Resonators) -> bool {
    // It nearly always holds, so stopping at the first failure would only add branches.
    a.iter().zip(b).fold(true, |all, (a, b)| all & Phasor::from(*a).is_near((*b).into(), RESOLVED))
}

/// Halves panels until every two neighbours are `smooth`.
pub(crate) struct Refiner<B, S, E> {
    /// The point halfway between two.
    pub between: B,
    pub smooth: S,
    /// Takes the resulting points in order.
    pub emit: E,
}

impl<B, S, E> Refiner<B, S, E> {
    /// Refines the panels of `points`, which run end, middle, end, middle, …, end.
    pub fn run<T>(mut self, mut points: impl Iterator<Item = impl Borrow<T>>)
    where
        B: Fn(&T, &T) -> T,
        S: Fn(&T, &T) -> bool,
        E: FnMut(&T),
    {
        let Some(mut start) = points.next() else { return };
        (self.emit)(start.borrow());
        while let (Some(middle), Some(end)) = (points.next(), points.next()) {
            self.panel([start.borrow(), middle.borrow(), end.borrow()], DEEPEST);
            (self.emit)(end.borrow());
            start = end;
        }
    }

    #[inline(always)]
    fn panel<T>(&mut self, points @ [start, middle, end]: [&T; 3], depth: u32)
    where
        B: Fn(&T, &T) -> T,
        S: Fn(&T, &T) -> bool,
        E: FnMut(&T),
    {
        if ((self.smooth)(start, middle) & (self.smooth)(middle, end)) || depth == 0 {
            (self.emit)(middle);
        } else {
            self.halve(points, depth - 1);
        }
    }

    fn halve<T>(&mut self, [start, middle, end]: [&T; 3], depth: u32)
    where
        B: Fn(&T, &T) -> T,
        S: Fn(&T, &T) -> bool,
        E: FnMut(&T),
    {
        let (lower, upper) = ((self.between)(start, middle), (self.between)(middle, end));
        self.panel([start, &lower, middle], depth);
        (self.emit)(middle);
        self.panel([middle, &upper, end], depth);
    }
}
