//! Makes a circuit smaller by merging gates that compute the same function.
//!
//! Simulation suggests which do, and the solver proves it or gives an input that tells them apart.

use rustc_hash::FxHashMap;

use super::cone::Cone;
use super::graph::Graph;
use super::sat::Sat;
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// Words of random inputs. Every other one leans towards zeros or ones, which long conjunctions need.
const RANDOM_WORDS: usize = 16;
/// The work for one pair of gates.
const PAIR_WORK: u64 = 40_000;
/// A solver is replaced after so many questions, since it is slowed by the gates of earlier ones.
const SOLVER_USES: usize = 200;

/// The cone's roots in `graph`, which has the cone's leaves as variables. Once `work` is spent, the rest is copied.
pub fn sweep(cone: &Cone, graph: &mut Graph, work: u64, budget: &Budget) -> Result<Vec<Wire>, Stop> {
    let mut classes = Classes::new(cone, budget)?;
    let mut images: Vec<Wire> = cone.nodes[..cone.first_gate()].iter().copied().map(Wire::of).collect();
    let (mut sat, mut uses) = (Sat::new(budget), 0);
    let end = budget.spent().saturating_add(work);
    for (node, [a, b]) in (cone.first_gate()..).zip(&cone.gates) {
        let mut image = graph.and(a.under(&images), b.under(&images));
        graph.charge(4, budget)?;
        while let Some(twin) = classes.twin(node).map(|twin| twin.under(&images))
            && twin != image
            && !image.is_constant()
            && budget.spent() < end
        {
            uses += 1;
            if uses % SOLVER_USES == 0 {
                sat = Sat::new(budget);
            }
            let differ =
                |sat: &mut Sat<'_>| Ok(sat.allows(graph, &[image, !twin])? || sat.allows(graph, &[!image, twin])?);
            let encoding = 12 * node as u64;
            match budget.within(PAIR_WORK + encoding, || differ(&mut sat))? {
                Some(true) => classes.refine_near(|leaf| sat.value(leaf), budget)?,
                Some(false) => image = twin,
                None => break,
            }
        }
        images.push(image);
    }
    Ok(cone.roots.iter().map(|root| root.under(&images)).collect())
}

/// The nodes that no input so far tells apart, up to negation.
struct Classes<'a> {
    cone: &'a Cone,
    /// Each node's value where all inputs are false.
    phases: Vec<bool>,
    /// The first node of each node's class.
    leaders: Vec<usize>,
    /// The nodes that are not first.
    followers: Vec<usize>,
    seed: u64,
}

impl<'a> Classes<'a> {
    fn new(cone: &'a Cone, budget: &Budget) -> Result<Self, Stop> {
        let phases: Vec<bool> = cone.simulate(|_| 0).into_iter().map(|value| value != 0).collect();
        let (leaders, followers) = (vec![0; phases.len()], (1..phases.len()).collect());
        let mut classes = Self { cone, phases, leaders, followers, seed: 0x9E37_79B9_7F4A_7C15 };
        for word in 0..RANDOM_WORDS {
            let values = cone.simulate(|_| match word % 4 {
                1 => classes.sparse(word / 4 + 2),
                3 => !classes.sparse(word / 4 + 2),
                _ => classes.sparse(1),
            });
            classes.refine(&values, budget)?;
        }
        Ok(classes)
    }

    /// Random bits, of which one in `2^rarity` is set.
    fn sparse(&mut self, rarity: usize) -> u64 {
        (0..rarity).fold(u64::MAX, |bits, _| {
            self.seed ^= self.seed << 13;
            self.seed ^= self.seed >> 7;
            self.seed ^= self.seed << 17;
            bits & self.seed
        })
    }

    fn twin(&self, node: usize) -> Option<Wire> {
        let leader = self.leaders[node];
        (leader != node).then(|| Wire::of(leader).negated_if(self.phases[leader] != self.phases[node]))
    }

    /// Refines by an input, and by 63 others that differ from it in a few places.
    fn refine_near(&mut self, input: impl Fn(usize) -> bool, budget: &Budget) -> Result<(), Stop> {
        let (cone, rarity) = (self.cone, self.cone.nodes[..self.cone.first_gate()].len().ilog2().max(1) as usize);
        let values =
            cone.simulate(|leaf| (u64::MAX * u64::from(input(cone.leaves()[leaf]))) ^ (self.sparse(rarity) << 1));
        self.refine(&values, budget)
    }

    fn refine(&mut self, values: &[u64], budget: &Budget) -> Result<(), Stop> {
        let mut new_leaders = FxHashMap::default();
        let value = |node: usize| Wire::of(node).negated_if(self.phases[node]).lanes(values);
        self.followers.retain(|&node| {
            let leader = &mut self.leaders[node];
            if value(node) != value(*leader) {
                *leader = *new_leaders.entry((*leader, value(node))).or_insert(node);
            }
            *leader != node
        });
        budget.spend(values.len() / 4 + self.cone.first_gate())
    }
}
