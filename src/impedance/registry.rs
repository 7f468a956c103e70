//! Turns the list of models into [`Model`](super::Model), [`Medium`](super::Medium) and
//! [`Loading`](super::Loading), which pass each call on to one of them.

macro_rules! models {
    ($($(#[$only:meta])* $variant:ident($model:ty),)+) => {
        /// One of the impedance models.
        #[derive(Debug, Clone, Copy, PartialEq)]
        pub(crate) enum Model {
            $($(#[$only])* $variant($model),)+
        }

        #[derive(Debug, Clone, Copy)]
        #[expect(clippy::large_enum_variant, reason = "a box would cost an allocation at every altitude")]
        enum OwnMedium {
            $($(#[$only])* $variant(<$model as ImpedanceModel>::Medium),)+
        }

        #[derive(Debug, Clone, Copy)]
        enum OwnLoading {
            $($(#[$only])* $variant(<$model as ImpedanceModel>::Loading),)+
        }

        impl Model {
            /// Those that a name alone stands for.
            pub fn named() -> impl Iterator<Item = Self> {
                [$($(#[$only])* <$model>::NAMED.map(Self::$variant),)+].into_iter().flatten()
            }

            pub fn description(self) -> &'static Description {
                match self { $($(#[$only])* Self::$variant(_) => <$model>::DESCRIPTION,)+ }
            }

            /// The values of `setting` where a scenario gives none, or `None` if it has no effect.
            pub fn defaults(self, setting: Setting, kind: Kind, profile: &Profile) -> Option<Vec<f64>> {
                match self {
                    $($(#[$only])* Self::$variant(_) => <$model>::defaults(setting, kind.shape(), profile),)+
                }
            }

            /// The same model with one assumption moved, or `None` if it has no error budget.
            pub fn moved(self, moved: Move) -> Option<Self> {
                match self { $($(#[$only])* Self::$variant(model) => model.moved(moved).map(Self::$variant),)+ }
            }

            pub fn dc_path(self) -> DcPath {
                match self { $($(#[$only])* Self::$variant(model) => model.dc_path(),)+ }
            }

            /// What stands in for the ionospheres, if it needs none.
            pub fn own_profile(self) -> Option<Profile> {
                match self { $($(#[$only])* Self::$variant(model) => model.own_profile(),)+ }
            }

            /// How many of a response's two numbers it uses.
            pub fn numbers_in_response(self) -> usize {
                match self { $($(#[$only])* Self::$variant(_) => <$model>::NUMBERS_IN_RESPONSE,)+ }
            }

            /// Its error for an antenna of this kind, if that has been measured.
            pub fn measured_error(self, geometry: &Geometry) -> Option<MeasuredError> {
                match self { $($(#[$only])* Self::$variant(_) => <$model>::measured_error(geometry),)+ }
            }

            /// A sentence or two for each part of its theory that an antenna leaves.
            pub fn warnings(self, exposure: &Exposure) -> Vec<String> {
                match self { $($(#[$only])* Self::$variant(_) => <$model>::warnings(exposure),)+ }
            }
        }

        impl WorstPoint<'_> {
            /// Why the worst deviation is less sure than the rest, if it is.
            pub fn doubt(&self) -> Option<String> {
                match self.medium.model { $($(#[$only])* Model::$variant(_) => <$model>::caveat(self),)+ }
            }

            /// A warning for each flaw of its model's formulas that puts it there.
            pub fn artefacts(&self) -> Vec<String> {
                match &self.medium.own {
                    $($(#[$only])* OwnMedium::$variant(own) => <$model>::artefacts(own, self),)+
                }
            }

            /// Whether it lies on a resonance of the sheath.
            pub fn is_resonant(&self) -> bool {
                match self.medium.model {
                    $($(#[$only])* Model::$variant(_) => <$model>::is_resonant(self),)+
                }
            }
        }

        impl Sampled<'_> {
            /// A clause on how the model's theory is left here, if it is.
            pub fn breach(&self) -> Option<&'static str> {
                match self.medium.model { $($(#[$only])* Model::$variant(_) => <$model>::breach(self),)+ }
            }
        }

        impl Medium {
            pub fn new(model: Model, kind: Kind, plasma: Plasma, conditions: &Conditions) -> Self {
                let plasma = conditions.scaled(plasma);
                let (sheath, own) = match model {
                    $($(#[$only])* Model::$variant(model) => {
                        let (sheath, own) = model.medium(&plasma, kind.shape(), conditions);
                        (sheath, OwnMedium::$variant(own))
                    })+
                };
                Self { model, plasma, sheath, signs: Signs::NEITHER, own }
            }

            /// The response at `frequency` (Hz), and how near that is to each resonance.
            #[inline]
            pub fn respond(&self, frequency: f64) -> (Response, Resonators) {
                match &self.own {
                    $($(#[$only])* OwnMedium::$variant(own) => <$model>::respond(own, TAU * frequency),)+
                }
            }

            /// The same at several `frequencies`.
            #[inline(always)]
            pub fn respond_in_lanes<S: Simd>(&self, frequencies: Lanes<S>) -> Responses<Lanes<S>> {
                match &self.own {
                    $($(#[$only])* OwnMedium::$variant(own) => <$model>::respond_in_lanes(own, frequencies * TAU),)+
                }
            }

            /// The ion current that `electrode` collects as it floats, A, if the model has currents.
            pub fn ion_current(&self, electrode: &Electrode) -> Option<f64> {
                let density = match &self.own {
                    $($(#[$only])* OwnMedium::$variant(own) => <$model>::ion_current(own),)+
                };
                Some(density? * electrode.sensor.area())
            }

            /// Whether an electrode's bias changes how this medium loads it.
            #[inline]
            fn feels_bias(&self) -> bool {
                match &self.own {
                    $($(#[$only])* OwnMedium::$variant(own) => <$model>::feels_bias(own, self.signs),)+
                }
            }

            /// The potentials of `electrode`; `None` if the model takes it as floating.
            pub fn operating_point(&self, electrode: &Electrode) -> Option<OperatingPoint> {
                let bias = electrode.bias.signed(self.signs);
                match &self.own {
                    $($(#[$only])* OwnMedium::$variant(own) => <$model>::operating_point(own, electrode, bias),)+
                }
            }

            /// The same for a sensor in the shadow of the sunlit body; `None` if there is no sunlight.
            pub fn shaded(&self) -> Option<Self> {
                let own = match &self.own {
                    $($(#[$only])* OwnMedium::$variant(own) => OwnMedium::$variant(<$model>::shaded(own)?),)+
                };
                Some(Self { own, ..*self })
            }

            /// How this medium loads `electrode`.
            #[inline]
            pub fn load(&self, electrode: &Electrode) -> Loading {
                let bias = electrode.bias.signed(self.signs);
                Loading(match &self.own {
                    $($(#[$only])* OwnMedium::$variant(own) => {
                        OwnLoading::$variant(<$model>::load(own, electrode, bias))
                    })+
                })
            }
        }

        impl Loading {
            /// The antenna at `frequency` (Hz), where the medium has that `response`.
            #[inline(always)]
            pub fn source(&self, response: &Response, frequency: f64) -> Source {
                match &self.0 {
                    $($(#[$only])* OwnLoading::$variant(own) => <$model>::source(own, response, TAU * frequency),)+
                }
            }

            /// The same at several `frequencies`.
            #[inline(always)]
            pub fn sources<S: Simd>(
                &self,
                response: [Phasor<Lanes<S>>; 2],
                frequencies: Lanes<S>,
            ) -> Sources<Lanes<S>> {
                match &self.0 {
                    $($(#[$only])* OwnLoading::$variant(own) => <$model>::sources(own, response, frequencies * TAU),)+
                }
            }

            /// F.
            pub fn sheath_capacitance(&self) -> f64 {
                match &self.0 {
                    $($(#[$only])* OwnLoading::$variant(own) => <$model>::sheath_capacitance(own),)+
                }
            }

            /// At DC, Ω.
            pub fn sheath_resistance(&self) -> f64 {
                match &self.0 {
                    $($(#[$only])* OwnLoading::$variant(own) => <$model>::sheath_resistance(own),)+
                }
            }
        }
    };
}

pub(super) use models;
