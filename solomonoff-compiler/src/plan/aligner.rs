//! Plans the tables that find edits, link by link.

use super::draft::LinkKind;
use super::stage::{Engine, Options, Stage, Stop};
use super::{Plan, cuts, parts};
use crate::diagnostic::{ErrorCode, Fault};
use crate::evaluate::Evaluator;
use crate::program::{AlignedLink, NodeId};

/// How the edits of one link are found.
pub(crate) struct LinkPlan {
    pub kind: LinkKind,
    /// None if the link is the function itself, whose table then serves.
    pub plans: Vec<Plan>,
}

/// The links of the grammar whose function is planned as `own`, and a warning for each whose
/// edits are coarser than they should be. No grammar that has a plan is refused here.
pub(crate) fn links(
    evaluator: &mut Evaluator<'_>,
    root: NodeId,
    own: &Plan,
) -> (Vec<LinkPlan>, Vec<Fault>) {
    let (program, mut warnings) = (evaluator.program, Vec::new());
    let alone = (program.aligned.len() == 1).then_some(own);
    let planned: Result<Vec<LinkPlan>, Stop> = evaluator.aside(|evaluator| {
        program.aligned.iter().map(|each| link(evaluator, each, alone, &mut warnings)).collect()
    });
    let reason = match planned {
        Ok(links) if !links.is_empty() => return (links, warnings),
        Ok(_) => return (vec![LinkPlan { kind: LinkKind::Whole, plans: Vec::new() }], warnings),
        Err(Stop::Conflict(..)) => "a link of this cascade is no function by itself",
        Err(Stop::Fault(_)) => "the links of this cascade are too large to run one at a time",
    };
    let whole = LinkPlan { kind: LinkKind::Whole, plans: Vec::new() };
    (vec![whole], vec![one_edit(evaluator, root, reason)])
}

/// `own` is the function's plan, if this is its only link.
fn link(
    evaluator: &mut Evaluator<'_>,
    link: &AlignedLink,
    own: Option<&Plan>,
    warnings: &mut Vec<Fault>,
) -> Result<LinkPlan, Stop> {
    let plain = |evaluator: &mut Evaluator<'_>| match own {
        Some(_) => Ok(None),
        None => parts::stages(evaluator, link.plain, Options::FREE).map(|it| Some(plan_of(it))),
    };
    if let Some(sides) = link.marked {
        if link.is_settled {
            plain(evaluator)?;
        }
        if let Some(plans) = marked(evaluator, sides)? {
            return Ok(LinkPlan { kind: LinkKind::Marked, plans });
        }
        warnings.push(one_edit(evaluator, link.plain, "finding its edits is past the limit"));
    }
    let plan = plain(evaluator)?;
    // An assembler cannot run apart from the stage before it.
    let has_assembler = |plan: &Plan| plan.stages.iter().any(|it| it.engine == Engine::Assembler);
    let is_stepped = evaluator.program.stands_alone(link.plain)
        && !plan.as_ref().or(own).is_some_and(has_assembler);
    let kind = if is_stepped { LinkKind::Stepped } else { LinkKind::Whole };
    Ok(LinkPlan { kind, plans: plan.into_iter().collect() })
}

/// A plan for each side, which writes its marks as they are. `None` if they take too much.
fn marked(evaluator: &mut Evaluator<'_>, sides: [NodeId; 2]) -> Result<Option<Vec<Plan>>, Stop> {
    let loan = evaluator.store.budget.lend(evaluator.store.budget);
    let mut plan = |side| {
        let stages = cuts::stages(evaluator, side, Options::FREE)?;
        Ok(plan_of(parts::laid_out(evaluator.program, stages)))
    };
    let plans = sides.into_iter().map(&mut plan).collect();
    evaluator.store.budget.take_back(loan);
    match plans {
        Err(Stop::Fault(_)) => Ok(None),
        other => other.map(Some),
    }
}

fn plan_of(stages: Vec<Stage>) -> Plan {
    Plan { stages, tapes: None, code: None }
}

fn one_edit(evaluator: &Evaluator<'_>, node: NodeId, reason: &str) -> Fault {
    let message = format!("all that this changes counts as one edit, since {reason}");
    Fault::new(ErrorCode::Suspicious, evaluator.program.node(node).span, message)
}
