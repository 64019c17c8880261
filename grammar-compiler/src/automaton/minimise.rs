//! Merges nodes that behave alike, by Moore's refinement. Only a node with an edge to one that has
//! just changed its block is looked at again, so a long chain costs linear time.

use super::{Node, Obstacle, Role};
use crate::interner::Interner;
use grammar_tables::NONE;

/// The merged nodes. `entries` are renumbered to match.
pub fn minimise(nodes: &[Node], entries: &mut [Result<u32, Obstacle>]) -> Vec<Node> {
    let mut sources = vec![Vec::new(); nodes.len()];
    let (mut roles, mut blocks) = (Interner::new(), Vec::new());
    for (number, node) in nodes.iter().enumerate() {
        blocks.push(roles.intern(&match node.role {
            Role::State => [0, 0],
            Role::Push(value) => [1, value],
            Role::Pop => [2, 0],
        }));
        for &edge in &node.edges {
            if edge != NONE && sources[edge as usize].last() != Some(&number) {
                sources[edge as usize].push(number);
            }
        }
    }
    let mut sizes = vec![0; roles.len()];
    blocks.iter().for_each(|&block| sizes[block as usize] += 1);

    let mut dirty: Vec<usize> = (0..nodes.len()).collect();
    while !dirty.is_empty() {
        let mut groups = group(nodes, &blocks, &dirty);
        // Of a block that is dirty throughout, the largest group keeps the number.
        groups.sort_by_key(Vec::len);
        dirty.clear();
        for members in groups {
            let old = blocks[members[0]] as usize;
            if members.len() < sizes[old] {
                sizes[old] -= members.len();
                for &member in &members {
                    blocks[member] = sizes.len() as u32;
                    dirty.extend_from_slice(&sources[member]);
                }
                sizes.push(members.len());
            }
        }
        dirty.retain(|&node| sizes[blocks[node] as usize] > 1);
        dirty.sort_unstable();
        dirty.dedup();
    }

    entries.iter_mut().flatten().for_each(|entry| *entry = blocks[*entry as usize]);
    let mut merged = vec![None; sizes.len()];
    for (node, &block) in nodes.iter().zip(&blocks) {
        merged[block as usize].get_or_insert_with(|| {
            let mut edges = node.edges.clone();
            renumber(&mut edges, &blocks);
            Node { role: node.role, edges }
        });
    }
    merged.into_iter().flatten().collect()
}

/// Groups the `dirty` nodes by their own block and those of their edges.
fn group(nodes: &[Node], blocks: &[u32], dirty: &[usize]) -> Vec<Vec<usize>> {
    let (mut signatures, mut signature, mut groups) = (Interner::new(), Vec::new(), Vec::new());
    for &node in dirty {
        signature.clone_from(&nodes[node].edges);
        signature.push(node as u32);
        renumber(&mut signature, blocks);
        let group = signatures.intern(&signature) as usize;
        if group == groups.len() {
            groups.push(Vec::new());
        }
        groups[group].push(node);
    }
    groups
}

fn renumber(mut edges: &mut [u32], blocks: &[u32]) {
    while let [edge, rest @ ..] = edges {
        if *edge != NONE {
            *edge = blocks[*edge as usize];
        }
        edges = rest;
    }
}
