//! Halving panels until a line of the rectangle is resolved.

use crate::impedance::Resonators;

/// How often a panel may be halved.
const DEEPEST: u32 = 36;

/// Whether no resonator changes by more than its own size between two points.
pub(crate) fn resolved(a: &Resonators, b: &Resonators) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).norm_sqr() <= a.norm_sqr().min(b.norm_sqr()))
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
    pub fn run<T>(mut self, mut points: impl Iterator<Item = T>)
    where
        B: Fn(&T, &T) -> T,
        S: Fn(&T, &T) -> bool,
        E: FnMut(&T),
    {
        let Some(mut start) = points.next() else { return };
        (self.emit)(&start);
        while let (Some(middle), Some(end)) = (points.next(), points.next()) {
            self.panel([&start, &middle, &end], DEEPEST);
            (self.emit)(&end);
            start = end;
        }
    }

    fn panel<T>(&mut self, [start, middle, end]: [&T; 3], depth: u32)
    where
        B: Fn(&T, &T) -> T,
        S: Fn(&T, &T) -> bool,
        E: FnMut(&T),
    {
        if depth == 0 || ((self.smooth)(start, middle) && (self.smooth)(middle, end)) {
            return (self.emit)(middle);
        }
        self.panel([start, &(self.between)(start, middle), middle], depth - 1);
        (self.emit)(middle);
        self.panel([middle, &(self.between)(middle, end), end], depth - 1);
    }
}
