//! The levels of a model, as the numbers of their atomic models.

use alloc::{format, string::String, vec::Vec};
use core::{iter::successors, ops::Range};

use super::Pin;
use crate::{
    machinery::{
        base::shorten,
        outline::{Extent, Outline},
    },
    observe::NextDue,
    statistics::statistic::join,
};

/// The top model, or one member of a pool. Its atomic models are counted from 0, and a pool in it
/// is one of them.
pub(super) struct Hierarchy {
    /// Empty for the top model.
    path: String,
    /// Its coupled models, the outermost first. There are none if it is atomic.
    pub levels: Vec<Level>,
    pub atomics: Vec<&'static Outline>,
}

/// One use of a coupled model.
pub(super) struct Level {
    outline: &'static Outline,
    pub children: Vec<Child>,
    /// The atomic models of each member of each select rule.
    rules: Vec<Vec<Range<usize>>>,
}

/// A component, or one element of it.
pub(super) struct Child {
    component: usize,
    element: usize,
    pub atomics: Range<usize>,
    /// Its place among the levels, unless it is atomic.
    pub level: Option<usize>,
}

impl Hierarchy {
    pub fn new(path: String) -> Self {
        Self { path, levels: Vec::new(), atomics: Vec::new() }
    }

    /// Adds the next model, depth first. `route` lists the components that lead to it from `root`.
    pub fn add(&mut self, root: &'static Outline, route: &[usize]) {
        let outline = route.iter().fold(root, |outline, &at| (outline.components[at].outline)());
        let level = outline.kind.is_coupled().then_some(self.levels.len());
        let first = self.atomics.len();
        let end = first + usize::from(level.is_none());
        if let Some((&component, above)) = route.split_last() {
            let mut parent = 0;
            for _ in above {
                let child = self.levels[parent].children.last_mut().expect("a parent comes first");
                (child.atomics.end, parent) = (end, child.level.expect("a parent is coupled"));
            }
            let children = &mut self.levels[parent].children;
            let sibling = children.last().filter(|before| before.component == component);
            let element = sibling.map_or(0, |before| before.element + 1);
            children.push(Child { component, element, atomics: first..end, level });
        }
        match level {
            Some(_) => self.levels.push(Level { outline, children: Vec::new(), rules: Vec::new() }),
            None => self.atomics.push(outline),
        }
    }

    /// Works out the select rules, once all models have been added.
    pub fn finish(mut self) -> Self {
        for level in &mut self.levels {
            let rule = |members: &&[_]| members.iter().map(|&it| level.atomics_of(it)).collect();
            level.rules = level.outline.select.iter().map(rule).collect();
        }
        self
    }

    /// Each level on the way down to an atomic model, with the child that the way takes.
    fn way_to(&self, atomic: usize) -> impl Iterator<Item = (&Level, &Child)> {
        let enter = move |level: usize| {
            self.levels.get(level).map(|level| (level, &level.children[level.child_with(atomic)]))
        };
        successors(enter(0), move |(_, child)| enter(child.level?))
    }

    /// As in `clients[3].queue`.
    pub fn path(&self, atomic: usize) -> String {
        let names = self.way_to(atomic).map(|(level, child)| level.name_of(child));
        names.fold(self.path.clone(), |path, name| join(&path, &name))
    }

    /// The path of the atomic model that declaration order would fire within a child of `level`.
    pub fn path_of_due(&self, level: &Level, child: usize, next_due: NextDue<'_>) -> String {
        let child = &level.children[child];
        let Some(level) = child.level else { return self.path(child.atomics.start) };
        let level = &self.levels[level];
        let child = level.winner_by_rule(next_due).or_else(|| level.first_due_from(0, next_due));
        self.path_of_due(level, child.unwrap_or_default(), next_due)
    }

    /// The rule that keeps the members of a pool in order of age, unless it is the top model.
    pub fn pin_of_pool(&self, pool: usize) -> Option<Pin> {
        let (level, child) = self.way_to(pool).last()?;
        Some(level.pin_of(format!("[{}]", level.identifier_of(child)), None))
    }
}

impl Level {
    /// The winner of the first select rule that applies.
    pub fn winner_by_rule(&self, next_due: NextDue<'_>) -> Option<usize> {
        let mut is_due = |it: &Range<usize>| !it.is_empty() && next_due(it.start) < it.end;
        let winner = self.rules.iter().find(|rule| rule.iter().all(&mut is_due))?.first()?;
        Some(self.child_with(next_due(winner.start)))
    }

    /// The first child that is due, from `child` on.
    pub fn first_due_from(&self, child: usize, next_due: NextDue<'_>) -> Option<usize> {
        let atomic = next_due(self.children.get(child)?.atomics.start);
        Some(self.child_with(atomic)).filter(|&due| due < self.children.len())
    }

    /// The number of the child that has this atomic model.
    fn child_with(&self, atomic: usize) -> usize {
        self.children.partition_point(|child| child.atomics.end <= atomic)
    }

    fn atomics_of(&self, (component, element): (usize, Option<usize>)) -> Range<usize> {
        let start_of = |key| {
            let after = self.children.partition_point(|it| (it.component, it.element) < key);
            self.children[..after].last().map(|before| before.atomics.end)
        };
        let first = self.children.first().map_or(0, |child| child.atomics.start);
        let ends = element.map_or([0, usize::MAX], |element| [element, element + 1]);
        let [start, end] = ends.map(|element| start_of((component, element)).unwrap_or(first));
        start..end
    }

    fn name_of(&self, child: &Child) -> String {
        let component = &self.outline.components[child.component];
        match component.size {
            Extent::One => component.name.into(),
            _ => format!("{}[{}]", component.name, child.element),
        }
    }

    /// The rule that decides between two children that were due while no rule applied. It cannot
    /// hold all the members of an earlier rule, so the compiler takes it as the last one.
    pub fn pin(&self, children: [usize; 2]) -> Pin {
        let children = children.map(|child| &self.children[child]);
        let is_one_row = children[0].component == children[1].component;
        let [first, second] = children.map(|child| match self.identifier_of(child) {
            name if is_one_row => format!("{name}[{}]", child.element),
            name => name,
        });
        self.pin_of(format!("[{first}, {second}]"), Some(format!("[{second}, {first}]")))
    }

    fn pin_of(&self, rule: String, opposite: Option<String>) -> Pin {
        let mut model = shorten((self.outline.name)());
        model.truncate(model.find('<').unwrap_or(model.len()));
        Pin { model, rule, opposite, has_rules: !self.rules.is_empty() }
    }

    /// The name of a child's component, as it is written in Rust.
    fn identifier_of(&self, child: &Child) -> String {
        let name = self.outline.components[child.component].name;
        let prefix = if KEYWORDS.split(' ').any(|word| word == name) { "r#" } else { "" };
        format!("{prefix}{name}")
    }
}

/// A component with one of these names was declared with `r#`, which its outline leaves out.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";
