//! Tarjan's strongly connected components, without recursion.

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

/// Calls `visit` with each component of the graph on `0..count`, after all that it has edges to.
pub fn components<I: Iterator<Item = u32>>(
    count: usize,
    edges: impl Fn(u32) -> I,
    mut visit: impl FnMut(&[u32]),
) {
    // For a node that is open: the lowest place in `open`, from 1, that it is known to reach.
    let mut low = vec![UNSEEN; count];
    let mut open: Vec<u32> = Vec::new();
    let mut path: Vec<(u32, u32, I)> = Vec::new();
    for root in 0..count as u32 {
        let mut entering = (low[root as usize] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node as usize] = open.len() as u32;
                path.push((node, open.len() as u32, edges(node)));
            }
            let Some((node, place, targets)) = path.last_mut() else { break };
            let (node, place) = (*node as usize, *place);
            match targets.next() {
                Some(target) if low[target as usize] == UNSEEN => entering = Some(target),
                Some(target) => low[node] = low[node].min(low[target as usize]),
                None => {
                    path.pop();
                    if low[node] == place {
                        visit(&open[place as usize - 1..]);
                        for member in open.drain(place as usize - 1..) {
                            low[member as usize] = DONE;
                        }
                    } else if let Some(&(parent, ..)) = path.last() {
                        low[parent as usize] = low[parent as usize].min(low[node]);
                    }
                }
            }
        }
    }
}
