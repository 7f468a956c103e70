//! The band at one altitude, refined near each resonance.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use fearless_simd::SimdBase;

use super::band::refine_bands;
use super::nodes::{Nodes, Point, Store};
use crate::impedance::{Electrode, Loading, Medium, Signs, Sources};
use crate::lanes::{LANES, Lanes, Phasor, Simd, widest};

/// About how many nodes a sweep gains near its resonances. It only sizes an allocation.
const USUAL_EXTRA_NODES: usize = 40;

/// The band at one altitude.
#[derive(Debug, Clone)]
pub(crate) struct Sweep {
    pub altitude: f64,
    pub medium: Medium,
    store: Arc<Store>,
    /// Where its nodes lie in `store`.
    span: Range<usize>,
    remembered: OnceLock<Arc<Remembered>>,
}

/// One antenna at the nodes of a sweep. It serves every receiver behind that antenna.
#[derive(Debug)]
pub(super) struct Remembered {
    electrode: Electrode,
    loading: Loading,
    /// See [`Sweep::sources`].
    sources: Vec<[[f64; LANES]; 4]>,
}

impl Remembered {
    /// At the nodes from `group`·[`LANES`] on.
    #[inline(always)]
    pub fn sources<S: Simd>(&self, simd: S, group: usize) -> Sources<Lanes<S>> {
        let ([re, im, height_ratio, noise], load) = (&self.sources[group], Lanes::load_array_ref);
        Sources {
            impedance: Phasor::new(load(simd, re), load(simd, im)),
            height_ratio: load(simd, height_ratio),
            noise: load(simd, noise),
        }
    }
}

impl Sweep {
    #[inline(always)]
    pub(crate) fn nodes(&self) -> Nodes<'_> {
        Nodes::new(&self.store, self.span.clone())
    }

    /// One with no nodes, for reading at single frequencies.
    pub(super) fn bare(altitude: f64, medium: Medium, store: &Arc<Store>) -> Self {
        let (store, remembered) = (store.clone(), OnceLock::new());
        Self { altitude, medium, store, span: 0..0, remembered }
    }

    /// The same nodes, where the antenna's bias has these `signs`.
    pub(super) fn signed(&self, signs: Signs) -> Self {
        Self { medium: self.medium.signed(signs), remembered: OnceLock::new(), ..self.clone() }
    }

    /// The antenna at each group of its nodes: Re Z_a, Im Z_a, h_0/h and the noise.
    fn sources(&self, loading: &Loading) -> Vec<[[f64; LANES]; 4]> {
        let (nodes, groups) = (self.nodes(), self.span.len().div_ceil(LANES));
        let mut sources = Vec::with_capacity(groups);
        widest!(simd => for group in 0..groups {
            let (frequencies, response) = nodes.group(simd, group);
            let Sources { impedance, height_ratio, noise } = loading.sources(response, frequencies);
            sources.push([*impedance.re, *impedance.im, *height_ratio, *noise]);
        });
        sources
    }

    /// Keeps the antenna of `electrode` at each node, unless another is kept already.
    pub(super) fn remember(&self, electrode: &Electrode) {
        self.remembered.get_or_init(|| {
            let loading = self.medium.load(electrode);
            Arc::new(Remembered { electrode: *electrode, loading, sources: self.sources(&loading) })
        });
    }

    /// What [`Self::remember`] kept, if it is of this `electrode`.
    #[inline]
    pub(super) fn remembered(&self, electrode: &Electrode) -> Option<&Remembered> {
        self.remembered
            .get()
            .map(Arc::as_ref)
            .filter(|known| self.medium.loads_alike(&known.electrode, electrode))
    }

    /// How its medium loads `electrode`.
    #[inline]
    pub(crate) fn load(&self, electrode: &Electrode) -> Loading {
        match self.remembered(electrode) {
            Some(known) => known.loading,
            None => self.medium.load(electrode),
        }
    }

    /// The memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.span.len() * self.store.bytes_per_node()
    }

    /// Gives [`Self::bare`] `sweeps` of one case their nodes: the `common` points, and more near each resonance.
    pub(super) fn filled(mut sweeps: Vec<Self>, common: &[Point]) -> Vec<Self> {
        let mut store = Store::new(
            sweeps.len() * (common.len() + USUAL_EXTRA_NODES),
            sweeps[0].medium.model.numbers_in_response(),
        );
        let ends = refine_bands(sweeps.iter().map(|sweep| &sweep.medium), common, &mut store);
        store.finish();
        let store = Arc::new(store);
        let mut start = 0;
        for (sweep, end) in sweeps.iter_mut().zip(ends) {
            (sweep.store, sweep.span, start) = (store.clone(), start..end, end);
        }
        sweeps
    }
}
