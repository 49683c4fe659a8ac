"""The syntax of DOT, after graphviz.org/doc/info/lang.html.

pydot takes time exponential in the depth of the braces and refuses `a, b -> c`. pygraphviz loses
the order of the edges and which labels are HTML.
"""

from functools import cache
from typing import Any

from replanar.formats.common.decoding import line_of
from replanar.formats.errors import error_at, excerpt, require

_GRAMMAR = r"""
start: graph+
graph: [STRICT] (GRAPH | DIGRAPH) [id] block
block: OPEN (_statement ";"?)* "}"
_statement: defaults | assignment | chain
defaults: (GRAPH | NODE | EDGE) attributes
assignment: id "=" id
chain: _operand (ARROW _operand)* [attributes]
_operand: nodes | subgraph
nodes: node ("," node)*
node: id (":" id)~0..2
subgraph: ["subgraph"i [id]] block
attributes: ("[" (assignment ("," | ";")?)* "]")+
?id: NAME | NUMERAL | HTML | QUOTED | sum
sum: QUOTED ("+" QUOTED)+

STRICT: "strict"i
GRAPH: "graph"i
DIGRAPH: "digraph"i
NODE: "node"i
EDGE: "edge"i
OPEN: "{"
ARROW: "->" | "--"
NAME: /[a-z_\x80-\U0010ffff][a-z_0-9\x80-\U0010ffff]*/i
NUMERAL: /-?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?)/
QUOTED: /"(?:[^"\\]|\\[\s\S])*+"/
HTML: /<(?:[^<>]|<(?:[^<>]|<[^<>]*+>)*+>)*+>/

%ignore /[ \t\n\f]+/
%ignore /(?:\/\/|#)[^\n]*/
%ignore /\/\*[\s\S]*?\*\//
"""


@cache
def _parser() -> Any:
    return require("lark", "DOT").Lark(_GRAMMAR, parser="lalr", lexer="basic")


def syntax_tree(text: str) -> Any:
    """A lark tree whose nodes are named as in the grammar."""
    lark = require("lark", "DOT")
    try:
        return _parser().parse(text)
    except lark.UnexpectedInput as error:
        if isinstance(error, lark.UnexpectedToken) and error.token.type == "$END":
            line = line_of(text, len(text.rstrip()))
            raise error_at(line, "the file ends in the middle of a graph") from error
        rest = text[error.pos_in_stream :].partition("\n")[0]
        cause = "an unclosed string or comment" if rest.startswith(('"', "<", "/*")) else ""
        if not cause or isinstance(error, lark.UnexpectedToken):
            cause = "invalid DOT"
        raise error_at(error.line, f"{cause} at {excerpt(rest)}") from error
