//! The levels of a model, as the numbers of their atomic models.

use alloc::{format, string::String, vec::Vec};
use core::ops::Range;

use super::Pin;
use crate::{
    machinery::outline::{Extent, Outline, Reflect},
    statistics::statistic::join,
};

/// Every coupled model of a tree, the top one first. It is empty for an atomic model.
pub(super) struct Hierarchy {
    pub levels: Vec<Level>,
    /// The atomic models that are pools, whose inner ties cannot be reached.
    pub pools: Vec<usize>,
    pub atomics: Vec<&'static Outline>,
}

/// One use of a coupled model.
pub(super) struct Level {
    name: &'static str,
    outline: &'static Outline,
    pub children: Vec<Child>,
    /// The atomic models of each member of each select rule.
    pub rules: Vec<Vec<Range<usize>>>,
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
    pub fn of(top: &dyn Reflect) -> Self {
        let mut this = Self { levels: Vec::new(), pools: Vec::new(), atomics: Vec::new() };
        this.add(top);
        this
    }

    /// Adds a model and all below it, and returns its level.
    fn add(&mut self, model: &dyn Reflect) -> Option<usize> {
        let outline = model.outline();
        if !outline.kind.is_coupled() {
            self.pools.extend(outline.member.map(|_| self.atomics.len()));
            self.atomics.push(outline);
            return None;
        }
        let (name, number) = (model.shape().declaration.name, self.levels.len());
        self.levels.push(Level { name, outline, children: Vec::new(), rules: Vec::new() });
        for component in 0..outline.components.len() {
            let members = model.members(component);
            for element in 0..members.count() {
                let first = self.atomics.len();
                let level = self.add(members.member(element));
                let atomics = first..self.atomics.len();
                self.levels[number].children.push(Child { component, element, atomics, level });
            }
        }
        let level = &mut self.levels[number];
        let rule = |members: &&[_]| members.iter().map(|&it| level.atomics_of(it)).collect();
        level.rules = outline.select.iter().map(rule).collect();
        Some(number)
    }

    /// As in `clients[3].queue`.
    pub fn path(&self, atomic: usize) -> String {
        let (mut path, mut next) = (String::new(), self.levels.first());
        while let Some(level) = next {
            let child = &level.children[level.child_with(atomic)];
            path = join(&path, &level.name_of(child));
            next = child.level.map(|number| &self.levels[number]);
        }
        path
    }
}

impl Level {
    /// The number of the child that has this atomic model.
    pub fn child_with(&self, atomic: usize) -> usize {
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
        let [first, second] = children.map(|child| {
            let name = self.outline.components[child.component].name;
            let prefix = if KEYWORDS.split(' ').any(|word| word == name) { "r#" } else { "" };
            if is_one_row {
                format!("{prefix}{name}[{}]", child.element)
            } else {
                format!("{prefix}{name}")
            }
        });
        Pin {
            model: self.name.into(),
            rule: format!("[{first}, {second}]"),
            opposite: format!("[{second}, {first}]"),
            has_rules: !self.rules.is_empty(),
        }
    }
}

/// A component with one of these names was declared with `r#`, which its outline leaves out.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";
