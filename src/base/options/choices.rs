//! The options that take one of a few words.

/// An enum with a word for each variant.
pub(crate) trait Choice: Copy + PartialEq + 'static {
    const WORDS: &'static [(&'static str, Self)];

    fn word(self) -> &'static str {
        Self::WORDS
            .iter()
            .find(|entry| entry.1 == self)
            .map_or("", |entry| entry.0)
    }

    fn from_word(word: &str) -> Option<Self> {
        Self::WORDS
            .iter()
            .find(|entry| entry.0.eq_ignore_ascii_case(word))
            .map(|entry| entry.1)
    }

    fn listing() -> String {
        Self::WORDS
            .iter()
            .map(|entry| entry.0)
            .collect::<Vec<_>>()
            .join("|")
    }
}

impl Choice for bool {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("on", true),
        ("off", false),
        ("1", true),
        ("0", false),
        ("true", true),
        ("false", false),
        ("yes", true),
        ("no", false),
    ];

    fn listing() -> String {
        "on|off".into()
    }
}

macro_rules! choice {
    ($name:ident { $($variant:ident = $word:literal),* $(,)? }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $name {
            $($variant),*
        }

        impl Choice for $name {
            const WORDS: &'static [(&'static str, Self)] = &[$(($word, $name::$variant)),*];
        }
    };
}

choice!(Algorithm {
    Auto = "auto",
    Simplex = "simplex",
    Relaxation = "relaxation",
    ShortestPath = "shortest-path",
    CostScaling = "cost-scaling",
    InteriorPoint = "interior-point",
    BitScaling = "bit-scaling",
});

choice!(Balance {
    Exact = "exact",
    Surplus = "surplus",
    Partial = "partial",
});

impl Balance {
    /// The least and the most that outflow minus inflow may be at a node with this supply.
    pub(crate) fn outflow_range<V: Copy + Default + PartialOrd>(self, supply: V) -> (V, V) {
        let zero = V::default();
        match self {
            Balance::Surplus | Balance::Partial if supply > zero => (zero, supply),
            Balance::Partial => (supply, zero),
            _ => (supply, supply),
        }
    }
}

choice!(Sifting {
    Auto = "auto",
    On = "on",
    Off = "off",
});

choice!(CapacityScaling {
    Auto = "auto",
    On = "on",
    Off = "off",
});

choice!(Pricing {
    CandidateList = "candidate-list",
    Block = "block",
    MultiplePartial = "multiple-partial",
    FirstEligible = "first-eligible",
    Dantzig = "dantzig",
});

choice!(SimplexStart {
    Paths = "paths",
    BigM = "big-m",
    GradualPenalty = "gradual-penalty",
});

choice!(NodeOrdering {
    Fifo = "fifo",
    FirstActive = "first-active",
    Wave = "wave",
    MaximumExcess = "maximum-excess",
});

choice!(InteriorStep {
    PrimalDual = "primal-dual",
    DualAffine = "dual-affine",
});

choice!(Preconditioner {
    Auto = "auto",
    Diagonal = "diagonal",
    Tree = "tree",
    Switching = "switching",
    Cholesky = "cholesky",
});

choice!(StoppingRule {
    Both = "both",
    Basis = "basis",
    MaxFlow = "max-flow",
});

choice!(MaxFlow {
    Auto = "auto",
    PushRelabel = "push-relabel",
    Mkm = "mkm",
});
