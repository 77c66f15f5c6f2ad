//! The step that all subset constructions share: given some labels, find the groups of symbols
//! that the same labels read.

use super::{Automaton, Classes, Label, Pass, Store, sort};
use crate::ordered::OrderedMap;

/// Symbols that the same moves read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Group {
    /// In [`Classes::lists`].
    pub classes: u32,
    start: usize,
    end: usize,
}

/// A set of moves, as its last move and the set without that.
#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    last_move: u32,
    /// The move that last extended this set, plus one, and the result.
    extended_by: u32,
    extended_to: u32,
    /// One more than the group's index.
    group: u32,
}

const NO_MOVES: Node = Node { parent: 0, last_move: 0, extended_by: 0, extended_to: 0, group: 0 };

pub(crate) struct Grouper {
    pub classes: Classes,
    /// The result of [`group`](Self::group), in the order of each group's lowest class.
    pub groups: Vec<Group>,
    moves: Vec<u32>,
    node_of_class: Vec<u32>,
    nodes: Vec<Node>,
    touched: Vec<u32>,
    members: Vec<Vec<u32>>,
    splits: OrderedMap<u32, [u32; 2]>,
}

impl Grouper {
    pub fn new(store: &mut Store, automata: &[&Automaton], extra: &[Label]) -> Pass<Grouper> {
        let classes = Classes::new(&store.labels, &mut store.budget, automata, extra)?;
        let node_of_class = vec![0; classes.count];
        Ok(Grouper {
            classes,
            groups: vec![],
            moves: vec![],
            node_of_class,
            nodes: vec![],
            touched: vec![],
            members: vec![],
            splits: OrderedMap::new(),
        })
    }

    /// Indices into the labels given to [`group`](Self::group), ascending.
    pub fn moves(&self, group: Group) -> &[u32] {
        &self.moves.as_slice()[group.start..group.end]
    }

    pub fn label(&mut self, store: &mut Store, group: Group) -> Pass<Label> {
        self.classes.label_of(&mut store.labels, &mut store.budget, group.classes)
    }

    /// Takes time in proportion to the classes of all the labels together.
    pub fn group(&mut self, store: &mut Store, labels: &[Label]) -> Pass<()> {
        self.groups.clear();
        self.moves.clear();
        if self.group_disjoint(labels) {
            return store.budget.spend(labels.len() + 1);
        }
        self.groups.clear();
        self.moves.clear();
        self.nodes.clear();
        self.nodes.push(NO_MOVES);
        self.touched.clear();
        let node_of_class = self.node_of_class.as_mut_slice();
        for (index, &label) in labels.iter().enumerate() {
            let classes = self.classes.lists.get(self.classes.list_of(label));
            store.budget.spend(1 + classes.len() / 4)?;
            let mut at = 0;
            while at < classes.len() {
                let node = &mut node_of_class[classes[at] as usize];
                if *node == 0 {
                    self.touched.push(classes[at]);
                }
                let count = self.nodes.len() as u32;
                let old = &mut self.nodes.as_mut_slice()[*node as usize];
                if old.extended_by == index as u32 + 1 {
                    *node = old.extended_to;
                } else {
                    (old.extended_by, old.extended_to) = (index as u32 + 1, count);
                    self.nodes.push(Node { parent: *node, last_move: index as u32, ..NO_MOVES });
                    *node = count;
                }
                at += 1;
            }
        }
        self.collect();
        store.budget.spend(self.moves.len())
    }

    /// Gives the intricate classes of each group a group of their own. Otherwise each of a
    /// dictionary's "any letter but these" would be another set of hundreds of ranges.
    pub fn split_intricate(&mut self) {
        for index in 0..self.groups.len() {
            let group = self.groups.as_slice()[index];
            let classes = self.classes.lists.get(group.classes);
            if classes.len() == 1 {
                continue;
            }
            let [intricate, simple] = *self.splits.entry(group.classes).or_insert_with(|| {
                let classes = self.classes.lists.get(group.classes);
                let parts: (Vec<u32>, Vec<u32>) =
                    classes.iter().partition(|&&class| self.classes.is_intricate(class));
                [parts.0, parts.1].map(|part| self.classes.lists.intern(&part))
            });
            if intricate != 0 && simple != 0 {
                self.groups[index].classes = simple;
                self.groups.push(Group { classes: intricate, ..group });
            }
        }
    }

    /// The common case, where each label's classes all come after those of the label before.
    fn group_disjoint(&mut self, labels: &[Label]) -> bool {
        let (mut above, mut at) = (0, 0);
        while at < labels.len() {
            let list = self.classes.list_of(labels[at]);
            let classes = self.classes.lists.get(list);
            if classes[0] <= above {
                return false;
            }
            above = classes[classes.len() - 1];
            self.groups.push(Group { classes: list, start: at, end: at + 1 });
            self.moves.push(at as u32);
            at += 1;
        }
        true
    }

    fn collect(&mut self) {
        sort(&mut self.touched);
        let (nodes, node_of_class) = (self.nodes.as_mut_slice(), self.node_of_class.as_mut_slice());
        for &class in &self.touched {
            let node = node_of_class[class as usize] as usize;
            node_of_class[class as usize] = 0;
            if nodes[node].group == 0 {
                let (start, mut set) = (self.moves.len(), node);
                while set != 0 {
                    self.moves.push(nodes[set].last_move);
                    set = nodes[set].parent as usize;
                }
                let end = self.moves.len();
                if end - start > 1 {
                    self.moves[start..].reverse();
                }
                self.groups.push(Group { classes: 0, start, end });
                nodes[node].group = self.groups.len() as u32;
                if self.members.len() < self.groups.len() {
                    self.members.push(Vec::new());
                }
            }
            self.members.as_mut_slice()[nodes[node].group as usize - 1].push(class);
        }
        for (group, members) in self.groups.iter_mut().zip(&mut self.members) {
            group.classes = self.classes.lists.intern(members);
            members.clear();
        }
    }
}
