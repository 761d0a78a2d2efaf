//! Graphs in the format of the DIMACS colouring challenge.

use super::names::Names;
use super::place::{at, line_at};
use super::scanner::{Scanner, excerpt, short_number};
use super::{Graph, Instance, Problem, ReadOptions};
use crate::{Domain, Error, Result};

struct Reader<'a> {
    scanner: Scanner<'a>,
    vertices: usize,
    /// The number of edges on the `p` line, once that has been read.
    declared: Option<usize>,
    edges: Vec<(u32, u32)>,
    lists: Vec<(u32, Domain)>,
    /// Where each self-loop is in the text.
    loops: Vec<usize>,
    has_weights: bool,
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Instance> {
    let mut reader = Reader {
        scanner: Scanner::new(text),
        vertices: 0,
        declared: None,
        edges: Vec::new(),
        lists: Vec::new(),
        loops: Vec::new(),
        has_weights: false,
    };
    let terms = options.terms();
    while reader.scanner.more() {
        let start = reader.scanner.position();
        if !reader.plain_edge() {
            reader.line(options).map_err(|error| at(text, start, error))?;
        }
        terms.afford(reader.edges.len()).map_err(|error| at(text, start, error))?;
    }
    let Reader { vertices, declared, edges, lists, loops, has_weights, .. } = reader;
    let declared =
        declared.ok_or_else(|| Error::Invalid("a graph needs a `p edge` line".into()))?;
    let listed = edges.len() + loops.len();
    let graph = Graph::from_parts(vertices, edges, lists)?;

    let mut warnings = Vec::new();
    if let Some(&first) = loops.first() {
        let (line, count) = (line_at(text, first), loops.len());
        warnings.push(format!("line {line}: dropped a self-loop ({count} in all)"));
    }
    if has_weights {
        warnings.push("the vertex weights (`n` lines) are ignored".into());
    }
    // Files that list each edge in both directions count it once or twice.
    if declared != listed && declared != graph.edges().len() {
        let hint = if listed < declared { "; the file may be cut" } else { "" };
        warnings.push(format!("the `p` line declares {declared} edges, but {listed} follow{hint}"));
    }
    Ok(Instance { warnings, ..Instance::new(Problem::Graph(graph), Names::default()) })
}

impl Reader<'_> {
    /// Takes a line if it is a faultless `e a b`, as nearly all are.
    #[inline]
    fn plain_edge(&mut self) -> bool {
        let line = self.scanner.rest();
        if let [b'e', b' ', rest @ ..] = line
            && let Some((a, [b' ', rest @ ..])) = short_number(rest)
            && let Some((b, [b'\n' | b'\r', rest @ ..])) = short_number(rest)
            && a != b
            && a.min(b) >= 1
            && a.max(b) as usize <= self.vertices
        {
            self.edges.push((a as u32 - 1, b as u32 - 1));
            self.scanner.advance(line.len() - rest.len());
            return true;
        }
        false
    }

    fn line(&mut self, options: &ReadOptions) -> Result<()> {
        let start = self.scanner.position();
        let line = self.scanner.take_while(|byte| byte != b'\n');
        let mut fields = Scanner::new(line);
        let kind = fields.word();
        let headed = self.declared.is_some();
        match kind.as_bytes() {
            [b'c' | b'C' | b'#' | b'%', ..] | [0x1a] => return Ok(()),
            [b'p' | b'P'] if headed => return Err(Error::Invalid("a second `p` line".into())),
            [b'p' | b'P'] => self.header(&mut fields, options)?,
            [b'e' | b'E' | b'f' | b'F' | b'n' | b'N'] if !headed => {
                return Err(Error::Invalid(format!("an `{kind}` line before the `p` line")));
            }
            [b'e' | b'E'] => {
                let (a, b) = (self.vertex(&mut fields)?, self.vertex(&mut fields)?);
                if fields.more() && fields.at_number() {
                    return Err(Error::Unsupported("a weight on an edge".into()));
                }
                if a == b { self.loops.push(start) } else { self.edges.push((a, b)) }
            }
            [b'f' | b'F'] => {
                let (vertex, colors) = (self.vertex(&mut fields)?, fields.domain()?);
                self.lists.push((vertex, Graph::check_list(colors)?));
            }
            [b'n' | b'N'] => {
                self.vertex(&mut fields)?;
                fields.more();
                if fields.word().parse::<f64>().is_err() {
                    return Err(Error::Invalid("an `n` line needs a vertex and a weight".into()));
                }
                self.has_weights = true;
            }
            // These say how a geometric graph was drawn.
            [b'd' | b'D' | b'v' | b'V' | b'x' | b'X'] if headed => return Ok(()),
            _ => {
                let what = if headed {
                    "a line of a DIMACS graph"
                } else {
                    "XCSP, FlatZinc, a DIMACS graph or CNF"
                };
                return Err(Error::Invalid(format!(
                    "`{}` is not {what}",
                    excerpt(line.trim_end())
                )));
            }
        }
        if fields.more() { Err(fields.expected("the end of the line")) } else { Ok(()) }
    }

    fn header(&mut self, fields: &mut Scanner<'_>, options: &ReadOptions) -> Result<()> {
        fields.more();
        let format = fields.word();
        if format.eq_ignore_ascii_case("band") {
            return Err(Error::Unsupported("a bandwidth graph (`p band`)".into()));
        }
        if !["edge", "edges", "col"].iter().any(|name| name.eq_ignore_ascii_case(format)) {
            return Err(Error::Unsupported(format!("the DIMACS format `p {}`", excerpt(format))));
        }
        self.vertices = number(fields)?;
        let declared = *self.declared.insert(number(fields)?);
        // The count may be wrong, so it is trusted only as far as there is text for it.
        self.edges.reserve(declared.min(self.scanner.rest().len() / 6).min(options.max_terms));
        options.variables().afford(self.vertices)
    }

    fn vertex(&self, fields: &mut Scanner<'_>) -> Result<u32> {
        match (number(fields)?, self.vertices) {
            (vertex, last) if (1..=last).contains(&vertex) => Ok(vertex as u32 - 1),
            (vertex, last) => Err(Error::Invalid(format!("vertex {vertex} is not in 1..{last}"))),
        }
    }
}

fn number(fields: &mut Scanner<'_>) -> Result<usize> {
    fields.more();
    let number = fields.natural()?;
    fields.expect_gap().map(|()| number)
}
