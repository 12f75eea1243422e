//! An owned problem, and solving it with its proof checked.

use mcflow::{Answer, Claim, Judgement, Network, Number, Options, Outcome, Solution};
use std::fmt;

/// Nodes and arcs count from 1.
#[derive(Clone, Default)]
pub struct Problem<T> {
    pub tail: Vec<i32>,
    pub head: Vec<i32>,
    pub lower: Vec<T>,
    pub upper: Vec<T>,
    pub cost: Vec<T>,
    pub supply: Vec<T>,
}

/// Tail, head, lower bound, upper bound and cost.
pub type Arc<T> = (i32, i32, T, T, T);

impl<T: Number> Problem<T> {
    pub fn new(supply: &[T], arcs: &[Arc<T>]) -> Self {
        let mut problem = Problem {
            supply: supply.to_vec(),
            ..Problem::default()
        };
        arcs.iter().for_each(|&arc| problem.add(arc));
        problem
    }

    pub fn add(&mut self, (tail, head, lower, upper, cost): Arc<T>) {
        self.tail.push(tail);
        self.head.push(head);
        self.lower.push(lower);
        self.upper.push(upper);
        self.cost.push(cost);
    }

    /// The same graph, with other bounds and supplies and other costs.
    pub fn map<U: Number>(&self, amount: impl Fn(T) -> U, cost: impl Fn(T) -> U) -> Problem<U> {
        let limit = |&upper: &T| {
            if upper == T::UNLIMITED {
                U::UNLIMITED
            } else {
                amount(upper)
            }
        };
        Problem {
            tail: self.tail.clone(),
            head: self.head.clone(),
            lower: self.lower.iter().copied().map(&amount).collect(),
            upper: self.upper.iter().map(limit).collect(),
            cost: self.cost.iter().copied().map(cost).collect(),
            supply: self.supply.iter().copied().map(&amount).collect(),
        }
    }

    /// Leaves out each array that holds only its default.
    pub fn network(&self) -> Network<'_, T> {
        fn unless_all<T: Number>(values: &[T], default: T) -> Option<&[T]> {
            values
                .iter()
                .any(|&value| value != default)
                .then_some(values)
        }
        Network {
            nodes: self.supply.len(),
            base: 1,
            tail: &self.tail,
            head: &self.head,
            lower: unless_all(&self.lower, T::default()),
            upper: unless_all(&self.upper, T::UNLIMITED),
            cost: &self.cost,
            supply: unless_all(&self.supply, T::default()),
        }
    }

    /// Solves, and panics unless the proof holds.
    pub fn proved(&self, options: &str) -> Outcome<T::Value> {
        self.proved_answer(options).outcome
    }

    /// `proved`, with the statistics.
    pub fn proved_answer(&self, options: &str) -> Answer<T::Value> {
        let _shown_on_panic = Culprit(self, options);
        let answer = mcflow::solve(&self.network(), &options.parse().unwrap()).unwrap();
        let flow: Vec<_>;
        let claim = match &answer.outcome {
            Outcome::Optimal(solution) => {
                flow = solution.flows().collect();
                Claim::Optimal {
                    flow: &flow,
                    potential: Some(solution.potentials()),
                    objective: Some(solution.objective()),
                }
            }
            Outcome::Infeasible(witness) => Claim::Infeasible(&witness.members),
            Outcome::Unbounded(witness) => Claim::Unbounded(&witness.members),
            Outcome::Stopped => panic!("stopped"),
        };
        assert_eq!(self.judge(claim, options), Judgement::Holds, "{claim:?}");
        answer
    }

    /// The proved optimum of a problem that has one.
    pub fn optimum(&self, options: &str) -> Solution<T::Value> {
        match self.proved(options) {
            Outcome::Optimal(solution) => solution,
            other => panic!("{other:?} under '{options}' on\n{self}"),
        }
    }

    pub fn judge(&self, claim: Claim<T::Value>, options: &str) -> Judgement {
        let options: Options = options.parse().unwrap();
        mcflow::check(&self.network(), claim, &options).unwrap()
    }

    /// Judges a flow without potentials.
    pub fn judge_flow(&self, flow: &[T::Value], options: &str) -> Judgement {
        let claim = Claim::Optimal {
            flow,
            potential: None,
            objective: None,
        };
        self.judge(claim, options)
    }
}

/// The outcome as a case file states it.
pub fn summary<V: mcflow::Value>(outcome: &Outcome<V>) -> String {
    match outcome {
        Outcome::Optimal(solution) => format!("optimal {}", solution.objective()),
        Outcome::Infeasible(_) => "infeasible".into(),
        Outcome::Unbounded(_) => "unbounded".into(),
        Outcome::Stopped => "stopped".into(),
    }
}

/// As a DIMACS file.
impl<T: Number> fmt::Display for Problem<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "p min {} {}", self.supply.len(), self.tail.len())?;
        for (node, supply) in (1..).zip(&self.supply) {
            if *supply != T::default() {
                writeln!(out, "n {node} {supply:?}")?;
            }
        }
        for (arc, (tail, head)) in self.tail.iter().zip(&self.head).enumerate() {
            let (lower, upper, cost) = (self.lower[arc], self.upper[arc], self.cost[arc]);
            if upper == T::UNLIMITED {
                writeln!(out, "a {tail} {head} {lower:?} inf {cost:?}")?;
            } else {
                writeln!(out, "a {tail} {head} {lower:?} {upper:?} {cost:?}")?;
            }
        }
        Ok(())
    }
}

/// Prints the problem and the options if a panic passes, so that the fault can be replayed.
pub struct Culprit<'a, T: Number>(pub &'a Problem<T>, pub &'a str);

impl<T: Number> Drop for Culprit<'_, T> {
    fn drop(&mut self) {
        const MOST_ARCS_SHOWN: usize = 5000;
        if std::thread::panicking() && self.0.tail.len() <= MOST_ARCS_SHOWN {
            eprintln!("c options: {}\n{}", self.1, self.0);
        }
    }
}
