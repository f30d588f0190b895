//! Finds the way that games give one location many jobs: `if $args[0] = '…'`, again and again.

use qsp_front::ir::{Arm, Block, Comparison, Expr, Stmt, StmtKind};

use super::summarise_effects::Cell;

const FEWEST_CASES: usize = 3;
const MOST_CASES: usize = 200;

/// One `if` with its `elseif`s, or several in a row with no `else`, whose conditions all test one cell for literals.
pub struct Dispatch<'a> {
    pub subject: &'a Expr,
    pub statements: &'a [Stmt],
    pub cases: Vec<Case<'a>>,
    pub otherwise: &'a Block,
}

pub struct Case<'a> {
    /// The index of the statement that the arm belongs to.
    pub statement: usize,
    pub literals: Vec<&'a str>,
    pub arm: &'a Arm,
}

impl<'a> Dispatch<'a> {
    pub fn starting(stmts: &'a [Stmt]) -> Option<Self> {
        let StmtKind::If(_, otherwise) = &stmts.first()?.kind else { return None };
        let (mut subject, mut cases) = (None, Vec::new());
        for (statement, stmt) in stmts.iter().enumerate() {
            let StmtKind::If(arms, own) = &stmt.kind else { break };
            let follows_on = statement == 0 || (otherwise.stmts.is_empty() && own.stmts.is_empty());
            if !follows_on || cases.len() + arms.len() > MOST_CASES {
                break;
            }
            let case = |arm: &'a Arm| Some(Case { statement, literals: literals(&arm.condition, &mut subject)?, arm });
            let Some(more) = arms.iter().map(case).collect::<Option<Vec<_>>>() else { break };
            cases.extend(more);
        }
        let statements = &stmts[..=cases.last().filter(|_| cases.len() >= FEWEST_CASES)?.statement];
        Some(Self { subject: subject?, statements, cases, otherwise })
    }
}

/// The strings for which a condition holds. The first condition chooses the subject.
fn literals<'a>(condition: &'a Expr, subject: &mut Option<&'a Expr>) -> Option<Vec<&'a str>> {
    match condition {
        Expr::Or(either) => Some([literals(&either[0], subject)?, literals(&either[1], subject)?].concat()),
        Expr::Compare(Comparison::Eq, operands) if let [read @ Expr::Read(place), Expr::Text(text)] = &**operands => {
            (Cell::of(place).is_some() && *subject.get_or_insert(read) == read).then(|| vec![&**text])
        }
        _ => None,
    }
}
