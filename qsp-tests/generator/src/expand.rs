//! Fills the grammar's holes at random, within bounds on depth and on running time.

use fastrand::Rng;

use crate::grammar::{self, Rule};

const DEEPEST_EXPRESSION: u32 = 2;
const DEEPEST_BLOCK: u32 = 3;
/// No loop turns more often.
const TURNS: u32 = 3;
/// About how many rules' worth of code one call of a location may run.
const BUDGET: u32 = 3000;

/// Writes the code of one location.
pub struct Expander<'a> {
    pub rng: &'a mut Rng,
    /// What the names of the program's locations start with.
    pub program: &'a str,
    /// Tells this location's loop counters from those of the others.
    pub number: usize,
    /// The locations that it may call freely, and what a call costs.
    pub callees: &'a [(String, u32)],
    pub cost: u32,
    pub labels: u32,
}

/// Where a hole stands.
#[derive(Clone, Default)]
pub struct Context {
    tags: Vec<&'static str>,
    expression_depth: u32,
    block_depth: u32,
    loop_depth: u32,
    label: u32,
}

impl Context {
    pub fn new(tags: &[&'static str]) -> Self {
        Self { tags: tags.to_vec(), ..Self::default() }
    }

    fn repeats(&self) -> u32 {
        TURNS.pow(self.loop_depth)
    }
}

impl<'a> Expander<'a> {
    pub fn expand(&mut self, symbol: &str, context: &Context) -> String {
        match symbol {
            "program" => self.program.to_owned(),
            "counter" => format!("i{}_{}", self.number, context.loop_depth),
            "depth-name" => ["x", "y", "z", "n"][context.block_depth as usize % 4].to_owned(),
            "label" => format!("l{}", context.label),
            "number" => self.rng.u32(0..200).to_string(),
            "digit" => self.rng.u32(0..10).to_string(),
            "callee" => {
                let callees = self.affordable(context);
                let (name, cost) = callees[self.rng.usize(..callees.len())];
                self.cost += cost * context.repeats();
                name.clone()
            }
            _ => {
                let rule = self.choose(symbol, context);
                self.fill(rule, context.clone())
            }
        }
    }

    /// The cheapest is always among them, since a rule may have been chosen before its operands used up the budget.
    fn affordable(&self, context: &Context) -> Vec<&'a (String, u32)> {
        let cheapest = self.callees.iter().map(|callee| callee.1).min();
        self.callees.iter().filter(|(_, cost)| Some(*cost) == cheapest || self.can_pay(*cost, context)).collect()
    }

    fn can_pay(&self, cost: u32, context: &Context) -> bool {
        self.cost + cost * context.repeats() < BUDGET
    }

    fn holds(&self, tag: &str, context: &Context) -> bool {
        match tag {
            "deep" => context.expression_depth < DEEPEST_EXPRESSION,
            "nests" | "repeats" => context.block_depth < DEEPEST_BLOCK && self.can_pay(0, context),
            "looping" => context.loop_depth > 0,
            "labelled" => true,
            "calls" => context.tags.contains(&tag) && self.callees.iter().any(|(_, cost)| self.can_pay(*cost, context)),
            _ => tag.strip_prefix('-').map_or_else(|| context.tags.contains(&tag), |tag| !self.holds(tag, context)),
        }
    }

    fn choose(&mut self, symbol: &str, context: &Context) -> &'static Rule {
        let applies = |rule: &&Rule| rule.tags.iter().all(|tag| self.holds(tag, context));
        let rules: Vec<_> = grammar::rules(symbol).iter().filter(applies).collect();
        assert!(!rules.is_empty(), "no rule of {symbol} applies under {:?}", context.tags);
        let mut roll = self.rng.u32(..rules.iter().map(|rule| rule.weight).sum::<u32>());
        let is_rolled = |rule: &&Rule| roll.checked_sub(rule.weight).map(|rest| roll = rest).is_none();
        rules.into_iter().find(is_rolled).expect("the roll is below the sum")
    }

    fn fill(&mut self, rule: &Rule, mut context: Context) -> String {
        for &tag in &rule.tags {
            match tag {
                "deep" => context.expression_depth += 1,
                "nests" => context.block_depth += 1,
                "repeats" => {
                    context.block_depth += 1;
                    context.loop_depth += 1;
                }
                "labelled" => {
                    self.labels += 1;
                    context.label = self.labels;
                }
                _ => {}
            }
        }
        self.cost += context.repeats();
        let (mut code, mut rest) = (String::new(), rule.template);
        while let Some((before, after)) = rest.split_once('«') {
            let hole;
            (hole, rest) = after.split_once('»').expect("a hole is closed");
            code += &before.replace('¶', "\n");
            let line = code.rsplit('\n').next().unwrap_or_default();
            let line_break = format!("\n{}", &line[..line.len() - line.trim_start().len()]);
            code += &self.fill_hole(hole, context.clone()).replace('\n', &line_break);
        }
        code + &rest.replace('¶', "\n")
    }

    fn fill_hole(&mut self, hole: &'static str, mut context: Context) -> String {
        let mut words = hole.split(' ');
        let symbol = words.next().unwrap_or_default();
        let (mut lines, mut is_quoted) = (1, false);
        for word in words {
            match word.split_at(1) {
                ("+", tag) => context.tags.push(tag),
                ("-", tag) => context.tags.retain(|other| *other != tag),
                ("*", range) => {
                    let (least, most) = range.split_once('-').expect("a count is a range");
                    lines = self.rng.u32(least.parse::<u32>().unwrap()..=most.parse().unwrap());
                }
                _ if word == "quoted" => is_quoted = true,
                _ => panic!("«{hole}» has an unknown word"),
            }
        }
        let code = (0..lines).map(|_| self.expand(symbol, &context)).collect::<Vec<_>>().join("\n");
        if is_quoted { code.replace('\'', "''") } else { code }
    }
}
