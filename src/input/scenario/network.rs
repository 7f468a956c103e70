//! A `network`, and the ladders that it stands for.

use super::place::Place;
use super::receiver::check_not_degenerate;
use super::value::Draft;
use crate::error::Result;
use crate::receiver::{Placement, Section, Stage};
use crate::run::keys::{self, Block, Keys};

const USUAL_PARTS: usize = 4;
const MOST_PARTS: usize = 6;

/// One section of a ladder, with no values yet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Rung {
    pub placement: Placement,
    has_r: bool,
    has_c: bool,
}

/// One ladder, from the antenna's end.
pub(super) type Arrangement = Vec<Rung>;

impl Rung {
    fn parts(self) -> usize {
        usize::from(self.has_r) + usize::from(self.has_c)
    }

    /// Its section of this `network`, as a user would write it out.
    pub fn keys(self, network: &keys::Network) -> keys::Section {
        let (r, c) = (network.r.clone(), network.c.clone());
        keys::Section {
            r: r.filter(|_| self.has_r),
            c: c.filter(|_| self.has_c),
            ..keys::Section::default()
        }
    }
}

pub(super) fn count_parts(arrangement: &[Rung]) -> usize {
    arrangement.iter().map(|rung| rung.parts()).sum()
}

/// Every ladder of up to `most` parts whose series and shunt sections alternate, the fewest parts first.
fn ladders(most: usize, has_r: bool, has_c: bool) -> Vec<Arrangement> {
    let mut all = vec![Arrangement::new()];
    let mut next = 0;
    while let Some(start) = all.get(next).cloned() {
        for placement in [Placement::Shunt, Placement::Series] {
            for (r, c) in [(true, false), (false, true), (true, true)] {
                let rung = Rung { placement, has_r: r, has_c: c };
                let alternates = start.last().is_none_or(|last| last.placement != placement);
                let is_stocked = (has_r || !r) && (has_c || !c);
                if alternates && is_stocked && count_parts(&start) + rung.parts() <= most {
                    all.push([&start[..], &[rung]].concat());
                }
            }
        }
        next += 1;
    }
    all.sort_by_key(|ladder| count_parts(ladder));
    all
}

/// The ladders that the receiver's network stands for. A receiver with no network has only the empty one.
///
/// The network's values are checked here on a copy of the `draft`, because a ladder that is refused later is skipped.
pub(super) fn arrangements(keys: &Keys, top: &Place, draft: &Draft) -> Result<Vec<Arrangement>> {
    let stages = keys.receiver.iter().flatten().enumerate();
    let mut networks = stages.filter_map(|(index, stage)| Some((index, stage.network.as_ref()?)));
    let place_of = |index: usize| top.key("receiver").item(index).key("network");
    let Some((index, network)) = networks.next() else { return Ok(vec![Arrangement::new()]) };
    if let Some((second, _)) = networks.next() {
        return Err(place_of(second).fault(format!(
            "this is a second network, after stage {}, and a receiver has at most one; write one of them out as \
             `series` and `shunt` sections",
            index + 1
        )));
    }
    let place = place_of(index);
    if network.r.is_none() && network.c.is_none() {
        return Err(place.fault(
            "a network needs the values that its parts may take; add `r`, `c` or both, like `r: {min: 1 kΩ, max: 1 GΩ}`",
        ));
    }
    let most =
        place.read("parts", &network.parts, |place, text| place.count(text, 1, MOST_PARTS))?;
    let both = Rung { placement: Placement::Shunt, has_r: true, has_c: true }.keys(network);
    check_not_degenerate(&place, &both, Placement::Shunt)?;
    let mut trial = draft.clone();
    trial.design.receiver.stages = vec![Stage::Section(Section::new(Placement::Shunt, None, None))];
    trial.read_block(both.values(0), &place)?;
    Ok(ladders(most.unwrap_or(USUAL_PARTS), network.r.is_some(), network.c.is_some()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ladders_of_each_size_are_twice_a_pell_number() {
        // A ladder ends in one of two single parts or in a pair, and starts in one of two placements.
        let all = ladders(6, true, true);
        let of_size = |parts| all.iter().filter(|ladder| count_parts(ladder) == parts).count();
        assert_eq!([0, 1, 2, 3, 4, 5, 6].map(of_size), [1, 4, 10, 24, 58, 140, 338]);
        assert!(all.iter().enumerate().all(|(index, ladder)| !all[..index].contains(ladder)));
        assert_eq!(ladders(3, false, true).len(), 7);
    }
}
