//! A parser refused a text of the program's, so that gets the form of what the parser was to make of it.

use crate::facts::Facts;
use crate::facts::forms::well_formed;
use crate::rules::Proposal;
use crate::rules::assignment::assigned;
use crate::tuning::cost;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let refused = facts.run.parses.iter().filter(|it| !it.is_accepted);
    let solutions = refused.flat_map(|parse| well_formed(facts, parse).into_iter().enumerate());
    solutions.map(|(rank, it)| Proposal::new(cost::by_rank(rank) - cost::FAIR, assigned(facts, &it))).collect()
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn a_text_for_an_enum_becomes_the_name_of_a_constant() {
        let proposed = proposals(propose, "twoTextsNameConstants", "workshop.glaze() -> \"glaze\"");
        assert_eq!(proposed[0], "workshop.glaze() -> \"MATT\"");
    }
}
