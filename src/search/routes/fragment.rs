//! The one route for a caller that needs its answer in a fragment.

use crate::logic::Stop;
use crate::search::agenda::Agenda;
use crate::search::fragment::Fragment;
use crate::search::routine::routine;
use crate::search::solver::Solver;

/// Takes steps whose conclusions and witnesses the fragment can say.
pub fn within_fragment(solver: &mut Solver<'_>, agenda: &mut Agenda<'_>, fragment: &dyn Fragment) -> Result<(), Stop> {
    if agenda.derivation.live().all(|member| fragment.cost(solver.store, member.formula).is_some()) {
        routine(solver, agenda)?;
    }
    Ok(())
}
