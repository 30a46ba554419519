//! Refuses subexpression calls that could never end.

use super::tree::{Callee, Node, Special, Tree};

/// Whether some called group calls itself on every path, or can do so before it reads a character.
pub fn is_endless(tree: &Tree) -> bool {
    let groups = tree.groups();
    let ends = groups_for_which(tree, &groups, |node, known| can_end(node, known));
    if tree.called.iter().any(|&group| !ends[group]) {
        return true;
    }
    let empty = groups_for_which(tree, &groups, |node, known| node.may_be_empty(&known));
    let is_empty = |callee: &Callee| empty[tree.group_of(callee)];
    let advances = groups_for_which(tree, &groups, |node, known| {
        leading_calls_pass(node, &is_empty, known)
    });
    tree.called.iter().any(|&group| !advances[group])
}

type Known<'a> = &'a dyn Fn(&Callee) -> bool;

/// The called groups that pass a test, which may ask whether the groups that they call are known to.
fn groups_for_which(
    tree: &Tree,
    groups: &[&Node],
    test: impl Fn(&Node, Known) -> bool,
) -> Vec<bool> {
    let mut passed = vec![false; groups.len()];
    loop {
        let mut has_grown = false;
        for &group in tree.called.iter().rev() {
            if !passed[group] && test(groups[group], &|callee| passed[tree.group_of(callee)]) {
                (passed[group], has_grown) = (true, true);
            }
        }
        if !has_grown {
            return passed;
        }
    }
}

fn can_end(node: &Node, known: Known) -> bool {
    match node {
        Node::Call(callee) => known(callee),
        Node::Repeat { least: 0, .. } | Node::Special(Special::Absent, _) => true,
        Node::Choice(_) | Node::Condition { .. } => {
            node.children().any(|child| can_end(child, known))
        }
        _ => node.children().all(|child| can_end(child, known)),
    }
}

/// Whether `known` holds for every call that can come before the first character.
fn leading_calls_pass(node: &Node, is_empty: Known, known: Known) -> bool {
    let passes = |child| leading_calls_pass(child, is_empty, known);
    match node {
        Node::Call(callee) => known(callee),
        Node::Repeat { most: Some(0), .. } => true,
        Node::Sequence(nodes) => {
            let solid = nodes.iter().position(|node| !node.may_be_empty(&is_empty));
            nodes[..solid.map_or(nodes.len(), |solid| solid + 1)]
                .iter()
                .all(passes)
        }
        _ => node.children().all(passes),
    }
}
