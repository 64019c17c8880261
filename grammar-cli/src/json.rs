//! A tree as JSON. It is written node by node, since a tree can be deeper than the stack.

use grammar_runtime::Node;
use serde_json::Value;
use std::fmt::Write;

/// A rule has `rule`, `alternative` and `children`. A node with no children has its `text`.
pub fn tree(root: Node<'_, '_, u32>, names: &[String]) -> String {
    // For each open node, how many of its children are still to come.
    let (mut json, mut open) = (String::new(), Vec::new());
    for node in root.descendants() {
        let (span, children) = (node.span(), node.children().count());
        json.push('{');
        if let Some(rule) = node.rule() {
            let name = Value::from(&*names[rule as usize]);
            let _ = write!(json, r#""rule":{name},"alternative":{},"#, node.alternative());
            json.extend(node.label().map(|label| format!(r#""label":{},"#, Value::from(label))));
        }
        let _ = write!(json, r#""start":{},"end":{}"#, span.start, span.end);
        if children > 0 {
            json += r#","children":["#;
            open.push(children);
            continue;
        }
        let no_children = if node.is_token() { "" } else { r#","children":[]"# };
        let _ = write!(json, r#","text":{}{no_children}}}"#, Value::from(node.text()));
        while let Some(left) = open.pop() {
            if left > 1 {
                open.push(left - 1);
                json.push(',');
                break;
            }
            json += "]}";
        }
    }
    json
}
